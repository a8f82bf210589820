//! The value of a measure as the table shows it: exact where that is short, and with a rounded decimal.

use serde::Serialize;
use sojourn::{Extremes, PropertyValue, Value};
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
/// On a state there is room for a fraction of this length, or for so many digits.
const LONGEST_ON_STATE: usize = 7;
const DIGITS_ON_STATE: usize = 3;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum ValueKind {
    #[default]
    Number,
    Infinite,
    /// There is no long run: every scheduler is Zeno.
    TimeStops,
    Truth,
    /// A property that is refused or undecided.
    Missing,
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

/// The value as a float, unless it is infinite, missing or a wide interval.
pub(super) fn size_of(value: &Value) -> Option<f64> {
    estimate(value).map(|it| it.float().min(f64::MAX))
}

/// The least and the greatest value. A truth value counts as 0 or 1.
pub(super) fn ends_of(value: PropertyValue) -> [Value; 2] {
    match value {
        PropertyValue::Truth(truth) => [(); 2].map(|()| Value::Exact(u8::from(truth).to_string())),
        PropertyValue::Range(Extremes { least, greatest, .. }) => [least, greatest],
        number => [(); 2].map(|()| number.numbers()[0].clone()),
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
        FigureView { kind, exact, decimal, in_full, size: size_of(value), numeral, brief }
    }

    pub(super) fn is_number(&self) -> bool {
        !matches!(self.kind, ValueKind::Truth | ValueKind::Missing)
    }

    pub(super) fn of_truth(truth: bool) -> FigureView {
        FigureView { kind: ValueKind::Truth, exact: truth.to_string(), ..FigureView::default() }
    }

    pub(super) fn missing(reason: Option<String>) -> FigureView {
        let is_undecided = reason.as_ref().is_some_and(|it| it.starts_with("undecided"));
        let in_full = reason.map(|reason| if is_undecided { reason } else { format!("missing: {reason}") });
        let decimal = if is_undecided { "undecided" } else { "–" }.into();
        FigureView { kind: ValueKind::Missing, decimal, in_full, ..FigureView::default() }
    }

    /// As short as they must be beside their states. They are fractions only if all of them are short.
    pub(super) fn briefly(values: &[PropertyValue]) -> Vec<String> {
        let is_short = |value: &Value| {
            matches!(value, Value::Exact(it) if it.len() <= LONGEST_ON_STATE) || estimate(value).is_none()
        };
        let are_short = values.iter().flat_map(PropertyValue::numbers).all(is_short);
        let brief = |value: &Value| match estimate(value).filter(|_| !are_short) {
            Some(number) => {
                let decimal = rounded(&number, DIGITS_ON_STATE);
                let is_exact = matches!(value, Value::Exact(_)) && Q::parse(&decimal) == number;
                format!("{}{decimal}", if is_exact { "" } else { "≈" })
            }
            None => FigureView::new(value, DIGITS_ON_STATE).brief,
        };
        values.iter().map(|value| spelt(value, &brief)).collect()
    }

    /// As it stands beside a line of the text, or in a list.
    pub(crate) fn in_a_line(value: &PropertyValue) -> String {
        spelt(value, &|value| {
            let (exact, decimal, _) = texts(value, USUAL_DIGITS);
            format!("{exact} {decimal}").trim().into()
        })
    }
}

fn spelt(value: &PropertyValue, number: &dyn Fn(&Value) -> String) -> String {
    let mut ends = Vec::from_iter(value.numbers().into_iter().map(number));
    ends.dedup();
    if ends.is_empty() { value.to_string() } else { ends.join(" to ") }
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
