//! Checks a chain of tests that ends with the roots apart.
//!
//! Invariant: equivalent states share a block, and a `tau` whose target is equivalent to its source is kept.

use super::objection::{Checked, Rejection, all_reach, require};
use crate::evidence::proof::{Challenge, Payoff, Test};
use sojourn_base::automaton::{Automaton, LabelId, State, Transition};
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::{Interner, Set};
use sojourn_base::number::{Q, Vector};
use std::hash::Hash;

fn split<T: Hash + Eq>(blocks: &mut [usize], value: impl Fn(State) -> T) {
    let mut parts = Interner::default();
    for (state, block) in blocks.iter_mut().enumerate() {
        *block = parts.insert_full((*block, value(State::new(state)))).0;
    }
}

fn require_apart(automaton: &Automaton, blocks: &[usize]) -> Checked<()> {
    let [left, right] = automaton.roots();
    require(blocks[left] != blocks[right], "the tests do not part the two roots")
}

pub(super) fn check_strong(automaton: &Automaton, rounds: &[Vec<Challenge>], meter: &mut Meter) -> Checked<()> {
    let mut blocks = vec![0; automaton.len()];
    for round in rounds {
        meter.pay(cost::STRONG_ROUND, automaton.size())?;
        let before = blocks.clone();
        let by_block = |target: &Vector<State>| {
            target.iter().map(|(s, p)| (before.get(s.index()), p.clone())).collect::<Vector<_>>()
        };
        let asked: Interner<_> = round.iter().map(|challenge| (challenge.label, by_block(&challenge.target))).collect();
        let own =
            |transition| asked.get_index_of(&(automaton.label_id(transition), by_block(&automaton.target(transition))));
        let met: Set<usize> = automaton.all_transitions().filter_map(own).collect();
        require(met.len() == asked.len(), "no state has the step that a challenge claims")?;
        split(&mut blocks, |state| {
            Vector::maxima(automaton.transitions(state).filter_map(own).map(|at| (at as u32, Q::ONE)))
        });
    }
    require_apart(automaton, &blocks)
}

struct Replay<'a> {
    automaton: &'a Automaton,
    blocks: Vec<usize>,
    kept: Vec<bool>,
    accepted: Vec<&'a Test>,
}

pub(super) fn check_weak(automaton: &Automaton, rounds: &[Vec<Test>], meter: &mut Meter) -> Checked<()> {
    let kept = automaton.all_transitions().map(|transition| automaton.is_tau(transition)).collect();
    let mut replay = Replay { automaton, blocks: vec![0; automaton.len()], kept, accepted: Vec::new() };
    for round in rounds {
        for test in round {
            meter.pay(cost::VERIFY_TEST, automaton.size())?;
            replay.check(test)?;
            replay.accepted.push(test);
        }
        for test in round {
            replay.apply(test);
        }
    }
    require_apart(automaton, &replay.blocks)
}

impl Replay<'_> {
    fn expectation(&self, transition: Transition, test: &Test) -> Q {
        self.automaton.weighted_successors(transition).map(|(state, mass)| mass * &test.values.at(&state)).sum()
    }

    fn apply(&mut self, test: &Test) {
        split(&mut self.blocks, |state| test.values.get(&state));
        for state in self.automaton.states() {
            for transition in self.automaton.taus(state) {
                self.kept[transition] =
                    self.kept[transition] && self.expectation(transition, test) == test.values.at(&state);
            }
        }
    }

    fn earlier(&self, position: usize, price: &Q) -> Checked<&Test> {
        require(price.is_positive(), "a price is not positive")?;
        self.accepted.get(position).copied().ok_or(Rejection::Objection("a test refers to a later one"))
    }

    /// What each state earns without a `tau` transition.
    fn payoffs(&self, payoff: &Payoff) -> Checked<Vec<Q>> {
        let automaton = self.automaton;
        let best_transition = |label: LabelId, value: &dyn Fn(Transition) -> Q| {
            automaton
                .states()
                .map(|state| automaton.transitions_labelled(state, label).map(value).max().unwrap_or_default())
                .collect()
        };
        Ok(match payoff {
            Payoff::Settling(member) => {
                let inside = |state: State| self.blocks.get(member.index()) == Some(&self.blocks[state]);
                let stays = |state| {
                    automaton.taus(state).filter(|&s| self.kept[s]).all(|s| automaton.successors(s).all(inside))
                };
                require(
                    automaton.states().filter(|&state| inside(state)).all(stays),
                    "a block that is not closed is settled in",
                )?;
                automaton.states().map(|state| Q::integer(inside(state).into())).collect()
            }
            Payoff::Silent(prices) => {
                let tests = prices
                    .iter()
                    .map(|(test, price)| Ok((self.earlier(*test, price)?, price)))
                    .collect::<Checked<Vec<_>>>()?;
                automaton
                    .states()
                    .map(|state| tests.iter().map(|(test, price)| *price * &test.values.at(&state)).sum())
                    .collect()
            }
            Payoff::Visible(label, after) => {
                let after = self.earlier(*after, &Q::ONE)?;
                let is_valid =
                    matches!(after.payoff, Payoff::Silent(_)) && ![LabelId::TAU, LabelId::SPAN].contains(label);
                require(is_valid, "a visible step is not followed by `tau` steps")?;
                best_transition(*label, &|transition| self.expectation(transition, after))
            }
            Payoff::Spanning(prices) => {
                let tests =
                    prices.iter().map(|(duration, test, price)| Ok((*duration, self.earlier(*test, price)?, price)));
                let tests = tests.collect::<Checked<Vec<_>>>()?;
                best_transition(LabelId::SPAN, &|span| {
                    let terms = automaton.branches(span).iter().flat_map(|branch| {
                        let priced = tests.iter().filter(|(duration, ..)| *duration == branch.duration);
                        priced.map(|(_, test, price)| {
                            &(*price * &automaton.numbers[branch.weight]) * &test.values.at(&branch.state)
                        })
                    });
                    terms.sum()
                })
            }
        })
    }

    /// The values solve the optimal stopping problem exactly if no option earns more, and tight ones lead to a stop.
    fn check(&self, test: &Test) -> Checked<()> {
        let (automaton, payoffs) = (self.automaton, self.payoffs(&test.payoff)?);
        let only_kept = matches!(test.payoff, Payoff::Settling(_) | Payoff::Spanning(_));
        let mut tight = Vec::new();
        for state in automaton.states() {
            let value = test.values.at(&state);
            require(value >= payoffs[state], "a state can earn more than a test claims")?;
            for transition in automaton.taus(state).filter(|&transition| self.kept[transition] || !only_kept) {
                let earned = self.expectation(transition, test);
                require(value >= earned, "a state can earn more than a test claims")?;
                tight.extend(automaton.successors(transition).filter(|_| earned == value).map(|next| (state, next)));
            }
        }
        let stops = |state: State| test.values.at(&state) == payoffs[state];
        require(all_reach(automaton, &tight, stops), "a state cannot earn what a test claims")
    }
}
