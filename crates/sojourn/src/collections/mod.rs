//! Containers and index types. They know nothing of automata.

mod hash;
mod index;
mod interner;
mod lists;
mod sorting;

pub(crate) use index::index_type;
pub(crate) use interner::{Interner, ListInterner};
pub(crate) use lists::Lists;
pub(crate) use rustc_hash::{FxHashMap as Map, FxHashSet as Set};
pub(crate) use sorting::{sort, sort_by};
