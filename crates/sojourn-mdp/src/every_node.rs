//! The greatest total reward from every node of an MDP, and not just from its start: in floats, or exactly.

use crate::amount::Sense;
use crate::dixon::Wanted;
use crate::exact_policy_iteration::confirm;
use crate::model::{Derived, Mdp, Node};
use crate::policy_iteration::{LinearSolver, PolicyIteration};
use crate::sound_bounds::bounds_of_all;
use crate::strategy::{Aim, Strategy};
use sojourn_base::budget::{Halt, Meter, Work};
use sojourn_base::number::Q;

/// An MDP with its end components collapsed. None of those may have a reward, and each node must be able to stop.
pub struct GreatestTotals {
    collapsed: Mdp,
    /// What each node has become.
    nodes: Vec<Node>,
}

impl GreatestTotals {
    pub fn new(mdp: &Mdp, meter: &mut Meter) -> Work<GreatestTotals> {
        let free = mdp.end_components(|_| true, meter)?;
        let leaders = free.leaders();
        let Derived { mdp: collapsed, images, .. } =
            mdp.merged_from(&mut mdp.nodes(), &leaders, &mdp.select(|choice| !free.inside[choice]), &[]);
        Ok(GreatestTotals { collapsed, nodes: leaders.into_iter().filter_map(|leader| images[leader]).collect() })
    }

    fn iteration(&self, meter: &mut Meter) -> Work<PolicyIteration<'_>> {
        let first = Strategy::first(&self.collapsed, Aim::Total, meter)?;
        Ok(PolicyIteration::new(&self.collapsed, Sense::Greatest, first, LinearSolver::Elimination))
    }

    /// A sound lower and upper bound for each node. Fails as if the budget had run out where floats cannot give them.
    pub fn bounds(&self, meter: &mut Meter) -> Work<Vec<[f64; 2]>> {
        let bounds = bounds_of_all(&mut self.iteration(meter)?, meter)?.ok_or(Halt::Budget)?;
        Ok(self.nodes.iter().map(|&node| bounds[node]).collect())
    }

    /// The exact values. Fails as if the budget had run out if they are foreseen to be too long for it.
    pub fn values(&self, meter: &mut Meter) -> Work<Vec<Q>> {
        let mut iteration = self.iteration(meter)?;
        if self.collapsed.has_choice() {
            meter.attempt(meter.left(), |meter| iteration.optimise_rewards(meter))?;
        }
        let found = confirm(&self.collapsed, Sense::Greatest, &iteration.strategy, Wanted::EveryNode, meter)?;
        let (values, _) = found.ok_or(Halt::Budget)?;
        Ok(self.nodes.iter().map(|&node| values[node].clone()).collect())
    }
}
