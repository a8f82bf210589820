//! Writes a DTMC, a CTMC, an MDP or a Markov automaton.

use super::{DEADLOCK, INIT, UNNAMED, is_unnamed};
use crate::Conventions;
use crate::reading::QUOTES;
use sojourn_base::automaton::writing::{cannot_hold, cannot_name, check_actions};
use sojourn_base::automaton::{Automaton, Component, Earning, Label, ModelType, Network, State, Transition};
use sojourn_base::collections::{Set, Sorting};
use sojourn_base::number::Q;
use sojourn_base::text::{Read, quoted};
use std::fmt::Write;

struct DrnWriter<'a> {
    automaton: &'a Automaton,
    model_type: ModelType,
    body: String,
    state_count: usize,
    choice_count: usize,
}

pub fn write(component: &Component, declared: Option<ModelType>, conventions: Conventions) -> Read<String> {
    let automaton = &*component.automaton;
    if automaton.has_delays() {
        return Err(cannot_hold("drn", "fixed delays").hint("write `.soj`"));
    }
    let initial: Option<Set<State>> = automaton.initial.iter().map(|start| start.as_dirac()).collect();
    let initial =
        initial.ok_or_else(|| cannot_hold("drn", "an initial distribution").hint("write `.aut` or `.json`"))?;
    check_actions("drn", automaton, "tau", |_| false)?;
    if let Some(name) =
        automaton.rewards.names.iter().find(|name| name.is_empty() || name.contains(char::is_whitespace))
    {
        return Err(cannot_hold("drn", &format!("a reward called {}", quoted(name))).hint("write `.jani`"));
    }
    let model_type = ModelType::fitting(declared, &Network::sequential(component.clone()));
    let mut writer = DrnWriter { automaton, model_type, body: String::new(), state_count: 0, choice_count: 0 };
    let mut written = Set::default();
    for state in automaton.states() {
        let mut choices: Vec<Transition> = automaton.choices(state).collect();
        choices.order_by_key(|&transition| !automaton.label(transition).is_timed());
        // The reader drops self-loops of `deadlock` states, so a state with a real one cannot have that label.
        let loops = || choices.iter().any(|&transition| automaton.sure_target(transition) == Some(state));
        let mut labels = Vec::from_iter(initial.contains(&state).then_some(INIT));
        for name in automaton.state_labels(state) {
            match name {
                INIT if conventions.names_label(INIT) && initial.contains(&state) => {}
                DEADLOCK if conventions.names_label(DEADLOCK) && !loops() => {
                    labels.extend((!choices.is_empty()).then_some(name))
                }
                _ if is_free(name) => labels.push(name),
                _ => {
                    return Err(
                        cannot_hold("drn", &format!("a state label called {}", quoted(name))).hint("write `.jani`")
                    );
                }
            }
        }
        written.extend(labels.iter().copied());
        writer.state(&labels, automaton.rewards.of_state(state), &choices)?;
    }
    // The format declares a label only by using it, so labels that hold nowhere go on an extra, unreachable state.
    let known = automaton.labels.iter().filter_map(Label::state_label);
    let unused: Vec<&str> =
        known.filter(|name| is_free(name) && !name.contains(char::is_control) && !written.contains(name)).collect();
    if !unused.is_empty() {
        writer.state(&unused, &Earning::default(), &[])?;
    }
    let DrnWriter { body, state_count, choice_count, .. } = writer;
    let rewards: String = automaton.rewards.names.iter().map(|name| format!("{name} ")).collect();
    let type_name = match model_type {
        ModelType::Dtmc => "DTMC",
        ModelType::Ctmc => "CTMC",
        ModelType::Mdp => "MDP",
        ModelType::Ma => "Markov Automaton",
    };
    Ok(format!(
        "// Written by Sojourn\n@type: {type_name}\n@value_type: rational\n@parameters\n\n@reward_models\n{rewards}\n\
         @nr_states\n{state_count}\n@nr_choices\n{choice_count}\n@model\n{body}"
    ))
}

/// Whether a state label of this name is read back as it is.
fn is_free(name: &str) -> bool {
    !matches!(name, "" | INIT | DEADLOCK) && !name.contains(QUOTES)
}

impl DrnWriter<'_> {
    /// Writes the next state. `choices` has the race first. A state without choices gets a self-loop, as in Storm.
    fn state(&mut self, labels: &[&str], earning: &Earning, choices: &[Transition]) -> Read<()> {
        let (automaton, body, state) = (self.automaton, &mut self.body, self.state_count);
        let _ = match choices.first().map(|&transition| automaton.label(transition)) {
            _ if !self.model_type.is_continuous() => write!(body, "state {state}"),
            Some(Label::Rate(rate)) => write!(body, "state {state} !{rate}"),
            first => write!(body, "state {state} !{}", u8::from(first.is_none())),
        };
        let amounts = |earning: &Earning| {
            let each: Vec<String> = (0..automaton.rewards.names.len()).map(|at| earning.at(&at).to_string()).collect();
            if each.is_empty() { String::new() } else { format!(" [{}]", each.join(", ")) }
        };
        *body += &amounts(earning);
        for name in labels {
            let is_plain = name.chars().all(|c| c.is_alphanumeric() || c == '_');
            let _ = if is_plain { write!(body, " {name}") } else { write!(body, " \"{name}\"") };
        }
        let _ = if choices.is_empty() {
            writeln!(body, " deadlock\n\taction {UNNAMED}{}\n\t\t{state} : 1", amounts(&Earning::default()))
        } else {
            writeln!(body)
        };
        for &transition in choices {
            let _ = writeln!(
                body,
                "\taction {}{}",
                action(automaton.label(transition))?,
                amounts(automaton.rewards.of_transition(transition))
            );
            let total = match automaton.label(transition) {
                Label::Rate(rate) if self.model_type == ModelType::Ctmc => rate,
                _ => &Q::ONE,
            };
            for (target, share) in automaton.weighted_successors(transition) {
                let _ = writeln!(body, "\t\t{} : {}", target.0, total * share);
            }
        }
        self.state_count += 1;
        self.choice_count += choices.len().max(1);
        Ok(())
    }
}

fn action(label: &Label) -> Read<&str> {
    match label {
        Label::Action(name) if is_unnamed(name) || name.starts_with('[') || name.contains(char::is_whitespace) => {
            Err(cannot_name("drn", name)
                .hint("its names are single words, and not numbers; write `.soj`, or hide the action"))
        }
        Label::Action(name) => Ok(name),
        _ => Ok(UNNAMED),
    }
}
