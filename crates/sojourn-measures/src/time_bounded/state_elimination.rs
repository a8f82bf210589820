//! State elimination on cycles of transitions that take no time, so that one backward pass gives each node its value.
//!
//! Value iteration on a cycle that is seldom left would take millions of rounds, after every tick. So its nodes are
//! eliminated one by one, in exact arithmetic: a choice that may lead to such a node becomes one choice for each choice
//! of that node. No time passes in between, so a scheduler loses nothing by making both choices at once.

use sojourn_base::budget::{Halt, Meter, Work, allowance, cost};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::number::{NumberId, Numbers, Vector};
use sojourn_base::solve::Sccs;
use sojourn_mdp::{Mdp, MdpBuilder, Node};

/// Elimination multiplies choices. A cycle is kept if it would outgrow `MOST_GROWTH * branches + SPARE_BRANCHES`.
const MOST_GROWTH: usize = 16;
const SPARE_BRANCHES: usize = 4000;

/// The choices of a node, each as its distribution over successors.
type NodeChoices = Interner<Vector<Node>>;

/// A stopping choice leads to one of two new sinks: node `mdp.len()` for reward 0, and the next for reward 1.
fn choices_of(mdp: &Mdp, node: Node) -> NodeChoices {
    let target = |choice| match mdp.branches(choice) {
        [] => Vector::unit(Node::new(mdp.len() + usize::from(mdp.earns(choice)))),
        branches => branches.iter().map(|&(next, share)| (next, mdp.numbers[share].clone())).collect(),
    };
    mdp.choices(node).map(target).collect()
}

fn branch_count(choices: &NodeChoices) -> usize {
    choices.iter().map(|target| target.len()).sum()
}

/// `choices` with `node` eliminated: each choice that may lead to `node` is combined with each of the `onward` ones.
fn bypassing(choices: &NodeChoices, node: Node, onward: &NodeChoices, meter: &mut Meter) -> Work<NodeChoices> {
    let mut result = NodeChoices::default();
    for target in choices {
        if target.get(&node).is_none() {
            result.insert(target.clone());
            continue;
        }
        for next in onward {
            meter.pay(cost::ELIMINATION, target.len() + next.len())?;
            result.insert(target.replacing(&node, next));
        }
    }
    Ok(result)
}

/// New choices for the members of a cycle. Each leads only to later members, and out of the cycle.
fn cut(mut members: Vec<(Node, NodeChoices)>, meter: &mut Meter) -> Work<Vec<(Node, NodeChoices)>> {
    let mut branches: usize = members.iter().map(|(_, choices)| branch_count(choices)).sum();
    let most_branches = MOST_GROWTH * branches + SPARE_BRANCHES;
    members.order_by_key(|(_, choices)| choices.len());
    for at in 0..members.len() {
        let ((node, own), later) = members[at..].split_first_mut().expect("it is a member");
        *own = own.iter().map(|target| target.leaving(node)).collect();
        meter.pay(cost::MDP_PASS, later.len())?;
        for (_, choices) in later.iter_mut().filter(|(_, choices)| choices.iter().any(|it| it.get(node).is_some())) {
            let before = branch_count(choices);
            *choices = bypassing(choices, *node, own, meter)?;
            branches = branches + branch_count(choices) - before;
            if branches > most_branches {
                return Err(Halt::Budget);
            }
        }
    }
    Ok(members)
}

/// An MDP with the same optimal probabilities and fewer zero-time cycles. `mdp` must have no Zeno end component, and
/// its only reward must be 1, on stopping.
pub(super) fn with_cycles_cut(mdp: Mdp, meter: &mut Meter) -> Work<Mdp> {
    let sccs = Sccs::new(&mdp.graph(|choice| !mdp.takes_time(choice)));
    let mut replaced: Vec<Option<NodeChoices>> = vec![None; mdp.len()];
    for members in sccs.members.iter().filter(|members| members.len() > 1) {
        let members: Vec<_> = members.iter().map(|&node| (Node(node), choices_of(&mdp, Node(node)))).collect();
        let steps = allowance::CUT_CYCLE.of(members.len());
        for (node, choices) in meter.attempt(steps, |meter| cut(members, meter))?.unwrap_or_default() {
            replaced[node] = Some(choices);
        }
    }
    if replaced.iter().all(Option::is_none) {
        return Ok(mdp);
    }

    let (mut builder, mut numbers) = (MdpBuilder::default(), Numbers::clone(&mdp.numbers));
    for (node, choices) in mdp.nodes().zip(replaced) {
        for choice in mdp.choices(node).filter(|_| choices.is_none()) {
            let terms = mdp.terms(choice);
            builder.choice(terms.reward, terms.time, mdp.branches(choice).iter().copied());
        }
        for target in choices.into_iter().flatten() {
            let branches = target.into_iter().map(|(next, share)| (next, numbers.intern(share)));
            builder.choice(NumberId::ZERO, NumberId::ZERO, branches);
        }
        builder.end_node();
    }
    for reward in [NumberId::ZERO, NumberId::ONE] {
        builder.stop(reward);
        builder.end_node();
    }
    Ok(builder.finish(numbers, mdp.start))
}
