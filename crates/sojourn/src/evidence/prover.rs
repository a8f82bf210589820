//! Turns a refinement into a proof.

use super::plain_arena;
use super::proof::{Answer, Argument, Challenge, Payoff, Proof, Test};
use super::story::{History, strong_target};
use super::study::Final;
use crate::automaton::{Automaton, Distribution, LabelId, State, Step};
use crate::budget::{Halt, Meter, Work, cost};
use crate::collections::{Interner, Map};
use crate::number::{NumberId, Q, Vector};
use crate::question::Relation;
use crate::relations::eds::{Forest, search};
use crate::relations::strong::strong_classes;
use crate::relations::weak::{self, Journal, Key, Matching, Quantity, Rules, WeakTransitions, project};
use crate::relations::{Pair, Partition};

/// Finds a proof of whichever verdict holds, on the user's own states.
pub(crate) fn prove(pair: Pair, relation: Relation, meter: &mut Meter) -> Work<Proof> {
    let (arena, method) = if relation == Relation::Eds {
        let mut forest = Forest::new(pair, meter)?;
        let method = search(&mut forest, meter).map_err(|impasse| impasse.halt)?.method;
        (forest.arena(&method, u64::MAX, meter)?.0, Some(method))
    } else {
        (plain_arena(pair, relation, meter)?, None)
    };
    let (automaton, [left, right]) = (&arena.automaton, arena.roots());
    let argument = if relation == Relation::Strong {
        let partition = strong_classes(automaton, Some([left, right]), meter)?;
        match partition.parting([left, right]) {
            Some(last) => Argument::StrongRefutation(strong_rounds(automaton, &partition, last, meter)?),
            None => Argument::StrongBisimulation(automaton.states().map(|state| partition.block(state).0).collect()),
        }
    } else {
        match weak::classes(automaton, meter)? {
            classes if classes[left] == classes[right] => {
                Argument::Bisimulation { answers: answers(automaton, &classes, meter)?, classes }
            }
            _ => Argument::Refutation(rounds(
                automaton,
                &History::until(automaton, relation, [left, right], meter)?,
                meter,
            )?),
        }
    };
    Ok(Proof { method, argument })
}

fn strong_rounds(
    automaton: &Automaton,
    partition: &Partition,
    last: u32,
    meter: &mut Meter,
) -> Work<Vec<Vec<Challenge>>> {
    let round = |time: u32| {
        meter.pay(cost::STRONG_ROUND, automaton.size())?;
        let member: Map<u32, State> =
            automaton.states().map(|state| (partition.block_at(state, time).0, state)).collect();
        let distinct: Interner<_> = automaton
            .all_steps()
            .map(|s| (automaton.label_id(s), strong_target(automaton, partition, s, time)))
            .collect();
        let named = |target: Vector<Key>| target.into_iter().map(|((_, block), mass)| (member[&block], mass)).collect();
        Ok(distinct.into_iter().map(|(label, target)| Challenge { label, target: named(target) }).collect())
    };
    (0..last).map(round).collect()
}

/// In a proof a vanishing state only settles, so that no answer rests on a challenge that is still to be justified.
struct Settling<'a>(Final<'a>);

impl Rules for Settling<'_> {
    fn classes(&self, state: State) -> &Vector<Key> {
        self.0.classes(state)
    }

    fn is_kept(&self, source: State, step: Step) -> bool {
        self.0.is_kept(source, step)
    }

    fn may_take(&self, source: State, step: Step) -> bool {
        self.classes(source).len() == 1 || self.is_kept(source, step)
    }
}

