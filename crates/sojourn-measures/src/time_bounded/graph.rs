//! The closed model with floats, arranged for going backwards in time.

use super::cycles::with_cycles_cut;
use crate::mdp::{ChoiceId, Effort, Mdp, Node, Sense, best_total, earning_nothing};
use sojourn_base::budget::{Meter, Work, cost, share};
use sojourn_base::collections::Lists;
use sojourn_base::number::NumberId;
use sojourn_base::solve::Sccs;
use std::cell::OnceCell;
use std::ops::Range;

/// A cycle that was too tangled to be cut is followed until its bounds are this close, or so many times.
const CYCLE_GAP: f64 = 1e-15;
const MOST_LAPS: usize = 100_000;
/// The mean over a row is off by at most `f64::EPSILON` times its length plus this.
const ROUNDINGS_OF_A_ROW: usize = 5;

/// The first two slots are the ends of a run. Then come the nodes that wait, and then those that choose at once.
pub(super) const MISSED: usize = 0;
pub(super) const MET: usize = 1;
pub(super) const ENDS: usize = 2;

pub(super) type SparseRow = [(u32, f64)];

/// A node that waits.
pub(super) struct Clock {
    pub mean: NumberId,
    pub rate: f64,
}

pub struct TimedGraph {
    /// It pays 1 for the goal, and has no end component in which no time passes.
    pub(super) mdp: Mdp,
    pub(super) sense: Sense,
    pub has_fixed_delays: bool,
    pub(super) start: usize,
    pub(super) clocks: Vec<Clock>,
    /// Where each clock leads.
    pub(super) delays: Lists<(u32, f64)>,
    /// For each node that chooses at once, its rows among the `choices`. It comes after all that it leads to, but in a cycle.
    instants: Vec<Range<usize>>,
    choices: Lists<(u32, f64)>,
    /// As ranges of the instants.
    cycles: Vec<Range<usize>>,
    /// No value between 0 and 1 is off by more than this, through the roundings of one delay and the choices after it.
    pub(super) rounding: f64,
    limit: OnceCell<f64>,
}

#[inline(always)]
pub(super) fn mean_of(row: &SparseRow, values: &[f64]) -> f64 {
    row.iter().fold(0.0, |sum, &(slot, probability)| sum + probability * values[slot as usize])
}

/// Nodes without a chance become one, and so does each end component in which no time passes.
fn without_spinning(chances: &Mdp, sense: Sense, meter: &mut Meter) -> Work<Mdp> {
    let is_hopeless = earning_nothing(chances, sense, meter)?;
    let zeno_side = chances.end_components(|choice| !chances.takes_time(choice), meter)?;
    let (mut leaders, first_hopeless) = (zeno_side.leaders(), chances.nodes().find(|&node| is_hopeless[node]));
    for node in chances.nodes().filter(|&node| is_hopeless[node]) {
        leaders[node] = first_hopeless.unwrap_or(node);
    }
    let gives_up = |choice| chances.stops(choice) && !chances.earns(choice);
    let kept = chances.select(|it| !is_hopeless[chances.source(it)] && !zeno_side.inside[it] && !gives_up(it));
    Ok(chances.merged(&leaders, &kept, first_hopeless.map(|node| (node, NumberId::ZERO)).as_slice()).mdp)
}

impl TimedGraph {
    /// `chances` pays 1 for the goal, and lets a run give up wherever it may stay for ever.
    pub fn new(chances: &Mdp, sense: Sense, has_fixed_delays: bool, meter: &mut Meter) -> Work<TimedGraph> {
        let mdp = with_cycles_cut(without_spinning(chances, sense, meter)?, meter)?;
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
        // The most branches on a way from each node to a delay or an end, which bounds the roundings.
        let mut lengths = vec![0; mdp.len()];
        for members in sccs.members.iter().filter(|members| !waits(Node(members[0]))) {
            // A node that has just one way to go on shares the slot of where that leads.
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
        Ok(TimedGraph {
            mdp,
            sense,
            has_fixed_delays,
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

    /// The slots that keep their values while time passes: the ends and the clocks.
    pub(super) fn lasting(&self) -> usize {
        ENDS + self.clocks.len()
    }

    /// What all is worth with no time left, but for the nodes that choose at once.
    pub(super) fn at_deadline(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.lasting() + self.instants.len()];
        values[MET] = 1.0;
        values
    }

    /// The products of one delay and the choices after it.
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

    /// An upper bound on the chance, however much time there is.
    pub fn limit(&self, meter: &mut Meter) -> Work<f64> {
        if let Some(&known) = self.limit.get() {
            return Ok(known);
        }
        let effort = &mut Effort { exact: 0, floats: meter.share(share::LIMIT) };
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

    fn choose_in(&self, instants: Range<usize>, values: &mut [f64]) {
        for instant in instants {
            values[self.lasting() + instant] = self.best_choice(instant, values);
        }
    }

    /// Gives the nodes that choose at once their values, from the lasting ones. Returns how far cycles may put those off.
    pub(super) fn choose(&self, values: &mut [f64], meter: &mut Meter) -> Work<f64> {
        meter.pay(cost::FLOAT_PASS, self.size() / 2)?;
        let (mut done, mut error) = (0, 0.0);
        for cycle in &self.cycles {
            self.choose_in(done..cycle.start, values);
            error += self.follow_cycle(cycle, values, meter)?;
            done = cycle.end;
        }
        self.choose_in(done..self.instants.len(), values);
        Ok(error)
    }

    /// From below and from above, in turn. The lower values stay.
    fn follow_cycle(&self, cycle: &Range<usize>, values: &mut [f64], meter: &mut Meter) -> Work<f64> {
        let slots = self.lasting() + cycle.start..self.lasting() + cycle.end;
        let mut upper = vec![1.0; cycle.len()];
        values[slots.clone()].fill(0.0);
        let (mut laps, mut gap) = (0, 1.0);
        while gap > CYCLE_GAP + laps as f64 * self.rounding && laps < MOST_LAPS {
            meter.pay(cost::MDP_PASS, 2 * cycle.len())?;
            for _ in 0..2 {
                self.choose_in(cycle.clone(), values);
                values[slots.clone()].swap_with_slice(&mut upper);
            }
            gap = upper.iter().zip(&values[slots.clone()]).map(|(high, low)| high - low).fold(0.0, f64::max);
            laps += 1;
        }
        Ok(gap + 2.0 * laps as f64 * self.rounding)
    }
}

fn only_slot(mdp: &Mdp, node: Node, slots: &[u32]) -> Option<u32> {
    let only = mdp.choices(node).next().filter(|_| mdp.choices(node).len() == 1)?;
    match leaving_row(mdp, only, slots)[..] {
        [(slot, _)] => Some(slot),
        _ => None,
    }
}

/// A choice that takes no time is repeated until it leaves.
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
