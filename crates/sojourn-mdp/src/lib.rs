//! MDP solvers for the minimal and maximal expected total reward and long-run average reward.
//!
//! Graph analysis settles the qualitative cases. Policy iteration with floats then finds a policy, and outward rounding
//! a sound interval. Where it does not take too long, exact arithmetic evaluates the policy and checks that it is optimal.

#![allow(clippy::len_without_is_empty, reason = "`pub` here means only that the project's other crates may use it")]

mod amount;
mod bicgstab;
mod dixon;
mod effort;
mod end_components;
mod equations;
mod every_node;
mod exact_policy_iteration;
mod field;
mod forecast;
mod front;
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
pub use effort::{Effort, Exactness};
pub use end_components::EndComponents;
pub use equations::Equations;
pub use every_node::GreatestTotals;
pub use long_run_ratio::best_ratio;
pub use lu::LuFactors;
pub use minimum_degree::Order;
pub use model::{ChoiceId, Mdp, MdpBuilder, Node, Policy};
pub use total_reward::{Totals, best_total, best_totals, earning_nothing};
