//! The properties of a model, and the operators that only they have.

use super::expression::{nested, term};
use super::json::{Json, Object};
use crate::Read;
use crate::property::FilterOperator;
use crate::property::syntax::{
    Accumulation, BoundsSyntax, CTL, EarnedSyntax, ExtentSyntax, OBJECTIVES, PathSyntax, PropertySyntax,
    QuantitySyntax, QuerySyntax, REWARD_BOUNDS, Temporal,
};
use crate::term::{Term, TermKind};
use sojourn_base::text::RawDiagnostic;
use sojourn_mdp::Sense;

const FILTERS: [(&str, FilterOperator); 10] = [
    ("min", FilterOperator::Min),
    ("max", FilterOperator::Max),
    ("sum", FilterOperator::Sum),
    ("avg", FilterOperator::Average),
    ("count", FilterOperator::Count),
    ("∀", FilterOperator::ForAll),
    ("∃", FilterOperator::Exists),
    ("argmin", FilterOperator::ArgMin),
    ("argmax", FilterOperator::ArgMax),
    ("values", FilterOperator::Range),
];
const OPERATORS: &str =
    "filter Pmin Pmax Emin Emax Smin Smax U W R F G ∀ ∃ initial deadlock timelock Multi Tradeoff Quantile";

pub(super) fn property(json: Json) -> Read<PropertySyntax> {
    let object = json.any_object("a property")?;
    let word = object.need("name")?.word()?;
    Ok(PropertySyntax { place: word.place, word: Some(word), term: object.need("expression").and_then(term) })
}

pub(super) fn is_query(operator: &str) -> bool {
    OPERATORS.split(' ').any(|own| own == operator)
}

/// An expression whose operator [`is_query`].
pub(super) fn query(object: Object, depth: usize) -> Read<Term> {
    let (operator, place) = (object.need("op")?.text()?, object.opening());
    let operand = |name: &str| nested(object.need(name)?, depth);
    let refuse = |message: &str| Err(RawDiagnostic::error(place, message));
    let sense = Some(if operator.ends_with("min") { Sense::Least } else { Sense::Greatest });
    let query = match operator {
        "initial" => return Ok(Term::leaf(TermKind::Label("init".into()), place)),
        "deadlock" => return Ok(Term::leaf(TermKind::Label("deadlock".into()), place)),
        "timelock" => return refuse("`timelock` is not supported, since it is about clocks"),
        "∀" | "∃" => return refuse(CTL),
        "filter" => {
            let function = object.json.object("a filter", &["op", "fun", "values", "states"])?.need("fun")?.word()?;
            let known = FILTERS.iter().find(|(name, _)| **name == *function.name);
            let &(_, operator) = known.ok_or_else(|| function.is_no("filter", FILTERS.map(|(name, _)| name)))?;
            QuerySyntax::Filter { operator, values: operand("values")?, states: operand("states")? }
        }
        "Pmin" | "Pmax" => {
            object.json.object("a probability", &["op", "exp"])?;
            QuerySyntax::Operator { quantity: QuantitySyntax::Probability(operand("exp")?), sense, threshold: None }
        }
        "Emin" | "Emax" | "Smin" | "Smax" => QuerySyntax::Operator {
            quantity: expectation(object, operator.starts_with('S'), depth)?,
            sense,
            threshold: None,
        },
        "U" | "W" | "R" | "F" | "G" => {
            let (left, right) = match operator {
                "F" | "G" => (Term::leaf(TermKind::Truth(operator == "F"), place), operand("exp")?),
                _ => (operand("left")?, operand("right")?),
            };
            let temporal = match operator {
                "U" | "F" => Temporal::Until,
                "W" => Temporal::WeakUntil,
                _ => Temporal::Release,
            };
            QuerySyntax::Path(PathSyntax::Binary(left, temporal, Box::new(bounds(object, depth)?), right))
        }
        _ => return refuse(OBJECTIVES),
    };
    Term::query(query, place)
}

fn bounds(path: Object, depth: usize) -> Read<BoundsSyntax> {
    path.json.object("a path", &["op", "left", "right", "exp", "step-bounds", "time-bounds", "reward-bounds"])?;
    path.refuse("reward-bounds", "").map_err(|error| RawDiagnostic::error(error.place, REWARD_BOUNDS))?;
    let (json, count_steps) = match (path.get("time-bounds"), path.get("step-bounds")) {
        (None, None) => return Ok(BoundsSyntax::default()),
        (Some(_), Some(second)) => return Err(second.error("bounds on both time and steps are not supported")),
        (Some(json), None) => (json, false),
        (None, Some(json)) => (json, true),
    };
    let interval = json.object("an interval", &["lower", "lower-exclusive", "upper", "upper-exclusive"])?;
    let bound = |name: &str| {
        let is_strict = interval.get(&format!("{name}-exclusive")).map_or(Ok(false), Json::truth)?;
        interval.get(name).map(|json| Read::Ok((nested(json, depth)?, is_strict))).transpose()
    };
    Ok(BoundsSyntax { lower: bound("lower")?, upper: bound("upper")?, count_steps })
}

fn expectation(object: Object, is_long_run: bool, depth: usize) -> Read<QuantitySyntax> {
    let members = ["op", "exp", "accumulate", "reach", "step-instant", "time-instant", "reward-instants"];
    object.json.object("an expectation", &members)?;
    object.refuse("reward-instants", "").map_err(|error| RawDiagnostic::error(error.place, REWARD_BOUNDS))?;
    let mut accumulation = Accumulation::default();
    for word in object.list("accumulate", Json::word)? {
        match &*word.name {
            "steps" => accumulation.steps = true,
            "time" => accumulation.time = true,
            "exit" => accumulation.exit = true,
            _ => return Err(word.is_no("way to accumulate", ["steps", "time", "exit"])),
        }
    }
    let (value, accumulates) = (nested(object.need("exp")?, depth)?, accumulation != Accumulation::default());
    let ends: Vec<_> =
        ["reach", "time-instant", "step-instant"].into_iter().filter_map(|it| Some((it, object.get(it)?))).collect();
    let extent = match ends[..] {
        [] if is_long_run => ExtentSyntax::LongRun,
        [] if accumulates => ExtentSyntax::Whole,
        [("reach", goal)] if accumulates && !is_long_run => ExtentSyntax::Until(nested(goal, depth)?),
        [(name @ ("time-instant" | "step-instant"), instant)] if !is_long_run => {
            let extent = if accumulates { ExtentSyntax::Within } else { ExtentSyntax::At };
            extent(nested(instant, depth)?, name == "step-instant")
        }
        [] | [_] if !is_long_run => {
            return Err(RawDiagnostic::error(
                object.opening(),
                "an expectation needs `accumulate`, unless it is at an instant",
            ));
        }
        _ => return Err(ends[ends.len() - 1].1.error("this further end of the accumulation is not supported")),
    };
    Ok(QuantitySyntax::Reward(EarnedSyntax::Expression(value, accumulation), extent))
}
