//! Rewards on random models: when a relation keeps one that it does not see, and what a reduction keeps of one that it does.

use crate::generate::{Flavour, model, operator};
use crate::kept::{WITH_RATES, finest, with_escape};
use crate::{BUDGET, closed, for_all, meter, network};
use proptest::prelude::*;
use sojourn::{EvalQuery, Model, Options, PropertyValue, Run, Schedulers, Source, Value};
use sojourn_base::automaton::{Automaton, Branch, Builder, Distribution, Earning, Label, State};
use sojourn_base::collections::Interner;
use sojourn_base::number::Q;
use sojourn_base::question::Relation;
use sojourn_measures::{
    Amount, CheckedQuantity, Checker, Exactness, Goal, Promise, RewardExtent, Sense, Timing, is_observable,
};

/// The model that remembers its last visible action, with the reward `r`. `rate` has that action's number, and the state.
fn earning(model: &Automaton, rate: impl Fn(usize, State) -> i32, price: i32) -> Automaton {
    let number = |label: &Label| label.action().map(|name| 1 + name.bytes().map(usize::from).sum::<usize>() % 3);
    let amount = |amount: i32| Earning::from_iter([(0, Q::integer(amount))]);
    let (mut builder, root) = (Builder::like(model), model.initial[0].keys().next().unwrap());
    let mut found = Interner::from_iter([(root, 0)]);
    builder.rewards.names = ["r".into()].into();
    while let Some(&(state, last)) = found.get_index(builder.current().index()) {
        for transition in model.transitions(state) {
            let next = number(model.label(transition));
            let moved = |it: &Branch| Branch {
                state: State::new(found.insert_full((it.state, next.unwrap_or(last))).0),
                ..*it
            };
            builder
                .transition(model.label_id(transition), Vec::from_iter(model.branches(transition).iter().map(moved)));
            builder.earn(&amount(next.unwrap_or(0) as i32 * price));
        }
        builder.earn_in_state(&amount(rate(last, state)));
        builder.end_state();
    }
    builder.finish_rooted()
}

fn long_run(closed: &Automaton, sense: Sense) -> Option<Amount> {
    let rates = &Vec::from_iter(closed.states().map(|state| closed.rewards.of_state(state).at(&0)));
    let earnings = &Vec::from_iter(closed.all_transitions().map(|it| closed.rewards.of_transition(it).at(&0)));
    let checker =
        Checker { closed, timing: Timing::Delays, schedulers: Schedulers::Fair, exactness: Exactness::UpTo(BUDGET) };
    let (quantity, start) =
        (CheckedQuantity::Reward { rates, earnings, extent: RewardExtent::LongRun }, &closed.initial[0]);
    checker
        .optima(&quantity, &Vec::from_iter(Distribution::keys(start)), sense, &mut meter())
        .unwrap()
        .amounts
        .remove(0)
}

#[test]
fn a_reward_that_the_actions_settle_is_kept_wherever_throughputs_are() {
    let rewards = (prop::array::uniform4(0..4i32), 0..3i32, 0..12usize);
    let tally = for_all(2000, (model(WITH_RATES, 6), operator(), 0..6usize, rewards), |case, tally| {
        let ((_, text), operator, escape, (rates, price, odd)) = case;
        let text = with_escape(&text, escape);
        for context in ["P".into(), format!("P {operator} C0")] {
            let [left, right] = ["S0", "T0"].map(|side| network(&text, &context.replace('P', side)));
            let Some((relation, given)) = finest([&left, &right]) else { continue };
            let is_promised = Promise::new(relation, given).for_observable_reward().is_some();
            // The second reward has one odd state, which the actions may or may not give away.
            for extra in [0, 5] {
                let rate = |last: usize, state: State| rates[last] + extra * i32::from(state.index() == odd);
                let models = [&left, &right].map(|side| earning(&closed(side).0, rate, price));
                let sides = models.each_ref().map(|model| (model, Timing::Delays));
                let observable = is_observable(&sides, &Goal("r".into()), &mut meter()).unwrap();
                prop_assert!(observable || extra > 0, "{context}");
                let differs =
                    Sense::BOTH.iter().any(|&sense| long_run(&models[0], sense) != long_run(&models[1], sense));
                prop_assert!(!(differs && observable && is_promised), "{context} under {relation}");
                tally.saw(match (differs, observable) {
                    (true, true) => "lost for want of a condition".into(),
                    (true, false) => format!("{relation}: lost"),
                    (false, _) if observable && is_promised => format!("{relation}: kept"),
                    (false, _) => "equal by chance".into(),
                });
            }
        }
        Ok(())
    });
    tally
        .at_least(500, "weak: kept")
        .at_least(100, "eds: kept")
        .at_least(20, "eds: lost")
        .at_least(20, "lost for want of a condition");
}

fn values(model: &Model, formulas: &[&str], run: &mut Run) -> Vec<PropertyValue> {
    let mut query = EvalQuery::new(formulas.iter().copied());
    query.schedulers = Schedulers::All;
    query.steps = Some(false);
    run.eval(model, &query).unwrap().into_iter().filter_map(|evaluation| evaluation.value).collect()
}

fn overlap(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Between { low, high, .. }, Value::Between { low: from, high: to, .. }) => from <= high && low <= to,
        _ => one == other,
    }
}

#[test]
fn a_reduction_keeps_the_rewards_that_it_says() {
    let tally =
        for_all(400, (model(&[Flavour::Markov], 6), prop::array::uniform4(0..3u32)), |((_, text), amounts), tally| {
            let [first, second, action, hidden] = amounts;
            if !["S1 =", "S2 =", "a ."].iter().all(|part| text.contains(part)) {
                return Ok(());
            }
            let rewards =
                format!("label goal = S2\nreward r = S0: {first}, S1: {second}, a: {action}, S1 . tau: {hidden}");
            let mut run = Run::new(Options::default());
            let model = run.load(&Source::new("", format!("{text}\n{rewards}")), Some("S0")).unwrap();
            for relation in [Relation::Strong, Relation::Weak, Relation::Eds] {
                let timed = if relation.sums_delays() { &[][..] } else { &["R=? [I=1]", "R=? [C<=1]"] };
                let reduction = run.minimize(&model, relation).unwrap();
                for formula in ["R=? [S]", "R=? [C]", "R=? [F goal]"].iter().chain(timed) {
                    let [before, after] = [&model, reduction.after()].map(|model| values(model, &[formula], &mut run));
                    for (before, after) in before.iter().zip(&after) {
                        let [own, other] = [before, after].map(|value| value.numbers());
                        let ends = [(own[0], other[0]), (own[own.len() - 1], other[other.len() - 1])];
                        prop_assert!(
                            ends.iter().all(|(own, other)| overlap(own, other)),
                            "{relation}, {formula}: {before}, {after}"
                        );
                        tally.saw(if run.size(reduction.after()) < run.size(&model) { "reduced" } else { "whole" });
                    }
                }
            }
            Ok(())
        });
    tally.at_least(300, "reduced");
}
