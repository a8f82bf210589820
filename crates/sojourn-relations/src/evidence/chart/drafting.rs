//! Puts two waits into one chart: lists their durations as far as is needed, and bins them if they are too many.

use super::bins::{FloatChain, MOST_BINS, bin_width};
use super::listing::{DurationListing, Landing};
use super::{Bar, Bins, Chart, ChartColumn, Classifier, FloatStack, IN_SIGHT, Mean, Wait};
use crate::evidence::{Analysis, Disagreement, Duel};
use sojourn_base::automaton::State;
use sojourn_base::budget::{Meter, Work, allowance, cost};
use sojourn_base::number::{Duration, Q, Vector};
use sojourn_base::question::Side;
use sojourn_base::refine::Class;
use sojourn_base::solve::fixpoint;
use std::collections::BTreeMap;
use std::ops::Range;

/// More durations than this are binned. Rational functions grow with each round, so far fewer of those are listed.
const MOST_COLUMNS: usize = 240;
const MOST_WITH_FUNCTIONS: usize = 12;
/// So many durations can each carry their numbers. They are listed even once enough is in sight, unless that would
/// make the axis more than `LONGEST_TAIL` times as long.
const FEW: usize = 6;
const LONGEST_TAIL: f64 = 8.0;
/// A close-up starts so many durations before the one that it is about.
const LEAD_IN: usize = 2;

/// What is known about the two waits beforehand.
enum Likeness {
    /// They are proved to match for ever. So whatever choices this side makes, the other has an answer with its bars.
    Proved { challenger: Side },
    /// They match as far as they were compared.
    SoFar,
    /// They differ. At these durations that may be in the classes alone.
    Apart(Vec<Q>),
}

/// A column whose paths are still to be found.
struct ListedDuration {
    duration: Q,
    landings: [Vec<Landing>; 2],
    stacks: [Vector<Option<Class>>; 2],
}

struct Draft<'w> {
    waits: &'w [Wait<'w>; 2],
    likeness: Likeness,
    classifier: Classifier<'w>,
    /// The probability with which each wait ends at all.
    totals: [Q; 2],
    /// Nothing is known past this duration.
    limit: Option<Q>,
    listings: [DurationListing<'w>; 2],
    /// The side whose wait has left its proved answer, by an open choice.
    astray: Option<Side>,
    listed: Vec<ListedDuration>,
    /// The probability that is not listed yet.
    unlisted: [Q; 2],
    /// How many durations it takes to have enough in sight.
    enough: Option<usize>,
    parting: Option<(usize, Disagreement)>,
}

impl Chart {
    /// The chart of a duel of spans.
    pub fn of_duel(analysis: &Analysis, duel: &Duel, classifier: Classifier, meter: &mut Meter) -> Work<Chart> {
        let (automaton, challenger) = (&analysis.arena.automaton, analysis.side(duel.challenge.start));
        let plays @ [left, right] = challenger.first([&duel.challenge, &duel.answer]);
        let waits = [Wait::of_play(analysis, left, meter)?, Wait::of_play(analysis, right, meter)?];
        let differing = |duration| match automaton.numbers.duration(duration) {
            Duration::At(length) => duel.disagreement(duration).map(|_| length),
            Duration::Later => None,
        };
        let likeness = match duel.gap {
            Some(_) => Likeness::Apart(duel.durations(automaton).into_iter().filter_map(differing).collect()),
            None if analysis.is_proved(duel) => Likeness::Proved { challenger },
            None => Likeness::SoFar,
        };
        let is_limited = matches!(likeness, Likeness::SoFar) || waits.iter().any(|wait| wait.is_cut);
        let limit = analysis.horizon.clone().filter(|_| is_limited);
        let totals = plays.map(|play| play.ends.mass());
        let mut chart = Draft::new(&waits, likeness, classifier, totals, limit, meter)?.finish(meter)?;
        // Without a horizon, a choice is left open only where it makes no difference.
        chart.has_open_choice &= analysis.horizon.is_some() && !is_limited;
        Ok(chart)
    }

