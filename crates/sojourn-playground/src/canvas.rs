//! Picks the part of a model that is drawn, and draws it.

use crate::picture::{ArrowView, Pen, Picture, PictureState};
use crate::states::{MixtureView, parse_id, tuple_id};
use sojourn::Source;
use sojourn_base::automaton::{Network, Product, State, Tag};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::number::Q;

/// How much of a model is drawn at first.
struct Reach {
    /// A model with up to this many states is drawn whole.
    whole: usize,
    /// A larger model starts with this many.
    glimpse: usize,
}

const OF_A_MODEL: Reach = Reach { whole: 64, glimpse: 20 };
/// A component shares its pane with the others.
const OF_A_COMPONENT: Reach = Reach { whole: 16, glimpse: 6 };
/// The most states and arrows that a picture can grow to.
const MOST_STATES: usize = 160;
const MOST_ARROWS: usize = 400;

/// The states of a large model that must be in its picture, by their ids.
#[derive(Default)]
pub(crate) struct Window {
    /// The states that are drawn with their successors.
    pub open: Vec<String>,
    pub keep: Vec<String>,
}

/// One network to draw.
pub(crate) struct Canvas<'a> {
    pub network: &'a Network,
    /// Its number of states, unless that is huge.
    pub total: Option<usize>,
    /// If it is one component of a larger network: its position among those that are drawn.
    pub component: Option<usize>,
    /// What stands at the arrow into its initial state.
    pub heading: String,
    /// The text in which its states have their places.
    pub source: Option<&'a Source>,
}

/// The global states that are drawn, and the initial distribution.
struct Glimpse {
    shown: Interner<Vec<State>>,
    initial: Vec<(Vec<State>, Q)>,
}

impl Glimpse {
    /// The ids of those targets that are drawn.
    fn among_shown(&self, targets: &[(Vec<State>, Q)]) -> Vec<(String, Q)> {
        let shown = targets.iter().filter(|(tuple, _)| self.shown.contains(tuple));
        shown.map(|(tuple, mass)| (tuple_id(tuple), mass.clone())).collect()
    }
}

impl<'a> Canvas<'a> {
    pub fn of_model(network: &'a Network, total: Option<usize>, source: Option<&'a Source>) -> Canvas<'a> {
        Canvas { network, total, component: None, heading: String::new(), source }
    }

    /// Draws the network. `classes` gives the classes of a global state.
    pub fn picture(
        &self,
        window: &Window,
        classes: &mut dyn FnMut(&[State]) -> MixtureView,
        meter: &mut Meter,
    ) -> Work<Picture> {
        let glimpse = self.glimpse(window, meter)?;
        let (mut pen, mut arrows) = (Pen::new(self.component), 0);
        let initial = glimpse.among_shown(&glimpse.initial);
        if !initial.is_empty() {
            pen.start(&self.heading, &initial);
        }
        for here in &glimpse.shown {
            let mut more = false;
            for each in self.network.moves(here, meter)? {
                let shown = glimpse.among_shown(&each.targets);
                more |= shown.len() < each.targets.len() || arrows == MOST_ARROWS;
                if !shown.is_empty() && arrows < MOST_ARROWS {
                    pen.arrow(&ArrowView::new(here, &each), &shown);
                    arrows += 1;
                }
            }
            let (id, name, cell) = (tuple_id(here), self.network.name(here), self.cell(here));
            pen.state(PictureState { id, name, cell, places: self.places(here), classes: classes(here), more });
        }
        Ok(pen.finish())
    }

    fn glimpse(&self, window: &Window, meter: &mut Meter) -> Work<Glimpse> {
        let reach = if self.component.is_some() { OF_A_COMPONENT } else { OF_A_MODEL };
        let is_whole = self.total.is_some_and(|total| total <= reach.whole);
        let mut product = Product::new(self.network);
        let mut opened = 0;
        if !is_whole {
            self.add(&window.open, &mut product);
            opened = product.found();
            self.add(&window.keep, &mut product);
        }
        product.start();
        product.explore(opened, meter)?;
        let count = if is_whole { reach.whole } else { product.found().clamp(reach.glimpse, MOST_STATES) };
        product.explore(count, meter)?;
        let (automaton, tuples) = product.finish();
        let tuple = |state: State| tuples.get(state).collect::<Vec<State>>();
        // Sorted, so that the picture does not depend on the order in which the reader opened these states.
        let mut shown: Vec<Vec<State>> = automaton.states().take(count).map(tuple).collect();
        shown.order();
        Ok(Glimpse { shown: shown.into_iter().collect(), initial: tuples.spelt_out(&automaton.initial[0]) })
    }

    fn add(&self, ids: &[String], product: &mut Product) {
        for tuple in ids.iter().filter_map(|id| parse_id(id, self.network)) {
            product.add(&tuple, Tag::NONE);
        }
    }

    fn cell(&self, tuple: &[State]) -> Option<[u32; 2]> {
        match &self.network.parts(tuple, 3)[..] {
            [first, second] => Some([first.state.0, second.state.0]),
            _ => None,
        }
    }

    fn places(&self, tuple: &[State]) -> Vec<[usize; 2]> {
        let locations = self.network.places(tuple).into_iter().filter_map(|place| self.source?.locate(place));
        locations.map(|at| [at.start, at.end]).collect()
    }
}
