//! The value of a measure as the table shows it: exact where that is short, and with a rounded decimal.

use serde::Serialize;
use sojourn::Value;
use sojourn_base::budget::grouped;
use sojourn_base::number::{Numeral, Q};
use tsify::Tsify;

/// A fraction longer than the first is shown only on request, and one longer than the second only by the command.
const LONGEST_FRACTION: usize = 15;
const LONGEST_IN_FULL: usize = 400;
/// Significant digits: as a rule, at most for an interval, and at most to tell two values apart.
pub(super) const USUAL_DIGITS: usize = 4;
const INTERVAL_DIGITS: usize = 6;
const MOST_DIGITS: usize = 14;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum ValueKind {
    #[default]
    Number,
    Infinite,
    /// There is no long run: every scheduler is Zeno.
    TimeStops,
}

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct FigureView {
    kind: ValueKind,
    /// Either may be empty.
    exact: String,
    decimal: String,
    /// The exact value or the bounds, where only a decimal is on show.
    in_full: Option<String>,
    /// For the plot: the value as a float, unless it is infinite, missing or a wide interval.
    size: Option<f64>,
    /// The value as a numeral with the usual digits, if it is exact. Otherwise `brief` describes it.
    numeral: Option<Numeral>,
    brief: String,
}

/// The fraction, or the middle of a narrow interval.
fn estimate(value: &Value) -> Option<Q> {
    match value {
        Value::Exact(fraction) => Some(Q::parse(fraction)),
        Value::Between { low, high, wide: false, .. } => Q::of_float((low + high) / 2.0),
        _ => None,
    }
}

fn rounded(number: &Q, digits: usize) -> String {
    number.rounded_apart_from_one(digits..digits.max(MOST_DIGITS) + 1)
}

/// The number of significant digits that tells two values apart.
pub(super) fn digits_for(values: [&Value; 2]) -> usize {
    let [Some(one), Some(other)] = values.map(estimate) else { return USUAL_DIGITS };
    (USUAL_DIGITS..MOST_DIGITS).find(|&digits| rounded(&one, digits) != rounded(&other, digits)).unwrap_or(MOST_DIGITS)
}

impl FigureView {
    pub(super) fn new(value: &Value, digits: usize) -> FigureView {
        let (exact, decimal, in_full) = texts(value, digits);
        let (usual_exact, usual_decimal, _) = texts(value, USUAL_DIGITS);
        let (estimate, brief) = (estimate(value), if usual_exact.is_empty() { usual_decimal } else { usual_exact });
        let numeral = estimate.as_ref().filter(|_| matches!(value, Value::Exact(_)));
        let numeral = numeral.map(|number| Numeral { rough: rounded(number, USUAL_DIGITS), ..number.numeral() });
        let kind = match value {
            Value::Infinity => ValueKind::Infinite,
            Value::TimeStops => ValueKind::TimeStops,
            _ => ValueKind::Number,
        };
        FigureView { kind, exact, decimal, in_full, size: estimate.map(|it| it.float().min(f64::MAX)), numeral, brief }
    }
}

/// The exact value, the decimal, and the value in full.
fn texts(value: &Value, digits: usize) -> (String, String, Option<String>) {
    match value {
        Value::Exact(fraction) => fraction_texts(fraction, digits),
        Value::Between { low, high, .. } => {
            let bound = |float: f64, digits| Q::of_float(float).map_or("∞".into(), |it| rounded(&it, digits));
            let decimal = match estimate(value) {
                Some(middle) => format!("≈ {}", rounded(&middle, digits.min(INTERVAL_DIGITS))),
                // Widening by 1% keeps the bounds valid after rounding to three digits.
                None => format!("between {} and {}", bound(0.99 * low, 3), bound(1.01 * high, 3)),
            };
            let whole = |float: &f64| format!("{float:?}").trim_end_matches(".0").replace("inf", "infinity");
            let [low, high] = [low, high].map(whole);
            (String::new(), decimal, Some(format!("surely between {low} and {high}")))
        }
        Value::Infinity => ("∞".into(), String::new(), None),
        _ => (String::new(), "time stops".into(), None),
    }
}

fn fraction_texts(fraction: &str, digits: usize) -> (String, String, Option<String>) {
    let number = Q::parse(fraction);
    let decimal = rounded(&number, digits);
    if fraction.len() > LONGEST_FRACTION {
        let in_full = match fraction.len() > LONGEST_IN_FULL {
            true => format!("an exact number of {} digits", grouped(fraction.replace('/', "").len() as u64)),
            false => format!("exactly {fraction}"),
        };
        return (String::new(), format!("≈ {decimal}"), Some(in_full));
    }
    let beside = match fraction.contains('/') {
        true if Q::parse(&decimal) == number => format!("({decimal})"),
        true => format!("(≈ {decimal})"),
        false => String::new(),
    };
    (fraction.into(), beside, None)
}
