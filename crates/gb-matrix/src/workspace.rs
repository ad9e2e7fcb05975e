use gb_arith::{Field, PrimeField};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Counter, Error, Polynomial, PolynomialList, Ring};
use hashbrown::HashMap;

use crate::builder::Builder;
use crate::echelon::Strategy;
use crate::listing;
use crate::matrix::Matrix;
use crate::reducers::Reducers;
use crate::shape::{Multiple, Row, Shapes};
use crate::store::{self, Job, Store};

/// Monic polynomials in the kernels' own layout, and the matrices made of their multiples.
///
/// Work is shared among the threads of the current `rayon` pool. A [`Row`] or an [`Id`] of another
/// workspace is a fault of the caller, and may panic.
pub struct Workspace {
    pub(crate) ring: Ring<PrimeField>,
    pub(crate) control: Control,
    pub(crate) table: Table,
    pub(crate) shapes: Shapes,
    pub(crate) store: Box<dyn Store>,
    reducers: Reducers,
}

impl Workspace {
    /// An empty workspace, on the fastest kernel for the ring's field that this processor has.
    pub fn new(ring: &Ring<PrimeField>, control: &Control) -> Self {
        let store = store::for_field(*ring.field());
        control.report_kernel(store.kernel());
        let (shapes, reducers) = Default::default();
        Self {
            ring: ring.clone(),
            control: control.clone(),
            table: Table::new(ring),
            shapes,
            store,
            reducers,
        }
    }

    /// The monomials of the rows.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The monomials of the rows, for forming multipliers.
    pub fn table_mut(&mut self) -> &mut Table {
        &mut self.table
    }

    /// Stores a non-zero polynomial of the ring, made monic.
    pub fn insert(&mut self, polynomial: &Polynomial<u64>) -> Result<Row, Error> {
        let field = self.ring.field();
        let interned = self.table.intern_polynomial(polynomial)?;
        if interned.coefficients().iter().any(|&coefficient| coefficient >= field.characteristic()) {
            return Err(Error::Invalid("a polynomial belongs to another field".to_owned()));
        }
        let inverse = polynomial.leading_coefficient().and_then(|lead| field.inv(lead));
        let (Some(lead), Some(inverse)) = (interned.lead(), inverse) else {
            return Err(Error::Invalid("zero cannot be made monic".to_owned()));
        };
        let (monomials, coefficients) = interned.tail();
        self.store.push(&coefficients.iter().rev().map(|c| field.mul(c, &inverse)).collect::<Vec<_>>());
        self.shapes
            .push(monomials.iter().rev().copied().collect(), [(lead, monomials.len() as u32)].into_iter());
        Ok(Row(self.shapes.rows.len() as u32 - 1))
    }

    /// The leading monomial of a row.
    pub fn lead(&self, row: Row) -> Id {
        self.shapes.rows[row.index()].lead
    }

    /// A row, unpacked.
    pub fn polynomial(&self, row: Row) -> Polynomial<u64> {
        let tail = self.shapes.tail(row);
        let mut terms = Vec::new();
        self.store.read(row, &(0..tail.len() as u32).collect::<Vec<_>>(), &mut terms);
        let terms = terms.into_iter().map(|(coefficient, position)| (coefficient, tail[position as usize]));
        let terms =
            [(1, self.lead(row))].into_iter().chain(terms).map(|(c, id)| (c, self.table.monomial(id)));
        self.ring.polynomial(terms).expect("the table holds only monomials of the ring")
    }

    /// Makes a row a reducer, in place of those whose leads are multiples of its own.
    /// Does nothing if a reducer's lead divides its lead.
    pub fn enlist(&mut self, row: Row) {
        if !self.reducers.can_reduce(&self.table, self.lead(row)) {
            self.reducers.enlist(&self.table, row, self.lead(row));
        }
    }

