//! Computes reachability, expected time, time-bounded reachability and long-run averages for one goal in one model.

use crate::long_run_average::long_run;
use crate::lumped::{Lumped, Picks, Reward, RunObjective};
use crate::reachability::{Havens, probability, until_goal};
use crate::time_bounded::{TimedGraph, WIDTH, WIDTH_WITH_CHOICE, with_clocks, within, within_steps};
use crate::{Goal, Measure, Schedulers, Timing};
use sojourn_base::automaton::{Automaton, State, Transition};
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::Q;
use sojourn_mdp::{Amount, Effort, Exactness, Sense};
use std::cell::OnceCell;

/// How much of a run matters.
#[derive(Clone, Copy, PartialEq)]
enum RunScope {
    UntilGoal,
    LongRun,
}

type ScopedPicks = (RunScope, Picks);

/// A least or a greatest value.
#[derive(Clone)]
pub struct Extremum {
    /// `None` for a long-run average if every scheduler is Zeno, so that time stops.
    pub amount: Option<Amount>,
    /// The widest that an interval for it should be, relative to its value.
    pub width: f64,
    /// A memoryless scheduler that achieves the value. Time-bounded reachability has none.
    scheduler: Option<ScopedPicks>,
}

impl Extremum {
    /// Whether the two values surely differ. False if their intervals overlap.
    pub fn differs_from(&self, other: &Extremum) -> bool {
        match (&self.amount, &other.amount) {
            (Some(own @ Amount::Between(_)), Some(other)) | (Some(own), Some(other @ Amount::Between(_))) => {
                let ([low, high], [other_low, other_high]) = (own.bounds(), other.bounds());
                high < other_low || other_high < low
            }
            (own, other) => own != other,
        }
    }
}

pub struct Measurer<'c> {
    closed: &'c Automaton,
    pub goal: Goal,
    pub timing: Timing,
    pub exactness: Exactness,
    /// The states to measure from, in place of the model's start.
    from: Vec<State>,
    until_goal: OnceCell<Lumped<'c>>,
    long_run: OnceCell<Lumped<'c>>,
    fair_havens: OnceCell<Havens>,
    all_havens: OnceCell<Havens>,
}

fn cached<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Work<T>) -> Work<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}

impl<'c> Measurer<'c> {
    pub fn new(closed: &'c Automaton, goal: Goal, timing: Timing, exactness: Exactness) -> Measurer<'c> {
        let (until_goal, long_run, fair_havens, all_havens) = Default::default();
        Measurer { closed, goal, timing, exactness, from: Vec::new(), until_goal, long_run, fair_havens, all_havens }
    }

    /// The least and the greatest value from each of these states. `Measure::Within` is for the deadline 0.
    pub fn in_states(
        &self,
        states: &[State],
        measure: Measure,
        schedulers: Schedulers,
        meter: &mut Meter,
    ) -> Work<Vec<[Option<Amount>; 2]>> {
        let each = Measurer {
            from: states.to_vec(),
            ..Measurer::new(self.closed, self.goal.clone(), self.timing, self.exactness)
        };
        let mut amounts = |sense| each.solve(measure, &Q::ZERO, sense, schedulers, meter).map(|(amounts, _)| amounts);
        Ok(amounts(Sense::Least)?.into_iter().zip(amounts(Sense::Greatest)?).map(Into::into).collect())
    }

    /// The measures that apply to the goal and need no time bound.
    pub fn measures(&self) -> [Measure; 3] {
        [Measure::Probability, Measure::Time, if self.goal.is_label() { Measure::Share } else { Measure::Throughput }]
    }

    fn lumped(&self, scope: RunScope, meter: &mut Meter) -> Work<&Lumped<'c>> {
        let cell = if scope == RunScope::UntilGoal { &self.until_goal } else { &self.long_run };
        let closed = self.closed;
        let is_it: Vec<bool> = closed.labels.iter().map(|label| self.goal.is(label)).collect();
        let is_goal = |transition| is_it[closed.label_id(transition)];
        let holds =
            |state| closed.transitions(state).any(|it| is_goal(it) && closed.state_label_of(state, it).is_some());
        let (ending, share) = (|state| holds(state).then_some(Q::ONE), |state| Q::integer(holds(state).into()));
        let counting = RunObjective { earning: &|it| Q::integer(is_goal(it).into()), ..RunObjective::NOTHING };
        let objective = match scope {
            RunScope::UntilGoal if self.timing == Timing::Steps => {
                RunObjective { ending: &ending, is_goal: &is_goal, at_deadline: &share, ..counting }
            }
            RunScope::UntilGoal => RunObjective { ending: &ending, is_goal: &is_goal, ..counting },
            RunScope::LongRun if self.goal.is_label() => {
                RunObjective { rate: &share, minds_fairness: false, ..RunObjective::NOTHING }
            }
            RunScope::LongRun => RunObjective { minds_fairness: false, ..counting },
        };
        cached(cell, || Lumped::new(closed, objective, self.timing, &self.from, meter))
    }

    fn havens(&self, schedulers: Schedulers, meter: &mut Meter) -> Work<(&Lumped<'c>, &Havens)> {
        let lumped = self.lumped(RunScope::UntilGoal, meter)?;
        let cell = if schedulers == Schedulers::Fair { &self.fair_havens } else { &self.all_havens };
        Ok((lumped, cached(cell, || Havens::new(lumped, Reward::Time, schedulers, meter))?))
    }

