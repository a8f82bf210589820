//! The tests of the refinement, on intervals of floats that are rounded outwards.
//!
//! Along many hidden coins, the exact values of a test have thousands of digits. But states whose intervals do not meet
//! surely differ, and a `tau` whose target has a lower interval than its source surely changes the class. Nothing
//! follows from intervals that do meet, so the exact match still has the last word on whatever is left together.

use super::distances::labels_by_rarity;
use super::{Pricing, Refiner};
use sojourn_base::automaton::{Automaton, LabelId, State, Transition};
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Sorting;
use sojourn_base::number::{NumberId, Q};
use sojourn_base::refine::Outcome;
use sojourn_base::solve::Sccs;
use sojourn_mdp::{GreatestTotals, MdpBuilder, Node};

/// With this many hidden coins on one path, intervals are quicker than fractions.
const MANY_COINS: usize = 24;
/// Each test solves the whole automaton anew, so there are few: this many rounds before ν is known and after, each with
/// this many labels.
const FIRST_ROUNDS: usize = 3;
const LATER_ROUNDS: u64 = 24;
const LABELS_TO_A_ROUND: usize = 3;
/// With no more states and transitions than this left open, the exact match is tried before any exact test. It is still
/// slow, so until then rounds go on though `PATIENCE` of them have shown nothing.
const FEW_OPEN: usize = 16;
const PATIENCE: u64 = 8;
/// More than underflow can take from a sum.
const UNDERFLOW: f64 = 1e-300;

/// A lower and an upper bound on the value of each state.
type IntervalLayer = Vec<[f64; 2]>;

pub(super) struct IntervalTests<'r, 'a> {
    refiner: &'r mut Refiner<'a>,
    automaton: &'a Automaton,
    until: Option<[State; 2]>,
    floats: Vec<f64>,
    /// The visible and timed labels. They take turns.
    labels: Vec<LabelId>,
}

/// Whether a run of `tau` transitions can toss many coins. Each state of a cycle counts once.
pub(crate) fn has_many_coins(automaton: &Automaton) -> bool {
    // A coin that only decides whether to try again is none.
    let has_two_ends = |state: State, tau| automaton.successors(tau).filter(|&next| next != state).nth(1).is_some();
    let tosses = |state: u32| automaton.taus(State(state)).any(|tau| has_two_ends(State(state), tau));
    if automaton.states().filter(|state| tosses(state.0)).nth(MANY_COINS - 1).is_none() {
        return false;
    }
    let graph = automaton.graph(|_, transition| automaton.is_tau(transition));
    let sccs = Sccs::new(&graph);
    let mut coins = vec![0; sccs.members.len()];
    for (scc, members) in sccs.members.iter().enumerate() {
        let later = members.iter().flat_map(|&member| graph.get(member as usize));
        let most = later.map(|&next| coins[sccs.of[next as usize] as usize]).max().unwrap_or(0);
        coins[scc] = most + members.iter().filter(|&&member| tosses(member)).count();
    }
    coins.into_iter().any(|count| count >= MANY_COINS)
}

/// Bounds on a sum of so many `terms`, each the product of a float within three roundings and a bound.
fn outwards([low, high]: [f64; 2], terms: usize) -> [f64; 2] {
    let error = (terms + 4) as f64 * f64::EPSILON;
    [(low * (1.0 - error) - UNDERFLOW).max(0.0), high * (1.0 + error) + UNDERFLOW]
}

fn greatest(layer: &IntervalLayer) -> f64 {
    layer.iter().fold(0.0, |top, &[_, high]| high.max(top))
}

/// A constant minus the values. Equivalent distributions agree on that too, and it pays for avoiding what they pay for.
fn opposite(layer: &IntervalLayer) -> IntervalLayer {
    let top = greatest(layer);
    layer.iter().map(|[low, high]| outwards([top - high, top - low], 1)).collect()
}

