//! Turns a refinement into a proof.

use super::Play;
use super::history::{History, strong_target};
use super::observer::{Demands, Observable, Observer};
use super::proof::{Answer, Argument, Challenge, Payoff, Proof, Test};
use super::rules::{Final, Settling};
use super::trace::shortest_trace;
use crate::eds::{Forest, SearchResult, search};
use crate::strong::strong_classes;
use crate::weak::{
    self, Attempted, Coordinate, Journal, Pricing, Quantity, Rules, Snapshot, WeakTransitions, outcomes_of,
};
use crate::{Pair, near_the_roots, only_arena};
use sojourn_base::automaton::{Automaton, Distribution, LabelId, State, Transition};
use sojourn_base::budget::{Halt, Meter, Work, cost, share};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::{DurationId, Q, Vector};
use sojourn_base::question::{Claim, Matching, Relation};
use sojourn_base::refine::{Class, Mixture, Outcome, Partition, Round};
use std::collections::BTreeMap;

/// Each round adds tests with a value for every state. Past this many rounds a trace, if any, is a far shorter proof.
const MANY_ROUNDS: usize = 100;

/// Finds a proof for a pair that is known to differ, if possible from the states near its roots alone.
pub fn refute(pair: Pair, relation: Relation, meter: &mut Meter) -> Work<Proof> {
    let refutation = |beginning, meter: &mut Meter| {
        Ok(Some(prove(beginning, relation, meter)?).filter(|proof| proof.argument.claim() == Claim::Different))
    };
    match near_the_roots(pair, meter, &refutation)? {
        Some(proof) => Ok(proof),
        None => prove(pair, relation, meter),
    }
}

/// Finds a proof of whichever verdict holds, on the user's own states.
pub fn prove(pair: Pair, relation: Relation, meter: &mut Meter) -> Work<Proof> {
    let (arena, method) = match only_arena(pair, relation, meter)? {
        Some(arena) => (arena, None),
        None => {
            let mut forest = Forest::new(pair, meter)?;
            let SearchResult { method, probe, .. } = search(&mut forest, meter).map_err(|impasse| impasse.halt)?;
            if let Some(probe) = probe {
                return Ok(Proof { method: Some(method), reach: None, argument: Argument::Probe(probe) });
            }
            (forest.arena(&method, u64::MAX, meter)?.0, Some(method))
        }
    };
    let (automaton, [left, right]) = (&arena.automaton, arena.roots());
    let argument = match relation.matching() {
        Matching::Strong => {
            let partition = strong_classes(automaton, Some([left, right]), meter)?;
            match partition.parting([left, right]) {
                Some(last) => Argument::StrongRefutation(strong_rounds(automaton, &partition, last, meter)?),
                None => Argument::StrongBisimulation(automaton.states().map(|state| partition.class(state)).collect()),
            }
        }
        Matching::Weak => {
            let classes = weak::classes(automaton, meter)?;
            if classes[left] == classes[right] {
                Argument::Bisimulation { answers: answers(automaton, &classes, meter)?, classes }
            } else {
                let history = History::until(automaton, relation, [left, right], meter)?;
                weak_refutation(automaton, &history, meter)?
            }
        }
    };
    Ok(Proof { method, reach: pair.reach, argument })
}

/// For each round up to the `last`, its splitters: all transitions, over the blocks with which the round began.
fn strong_rounds(
    automaton: &Automaton,
    partition: &Partition,
    last: Round,
    meter: &mut Meter,
) -> Work<Vec<Vec<Challenge>>> {
    let mut rounds = Vec::new();
    for before in (0..last.0).map(Round) {
        meter.pay(cost::STRONG_ROUND, automaton.size())?;
        let member: Map<Class, State> =
            automaton.states().map(|state| (partition.block_at(state, before).into(), state)).collect();
        let signature =
            |transition| (automaton.label_id(transition), strong_target(automaton, partition, transition, before));
        let distinct: Interner<_> = automaton.all_transitions().map(signature).collect();
        let challenge =
            |(label, target): (LabelId, Mixture)| Challenge { label, target: target.map_keys(|class| member[class]) };
        rounds.push(distinct.into_iter().map(challenge).collect());
    }
    Ok(rounds)
}

/// Each state answers the challenges of its class, and a vanishing state its own.
fn answers(automaton: &Automaton, classes: &[Mixture], meter: &mut Meter) -> Work<Vec<Answer>> {
    let rules = Settling(Final { automaton, classes });
    let group = |state: State| classes[state].as_dirac().ok_or(state);
    let mut challenges: Map<_, Interner<(LabelId, Vector<Outcome>)>> = Map::default();
    for state in automaton.states() {
        let of_group = challenges.entry(group(state)).or_default();
        for transition in automaton.transitions(state).filter(|&transition| !rules.is_kept(state, transition)) {
            of_group.insert((automaton.label_id(transition), outcomes_of(automaton, transition, &rules)));
        }
    }
    let mut answers = Vec::new();
    for answerer in automaton.states() {
        // An equal transition is the best answer, since a mixture's weights may hold at some valuations only.
        let transitions = automaton.transitions(answerer).filter(|&transition| rules.may_take(answerer, transition));
        let own: Map<_, Transition> = transitions
            .map(|transition| {
                ((automaton.label_id(transition), outcomes_of(automaton, transition, &rules)), transition)
            })
            .collect();
        for (label, outcomes) in challenges[&group(answerer)].iter().cloned() {
            let matching = match own.get(&(label, outcomes.clone())) {
                Some(&transition) => Attempted::Answer(Play::single(automaton, answerer, Some(transition)).scheduler),
                None => WeakTransitions::new(automaton, &Distribution::unit(answerer), label, &rules, meter)?
                    .answer(&outcomes, meter)?,
            };
            // A missing answer is left for the verifier to object to.
            if let Attempted::Answer(scheduler) = matching {
                meter.pay(cost::PROVE_ANSWER, scheduler.len())?;
                answers.push(Answer { answerer, label, outcomes, scheduler });
            }
        }
    }
    Ok(answers)
}

