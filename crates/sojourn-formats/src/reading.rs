//! What the readers share: lines, numbers and rows of probabilities.

use crate::Conventions;
use crate::silence::{Sightings, TauSearch};
use sojourn_base::automaton::{
    Branch, Builder, Component, Earning, Label, LabelId, ModelType, Network, STATE_LABEL_MARK, State, UNNAMED_REWARD,
};
use sojourn_base::budget::{Meter, cost};
use sojourn_base::collections::{Map, Sorting};
use sojourn_base::number::{Decimals, NumberId, Q};
use sojourn_base::text::{Place, RawDiagnostic, Read, cleaned, is_stray_mark, quoted, shortened};
use std::ops::Range;

/// What a file of another tool holds.
pub struct Contents {
    /// Its reachable states, after maximal progress.
    pub component: Component,
    /// `None` for an `.aut` file, which declares no type.
    pub model_type: Option<ModelType>,
    pub tau_search: TauSearch,
}

pub struct Reader<'a, 'm> {
    pub(crate) text: &'a str,
    pub(crate) builder: Builder,
    pub(crate) meter: &'a mut Meter<'m>,
    pub(crate) conventions: Conventions<'a>,
    pub(crate) model_type: Option<ModelType>,
    sightings: Sightings,
    warnings: &'a mut Vec<RawDiagnostic>,
    /// The numbers read so far, by spelling. Real files repeat a few.
    pub(crate) numbers: Map<&'a str, NumberId>,
    /// What [`Reader::add_states`] lets states and transitions earn.
    pub(crate) listed_earnings: Map<ListedEarner, Earning>,
    /// The first row that had to be scaled, and how many there were.
    scaled: Option<(Place, usize)>,
}

/// The lines that are not empty, without the space around them, whatever ends them.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = text;
    let raw = std::iter::from_fn(move || {
        let end = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        let line = (!rest.is_empty()).then(|| &rest[..end])?;
        rest = rest.get(end + 1..).unwrap_or_default();
        Some(line)
    });
    raw.map(|line| line.trim_matches(|c: char| c.is_whitespace() || is_stray_mark(c))).filter(|line| !line.is_empty())
}

/// A line without its `//` comment.
pub(crate) fn uncommented(line: &str) -> &str {
    line[..find_unquoted(line, "//").unwrap_or(line.len())].trim_end()
}

/// Where `mark` first stands outside a pair of quotes.
pub(crate) fn find_unquoted(line: &str, mark: &str) -> Option<usize> {
    let (mut from, mut at) = (0, line.find(mark)?);
    while let Some((_, inside)) = line[from..at].split_once(QUOTES)
        && let Some((_, after)) = line[at - inside.len()..].split_once(QUOTES)
    {
        from = line.len() - after.len();
        if at < from {
            at = from + after.find(mark)?;
        }
    }
    Some(at)
}

/// What follows `word`, in any letter case, at the start of a line.
pub(crate) fn strip_word<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    let rest = line.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word)).map(|_| &line[word.len()..])?;
    (!rest.starts_with(char::is_alphanumeric)).then(|| rest.trim_start())
}

/// The first run of non-blanks, and what follows it.
pub(crate) fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    (word, rest.trim_start())
}

pub(crate) const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// Whether a sum of probabilities misses 1 by no more than rounding explains.
pub(crate) fn is_nearly_one(sum: &Q) -> bool {
    (sum - &Q::ONE).abs() <= Q::ratio(1, 10_000)
}

impl<'a, 'm> Reader<'a, 'm> {
    pub fn new(
        text: &'a str,
        conventions: Conventions<'a>,
        warnings: &'a mut Vec<RawDiagnostic>,
        meter: &'a mut Meter<'m>,
    ) -> Self {
        Reader {
            text,
            builder: Builder::default(),
            meter,
            conventions,
            model_type: None,
            sightings: Sightings::default(),
            warnings,
            numbers: Map::default(),
            listed_earnings: Map::default(),
            scaled: None,
        }
    }

    /// An error at `part`, which is a slice of the text.
    pub(crate) fn at(&self, part: &str, message: impl Into<String>) -> RawDiagnostic {
        RawDiagnostic::error(Place::of(part, self.text), message)
    }

    pub(crate) fn expected(&self, part: &str, wanted: &str) -> RawDiagnostic {
        self.at(
            part,
            format!("expected {wanted}, but found {}", if part.is_empty() { "nothing".into() } else { quoted(part) }),
        )
    }

