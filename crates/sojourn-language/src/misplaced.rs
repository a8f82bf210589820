//! Diagnostics for a network that stands where only a sequential process may, as in `a . (P ||| Q)`.

use crate::errors::fixed_components;
use crate::program::Program;
use crate::syntax::{Definition, NodeId, Process};
use sojourn_base::collections::Interner;
use sojourn_base::text::{Place, RawDiagnostic, quoted};

impl Program {
    /// The position of the definition whose text has this node.
    pub(crate) fn owner(&self, node: NodeId) -> Option<usize> {
        let (definitions, start) = (&self.syntax.definitions, self.syntax.nodes[node].place.start);
        let last = definitions.partition_point(|each| each.word.place.start <= start).checked_sub(1)?;
        definitions[last].body.filter(|body| (body.first..=body.root).contains(&node)).map(|_| last)
    }

    /// The definition that has this node, if the calls inside the node lead back to it.
    pub(crate) fn recursion_through(&self, node: NodeId) -> Option<&Definition> {
        let owner = self.owner(node)?;
        let mut nodes = Interner::from_iter([node]);
        for at in 0.. {
            let kind = &self.syntax.nodes[*nodes.get_index(at)?].kind;
            kind.for_each_child(|child| nodes.extend([child]));
            if let Process::Call(word, _) = kind {
                let callee = *self.processes.get(&word.name)?;
                if callee == owner {
                    break;
                }
                nodes.extend(self.syntax.definitions[callee].body.map(|body| body.root));
            }
        }
        Some(&self.syntax.definitions[owner])
    }

    /// The error for recursion through a network, as in `P = a . P ||| P`, unless a process parameter may end it.
    pub(crate) fn endless_copies(&self, network: NodeId) -> Option<RawDiagnostic> {
        let name = &self.recursion_through(network).filter(|definition| definition.parameters.is_empty())?.word.name;
        let message =
            format!("{} starts a copy of itself without end, but components are fixed from the start", quoted(name));
        let hint = "keep the recursion inside one component, as in `A = a . A` and `Both = A ||| B`";
        Some(RawDiagnostic::error(self.syntax.nodes[network].place, message).hint(hint))
    }

    /// The error for a misplaced network. `usage` is the network itself, or the first call equal to the misplaced one.
    pub(crate) fn misplaced(&self, usage: NodeId, network: NodeId) -> RawDiagnostic {
        if let Some(diagnostic) = self.endless_copies(network) {
            return diagnostic;
        }
        let place = self.misplaced_use(usage);
        let error = match self.syntax.nodes[network].kind {
            Process::Block(..) => fixed_components(place).continued(", and `block` makes a network"),
            _ => fixed_components(place),
        };
        // No fix for a recursive network: wrapped in `flat`, it might nest without end.
        match self.recursion_through(network) {
            Some(_) => error,
            None => error.fix(place, format!("flat({})", place.text(&self.text))),
        }
    }

    /// The first place behind a prefix or in a choice that has the same text as this node.
    fn misplaced_use(&self, usage: NodeId) -> Place {
        let (nodes, mut found) = (&self.syntax.nodes, None);
        for node in
            nodes.iter().filter(|it| matches!(it.kind, Process::Prefix(..) | Process::Coin(_) | Process::Choice(_)))
        {
            node.kind.for_each_child(|child| {
                if nodes[child].place.text(&self.text) == nodes[usage].place.text(&self.text) {
                    found.get_or_insert(child);
                }
            });
        }
        nodes[found.unwrap_or(usage)].place
    }
}
