//! Reads the header and the transitions.

use super::CADP_TAU;
use super::labels::{WeightedLabel, runs_on, sorted_parts, weighted};
use super::weighted::{Line, WeightedLines};
use crate::reading::{Listing, QUOTES, Reader, first_word, lines, strip_word};
use sojourn_base::automaton::{Branch, Component, LabelId, Names, State};
use sojourn_base::budget::cost;
use sojourn_base::collections::{Interner, Map};
use sojourn_base::number::{NumberId, Q};
use sojourn_base::text::Read;

/// The bytes of `(0,a,1)`.
const SHORTEST_LINE: u64 = 7;

struct AutFile<'r, 'a, 'm> {
    reader: &'r mut Reader<'a, 'm>,
    declared_states: u64,
    states: FileNumbers,
    /// The actions so far, as they are written.
    actions: Map<&'a str, LabelId>,
    /// The transitions that are not in the order of their sources. The others go straight to the builder.
    listings: Vec<Listing>,
    branches: Vec<Branch>,
    weighted: Vec<Line<'a>>,
}

/// The file's number for each of its states.
enum FileNumbers {
    /// Each of so many states keeps its number.
    Dense(usize),
    /// The header claims more states than the transitions can lead to, so only those that occur count.
    Sparse(Interner<u64>),
}

impl FileNumbers {
    fn len(&self) -> usize {
        match self {
            FileNumbers::Dense(count) => *count,
            FileNumbers::Sparse(numbers) => numbers.len(),
        }
    }

    fn of(&self, state: State) -> u64 {
        match self {
            FileNumbers::Dense(_) => state.0.into(),
            FileNumbers::Sparse(numbers) => numbers[state.index()],
        }
    }
}

struct StateNames {
    numbers: FileNumbers,
    /// The names of the intermediate states that were added for labels such as `a; rate 3`.
    added: Vec<String>,
}

impl Names for StateNames {
    fn name(&self, state: State) -> String {
        match state.index().checked_sub(self.numbers.len()) {
            Some(position) => self.added[position].clone(),
            None => self.numbers.of(state).to_string(),
        }
    }
}

pub(crate) fn read(reader: &mut Reader) -> Read<Component> {
    // mCRL2 stops reading at an end-of-transmission byte.
    let mut lines = lines(reader.text.split('\u{4}').next().unwrap_or_default());
    let header = lines.next().unwrap_or_default();
    let fields = strip_word(header, "des").and_then(triple);
    let [initial, transitions, states] =
        fields.ok_or_else(|| reader.expected(header, "`des (INITIAL, TRANSITIONS, STATES)`"))?;
    let declared = reader.count(transitions, "the number of transitions")?;
    let declared_states = reader.count(states, "the number of states")?;
    let is_dense = declared_states <= declared.min(reader.text.len() as u64 / SHORTEST_LINE) + 1;
    let states =
        if is_dense { FileNumbers::Dense(declared_states as usize) } else { FileNumbers::Sparse(Interner::default()) };
    let (actions, listings, branches, weighted) = Default::default();
    let mut file = AutFile { reader, declared_states, states, actions, listings, branches, weighted };
    file.target(initial)?;
    let start = file
        .branches
        .drain(..)
        .map(|branch| (branch.state, file.reader.builder.numbers[branch.weight].clone()))
        .collect();
    let mut found = 0;
    for line in lines {
        if found == declared {
            return Err(file.reader.at(line, format!("the header declares only {declared} transitions")));
        }
        file.transition(line)?;
        found += 1;
    }
    let AutFile { reader, states, listings, branches, weighted, .. } = file;
    if found < declared {
        return Err(reader.cut_off(&format!("after {found} of the {declared} transitions that its header declares")));
    }
    let mut transitions = WeightedLines::new(listings, branches, states.len());
    transitions.add(weighted, reader)?;
    let name =
        |(action, target): (LabelId, State)| format!("{} . {}", reader.builder.labels[action], states.of(target));
    let added = transitions.between.iter().copied().map(name).collect();
    reader.add_states(transitions.state_count(), transitions.listings, &transitions.branches)?;
    Ok(Component::new(std::mem::take(&mut reader.builder).finish(vec![start]), StateNames { numbers: states, added }))
}

/// `(A, B, C)`, where B may hold commas.
fn triple(text: &str) -> Option<[&str; 3]> {
    let (first, rest) = text.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
    let (middle, last) = rest.rsplit_once(',')?;
    Some([first, middle, last].map(str::trim))
}

impl<'a> AutFile<'_, 'a, '_> {
    fn transition(&mut self, line: &'a str) -> Read<()> {
        let [source, written, target] =
            triple(line).ok_or_else(|| self.reader.expected(line, "`(FROM, LABEL, TO)`"))?;
        let (source, start) = (self.state(source)?.0, self.branches.len());
        self.reader.meter.pay(cost::AUT_ITEM, 1)?;
        let label = match self.actions.get(written) {
            Some(&known) => known,
            None => {
                let name = self.unquoted(written)?;
                if let Some(label) = weighted(name) {
                    return self.weighted_transition(line, source, &label, target);
                }
                self.action(written, name)
            }
        };
        self.target(target)?;
        if self.listings.is_empty() && source >= self.reader.builder.current().0 {
            self.reader.advance_to(source as usize)?;
            self.reader.add_transition(label, &self.branches[start..]);
            self.branches.truncate(start);
            return Ok(self.reader.builder.admit(0, self.reader.meter)?);
        }
        self.listings.push(Listing { source, label, row: start as u32..self.branches.len() as u32 });
        Ok(())
    }

    fn weighted_transition(
        &mut self,
        text: &'a str,
        source: u32,
        label: &WeightedLabel<'a>,
        target: &'a str,
    ) -> Read<()> {
        let action = label.action.map_or(LabelId::TAU, |name| self.action(name, name));
        let (factor, start) = (self.reader.number(label.number)?, self.branches.len());
        self.target(target)?;
        for mut branch in self.branches.drain(start..) {
            let numbers = &mut self.reader.builder.numbers;
            branch.weight = numbers.intern(&numbers[factor] * &numbers[branch.weight]);
            self.weighted.push(Line { text, source, weight: label.weight, action, branch });
        }
        Ok(())
    }

    fn state(&mut self, word: &str) -> Read<State> {
        let number = self.reader.count(word, "the number of a state")?;
        if number >= self.declared_states {
            return Err(self
                .reader
                .at(word, format!("there is no state {number}: the header declares {}", self.declared_states)));
        }
        self.reader.meter.admit(self.states.len(), self.branches.len() + self.weighted.len())?;
        Ok(State::new(match &mut self.states {
            FileNumbers::Dense(_) => number as usize,
            FileNumbers::Sparse(numbers) => numbers.insert_full(number).0,
        }))
    }

    fn unquoted(&self, written: &'a str) -> Read<&'a str> {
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
        Ok(name)
    }

    /// The label of an action. `name` is `written` without its quotes.
    fn action(&mut self, written: &'a str, name: &str) -> LabelId {
        self.reader.warn_of_loud_tau(name);
        let label = if written == CADP_TAU {
            self.reader.silent_by_default(name)
        } else if self.reader.conventions.tau == Some(name) {
            self.reader.action(name, name)
        } else {
            self.reader.action(&sorted_parts(name), name)
        };
        // Do not cache the `rate 1` of `rate 1; rate 2`: as a whole label it is a rate, not an action.
        if weighted(name).is_none() {
            self.actions.insert(written, label);
        }
        label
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
            // A fraction may have spaces around its slash.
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
