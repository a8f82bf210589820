//! Step-bounded reachability in a DTMC or an MDP, by backward induction.
//!
//! In these MDPs each choice takes one unit of time, except that those of the start and stopping ones may take none.

use super::TimedGraph;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::number::{NumberId, Q, words};
use sojourn_mdp::{Amount, ChoiceId, Effort, Mdp, MdpBuilder, Node, Sense};

/// The probability of the goal within `bound` steps, exact if the effort allows. `chances` has reward 1 for the goal.
pub(crate) fn within_steps(
    chances: &Mdp,
    bound: &Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Amount> {
    if let Some(chance) = meter.attempt(effort.exact, |meter| exactly(chances, &bound.floor(), sense, meter))? {
        return Ok(Amount::Exact(chance));
    }
    let graph = TimedGraph::new(&with_clocks(chances), sense, true, meter)?;
    Ok(Amount::Between(meter.within(effort.floats, |meter| graph.stairs(bound, meter))?.last_bounds()))
}

/// Values are integers over one denominator, a power of the probabilities' common denominator, so no gcd is needed.
fn exactly(mdp: &Mdp, bound: &Q, sense: Sense, meter: &mut Meter) -> Work<Q> {
    let mut common = Q::ONE;
    for &(_, share) in mdp.all_choices().flat_map(|choice| mdp.branches(choice)) {
        meter.pay(cost::ROW_SUM, 1)?;
        common = &common * &(&common * &mdp.numbers[share]).denominator();
    }
    let whole = |number: &Q| (number * &common).big().to_integer();
    let weights: Vec<BigInt> = (0..mdp.floats.len()).map(|id| whole(&mdp.numbers[NumberId::new(id)])).collect();
    let (base, mut scale) = (whole(&Q::ONE), BigInt::one());
    let sum = |choice: ChoiceId, values: &[BigInt]| -> BigInt {
        mdp.branches(choice).iter().map(|&(next, share)| &values[next] * &weights[share]).sum()
    };
    let best =
        |worths: &mut dyn Iterator<Item = BigInt>| if sense == Sense::Least { worths.min() } else { worths.max() };
    // Stopping with reward 0 is left out: a run that stays in an end component exceeds the bound anyway.
    let real = |node| mdp.choices(node).filter(|&choice| !mdp.stops(choice) || mdp.earns(choice));
    let is_met = |node| real(node).any(|choice| mdp.earns(choice) && !mdp.takes_time(choice));

    let mut values: Vec<BigInt> = mdp.nodes().map(|node| u8::from(is_met(node)).into()).collect();
    let mut taken = Q::ZERO;
    while taken < *bound {
        scale *= &base;
        meter.pay(cost::INDUCTION, mdp.size() * (8 + words(&scale) * words(&base)))?;
        let worth = |choice| if mdp.earns(choice) { scale.clone() } else { sum(choice, &values) };
        let next: Vec<BigInt> = mdp.nodes().map(|node| best(&mut real(node).map(worth)).unwrap_or_default()).collect();
        let has_settled =
            values.iter().zip(&next).all(|(old, new)| old.is_zero() == new.is_zero() && old * &base == *new);
        values = next;
        taken = if has_settled { bound.clone() } else { &taken + &Q::ONE };
    }
    let start = best(&mut mdp.choices(mdp.start).map(|choice| sum(choice, &values)));
    Ok(Q::from_big(start.unwrap_or_default(), scale * base))
}

/// Turns steps into fixed delays of length 1: each node first waits, and then a copy of it chooses at once.
pub(crate) fn with_clocks(mdp: &Mdp) -> Mdp {
    let mut builder = MdpBuilder::default();
    let copy = |node: Node| Node::new(mdp.len() + node.index());
    for node in mdp.nodes() {
        let waits = mdp.choices(node).any(|choice| mdp.takes_time(choice));
        builder.choice(
            NumberId::ZERO,
            if waits { NumberId::ONE } else { NumberId::ZERO },
            [(copy(node), NumberId::ONE)],
        );
        builder.end_node();
    }
    for node in mdp.nodes() {
        for choice in mdp.choices(node) {
            builder.choice(mdp.terms(choice).reward, NumberId::ZERO, mdp.branches(choice).iter().copied());
        }
        builder.end_node();
    }
    builder.finish_like(mdp, mdp.start)
}
