//! IMCA's `.ma` and `.mrm`.

use crate::reading::{ListedEarner, Listing, QUOTES, Reader, find_unquoted, first_word, lines, uncommented};
use sojourn_base::automaton::{Branch, Component, Distribution, Label, LabelId, Listed, ModelType, State};
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::{NumberId, parse_number};
use sojourn_base::text::{Place, Read, quoted};
use std::iter::Peekable;

/// The format's only state label.
const GOAL: &str = "goal";
/// More deadlock states than this suggest a truncated file.
const FEW_ENDS: usize = 10;

struct ImcaFile<'r, 'a, 'm> {
    reader: &'r mut Reader<'a, 'm>,
    states: Interner<&'a str>,
    transitions: Vec<Listing>,
    branches: Vec<Branch>,
    /// The line of each state's Markovian choice.
    races: Map<State, &'a str>,
}

pub(crate) fn read(reader: &mut Reader) -> Read<Component> {
    // Storm does not mind where lines end, so a ` * ` starts a branch anywhere.
    let mut lines =
        lines(reader.text).map(uncommented).flat_map(branches_apart).filter(|line| !line.is_empty()).peekable();
    reader.model_type = Some(ModelType::Ma);
    let (states, transitions, branches, races) = Default::default();
    let mut file = ImcaFile { reader, states, transitions, branches, races };
    let (heading, initial) = file.state_section("#INITIALS", &mut lines)?;
    let goal = file.reader.state_label(GOAL);
    for state in file.state_section("#GOALS", &mut lines)?.1 {
        file.branches.push(Branch::new(state, NumberId::ONE));
        file.end_transition(state, goal, file.branches.len() - 1);
    }
    file.heading("#TRANSITIONS", &mut lines)?;
    if initial.is_empty() {
        return Err(file.reader.at(heading, "no state is initial"));
    }
    while let Some(line) = lines.next() {
        file.choice(line, &mut lines)?;
    }
    file.warn_of_cut(&initial);
    let ImcaFile { reader, states, transitions, branches, .. } = file;
    reader.add_states(states.len(), transitions, &branches)?;
    let automaton = std::mem::take(&mut reader.builder).finish(initial.into_iter().map(Distribution::unit).collect());
    Ok(Component::new(automaton, Listed(states.into_iter().map(String::from).collect())))
}

fn branches_apart(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let line = rest.take()?;
        let Some(at) = find_unquoted(line, " * ") else { return Some(line) };
        rest = Some(&line[at + 1..]);
        Some(line[..at].trim_end())
    })
}

/// The label of an immediate choice.
fn label(action: &str, reader: &mut Reader) -> LabelId {
    if action.bytes().all(|byte| byte.is_ascii_digit()) {
        return LabelId::TAU;
    }
    let unquoted = action.strip_prefix(QUOTES).and_then(|inside| inside.strip_suffix(QUOTES));
    let part = unquoted.unwrap_or(action);
    reader.warn_of_loud_tau(part);
    match unquoted {
        Some(name) => reader.action(name, part),
        None => reader.action(&action.split_whitespace().collect::<Vec<_>>().join(" "), part),
    }
}

impl<'a> ImcaFile<'_, 'a, '_> {
    fn state(&mut self, name: &'a str) -> Read<State> {
        self.reader.meter.admit(self.states.len(), self.branches.len())?;
        Ok(State::new(self.states.insert_full(name).0))
    }

