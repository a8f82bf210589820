//! Spells out `sum`, `par` and `interleave`: their body is evaluated once for each value of the index.

use crate::actions::ActionList;
use crate::arithmetic::Computed;
use crate::errors::{MAX_COMPONENTS, MAX_SUMMANDS};
use crate::instance::{Instance, NodeValue, brief};
use crate::syntax::{ExpressionSyntax, IndexRange, Indexed, IndexedOperator, NodeId};
use sojourn_base::budget::grouped;
use sojourn_base::number::Q;
use sojourn_base::text::{RawDiagnostic, quoted};

/// The most nodes of syntax that the ranges of one definition may be spelt out to.
const MAX_SPELT_OUT: usize = 2_000_000;

impl Instance<'_> {
    pub fn indexed(&mut self, id: NodeId, indexed: &Indexed) -> Computed<NodeValue> {
        let Indexed { operator, range, body } = indexed;
        let (mut index, count) = self.values_of(indexed)?;
        let (outer, mut members) = (self.copies, Vec::new());
        self.copies *= count;
        for _ in 0..count {
            let known = self.failures.len();
            self.scope.indices.push(index.clone());
            members.push((body.root, self.evaluate(*body)));
            self.scope.indices.pop();
            for failure in &mut self.failures[known..] {
                *failure = failure.take().map(|it| it.continued(&format!(", for `{} = {index}`", range.index.name)));
            }
            index += &Q::ONE;
        }
        self.copies = outer;
        let sync = match operator {
            IndexedOperator::Sum => return Ok(self.choice(id, &members)),
            IndexedOperator::Par => None,
            IndexedOperator::Interleave => Some(self.terms.list(ActionList::default())),
        };
        Ok(members.into_iter().fold(NodeValue::Absent, |left, (_, right)| self.parallel(id, left, sync, right)))
    }

    /// The first value of a range, and how many it has.
    fn values_of(&mut self, Indexed { operator, range, body }: &Indexed) -> Computed<(Q, usize)> {
        let IndexRange { bounds: [from, to], .. } = range;
        let (first, last) = (self.bound(from)?, self.bound(to)?);
        let size = (&(&last - &first) + &Q::ONE).max(Q::ZERO);
        let count = size.as_small().and_then(|[count, _]| usize::try_from(count).ok()).unwrap_or(usize::MAX);
        let refuse = |message: String| Err(Some(RawDiagnostic::error(from.place.to(to.place), message)));
        let limit = |most: usize| grouped(most as u64);
        if *operator != IndexedOperator::Sum && count > MAX_COMPONENTS {
            let most = limit(MAX_COMPONENTS);
            return refuse(format!("this family has {} members, but {most} components are the limit", brief(&size)));
        }
        if count.saturating_mul(self.copies) > MAX_SUMMANDS {
            let (most, size) = (limit(MAX_SUMMANDS), brief(&size));
            return refuse(match self.copies {
                1 => format!("this range has {size} values, but {most} are the limit"),
                outer => format!(
                    "this range has {size} values for each of {outer} around it, but {most} in all are the limit"
                ),
            });
        }
        let nodes = count.saturating_mul(body.nodes().len());
        if nodes > MAX_SPELT_OUT - self.spelt_out {
            return refuse(format!("spelt out, this process has more than {} terms, the limit", limit(MAX_SPELT_OUT)));
        }
        self.spelt_out += nodes;
        Ok((first, count))
    }

    fn bound(&self, expression: &ExpressionSyntax) -> Computed<Q> {
        let value = self.scope.number(expression, "a bound")?;
        if value.floor() == value {
            return Ok(value);
        }
        let error =
            RawDiagnostic::error(expression.place, format!("a bound must be whole, but this is {}", brief(&value)));
        let rounded = format!("floor({})", expression.place.text(&self.terms.program.text));
        Err(Some(error.hint(format!("to round it down, write {}", quoted(&rounded)))))
    }
}
