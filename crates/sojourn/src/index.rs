//! Index types that cannot be mixed up, and the two containers that go with them.
//!
//! The wasm is built for size, which inlines almost nothing. So here and elsewhere the hottest accessors insist on it.

use crate::hash::NearHasher;
use hashbrown::HashTable;
use std::hash::{BuildHasher, BuildHasherDefault, Hash};

pub(crate) use rustc_hash::{FxHashMap as Map, FxHashSet as Set};

/// Numbers values in the order in which they are first seen.
pub(crate) type Interner<T> = indexmap::IndexSet<T, BuildHasherDefault<NearHasher>>;

/// Declares a `u32` newtype that indexes slices and vectors.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            #[allow(dead_code, reason = "not every index type is made from a position")]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.index()
            }
        }

        $crate::index::index_type!(@index $name, [T]);
        $crate::index::index_type!(@index $name, Vec<T>);
    };
    (@index $name:ident, $container:ty) => {
        impl<T> std::ops::Index<$name> for $container {
            type Output = T;
            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &(self as &[T])[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $container {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut (self as &mut [T])[id.index()]
            }
        }
    };
}
pub(crate) use index_type;

/// Many short lists in one allocation.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists { bounds: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    pub fn push_slice(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len() as u32);
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists. `pairs` is called twice, and must give the same both times.
    pub fn grouped<I: Iterator<Item = (usize, T)>>(count: usize, pairs: impl Fn() -> I) -> Self {
        let mut bounds = vec![0u32; count + 2];
        pairs().for_each(|(list, _)| bounds[list + 2] += 1);
        for list in 2..bounds.len() {
            bounds[list] += bounds[list - 1];
        }
        let mut items = vec![T::default(); bounds[count + 1] as usize];
        pairs().for_each(|(list, item)| {
            items[bounds[list + 1] as usize] = item;
            bounds[list + 1] += 1;
        });
        bounds.pop();
        Lists { bounds, items }
    }
}

impl<T> Lists<T> {
    pub fn empty(count: usize) -> Self {
        Lists { bounds: vec![0; count + 1], items: Vec::new() }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    pub fn get(&self, list: impl Into<usize>) -> &[T] {
        let (list, bounds) = (list.into(), self.bounds.as_slice());
        &self.items.as_slice()[bounds[list] as usize..bounds[list + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|list| self.get(list))
    }

    /// All items, list after list.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

/// An [`Interner`] for short lists that allocates nothing for each.
#[derive(Default)]
pub(crate) struct ListInterner<T> {
    lists: Lists<T>,
    /// Each list's hash and number. Keeping the hash spares a cache miss on every probe and on growth.
    table: HashTable<(u32, u32)>,
}

impl<T: Copy + Eq + Hash> ListInterner<T> {
    fn spread(hash: u32) -> u64 {
        (u64::from(hash) << 32) | u64::from(hash)
    }

    fn probe(&self, list: &[T]) -> (u32, Option<u32>) {
        let hash = BuildHasherDefault::<NearHasher>::default().hash_one(list) as u32;
        let same = |&(other, id): &(u32, u32)| other == hash && self.lists.get(id as usize).iter().eq(list);
        (hash, self.table.find(Self::spread(hash), same).map(|&(_, id)| id))
    }

    pub fn find(&self, list: &[T]) -> Option<u32> {
        self.probe(list).1
    }

    pub fn intern(&mut self, list: &[T]) -> u32 {
        let (hash, known) = self.probe(list);
        if let Some(id) = known {
            return id;
        }
        let id = self.lists.len() as u32;
        self.lists.push_slice(list);
        self.table.insert_unique(Self::spread(hash), (hash, id), |&(hash, _)| Self::spread(hash));
        id
    }

    #[inline(always)]
    pub fn get(&self, id: u32) -> &[T] {
        self.lists.get(id as usize)
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    /// Forgets all lists, in time proportional to their number.
    pub fn clear(&mut self) {
        if self.table.capacity() > 16 * self.len() + 64 {
            self.table = HashTable::new();
        }
        self.table.clear();
        self.lists.bounds.truncate(1);
        self.lists.items.clear();
    }
}
