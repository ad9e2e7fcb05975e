//! The coefficients of a workspace, behind an interface that hides the kernel's types.

use std::sync::Arc;

use gb_arith::PrimeField;
use gb_poly::{Control, Error, PolynomialList};
use rayon::prelude::*;

use crate::block::Task;
use crate::echelon::Strategy;
use crate::kernel::{Instructions, PrimeLanes, WithLanes, Words, dispatch};
use crate::listing::Layout;
use crate::matrix::{Matrix, Part};
use crate::ordered::{self, NewSheet};
use crate::shape::Row;
use crate::sheets::{self, Cut};

/// What to do with the rows of a matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Echelon(Strategy),
    /// Reduce each by the pivots alone.
    Remainders,
}

/// What one part of a matrix gave.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// The leading column of each row that the cuts name; none after [`Job::Remainders`].
    pub(crate) leads: Vec<u32>,
    pub(crate) cuts: Vec<Cut>,
    pub(crate) zeros: usize,
}

/// Both reductions store the new rows in the order of the parts and their cuts.
pub(crate) trait Store: Send + Sync {
    fn kernel(&self) -> &'static str;
    fn width(&self) -> usize;
    fn reduce_ordered(&mut self, block: ordered::Block) -> Result<Vec<NewSheet>, Error>;
    fn push(&mut self, tail: &[u64]);
    fn discard(&mut self, row: Row);
    fn tail(&self, row: Row, length: usize) -> Vec<u64>;
    fn into_list(self: Box<Self>, layout: &Arc<Layout>) -> PolynomialList<u64>;
    fn reduce(&mut self, matrix: &Matrix, job: Job, control: &Control) -> Result<Vec<Outcome>, Error>;
    fn reduce_ranked(&mut self, matrix: &Matrix, control: &Control) -> Result<Vec<Outcome>, Error>;
    /// The ranks of some rows that span them all.
    fn independent(&self, matrix: &Matrix, strategy: Strategy, control: &Control) -> Result<Vec<u32>, Error>;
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
    fn map_parts<T: Send>(
        &self,
        matrix: &Matrix,
        control: &Control,
        work: impl Fn(&Task<L>) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let work =
            |part: &Part| work(&Task { lanes: &self.lanes, stored: &self.rows, matrix, part, control });
        matrix.parts.par_iter().map(work).collect()
    }

    fn keep(&mut self, results: Vec<(Outcome, Vec<Words<L>>)>) -> Vec<Outcome> {
        let (outcomes, rows): (_, Vec<_>) = results.into_iter().unzip();
        self.rows.extend(rows.into_iter().flatten());
        outcomes
    }
}

impl<L: PrimeLanes> Store for Stored<L> {
    fn kernel(&self) -> &'static str {
        self.lanes.name()
    }

    fn width(&self) -> usize {
        L::WIDTH
    }

    fn reduce_ordered(&mut self, block: ordered::Block) -> Result<Vec<NewSheet>, Error> {
        crate::ordered_sweep::reduce(&self.lanes, &mut self.rows, block)
    }

    fn push(&mut self, tail: &[u64]) {
        self.rows.push(self.lanes.encode(tail));
    }

    fn discard(&mut self, row: Row) {
        self.rows[row.index()] = Words::<L>::default();
    }

    fn tail(&self, row: Row, length: usize) -> Vec<u64> {
        (0..length).map(|position| self.lanes.entry(&self.rows[row.index()], position)).collect()
    }

    fn into_list(self: Box<Self>, layout: &Arc<Layout>) -> PolynomialList<u64> {
        layout.list(self.lanes, self.rows)
    }

    fn reduce(&mut self, matrix: &Matrix, job: Job, control: &Control) -> Result<Vec<Outcome>, Error> {
        let results = self.map_parts(matrix, control, |task| {
            let ((leads, dense), zeros) = match job {
                Job::Remainders => ((Vec::new(), task.remainders()?), 0),
                Job::Echelon(strategy) => {
                    let echelon = task.echelon(strategy)?;
                    (echelon.rows.into_iter().map(|row| (row.lead, row.tail)).unzip(), echelon.zeros)
                }
            };
            let cuts = sheets::plan(task.lanes, &dense);
            let rows = sheets::cut(task.lanes, dense, &cuts);
            Ok((Outcome { leads, cuts, zeros }, rows))
        })?;
        Ok(self.keep(results))
    }

    fn reduce_ranked(&mut self, matrix: &Matrix, control: &Control) -> Result<Vec<Outcome>, Error> {
        let results = self.map_parts(matrix, control, |task| {
            let ranked = task.ranked()?;
            let zeros = ranked.leads.len() - ranked.tails.len();
            let leads = ranked.leads.into_iter().map(Option::unwrap_or_default).collect();
            Ok((Outcome { leads, cuts: ranked.cuts, zeros }, ranked.tails))
        })?;
        Ok(self.keep(results))
    }

    fn independent(&self, matrix: &Matrix, strategy: Strategy, control: &Control) -> Result<Vec<u32>, Error> {
        let ranks = self.map_parts(matrix, control, |task| {
            Ok(task
                .independent(strategy)?
                .into_iter()
                .map(|position| task.part.rows[position].rank)
                .collect::<Vec<_>>())
        })?;
        Ok(ranks.concat())
    }
}
