//! Rows that leave a workspace and come back, still sharing their monomials.

use gb_arith::{Field, PrimeField, sort};
use gb_poly::interned::Id;
use gb_poly::{Error, Monomial, PolynomialList, TermSource};

use super::typed::Workspace;
use crate::storage::shape::{Multiple, Row};
use crate::store::Store;

/// A copy of some rows of one sheet, whose monomials are listed ascending.
struct Copied {
    store: Box<dyn Store>,
    /// For each row, the position of its lead and the length of its tail.
    shapes: Vec<(u32, usize)>,
    /// The position of each monomial of the sheet.
    support: Vec<u32>,
}

impl TermSource<u64> for Copied {
    fn read(&self, index: usize, terms: &mut Vec<(u64, u32)>) {
        let (lead, length) = self.shapes[index];
        let tail = self
            .store
            .tail::<PrimeField>(Row(index as u32), length)
            .into_iter()
            .zip(self.support.iter().copied());
        terms.push((1, lead));
        terms.extend(tail.rev().filter(|&(coefficient, _)| coefficient != 0));
    }
}

impl Workspace {
    /// The multiplier, the row's lead, and how many rows were stored before the row.
    #[doc(hidden)]
    pub fn describe(&self, multiple: Multiple) -> (Monomial, Monomial, usize) {
        let Multiple { row, multiplier } = multiple;
        (self.matrices.table.monomial(multiplier), self.matrices.table.monomial(self.lead(row)), row.index())
    }

    /// Whether a reducer's lead divides the lead of `row`.
    #[doc(hidden)]
    pub fn is_reducible(&self, row: Row) -> bool {
        self.matrices.is_reducible(row)
    }

    /// Copies of `rows`, in lists whose polynomials have mostly the same monomials.
    #[doc(hidden)]
    pub fn export(&self, rows: &[Row]) -> impl Iterator<Item = PolynomialList<u64>> {
        let sheet = |row: &Row| self.matrices.shapes.rows[row.index()].sheet;
        let mut rows = rows.to_vec();
        sort::by_key(&mut rows, |row| (sheet(row), *row));
        let groups: Vec<_> = rows.chunk_by(|a, b| sheet(a) == sheet(b)).map(<[_]>::to_vec).collect();
        groups.into_iter().map(|group| self.copy(&group))
    }

    fn copy(&self, rows: &[Row]) -> PolynomialList<u64> {
        let tails = rows.iter().map(|&row| self.matrices.shapes.tail(row));
        let support = tails.max_by_key(|tail| tail.len()).unwrap_or_default();
        let mut ids: Vec<_> = support.iter().copied().chain(rows.iter().map(|&row| self.lead(row))).collect();
        sort::by(&mut ids, |&a, &b| self.matrices.table.compare(a, b));
        ids.dedup();
        let positions: hashbrown::HashMap<_, _> = ids.iter().copied().zip(0..).collect();
        let (mut store, mut shapes) = (<dyn Store>::new(self.ring.field()), Vec::new());
        for &row in rows {
            let length = self.matrices.shapes.tail(row).len();
            store.push::<PrimeField>(self.matrices.store.tail::<PrimeField>(row, length));
            shapes.push((positions[&self.lead(row)], length));
        }
        let monomials: Vec<_> = ids.iter().map(|&id| self.matrices.table.monomial(id)).collect();
        let (leads, support) =
            (shapes.iter().map(|shape| shape.0).collect(), support.iter().map(|id| positions[id]).collect());
        PolynomialList::new(monomials, leads, Copied { store, shapes, support })
    }

    /// Stores monic members of the ideal of the stored rows, as [`export`](Self::export) listed them.
    /// A trace does not record this.
    #[doc(hidden)]
    pub fn import(&mut self, list: &PolynomialList<u64>) -> Result<Vec<Row>, Error> {
        let ids = list.monomials().iter().map(|monomial| self.matrices.table.intern(monomial));
        let ids = ids.collect::<Result<Vec<Id>, _>>()?;
        let (mut terms, mut in_tails) = (Vec::new(), vec![false; ids.len()]);
        for index in 0..list.len() {
            self.matrices.control.check()?;
            list.read(index, &mut terms);
            terms[1..].iter().for_each(|&(_, at)| in_tails[at as usize] = true);
        }
        let mut support: Vec<_> = (0..ids.len()).filter(|&at| in_tails[at]).collect();
        sort::by(&mut support, |&a, &b| self.matrices.table.compare(ids[a], ids[b]));
        let mut columns = vec![0; ids.len()];
        support.iter().enumerate().for_each(|(column, &at)| columns[at] = column);

        let (first, mut shapes) = (self.matrices.shapes.rows.len() as u32, Vec::new());
        for index in 0..list.len() {
            self.matrices.control.check()?;
            list.read(index, &mut terms);
            let prime = self.ring.field().characteristic();
            if terms[0].0 != 1 || terms.iter().any(|&(coefficient, _)| coefficient >= prime) {
                return Err(Error::Invalid("a stored row is not monic over this field".to_owned()));
            }
            let mut tail = vec![0; terms.get(1).map_or(0, |&(_, at)| columns[at as usize] + 1)];
            terms[1..].iter().for_each(|&(coefficient, at)| tail[columns[at as usize]] = coefficient);
            shapes.push((ids[terms[0].1 as usize], tail.len() as u32));
            self.matrices.store.push::<PrimeField>(tail);
        }
        self.matrices.shapes.push(support.into_iter().map(|at| ids[at]).collect(), &shapes);
        Ok((first..self.matrices.shapes.rows.len() as u32).map(Row).collect())
    }
}
