//! Comparing, dividing and multiplying the monomials of a table.

use std::cmp::Ordering;

use super::{Id, Table};
use crate::Error;

impl Table {
    /// Compares in the ring's order.
    #[inline]
    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        let mut words = self.record(a).iter().zip(self.record(b)).zip(&self.layout.flips);
        words.find(|((a, b), _)| a != b).map_or(Ordering::Equal, |((a, b), flip)| (a ^ flip).cmp(&(b ^ flip)))
    }

    /// Compares two products without forming them. Not for the Boolean ring.
    #[inline]
    #[doc(hidden)]
    pub fn compare_products(&self, left: (Id, Id), right: (Id, Id)) -> Ordering {
        if self.layout.is_sparse() {
            return self.compare_unpacked([left.0, left.1, right.0, right.1]);
        }
        let [a, b, c, d] = [left.0, left.1, right.0, right.1].map(|id| self.record(id));
        for (i, flip) in self.layout.flips.iter().enumerate() {
            let (left, right) = (a[i].wrapping_add(b[i]), c[i].wrapping_add(d[i]));
            if left != right {
                return (left ^ flip).cmp(&(right ^ flip));
            }
        }
        Ordering::Equal
    }

    /// Compares a·b with c·d. Without their common factors neither is likely to pass the greatest degree.
    fn compare_unpacked(&self, factors: [Id; 4]) -> Ordering {
        let [a, b, c, d] = factors.map(|id| self.monomial(id));
        match (a.colon(&c).mul(&b.colon(&d)), c.colon(&a).mul(&d.colon(&b))) {
            (Ok(left), Ok(right)) => self.layout.order.compare(&left, &right),
            (left, right) => left.is_err().cmp(&right.is_err()),
        }
    }

    /// Sorts monomials, greatest first.
    #[doc(hidden)]
    pub fn sort_descending(&self, ids: &mut [Id]) {
        // The first two words nearly always decide, and carrying them along spares the cache.
        let word = |id, i| self.record(id).get(i).map_or(0, |word| word ^ self.layout.flips[i]);
        let mut keyed: Vec<_> = ids.iter().map(|&id| (word(id, 0), word(id, 1), id)).collect();
        keyed.sort_unstable_by(|a, b| (b.0, b.1).cmp(&(a.0, a.1)).then_with(|| self.compare(b.2, a.2)));
        ids.iter_mut().zip(keyed).for_each(|(id, (_, _, sorted))| *id = sorted);
    }

    /// Whether `a` divides `b`.
    #[inline]
    pub fn divides(&self, a: Id, b: Id) -> bool {
        self.layout.divides(self.record(a), self.record(b))
    }

    /// The least common multiple.
    pub fn lcm(&mut self, a: Id, b: Id) -> Result<Id, Error> {
        if self.layout.is_sparse() {
            return self.intern(&self.monomial(a).lcm(&self.monomial(b))?);
        }
        self.build(|table, record| {
            let layout = &table.layout;
            layout.combine(record, table.record(a), table.record(b), |a, b, guard| {
                b.wrapping_add(layout.excess(a, b, guard))
            });
        })
    }

    /// `a` without its common factor with `b`: the quotient, if `b` divides `a`.
    pub fn colon(&mut self, a: Id, b: Id) -> Result<Id, Error> {
        if self.layout.is_sparse() {
            return self.intern(&self.monomial(a).colon(&self.monomial(b)));
        }
        if self.divides(b, a) {
            return self.wordwise(a, b, |a, b| a - b);
        }
        self.build(|table, record| {
            let layout = &table.layout;
            layout
                .combine(record, table.record(a), table.record(b), |a, b, guard| layout.excess(a, b, guard));
        })
    }

    /// Roughly the nanoseconds of finding one product, which goes by the length of a record.
    pub(in crate::interned) fn product_work(&self) -> u64 {
        self.layout.stride() as u64 * if self.layout.is_sparse() { 30 } else { 7 }
    }

    /// The product.
    pub fn multiply(&mut self, a: Id, b: Id) -> Result<Id, Error> {
        if self.layout.is_boolean() {
            return self.lcm(a, b);
        }
        let mut words = self.record(a).iter().zip(self.record(b)).zip(&self.layout.guards);
        if self.layout.is_sparse() || words.any(|((a, b), guard)| (a + b) & guard != 0) {
            return self.intern(&self.monomial(a).mul(&self.monomial(b))?);
        }
        self.wordwise(a, b, |a, b| a + b)
    }

    #[inline]
    fn wordwise(&mut self, a: Id, b: Id, combine: impl Fn(u64, u64) -> u64) -> Result<Id, Error> {
        self.build(|table, record| {
            for (word, (&a, &b)) in record.iter_mut().zip(table.record(a).iter().zip(table.record(b))) {
                *word = combine(a, b);
            }
        })
    }
}
