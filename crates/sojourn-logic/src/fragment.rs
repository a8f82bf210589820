//! Which relations *keep* a formula: they give it one value in any two equivalent states.

use crate::{Form, ModalFormula, Modality};
use sojourn_base::automaton::Label;
use sojourn_base::question::{Delays, Matching, Relation};

/// The part of a formula that a relation does not keep.
pub enum Unkept<'f> {
    /// The modality that this part starts with.
    Modality(&'f ModalFormula),
    /// An `and` or an `or` directly after a `wait`. The state in which a span ends may vanish, and a scheduler must not
    /// see how its coins fall.
    Connective(&'f ModalFormula),
}

/// Whether the modality that a part starts with is one of the relation's.
fn has_modality(relation: Relation, form: &Form) -> bool {
    let (matching, delays) = (relation.matching(), relation.delays());
    match form {
        Form::Number(_) | Form::Not(_) | Form::And(_) | Form::Or(_) | Form::Coin(_) => true,
        Form::Step(_, Modality::Strong(_), _) | Form::Exactly(..) => matches!(matching, Matching::Strong),
        Form::Step(_, Modality::Weak(label), _) => match delays {
            Delays::OneByOne => true,
            Delays::Summed => !label.is_timed() || *label == Label::REST,
            Delays::Fixed => !label.is_timed(),
        },
        Form::Step(_, Modality::Single(_), _) | Form::Wait { .. } => relation.sums_delays(),
        Form::Step(_, Modality::After(_), _) => relation.needs_fixed_delays(),
    }
}

impl ModalFormula {
    pub fn kept_by(&self) -> Vec<Relation> {
        Relation::ALL.into_iter().filter(|&relation| self.unkept(relation).is_none()).collect()
    }

    /// The first part that the relation does not keep.
    pub fn unkept(&self, relation: Relation) -> Option<Unkept<'_>> {
        self.parts().into_iter().find_map(|part| match part.form() {
            form if !has_modality(relation, form) => Some(Unkept::Modality(part)),
            Form::Wait { rows, .. } => rows.iter().find_map(|(_, row)| row.connective()).map(Unkept::Connective),
            _ => None,
        })
    }

    /// Its first `and` or `or` outside all modalities.
    pub(crate) fn connective(&self) -> Option<&ModalFormula> {
        match self.form() {
            Form::And(_) | Form::Or(_) => Some(self),
            Form::Not(_) | Form::Coin(_) => self.form().operands().into_iter().find_map(ModalFormula::connective),
            Form::Number(_) | Form::Step(..) | Form::Exactly(..) | Form::Wait { .. } => None,
        }
    }
}
