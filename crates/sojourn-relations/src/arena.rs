//! Two models as one automaton, whose transitions are the challenges of a relation.

use crate::unroll::unrolled;
use sojourn_base::automaton::{Automaton, Builder, Distribution, Label, Network, Product, Rest, State, Tag, Tuples};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::number::Q;
use sojourn_base::question::Side;
use std::rc::Rc;

/// Two networks to compare.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub sides: [&'a Network; 2],
    pub rest: Rest,
    pub symmetry: Symmetry,
    /// Explore only this many states of each side. If some are left out, the arena is [`unrolled`] and can only refute.
    pub reach: Option<usize>,
}

/// What to do with global states that differ only in the order of equal components.
#[derive(Clone, Copy, PartialEq)]
pub enum Symmetry {
    /// Keep them apart, so that each has its name. Evidence needs that.
    Ignore,
    Merge,
}

/// The challenges of one side.
pub(crate) struct Half {
    pub automaton: Rc<Automaton>,
    /// `None` if the states are those of the side's only component.
    pub tuples: Option<Tuples>,
    /// How many states, from the first on, have their transitions.
    pub explored: usize,
}

/// The states of the left side come first, then those of the right, and then any that are the arena's own.
pub struct Arena {
    /// Its two initial states are the two roots.
    pub automaton: Automaton,
    /// Where each side's states end.
    ends: [u32; 2],
    tuples: [Option<Tuples>; 2],
    /// For `timed`: what the last states stand for.
    pub(crate) moments: Vec<Moment>,
    /// For `timed`: the levels at which delays are cut, in ascending order.
    pub(crate) cuts: Vec<Q>,
    /// If the arena is unrolled: for each state, the state of the original arena that it is a copy of.
    originals: Option<Vec<State>>,
}

/// A moment inside a fixed delay.
pub struct Moment {
    pub remaining: Q,
    /// The state that follows the delay.
    pub then: State,
}

/// What a state of an arena stands for.
pub enum Origin<'a> {
    /// A global state of a network.
    State {
        side: Side,
        tuple: Vec<State>,
    },
    /// The point before an initial distribution is drawn.
    Start {
        side: Side,
    },
    Moment(&'a Moment),
    /// A state of the relation's own making.
    Internal,
}

impl<'a> Pair<'a> {
    pub fn new(sides: [&'a Network; 2]) -> Pair<'a> {
        let has_delays = sides.iter().flat_map(|side| side.automata()).any(Automaton::has_delays);
        let rest = if has_delays { Rest::NoLoops } else { Rest::Loops };
        Pair { sides, rest, symmetry: Symmetry::Ignore, reach: None }
    }

    /// The product of one side, not yet started.
    pub(crate) fn product(&self, side: Side) -> Product<'a> {
        let product = Product::new(self.sides[side]);
        match self.symmetry {
            Symmetry::Ignore => product,
            Symmetry::Merge => product.up_to_symmetry(),
        }
    }

    fn composed(&self, side: Side, meter: &mut Meter) -> Work<Half> {
        if let Some(only) = self.sides[side].as_sequential().filter(|_| self.reach.is_none()) {
            return Ok(Half { automaton: Rc::clone(&only.automaton), tuples: None, explored: only.automaton.len() });
        }
        let mut product = self.product(side);
        product.start();
        let (automaton, tuples) = match self.reach {
            None => product.complete(meter)?,
            Some(reach) => product.explore(reach, meter).map(|_| product.finish())?,
        };
        Ok(self.half(automaton, tuples))
    }

    pub(crate) fn half(&self, automaton: Automaton, tuples: Tuples) -> Half {
        let explored = automaton.len().min(self.reach.unwrap_or(usize::MAX));
        Half { automaton: Rc::new(automaton), tuples: Some(tuples), explored }
    }
}

impl Arena {
    /// The arena of `strong` and `weak`: action transitions and timed transitions.
    pub fn of_transitions(pair: Pair, meter: &mut Meter) -> Work<Arena> {
        let halves = [pair.composed(Side::Left, meter)?, pair.composed(Side::Right, meter)?];
        meter.pay(cost::ARENA, halves.iter().map(|half| half.automaton.size()).sum())?;
        Ok(Arena::join(halves, pair.rest))
    }

