//! One fact, in a sentence or two.

use super::phrases::{MOST_ITEMS, list};
use super::prose::{Prose, say};
use super::{Narrator, by_place};
use crate::evidence::fact::{Arrival, Lack, Odds, Statistic};
use crate::evidence::{Assertion, Counterexample, Edge, Fact, Observation};
use sojourn_base::automaton::{Label, LabelId, Name, State};
use sojourn_base::number::Q;

/// What to call the two players, and the words that come before the first.
pub(super) struct Cast {
    pub opening: Prose,
    pub first: Prose,
    pub second: Prose,
}

impl Narrator<'_> {
    /// One fact. If the players' names are unfit as subjects, it opens "from A and B", and then speaks of the sides.
    pub fn tell(&self, fact: &Fact) -> Prose {
        if let Some(subjects) = self.subjects(fact.players) {
            return self.told(fact, None, subjects);
        }
        let [first, second] = self.names(fact.players);
        let place = say!["from ", first, " and ", second];
        self.told(fact, Some(place), fact.players.map(|player| by_place(self.analysis.side(player))))
    }

    /// A counterexample without its cause. A later fact may refer to the states that an earlier one led to as "there".
    pub fn summary(&self, counterexample: &Counterexample) -> Prose {
        let tell = |(at, fact): (usize, &Fact)| match self.subjects(fact.players) {
            None if at > 0 => {
                self.told(fact, Some("from there".into()), fact.players.map(|it| self.side(self.analysis.side(it))))
            }
            _ => self.tell(fact),
        };
        Prose::joined(counterexample.summary.iter().enumerate().map(tell).collect(), " ", " ")
    }

    fn told(&self, fact: &Fact, place: Option<Prose>, [first, second]: [Prose; 2]) -> Prose {
        let mut opening = place.map_or_else(Prose::default, |place| say![place, ", "]);
        let is_of_whole_row =
            matches!(&fact.assertion, Assertion::StatisticGap(it) if it.statistic == Statistic::Probability);
        if !fact.after.is_empty() && !is_of_whole_row {
            opening = say![opening, "after ", self.row(&fact.after, " and "), ", "];
        }
        let cast = Cast { opening, first, second };
        match &fact.assertion {
            Assertion::Trace(actions) => {
                let next = match actions.len() {
                    1 if self.is_root(fact.players[0]) && self.is_root(fact.players[1]) => " as its first action",
                    1 => " as its next action",
                    _ => "",
                };
                say![&cast.opening, "only ", &cast.first, " can do ", self.row(actions, ", "), next].sentence()
            }
            Assertion::Run(edges) => self.run(edges),
            Assertion::Arrival(arrival) => self.arrival(&cast, fact.players, arrival),
            Assertion::Lack(lack) if lack.observation.label == LabelId::SPAN => self.lack_of_duration(&cast, lack),
            Assertion::Lack(lack) if self.label(lack.observation).takes_time() => self.lack_of_delay(&cast, lack),
            Assertion::Lack(lack) => self.lack_of_offer(&cast, lack),
            Assertion::StatisticGap(gap) => self.statistic_gap(&cast, &fact.after, gap),
            Assertion::Odds(odds) => self.odds(&cast, odds),
            Assertion::Exchange(duel) => self.exchange(&cast, duel),
        }
    }

    fn run(&self, edges: &[(Edge, Vec<Name>)]) -> Prose {
        let transition = |(edge, hidden): &(Edge, Vec<Name>)| match self.analysis.arena.automaton.label(edge.transition)
        {
            Label::Tau if hidden.is_empty() => Prose::name("τ"),
            Label::Tau => Prose::name(format!("τ[{}]", hidden.join(", "))),
            Label::Action(name) => Prose::name(name),
            label => Prose::state(label.to_string()),
        };
        let has_hidden = edges.iter().any(|(edge, _)| self.analysis.arena.automaton.is_tau(edge.transition));
        let lead =
            if has_hidden { "in full, with τ for a hidden step, that run is " } else { "in full, that run is " };
        say![lead, Prose::joined(edges.iter().map(transition).collect(), ", ", ", ")].sentence()
    }

    fn arrival(&self, cast: &Cast, players: [State; 2], arrival: &Arrival) -> Prose {
        let ([own, other], trace) =
            (arrival.states.map(|state| self.name(state)), self.row(&arrival.observations, " and "));
        let is_unseen = |observation: &Observation| !self.analysis.observer().sees(observation.label);
        let how = if arrival.is_loose { "by a run with " } else { "by " };
        let lead = say![&cast.opening, how, trace, ", ", &cast.first, " can get to ", own];
        if arrival.states[1] == players[1] && arrival.observations.iter().all(is_unseen) {
            say![lead, ", while ", &cast.second, " stays where it is"].sentence()
        } else if arrival.is_nearest {
            say![lead.sentence(), " ", say!["the nearest that ", &cast.second, " gets is ", other].sentence()]
        } else {
            say![lead, ", and ", &cast.second, " to ", other].sentence()
        }
    }

    fn lack_of_offer(&self, cast: &Cast, Lack { observation, instead, .. }: &Lack) -> Prose {
        let (delays, offers): (Vec<Observation>, Vec<Observation>) =
            instead.iter().partition(|it| self.label(**it).takes_time());
        let mut others: Vec<Prose> = offers.iter().map(|&offer| self.verb(offer)).collect();
        others.extend(delays.iter().any(|&delay| *self.label(delay) != Label::REST).then(|| "wait".into()));
        let when = if self.analysis.relation.abstracts_from_tau() { " next" } else { " at once" };
        let lack = say![&cast.opening, "only ", &cast.first, " can ", self.verb(*observation), when];
        match others.len() {
            0 => say![lack, "; ", &cast.second, " is stuck, with nothing more to do"].sentence(),
            1..MOST_ITEMS => say![lack, "; ", &cast.second, " can just ", list(others)].sentence(),
            _ => lack.sentence(),
        }
    }

    /// The delays of the second player, or its loop χ(0) if it has no delay.
    fn other_delays(&self, lack: &Lack) -> Vec<Observation> {
        let all: Vec<Observation> = lack.instead.iter().copied().filter(|&it| self.label(it).takes_time()).collect();
        let proper: Vec<Observation> = all.iter().copied().filter(|&it| *self.label(it) != Label::REST).collect();
        if proper.is_empty() { all } else { proper }
    }

    /// What the second player does instead, if it has no delay of the same kind.
    fn in_place_of_delay(&self, second: &Prose, lack: &Lack) -> Prose {
        let others = self.other_delays(lack);
        let excuse = match others[..] {
            [] if lack.instead.iter().any(|it| it.label == LabelId::TAU) => " must first take a hidden step".into(),
            [] => " cannot let time pass".into(),
            [only] if *self.label(only) == Label::REST => " has no delay at that point".into(),
            [only] => say![" has no such wait; it can ", self.verb(only)],
            _ => " has no such wait".into(),
        };
        say![second, excuse].sentence()
    }

    fn lack_of_delay(&self, cast: &Cast, lack: &Lack) -> Prose {
        let number = |observation: Observation| match self.label(observation) {
            Label::Rate(number) | Label::Delay(number) | Label::Countdown(Some(number)) => {
                Some(number).filter(|number| number.is_positive())
            }
            _ => None,
        };
        let (lead, delays) = (say![&cast.opening, &cast.first, " can "], self.other_delays(lack));
        if delays.is_empty() && *self.label(lack.observation) == Label::REST {
            return say![&cast.opening, "only ", &cast.first, " can let time pass"].sentence();
        }
        let others = delays.into_iter().map(number).collect::<Option<Vec<&Q>>>();
        let (Some(own), Some(others @ [nearest, ..])) = (number(lack.observation), others.as_deref()) else {
            return say![
                say![lead, self.verb(lack.observation)].sentence(),
                " ",
                self.in_place_of_delay(&cast.second, lack)
            ];
        };
        let theirs = match others {
            [only] => sum(&lack.races[1], only, own),
            _ => list(others.iter().map(|other| Prose::number_beside(other, own)).collect()),
        };
        let only = if others.len() > 1 { " only" } else { "" };
        let (own, second) = (sum(&lack.races[0], own, nearest), &cast.second);
        let sentence = match self.label(lack.observation) {
            Label::Rate(_) => say![lead, "wait with rate ", own, ", but ", second, only, " with rate ", theirs],
            Label::Delay(_) => say![lead, "wait for exactly ", own, ", but ", second, only, " for ", theirs],
            _ => say![lead, "wait ", own, " before anything more can happen; for ", second, " that is ", theirs],
        };
        sentence.sentence()
    }

    fn lack_of_duration(&self, cast: &Cast, lack: &Lack) -> Prose {
        let own = lack.observation.duration;
        let spans = lack.instead.iter().filter(|it| it.label == LabelId::SPAN);
        let others: Vec<_> = spans.map(|span| span.duration).collect();
        let longer = others.iter().position(|&other| self.duration(other) > self.duration(own));
        let nearest = longer.map(|at| others[at]).or(others.last().copied());
        let length = self.length(own, nearest);
        let lead = match &lack.ends[..] {
            [] => say!["wait for an expected time of ", length],
            ends => say!["wait for an expected time of ", length, " and reach ", self.likely(ends)],
        };
        let instead = match nearest.map(|nearest| self.length(nearest, Some(own))) {
            None => self.in_place_of_delay(&cast.second, lack),
            Some(other) if others.len() == 1 => say![&cast.second, " takes ", other].sentence(),
            Some(other) if longer == Some(0) => say![&cast.second, " takes at least ", other].sentence(),
            Some(other) if longer.is_none() => say![&cast.second, " takes at most ", other].sentence(),
            Some(other) => say![&cast.second, " never takes just that long; its next wait is ", other].sentence(),
        };
        say![say![&cast.opening, &cast.first, " can ", lead].sentence(), " ", instead]
    }

    fn odds(&self, cast: &Cast, Odds { observations, chances: [more, less], second_has_choice }: &Odds) -> Prose {
        let deed = match observations[..] {
            [only] => self.verb(only),
            [first, second] => say![self.verb(first), " and then ", self.verb(second)],
            _ => say!["get through ", self.row(observations, " and ")],
        };
        let (bound, [more, less]) = (
            if *second_has_choice { " with at most " } else { " only with " },
            [Prose::number_beside(more, less), Prose::number_beside(less, more)],
        );
        say![&cast.opening, &cast.first, " can ", deed, " with probability ", more, ", but ", &cast.second, bound, less]
            .sentence()
    }
}

/// A total rate, with enough digits to tell it from the `other`. A few racing rates are spelt out: "1 + 2 = 3".
fn sum(terms: &[Q], total: &Q, other: &Q) -> Prose {
    let value = Prose::number_beside(total, other);
    let is_spelt_out = || terms.iter().map(Q::as_written).collect::<Vec<_>>().join(" + ") == total.to_string();
    match terms.len() {
        2..=MOST_ITEMS if is_spelt_out() => value,
        2..=MOST_ITEMS => say![Prose::joined(terms.iter().map(Prose::brief).collect(), " + ", " + "), " = ", value],
        0 | 1 => value,
        _ => say![value, " in all"],
    }
}
