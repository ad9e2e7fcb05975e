//! Hands stored rows over as a list of polynomials, without copying a coefficient.

use gb_poly::interned::{Id, Table};
use gb_poly::{PolynomialList, TermSource};
use hashbrown::HashMap;

use crate::shape::{Row, Shapes};
use crate::store::Store;

struct Listing {
    store: Box<dyn Store>,
    /// Each polynomial's row, lead, support and length.
    entries: Vec<(Row, u32, usize, usize)>,
    supports: Vec<Vec<u32>>,
}

impl TermSource<u64> for Listing {
    fn read(&self, index: usize, terms: &mut Vec<(u64, u32)>) {
        let (row, lead, support, length) = self.entries[index];
        terms.push((1, lead));
        self.store.read(row, &self.supports[support][..length], terms);
    }
}

pub(crate) fn list(
    table: &Table,
    shapes: &Shapes,
    store: Box<dyn Store>,
    rows: &[Row],
) -> PolynomialList<u64> {
    let mut monomials = Vec::new();
    let mut positions = vec![u32::MAX; table.count()];
    let mut position = |monomial: Id| {
        if positions[monomial.index()] == u32::MAX {
            positions[monomial.index()] = monomials.len() as u32;
            monomials.push(table.monomial(monomial));
        }
        positions[monomial.index()]
    };
    let mut listing = Listing { store, entries: Vec::new(), supports: Vec::new() };
    let mut numbers = HashMap::new();
    for &row in rows {
        let (shape, tail) = (shapes.rows[row.index()], shapes.tail(row));
        let number = *numbers.entry(shape.sheet).or_insert_with(|| {
            listing.supports.push(Vec::new());
            listing.supports.len() - 1
        });
        let support = &mut listing.supports[number];
        support.extend(tail.iter().skip(support.len()).map(|&monomial| position(monomial)));
        listing.entries.push((row, position(shape.lead), number, tail.len()));
    }
    let leads = listing.entries.iter().map(|entry| entry.1).collect();
    PolynomialList::new(monomials, leads, listing)
}
