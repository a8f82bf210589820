//! The duration chart, as the page draws it. Each pair in it is left and right.

use crate::lighting::Lighting;
use crate::states::{MOST_LISTED, tuple_id};
use serde::Serialize;
use sojourn_base::collections::Interner;
use sojourn_base::number::{Numeral, Q, Vector};
use sojourn_base::question::Side;
use sojourn_base::refine::Class;
use sojourn_relations::evidence::{Bar, Bins, Chart, ChartColumn, Disagreement, FloatStack, Mean};
use tsify::Tsify;

/// A sum of more delays counts its equal ones, as in 4 × 1/2.
const MOST_SPELT_OUT: usize = 3;

/// As [`Chart`].
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ChartView {
    columns: Vec<ColumnView>,
    bins: Option<BinsView>,
    close_up: Vec<ColumnView>,
    rest: [f64; 2],
    means: [Option<MeanView>; 2],
    has_open_choice: bool,
    pub(crate) lit: [Lighting; 2],
}

#[derive(Serialize, Tsify)]
pub struct ColumnView {
    duration: Numeral,
    neighbours: [Option<f64>; 2],
    bars: [BarView; 2],
    parting: Option<Disagreement>,
    /// Where the sides part: by how much their probabilities differ.
    gap: Option<Numeral>,
}

#[derive(Serialize, Tsify)]
pub struct BarView {
    probability: Numeral,
    segments: Vec<SegmentView>,
    /// The ids of the first few states in which it ends, with their probabilities.
    ends: Vec<(String, Numeral)>,
    /// The delays on one of its paths, each with how often it counts.
    sum: Vec<(Numeral, usize)>,
    /// The positions of its branches in the chart's lighting.
    paths: Vec<usize>,
}

/// The probability of one class, or of all states whose classes are not known.
#[derive(Serialize, Tsify)]
pub struct SegmentView {
    class: Option<u32>,
    probability: Numeral,
}

#[derive(Serialize, Tsify)]
pub struct BinsView {
    width: f64,
    stacks: Vec<[Vec<BinSegment>; 2]>,
}

#[derive(Serialize, Tsify)]
pub struct BinSegment {
    class: Option<u32>,
    size: f64,
}

#[derive(Serialize, Tsify)]
pub struct MeanView {
    size: f64,
    /// Absent if it was worked out in floats.
    exact: Option<Numeral>,
}

impl ChartView {
    pub(crate) fn new(chart: Chart) -> ChartView {
        let Chart { columns, bins, close_up, rest, means, branches, has_open_choice } = chart;
        let segments = |stack: FloatStack| {
            stack.into_iter().map(|(class, size)| BinSegment { class: class.map(|class| class.0), size }).collect()
        };
        let bins_view = |Bins { width, stacks }| BinsView {
            width,
            stacks: stacks.into_iter().map(|both| both.map(segments)).collect(),
        };
        let mean_view = |mean| match mean {
            Mean::Exact(mean) => MeanView { size: mean.float().min(f64::MAX), exact: Some(mean.numeral()) },
            Mean::Rounded(size) => MeanView { size, exact: None },
        };
        ChartView {
            columns: columns.iter().map(column_view).collect(),
            bins: bins.map(bins_view),
            close_up: close_up.iter().map(column_view).collect(),
            rest,
            means: means.map(|mean| mean.map(mean_view)),
            has_open_choice,
            lit: branches.each_ref().map(|branches| Lighting::of_branches(branches)),
        }
    }

    /// The same without its paths and ends, for graphs of other states.
    pub(crate) fn unlit(mut self) -> ChartView {
        for bar in self.columns.iter_mut().chain(&mut self.close_up).flat_map(|column| &mut column.bars) {
            (bar.ends, bar.paths) = Default::default();
        }
        ChartView { lit: Default::default(), ..self }
    }
}

fn column_view(ChartColumn { duration, neighbours, bars, parting }: &ChartColumn) -> ColumnView {
    let gap = || (&bars[Side::Left].stack.mass() - &bars[Side::Right].stack.mass()).abs().numeral();
    ColumnView {
        duration: duration.numeral(),
        neighbours: neighbours.each_ref().map(|it| it.as_ref().map(Q::float)),
        bars: bars.each_ref().map(bar_view),
        parting: *parting,
        gap: parting.map(|_| gap()),
    }
}

fn bar_view(Bar { stack, ends, sum, paths }: &Bar) -> BarView {
    BarView {
        probability: stack.mass().numeral(),
        segments: segment_views(stack),
        ends: ends.iter().take(MOST_LISTED).map(|(tuple, mass)| (tuple_id(tuple), mass.numeral())).collect(),
        sum: counted(sum),
        paths: paths.clone(),
    }
}

pub(crate) fn segment_views(stack: &Vector<Option<Class>>) -> Vec<SegmentView> {
    let view =
        |(class, mass): &(Option<Class>, Q)| SegmentView { class: class.map(|it| it.0), probability: mass.numeral() };
    stack.iter().map(view).collect()
}

fn counted(delays: &[Q]) -> Vec<(Numeral, usize)> {
    if delays.len() <= MOST_SPELT_OUT {
        return delays.iter().map(|delay| (delay.numeral(), 1)).collect();
    }
    let count = |delay: &Q| (delay.numeral(), delays.iter().filter(|&other| other == delay).count());
    delays.iter().collect::<Interner<&Q>>().into_iter().take(MOST_LISTED).map(count).collect()
}
