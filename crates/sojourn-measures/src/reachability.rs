//! Unbounded reachability probability and expected time to the goal, each as a total reward in an MDP.

use crate::Schedulers;
use crate::lumped::{Lumped, LumpedMdp, Picks, Reward};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, Effort, EndComponents, Node, Policy, Sense, best_total};

/// The *havens*: the maximal end components in which a scheduler may stay for ever, and so miss the goal.
pub(crate) struct Havens {
    /// The MDP for expected time: its reward is time, and only the goal ends a run.
    plain: LumpedMdp,
    components: EndComponents,
    /// One node of each haven.
    nodes: Vec<Node>,
    /// For the nodes in havens, a policy that stays there.
    staying: Policy,
    /// Whether some end component has only `tau` transitions but can be left. Only an unfair scheduler stays in it.
    pub may_be_zeno: bool,
}

impl Havens {
    /// A fair scheduler stays only where it does something other than `tau`, or where there is no way out.
    pub fn new(lumped: &Lumped, schedulers: Schedulers, meter: &mut Meter) -> Work<Havens> {
        let plain = lumped.mdp(Reward::Time, &[], meter)?;
        let mdp = &plain.mdp;
        let components = mdp.end_components(|_| true, meter)?;
        let leaders = components.leaders();
        let mut has_more_than_tau = vec![false; mdp.len()];
        for choice in mdp.all_choices() {
            has_more_than_tau[leaders[mdp.source(choice)]] |=
                !components.inside[choice] || !lumped.is_tau(&plain, choice);
        }
        let is_fair = |choice| !lumped.is_tau(&plain, choice) || !has_more_than_tau[leaders[mdp.source(choice)]];
        let [fair, all] = [components.one_of_each(mdp, is_fair), components.one_of_each(mdp, |_| true)];
        let may_be_zeno = all.len() > fair.len();
        let repeated = if schedulers == Schedulers::Fair { fair } else { all };
        let mut staying = mdp.policy_of(repeated.iter().copied());
        mdp.attract(&mut staying, |choice| components.inside[choice]);
        Ok(Havens {
            nodes: repeated.iter().map(|&choice| mdp.source(choice)).collect(),
            staying,
            may_be_zeno,
            components,
            plain,
        })
    }

    /// The MDP for reachability: the goal has reward 1, and in a haven a run may stop with reward 0.
    pub fn reachability_mdp(&self, lumped: &Lumped, meter: &mut Meter) -> Work<LumpedMdp> {
        lumped.mdp(Reward::Goal, &self.nodes.iter().map(|&node| (node, Q::ZERO)).collect::<Vec<_>>(), meter)
    }
}

pub(crate) fn probability(
    lumped: &Lumped,
    havens: &Havens,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<(Amount, Picks)> {
    let lumped_mdp = havens.reachability_mdp(lumped, meter)?;
    let best = best_total(&lumped_mdp.mdp, sense, effort, meter)?.expect("every run ends in the goal or in a haven");
    let (mut picks, staying) = (lumped_mdp.picks(&best.policy), havens.plain.picks(&havens.staying));
    // Where the policy stops with reward 0, the real scheduler stays in the haven for ever.
    let gives_up =
        |&node: &Node| best.policy[node].is_some_and(|it| lumped_mdp.mdp.stops(it) && !lumped_mdp.mdp.earns(it));
    for node in havens.nodes.iter().copied().filter(gives_up).flat_map(|node| havens.components.members(node)) {
        picks[node] = staying[node];
    }
    Ok((best.amount, picks))
}

/// The expected time to the goal, and a scheduler for it. The minimum has no scheduler if it is infinite.
pub(crate) fn time(
    havens: &Havens,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<(Amount, Option<Picks>)> {
    let (plain, mdp) = (&havens.plain, &havens.plain.mdp);
    if sense == Sense::Greatest && !havens.nodes.is_empty() {
        let mut policy = havens.staying.clone();
        mdp.attract(&mut policy, |_| true);
        let (sure, _) = mdp.surely_stopping(mdp.select(|_| true), meter)?;
        let policy = policy.into_iter().zip(sure).map(|(missing, meeting)| missing.or(meeting)).collect();
        return Ok((Amount::Infinite, Some(plain.picks(&policy))));
    }
    let best = best_total(mdp, sense, effort, meter)?;
    Ok(best.map_or((Amount::Infinite, None), |best| (best.amount, Some(plain.picks(&best.policy)))))
}
