//! The matrices of one computation, kept to be run again on other coefficients.

use std::sync::Arc;

use gb_arith::{Field, PrimeField};
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList};
use rayon::prelude::*;

use crate::block::Task;
use crate::echelon::Strategy;
use crate::kernel::{Element, Instructions, Lanes, Plain, PrimeLanes, WithLanes, Words, dispatch};
use crate::listing::Layout;
use crate::matrix::Matrix;
use crate::ordered_trace::Recorded;
use crate::sheets;
use crate::store::{Job, Outcome};

/// Which rows a [`Trace`] keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recording {
    /// As many as are independent, which is slow to learn but leaves the least to replay.
    Independent,
    /// All the rows of each matrix that gave something, which costs nothing to learn.
    Redundant,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// The next input, which has these monomials, descending.
    Insert(Vec<Monomial>),
    Reduce(Job, Vec<(Matrix, Outcome)>),
    Ordered(Recorded),
}

/// What a [recording](crate::Workspace::recording) workspace did, without the coefficients.
///
/// A replay trusts the recording: rows that vanished then are not looked at again. Its result lies
/// in the ideal of its input, and is the reduced basis if both choices of coefficients were generic.
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) steps: Vec<Step>,
    pub(crate) layout: Arc<Layout>,
}

/// The dense rows of a matrix, or `None` if it does not have the leading columns given.
type Solved<L> = Result<Option<Vec<Words<L>>>, Error>;

impl Trace {
    /// Runs the recording modulo another prime, on one polynomial for each that was inserted.
    /// `None` if a leading term vanishes, or a term appears that the recording did not have.
    pub fn replay(
        &self,
        field: PrimeField,
        inputs: &[Polynomial<u64>],
        control: &Control,
    ) -> Result<Option<PolynomialList<u64>>, Error> {
        struct Replay<'a>(&'a Trace, &'a [Polynomial<u64>], &'a Control);
        impl WithLanes for Replay<'_> {
            type Output = Result<Option<PolynomialList<u64>>, Error>;

            fn run<L: PrimeLanes>(self, lanes: L) -> Self::Output {
                self.0.run(lanes, self.1, true, self.2, Recorded::replay, |task, strategy, leads| {
                    let rows = task.echelon(strategy, Some(leads.len()))?.rows;
                    let same = rows.iter().map(|row| &row.lead).eq(leads);
                    Ok(same.then(|| rows.into_iter().map(|row| row.tail).collect()))
                })
            }
        }
        dispatch(field, Instructions::detect(), Replay(self, inputs, control))
    }

    /// Runs the recording in inexact arithmetic, where it alone says which terms are zero.
    /// Pivots are chosen by `magnitude`; `None` if a chosen one has no inverse, or the recording is
    /// of a signature algorithm.
    pub fn replay_inexact<F: Field>(
        &self,
        field: &F,
        inputs: &[Polynomial<F::Element>],
        magnitude: impl Fn(&F::Element) -> f64 + Sync,
        control: &Control,
    ) -> Result<Option<PolynomialList<F::Element>>, Error> {
        self.run(
            Plain(field.clone()),
            inputs,
            false,
            control,
            |_, _, _, _| Ok(false),
            |task, _, leads| solve_for(field, task.remainders(|_, rows| rows)?, leads, &magnitude, control),
        )
    }

    fn run<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[Polynomial<Element<L>>],
        exact: bool,
        control: &Control,
        ordered: impl Fn(&Recorded, &L, &mut Vec<Words<L>>, &Control) -> Result<bool, Error>,
        echelon: impl Fn(&Task<L>, Strategy, &[u32]) -> Solved<L> + Sync,
    ) -> Result<Option<PolynomialList<Element<L>>>, Error> {
        let (mut inputs, mut stored) = (inputs.iter(), Vec::new());
        for step in &self.steps {
            let new = match step {
                Step::Insert(monomials) => inputs
                    .next()
                    .and_then(|input| monic_tail(lanes.field(), input, monomials))
                    .map(|tail| vec![vec![lanes.encode(&tail)]]),
                Step::Ordered(matrix) => ordered(matrix, &lanes, &mut stored, control)?.then(Vec::new),
                Step::Reduce(job, matrices) => {
                    let parts = matrices.par_iter().map(|(matrix, outcome)| {
                        let task = Task { lanes: &lanes, stored: &stored, matrix, control };
                        let columns = sheets::columns_by_row(&outcome.cuts);
                        let select = |first: usize, dense: Vec<Words<L>>| -> Vec<_> {
                            let rows = dense.iter().zip(&columns[first..]);
                            rows.map(|(row, columns)| selected(&lanes, row, columns, exact)).collect()
                        };
                        let rows = match job {
                            Job::Remainders => Some(task.remainders(select)?),
                            Job::Echelon(strategy) => {
                                echelon(&task, *strategy, &outcome.leads)?.map(|dense| select(0, dense))
                            }
                        };
                        let order = outcome.cuts.iter().flat_map(|cut| &cut.rows);
                        Ok(rows.and_then(|mut rows| order.map(|&(row, _)| rows[row].take()).collect()))
                    });
                    parts.collect::<Result<Option<Vec<_>>, Error>>()?
                }
            };
            let Some(new) = new else { return Ok(None) };
            stored.extend(new.into_iter().flatten());
        }
        Ok(inputs.next().is_none().then(|| self.layout.list(lanes, stored)))
    }
}

