//! The columns of one matrix as a hash table of keys: the inner loop of symbolic preprocessing.

use std::sync::Arc;

use gb_poly::interned::Id;
use gb_poly::{Error, Limit};

use super::columns::{ColumnIndex, Monomials};
use super::divisors::KeyDivisors;
use super::packing::{LONGEST_KEY, Packing};
use crate::storage::shape::Row;

/// At least this many slots for each column, because a second probe is a mispredicted branch.
const SLOTS_PER_COLUMN: usize = 4;
const FIRST_SLOTS: usize = 1 << 10;
/// Odd constants with no pattern, one for each word of a key.
const MIXERS: [u64; LONGEST_KEY] = [
    0x9e37_79b9_7f4a_7c15,
    0xd6e8_feb8_6659_fd93,
    0xbf58_476d_1ce4_e5b9,
    0x94d0_49bb_1331_11eb,
    0xc2b2_ae3d_27d4_eb4f,
    0x1656_67b1_9e37_79f9,
    0xff51_afd7_ed55_8ccd,
    0xc4ce_b9fe_1a85_ec53,
];

/// The reducers of one step, as keys. All its matrices share them.
pub(crate) struct PackedReducers<'a> {
    pub(crate) packing: &'a Arc<Packing>,
    /// The key of each monomial of the stored rows and the multipliers, by its number in the table.
    pub(crate) keys: &'a [u64],
    /// Each reducer and its lead, the best first.
    pub(super) rows: Vec<(Row, Id)>,
    pub(super) divisors: KeyDivisors<'a>,
}

pub(super) struct PackedColumns<'a, const N: usize> {
    reducers: &'a PackedReducers<'a>,
    known: &'a [[u64; N]],
    guards: [u64; N],
    columns: Vec<[u64; N]>,
    /// Open addressing. Column 0 is in no slot, and stands in all vacant ones, so that a look-up
    /// compares keys without first asking whether there is one.
    slots: Vec<u32>,
    scratch: Vec<u32>,
}

#[inline(always)]
fn zip<const N: usize>(a: &[u64; N], b: &[u64; N], combine: impl Fn(u64, u64) -> u64) -> [u64; N] {
    let mut words = *a;
    words.iter_mut().zip(b).for_each(|(word, &other)| *word = combine(*word, other));
    words
}

#[inline(always)]
fn any<const N: usize>(words: [u64; N]) -> bool {
    words.iter().fold(0, |all, word| all | word) != 0
}

/// The halves of a full product depend on every bit.
#[inline(always)]
pub(crate) fn hash<const N: usize>(key: &[u64; N]) -> u64 {
    let products = key.iter().zip(MIXERS).map(|(&word, mixer)| u128::from(word) * u128::from(mixer));
    products.fold(0, |sum, product| sum.wrapping_add(product as u64 ^ (product >> 64) as u64))
}

/// The slot where the search for `key` starts.
#[inline(always)]
fn home<const N: usize>(key: &[u64; N], slots: usize) -> usize {
    (hash(key) >> 32) as usize & (slots - 1)
}

impl PackedReducers<'_> {
    /// The best reducer of `key`, and its multiplier.
    #[inline(always)]
    pub(crate) fn pivot<const N: usize>(
        &self,
        key: &[u64; N],
        scratch: &mut Vec<u32>,
    ) -> Option<(Row, [u64; N])> {
        let (known, guards) = (self.keys.as_chunks().0, std::array::from_fn(|at| self.packing.guards[at]));
        let quotient = |position: usize| zip(key, &known[self.rows[position].1.index()], u64::wrapping_sub);
        // An exponent that is too small borrows, which sets its guard.
        let divides = |position: usize| !any(zip(&quotient(position), &guards, |word, guard| word & guard));
        self.divisors.first(key, scratch, divides).map(|position| (self.rows[position].0, quotient(position)))
    }
}

