//! Picks the part of a model that is drawn, and draws it.

use super::picture::{Pen, Picture, PictureState, StepView};
use super::states::{MixtureView, parse_id, tuple_id};
use crate::api::Source;
use crate::automaton::{Automaton, Network, Product, State, Tag, Tuples};
use crate::budget::{Meter, Work};
use crate::number::Q;

/// A model with up to this many states is drawn whole.
const WHOLE: usize = 64;
/// A larger one starts with this many, and can grow to so many states and arrows.
const FIRST_GLIMPSE: usize = 20;
const MOST_STATES: usize = 160;
const MOST_ARROWS: usize = 400;

/// The states of a large model that must be in its picture, by their ids.
#[derive(Default)]
pub(super) struct Window {
    /// These come with their successors.
    pub open: Vec<String>,
    pub keep: Vec<String>,
}

/// One network to draw.
pub(super) struct Canvas<'a> {
    pub network: &'a Network,
    /// Its number of states, unless that is huge.
    pub total: Option<usize>,
    /// If it is one component of a larger network: its position there.
    pub component: Option<usize>,
    /// The text in which its states have their places.
    pub source: Option<&'a Source>,
}

/// A part of a product. Its first `shown` states are drawn.
struct Glimpse {
    automaton: Automaton,
    tuples: Tuples,
    shown: usize,
}

impl Glimpse {
    fn tuple(&self, state: State) -> Vec<State> {
        self.tuples.get(state).collect()
    }

    /// The ids of those targets that are drawn.
    fn among_shown(&self, targets: &[(State, Q)]) -> Vec<(String, Q)> {
        let shown = targets.iter().filter(|(state, _)| state.index() < self.shown);
        shown.map(|(state, mass)| (tuple_id(&self.tuple(*state)), mass.clone())).collect()
    }
}

impl Canvas<'_> {
    /// `classes` gives those of a global state.
    pub fn picture(
        &self,
        window: &Window,
        classes: &mut dyn FnMut(&[State]) -> MixtureView,
        meter: &mut Meter,
    ) -> Work<Picture> {
        let glimpse = self.glimpse(window, meter)?;
        let (automaton, mut pen, mut arrows) = (&glimpse.automaton, Pen::new(self.component), 0);
        let initial = glimpse.among_shown(&automaton.initial[0]);
        if !initial.is_empty() {
            pen.start(&initial);
        }
        for state in automaton.states().take(glimpse.shown) {
            let (here, mut more) = (glimpse.tuple(state), false);
            for step in automaton.steps(state) {
                let targets =
                    automaton.weighted_successors(step).map(|(next, mass)| (glimpse.tuple(next), mass.clone()));
                let view = StepView::new(&here, automaton.label(step), targets);
                for (label, targets) in automaton.arrows(step) {
                    let shown = glimpse.among_shown(&targets);
                    more |= shown.len() < targets.len() || arrows == MOST_ARROWS;
                    if !shown.is_empty() && arrows < MOST_ARROWS {
                        pen.arrow(&view, &label, &shown);
                        arrows += 1;
                    }
                }
            }
            let (id, name) = (tuple_id(&here), self.network.name(&here));
            pen.state(PictureState { id, name, places: self.places(&here), classes: classes(&here), more });
        }
        Ok(pen.finish())
    }

    fn glimpse(&self, window: &Window, meter: &mut Meter) -> Work<Glimpse> {
        let is_whole = self.total.is_some_and(|total| total <= WHOLE);
        let mut product = Product::new(self.network);
        let mut opened = 0;
        if !is_whole {
            self.add(&window.open, &mut product);
            opened = product.found();
            self.add(&window.keep, &mut product);
        }
        product.start();
        product.explore(opened, meter)?;
        let shown = if is_whole { WHOLE } else { product.found().clamp(FIRST_GLIMPSE, MOST_STATES) };
        product.explore(shown, meter)?;
        let (automaton, tuples) = product.finish();
        Ok(Glimpse { automaton, tuples, shown })
    }

    fn add(&self, ids: &[String], product: &mut Product) {
        for tuple in ids.iter().filter_map(|id| parse_id(id, self.network)) {
            product.add(&tuple, Tag::NONE);
        }
    }

    fn places(&self, tuple: &[State]) -> Vec<[usize; 2]> {
        let locations = self.network.places(tuple).into_iter().filter_map(|place| self.source?.locate(place));
        locations.map(|at| [at.start, at.end]).collect()
    }
}
