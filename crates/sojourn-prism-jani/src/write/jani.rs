//! JANI, with a location for each state of a component.

use super::identifiers::Identifiers;
use super::outline::{ModelOutline, Synchronisation, action_of, actions, initial_states, rate_of, string, whole};
use crate::Read;
use crate::jani::ORIGINAL;
use sojourn_base::automaton::{Automaton, Earning, ModelType, Name, Network, State, Transition};
use sojourn_base::budget::Meter;
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::Q;
use sojourn_base::text::RawDiagnostic;

/// What the model's names are written as.
struct WrittenNames<'n> {
    actions: Map<&'n str, String>,
    labels: Map<&'n str, String>,
    /// By their positions.
    rewards: Vec<String>,
}

impl WrittenNames<'_> {
    fn amounts(&self, earning: &Earning) -> impl Iterator<Item = String> {
        earning
            .iter()
            .map(|(at, amount)| format!(r#"{{"ref": {}, "value": {}}}"#, string(&self.rewards[*at]), number(amount)))
    }
}

/// The members that name an action or a label.
fn naming(own: &str, written: &str) -> String {
    let original = if own == written { String::new() } else { format!(r#", "{ORIGINAL}": {}"#, string(own)) };
    format!(r#""name": {}{original}"#, string(written))
}

fn number(number: &Q) -> String {
    let text = number.to_string();
    match text.split_once('/') {
        Some((above, below)) => format!(r#"{{"op": "/", "left": {}, "right": {}}}"#, whole(above), whole(below)),
        None => whole(&text),
    }
}

fn row(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// An array with an item on each line, whose bracket is indented by so many spaces.
fn column(indent: usize, items: impl Iterator<Item = String>) -> String {
    let mut text = String::from("[");
    for item in items {
        text += &format!("{}\n  {:indent$}{item}", if text.len() > 1 { "," } else { "" }, "");
    }
    if text.len() > 1 { format!("{text}\n{:indent$}]", "") } else { "[]".into() }
}

fn location(automaton: &Automaton, state: State, written: &WrittenNames) -> String {
    let values = row(automaton
        .state_labels(state)
        .map(|label| format!(r#"{{"ref": {}, "value": true}}"#, string(&written.labels[label])))
        .chain(written.amounts(automaton.rewards.of_state(state))));
    let values = if values == "[]" { String::new() } else { format!(r#", "transient-values": {values}"#) };
    format!(r#"{{"name": "s{}"{values}}}"#, state.0)
}

fn edge(automaton: &Automaton, state: State, transition: Transition, written: &WrittenNames) -> String {
    let action =
        action_of(automaton, transition).map(|name| format!(r#", "action": {}"#, string(&written.actions[&**name])));
    let head =
        action.or(rate_of(automaton, transition).map(|rate| format!(r#", "rate": {{"exp": {}}}"#, number(rate))));
    let earned = row(written.amounts(automaton.rewards.of_transition(transition)));
    let earned = if earned == "[]" { String::new() } else { format!(r#", "assignments": {earned}"#) };
    let destination = |(target, weight): (State, &Q)| match weight.is_one() {
        true => format!(r#"{{"location": "s{}"{earned}}}"#, target.0),
        false => format!(r#"{{"location": "s{}", "probability": {{"exp": {}}}{earned}}}"#, target.0, number(weight)),
    };
    let destinations = row(automaton.weighted_successors(transition).map(destination));
    format!(r#"{{"location": "s{}"{}, "destinations": {destinations}}}"#, state.0, head.unwrap_or_default())
}

fn automaton(name: &str, automaton: &Automaton, written: &WrittenNames) -> String {
    let locations = column(6, automaton.states().map(|state| location(automaton, state, written)));
    let initial = row(initial_states(automaton).map(|state| format!(r#""s{}""#, state.0)));
    let transitions =
        automaton.states().flat_map(|state| automaton.choices(state).map(move |transition| (state, transition)));
    let edges = column(6, transitions.map(|(state, transition)| edge(automaton, state, transition, written)));
    format!(
        r#"{{
      "name": "{name}",
      "locations": {locations},
      "initial-locations": {initial},
      "edges": {edges}
    }}"#
    )
}

pub fn write(
    title: &str,
    network: &Network,
    declared: Option<ModelType>,
    warnings: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Read<String> {
    let outline = ModelOutline::new("jani", network, declared, |_, _| true, warnings, meter)?;
    let (ModelOutline { network, vectors, labels, .. }, title) = (&outline, string(title));
    let (names, model_type) = (outline.module_names(), outline.type_name());
    let actions: Interner<_> = network.automata().flat_map(actions).collect();
    // These names mean something else to Storm.
    let fits_action = |name: &str| !matches!(name, "" | "-");
    let fits_label = |name: &str| !matches!(name, "" | "init" | "deadlock") && !name.starts_with('_');
    // Labels and rewards are all variables, so a reward cannot keep the name of a label.
    let (mut variables, rewards) = (Identifiers::default(), &network.rewards().names);
    let label_names = variables.for_all("label", labels.iter().map(|(name, _)| &**name), fits_label, warnings);
    let reward_names = variables.for_all("reward", rewards.iter().map(|name| &**name), fits_label, warnings);
    let written = WrittenNames {
        actions: Identifiers::default().for_all("action", actions.iter().map(|name| &**name), fits_action, warnings),
        labels: label_names,
        rewards: rewards.iter().map(|name| reward_names[&**name].clone()).collect(),
    };
    let actions = column(2, actions.iter().map(|name| format!("{{{}}}", naming(name, &written.actions[&**name]))));
    let label = |(name, _): &(String, _)| {
        format!(
            r#"{{{}, "type": "bool", "transient": true, "initial-value": false}}"#,
            naming(name, &written.labels[&**name])
        )
    };
    let reward = |(name, written): (&Name, &String)| {
        format!(r#"{{{}, "type": "real", "transient": true, "initial-value": 0}}"#, naming(name, written))
    };
    let variables = column(2, labels.iter().map(label).chain(rewards.iter().zip(&written.rewards).map(reward)));
    let automata = column(2, names.iter().zip(network.automata()).map(|(name, own)| automaton(name, own, &written)));
    let elements = row(names.iter().map(|name| format!(r#"{{"automaton": "{name}"}}"#)));
    let sync = |(action, members): &Synchronisation| {
        let action = string(&written.actions[&**action]);
        let entries = (0..names.len()).map(|at| if members.contains(&at) { action.clone() } else { "null".into() });
        format!(r#"{{"synchronise": {}, "result": {action}}}"#, row(entries))
    };
    let syncs = column(4, vectors.iter().map(sync));
    Ok(format!(
        r#"{{
  "jani-version": 1,
  "name": {title},
  "type": "{model_type}",
  "actions": {actions},
  "variables": {variables},
  "automata": {automata},
  "system": {{
    "elements": {elements},
    "syncs": {syncs}
  }}
}}
"#
    ))
}
