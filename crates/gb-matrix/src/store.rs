//! The coefficients of a workspace, behind an interface that hides the kernel's types.

use std::any::Any;
use std::sync::Arc;

use gb_arith::PrimeField;
use gb_poly::{Control, Counter, Error, PolynomialList};

use crate::block::Task;
use crate::echelon::Strategy;
use crate::kernel::{Instructions, PrimeLanes, WithLanes, Words, dispatch};
use crate::listing::Layout;
use crate::matrix::Matrix;
use crate::ordered::{self, NewSheet};
use crate::shape::Row;
use crate::sheets::{self, Cut};

/// What to do with the rows of a matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Echelon(Strategy),
    /// Reduce each tail by the pivots alone.
    Remainders,
}

/// The shape of what a matrix gave.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// The leading column of each row that the cuts name; none after [`Job::Remainders`].
    pub(crate) leads: Vec<u32>,
    pub(crate) cuts: Vec<Cut>,
}

/// The coefficients of what a matrix gave, in the order of the cuts.
pub(crate) struct NewRows(Box<dyn Any + Send>);

pub(crate) trait Store: Send + Sync {
    fn kernel(&self) -> &'static str;
    fn width(&self) -> usize;
    fn push(&mut self, tail: &[u64]);
    fn append(&mut self, rows: NewRows);
    fn discard(&mut self, row: Row);
    fn tail(&self, row: Row, length: usize) -> Vec<u64>;
    fn into_list(self: Box<Self>, layout: &Arc<Layout>) -> PolynomialList<u64>;
    fn reduce(&self, matrix: &Matrix, job: Job, control: &Control) -> Result<(Outcome, NewRows), Error>;
    fn reduce_ordered(&mut self, block: ordered::Block) -> Result<Vec<NewSheet>, Error>;
    /// The positions of some rows that span them all.
    fn independent(
        &self,
        matrix: &Matrix,
        strategy: Strategy,
        control: &Control,
    ) -> Result<Vec<usize>, Error>;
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

    fn append(&mut self, rows: NewRows) {
        self.rows.extend(*rows.0.downcast::<Vec<Words<L>>>().expect("this store made the rows"));
    }

    fn reduce(&self, matrix: &Matrix, job: Job, control: &Control) -> Result<(Outcome, NewRows), Error> {
        let task = Task { lanes: &self.lanes, stored: &self.rows, matrix, control };
        let cut = |first: usize, dense: Vec<Words<L>>| {
            let mut cuts = sheets::plan(&self.lanes, &dense);
            let rows = sheets::cut(&self.lanes, dense, &cuts);
            cuts.iter_mut().flat_map(|cut| &mut cut.rows).for_each(|(position, _)| *position += first);
            vec![(cuts, rows)]
        };
        let (leads, parts) = match job {
            Job::Remainders => (Vec::new(), task.remainders(cut)?),
            Job::Echelon(strategy) => {
                let echelon = task.echelon(strategy, None)?;
                control.count(Counter::ZeroReductions, echelon.zeros as u64);
                let (leads, dense) = echelon.rows.into_iter().map(|row| (row.lead, row.tail)).unzip();
                (leads, cut(0, dense))
            }
        };
        let (cuts, rows): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let (cuts, rows) =
            (cuts.into_iter().flatten().collect(), rows.into_iter().flatten().collect::<Vec<_>>());
        Ok((Outcome { leads, cuts }, NewRows(Box::new(rows))))
    }

    fn independent(
        &self,
        matrix: &Matrix,
        strategy: Strategy,
        control: &Control,
    ) -> Result<Vec<usize>, Error> {
        Task { lanes: &self.lanes, stored: &self.rows, matrix, control }.independent(strategy)
    }
}
