//! Aldebaran's `.aut`, with mCRL2's probabilistic extension.

use super::reading::{Listing, QUOTES, Reader, first_word, lines, strip_word};
use super::{Read, cannot_hold, check_actions};
use crate::automaton::{Automaton, Branch, Component, Label, LabelId, Names, State};
use crate::budget::cost;
use crate::collections::{Interner, Map, sort};
use crate::number::{NumberId, Q};
use std::fmt::Write;

struct File<'r, 'a, 'm> {
    reader: &'r mut Reader<'a, 'm>,
    declared_states: u64,
    /// Only states that occur get a number here, whatever the header claims.
    states: Interner<u64>,
    labels: Map<&'a str, LabelId>,
    branches: Vec<Branch>,
}

impl Names for Interner<u64> {
    fn name(&self, state: State) -> String {
        self[state.index()].to_string()
    }
}

pub(super) fn read(reader: &mut Reader) -> Read<Component> {
    // mCRL2 stops reading at an end-of-transmission byte.
    let mut lines = lines(reader.text.split('\u{4}').next().unwrap_or_default());
    let header = lines.next().unwrap_or_default();
    let fields = strip_word(header, "des").and_then(triple);
    let [initial, transitions, states] =
        fields.ok_or_else(|| reader.expected(header, "`des (INITIAL, TRANSITIONS, STATES)`"))?;
    let declared = reader.count(transitions, "the number of transitions")?;
    let declared_states = reader.count(states, "the number of states")?;
    let (states, labels, branches) = Default::default();
    let mut file = File { reader, declared_states, states, labels, branches };
    file.target(initial)?;
    let start = file
        .branches
        .drain(..)
        .map(|branch| (branch.state, file.reader.builder.numbers[branch.weight].clone()))
        .collect();
    let mut steps = Vec::new();
    for line in lines {
        if steps.len() as u64 == declared {
            return Err(file.reader.at(line, format!("the header declares only {declared} transitions")));
        }
        steps.push(file.transition(line)?);
    }
    let File { reader, states, branches, .. } = file;
    if (steps.len() as u64) < declared {
        return Err(
            reader.cut_off(&format!("after {} of the {declared} transitions that its header declares", steps.len()))
        );
    }
    reader.add_states(states.len(), steps, &branches)?;
    Ok(Component::new(std::mem::take(&mut reader.builder).finish(vec![start]), states))
}

/// `(A, B, C)`, where B may hold commas.
fn triple(text: &str) -> Option<[&str; 3]> {
    let (first, rest) = text.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
    let (middle, last) = rest.rsplit_once(',')?;
    Some([first, middle, last].map(str::trim))
}

/// Whether a label closes a bracket that it never opened and then opens another, as `a,1) (1,b` does.
fn runs_on(name: &str) -> bool {
    name.split_once(')').is_some_and(|(before, after)| {
        !before.contains('(') && before.contains(',') && after.trim_start().starts_with('(')
    })
}

/// The parts of a multi-action in order, so that `a|b` is `b|a`.
fn sorted_parts(name: &str) -> String {
    let mut depth = 0;
    let separates = |c| {
        depth += i64::from(matches!(c, '(' | '[' | '{')) - i64::from(matches!(c, ')' | ']' | '}'));
        c == '|' && depth == 0
    };
    let mut parts: Vec<&str> = name.split(separates).collect();
    if parts.len() > 1 {
        for part in &mut parts {
            *part = part.trim();
        }
        sort(&mut parts);
    }
    parts.join("|")
}

impl<'a> File<'_, 'a, '_> {
    fn transition(&mut self, line: &'a str) -> Read<Listing> {
        let [source, label, target] = triple(line).ok_or_else(|| self.reader.expected(line, "`(FROM, LABEL, TO)`"))?;
        let (source, label, start) = (self.state(source)?.0, self.label(label)?, self.branches.len() as u32);
        self.target(target)?;
        self.reader.meter.pay(cost::AUT_ITEM, 1)?;
        Ok(Listing { source, label, row: start..self.branches.len() as u32 })
    }