/// The entries of `row` in `columns`, unless it must be `exact` and has others.
fn selected<L: Lanes>(lanes: &L, row: &[L::Word], columns: &[u32], exact: bool) -> Option<Words<L>> {
    let entries = lanes.select(row, columns);
    let is_whole =
        columns.partition_point(|&column| (column as usize) < row.len()) == row.len() && L::PER_WORD == 1;
    let population = |row| sheets::population(lanes.occupancy(row).into_iter());
    (!exact || is_whole || population(row) == population(&entries)).then_some(entries)
}

/// The ascending coefficients of `input` over its leading one, if it fits `monomials`.
fn monic_tail<F: Field>(
    field: &F,
    input: &Polynomial<F::Element>,
    monomials: &[Monomial],
) -> Option<Vec<F::Element>> {
    let mut terms = input.terms().iter().peekable();
    let mut next =
        |monomial| terms.next_if(|(_, known)| known == monomial).map(|(coefficient, _)| coefficient);
    let inverse = field.inv(next(monomials.first()?)?)?;
    let mut tail: Vec<_> =
        monomials[1..].iter().map(|m| next(m).map_or(field.zero(), |c| field.mul(c, &inverse))).collect();
    tail.reverse();
    terms.next().is_none().then_some(tail)
}

/// Gauss–Jordan elimination on the ascending columns `leads`, with partial pivoting.
fn solve_for<F: Field>(
    field: &F,
    rows: Vec<Box<[F::Element]>>,
    leads: &[u32],
    magnitude: impl Fn(&F::Element) -> f64,
    control: &Control,
) -> Solved<Plain<F>> {
    let mut open: Vec<Vec<_>> = rows.into_iter().map(Vec::from).collect();
    let mut solved: Vec<Vec<F::Element>> = Vec::new();
    for lead in leads.iter().rev().map(|&lead| lead as usize) {
        control.check()?;
        open.iter_mut().for_each(|row| row.resize(lead + 1, field.zero()));
        let sizes = open.iter().map(|row| magnitude(&row[lead])).enumerate();
        let Some((best, _)) = sizes.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(None) };
        let mut pivot = open.swap_remove(best);
        let Some(inverse) = pivot.pop().and_then(|value| field.inv(&value)) else { return Ok(None) };
        pivot.iter_mut().for_each(|value| *value = field.mul(value, &inverse));
        for row in open.iter_mut().chain(&mut solved) {
            let factor = field.neg(&std::mem::replace(&mut row[lead], field.zero()));
            if !field.is_zero(&factor) {
                field.add_rows(&mut row[..lead], &[(factor, &pivot)]);
            }
        }
        solved.push(pivot);
    }
    Ok(Some(solved.into_iter().rev().map(Into::into).collect()))
}
