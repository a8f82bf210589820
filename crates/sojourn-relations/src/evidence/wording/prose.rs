//! A text in pieces. Names and numbers stay apart from the words, so nothing ever has to find them in a sentence.

use serde::Serialize;
use sojourn_base::number::{Fraction, Numeral, Q};
use std::fmt;

/// A fraction of this many characters also gets its rounded value, and one of more than `UNREADABLE` gets only that.
const LONG: usize = 5;
const UNREADABLE: usize = 12;
/// Among other numbers, a fraction of up to this many characters stands alone.
const BRIEF: usize = 7;
/// The significant digits of a rounded value: the fewest that tell it from 1 and from the number it is compared with.
const DIGITS: std::ops::Range<usize> = 3..18;

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Piece {
    Words(String),
    /// An action or a process, as it was written.
    Name(String),
    /// The name of a state, which may be a term with fractions in it.
    State(String),
    /// `about` is absent if the fraction is simple enough.
    Number {
        exact: Fraction,
        about: Option<String>,
    },
    Function(Numeral),
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify))]
pub struct Prose(Vec<Piece>);

/// Joins words, numbers and prose.
macro_rules! say {
    ($($part:expr),* $(,)?) => { Prose::default()$(.and(Prose::from($part)))* };
}
pub(super) use say;

impl Prose {
    pub fn name(name: impl ToString) -> Prose {
        Prose(vec![Piece::Name(name.to_string())])
    }

    pub fn state(name: String) -> Prose {
        Prose(vec![Piece::State(name)])
    }

    /// A number, with enough digits to tell it from `other`.
    pub(super) fn number_beside(value: &Q, other: &Q) -> Prose {
        if value.function().is_some() {
            return Prose(vec![Piece::Function(value.numeral())]);
        }
        let exact = value.fraction();
        let length = exact.to_string().len();
        let is_plain = length < LONG || exact.numerator == "1" || exact.denominator.trim_end_matches('0') == "1";
        let stands_out = |&digits: &usize| {
            [other, &Q::ONE].into_iter().all(|other| other == value || other.rounded(digits) != value.rounded(digits))
        };
        let digits = if is_plain && length <= UNREADABLE { None } else { DIGITS.into_iter().find(stands_out) };
        // A long number that no digits tell from a short one is given by how far it lies from that.
        let one = Q::ONE;
        let offset = || {
            let is_short = |near: &&Q| near.function().is_none() && near.to_string().len() <= BRIEF;
            let near = [other, &one]
                .into_iter()
                .filter(is_short)
                .find(|near| near.rounded(DIGITS.end - 1) == value.rounded(DIGITS.end - 1))?;
            let sign = if value < near { "−" } else { "+" };
            (length > UNREADABLE).then(|| format!("{near} {sign} {}", (value - near).abs().rounded(DIGITS.start)))
        };
        Prose(vec![Piece::Number { exact, about: digits.map(|digits| value.rounded(digits)).or_else(offset) }])
    }

    /// A number that is one of many, so that a short fraction does without its rounded value.
    pub(super) fn brief(value: &Q) -> Prose {
        let mut number = Prose::from(value);
        if let [Piece::Number { exact, about }] = &mut number.0[..]
            && exact.to_string().len() <= BRIEF
        {
            *about = None;
        }
        number
    }

    pub fn and(mut self, more: Prose) -> Prose {
        self.0.extend(more.0);
        self
    }

    /// With a capital, unless it starts with a name, and with a full stop.
    pub(super) fn sentence(mut self) -> Prose {
        if let Some(Piece::Words(words)) = self.0.first_mut()
            && let Some(first) = words.get_mut(..1)
        {
            first.make_ascii_uppercase();
        }
        self.and(".".into())
    }

    /// The items with `between` them, and with `last` before the last.
    pub fn joined(items: Vec<Prose>, between: &str, last: &str) -> Prose {
        let (count, mut all) = (items.len(), Prose::default());
        for (at, item) in items.into_iter().enumerate() {
            let joint = if at + 1 == count { last } else { between };
            all = if at == 0 { item } else { say![all, joint, item] };
        }
        all
    }
}

impl From<&str> for Prose {
    fn from(words: &str) -> Prose {
        Prose(if words.is_empty() { Vec::new() } else { vec![Piece::Words(words.into())] })
    }
}

impl From<&Prose> for Prose {
    fn from(prose: &Prose) -> Prose {
        prose.clone()
    }
}

impl From<&Q> for Prose {
    fn from(value: &Q) -> Prose {
        Prose::number_beside(value, &Q::ONE)
    }
}

impl From<usize> for Prose {
    fn from(count: usize) -> Prose {
        Prose(vec![Piece::Number {
            exact: Fraction { numerator: count.to_string(), denominator: "1".into() },
            about: None,
        }])
    }
}

/// As plain text, with names in backticks.
impl fmt::Display for Prose {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|piece| match piece {
            Piece::Words(words) => f.write_str(words),
            Piece::Name(name) | Piece::State(name) => write!(f, "`{name}`"),
            Piece::Function(numeral) => f.write_str(numeral.function.as_deref().unwrap_or_default()),
            Piece::Number { exact, about: None } => exact.fmt(f),
            Piece::Number { exact, about: Some(about) } if exact.to_string().len() > UNREADABLE => {
                write!(f, "about {about}")
            }
            Piece::Number { exact, about: Some(about) } => write!(f, "{exact} (about {about})"),
        })
    }
}
