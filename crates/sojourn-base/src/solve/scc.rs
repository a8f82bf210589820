//! Strongly connected components (SCCs), by Tarjan's algorithm without recursion.

use crate::collections::Lists;

/// The SCCs of a graph, numbered so that each comes after all that it can reach.
pub struct Sccs {
    /// Each node's SCC.
    pub of: Vec<u32>,
    pub members: Lists<u32>,
}

const UNSET: u32 = u32::MAX;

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
        let (mut of, mut members) = (vec![UNSET; graph.len()], Lists::default());
        // A node's entry is its position on `stack`, lowered to the least position that it is known to reach.
        let mut low = vec![UNSET; graph.len()];
        let (mut stack, mut path) = (Vec::new(), Vec::new());
        for root in (0..graph.len()).map(root) {
            let mut entering = (low[root] == UNSET).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node] = stack.len() as u32;
                    path.push((node, stack.len(), graph.get(node).iter()));
                    stack.push(node as u32);
                }
                let Some((node, position, successors)) = path.last_mut() else { break };
                let (node, position) = (*node, *position);
                match successors.next().map(|&next| next as usize) {
                    Some(next) if low[next] == UNSET => entering = Some(next),
                    Some(next) if of[next] == UNSET => low[node] = low[node].min(low[next]),
                    Some(_) => {}
                    None => {
                        path.pop();
                        if low[node] as usize == position {
                            for &member in &stack[position..] {
                                of[member as usize] = members.len() as u32;
                            }
                            members.push(stack.drain(position..).rev());
                        } else if let Some(&(parent, ..)) = path.last() {
                            low[parent] = low[parent].min(low[node]);
                        }
                    }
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
