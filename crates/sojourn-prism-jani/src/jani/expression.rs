//! Expressions.

use super::json::{Json, Object};
use super::property::{is_query, query};
use super::tree::JsonValue;
use crate::Read;
use crate::expression::{Comparator, Rounding};
use crate::limits::NESTING;
use crate::real::{NumericOperator, elementary};
use crate::term::{Identifier, Operator, Term, TermKind};
use sojourn_base::text::{Place, RawDiagnostic, quoted};

const ONE: &[&str] = &["exp"];
const TWO: &[&str] = &["left", "right"];

/// JANI's operators, each with the JSON members that hold its operands.
const OPERATORS: [(&str, Operator, &[&str]); 26] = [
    ("ite", Operator::Cases, &["if", "then", "else"]),
    ("¬", Operator::Not, ONE),
    ("∧", Operator::And, TWO),
    ("∨", Operator::Or, TWO),
    ("⇒", Operator::Implies, TWO),
    ("=", Operator::Compare(Comparator::Equal), TWO),
    ("≠", Operator::Compare(Comparator::Unequal), TWO),
    ("<", Operator::Compare(Comparator::Less), TWO),
    ("≤", Operator::Compare(Comparator::AtMost), TWO),
    (">", Operator::Compare(Comparator::Greater), TWO),
    ("≥", Operator::Compare(Comparator::AtLeast), TWO),
    ("+", Operator::Arithmetic(NumericOperator::Add), TWO),
    ("-", Operator::Arithmetic(NumericOperator::Subtract), TWO),
    ("*", Operator::Arithmetic(NumericOperator::Multiply), TWO),
    ("/", Operator::Arithmetic(NumericOperator::Divide), TWO),
    ("%", Operator::Arithmetic(NumericOperator::Modulo), TWO),
    ("min", Operator::Arithmetic(NumericOperator::Min), TWO),
    ("max", Operator::Arithmetic(NumericOperator::Max), TWO),
    ("pow", Operator::RealPower, TWO),
    ("log", Operator::Arithmetic(NumericOperator::Log), TWO),
    ("abs", Operator::Abs, ONE),
    ("sgn", Operator::Sign, ONE),
    ("floor", Operator::Round(Rounding::Down), ONE),
    ("ceil", Operator::Round(Rounding::Up), ONE),
    ("trc", Operator::Round(Rounding::ToZero), ONE),
    ("aa", Operator::Index, &["exp", "index"]),
];

pub(super) fn term(json: Json) -> Read<Term> {
    nested(json, 0)
}

/// Flattens JANI's nested binary operators, as in `a + b - c`, `a ∧ (b ∧ c)` or a chain of `ite`, into one term.
pub(super) fn nested(mut json: Json, depth: usize) -> Read<Term> {
    NESTING.admit(depth, json.place())?;
    // The operators along the left spine, each with its right operand, the outermost first.
    let mut rest = Vec::new();
    let mut row = loop {
        match form(json)? {
            JaniForm::Leaf(term) => break term,
            JaniForm::Query(object) => break query(object, depth + 1)?,
            JaniForm::Applied(operator, operands) if groups_left(&operator) => {
                rest.push((operator, operands[1], json.place()));
                json = operands[0];
            }
            JaniForm::Applied(operator, operands) => break applied(operator, operands, json.place(), depth)?,
        }
    };
    for (operator, right, place) in rest.into_iter().rev() {
        for operand in continued(&operator, vec![right])? {
            row = row.joined(operator.clone(), nested(operand, depth + 1)?)?;
        }
        row.place = place;
    }
    Ok(row)
}

fn applied(operator: Operator, operands: Vec<Json>, place: Place, depth: usize) -> Read<Term> {
    let mut terms = Vec::new();
    for operand in continued(&operator, operands)? {
        terms.push(nested(operand, depth + 1)?);
    }
    Term::apply(operator, terms, place)
}

fn groups_left(operator: &Operator) -> bool {
    matches!(operator, Operator::And | Operator::Or | Operator::Arithmetic(_))
}

