//! The value of a measure.

use serde::Serialize;
use serde::ser::{SerializeStruct, Serializer};
use sojourn_base::number::Q;
use sojourn_measures::{Amount, Extremum, Measure};
use std::fmt;

/// The significant digits of a decimal, and the length beyond which an exact fraction is left out of a text.
const DIGITS: usize = 7;
const LONGEST_FRACTION: usize = 40;

/// The least or the greatest value of a measure.
///
/// In JSON it is a string such as `"5/6"` or `"infinity"`, `null` where time stops, or `{"low": …, "high": …}`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A fraction in lowest terms, such as `5/6`.
    Exact(String),
    /// An infinite time, throughput or reward.
    Infinity,
    /// There is no long run, since no scheduler lets time pass for ever.
    TimeStops,
    /// An interval that surely holds the value.
    #[non_exhaustive]
    Between {
        /// The value is no less than this.
        low: f64,
        /// The value is no more than this, which is infinite if no bound was found.
        high: f64,
        /// Whether it is wider than 1e-6 of its value, or than 1e-4 of it for `within` with rates and choices.
        wide: bool,
    },
}

/// The values of a measure under the best and the worst scheduler.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Extremes {
    /// No scheduler gives less.
    pub least: Value,
    /// No scheduler gives more.
    pub greatest: Value,
}

#[cfg(feature = "binding")]
#[wasm_bindgen::prelude::wasm_bindgen(typescript_custom_section)]
const VALUE: &str = r#"
/** A fraction such as "5/6", "infinity", null where time stops, or an interval that surely holds the value. */
export type Value = string | null | { low: number; high: number | "infinity"; wide?: true };
"#;

impl Value {
    /// An interval should be no wider than `width` times its value.
    #[doc(hidden)]
    pub fn new(amount: &Option<Amount>, width: f64) -> Value {
        match amount {
            None => Value::TimeStops,
            Some(Amount::Infinite) => Value::Infinity,
            Some(Amount::Exact(value)) => Value::Exact(value.to_string()),
            Some(Amount::Between([low, high])) => {
                // One float further out, so that the shortest decimals of the ends hold the value too. 0 and 1 are exact.
                let bounds = [(*low, low.next_down()), (*high, high.next_up())];
                let [low, high] = bounds.map(|(own, further)| if own == 0.0 || own == 1.0 { own } else { further });
                Value::Between { low, high, wide: !Amount::Between([low, high]).is_within(width) }
            }
        }
    }

    #[doc(hidden)]
    pub fn of_measure(extremum: &Extremum, measure: Measure) -> Value {
        match Value::new(&extremum.amount, extremum.width) {
            Value::Between { low, high, wide } if !matches!(measure, Measure::Time | Measure::Throughput) => {
                Value::Between { low, high: high.min(1.0), wide }
            }
            value => value,
        }
    }

    /// Whether it is an interval that is wider than it should be.
    pub fn is_wide(&self) -> bool {
        matches!(self, Value::Between { wide: true, .. })
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Exact(fraction) => serializer.serialize_str(fraction),
            Value::Infinity => serializer.serialize_str("infinity"),
            Value::TimeStops => serializer.serialize_unit(),
            Value::Between { low, high, wide } => {
                let mut interval = serializer.serialize_struct("Between", 2 + usize::from(*wide))?;
                interval.serialize_field("low", low)?;
                if high.is_finite() {
                    interval.serialize_field("high", high)?;
                } else {
                    interval.serialize_field("high", "infinity")?;
                }
                if *wide {
                    interval.serialize_field("wide", wide)?;
                }
                interval.end()
            }
        }
    }
}

/// Rounds to `digits` significant digits: up if `sign` is 1, and down if it is -1.
fn rounded_outwards(value: f64, sign: i32, digits: usize) -> String {
    let Some(exact) = Q::of_float(value) else { return "infinity".into() };
    let (mut beyond, nudge) = (exact.clone(), &exact.abs() * &Q::ratio(sign.into(), 10i64.pow(digits as u32 + 1)));
    loop {
        let text = beyond.rounded(digits);
        if Q::parse(&text).cmp(&exact) as i32 != -sign {
            return text;
        }
        beyond += &nudge;
    }
}

/// Writes `5/6 ≈ 0.8333333`, only the decimal of a long fraction, or an interval such as `0.63212055 … 0.63212056`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = match self {
            Value::Exact(fraction) if !fraction.contains('/') && fraction.len() <= LONGEST_FRACTION => fraction.clone(),
            Value::Exact(fraction) => {
                let value = Q::parse(fraction);
                let decimal = value.rounded_apart_from_one(DIGITS..LONGEST_FRACTION);
                let sign = if Q::parse(&decimal) == value { '=' } else { '≈' };
                if fraction.len() > LONGEST_FRACTION {
                    format!("≈ {decimal}")
                } else {
                    format!("{fraction} {sign} {decimal}")
                }
            }
            Value::Infinity => "infinity".into(),
            Value::TimeStops => "none: time stops".into(),
            Value::Between { low, high, .. } => {
                format!("{} … {}", rounded_outwards(*low, -1, DIGITS + 1), rounded_outwards(*high, 1, DIGITS + 1))
            }
        };
        f.pad(&text)
    }
}
