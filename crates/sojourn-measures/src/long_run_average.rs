//! Long-run averages (throughput and share), by decomposition into maximal end components (MECs). Each MEC in which
//! time passes gets its optimal ratio, and a total-reward MDP then picks the MECs to end up in.

use crate::lumped::{Lumped, Picks, Reward};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, Effort, Node, Sense, best_ratio, best_total};

/// The optimal long-run average of each MEC, with one node of that MEC.
type Ratios = Vec<(Node, Amount)>;

/// The optimal expectation of the ratio of the MEC that a run ends up in, and a scheduler that achieves it.
struct MeanRatio {
    amount: Amount,
    picks: Picks,
    /// The nodes at which runs decide to stay.
    stays: Vec<Node>,
}

fn mean_ratio(
    lumped: &Lumped,
    ratios: &Ratios,
    number: impl Fn(&Amount) -> Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Option<MeanRatio>> {
    let stops: Vec<(Node, Q)> = ratios.iter().map(|(node, ratio)| (*node, number(ratio))).collect();
    let lumped_mdp = lumped.mdp(Reward::Nothing, &stops, meter)?;
    let Some(best) = best_total(&lumped_mdp.mdp, sense, effort, meter)? else { return Ok(None) };
    let stays = stops
        .iter()
        .map(|&(node, _)| node)
        .filter(|&node| best.policy[node].is_some_and(|it| lumped_mdp.mdp.stops(it)));
    Ok(Some(MeanRatio { picks: lumped_mdp.picks(&best.policy), stays: stays.collect(), amount: best.amount }))
}

fn best_mean_ratio(
    lumped: &Lumped,
    ratios: &Ratios,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Option<MeanRatio>> {
    if ratios.iter().any(|(_, ratio)| *ratio == Amount::Infinite) {
        let is_infinite = |ratio: &Amount| if *ratio == Amount::Infinite { Q::ONE } else { Q::ZERO };
        let chance = effort.roughly(|effort| mean_ratio(lumped, ratios, is_infinite, sense, effort, meter))?;
        if let Some(found) = chance.filter(|it| it.amount != Amount::Exact(Q::ZERO)) {
            return Ok(Some(MeanRatio { amount: Amount::Infinite, ..found }));
        }
    }
    // Infinite ratios do not affect the optimum from here on, so they count as 0.
    let at_end = |end: usize| {
        move |ratio: &Amount| match ratio {
            Amount::Exact(value) => value.clone(),
            _ => Q::of_float(ratio.bounds()[end]).unwrap_or_default(),
        }
    };
    if !ratios.iter().any(|(_, ratio)| matches!(ratio, Amount::Between(_))) {
        return mean_ratio(lumped, ratios, at_end(0), sense, effort, meter);
    }
    let mut bound = |end| effort.roughly(|effort| mean_ratio(lumped, ratios, at_end(end), sense, effort, meter));
    let Some((low, high)) = bound(0)?.zip(bound(1)?) else { return Ok(None) };
    let is_unbounded =
        ratios.iter().any(|(_, ratio)| matches!(ratio, Amount::Between([_, high]) if high.is_infinite()));
    let amount = match (&low.amount, &high.amount) {
        (_, _) if is_unbounded => Amount::Between([low.amount.bounds()[0], f64::INFINITY]),
        (Amount::Exact(low), Amount::Exact(high)) if low == high => Amount::Exact(low.clone()),
        (low, high) => Amount::Between([low.bounds()[0], high.bounds()[1]]),
    };
    Ok(Some(MeanRatio { amount, ..low }))
}

/// The optimal long-run average over non-Zeno schedulers. `None` if no scheduler lets time pass for ever.
pub(crate) fn long_run(
    lumped: &Lumped,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Option<(Amount, Picks)>> {
    let lumped_mdp = lumped.mdp(Reward::Goal, &[], meter)?;
    let mdp = &lumped_mdp.mdp;
    let components = mdp.end_components(|_| true, meter)?;
    let (mut ratios, mut staying) = (Ratios::new(), vec![None; mdp.len()]);
    for choice in components.one_of_each(mdp, |choice| mdp.takes_time(choice)) {
        let part = components.part(mdp, mdp.source(choice));
        let best = best_ratio(&part.mdp, sense, effort, meter)?;
        part.copy_policy(&best.policy, mdp, &mut staying);
        ratios.push((mdp.source(choice), best.amount));
    }
    let Some(MeanRatio { amount, mut picks, stays }) = best_mean_ratio(lumped, &ratios, sense, effort, meter)? else {
        return Ok(None);
    };
    let staying = lumped_mdp.picks(&staying);
    for member in stays.into_iter().flat_map(|node| components.members(node)) {
        picks[member] = staying[member];
    }
    Ok(Some((amount, picks)))
}
