//! Finds the test by which partition refinement separated two states, and turns it into a duel.

use super::duel::{End, strong_duel};
use super::observer::{Observable, Observation, Observer};
use super::rules::Past;
use super::{Duel, Play};
use crate::strong::strong_classes;
use crate::weak::{Coordinate, Journal, PriceList, Pricing, Purpose, Quantity, Refiner, WeakTransitions};
use sojourn_base::automaton::{Automaton, Distribution, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::{Set, Sorting};
use sojourn_base::number::{Duration, DurationId, Vector};
use sojourn_base::question::Relation;
use sojourn_base::refine::{Class, Mixture, Outcome, Partition, Round};
use std::cmp::Reverse;

/// How many of the differences between two states are considered, and how many of those are worked out as duels.
const MOST_DIFFERENCES: usize = 32;
const MOST_TO_COMPARE: usize = 8;

/// A recorded partition refinement. It finds shallow differences first, so that counterexamples are short.
pub(super) struct History {
    pub partition: Partition,
    /// `None` for `strong`.
    pub journal: Option<Journal>,
}

/// A test in which the first of two states earns more than the second.
struct Difference {
    players: [State; 2],
    coordinate: Coordinate,
    obscurity: Option<(u8, Duration)>,
}

/// A transition's target as a distribution over the blocks after a round.
pub(super) fn strong_target(
    automaton: &Automaton,
    partition: &Partition,
    transition: Transition,
    round: Round,
) -> Mixture {
    automaton
        .weighted_successors(transition)
        .map(|(state, mass)| (partition.block_at(state, round).into(), mass.clone()))
        .collect()
}

impl History {
    pub fn until(automaton: &Automaton, relation: Relation, pair: [State; 2], meter: &mut Meter) -> Work<History> {
        if !relation.abstracts_from_tau() {
            return Ok(History { partition: strong_classes(automaton, Some(pair), meter)?, journal: None });
        }
        let mut refiner = Refiner::new(automaton, Purpose::Explain, meter)?;
        refiner.run(Some(pair), meter)?;
        Ok(History { partition: refiner.partition, journal: refiner.journal })
    }

    /// The round that separated two states, or `u32::MAX` if none did.
    pub fn likeness(&self, pair: [State; 2]) -> u32 {
        self.partition.parting(pair).map_or(u32::MAX, |round| round.0)
    }

    /// The duel of `start`, then that of its cause, and so on. Each pair was separated earlier, so the chain ends.
    pub fn duels(&self, automaton: &Automaton, start: [State; 2], meter: &mut Meter) -> Work<Vec<Duel>> {
        let (mut duels, mut next) = (Vec::new(), Some(start));
        while let Some(pair) = next {
            let duel = self.duel(automaton, pair, meter)?;
            next = duel.as_ref().and_then(Duel::cause);
            duels.extend(duel);
        }
        Ok(duels)
    }

    fn past(&self, round: Round) -> Option<Past<'_>> {
        Some(Past { partition: &self.partition, journal: self.journal.as_ref()?, round })
    }

    /// The simplest challenge that separated two states, with its nearest answer. `None` if they share a block.
    fn duel(&self, automaton: &Automaton, pair: [State; 2], meter: &mut Meter) -> Work<Option<Duel>> {
        meter.pay(cost::DUEL, 1)?;
        let Some(round) = self.partition.parting(pair) else { return Ok(None) };
        let Some(past) = self.past(round) else { return Ok(self.strong(automaton, pair, round.previous())) };
        let differences = differences(automaton, &past, pair);
        let mut duels = Vec::new();
        for &Difference { players, coordinate, ref obscurity } in differences.iter().take(MOST_TO_COMPARE) {
            if *obscurity != differences[0].obscurity {
                break;
            }
            let (challenge, _) = earning(automaton, &past, players[0], coordinate, meter)?;
            let (answer, answers) = earning(automaton, &past, players[1], coordinate, meter)?;
            let ends = match coordinate.label {
                LabelId::SPAN => answers.ends(automaton),
                label => weak_ends(automaton, players[1], label, meter)?,
            };
            let prices = past.prices(coordinate);
            let mut duel = Duel::lost(automaton, &past, coordinate.label, [challenge, answer], Some(&prices));
            self.aim(&mut duel, &ends);
            duels.push((duel.challenge.transitions().count(), ends.len(), duel));
        }
        // A challenge with few transitions and few possible answers is the easiest to explain.
        Ok(duels.into_iter().min_by_key(|&(transitions, answers, _)| (transitions, answers)).map(|(.., duel)| duel))
    }

    /// The simplest transition of either state that the other cannot match, by the blocks after this round.
    fn strong(&self, automaton: &Automaton, [left, right]: [State; 2], round: Round) -> Option<Duel> {
        let signature =
            |transition| (automaton.label_id(transition), strong_target(automaton, &self.partition, transition, round));
        let mut unmatched = Vec::new();
        for [challenger, answerer] in [[left, right], [right, left]] {
            let offered: Set<_> = automaton.transitions(answerer).map(signature).collect();
            for transition in
                automaton.transitions(challenger).filter(|&transition| !offered.contains(&signature(transition)))
            {
                unmatched.push(([challenger, answerer], transition));
            }
        }
        let observation = |transition| Observation::at_once(automaton.label_id(transition));
        let answers =
            |answerer, transition| automaton.transitions_labelled(answerer, automaton.label_id(transition)).count();
        let (pair, transition) = unmatched.into_iter().min_by_key(|&([_, answerer], transition)| {
            (observation(transition).obscurity(automaton), answers(answerer, transition))
        })?;
        let mut duel = strong_duel(automaton, &|state| self.partition.block_at(state, round).into(), pair, transition);
        let ends =
            automaton.transitions_labelled(pair[1], duel.label).flat_map(|transition| automaton.successors(transition));
        self.aim(&mut duel, &ends.map(|end| (DurationId::ZERO, end)).collect::<Vec<End>>());
        Some(duel)
    }

    /// Sets [`Gap::instead`](super::duel::Gap::instead) to the state that was separated last from the witness. It is
    /// one of the answerer's `ends` if none of them shared the witness's block, and otherwise one of the surplus.
    fn aim(&self, duel: &mut Duel, ends: &[End]) {
        let (Some(gap), round) = (&mut duel.gap, self.likeness([duel.challenge.start, duel.answer.start])) else {
            return;
        };
        let mut ends: Vec<State> = ends.iter().filter(|end| end.0 == gap.duration).map(|end| end.1).collect();
        let likeness = |&end: &State| self.likeness([gap.witness, end]);
        gap.is_out_of_reach &= ends.iter().all(|end| likeness(end) < round);
        if !gap.is_out_of_reach {
            ends.clone_from(&gap.surplus);
        }
        let mass = |end: State| duel.answer.ends.at(&(gap.duration, end));
        let earlier = ends.into_iter().filter(|end| likeness(end) < round);
        gap.instead = earlier.min_by_key(|end| Reverse((likeness(end), mass(*end) == gap.shortfall)));
        // If the answer only swaps the witness for one state of equal mass, the states differ, and not the odds.
        let is_swapped = duel.challenge.ends.at(&(gap.duration, gap.witness)) == gap.shortfall;
        gap.leads_on = gap.instead.is_some_and(|end| gap.is_out_of_reach || is_swapped && mass(end) == gap.shortfall);
    }

    /// A move of either state that the other could not match when they were separated, and whether it is *direct*. If
    /// each such move starts with `tau` transitions, gives only those of the simplest, as a move that is not direct.
    pub fn winning_move(
        &self,
        automaton: &Automaton,
        pair: [State; 2],
        meter: &mut Meter,
    ) -> Work<Option<(LabelId, Play, bool)>> {
        let Some(round) = self.partition.parting(pair) else { return Ok(None) };
        let Some(past) = self.past(round) else {
            return Ok(self.strong(automaton, pair, round.previous()).map(|duel| (duel.label, duel.challenge, true)));
        };
        let mut first_lead = None;
        for Difference { players: [challenger, _], coordinate, .. } in differences(automaton, &past, pair) {
            let (play, _) = earning(automaton, &past, challenger, coordinate, meter)?;
            let Some(lead) = play.hidden_lead(automaton) else { return Ok(Some((coordinate.label, play, true))) };
            first_lead.get_or_insert(lead);
        }
        Ok(first_lead.map(|lead| (LabelId::TAU, lead, false)))
    }
}

