//! Each fact of a counterexample is recomputed from the automaton, by plain searches and iteration in floating point.

use crate::generate::{ALL, Flavour, PARALLEL, model, operator};
use crate::tally::Tally;
use crate::{BUDGET, for_all, from_each_state, meter, network, pairs, plainly, started_in};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use sojourn_base::automaton::{Actions, Automaton, Label, LabelId, Network, State, Transition};
use sojourn_base::number::{Duration, Q};
use sojourn_base::question::{Claim, Relation, Side};
use sojourn_base::refine::Mixture;
use sojourn_relations::evidence::{
    Analysis, Assertion, Cause, Counterexample, Duel, Fact, Narrator, Observation, Play, Statistic,
    counterexample_by_probe,
};
use sojourn_relations::strong::strong_classes;
use sojourn_relations::weak::Stage;
use sojourn_relations::{Pair, weak};
use std::collections::BTreeSet;
use std::rc::Rc;

type Seen = (Label, Duration);
type States = BTreeSet<State>;

/// A span of the duration 0 stands for any.
fn fits(seen: &Seen, wanted: &Seen) -> bool {
    seen == wanted || seen.0 == Label::Span && *wanted == ANY_SPAN
}

const ANY_SPAN: Seen = (Label::Span, Duration::At(Q::ZERO));

/// The analysis in which a counterexample was found, and one of the whole models, against which it is held.
struct Referee<'a> {
    told: &'a Analysis,
    whole: &'a Analysis,
    automaton: &'a Automaton,
    classes: Vec<Mixture>,
    sees: fn(&Label) -> bool,
}

