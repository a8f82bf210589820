//! Strongly connected components (SCCs), by Tarjan's algorithm without recursion.

use crate::collections::Lists;

/// The SCCs of a graph, numbered so that each comes after all that it can reach.
pub struct Sccs {
    /// Each node's SCC.
    pub of: Vec<u32>,
    pub members: Lists<u32>,
}

/// The entries of a node that the search has not come to, and of one that has its SCC. Both are above any position.
const UNSEEN: u32 = u32::MAX;
const DONE: u32 = u32::MAX - 1;

impl Sccs {
    pub fn new(graph: &Lists<u32>) -> Sccs {
        Sccs::search(graph, |turn| turn)
    }

    /// Where edges mostly lead to later nodes, as in a model that was explored breadth first, these come nearly in the
    /// reverse order of the nodes. A sweep over them then reads memory in order.
    pub fn from_last(graph: &Lists<u32>) -> Sccs {
        Sccs::search(graph, |turn| graph.len() - 1 - turn)
    }

    /// `root` gives the node from which each turn of the search starts.
    fn search(graph: &Lists<u32>, root: impl Fn(usize) -> usize) -> Sccs {
        let (mut of, mut members) = (vec![0; graph.len()], Lists::default());
        // A node's entry is its position on `stack`, lowered to the least position that it is known to reach.
        let mut low = vec![UNSEEN; graph.len()];
        // Each node on the path has its position on `stack`, and the number of its successors that have been tried.
        let (mut stack, mut path) = (Vec::new(), Vec::new());
        for root in (0..graph.len()).map(root) {
            let mut entering = (low[root] == UNSEEN).then_some(root as u32);
            loop {
                if let Some(node) = entering.take() {
                    low[node as usize] = stack.len() as u32;
                    path.push((node as usize, stack.len() as u32, 0u32));
                    stack.push(node);
                }
                let Some(&mut (node, position, ref mut tried)) = path.last_mut() else { break };
                let mut least = low[node];
                for &next in &graph.get(node)[*tried as usize..] {
                    if low[next as usize] == UNSEEN {
                        entering = Some(next);
                        break;
                    }
                    (least, *tried) = (least.min(low[next as usize]), *tried + 1);
                }
                low[node] = least;
                if entering.is_none() && path.pop().is_some() && least == position {
                    for &member in &stack[position as usize..] {
                        (of[member as usize], low[member as usize]) = (members.len() as u32, DONE);
                    }
                    members.push(stack.drain(position as usize..).rev());
                }
            }
        }
        Sccs { of, members }
    }

    /// Whether the node lies on a cycle of `graph`.
    pub fn is_cyclic(&self, node: u32, graph: &Lists<u32>) -> bool {
        self.members.get(self.of[node as usize] as usize).len() > 1 || graph.get(node as usize).contains(&node)
    }

    /// Whether `graph` has no cycle at all.
    pub fn is_acyclic(&self, graph: &Lists<u32>) -> bool {
        !(0..graph.len() as u32).any(|node| self.is_cyclic(node, graph))
    }

    /// The SCCs that no edge of `graph` leaves.
    pub fn bottoms<'a>(&'a self, graph: &'a Lists<u32>) -> impl Iterator<Item = &'a [u32]> {
        let stays =
            |&node: &u32| graph.get(node as usize).iter().all(|&next| self.of[next as usize] == self.of[node as usize]);
        self.members.iter().filter(move |members| members.iter().all(stays))
    }
}
