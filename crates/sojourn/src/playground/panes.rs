//! The pictures of one model. A large model's picture stays as it is while it shows all that the reader needs.

use super::canvas::{Canvas, Window};
use super::models::{Loaded, Size};
use super::picture::Picture;
use super::states::MixtureView;
use crate::api::Source;
use crate::automaton::{Network, State};
use crate::budget::{Meter, Work};
use serde::{Deserialize, Serialize};

const MOST_COMPONENTS: usize = 12;
/// A picture with more states than this starts afresh around the selection, instead of growing.
const MOST_TO_KEEP: usize = 120;
/// Of the states that a duel passes, so many are brought into the picture.
const MOST_PASSED: usize = 60;

/// What the reader wants of one pane.
#[derive(Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PaneRequest {
    /// The states of the picture that the page has of this model already, if it has one.
    shown: Option<Vec<String>>,
    /// A state whose successors are wanted.
    grow: Option<String>,
    as_components: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct PaneView {
    pub(super) title: String,
    pub(super) size: Size,
    /// The whole model. Absent if the picture that the page has will do.
    pub(super) whole: Option<Picture>,
    /// The first components side by side, if they were asked for.
    pub(super) components: Option<Picture>,
}

/// The states that a pane must show, by their ids.
pub(super) struct Needed {
    pub selected: Option<String>,
    pub passed: Vec<String>,
}

impl PaneRequest {
    /// `None` if the picture that the page has will do.
    fn window(&self, Needed { selected, mut passed }: Needed) -> Option<Window> {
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

    /// `classes` gives those of a global state.
    pub(super) fn view(
        &self,
        Loaded { model, size }: &Loaded,
        source: &Source,
        needed: Needed,
        classes: &mut dyn FnMut(&[State]) -> MixtureView,
        meter: &mut Meter,
    ) -> Work<PaneView> {
        let mut pane = PaneView { title: model.title.clone(), size: *size, whole: None, components: None };
        if let Some(window) = self.window(needed) {
            let canvas = Canvas { network: &model.network, total: size.states, component: None, source: Some(source) };
            pane.whole = Some(canvas.picture(&window, classes, meter)?);
        }
        if self.as_components && size.components > 1 {
            pane.components = Some(components(&model.network, source, meter)?);
        }
        Ok(pane)
    }
}

fn components(network: &Network, source: &Source, meter: &mut Meter) -> Work<Picture> {
    let mut all = Picture::default();
    for (position, component) in network.components.iter().enumerate().take(MOST_COMPONENTS) {
        let canvas = Canvas {
            network: &Network::sequential(component.clone()),
            total: Some(component.automaton.len()),
            component: Some(position),
            source: Some(source),
        };
        let picture = canvas.picture(&Window::default(), &mut |_| MixtureView::new(), meter)?;
        all.nodes.extend(picture.nodes);
        all.edges.extend(picture.edges);
    }
    Ok(all)
}