    fn state(&mut self, word: &str) -> Read<State> {
        let number = self.reader.count(word, "the number of a state")?;
        if number >= self.declared_states {
            return Err(self
                .reader
                .at(word, format!("there is no state {number}: the header declares {}", self.declared_states)));
        }
        self.reader.meter.admit(self.states.len(), self.branches.len())?;
        Ok(State::new(self.states.insert_full(number).0))
    }

    fn label(&mut self, written: &'a str) -> Read<LabelId> {
        if let Some(&known) = self.labels.get(written) {
            return Ok(known);
        }
        let name = match written.strip_prefix(QUOTES) {
            Some(rest) => {
                rest.strip_suffix(QUOTES).ok_or_else(|| self.reader.at(written, "this quoted label is not closed"))?
            }
            None if written.is_empty() => return Err(self.reader.expected(written, "a label")),
            None => written,
        };
        if runs_on(name) {
            return Err(self.reader.at(written, "this line seems to hold two transitions").hint("give each a line"));
        }
        self.reader.warn_of_loud_tau(name);
        let sorted = if self.reader.named_tau() == Some(name) { name.into() } else { sorted_parts(name) };
        // A bare `i` is how CADP writes the silent action.
        let is_silent = written == "i" && self.reader.named_tau().is_none();
        let label = if is_silent { LabelId::TAU } else { self.reader.action(&sorted) };
        self.labels.insert(written, label);
        Ok(label)
    }

    /// `s0 p0 s1 p1 … sn`, where the last state gets what remains.
    fn target(&mut self, written: &'a str) -> Read<()> {
        let (mut rest, mut remaining) = (written, Q::ONE);
        loop {
            let (state, after) = first_word(rest);
            let state = self.state(state)?;
            if after.is_empty() {
                let weight = self.reader.builder.numbers.intern(remaining);
                self.branches.extend((weight != NumberId::ZERO).then_some(Branch::new(state, weight)));
                return Ok(());
            }
            // A fraction may have spaces around its stroke.
            let (word, mut following) = first_word(after);
            if following.starts_with('/') || word.ends_with('/') {
                following = first_word(following.strip_prefix('/').unwrap_or(following).trim_start()).1;
            }
            let weight = self.reader.number(after[..after.len() - following.len()].trim_end())?;
            remaining = &remaining - &self.reader.builder.numbers[weight];
            if remaining.is_negative() {
                return Err(self.reader.at(written, "these probabilities sum to more than 1"));
            }
            self.reader.meter.pay(cost::AUT_ITEM, 1)?;
            self.branches.push(Branch::new(state, weight));
            rest = following;
        }
    }
}

pub(crate) fn write(automaton: &Automaton) -> Read<String> {
    if automaton.uses(Label::is_timed) {
        let (what, instead) =
            if automaton.has_rates() { ("rates", "`.drn` or `.soj`") } else { ("fixed delays", "`.soj`") };
        return Err(cannot_hold("aut", what).hint(format!("write {instead}")));
    }
    let [start] = &automaton.initial[..] else {
        return Err(cannot_hold("aut", "several initial states").hint("write `.drn`"));
    };
    check_actions("aut", automaton, |name| runs_on(name) || sorted_parts(name) != name)?;
    let mut text = String::from("des (");
    write_target(&mut text, start.iter().map(|(state, weight)| (*state, weight)));
    let _ = writeln!(text, ",{},{})", automaton.step_count(), automaton.len());
    for state in automaton.states() {
        for step in automaton.steps(state) {
            let _ = write!(text, "({},\"{}\",", state.0, automaton.label(step));
            write_target(&mut text, automaton.weighted_successors(step));
            text += ")\n";
        }
    }
    Ok(text)
}

fn write_target<'a>(text: &mut String, branches: impl Iterator<Item = (State, &'a Q)>) {
    let mut branches = branches.peekable();
    while let Some((state, weight)) = branches.next() {
        let _ =
            if branches.peek().is_some() { write!(text, "{} {weight} ", state.0) } else { write!(text, "{}", state.0) };
    }
}
