//! The options that say how to interpret another tool's file.

use sojourn_base::automaton::{Component, Label};
use sojourn_base::number::Decimals;
use sojourn_base::text::{RawDiagnostic, Read, closest, quoted, shortened};

#[derive(Clone, Copy, Default)]
pub struct Conventions<'a> {
    /// The state labels to keep; all if `None`.
    pub labels: Option<&'a [String]>,
    /// Whether every action, but no state label, is `tau`.
    pub closed: bool,
    /// The one silent action, instead of the format's own.
    pub tau: Option<&'a str>,
    pub decimals: Decimals,
}

impl Conventions<'_> {
    /// Whether this state label is asked for by name.
    pub fn names_label(&self, name: &str) -> bool {
        self.labels.is_some_and(|kept| kept.iter().any(|kept| kept == name))
    }

    /// Fails if a state label that was asked for is not among `labels`.
    pub fn check_labels<'l>(&self, labels: impl Iterator<Item = &'l Label>) -> Read<()> {
        let present: Vec<&str> = labels.filter_map(Label::state_label).collect();
        let Some(missing) = self.labels.into_iter().flatten().find(|wanted| !present.contains(&wanted.as_str())) else {
            return Ok(());
        };
        Err(RawDiagnostic::error(None, format!("the file has no label {}", quoted(missing))).hint(
            match closest(missing, present.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if present.is_empty() => "it has no labels at all".into(),
                None => format!("its labels are {}", shortened(&present.join(", "), 300)),
            },
        ))
    }

    /// What a label becomes, unless it is dropped.
    fn view(&self, label: &Label) -> Option<Label> {
        match (label, label.state_label()) {
            (_, Some(name)) => (self.labels.is_none() || self.names_label(name)).then(|| label.clone()),
            (Label::Action(_), None) if self.closed => Some(Label::Tau),
            _ => Some(label.clone()),
        }
    }

    /// The reachable part of a component, with labels dropped and actions hidden as asked.
    pub fn apply(&self, component: &Component) -> Component {
        let keeps_labels = component.automaton.labels.iter().all(|label| self.view(label).as_ref() == Some(label));
        if keeps_labels && component.automaton.is_trimmed() {
            return component.clone();
        }
        let (automaton, origins) = component.automaton.relabelled(|label| self.view(label));
        component.renumbered(automaton, origins)
    }
}
