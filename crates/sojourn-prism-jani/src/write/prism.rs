//! PRISM's language, with one variable for each component, which holds the number of its state.

use super::identifiers::{Identifiers, is_identifier};
use super::outline::{
    ModelOutline, Synchronisation, action_of, actions, initial_states, rate_of, state_amounts, string, whole,
};
use crate::Read;
use sojourn_base::automaton::writing::told_apart;
use sojourn_base::automaton::{Automaton, ModelType, Name, Network, State, Transition};
use sojourn_base::budget::Meter;
use sojourn_base::collections::{Interner, Map, Sorting};
use sojourn_base::number::Q;
use sojourn_base::text::RawDiagnostic;

const MOST_IN_A_ROW: usize = 8;

/// Whether each action synchronises just the components that have it.
fn fits(network: &Network, vectors: &[Synchronisation]) -> bool {
    let mut owners = Map::<Name, Vec<usize>>::default();
    for (at, automaton) in network.automata().enumerate() {
        actions(automaton).into_iter().for_each(|name| owners.entry(name).or_default().push(at));
    }
    vectors.len() == owners.len() && vectors.iter().all(|(name, members)| owners[name] == *members)
}

fn number(number: &Q) -> String {
    number.to_string().split('/').map(whole).collect::<Vec<_>>().join("/")
}

/// The condition that a variable has one of these states.
fn one_of(variable: &str, states: impl Iterator<Item = State>) -> String {
    let mut numbers: Vec<u32> = states.map(|state| state.0).collect();
    numbers.order();
    among(variable, &numbers.chunk_by(|one, next| one + 1 == *next).collect::<Vec<_>>())
}

/// The condition that `variable` is in one of the ranges. Many become a binary search, as tools recurse along `|`.
fn among(variable: &str, ranges: &[&[u32]]) -> String {
    if ranges.len() > MOST_IN_A_ROW {
        let (low, high) = ranges.split_at(ranges.len() / 2);
        return format!("{variable}<{} ? ({}) : ({})", high[0][0], among(variable, low), among(variable, high));
    }
    let case = |range: &&[u32]| match range {
        [first, .., last] => format!("({variable}>={first} & {variable}<={last})"),
        _ => format!("{variable}={}", range[0]),
    };
    if ranges.is_empty() { "false".into() } else { ranges.iter().map(case).collect::<Vec<_>>().join(" | ") }
}

struct ModuleWriter<'a> {
    automaton: &'a Automaton,
    variable: &'a str,
    actions: &'a Map<&'a str, String>,
    model_type: ModelType,
}

impl ModuleWriter<'_> {
    fn command(&self, state: State, transition: Transition) -> String {
        let ModuleWriter { automaton, variable, .. } = *self;
        let rate = rate_of(automaton, transition);
        let head = match action_of(automaton, transition) {
            Some(name) => format!("[{}]", self.actions[&**name]),
            None if rate.is_some() && self.model_type == ModelType::Ma => "<>".into(),
            None => "[]".into(),
        };
        let update = |(target, weight): (State, &Q)| match rate {
            None if weight.is_one() => format!("({variable}'={})", target.0),
            _ => format!("{} : ({variable}'={})", number(&(weight * rate.unwrap_or(&Q::ONE))), target.0),
        };
        let updates: Vec<String> = automaton.weighted_successors(transition).map(update).collect();
        format!("  {head} {variable}={} -> {};\n", state.0, updates.join(" + "))
    }

    /// The states that earn alike, or whose commands with one action do, share an item.
    fn rewards(&self, name: &str, reward: usize) -> String {
        let (automaton, mut items) = (self.automaton, Interner::default());
        let mut members: Vec<Interner<State>> = Vec::new();
        let mut add = |head: String, amount: &Q, state: State| {
            let (at, is_new) = items.insert_full((head, number(amount)));
            members.extend(is_new.then(Interner::default));
            members[at].insert(state);
        };
        state_amounts(automaton, reward).for_each(|(state, amount)| add(String::new(), amount, state));
        for (state, transition) in
            automaton.states().flat_map(|state| automaton.choices(state).map(move |it| (state, it)))
        {
            if let Some(amount) = automaton.rewards.of_transition(transition).get(&reward) {
                add(
                    format!("[{}] ", action_of(automaton, transition).map_or("", |name| &self.actions[&**name])),
                    amount,
                    state,
                );
            }
        }
        let item = |((head, amount), states): (&(String, String), Interner<State>)| {
            format!("  {head}({}) : {amount};\n", one_of(self.variable, states.into_iter()))
        };
        let items: String = items.iter().zip(members).map(item).collect();
        format!("\nrewards \"{name}\"\n{}endrewards\n", if items.is_empty() { "  true : 0;\n" } else { &items })
    }

    fn text(&self, name: &str) -> String {
        let ModuleWriter { automaton, variable, .. } = *self;
        let start = automaton.root().map(|root| format!(" init {}", root.0)).unwrap_or_default();
        let mut text = format!("\nmodule {name}\n  {variable} : [0..{}]{start};\n\n", (automaton.len() - 1).max(1));
        for state in automaton.states() {
            text.extend(automaton.choices(state).map(|transition| self.command(state, transition)));
        }
        text += "endmodule\n";
        if automaton.root().is_none() {
            text += &format!("\ninit {} endinit\n", one_of(variable, initial_states(automaton)));
        }
        text
    }
}

