//! The extreme spans of a local state, cut at a horizon.

use super::Trees;
use super::exits::Exits;
use crate::automaton::{Distribution, State};
use crate::budget::{Meter, Work, cost};
use crate::collections::Interner;
use crate::number::{Q, Vector};
use crate::solve::extreme_points;
use std::collections::BTreeMap;

/// Where and when some of a tree's mass is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Arrival {
    At(Q, State),
    /// Past the horizon.
    Later,
}

pub(super) type Span = Vector<Arrival>;

/// What the enumeration of spans has come across.
#[derive(Default)]
pub(crate) struct Survey {
    /// The least duration that the horizon cut off.
    pub first_cut: Option<Q>,
    /// Whether a tree had a choice on a loop of delays, or after one.
    pub has_choice: bool,
}

/// Past this many spans of one state, finding the mixtures among them costs more than keeping them.
const MOST_TO_PRUNE: usize = 64;

/// A tree that has been grown up to some duration.
#[derive(Clone, Default)]
struct Growth {
    /// The mass that is still in inner states, earliest first.
    inner: BTreeMap<(Q, State), Q>,
    arrived: Vec<(Arrival, Q)>,
}

pub(super) struct Enumeration<'a> {
    pub trees: &'a Trees,
    pub exits: &'a mut Exits,
    pub horizon: Option<&'a Q>,
    pub survey: &'a mut Survey,
}

impl Enumeration<'_> {
    /// Grows all trees in order of duration. Mass that meets in one state at one duration chooses together, which is
    /// enough for the extreme spans, and makes `n` coins with equal delays cost `n²` instead of `2ⁿ`.
    pub fn spans(&mut self, root: State, meter: &mut Meter) -> Work<Vec<Span>> {
        let (mut spans, mut growing) = (Interner::default(), vec![Growth::default()]);
        growing[0].inner.insert((Q::ZERO, root), Q::ONE);
        while let Some(mut growth) = growing.pop() {
            while let Some(((time, state), mass)) = growth.inner.pop_first() {
                // Wide trees hold memory, so each of their nodes costs more.
                meter.pay(cost::TREE_NODE, growth.inner.len().min(cost::WIDEST_TREE))?;
                let mut effects = self.effects(&time, state, meter)?;
                self.survey.has_choice |= time.is_positive() && effects.len() > 1 && self.trees.follows_loop(state);
                let last = effects.pop().expect("a sure state has a way on");
                for effect in effects {
                    meter.pay(cost::TREE_COPY, growth.inner.len() + growth.arrived.len())?;
                    let mut other = growth.clone();
                    self.grow(&mut other, &effect, &mass);
                    growing.push(other);
                }
                self.grow(&mut growth, &last, &mass);
            }
            meter.pay(cost::TREE_LEAVES, growth.arrived.len())?;
            spans.insert(growth.arrived.into_iter().collect::<Span>());
        }
        let spans: Vec<Span> = spans.into_iter().collect();
        if spans.len() > MOST_TO_PRUNE { Ok(spans) } else { extreme_points(spans, meter) }
    }

    fn grow(&self, growth: &mut Growth, effect: &Span, mass: &Q) {
        for (arrival, mass) in effect.scaled(mass) {
            match arrival {
                Arrival::At(time, state) if !self.trees.is_leaf(state) => {
                    *growth.inner.entry((time, state)).or_default() += &mass
                }
                _ => growth.arrived.push((arrival, mass)),
            }
        }
    }

    /// The distinct ways to go on from `state` at `time`, each up to a leaf or through the next delay.
    fn effects(&mut self, time: &Q, state: State, meter: &mut Meter) -> Work<Vec<Span>> {
        let Some(exits) = self.exits.of(state, self.trees, meter)? else {
            return Ok(vec![self.effect(time, &Distribution::unit(state), meter)?]);
        };
        // A tree may not reach a leaf before its first delay.
        let allowed =
            exits.iter().filter(|exit| time.is_positive() || !exit.keys().any(|next| self.trees.is_leaf(next)));
        let allowed: Vec<&Distribution> = allowed.collect();
        let mut effects =
            allowed.into_iter().map(|exit| self.effect(time, exit, meter)).collect::<Work<Vec<Span>>>()?;
        if effects.len() > 1 {
            effects = Interner::from_iter(effects).into_iter().collect();
        }
        Ok(effects)
    }

    fn effect(&mut self, time: &Q, exit: &Distribution, meter: &mut Meter) -> Work<Span> {
        let mut terms = smallvec::SmallVec::<[(Arrival, Q); 2]>::new();
        for (state, mass) in exit.iter() {
            let Some((step, duration)) = self.trees.delay(*state) else {
                terms.push((Arrival::At(time.clone(), *state), mass.clone()));
                continue;
            };
            let then = time + &duration;
            for (next, weight) in self.trees.automaton.outcomes(step) {
                terms.push((self.arrival(&then, next, meter)?, mass * weight));
            }
        }
        meter.pay(cost::TREE_EFFECT, terms.len())?;
        Ok(terms.into_iter().collect())
    }

    /// Mass that cannot reach a leaf by the horizon is cut off at once.
    fn arrival(&mut self, time: &Q, state: State, meter: &mut Meter) -> Work<Arrival> {
        if let Some(horizon) = self.horizon {
            let earliest = time + &self.trees.least_durations(meter)?[state];
            if earliest > *horizon {
                self.survey.first_cut = self.survey.first_cut.take().into_iter().chain([earliest]).min();
                return Ok(Arrival::Later);
            }
        }
        Ok(Arrival::At(time.clone(), state))
    }
}
