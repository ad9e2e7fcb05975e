//! A binary heap whose order lives outside it, in a table of monomials.

#[derive(Clone, Debug)]
pub(crate) struct Heap<T>(Vec<T>);

impl<T> Heap<T> {
    pub(crate) fn new() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn least(&self) -> Option<&T> {
        self.0.first()
    }

    pub(crate) fn push(&mut self, item: T, less: impl Fn(&T, &T) -> bool) {
        let mut at = self.0.len();
        self.0.push(item);
        while at > 0 && less(&self.0[at], &self.0[(at - 1) / 2]) {
            self.0.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    pub(crate) fn pop(&mut self, less: impl Fn(&T, &T) -> bool) -> Option<T> {
        self.least()?;
        let (least, items, mut at) = (self.0.swap_remove(0), &mut self.0, 0);
        while let Some(left) = items.get(2 * at + 1) {
            let child =
                2 * at + 1 + usize::from(items.get(2 * at + 2).is_some_and(|right| less(right, left)));
            if !less(&items[child], &items[at]) {
                break;
            }
            items.swap(at, child);
            at = child;
        }
        Some(least)
    }
}