fn weak_refutation(automaton: &Automaton, history: &History, meter: &mut Meter) -> Work<Argument> {
    let journal = history.journal.as_ref().ok_or(Halt::Budget)?;
    if journal.rounds().count() > MANY_ROUNDS {
        let observer = Observer { automaton, observable: Observable::AllButTau };
        let search =
            |meter: &mut Meter| shortest_trace(observer, automaton.roots(), usize::MAX, Demands::default(), meter);
        if let Some(Some(trace)) = meter.attempt(meter.share(share::PROVING_TRACE), search)? {
            return Ok(Argument::Trace(
                trace.observations.iter().map(|observation| (observation.label, observation.duration)).collect(),
            ));
        }
    }
    let mut chain = Chain { automaton, journal, count: 0, by_class: Map::default(), by_coordinate: Map::default() };
    let round = |round| match journal.pricing(round) {
        None => chain.settling_round(&history.partition, round, meter),
        Some(pricing) => chain.testing_round(pricing, round, meter),
    };
    journal.rounds().map(round).collect::<Work<_>>().map(Argument::Refutation)
}

/// The tests of a refutation so far. Each coordinate that a round changed becomes a test of its own.
struct Chain<'a> {
    automaton: &'a Automaton,
    journal: &'a Journal,
    count: usize,
    /// The position of the latest test for each class of ν, and for each other coordinate.
    by_class: Map<Class, usize>,
    by_coordinate: Map<Coordinate, usize>,
}

impl Chain<'_> {
    fn settling_round(&mut self, partition: &Partition, round: Round, meter: &mut Meter) -> Work<Vec<Test>> {
        let mut tests = Vec::new();
        for (class, values) in changed_columns(self.automaton, &self.journal.classes(round), meter)? {
            self.by_class.remove(&class);
            let is_member = |&state: &State| Class::from(partition.block_at(state, round.previous())) == class;
            let Some(member) = values.keys().find(is_member) else { continue };
            self.by_class.insert(class, self.count);
            self.count += 1;
            tests.push(Test { payoff: Payoff::Settling(member), values });
        }
        Ok(tests)
    }

    fn testing_round(&mut self, pricing: &Pricing, round: Round, meter: &mut Meter) -> Work<Vec<Test>> {
        let mut tests = Vec::new();
        for quantity in [Quantity::Silent, Quantity::Visible, Quantity::Spanning] {
            for (coordinate, values) in changed_columns(self.automaton, &self.journal.values(quantity, round), meter)? {
                self.by_coordinate.remove(&coordinate);
                if let Some(payoff) = self.payoff(quantity, coordinate, pricing).filter(|_| !values.is_empty()) {
                    self.by_coordinate.insert(coordinate, self.count);
                    self.count += 1;
                    tests.push(Test { payoff, values });
                }
            }
        }
        Ok(tests)
    }

    /// The payoff of a coordinate, in terms of earlier tests.
    fn payoff(&self, quantity: Quantity, coordinate: Coordinate, pricing: &Pricing) -> Option<Payoff> {
        let by_test =
            |(outcome, price): (Outcome, Q)| Some((outcome.duration, *self.by_class.get(&outcome.class)?, price));
        let prices = pricing.prices(coordinate.prices).into_iter().filter_map(by_test);
        Some(match quantity {
            Quantity::Silent => {
                let at_once = prices.filter(|(duration, ..)| *duration == DurationId::ZERO);
                Payoff::Silent(at_once.map(|(_, test, price)| (test, price)).collect())
            }
            Quantity::Visible => {
                let silent = self.by_coordinate.get(&Coordinate { label: LabelId::TAU, ..coordinate })?;
                Payoff::Visible(coordinate.label, *silent)
            }
            Quantity::Spanning => Payoff::Spanning(prices.collect()),
        })
    }
}

/// Each coordinate that a round changed, with the values of all states in it.
fn changed_columns<K: Copy + Ord>(
    automaton: &Automaton,
    snapshot: &Snapshot<K>,
    meter: &mut Meter,
) -> Work<Vec<(K, Vector<State>)>> {
    meter.pay(cost::PROVE_ROUND, automaton.len())?;
    let mut columns: BTreeMap<K, Vec<(State, Q)>> = BTreeMap::new();
    for state in automaton.states() {
        let (new, Some(old)) = (snapshot.value(state), snapshot.replaced(state)) else { continue };
        for key in new.keys().chain(old.keys()).filter(|key| new.get(key) != old.get(key)) {
            columns.entry(key).or_default();
        }
    }
    for state in automaton.states() {
        for (key, value) in snapshot.value(state).iter() {
            if let Some(column) = columns.get_mut(key) {
                column.push((state, value.clone()));
            }
        }
    }
    meter.pay(cost::PROVE_TEST, columns.values().map(Vec::len).sum())?;
    Ok(columns.into_iter().map(|(key, column)| (key, column.into_iter().collect())).collect())
}