    /// The disjoint union. If either initial distribution is not Dirac, each side gets a root that draws from its own.
    pub(crate) fn join(halves: [Half; 2], rest: Rest) -> Arena {
        let mut builder = Builder::default();
        let mut starts: Vec<Distribution> = Vec::new();
        let (mut ends, mut unexplored) = ([0; 2], Vec::new());
        for side in Side::BOTH {
            let automaton = &halves[side].automaton;
            let offset = builder.append(automaton, rest);
            starts.push(automaton.initial[0].iter().map(|(s, p)| (State(s.0 + offset), p.clone())).collect());
            ends[side] = builder.current().0;
            unexplored.push(offset + halves[side].explored as u32..ends[side]);
        }
        if starts.iter().any(|start| start.as_dirac().is_none()) {
            let label = builder.labels.intern(Label::Marker("start"));
            for start in &mut starts {
                builder.transition_to(label, start);
                *start = Distribution::unit(builder.current());
                builder.end_state();
            }
        }
        let (mut automaton, mut originals) = (builder.finish(starts), None);
        if unexplored.iter().any(|states| !states.is_empty()) {
            let is_explored = |state: State| !unexplored.iter().any(|states| states.contains(&state.0));
            let (beginning, copied) = unrolled(&automaton, is_explored);
            (automaton, originals) = (beginning, Some(copied));
        }
        Arena {
            automaton,
            ends,
            tuples: halves.map(|half| half.tuples),
            moments: Vec::new(),
            cuts: Vec::new(),
            originals,
        }
    }

    pub fn roots(&self) -> [State; 2] {
        self.automaton.roots()
    }

    /// How long the countdown from this level takes.
    pub fn countdown_length(&self, level: &Q) -> Q {
        level - &self.cuts[self.cuts.partition_point(|cut| cut < level) - 1]
    }

    fn offset(&self, side: Side) -> u32 {
        match side {
            Side::Left => 0,
            Side::Right => self.ends[Side::Left],
        }
    }

    pub fn origin(&self, state: State) -> Origin<'_> {
        let first_moment = self.automaton.len() - self.moments.len();
        if state.index() >= first_moment {
            return Origin::Moment(&self.moments[state.index() - first_moment]);
        }
        match self.local(state) {
            None => Origin::Start { side: if state == self.roots()[Side::Left] { Side::Left } else { Side::Right } },
            Some(_) if self.is_internal(state) => Origin::Internal,
            Some((side, own)) => Origin::State { side, tuple: self.spelt_out(side, own) },
        }
    }

    /// The side that has a state, and its number there.
    fn local(&self, state: State) -> Option<(Side, State)> {
        let original = self.originals.as_ref().map_or(state, |originals| originals[state]);
        let side = Side::BOTH.into_iter().find(|&side| original.0 < self.ends[side])?;
        Some((side, State(original.0 - self.offset(side))))
    }

    fn spelt_out(&self, side: Side, own: State) -> Vec<State> {
        self.tuples[side].as_ref().map_or_else(|| vec![own], |tuples| tuples.get(own).collect())
    }

    /// Whether `eds` made this state: a node of a tree, or the end of all that lies past the horizon.
    pub fn is_internal(&self, state: State) -> bool {
        let tag = |(side, own): (Side, State)| Some(self.tuples[side].as_ref()?.tag(own));
        self.local(state).and_then(tag).is_some_and(|tag| tag != Tag::NONE)
    }

    /// The global state that a side is in, also in the middle of a tree.
    pub fn tuple(&self, state: State) -> Option<Vec<State>> {
        self.local(state).map(|(side, own)| self.spelt_out(side, own))
    }

    /// The state that stands for a global state, if the challenges reach it.
    pub fn find(&self, side: Side, tuple: &[State]) -> Option<State> {
        let own = match &self.tuples[side] {
            None => tuple[0],
            Some(tuples) => tuples.find(tuple)?,
        };
        let state = State(own.0 + self.offset(side));
        match &self.originals {
            None => Some(state),
            Some(originals) => originals.iter().position(|&original| original == state).map(State::new),
        }
    }
}
