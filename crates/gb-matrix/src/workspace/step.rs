//! One step: building and reducing the matrices of some multiples, one for each grade.

use std::sync::Mutex;

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error, Monomial};
use hashbrown::HashMap;

use crate::echelon::strategy::Strategy;
use crate::parallel::{self, Tickets, into_inner, lock};
use crate::storage::shape::{Multiple, Shapes};
use crate::store::{Erased, Job, Outcome, Store};
use crate::symbolic::builder::{Builder, RowPart};
use crate::symbolic::matrix::Matrix;
use crate::symbolic::reducers::ReducerSet;
use crate::symbolic::strips::PreviousMatrix;
use crate::trace::record::Recording;

pub(super) struct MatrixStep<'a> {
    pub(super) shapes: &'a Shapes,
    pub(super) reducers: &'a ReducerSet,
    pub(super) store: &'a dyn Store,
    pub(super) control: &'a Control,
    pub(super) recording: Option<Recording>,
    pub(super) job: Job,
}

/// A support, and the lead and length of each row on it.
type NewSheet = (Vec<Id>, Vec<(Id, u32)>);

/// What one matrix gave.
pub(super) struct NewRows {
    pub(super) sheets: Vec<NewSheet>,
    pub(super) tails: Erased,
    /// The share of the free columns that a row takes up, on average.
    pub(super) density: f64,
    pub(super) recorded: Option<(Matrix, Outcome)>,
}

impl NewRows {
    fn monomials(&mut self) -> impl Iterator<Item = &mut Id> {
        let sheets = self.sheets.iter_mut();
        sheets.flat_map(|(support, rows)| support.iter_mut().chain(rows.iter_mut().map(|(lead, _)| lead)))
    }
}

impl MatrixStep<'_> {
    /// What the matrices gave, in the order of `grades`.
    pub(super) fn run(
        &self,
        table: &mut Table,
        previous: &mut PreviousMatrix,
        grades: &[Vec<Multiple>],
    ) -> Result<Vec<NewRows>, Error> {
        if let [multiples] = grades {
            return Ok(Vec::from_iter(self.reduce(table, previous, multiples)?));
        }
        // No other matrix will meet the monomials of a grade, so each thread forgets them as it goes.
        let (known, tickets) = (table.count(), Tickets::new(grades.len()));
        let results: Vec<_> = grades.iter().map(|_| Mutex::new(None)).collect();
        let mut copies: Vec<_> = (1..parallel::threads(grades.len())).map(|_| table.clone()).collect();
        let tables: Vec<_> = copies.iter_mut().chain([&mut *table]).map(Mutex::new).collect();
        parallel::for_each(tables.len(), &|thread| {
            let mut previous = PreviousMatrix::default();
            while let Some(grade) = tickets.take() {
                *lock(&results[grade]) = lock(&tables[thread]).aside(|table| {
                    previous.forget_strips();
                    let Some(mut rows) = self.reduce(table, &mut previous, &grades[grade])? else {
                        return Ok(None);
                    };
                    let mut new = HashMap::<Id, Monomial>::new();
                    for &mut id in rows.monomials().filter(|id| id.index() >= known) {
                        new.entry(id).or_insert_with(|| table.monomial(id));
                    }
                    Ok::<_, Error>(Some((rows, new)))
                })?;
            }
            Ok(())
        })?;
        let settle = |(mut rows, new): (NewRows, HashMap<Id, Monomial>)| {
            for id in rows.monomials().filter(|id| id.index() >= known) {
                *id = table.intern(&new[id])?;
            }
            Ok(rows)
        };
        results.into_iter().filter_map(into_inner).map(settle).collect()
    }

    /// The matrix, and the monomial of each column.
    fn build(
        &self,
        table: &mut Table,
        previous: &mut PreviousMatrix,
        multiples: &[Multiple],
    ) -> Result<(Matrix, Vec<Id>), Error> {
        let part = if matches!(self.job, Job::Remainders) { RowPart::Tail } else { RowPart::Whole };
        let builder = Builder::new(table, self.shapes, previous, self.control);
        Ok(builder
            .build(multiples, part, &|table, monomial| self.reducers.choose(table, monomial))?
            .arrange())
    }

    fn reduce(
        &self,
        table: &mut Table,
        previous: &mut PreviousMatrix,
        multiples: &[Multiple],
    ) -> Result<Option<NewRows>, Error> {
        let ((mut matrix, mut monomials), mut job) = (self.build(table, previous, multiples)?, self.job);
        if let (Job::Echelon(strategy), Some(Recording::Independent)) = (job, self.recording) {
            let useful = self.store.independent(&matrix, strategy, self.control)?.into_iter();
            let kept =
                useful.zip(&matrix.positions).filter_map(|(useful, &at)| useful.then_some(multiples[at]));
            let kept: Vec<_> = kept.collect();
            previous.keep(matrix.columns, monomials);
            ((matrix, monomials), job) =
                (self.build(table, previous, &kept)?, Job::Echelon(Strategy::Exhaustive));
        }
        let (outcome, tails) = self.store.reduce(&matrix, job, self.control)?;
        let lead = |position: usize| match job {
            Job::Remainders => self.shapes.rows[matrix.rows[position].source.index()].lead,
            Job::Echelon(_) => monomials[outcome.leads[position] as usize],
        };
        let sheets = outcome.sheets.iter().map(|plan| {
            let support = plan.columns.iter().map(|&column| monomials[column as usize]).collect();
            (support, plan.rows.iter().map(|&(position, length)| (lead(position), length)).collect())
        });
        let sheets: Vec<_> = sheets.collect();
        let lengths =
            || outcome.sheets.iter().flat_map(|plan| &plan.rows).map(|&(_, length)| f64::from(length));
        let density = lengths().sum::<f64>() / (lengths().count() * matrix.free.max(1)) as f64;
        let recorded = (self.recording.is_some() && !sheets.is_empty()).then(|| (matrix.clone(), outcome));
        previous.keep(matrix.columns, monomials);
        Ok((!sheets.is_empty()).then_some(NewRows { sheets, tails, density, recorded }))
    }
}
