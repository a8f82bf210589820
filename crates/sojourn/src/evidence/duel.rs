//! A challenge beside its answer, or beside the nearest thing to one.

use crate::automaton::{Automaton, LabelId, State, Step};
use crate::collections::Set;
use crate::number::{NumberId, Q, Vector};
use crate::relations::weak::{Flow, Key, Rules, Scheduler};

/// One side's part in a duel.
pub(crate) struct Play {
    pub start: State,
    pub scheduler: Scheduler,
    /// Where it ends, and after which duration. The mass is below 1 if it cannot always complete the step.
    pub ends: Vector<(NumberId, State)>,
}

pub(crate) struct Duel {
    pub label: LabelId,
    pub challenge: Play,
    pub answer: Play,
    /// `None` if the answer matches.
    pub gap: Option<Gap>,
}

/// The class, and duration, on which a challenge and its nearest answer part.
pub(crate) struct Gap {
    pub duration: NumberId,
    /// A state of that class that the challenge reaches.
    pub witness: State,
    pub challenge_mass: Q,
    pub answer_mass: Q,
    /// Whether no answer at all has more mass there. If one has, it falls short elsewhere.
    pub is_bound: bool,
    /// Where the answer goes instead, if it goes anywhere.
    pub instead: Option<(NumberId, State)>,
    /// Whether only `tau` steps that keep the equivalence count.
    pub is_settling: bool,
    /// Whether the answering side could have chosen another outcome.
    pub has_choice: bool,
    /// Whether each side has just one outcome.
    pub is_forced: bool,
    /// All durations on which the two disagree.
    differing: Vector<NumberId>,
}

impl Play {
    pub fn new(automaton: &Automaton, start: State, scheduler: Scheduler) -> Play {
        let mut ends = Vec::new();
        for Flow { state, step, mass, .. } in &scheduler {
            match step {
                None => ends.push(((NumberId::ZERO, *state), mass.clone())),
                Some(span) if automaton.label_id(*span) == LabelId::SPAN => {
                    ends.extend(
                        automaton
                            .branches(*span)
                            .iter()
                            .map(|b| ((b.time, b.state), mass * &automaton.numbers[b.weight])),
                    );
                }
                Some(_) => {}
            }
        }
        Play { start, scheduler, ends: ends.into_iter().collect() }
    }

    /// One step, or with `None` the failure to take any.
    pub fn single(automaton: &Automaton, start: State, step: Option<Step>) -> Play {
        let mut flows = Vec::new();
        if let Some(step) = step {
            flows.push(Flow { after: automaton.is_tau(step), state: start, step: Some(step), mass: Q::ONE });
            let stops = automaton.outcomes(step).filter(|_| automaton.label_id(step) != LabelId::SPAN);
            flows.extend(stops.map(|(state, mass)| Flow { after: true, state, step: None, mass: mass.clone() }));
        }
        Play::new(automaton, start, flows)
    }

    pub fn steps(&self) -> impl Iterator<Item = (&Flow, Step)> {
        self.scheduler.iter().filter_map(|flow| Some((flow, flow.step?)))
    }

    pub fn ends_at(&self, time: NumberId) -> &[((NumberId, State), Q)] {
        let rest = &self.ends[self.ends.partition_point(|((other, _), _)| *other < time)..];
        &rest[..rest.partition_point(|((other, _), _)| *other == time)]
    }

    fn outcome(&self, rules: &dyn Rules) -> Vector<Key> {
        let by_class = |((time, state), mass): &((NumberId, State), Q)| {
            rules.classes(*state).iter().map(|((_, class), share)| ((time.0, *class), mass * share)).collect::<Vec<_>>()
        };
        self.ends.iter().flat_map(by_class).collect()
    }

    /// A state of the class that the play ends in, or that an end which vanishes settles into.
    fn witness(&self, automaton: &Automaton, rules: &dyn Rules, (time, class): Key) -> State {
        let has_class = |state: &State| rules.classes(*state).get(&(0, class)).is_some();
        let mut states: Vec<State> =
            self.ends.keys().filter(|end| end.0.0 == time).map(|end| end.1).filter(has_class).collect();
        let mut seen: Set<State> = states.iter().copied().collect();
        for at in 0.. {
            let Some(&state) = states.get(at) else { break };
            if rules.classes(state).len() == 1 && rules.may_stop(state) {
                return state;
            }
            let kept = automaton.taus(state).filter(|&step| rules.is_kept(state, step));
            states.extend(
                kept.flat_map(|step| automaton.successors(step)).filter(|next| has_class(next) && seen.insert(*next)),
            );
        }
        states.first().copied().unwrap_or(self.start)
    }
}

impl Duel {
    /// A duel that the challenge wins under these prices. Only priced outcomes count for the gap; all do if `None`.
    pub fn lost(
        automaton: &Automaton,
        rules: &dyn Rules,
        label: LabelId,
        [challenge, answer]: [Play; 2],
        prices: Option<&Vector<Key>>,
    ) -> Duel {
        let (wanted, reached) = (challenge.outcome(rules), answer.outcome(rules));
        let duration = |key: &Key| &automaton.numbers[NumberId(key.0)];
        let earliest = |key: &Key| std::cmp::Reverse((duration(key).is_negative(), duration(key)));
        let deficit = |key: &Key| &wanted.at(key) - &reached.at(key);
        let priced = wanted
            .keys()
            .filter(|key| prices.is_none_or(|prices| prices.get(key).is_some()) && deficit(key).is_positive());
        let gap = priced.max_by_key(|key| (earliest(key), deficit(key))).map(|key| {
            let others = reached.keys().filter(|other| *other != key);
            let instead = others.max_by_key(|other| (deficit(other).is_negative(), other.0 == key.0, earliest(other)));
            Gap {
                duration: NumberId(key.0),
                witness: challenge.witness(automaton, rules, key),
                challenge_mass: wanted.at(&key),
                answer_mass: reached.at(&key),
                is_bound: prices.is_some_and(|prices| prices.len() == 1),
                instead: instead.map(|other| (NumberId(other.0), answer.witness(automaton, rules, other))),
                is_settling: false,
                has_choice: true,
                is_forced: false,
                differing: wanted
                    .keys()
                    .chain(reached.keys())
                    .filter(|key| !deficit(key).is_zero())
                    .map(|key| (NumberId(key.0), Q::ONE))
                    .collect(),
            }
        });
        Duel { label, challenge, answer, gap }
    }

    /// For a span: the durations of both sides in order, each with whether the two disagree on it.
    pub fn durations(&self, automaton: &Automaton) -> Vec<(NumberId, bool)> {
        let ends = self.challenge.ends.keys().chain(self.answer.ends.keys()).filter(|_| self.label == LabelId::SPAN);
        let mut times: Vec<NumberId> = ends.map(|(time, _)| time).collect();
        times.sort_unstable_by_key(|&time| (automaton.numbers[time].is_negative(), &automaton.numbers[time]));
        times.dedup();
        let differs = |time| self.gap.as_ref().is_some_and(|gap| gap.differing.get(&time).is_some());
        times.into_iter().map(|time| (time, differs(time))).collect()
    }

    /// The two states whose difference this one comes down to, the challenger's first.
    pub fn cause(&self) -> Option<[State; 2]> {
        let gap = self.gap.as_ref()?;
        gap.instead.filter(|(duration, _)| *duration == gap.duration).map(|(_, state)| [gap.witness, state])
    }
}
