//! The coefficients of a workspace, behind an interface that hides the kernel's types.

use gb_arith::PrimeField;
use gb_poly::{Control, Error};
use rayon::prelude::*;

use crate::block::Task;
use crate::echelon::Strategy;
use crate::kernel::{Instructions, PrimeLanes, WithLanes, Words, dispatch};
use crate::matrix::{Matrix, Part};
use crate::shape::Row;
use crate::sheets::{self, Cut};

/// What to do with the rows of a matrix.
#[derive(Clone, Copy)]
pub(crate) enum Job {
    Echelon(Strategy),
    /// Reduce each by the pivots alone.
    Remainders,
}

/// What one part of a matrix gave.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// The leading column of each dense row; none after [`Job::Remainders`].
    pub(crate) leads: Vec<u32>,
    pub(crate) cuts: Vec<Cut>,
    pub(crate) zeros: usize,
}

pub(crate) trait Store: Send + Sync {
    fn kernel(&self) -> &'static str;
    fn push(&mut self, tail: &[u64]);
    fn discard(&mut self, row: Row);
    /// Appends the non-zero terms of the tail of `row`, greatest first.
    fn read(&self, row: Row, support: &[u32], terms: &mut Vec<(u64, u32)>);
    /// Stores the new rows in the order of the parts and their cuts.
    fn reduce(&mut self, matrix: &Matrix, job: Job, control: &Control) -> Result<Vec<Outcome>, Error>;
}

struct Stored<L: PrimeLanes> {
    lanes: L,
    rows: Vec<Words<L>>,
}

pub(crate) fn for_field(field: PrimeField) -> Box<dyn Store> {
    struct Empty;
    impl WithLanes for Empty {
        type Output = Box<dyn Store>;

        fn run<L: PrimeLanes>(self, lanes: L) -> Box<dyn Store> {
            Box::new(Stored { lanes, rows: Vec::new() })
        }
    }
    dispatch(field, Instructions::detect(), Empty)
}

impl<L: PrimeLanes> Stored<L> {
    fn reduce_part(&self, task: &Task<L>, job: Job) -> Result<(Outcome, Vec<Words<L>>), Error> {
        let ((leads, dense), zeros) = match job {
            Job::Remainders => ((Vec::new(), task.remainders()?), 0),
            Job::Echelon(strategy) => {
                let echelon = task.echelon(strategy)?;
                (echelon.rows.into_iter().map(|row| (row.lead, row.tail)).unzip(), echelon.zeros)
            }
        };
        let cuts = sheets::plan(&self.lanes, &dense);
        let mut rows = Vec::new();
        sheets::cut(&self.lanes, dense, &cuts, &mut rows);
        Ok((Outcome { leads, cuts, zeros }, rows))
    }
}

impl<L: PrimeLanes> Store for Stored<L> {
    fn kernel(&self) -> &'static str {
        self.lanes.name()
    }

    fn push(&mut self, tail: &[u64]) {
        self.rows.push(self.lanes.encode(tail));
    }

    fn discard(&mut self, row: Row) {
        self.rows[row.index()] = Words::<L>::default();
    }

    fn read(&self, row: Row, support: &[u32], terms: &mut Vec<(u64, u32)>) {
        let (words, mut end) = (&self.rows[row.index()], terms.len());
        terms.resize(end + support.len(), (0, 0));
        for (position, &monomial) in support.iter().enumerate().rev() {
            let coefficient = self.lanes.entry(words, position);
            terms[end] = (coefficient, monomial);
            end += usize::from(coefficient != 0);
        }
        terms.truncate(end);
    }

    fn reduce(&mut self, matrix: &Matrix, job: Job, control: &Control) -> Result<Vec<Outcome>, Error> {
        let reduce = |part: &Part| {
            self.reduce_part(&Task { lanes: &self.lanes, stored: &self.rows, matrix, part, control }, job)
        };
        let results: Vec<_> = match rayon::current_num_threads() {
            1 => matrix.parts.iter().map(reduce).collect::<Result<_, _>>()?,
            _ => matrix.parts.par_iter().map(reduce).collect::<Result<_, _>>()?,
        };
        let (outcomes, rows): (_, Vec<_>) = results.into_iter().unzip();
        self.rows.extend(rows.into_iter().flatten());
        Ok(outcomes)
    }
}