    pub(crate) fn cut_off(&self, message: &str) -> RawDiagnostic {
        let end = self.text.trim_end().len();
        RawDiagnostic::error(Place { start: end, end }, format!("the file ends here, {message}")).hint("is it cut off?")
    }

    pub(crate) fn warn(&mut self, part: &str, message: &str) {
        self.warn_with_hint(part, message, None);
    }

    /// Warns once per message, since a file may give cause for the same warning on every line.
    fn warn_with_hint(&mut self, part: &str, message: &str, option_hint: Option<&'static str>) {
        if !self.warnings.iter().any(|known| known.message == message) {
            self.warnings.push(RawDiagnostic::warning(Place::of(part, self.text), message).option_hint(option_hint));
        }
    }

    /// One amount for each reward, with commas between. A reward that the header does not name gets a name here.
    pub(crate) fn earning(&mut self, list: &'a str) -> Read<Earning> {
        let mut amounts = Vec::new();
        for word in list.split(',').map(str::trim).filter(|_| !list.trim().is_empty()) {
            let size = word.strip_prefix(['-', '−', '–']);
            let id = self.number(size.unwrap_or(word))?;
            amounts.push(if size.is_some() { -&self.builder.numbers[id] } else { self.builder.numbers[id].clone() });
        }
        let names = &mut self.builder.rewards.names;
        if names.len() + 1 == amounts.len() && !names.contains(&UNNAMED_REWARD.into()) {
            *names = [UNNAMED_REWARD.into()].into_iter().chain(names.iter().cloned()).collect();
        } else if names.len() != amounts.len() && !amounts.is_empty() {
            let message = format!("expected an amount for each reward: {}, and not {}", names.len(), amounts.len());
            return Err(self.at(list, message));
        }
        Ok(amounts.into_iter().enumerate().collect())
    }

    pub(crate) fn warn_of_loud_tau(&mut self, action: &str) {
        if action != "tau" && action.eq_ignore_ascii_case("tau") && self.conventions.tau.is_none() {
            let message = "this action is visible: only `tau` in small letters is silent";
            self.warn_with_hint(action, message, Some("`--tau` names another silent action"));
        }
    }

    pub(crate) fn count(&self, word: &str, wanted: &str) -> Read<u64> {
        word.parse().map_err(|_| self.expected(word, wanted))
    }

    /// A rate or a probability.
    pub(crate) fn number(&mut self, word: &'a str) -> Read<NumberId> {
        if let Some(&known) = self.numbers.get(word) {
            return Ok(known);
        }
        let value = self.conventions.decimals.parse(&word.replace(['−', '–'], "-")).map_err(|bad| match word {
            "" => self.expected(word, "a number"),
            _ if word.contains(',') => {
                self.at(word, format!("{} {bad}", quoted(word))).hint("write decimals with a point")
            }
            _ => self.at(word, format!("{} {bad}", quoted(word))),
        })?;
        if value.is_negative() {
            return Err(self.at(word, format!("{} is negative", quoted(word))));
        }
        let id = self.builder.numbers.intern(value);
        self.numbers.insert(word, id);
        Ok(id)
    }

    /// The action `name`, which `part` of the text spells. The silent one is `tau`, unless `--tau` names another.
    pub(crate) fn action(&mut self, name: &str, part: &str) -> LabelId {
        if name == "tau" {
            self.sightings.has_tau = true;
            return self.silent_by_default(part);
        }
        if self.conventions.tau == Some(name) {
            self.sightings.has_named = true;
            return LabelId::TAU;
        }
        if name == "i" {
            self.sightings.visible_i.get_or_insert(Place::of(part, self.text));
        }
        self.visible(name)
    }

    /// An action of the text that is silent, unless `--tau` names another.
    pub(crate) fn silent_by_default(&mut self, name: &str) -> LabelId {
        match self.conventions.tau {
            Some(named) if named != name => {
                self.sightings.displaced.get_or_insert(Place::of(name, self.text));
                return self.visible(name);
            }
            named => self.sightings.has_named = named.is_some(),
        }
        LabelId::TAU
    }

    pub(crate) fn state_label(&mut self, name: &str) -> LabelId {
        self.visible(&format!("{STATE_LABEL_MARK}{name}"))
    }

    fn visible(&mut self, name: &str) -> LabelId {
        self.builder.labels.intern(Label::Action(cleaned(name).into()))
    }

    pub(crate) fn sum(&mut self, row: &[Branch]) -> Read<Q> {
        let mut sum = Q::ZERO;
        for branch in row {
            sum += &self.builder.numbers[branch.weight];
            self.meter.pay(cost::ROW_SUM, 1)?;
        }
        Ok(sum)
    }

