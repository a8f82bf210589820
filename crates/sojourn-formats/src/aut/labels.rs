//! The structure inside `.aut` labels: CADP's rates and probabilities, and mCRL2's multi-actions.

use crate::reading::{first_word, strip_word};
use sojourn_base::collections::Sorting;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    Rate,
    Probability,
}

impl Weight {
    pub fn keyword(self) -> &'static str {
        match self {
            Weight::Rate => "rate",
            Weight::Probability => "prob",
        }
    }
}

/// CADP's `rate 2.5` or `prob 0.25`, perhaps after an action, as in `a; rate 3`.
pub(super) struct WeightedLabel<'a> {
    pub action: Option<&'a str>,
    pub weight: Weight,
    /// Text that starts like a number, but may be malformed.
    pub number: &'a str,
}

pub(super) fn weighted(label: &str) -> Option<WeightedLabel<'_>> {
    let (action, last) = label.rsplit_once(';').unwrap_or(("", label));
    let (keyword, number) = first_word(last.trim());
    let weight =
        [Weight::Rate, Weight::Probability].into_iter().find(|it| strip_word(keyword, it.keyword()) == Some(""))?;
    let is_numeric = number.trim_start_matches(['+', '-', '−', '.']).starts_with(|c: char| c.is_ascii_digit());
    let is_one_number = number.split('/').all(|part| first_word(part.trim()).1.is_empty());
    let action = Some(action.trim()).filter(|action| !action.is_empty());
    (is_numeric && is_one_number).then_some(WeightedLabel { action, weight, number })
}

/// Whether a label closes a bracket that it never opened and then opens another, as `a,1) (1,b` does.
pub(super) fn runs_on(name: &str) -> bool {
    name.split_once(')').is_some_and(|(before, after)| {
        !before.contains('(') && before.contains(',') && after.trim_start().starts_with('(')
    })
}

/// The parts of one of mCRL2's multi-actions in order, so that `a|b` is `b|a`. Any other label stays as it is.
pub(super) fn sorted_parts(name: &str) -> String {
    let mut depth = 0;
    let separates = |c| {
        depth += i64::from(matches!(c, '(' | '[' | '{')) - i64::from(matches!(c, ')' | ']' | '}'));
        c == '|' && depth == 0
    };
    let mut parts: Vec<&str> = name.split(separates).map(str::trim).collect();
    if parts.len() == 1 || !parts.iter().all(|part| is_mcrl2_action(part)) {
        return name.into();
    }
    parts.order();
    parts.join("|")
}

/// A name, perhaps with arguments in brackets.
fn is_mcrl2_action(part: &str) -> bool {
    let arguments = part.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\'')).trim_start();
    part.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && (arguments.is_empty() || arguments.starts_with('(') && arguments.ends_with(')'))
}