    /// Reduces `multiples` fully by the reducers, and stores the reduced echelon form of what is
    /// left. Returns the new rows by descending lead.
    pub fn echelon(&mut self, multiples: &[Multiple], strategy: Strategy) -> Result<Vec<Row>, Error> {
        let mut matrix =
            self.build(|builder| multiples.iter().try_for_each(|&multiple| builder.add(multiple)))?;
        matrix.parts.retain(|part| part.free > 0);
        let mut rows = self.reduce(&matrix, Job::Echelon(strategy))?;
        rows.sort_unstable_by(|&a, &b| self.table.compare(self.lead(b), self.lead(a)));
        Ok(rows)
    }

    /// The reducers by ascending lead, with their tails reduced: the reduced Gröbner basis, if they
    /// are a Gröbner basis.
    pub fn into_reduced(mut self) -> Result<PolynomialList<u64>, Error> {
        let rows = self.reduce_tails()?;
        Ok(listing::list(&self.table, &self.shapes, self.store, &rows))
    }

    fn reduce_tails(&mut self) -> Result<Vec<Row>, Error> {
        let minimal = self.reducers.minimal();
        let mut kept = vec![false; self.shapes.rows.len()];
        minimal.iter().for_each(|row| kept[row.index()] = true);
        (0..kept.len()).filter(|&index| !kept[index]).for_each(|index| self.store.discard(Row(index as u32)));

        let mut is_reducible = vec![None; self.table.count()];
        let mut first_reducible = HashMap::new();
        let (stale, mut rows): (Vec<_>, Vec<_>) = minimal.into_iter().partition(|row| {
            let shape = self.shapes.rows[row.index()];
            let first = first_reducible.entry(shape.sheet).or_insert_with(|| {
                self.shapes.sheets[shape.sheet as usize].support.iter().position(|&monomial| {
                    *is_reducible[monomial.index()]
                        .get_or_insert_with(|| self.reducers.can_reduce(&self.table, monomial))
                })
            });
            first.is_some_and(|first| first < shape.length as usize)
        });
        let mut matrix = self.build(|builder| stale.iter().try_for_each(|&row| builder.add_tail(row)))?;
        for part in &mut matrix.parts {
            part.rows.sort_unstable_by(|a, b| self.table.compare(self.lead(a.row), self.lead(b.row)));
        }
        rows.extend(self.reduce(&matrix, Job::Remainders)?);
        stale.into_iter().for_each(|row| self.store.discard(row));
        rows.sort_unstable_by(|&a, &b| self.table.compare(self.lead(a), self.lead(b)));
        Ok(rows)
    }

    fn build(&mut self, add_rows: impl FnOnce(&mut Builder) -> Result<(), Error>) -> Result<Matrix, Error> {
        let mut builder = Builder::new(&mut self.table, &self.shapes);
        add_rows(&mut builder)?;
        builder.finish(|table, monomial| self.reducers.choose(table, &self.shapes, monomial), &self.control)
    }

    fn reduce(&mut self, matrix: &Matrix, job: Job) -> Result<Vec<Row>, Error> {
        let first = self.shapes.rows.len() as u32;
        let outcomes = self.store.reduce(matrix, job, &self.control)?;
        for (part, outcome) in matrix.parts.iter().zip(&outcomes) {
            let leads: Vec<Id> = match job {
                Job::Remainders => part.rows.iter().map(|line| self.lead(line.row)).collect(),
                _ => outcome.leads.iter().map(|&column| part.monomials[column as usize]).collect(),
            };
            for cut in &outcome.cuts {
                let support = cut.columns.iter().map(|&column| part.monomials[column as usize]).collect();
                self.shapes
                    .push(support, cut.rows.iter().map(|&(position, length)| (leads[position], length)));
            }
        }
        self.control
            .count(Counter::ZeroReductions, outcomes.iter().map(|outcome| outcome.zeros as u64).sum());
        Ok((first..self.shapes.rows.len() as u32).map(Row).collect())
    }
}