/// Each state answers the challenges of its class, and a vanishing state its own.
fn answers(automaton: &Automaton, classes: &[Vector<Key>], meter: &mut Meter) -> Work<Vec<Answer>> {
    let rules = Settling(Final { automaton, classes });
    let group = |state: State| classes[state].point().ok_or(state);
    let mut challenges: Map<_, Interner<(LabelId, Vector<Key>)>> = Map::default();
    for state in automaton.states() {
        let steps = automaton.steps(state).filter(|&step| !rules.is_kept(state, step));
        challenges
            .entry(group(state))
            .or_default()
            .extend(steps.map(|s| (automaton.label_id(s), project(automaton, s, &rules))));
    }
    let mut answers = Vec::new();
    for answerer in automaton.states() {
        for (label, outcome) in challenges[&group(answerer)].iter().cloned() {
            let transitions = WeakTransitions::new(automaton, &Distribution::unit(answerer), label, &rules, meter)?;
            // A missing answer is left for the verifier to object to.
            if let Matching::Answer(scheduler) = transitions.answer(&outcome, meter)? {
                meter.pay(cost::PROVE_ANSWER, scheduler.len())?;
                answers.push(Answer { answerer, label, outcome, scheduler });
            }
        }
    }
    Ok(answers)
}

/// The values of each coordinate that the round at `time` changed.
fn changed_columns(
    automaton: &Automaton,
    journal: &Journal,
    quantity: Quantity,
    time: u32,
) -> Map<Key, Vec<(State, Q)>> {
    let mut columns = Map::default();
    for state in automaton.states() {
        if let (new, Some(old)) = journal.change(quantity, state, time) {
            columns.extend(
                new.keys().chain(old.keys()).filter(|key| new.get(key) != old.get(key)).map(|key| (key, Vec::new())),
            );
        }
    }
    for state in automaton.states() {
        for (key, value) in journal.value(quantity, state, time).iter() {
            columns.entry(*key).and_modify(|column| column.push((state, value.clone())));
        }
    }
    columns
}

fn rounds(automaton: &Automaton, history: &History, meter: &mut Meter) -> Work<Vec<Vec<Test>>> {
    let journal = history.journal.as_ref().ok_or(Halt::Budget)?;
    let (mut rounds, mut count) = (Vec::new(), 0);
    // The latest test for each coordinate.
    let mut latest: Map<(Quantity, Key), usize> = Map::default();
    for time in 1..=journal.now() {
        let (pricing, mut tests) = (&journal.round(time).pricing, Vec::new());
        let quantities = [Quantity::Settling, Quantity::Silent, Quantity::Visible, Quantity::Spanning];
        for quantity in quantities.into_iter().filter(|&quantity| (quantity == Quantity::Settling) == pricing.is_none())
        {
            meter.pay(cost::PROVE_ROUND, automaton.len())?;
            for (key, column) in changed_columns(automaton, journal, quantity, time) {
                latest.remove(&(quantity, key));
                meter.pay(cost::PROVE_TEST, column.len())?;
                let prices =
                    pricing.iter().flat_map(|pricing| pricing.prices(key)).filter_map(|((duration, class), price)| {
                        Some((NumberId(duration), *latest.get(&(Quantity::Settling, (0, class)))?, price))
                    });
                let payoff = match quantity {
                    Quantity::Settling => {
                        let mut states = column.iter().map(|&(state, _)| state);
                        states
                            .find(|&state| history.partition.block_at(state, time - 1).0 == key.1)
                            .map(Payoff::Settling)
                    }
                    Quantity::Silent => Some(Payoff::Silent(
                        prices.filter(|p| p.0 == NumberId::ZERO).map(|(_, test, p)| (test, p)).collect(),
                    )),
                    Quantity::Visible => {
                        latest.get(&(Quantity::Silent, (0, key.1))).map(|&after| Payoff::Visible(LabelId(key.0), after))
                    }
                    Quantity::Spanning => Some(Payoff::Spanning(prices.collect())),
                };
                if let Some(payoff) = payoff.filter(|_| !column.is_empty()) {
                    latest.insert((quantity, key), count + tests.len());
                    tests.push(Test { payoff, values: column.into_iter().collect() });
                }
            }
        }
        count += tests.len();
        rounds.push(tests);
    }
    Ok(rounds)
}
