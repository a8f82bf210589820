//! A guess at whether elimination or iteration solves an MDP's equations sooner, from one breadth-first search.
//!
//! A level of the search separates an SCC, so elimination ends with a dense matrix of about the widest level. Iteration
//! needs sweeps in proportion to the number of levels. A queue is long and narrow, and a product of many parts short
//! and wide.

use crate::model::Mdp;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::solve::Sccs;

/// The steps of elimination for the cube of the widest level, as measured on grids of two and three dimensions.
const STEPS_TO_A_CUBE: u64 = 2;
/// The passes over the MDP that iteration takes: at least, and for each level.
const LEAST_PASSES: u64 = 200;
const PASSES_TO_A_LEVEL: u64 = 20;

/// In steps.
pub(crate) struct Forecast {
    pub elimination: u64,
    pub iteration: u64,
}

impl Forecast {
    pub fn new(mdp: &Mdp, meter: &mut Meter) -> Work<Forecast> {
        meter.pay(cost::MDP_PASS, 2 * mdp.size())?;
        let graph = mdp.graph(|_| true);
        let sccs = Sccs::new(&graph);
        let (mut elimination, mut most_levels) = (0u64, 0);
        let (mut is_found, mut found) = (vec![false; graph.len()], Vec::new());
        for members in sccs.members.iter().filter(|members| members.len() > 1) {
            let root = members[members.len() - 1];
            is_found[root as usize] = true;
            let (mut done, mut widest, mut levels) = (found.len(), 0, 0);
            found.push(root);
            while done < found.len() {
                let level = done..found.len();
                (done, widest, levels) = (level.end, widest.max(level.len() as u64), levels + 1);
                for at in level {
                    for &next in graph.get(found[at] as usize) {
                        if sccs.of[next as usize] == sccs.of[root as usize] && !is_found[next as usize] {
                            is_found[next as usize] = true;
                            found.push(next);
                        }
                    }
                }
            }
            elimination = elimination.saturating_add(widest.saturating_pow(3).saturating_mul(STEPS_TO_A_CUBE));
            most_levels = levels.max(most_levels);
        }
        Ok(Forecast { elimination, iteration: mdp.size() as u64 * (LEAST_PASSES + PASSES_TO_A_LEVEL * most_levels) })
    }
}
