//! What the builder asks of monomials, and the answer of a ring's table, which suits every ring.

use std::hash::Hash;
use std::sync::Arc;

use gb_poly::Error;
use gb_poly::interned::{Id, Table};
use smallvec::SmallVec;

use super::matrix::NO_COLUMN;
use super::packing::{LONGEST_KEY, Packing};
use super::reducers::ReducerSet;
use crate::storage::shape::{Row, Shapes};

/// The columns of a matrix under construction, numbered as they are met.
pub(super) trait ColumnIndex {
    type Multiplier: Copy + Eq + Hash;

    fn width(&self) -> usize;
    fn multiplier(&self, monomial: Id) -> Self::Multiplier;
    /// Sets `columns` to those of the products of `multiplier` with `monomials`, adding any that are new.
    fn fill(
        &mut self,
        multiplier: Self::Multiplier,
        monomials: &[Id],
        columns: &mut [u32],
    ) -> Result<(), Error>;
    /// The multiple of a reducer that leads with `column`.
    fn pivot(&mut self, column: u32) -> Result<Option<(Row, Self::Multiplier)>, Error>;
    /// The columns by ascending monomial, and those monomials.
    fn finish(self) -> (Vec<u32>, Monomials);
}

/// The monomials of a matrix, ascending.
pub(crate) enum Monomials {
    Interned(Vec<Id>),
    /// Keys with their bits flipped for comparison, one after another.
    Packed(Arc<Packing>, Vec<u64>),
}

impl Monomials {
    /// The monomial of this rank.
    pub(crate) fn intern(&self, table: &mut Table, rank: u32) -> Result<Id, Error> {
        match self {
            Self::Interned(monomials) => Ok(monomials[rank as usize]),
            Self::Packed(packing, keys) => {
                let mut key = packing.flips;
                let flipped = &keys[rank as usize * packing.words..][..packing.words];
                key.iter_mut().zip(flipped).for_each(|(word, flipped)| *word ^= flipped);
                let mut powers = SmallVec::<[_; 32]>::new();
                packing.for_each_power(&key[..packing.words], |variable, exponent| {
                    powers.push((variable, exponent))
                });
                table.intern_powers(&powers)
            }
        }
    }

    /// The rank of a product, if it is among them.
    pub(crate) fn rank(&self, table: &mut Table, a: Id, b: Id) -> Result<Option<u32>, Error> {
        let found = match self {
            Self::Interned(monomials) => {
                let product = table.multiply(a, b)?;
                monomials.binary_search_by(|&monomial| table.compare(monomial, product)).ok()
            }
            Self::Packed(packing, keys) => {
                let (key, words) = (&mut [0; LONGEST_KEY][..packing.words], packing.words);
                if [a, b].into_iter().any(|factor| packing.multiply(key, table, factor).is_err()) {
                    return Ok(None);
                }
                key.iter_mut().zip(packing.flips).for_each(|(word, flip)| *word ^= flip);
                let (mut low, mut high) = (0, keys.len() / words);
                while low < high {
                    let middle = low.midpoint(high);
                    (low, high) = if keys[middle * words..][..words] < *key {
                        (middle + 1, high)
                    } else {
                        (low, middle)
                    };
                }
                keys[low * words..].starts_with(key).then_some(low)
            }
        };
        Ok(found.map(|rank| rank as u32))
    }
}

pub(super) struct InternedColumns<'a> {
    pub(super) table: &'a mut Table,
    pub(super) shapes: &'a Shapes,
    pub(super) reducers: &'a ReducerSet,
    /// For each monomial of the table, its column or `NO_COLUMN`. `finish` leaves none.
    pub(super) marks: &'a mut Vec<u32>,
    pub(super) monomials: Vec<Id>,
    pub(super) products: Vec<Id>,
}

impl ColumnIndex for InternedColumns<'_> {
    type Multiplier = Id;

    fn width(&self) -> usize {
        self.monomials.len()
    }

    fn multiplier(&self, monomial: Id) -> Id {
        monomial
    }

    fn fill(&mut self, multiplier: Id, monomials: &[Id], columns: &mut [u32]) -> Result<(), Error> {
        self.products.clear();
        self.table.multiply_all(multiplier, monomials, &mut self.products)?;
        self.marks.resize(self.table.count(), NO_COLUMN);
        for (column, &product) in columns.iter_mut().zip(&self.products) {
            let mark = &mut self.marks[product.index()];
            if *mark == NO_COLUMN {
                *mark = self.monomials.len() as u32;
                self.monomials.push(product);
            }
            *column = *mark;
        }
        Ok(())
    }

    fn pivot(&mut self, column: u32) -> Result<Option<(Row, Id)>, Error> {
        let monomial = self.monomials[column as usize];
        let Some(row) = self.reducers.first(self.table, monomial) else { return Ok(None) };
        Ok(Some((row, self.table.colon(monomial, self.shapes.rows[row.index()].lead)?)))
    }

    fn finish(mut self) -> (Vec<u32>, Monomials) {
        self.table.sort_descending(&mut self.monomials);
        self.monomials.reverse();
        let unmark = |monomial: &Id| std::mem::replace(&mut self.marks[monomial.index()], NO_COLUMN);
        (self.monomials.iter().map(unmark).collect(), Monomials::Interned(self.monomials))
    }
}