/// The weak transition that maximises a state's value in a coordinate, and the MDP of all its weak transitions.
fn earning(
    automaton: &Automaton,
    past: &Past,
    start: State,
    coordinate: Coordinate,
    meter: &mut Meter,
) -> Work<(Play, WeakTransitions)> {
    let transitions = WeakTransitions::new(automaton, &Distribution::unit(start), coordinate.label, past, meter)?;
    let prices = past.prices(coordinate);
    Ok((Play::new(automaton, start, transitions.best(&|outcome| prices.at(outcome), meter)?), transitions))
}

/// All states in which a weak transition with this label can end, the nearest first.
fn weak_ends(automaton: &Automaton, start: State, label: LabelId, meter: &mut Meter) -> Work<Vec<End>> {
    let observer = Observer { automaton, observable: Observable::AllButTau };
    let observation = observer.sees(label).then_some(Observation::at_once(label));
    let ends = observer.closure(&observer.after(start, observation.as_slice(), meter)?, meter)?;
    Ok(ends.into_iter().map(|end| (DurationId::ZERO, end)).collect())
}

impl Past<'_> {
    fn prices(&self, coordinate: Coordinate) -> Vector<Outcome> {
        self.journal.pricing(self.round).unwrap_or(&Pricing::Apart).prices(coordinate.prices)
    }
}

