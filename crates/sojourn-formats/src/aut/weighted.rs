//! CADP gives each branch of a race or a coin a line of its own. This joins those lines into transitions.

use super::labels::Weight;
use crate::reading::{Listing, Reader, is_nearly_one};
use sojourn_base::automaton::{Branch, Label, LabelId, State};
use sojourn_base::collections::{Interner, Sorting};
use sojourn_base::number::NumberId;
use sojourn_base::text::{Read, shortened};

/// A line with `rate` or `prob`, whose number is the weight of its branch.
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub source: u32,
    pub weight: Weight,
    /// `tau` if the line names no action.
    pub action: LabelId,
    pub branch: Branch,
}

/// The transitions of a file so far.
pub(super) struct WeightedLines {
    pub listings: Vec<Listing>,
    pub branches: Vec<Branch>,
    /// How many states the file has of its own.
    own_states: usize,
    /// Intermediate states, numbered after the file's own. Each is the action still to be taken, with its target.
    pub between: Interner<(LabelId, State)>,
}

impl WeightedLines {
    pub fn new(listings: Vec<Listing>, branches: Vec<Branch>, own_states: usize) -> WeightedLines {
        WeightedLines { listings, branches, own_states, between: Interner::default() }
    }

    pub fn state_count(&self) -> usize {
        self.own_states + self.between.len()
    }

    pub fn add(&mut self, mut lines: Vec<Line>, reader: &mut Reader) -> Read<()> {
        lines.order_by_key(|line| (line.source, line.weight, line.action));
        for group in lines.chunk_by(|one, other| (one.source, one.weight) == (other.source, other.weight)) {
            match group[0].weight {
                Weight::Rate => self.add_race(group, reader)?,
                Weight::Probability => self.add_coins(group, reader)?,
            }
        }
        Ok(())
    }

    fn add_race(&mut self, lines: &[Line], reader: &mut Reader) -> Read<()> {
        let mut row = self.row_before_actions(lines, reader);
        let total = reader.rates(&mut row)?;
        if total.is_positive() {
            self.push(lines[0].source, reader.builder.labels.intern(Label::Rate(total)), &row);
        }
        Ok(())
    }

    /// Adds a state's `prob` lines: a transition for each action if each sums to 1, or else one `tau` for them all.
    fn add_coins(&mut self, lines: &[Line], reader: &mut Reader) -> Read<()> {
        let row_of = |lines: &[Line]| lines.iter().map(|line| line.branch).collect::<Vec<_>>();
        let by_action = lines.chunk_by(|one, other| one.action == other.action);
        let mut each_is_whole = true;
        for same in by_action.clone() {
            each_is_whole &= is_nearly_one(&reader.sum(&row_of(same))?);
        }
        if each_is_whole {
            for same in by_action {
                let mut row = row_of(same);
                reader.probabilities(&mut row, same[0].text)?;
                self.push(same[0].source, same[0].action, &row);
            }
            return Ok(());
        }
        let sum = reader.sum(&row_of(lines))?;
        if !is_nearly_one(&sum) {
            let message = format!("the probabilities of this state sum to {}, not 1", shortened(&sum.to_string(), 48));
            let hint = "a state's `prob` transitions must sum to 1, all together or for each action";
            return Err(reader.at(lines[0].text, message).hint(hint));
        }
        let mut row = self.row_before_actions(lines, reader);
        reader.probabilities(&mut row, lines[0].text)?;
        self.push(lines[0].source, LabelId::TAU, &row);
        Ok(())
    }

    /// The branches of these lines. One with a visible action leads to a new state, which then takes that action.
    fn row_before_actions(&mut self, lines: &[Line], reader: &mut Reader) -> Vec<Branch> {
        let mut row = Vec::new();
        for &Line { text, weight, action, mut branch, .. } in lines {
            if action != LabelId::TAU {
                let (position, is_new) = self.between.insert_full((action, branch.state));
                let between = State::new(self.own_states + position);
                if is_new {
                    self.push(between.0, action, &[Branch::new(branch.state, NumberId::ONE)]);
                }
                branch.state = between;
                let message = match weight {
                    Weight::Rate => "an action with a rate is read as the delay, and then the action in a new state",
                    Weight::Probability => "one coin picks among several actions; each then follows in a new state",
                };
                reader.warn(text, message);
            }
            row.push(branch);
        }
        row
    }

    fn push(&mut self, source: u32, label: LabelId, row: &[Branch]) {
        let start = self.branches.len() as u32;
        self.branches.extend_from_slice(row);
        self.listings.push(Listing { source, label, row: start..self.branches.len() as u32 });
    }
}