impl<'r, 'a> IntervalTests<'r, 'a> {
    pub fn new(refiner: &'r mut Refiner<'a>, until: Option<[State; 2]>) -> Self {
        let automaton = refiner.automaton;
        IntervalTests {
            refiner,
            automaton,
            until,
            floats: automaton.numbers.floats(),
            labels: labels_by_rarity(automaton),
        }
    }

    fn kept_count(&self) -> usize {
        self.refiner.kept.iter().filter(|&&is_kept| is_kept).count()
    }

    /// How many states share a block with an earlier one, plus how many transitions are kept.
    fn left_open(&self) -> usize {
        let is_decided = self.until.is_some_and(|pair| self.refiner.partition.are_apart(pair));
        if is_decided { 0 } else { self.automaton.len() - self.refiner.partition.len() + self.kept_count() }
    }

    fn next_labels(&mut self) -> Vec<LabelId> {
        let next: Vec<LabelId> = self.labels.drain(..LABELS_TO_A_ROUND.min(self.labels.len())).collect();
        self.labels.extend(&next);
        next
    }

    /// Says whether that leaves little to do.
    pub fn run(&mut self, meter: &mut Meter) -> Work<bool> {
        self.without_classes(meter)?;
        let mut fruitless = 0;
        for seed in 0..LATER_ROUNDS {
            let before = self.left_open();
            if before == 0 || fruitless >= if before <= FEW_OPEN { PATIENCE } else { 1 } {
                break;
            }
            self.with_classes(seed, meter)?;
            fruitless = if self.left_open() < before { 0 } else { fruitless + 1 };
        }
        Ok(self.left_open() <= FEW_OPEN)
    }

    /// While many transitions are kept, ν has long fractions too, so these tests do without it. At first a test pays 1
    /// for a weak transition with one label, and then a weighted sum of the last tests. Each has its [`opposite`].
    fn without_classes(&mut self, meter: &mut Meter) -> Work<()> {
        let mut prices: Option<IntervalLayer> = None;
        for _ in 0..FIRST_ROUNDS {
            let (before, mut sums) = (self.left_open(), vec![[0.0; 2]; self.automaton.len()]);
            for (at, label) in self.next_labels().into_iter().enumerate() {
                let mut payoffs = self.earnings(label, prices.as_ref());
                for turn in [2 * at, 2 * at + 1] {
                    if self.left_open() == 0 || self.kept_count() == 0 {
                        return Ok(());
                    }
                    let layer = self.test(payoffs, meter)?;
                    // Any weights will do, and irrational ones seldom make two different sums equal.
                    let weight = (turn as f64 + std::f64::consts::PI).recip();
                    for (sum, own) in sums.iter_mut().zip(&layer) {
                        *sum = outwards([0, 1].map(|end| sum[end] + weight * own[end]), 2);
                    }
                    // The opposite of a constant is only noise.
                    let floor = layer.iter().fold(0.0, |floor, &[low, _]| low.max(floor));
                    if layer.iter().all(|&[_, high]| high >= floor) {
                        break;
                    }
                    payoffs = opposite(&layer);
                }
            }
            if self.left_open() == before {
                break;
            }
            prices = Some(sums);
        }
        Ok(())
    }

    /// One round of the refinement's own tests, at scattered prices.
    fn with_classes(&mut self, seed: u64, meter: &mut Meter) -> Work<()> {
        self.refiner.settle(meter)?;
        let payoff = |state: State| {
            let outcomes = self.refiner.classes[state].iter().map(|(class, mass)| (Outcome::at_once(*class), mass));
            Pricing::Scattered(seed).appraise(LabelId::TAU, outcomes).mass().float_bounds()
        };
        let silent = self.test(self.automaton.states().map(payoff).collect(), meter)?;
        for label in self.next_labels() {
            if self.left_open() > 0 {
                self.test(self.earnings(label, Some(&silent)), meter)?;
            }
        }
        Ok(())
    }

