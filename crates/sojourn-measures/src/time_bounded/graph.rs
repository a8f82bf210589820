//! The model for time-bounded reachability: Markovian and instantaneous nodes, as sparse rows of floats.

use super::error_bound::{ErrorBound, Estimate};
use super::state_elimination::with_cycles_cut;
use sojourn_base::budget::{Meter, Work, cost, share};
use sojourn_base::collections::Lists;
use sojourn_base::number::NumberId;
use sojourn_base::solve::Sccs;
use sojourn_mdp::{ChoiceId, Effort, Exactness, Mdp, Node, Sense, best_total, earning_nothing};
use std::cell::OnceCell;
use std::ops::Range;

/// Interval iteration on a cycle that could not be eliminated stops once rounding explains all but this gap, or after
/// `MOST_LAPS` rounds.
const CYCLE_GAP: f64 = 1e-30;
const MOST_LAPS: usize = 100_000;
/// The mean over a row has a relative error of at most `f64::EPSILON * (length + ROUNDINGS_OF_A_ROW)`.
const ROUNDINGS_OF_A_ROW: usize = 5;

/// A *slot* is an index into a vector of values. The two ends of a run come first, then clocks, then instants.
pub(super) const MISSED: usize = 0;
pub(super) const MET: usize = 1;
pub(super) const ENDS: usize = 2;

pub(super) type SparseRow = [(u32, f64)];

/// A Markovian node: one that waits for a delay.
pub(super) struct Clock {
    pub mean: NumberId,
    pub rate: f64,
}

pub struct TimedGraph {
    /// The goal has reward 1, and there is no Zeno end component.
    pub(super) mdp: Mdp,
    pub(super) sense: Sense,
    pub has_fixed_delays: bool,
    /// The nodes whose values are wanted, each with its slot. The first slot is the `start`.
    pub(super) wanted: Vec<(Node, usize)>,
    pub(super) start: usize,
    /// For each lasting slot, its value at the deadline. Empty if only the goal counts, so that values grow with time.
    pub(super) finals: Vec<f64>,
    pub(super) clocks: Vec<Clock>,
    /// For each clock, its distribution over slots.
    pub(super) delays: Lists<(u32, f64)>,
    /// The rows in `choices` of each *instant*, a node that takes no time. Successors come first, except on a cycle.
    pub(super) instants: Vec<Range<usize>>,
    pub(super) choices: Lists<(u32, f64)>,
    /// The zero-time cycles that were not eliminated, as ranges of `instants`.
    cycles: Vec<Range<usize>>,
    /// A bound on the relative error that one delay and the choices after it add to a value.
    pub(super) rounding: f64,
    limit: OnceCell<f64>,
}

#[inline(always)]
pub(super) fn mean_of(row: &SparseRow, values: &[f64]) -> f64 {
    row.iter().fold(0.0, |sum, &(slot, probability)| sum + probability * values[slot as usize])
}

/// Merges all hopeless nodes, and collapses each Zeno end component (one in which no time passes). Also gives what each
/// node has become, unless no `wanted` node reaches it.
fn without_zeno_components(
    chances: &Mdp,
    wanted: &[Node],
    is_hopeless: &[bool],
    meter: &mut Meter,
) -> Work<(Mdp, Vec<Option<Node>>)> {
    let zeno = chances.end_components(|choice| !chances.takes_time(choice), meter)?;
    let (mut leaders, first_hopeless) = (zeno.leaders(), chances.nodes().find(|&node| is_hopeless[node]));
    for node in chances.nodes().filter(|&node| is_hopeless[node]) {
        leaders[node] = first_hopeless.unwrap_or(node);
    }
    let gives_up = |choice| chances.stops(choice) && !chances.earns(choice);
    let kept = chances.select(|it| !is_hopeless[chances.source(it)] && !zeno.inside[it] && !gives_up(it));
    let stop = first_hopeless.map(|node| (node, NumberId::ZERO));
    let merged = chances.merged_from(&mut wanted.iter().copied(), &leaders, &kept, stop.as_slice());
    Ok((merged.mdp, leaders.into_iter().map(|leader| merged.images[leader]).collect()))
}

impl TimedGraph {
    /// `chances` has reward 1 for the goal, and a stopping choice of reward 0 wherever a run may stay for ever.
    pub(crate) fn new(
        chances: &Mdp,
        wanted: &[Node],
        sense: Sense,
        has_fixed_delays: bool,
        meter: &mut Meter,
    ) -> Work<TimedGraph> {
        let is_hopeless = earning_nothing(chances, sense, meter)?;
        Ok(TimedGraph {
            has_fixed_delays,
            ..TimedGraph::with_finals(chances, wanted, &[], &is_hopeless, sense, meter)?
        })
    }

