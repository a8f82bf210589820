//! Partition refinement by linear tests.
//!
//! The refiner holds a partition and a set of *kept* `tau` transitions. Equivalent states always share a block, and a
//! transition whose target is equivalent to its source is always kept. A *test* gives each state a value such that
//! equivalent distributions have the same expectation. Applying it splits blocks by that value, and drops each kept
//! transition that does not preserve it.

use super::distances::{distances, labels_by_rarity};
use super::intervals::{IntervalTests, has_many_coins};
use super::journal::{Journal, Quantity};
use super::matching::failed_matches;
use super::optimal_stopping::{Axis, Layer, Objective, TauGraph, expected};
use super::{Coordinate, Pricing, Rules, outcomes_of};
use sojourn_base::automaton::{Automaton, Label, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Interner, Lists, Map};
use sojourn_base::number::Vector;
use sojourn_base::refine::{Block, Class, Mixture, Outcome, Partition, Round};
use std::mem::take;
use std::rc::Rc;

/// So many labels have their distances measured.
const MEASURED_LABELS: usize = 4;

pub struct Refiner<'a> {
    pub(super) automaton: &'a Automaton,
    pub partition: Partition,
    /// Present only for [`Purpose::Explain`].
    pub journal: Option<Journal>,
    taus: Rc<TauGraph<'a>>,
    /// For each state, its incoming transitions other than `tau`.
    incoming: Lists<(State, Transition)>,
    has_spans: bool,
    pub(super) kept: Vec<bool>,
    /// For a kept transition that leaves its source's block: that block.
    leak: Vec<Option<Block>>,
    leak_counts: Vec<u32>,
    /// Whether no kept transition left the block when ν was last computed.
    closed: Vec<bool>,
    pub(super) classes: Layer<Class>,
    pub(super) round: Round,
    /// Since ν was last computed: the states that changed block, and those that lost a kept transition.
    pub(super) moved: Vec<State>,
    pub(super) unkept: Vec<(State, Transition)>,
    /// Since the last test: the states whose ν changed, or that lost a kept transition.
    stale: Vec<State>,
}

/// The values of one pricing.
struct Tests {
    pricing: Rc<Pricing>,
    since: Round,
    silent: Layer<Coordinate>,
    visible: Layer<Coordinate>,
    spanning: Layer<Coordinate>,
}

/// What a refinement is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Decide,
    /// Keeps a journal, and uses only tests that a reader can follow, shallow ones first.
    Explain,
}

impl Rules for Refiner<'_> {
    fn classes(&self, state: State) -> &Mixture {
        &self.classes[state]
    }

    fn is_kept(&self, _: State, transition: Transition) -> bool {
        self.kept[transition]
    }
}

impl<'a> Refiner<'a> {
    pub fn new(automaton: &'a Automaton, purpose: Purpose, meter: &mut Meter) -> Work<Self> {
        meter.pay(cost::REFINER, automaton.size())?;
        let mut journal = None;
        if purpose == Purpose::Explain {
            meter.pay(cost::JOURNAL, automaton.size())?;
            journal = Some(Journal::new(automaton.len(), automaton.transition_count()));
        }
        Ok(Refiner {
            automaton,
            partition: Partition::new(automaton.len()),
            journal,
            taus: Rc::new(TauGraph::new(automaton)),
            incoming: automaton.incoming(|transition| !automaton.is_tau(transition)),
            has_spans: automaton.uses(|label| *label == Label::Span),
            kept: automaton.all_transitions().map(|transition| automaton.is_tau(transition)).collect(),
            leak: vec![None; automaton.transition_count()],
            leak_counts: Vec::new(),
            closed: Vec::new(),
            classes: vec![Vector::default(); automaton.len()],
            round: Round::START,
            moved: automaton.states().collect(),
            unkept: Vec::new(),
            stale: Vec::new(),
        })
    }

    pub fn into_classes(self) -> Vec<Mixture> {
        self.classes
    }

    /// Refines until every challenge has its answers, or until the two states of `until` are apart.
    pub fn run(&mut self, until: Option<[State; 2]>, meter: &mut Meter) -> Work<()> {
        let is_done = |refiner: &Self| until.is_some_and(|pair| refiner.partition.are_apart(pair));
        if self.journal.is_none() && !self.has_spans {
            self.split_by_distances(meter)?;
        }
        let is_nearly_done = !is_done(self) && self.suits_intervals() && IntervalTests::new(self, until).run(meter)?;
        if is_done(self) {
            return Ok(());
        }
        self.settle(meter)?;
        for seed in 0.. {
            let mut tests = self.tests(if self.journal.is_some() { Pricing::Apart } else { Pricing::Scattered(seed) });
            while !(self.stale.is_empty() || is_done(self) || is_nearly_done && seed == 0) {
                self.test(&mut tests, meter)?;
                self.settle(meter)?;
            }
            // The cheap tests only pick the order of the splits. The exact match decides when to stop.
            let certificates =
                if is_done(self) { Vec::new() } else { failed_matches(self.automaton, &self.partition, self, meter)? };
            if certificates.is_empty() {
                break;
            }
            let mut tests = self.tests(Pricing::learnt(certificates));
            self.test(&mut tests, meter)?;
            self.settle(meter)?;
        }
        Ok(())
    }

