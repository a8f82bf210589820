//! Truncated Poisson probabilities for uniformisation, computed without underflow (after Fox and Glynn).

pub(super) struct Poisson {
    /// `weights[k]` is the probability of k jumps.
    pub weights: Vec<f64>,
    /// A bound on the summed error of the weights, the truncated tail included.
    pub error: f64,
}

impl Poisson {
    /// The truncated right tail has at most the probability `neglected`.
    pub fn new(mean: f64, neglected: f64) -> Poisson {
        // From the mode outwards, relative to the probability of the mode.
        let mode = mean as usize;
        let mut weights = vec![0.0; mode + 1];
        weights[mode] = 1.0;
        for count in (1..=mode).rev() {
            let weight = weights[count] * count as f64 / mean;
            weights[count - 1] = if weight > f64::EPSILON * f64::EPSILON { weight } else { 0.0 };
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
        Poisson { error: 2.0 * neglected + 8.0 * weights.len() as f64 * f64::EPSILON, weights }
    }
}
