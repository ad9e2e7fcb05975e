//! Many products by one monomial: the inner loop of a division.

use super::{Id, Table, VACANT, home};
use crate::Error;

/// The products looked up together.
const BATCH: usize = 64;

impl Table {
    /// Appends to `products` the product of `multiplier` with each of `monomials`.
    #[doc(hidden)]
    pub fn multiply_all(
        &mut self,
        multiplier: Id,
        monomials: &[Id],
        products: &mut Vec<Id>,
    ) -> Result<(), Error> {
        let start = products.len();
        products.resize(start + monomials.len(), VACANT);
        for (monomials, found) in monomials.chunks(BATCH).zip(products[start..].chunks_mut(BATCH)) {
            self.find_batch(multiplier, monomials, found);
        }
        for (product, &monomial) in
            products[start..].iter_mut().zip(monomials).filter(|(id, _)| **id == VACANT)
        {
            *product = self.multiply(multiplier, monomial)?;
        }
        Ok(())
    }

    /// Leaves `VACANT` where a product may not be in the table yet.
    fn find_batch(&self, multiplier: Id, monomials: &[Id], found: &mut [Id]) {
        fn sum<const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
            std::array::from_fn(|i| a[i] + b[i])
        }
        let union = |a: &[u64; 2], b: &[u64; 2]| [(a[1] | b[1]).count_ones().into(), a[1] | b[1]];
        match (self.layout.is_boolean(), self.layout.stride()) {
            _ if multiplier == Id::ONE => found.copy_from_slice(monomials),
            _ if self.layout.is_sparse() => found.fill(VACANT),
            (false, 2) => self.find_short(multiplier, monomials, found, sum::<2>),
            (false, 3) => self.find_short(multiplier, monomials, found, sum::<3>),
            (false, 4) => self.find_short(multiplier, monomials, found, sum::<4>),
            (false, 5) => self.find_short(multiplier, monomials, found, sum::<5>),
            (true, 2) if self.layout.degree == 0 => self.find_short(multiplier, monomials, found, union),
            _ => found.fill(VACANT),
        }
    }

    /// The first probes have no branch to mispredict, so their cache misses overlap. A product that
    /// overflowed has a guard bit set, and so equals no record.
    #[inline(never)]
    fn find_short<const N: usize>(
        &self,
        multiplier: Id,
        monomials: &[Id],
        found: &mut [Id],
        multiply: impl Fn(&[u64; N], &[u64; N]) -> [u64; N],
    ) {
        let (records, slots) = (self.records.as_chunks::<N>().0, &self.slots[..]);
        let (factor, last) = (records[multiplier.index()], records.len() - 1);
        let differs = |product: &[u64; N], id: Id| {
            let known = &records[id.index().min(last)];
            (0..N).fold(0, |difference, i| difference | (known[i] ^ product[i])) != 0
        };
        // Three short loops keep more misses in flight than one long one.
        let mut products = [[0; N]; BATCH];
        let products = &mut products[..monomials.len()];
        for (product, monomial) in products.iter_mut().zip(monomials) {
            *product = multiply(&factor, &records[monomial.index()]);
        }
        for (id, product) in found.iter_mut().zip(&*products) {
            *id = slots[home(product, slots.len())];
        }
        let mut collided = 0u64;
        for (&id, product) in found.iter().zip(&*products).rev() {
            collided = collided << 1 | u64::from(differs(product, id) & (id != VACANT));
        }
        while collided != 0 {
            let position = collided.trailing_zeros() as usize;
            collided &= collided - 1;
            let product = products[position];
            let mut slot = home(&product, slots.len());
            found[position] = loop {
                slot = (slot + 1) & (slots.len() - 1);
                if slots[slot] == VACANT || !differs(&product, slots[slot]) {
                    break slots[slot];
                }
            };
        }
    }
}