    /// The chart of the trees that start in two states that differ. `None` unless one component waits on each side.
    pub fn of_states(
        analysis: &Analysis,
        [left, right]: [State; 2],
        classifier: Classifier,
        meter: &mut Meter,
    ) -> Work<Option<Chart>> {
        let (Some(left), Some(right)) =
            (Wait::of_state(analysis, left, meter)?, Wait::of_state(analysis, right, meter)?)
        else {
            return Ok(None);
        };
        let waits = [left, right];
        Draft::new(&waits, Likeness::Apart(Vec::new()), classifier, [Q::ONE; 2], None, meter)?.finish(meter).map(Some)
    }
}

impl<'w> Draft<'w> {
    fn new(
        waits: &'w [Wait; 2],
        likeness: Likeness,
        classifier: Classifier<'w>,
        totals: [Q; 2],
        limit: Option<Q>,
        meter: &mut Meter,
    ) -> Work<Draft<'w>> {
        let listings =
            [DurationListing::new(&waits[Side::Left], meter)?, DurationListing::new(&waits[Side::Right], meter)?];
        let (unlisted, listed) = (totals.clone(), Vec::new());
        let (astray, enough, parting) = (None, None, None);
        Ok(Draft { waits, likeness, classifier, totals, limit, listings, astray, listed, unlisted, enough, parting })
    }

    fn finish(mut self, meter: &mut Meter) -> Work<Chart> {
        let most = if self.waits.iter().any(Wait::has_functions) { MOST_WITH_FUNCTIONS } else { MOST_COLUMNS };
        let wants_more =
            |draft: &Draft| draft.listed.len() < most && (draft.enough.is_none() || draft.has_short_tail());
        let is_intact = self.list_while(&wants_more, allowance::LISTING, meter)?;
        let (count, rest) = (self.listed.len(), self.unlisted.each_ref().map(Q::float));
        let is_whole = self.enough.is_some() || self.limit.is_some();
        if is_intact && most == MOST_COLUMNS && matches!(self.likeness, Likeness::Apart(_)) {
            self.list_while(
                &|draft| draft.listed.len() < draft.close_up().end || draft.parting.is_none(),
                allowance::PARTING,
                meter,
            )?;
        }

        let chains = self.waits.each_ref().map(FloatChain::new);
        let means = [self.mean(Side::Left, &chains, meter)?, self.mean(Side::Right, &chains, meter)?];
        let binned = match is_whole {
            true => None,
            false => meter.attempt(allowance::BINS, |meter| self.bins(&chains, &means, meter))?.flatten(),
        };
        let tracings = self.waits.each_ref().map(Wait::tracing);
        let column = |at: usize| {
            let ListedDuration { duration, landings, stacks } = self.listed.get(at)?;
            let bars = Side::BOTH.map(|side| {
                let (wait, listing, landings) = (&self.waits[side], &self.listings[side], &landings[side]);
                let end = |it: &Landing| Some((wait.end(it.node)?.to_vec(), it.mass.clone()));
                Bar {
                    stack: stacks[side].clone(),
                    ends: landings.iter().filter_map(end).collect(),
                    sum: listing.sum(landings),
                    paths: listing.paths(landings, &tracings[side]),
                }
            });
            let parting = self.parting.filter(|&(first, _)| first == at).map(|(_, how)| how);
            let listed = |at: Option<usize>| Some(&self.listed.get(at?)?.duration);
            let neighbours = [listed(at.checked_sub(1)), listed(Some(at + 1)).or(self.next_duration())];
            Some(ChartColumn {
                duration: duration.clone(),
                neighbours: neighbours.map(|it| it.cloned()),
                bars,
                parting,
            })
        };
        let (bins, rest) = binned.map_or((None, rest), |(bins, rest)| (Some(bins), rest));
        Ok(Chart {
            columns: (0..if bins.is_some() { 0 } else { count }).map_while(column).collect(),
            close_up: self.close_up().map_while(column).collect(),
            bins,
            rest,
            means,
            branches: tracings.map(|tracing| tracing.branches.into_iter().collect()),
            has_open_choice: self.waits.iter().any(|wait| wait.has_open_choice),
        })
    }

    fn close_up(&self) -> Range<usize> {
        let first = self.parting.map_or(0, |(at, _)| at.saturating_sub(LEAD_IN));
        first..first + FEW
    }

    /// The side whose wait gives this side's bins and mean.
    fn source_of(&self, side: Side) -> Side {
        if let Likeness::Proved { challenger } = self.likeness { challenger } else { side }
    }

    fn next_duration(&self) -> Option<&Q> {
        let sides = Side::BOTH.into_iter().filter(|&side| self.astray != Some(side));
        let next = sides.filter_map(|side| self.listings[side].next_duration()).min();
        next.filter(|&next| self.limit.as_ref().is_none_or(|limit| next <= limit))
    }

    fn has_short_tail(&self) -> bool {
        let reach = self.enough.and_then(|count| self.listed.get(count - 1)).map(|last| last.duration.float());
        let is_near = |(next, reach): (&Q, f64)| next.float() <= LONGEST_TAIL * reach;
        self.listed.len() < FEW && self.next_duration().zip(reach).is_some_and(is_near)
    }

    /// Lists durations for about so many steps. Says whether the listings can still be used.
    fn list_while(&mut self, goes_on: &dyn Fn(&Draft) -> bool, steps: u64, meter: &mut Meter) -> Work<bool> {
        let until = meter.used() + steps;
        let list = |meter: &mut Meter| {
            while let Some(next) = self.next_duration().filter(|_| meter.used() < until && goes_on(self)).cloned() {
                self.list(next, meter)?;
            }
            Ok(())
        };
        Ok(meter.attempt(allowance::PARTING + steps, |meter| meter.with_functions(list)?)?.is_some())
    }

    fn list(&mut self, duration: Q, meter: &mut Meter) -> Work<()> {
        let mut landings = <[Vec<Landing>; 2]>::default();
        for side in Side::BOTH.into_iter().filter(|&side| self.astray != Some(side)) {
            landings[side] = self.listings[side].advance(&duration, meter)?;
        }
        let mut stacks = Side::BOTH.map(|side| {
            let shares = |it: &Landing| self.shares(side, it.node).scaled(&it.mass).collect::<Vec<_>>();
            landings[side].iter().flat_map(shares).collect::<Vector<_>>()
        });
        let masses = stacks.each_ref().map(Vector::mass);
        let parting = match &self.likeness {
            Likeness::Proved { challenger } if stacks[Side::Left] != stacks[Side::Right] => {
                let answerer = challenger.opposite();
                (self.astray, landings[answerer], stacks[answerer]) =
                    (Some(answerer), Vec::new(), stacks[*challenger].clone());
                None
            }
            Likeness::Apart(_) if masses[Side::Left] != masses[Side::Right] => Some(Disagreement::Probability),
            Likeness::Apart(differing) => differing.contains(&duration).then_some(Disagreement::Ends),
            Likeness::Proved { .. } | Likeness::SoFar => None,
        };
        let unlisted = Side::BOTH.map(|side| &self.unlisted[side] - &masses[self.source_of(side)]);
        // This fails if a rational function has grown too large, so that no wrong one is kept.
        meter.pay(cost::LISTED_NODE, 0)?;
        if stacks.iter().any(|stack| !stack.is_empty()) {
            self.parting = self.parting.or(parting.map(|how| (self.listed.len(), how)));
            self.listed.push(ListedDuration { duration, landings, stacks });
            self.unlisted = unlisted;
            let is_enough = |side: Side| self.is_enough(side, self.unlisted[side].float());
            self.enough = self.enough.or(Side::BOTH.into_iter().all(is_enough).then_some(self.listed.len()));
        }
        Ok(())
    }

    fn is_enough(&self, side: Side, rest: f64) -> bool {
        rest <= (1.0 - IN_SIGHT) * self.totals[side].float()
    }

    /// The classes of an end of one side's wait.
    fn shares(&self, side: Side, node: State) -> Vector<Option<Class>> {
        let classes = self.waits[side].end(node).and_then(|tuple| (self.classifier)(side, tuple));
        classes.map_or(Vector::unit(None), |classes| classes.map_keys(|&class| Some(class)))
    }

    /// Exact if that is cheap. `None` unless the wait is known to its end, and is sure to have one.
    fn mean(&self, side: Side, chains: &[FloatChain; 2], meter: &mut Meter) -> Work<Option<Mean>> {
        if self.limit.is_some() && !self.unlisted[side].is_zero() || !self.totals[side].is_one() {
            return Ok(None);
        }
        let (wait, chain) = (&self.waits[self.source_of(side)], &chains[self.source_of(side)]);
        let row = |node| wait.successors(node).map(|(next, mass)| (next.0, mass.clone())).collect();
        let solve = |meter: &mut Meter| {
            let delays = wait.chain.states().map(|node| wait.delay(node).unwrap_or_default());
            fixpoint(&wait.chain.states().map(row).collect::<Vec<_>>(), delays.collect(), meter)
        };
        if let Some(mut means) = meter.attempt(allowance::EXACT_MEAN, |meter| meter.with_functions(solve)?)? {
            return Ok(Some(Mean::Exact(means.swap_remove(0))));
        }
        let rounded = meter.attempt(allowance::BINS, |meter| chain.mean(meter))?;
        Ok(rounded.filter(|mean| mean.is_normal()).map(Mean::Rounded))
    }

    /// The bins, and the probability past them. `None` if the durations lie outside the range of floats.
    fn bins(
        &self,
        chains: &[FloatChain; 2],
        means: &[Option<Mean>; 2],
        meter: &mut Meter,
    ) -> Work<Option<(Bins, [f64; 2])>> {
        let sides: Vec<Side> = Side::BOTH.into_iter().filter(|&side| self.source_of(side) == side).collect();
        let (mut range, mut rest) = (0f64, self.totals.each_ref().map(Q::float));
        for &side in sides.iter().filter(|&&side| rest[side] > 0.0) {
            let mean = match &means[side] {
                Some(Mean::Exact(mean)) => mean.float(),
                Some(Mean::Rounded(mean)) => *mean,
                None => chains[side].mean(meter)?,
            };
            // Markov's inequality.
            let bound = mean / ((1.0 - IN_SIGHT) * rest[side]);
            if !bound.is_normal() {
                return Ok(None);
            }
            range = range.max(chains[side].quantile(IN_SIGHT * rest[side], bound, meter)?);
        }
        let (width, mut stacks, mut next_bins) = (bin_width(range), Vec::new(), Vec::new());
        for &side in &sides {
            let shares: Vec<_> = chains[side].ends.iter().map(|&(_, node)| self.shares(side, node)).collect();
            next_bins.push((chains[side].bins(width, meter)?, shares));
        }
        while stacks.len() < MOST_BINS && !Side::BOTH.into_iter().all(|side| self.is_enough(side, rest[side])) {
            let mut own = Vec::new();
            for (next_bin, shares) in &mut next_bins {
                own.push(stacked(&next_bin(meter)?, shares));
            }
            let both = [own[0].clone(), own[own.len() - 1].clone()];
            rest = Side::BOTH.map(|side| rest[side] - both[side].iter().map(|(_, mass)| mass).sum::<f64>());
            stacks.push(both);
        }
        let is_sound = width.is_normal() && rest.iter().all(|rest| rest.is_finite());
        Ok(is_sound.then(|| (Bins { width, stacks }, rest.map(|rest| rest.max(0.0)))))
    }
}

/// Sums the masses of ends by class.
fn stacked(masses: &[f64], shares: &[Vector<Option<Class>>]) -> FloatStack {
    let mut stack = BTreeMap::new();
    for (mass, shares) in masses.iter().zip(shares).filter(|&(&mass, _)| mass > 0.0) {
        for (class, share) in shares.iter() {
            *stack.entry(*class).or_default() += mass * share.float();
        }
    }
    stack.into_iter().collect()
}
