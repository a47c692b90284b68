//! Many short lists that grow in any order, in two allocations.

const END: u32 = u32::MAX;

pub(crate) struct Chains<T> {
    /// By list, its newest cell.
    firsts: Vec<u32>,
    cells: Vec<(T, u32)>,
}

impl<T> Default for Chains<T> {
    fn default() -> Self {
        Self { firsts: Vec::new(), cells: Vec::new() }
    }
}

impl<T: Copy> Chains<T> {
    #[inline]
    pub(crate) fn push(&mut self, list: usize, value: T) {
        if self.firsts.len() <= list {
            self.firsts.resize(2 * list + 1, END);
        }
        self.cells.push((value, self.firsts[list]));
        self.firsts[list] = self.cells.len() as u32 - 1;
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<u32>() * self.firsts.capacity() + size_of::<(T, u32)>() * self.cells.capacity()
    }

    /// The values of a list, newest first.
    #[inline]
    pub(crate) fn get(&self, list: usize) -> impl Iterator<Item = T> {
        let mut cell = self.firsts.get(list).copied().unwrap_or(END);
        std::iter::from_fn(move || {
            let &(value, next) = self.cells.get(cell as usize)?;
            cell = next;
            Some(value)
        })
    }
}
