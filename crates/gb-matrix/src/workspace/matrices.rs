//! A workspace without its field, so that it is compiled once.

use std::sync::{Arc, Once};

use gb_arith::{PrimeField, sort};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error, Polynomial, Ring, parallel};

use super::forecast::{Census, Forecast};
use super::step::{MatrixStep, NewRows};
use crate::echelon::strategy::Strategy;
use crate::storage::list::ListLayout;
use crate::storage::shape::{Multiple, Row, Shapes};
use crate::store::{Job, Store};
use crate::symbolic::grading::Grading;
use crate::symbolic::preprocessor::Preprocessor;
use crate::symbolic::reducers::ReducerSet;
use crate::trace::record::{Recording, TraceStep};
use crate::trace::recorder::Recorder;
use crate::trace::selection::Witness;

/// The stored rows of a [`Workspace`](crate::Workspace), its reducers, and the trace so far.
#[doc(hidden)]
pub struct Matrices {
    /// The monomials of the rows.
    pub table: Table,
    pub(super) control: Control,
    pub(super) shapes: Shapes,
    pub(super) store: Box<dyn Store>,
    pub(super) recorder: Option<Recorder>,
    pub(super) preprocessor: Preprocessor,
    is_graded: bool,
    reducers: ReducerSet,
    grading: Grading,
    density: Option<f64>,
    forecast: Forecast,
    /// Whether the next echelon form is to look for its row rank profile.
    pub wants_profile: bool,
    /// Those multiples of the latest one that are independent of the ones with lower leads, modulo every
    /// companion's prime too, if they were wanted and came cheap.
    pub profile: Option<Vec<Multiple>>,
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
        keep_freed_memory();
        control.report_kernel(store.kernel());
        let (variables, is_graded) = (ring.variables(), ring.order().is_graded());
        Self {
            table,
            control: control.clone(),
            shapes: Shapes::default(),
            store,
            recorder: None,
            preprocessor: Preprocessor::new(variables, ring.order(), is_boolean),
            is_graded,
            reducers: ReducerSet::default(),
            grading: Grading::new(variables, is_boolean),
            density: None,
            forecast: Forecast::default(),
            wants_profile: false,
            profile: None,
        }
    }

    /// Makes an empty, recording workspace compute the basis of its input modulo another prime as well, as
    /// surely as a run of its own would. See [`Trace::take_companions`](crate::Trace::take_companions).
    pub fn accompany(&mut self, field: PrimeField, inputs: Vec<Polynomial<u64>>) {
        self.recorder.as_mut().expect("the workspace is recording").accompany(field, inputs);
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

    /// The leading monomial of a multiple.
    pub fn level(&mut self, Multiple { row, multiplier }: Multiple) -> Result<Id, Error> {
        self.table.multiply(multiplier, self.lead(row))
    }

    /// Whether a reducer's lead divides the lead of `row`.
    pub fn is_reducible(&self, row: Row) -> bool {
        self.reducers.first(&self.table, self.lead(row)).is_some()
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
        sort::by(rows, |&a, &b| self.table.compare(self.lead(a), self.lead(b)));
    }

    /// Reduces the tails of the minimal reducers, and discards all other rows.
    pub(super) fn reduce_tails(&mut self) -> Result<Arc<ListLayout>, Error> {
        if let Some(recorder) = &mut self.recorder
            && !recorder.steps.iter().any(|step| matches!(step, TraceStep::Signed { .. }))
        {
            recorder.witness = Witness::new(&*self.store, &self.shapes);
        }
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
            |&m: &Id| *known[m.index()].get_or_insert_with(|| self.reducers.first(&self.table, m).is_some());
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
        let Self { table, control, shapes, store, recorder, preprocessor, reducers, grading, .. } = self;
        let grades = grading.split(table, shapes, multiples);
        let recording = recorder.as_ref().map(|recorder| recorder.recording);
        // A pass leaves no matrix to follow, so the companions take part in it. Otherwise they are one step
        // behind, so that another thread can take them.
        let may_stream = preprocessor.has_short_keys()
            && grades.iter().any(|grade| self.forecast.for_streaming(grade.len()).is_some());
        let is_followed = !may_stream && recorder.as_ref().is_some_and(Recorder::has_companions);
        // Rows that were selected beforehand have a profile of their own.
        let wants_profile =
            std::mem::take(&mut self.wants_profile) && recording != Some(Recording::Independent);
        let mut run = |companions: Vec<&dyn Store>| {
            let (stores, forecast) = (&[vec![&**store], companions].concat(), self.forecast);
            let step =
                MatrixStep { shapes, stores, control, recording, is_followed, wants_profile, forecast, job };
            preprocessor
                .run(table, (shapes, reducers), multiples, control, &|builder| step.run(builder, &grades))
        };
        let (followed, results) = match recorder {
            Some(recorder) if is_followed => {
                parallel::join(|| recorder.catch_up(control), || run(Vec::new()))
            }
            Some(recorder) if recorder.has_companions() => {
                recorder.catch_up(control)?;
                (Ok(()), run(recorder.companion_stores()))
            }
            _ => (Ok(()), run(Vec::new())),
        };
        let (first, mut matrices, mut paced) = (self.shapes.rows.len() as u32, Vec::new(), Vec::new());
        let mut total = Census::default();
        self.profile = wants_profile.then(Vec::new);
        for NewRows { sheets, tails, companions, census, profile, recorded } in followed.and(results)? {
            total.add(census);
            self.profile = self.profile.take().zip(profile).map(|(mut all, own)| {
                all.extend(own);
                all
            });
            sheets.into_iter().for_each(|(support, rows)| self.shapes.push(support, &rows));
            self.store.append(tails);
            paced.push(companions);
            matrices.extend(recorded);
        }
        self.density = total.density().filter(|_| grades.len() == 1);
        self.forecast.update(total, multiples.len(), self.shapes.rows.len() - first as usize);
        self.reducers.prefers_short = self.is_graded && self.forecast.is_hollow;
        if let Some(recorder) = &mut self.recorder {
            recorder.steps.push(TraceStep::Reduce(job, matrices));
            if !is_followed {
                recorder.keep_pace(paced);
            }
        }
        Ok((first..self.shapes.rows.len() as u32).map(Row).collect())
    }
}

/// Each matrix frees what the next allocates again, and faulting those pages in anew can take a quarter of
/// the time. The GNU allocator keeps freed blocks up to the largest size that it has seen freed, within
/// 32 MiB, so it is shown one. The block is never touched, and does nothing under another allocator.
fn keep_freed_memory() {
    const LARGEST_KEPT: usize = 24 << 20;
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let mut block = Vec::<u8>::new();
        let _ = block.try_reserve_exact(LARGEST_KEPT);
        std::hint::black_box(block);
    });
}
