//! Containers and index types. They know nothing of automata.

mod hash;
mod index;
mod interner;
mod lists;
mod sorting;

pub use crate::index_type;
pub use interner::{Interner, ListInterner};
pub use lists::Lists;
pub use rustc_hash::{FxHashMap as Map, FxHashSet as Set};
pub use sorting::Sorting;