pub fn write(
    network: &Network,
    declared: Option<ModelType>,
    warnings: &mut Vec<RawDiagnostic>,
    meter: &mut Meter,
) -> Read<String> {
    let outline = ModelOutline::new("prism", network, declared, fits, warnings, meter)?;
    let (&ModelOutline { ref network, model_type, ref vectors, ref labels }, mut identifiers) =
        (&outline, Identifiers::default());
    let (apart, fresh) = told_apart(&network.components[0].automaton);
    let own_actions: Interner<&str> =
        vectors.iter().map(|(name, _)| &**name).chain(fresh.iter().map(|(it, _)| &**it)).collect();
    let own_labels = || Interner::from_iter(outline.fact_names()).into_iter();
    let actions = identifiers.for_all("action", own_actions.iter().copied(), is_identifier, warnings);
    let label_names = Identifiers::default().for_all("label", own_labels(), is_identifier, warnings);
    let (mut text, mut variables) = (String::from("// Written by Sojourn\n"), Vec::new());
    for &own in &own_actions {
        let original = fresh.iter().find(|(name, _)| **name == *own).map_or(own.into(), |(_, old)| old.to_string());
        text.extend(
            (actions[own] != original).then(|| format!("//| rename: {} = {}\n", actions[own], string(&original))),
        );
    }
    for own in own_labels().filter(|own| label_names[own] != *own) {
        text += &format!("//| rename: \"{}\" = {}\n", label_names[own], string(own));
    }
    text += &format!("{}\n", outline.type_name());
    for (at, (name, automaton)) in outline.module_names().iter().zip(network.automata()).enumerate() {
        let (name, automaton) = (identifiers.fresh(name), if at == 0 { &*apart } else { automaton });
        variables.push(identifiers.fresh(&if network.components.len() > 1 {
            format!("s{}", at + 1)
        } else {
            "s".into()
        }));
        text += &ModuleWriter { automaton, variable: &variables[at], actions: &actions, model_type }.text(&name);
    }
    text.extend((!labels.is_empty()).then_some('\n'));
    for (own, at) in labels {
        let (automaton, name) = (&network.components[*at].automaton, &label_names[&**own]);
        let states = automaton.states().filter(|&state| automaton.state_labels(state).any(|label| label == own));
        text += &format!("label \"{name}\" = {};\n", one_of(&variables[*at], states));
    }
    let only = ModuleWriter { automaton: &apart, variable: &variables[0], actions: &actions, model_type };
    for (reward, own) in apart.rewards.names.iter().enumerate() {
        text += &only.rewards(&label_names[&**own], reward);
    }
    Ok(text)
}
