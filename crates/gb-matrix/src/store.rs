//! The coefficients of the stored rows, behind an interface that hides the field and its kernel.
//!
//! All that lies above this file is compiled once. Only what it calls is compiled for each kernel.

use std::any::Any;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use gb_arith::{Field, GeneralField, PrimeField};
use gb_poly::{Control, Counter, Error, PolynomialList};

use crate::echelon::block::{DenseRow, Reduction};
use crate::echelon::form::Echelon;
use crate::echelon::strategy::Strategy;
use crate::kernel::choice::{WithKernel, dispatch, dispatch_general};
use crate::kernel::interface::{Coefficient, Kernel, Tail};
use crate::kernel::plain::Plain;
use crate::kernel::simd::Instructions;
use crate::parallel::{into_inner, lock};
use crate::signature::block::{BlockSheet, SignatureBlock};
use crate::signature::sweep;
use crate::storage::list::ListLayout;
use crate::storage::shape::Row;
use crate::storage::sheets::{self, SheetPlan};
use crate::symbolic::matrix::{Matrix, NO_COLUMN};

/// What to do with the rows of a matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Echelon(Strategy),
    /// The rows are independent. Their echelon form may lack the known rows that are skipped.
    Independent,
    /// Reduce each tail by the pivots alone.
    Remainders,
}

/// The shape of what a matrix gave.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// The leading column of each new row, ascending; none after [`Job::Remainders`].
    pub(crate) leads: Vec<u32>,
    pub(crate) sheets: Vec<SheetPlan>,
}

impl Outcome {
    /// The number of rows that it stores.
    pub(crate) fn rows(&self) -> usize {
        self.sheets.iter().map(|plan| plan.rows.len()).sum()
    }

    /// Every place where it names a column.
    pub(crate) fn columns(&mut self) -> impl Iterator<Item = &mut u32> {
        self.sheets.iter_mut().flat_map(|plan| &mut plan.columns).chain(&mut self.leads)
    }
}

/// A value whose type only the store and its field know.
pub(crate) type Erased = Box<dyn Any + Send>;

fn unerased<T: 'static>(value: Erased) -> T {
    *value.downcast().expect("a store is used with one field")
}

pub(crate) trait Store: Send + Sync {
    fn kernel(&self) -> &'static str;
    fn lanes(&self) -> usize;
    fn push_erased(&mut self, tail: Erased);
    fn tail_erased(&self, row: Row, length: usize) -> Erased;
    fn list_erased(self: Box<Self>, layout: &Arc<ListLayout>) -> Erased;
    fn discard(&mut self, row: Row);
    /// The field, if its prime is odd and below 2^31. Only then can a tail be read as `residues`.
    fn small_field(&self) -> Option<PrimeField>;
    fn residues<'a>(&'a self, row: Row, part: Range<usize>, scratch: &'a mut Vec<i32>) -> &'a [i32];
    /// Gives the new tails, for [`append`](Self::append).
    fn reduce(&self, matrix: &Matrix, job: Job, control: &Control) -> Result<(Outcome, Erased), Error>;
    /// The same for a known outcome, with the positions of the [useful](Echelon::useful) rows, or `None`
    /// if the new rows do not fit it. Unless `is_thorough`, no row is looked at once the known rank is reached.
    fn repeat(
        &self,
        matrix: &Matrix,
        job: Job,
        known: &Outcome,
        is_thorough: bool,
        control: &Control,
    ) -> Result<Option<(Erased, Vec<usize>)>, Error>;
    fn append(&mut self, tails: Erased);
    /// Appends the rows that do not vanish.
    fn reduce_signed(&mut self, block: SignatureBlock) -> Result<Vec<BlockSheet>, Error>;
}

impl dyn Store {
    /// An empty store, on the fastest kernel for `field`.
    pub(crate) fn new<F: Field>(field: &F) -> Box<Self> {
        // A constant condition spares the compiler a plain kernel for the fields that never use one.
        if F::HAS_KERNEL {
            tuned(field)
        } else {
            Box::new(Tails { kernel: Plain(field.clone()), rows: Vec::new() })
        }
    }

    /// Appends a row, given the coefficients of its tail by ascending monomial.
    pub(crate) fn push<F: Field>(&mut self, tail: Vec<F::Element>) {
        self.push_erased(Box::new(tail));
    }

    pub(crate) fn tail<F: Field>(&self, row: Row, length: usize) -> Vec<F::Element> {
        unerased(self.tail_erased(row, length))
    }

    pub(crate) fn into_list<F: Field>(
        self: Box<Self>,
        layout: &Arc<ListLayout>,
    ) -> PolynomialList<F::Element> {
        unerased(self.list_erased(layout))
    }
}

fn tuned(field: &dyn Any) -> Box<dyn Store> {
    struct Empty;
    impl<F> WithKernel<F> for Empty {
        type Output = Box<dyn Store>;

        fn run<K: Kernel>(self, kernel: K) -> Box<dyn Store> {
            Box::new(Tails { kernel, rows: Vec::new() })
        }
    }
    if let Some(general) = field.downcast_ref::<GeneralField>() {
        return dispatch_general(general.clone(), Instructions::detect(), Empty);
    }
    let field: &PrimeField = field.downcast_ref().expect("only the fields of gb-arith claim a kernel");
    dispatch(*field, Instructions::detect(), Empty)
}

struct Tails<K: Kernel> {
    kernel: K,
    rows: Vec<Tail<K>>,
}

