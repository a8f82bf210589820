//! Long-run averages (throughput, share and reward), by decomposition into maximal end components (MECs). Each MEC in which
//! time passes gets its optimal ratio, and a total-reward MDP then picks the MECs to end up in.

use crate::lumped::{Lumped, Picks, Reward};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, Effort, Node, Sense, Totals, best_ratio, best_totals};

/// The optimal long-run average of each MEC, with one node of that MEC.
type Ratios = Vec<(Node, Amount)>;

/// From each wanted node, the optimal expectation of the ratio of the MEC that a run ends up in.
struct MeanRatios {
    amounts: Vec<Option<Amount>>,
    /// A scheduler that achieves the first, and the nodes at which its runs decide to stay.
    picks: Picks,
    stays: Vec<Node>,
}

fn mean_ratios(
    lumped: &Lumped,
    ratios: &Ratios,
    number: &dyn Fn(&Amount) -> Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<MeanRatios> {
    let stops: Vec<(Node, Q)> = ratios.iter().map(|(node, ratio)| (*node, number(ratio))).collect();
    let lumped_mdp = lumped.mdp(Reward::Nothing, &stops, meter)?;
    let Totals { amounts, policy } = best_totals(&lumped_mdp.mdp, &lumped.wanted, sense, effort, meter)?;
    let stays =
        stops.iter().map(|&(node, _)| node).filter(|&node| policy[node].is_some_and(|it| lumped_mdp.mdp.stops(it)));
    Ok(MeanRatios { picks: lumped_mdp.picks(&policy), stays: stays.collect(), amounts })
}

fn best_mean_ratios(
    lumped: &Lumped,
    ratios: &Ratios,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<MeanRatios> {
    let mut found = finite_mean_ratios(lumped, ratios, sense, effort, meter)?;
    if ratios.iter().any(|(_, ratio)| *ratio == Amount::Infinite) {
        let is_infinite = |ratio: &Amount| if *ratio == Amount::Infinite { Q::ONE } else { Q::ZERO };
        let chances = effort.roughly(|effort| mean_ratios(lumped, ratios, &is_infinite, sense, effort, meter))?;
        for (amount, chance) in found.amounts.iter_mut().zip(chances.amounts) {
            if chance.is_some_and(|chance| chance != Amount::Exact(Q::ZERO)) {
                *amount = Some(Amount::Infinite);
            }
        }
        if found.amounts[0] == Some(Amount::Infinite) {
            (found.picks, found.stays) = (chances.picks, chances.stays);
        }
    }
    Ok(found)
}

/// Infinite ratios count as 0.
fn finite_mean_ratios(
    lumped: &Lumped,
    ratios: &Ratios,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<MeanRatios> {
    let at_end = |end: usize| {
        move |ratio: &Amount| match ratio {
            Amount::Exact(value) => value.clone(),
            _ => Q::of_float(ratio.bounds()[end]).unwrap_or_default(),
        }
    };
    if !ratios.iter().any(|(_, ratio)| matches!(ratio, Amount::Between(_))) {
        return mean_ratios(lumped, ratios, &at_end(0), sense, effort, meter);
    }
    let mut bound = |end| effort.roughly(|effort| mean_ratios(lumped, ratios, &at_end(end), sense, effort, meter));
    let (mut low, high) = (bound(0)?, bound(1)?);
    let is_unbounded =
        ratios.iter().any(|(_, ratio)| matches!(ratio, Amount::Between([_, high]) if high.is_infinite()));
    for (low, high) in low.amounts.iter_mut().flatten().zip(high.amounts.iter().flatten()) {
        *low = low.hull(if is_unbounded { &Amount::Infinite } else { high });
    }
    Ok(low)
}

/// The optimal long-run average over non-Zeno schedulers. `None` where no scheduler lets time pass for ever.
pub(crate) fn long_run(
    lumped: &Lumped,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<(Vec<Option<Amount>>, Picks)> {
    let lumped_mdp = lumped.mdp(Reward::Earned, &[], meter)?;
    let mdp = &lumped_mdp.mdp;
    let components = mdp.end_components(|_| true, meter)?;
    let (mut ratios, mut staying) = (Ratios::new(), vec![None; mdp.len()]);
    for choice in components.one_of_each(mdp, |choice| mdp.takes_time(choice)) {
        let part = components.part(mdp, mdp.source(choice));
        let best = best_ratio(&part.mdp, sense, effort, meter)?;
        part.copy_policy(&best.policy, mdp, &mut staying);
        ratios.push((mdp.source(choice), best.amount));
    }
    let MeanRatios { amounts, mut picks, stays } = best_mean_ratios(lumped, &ratios, sense, effort, meter)?;
    let staying = lumped_mdp.picks(&staying);
    for member in stays.into_iter().flat_map(|node| components.members(node)) {
        picks[member] = staying[member];
    }
    Ok((amounts, picks))
}
