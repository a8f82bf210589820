//! Rewards at a time and up to a time in a model with rates, both by the methods for time-bounded reachability.

use super::error_bound::UNDERFLOW;
use super::{TimedGraph, with_rates};
use crate::Schedulers;
use crate::lumped::{Lumped, Reward};
use crate::reachability::{Havens, or_infinite, totals};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::{NumberId, Numbers, Q};
use sojourn_mdp::{Amount, ChoiceId, Effort, Mdp, MdpBuilder, Node, Sense};

/// The most that a run may leak. The leak then changes a cumulative reward by far less than floats can tell.
const MOST_LEAKED: f64 = 1e-20;

/// The nodes whose value is 0 at every deadline, given the nodes that have a value at the deadline.
fn hopeless(lumped: &Lumped, finals: &[NumberId], sense: Sense, meter: &mut Meter) -> Work<Vec<bool>> {
    let gains = |mdp: &Mdp, choice: ChoiceId| {
        mdp.earns(choice) || mdp.takes_time(choice) && finals[mdp.source(choice)] != NumberId::ZERO
    };
    let havens = Havens::among(&|mdp, choice| !gains(mdp, choice), lumped, Reward::Earned, Schedulers::Fair, meter)?;
    let mdp = havens.stopping_mdp(lumped, Q::ZERO, meter)?.mdp;
    if sense == Sense::Least {
        let (avoiding, _) = mdp.surely_stopping(mdp.select(|choice| !gains(&mdp, choice)), meter)?;
        return Ok(avoiding.iter().map(Option::is_some).collect());
    }
    let mut gaining = mdp.policy_of(mdp.all_choices().filter(|&choice| gains(&mdp, choice)));
    mdp.attract(&mut gaining, |_| true);
    Ok(gaining.iter().map(Option::is_none).collect())
}

fn scaled(amounts: Vec<Amount>, factor: f64) -> Vec<Amount> {
    let each = |amount: Amount| match amount {
        Amount::Between([low, high]) => {
            Amount::Between([(low * factor).next_down().max(0.0), (high * factor).next_up().next_up()])
        }
        exact => exact,
    };
    amounts.into_iter().map(each).collect()
}

/// The expected value of the state in which a run waits at the `time`, or of its end if that comes first. If runs may
/// end, all values are at most 1, and ends have 0 or 1. The intervals get this `part` of the usual width.
pub(crate) fn at_time(
    lumped: &Lumped,
    time: &Q,
    part: f64,
    sense: Sense,
    effort: &Effort,
    meter: &mut Meter,
) -> Work<Vec<Amount>> {
    let (mdp, finals) = (lumped.mdp(Reward::Earned, &[], meter)?.mdp, lumped.finals());
    let ends_earn = mdp.all_choices().any(|choice| mdp.earns(choice));
    let most = if ends_earn { 1.0 } else { finals.iter().map(|&id| mdp.floats[id]).fold(UNDERFLOW, f64::max) };
    let floats: Vec<f64> = finals.iter().map(|&id| mdp.floats[id] / most).collect();
    let graph = TimedGraph::with_finals(
        &mdp,
        &lumped.wanted,
        &floats,
        &hopeless(lumped, &finals, sense, meter)?,
        sense,
        meter,
    )?;
    Ok(scaled(with_rates(&graph, time, 1.0, part, effort, meter)?, most))
}

/// A bound on the expected reward up to the `time` from any node. `None` if there is none, as where a cycle earns
/// without taking time.
fn most_earned(mdp: &Mdp, time: &Q, effort: &mut Effort, meter: &mut Meter) -> Work<Option<f64>> {
    let waits = |&choice: &ChoiceId| mdp.takes_time(choice);
    let fastest = mdp.all_choices().filter(waits).map(|it| mdp.floats[mdp.terms(it).time].recip()).fold(0.0, f64::max);
    let mut at_once = mdp.all_choices().map(|choice| mdp.floats[mdp.terms(choice).reward]).fold(UNDERFLOW, f64::max);
    if mdp.all_choices().any(|choice| mdp.earns(choice) && !waits(&choice)) {
        let mut builder = MdpBuilder::default();
        for node in mdp.nodes() {
            for choice in mdp.choices(node).filter(|choice| !waits(choice)) {
                builder.choice(mdp.terms(choice).reward, NumberId::ZERO, mdp.branches(choice).iter().copied());
            }
            builder.stop(NumberId::ZERO);
            builder.end_node();
        }
        let (instant, all) = (builder.finish_like(mdp, mdp.start), Vec::from_iter(mdp.nodes()));
        let between_delays = effort.roughly(|effort| totals(&instant, &all, None, Sense::Greatest, effort, meter))?;
        at_once += or_infinite(between_delays.amounts).iter().map(|it| it.bounds()[1]).fold(0.0, f64::max);
    }
    Ok(Some(2.0 * at_once * (1.0 + fastest * time.float())).filter(|most| (MOST_LEAKED / most).is_normal()))
}

/// The expected reward up to the `time`. `None` if it has no bound from some state.
///
/// Each choice gets a *leak*: one more branch, to a new goal, whose probability is its reward times a tiny factor. Up to
/// the square of that, the chance of the goal by the time is the factor times the reward. A rare goal is computed as
/// accurately as a likely one, so this works with choices and for stiff models too.
pub(crate) fn cumulative(
    lumped: &Lumped,
    time: &Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Option<Vec<Amount>>> {
    let mdp = lumped.mdp(Reward::Earned, &[], meter)?.mdp;
    let Some(most) = most_earned(&mdp, time, effort, meter)? else { return Ok(None) };
    let factor = 2f64.powi((MOST_LEAKED / most).log2().floor() as i32);
    let (mut builder, mut numbers) = (MdpBuilder::default(), Numbers::clone(&mdp.numbers));
    let (exact_factor, mut leaks) = (Q::of_float(factor).unwrap_or_default(), vec![None; mdp.floats.len()]);
    for node in mdp.nodes() {
        for choice in mdp.choices(node) {
            let reward = mdp.terms(choice).reward;
            let leak = mdp
                .earns(choice)
                .then(|| *leaks[reward].get_or_insert_with(|| numbers.intern(&mdp.numbers[reward] * &exact_factor)));
            let branches = mdp.branches(choice).iter().copied().chain(leak.map(|it| (Node::new(mdp.len()), it)));
            builder.choice(NumberId::ZERO, mdp.terms(choice).time, branches);
        }
        builder.end_node();
    }
    builder.stop(NumberId::ONE);
    builder.end_node();
    let mut is_hopeless = hopeless(lumped, &lumped.finals(), sense, meter)?;
    is_hopeless.push(false);
    let graph =
        TimedGraph::with_finals(&builder.finish(numbers, mdp.start), &lumped.wanted, &[], &is_hopeless, sense, meter)?;
    Ok(Some(scaled(with_rates(&graph, time, MOST_LEAKED, 1.0, effort, meter)?, factor.recip())))
}
