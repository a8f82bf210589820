//! The automaton of one sequential term, with maximal progress.

use crate::clocks::Clocks;
use crate::errors::{Spoiled, two_delays};
use crate::term::TermId;
use crate::term_names::{Local, TermNames};
use crate::unfold::Unfolder;
use smallvec::SmallVec;
use sojourn_base::automaton::{Automaton, Builder, Component, Distribution, Earning, Label, State};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::Q;
use std::rc::Rc;

/// A candidate transition of the current state, which maximal progress may still remove.
struct PendingTransition {
    label: Label,
    earning: Earning,
    summand: TermId,
    target: Target,
}

enum Target {
    /// A list of branches, which are unfolded only if the transition survives.
    Terms(u32),
    /// States inside the summand, which is a `flat`.
    Inside(Distribution),
    /// States of this component.
    Known(Distribution),
}

/// A component under construction. For each state in turn, the caller offers its summands and then adds them.
pub(crate) struct PartialComponent {
    builder: Builder,
    locals: Interner<Local>,
    offers: Vec<PendingTransition>,
}

impl PartialComponent {
    /// The first of `locals` is the initial state.
    pub fn new(locals: Interner<Local>) -> PartialComponent {
        PartialComponent { builder: Builder::default(), locals, offers: Vec::new() }
    }

    /// The term of the next state that has no transitions yet.
    pub fn next_term(&self) -> Option<TermId> {
        self.locals.get_index(self.expanded()).map(|&(term, _)| term)
    }

    /// The terms of all states, the latest first.
    pub fn recent(&self) -> impl Iterator<Item = TermId> {
        self.locals.iter().rev().map(|&(term, _)| term)
    }

    /// How many states have been given their transitions.
    pub fn expanded(&self) -> usize {
        self.builder.current().index()
    }

    pub fn offer_prefix(&mut self, summand: TermId, label: Label, earning: Earning, branches: u32) {
        self.offers.push(PendingTransition { label, earning, summand, target: Target::Terms(branches) });
    }

    pub fn offer_known(&mut self, summand: TermId, label: Label, earning: Earning, target: Distribution) {
        self.offers.push(PendingTransition { label, earning, summand, target: Target::Known(target) });
    }

    /// Offers a `flat`'s transitions: from its initial state, or from the current state if that lies inside it.
    pub fn offer_flat(&mut self, summand: TermId, flat: &Automaton) {
        let (_, inside) = self.locals[self.expanded()];
        for transition in flat.transitions(inside.unwrap_or_default()) {
            let target = Target::Inside(flat.target(transition));
            let (label, earning) = (flat.label(transition).clone(), flat.rewards.of_transition(transition).clone());
            self.offers.push(PendingTransition { label, earning, summand, target });
        }
    }

    /// Turns the offers into transitions, with maximal progress.
    pub fn add_transitions(&mut self, unfolder: &mut Unfolder, clocks: &mut Clocks) -> Result<(), Spoiled> {
        let has_tau = self.offers.iter().any(|offer| offer.label == Label::Tau);
        let (mut rates, mut flow, mut delay) = (Vec::new(), Vec::new(), None);
        for offer in self.offers.drain(..) {
            if offer.label == Label::REST || has_tau && offer.label.is_timed() {
                continue;
            }
            let (target, place) = (target(&offer, &mut self.locals, unfolder)?, unfolder.place(offer.summand));
            if let Label::Rate(rate) = &offer.label {
                clocks.rate.get_or_insert(place);
                rates.extend(target.scaled(rate));
                flow.extend(offer.earning.scaled(rate));
                continue;
            }
            if let Label::Delay(_) = offer.label {
                clocks.delay.get_or_insert(place);
                if let Some(first) = delay.replace(place) {
                    return unfolder.fail(two_delays(first, place));
                }
            }
            let label = self.builder.labels.intern(offer.label);
            self.builder.transition_to(label, &target);
            self.builder.earn(&offer.earning);
        }
        if delay.is_some() && !rates.is_empty() {
            return unfolder.fail(clocks.mixed());
        }
        self.builder.earning_race(&rates.into_iter().collect(), &flow.into_iter().collect());
        Ok(())
    }

    /// Lets the current state earn what its term does, or what it does inside its `flat`.
    pub fn add_state_earning(&mut self, unfolder: &Unfolder, flats: &Map<TermId, Component>) {
        match self.locals[self.expanded()] {
            (flat, Some(inside)) => self.builder.earn_in_state(flats[&flat].automaton.rewards.of_state(inside)),
            (term, None) => {
                if let Some(earnings) = unfolder.terms.borrow().earnings_of(term) {
                    self.builder.earn_in_state(&earnings.own);
                }
            }
        }
    }

    pub fn end_state(&mut self, meter: &mut Meter) -> Work<()> {
        self.builder.end_state_within(self.locals.len(), meter)
    }

    /// `flats` has the state space of each `flat` that was offered.
    pub fn finish(self, unfolder: &Unfolder, flats: &Map<TermId, Component>) -> Component {
        let PartialComponent { mut builder, locals, .. } = self;
        builder.rewards.names = Rc::clone(&unfolder.terms.borrow().reward_names);
        let entered = locals.iter().filter(|(_, inside)| inside.is_some());
        let flats = entered.map(|(flat, _)| (*flat, flats[flat].clone())).collect();
        let (terms, locals) = (Rc::clone(&unfolder.terms), locals.into_iter().collect());
        let names = TermNames { terms, locals, flats, renamings: Vec::new() };
        Component::new(builder.finish_rooted(), names)
    }
}

/// The target distribution of an offer. New states are numbered here.
fn target(
    offer: &PendingTransition,
    locals: &mut Interner<Local>,
    unfolder: &mut Unfolder,
) -> Result<Distribution, Spoiled> {
    match &offer.target {
        Target::Terms(list) => unfold_branches(*list, locals, unfolder),
        Target::Inside(target) => Ok(number_inside(offer.summand, target, locals)),
        Target::Known(target) => Ok(target.clone()),
    }
}

/// Renumbers a distribution over the states of a `flat` as one over the states of this component.
pub(crate) fn number_inside(flat: TermId, target: &Distribution, locals: &mut Interner<Local>) -> Distribution {
    target.map_keys(|&inside| State::new(locals.insert_full((flat, Some(inside))).0))
}

/// The states that a prefix with this list of branches leads to.
pub(crate) fn unfold_branches(
    list: u32,
    locals: &mut Interner<Local>,
    unfolder: &mut Unfolder,
) -> Result<Distribution, Spoiled> {
    let terms = unfolder.terms.borrow();
    let weighted = |&(weight, next)| (terms.numbers[weight].clone(), next);
    let branches: SmallVec<[(Q, TermId); 2]> = terms.branches.get(list).iter().map(weighted).collect();
    drop(terms);
    let branch = |(weight, next)| {
        let state = unfolder.state(next)?;
        unfolder.terms.borrow_mut().note_alias(state, next);
        let inside = unfolder.flat_body(state).map(|_| State(0));
        Ok((State::new(locals.insert_full((state, inside)).0), weight))
    };
    branches.into_iter().map(branch).collect()
}
