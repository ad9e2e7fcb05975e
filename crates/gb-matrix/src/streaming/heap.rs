//! A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan): a priority queue for keys that are each less than
//! the last one taken. It only appends to lists and reads them through, which suits the cache.

/// A key, and the number of its term.
pub(super) type Pending = ([u64; 2], u32);

pub(super) struct RadixHeap {
    last: u128,
    /// List i has the keys whose highest bit that differs from `last` is bit i.
    lists: [Vec<Pending>; 128],
    /// One bit for each list that is not empty.
    occupied: u128,
}

#[inline(always)]
pub(super) fn number([high, low]: [u64; 2]) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

impl RadixHeap {
    pub(super) fn new() -> Self {
        Self { last: u128::MAX, lists: [const { Vec::new() }; 128], occupied: 0 }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, pending: Pending) {
        debug_assert!(number(pending.0) < self.last);
        let list = ((number(pending.0) ^ self.last) | 1).ilog2();
        self.occupied |= 1 << list;
        self.lists[list as usize].push(pending);
    }

    /// Takes the greatest. Once it has found none, any key may come again.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Pending> {
        if self.occupied == 0 {
            self.last = u128::MAX;
            return None;
        }
        let first = self.occupied.trailing_zeros() as usize;
        let mut list = std::mem::take(&mut self.lists[first]);
        self.occupied &= self.occupied - 1;
        let greatest = list.swap_remove((0..list.len()).max_by_key(|&at| number(list[at].0))?);
        self.last = number(greatest.0);
        list.drain(..).for_each(|pending| self.push(pending));
        self.lists[first] = list;
        Some(greatest)
    }
}