    fn heading(&self, heading: &str, lines: &mut impl Iterator<Item = &'a str>) -> Read<&'a str> {
        let line = lines.next().ok_or_else(|| self.reader.cut_off(&format!("before `{heading}`")))?;
        if line.eq_ignore_ascii_case(heading) {
            Ok(line)
        } else {
            Err(self.reader.expected(line, &format!("`{heading}`")))
        }
    }

    fn state_section(
        &mut self,
        heading: &str,
        lines: &mut Peekable<impl Iterator<Item = &'a str>>,
    ) -> Read<(&'a str, Interner<State>)> {
        let (heading, mut states) = (self.heading(heading, lines)?, Interner::default());
        while let Some(line) = lines.next_if(|line| !line.starts_with('#')) {
            for name in line.split_whitespace() {
                states.insert(self.state(name)?);
            }
        }
        Ok((heading, states))
    }

    /// Warns of a file that seems truncated. The format has no counts, so the only sign is states without choices.
    fn warn_of_cut(&mut self, initial: &Interner<State>) {
        let mut is_bare = vec![true; self.states.len()];
        for transition in &self.transitions {
            is_bare[transition.source as usize] = false;
        }
        let count = is_bare.iter().filter(|&&bare| bare).count();
        let starts_bare = initial.iter().any(|&state| is_bare[state]) && count < is_bare.len();
        if let Some(first) = is_bare.iter().position(|&bare| bare).filter(|_| starts_bare || count > FEW_ENDS) {
            self.reader.warn(self.states[first], "this state has no choice, and so it stops; is the file cut off?");
        }
    }

    fn end_transition(&mut self, source: State, label: LabelId, start: usize) {
        self.transitions.push(Listing { source: source.0, label, row: start as u32..self.branches.len() as u32 });
    }

    /// Splits the rest of a choice's line into action and reward. The action keeps its quotes.
    fn action_and_reward(&self, rest: &'a str) -> Read<(&'a str, &'a str)> {
        if let Some(inside) = rest.strip_prefix(QUOTES) {
            let (_, after) =
                inside.rsplit_once(QUOTES).ok_or_else(|| self.reader.at(rest, "this quoted action is not closed"))?;
            return Ok((&rest[..rest.len() - after.len()], after.trim_start()));
        }
        let (word, after) = first_word(rest);
        // CADP's offers, as in `FAIL !0 !FALSE`, belong to the action.
        Ok(if word != "!" && after.starts_with('!') { (rest, "") } else { (word, after) })
    }

    fn choice(&mut self, head: &'a str, lines: &mut Peekable<impl Iterator<Item = &'a str>>) -> Read<()> {
        let (source, rest) = first_word(head);
        let (action, reward) = self.action_and_reward(rest)?;
        if action.is_empty() || head.starts_with(['*', '#']) {
            return Err(self.reader.expected(head, "`STATE ACTION`"));
        }
        let (source, start) = (self.state(source)?, self.branches.len());
        if !reward.is_empty() {
            let amount = reward.trim_start_matches(['R', 'r']).trim_start();
            parse_number(amount).map_err(|_| self.reader.expected(reward, "a reward"))?;
            // On a Markovian choice it is the state's reward for each unit of time.
            let earner = if action == "!" { ListedEarner::State(source) } else { ListedEarner::Row(start as u32) };
            let earning = self.reader.earning(amount)?;
            self.reader.listed_earnings.insert(earner, earning);
        }
        while let Some(line) = lines.next_if(|line| line.starts_with('*')) {
            let (target, value) = first_word(line[1..].trim_start());
            let branch = Branch::new(self.state(target)?, self.reader.number(value)?);
            self.branches.push(branch);
        }
        let (reader, row) = (&mut *self.reader, &mut self.branches[start..]);
        if row.is_empty() {
            return Err(reader.at(head, "this choice has no line `* TARGET VALUE` after it"));
        }
        let label = if action == "!" {
            if let Some(first) = self.races.insert(source, head) {
                let diagnostic =
                    reader.at(head, format!("{} has two Markovian choices", quoted(self.states[source.index()])));
                return Err(diagnostic.related(Place::of(first, reader.text), "the first"));
            }
            match reader.rates(row)? {
                total if total.is_zero() => return Ok(()),
                total => reader.builder.labels.intern(Label::Rate(total)),
            }
        } else {
            reader.probabilities(row, head)?;
            label(action, reader)
        };
        self.end_transition(source, label, start);
        Ok(())
    }
}
