//! Refinement by linear tests.
//!
//! The refiner holds a partition and a set of *kept* `tau` steps. Equivalent states always share a block, and a step
//! whose target is equivalent to its source is always kept. A *test* gives each state a value such that equivalent
//! distributions have the same expectation. Applying it splits blocks by that value, and drops each kept step that
//! does not preserve it.

use super::journal::{Journal, Quantity};
use super::layer::{Layer, Objective, TauGraph, expected};
use super::matching::failed_matches;
use super::transitions::{Rules, project};
use super::{Classes, Key, Pricing};
use crate::automaton::{Automaton, Label, LabelId, State, Step};
use crate::budget::{Meter, Work, cost};
use crate::collections::{Lists, Map};
use crate::number::Vector;
use crate::relations::{Block, Partition};
use std::mem::take;
use std::rc::Rc;

pub(crate) struct Refiner<'a> {
    pub automaton: &'a Automaton,
    pub partition: Partition,
    /// Only kept when a difference is to be told.
    pub journal: Option<Journal>,
    taus: Rc<TauGraph<'a>>,
    /// For each state, the other steps that lead to it.
    incoming: Lists<(State, Step)>,
    has_spans: bool,
    kept: Vec<bool>,
    /// For a kept step that leaves its source's block: that block.
    leak: Vec<Option<Block>>,
    leak_counts: Vec<u32>,
    /// Whether no kept step left the block when ν was last computed.
    closed: Vec<bool>,
    classes: Classes,
    time: u32,
    /// Since ν was last computed: the states that changed block, and those that lost a kept step.
    moved: Vec<State>,
    unkept: Vec<(State, Step)>,
    /// Since the last test: the states whose ν changed, or that lost a kept step.
    stale: Vec<State>,
}

/// The values of one pricing.
struct Tests {
    pricing: Rc<Pricing>,
    since: u32,
    silent: Layer,
    visible: Layer,
    spanning: Layer,
}

/// What a refinement is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Decide,
    /// Keeps a journal, and uses only tests that a reader can follow, shallow ones first.
    Explain,
}

impl Rules for Refiner<'_> {
    fn classes(&self, state: State) -> &Vector<Key> {
        &self.classes[state]
    }

    fn is_kept(&self, _: State, step: Step) -> bool {
        self.kept[step]
    }
}

impl<'a> Refiner<'a> {
    pub fn new(automaton: &'a Automaton, purpose: Purpose, meter: &mut Meter) -> Work<Self> {
        let telling = purpose == Purpose::Explain;
        meter.pay(cost::REFINER, automaton.size())?;
        if telling {
            meter.pay(cost::JOURNAL, automaton.size())?;
        }
        Ok(Refiner {
            automaton,
            partition: Partition::new(automaton.len()),
            journal: telling.then(|| Journal::new(automaton.len(), automaton.step_count())),
            taus: Rc::new(TauGraph::new(automaton)),
            incoming: automaton.incoming(|step| !automaton.is_tau(step)),
            has_spans: automaton.uses(|label| *label == Label::Span),
            kept: automaton.all_steps().map(|step| automaton.is_tau(step)).collect(),
            leak: vec![None; automaton.step_count()],
            leak_counts: Vec::new(),
            closed: Vec::new(),
            classes: vec![Vector::default(); automaton.len()],
            time: 0,
            moved: automaton.states().collect(),
            unkept: Vec::new(),
            stale: Vec::new(),
        })
    }

    pub fn into_classes(self) -> Classes {
        self.classes
    }

    /// Refines until every challenge has its answers, or until the two states of `until` are apart.
    pub fn run(&mut self, until: Option<[State; 2]>, meter: &mut Meter) -> Work<()> {
        let is_done = |refiner: &Self| until.is_some_and(|pair| refiner.partition.are_apart(pair));
        self.settle(meter)?;
        for seed in 0.. {
            let mut tests = self.tests(if self.journal.is_some() { Pricing::Apart } else { Pricing::Scattered(seed) });
            while !(self.stale.is_empty() || is_done(self)) {
                self.test(&mut tests, meter)?;
                self.settle(meter)?;
            }
            // Cheap tests only pick the order of the splits. The exact match has the last word.
            let lessons = if is_done(self) { Vec::new() } else { failed_matches(self, meter)? };
            if lessons.is_empty() {
                break;
            }
            let mut tests = self.tests(Pricing::learnt(lessons));
            self.test(&mut tests, meter)?;
            self.settle(meter)?;
        }
        Ok(())
    }

    fn tests(&mut self, pricing: Pricing) -> Tests {
        self.stale = self.automaton.states().collect();
        let empty = || vec![Vector::default(); self.automaton.len()];
        Tests { pricing: Rc::new(pricing), since: self.time + 1, silent: empty(), visible: empty(), spanning: empty() }
    }

    fn open_round(&mut self, tests: Option<&Tests>) {
        self.time += 1;
        if let Some(journal) = &mut self.journal {
            journal.open_round(tests.map(|tests| &tests.pricing), tests.map_or(0, |tests| tests.since));
        }
    }

    /// Lets ν(s)[B] be the greatest probability of reaching the closed block B by kept steps. That is a test itself, so
    /// it is applied until it changes nothing.
    fn settle(&mut self, meter: &mut Meter) -> Work<()> {
        while !(self.moved.is_empty() && self.unkept.is_empty()) {
            let (stale, mut classes) = (self.update_closed_blocks(), take(&mut self.classes));
            let closed_block = |state| Some(self.partition.block(state)).filter(|&block| self.closed[block]);
            let objective = Objective {
                payoff: &|state| closed_block(state).map_or_else(Vector::default, |block| Vector::unit((0, block.0))),
                may_take: &|state, step| self.kept[step] && closed_block(state).is_none(),
            };
            let changed = self.taus.update(&mut classes, stale, &objective, meter)?;
            self.open_round(None);
            self.apply(Quantity::Settling, &classes, &changed, meter)?;
            self.stale.extend(changed);
            self.classes = classes;
        }
        Ok(())
    }

