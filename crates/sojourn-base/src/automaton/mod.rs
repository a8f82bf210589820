//! Markov automata (Definition 2.1), networks of them, and their parallel composition (Definition 2.2).

mod builder;
mod estimate;
mod flattened;
mod label;
mod markov;
mod model_type;
mod moves;
mod names;
mod network;
mod product;
mod relabelling;
mod rewards;
mod state_map;
mod transform;
mod tuples;
pub mod writing;

pub use builder::Builder;
pub use flattened::{Flattened, Part};
pub use label::{Actions, Label, LabelId, Labels, Name, Rest, STATE_LABEL_MARK, split_data};
pub use model_type::ModelType;
pub use moves::Move;
pub use names::{Listed, Names, Numbered};
pub use network::{Component, Network, ShapeNode, StateLabels};
pub use product::Product;
pub use relabelling::{Alphabet, Relabelling};
pub use rewards::{Earning, Prices, Rewards, UNNAMED_REWARD, reward_in};
pub use state_map::StateMap;
pub use transform::{Reduction, TauLoops};
pub use tuples::{Tag, Tuples};

pub use estimate::FreeTransitions;
pub use markov::{Automaton, Branch, Distribution, State, Transition};
