//! Many short lists in one allocation, such as the successors of each state.

#[derive(Clone, Debug)]
pub struct Lists<T> {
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

    /// Adds one list, which is made of these parts.
    pub fn push_joined<'p>(&mut self, parts: impl IntoIterator<Item = &'p [T]>)
    where
        T: 'p,
    {
        for part in parts {
            self.items.extend_from_slice(part);
        }
        self.bounds.push(self.items.len() as u32);
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists. `pairs` is called twice, and must give the same both times.
    pub fn grouped<I: Iterator<Item = (usize, T)>>(count: usize, pairs: impl Fn() -> I) -> Self {
        let mut bounds = vec![0u32; count + 2];
        // `pairs` nests iterators, which `for_each` runs as nested loops and `for` does not.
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

    pub fn clear(&mut self) {
        self.bounds.truncate(1);
        self.items.clear();
    }

    /// All items, list after list.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}
