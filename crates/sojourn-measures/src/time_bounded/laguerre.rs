//! One long step of time in a stiff model, by a series in the resolvent whose coefficients are Laguerre polynomials.
//!
//! Where parts fail once in years and reboot in seconds, uniformisation needs a tick for each second. This needs a few
//! hundred steps. With the choices fixed, the model is a CTMC with a generator Q. Let R = (I − hQ)⁻¹, which one LU
//! factorisation gives. From the values y₀, let zₖ = R yₖ and yₖ₊₁ = yₖ − zₖ. Then the values after the time s · h are near
//!
//! ```text
//! w(s) = Σ Lₖ(s) · zₖ,  over k < m
//! ```
//!
//! That starts at y₀ − yₘ, and misses Kolmogorov's equation by just L′ₘ(s) · yₘ. So yₘ bounds the error, however fast the
//! fastest rate is. The error of a solve counts likewise, and so does what a scheduler could gain by other choices.

use super::error_bound::{ErrorBound, Estimate};
use super::graph::{ENDS, TimedGraph, mean_of};
use sojourn_base::budget::{Halt, Meter, Work, cost, share};
use sojourn_mdp::{Equations, LuFactors, Order};
use std::rc::Rc;

/// A step ends at this s, and has at most this many terms. Then no |Lₖ(s)| is above 1, and no Lₖ varies by more than
/// `AMPLIFICATION` − 1 in all. An error in some yₖ counts once at the start, and once for each unit of that variation.
const END: f64 = 2.0;
const MOST_TERMS: usize = 32;
const AMPLIFICATION: f64 = 8.0;
/// A bound on the roundings in one coefficient and in the sum over all terms.
const ROUNDINGS: f64 = 4.0 * MOST_TERMS as f64 * f64::EPSILON;
/// In a step that is short enough, no value grows by more than this factor.
const MOST_GROWTH: f64 = 100.0;

/// L₀(s), L₁(s), …
fn laguerre(s: f64) -> impl Iterator<Item = f64> {
    let mut pair = (0.0, 1.0);
    (0..).map(f64::from).map(move |k| {
        pair = (pair.1, ((2.0 * k + 1.0 - s) * pair.1 - k * pair.0) / (k + 1.0));
        pair.0
    })
}

/// R for one length of a step, and one row of [`TimedGraph::choices`] for each instant.
pub(super) struct Resolvent<'g> {
    graph: &'g TimedGraph,
    pub length: f64,
    pub policy: Vec<usize>,
    order: Rc<Order>,
    equations: Equations<f64>,
    factors: LuFactors<f64>,
}

/// A step that was accurate enough.
pub(super) struct Stepped {
    pub estimate: Estimate,
    /// Whether a step of twice the length is likely to be so too.
    pub was_easy: bool,
}

/// The sums over the terms of a series so far. Each has an entry for every slot, but `advantages`.
struct LaguerreSums {
    /// yₖ, for the next k.
    rest: Vec<f64>,
    values: Vec<f64>,
    /// Σ |yₖ|, and the same for the residuals of the solves.
    sizes: Vec<f64>,
    residuals: Vec<f64>,
    /// For each row of choices: a bound on how much better than the policy's it is at any moment of the step.
    advantages: Vec<f64>,
}

