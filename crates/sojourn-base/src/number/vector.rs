//! Sparse vectors: distributions, subdistributions and the values of tests.

use super::Q;
use crate::collections::Sorting;
use smallvec::SmallVec;

/// Entries sorted by key, none of them zero. Collecting adds up the terms of equal keys.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Vector<K>(SmallVec<[(K, Q); 1]>);

impl<K> Default for Vector<K> {
    fn default() -> Self {
        Vector(SmallVec::new())
    }
}

impl<K: Ord + Clone> Vector<K> {
    /// The Dirac distribution on `key`.
    pub fn unit(key: K) -> Self {
        Vector::single(key, Q::ONE)
    }

    pub fn single(key: K, value: Q) -> Self {
        if value.is_zero() { Self::default() } else { Vector(SmallVec::from_buf([(key, value)])) }
    }

    /// The sum of these vectors, each times its weight.
    pub fn mixture<'a>(parts: impl Iterator<Item = (&'a Self, &'a Q)>) -> Self
    where
        K: 'a,
    {
        let mut terms = SmallVec::new();
        for (part, weight) in parts {
            part.add_to(&mut terms, weight);
        }
        Self::merged(terms, |kept, other| *kept += other)
    }

    /// Appends this vector times `weight`. Parts of a mixture mostly have the same keys, so those are added in place.
    fn add_to(&self, terms: &mut SmallVec<[(K, Q); 1]>, weight: &Q) {
        for (at, (key, value)) in self.0.iter().enumerate() {
            match terms.get_mut(at) {
                Some((other, sum)) if other == key => *sum += &(value * weight),
                _ => terms.push((key.clone(), value * weight)),
            }
        }
    }

    /// For each key, the greatest of its terms.
    pub fn maxima(terms: impl IntoIterator<Item = (K, Q)>) -> Self {
        Self::merged(terms.into_iter().collect(), |kept, other| {
            if *other > *kept {
                *kept = other.clone();
            }
        })
    }

    /// For each key, the greater entry.
    pub fn max(self, other: &Self) -> Self {
        if self.0.is_empty() {
            return other.clone();
        }
        let (mut merged, mut theirs) = (SmallVec::new(), other.0.iter().peekable());
        for (key, value) in self.0 {
            merged.extend(std::iter::from_fn(|| theirs.next_if(|(other, _)| *other < key).cloned()));
            let greater = theirs.next_if(|(other, _)| *other == key).filter(|(_, rival)| *rival > value);
            merged.push(greater.cloned().unwrap_or((key, value)));
        }
        merged.extend(theirs.cloned());
        Vector(merged)
    }

    fn merged(mut terms: SmallVec<[(K, Q); 1]>, merge: fn(&mut Q, &Q)) -> Self {
        if terms.len() > 1 {
            // A stable sort, so that terms add up in the order given. Another order can make far larger partial sums.
            terms.order_by(|a, b| a.0.cmp(&b.0));
            terms.dedup_by(|later, kept| {
                let same = later.0 == kept.0;
                if same {
                    merge(&mut kept.1, &later.1);
                }
                same
            });
        }
        terms.retain(|(_, value)| !value.is_zero());
        Vector(terms)
    }

    pub fn get(&self, key: &K) -> Option<&Q> {
        self.0.binary_search_by(|(other, _)| other.cmp(key)).ok().map(|at| &self.0[at].1)
    }

    /// The entry of `key`, or zero.
    pub fn at(&self, key: &K) -> Q {
        self.get(key).cloned().unwrap_or_default()
    }

    pub fn keys(&self) -> impl Iterator<Item = K> + '_ {
        self.0.iter().map(|(key, _)| key.clone())
    }

    /// The key that has all the mass, if this is a Dirac distribution.
    pub fn as_dirac(&self) -> Option<K> {
        match &self.0[..] {
            [(key, mass)] if mass.is_one() => Some(key.clone()),
            _ => None,
        }
    }

    pub fn mass(&self) -> Q {
        self.0.iter().map(|(_, value)| value).sum()
    }

    pub fn scaled<'a>(&'a self, factor: &'a Q) -> impl Iterator<Item = (K, Q)> + 'a {
        self.0.iter().map(move |(key, value)| (key.clone(), value * factor))
    }

    /// The same entries under other keys. Those that get the same key add up.
    pub fn map_keys<L: Ord + Clone>(&self, mut rename: impl FnMut(&K) -> L) -> Vector<L> {
        self.0.iter().map(|(key, value)| (rename(key), value.clone())).collect()
    }

    /// The image of this distribution where each key stands for a distribution of its own.
    pub fn through<L: Ord + Clone>(&self, image: &[Vector<L>]) -> Vector<L>
    where
        K: Into<usize>,
    {
        Vector::mixture(self.0.iter().map(|(key, weight)| (&image[key.clone().into()], weight)))
    }

    /// This distribution with the mass of `key` redistributed according to `onward`.
    pub fn replacing(&self, key: &K, onward: &Self) -> Self {
        self.0.iter().filter(|(other, _)| other != key).cloned().chain(onward.scaled(&self.at(key))).collect()
    }

    /// This distribution conditioned on not being `key`, which removes a self-loop. Empty if `key` has all the mass.
    pub fn leaving(&self, key: &K) -> Self {
        match self.get(key) {
            None => self.clone(),
            Some(stay) if stay.is_one() => Self::default(),
            Some(stay) => self.scaled(&(&Q::ONE - stay).inverse()).filter(|(other, _)| other != key).collect(),
        }
    }
}

impl<K: Ord + Clone> FromIterator<(K, Q)> for Vector<K> {
    fn from_iter<I: IntoIterator<Item = (K, Q)>>(terms: I) -> Self {
        Self::merged(terms.into_iter().collect(), |kept, other| *kept += other)
    }
}

impl<K> IntoIterator for Vector<K> {
    type Item = (K, Q);
    type IntoIter = smallvec::IntoIter<[(K, Q); 1]>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<K> std::ops::Deref for Vector<K> {
    type Target = [(K, Q)];
    fn deref(&self) -> &[(K, Q)] {
        &self.0
    }
}
