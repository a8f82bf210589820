//! The picture of one model. A large model's picture stays as it is while it shows all that the reader needs.

use super::canvas::{Canvas, Window};
use super::models::{Loaded, Size};
use super::parts::{self, PartsView};
use super::picture::Picture;
use super::states::MixtureView;
use crate::api::Source;
use crate::automaton::State;
use crate::budget::{Meter, Work};
use crate::collections::Interner;
use serde::{Deserialize, Serialize};

/// A picture with more states than this starts afresh around the selection, instead of growing.
const MOST_TO_KEEP: usize = 120;
/// Of the states that a duel passes, so many are brought into the picture.
const MOST_PASSED: usize = 60;
/// The same for a scheduler, whose states take the place of the others.
const MOST_STEERED: usize = 20;

/// What the reader wants of one pane.
#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PaneRequest {
    /// The states of the picture that the page has of this model already, if it has one.
    shown: Option<Vec<String>>,
    /// Whether that picture has symbols.
    shows_symbols: bool,
    /// A state whose successors are wanted.
    grow: Option<String>,
    /// Absent until the reader chooses.
    as_components: Option<bool>,
    /// The states that the scheduler behind a chosen value passes, from the start on.
    pub(super) steered: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct PaneView {
    pub(super) title: String,
    pub(super) size: Size,
    /// Absent if the picture that the page has will do.
    pub(super) picture: Option<Picture>,
    /// Present if the picture is of the model's components.
    pub(super) parts: Option<PartsView>,
}

/// The states that a pane must show, by their ids.
#[derive(Clone, Default)]
pub(super) struct Needed {
    pub selected: Option<String>,
    pub passed: Vec<String>,
}

impl Needed {
    pub fn new(selected: Option<String>, passed: Vec<String>) -> Needed {
        Needed { selected, passed: Interner::from_iter(passed).into_iter().collect() }
    }
}

impl PaneRequest {
    /// The same, for a page that has no picture yet.
    pub(super) fn afresh(&self) -> PaneRequest {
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

    /// Whether to show the components of a model of this size, which stands beside one of the `other`.
    pub(super) fn wants_components(&self, size: Size, other: Size) -> bool {
        size.components > 1 && self.as_components.unwrap_or(size.is_tangled() || other.is_tangled() && !size.is_small())
    }
}

impl Loaded {
    /// The model as one automaton. `classes` gives those of a global state.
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

    pub fn components_pane(&self, source: &Source, needed: Needed, meter: &mut Meter) -> Work<PaneView> {
        let states = needed.selected.into_iter().chain(needed.passed).collect();
        let (picture, parts) = parts::draw(&self.model.network, &states, source, meter)?;
        Ok(PaneView { title: self.model.title.clone(), size: self.size, picture: Some(picture), parts: Some(parts) })
    }
}
