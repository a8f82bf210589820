//! Step-bounded reachability in a DTMC or an MDP, by backward induction.
//!
//! In these MDPs each choice takes one unit of time, except that those of the start and stopping ones may take none.

use super::WIDTH;
use super::error_bound::{ErrorBound, UNDERFLOW};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Lists;
use sojourn_base::number::{NumberId, Q, words};
use sojourn_mdp::{Amount, ChoiceId, Effort, Mdp, MdpBuilder, Node, Sense, best_total};

/// Positive values are raised to this, and its product with a probability of at least `LEAST_SHARE` is no zero.
const LEAST_VALUE: f64 = 1e-20 * UNDERFLOW;
const LEAST_SHARE: f64 = 1e-30;

struct Induction<'m> {
    mdp: &'m Mdp,
    sense: Sense,
    bound: u64,
    /// The choices of each node. Stopping with reward 0 is left out: a run that stays in an end component exceeds the
    /// bound anyway.
    choices: Lists<ChoiceId>,
    /// The first k steps of a run stay below the node `reach[k]`, or below the last of these.
    reach: Vec<usize>,
}

/// The probability of the goal within `bound` steps, exact if the effort allows. `chances` has reward 1 for the goal.
pub(crate) fn within_steps(
    chances: &Mdp,
    bound: &Q,
    sense: Sense,
    effort: &mut Effort,
    meter: &mut Meter,
) -> Work<Amount> {
    let induction = Induction::new(chances, bound, sense, meter)?;
    let mut bounds = [0.0, 1.0];
    effort.on_floats(meter, |meter| induction.with_floats(&mut bounds, meter))?;
    let is_narrow = |[low, high]: [f64; 2]| high - low <= WIDTH / 2.0 * low;
    if bounds[1] == 0.0 {
        return Ok(Amount::Exact(Q::ZERO));
    } else if !is_narrow(bounds) {
        let unbounded = effort.roughly(|effort| best_total(chances, sense, effort, meter))?;
        bounds[1] = unbounded.map_or(bounds[1], |it| it.amount.bounds()[1].min(bounds[1]));
    }
    let exact = effort.on_fractions(is_narrow(bounds), meter, |meter| induction.exactly(meter))?;
    Ok(exact.map_or(Amount::Between(bounds), Amount::Exact))
}

