//! The columns of one matrix, and its reducers, as keys.

use std::sync::Arc;

use gb_poly::Error;
use gb_poly::interned::Id;

use super::columns::{ColumnIndex, Monomials};
use super::divisors::KeyDivisors;
use super::numbering::{Key, KnownKeys, Numbering, zip};
use super::packing::Packing;
use crate::storage::shape::Row;

/// The reducers of one step, as keys. All its matrices share them.
pub(crate) struct PackedReducers<'a> {
    pub(crate) packing: &'a Arc<Packing>,
    pub(crate) known: KnownKeys<'a>,
    /// Each reducer and its lead, the best first.
    pub(super) rows: Vec<(Row, Id)>,
    pub(super) divisors: KeyDivisors<'a>,
}

pub(super) struct PackedColumns<'a, const N: usize> {
    reducers: &'a PackedReducers<'a>,
    columns: Numbering<'a, N>,
    scratch: Vec<u32>,
}

impl PackedReducers<'_> {
    /// The best reducer of `key`, and its multiplier.
    #[inline]
    pub(crate) fn pivot<const N: usize>(
        &self,
        key: &Key<N>,
        scratch: &mut Vec<u32>,
    ) -> Option<(Row, Key<N>)> {
        let quotient = |position: usize| key.over(&self.known.key(self.rows[position].1));
        let divides = |position: usize| !quotient(position).overflows(&self.packing.guards);
        self.divisors
            .first(&key.words, scratch, divides)
            .map(|position| (self.rows[position].0, quotient(position)))
    }
}

impl<'a, const N: usize> PackedColumns<'a, N> {
    pub(super) fn new(reducers: &'a PackedReducers<'a>) -> Self {
        Self {
            reducers,
            columns: Numbering::new(reducers.known, &reducers.packing.guards),
            scratch: Vec::new(),
        }
    }
}

impl<const N: usize> ColumnIndex for PackedColumns<'_, N> {
    type Multiplier = Key<N>;

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn multiplier(&self, monomial: Id) -> Key<N> {
        self.reducers.known.key(monomial)
    }

    fn fill(&mut self, multiplier: Key<N>, monomials: &[Id], columns: &mut [u32]) -> Result<(), Error> {
        self.columns.fill(&multiplier, monomials, columns)
    }

    fn pivot(&mut self, column: u32) -> Result<Option<(Row, Key<N>)>, Error> {
        Ok(self.reducers.pivot(&self.columns.key(column), &mut self.scratch))
    }

    fn finish(self) -> (Vec<u32>, Monomials) {
        let (packing, mut keys) = (self.reducers.packing, { self.columns }.words);
        let flips = std::array::from_fn(|at| packing.flips[at]);
        keys.iter_mut().for_each(|key| *key = zip(key, &flips, |word, flip| word ^ flip));
        let ascending = super::sorting::ascending(keys.as_flattened(), N);
        let sorted: Vec<_> = ascending.iter().map(|&column| keys[column as usize]).collect();
        (ascending, Monomials::Packed(packing.clone(), sorted.into_flattened()))
    }
}
