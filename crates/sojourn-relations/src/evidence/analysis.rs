//! The arena and the classes of one pair under one relation, from which answers and counterexamples are read.

use super::confirmation::Confirmation;
use super::duel::{End, strong_duel};
use super::observer::{Observable, Observer};
use super::rules::{Apart, Final};
use super::span_arena::{has_empty_span, showing_difference, span_arena};
use super::{Duel, Play};
use crate::eds::{Forest, Trees};
use crate::strong::strong_classes;
use crate::weak::{self, Attempted, WeakTransitions, outcomes_of};
use crate::{Arena, Origin, Pair, only_arena};
use sojourn_base::automaton::{Distribution, Label, LabelId, Network, State, Transition};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::collections::Interner;
use sojourn_base::number::{DurationId, Q};
use sojourn_base::question::{Claim, Matching, Relation, Side};
use sojourn_base::refine::{Class, Mixture, Outcome};
use std::cell::OnceCell;
use std::rc::Rc;

/// The reward for an end of the nearest answer: `SAME_CLASS` if the challenge has that class at that duration, and else
/// `SAME_DURATION` if it has the duration. In the second case, offering the same labels adds 1.
const SAME_CLASS: Q = Q::integer(1000);
const SAME_DURATION: Q = Q::integer(10);

pub struct Analysis {
    pub sides: [Network; 2],
    pub relation: Relation,
    pub arena: Arena,
    /// For `eds`: the duration at which spans are cut, if any are. Classes then hold only up to it.
    pub horizon: Option<Q>,
    /// For `eds`: the trees of each side's components.
    pub(super) trees: [Vec<Rc<Trees>>; 2],
    pub(super) classes: Option<Vec<Mixture>>,
    /// With a horizon: classes that hold past it too, and the position of the coarsest among them.
    pub(super) confirmations: Vec<Confirmation>,
    pub(super) coarsest: usize,
    /// Each state as a class of its own, once that is needed.
    units: OnceCell<Vec<Mixture>>,
}

impl Analysis {
    /// `extra_states` are global states to put into the arena although no challenge of `eds` may reach them.
    pub fn new(
        pair: Pair,
        relation: Relation,
        claim: Claim,
        extra_states: [Vec<Vec<State>>; 2],
        meter: &mut Meter,
    ) -> Work<Analysis> {
        let (arena, horizon, trees) = if let Some(arena) = only_arena(pair, relation, meter)? {
            (arena, None, Default::default())
        } else {
            let mut forest = Forest::new(pair, meter)?;
            let needed = (claim == Claim::Different).then(|| showing_difference(&mut forest, meter)).transpose()?;
            forest.extra_states = extra_states;
            let (arena, horizon) = span_arena(&mut forest, needed, meter)?;
            (arena, horizon, Side::BOTH.map(|side| forest.trees_of(side)))
        };
        let sides = pair.sides.map(Network::clone);
        Ok(Analysis {
            sides,
            relation,
            arena,
            horizon,
            trees,
            classes: None,
            confirmations: Vec::new(),
            coarsest: 0,
            units: OnceCell::new(),
        })
    }

    /// The two models with their own transitions, in place of the challenges of the relation.
    pub(super) fn of_transitions(sides: [&Network; 2], relation: Relation, meter: &mut Meter) -> Work<Analysis> {
        let pair = Pair::new(sides);
        let mut analysis = Analysis::new(pair, Relation::Strong, Claim::Different, Default::default(), meter)?;
        if relation.sums_delays() {
            let forest = Forest::new(pair, meter)?;
            analysis.trees = Side::BOTH.map(|side| forest.trees_of(side));
        }
        Ok(Analysis { relation, ..analysis })
    }