impl<'m> Induction<'m> {
    fn new(mdp: &'m Mdp, bound: &Q, sense: Sense, meter: &mut Meter) -> Work<Induction<'m>> {
        meter.pay(cost::MDP_PASS, mdp.size())?;
        let mut choices = Lists::default();
        for node in mdp.nodes() {
            choices.push(mdp.choices(node).filter(|&choice| !mdp.stops(choice) || mdp.earns(choice)));
        }
        let (mut reach, mut done, mut end) = (Vec::new(), 0, mdp.start.index() + 1);
        while done < end {
            let successors = (done..end).flat_map(|node| choices.get(node)).flat_map(|&choice| mdp.successors(choice));
            (done, end) = (end, successors.fold(end, |end, next| end.max(next.index() + 1)));
            reach.push(end);
        }
        // No budget lasts for a bound past this, so only values that have settled are given for it.
        let bound = bound.floor().as_small().map_or(u64::MAX, |[whole, _]| whole as u64);
        Ok(Induction { mdp, sense, bound, choices, reach })
    }

    /// The nodes that matter with so many steps `left`: those that a run can be in by then.
    fn nodes(&self, left: u64) -> impl Iterator<Item = Node> + use<> {
        (0..self.reach[(self.bound - left).min(self.reach.len() as u64 - 1) as usize]).map(Node::new)
    }

    fn pay(&self, left: u64, words: usize, meter: &mut Meter) -> Work<()> {
        let part = self.nodes(left).count() as f64 / self.mdp.len() as f64;
        meter.pay(cost::INDUCTION, (part * self.mdp.size() as f64 * words as f64) as usize)
    }

    fn is_met(&self, node: Node) -> bool {
        self.choices.get(node).iter().any(|&choice| self.mdp.earns(choice) && !self.mdp.takes_time(choice))
    }

    /// The best `worth` of the node's choices.
    #[inline(always)]
    fn best<T: PartialOrd + Default>(&self, node: Node, worth: impl Fn(ChoiceId) -> T) -> T {
        let better = |best: T, other: T| if (other > best) == (self.sense == Sense::Greatest) { other } else { best };
        self.choices.get(node).iter().map(|&choice| worth(choice)).reduce(better).unwrap_or_default()
    }

    /// Narrows `bounds` with each step, so that they hold also if the budget runs out.
    fn with_floats(&self, bounds: &mut [f64; 2], meter: &mut Meter) -> Work<()> {
        let mdp = self.mdp;
        let longest = mdp.all_choices().map(|choice| mdp.branches(choice).len()).max().unwrap_or(0);
        let error = |steps: u64| ErrorBound::relative((steps as f64 + 1.0) * (longest + 3) as f64 * f64::EPSILON);
        let worth = |choice, values: &[f64]| match mdp.branches(choice) {
            [] => 1.0,
            branches => branches.iter().fold(0.0, |sum, &(next, share)| sum + mdp.floats[share] * values[next]),
        };
        let mut values: Vec<f64> = mdp.nodes().map(|node| u8::from(self.is_met(node)).into()).collect();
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
            bounds[0] = bounds[0].max(error(left).around(self.best(mdp.start, |choice| worth(choice, &values)))[0]);
            if has_settled {
                break;
            }
        }
        let value = self.best(mdp.start, |choice| worth(choice, &values));
        let mut shares = mdp.all_choices().flat_map(|choice| mdp.branches(choice));
        let is_zero = value == 0.0 && shares.all(|&(_, share)| mdp.floats[share] >= LEAST_SHARE);
        let [low, high] = if is_zero { [0.0; 2] } else { error(self.bound).around(value) };
        *bounds = [bounds[0].max(low), high];
        Ok(())
    }

    /// Values are integers over one denominator, a power of the probabilities' common denominator, so no gcd is needed.
    fn exactly(&self, meter: &mut Meter) -> Work<Q> {
        let (mdp, mut common) = (self.mdp, Q::ONE);
        for &(_, share) in mdp.all_choices().flat_map(|choice| mdp.branches(choice)) {
            meter.pay(cost::ROW_SUM, 1)?;
            common = &common * &(&common * &mdp.numbers[share]).denominator();
        }
        let whole = |number: &Q| (number * &common).big().to_integer();
        let weights: Vec<BigInt> = (0..mdp.floats.len()).map(|id| whole(&mdp.numbers[NumberId::new(id)])).collect();
        let (base, mut scale) = (whole(&Q::ONE), BigInt::one());
        let sum = |choice: ChoiceId, values: &[BigInt]| -> BigInt {
            mdp.branches(choice).iter().map(|&(next, share)| &values[next] * &weights[share]).sum()
        };

        let mut values: Vec<BigInt> = mdp.nodes().map(|node| u8::from(self.is_met(node)).into()).collect();
        for left in 1..=self.bound {
            scale *= &base;
            self.pay(left, 8 + words(&scale) * words(&base), meter)?;
            let worth = |choice| if mdp.earns(choice) { scale.clone() } else { sum(choice, &values) };
            let next: Vec<BigInt> = self.nodes(left).map(|node| self.best(node, worth)).collect();
            let has_settled =
                values.iter().zip(&next).all(|(old, new)| old.is_zero() == new.is_zero() && old * &base == *new);
            values = next;
            if has_settled {
                break;
            }
        }
        Ok(Q::from_big(self.best(mdp.start, |choice| sum(choice, &values)), scale * base))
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