    /// For a model with rates, in which a run that waits in a node at the deadline gets that node's value in `finals`,
    /// which is at most 1. The nodes whose value is 0 must be known.
    pub(super) fn with_finals(
        chances: &Mdp,
        wanted: &[Node],
        finals: &[f64],
        is_hopeless: &[bool],
        sense: Sense,
        meter: &mut Meter,
    ) -> Work<TimedGraph> {
        let (merged, images) = without_zeno_components(chances, wanted, is_hopeless, meter)?;
        let mdp = with_cycles_cut(merged, meter)?;
        meter.pay(cost::MDP_PASS, 2 * mdp.size())?;
        let waits = |node: Node| mdp.choices(node).any(|choice| mdp.takes_time(choice));
        let instant_graph = mdp.graph(|choice| !mdp.takes_time(choice));
        let sccs = Sccs::new(&instant_graph);
        let waiting: Vec<Node> = mdp.nodes().filter(|&node| waits(node)).collect();
        let mut slots = vec![0; mdp.len()];
        for (slot, &node) in (ENDS as u32..).zip(&waiting) {
            slots[node] = slot;
        }

        let (mut instants, mut choices, mut cycles) = (Vec::new(), Lists::default(), Vec::new());
        // The most roundings on a path from each node to a delay or an end.
        let mut lengths = vec![0; mdp.len()];
        for members in sccs.members.iter().filter(|members| !waits(Node(members[0]))) {
            // A node whose choices all lead to one slot shares that slot.
            if let [only] = members
                && let Some(slot) = only_slot(&mdp, Node(*only), &slots)
            {
                slots[*only as usize] = slot;
                lengths[*only as usize] =
                    instant_graph.get(*only as usize).iter().map(|&next| lengths[next as usize]).max().unwrap_or(0);
                continue;
            }
            let first = instants.len();
            for (at, &member) in (ENDS + waiting.len() + first..).zip(members) {
                slots[member as usize] = at as u32;
            }
            for node in members.iter().map(|&member| Node(member)) {
                instants.push(choices.len()..choices.len() + mdp.choices(node).len());
                for choice in mdp.choices(node) {
                    choices.push(leaving_row(&mdp, choice, &slots));
                    let rest = mdp.successors(choice).map(|next| lengths[next]).max().unwrap_or(0);
                    lengths[node] = lengths[node].max(rest + mdp.branches(choice).len() + ROUNDINGS_OF_A_ROW);
                }
            }
            cycles.extend((members.len() > 1).then_some(first..instants.len()));
        }

        let (mut clocks, mut delays) = (Vec::new(), Lists::default());
        for choice in waiting.iter().flat_map(|&node| mdp.choices(node)) {
            let mean = mdp.terms(choice).time;
            clocks.push(Clock { mean, rate: mdp.floats[mean].recip() });
            delays.push(mdp.branches(choice).iter().map(|&(next, share)| (slots[next], mdp.floats[share])));
        }
        let longest = delays.iter().map(<[_]>::len).max().unwrap_or(0) + lengths.iter().max().unwrap_or(&0);
        let rounding = (longest + 2 * ROUNDINGS_OF_A_ROW) as f64 * f64::EPSILON;
        let (start, limit) = (slots[mdp.start] as usize, OnceCell::new());
        let mut slot_finals = vec![0.0; if finals.is_empty() { 0 } else { ENDS + waiting.len() }];
        for (image, &value) in images.iter().zip(finals) {
            if let Some(node) = image.filter(|&node| waits(node)) {
                slot_finals[slots[node] as usize] = value;
            }
        }
        let wanted = wanted.iter().filter_map(|&node| images[node]).map(|node| (node, slots[node] as usize)).collect();
        Ok(TimedGraph {
            mdp,
            sense,
            has_fixed_delays: false,
            wanted,
            finals: slot_finals,
            start,
            clocks,
            delays,
            instants,
            choices,
            cycles,
            rounding,
            limit,
        })
    }

    /// The number of *lasting* slots, the ends and the clocks. The values of the instants follow from theirs.
    pub(super) fn lasting(&self) -> usize {
        ENDS + self.clocks.len()
    }

    /// The values with no time left. [`TimedGraph::choose`] has yet to fill in the instants.
    pub(super) fn at_deadline(&self) -> Estimate {
        let mut values = vec![0.0; self.lasting() + self.instants.len()];
        values[..self.finals.len()].copy_from_slice(&self.finals);
        values[MET] = 1.0;
        Estimate { values, error: ErrorBound::default() }
    }

    /// About how many multiplications one tick takes.
    pub(super) fn size(&self) -> usize {
        self.delays.items().len() + self.choices.items().len() + 2 * (self.clocks.len() + self.choices.len())
    }

    pub(super) fn has_choice(&self) -> bool {
        self.choices.len() > self.instants.len()
    }

    pub fn has_cycles(&self) -> bool {
        !self.cycles.is_empty()
    }

    /// Whether time can pass on the way to the goal.
    pub fn has_delays(&self) -> bool {
        !self.clocks.is_empty()
    }