    fn expected(&self, transition: Transition, layer: &IntervalLayer) -> [f64; 2] {
        let branches = self.automaton.branches(transition);
        let sum = |end: usize| branches.iter().map(|it| self.floats[it.weight] * layer[it.state][end]).sum();
        outwards([sum(0), sum(1)], branches.len())
    }

    /// The most that each state earns by one transition with this label. Without `prices`, that is 1 if it has any.
    fn earnings(&self, label: LabelId, prices: Option<&IntervalLayer>) -> IntervalLayer {
        let earned = |transition| prices.map_or([1.0; 2], |prices| self.expected(transition, prices));
        let best = |[low, high]: [f64; 2], [least, most]: [f64; 2]| [low.max(least), high.max(most)];
        let payoff = |state| self.automaton.transitions_labelled(state, label).map(earned).fold([0.0; 2], best);
        self.automaton.states().map(payoff).collect()
    }

    fn test(&mut self, payoffs: IntervalLayer, meter: &mut Meter) -> Work<IntervalLayer> {
        let layer = self.after_taus(payoffs, meter)?;
        self.apply(&layer, meter).map(|()| layer)
    }

    /// The most that each state can earn by `tau` transitions, if it gets its payoff for stopping.
    fn after_taus(&self, payoffs: IntervalLayer, meter: &mut Meter) -> Work<IntervalLayer> {
        let automaton = self.automaton;
        let mut solve = |end: usize| {
            meter.pay(cost::REFINER, automaton.size())?;
            let (mut builder, mut numbers) = (MdpBuilder::default(), automaton.numbers.clone());
            for state in automaton.states() {
                builder
                    .stop(numbers.intern(Q::of_float(payoffs[state][end]).expect("a payoff is a sum of few bounds")));
                for tau in automaton.taus(state) {
                    let branches = automaton.branches(tau).iter().map(|it| (Node(it.state.0), it.weight));
                    builder.choice(NumberId::ZERO, NumberId::ZERO, branches);
                }
                builder.end_node();
            }
            let totals = GreatestTotals::new(&builder.finish(numbers, Node(0)), meter)?;
            // Where floats fail, these bounds are still right, and tell nothing apart.
            let bounds = meter.attempt(meter.left(), |meter| totals.bounds(meter))?;
            Ok(bounds.unwrap_or_else(|| vec![[0.0, greatest(&payoffs)]; automaton.len()]))
        };
        let lower = solve(0)?;
        let upper = if payoffs.iter().all(|[low, high]| low == high) { lower.clone() } else { solve(1)? };
        Ok(lower.into_iter().zip(upper).map(|([low, _], [_, high])| [low.max(0.0), high]).collect())
    }

    /// Splits each block at the gaps between its intervals, and drops each `tau` that surely loses value.
    fn apply(&mut self, layer: &IntervalLayer, meter: &mut Meter) -> Work<()> {
        meter.pay(cost::JOURNAL, self.automaton.size())?;
        // The bits of floats that are not negative have their order.
        let key = |state: State| (self.refiner.partition.block(state).0, layer[state][0].abs().to_bits(), state.0);
        let mut sorted: Vec<_> = self.automaton.states().map(key).collect();
        sorted.order();
        let (mut grouped, mut groups, mut last) = (Vec::new(), 0, None::<(u32, f64)>);
        for (block, _, state) in sorted {
            let [low, high] = layer[state as usize];
            let reach = last.filter(|&(same, reach)| same == block && low <= reach).map(|(_, reach)| reach);
            groups += u32::from(reach.is_none());
            last = Some((block, high.max(reach.unwrap_or(0.0))));
            grouped.push((State(state), groups - 1));
        }
        self.refiner.partition.split(&grouped, self.refiner.round, &mut self.refiner.moved);
        for state in self.automaton.states() {
            for tau in self.automaton.taus(state) {
                if self.refiner.kept[tau] && self.expected(tau, layer)[1] < layer[state][0] {
                    self.refiner.kept[tau] = false;
                    self.refiner.unkept.push((state, tau));
                }
            }
        }
        Ok(())
    }
}
