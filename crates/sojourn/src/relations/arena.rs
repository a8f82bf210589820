//! Two models as one automaton, whose steps are the challenges of a relation.

use crate::automaton::{Automaton, Builder, Distribution, Label, Network, Product, State, Tuples};
use crate::budget::{Meter, Work, cost};
use crate::number::Q;
use std::rc::Rc;

/// Two networks to compare.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub sides: [&'a Network; 2],
    /// Whether states without `tau` and rates have the loop χ(0): they do unless the comparison can reach a delay.
    pub rest: bool,
    /// Whether states may be merged by symmetry, at the price of their names.
    pub nameless: bool,
}

/// One side's challenges. Without tuples, the states are those of the side's only component.
pub(super) type Side = (Rc<Automaton>, Option<Tuples>);

pub(crate) struct Arena {
    /// Its two initial states are the two roots.
    pub automaton: Automaton,
    /// Where each side's states end.
    ends: [u32; 2],
    tuples: [Option<Tuples>; 2],
    widths: [usize; 2],
    /// For `timed`: the last states are moments inside delays, each with the time left and the state that follows.
    pub(super) moments: Vec<(Q, State)>,
}

/// What a state of an arena stands for.
pub(crate) enum Origin<'a> {
    /// A global state of the left (0) or right (1) network.
    State { side: usize, tuple: Vec<State> },
    /// The moment before an initial distribution is drawn.
    Start { side: usize },
    /// A moment inside a delay.
    Moment { left: &'a Q, then: State },
    /// A state of the relation's own making.
    Internal,
}

impl<'a> Pair<'a> {
    pub fn new(sides: [&'a Network; 2]) -> Pair<'a> {
        let rest = !sides.iter().flat_map(|side| side.automata()).any(Automaton::has_delays);
        Pair { sides, rest, nameless: false }
    }

    pub(super) fn product(&self, side: usize, extra: &[usize]) -> Product<'a> {
        let product = Product::new(self.sides[side], extra);
        let mut product = if self.nameless { product.up_to_symmetry() } else { product };
        product.start();
        product
    }

    pub(super) fn composed(&self, side: usize, meter: &mut Meter) -> Work<Side> {
        if let Some(only) = self.sides[side].as_sequential() {
            return Ok((Rc::clone(&only.automaton), None));
        }
        let (automaton, tuples) = self.product(side, &[]).complete(meter)?;
        Ok((Rc::new(automaton), Some(tuples)))
    }
}

impl Arena {
    /// The arena of `strong` and `weak`: action steps and timed steps.
    pub fn of_steps(pair: Pair, meter: &mut Meter) -> Work<Arena> {
        let sides = [pair.composed(0, meter)?, pair.composed(1, meter)?];
        meter.pay(cost::ARENA, sides[0].0.size() + sides[1].0.size())?;
        Ok(Arena::join(pair, sides, pair.rest))
    }

    /// If a side starts in a proper distribution, both get a root whose only step draws from theirs.
    pub(super) fn join(pair: Pair, sides: [Side; 2], add_rest: bool) -> Arena {
        let mut builder = Builder::default();
        let mut starts = Vec::new();
        let mut ends = [0; 2];
        for ((automaton, _), end) in sides.iter().zip(&mut ends) {
            let offset = builder.append(automaton, add_rest);
            starts.push(
                automaton.initial[0].iter().map(|(s, p)| (State(s.0 + offset), p.clone())).collect::<Distribution>(),
            );
            *end = builder.current().0;
        }
        if starts.iter().any(|start| start.point().is_none()) {
            let label = builder.labels.intern(Label::Marker("start"));
            for start in &mut starts {
                builder.step_to(label, start);
                *start = Distribution::unit(builder.current());
                builder.end_state();
            }
        }
        let (tuples, widths) = (sides.map(|(_, tuples)| tuples), pair.sides.map(|side| side.components.len()));
        Arena { automaton: builder.finish(starts), ends, tuples, widths, moments: Vec::new() }
    }

    pub fn roots(&self) -> [State; 2] {
        self.automaton.roots()
    }

    pub fn origin(&self, state: State) -> Origin<'_> {
        if let Some(moment) = (state.index() + self.moments.len()).checked_sub(self.automaton.len()) {
            return Origin::Moment { left: &self.moments[moment].0, then: self.moments[moment].1 };
        }
        let Some(side) = self.ends.iter().position(|&end| state.0 < end) else {
            return Origin::Start { side: (state.0 - self.ends[1]) as usize };
        };
        let local = State(state.0 - [0, self.ends[0]][side]);
        let mut tuple = self.tuples[side].as_ref().map_or_else(|| vec![local], |tuples| tuples.get(local).collect());
        let is_plain = tuple.drain(self.widths[side]..).all(|extra| extra.0 == 0);
        if is_plain { Origin::State { side, tuple } } else { Origin::Internal }
    }

    /// The state that stands for a global state, if the challenges reach it.
    pub fn find(&self, side: usize, tuple: &[State]) -> Option<State> {
        let local = self.tuples[side].as_ref().map_or(Some(tuple[0]), |tuples| tuples.find(tuple))?;
        Some(State(local.0 + [0, self.ends[0]][side]))
    }
}

impl Automaton {
    /// The two initial states of an arena's automaton, or of a reduction of it.
    pub(crate) fn roots(&self) -> [State; 2] {
        [0, 1].map(|side| self.initial[side][0].0)
    }
}