    /// Zero if nothing waits.
    pub fn fastest_rate(&self) -> f64 {
        self.clocks.iter().map(|clock| clock.rate).fold(0.0, f64::max)
    }

    /// An upper bound on the unbounded reachability probability, to which the curve tends.
    pub fn limit(&self, meter: &mut Meter) -> Work<f64> {
        if let Some(&known) = self.limit.get() {
            return Ok(known);
        }
        let effort = &mut Effort::new(Exactness::UpTo(0), 0);
        effort.floats = meter.share(share::LIMIT);
        let best = best_total(&self.mdp, self.sense, effort, meter)?;
        Ok(*self.limit.get_or_init(|| best.map_or(1.0, |best| best.amount.bounds()[1].min(1.0))))
    }

    #[inline(always)]
    fn best_choice(&self, instant: usize, values: &[f64]) -> f64 {
        let Range { start, end } = self.instants[instant];
        let mut best = mean_of(self.choices.get(start), values);
        for row in start + 1..end {
            let value = mean_of(self.choices.get(row), values);
            if (value > best) == (self.sense == Sense::Greatest) {
                best = value;
            }
        }
        best
    }

    /// For each instant, the row of a best choice. The values must be those that [`TimedGraph::choose`] leaves.
    pub(super) fn best_rows(&self, values: &[f64]) -> Vec<usize> {
        let best = |(rows, &value): (&Range<usize>, &f64)| {
            rows.clone().find(|&row| mean_of(self.choices.get(row), values) == value).unwrap_or(rows.start)
        };
        self.instants.iter().zip(&values[self.lasting()..]).map(best).collect()
    }

    fn choose_in(&self, instants: Range<usize>, values: &mut [f64]) {
        for instant in instants {
            values[self.lasting() + instant] = self.best_choice(instant, values);
        }
    }

    /// Computes the optimal values of the instants from the lasting slots. Returns the error that this and a delay add.
    pub(super) fn choose(&self, values: &mut [f64], meter: &mut Meter) -> Work<ErrorBound> {
        meter.pay(cost::FLOAT_PASS, self.size() / 2)?;
        let (mut done, mut error) = (0, ErrorBound::relative(self.rounding));
        for cycle in &self.cycles {
            self.choose_in(done..cycle.start, values);
            error += self.interval_iteration(cycle, values, meter)?;
            done = cycle.end;
        }
        self.choose_in(done..self.instants.len(), values);
        Ok(error)
    }

    /// Interval iteration on one cycle. Leaves the lower bounds in `values`, and returns their error.
    fn interval_iteration(&self, cycle: &Range<usize>, values: &mut [f64], meter: &mut Meter) -> Work<ErrorBound> {
        let slots = self.lasting() + cycle.start..self.lasting() + cycle.end;
        let mut upper = vec![1.0; cycle.len()];
        values[slots.clone()].fill(0.0);
        let (mut laps, mut gap, mut rounding) = (0, 1.0, 0.0);
        while gap > CYCLE_GAP && laps < MOST_LAPS {
            meter.pay(cost::MDP_PASS, 2 * cycle.len())?;
            for _ in 0..2 {
                self.choose_in(cycle.clone(), values);
                values[slots.clone()].swap_with_slice(&mut upper);
            }
            (laps, rounding) = (laps + 1, rounding + self.rounding);
            let gaps = upper.iter().zip(&values[slots.clone()]).map(|(high, low)| high - low - rounding * low);
            gap = gaps.fold(0.0, f64::max);
        }
        Ok(ErrorBound { relative: 3.0 * rounding, absolute: gap })
    }
}

fn only_slot(mdp: &Mdp, node: Node, slots: &[u32]) -> Option<u32> {
    let mut reached = mdp.choices(node).flat_map(|choice| leaving_row(mdp, choice, slots)).map(|(slot, _)| slot);
    reached.next().filter(|&first| reached.all(|other| other == first))
}

/// The row of a zero-time choice with its self-loop removed, as if the choice were repeated until it leaves.
fn leaving_row(mdp: &Mdp, choice: ChoiceId, slots: &[u32]) -> Vec<(u32, f64)> {
    if mdp.stops(choice) {
        return vec![(if mdp.earns(choice) { MET } else { MISSED } as u32, 1.0)];
    }
    let leaving = || mdp.branches(choice).iter().filter(|&&(next, _)| next != mdp.source(choice));
    let total: f64 = leaving().map(|&(_, share)| mdp.floats[share]).sum();
    let exactly = |share| (&mdp.numbers[share] / &leaving().map(|&(_, it)| &mdp.numbers[it]).sum()).float();
    let scaled = |share| if total > f64::EPSILON { mdp.floats[share] / total } else { exactly(share) };
    leaving().map(|&(next, share)| (slots[next], scaled(share))).collect()
}
