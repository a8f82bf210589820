//! Is a distribution a convex combination of others? The revised simplex method, with column generation.

use crate::budget::{Meter, Work, cost};
use crate::collections::Interner;
use crate::number::{Need, Q, Vector};
use std::hash::Hash;

pub enum Separation<T> {
    /// The goal is this mixture of columns.
    Mixture(Vec<(Q, T)>),
    /// A separating hyperplane: under these non-negative prices, the goal earns more than any column.
    Prices(Vec<Q>),
}

enum Basic<T> {
    /// A unit vector, at twice the cost of a column. The first basis is made of these.
    Artificial,
    Surplus,
    Column(T),
}

struct TableauRow<T> {
    basic: Basic<T>,
    value: Q,
    /// A row of the inverse of the basis.
    inverse: Vector<u32>,
}

impl<T> TableauRow<T> {
    fn cost(&self) -> Q {
        Q::integer(match self.basic {
            Basic::Artificial => 2,
            Basic::Surplus => 0,
            Basic::Column(_) => 1,
        })
    }
}

fn dot(sparse: &Vector<u32>, dense: &[Q]) -> Q {
    sparse.iter().map(|(at, value)| value * &dense[*at as usize]).sum()
}

/// Writes `goal`, a distribution with no zero entry, as a mixture of subdistributions, or shows that it is none.
/// `best` gives a column that earns most under the prices, restricted to the goal's entries.
///
/// The linear program covers the goal at least cost. No column has mass above 1, so the cost is 1 exactly for a
/// mixture, and otherwise the dual solution separates.
pub fn mix_or_separate<T>(
    goal: &[Q],
    meter: &mut Meter,
    mut best: impl FnMut(&[Q], &mut Meter) -> Work<(Vec<Q>, T)>,
) -> Work<Separation<T>> {
    let start = |(at, value): (u32, &Q)| TableauRow {
        basic: Basic::Artificial,
        value: value.clone(),
        inverse: Vector::unit(at),
    };
    let mut rows: Vec<TableauRow<T>> = (0..).zip(goal).map(start).collect();
    loop {
        let cost: Q = rows.iter().map(|row| &row.cost() * &row.value).sum();
        if cost.is_one() {
            let used = rows.into_iter().filter(|row| row.value.is_positive());
            let columns =
                used.filter_map(|row| if let Basic::Column(tag) = row.basic { Some((row.value, tag)) } else { None });
            let columns: Vec<(Q, T)> = columns.collect();
            // A negative weight is the only way for a bisimulation to fail at another valuation; see docs/symbols.md.
            columns.iter().for_each(|(weight, _)| weight.need(Need::NotNegative));
            return Ok(Separation::Mixture(columns));
        }
        let mut prices = vec![Q::ZERO; goal.len()];
        for row in &rows {
            for (at, part) in row.inverse.scaled(&row.cost()) {
                prices[at as usize] += &part;
            }
            meter.pay(cost::SIMPLEX_PRICES, row.inverse.len())?;
        }
        let (column, basic) = match prices.iter().position(Q::is_negative) {
            Some(at) => ((0..goal.len()).map(|other| Q::integer(-i32::from(other == at))).collect(), Basic::Surplus),
            None => {
                let (column, tag) = best(&prices, meter)?;
                if prices.iter().zip(&column).map(|(price, mass)| price * mass).sum::<Q>() < cost {
                    return Ok(Separation::Prices(prices));
                }
                (column, Basic::Column(tag))
            }
        };
        pivot(&mut rows, &column, basic, meter)?;
    }
}

/// Brings a column into the basis. The lexicographic ratio test rules out cycling.
fn pivot<T>(rows: &mut [TableauRow<T>], column: &[Q], basic: Basic<T>, meter: &mut Meter) -> Work<()> {
    let direction: Vec<Q> = rows.iter().map(|row| dot(&row.inverse, column)).collect();
    let precedes = |&a: &usize, &b: &usize| {
        let (left, right) = (&direction[b], &direction[a]);
        (&rows[a].value * left).cmp(&(&rows[b].value * right)).then_with(|| {
            let difference: Vector<u32> = rows[a].inverse.scaled(left).chain(rows[b].inverse.scaled(&-right)).collect();
            difference.first().map_or(std::cmp::Ordering::Equal, |(_, entry)| entry.cmp(&Q::ZERO))
        })
    };
    let limiting = (0..rows.len()).filter(|&at| direction[at].is_positive());
    let leaving = limiting.min_by(precedes).expect("costs are not negative, so the program is bounded");
    let scale = direction[leaving].inverse();
    let (value, inverse) =
        (&rows[leaving].value * &scale, rows[leaving].inverse.scaled(&scale).collect::<Vector<u32>>());
    for (row, factor) in rows.iter_mut().zip(&direction).filter(|(_, factor)| !factor.is_zero()) {
        row.value = &row.value - &(factor * &value);
        row.inverse = row.inverse.iter().cloned().chain(inverse.scaled(&-factor)).collect();
        meter.pay(cost::SIMPLEX_PIVOT, row.inverse.len())?;
    }
    rows[leaving] = TableauRow { basic, value, inverse };
    Ok(())
}

/// Drops the distributions that are repeats or mixtures of the others.
pub fn extreme_points<K: Ord + Clone + Hash>(points: Vec<Vector<K>>, meter: &mut Meter) -> Work<Vec<Vector<K>>> {
    let mut points: Vec<Vector<K>> = Interner::from_iter(points).into_iter().collect();
    for candidate in (0..points.len()).rev() {
        if points.len() <= 2 || points[candidate].len() == 1 {
            continue;
        }
        let point = &points[candidate];
        let within = |other: &&Vector<K>| *other != point && other.iter().all(|(key, _)| point.get(key).is_some());
        let columns: Vec<Vec<Q>> =
            points.iter().filter(within).map(|other| point.keys().map(|k| other.at(&k)).collect()).collect();
        meter.pay(cost::HULL_CANDIDATE, points.len())?;
        if columns.len() < 2 {
            continue;
        }
        let goal: Vec<Q> = point.iter().map(|(_, mass)| mass.clone()).collect();
        let best = |prices: &[Q], meter: &mut Meter| {
            meter.pay(cost::HULL_COLUMN, columns.len() * prices.len())?;
            let earning = |column: &&Vec<Q>| column.iter().zip(prices).map(|(mass, price)| mass * price).sum::<Q>();
            Ok((columns.iter().max_by_key(earning).cloned().unwrap_or_default(), ()))
        };
        if let Separation::Mixture(_) = mix_or_separate(&goal, meter, best)? {
            points.remove(candidate);
        }
    }
    Ok(points)
}
