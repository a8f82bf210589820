//! Policy iteration on an MDP, in exact arithmetic. From an optimal guess it takes one round.

use crate::amount::Sense;
use crate::dixon::{Lifting, Wanted};
use crate::integer_rows::Rows;
use crate::model::{Mdp, Policy};
use crate::strategy::{Aim, Strategy};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use std::cmp::Ordering;

/// The optimal values and a policy that achieves them. `None` if p-adic lifting gives up.
pub(crate) fn confirm(
    mdp: &Mdp,
    sense: Sense,
    guess: &Strategy,
    wanted: Wanted,
    meter: &mut Meter,
) -> Work<Option<(Vec<Q>, Policy)>> {
    let mut strategy = guess.clone();
    let rows = Rows::new(mdp, if strategy.home.is_some() { Aim::Ratio } else { Aim::Total }, meter)?;
    let better = if sense == Sense::Least { Ordering::Less } else { Ordering::Greater };
    loop {
        let Some(lifting) = Lifting::new(mdp, &rows, &strategy, meter)? else { return Ok(None) };
        let Some((values, advantages)) = lifting.evaluate(wanted, meter)? else { return Ok(None) };
        let improve =
            |node| mdp.choices(node).find(|&it| advantages.sign(it) == better).unwrap_or(strategy.choices[node]);
        let choices: Vec<_> = mdp.nodes().map(improve).collect();
        if choices == strategy.choices {
            return Ok(Some((values, strategy.policy())));
        }
        let Some(improved) = strategy.improved(mdp, choices, meter)? else { return Ok(None) };
        strategy = improved;
    }
}
