mod exchange;

use std::sync::Arc;

use gb_arith::{Field, PrimeField};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Counter, Error, Polynomial, PolynomialList, Ring};
use hashbrown::HashMap;

use crate::builder::Builder;
use crate::echelon::Strategy;
use crate::listing::Layout;
use crate::matrix::Matrix;
use crate::reducers::Reducers;
use crate::shape::{Multiple, Row, Shapes};
use crate::store::{self, Job, Outcome, Store};
use crate::trace::{Recording, Step, Trace};

/// Monic polynomials in the kernels' own layout, and the matrices made of their multiples.
///
/// Work is shared among the threads of the current `rayon` pool. A [`Row`] or an [`Id`] of another
/// workspace is a fault of the caller, and may panic.
pub struct Workspace {
    ring: Ring<PrimeField>,
    pub(crate) control: Control,
    pub(crate) table: Table,
    pub(crate) shapes: Shapes,
    pub(crate) store: Box<dyn Store>,
    reducers: Reducers,
    recording: Option<(Recording, Vec<Step>)>,
}

impl Workspace {
    /// An empty workspace, on the fastest kernel for the ring's field that this processor has.
    pub fn new(ring: &Ring<PrimeField>, control: &Control) -> Self {
        let store = store::for_field(*ring.field());
        control.report_kernel(store.kernel());
        let (shapes, reducers, recording) = Default::default();
        Self {
            ring: ring.clone(),
            control: control.clone(),
            table: Table::new(ring),
            shapes,
            store,
            reducers,
            recording,
        }
    }

    /// An empty workspace that keeps a [`Trace`] of its insertions and echelon forms.
    pub fn recording(ring: &Ring<PrimeField>, recording: Recording, control: &Control) -> Self {
        Self { recording: Some((recording, Vec::new())), ..Self::new(ring, control) }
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
        let field = *self.ring.field();
        let interned = self.table.intern_polynomial(polynomial)?;
        if interned.coefficients().iter().any(|&coefficient| coefficient >= field.characteristic()) {
            return Err(Error::Invalid("a polynomial belongs to another field".to_owned()));
        }
        let inverse = polynomial.leading_coefficient().and_then(|lead| field.inv(lead));
        let (Some(lead), Some(inverse)) = (interned.lead(), inverse) else {
            return Err(Error::Invalid("zero cannot be made monic".to_owned()));
        };
        self.record(|| {
            Step::Insert(polynomial.terms().iter().map(|(_, monomial)| monomial.clone()).collect())
        });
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
        let terms = self.store.tail(row, tail.len()).into_iter().zip(tail.iter().copied());
        let terms = terms.chain([(1, self.lead(row))]).map(|(c, id)| (c, self.table.monomial(id)));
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
        let (mut matrix, mut strategy) = (self.matrix_of(multiples)?, strategy);
        if let Some((Recording::Independent, _)) = self.recording {
            let independent = self.store.independent(&matrix, strategy, &self.control)?;
            matrix = self
                .matrix_of(&independent.iter().map(|&rank| multiples[rank as usize]).collect::<Vec<_>>())?;
            strategy = Strategy::Exhaustive;
        }
        let mut rows = self.reduce(matrix, Job::Echelon(strategy))?;
        rows.sort_unstable_by(|&a, &b| self.table.compare(self.lead(b), self.lead(a)));
        Ok(rows)
    }

