//! The picture of one model. A large model's picture stays as it is while it shows all that the reader needs.

use crate::canvas::{Canvas, Window};
use crate::models::{Loaded, Size};
use crate::parts::{self, PartsView};
use crate::picture::Picture;
use crate::states::MixtureView;
use serde::{Deserialize, Serialize};
use sojourn::Source;
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use tsify::Tsify;

/// A picture with more states than this starts afresh around the selection, instead of growing.
const MOST_TO_KEEP: usize = 120;
/// At most this many of the states that a duel passes are brought into the picture.
const MOST_PASSED: usize = 60;
/// At most this many states of a scheduler's run are shown. They replace the picture's other states.
const MOST_STEERED: usize = 20;

/// What the reader wants of one pane.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PaneRequest {
    /// The states of the picture that the page has of this model already, if it has one.
    shown: Option<Vec<String>>,
    /// Whether that picture has symbols.
    shows_symbols: bool,
    /// A state whose successors are wanted.
    grow: Option<String>,
    /// Whether to draw the components instead of the product. Absent until the reader chooses.
    as_components: Option<bool>,
    /// The states that the scheduler behind a chosen value passes, from the start on.
    pub(crate) steered: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct PaneView {
    pub(crate) title: String,
    pub(crate) size: Size,
    /// Absent if the picture that the page has will do.
    pub(crate) picture: Option<Picture>,
    /// Present if the picture is of the model's components.
    pub(crate) parts: Option<PartsView>,
}

/// The states that a pane must show, by their ids.
#[derive(Clone, Default)]
pub(crate) struct Needed {
    pub selected: Option<String>,
    pub passed: Vec<String>,
}

impl Needed {
    pub fn new(selected: Option<String>, passed: Vec<String>) -> Needed {
        Needed { selected, passed: Interner::from_iter(passed).into_iter().collect() }
    }
}

impl PaneRequest {
    /// This request, as from a page that has no picture yet.
    pub(crate) fn afresh(&self) -> PaneRequest {
        PaneRequest {
            shown: None,
            shows_symbols: false,
            grow: None,
            as_components: self.as_components,
            steered: Vec::new(),
        }
    }

    /// `None` if the picture that the page has will do.
    fn window(&self, Needed { selected, mut passed }: Needed) -> Option<Window> {
        let steered = &self.steered[..self.steered.len().min(MOST_STEERED)];
        if steered.iter().any(|id| !self.shown.as_ref().is_some_and(|shown| shown.contains(id))) {
            return Some(Window { open: Vec::new(), keep: steered.to_vec() });
        }
        passed.truncate(MOST_PASSED);
        let is_drawable = |id: &String| !id.starts_with('#');
        let mut keep: Vec<String> = selected.clone().into_iter().chain(passed).filter(is_drawable).collect();
        if let Some(shown) = &self.shown {
            if self.grow.is_none() && keep.iter().all(|id| shown.contains(id)) {
                return None;
            }
            if shown.len() <= MOST_TO_KEEP {
                keep.extend_from_slice(shown);
            }
        }
        Some(Window { open: self.grow.clone().into_iter().chain(selected).collect(), keep })
    }

    /// The window of a picture that is drawn anew for each request.
    pub(crate) fn whole_window(&self) -> Window {
        self.window(Needed::default())
            .unwrap_or(Window { open: Vec::new(), keep: self.shown.clone().unwrap_or_default() })
    }

    /// Whether to show the components of a model of this size, which stands beside one of the `other`.
    pub(crate) fn wants_components(&self, size: Size, other: Size) -> bool {
        size.components > 1 && self.as_components.unwrap_or(size.is_tangled() || other.is_tangled() && !size.is_small())
    }
}

impl Loaded {
    /// The model as one automaton. `classes` gives the classes of a global state.
    pub fn whole_pane(
        &self,
        request: &PaneRequest,
        source: &Source,
        needed: Needed,
        classes: &mut dyn FnMut(&[State]) -> MixtureView,
        meter: &mut Meter,
    ) -> Work<PaneView> {
        let canvas = Canvas::of_model(&self.model.network, self.size.states, Some(source));
        let afresh = (request.shown.is_some() && request.shows_symbols != self.is_symbolic).then(|| request.afresh());
        let window = afresh.as_ref().unwrap_or(request).window(needed);
        let picture = window.map(|window| canvas.picture(&window, classes, meter)).transpose()?;
        Ok(PaneView { title: self.model.title.clone(), size: self.size, picture, parts: None })
    }

    /// `ahead` are the states that the reader may step to.
    pub fn components_pane(
        &self,
        source: &Source,
        needed: Needed,
        ahead: &[String],
        meter: &mut Meter,
    ) -> Work<PaneView> {
        let states = needed.selected.into_iter().chain(needed.passed).collect();
        let (picture, parts) = parts::draw(&self.model.network, &states, ahead, source, meter)?;
        Ok(PaneView { title: self.model.title.clone(), size: self.size, picture: Some(picture), parts: Some(parts) })
    }
}
