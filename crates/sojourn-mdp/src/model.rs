//! Markov decision processes (MDPs) whose choices have a reward and a duration.

use sojourn_base::collections::{Lists, index_type};
use sojourn_base::number::{NumberId, Numbers};
use std::cell::OnceCell;
use std::rc::Rc;

index_type! {
    /// A state of one [`Mdp`].
    Node
}

index_type! {
    /// A choice of one [`Mdp`].
    ChoiceId
}

/// A memoryless deterministic policy. It may be partial: `None` is a node without a choice yet.
pub type Policy = Vec<Option<ChoiceId>>;

#[derive(Clone, Copy)]
pub struct ChoiceTerms {
    pub source: Node,
    /// Neither the reward nor the time is negative.
    pub reward: NumberId,
    pub time: NumberId,
}

/// A choice has branches whose probabilities sum to 1, or it has none, and *stops* the run.
pub struct Mdp {
    pub numbers: Rc<Numbers>,
    pub floats: Rc<[f64]>,
    pub start: Node,
    first_choice: Vec<u32>,
    terms: Vec<ChoiceTerms>,
    branches: Lists<(Node, NumberId)>,
    incoming: OnceCell<Lists<ChoiceId>>,
}

/// Add the choices of node 0, call [`MdpBuilder::end_node`], go on with node 1, and so forth.
#[derive(Default)]
pub struct MdpBuilder {
    choice_ends: Vec<u32>,
    terms: Vec<ChoiceTerms>,
    branches: Lists<(Node, NumberId)>,
}

impl MdpBuilder {
    pub fn choice(&mut self, reward: NumberId, time: NumberId, branches: impl IntoIterator<Item = (Node, NumberId)>) {
        self.terms.push(ChoiceTerms { source: Node::new(self.choice_ends.len()), reward, time });
        self.branches.push(branches);
    }

    pub fn stop(&mut self, reward: NumberId) {
        self.choice(reward, NumberId::ZERO, []);
    }

    pub fn end_node(&mut self) {
        self.choice_ends.push(self.terms.len() as u32);
    }

    pub fn finish(self, numbers: Numbers, start: Node) -> Mdp {
        let floats = numbers.floats().into();
        self.assemble(Rc::new(numbers), floats, start)
    }

    /// Finishes an MDP that shares the number table of `other`.
    pub fn finish_like(self, other: &Mdp, start: Node) -> Mdp {
        self.assemble(Rc::clone(&other.numbers), Rc::clone(&other.floats), start)
    }

    fn assemble(self, numbers: Rc<Numbers>, floats: Rc<[f64]>, start: Node) -> Mdp {
        let MdpBuilder { choice_ends: mut first_choice, terms, branches } = self;
        first_choice.insert(0, 0);
        Mdp { numbers, floats, start, first_choice, terms, branches, incoming: OnceCell::new() }
    }
}

/// An MDP made from another, with the original of each of its choices. A new choice has `None`.
pub struct Derived {
    pub mdp: Mdp,
    pub origins: Vec<Option<ChoiceId>>,
    /// After merging: what each leader has become, unless it was left out.
    pub images: Vec<Option<Node>>,
}

impl Mdp {
    pub fn len(&self) -> usize {
        self.first_choice.len() - 1
    }

