//! An expression as it is written, in either language.

use crate::Read;
use crate::expression::{Comparator, Rounding};
use crate::limits::NESTING;
use crate::property::syntax::QuerySyntax;
use crate::real::NumericOperator;
use sojourn_base::automaton::Name;
use sojourn_base::text::{Place, RawDiagnostic, closest, quoted};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Identifier {
    pub name: Name,
    pub place: Place,
}

#[derive(Clone)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub place: Place,
    depth: usize,
}

#[derive(Clone)]
pub(crate) enum TermKind {
    Truth(bool),
    /// Its spelling.
    Number(Name),
    Name(Name),
    /// A name in quotes.
    Label(Name),
    Apply(Operator, Vec<Term>),
    /// An operator that only properties have.
    Query(Rc<QuerySyntax>),
    /// An unsupported construct, with the message. It is an error only if it is needed.
    Refused(String),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Operator {
    Not,
    And,
    Or,
    /// `a => b => c`, associating to the right.
    Implies,
    Iff,
    /// Conditions and their values in turn, and last the value if none holds.
    Cases,
    Compare(Comparator),
    /// On one or more operands, from the left.
    Arithmetic(NumericOperator),
    /// JANI's power, which is a real number even of two integers.
    RealPower,
    /// One of JANI's other functions on real numbers.
    Elementary(Name),
    Negate,
    Abs,
    Sign,
    Round(Rounding),
    Call(Name),
    /// An array of the operands.
    List,
    /// JANI's array constructor. The operands are the length and the element, in which this name is the index.
    Build(Name),
    Index,
    /// JANI's `trc(nondet …)`: any integer that satisfies the operand, in which this name stands for it.
    Any(Name),
}

impl Term {
    pub fn leaf(kind: TermKind, place: Place) -> Term {
        Term { kind, place, depth: 0 }
    }

    pub fn apply(operator: Operator, operands: Vec<Term>, place: Place) -> Read<Term> {
        let depth = 1 + operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
        NESTING.admit(depth, place)?;
        Ok(Term { kind: TermKind::Apply(operator, operands), place, depth })
    }

    pub fn query(query: QuerySyntax, place: Place) -> Read<Term> {
        let depth = 1 + query.operands().iter().map(|operand| operand.depth).max().unwrap_or(0);
        NESTING.admit(depth, place)?;
        Ok(Term { kind: TermKind::Query(Rc::new(query)), place, depth })
    }

    /// `self operator right`. A chain such as `a + b - c` or `a * b / c` stays one term, so it adds no nesting.
    pub fn joined(mut self, operator: Operator, right: Term) -> Read<Term> {
        use NumericOperator::*;
        use Operator::Arithmetic as Of;
        let (at, place) = (right.place, self.place.to(right.place));
        if operator == Of(Subtract) {
            return self.joined(Of(Add), Term::apply(Operator::Negate, vec![right], at)?);
        } else if operator == Of(Divide) && matches!(self.kind, TermKind::Apply(Of(Multiply), _)) {
            let one = Term::leaf(TermKind::Number("1".into()), at);
            return self.joined(Of(Multiply), Term::apply(operator, vec![one, right], place)?);
        }
        let is_row =
            matches!(operator, Operator::And | Operator::Or | Of(Add | Multiply | Divide | Modulo | Min | Max));
        if let TermKind::Apply(own, operands) = &mut self.kind
            && is_row
            && *own == operator
        {
            (self.place, self.depth) = (place, self.depth.max(right.depth + 1));
            operands.push(right);
            return NESTING.admit(self.depth, place).map(|()| self);
        }
        Term::apply(operator, vec![self, right], place)
    }

    /// Visits itself and all terms inside it, but not those inside a query.
    pub fn visit<'t>(&'t self, visitor: &mut dyn FnMut(&'t Term)) {
        visitor(self);
        if let TermKind::Apply(_, operands) = &self.kind {
            for operand in operands {
                operand.visit(visitor);
            }
        }
    }

    /// The variable that `x` or `x[i][j]` is about.
    pub fn root(&self) -> Option<&Name> {
        match &self.kind {
            TermKind::Name(name) => Some(name),
            TermKind::Apply(Operator::Index, operands) => operands[0].root(),
            _ => None,
        }
    }
}

impl Identifier {
    /// The error for defining this name twice. `first` is the earlier definition.
    pub fn repeats(&self, first: Place) -> RawDiagnostic {
        RawDiagnostic::error(self.place, format!("{} is defined twice", quoted(&self.name)))
            .related(first, "the other one")
    }

    /// The error for an unknown name of this `kind`, which suggests the closest of the `known` names.
    pub fn is_no<'k>(&self, kind: &str, known: impl IntoIterator<Item = &'k str>) -> RawDiagnostic {
        let error = RawDiagnostic::error(self.place, format!("there is no {kind} {}", quoted(&self.name)));
        let Some(near) = closest(&self.name, known) else { return error };
        let error = error.hint(format!("did you mean {}?", quoted(near)));
        // In quotes or brackets, the place holds more than the name.
        if self.place.end - self.place.start == self.name.len() { error.fix(self.place, near) } else { error }
    }
}