impl<'a> Referee<'a> {
    fn new(told: &'a Analysis, whole: &'a Analysis, sees_only_actions: bool) -> Referee<'a> {
        let (automaton, is_strong) = (&whole.arena.automaton, whole.relation == Relation::Strong);
        let classes = if is_strong {
            let partition = strong_classes(automaton, None, &mut meter()).unwrap();
            automaton.states().map(|state| Mixture::unit(partition.class(state))).collect()
        } else {
            weak::classes(automaton, &mut meter()).unwrap()
        };
        let sees: fn(&Label) -> bool = match (sees_only_actions, is_strong) {
            (true, _) => |label| matches!(label, Label::Action(_)),
            (false, true) => |_| true,
            (false, false) => |label| *label != Label::Tau,
        };
        Referee { told, whole, automaton, classes, sees }
    }

    fn state(&self, state: State) -> State {
        self.told.own_tuple(state).map_or(state, |tuple| self.whole.arena.find(self.told.side(state), &tuple).unwrap())
    }

    fn seen(&self, observations: &[Observation]) -> Vec<Seen> {
        let seen = |it: &Observation| {
            (self.told.label(it.label).clone(), self.told.arena.automaton.numbers.duration(it.duration))
        };
        observations.iter().map(seen).collect()
    }

    /// Each branch of a step: what is seen of it, its state and its probability.
    fn branches(&self, transition: Transition) -> impl Iterator<Item = (Option<Seen>, State, f64)> {
        let (label, numbers) = (self.automaton.label(transition), &self.automaton.numbers);
        self.automaton.branches(transition).iter().map(move |branch| {
            let seen = (self.sees)(label).then(|| (label.clone(), numbers.duration(branch.duration)));
            (seen, branch.state, numbers[branch.weight].float())
        })
    }

    fn next(&self, states: &States) -> Vec<(Option<Seen>, State, f64)> {
        states
            .iter()
            .flat_map(|&state| self.automaton.transitions(state))
            .flat_map(|transition| self.branches(transition))
            .collect()
    }

    fn closed(&self, mut states: States) -> States {
        loop {
            let before = states.len();
            states.extend(self.next(&states).into_iter().filter(|it| it.0.is_none()).map(|it| it.1));
            if states.len() == before {
                return states;
            }
        }
    }

    fn transition(&self, states: &States, seen: &Seen) -> States {
        self.next(&self.closed(states.clone()))
            .into_iter()
            .filter(|it| it.0.as_ref().is_some_and(|own| fits(own, seen)))
            .map(|it| it.1)
            .collect()
    }

    /// Before any further unseen step.
    fn just_after(&self, start: State, word: &[Seen]) -> States {
        word.iter()
            .filter(|seen| (self.sees)(&seen.0))
            .fold([start].into(), |states, seen| self.transition(&states, seen))
    }

    fn after(&self, start: State, word: &[Seen]) -> States {
        self.closed(self.just_after(start, word))
    }

    fn observations(&self, states: &States) -> Vec<Seen> {
        let mut observations = Vec::new();
        for seen in self.next(states).into_iter().filter_map(|it| it.0) {
            if !observations.contains(&seen) {
                observations.push(seen);
            }
        }
        observations
    }

    /// The best probability of a word from any of these states, if it must end in `goal`.
    fn chance(&self, states: &States, word: &[Seen], goal: Option<State>) -> f64 {
        let mut rest: Vec<f64> =
            self.automaton.states().map(|it| f64::from(goal.is_none_or(|goal| goal == it))).collect();
        let transitions =
            |state| self.automaton.transitions(state).map(|transition| self.branches(transition).collect()).collect();
        let transitions: Vec<Vec<Vec<_>>> = self.automaton.states().map(transitions).collect();
        for wanted in word.iter().rev() {
            let (mut values, mut change) = (vec![0.0; rest.len()], 1.0);
            while change > 1e-13 {
                change = 0.0;
                for (state, transitions) in transitions.iter().enumerate() {
                    let worth = |(seen, next, mass): &(Option<Seen>, State, f64)| match seen {
                        None => mass * values[next.index()],
                        Some(seen) => mass * rest[next.index()] * f64::from(fits(seen, wanted)),
                    };
                    let best =
                        transitions.iter().map(|transition| transition.iter().map(worth).sum()).fold(0.0, f64::max);
                    change += best - std::mem::replace(&mut values[state], best);
                }
            }
            rest = values;
        }
        states.iter().map(|state| rest[state.index()]).fold(0.0, f64::max)
    }

    /// Whether some word of at most this length can be done from just one of the two.
    fn differ_within(&self, sets: [States; 2], length: usize) -> bool {
        let [left, right] = sets.each_ref().map(|states| self.observations(states));
        let transition = |states: &States, seen: &Seen| self.closed(self.transition(states, seen));
        length > 0
            && (left.len() != right.len()
                || left.iter().any(|seen| {
                    !right.contains(seen)
                        || self.differ_within(sets.each_ref().map(|it| transition(it, seen)), length - 1)
                }))
    }

    fn check(&self, fact: &Fact) -> TestCaseResult {
        let (players, after) = (fact.players.map(|it| self.state(it)), self.seen(&fact.after));
        prop_assert_ne!(self.whole.side(players[0]), self.whole.side(players[1]));
        let [first, second] = players.map(|player| self.after(player, &after));
        prop_assert!(!first.is_empty() && !second.is_empty());
        match &fact.assertion {
            Assertion::Trace(actions) => {
                let word = self.seen(actions);
                prop_assert!(!self.after(players[0], &word).is_empty() && self.after(players[1], &word).is_empty());
                let is_shortest = !self.differ_within([first, second], word.len() - 1);
                prop_assert!(is_shortest || self.whole.relation == Relation::Eds);
            }
            Assertion::Run(edges) => {
                let mut here = players[0];
                for (edge, _) in edges {
                    prop_assert!(
                        edge.source == here
                            && self.automaton.transitions(here).any(|transition| transition == edge.transition)
                    );
                    prop_assert!(self.automaton.branches(edge.transition).contains(&edge.branch));
                    here = edge.branch.state;
                }
            }
            Assertion::Arrival(arrival) => {
                let (word, ends) = (self.seen(&arrival.observations), arrival.states.map(|it| self.state(it)));
                let [own, others] = players.map(|player| self.after(player, &word));
                prop_assert!(own.contains(&ends[0]) && others.contains(&ends[1]));
                prop_assert!(arrival.is_loose || self.classes[ends[0]] != self.classes[ends[1]]);
                // Before a span, an answer may not take every `tau`. After it, it may take none.
                if arrival.is_nearest && word.last().unwrap().0 != Label::Span {
                    prop_assert!(others.iter().all(|&other| self.classes[other] != self.classes[ends[0]]));
                }
            }
            Assertion::Lack(lack) => {
                let (word, offered) = (self.seen(&[lack.observation]), self.observations(&second));
                prop_assert!(self.observations(&first).contains(&word[0]) && !offered.contains(&word[0]));
                let instead = self.seen(&lack.instead);
                prop_assert!(instead.len() == offered.len() && instead.iter().all(|it| offered.contains(it)));
                for (end, mass) in &lack.ends {
                    let best = self.chance(&first, &word, Some(self.state(*end)));
                    prop_assert!(best > 0.0 && mass.as_ref().is_none_or(|mass| mass.float() <= best + 1e-9));
                }
                let total: Q = lack.ends.iter().filter_map(|(_, mass)| mass.as_ref()).sum();
                prop_assert!(
                    total.is_zero()
                        || (total.float() - self.chance(&self.just_after(players[0], &after), &word, None)).abs()
                            < 1e-9
                );
                prop_assert!(lack.races[0].is_empty() || word[0].0 == Label::Rate(lack.races[0].iter().sum()));
            }
            Assertion::StatisticGap(measure) => {
                let then = self.seen(&measure.then);
                let word = [&after[..], &[ANY_SPAN], &then].concat();
                for ((player, states), value) in players.iter().zip([first, second]).zip(&measure.values) {
                    let is_ready = |end: State| !self.after(end, &then).is_empty();
                    let spans = self.next(&states).into_iter().filter(|it| is_ready(it.1)).filter_map(|it| it.0);
                    let durations: BTreeSet<Duration> = spans.filter(|it| it.0 == Label::Span).map(|it| it.1).collect();
                    let (least, greatest, at) = (durations.first(), durations.last(), Duration::At(value.clone()));
                    match measure.statistic {
                        Statistic::Possible => prop_assert_eq!(least.is_some(), value.is_one()),
                        Statistic::Least => {
                            let is_listed = self.whole.horizon.as_ref().is_none_or(|horizon| value <= horizon);
                            prop_assert_eq!(least, is_listed.then_some(&at));
                        }
                        Statistic::Probability => {
                            prop_assert!((self.chance(&[*player].into(), &word, None) - value.float()).abs() < 1e-9);
                        }
                        Statistic::Mean => prop_assert!(least <= Some(&at) && Some(&at) <= greatest),
                        Statistic::Variance => prop_assert!(value.is_zero() || least < greatest),
                    }
                }
                let leads_by_more = matches!(measure.statistic, Statistic::Possible | Statistic::Probability);
                prop_assert_ne!(&measure.values[0], &measure.values[1]);
                prop_assert_eq!(measure.values[0] > measure.values[1], leads_by_more);
            }
            Assertion::Odds(odds) => {
                for (states, chance) in players.map(|it| self.just_after(it, &after)).iter().zip(&odds.chances) {
                    prop_assert_eq!(states.len(), 1);
                    prop_assert!(
                        (self.chance(states, &self.seen(&odds.observations), None) - chance.float()).abs() < 1e-9
                    );
                }
                prop_assert!(odds.chances[0] > odds.chances[1]);
            }
            Assertion::Exchange(duel) => {
                prop_assert!(first.contains(&self.state(duel.challenge.start)));
                prop_assert!(second.contains(&self.state(duel.answer.start)));
                self.check_duel(duel)?;
            }
        }
        Ok(())
    }

    /// What flows into a state flows out of it or stops there, and no step has another label than the duel or `tau`.
    fn check_play(&self, label: LabelId, play: &Play) -> TestCaseResult {
        let automaton = &self.told.arena.automaton;
        for flow in &play.scheduler {
            prop_assert!(
                flow.transition.is_none_or(|transition| automaton.transitions(flow.state).any(|own| own == transition))
            );
            prop_assert!(
                flow.transition
                    .is_none_or(|transition| [label, LabelId::TAU].contains(&automaton.label_id(transition)))
            );
            let here = |stage, state| (stage, state) == (flow.stage, flow.state);
            let mut inflow = f64::from(here(Stage::first(label), play.start));
            for (earlier, transition) in
                play.transitions().filter(|&(_, transition)| automaton.label_id(transition) != LabelId::SPAN)
            {
                let stage = if automaton.is_tau(transition) { earlier.stage } else { Stage::After };
                let arriving = automaton.weighted_successors(transition).filter(|&(next, _)| here(stage, next));
                inflow += arriving.map(|(_, mass)| (mass * &earlier.mass).float()).sum::<f64>();
            }
            let leaving = play.scheduler.iter().filter(|other| here(other.stage, other.state));
            prop_assert!((leaving.map(|other| other.mass.float()).sum::<f64>() - inflow).abs() < 1e-9);
        }
        Ok(())
    }

    fn check_duel(&self, duel: &Duel) -> TestCaseResult {
        self.check_play(duel.label, &duel.challenge)?;
        self.check_play(duel.label, &duel.answer)?;
        let outcomes = |play: &Play| {
            let mut all = std::collections::BTreeMap::<_, Q>::new();
            for ((duration, end), mass) in play.ends.iter() {
                for (class, share) in self.classes[self.state(*end)].scaled(mass) {
                    *all.entry((*duration, class)).or_default() += &share;
                }
            }
            all
        };
        prop_assert_eq!(outcomes(&duel.challenge) == outcomes(&duel.answer), duel.gap.is_none());
        let Some(gap) = &duel.gap else { return Ok(()) };
        let [challenger, answerer] = [&duel.challenge, &duel.answer].map(|play| self.state(play.start));
        prop_assert_ne!(&self.classes[challenger], &self.classes[answerer]);
        prop_assert!(!duel.challenge.ends_at(gap.duration).is_empty());
        let [one, other] = duel.cause().map_or([challenger, answerer], |pair| pair.map(|it| self.state(it)));
        prop_assert_ne!(&self.classes[one], &self.classes[other]);
        if duel.answer.ends.is_empty() {
            let label = self.told.label(duel.label);
            let has_label = self.observations(&self.after(answerer, &[])).iter().any(|(own, _)| own == label);
            prop_assert!((self.sees)(label) && has_label == gap.is_too_late);
        }
        Ok(())
    }
}

