//! Fills in the delays and hidden steps that a run of actions leaves out.

use super::{FormulaSearch, StoryStep};
use sojourn_base::automaton::{Label, State};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Set;
use sojourn_base::question::Side;
use std::collections::VecDeque;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RunNode {
    state: State,
    /// How many of the actions have been shown.
    shown: usize,
    /// Inside a span: the position of its component, and whether it has passed a delay.
    tree: Option<(usize, bool)>,
}

impl FormulaSearch<'_> {
    /// The challenges of a shortest run of one side that shows these actions. A `tau` is left out if it is not seen.
    pub fn run_showing(&mut self, actions: &[StoryStep], side: Side, meter: &mut Meter) -> Work<Vec<StoryStep>> {
        // Each node comes with the position in `steps` of the last challenge on the way, and that with the one before.
        let start = |state| (RunNode { state, shown: 0, tree: None }, None);
        let mut open: VecDeque<(RunNode, Option<usize>)> = self.starts[side].keys().map(start).collect();
        let (mut seen, mut steps) = (Set::default(), Vec::<(Label, Option<usize>)>::new());
        while let Some((node, last)) = open.pop_front() {
            let Some((wanted, _)) = actions.get(node.shown) else {
                let back = Vec::from_iter(std::iter::successors(last, |&at| steps[at].1));
                return Ok(back.into_iter().rev().map(|at| (steps[at].0.clone(), None)).collect());
            };
            if !seen.insert(node) {
                continue;
            }
            meter.pay(cost::FORMULA_NODE, 1)?;
            for (label, next) in self.onward(node, wanted, meter)? {
                match label {
                    None => open.push_front((next, last)),
                    Some(label) => {
                        open.push_back((next, Some(steps.len())));
                        steps.push((label, last));
                    }
                }
            }
        }
        Ok(Vec::new())
    }

    /// The nodes that follow, each with the label that is seen on the way.
    fn onward(&mut self, node: RunNode, wanted: &Label, meter: &mut Meter) -> Work<Vec<(Option<Label>, RunNode)>> {
        let mut onward = Vec::new();
        if let Some((position, has_waited)) = node.tree {
            for (label, target) in self.space.tree_transitions(node.state, position, has_waited, meter)? {
                let tree = Some((position, has_waited || label.is_timed()));
                onward.extend(target.keys().map(|state| (None, RunNode { state, tree, ..node })));
            }
            return Ok(if onward.is_empty() { vec![(None, RunNode { tree: None, ..node })] } else { onward });
        }
        for (label, target) in self.moves(node.state, meter)? {
            if label == *wanted || label.action().is_none() {
                let shown = node.shown + usize::from(label == *wanted);
                let seen = Some(label).filter(|label| *label != Label::Tau || !self.relation.abstracts_from_tau());
                onward.extend(target.keys().map(|state| (seen.clone(), RunNode { state, shown, tree: None })));
            }
        }
        if self.relation.sums_delays() {
            let entering = |position| (Some(Label::Span), RunNode { tree: Some((position, false)), ..node });
            onward.extend(self.space.spanning(node.state, meter)?.into_iter().map(entering));
        }
        Ok(onward)
    }
}
