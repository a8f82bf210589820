//! A sweep: one command for each value of some constants, as in `--const lambda=1:0.5:5`, and its results as CSV.

use crate::commands::Output;
use crate::evaluations::heading;
use crate::grades::{as_text, for_spreadsheet};
use serde::Serialize;
use sojourn::{PropertyValue, Value};
use sojourn_base::budget::grouped;
use sojourn_base::collections::Interner;
use sojourn_base::number::{Q, parse_number};
use std::collections::BTreeMap;

const MOST_POINTS: u64 = 10_000;
/// The significant digits of an exact value, and of one that is known within an interval.
const EXACT_DIGITS: usize = 15;
const INTERVAL_DIGITS: usize = 7;

pub type ConstantValues = Vec<(String, String)>;

#[derive(Serialize)]
pub struct SweepPoint {
    /// The constants that vary.
    #[serde(serialize_with = "as_object")]
    pub constants: ConstantValues,
    #[serde(flatten)]
    pub output: Output,
}

fn as_object<S: serde::Serializer>(constants: &ConstantValues, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(constants.iter().map(|(name, value)| (name, value)))
}

/// The first value, the step and the last of `1:0.5:5`, or of `1:5`. `None` for any other value, such as `a ? 1 : 2`.
fn range(value: &str) -> Option<[Q; 3]> {
    match &value.split(':').map(|part| parse_number(part.trim()).ok()).collect::<Option<Vec<Q>>>()?[..] {
        [first, last] => Some([first.clone(), Q::ONE, last.clone()]),
        [first, step, last] => Some([first, step, last].map(Q::clone)),
        _ => None,
    }
}

/// All combinations of the values of the constants that have a range. The last varies fastest. `None` if none has.
pub fn valuations(constants: &ConstantValues) -> Option<Result<Vec<ConstantValues>, String>> {
    let ranges: Vec<_> = constants.iter().filter_map(|(name, value)| Some((name, value, range(value)?))).collect();
    let mut all = vec![ConstantValues::new()];
    for (name, text, [first, step, last]) in &ranges {
        if step.is_zero() || (&(last - first) / step).is_negative() {
            return Some(Err(format!(
                "the range `{text}` of `{name}` never gets to its end; write it as first:step:last"
            )));
        }
        let count = &(&(last - first) / step).floor() + &Q::ONE;
        let total =
            (&count * &Q::ratio(all.len() as i64, 1)).as_small().filter(|[total, _]| *total as u64 <= MOST_POINTS);
        let Some([total, _]) = total else {
            return Some(Err(format!("the ranges have more than {} points, the limit", grouped(MOST_POINTS))));
        };
        let values: Vec<String> =
            (0..total / all.len() as i64).map(|at| (first + &(step * &Q::ratio(at, 1))).to_string()).collect();
        let extended = |start: &ConstantValues| {
            Vec::from_iter(values.iter().map(|it| [&start[..], &[((*name).clone(), it.clone())]].concat()))
        };
        all = all.iter().flat_map(extended).collect();
    }
    (!ranges.is_empty()).then_some(Ok(all))
}

/// A decimal, since a spreadsheet would take `1/2` for a date. The cell of a wide interval stays empty.
fn decimal(value: &Value) -> String {
    match value {
        Value::Exact(fraction) => Q::parse(fraction).rounded(EXACT_DIGITS),
        Value::Between { low, high, wide: false, .. } => {
            Q::of_float((low + high) / 2.0).unwrap_or_default().rounded(INTERVAL_DIGITS)
        }
        Value::Infinity => "infinity".into(),
        _ => String::new(),
    }
}

/// The results at one point, each with its heading.
fn results(output: &Output) -> Vec<(String, Option<PropertyValue>)> {
    match output {
        Output::Evaluated { values, .. } => {
            let rows = values.iter().flat_map(|it| {
                let states = it
                    .states
                    .iter()
                    .flatten()
                    .map(|each| (format!("{} in {}", heading(it), each.state), Some(each.value.clone())));
                (it.value.is_some() || it.states.is_none())
                    .then(|| (heading(it), it.value.clone()))
                    .into_iter()
                    .chain(states)
            });
            rows.collect()
        }
        Output::Measured(measured) => measured
            .measures
            .iter()
            .map(|(measure, it)| (measure.to_string(), Some(PropertyValue::Range(it.clone()))))
            .collect(),
        _ => Vec::new(),
    }
}

/// A result has two columns if its least and its greatest value differ at some point.
pub fn csv(points: &[SweepPoint], is_for_terminal: bool) -> String {
    let listed = Vec::from_iter(points.iter().map(|point| results(&point.output)));
    let headings: Interner<String> = listed.iter().flatten().map(|(heading, _)| heading.clone()).collect();
    let rows = Vec::from_iter(listed.into_iter().map(BTreeMap::from_iter));
    let mut columns = Vec::new();
    for heading in &headings {
        let is_split = |it: &PropertyValue| matches!(it, PropertyValue::Range(ends) if ends.least != ends.greatest);
        match rows.iter().filter_map(|row| row.get(heading)?.as_ref()).any(is_split) {
            true => {
                columns.extend([(format!("least {heading}"), heading, 0), (format!("greatest {heading}"), heading, 1)])
            }
            false => columns.push((heading.clone(), heading, 0)),
        }
    }
    let mut table = csv::Writer::from_writer(Vec::new());
    let names = points[0].constants.iter().map(|(name, _)| name);
    let _ = table.write_record(names.chain(columns.iter().map(|(title, ..)| title)).map(|title| as_text(title)));
    for (point, row) in points.iter().zip(&rows) {
        let cell = |(_, heading, end): &(String, &String, usize)| match row.get(*heading).and_then(Option::as_ref) {
            Some(PropertyValue::Truth(truth)) => truth.to_string(),
            value => value
                .map(PropertyValue::numbers)
                .and_then(|all| all.get(*end).or(all.first()).map(|it| decimal(it)))
                .unwrap_or_default(),
        };
        let constants = point.constants.iter().map(|(_, value)| Q::parse(value).rounded(EXACT_DIGITS));
        let _ = table.write_record(constants.chain(columns.iter().map(cell)));
    }
    let text = String::from_utf8_lossy(&table.into_inner().unwrap_or_default()).into();
    if is_for_terminal { text } else { for_spreadsheet(text) }
}