fn kind(assertion: &Assertion) -> &'static str {
    match assertion {
        Assertion::Trace(_) => "trace",
        Assertion::Run(_) => "run",
        Assertion::Arrival(_) => "arrival",
        Assertion::Lack(_) => "lack",
        Assertion::StatisticGap(measure) => match measure.statistic {
            Statistic::Possible => "possible",
            Statistic::Least => "soonest",
            Statistic::Probability => "probability",
            Statistic::Mean | Statistic::Variance => "moment",
        },
        Assertion::Odds(_) => "odds",
        Assertion::Exchange(_) => "exchange",
    }
}

fn is_true(counterexample: &Counterexample, whole: &Analysis, tally: &mut Tally) -> TestCaseResult {
    let referee = Referee::new(&counterexample.analysis, whole, counterexample.is_of_actions());
    let narrator = Narrator { analysis: &counterexample.analysis, titles: &["L".into(), "R".into()] };
    let joint_moves = (0..counterexample.prefix.len()).map(|at| counterexample.arrival(at..at + 1));
    for fact in counterexample.summary.iter().cloned().chain(joint_moves).chain([counterexample.mismatch.fact()]) {
        referee
            .check(&fact)
            .map_err(|why| TestCaseError::fail(format!("{}: {}\n{why}", whole.relation, narrator.tell(&fact))))?;
        prop_assert!(narrator.tell(&fact).to_string().ends_with('.'));
    }
    let mut here = counterexample.analysis.arena.roots();
    for joint_move in &counterexample.prefix {
        prop_assert_eq!(std::mem::replace(&mut here, joint_move.to), joint_move.from);
    }
    prop_assert_eq!(here, counterexample.mismatch.states);
    for fact in &counterexample.summary {
        tally.saw(kind(&fact.assertion));
    }
    Ok(())
}

