//! Hands stored rows over as a list of polynomials, without copying a coefficient.

use std::sync::Arc;

use gb_arith::Field;
use gb_poly::interned::{Id, Table};
use gb_poly::{Monomial, PolynomialList, TermSource};
use hashbrown::HashMap;

use super::shape::{Row, Shapes};
use crate::kernel::interface::{Coefficient, Kernel, Tail};

/// Where the terms of some rows are, with monomials as positions in `monomials`.
#[derive(Debug, Default)]
pub(crate) struct ListLayout {
    monomials: Arc<[Monomial]>,
    entries: Vec<ListedRow>,
    supports: Vec<Vec<u32>>,
}

#[derive(Debug)]
struct ListedRow {
    row: Row,
    lead: u32,
    support: usize,
    length: usize,
}

/// `entry` gives a coefficient from the index of its polynomial and its position in the tail.
struct Listing<F, R> {
    field: F,
    layout: Arc<ListLayout>,
    entry: R,
}

impl<F: Field, R: Fn(usize, usize) -> F::Element + Send + Sync> TermSource<F::Element> for Listing<F, R> {
    fn read(&self, index: usize, terms: &mut Vec<(F::Element, u32)>) {
        let (field, monomials) = (&self.field, self.layout.tail(index));
        terms.push((field.one(), self.layout.entries[index].lead));
        let mut end = terms.len();
        terms.resize(end + monomials.len(), (field.zero(), 0));
        for (position, &monomial) in monomials.iter().enumerate().rev() {
            let coefficient = (self.entry)(index, position);
            let step = usize::from(!field.is_zero(&coefficient));
            terms[end] = (coefficient, monomial);
            end += step;
        }
        terms.truncate(end);
    }

    fn read_padded(&self, index: usize, values: &mut Vec<F::Element>) -> Option<&[u32]> {
        let monomials = self.layout.tail(index);
        values.extend((0..monomials.len()).map(|position| (self.entry)(index, position)));
        Some(monomials)
    }
}

impl ListLayout {
    pub(crate) fn new(table: &Table, shapes: &Shapes, rows: &[Row]) -> Self {
        let mut monomials = Vec::new();
        let mut positions = vec![u32::MAX; table.count()];
        let mut position = |monomial: Id| {
            if positions[monomial.index()] == u32::MAX {
                positions[monomial.index()] = monomials.len() as u32;
                monomials.push(table.monomial(monomial));
            }
            positions[monomial.index()]
        };
        let (mut entries, mut supports) = (Vec::new(), Vec::<Vec<u32>>::new());
        let mut numbers = HashMap::new();
        for &row in rows {
            let (shape, tail) = (shapes.rows[row.index()], shapes.tail(row));
            let support = *numbers.entry(shape.sheet).or_insert_with(|| {
                supports.push(Vec::new());
                supports.len() - 1
            });
            let known = supports[support].len();
            supports[support].extend(tail.iter().skip(known).map(|&monomial| position(monomial)));
            entries.push(ListedRow { row, lead: position(shape.lead), support, length: tail.len() });
        }
        Self { monomials: monomials.into(), entries, supports }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row> {
        self.entries.iter().map(|entry| entry.row)
    }

    fn tail(&self, index: usize) -> &[u32] {
        let ListedRow { support, length, .. } = self.entries[index];
        &self.supports[support][..length]
    }

    /// The rows of this layout, taken out of `stored`.
    pub(crate) fn take<T: Default>(&self, mut stored: Vec<T>) -> Vec<T> {
        self.rows().map(|row| std::mem::take(&mut stored[row.index()])).collect()
    }

    pub(crate) fn list<K: Kernel>(
        self: &Arc<Self>,
        kernel: K,
        stored: Vec<Tail<K>>,
    ) -> PolynomialList<Coefficient<K>> {
        let tails = self.take(stored);
        self.list_by(kernel.field().clone(), move |index, position| kernel.entry(&tails[index], position))
    }

    /// The list whose coefficients `entry` gives, from the index of a row here and a position in its tail.
    pub(crate) fn list_by<F: Field>(
        self: &Arc<Self>,
        field: F,
        entry: impl Fn(usize, usize) -> F::Element + Send + Sync + 'static,
    ) -> PolynomialList<F::Element> {
        let leads = self.entries.iter().map(|entry| entry.lead).collect();
        PolynomialList::new(self.monomials.clone(), leads, Listing { field, layout: self.clone(), entry })
    }
}
