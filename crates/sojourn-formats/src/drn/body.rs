//! The states and choices after `@model`.

use super::header::{self, Header};
use super::{DEADLOCK, INIT, is_unnamed};
use crate::reading::{QUOTES, Reader, first_word, lines, strip_word};
use sojourn_base::automaton::{Branch, Component, Distribution, Label, LabelId, ModelType, Numbered, State};
use sojourn_base::collections::Map;
use sojourn_base::number::{NumberId, Q, parse_number};
use sojourn_base::text::{Read, quoted};

struct DrnBody<'r, 'a, 'm> {
    reader: &'r mut Reader<'a, 'm>,
    header: Header,
    initial: Vec<Distribution>,
    state_labels: Map<&'a str, LabelId>,
    choices: u64,
    /// In a CTMC: whether all exit rates so far equal their rows' sums. If so, a short last row means a truncated file.
    exits_agree: bool,
    row: Vec<Branch>,
    /// Whether the file writes `init` in small letters, so that `Init` is a label of its own.
    minds_case: bool,
}

/// A `state` line.
struct StateLine<'a> {
    line: &'a str,
    exit: NumberId,
    is_deadlock: bool,
}

/// How a choice starts, and where it stands.
struct ChoiceHead<'a> {
    /// Its `action` line.
    action: Option<&'a str>,
    /// Whether it is the first choice of its state.
    is_first: bool,
    /// Whether it is the last choice of the file.
    is_last: bool,
}

pub(crate) fn read(reader: &mut Reader) -> Read<Component> {
    let mut lines = lines(reader.text).filter(|line| !line.starts_with("//")).peekable();
    let header = header::read(reader, &mut lines)?;
    reader.model_type = Some(header.model_type);
    let (initial, state_labels, row) = Default::default();
    let minds_case = reader.text.match_indices("init").any(|(at, _)| is_whole_word(reader.text, at, 4));
    let mut body = DrnBody { reader, header, initial, state_labels, choices: 0, exits_agree: true, row, minds_case };
    while let Some(line) = lines.next() {
        let head = body.state(line)?;
        for position in 0.. {
            let action = lines.next_if(|line| strip_word(line, "action").is_some());
            body.row.clear();
            while let Some(line) = lines.next_if(|line| line.starts_with(|c: char| c.is_ascii_digit())) {
                body.branch(line)?;
            }
            if position > 0 && action.is_none() {
                break;
            }
            let choice = ChoiceHead { action, is_first: position == 0, is_last: lines.peek().is_none() };
            body.choice(&head, choice)?;
        }
        let found = body.reader.builder.current().index() + 1;
        body.reader.builder.end_state_within(found, body.reader.meter)?;
    }
    body.finish()
}

fn is_whole_word(text: &str, start: usize, length: usize) -> bool {
    !text[..start].ends_with(char::is_alphanumeric) && !text[start + length..].starts_with(char::is_alphanumeric)
}

