//! The quantities that properties ask for: the probabilities of paths, and expected rewards, from any states.

use crate::long_run_average::long_run;
use crate::lumped::{Lumped, Reward, RunObjective};
use crate::reachability::{Havens, probability, total, until_goal};
use crate::time_bounded::{
    Cutoff, TimedGraph, WIDTH, WIDTH_WITH_CHOICE, after_steps, at_time, cumulative, unrolled, within, within_steps,
};
use crate::{Schedulers, Timing};
use sojourn_base::automaton::{Automaton, State, Transition};
use sojourn_base::budget::{Meter, allowance, cost, grouped};
use sojourn_base::number::Q;
use sojourn_base::question::{Bound, Interval};
use sojourn_base::text::{RawDiagnostic, Read};
use sojourn_mdp::{Amount, Effort, Exactness, Sense};

/// The time before an interval begins gets this part of the usual width, since the values at its end have a width too.
const EARLY_PART: f64 = 0.05;
/// Each state's share is a long-run average of its own, so the work is quadratic.
const MOST_SHARES: usize = 3000;

/// A quantity. Each list has an entry for every state, or in `earnings` for every transition unless none earns.
pub enum CheckedQuantity<'q> {
    /// The probability that the next state is one of these.
    Next(&'q [bool]),
    /// The probability of `left U right`, or of its negation.
    Until {
        left: &'q [bool],
        right: &'q [bool],
        interval: &'q Interval,
        is_negated: bool,
    },
    Reward {
        rates: &'q [Q],
        earnings: &'q [Q],
        extent: RewardExtent<'q>,
    },
}

/// How much of a run earns.
#[derive(Clone, Copy)]
pub enum RewardExtent<'q> {
    Until(&'q [bool]),
    Within(&'q Q),
    Whole,
    /// Only the rate at this time.
    At(&'q Q),
    /// The average for each unit of time.
    LongRun,
}

/// A model, and how it is measured.
#[derive(Clone, Copy)]
pub struct Checker<'c> {
    pub closed: &'c Automaton,
    pub timing: Timing,
    pub schedulers: Schedulers,
    pub exactness: Exactness,
}

/// The least or the greatest values from some states.
pub struct Optima {
    /// `None` where time stops, so that there is no value.
    pub amounts: Vec<Option<Amount>>,
    /// Whether a scheduler has a choice that lumping has not shown to be idle.
    pub has_choice: bool,
    /// The widest that an interval should be, relative to its value.
    pub width: f64,
}

/// The work on one quantity, for one sense.
struct Solving<'s, 'm> {
    checker: Checker<'s>,
    sense: Sense,
    effort: Effort,
    meter: &'s mut Meter<'m>,
    has_choice: bool,
    width: f64,
}

fn refused<T>(message: &str) -> Read<T> {
    Err(RawDiagnostic::error(None, message))
}

fn indicator(holds: bool) -> Q {
    Q::integer(holds.into())
}

fn at_most_one(chance: Amount) -> Amount {
    match chance {
        Amount::Between(bounds) => Amount::Between(bounds.map(|bound| bound.clamp(0.0, 1.0))),
        exact => exact,
    }
}

impl Checker<'_> {
    /// `from` must not be empty.
    pub fn optima(self, quantity: &CheckedQuantity, from: &[State], sense: Sense, meter: &mut Meter) -> Read<Optima> {
        let effort = Effort::new(self.exactness, self.closed.size());
        // `allowance::VERDICT` is for lumping and graph analysis.
        meter.within(effort.total().saturating_add(allowance::VERDICT), |meter| {
            let mut solving = Solving { checker: self, sense, effort, meter, has_choice: false, width: WIDTH };
            let amounts = match *quantity {
                CheckedQuantity::Next(holds) => solving.next(holds, from)?.into_iter().map(Some).collect(),
                CheckedQuantity::Until { left, right, interval, is_negated } => {
                    let chances = solving.until(Until { left, right, is_negated }, interval, from)?;
                    chances.into_iter().map(|chance| Some(at_most_one(chance))).collect()
                }
                CheckedQuantity::Reward { rates, earnings, extent } => {
                    solving.signed_reward(rates, earnings, extent, from)?
                }
            };
            Ok(Optima { amounts, has_choice: solving.has_choice, width: solving.width })
        })
    }

    /// The states in which time passes.
    pub fn tangible_states(self) -> Vec<State> {
        let closed = self.closed;
        let waits = |state| closed.timed_transition(state).is_some() || closed.choices(state).next().is_none();
        closed.states().filter(|&state| self.timing == Timing::Steps || waits(state)).collect()
    }

    /// The least and the greatest long-run share of each of these states, from the model's start. Without choices,
    /// that is the steady-state distribution.
    pub fn shares(self, states: &[State], meter: &mut Meter) -> Read<Vec<[Option<Amount>; 2]>> {
        if states.len() > MOST_SHARES {
            return refused(&format!(
                "the share of each state is worked out for at most {} states",
                grouped(MOST_SHARES as u64)
            ));
        }
        let exactness = match self.exactness {
            Exactness::InProportion => Exactness::UpTo(allowance::EXACT_SHARES / states.len().max(1) as u64),
            chosen => chosen,
        };
        let mut shares = Vec::new();
        for &state in states {
            let objective = RunObjective {
                rate: &|other| indicator(other == state),
                minds_fairness: false,
                ..RunObjective::NOTHING
            };
            let lumped = Lumped::new(self.closed, objective, self.timing, &[], meter)?;
            let mut share = |sense| {
                long_run(&lumped, sense, &mut Effort::new(exactness, self.closed.size()), meter)
                    .map(|mut it| it.0.remove(0))
            };
            let least = share(Sense::Least)?;
            let greatest = if lumped.has_choice() { share(Sense::Greatest)? } else { least.clone() };
            shares.push([least, greatest]);
        }
        Ok(shares)
    }
}

