//! Puts built components together as the operators of their network say. Here each list of actions is spelt out, since
//! only now is it known which actions there are.

use crate::actions::ActionList;
use crate::build::{Construction, Extent};
use crate::errors::Spoiled;
use crate::syntax::{Process, Together};
use crate::term::{ProcessTerm, TermId};
use crate::unfold::ShapePiece;
use sojourn_base::automaton::{Actions, Alphabet, Component, Name, Network, Relabelling, split_data};
use sojourn_base::collections::Map;
use sojourn_base::question::Side;
use sojourn_base::text::{RawDiagnostic, quoted};
use std::collections::hash_map::Entry;

/// A part of the network, and the actions that its components have.
#[derive(Clone)]
struct Subnetwork {
    network: Network,
    alphabet: Alphabet,
    /// Whether each component has all the states that it could reach by itself.
    is_whole: bool,
}

impl Construction<'_, '_> {
    /// Composes the components as `pieces` says. There is one for each sequential piece.
    pub fn assemble(&mut self, pieces: &[ShapePiece], components: Vec<Component>) -> Result<Network, Spoiled> {
        let (mut operands, mut components) = (Vec::<Subnetwork>::new(), components.into_iter());
        // Equal terms give the very same components, so that they count as copies.
        let mut renamed = Map::<TermId, Subnetwork>::default();
        let mut alphabets = Map::<TermId, Alphabet>::default();
        for &piece in pieces {
            let whole = match piece {
                ShapePiece::Sequential(term) => {
                    let component = components.next().ok_or(Spoiled)?;
                    let alphabet = match pieces.len() {
                        1 => Alphabet::default(),
                        _ => alphabets.entry(term).or_insert_with(|| component.automaton.alphabet()).clone(),
                    };
                    let is_whole = self.finished.contains_key(&term);
                    Subnetwork { network: Network::sequential(component), alphabet, is_whole }
                }
                ShapePiece::Parallel(term) => {
                    let (right, left) = (operands.pop().ok_or(Spoiled)?, operands.pop().ok_or(Spoiled)?);
                    self.parallel(term, [left, right])?
                }
                ShapePiece::Relabel(term) => {
                    let inner = operands.pop().ok_or(Spoiled)?;
                    match renamed.entry(term) {
                        Entry::Occupied(known) => known.get().clone(),
                        Entry::Vacant(new) => new.insert(self.relabelled(term, inner)?).clone(),
                    }
                }
            };
            operands.push(whole);
        }
        Ok(operands.pop().ok_or(Spoiled)?.network)
    }

    fn parallel(&mut self, term: TermId, sides: [Subnetwork; 2]) -> Result<Subnetwork, Spoiled> {
        for side in &sides {
            self.refuse_delays(term, &side.network, "inside a network")?;
        }
        let is_whole = sides.iter().all(|side| side.is_whole);
        if is_whole {
            self.warn_of_blocking(term, &sides);
        }
        let [mut left, right] = sides;
        let mut shared = Vec::new();
        for action in right.alphabet {
            shared.extend(left.alphabet.replace(action));
        }
        let sync = match self.unfolder.get(term) {
            ProcessTerm::Parallel { sync: None, .. } => {
                let names = Actions::new(shared);
                self.shared.insert(term, ActionList { names: names.clone(), ..ActionList::default() });
                names
            }
            _ => self.list(term).among(&left.alphabet),
        };
        Ok(Subnetwork { network: left.network.parallel(sync, right.network), alphabet: left.alphabet, is_whole })
    }

    fn relabelled(&mut self, term: TermId, inner: Subnetwork) -> Result<Subnetwork, Spoiled> {
        let relabelling = Relabelling::new(&inner.alphabet, &self.image(term));
        if relabelling.blocks() {
            self.refuse_delays(term, &inner.network, "under `block`, which makes a network")?;
        }
        let alphabet = relabelling.names(&inner.alphabet);
        let network = inner.network.relabelled(relabelling, self.unfolder.meter);
        Ok(Subnetwork { network: self.within_limits(network)?, alphabet, ..inner })
    }

    /// What a `rename` or a `block` makes of an action. `None` if it is blocked.
    pub fn image(&self, term: TermId) -> impl Fn(&Name) -> Option<Name> + use<> {
        let (blocked, renaming) = match self.unfolder.get(term) {
            ProcessTerm::Rename { renaming, .. } => {
                (ActionList::default(), Some(self.unfolder.terms.borrow().renamings[renaming as usize].clone()))
            }
            _ => (self.list(term), None),
        };
        move |action| (!blocked.has(action)).then(|| renaming.as_ref().map_or(action.clone(), |it| it.name(action)))
    }

    /// The actions that a term synchronises on, hides or blocks. For `||`, [`Construction::find_shared`] comes first.
    pub fn list(&self, term: TermId) -> ActionList {
        match self.unfolder.get(term) {
            ProcessTerm::Parallel { sync: Some(list), .. }
            | ProcessTerm::Flat { hidden: list, .. }
            | ProcessTerm::Block { blocked: list, .. } => self.unfolder.terms.borrow().lists[list as usize].clone(),
            _ => self.shared.get(&term).cloned().unwrap_or_default(),
        }
    }

    /// Finds the actions of each `||` among the pieces. That takes its components whole.
    pub fn find_shared(&mut self, pieces: &[ShapePiece]) -> Result<(), Spoiled> {
        for &piece in pieces.iter().rev() {
            if let ShapePiece::Parallel(term) = piece
                && matches!(self.unfolder.get(term), ProcessTerm::Parallel { sync: None, .. })
                && !self.shared.contains_key(&term)
            {
                let own = self.unfolder.pieces(term)?;
                let outer = self.unfolder.alone_for.replace(self.unfolder.place(term));
                let built = self.whole_network(&own, Extent::Needed);
                self.unfolder.alone_for = outer;
                built?;
            }
        }
        Ok(())
    }

    fn refuse_delays(&mut self, term: TermId, operand: &Network, position: &str) -> Result<(), Spoiled> {
        if operand.as_sequential().is_some_and(|only| only.automaton.has_delays()) {
            let diagnostic =
                RawDiagnostic::error(self.clocks.delay, format!("a fixed `delay` cannot stand {position}"));
            let place = self.unfolder.place(term);
            return self.unfolder.fail(diagnostic.related(place, "the network").hint("only rates run in parallel"));
        }
        Ok(())
    }

    /// Warns of each action that the operands should take together, but that one of them never offers.
    fn warn_of_blocking(&mut self, term: TermId, operands: &[Subnetwork; 2]) {
        let (list, terms) = (self.list(term), self.unfolder.terms.borrow());
        let node = &terms.program.syntax.nodes[terms.notes[term].node];
        let Process::Parallel(_, Together::Listed(written), _) = &node.kind else { return };
        // The reader of an exercise knows that the `0` which they start from does nothing.
        let is_blank = |side: Side| terms.program.context().is_some() && operands[side].alphabet.is_empty();
        for side in Side::BOTH.into_iter().filter(|&side| !list.is_empty() && !is_blank(side)) {
            for name in list.missing_from(&operands[side].alphabet) {
                let stem = split_data(name).map_or(&**name, |(stem, _)| stem);
                let mut words = written.actions.iter().map(|action| &action.word);
                let place = words.find(|word| word.name == *name || *word.name == *stem).map(|word| word.place);
                let message =
                    format!("the {} side of `|[…]|` never offers {}, so it is blocked", side.name(), quoted(name));
                self.unfolder.diagnostics.push(RawDiagnostic::warning(place, message));
            }
        }
    }
}
