//! The options that say how to interpret another tool's file.

use sojourn_base::automaton::{Component, Label, Network, STATE_LABEL_MARK, reward_in};
use sojourn_base::collections::Interner;
use sojourn_base::number::Decimals;
use sojourn_base::text::{RawDiagnostic, Read, closest, quoted, shortened};

#[derive(Clone, Copy)]
pub struct Conventions<'a> {
    /// The state labels and rewards to keep; all if `None`.
    pub labels: Option<&'a [String]>,
    /// If false, no reward is kept.
    pub keeps_rewards: bool,
    /// Whether every action, but no state label, is `tau`.
    pub closed: bool,
    /// The one silent action, instead of the format's own.
    pub tau: Option<&'a str>,
    pub decimals: Decimals,
}

fn labels_of(network: &Network) -> Interner<&str> {
    let loops = network.automata().flat_map(|automaton| automaton.labels.iter()).filter_map(Label::state_label);
    loops.chain(network.rewards().names.iter().filter_map(|name| name.strip_prefix(STATE_LABEL_MARK))).collect()
}

impl Conventions<'_> {
    /// Whether this state label is asked for by name.
    pub fn names_label(&self, name: &str) -> bool {
        self.labels.is_some_and(|kept| kept.iter().any(|kept| kept == name))
    }

    /// Whether a reward, or the label `@name` of a text, is kept. A name that a label has too picks only the label.
    pub fn keeps_reward(&self, name: &str, network: &Network) -> bool {
        if let Some(label) = name.strip_prefix(STATE_LABEL_MARK) {
            return self.labels.is_none() || self.names_label(label);
        }
        let is_listed = |wishes: &[String]| {
            wishes.iter().any(|wish| reward_in(wish) == Some(name))
                || self.names_label(name) && !labels_of(network).contains(name)
        };
        self.keeps_rewards && self.labels.is_none_or(is_listed)
    }

    /// Fails if a state label or a reward that was asked for is none of the network's.
    pub fn check_names(&self, network: &Network) -> Read<()> {
        let mut present = labels_of(network);
        present.extend(network.rewards().proper_names().map(|name| &**name));
        let mut wanted = self.labels.into_iter().flatten().map(|wish| reward_in(wish).unwrap_or(wish));
        let Some(missing) = wanted.find(|name| !present.contains(name)) else { return Ok(()) };
        let what = if network.has_rewards() { "label or reward" } else { "label" };
        Err(RawDiagnostic::error(None, format!("the file has no {what} {}", quoted(missing))).hint(
            match closest(missing, present.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if present.is_empty() => "it has no labels at all".into(),
                None => format!("it has {}", shortened(&Vec::from_iter(present).join(", "), 300)),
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