    fn split_by_distances(&mut self, meter: &mut Meter) -> Work<()> {
        for label in labels_by_rarity(self.automaton).into_iter().take(MEASURED_LABELS) {
            meter.pay(cost::REACHING, 2 * self.automaton.size())?;
            let mut groups = Interner::default();
            let mut grouped = distances(self.automaton, label, &self.taus.incoming, &self.incoming);
            for (state, distance) in &mut grouped {
                *distance = groups.insert_full((self.partition.block(*state), *distance)).0 as u32;
            }
            // Before ν is first computed, all states count as moved.
            self.partition.split(&grouped, self.round, &mut Vec::new());
        }
        Ok(())
    }

    /// Intervals explain nothing, and a function of parameters has none.
    fn suits_intervals(&self) -> bool {
        self.journal.is_none() && has_many_coins(self.automaton) && !self.automaton.numbers.has_functions()
    }

    fn tests(&mut self, pricing: Pricing) -> Tests {
        self.stale = self.automaton.states().collect();
        let empty = || vec![Vector::default(); self.automaton.len()];
        Tests {
            pricing: Rc::new(pricing),
            since: self.round.next(),
            silent: empty(),
            visible: empty(),
            spanning: empty(),
        }
    }

    /// **Definition 2.5, condition 1**, which is also **Definition 3.6, condition 1**: by `tau` transitions, a
    /// subdistribution can split into parts that are related to the states of the other.
    ///
    /// The split uses only *kept* transitions: `tau` transitions whose target may still be equivalent to their source.
    /// A block, which is a class so far, is *closed* if no kept transition leaves it. ν(s) says what s splits into: it
    /// gives each closed block the greatest probability with which s reaches it by kept transitions. Equivalent states
    /// have the same ν, so this splits blocks in turn, and is repeated until it changes nothing.
    pub(super) fn settle(&mut self, meter: &mut Meter) -> Work<()> {
        while !(self.moved.is_empty() && self.unkept.is_empty()) {
            let (stale, mut classes) = (self.update_closed_blocks(), take(&mut self.classes));
            let closed_block = |state| Some(self.partition.block(state)).filter(|&block| self.closed[block]);
            let objective = Objective {
                payoff: &|state| closed_block(state).map_or_else(Vector::default, |block| Vector::unit(block.into())),
                may_take: &|state, transition| self.kept[transition] && closed_block(state).is_none(),
            };
            let changed = self.taus.update(&mut classes, stale, &objective, meter)?;
            self.round = self.round.next();
            if let Some(journal) = &mut self.journal {
                journal.record_settling(&classes, &changed);
            }
            self.apply(&classes, &changed, meter)?;
            self.stale.extend(changed);
            self.classes = classes;
        }
        Ok(())
    }

    /// Updates which blocks are closed. Gives the states whose payoff or kept transitions changed, so whose ν is stale.
    fn update_closed_blocks(&mut self) -> Vec<State> {
        let (automaton, taus) = (self.automaton, Rc::clone(&self.taus));
        let (mut stale, mut transitions) = (take(&mut self.moved), take(&mut self.unkept));
        self.stale.extend(transitions.iter().map(|&(source, _)| source));
        let losers = transitions.len();
        for &state in &stale {
            transitions.extend(
                automaton
                    .taus(state)
                    .map(|transition| (state, transition))
                    .chain(taus.incoming.get(state).iter().copied()),
            );
        }
        stale.extend(transitions[..losers].iter().map(|&(source, _)| source));
        self.leak_counts.resize(self.partition.len(), 0);
        self.closed.resize(self.partition.len(), true);
        let mut touched = Vec::new();
        for (source, transition) in transitions {
            let leaves = self.kept[transition]
                && automaton.successors(transition).any(|next| self.partition.are_apart([source, next]));
            let leak = leaves.then(|| self.partition.block(source));
            let old = std::mem::replace(&mut self.leak[transition], leak);
            if let Some(block) = old {
                self.leak_counts[block] -= 1;
                touched.push(block);
            }
            if let Some(block) = leak {
                self.leak_counts[block] += 1;
                touched.push(block);
            }
        }
        for block in touched {
            let is_closed = self.leak_counts[block] == 0;
            if std::mem::replace(&mut self.closed[block], is_closed) != is_closed {
                stale.extend_from_slice(self.partition.members(block));
            }
        }
        stale
    }

