//! The probabilities of so many jumps of a Poisson process, without underflow (after Fox and Glynn).

pub(super) struct Poisson {
    /// Of no jump, of one, and so on.
    pub weights: Vec<f64>,
    /// The true probabilities differ from these by no more than this in all, those past the end included.
    pub error: f64,
}

impl Poisson {
    /// The counts that are left out have at most the probability `neglected`.
    pub fn new(mean: f64, neglected: f64) -> Poisson {
        // From the likeliest count outwards, relative to its probability.
        let mode = mean as usize;
        let mut weights = vec![0.0; mode + 1];
        weights[mode] = 1.0;
        for count in (1..=mode).rev() {
            let weight = weights[count] * count as f64 / mean;
            weights[count - 1] = if weight > f64::EPSILON * f64::EPSILON { weight } else { 0.0 };
        }
        let mut total: f64 = weights.iter().sum();
        loop {
            // The rest is less than a geometric series.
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
