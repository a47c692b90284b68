//! Many short lists in two allocations.

use std::ops::Index;

#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    ends: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// No lists yet, but room for this many lists and as many values.
    pub(crate) fn with_capacity(room: usize) -> Self {
        let mut ends = Vec::with_capacity(room + 1);
        ends.push(0);
        Self { ends, values: Vec::with_capacity(room) }
    }

    /// Makes `count` lists of `(list, value)` pairs, keeping the order within each.
    pub(crate) fn group(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut ends = vec![0; count + 2];
        pairs.clone().for_each(|(list, _)| ends[list + 2] += 1);
        (2..ends.len()).for_each(|list| ends[list] += ends[list - 1]);
        let filler = pairs.clone().next();
        let mut values = filler.map_or(Vec::new(), |(_, any)| vec![any; ends[count + 1] as usize]);
        pairs.for_each(|(list, value)| {
            values[ends[list + 1] as usize] = value;
            ends[list + 1] += 1;
        });
        ends.pop();
        Self { ends, values }
    }

    /// The number of values in all lists.
    pub(crate) fn total(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        4 * self.ends.capacity() + size_of::<T>() * self.values.capacity()
    }

    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.values.extend(list);
        self.ends.push(self.values.len() as u32);
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, list: usize) -> &[T] {
        &self.values[self.ends[list] as usize..self.ends[list + 1] as usize]
    }
}