    /// Applies "the most that a state can earn by a weak transition", for all labels at once.
    fn test(&mut self, tests: &mut Tests, meter: &mut Meter) -> Work<()> {
        let stale = take(&mut self.stale);
        let new_silent = self.update_silent(tests, &stale, meter)?;
        let new_visible = self.update_visible(tests, &new_silent, meter)?;
        let new_spanning = if self.has_spans { self.update_spanning(tests, &stale, meter)? } else { Vec::new() };

        self.round = self.round.next();
        if let Some(journal) = &mut self.journal {
            journal.record_test(&tests.pricing, tests.since);
        }
        for (quantity, layer, changed) in [
            (Quantity::Visible, &tests.visible, new_visible),
            (Quantity::Spanning, &tests.spanning, new_spanning),
            (Quantity::Silent, &tests.silent, new_silent),
        ] {
            self.apply(layer, &changed, meter)?;
            if let Some(journal) = &mut self.journal {
                journal.record_values(quantity, layer, &changed);
            }
        }
        Ok(())
    }

    /// Updates the most that a state earns by `tau` transitions, at the prices of the classes reached.
    fn update_silent(&self, tests: &mut Tests, stale: &[State], meter: &mut Meter) -> Work<Vec<State>> {
        let payoff = |state: State| {
            let outcomes = self.classes[state].iter().map(|(class, mass)| (Outcome::at_once(*class), mass));
            tests.pricing.appraise(LabelId::TAU, outcomes)
        };
        let objective = Objective { payoff: &payoff, may_take: &|_, _| true };
        self.taus.update(&mut tests.silent, stale.to_vec(), &objective, meter)
    }

    /// Updates the most that a state earns by `tau`s, one visible or timed transition, and then the silent value.
    fn update_visible(&self, tests: &mut Tests, new_silent: &[State], meter: &mut Meter) -> Work<Vec<State>> {
        let automaton = self.automaton;
        let is_visible = |label: LabelId| label != LabelId::TAU && label != LabelId::SPAN;
        let earnings = |transition: Transition| {
            let (label, values) = (automaton.label_id(transition), expected(automaton, transition, &tests.silent));
            values.into_iter().map(move |(silent, value)| (Coordinate { label, ..silent }, value))
        };
        let payoff = |state: State| {
            Vector::maxima(
                automaton
                    .transitions(state)
                    .filter(|&transition| is_visible(automaton.label_id(transition)))
                    .flat_map(earnings),
            )
        };
        let objective = Objective { payoff: &payoff, may_take: &|_, _| true };
        self.taus.update(&mut tests.visible, self.sources(new_silent, is_visible), &objective, meter)
    }

    /// Updates the most that a state earns by kept transitions and one span, at the prices of its outcomes.
    fn update_spanning(&self, tests: &mut Tests, stale: &[State], meter: &mut Meter) -> Work<Vec<State>> {
        let earnings = |span: Transition| {
            let outcomes = outcomes_of(self.automaton, span, self);
            tests.pricing.appraise(LabelId::SPAN, outcomes.iter().map(|(outcome, mass)| (*outcome, mass)))
        };
        let payoff =
            |state| Vector::maxima(self.automaton.transitions_labelled(state, LabelId::SPAN).flat_map(earnings));
        let objective = Objective { payoff: &payoff, may_take: &|_, transition| self.kept[transition] };
        let mut affected = self.sources(stale, |label| label == LabelId::SPAN);
        affected.extend(stale);
        self.taus.update(&mut tests.spanning, affected, &objective, meter)
    }

    /// The states that lead to one of these by a transition with a `wanted` label, which is not `tau`.
    fn sources(&self, states: &[State], wanted: impl Fn(LabelId) -> bool) -> Vec<State> {
        let transitions = states.iter().flat_map(|&state| self.incoming.get(state));
        transitions
            .filter(|&&(_, transition)| wanted(self.automaton.label_id(transition)))
            .map(|&(source, _)| source)
            .collect()
    }

    /// Splits the blocks by a layer's values, and drops the kept transitions that do not preserve them. Only `changed`
    /// states need a look: before, the layer was constant on each block and preserved by each kept transition.
    fn apply<K: Axis>(&mut self, layer: &Layer<K>, changed: &[State], meter: &mut Meter) -> Work<()> {
        let mut groups: Map<(Block, &Vector<K>), u32> = Map::default();
        let mut grouped = Vec::new();
        for &state in changed.iter().filter(|&&state| !self.partition.is_alone(state)) {
            let next = groups.len() as u32;
            grouped.push((state, *groups.entry((self.partition.block(state), &layer[state])).or_insert(next)));
        }
        self.partition.split(&grouped, self.round, &mut self.moved);
        for &state in changed {
            meter.pay(cost::SPLIT, layer[state].len())?;
            if self.journal.is_some() {
                meter.pay(cost::JOURNAL_ENTRY, layer[state].len())?;
            }
            let own = self.automaton.taus(state).map(|transition| (state, transition));
            for (source, transition) in own.chain(self.taus.incoming.get(state).iter().copied()) {
                if self.kept[transition] && expected(self.automaton, transition, layer) != layer[source] {
                    self.kept[transition] = false;
                    self.unkept.push((source, transition));
                    if let Some(journal) = &mut self.journal {
                        journal.record_drop(transition);
                    }
                }
            }
        }
        Ok(())
    }
}