fn cause_is_true(counterexample: &Counterexample, sides: [&Network; 2], tally: &mut Tally) -> TestCaseResult {
    let holds = |relation| plainly(sides[0], relation, sides[1]);
    if counterexample.analysis.relation == Relation::Eds && holds(Relation::Strong) == Some(true) {
        prop_assert_eq!(&counterexample.cause, &Some(Cause::StandStill));
    }
    let (automaton, Some(cause)) = (&counterexample.analysis.arena.automaton, &counterexample.cause) else {
        return Ok(());
    };
    let referee = Referee::new(&counterexample.analysis, &counterexample.analysis, false);
    let nearby = |side: Side| {
        Referee { sees: |label| *label != Label::Tau, ..referee }.after(counterexample.mismatch.states[side], &[])
    };
    match *cause {
        Cause::StandStill => {
            let [left, right] =
                sides.map(|it| Network::sequential(it.flatten(&Actions::default(), &mut meter()).unwrap()));
            prop_assert_ne!(plainly(&left, Relation::Eds, &right), Some(false));
        }
        Cause::FirstOffer | Cause::SingleTransitions { .. } => prop_assert_eq!(holds(Relation::Weak), Some(true)),
        Cause::SingleDelays => prop_assert_ne!(holds(Relation::Eds), Some(false)),
        Cause::StopsTime(side) => {
            let hidden = Referee {
                sees: |label| *label != Label::Tau,
                ..Referee::new(&counterexample.analysis, &counterexample.analysis, false)
            };
            let is_zeno = |&state: &State| {
                hidden.after(state, &[]).iter().all(|&next| {
                    automaton.has_tau(next) || automaton.transitions(next).all(|it| !automaton.label(it).takes_time())
                })
            };
            prop_assert!(nearby(side).iter().any(is_zeno));
        }
        Cause::MaximalProgress(side) => prop_assert!(nearby(side).iter().any(|&state| automaton.has_tau(state))),
        _ => {}
    }
    tally.saw(cause.example());
    Ok(())
}

