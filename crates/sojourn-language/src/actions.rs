//! Actions with data, and the lists and renamings that speak of them. The action `put(1, 0)` is just a name, whose
//! *stem* is `put`.

use crate::lexer::is_plain_name;
use sojourn_base::automaton::{Actions, Alphabet, Label, Name, STATE_LABEL_MARK, split_data};
use sojourn_base::collections::Set;
use sojourn_base::number::{Q, parse_number};
use sojourn_base::text::closest;
use std::rc::Rc;

/// Before a bracket, these words start something else than an action.
pub(crate) const NO_STEMS: [&str; 5] = ["rate", "delay", "when", "flat", "tau"];

pub(crate) fn with_data(stem: &Name, data: &[Q]) -> Name {
    if data.is_empty() {
        return stem.clone();
    }
    format!("{stem}({})", data.iter().map(Q::to_string).collect::<Vec<_>>().join(", ")).into()
}

/// The keyword that a stem such as `Rate` or `exp` was probably meant to be.
pub(crate) fn timing_like(stem: &str) -> Option<&'static str> {
    let stem = stem.to_lowercase();
    let near = closest(&stem, ["rate", "delay"]).filter(|keyword| stem.starts_with(&keyword[..1]) && stem.len() <= 5);
    near.or((stem == "exp").then_some("rate"))
}

/// An action as the language writes it.
pub(crate) fn spelt(action: &str) -> String {
    let is_number = |text: &str| parse_number(text).is_ok_and(|value| value.to_string() == text);
    let is_stem = |stem: &str| is_plain_name(stem) && !NO_STEMS.contains(&stem) && timing_like(stem).is_none();
    let is_plain = match split_data(action) {
        Some((stem, data)) => is_stem(stem) && data.split(", ").all(is_number),
        None => is_plain_name(action),
    };
    if is_plain { action.into() } else { in_quotes(action) }
}

pub(crate) fn in_quotes(action: &str) -> String {
    format!("\"{}\"", action.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The list of a `hide`, a `block` or a synchronisation, with its numbers worked out.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct ActionList {
    pub names: Actions,
    /// Those of the names that also cover their action with any data.
    pub stems: Actions,
    /// `all but`
    pub is_complement: bool,
}

impl ActionList {
    pub fn is_empty(&self) -> bool {
        self.names.is_empty() && !self.is_complement
    }

    /// The entry that names or covers an action.
    fn entry<'a>(&self, action: &'a str) -> Option<&'a str> {
        let stem = || split_data(action).map(|(stem, _)| stem).filter(|stem| self.stems.position(stem).is_some());
        self.names.position(action).map(|_| action).or_else(stem)
    }

    /// A state label is no action, so `all but` leaves it alone.
    pub fn has(&self, action: &str) -> bool {
        match self.is_complement {
            true => self.entry(action).is_none() && !action.starts_with(STATE_LABEL_MARK),
            false => self.entry(action).is_some(),
        }
    }

    pub fn contains(&self, label: &Label) -> bool {
        label.action().is_some_and(|action| self.has(action))
    }

    /// The list spelt out for a network with these actions.
    pub fn among(&self, alphabet: &Alphabet) -> Actions {
        let exact = self.names.iter().filter(|name| !self.is_complement && self.stems.position(name).is_none());
        Actions::new(alphabet.iter().filter(|action| self.has(action)).chain(exact).cloned().collect())
    }

    /// The entries that stand for none of these actions.
    pub fn missing_from(&self, alphabet: &Alphabet) -> Vec<&Name> {
        let stems: Set<&str> = alphabet.iter().filter_map(|action| Some(split_data(action)?.0)).collect();
        let is_covering = |name: &str| self.stems.position(name).is_some() && stems.contains(name);
        self.names.iter().filter(|&name| !alphabet.contains(name) && !is_covering(name)).collect()
    }
}

/// The pairs of a `rename`, with their numbers worked out.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Renaming {
    pub sources: ActionList,
    /// The new name for each of the sources' names, and whether that is in quotes, and so takes no data.
    pub targets: Rc<[(Name, bool)]>,
}

impl Renaming {
    /// Under `x -> y`, the action `x(2)` becomes `y(2)`, and under `x -> y(1)` it becomes `y(1, 2)`.
    pub fn name(&self, action: &Name) -> Name {
        let Some(entry) = self.sources.entry(action) else { return action.clone() };
        let (target, is_quoted) = &self.targets[self.sources.names.position(entry).unwrap_or_default()];
        match (split_data(action).filter(|_| entry != &**action && !is_quoted), split_data(target)) {
            (None, _) => target.clone(),
            (Some((_, data)), None) => format!("{target}({data})").into(),
            (Some((_, data)), Some((stem, first))) => format!("{stem}({first}, {data})").into(),
        }
    }
}
