//! A workspace without its field, so that it is compiled once.

use std::sync::Arc;

use gb_arith::PrimeField;
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error, Ring};

use super::step::{MatrixStep, NewRows};
use crate::echelon::strategy::Strategy;
use crate::storage::list::ListLayout;
use crate::storage::shape::{Multiple, Row, Shapes};
use crate::store::{Job, Store};
use crate::symbolic::grading::Grading;
use crate::symbolic::reducers::ReducerSet;
use crate::symbolic::strips::PreviousMatrix;
use crate::trace::record::{Recording, TraceStep};

/// The stored rows of a [`Workspace`](crate::Workspace), its reducers, and the trace so far.
#[doc(hidden)]
pub struct Matrices {
    /// The monomials of the rows.
    pub table: Table,
    pub(super) control: Control,
    pub(super) shapes: Shapes,
    pub(super) store: Box<dyn Store>,
    pub(super) recording: Option<Recording>,
    pub(super) steps: Vec<TraceStep>,
    is_graded: bool,
    reducers: ReducerSet,
    grading: Grading,
    previous: PreviousMatrix,
    density: Option<f64>,
}

impl Matrices {
    /// Only the variables and the order of `ring` count.
    pub(super) fn new(
        ring: &Ring<PrimeField>,
        is_boolean: bool,
        table: Table,
        store: Box<dyn Store>,
        control: &Control,
    ) -> Self {
        control.report_kernel(store.kernel());
        let (shapes, recording, steps, reducers, previous, density) = Default::default();
        let (control, is_graded) = (control.clone(), ring.order().is_graded());
        let grading = Grading::new(ring.variables(), is_boolean);
        Self {
            table,
            control,
            shapes,
            store,
            recording,
            steps,
            is_graded,
            reducers,
            grading,
            previous,
            density,
        }
    }

    /// Adds the shape of an input, which has these monomials, descending.
    pub(super) fn push_shape(&mut self, monomials: &[Id]) -> Row {
        self.grading.unite(&self.table, monomials);
        let (lead, tail) = (monomials[0], &monomials[1..]);
        self.shapes.push(tail.iter().rev().copied().collect(), &[(lead, tail.len() as u32)]);
        Row(self.shapes.rows.len() as u32 - 1)
    }

    /// The leading monomial of a row.
    pub fn lead(&self, row: Row) -> Id {
        self.shapes.rows[row.index()].lead
    }

    /// Whether a reducer's lead divides the lead of `row`.
    pub fn is_reducible(&self, row: Row) -> bool {
        self.reducers.choose(&self.table, self.lead(row)).is_some()
    }

    /// Roughly the share of non-zero entries in the rows of the latest echelon form, unless there were
    /// none or the multiples fell into several independent matrices.
    pub fn density(&self) -> Option<f64> {
        self.density
    }

    /// See [`Workspace::enlist`](crate::Workspace::enlist).
    pub fn enlist(&mut self, row: Row) {
        if !self.is_reducible(row) {
            self.reducers.enlist(&self.table, row, self.lead(row));
        }
        // Under lex a lower lead comes with a tail of higher degree, and reducing by that runs away.
        if self.is_graded {
            self.reducers.drop_superseded();
        }
    }

    pub(super) fn echelon(&mut self, multiples: &[Multiple], strategy: Strategy) -> Result<Vec<Row>, Error> {
        let mut multiples = multiples.to_vec();
        multiples.sort_unstable_by_key(|m| (self.shapes.rows[m.row.index()].sheet, m.multiplier, m.row));
        multiples.dedup();
        let mut rows = self.reduce(&multiples, Job::Echelon(strategy))?;
        debug_assert!(!rows.iter().any(|&row| self.is_reducible(row)), "a new lead is reducible");
        self.sort_by_lead(&mut rows);
        rows.reverse();
        Ok(rows)
    }

    fn sort_by_lead(&self, rows: &mut [Row]) {
        rows.sort_unstable_by(|&a, &b| self.table.compare(self.lead(a), self.lead(b)));
    }

    /// Reduces the tails of the minimal reducers, and discards all other rows.
    pub(super) fn reduce_tails(&mut self) -> Result<Arc<ListLayout>, Error> {
        self.reducers.drop_superseded();
        let minimal = self.reducers.minimal();
        let mut kept = vec![false; self.shapes.rows.len()];
        minimal.iter().for_each(|row| kept[row.index()] = true);
        (0..kept.len()).filter(|&index| !kept[index]).for_each(|index| self.store.discard(Row(index as u32)));

        let (mut stale, mut rows) = self.split_off_reducible(minimal);
        self.sort_by_lead(&mut stale);
        let tails: Vec<_> = stale.iter().map(|&row| Multiple::new(Id::ONE, row)).collect();
        rows.extend(self.reduce(&tails, Job::Remainders)?);
        stale.into_iter().for_each(|row| self.store.discard(row));
        self.sort_by_lead(&mut rows);
        Ok(Arc::new(ListLayout::new(&self.table, &self.shapes, &rows)))
    }

    /// The rows that have a reducible monomial in their tails, and the others.
    fn split_off_reducible(&self, rows: Vec<Row>) -> (Vec<Row>, Vec<Row>) {
        let mut known = vec![None; self.table.count()];
        let mut is_reducible =
            |&m: &Id| *known[m.index()].get_or_insert_with(|| self.reducers.choose(&self.table, m).is_some());
        let mut first_reducible = vec![None; self.shapes.sheets.len()];
        rows.into_iter().partition(|row| {
            let shape = self.shapes.rows[row.index()];
            let support = &self.shapes.sheets[shape.sheet as usize].support;
            let first = &mut first_reducible[shape.sheet as usize];
            let first = first.get_or_insert_with(|| support.iter().position(&mut is_reducible));
            first.is_some_and(|first| first < shape.length as usize)
        })
    }

    fn reduce(&mut self, multiples: &[Multiple], job: Job) -> Result<Vec<Row>, Error> {
        let grades = self.grading.split(&self.table, &self.shapes, multiples);
        let (shapes, reducers, store, control) = (&self.shapes, &self.reducers, &self.store, &self.control);
        let step = MatrixStep { shapes, reducers, store: &**store, control, recording: self.recording, job };
        let mut previous = std::mem::take(&mut self.previous);
        let results = step.run(&mut self.table, &mut previous, &grades)?;
        (self.previous, self.density) = (previous, None);
        let (first, mut matrices) = (self.shapes.rows.len() as u32, Vec::new());
        for NewRows { sheets, tails, density, recorded } in results {
            self.density = Some(density).filter(|_| grades.len() == 1);
            sheets.into_iter().for_each(|(support, rows)| self.shapes.push(support, &rows));
            self.store.append(tails);
            matrices.extend(recorded);
        }
        if self.recording.is_some() {
            self.steps.push(TraceStep::Reduce(job, matrices));
        }
        Ok((first..self.shapes.rows.len() as u32).map(Row).collect())
    }
}