impl<K: Kernel> Tails<K> {
    fn reduction<'a>(&'a self, matrix: &'a Matrix, control: &'a Control) -> Reduction<'a, K> {
        Reduction { kernel: &self.kernel, stored: &self.rows, matrix, control }
    }

    /// What `job` gives, after `narrow` has seen the tails.
    fn run(
        reduction: Reduction<K>,
        (job, known): (Job, Option<&[u32]>),
        narrow: &(dyn Fn(usize, &mut [Tail<K>]) + Sync),
    ) -> Result<Reduced<K>, Error> {
        let (strategy, rank) = match job {
            Job::Echelon(strategy) => (strategy, known.map(<[_]>::len)),
            Job::Independent => (Strategy::Exhaustive, None),
            Job::Remainders => {
                let useful = (0..reduction.matrix.rows.len()).collect();
                return Ok(Reduced { leads: Vec::new(), tails: reduction.remainders(narrow)?, useful });
            }
        };
        let Echelon { mut rows, useful, zeros } = reduction.echelon(strategy, rank)?;
        if let (Job::Independent, Some(known)) = (job, known) {
            let mut found = rows.into_iter().peekable();
            let missing = || DenseRow { lead: NO_COLUMN, tail: Tail::<K>::default() };
            rows = known
                .iter()
                .map(|&lead| found.next_if(|row| row.lead == lead).unwrap_or_else(missing))
                .collect();
        }
        reduction.control.count(Counter::ZeroReductions, zeros as u64);
        let (leads, mut tails): (_, Vec<_>) = rows.into_iter().map(|row| (row.lead, row.tail)).unzip();
        narrow(0, &mut tails);
        Ok(Reduced { leads, tails, useful })
    }
}

struct Reduced<K: Kernel> {
    leads: Vec<u32>,
    tails: Vec<Tail<K>>,
    useful: Vec<usize>,
}

impl<K: Kernel> Store for Tails<K> {
    fn kernel(&self) -> &'static str {
        self.kernel.name()
    }

    fn lanes(&self) -> usize {
        K::WIDTH
    }

    fn push_erased(&mut self, tail: Erased) {
        self.rows.push(self.kernel.encode(&unerased::<Vec<Coefficient<K>>>(tail)));
    }

    fn tail_erased(&self, row: Row, length: usize) -> Erased {
        Box::new((0..length).map(|at| self.kernel.entry(&self.rows[row.index()], at)).collect::<Vec<_>>())
    }

    fn list_erased(self: Box<Self>, layout: &Arc<ListLayout>) -> Erased {
        Box::new(layout.list(self.kernel, self.rows))
    }

    fn small_field(&self) -> Option<PrimeField> {
        self.kernel.small_field()
    }

    fn residues<'a>(&'a self, row: Row, part: Range<usize>, scratch: &'a mut Vec<i32>) -> &'a [i32] {
        self.kernel.residues(&self.rows[row.index()][part], scratch)
    }

    fn discard(&mut self, row: Row) {
        self.rows[row.index()] = Tail::<K>::default();
    }

    fn reduce(&self, matrix: &Matrix, job: Job, control: &Control) -> Result<(Outcome, Erased), Error> {
        let by_block = Mutex::new(vec![Vec::new(); 1 + matrix.rows.len() / K::WIDTH]);
        let Reduced { leads, tails, .. } =
            Self::run(self.reduction(matrix, control), (job, None), &|first, tails| {
                let mut plans = sheets::narrow(&self.kernel, tails);
                plans.iter_mut().flat_map(|plan| &mut plan.rows).for_each(|(position, _)| *position += first);
                lock(&by_block)[first / K::WIDTH] = plans;
            })?;
        let sheets: Vec<_> = into_inner(by_block).into_iter().flatten().collect();
        let tails = Box::new(sheets::in_order::<K>(tails, &sheets));
        Ok((Outcome { leads, sheets }, tails))
    }

    fn repeat(
        &self,
        matrix: &Matrix,
        job: Job,
        known: &Outcome,
        is_thorough: bool,
        control: &Control,
    ) -> Result<Option<(Erased, Vec<usize>)>, Error> {
        let (columns, fits) = (sheets::columns_by_row(&known.sheets), AtomicBool::new(true));
        let job = (job, (!is_thorough).then_some(&known.leads[..]));
        let Reduced { leads, tails, useful } =
            Self::run(self.reduction(matrix, control), job, &|first, tails| {
                for (tail, columns) in tails.iter_mut().zip(&columns[first..]) {
                    fits.fetch_and(
                        columns.is_none_or(|columns| sheets::narrow_to(&self.kernel, tail, columns)),
                        Relaxed,
                    );
                }
            })?;
        let agrees = |((found, known), columns): (_, &Option<_>)| found == known || columns.is_none();
        let fits = fits.into_inner()
            && leads.len() == known.leads.len()
            && leads.iter().zip(&known.leads).zip(&columns).all(agrees);
        Ok(fits.then(|| (Box::new(sheets::in_order::<K>(tails, &known.sheets)) as Erased, useful)))
    }

    fn append(&mut self, tails: Erased) {
        self.rows.append(&mut unerased(tails));
    }

    fn reduce_signed(&mut self, block: SignatureBlock) -> Result<Vec<BlockSheet>, Error> {
        sweep::reduce(&self.kernel, &mut self.rows, block)
    }
}
