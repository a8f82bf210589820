//! Writes a Markov automaton, or an MDP if there are no rates.

use super::{UNNAMED, is_unnamed};
use crate::automaton::{Automaton, Label, State, Step};
use crate::collections::{Set, sort_by};
use crate::formats::reading::QUOTES;
use crate::formats::{Read, cannot_hold, cannot_name, check_actions};
use std::fmt::Write;

pub(crate) fn write(automaton: &Automaton) -> Read<String> {
    if automaton.has_delays() {
        return Err(cannot_hold("drn", "fixed delays").hint("write `.soj`"));
    }
    let initial: Option<Set<State>> = automaton.initial.iter().map(|start| start.point()).collect();
    let initial =
        initial.ok_or_else(|| cannot_hold("drn", "an initial distribution").hint("write `.aut` or `.json`"))?;
    check_actions("drn", automaton, |_| false)?;
    let (has_rates, mut body, mut choice_count) = (automaton.has_rates(), String::new(), 0);
    for state in automaton.states() {
        let (labels, mut choices): (Vec<Step>, Vec<Step>) =
            automaton.steps(state).partition(|&step| label(automaton, state, step).is_some());
        sort_by(&mut choices, |&step| !automaton.label(step).is_timed());
        let _ = match choices.first().map(|&step| automaton.label(step)) {
            _ if !has_rates => write!(body, "state {}", state.0),
            Some(Label::Rate(rate)) => write!(body, "state {} !{rate}", state.0),
            first => write!(body, "state {} !{}", state.0, u8::from(first.is_none())),
        };
        body.extend(initial.contains(&state).then_some(" init"));
        for name in labels.into_iter().filter_map(|step| label(automaton, state, step)) {
            let is_plain = name.chars().all(|c| c.is_alphanumeric() || c == '_');
            let _ = if is_plain { write!(body, " {name}") } else { write!(body, " \"{name}\"") };
        }
        let _ = if choices.is_empty() {
            writeln!(body, " deadlock\n\taction {UNNAMED}\n\t\t{} : 1", state.0)
        } else {
            writeln!(body)
        };
        choice_count += choices.len().max(1);
        for step in choices {
            let _ = writeln!(body, "\taction {}", action(automaton.label(step))?);
            for (target, weight) in automaton.weighted_successors(step) {
                let _ = writeln!(body, "\t\t{} : {weight}", target.0);
            }
        }
    }
    let (model_type, states) = (if has_rates { "Markov Automaton" } else { "MDP" }, automaton.len());
    Ok(format!(
        "// Written by Sojourn\n@type: {model_type}\n@value_type: rational\n@parameters\n\n@reward_models\n\n\
         @nr_states\n{states}\n@nr_choices\n{choice_count}\n@model\n{body}"
    ))
}

/// The state label that a step stands for, if the format can spell it.
fn label(automaton: &Automaton, state: State, step: Step) -> Option<&str> {
    let is_reserved = |name: &str| ["", "init", "deadlock"].contains(&name);
    let name = automaton.label(step).state_label().filter(|name| !is_reserved(name) && !name.contains(QUOTES))?;
    (automaton.sure_target(step) == Some(state)).then_some(name)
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
