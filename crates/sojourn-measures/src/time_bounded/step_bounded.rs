//! Step-bounded reachability and rewards in a DTMC or an MDP, by backward induction.
//!
//! In these MDPs each choice takes one unit of time, except that those of the start and stopping ones may take none.

use super::WIDTH;
use super::error_bound::{ErrorBound, UNDERFLOW};
use crate::Schedulers;
use crate::lumped::{Lumped, Reward};
use crate::reachability::{Havens, probability};
use num_bigint::BigInt;
use num_traits::Zero;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::number::{NumberId, Q, words};
use sojourn_mdp::{Amount, ChoiceId, Effort, Mdp, MdpBuilder, Node, Sense};

/// Positive values are raised to this, and its product with a probability of at least `LEAST_SHARE` is no zero.
const LEAST_VALUE: f64 = 1e-20 * UNDERFLOW;
const LEAST_SHARE: f64 = 1e-30;

struct Induction<'l> {
    mdp: Mdp,
    wanted: &'l [Node],
    /// The value of each node when no step is left.
    finals: Vec<NumberId>,
    sense: Sense,
    bound: u64,
    /// The first k steps of a run stay below the node `reach[k]`, or below the last of these.
    reach: Vec<usize>,
}

/// As [`after_steps`], for the probability of the goal. That only grows with the bound, up to the unbounded probability.
pub(crate) fn within_steps(
    lumped: &Lumped,
    bound: &Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Vec<Amount>> {
    let (induction, mut bounds) = (Induction::new(lumped, bound, sense, meter)?, vec![[0.0, 1.0]; lumped.wanted.len()]);
    effort.on_floats(meter, |meter| induction.with_floats(&mut bounds, true, meter))?;
    if !are_narrow(&bounds) {
        let havens = Havens::new(lumped, Reward::Nothing, Schedulers::All, meter)?;
        let (limits, _) = effort.roughly(|effort| probability(lumped, &havens, Q::ZERO, sense, effort, meter))?;
        bounds.iter_mut().zip(limits).for_each(|([_, high], limit)| *high = high.min(limit.bounds()[1]));
    }
    induction.settle(bounds, effort, meter)
}

/// What a run earns in `bound` steps, and by the state that it is then in. It is exact if the effort allows.
pub(crate) fn after_steps(
    lumped: &Lumped,
    bound: &Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Vec<Amount>> {
    let induction = Induction::new(lumped, bound, sense, meter)?;
    let mut bounds = vec![[0.0, f64::INFINITY]; lumped.wanted.len()];
    effort.on_floats(meter, |meter| induction.with_floats(&mut bounds, false, meter))?;
    induction.settle(bounds, effort, meter)
}

fn are_narrow(bounds: &[[f64; 2]]) -> bool {
    bounds.iter().all(|&bounds| Amount::Between(bounds).is_within(WIDTH / 2.0))
}

impl<'l> Induction<'l> {
    fn new(lumped: &'l Lumped, bound: &Q, sense: Sense, meter: &mut Meter) -> Work<Induction<'l>> {
        let (mdp, wanted) = (lumped.mdp(Reward::Earned, &[], meter)?.mdp, &lumped.wanted[..]);
        let last = wanted.iter().fold(mdp.start, |last, &node| last.max(node));
        let (mut reach, mut done, mut end) = (Vec::new(), 0, last.index() + 1);
        while done < end {
            let successors =
                (done..end).flat_map(|node| mdp.choices(Node::new(node))).flat_map(|it| mdp.successors(it));
            (done, end) = (end, successors.fold(end, |end, next| end.max(next.index() + 1)));
            reach.push(end);
        }
        // No budget lasts for a bound past this, so only values that have settled are given for it.
        let bound = bound.floor().as_small().map_or(u64::MAX, |[whole, _]| whole as u64);
        Ok(Induction { mdp, wanted, finals: lumped.finals(), sense, bound, reach })
    }

    /// The exact values if there is time for them, and else these bounds.
    fn settle(&self, bounds: Vec<[f64; 2]>, effort: &mut Effort, meter: &mut Meter) -> Work<Vec<Amount>> {
        if bounds.iter().any(|&[_, high]| high > 0.0)
            && let Some(exact) = effort.on_fractions(are_narrow(&bounds), meter, |meter| self.exactly(meter))?
        {
            return Ok(exact.into_iter().map(Amount::Exact).collect());
        }
        Ok(bounds
            .into_iter()
            .map(|it| if it[1] == 0.0 { Amount::Exact(Q::ZERO) } else { Amount::Between(it) })
            .collect())
    }

    /// The nodes that matter with so many steps `left`: those that a run can be in by then.
    fn nodes(&self, left: u64) -> impl Iterator<Item = Node> + use<> {
        (0..self.reach[(self.bound - left).min(self.reach.len() as u64 - 1) as usize]).map(Node::new)
    }

    fn pay(&self, left: u64, words: usize, meter: &mut Meter) -> Work<()> {
        let part = self.nodes(left).count() as f64 / self.mdp.len() as f64;
        meter.pay(cost::INDUCTION, (part * self.mdp.size() as f64 * words as f64) as usize)
    }

    /// The best `worth` of the node's choices.
    #[inline(always)]
    fn best<T: PartialOrd + Default>(&self, node: Node, worth: impl Fn(ChoiceId) -> T) -> T {
        let better = |best: T, other: T| if (other > best) == (self.sense == Sense::Greatest) { other } else { best };
        self.mdp.choices(node).map(worth).reduce(better).unwrap_or_default()
    }

    /// If values `only_grow`, this narrows `bounds` with each step, so that they hold also if the budget runs out.
    fn with_floats(&self, bounds: &mut [[f64; 2]], only_grow: bool, meter: &mut Meter) -> Work<()> {
        let mdp = &self.mdp;
        let longest = mdp.all_choices().map(|choice| mdp.branches(choice).len()).max().unwrap_or(0);
        let error = |steps: u64| ErrorBound::relative((steps as f64 + 1.0) * (longest + 4) as f64 * f64::EPSILON);
        let amount = |id: NumberId| if id == NumberId::ZERO { 0.0 } else { mdp.floats[id].max(LEAST_VALUE) };
        let rewards: Vec<f64> = mdp.all_choices().map(|choice| amount(mdp.terms(choice).reward)).collect();
        let worth = |choice: ChoiceId, values: &[f64]| {
            mdp.branches(choice)
                .iter()
                .fold(rewards[choice], |sum, &(next, share)| sum + mdp.floats[share] * values[next])
        };
        // The start's choices are no steps.
        let value = |node: Node, values: &[f64]| {
            if node == mdp.start { self.best(node, |it| worth(it, values)) } else { values[node] }
        };
        let mut values: Vec<f64> = self.finals.iter().map(|&id| amount(id)).collect();
        let mut next = values.clone();
        for left in 1..=self.bound {
            self.pay(left, 1, meter)?;
            let mut has_settled = true;
            for node in self.nodes(left) {
                let value = self.best(node, |choice| worth(choice, &values));
                next[node] = if 0.0 < value && value < LEAST_VALUE { LEAST_VALUE } else { value };
                has_settled &= next[node] == values[node];
            }
            std::mem::swap(&mut values, &mut next);
            for (&node, [low, _]) in self.wanted.iter().zip(&mut *bounds).filter(|_| only_grow) {
                *low = low.max(error(left).around(value(node, &values))[0]);
            }
            if has_settled {
                break;
            }
        }
        let mut shares = mdp.all_choices().flat_map(|choice| mdp.branches(choice));
        let zeros_are_exact = shares.all(|&(_, share)| mdp.floats[share] >= LEAST_SHARE);
        for (&node, [low, high]) in self.wanted.iter().zip(bounds) {
            let value = value(node, &values);
            let [least, most] =
                if value == 0.0 && zeros_are_exact { [0.0; 2] } else { error(self.bound).around_any(value) };
            (*low, *high) = (low.max(least), high.min(most));
        }
        Ok(())
    }

    /// Values are integers over one denominator, which each step multiplies by that of the probabilities. So no gcd is needed.
    fn exactly(&self, meter: &mut Meter) -> Work<Vec<Q>> {
        let mdp = &self.mdp;
        // The common denominator of some numbers, and each of them times that.
        let mut whole = |ids: &mut dyn Iterator<Item = NumberId>| {
            let (mut common, mut is_used) = (Q::ONE, vec![false; mdp.floats.len()]);
            for id in ids.filter(|&id| !std::mem::replace(&mut is_used[id], true)) {
                meter.pay(cost::ROW_SUM, 1)?;
                common = &common * &(&common * &mdp.numbers[id]).denominator();
            }
            let times = |(id, is_used): (usize, bool)| {
                if is_used { (&mdp.numbers[NumberId::new(id)] * &common).big().to_integer() } else { BigInt::zero() }
            };
            Work::Ok((common.big().to_integer(), is_used.into_iter().enumerate().map(times).collect::<Vec<_>>()))
        };
        let (base, weights) = whole(&mut mdp.all_choices().flat_map(|it| mdp.branches(it)).map(|&(_, share)| share))?;
        let (unit, amounts) =
            whole(&mut mdp.all_choices().map(|it| mdp.terms(it).reward).chain(self.finals.iter().copied()))?;
        let sum = |choice: ChoiceId, values: &[BigInt]| -> BigInt {
            mdp.branches(choice).iter().map(|&(next, share)| &values[next] * &weights[share]).sum()
        };

        let (mut values, mut scale): (Vec<BigInt>, _) =
            (self.finals.iter().map(|&id| amounts[id].clone()).collect(), BigInt::from(1));
        for left in 1..=self.bound {
            scale *= &base;
            self.pay(left, 8 + (words(&scale) + words(&unit)) * words(&base), meter)?;
            let worth = |it| {
                if mdp.earns(it) {
                    sum(it, &values) + &scale * &amounts[mdp.terms(it).reward]
                } else {
                    sum(it, &values)
                }
            };
            let next: Vec<BigInt> = self.nodes(left).map(|node| self.best(node, worth)).collect();
            let has_settled =
                values.iter().zip(&next).all(|(old, new)| old.is_zero() == new.is_zero() && old * &base == *new);
            values = next;
            if has_settled {
                break;
            }
        }
        let (denominator, mut exact) = (scale * unit * &base, Vec::new());
        for &node in self.wanted {
            meter.pay(cost::LONG_ROW, words(&denominator).pow(2))?;
            let top =
                if node == mdp.start { self.best(node, |choice| sum(choice, &values)) } else { &values[node] * &base };
            exact.push(Q::from_big(top, denominator.clone()));
        }
        Ok(exact)
    }
}

/// Turns steps into fixed delays of length 1: each node first waits, and then a copy of it chooses at once.
pub(crate) fn with_clocks(mdp: &Mdp) -> Mdp {
    let mut builder = MdpBuilder::default();
    let copy = |node: Node| Node::new(mdp.len() + node.index());
    for node in mdp.nodes() {
        let waits = mdp.choices(node).any(|choice| mdp.takes_time(choice));
        builder.choice(
            NumberId::ZERO,
            if waits { NumberId::ONE } else { NumberId::ZERO },
            [(copy(node), NumberId::ONE)],
        );
        builder.end_node();
    }
    for node in mdp.nodes() {
        for choice in mdp.choices(node) {
            builder.choice(mdp.terms(choice).reward, NumberId::ZERO, mdp.branches(choice).iter().copied());
        }
        builder.end_node();
    }
    builder.finish_like(mdp, mdp.start)
}
