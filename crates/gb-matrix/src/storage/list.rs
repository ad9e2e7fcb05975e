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

struct Listing<K: Kernel> {
    kernel: K,
    layout: Arc<ListLayout>,
    tails: Vec<Tail<K>>,
}

impl<K: Kernel> TermSource<Coefficient<K>> for Listing<K> {
    fn read(&self, index: usize, terms: &mut Vec<(Coefficient<K>, u32)>) {
        let ListedRow { lead, support, length, .. } = self.layout.entries[index];
        let (field, tail) = (self.kernel.field(), &*self.tails[index]);
        terms.push((field.one(), lead));
        let mut end = terms.len();
        terms.resize(end + length, (field.zero(), 0));
        for (position, &monomial) in self.layout.supports[support][..length].iter().enumerate().rev() {
            let coefficient = self.kernel.entry(tail, position);
            let step = usize::from(!field.is_zero(&coefficient));
            terms[end] = (coefficient, monomial);
            end += step;
        }
        terms.truncate(end);
    }

    fn last_term(&self, index: usize) -> Option<(Coefficient<K>, u32)> {
        let ListedRow { lead, support, length, .. } = self.layout.entries[index];
        let (field, tail) = (self.kernel.field(), &*self.tails[index]);
        let monomials = self.layout.supports[support][..length].iter().enumerate();
        let terms = monomials.map(|(position, &monomial)| (self.kernel.entry(tail, position), monomial));
        terms.chain([(field.one(), lead)]).find(|(coefficient, _)| !field.is_zero(coefficient))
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

    /// The rows of this layout, taken out of `stored`.
    pub(crate) fn list<K: Kernel>(
        self: &Arc<Self>,
        kernel: K,
        mut stored: Vec<Tail<K>>,
    ) -> PolynomialList<Coefficient<K>> {
        let tails = self.entries.iter().map(|entry| std::mem::take(&mut stored[entry.row.index()])).collect();
        let leads = self.entries.iter().map(|entry| entry.lead).collect();
        PolynomialList::new(self.monomials.clone(), leads, Listing { kernel, layout: self.clone(), tails })
    }
}