#[derive(Clone, Copy)]
struct Until<'u> {
    left: &'u [bool],
    right: &'u [bool],
    is_negated: bool,
}

impl<'s> Solving<'s, '_> {
    fn lumped(&mut self, objective: RunObjective, from: &[State]) -> Read<Lumped<'s>> {
        let lumped = Lumped::new(self.checker.closed, objective, self.checker.timing, from, self.meter)?;
        self.has_choice |= lumped.has_choice();
        Ok(lumped)
    }

    fn counts_steps(&self) -> bool {
        self.checker.timing == Timing::Steps
    }

    /// Notes that a value comes from uniformisation.
    fn by_rates(&mut self) {
        self.width = if self.has_choice { WIDTH_WITH_CHOICE } else { WIDTH };
    }

    /// A state without transitions is its own successor.
    fn next(&mut self, holds: &[bool], from: &[State]) -> Read<Vec<Amount>> {
        let (closed, mut amounts) = (self.checker.closed, Vec::new());
        self.meter.pay(cost::ROW_SUM, from.len())?;
        for &state in from {
            let chance =
                |it: Transition| closed.weighted_successors(it).filter(|&(next, _)| holds[next]).map(|it| it.1).sum();
            let chances = || closed.choices(state).map(chance);
            let (least, greatest): (Option<Q>, _) = (chances().min(), chances().max());
            self.has_choice |= least != greatest;
            let best = if self.sense == Sense::Least { least } else { greatest };
            amounts.push(Amount::Exact(best.unwrap_or(indicator(holds[state]))));
        }
        Ok(amounts)
    }

    /// A run must keep to `left` until the interval begins, and what is left of the interval is then bounded from above only.
    fn until(&mut self, until: Until, interval: &Interval, from: &[State]) -> Read<Vec<Amount>> {
        let Interval { lower, upper } = if self.counts_steps() { interval.in_steps() } else { interval.clone() };
        let length = upper.map(|upper| Bound { time: &upper.time - &lower.time, ..upper });
        if length
            .as_ref()
            .is_some_and(|it| it.time.is_negative() || it.time.is_zero() && (it.is_strict || lower.is_strict))
        {
            return Ok(vec![Amount::Exact(indicator(until.is_negated)); from.len()]);
        } else if lower.time.is_zero() && !lower.is_strict {
            return self.until_by(until, length.as_ref(), from);
        } else if !self.counts_steps() && self.checker.closed.has_delays() {
            return refused("a lower bound on time is not supported where delays are fixed");
        }
        let closed = self.checker.closed;
        let later = self.until_by(until, length.as_ref(), &Vec::from_iter(closed.states()))?;
        let ending = |state: State| (!until.left[state]).then(|| indicator(until.is_negated));
        let is_exact = later.iter().all(|amount| matches!(amount, Amount::Exact(_)));
        let mut with_end = |end: usize| {
            let at_deadline = |state: State| match &later[state] {
                Amount::Exact(value) => value.clone(),
                amount => Q::of_float(amount.bounds()[end].min(1.0)).unwrap_or_default(),
            };
            let lumped = self
                .lumped(RunObjective { ending: &ending, at_deadline: &at_deadline, ..RunObjective::NOTHING }, from)?;
            if self.counts_steps() {
                return Ok(after_steps(&lumped, &lower.time, self.sense, &mut self.effort, self.meter)?);
            }
            self.by_rates();
            self.refuse_stops(&lumped, until)?;
            Read::Ok(at_time(&lumped, &lower.time, EARLY_PART, self.sense, &self.effort, self.meter)?)
        };
        let low = with_end(0)?;
        Ok(if is_exact { low } else { low.iter().zip(with_end(1)?).map(|(low, high)| low.hull(&high)).collect() })
    }

    /// A run in which time stops satisfies the negation of `U`, which [`at_time`] would not count.
    fn refuse_stops(&mut self, lumped: &Lumped, until: Until) -> Read<()> {
        if until.is_negated && self.may_stop_time(lumped)? {
            return refused(
                "`G` and `W` take no lower bound on time in a model whose steps can go on for ever without a delay",
            );
        }
        Ok(())
    }

    fn may_stop_time(&mut self, lumped: &Lumped) -> Read<bool> {
        let mdp = lumped.mdp(Reward::Nothing, &[], self.meter)?.mdp;
        Ok(mdp.end_components(|choice| !mdp.takes_time(choice), self.meter)?.inside.contains(&true))
    }

    fn until_by(&mut self, until: Until, bound: Option<&Bound>, from: &[State]) -> Read<Vec<Amount>> {
        let Until { left, right, is_negated } = until;
        let ending = |state: State| (right[state] || !left[state]).then(|| indicator(right[state] != is_negated));
        let at_deadline = |state: State| ending(state).unwrap_or(indicator(is_negated));
        let objective = RunObjective { ending: &ending, at_deadline: &at_deadline, ..RunObjective::NOTHING };
        let (lumped, sense) = (self.lumped(objective, from)?, self.sense);
        match bound {
            Some(Bound { time, .. }) if self.counts_steps() && is_negated => {
                Ok(after_steps(&lumped, time, sense, &mut self.effort, self.meter)?)
            }
            Some(Bound { time, .. }) if self.counts_steps() => {
                Ok(within_steps(&lumped, time, sense, &mut self.effort, self.meter)?)
            }
            Some(bound) if is_negated => {
                self.sense = sense.opposite();
                let violations = self.until_by(Until { is_negated: false, ..until }, Some(bound), from);
                self.sense = sense;
                let rest: Vec<Amount> = violations?.iter().map(|it| Amount::Exact(Q::ONE).minus(it)).collect();
                // The complement of a chance near 1 has lost its digits.
                if rest.iter().all(|it| it.is_within(self.width))
                    || self.checker.closed.has_delays()
                    || self.may_stop_time(&lumped)?
                {
                    return Ok(rest);
                }
                Ok(at_time(&lumped, &bound.time, 1.0, sense, &self.effort, self.meter)?)
            }
            _ => {
                let havens = Havens::new(&lumped, Reward::Nothing, self.checker.schedulers, self.meter)?;
                let Some(Bound { time, is_strict }) = bound else {
                    return Ok(probability(
                        &lumped,
                        &havens,
                        indicator(is_negated),
                        sense,
                        &mut self.effort,
                        self.meter,
                    )?
                    .0);
                };
                let (chances, is_fixed) =
                    (havens.stopping_mdp(&lumped, Q::ZERO, self.meter)?.mdp, lumped.automaton.has_delays());
                let graph = TimedGraph::new(&chances, &lumped.wanted, sense, is_fixed, self.meter)?;
                self.by_rates();
                Ok(match is_fixed && *is_strict {
                    true => {
                        graph.staircase_at(Cutoff { deadline: time, is_strict: true }, &mut self.effort, self.meter)?
                    }
                    false => within(&graph, time, &mut self.effort, self.meter)?,
                })
            }
        }
    }

    /// Without choices, gains and losses are worked out apart.
    fn signed_reward(
        &mut self,
        rates: &[Q],
        earnings: &[Q],
        extent: RewardExtent,
        from: &[State],
    ) -> Read<Vec<Option<Amount>>> {
        if !rates.iter().chain(earnings).any(Q::is_negative) {
            return self.reward(rates, earnings, extent, from);
        }
        let closed = self.checker.closed;
        if closed.states().any(|state| closed.choices(state).nth(1).is_some()) {
            return refused("a negative reward is not supported in a model with choices");
        }
        let mut part = |sign: i32| {
            let clipped =
                |amounts: &[Q]| Vec::from_iter(amounts.iter().map(|it| (it * &Q::integer(sign)).max(Q::ZERO)));
            self.reward(&clipped(rates), &clipped(earnings), extent, from)
        };
        let difference = |pair| match pair {
            (Some(Amount::Infinite), _) if matches!(extent, RewardExtent::Until(_)) => Ok(Some(Amount::Infinite)),
            (_, Some(Amount::Infinite)) => refused("the negative rewards add up without end"),
            (gains, losses) => Ok(gains.zip(losses).map(|(gains, losses)| gains.minus(&losses))),
        };
        part(1)?.into_iter().zip(part(-1)?).map(difference).collect()
    }

    fn reward(
        &mut self,
        rates: &[Q],
        earnings: &[Q],
        extent: RewardExtent,
        from: &[State],
    ) -> Read<Vec<Option<Amount>>> {
        let (rate, earning) = (
            |state: State| rates[state].clone(),
            |it: Transition| earnings.get(it.index()).cloned().unwrap_or_default(),
        );
        let earned = RunObjective { rate: &rate, earning: &earning, ..RunObjective::NOTHING };
        let ending = |state: State| matches!(extent, RewardExtent::Until(goal) if goal[state]).then_some(Q::ZERO);
        let objective = match extent {
            RewardExtent::At(_) => RunObjective { at_deadline: &rate, ..RunObjective::NOTHING },
            RewardExtent::LongRun => RunObjective { minds_fairness: false, ..earned },
            RewardExtent::Until(_) | RewardExtent::Within(_) | RewardExtent::Whole => {
                RunObjective { ending: &ending, ..earned }
            }
        };
        let (lumped, sense, schedulers) = (self.lumped(objective, from)?, self.sense, self.checker.schedulers);
        let amounts = match extent {
            RewardExtent::LongRun => return Ok(long_run(&lumped, sense, &mut self.effort, self.meter)?.0),
            RewardExtent::Whole => total(&lumped, schedulers, sense, &mut self.effort, self.meter)?,
            RewardExtent::Until(_) => {
                let havens = Havens::new(&lumped, Reward::Earned, schedulers, self.meter)?;
                until_goal(&lumped, &havens, sense, &mut self.effort, self.meter)?.0
            }
            RewardExtent::Within(time) | RewardExtent::At(time) => {
                self.timed_reward(&lumped, time, matches!(extent, RewardExtent::At(_)))?
            }
        };
        Ok(amounts.into_iter().map(Some).collect())
    }

    fn timed_reward(&mut self, lumped: &Lumped, time: &Q, is_instant: bool) -> Read<Vec<Amount>> {
        let (sense, endless) = (self.sense, "steps that take no time can go on for ever here, so this has no value");
        if self.counts_steps() {
            return Ok(after_steps(lumped, time, sense, &mut self.effort, self.meter)?);
        } else if self.checker.closed.has_delays() || time.is_zero() {
            let (mdp, cutoff) =
                (lumped.mdp(Reward::Earned, &[], self.meter)?.mdp, Cutoff { deadline: time, is_strict: false });
            let unroll = |meter: &mut Meter| {
                unrolled(&mdp, &lumped.wanted, &lumped.finals(), cutoff, sense, &mut self.effort, meter)
            };
            let amounts = self.meter.within(allowance::VERDICT, unroll)?;
            return amounts.into_iter().collect::<Option<_>>().map_or_else(|| refused(endless), Ok);
        }
        self.by_rates();
        if is_instant {
            return Ok(at_time(lumped, time, 1.0, sense, &self.effort, self.meter)?);
        }
        cumulative(lumped, time, sense, &mut self.effort, self.meter)?.map_or_else(|| refused(endless), Ok)
    }
}