fn is_told(sides: [&Network; 2], relation: Relation, tally: &mut Tally) -> TestCaseResult {
    let Some(are_equivalent) = plainly(sides[0], relation, sides[1]) else { return Ok(()) };
    let claim = if are_equivalent { Claim::Equivalent } else { Claim::Different };
    let mut analysis = Analysis::new(Pair::new(sides), relation, claim, Default::default(), &mut meter()).unwrap();
    analysis.classify(&mut meter()).unwrap();
    let (referee, roots) = (Referee::new(&analysis, &analysis, false), analysis.arena.roots());
    for players in Side::BOTH.map(|side| side.first(roots)) {
        for transition in analysis.arena.automaton.transitions(players[0]).take(4) {
            referee.check(&Fact::of_duel(analysis.duel(players, transition, &mut meter()).unwrap().unwrap()))?;
        }
    }
    if are_equivalent {
        return Ok(());
    }
    let counterexample =
        Counterexample::of_roots(sides, relation, &mut meter()).unwrap().expect("every difference has a story");
    tally.saw(relation.name());
    is_true(&counterexample, &counterexample.analysis, tally)?;
    if let [Some(left), Some(right)] =
        counterexample.mismatch.states.map(|state| counterexample.analysis.own_tuple(state))
    {
        let there = plainly(&started_in(sides[0], &left), relation, &started_in(sides[1], &right));
        prop_assert_ne!(there, Some(true));
    }
    cause_is_true(&counterexample, sides, tally)
}

