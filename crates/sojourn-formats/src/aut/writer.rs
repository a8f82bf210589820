//! Writes a model with rates as CADP does, and any other as mCRL2 does.

use super::CADP_TAU;
use super::labels::{Weight, runs_on, sorted_parts, weighted};
use sojourn_base::automaton::writing::{cannot_hold, check_actions};
use sojourn_base::automaton::{Automaton, Label, State, Transition};
use sojourn_base::number::{Decimals, Q};
use sojourn_base::text::{RawDiagnostic, Read, quoted};
use std::fmt::Write;

/// A number that needs more digits than this is written as a fraction.
const MOST_DIGITS: usize = 40;

struct AutWriter<'a> {
    automaton: &'a Automaton,
    /// The label of a `tau` transition, with its quotes if it has any.
    silent: String,
    /// Whether the file is meant for CADP.
    has_rates: bool,
    body: String,
    line_count: usize,
    has_fraction: bool,
    has_distribution: bool,
}

/// `tau` is the name for the silent action, instead of the format's own.
pub fn write(automaton: &Automaton, tau: Option<&str>, warnings: &mut Vec<RawDiagnostic>) -> Read<String> {
    if automaton.has_delays() {
        return Err(cannot_hold("aut", "fixed delays").hint("write `.soj`"));
    }
    let [start] = &automaton.initial[..] else {
        return Err(cannot_hold("aut", "several initial states").hint("write `.drn`"));
    };
    let is_misread = |name: &str| runs_on(name) || weighted(name).is_some();
    let has_rates = automaton.has_rates();
    let silent = tau.unwrap_or(if has_rates { CADP_TAU } else { "tau" });
    // CADP takes `"i"` for silent too, and mCRL2 ends a label at its first quote.
    let is_changed = |name: &str| name == silent || name.trim() != name || name.is_empty() || name.contains('"');
    check_actions("aut", automaton, tau.unwrap_or("tau"), |name| {
        is_misread(name) || is_changed(name) || sorted_parts(name) != name
    })?;
    let silent = match silent {
        CADP_TAU => CADP_TAU.into(),
        name if automaton.has_any_tau() && (is_misread(name) || name.contains(char::is_control)) => {
            return Err(cannot_hold("aut", &format!("a silent action called {}", quoted(name))));
        }
        name => format!("\"{name}\""),
    };
    let (body, has_distribution) = (String::new(), start.len() > 1);
    let mut writer =
        AutWriter { automaton, silent, has_rates, body, line_count: 0, has_fraction: false, has_distribution };
    for state in automaton.states() {
        writer.state(state);
    }
    if writer.has_fraction {
        let message = "some numbers are written as fractions, to keep them exact, but CADP reads only decimals";
        warnings.push(RawDiagnostic::warning(None, message));
    }
    if has_rates && writer.has_distribution {
        let message =
            "the file has mCRL2's distributions beside CADP's rates, so neither of those tools reads it right";
        let hint = "CADP has no initial distribution, and at most one coin in a state";
        warnings.push(RawDiagnostic::warning(None, message).hint(hint));
    }
    let mut text = String::from("des (");
    write_target(&mut text, start.iter().map(|(state, weight)| (*state, weight)));
    let _ = writeln!(text, ",{},{})", writer.line_count, automaton.len());
    Ok(text + &writer.body)
}

impl AutWriter<'_> {
    fn state(&mut self, state: State) {
        let automaton = self.automaton;
        let is_coin = |transition: Transition| {
            automaton.branches(transition).len() > 1 && !automaton.label(transition).is_timed()
        };
        // In CADP, all of a state's `prob` transitions together are one coin.
        let uses_prob =
            self.has_rates && automaton.transitions(state).filter(|&transition| is_coin(transition)).count() == 1;
        for transition in automaton.transitions(state) {
            match automaton.label(transition) {
                Label::Rate(total) => self.weighted(state, transition, Weight::Rate, total),
                _ if uses_prob && is_coin(transition) => self.weighted(state, transition, Weight::Probability, &Q::ONE),
                label => {
                    let _ = match label {
                        Label::Tau => write!(self.body, "({},{},", state.0, self.silent),
                        _ => write!(self.body, "({},\"{label}\",", state.0),
                    };
                    write_target(&mut self.body, automaton.weighted_successors(transition));
                    self.body += ")\n";
                    self.line_count += 1;
                    self.has_distribution |= is_coin(transition);
                }
            }
        }
    }

    /// One line for each branch, with its share of `total`.
    fn weighted(&mut self, source: State, transition: Transition, weight: Weight, total: &Q) {
        let action = match self.automaton.label(transition) {
            Label::Action(name) => format!("{name}; "),
            _ => String::new(),
        };
        for (target, share) in self.automaton.weighted_successors(transition) {
            let value = total * share;
            let mut number = value.rounded(MOST_DIGITS);
            if [Decimals::Exact, Decimals::Doubles].iter().any(|way| way.parse(&number).as_ref() != Ok(&value)) {
                (number, self.has_fraction) = (value.to_string(), true);
            }
            let _ = writeln!(self.body, "({},\"{action}{} {number}\",{})", source.0, weight.keyword(), target.0);
            self.line_count += 1;
        }
    }
}

fn write_target<'a>(text: &mut String, branches: impl Iterator<Item = (State, &'a Q)>) {
    let mut branches = branches.peekable();
    while let Some((state, weight)) = branches.next() {
        let _ =
            if branches.peek().is_some() { write!(text, "{} {weight} ", state.0) } else { write!(text, "{}", state.0) };
    }
}