/// The coordinates in which one state earns more than the other, the simplest first.
fn differences(automaton: &Automaton, past: &Past, [left, right]: [State; 2]) -> Vec<Difference> {
    let mut ranked: Vec<(bool, Difference)> = Vec::new();
    for (of_left, of_right) in values(past, left).iter().zip(&values(past, right)) {
        for (players, more, less) in [([left, right], of_left, of_right), ([right, left], of_right, of_left)] {
            for (coordinate, _) in more.iter().filter(|(coordinate, value)| *value > less.at(coordinate)) {
                let duration = match coordinate.prices {
                    PriceList::Only(outcome) => outcome.duration,
                    PriceList::Scattered | PriceList::Certificate(_) => DurationId::ZERO,
                };
                // A difference by `tau` alone sorts first, since the others of its round tend to follow from it.
                let obscurity = Some(Observation { label: coordinate.label, duration }.obscurity(automaton))
                    .filter(|_| coordinate.label != LabelId::TAU);
                // An outcome that one side lacks is simpler than one that it reaches with less probability.
                let difference = Difference { players, coordinate: *coordinate, obscurity };
                ranked.push((less.get(coordinate).is_some(), difference));
            }
        }
    }
    ranked.order_by_key(|(has_some, difference)| (difference.obscurity.clone(), *has_some));
    ranked.into_iter().take(MOST_DIFFERENCES).map(|(_, difference)| difference).collect()
}

/// A state's values in a round, for each [`Quantity`]. In a round that settles, ν counts as a silent test.
fn values(past: &Past, state: State) -> Vec<Vector<Coordinate>> {
    if past.is_settling() {
        let coordinate =
            |&class: &Class| Coordinate { label: LabelId::TAU, prices: PriceList::Only(Outcome::at_once(class)) };
        return vec![past.journal.classes(past.round).value(state).map_keys(coordinate)];
    }
    let quantities = [Quantity::Visible, Quantity::Spanning, Quantity::Silent];
    quantities.map(|quantity| past.journal.values(quantity, past.round).value(state).clone()).into()
}
