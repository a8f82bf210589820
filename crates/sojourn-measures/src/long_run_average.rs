//! Throughput and share: a ratio for each end component in which time passes, and then the best way to end up in one.

use crate::lumped::{Lumped, Picks, Reward};
use crate::mdp::{Amount, Effort, Node, Sense, best_ratio, best_total};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;

/// What staying for ever in each end component earns, by one of its nodes.
type Ratios = Vec<(Node, Amount)>;

/// The best mean of the ratios, each taken as this number.
struct MeanRatio {
    amount: Amount,
    picks: Picks,
    /// The nodes at which runs decide to stay.
    stays: Vec<Node>,
}

fn ending(
    lumped: &Lumped,
    ratios: &Ratios,
    number: impl Fn(&Amount) -> Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Option<MeanRatio>> {
    let stops: Vec<(Node, Q)> = ratios.iter().map(|(node, ratio)| (*node, number(ratio))).collect();
    let posed = lumped.pose(Reward::Nothing, &stops, meter)?;
    let Some(best) = best_total(&posed.mdp, sense, effort, meter)? else { return Ok(None) };
    let stays =
        stops.iter().map(|&(node, _)| node).filter(|&node| best.policy[node].is_some_and(|it| posed.mdp.stops(it)));
    Ok(Some(MeanRatio { picks: posed.picks(&best.policy), stays: stays.collect(), amount: best.amount }))
}

fn best_ending(
    lumped: &Lumped,
    ratios: &Ratios,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Option<MeanRatio>> {
    if ratios.iter().any(|(_, ratio)| *ratio == Amount::Infinite) {
        let is_infinite = |ratio: &Amount| if *ratio == Amount::Infinite { Q::ONE } else { Q::ZERO };
        let chance = effort.roughly(|effort| ending(lumped, ratios, is_infinite, sense, effort, meter))?;
        if let Some(found) = chance.filter(|it| it.amount != Amount::Exact(Q::ZERO)) {
            return Ok(Some(MeanRatio { amount: Amount::Infinite, ..found }));
        }
    }
    // No run that lets time pass can get to an infinite ratio now.
    let at_end = |end: usize| {
        move |ratio: &Amount| match ratio {
            Amount::Exact(value) => value.clone(),
            _ => Q::of_float(ratio.bounds()[end]).unwrap_or_default(),
        }
    };
    if !ratios.iter().any(|(_, ratio)| matches!(ratio, Amount::Between(_))) {
        return ending(lumped, ratios, at_end(0), sense, effort, meter);
    }
    let mut bound = |end| effort.roughly(|effort| ending(lumped, ratios, at_end(end), sense, effort, meter));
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

/// `None` if no scheduler lets time pass for ever.
pub(crate) fn long_run(
    lumped: &Lumped,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Option<(Amount, Picks)>> {
    let posed = lumped.pose(Reward::Goal, &[], meter)?;
    let mdp = &posed.mdp;
    let components = mdp.end_components(|_| true, meter)?;
    let (mut ratios, mut staying) = (Ratios::new(), vec![None; mdp.len()]);
    for choice in components.one_of_each(mdp, |choice| mdp.takes_time(choice)) {
        let part = components.part(mdp, mdp.source(choice));
        let best = best_ratio(&part.mdp, sense, effort, meter)?;
        part.hand_back(&best.policy, mdp, &mut staying);
        ratios.push((mdp.source(choice), best.amount));
    }
    let Some(MeanRatio { amount, mut picks, stays }) = best_ending(lumped, &ratios, sense, effort, meter)? else {
        return Ok(None);
    };
    let staying = posed.picks(&staying);
    for member in stays.into_iter().flat_map(|node| components.members(node)) {
        picks[member] = staying[member];
    }
    Ok(Some((amount, picks)))
}