impl<'a> DrnBody<'_, 'a, '_> {
    fn state(&mut self, line: &'a str) -> Read<StateLine<'a>> {
        let reader = &mut *self.reader;
        let rest =
            strip_word(line, "state").ok_or_else(|| reader.expected(line, "`state`, `action` or `TARGET : VALUE`"))?;
        let ((id, mut rest), state) = (first_word(rest), reader.builder.current());
        if reader.count(id, "the number of a state")? != u64::from(state.0) {
            return Err(reader.at(id, format!("expected state {} here: states are numbered in order", state.0)));
        } else if u64::from(state.0) >= self.header.states {
            return Err(reader.at(id, format!("the header declares only {} states", self.header.states)));
        }
        let mut head = StateLine { line, exit: NumberId::ZERO, is_deadlock: false };
        if self.header.model_type.is_continuous() {
            let exit = rest
                .strip_prefix('!')
                .ok_or_else(|| reader.at(line, "this state needs an exit rate, such as `!2` or `!0`"))?;
            let (exit, after) = first_word(exit.trim_start());
            (head.exit, rest) = (reader.number(exit)?, after);
        }
        let stray = first_word(rest).0;
        if stray.strip_prefix('!').is_some_and(|exit| parse_number(exit).is_ok()) {
            return Err(reader.at(stray, "only a state of a CTMC or a Markov automaton has an exit rate, and only one"));
        } else if stray.trim_matches(['{', '}']).parse::<u64>().is_ok() && stray.starts_with('{') {
            return Err(reader.at(stray, "only a state of a POMDP has an observation"));
        }
        if let Some((rewards, after)) = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'))
            && rewards
                .split(',')
                .next()
                .map(str::trim)
                .is_some_and(|r| r.starts_with('$') || r.is_empty() || parse_number(r).is_ok())
        {
            let earning = reader.earning(rewards)?;
            reader.builder.earn_in_state(&earning);
            rest = after.trim_start();
        }
        while !rest.is_empty() {
            let (label, after) = match rest.strip_prefix(QUOTES) {
                Some(inside) => {
                    inside.split_once(QUOTES).ok_or_else(|| reader.at(rest, "this quoted label is not closed"))?
                }
                None => first_word(rest),
            };
            rest = after.trim_start();
            let is = |word: &str| label == word || !self.minds_case && label.eq_ignore_ascii_case(word);
            let own = [INIT, DEADLOCK].into_iter().find(|word| is(word));
            self.initial.extend((own == Some(INIT)).then(|| Distribution::unit(state)));
            head.is_deadlock |= own == Some(DEADLOCK);
            if own.is_none_or(|word| reader.conventions.names_label(word)) {
                let label = own.unwrap_or(label);
                let label = *self.state_labels.entry(label).or_insert_with(|| reader.state_label(label));
                reader.builder.sure_transition(label, state);
            }
        }
        Ok(head)
    }

    fn branch(&mut self, line: &'a str) -> Read<()> {
        let reader = &mut *self.reader;
        let (target, value) = line.split_once(':').ok_or_else(|| reader.expected(line, "`TARGET : VALUE`"))?;
        let (target, value) = (target.trim_end(), value.trim_start());
        let number = reader.count(target, "the number of a state")?;
        let Some(number) = u32::try_from(number).ok().filter(|_| number < self.header.states) else {
            return Err(
                reader.at(target, format!("there is no state {number}: the header declares {}", self.header.states))
            );
        };
        if value.starts_with('[') {
            return Err(header::interval(reader, value));
        }
        self.row.push(Branch::new(State(number), reader.number(value)?));
        Ok(reader.meter.admit(0, self.row.len())?)
    }

    fn choice(&mut self, head: &StateLine, ChoiceHead { action, is_first, is_last }: ChoiceHead<'a>) -> Read<()> {
        self.choices += 1;
        let (reader, model_type) = (&mut *self.reader, self.header.model_type);
        let rest = action.and_then(|line| strip_word(line, "action")).unwrap_or_default();
        let (name, rewards) = if rest.starts_with('[') { ("", rest) } else { first_word(rest) };
        if !(rewards.is_empty() || rewards.starts_with('[')) {
            return Err(
                reader.at(rewards, format!("{} follows the name of the action, which is one word", quoted(rewards)))
            );
        }
        if !rewards.is_empty() && !rewards.ends_with(']') {
            return Err(reader.at(rewards, "this list of rewards is not closed"));
        }
        let earning = reader.earning(rewards.trim_start_matches('[').trim_end_matches(']'))?;
        let is_race = model_type == ModelType::Ctmc || is_first && head.exit != NumberId::ZERO;
        if self.row.is_empty() && is_last && (action.is_some() || head.exit != NumberId::ZERO) {
            return Err(reader.cut_off("before the transitions of its last choice"));
        }
        if self.row.is_empty() && !is_unnamed(name) {
            return Err(reader.at(name, "this action has no line `TARGET : VALUE` after it"));
        } else if self.row.is_empty() && is_last && !head.is_deadlock && self.header.choices.is_some() {
            reader.warn(head.line, "the file ends in a state without transitions; is it cut off?");
        }
        let is_loop = self.row.iter().all(|branch| branch.state == reader.builder.current());
        if head.is_deadlock && is_loop && earning.is_empty() && (is_race || is_unnamed(name))
            || self.row.is_empty() && !is_race
        {
            return Ok(());
        }
        if !is_race {
            reader.warn_of_loud_tau(name);
        } else if !is_unnamed(name) && name != reader.conventions.tau.unwrap_or("tau") && !reader.conventions.closed {
            reader.warn(name, "the names of choices with rates are dropped, since a delay has no action");
        }
        let exit = reader.builder.numbers[head.exit].clone();
        let label = if model_type == ModelType::Ctmc {
            if !is_first {
                return Err(reader.at(action.unwrap_or(head.line), "a state of a CTMC has only one choice"));
            }
            let total = reader.rates(&mut self.row)?;
            if total != exit && (&total - &exit).abs() > &exit * &Q::ratio(1, 1000) {
                if is_last && total < exit && self.exits_agree && self.choices > 1 {
                    return Err(reader.cut_off("before the rates of its last state add up to the exit rate"));
                }
                self.exits_agree = false;
                reader.warn(head.line, "an exit rate is not the sum of its state's rates; the rates count");
            }
            if total.is_zero() {
                return Ok(());
            }
            reader.builder.labels.intern(Label::Rate(total))
        } else {
            reader.probabilities(&mut self.row, action.unwrap_or(head.line))?;
            match name {
                _ if is_race => reader.builder.labels.intern(Label::Rate(exit)),
                _ if is_unnamed(name) => LabelId::TAU,
                _ => reader.action(name, name),
            }
        };
        reader.add_transition(label, &self.row);
        reader.builder.earn(&earning);
        Ok(())
    }

    fn finish(self) -> Read<Component> {
        let (reader, Header { states, choices, .. }) = (self.reader, self.header);
        let found = u64::from(reader.builder.current().0);
        if found < states {
            return Err(reader.cut_off(&format!("after {found} of the {states} states that its header declares")));
        }
        if let Some(declared) = choices.filter(|&declared| self.choices < declared) {
            return Err(
                reader.cut_off(&format!("after {} of the {declared} choices that its header declares", self.choices))
            );
        }
        if self.initial.is_empty() {
            let first = lines(reader.text).find(|line| strip_word(line, "state").is_some()).unwrap_or_default();
            return Err(reader.at(first, "no state is initial").hint("give one the label `init`"));
        }
        // Storm has this label in every model, even if no state bears it.
        if reader.conventions.names_label(DEADLOCK) {
            reader.state_label(DEADLOCK);
        }
        Ok(Component::new(std::mem::take(&mut reader.builder).finish(self.initial), Numbered))
    }
}
