//! The plot of the Measure tab: time-bounded reachability of the goal, on axes that suit all its models.

use super::request::PlotWish;
use serde::Serialize;
use sojourn_base::budget::{Meter, Work, allowance};
use sojourn_base::number::Q;
use sojourn_measures::{Measurer, Schedulers, Sense, TimedGraph, Timing};
use std::ops::RangeInclusive;
use tsify::Tsify;

/// The sample points of a curve after time 0. The usual numbers of ticks all divide it.
const POINTS: usize = 120;
/// The width of the bounds behind a curve, relative to the height of the plot. That is less than a pixel.
const WIDTH: f64 = 1e-3;
/// The time axis runs until each curve has reached this share of its limit, and to this multiple of each mean.
const NEARLY_ALL: f64 = 0.93;
const PAST_THE_MEAN: f64 = 1.25;
/// An axis ends at one of these, times a power of ten.
const ROUND: [f64; 8] = [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0];
/// Below `LOW` the probability axis is rescaled. Below `TOO_LOW` rounding errors dominate, so there is no plot.
const LOW: f64 = 0.25;
const TOO_LOW: f64 = 1e-8;
/// The time axis must end in this range.
const TIMES: RangeInclusive<f64> = 1e-100..=1e100;
/// Rises of a staircase that lie closer than this share of the axis are drawn as one.
const CLOSEST_RISES: f64 = 1e-3;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Plotted {
    Plot(PlotView),
    /// Why there is no plot, as a clause.
    Lack(String),
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PlotView {
    /// Where the axes end.
    horizon: f64,
    top: f64,
    /// Whether some model has rates, so that its staircase differs from its curve.
    has_rates: bool,
    /// For each model, the least and the greatest chance.
    curves: Vec<[LineView; 2]>,
    /// The least and the greatest staircase, if asked for. None for fixed delays, whose curves are staircases already.
    staircases: Vec<Option<[LineView; 2]>>,
}

#[derive(Clone, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct LineView {
    /// Pairs of time and probability, to be joined by straight lines. They end early if the budget ran out.
    points: Vec<[f64; 2]>,
    is_whole: bool,
}

fn round_up(value: f64) -> f64 {
    let power = 10f64.powi(value.log10().floor() as i32);
    ROUND.into_iter().map(|round| round * power).find(|&round| round >= value * (1.0 - 1e-9)).unwrap_or(10.0 * power)
}

fn curve(graph: &TimedGraph, horizon: f64, top: f64, meter: &mut Meter) -> Work<LineView> {
    if graph.has_fixed_delays {
        return staircase(graph, horizon, meter);
    }
    if !graph.can_afford(horizon, allowance::PAGE_CURVE) {
        return Ok(LineView { points: Vec::new(), is_whole: false });
    }
    let band = meter.within(allowance::PAGE_CURVE, |meter| graph.curve(horizon, POINTS, WIDTH * top, meter))?;
    // A band that is a few times too wide still looks right.
    let known = band.iter().take_while(|[low, high]| high - low <= 10.0 * WIDTH * top).enumerate();
    let points: Vec<_> =
        known.map(|(at, [low, high])| [horizon * at as f64 / POINTS as f64, (low + high) / 2.0]).collect();
    Ok(LineView { is_whole: points.len() == band.len(), points })
}

fn staircase(graph: &TimedGraph, horizon: f64, meter: &mut Meter) -> Work<LineView> {
    // A rise at the very end counts, though the float may fall short of it.
    let end = Q::of_float(horizon * (1.0 + 1e-12)).unwrap_or_default();
    let stairs = meter.within(allowance::PAGE_STAIRCASE, |meter| graph.stairs(&end, meter))?;
    let mut points: Vec<[f64; 2]> = Vec::new();
    for (time, chance) in stairs.rises.iter().map(|(time, chance)| (time.float(), *chance)) {
        match points[..] {
            [.., _, [last, _]] if time - last < CLOSEST_RISES * horizon => {
                *points.last_mut().expect("it has two") = [last, chance]
            }
            [.., [_, before]] => points.extend([[time, before], [time, chance]]),
            [] => points.push([time, chance]),
        }
    }
    let end = stairs.known_until.as_ref().map_or(horizon, Q::float);
    points.extend(points.last().map(|&[_, chance]| [end, chance]));
    Ok(LineView { points, is_whole: stairs.known_until.is_none() })
}

