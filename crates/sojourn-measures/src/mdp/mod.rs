//! The least and the greatest reward that a scheduler can earn: in all, or for each unit of time.
//!
//! Graph searches settle what they can. For the rest, floats guess the best policy, and whole numbers then evaluate and
//! confirm it. Where that takes too long, floats that are rounded outwards give an interval.

mod amount;
mod enclosure;
mod exact;
mod factors;
mod graph;
mod guess;
mod iteration;
mod lifting;
mod model;
mod optimum;
mod order;
mod ratio;
mod rows;
mod strategy;
mod total;

pub use amount::{Amount, Sense};
pub use graph::EndComponents;
pub use model::{ChoiceId, Mdp, MdpBuilder, Node, Policy};
pub use optimum::Effort;
pub use ratio::best_ratio;
pub use total::{best_total, earning_nothing};
