//! Truncated Poisson probabilities for uniformisation, computed without underflow (after Fox and Glynn).

use super::error_bound::ErrorBound;

pub(super) struct Poisson {
    /// `weights[k]` is the probability of k jumps.
    pub weights: Vec<f64>,
    /// The error that these weights add to a mean of probabilities.
    pub error: ErrorBound,
}

impl Poisson {
    /// Each truncated tail has at most the probability `neglected`.
    pub fn new(mean: f64, neglected: f64) -> Poisson {
        // From the mode outwards, relative to the probability of the mode.
        let mode = mean as usize;
        let mut weights = vec![0.0; mode + 1];
        weights[mode] = 1.0;
        for count in (1..=mode).rev() {
            let weight = weights[count] * count as f64 / mean;
            weights[count - 1] = if weight * mean > neglected { weight } else { 0.0 };
        }
        let mut total: f64 = weights.iter().sum();
        loop {
            // A geometric series bounds the tail.
            let (last, ratio) = (weights[weights.len() - 1], mean / weights.len() as f64);
            if last * ratio <= neglected * total * (1.0 - ratio) {
                break;
            }
            weights.push(last * ratio);
            total += last * ratio;
        }
        for weight in &mut weights {
            *weight /= total;
        }
        let error = ErrorBound { relative: 8.0 * weights.len() as f64 * f64::EPSILON, absolute: 2.0 * neglected };
        Poisson { error, weights }
    }
}
