//! MDP solvers for the minimal and maximal expected total reward and long-run average reward.
//!
//! Graph analysis settles the qualitative cases. Policy iteration with floats then finds a policy, and exact arithmetic
//! evaluates it and checks that it is optimal. Where that takes too long, outward rounding gives a sound interval.

mod amount;
mod bicgstab;
mod dixon;
mod end_components;
mod exact_policy_iteration;
mod integer_rows;
mod long_run_ratio;
mod lu;
mod minimum_degree;
mod model;
mod optimum;
mod policy_iteration;
mod sound_bounds;
mod strategy;
mod total_reward;

pub use amount::{Amount, Sense};
pub use end_components::EndComponents;
pub use long_run_ratio::best_ratio;
pub use model::{ChoiceId, Mdp, MdpBuilder, Node, Policy};
pub use optimum::Effort;
pub use total_reward::{best_total, earning_nothing};