#[test]
fn every_fact_about_two_components_is_true() {
    for_all(300, model(ALL, 6), |(flavour, text), tally| {
        for (left, right) in pairs(&from_each_state(&network(&text, "Both"))) {
            for &relation in flavour.relations() {
                is_told([left, right], relation, tally)?;
            }
        }
        Ok(())
    })
    .at_least(4400, "strong")
    .at_least(3600, "weak")
    .at_least(3500, "eds")
    .at_least(770, "timed")
    .at_least(7500, "trace")
    .at_least(2400, "run")
    .at_least(300, "arrival")
    .at_least(4500, "lack")
    .at_least(30, "soonest")
    .at_least(200, "odds")
    .at_least(30, "exchange")
    .at_least(400, "paper/figure-4");
}

#[test]
fn every_fact_about_two_networks_is_true() {
    for_all(600, (model(PARALLEL, 6), operator()), |((_, text), operator), tally| {
        let [left, right] = ["S0", "T0"].map(|root| network(&text, &format!("{root} {operator} C0")));
        let flat = network(&text, &format!("flat(S0 {operator} C0)"));
        for relation in [Relation::Strong, Relation::Weak, Relation::Eds] {
            is_told([&left, &right], relation, tally)?;
        }
        is_told([&left, &flat], Relation::Eds, tally)
    })
    .at_least(120, "eds")
    .at_least(40, "arrival")
    .at_least(80, "surprises/standing-still");
}

#[test]
fn what_is_told_from_the_first_steps_is_true_of_the_whole() {
    for_all(1000, (model(PARALLEL, 6), operator(), 4usize..12), |((_, text), operator, reach), tally| {
        let [left, right] = ["S0", "T0"].map(|root| network(&text, &format!("{root} {operator} C0")));
        let pair = Pair::new([&left, &right]);
        for relation in [Relation::Strong, Relation::Weak] {
            let analysis =
                |pair| Analysis::new(pair, relation, Claim::Different, Default::default(), &mut meter()).unwrap();
            let beginning = Rc::new(analysis(Pair { reach: Some(reach), ..pair }));
            let counterexample =
                meter().within(BUDGET, |meter| Counterexample::of_states(&beginning, beginning.arena.roots(), meter));
            if let Some(counterexample) =
                counterexample.unwrap().filter(|counterexample| !counterexample.is_of_actions())
            {
                is_true(&counterexample, &analysis(pair), tally)?;
            }
        }
        Ok(())
    })
    .at_least(220, "lack")
    .at_least(18, "arrival");
}

/// Counterexamples of probes are meant for models with too many spans, so here they are asked of those whose spans can be listed.
#[test]
fn what_is_measured_is_true_of_the_spans() {
    for_all(300, model(&[Flavour::Markov], 6), |(_, text), tally| {
        for (left, right) in pairs(&from_each_state(&network(&text, "Both"))) {
            let Some(counterexample) = counterexample_by_probe([left, right], &mut meter()).unwrap() else { continue };
            let pair = Pair::new([left, right]);
            let whole =
                Analysis::new(pair, Relation::Eds, Claim::Equivalent, Default::default(), &mut meter()).unwrap();
            if whole.horizon.is_none() {
                is_true(&counterexample, &whole, tally)?;
            }
        }
        Ok(())
    })
    .at_least(1500, "possible")
    .at_least(180, "soonest")
    .at_least(120, "probability")
    .at_least(12, "moment");
}
