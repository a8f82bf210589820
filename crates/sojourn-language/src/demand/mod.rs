//! On-the-fly exploration: builds only the local states that a network reaches.
//!
//! A component may be infinite alone, like a counter, or run into an error, and yet be restricted by its partners or by
//! maximal progress. So two methods alternate, with a larger bound in each round. One builds each component whole,
//! which needs no product. The other traverses the product, and computes a local transition only when it is taken.

mod node;
mod offer;

use super::actions::ActionList;
use super::build::{Construction, Extent};
use super::errors::Spoiled;
use super::growth::{endless_in_network, suspicion};
use super::unfold::ShapePiece;
use node::Joint;
use offer::{Setback, Traversed};
use sojourn_base::automaton::{Network, State};
use sojourn_base::budget::Halt;
use sojourn_base::text::RawDiagnostic;

/// The state bound for a component in the first round, and the factor by which it grows in each further round.
const FIRST_BOUND: usize = 4096;
const BOUND_GROWTH: usize = 4;
/// A round expands up to this many stretches of `bound / 2` states, or fewer once a component has `bound / 2` states.
const STRETCHES: usize = 8;

impl Construction<'_, '_> {
    /// A network with the same product as these pieces, once `hidden` is hidden.
    pub fn reached_network(&mut self, pieces: &[ShapePiece], hidden: &ActionList) -> Result<Network, Spoiled> {
        let mut bound = (self.unfolder.meter.max_states() / 4).clamp(2, FIRST_BOUND);
        let mut errors = match self.on_trial(pieces, bound) {
            Ok(network) => return Ok(network),
            Err(errors) => errors,
        };
        let mut traversal = Traversal { product: Joint::new(pieces.to_vec(), hidden.clone(), self)?, done: 0 };
        let is_free = |&piece: &ShapePiece| match piece {
            ShapePiece::Sequential(_) => true,
            ShapePiece::Parallel(term) | ShapePiece::Relabel(term) => self.list(term).is_empty(),
        };
        let is_free = hidden.is_empty() && pieces.iter().all(is_free);
        let halt = loop {
            match traversal.round(bound, self) {
                Ok(true) => return traversal.product.network(self),
                // In a pure interleaving only endless `tau`s can restrict a component, which would have shown by now.
                Ok(false) if is_free => return self.whole_network(pieces, Extent::Needed),
                Ok(false) => bound = bound.saturating_mul(BOUND_GROWTH),
                Err(Setback::Spoiled) => return Err(Spoiled),
                Err(Setback::Limit(halt)) => break halt,
            }
            match self.on_trial(pieces, bound) {
                Ok(network) => return Ok(network),
                Err(found) => errors = found,
            }
        };
        let outgrown = traversal.outgrown(halt, self);
        // Whole components may fit where their product does not.
        if matches!(halt, Halt::States(_) | Halt::Transitions(_))
            && errors.is_empty()
            && let Ok(network) = self.on_trial(pieces, usize::MAX)
        {
            return Ok(network);
        }
        self.unfolder.fail_by_size(outgrown).inspect_err(|_| self.unfolder.diagnostics.extend(errors))
    }

    /// The network of whole components, or else the errors that were met, which the product may never reach.
    fn on_trial(&mut self, pieces: &[ShapePiece], bound: usize) -> Result<Network, Vec<RawDiagnostic>> {
        let known = self.unfolder.diagnostics.len();
        let network = self.whole_network(pieces, Extent::Trial(bound));
        network.map_err(|Spoiled| self.unfolder.diagnostics.extract_if(known.., |it| it.is_error()).collect())
    }
}

/// A breadth-first search of a product.
struct Traversal {
    product: Joint,
    /// How many states have been expanded.
    done: usize,
}

impl Traversal {
    /// Expands the states of one round. True if the whole product has been explored.
    fn round(&mut self, bound: usize, construction: &mut Construction) -> Traversed<bool> {
        let stretch = bound / 2;
        for _ in 0..STRETCHES {
            for _ in 0..stretch {
                if self.done == self.product.len() {
                    return Ok(true);
                }
                let state = State::new(self.done);
                for offer in self.product.offers(state, construction)? {
                    self.product.target(state, &offer.origin, construction)?;
                }
                self.done += 1;
            }
            if self.product.sequentials().iter().any(|component| component.len() >= stretch) {
                break;
            }
        }
        let terms = construction.unfolder.terms.borrow();
        let waiting = self.product.sequentials().into_iter().filter_map(|component| component.last_waiting);
        let endless = waiting.into_iter().find_map(|state| endless_in_network(&terms, state));
        drop(terms);
        Ok(endless.map_or(Ok(false), |diagnostic| construction.unfolder.fail_by_size(diagnostic))?)
    }

    /// The error for an exceeded limit. If a process parameter of the largest component keeps growing, it is named.
    fn outgrown(self, halt: Halt, construction: &Construction) -> RawDiagnostic {
        let largest = self.product.sequentials().into_iter().max_by_key(|component| component.len());
        let mut recent = largest.into_iter().flat_map(|component| component.recent());
        suspicion(&construction.unfolder.terms.borrow(), &mut recent, halt).or_at(construction.place)
    }
}
