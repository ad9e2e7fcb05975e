mod exchange;

use std::sync::Arc;

use gb_arith::{Field, PrimeField};
use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};
use hashbrown::HashMap;

use crate::echelon::Strategy;
use crate::grading::Grading;
use crate::listing::Layout;
use crate::reducers::Reducers;
use crate::round::{Harvest, Round};
use crate::shape::{Multiple, Row, Shapes};
use crate::store::{self, Job, Store};
use crate::strips::Memory;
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
    grading: Grading,
    memory: Memory,
    density: Option<f64>,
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
            memory: Memory::default(),
            density: None,
            grading: Grading::new(ring.variables(), ring.is_boolean()),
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
        self.grading.unite(&self.table, interned.monomials());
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
        // Under lex a lower lead comes with a tail of higher degree, and reducing by that runs away.
        if self.ring.order().is_graded() {
            self.reducers.drop_superseded();
        }
    }

    /// Reduces `multiples` fully by the reducers, and stores the reduced echelon form of what is
    /// left. Returns the new rows by descending lead.
    pub fn echelon(&mut self, multiples: &[Multiple], strategy: Strategy) -> Result<Vec<Row>, Error> {
        let mut multiples = multiples.to_vec();
        multiples.sort_unstable_by_key(|m| (self.shapes.rows[m.row.index()].sheet, m.multiplier, m.row));
        multiples.dedup();
        let mut rows = self.reduce(&multiples, Job::Echelon(strategy))?;
        rows.sort_unstable_by(|&a, &b| self.table.compare(self.lead(b), self.lead(a)));
        Ok(rows)
    }

    /// Roughly the share of non-zero entries in the rows of the latest echelon form, unless there were
    /// none or the multiples fell into several independent matrices.
    #[doc(hidden)]
    pub fn density(&self) -> Option<f64> {
        self.density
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
        self.reducers.drop_superseded();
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
        let mut tails: Vec<_> = stale.iter().map(|&row| Multiple::new(Id::ONE, row)).collect();
        tails.sort_unstable_by(|a, b| self.table.compare(self.lead(a.row), self.lead(b.row)));
        rows.extend(self.reduce(&tails, Job::Remainders)?);
        stale.into_iter().for_each(|row| self.store.discard(row));
        rows.sort_unstable_by(|&a, &b| self.table.compare(self.lead(a), self.lead(b)));
        Ok(rows)
    }

    fn reduce(&mut self, multiples: &[Multiple], job: Job) -> Result<Vec<Row>, Error> {
        let grades = self.grading.split(&self.table, multiples, |m| [m.multiplier, self.lead(m.row)]);
        let Self { shapes, reducers, store, control, recording, .. } = self;
        let recording = recording.as_ref().map(|(recording, _)| *recording);
        let mut memory = std::mem::take(&mut self.memory);
        let harvests = Round { shapes, reducers, store: &**store, control, recording, job }.run(
            &mut self.table,
            &mut memory,
            &grades,
        )?;
        self.memory = memory;
        let (first, mut matrices) = (self.shapes.rows.len() as u32, Vec::new());
        self.density = None;
        for Harvest { sheets, rows, free, recorded } in harvests {
            if grades.len() == 1 {
                let lengths =
                    || sheets.iter().flat_map(|(_, rows)| rows).map(|&(_, length)| f64::from(length));
                self.density = Some(lengths().sum::<f64>() / (lengths().count() * free.max(1)) as f64);
            }
            sheets.into_iter().for_each(|(support, rows)| self.shapes.push(support.into(), rows.into_iter()));
            self.store.append(rows);
            matrices.extend(recorded);
        }
        self.record(|| Step::Reduce(job, matrices));
        Ok((first..self.shapes.rows.len() as u32).map(Row).collect())
    }

    pub(crate) fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    pub(crate) fn record(&mut self, step: impl FnOnce() -> Step) {
        if let Some((_, steps)) = &mut self.recording {
            steps.push(step());
        }
    }
}