/// Splices in the last operand's operands while it has the same operator: `a ∧ (b ∧ c)` gives `a, b, c`.
fn continued<'d>(operator: &Operator, mut operands: Vec<Json<'d>>) -> Read<Vec<Json<'d>>> {
    use NumericOperator::{Add, Max, Min, Multiply};
    use Operator::{And, Cases, Implies, Or};
    while matches!(operator, And | Or | Implies | Cases | Operator::Arithmetic(Add | Multiply | Min | Max))
        && let JaniForm::Applied(inner, more) = form(operands[operands.len() - 1])?
        && inner == *operator
    {
        operands.pop();
        operands.extend(more);
    }
    Ok(operands)
}

enum JaniForm<'d> {
    Leaf(Term),
    Query(Object<'d>),
    Applied(Operator, Vec<Json<'d>>),
}

fn form(json: Json) -> Read<JaniForm> {
    let kind = match json.value() {
        JsonValue::Truth(truth) => TermKind::Truth(*truth),
        JsonValue::Number(spelling) => TermKind::Number((*spelling).into()),
        JsonValue::Text(_) => TermKind::Name(json.word()?.name),
        _ => return operation(json.any_object("an expression")?),
    };
    Ok(JaniForm::Leaf(Term::leaf(kind, json.place())))
}

/// e is `exp(1)`, and π is `acos(-1)`.
fn constant(name: Json, place: Place) -> Read<Term> {
    let (function, operand) = match name.text()? {
        "e" => ("exp", "1"),
        "π" => ("acos", "-1"),
        _ => return Err(name.word()?.is_no("constant", ["e", "π"])),
    };
    Term::apply(Operator::Elementary(function.into()), vec![Term::leaf(TermKind::Number(operand.into()), place)], place)
}

fn operation(object: Object) -> Read<JaniForm> {
    let place = object.json.place();
    let refused = |why: String| Ok(JaniForm::Leaf(Term::leaf(TermKind::Refused(why), place)));
    if let Some(name) = object.get("constant") {
        return constant(name, place).map(JaniForm::Leaf);
    } else if object.get("distribution").is_some() {
        return refused("sampling from a distribution is not supported".into());
    }
    let op = object.need("op")?;
    if is_query(op.text()?) {
        return Ok(JaniForm::Query(object));
    }
    let bound = |object: Object| object.need("var").and_then(Json::word).map(|word| word.name);
    let is_choice = |inner: &Object| inner.get("op").is_some_and(|op| op.text() == Ok("nondet"));
    if op.text()? == "trc"
        && let Some(inner) = object.need("exp")?.any_object("an expression").ok().filter(is_choice)
    {
        return Ok(JaniForm::Applied(Operator::Any(bound(inner)?), vec![inner.need("exp")?]));
    }
    let (operator, operands) = match op.text()? {
        "nondet" => {
            return refused("a choice among real numbers is not supported; `trc` around it makes it whole".into());
        }
        "av" => (Operator::List, object.need("elements")?.items()?),
        "ac" => (Operator::Build(bound(object)?), vec![object.need("length")?, object.need("exp")?]),
        "call" => (Operator::Call(object.need("function")?.word()?.name), object.need("args")?.items()?),
        // The specification lacks this one, but Storm reads it.
        "-" if object.get("left").is_none() && object.get("exp").is_some() => {
            (Operator::Negate, vec![object.need("exp")?])
        }
        name if elementary(name).is_some() => (Operator::Elementary(name.into()), vec![object.need("exp")?]),
        name @ ("der" | "da" | "dv" | "oa" | "ov" | "empty") => {
            return refused(format!("the operator {} is not supported", quoted(name)));
        }
        name => match OPERATORS.into_iter().find(|(known, ..)| *known == name) {
            Some((_, operator, members)) => {
                (operator, members.iter().map(|member| object.need(member)).collect::<Read<_>>()?)
            }
            None => return Err(unknown_operator(op.word()?)),
        },
    };
    Ok(JaniForm::Applied(operator, operands))
}

fn unknown_operator(word: Identifier) -> RawDiagnostic {
    let error = word.is_no("operator", OPERATORS.map(|(name, ..)| name));
    if word.name.contains(['?', 'â', 'Â', '\u{fffd}']) {
        return error.hint("JANI has signs such as `∧` and `≤`, so the file must be saved as UTF-8");
    }
    error
}

/// The expression in an object such as `"guard": { "exp": … }`.
pub(super) fn wrapped(object: Object, name: &str) -> Read<Option<Term>> {
    object.get(name).map(|json| term(json.object("an object with `exp`", ONE)?.need("exp")?)).transpose()
}
