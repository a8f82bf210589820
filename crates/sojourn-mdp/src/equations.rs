//! The sparse linear system that is ordered, factorised or iterated.

use sojourn_base::collections::Lists;

/// One for each unknown i: `(leak + Σ weight) · xᵢ = constant + Σ weight · xⱼ`, over the other unknowns j that it leads
/// to. The leak is the weight of leaving them all. The constants are given later.
#[derive(Default)]
pub struct Equations<T> {
    pub terms: Lists<(u32, T)>,
    pub leaks: Vec<T>,
}