    /// Recomputes the extremum that fairness can affect over the other class of schedulers (fair or all). `None` unless
    /// the result surely differs from the given one.
    pub fn under_other_schedulers(
        &self,
        measure: Measure,
        deadline: &Q,
        schedulers: Schedulers,
        [least, greatest]: &[Extremum; 2],
        meter: &mut Meter,
    ) -> Work<Option<(Sense, Extremum)>> {
        let (sense, own) = match measure {
            Measure::Probability | Measure::Within => (Sense::Least, least),
            Measure::Time => (Sense::Greatest, greatest),
            Measure::Throughput | Measure::Share => return Ok(None),
        };
        if !self.may_be_zeno(meter)? {
            return Ok(None);
        }
        let other = self.find(measure, deadline, sense, schedulers.other(), meter)?;
        Ok(own.differs_from(&other).then_some((sense, other)))
    }

    /// The minimum and the maximum over schedulers. Only `Measure::Within` uses `deadline`.
    pub fn extremes(
        &self,
        measure: Measure,
        deadline: &Q,
        schedulers: Schedulers,
        meter: &mut Meter,
    ) -> Work<[Extremum; 2]> {
        let least = self.find(measure, deadline, Sense::Least, schedulers, meter)?;
        let scope = if matches!(measure, Measure::Throughput | Measure::Share) {
            RunScope::LongRun
        } else {
            RunScope::UntilGoal
        };
        if !self.lumped(scope, meter)?.has_choice() {
            return Ok([least.clone(), least]);
        }
        Ok([least, self.find(measure, deadline, Sense::Greatest, schedulers, meter)?])
    }

    pub fn find(
        &self,
        measure: Measure,
        deadline: &Q,
        sense: Sense,
        schedulers: Schedulers,
        meter: &mut Meter,
    ) -> Work<Extremum> {
        let (mut amounts, scheduler) = self.solve(measure, deadline, sense, schedulers, meter)?;
        let is_rough = measure == Measure::Within && self.timing == Timing::Delays && self.has_choice(meter)?;
        Ok(Extremum { amount: amounts.remove(0), width: if is_rough { WIDTH_WITH_CHOICE } else { WIDTH }, scheduler })
    }

    fn solve(
        &self,
        measure: Measure,
        deadline: &Q,
        sense: Sense,
        schedulers: Schedulers,
        meter: &mut Meter,
    ) -> Work<(Vec<Option<Amount>>, Option<ScopedPicks>)> {
        let effort = &mut Effort::new(self.exactness, self.closed.size());
        // `allowance::VERDICT` is for lumping and graph analysis.
        meter.within(effort.total().saturating_add(allowance::VERDICT), |meter| {
            if matches!(measure, Measure::Throughput | Measure::Share) {
                let (amounts, picks) = long_run(self.lumped(RunScope::LongRun, meter)?, sense, effort, meter)?;
                let scheduler = amounts[0].is_some().then_some((RunScope::LongRun, picks));
                return Ok((amounts, scheduler));
            }
            // Fairness makes no difference when steps are counted: a fair scheduler may take any number of `tau` steps.
            let is_timed = self.timing == Timing::Steps && measure != Measure::Probability;
            let (lumped, havens) = self.havens(if is_timed { Schedulers::All } else { schedulers }, meter)?;
            let (amounts, picks) = match measure {
                Measure::Time => until_goal(lumped, havens, sense, effort, meter)?,
                Measure::Within if is_timed => (within_steps(lumped, deadline, sense, effort, meter)?, None),
                Measure::Within => {
                    (within(&self.timed_graph(sense, schedulers, meter)?, deadline, effort, meter)?, None)
                }
                _ => probability(lumped, havens, Q::ZERO, sense, effort, meter)?,
            };
            Ok((amounts.into_iter().map(Some).collect(), picks.map(|picks| (RunScope::UntilGoal, picks))))
        })
    }

    /// The model on which time-bounded reachability is computed.
    pub fn timed_graph(&self, sense: Sense, schedulers: Schedulers, meter: &mut Meter) -> Work<TimedGraph> {
        let counts_steps = self.timing == Timing::Steps;
        let (lumped, havens) = self.havens(if counts_steps { Schedulers::All } else { schedulers }, meter)?;
        let chances = havens.stopping_mdp(lumped, Q::ZERO, meter)?.mdp;
        match self.timing {
            Timing::Delays => TimedGraph::new(&chances, &lumped.wanted, sense, lumped.automaton.has_delays(), meter),
            Timing::Steps => TimedGraph::new(&with_clocks(&chances), &lumped.wanted, sense, true, meter),
        }
    }

    /// Whether `tau` transitions can go on for ever before the goal, though something else could happen.
    pub fn may_be_zeno(&self, meter: &mut Meter) -> Work<bool> {
        Ok(self.has_choice(meter)? && self.havens(Schedulers::Fair, meter)?.1.may_be_zeno)
    }

    /// Whether the lumped model has any nondeterminism before the goal.
    pub fn has_choice(&self, meter: &mut Meter) -> Work<bool> {
        Ok(self.lumped(RunScope::UntilGoal, meter)?.has_choice())
    }

    /// The first `most` transitions of the closed model that the extremum's scheduler takes, each with its source.
    pub fn transitions_taken(
        &self,
        extremum: &Extremum,
        most: usize,
        meter: &mut Meter,
    ) -> Work<Vec<(State, Transition)>> {
        let Some((scope, picks)) = &extremum.scheduler else { return Ok(Vec::new()) };
        Ok(self.lumped(*scope, meter)?.transitions_taken(picks, most))
    }
}