/// The first round time from `horizon` on at which the curve is near its limit, or too costly to compute.
fn horizon_for(graph: &TimedGraph, limit: f64, mut horizon: f64, meter: &mut Meter) -> Work<f64> {
    while graph.can_afford(horizon, meter.left()) && TIMES.contains(&horizon) {
        let [low, high] = match graph.has_fixed_delays {
            true => graph.stairs(&Q::of_float(horizon / PAST_THE_MEAN).unwrap_or_default(), meter)?.last_bounds(),
            false => graph.curve(horizon, 1, (1.0 - NEARLY_ALL) / 4.0 * limit, meter)?[1],
        };
        if high >= NEARLY_ALL * limit {
            break;
        }
        horizon = round_up(horizon * if low < limit / 2.0 { 2.0 } else { 1.1 });
    }
    Ok(horizon)
}

impl Plotted {
    pub(super) fn new(
        measurers: &[Measurer],
        longest_mean: f64,
        schedulers: Schedulers,
        wish: PlotWish,
        meter: &mut Meter,
    ) -> Work<Plotted> {
        // For each model, a graph for the minimum and one for the maximum, or just one if it has no choice.
        let (mut graphs, mut limits) = (Vec::new(), Vec::new());
        for measurer in measurers {
            let senses = &Sense::BOTH[..if measurer.has_choice(meter)? { 2 } else { 1 }];
            let own = senses.iter().map(|&sense| measurer.timed_graph(sense, schedulers, meter));
            graphs.push(own.collect::<Work<Vec<_>>>()?);
        }
        for graph in graphs.iter().flatten() {
            limits.push(meter.within(allowance::VERDICT, |meter| graph.limit(meter))?);
        }
        let highest = limits.iter().copied().fold(0.0, f64::max);
        let fastest = graphs.iter().flatten().map(TimedGraph::fastest_rate).fold(0.0, f64::max);
        let lack = |why: &str| Ok(Plotted::Lack(why.into()));
        if highest < f64::MIN_POSITIVE {
            return lack("the goal is never met");
        } else if graphs.iter().flatten().all(|graph| !graph.has_delays()) {
            return lack(match measurers[0].timing {
                Timing::Delays => "the goal is met at once or never, since only rates and delays take time",
                Timing::Steps => "the goal is met at once or never",
            });
        } else if highest < TOO_LOW {
            return lack("the chance of the goal is too small to draw");
        } else if !(TIMES.contains(&fastest.recip()) && longest_mean <= *TIMES.end()) {
            return lack("its times are too long or too short to draw");
        }
        let top = if highest < LOW { round_up(highest) } else { 1.0 };
        let mut horizon = round_up((PAST_THE_MEAN * longest_mean).max(fastest.recip()));
        for (graph, &limit) in graphs.iter().flatten().zip(&limits).filter(|&(_, &limit)| limit > 10.0 * WIDTH * top) {
            horizon = meter.within(allowance::PAGE_CURVE, |meter| horizon_for(graph, limit, horizon, meter))?;
        }

        let has_rates = graphs.iter().flatten().any(|graph| graph.has_delays() && !graph.has_fixed_delays);
        let mut plot = PlotView { horizon, top, has_rates, curves: Vec::new(), staircases: Vec::new() };
        let both = |lines: Vec<LineView>| [lines[0].clone(), lines[lines.len() - 1].clone()];
        for own in &graphs {
            plot.curves.push(both(own.iter().map(|graph| curve(graph, horizon, top, meter)).collect::<Work<_>>()?));
            let is_wanted = wish == PlotWish::Staircases && !own[0].has_fixed_delays;
            let lines =
                is_wanted.then(|| own.iter().map(|graph| staircase(graph, horizon, meter)).collect::<Work<_>>());
            plot.staircases.push(lines.transpose()?.map(both));
        }
        if plot.curves.iter().flatten().all(|line| line.points.len() < 2) {
            return lack("it would take too long to compute, with so many steps before the goal");
        }
        Ok(Plotted::Plot(plot))
    }
}
