//! Transient analysis of a small, stiff CTMC by scaling and squaring: the matrix of a short time is squared repeatedly.
//!
//! Where parts fail once in years and are repaired in minutes, this takes microseconds, and uniformisation hours.

use super::graph::TimedGraph;
use super::slice::{Estimate, Slice};
use sojourn_base::budget::{Meter, Work, cost};

/// The most ticks expected in the short time. Each squaring doubles the error, so the time should not be much shorter.
const TICKS: f64 = 256.0;

/// The transient probabilities between the lasting slots (the ends and the clocks), for one length of time.
pub(super) struct Matrix {
    /// `columns[to][from]`.
    columns: Vec<Vec<f64>>,
    /// A bound on the summed error of the entries of a row.
    error: f64,
}

impl Matrix {
    /// Whether squaring applies, and is quicker than uniformisation with `ticks` ticks.
    pub fn is_quicker(graph: &TimedGraph, ticks: f64) -> bool {
        let (count, size) = (graph.lasting() as f64, graph.size() as f64);
        !graph.has_choice()
            && 2.0 * TICKS * count * size + count * count * count * ticks.log2().max(0.0) < ticks * size / 8.0
    }

    pub fn of_time(graph: &TimedGraph, time: f64, meter: &mut Meter) -> Work<Matrix> {
        let (rate, count) = (graph.fastest_rate(), graph.lasting());
        let (mut length, mut squarings) = (time, 0);
        while rate * length > TICKS {
            (length, squarings) = (length / 2.0, squarings + 1);
        }
        let slice = Slice::new(graph, rate, length, f64::EPSILON);
        let mut matrix = Matrix { columns: Vec::new(), error: 0.0 };
        for slot in 0..count {
            let mut values = vec![0.0; graph.at_deadline().len()];
            values[slot] = 1.0;
            let Estimate { mut values, error } = slice.prophetic(&Estimate { values, error: 0.0 }, meter)?;
            values.truncate(count);
            matrix.columns.push(values);
            // Rounding errors are relative to entries that sum to 1 in a row. The errors of cycles are not, and add up.
            matrix.error = if graph.has_cycles() { matrix.error + error } else { 2.0 * error };
        }
        for _ in 0..squarings {
            let product = |column: &Vec<f64>| matrix.times(column, meter);
            matrix = Matrix {
                columns: matrix.columns.iter().map(product).collect::<Work<_>>()?,
                error: matrix.after(matrix.error),
            };
        }
        Ok(matrix)
    }

    fn times(&self, values: &[f64], meter: &mut Meter) -> Work<Vec<f64>> {
        meter.pay(cost::FLOAT_PASS, self.columns.len() * self.columns.len() / 2)?;
        let mut product = vec![0.0; values.len()];
        for (column, value) in self.columns.iter().zip(values) {
            for (sum, entry) in product.iter_mut().zip(column) {
                *sum += entry * value;
            }
        }
        Ok(product)
    }

    /// The error of this matrix times a vector or matrix that has `error`.
    fn after(&self, error: f64) -> f64 {
        let rounding = self.columns.len() as f64 * f64::EPSILON;
        error + (1.0 + error) * (self.error + rounding * (1.0 + self.error))
    }

    pub fn apply(&self, after: &Estimate, meter: &mut Meter) -> Work<Estimate> {
        Ok(Estimate { values: self.times(&after.values, meter)?, error: self.after(after.error) })
    }
}