    /// Finds out which blocks are closed now, and gives the states whose ν may have changed by their own doing.
    fn update_closed_blocks(&mut self) -> Vec<State> {
        let (automaton, taus) = (self.automaton, Rc::clone(&self.taus));
        let (mut stale, mut steps) = (take(&mut self.moved), take(&mut self.unkept));
        self.stale.extend(steps.iter().map(|&(source, _)| source));
        let losers = steps.len();
        for &state in &stale {
            steps.extend(
                automaton.taus(state).map(|step| (state, step)).chain(taus.incoming.get(state).iter().copied()),
            );
        }
        stale.extend(steps[..losers].iter().map(|&(source, _)| source));
        self.leak_counts.resize(self.partition.len(), 0);
        self.closed.resize(self.partition.len(), true);
        let mut touched = Vec::new();
        for (source, step) in steps {
            let leaves =
                self.kept[step] && automaton.successors(step).any(|next| self.partition.are_apart([source, next]));
            let leak = leaves.then(|| self.partition.block(source));
            let old = std::mem::replace(&mut self.leak[step], leak);
            old.inspect(|&block| self.leak_counts[block] -= 1);
            leak.inspect(|&block| self.leak_counts[block] += 1);
            touched.extend(old.into_iter().chain(leak));
        }
        for block in touched {
            let is_closed = self.leak_counts[block] == 0;
            if std::mem::replace(&mut self.closed[block], is_closed) != is_closed {
                stale.extend_from_slice(self.partition.members(block));
            }
        }
        stale
    }

    /// Applies "the most that a state can earn by a weak step", for all labels at once.
    fn test(&mut self, tests: &mut Tests, meter: &mut Meter) -> Work<()> {
        let (automaton, stale) = (self.automaton, take(&mut self.stale));
        let Tests { pricing, silent, visible, spanning, .. } = tests;
        let sources = |states: &[State], of_spans: bool| {
            let steps = states.iter().flat_map(|&state| self.incoming.get(state));
            let wanted = steps.filter(|&&(_, step)| (automaton.label_id(step) == LabelId::SPAN) == of_spans);
            wanted.map(|&(source, _)| source).collect::<Vec<State>>()
        };
        let objective = Objective { payoff: &|state| pricing.appraise(&self.classes[state]), may_take: &|_, _| true };
        let new_silent = self.taus.update(silent, stale.iter().copied(), &objective, meter)?;

        let payoff = |state| {
            let steps = automaton.steps(state).filter(|&step| automaton.label_id(step) > LabelId::SPAN);
            Vector::maxima(steps.flat_map(|step| {
                let label = automaton.label_id(step).0;
                expected(automaton, step, silent)
                    .into_iter()
                    .map(move |((_, coordinate), value)| ((label, coordinate), value))
            }))
        };
        let objective = Objective { payoff: &payoff, may_take: &|_, _| true };
        let new_visible = self.taus.update(visible, sources(&new_silent, false), &objective, meter)?;

        let mut new_spanning = Vec::new();
        if self.has_spans {
            let payoff = |state| {
                let spans = automaton.steps_labelled(state, LabelId::SPAN);
                Vector::maxima(spans.flat_map(|span| pricing.appraise(&project(automaton, span, self))))
            };
            let objective = Objective { payoff: &payoff, may_take: &|_, step| self.kept[step] };
            let stale = sources(&stale, true).into_iter().chain(stale.iter().copied());
            new_spanning = self.taus.update(spanning, stale, &objective, meter)?;
        }

        self.open_round(Some(tests));
        self.apply(Quantity::Visible, &tests.visible, &new_visible, meter)?;
        self.apply(Quantity::Spanning, &tests.spanning, &new_spanning, meter)?;
        self.apply(Quantity::Silent, &tests.silent, &new_silent, meter)
    }

    /// Before `changed` changed, the layer was constant on each block and preserved by each kept step.
    fn apply(&mut self, quantity: Quantity, layer: &Layer, changed: &[State], meter: &mut Meter) -> Work<()> {
        let mut groups: Map<(Block, &Vector<Key>), u32> = Map::default();
        let mut grouped = Vec::new();
        for &state in changed.iter().filter(|&&state| !self.partition.is_alone(state)) {
            let next = groups.len() as u32;
            grouped.push((state, *groups.entry((self.partition.block(state), &layer[state])).or_insert(next)));
        }
        self.partition.split(&grouped, self.time, &mut self.moved);
        for &state in changed {
            meter.pay(cost::SPLIT, layer[state].len())?;
            if self.journal.is_some() {
                meter.pay(cost::JOURNAL_ENTRY, layer[state].len())?;
            }
            let own = self.automaton.taus(state).map(|step| (state, step));
            for (source, step) in own.chain(self.taus.incoming.get(state).iter().copied()) {
                if self.kept[step] && expected(self.automaton, step, layer) != layer[source] {
                    self.kept[step] = false;
                    self.unkept.push((source, step));
                    self.journal.iter_mut().for_each(|journal| journal.record_drop(step));
                }
            }
        }
        self.journal.iter_mut().for_each(|journal| journal.record(quantity, layer, changed));
        Ok(())
    }
}