    /// Nodes, choices and branches together: what one pass over the MDP costs.
    pub fn size(&self) -> usize {
        self.len() + self.terms.len() + self.branches.items().len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + Clone + use<> {
        (0..self.len() as u32).map(Node)
    }

    pub fn all_choices(&self) -> impl Iterator<Item = ChoiceId> + Clone + use<> {
        (0..self.terms.len() as u32).map(ChoiceId)
    }

    #[inline(always)]
    pub fn choices(&self, node: Node) -> impl ExactSizeIterator<Item = ChoiceId> + Clone + use<> {
        (self.first_choice[node]..self.first_choice[node.index() + 1]).map(ChoiceId)
    }

    /// Whether some node has more than one choice.
    pub fn has_choice(&self) -> bool {
        self.nodes().any(|node| self.choices(node).len() > 1)
    }

    #[inline(always)]
    pub fn terms(&self, choice: ChoiceId) -> ChoiceTerms {
        self.terms[choice]
    }

    #[inline(always)]
    pub fn source(&self, choice: ChoiceId) -> Node {
        self.terms[choice].source
    }

    pub fn earns(&self, choice: ChoiceId) -> bool {
        self.terms[choice].reward != NumberId::ZERO
    }

    pub fn takes_time(&self, choice: ChoiceId) -> bool {
        self.terms[choice].time != NumberId::ZERO
    }

    pub fn stops(&self, choice: ChoiceId) -> bool {
        self.branches(choice).is_empty()
    }

    #[inline(always)]
    pub fn branches(&self, choice: ChoiceId) -> &[(Node, NumberId)] {
        self.branches.get(choice)
    }

    pub fn successors(&self, choice: ChoiceId) -> impl Iterator<Item = Node> + Clone {
        self.branches(choice).iter().map(|&(next, _)| next)
    }

    /// The choices that may lead to a node.
    pub fn incoming(&self, node: Node) -> &[ChoiceId] {
        let pairs =
            || self.all_choices().flat_map(|choice| self.successors(choice).map(move |to| (to.index(), choice)));
        self.incoming.get_or_init(|| Lists::grouped(self.len(), pairs)).get(node)
    }

    /// For each choice, whether it passes the test.
    pub fn select(&self, test: impl Fn(ChoiceId) -> bool) -> Vec<bool> {
        self.all_choices().map(test).collect()
    }

    /// The graph of the choices that pass the test.
    pub fn graph(&self, test: impl Fn(ChoiceId) -> bool) -> Lists<u32> {
        let mut graph = Lists::default();
        for node in self.nodes() {
            graph.push(self.choices(node).filter(|&it| test(it)).flat_map(|it| self.successors(it)).map(|next| next.0));
        }
        graph
    }

    /// The MDP that goes back to its start in place of stopping, and in which only that takes time, one unit. So its
    /// long-run average is the total reward of this one. It has the same choices.
    pub(crate) fn restarting(&self) -> Mdp {
        let (mut builder, restart) = (MdpBuilder::default(), [(self.start, NumberId::ONE)]);
        for node in self.nodes() {
            for choice in self.choices(node) {
                let (time, branches) = if self.stops(choice) {
                    (NumberId::ONE, &restart[..])
                } else {
                    (NumberId::ZERO, self.branches(choice))
                };
                builder.choice(self.terms(choice).reward, time, branches.iter().copied());
            }
            builder.end_node();
        }
        builder.finish_like(self, self.start)
    }

    /// Each node merges into its `leader`, and only the `kept` choices stay. Each leader in `stops` also gets a choice
    /// that stops with that reward. What the start cannot reach is left out.
    pub fn merged(&self, leader: &[Node], kept: &[bool], stops: &[(Node, NumberId)]) -> Derived {
        self.merged_from(&mut [self.start].into_iter(), leader, kept, stops)
    }

    /// Like [`Mdp::merged`], with all that these `roots` reach. The first is the start.
    pub fn merged_from(
        &self,
        roots: &mut dyn Iterator<Item = Node>,
        leader: &[Node],
        kept: &[bool],
        stops: &[(Node, NumberId)],
    ) -> Derived {
        let pairs = || self.all_choices().filter(|&it| kept[it]).map(|it| (leader[self.source(it)].index(), it));
        let choices = Lists::grouped(self.len(), pairs);
        let (mut builder, mut origins) = (MdpBuilder::default(), Vec::new());
        let (mut found, mut numbers) = (Vec::new(), vec![None; self.len()]);
        let mut number = |old: Node, found: &mut Vec<Node>| {
            *numbers[leader[old]].get_or_insert_with(|| {
                found.push(leader[old]);
                Node::new(found.len() - 1)
            })
        };
        for root in roots {
            number(root, &mut found);
        }
        while let Some(&old) = found.get(builder.choice_ends.len()) {
            for &choice in choices.get(old) {
                let renamed = |&(next, probability): &(Node, NumberId)| (number(next, &mut found), probability);
                let ChoiceTerms { reward, time, .. } = self.terms(choice);
                builder.choice(reward, time, self.branches(choice).iter().map(renamed));
                origins.push(Some(choice));
            }
            for &(_, reward) in stops.iter().filter(|&&(node, _)| node == old) {
                builder.stop(reward);
                origins.push(None);
            }
            builder.end_node();
        }
        Derived { mdp: builder.finish_like(self, Node(0)), origins, images: numbers }
    }
}

impl Derived {
    /// Copies `own`, a policy of this MDP, into `policy`, a policy of the `whole` MDP that this one was made from.
    pub fn copy_policy(&self, own: &Policy, whole: &Mdp, policy: &mut Policy) {
        for origin in own.iter().flatten().filter_map(|&choice| self.origins[choice]) {
            policy[whole.source(origin)] = Some(origin);
        }
    }
}
