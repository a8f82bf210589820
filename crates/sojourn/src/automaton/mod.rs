//! Markov automata (Definition 2.1), networks of them, and their parallel composition (Definition 2.2).

mod builder;
mod estimate;
mod flattened;
mod label;
mod markov;
mod moves;
mod names;
mod network;
mod product;
mod transform;
mod tuples;

pub(crate) use builder::Builder;
pub(crate) use flattened::{Flattened, Part};
pub(crate) use label::{Actions, Label, LabelId, Labels, Name, Rest, STATE_LABEL_MARK};
pub(crate) use moves::Move;
pub(crate) use names::{Listed, Names, Numbered};
pub(crate) use network::{Component, Network, ShapeNode};
pub(crate) use product::Product;
pub(crate) use transform::{Reduction, TauLoops};
pub(crate) use tuples::{Tag, Tuples};

pub(crate) use estimate::FreeSteps;
pub(crate) use markov::{Automaton, Branch, Distribution, State, Step};
