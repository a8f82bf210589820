//! A stable sort that takes little code. The standard one adds about 5 kB to the wasm for each place that calls it.

use std::cmp::Ordering;

/// Up to this many items are sorted by insertion.
const FEW: usize = 20;

pub trait Sorting<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > FEW {
            let swaps = sorting_swaps(self.len(), &|one, other| compare(&self[one], &self[other]));
            return swaps.into_iter().enumerate().for_each(|(at, from)| self.swap(at, from));
        }
        for mut at in 1..self.len() {
            while at > 0 && compare(&self[at - 1], &self[at]).is_gt() {
                self.swap(at - 1, at);
                at -= 1;
            }
        }
    }
}

/// For each position in turn, the one to swap it with.
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    for at in 0..count {
        // An item that stood before this position has been swapped away since.
        while sources[at] < at {
            sources[at] = sources[sources[at]];
        }
    }
    sources
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::seed::seeded(500))]
    #[test]
    fn sorts_as_the_standard_library_does(mut items: Vec<(u8, u8)>) {
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0 / 16);
        items.order_by_key(|item| item.0 / 16);
        proptest::prop_assert_eq!(items, expected);
    }
}
