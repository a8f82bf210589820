//! Unbounded reachability and expected total rewards, each as a total reward in an MDP.

use crate::Schedulers;
use crate::lumped::{Lumped, LumpedMdp, Picks, Reward};
use sojourn_base::budget::{Meter, Work};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, ChoiceId, Effort, EndComponents, Mdp, Node, Policy, Sense, Totals, best_totals};

/// The value from each wanted node, and a scheduler for the first.
pub(crate) type SolvedNodes = (Vec<Amount>, Option<Picks>);

/// The *havens*: the maximal end components in which a scheduler may stay for ever, and so miss the goal.
pub(crate) struct Havens {
    /// The MDP in which only the goal ends a run.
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
    pub fn new(lumped: &Lumped, reward: Reward, schedulers: Schedulers, meter: &mut Meter) -> Work<Havens> {
        Havens::among(&|_, _| true, lumped, reward, schedulers, meter)
    }

    /// The havens in which a scheduler takes only `usable` choices.
    pub fn among(
        usable: &dyn Fn(&Mdp, ChoiceId) -> bool,
        lumped: &Lumped,
        reward: Reward,
        schedulers: Schedulers,
        meter: &mut Meter,
    ) -> Work<Havens> {
        let plain = lumped.mdp(reward, &[], meter)?;
        let mdp = &plain.mdp;
        let components = mdp.end_components(|choice| usable(mdp, choice), meter)?;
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

    /// The MDP of the objective in which a run may also stop in a haven, with this reward.
    pub fn stopping_mdp(&self, lumped: &Lumped, reward: Q, meter: &mut Meter) -> Work<LumpedMdp> {
        lumped.mdp(Reward::Earned, &self.nodes.iter().map(|&node| (node, reward.clone())).collect::<Vec<_>>(), meter)
    }
}

/// The expectation of what a run earns when it ends. One that never ends earns `otherwise`.
pub(crate) fn probability(
    lumped: &Lumped,
    havens: &Havens,
    otherwise: Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<SolvedNodes> {
    let lumped_mdp = havens.stopping_mdp(lumped, otherwise, meter)?;
    let Totals { amounts, policy } = best_totals(&lumped_mdp.mdp, &lumped.wanted, sense, effort, meter)?;
    let (mut picks, staying) = (lumped_mdp.picks(&policy), havens.plain.picks(&havens.staying));
    // Where the policy stops in a haven, the real scheduler stays there for ever.
    let gives_up: Vec<Node> =
        havens.nodes.iter().copied().filter(|&node| policy[node].is_some() && picks[node].is_none()).collect();
    for node in gives_up.into_iter().flat_map(|node| havens.components.members(node)) {
        picks[node] = staying[node];
    }
    Ok((amounts.into_iter().map(|it| it.expect("every run ends in the goal or in a haven")).collect(), Some(picks)))
}

/// A policy that earns without end, for all nodes that can get to an end component with a reward.
fn earning_for_ever(mdp: &Mdp, meter: &mut Meter) -> Work<Policy> {
    let components = mdp.end_components(|_| true, meter)?;
    let mut policy = mdp.policy_of(components.one_of_each(mdp, |choice| mdp.earns(choice)));
    mdp.attract(&mut policy, |_| true);
    Ok(policy)
}

/// The best totals, which are infinite where `endless` has a choice, and where no scheduler stops almost surely.
pub(crate) fn totals(
    mdp: &Mdp,
    wanted: &[Node],
    endless: Option<Policy>,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Totals> {
    let mut endless = endless.unwrap_or_else(|| vec![None; mdp.len()]);
    if sense == Sense::Greatest && wanted.iter().any(|&node| endless[node].is_none()) {
        endless = endless.into_iter().zip(earning_for_ever(mdp, meter)?).map(|(one, other)| one.or(other)).collect();
    }
    let finite: Vec<Node> = wanted.iter().copied().filter(|&node| endless[node].is_none()).collect();
    let Totals { amounts, policy } = best_totals(mdp, &finite, sense, effort, meter)?;
    let mut amounts = amounts.into_iter();
    let amount = |&node: &Node| if endless[node].is_some() { None } else { amounts.next().flatten() };
    Ok(Totals { amounts: wanted.iter().map(amount).collect(), policy })
}

pub(crate) fn or_infinite(amounts: Vec<Option<Amount>>) -> Vec<Amount> {
    amounts.into_iter().map(|amount| amount.unwrap_or(Amount::Infinite)).collect()
}

/// The expected reward of the havens' own MDP until the goal. The minimum has no scheduler if it is infinite.
pub(crate) fn until_goal(
    lumped: &Lumped,
    havens: &Havens,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<SolvedNodes> {
    let (plain, mdp) = (&havens.plain, &havens.plain.mdp);
    let mut missing = havens.staying.clone();
    mdp.attract(&mut missing, |_| true);
    let endless = (sense == Sense::Greatest).then(|| missing.clone());
    let Totals { amounts, mut policy } = totals(mdp, &lumped.wanted, endless, sense, effort, meter)?;
    let has_policy = amounts[0].is_some() || sense == Sense::Greatest && missing[mdp.start].is_some();
    if amounts[0].is_none() && has_policy {
        let (sure, _) = mdp.surely_stopping(mdp.select(|_| true), meter)?;
        policy = missing.into_iter().zip(sure).map(|(missing, meeting)| missing.or(meeting)).collect();
    }
    Ok((or_infinite(amounts), has_policy.then(|| plain.picks(&policy))))
}

/// The expected reward of whole runs. It is finite only for those that stay, in the end, where nothing is earned.
pub(crate) fn total(
    lumped: &Lumped,
    schedulers: Schedulers,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Vec<Amount>> {
    let havens = Havens::among(&|mdp, choice| !mdp.earns(choice), lumped, Reward::Earned, schedulers, meter)?;
    let mdp = havens.stopping_mdp(lumped, Q::ZERO, meter)?.mdp;
    Ok(or_infinite(totals(&mdp, &lumped.wanted, None, sense, effort, meter)?.amounts))
}
