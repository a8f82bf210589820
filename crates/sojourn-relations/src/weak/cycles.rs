//! Exact values on a cycle of `tau` transitions.

use sojourn_base::budget::{Meter, Work, share};
use sojourn_base::number::{NumberId, Numbers, Q};
use sojourn_base::solve::{Choice, StoppingProblem};
use sojourn_mdp::{GreatestTotals, MdpBuilder, Node};

/// From this many nodes on, p-adic lifting is quicker than elimination with fractions.
const LARGE_CYCLE: usize = 8;

/// The greatest expected reward from each node. Each must be able to reach an exit.
pub(super) fn greatest_values(problem: &StoppingProblem, rewards: &[Q], meter: &mut Meter) -> Work<Vec<Q>> {
    let numbers =
        |choice: &Choice| choice.nodes.iter().chain(choice.exits.iter()).all(|(_, it)| it.function().is_none());
    if problem.choices.len() >= LARGE_CYCLE
        && problem.choices.iter().flatten().all(numbers)
        && rewards.iter().all(|reward| reward.function().is_none())
        && let Some(values) = meter.attempt(meter.share(share::LIFTING), |it| by_lifting(problem, rewards, it))?
    {
        return Ok(values);
    }
    Ok(problem.best(rewards, meter)?.0)
}

fn by_lifting(problem: &StoppingProblem, rewards: &[Q], meter: &mut Meter) -> Work<Vec<Q>> {
    let (mut builder, mut numbers, outside) = (MdpBuilder::default(), Numbers::default(), problem.choices.len());
    for own in &problem.choices {
        for Choice { nodes, exits } in own {
            let reward = numbers.intern(exits.iter().map(|(exit, share)| share * &rewards[*exit as usize]).sum());
            let inside = nodes.iter().map(|(next, share)| (Node(*next), share.clone()));
            let leaving = Some((Node::new(outside), &Q::ONE - &nodes.mass())).filter(|(_, share)| !share.is_zero());
            builder.choice(reward, NumberId::ZERO, inside.chain(leaving).map(|(next, it)| (next, numbers.intern(it))));
        }
        builder.end_node();
    }
    builder.stop(NumberId::ZERO);
    builder.end_node();
    let mut values = GreatestTotals::new(&builder.finish(numbers, Node(0)), meter)?.values(meter)?;
    values.pop();
    Ok(values)
}
