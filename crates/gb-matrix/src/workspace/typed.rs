//! The public face of the matrices: the few methods that know the field.

use gb_arith::{Field, PrimeField};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};

use super::matrices::Matrices;
use crate::echelon::strategy::Strategy;
use crate::storage::shape::{Multiple, Row};
use crate::store::Store;
use crate::trace::record::{Recording, Trace, TraceStep};
use crate::trace::recorder::Recorder;

/// Monic polynomials in the kernels' own layout, and the matrices made of their multiples.
///
/// The field must be exact. [`PrimeField`] has tuned kernels, and any other runs on its own operations.
///
/// Work is shared among the threads of the current `rayon` pool. A [`Row`] or an [`Id`] of another
/// workspace is a fault of the caller, and may panic.
pub struct Workspace<F = PrimeField> {
    pub(super) ring: Ring<F>,
    pub(super) matrices: Matrices,
}

impl<F: Field> Workspace<F> {
    /// An empty workspace, on the fastest kernel for the ring's field that this processor has.
    pub fn new(ring: &Ring<F>, control: &Control) -> Self {
        let (shape, store) = (ring.over(PrimeField::TWO), <dyn Store>::new(ring.field()));
        let matrices = Matrices::new(&shape, ring.is_boolean(), Table::new(ring), store, control);
        Self { ring: ring.clone(), matrices }
    }

    /// An empty workspace that keeps a [`Trace`] of its insertions and echelon forms.
    pub fn recording(ring: &Ring<F>, recording: Recording, control: &Control) -> Self {
        let mut workspace = Self::new(ring, control);
        workspace.matrices.recorder = Some(Recorder::new(recording));
        workspace
    }

    /// The part that does not depend on the field, for code that is to be compiled once.
    #[doc(hidden)]
    pub fn matrices(&mut self) -> &mut Matrices {
        &mut self.matrices
    }

    /// The monomials of the rows.
    pub fn table(&self) -> &Table {
        &self.matrices.table
    }

    /// The monomials of the rows, for forming multipliers.
    pub fn table_mut(&mut self) -> &mut Table {
        &mut self.matrices.table
    }

    /// Stores a non-zero polynomial of the ring, made monic.
    pub fn insert(&mut self, polynomial: &Polynomial<F::Element>) -> Result<Row, Error> {
        let (field, matrices) = (self.ring.field(), &mut self.matrices);
        let interned = matrices.table.intern_polynomial(polynomial)?;
        if !interned.coefficients().iter().all(|coefficient| field.contains(coefficient)) {
            return Err(Error::Invalid("a polynomial belongs to another field".to_owned()));
        }
        let Some(inverse) = polynomial.leading_coefficient().and_then(|lead| field.inv(lead)) else {
            return Err(Error::Invalid("zero cannot be made monic".to_owned()));
        };
        if let Some(recorder) = &mut matrices.recorder {
            recorder
                .steps
                .push(TraceStep::Insert(polynomial.terms().iter().map(|(_, m)| m.clone()).collect()));
        }
        matrices.store.push::<F>(interned.tail().1.iter().rev().map(|c| field.mul(c, &inverse)).collect());
        Ok(matrices.push_shape(interned.monomials()))
    }

    /// The leading monomial of a row.
    pub fn lead(&self, row: Row) -> Id {
        self.matrices.lead(row)
    }

    /// A row, unpacked.
    pub fn polynomial(&self, row: Row) -> Polynomial<F::Element> {
        let tail = self.matrices.shapes.tail(row);
        let terms = self.matrices.store.tail::<F>(row, tail.len()).into_iter().zip(tail.iter().copied());
        let terms = terms.chain([(self.ring.field().one(), self.lead(row))]);
        let terms = terms.map(|(coefficient, id)| (coefficient, self.table().monomial(id)));
        self.ring.collect(terms.collect())
    }

    /// Makes a row a reducer, in place of those whose leads are multiples of its own.
    /// Does nothing if a reducer's lead divides its lead.
    pub fn enlist(&mut self, row: Row) {
        self.matrices.enlist(row);
    }

    /// Reduces `multiples` fully by the reducers, and stores the reduced echelon form of what is
    /// left. Returns the new rows by descending lead.
    pub fn echelon(&mut self, multiples: &[Multiple], strategy: Strategy) -> Result<Vec<Row>, Error> {
        self.matrices.echelon(multiples, strategy)
    }

    /// The reducers by ascending lead, with their tails reduced: the reduced Gröbner basis, if they
    /// are a Gröbner basis.
    pub fn into_reduced(self) -> Result<PolynomialList<F::Element>, Error> {
        Ok(self.into_traced()?.0)
    }

    /// [`into_reduced`](Self::into_reduced), and the trace that leads to it if one was being recorded.
    pub fn into_traced(mut self) -> Result<(PolynomialList<F::Element>, Option<Trace>), Error> {
        let layout = self.matrices.reduce_tails()?;
        let Matrices { store, recorder, control, .. } = self.matrices;
        let list = store.into_list::<F>(&layout);
        Ok((list, recorder.map(|recorder| recorder.finish(layout, &control)).transpose()?))
    }
}