    /// Divides a row by its sum.
    fn scale(&mut self, row: &mut [Branch], sum: &Q) -> Read<()> {
        let factor = sum.inverse();
        for branch in row {
            branch.weight = self.builder.numbers.intern(&self.builder.numbers[branch.weight] * &factor);
            self.meter.pay(cost::ROW_SCALING, 1)?;
        }
        Ok(())
    }

    /// Checks that a row sums to 1, and normalises one that misses 1 only by rounding. Errors point at `head`.
    pub(crate) fn probabilities(&mut self, row: &mut [Branch], head: &str) -> Read<()> {
        let sum = self.sum(row)?;
        if sum.is_one() {
            return Ok(());
        }
        if !is_nearly_one(&sum) {
            return Err(self.at(
                head,
                format!("the probabilities of this choice sum to {}, not 1", shortened(&sum.to_string(), 48)),
            ));
        }
        self.scaled.get_or_insert((Place::of(head, self.text), 0)).1 += 1;
        self.scale(row, &sum)
    }

    /// Turns a row of rates into probabilities, and gives their sum.
    pub(crate) fn rates(&mut self, row: &mut [Branch]) -> Read<Q> {
        let sum = self.sum(row)?;
        if sum.is_positive() {
            self.scale(row, &sum)?;
        }
        Ok(sum)
    }

    pub(crate) fn add_transition(&mut self, label: LabelId, row: &[Branch]) {
        self.builder.transition(label, row.iter().copied().filter(|branch| branch.weight != NumberId::ZERO));
    }

    /// Ends the builder's states, until `state` is the current one.
    pub(crate) fn advance_to(&mut self, state: usize) -> Read<()> {
        while self.builder.current().index() < state {
            self.builder.end_state_within(state, self.meter)?;
        }
        Ok(())
    }

    /// Builds `states` states from what the builder has, and from more transitions that came in any order.
    pub(crate) fn add_states(&mut self, states: usize, mut transitions: Vec<Listing>, branches: &[Branch]) -> Read<()> {
        self.advance_to(states)?;
        if transitions.is_empty() {
            return Ok(());
        }
        let so_far = std::mem::take(&mut self.builder).finish(Vec::new());
        self.builder = Builder::like(&so_far);
        self.builder.rewards.names = so_far.rewards.names.clone();
        transitions.order_by_key(|transition| transition.source);
        let mut transitions = transitions.into_iter().peekable();
        for state in so_far.states() {
            for known in so_far.transitions(state) {
                self.add_transition(so_far.label_id(known), so_far.branches(known));
            }
            while let Some(Listing { label, row, .. }) = transitions.next_if(|transition| transition.source == state.0)
            {
                self.add_transition(label, &branches[row.start as usize..row.end as usize]);
                self.builder
                    .earn(self.listed_earnings.get(&ListedEarner::Row(row.start)).unwrap_or(&Earning::default()));
            }
            self.builder
                .earn_in_state(self.listed_earnings.get(&ListedEarner::State(state)).unwrap_or(&Earning::default()));
            self.builder.end_state_within(states, self.meter)?;
        }
        Ok(())
    }

    pub(crate) fn finish(self, whole: &Component) -> Read<Contents> {
        if let Some((place, count)) = self.scaled {
            let rows = if count == 1 {
                "this row of probabilities misses".into()
            } else {
                format!("{count} rows of probabilities, such as this one, miss")
            };
            let warning = RawDiagnostic::warning(place, format!("{rows} 1 by rounding; scaled to sum to 1"));
            let hint = (self.conventions.decimals != Decimals::Rounded)
                .then_some("`--snap` reads decimals such as 0.333333 as fractions");
            self.warnings.push(warning.option_hint(hint));
        }
        let network = Network::sequential(whole.clone());
        self.conventions.check_names(&network)?;
        let kept = network.keeping_rewards(&|name| self.conventions.keeps_reward(name, &network))?;
        let tau_search = self.sightings.conclude(self.text, self.conventions, &whole.automaton.labels, self.warnings);
        Ok(Contents { component: self.conventions.apply(&kept.components[0]), model_type: self.model_type, tau_search })
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum ListedEarner {
    State(State),
    /// The [`Listing`] whose row starts here.
    Row(u32),
}

/// A transition that has been read, with its range in a list of branches.
pub(crate) struct Listing {
    pub source: u32,
    pub label: LabelId,
    pub row: Range<u32>,
}