    /// An observer that sees the labels that the relation does: all for `strong`, and otherwise all but `tau`.
    pub fn observer(&self) -> Observer<'_> {
        let observable = match self.relation.matching() {
            Matching::Strong => Observable::All,
            Matching::Weak => Observable::AllButTau,
        };
        Observer { automaton: &self.arena.automaton, observable }
    }

    pub fn label(&self, label: LabelId) -> &Label {
        &self.arena.automaton.labels[label]
    }

    pub fn is_later(&self, duration: DurationId) -> bool {
        self.arena.automaton.numbers.is_later(duration)
    }

    /// Whether some state's spans all end past the horizon, so that they show nothing.
    pub fn has_empty_span(&self) -> bool {
        has_empty_span(&self.arena.automaton)
    }

    /// Works out ν, with the classes numbered in the order in which their states come.
    pub fn classify(&mut self, meter: &mut Meter) -> Work<()> {
        let automaton = &self.arena.automaton;
        let classes = match self.relation.matching() {
            Matching::Strong => {
                let partition = strong_classes(automaton, None, meter)?;
                automaton.states().map(|state| Mixture::unit(partition.class(state))).collect()
            }
            Matching::Weak => weak::classes(automaton, meter)?,
        };
        let mut numbers = Interner::default();
        let shown = automaton.states().filter(|&state| matches!(self.arena.origin(state), Origin::State { .. }));
        numbers.extend(shown.filter_map(|state| classes[state].as_dirac()));
        let mut renumber = |class: &Class| Class::new(numbers.insert_full(*class).0);
        self.classes = Some(classes.iter().map(|mixture| mixture.map_keys(&mut renumber)).collect());
        Ok(())
    }

    /// ν(state), once [`Analysis::classify`] has succeeded.
    pub fn classes(&self, state: State) -> Option<&Mixture> {
        Some(&self.classes.as_ref()?[state])
    }

    /// False if the classes are not known.
    pub fn are_equivalent(&self, [one, other]: [State; 2]) -> bool {
        self.classes(one).is_some() && self.classes(one) == self.classes(other)
    }

    /// The transitions of the state on this side, with their indices. The loop χ(0) is left out if both states have it.
    pub fn challenges(&self, states: [State; 2], side: Side) -> impl Iterator<Item = (usize, Transition)> {
        let automaton = &self.arena.automaton;
        let is_rest = move |transition: Transition| *automaton.label(transition) == Label::REST;
        let other_rests = automaton.transitions(states[side.opposite()]).any(is_rest);
        automaton
            .transitions(states[side])
            .enumerate()
            .filter(move |&(_, transition)| !(other_rests && is_rest(transition)))
    }

    /// The answer to one transition of the first state, by the second. `None` without ν.
    pub fn duel(
        &self,
        pair @ [challenger, answerer]: [State; 2],
        transition: Transition,
        meter: &mut Meter,
    ) -> Work<Option<Duel>> {
        let (automaton, Some(classes)) = (&self.arena.automaton, &self.classes) else { return Ok(None) };
        if !self.relation.abstracts_from_tau() {
            return Ok(Some(strong_duel(automaton, &|state| classes[state][0].0, pair, transition)));
        }
        let (rules, label) = (Final { automaton, classes }, automaton.label_id(transition));
        let challenge = Play::single(automaton, challenger, Some(transition));
        // An answer that holds for ever is better than one that holds up to the horizon.
        let confirmed = self.confirmation().map(|it| Final { automaton, classes: &it.of_analysis });
        for rules in confirmed.into_iter().chain([rules]) {
            let transitions = WeakTransitions::new(automaton, &Distribution::unit(answerer), label, &rules, meter)?;
            if let Attempted::Answer(found) = transitions.answer(&outcomes_of(automaton, transition, &rules), meter)? {
                return Ok(Some(Duel { label, challenge, answer: Play::new(automaton, answerer, found), gap: None }));
            }
        }
        let nearest = self.nearest_answer(&challenge, label, answerer, meter)?;
        self.noting_lateness(Duel::lost(automaton, &rules, label, [challenge, nearest], None), meter).map(Some)
    }

    /// If a span got no answer at all, notes whether the answerer could reach a span by any `tau` transitions.
    pub(super) fn noting_lateness(&self, mut duel: Duel, meter: &mut Meter) -> Work<Duel> {
        if let Some(gap) = duel.gap.as_mut().filter(|_| duel.label == LabelId::SPAN && duel.answer.ends.is_empty()) {
            let observations = self.observer().next_observations(&[duel.answer.start], meter)?.observations;
            gap.is_too_late = observations.iter().any(|observation| observation.label == LabelId::SPAN);
        }
        Ok(duel)
    }

    /// The weak transition nearest to the challenge: by its classes first, then its durations, then the labels offered.
    fn nearest_answer(&self, challenge: &Play, label: LabelId, answerer: State, meter: &mut Meter) -> Work<Play> {
        let labels =
            |state| self.arena.automaton.transitions(state).map(|transition| self.arena.automaton.label_id(transition));
        let price = |(duration, end): End| {
            let worth = |((_, wanted), mass): &(End, Q)| match self.classes(*wanted) == self.classes(end) {
                true => mass * &SAME_CLASS,
                false => mass * &(&SAME_DURATION + &Q::integer(labels(*wanted).eq(labels(end)).into())),
            };
            challenge.ends_at(duration).iter().filter(|_| !self.is_later(duration)).map(worth).sum()
        };
        self.best_of(&self.transitions(answerer, label, self.final_rules(), meter)?, answerer, &price, meter)
    }

    /// `None` until [`Analysis::classify`] has succeeded.
    pub(super) fn final_rules(&self) -> Option<Final<'_>> {
        Some(Final { automaton: &self.arena.automaton, classes: self.classes.as_ref()? })
    }

    /// A state's weak transitions, with states as outcomes. Only `tau`s that `keeping` keeps may precede a span.
    pub(super) fn transitions(
        &self,
        start: State,
        label: LabelId,
        keeping: Option<Final>,
        meter: &mut Meter,
    ) -> Work<WeakTransitions> {
        let automaton = &self.arena.automaton;
        let units = self.units.get_or_init(|| automaton.states().map(|state| Mixture::unit(Class(state.0))).collect());
        WeakTransitions::new(automaton, &Distribution::unit(start), label, &Apart { units, keeping }, meter)
    }

    /// The weak transition that earns most at these prices. `transitions` must come from [`Analysis::transitions`].
    pub(super) fn best_of(
        &self,
        transitions: &WeakTransitions,
        start: State,
        price: &dyn Fn(End) -> Q,
        meter: &mut Meter,
    ) -> Work<Play> {
        let scheduler = transitions.best(&|&Outcome { duration, class }| price((duration, State(class.0))), meter)?;
        Ok(Play::new(&self.arena.automaton, start, scheduler))
    }

    /// The move with this label that earns most at these prices. Except under `strong`, it may take any `tau`.
    pub fn play(&self, start: State, label: LabelId, price: &dyn Fn(End) -> Q, meter: &mut Meter) -> Work<Play> {
        if self.relation.abstracts_from_tau() {
            return self.best_of(&self.transitions(start, label, None, meter)?, start, price, meter);
        }
        let automaton = &self.arena.automaton;
        let earned = |&transition: &Transition| -> Q {
            automaton.weighted_successors(transition).map(|(end, mass)| mass * &price((DurationId::ZERO, end))).sum()
        };
        Ok(Play::single(automaton, start, automaton.transitions_labelled(start, label).max_by_key(earned)))
    }

    /// The challenges of equivalent states with their answers, breadth first from the roots, for at most `most` pairs.
    pub fn matches(&self, most: usize, meter: &mut Meter) -> Work<Vec<Duel>> {
        let (mut pairs, mut duels) = (Interner::from_iter([self.arena.roots()]), Vec::new());
        for at in 0..most {
            let Some(&states) = pairs.get_index(at) else { break };
            for side in Side::BOTH {
                for transition in self.arena.automaton.transitions(states[side]).take(most) {
                    let Some(duel) = self.duel(side.first(states), transition, meter)? else { continue };
                    for (duration, end) in duel.challenge.timely_ends(&self.arena.automaton) {
                        let mut others = duel.answer.ends_at(duration).iter().map(|((_, other), _)| *other);
                        if let Some(other) = others.find(|&other| self.shown_classes(other) == self.shown_classes(end))
                        {
                            pairs.insert(side.first([end, other]));
                        }
                    }
                    duels.push(duel);
                }
            }
        }
        Ok(duels)
    }

    /// Orders a pair as left, right. `first` is a state of the side that its first element belongs to.
    pub fn by_side<T>(&self, first: State, pair: [T; 2]) -> [T; 2] {
        self.side(first).first(pair)
    }

    pub fn side(&self, state: State) -> Side {
        match self.arena.origin(state) {
            Origin::State { side, .. } | Origin::Start { side } => side,
            Origin::Moment(moment) => self.side(moment.then),
            Origin::Internal => Side::Left,
        }
    }
}
