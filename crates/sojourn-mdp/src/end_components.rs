//! Graph analysis of an MDP: maximal end components (MECs), attractors and almost-sure reachability (Prob1E).

use crate::model::{ChoiceId, Derived, Mdp, MdpBuilder, Node, Policy};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::solve::Sccs;

/// The maximal end components: sets of nodes in which a run can stay for ever, and pass each of them again and again.
pub struct EndComponents {
    /// For each choice, whether it belongs to an end component.
    pub inside: Vec<bool>,
    sccs: Sccs,
    /// Each node's position in its SCC.
    positions: Vec<Node>,
}

/// The choices that are still of use, as more and more are ruled out.
struct Pruning<'p> {
    mdp: &'p Mdp,
    usable: Vec<bool>,
    counts: Vec<u32>,
}

impl<'p> Pruning<'p> {
    fn new(mdp: &'p Mdp, usable: Vec<bool>) -> Pruning<'p> {
        let counts = mdp.nodes().map(|node| mdp.choices(node).filter(|&it| usable[it]).count() as u32);
        Pruning { mdp, counts: counts.collect(), usable }
    }

    /// Rules out these choices, and then every choice that may lead to a node with no usable choice left.
    fn rule_out(&mut self, mut choices: Vec<ChoiceId>) {
        while let Some(choice) = choices.pop() {
            if std::mem::take(&mut self.usable[choice]) {
                let source = self.mdp.source(choice);
                self.counts[source] -= 1;
                if self.counts[source] == 0 {
                    choices.extend_from_slice(self.mdp.incoming(source));
                }
            }
        }
    }

    /// The usable choices with a branch that fails the test, which gets the source and the target.
    fn failing(&self, test: impl Fn(Node, Node) -> bool) -> Vec<ChoiceId> {
        let mdp = self.mdp;
        let passes = |choice| mdp.successors(choice).all(|next| test(mdp.source(choice), next));
        mdp.all_choices().filter(|&choice| self.usable[choice] && !passes(choice)).collect()
    }
}

impl Mdp {
    /// The policy in which the sources of these choices take them, and the other nodes have none.
    pub fn policy_of(&self, choices: impl IntoIterator<Item = ChoiceId>) -> Policy {
        let mut policy = vec![None; self.len()];
        for choice in choices {
            policy[self.source(choice)].get_or_insert(choice);
        }
        policy
    }

    /// Extends `policy` backwards: a node without a choice gets a `usable` one that may lead to a node with one.
    pub fn attract(&self, policy: &mut Policy, usable: impl Fn(ChoiceId) -> bool) {
        let mut found: Vec<Node> = self.nodes().filter(|&node| policy[node].is_some()).collect();
        let mut done = 0;
        while let Some(&node) = found.get(done) {
            done += 1;
            for &choice in self.incoming(node) {
                let source = self.source(choice);
                if policy[source].is_none() && usable(choice) {
                    policy[source] = Some(choice);
                    found.push(source);
                }
            }
        }
    }

    /// Prob1E: a policy of `usable` choices that stops almost surely, for all nodes from which that is possible. Also
    /// returns the usable choices that stay among those nodes.
    pub fn surely_stopping(&self, usable: Vec<bool>, meter: &mut Meter) -> Work<(Policy, Vec<bool>)> {
        let mut pruning = Pruning::new(self, usable);
        loop {
            meter.pay(cost::MDP_PASS, self.size())?;
            let mut policy = self.policy_of(self.all_choices().filter(|&it| pruning.usable[it] && self.stops(it)));
            self.attract(&mut policy, |choice| pruning.usable[choice]);
            let risky = pruning.failing(|_, next| policy[next].is_some());
            if risky.is_empty() {
                return Ok((policy, pruning.usable));
            }
            pruning.rule_out(risky);
        }
    }

    /// The MECs of the sub-MDP of the choices that pass the test.
    pub fn end_components(&self, test: impl Fn(ChoiceId) -> bool, meter: &mut Meter) -> Work<EndComponents> {
        let mut pruning = Pruning::new(self, self.select(|choice| !self.stops(choice) && test(choice)));
        pruning.rule_out(pruning.failing(|_, next| pruning.counts[next] > 0));
        loop {
            meter.pay(cost::MDP_PASS, 2 * self.size())?;
            let sccs = Sccs::new(&self.graph(|choice| pruning.usable[choice]));
            let leaving = pruning.failing(|source, next| sccs.of[source] == sccs.of[next]);
            if leaving.is_empty() {
                return Ok(EndComponents::new(pruning.usable, sccs));
            }
            pruning.rule_out(leaving);
        }
    }
}

impl EndComponents {
    fn new(inside: Vec<bool>, sccs: Sccs) -> EndComponents {
        let mut positions = vec![Node(0); sccs.of.len()];
        for members in sccs.members.iter() {
            for (position, &member) in members.iter().enumerate() {
                positions[member as usize] = Node::new(position);
            }
        }
        EndComponents { inside, sccs, positions }
    }

    /// The nodes of the end component that a node is in; the node alone if it is in none.
    pub fn members(&self, node: Node) -> impl Iterator<Item = Node> + Clone {
        self.sccs.members.get(self.sccs.of[node] as usize).iter().map(|&member| Node(member))
    }

    /// For each node, a representative of its end component: the first of its [`members`](Self::members).
    pub fn leaders(&self) -> Vec<Node> {
        self.sccs.of.iter().map(|&scc| Node(self.sccs.members.get(scc as usize)[0])).collect()
    }

    /// One choice that passes the test from each end component that has such a choice.
    pub fn one_of_each(&self, mdp: &Mdp, test: impl Fn(ChoiceId) -> bool) -> Vec<ChoiceId> {
        let mut is_done = vec![false; self.sccs.members.len()];
        let mut is_first = |node: Node| !std::mem::replace(&mut is_done[self.sccs.of[node] as usize], true);
        mdp.all_choices().filter(|&it| self.inside[it] && test(it) && is_first(mdp.source(it))).collect()
    }

    /// The end component that a node is in, as an MDP of its own.
    pub fn part(&self, whole: &Mdp, node: Node) -> Derived {
        let (mut builder, mut origins) = (MdpBuilder::default(), Vec::new());
        for member in self.members(node) {
            for choice in whole.choices(member).filter(|&choice| self.inside[choice]) {
                let branches = whole.branches(choice).iter().map(|&(next, share)| (self.positions[next], share));
                builder.choice(whole.terms(choice).reward, whole.terms(choice).time, branches);
                origins.push(Some(choice));
            }
            builder.end_node();
        }
        Derived { mdp: builder.finish_like(whole, Node(0)), origins, images: Vec::new() }
    }
}