impl<'g> Resolvent<'g> {
    /// Fails as if the budget had run out if it would not last for many such factorisations.
    pub fn new(
        graph: &'g TimedGraph,
        length: f64,
        policy: Vec<usize>,
        last: Option<Resolvent>,
        meter: &mut Meter,
    ) -> Work<Resolvent<'g>> {
        let mut equations = Equations::default();
        let ends = (0..ENDS).map(|_| (&[][..], 0.0, 1.0));
        let clocks = graph.delays.iter().zip(&graph.clocks).map(|(row, it)| (row, it.rate * length / END, 1.0));
        let instants = policy.iter().map(|&row| (graph.choices.get(row), 1.0, 0.0));
        for (slot, (row, factor, leak)) in (0..).zip(ends.chain(clocks).chain(instants)) {
            equations.terms.push(row.iter().filter(|&&(next, _)| next != slot).map(|&(next, it)| (next, factor * it)));
            equations.leaks.push(leak);
        }
        let order = match last.filter(|last| last.policy == policy) {
            Some(last) => last.order,
            None => Rc::new(Order::new(&equations, meter)?),
        };
        let factorise = |meter: &mut Meter| LuFactors::new(&equations, Rc::clone(&order), meter);
        let factors = meter.within(meter.share(share::RESOLVENT), factorise)?.ok_or(Halt::Budget)?;
        Ok(Resolvent { graph, length, policy, order, equations, factors })
    }

    fn solve(&self, constants: &[f64], meter: &mut Meter) -> Work<Vec<f64>> {
        meter.pay(cost::FLOAT_PASS, self.factors.size() + 3 * self.graph.size())?;
        Ok(self.factors.solve(constants))
    }

    /// For each row of choices: its mean of `values`, and the value of its instant.
    fn offers(&self, values: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        let instants = self.graph.instants.iter().zip(&values[self.graph.lasting()..]);
        instants.flat_map(move |(rows, &own)| {
            rows.clone().map(move |it| (mean_of(self.graph.choices.get(it), values), own))
        })
    }

    fn add_term(&self, sums: &mut LaguerreSums, coefficient: f64, is_first: bool, meter: &mut Meter) -> Work<()> {
        let term = self.solve(&sums.rest, meter)?;
        for (slot, row) in self.equations.terms.iter().enumerate() {
            let rest = sums.rest[slot] - self.equations.leaks[slot] * term[slot];
            let flows = row.iter().map(|&(next, weight)| weight * (term[next as usize] - term[slot]));
            let (residual, size) = flows.fold((rest, rest.abs()), |(sum, size), flow| (sum + flow, size + flow.abs()));
            sums.residuals[slot] += residual.abs() + self.graph.rounding * size;
            sums.sizes[slot] += sums.rest[slot].abs();
            sums.values[slot] += coefficient * term[slot];
            sums.rest[slot] = rest;
        }
        for (advantage, (offer, own)) in sums.advantages.iter_mut().zip(self.offers(&term)) {
            *advantage += if is_first { self.graph.sense.sign() * (offer - own) } else { (offer - own).abs() };
        }
        Ok(())
    }

    /// For each clock: what a scheduler can gain in the time h by leaving the policy after its delay.
    fn gains(&self, advantages: &[f64]) -> Vec<f64> {
        let (graph, mut gains) = (self.graph, vec![0.0; self.equations.leaks.len()]);
        for (instant, rows) in graph.instants.iter().enumerate() {
            let own = |row: usize| if row == self.policy[instant] { 0.0 } else { advantages[row] };
            let best = rows.clone().map(|row| own(row) + mean_of(graph.choices.get(row), &gains)).fold(0.0, f64::max);
            gains[graph.lasting() + instant] = best;
        }
        for (clock, row) in graph.delays.iter().enumerate() {
            let onward = row.iter().filter(|&&(next, _)| next as usize >= graph.lasting());
            let gain: f64 = onward.map(|&(next, share)| share * gains[next as usize]).sum();
            gains[ENDS + clock] = gain * graph.clocks[clock].rate * self.length / END;
        }
        gains[graph.lasting()..].fill(0.0);
        gains
    }

    /// A bound on what a scheduler gains over the policy in the whole step, for each slot.
    ///
    /// A gain counts only for the time spent in its clock, and R gives that. So R of the gains is added to w. That makes
    /// up for them, but for the gains that it opens in its turn.
    fn regret(&self, advantages: &[f64], meter: &mut Meter) -> Work<Vec<f64>> {
        let gains: Vec<f64> = self.gains(advantages).into_iter().map(|gain| 2.0 * gain).collect();
        if gains.iter().all(|&gain| gain == 0.0) {
            return Ok(gains);
        }
        let (added, error) = (self.solve(&gains, meter)?, self.solve_error());
        let opened = self.offers(&added).map(|(offer, own)| offer - own + error * (offer + own));
        let later = self.gains(&opened.zip(advantages).map(|(opened, first)| opened + first).collect::<Vec<_>>());
        let regret = |slot: usize| (2.0 + END) * added[slot] + END * (1.01 * later[slot] - gains[slot]).max(0.0);
        Ok((0..gains.len()).map(regret).collect())
    }

    fn solve_error(&self) -> f64 {
        self.factors.error(self.graph.size()) + self.graph.rounding
    }

    /// The values one step earlier. `None` if a shorter step is needed to add no more than about the `tolerance`.
    pub fn step(&self, after: &Estimate, tolerance: ErrorBound, meter: &mut Meter) -> Work<Option<Stepped>> {
        let (graph, start) = (self.graph, &after.values[..self.graph.lasting()]);
        let zeros = || vec![0.0; after.values.len()];
        let advantages = vec![0.0; graph.choices.len()];
        let mut sums = LaguerreSums { rest: zeros(), values: zeros(), sizes: zeros(), residuals: zeros(), advantages };
        sums.rest[..start.len()].copy_from_slice(start);
        let is_within = |errors: &[f64], tolerance: ErrorBound| {
            start.iter().zip(errors).all(|(&value, error)| error.abs() <= tolerance.of(value))
        };
        let (mut terms, mut coefficients) = (0, laguerre(END).take(MOST_TERMS));
        while terms == 0 || !is_within(&sums.rest, tolerance) {
            let Some(coefficient) = coefficients.next() else { return Ok(None) };
            self.add_term(&mut sums, coefficient, terms == 0, meter)?;
            terms += 1;
        }

        // The solves are off by no more than their residuals explain, and no more than any solve can be.
        let (sizes, explained) = (self.solve(&sums.sizes, meter)?, self.solve(&sums.residuals, meter)?);
        if !is_within(&sizes, ErrorBound { relative: MOST_GROWTH, absolute: tolerance.absolute / self.solve_error() }) {
            return Ok(None);
        }
        let noise = |slot: usize| {
            let solves = f64::min(self.solve_error() * sizes[slot], 1.01 * explained[slot]);
            solves + (ROUNDINGS + graph.rounding) * sizes[slot] + f64::EPSILON * sums.sizes[slot]
        };
        let noise: Vec<f64> = (0..sizes.len()).map(noise).collect();
        let blurred = |sign: f64| -> Vec<f64> {
            self.offers(&noise).zip(&sums.advantages).map(|((offer, own), it)| it + sign * (offer + own)).collect()
        };
        // No shorter step would reduce a regret that is only noise, as where two choices are equally good.
        if !is_within(&self.regret(&blurred(-1.0), meter)?, tolerance) {
            return Ok(None);
        }
        let (regret, mut error) = (self.regret(&blurred(1.0), meter)?, ErrorBound::default());
        for (slot, &value) in start.iter().enumerate().skip(ENDS) {
            let own = AMPLIFICATION * (sums.rest[slot].abs() + noise[slot]) + noise[slot] + regret[slot];
            if own.is_nan() {
                return Err(Halt::Budget);
            }
            // The error is absolute where the value is so small that the tolerance is.
            if tolerance.relative * value < tolerance.absolute {
                error.absolute = error.absolute.max(own);
            } else {
                error.relative = error.relative.max(own / value);
            }
        }
        let mut values: Vec<f64> = sums.values.iter().map(|value| value.clamp(0.0, 1.0)).collect();
        values[..ENDS].copy_from_slice(&start[..ENDS]);
        Ok(Some(Stepped {
            estimate: Estimate { values, error: after.error + error },
            was_easy: 2 * terms <= MOST_TERMS,
        }))
    }
}

#[test]
fn the_polynomials_keep_their_bounds() {
    let points = (0..=10_000).map(|at| laguerre(END * f64::from(at) / 1e4).take(MOST_TERMS + 1).collect());
    let table: Vec<Vec<f64>> = points.collect();
    assert!((table[10_000][3] + 1.0 / 3.0).abs() < 1e-15);
    for k in 0..=MOST_TERMS {
        assert!(table.iter().all(|row| row[k].abs() <= 1.0));
        let variation: f64 = table.windows(2).map(|two| (two[1][k] - two[0][k]).abs()).sum();
        assert!(1.01 * variation <= AMPLIFICATION - 1.0, "{k}: {variation}");
    }
}