    /// Reduces each of `multiples` as far as it goes by the results of those before it and by the
    /// rows that `reducer` allows, and stores the results, made monic; `None` stands for zero.
    ///
    /// For a monomial, `reducer` gives a row whose lead divides it, and the first position in
    /// `multiples` that this multiple of the row may reduce. The enlisted reducers play no part.
    /// Neither the Boolean ring nor a recording workspace supports this.
    pub fn reduce_ranked(
        &mut self,
        multiples: &[Multiple],
        mut reducer: impl FnMut(&Table, Id) -> Option<(Row, usize)>,
    ) -> Result<Vec<Option<Row>>, Error> {
        if self.ring.is_boolean() || self.recording.is_some() {
            return Err(Error::Invalid("this workspace cannot reduce by rank".to_owned()));
        }
        let mut builder = Builder::new(&mut self.table, &self.shapes);
        multiples.iter().try_for_each(|&multiple| builder.add(multiple))?;
        let usable =
            |table: &Table, monomial| reducer(table, monomial).filter(|&(_, first)| first < multiples.len());
        let matrix = builder.finish(usable, true, &self.control)?;
        let outcomes = self.store.reduce_ranked(&matrix, &self.control)?;
        let mut rows = self.adopt(&matrix, &outcomes).into_iter();
        let mut results = vec![None; multiples.len()];
        for (part, outcome) in matrix.parts.iter().zip(&outcomes) {
            for &(position, _) in outcome.cuts.iter().flat_map(|cut| &cut.rows) {
                results[part.rows[position].rank as usize] = rows.next();
            }
        }
        Ok(results)
    }

    /// The reducers by ascending lead, with their tails reduced: the reduced Gröbner basis, if they
    /// are a Gröbner basis.
    pub fn into_reduced(self) -> Result<PolynomialList<u64>, Error> {
        Ok(self.into_traced()?.0)
    }

    /// [`into_reduced`](Self::into_reduced), and the trace that leads to it if one was being recorded.
    pub fn into_traced(mut self) -> Result<(PolynomialList<u64>, Option<Trace>), Error> {
        let rows = self.reduce_tails()?;
        let layout = Arc::new(Layout::new(&self.table, &self.shapes, &rows));
        Ok((self.store.into_list(&layout), self.recording.map(|(_, steps)| Trace { steps, layout })))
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
        rows.extend(self.reduce(matrix, Job::Remainders)?);
        stale.into_iter().for_each(|row| self.store.discard(row));
        rows.sort_unstable_by(|&a, &b| self.table.compare(self.lead(a), self.lead(b)));
        Ok(rows)
    }

    fn matrix_of(&mut self, multiples: &[Multiple]) -> Result<Matrix, Error> {
        let mut matrix =
            self.build(|builder| multiples.iter().try_for_each(|&multiple| builder.add(multiple)))?;
        matrix.parts.retain(|part| part.free > 0);
        Ok(matrix)
    }

    fn build(&mut self, add_rows: impl FnOnce(&mut Builder) -> Result<(), Error>) -> Result<Matrix, Error> {
        let mut builder = Builder::new(&mut self.table, &self.shapes);
        add_rows(&mut builder)?;
        builder.finish(
            |table, monomial| Some((self.reducers.choose(table, monomial)?, 0)),
            false,
            &self.control,
        )
    }

    fn reduce(&mut self, matrix: Matrix, job: Job) -> Result<Vec<Row>, Error> {
        let outcomes = self.store.reduce(&matrix, job, &self.control)?;
        let rows = self.adopt(&matrix, &outcomes);
        if !rows.is_empty() {
            self.record(|| Step::Reduce { matrix, job, outcomes });
        }
        Ok(rows)
    }

    fn record(&mut self, step: impl FnOnce() -> Step) {
        if let Some((_, steps)) = &mut self.recording {
            steps.push(step());
        }
    }

    /// Gives their shapes to the rows that the store has just made.
    fn adopt(&mut self, matrix: &Matrix, outcomes: &[Outcome]) -> Vec<Row> {
        let first = self.shapes.rows.len() as u32;
        for (part, outcome) in matrix.parts.iter().zip(outcomes) {
            let leads: Vec<Id> = match &outcome.leads[..] {
                [] => part.rows.iter().map(|line| self.lead(line.row)).collect(),
                leads => leads.iter().map(|&column| part.monomials[column as usize]).collect(),
            };
            for cut in &outcome.cuts {
                let support = cut.columns.iter().map(|&column| part.monomials[column as usize]).collect();
                self.shapes
                    .push(support, cut.rows.iter().map(|&(position, length)| (leads[position], length)));
            }
        }
        self.control
            .count(Counter::ZeroReductions, outcomes.iter().map(|outcome| outcome.zeros as u64).sum());
        (first..self.shapes.rows.len() as u32).map(Row).collect()
    }
}