impl<'a, const N: usize> PackedColumns<'a, N> {
    pub(super) fn new(reducers: &'a PackedReducers<'a>) -> Self {
        let (known, guards) =
            (reducers.keys.as_chunks().0, std::array::from_fn(|at| reducers.packing.guards[at]));
        Self {
            reducers,
            known,
            guards,
            columns: Vec::new(),
            slots: vec![0; FIRST_SLOTS],
            scratch: Vec::new(),
        }
    }

    #[inline(always)]
    fn find_or_add(&mut self, key: [u64; N]) -> Result<u32, Error> {
        let mut slot = home(&key, self.slots.len());
        loop {
            let column = self.slots[slot];
            if self.columns.get(column as usize).is_some_and(|known| !any(zip(known, &key, |a, b| a ^ b))) {
                return Ok(column);
            } else if column == 0 {
                break;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        // A product that overflowed has a guard set, and so equals no column.
        if any(zip(&key, &self.guards, |word, guard| word & guard)) {
            return Err(Limit::Degree.into());
        }
        let column = self.columns.len() as u32;
        self.slots[slot] = column;
        self.columns.push(key);
        if self.columns.len() * SLOTS_PER_COLUMN > self.slots.len() {
            self.grow()?;
        }
        Ok(column)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        if self.columns.len() > 1 << 30 {
            return Err(Limit::Size("over 2^30 columns").into());
        }
        // While the slots fit the cache, fewer rehashings matter more than their size.
        let size = self.slots.len() * if self.slots.len() < 1 << 16 { 4 } else { 2 };
        self.slots = vec![0; size];
        for (column, key) in (0..).zip(&self.columns) {
            let mut slot = home(key, size);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = column;
        }
        Ok(())
    }

    /// Tries the home slot of up to 64 products, with no branch, so that their cache misses overlap.
    /// Gives one bit for each that was not there, the last product lowest.
    #[inline(never)]
    fn try_homes(&self, multiplier: &[u64; N], monomials: &[Id], found: &mut [u32]) -> u64 {
        let (known, slots, columns) = (self.known, &self.slots[..], &self.columns[..]);
        if columns.is_empty() {
            return u64::MAX >> (64 - monomials.len());
        }
        found.iter_mut().zip(monomials).fold(0, |missed, (column, monomial)| {
            let product = zip(multiplier, &known[monomial.index()], u64::wrapping_add);
            *column = slots[home(&product, slots.len())];
            missed << 1 | u64::from(any(zip(&columns[*column as usize], &product, |a, b| a ^ b)))
        })
    }
}

impl<const N: usize> ColumnIndex for PackedColumns<'_, N> {
    type Multiplier = [u64; N];

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn multiplier(&self, monomial: Id) -> [u64; N] {
        self.known[monomial.index()]
    }

    fn fill(&mut self, multiplier: [u64; N], monomials: &[Id], columns: &mut [u32]) -> Result<(), Error> {
        for (monomials, columns) in monomials.chunks(64).zip(columns.chunks_mut(64)) {
            let mut missed = self.try_homes(&multiplier, monomials, columns);
            while missed != 0 {
                let at = monomials.len() - 1 - missed.trailing_zeros() as usize;
                columns[at] = self.find_or_add(zip(
                    &multiplier,
                    &self.known[monomials[at].index()],
                    u64::wrapping_add,
                ))?;
                missed &= missed - 1;
            }
        }
        Ok(())
    }

    fn pivot(&mut self, column: u32) -> Result<Option<(Row, [u64; N])>, Error> {
        Ok(self.reducers.pivot(&self.columns[column as usize], &mut self.scratch))
    }

    fn finish(self) -> (Vec<u32>, Monomials) {
        let (packing, mut keys) = (self.reducers.packing, self.columns);
        drop(self.slots);
        let flips = std::array::from_fn(|at| packing.flips[at]);
        keys.iter_mut().for_each(|key| *key = zip(key, &flips, |word, flip| word ^ flip));
        let ascending = super::sorting::ascending(keys.as_flattened(), N);
        let sorted: Vec<_> = ascending.iter().map(|&column| keys[column as usize]).collect();
        (ascending, Monomials::Packed(packing.clone(), sorted.into_flattened()))
    }
}
