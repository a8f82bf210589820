//! JANI's `trc(nondet …)`, which chooses an integer. A command is compiled once for each combination of choices.

use super::scope::{EvaluatedAt, Scope};
use super::{Compiled, Compiler};
use crate::Read;
use crate::description::Type;
use crate::expression::Comparator;
use crate::term::{Operator, Term, TermKind};
use sojourn_base::automaton::Name;
use sojourn_base::text::RawDiagnostic;

impl Compiler<'_, '_> {
    pub(super) fn chosen(&mut self, name: &Name, condition: &Term, scope: &mut Scope) -> Read<Compiled> {
        let refuse = |message| Err(RawDiagnostic::error(condition.place, message));
        if scope.moment != EvaluatedAt::Transition {
            return refuse("`nondet` is supported only in an assignment");
        }
        let mut bounds = [None, None];
        if !self.add_bounds(name, condition, scope, &mut bounds)? {
            return refuse("`nondet` is supported only between two constant whole numbers, as in `1 ≤ i ∧ i ≤ N`");
        }
        let [Some((low, is_above)), Some((high, reaches))] = bounds else {
            return refuse("`nondet` needs a lower and an upper bound");
        };
        if low > high || low == high && (is_above || !reaches) {
            return refuse("no number satisfies this");
        }
        // `trc` truncates a real number, so `-2 < x < 3` gives -1 to 2, while `1 < x` still allows 1.
        let (low, high) = (low + i64::from(is_above && low < 0), high - i64::from(!reaches && high > 0));
        let choices = &mut self.choices;
        if choices.met == choices.ranges.len() {
            choices.ranges.push(low..=high);
        }
        (choices.met, choices.place) = (choices.met + 1, Some(condition.place));
        Ok(Compiled::int(*choices.ranges[choices.met - 1].start()))
    }

    /// Tightens `bounds` by a conjunction of bounds on `name`, and is false for any other condition. The lower bound's
    /// flag says that it is strict, and the upper bound's flag that it is not.
    fn add_bounds(
        &mut self,
        name: &Name,
        condition: &Term,
        scope: &mut Scope,
        bounds: &mut [Option<(i64, bool)>; 2],
    ) -> Read<bool> {
        let is_it = |term: &Term| matches!(&term.kind, TermKind::Name(own) if own == name);
        let (how, sides) = match &condition.kind {
            TermKind::Apply(Operator::And, parts) => {
                return parts.iter().try_fold(true, |all, part| Ok(all && self.add_bounds(name, part, scope, bounds)?));
            }
            TermKind::Apply(Operator::Compare(how), sides) if is_it(&sides[0]) != is_it(&sides[1]) => (*how, sides),
            _ => return Ok(false),
        };
        let bound = self.typed(&sides[usize::from(is_it(&sides[0]))], Type::Int, scope)?;
        if matches!(how, Comparator::Equal | Comparator::Unequal) || !bound.slots().is_empty() {
            return Ok(false);
        }
        let (bound, is_strict) = (bound.int(&[])?, matches!(how, Comparator::Less | Comparator::Greater));
        if matches!(how, Comparator::Less | Comparator::AtMost) == is_it(&sides[0]) {
            let high = (bound, !is_strict);
            bounds[1] = Some(bounds[1].map_or(high, |known| known.min(high)));
        } else {
            bounds[0] = bounds[0].max(Some((bound, is_strict)));
        }
        Ok(true)
    }
}
