//! Writes a Markov automaton, or an MDP if the model knows no time.

use super::{DEADLOCK, INIT, UNNAMED, is_unnamed};
use crate::automaton::{Automaton, Label, State, Step};
use crate::collections::{Set, sort_by};
use crate::formats::reading::QUOTES;
use crate::formats::{Conventions, Read, cannot_hold, cannot_name, check_actions};
use std::fmt::Write;

pub(crate) fn write(automaton: &Automaton, is_continuous: bool, conventions: Conventions) -> Read<String> {
    if automaton.has_delays() {
        return Err(cannot_hold("drn", "fixed delays").hint("write `.soj`"));
    }
    let initial: Option<Set<State>> = automaton.initial.iter().map(|start| start.point()).collect();
    let initial =
        initial.ok_or_else(|| cannot_hold("drn", "an initial distribution").hint("write `.aut` or `.json`"))?;
    check_actions("drn", automaton, "tau", |_| false)?;
    let (is_continuous, mut body, mut choice_count) = (is_continuous || automaton.has_rates(), String::new(), 0);
    for state in automaton.states() {
        // Reading drops a loop of a state with the label `deadlock`.
        let loops =
            |step| automaton.state_label_of(state, step).is_none() && automaton.sure_target(step) == Some(state);
        let label = |step| {
            automaton.state_label_of(state, step).filter(|&name| match name {
                INIT => conventions.names_label(INIT) && initial.contains(&state),
                DEADLOCK => conventions.names_label(DEADLOCK) && !automaton.steps(state).any(loops),
                _ => !name.is_empty() && !name.contains(QUOTES),
            })
        };
        let (labels, mut choices): (Vec<Step>, Vec<Step>) =
            automaton.steps(state).partition(|&step| label(step).is_some());
        sort_by(&mut choices, |&step| !automaton.label(step).is_timed());
        let _ = match choices.first().map(|&step| automaton.label(step)) {
            _ if !is_continuous => write!(body, "state {}", state.0),
            Some(Label::Rate(rate)) => write!(body, "state {} !{rate}", state.0),
            first => write!(body, "state {} !{}", state.0, u8::from(first.is_none())),
        };
        body.extend(initial.contains(&state).then_some(" init"));
        let is_written_anyway = |name: &str| name == INIT || name == DEADLOCK && choices.is_empty();
        for name in labels.into_iter().filter_map(label).filter(|name| !is_written_anyway(name)) {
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
    let (model_type, states) = (if is_continuous { "Markov Automaton" } else { "MDP" }, automaton.len());
    Ok(format!(
        "// Written by Sojourn\n@type: {model_type}\n@value_type: rational\n@parameters\n\n@reward_models\n\n\
         @nr_states\n{states}\n@nr_choices\n{choice_count}\n@model\n{body}"
    ))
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
