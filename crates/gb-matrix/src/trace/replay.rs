//! A trace run again in an exact field.

use std::borrow::Cow;
use std::sync::Arc;

use gb_arith::Field;
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList};

use super::record::{RecordedBlock, Trace, TraceStep};
use crate::parallel;
use crate::signature::block::SignatureBlock;
use crate::storage::list::ListLayout;
use crate::store::{Job, Outcome, Store};
use crate::symbolic::matrix::Matrix;

impl Trace {
    /// Runs the recording in another field, on one polynomial for each that was inserted.
    /// `None` if a leading term vanishes, or a term appears that the recording did not have.
    pub fn replay<F: Field>(
        &self,
        field: F,
        inputs: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<Option<PolynomialList<F::Element>>, Error> {
        let mut replay = Replay::new(field, inputs.into(), false);
        let fits = replay.follow(&mut self.steps().iter().map(Arc::as_ref), control)?;
        Ok(if fits { replay.into_list(&self.layout) } else { None })
    }
}

/// A replay under way.
pub(crate) struct Replay<'a, F: Field> {
    field: F,
    inputs: Cow<'a, [Polynomial<F::Element>]>,
    inserted: usize,
    pub(super) store: Box<dyn Store>,
    /// Whether it reduces as much as a run of its own would, and not just enough to reach the recorded rank.
    is_thorough: bool,
}

impl<'a, F: Field> Replay<'a, F> {
    pub(crate) fn new(field: F, inputs: Cow<'a, [Polynomial<F::Element>]>, is_thorough: bool) -> Self {
        Self { store: <dyn Store>::new(&field), field, inputs, inserted: 0, is_thorough }
    }

    /// Appends the new rows of `steps`, and says whether they have the terms that were recorded.
    pub(crate) fn follow(
        &mut self,
        steps: &mut dyn Iterator<Item = &TraceStep>,
        control: &Control,
    ) -> Result<bool, Error> {
        for step in steps {
            let fits = match step {
                TraceStep::Insert(monomials) => {
                    let tail = monic_tail(&self.field, self.inputs.get(self.inserted), monomials);
                    self.inserted += 1;
                    tail.map(|tail| self.store.push::<F>(tail)).is_some()
                }
                TraceStep::Reduce(job, matrices) => {
                    repeat(&mut *self.store, (*job, self.is_thorough), matrices, control)?
                }
                TraceStep::Signed { columns, width, blocks } => {
                    repeat_signed(&mut *self.store, columns, *width, blocks, control)?
                }
            };
            if !fits {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The result, unless inputs are left over.
    pub(crate) fn into_list(self, layout: &Arc<ListLayout>) -> Option<PolynomialList<F::Element>> {
        (self.inserted == self.inputs.len()).then(|| self.store.into_list::<F>(layout))
    }
}

fn repeat(
    store: &mut dyn Store,
    (job, is_thorough): (Job, bool),
    matrices: &[(Matrix, Outcome)],
    control: &Control,
) -> Result<bool, Error> {
    let repeat = |at: usize| store.repeat(&matrices[at].0, job, &matrices[at].1, is_thorough, control);
    for repeated in parallel::map(matrices.len(), &repeat)? {
        let Some((tails, _)) = repeated else { return Ok(false) };
        store.append(tails);
    }
    Ok(true)
}

fn repeat_signed(
    store: &mut dyn Store,
    columns: &[u32],
    width: usize,
    blocks: &[RecordedBlock],
    control: &Control,
) -> Result<bool, Error> {
    let cells = &mut None;
    for RecordedBlock { rows, pivots, sheets } in blocks {
        let mut pivots = pivots.iter().peekable();
        let pivot = &mut |column: usize| {
            while pivots.next_if(|pivot| pivot.0 as usize > column).is_some() {}
            pivots.next_if(|pivot| pivot.0 as usize == column).map(|&(_, first, tail)| (tail, first as usize))
        };
        let block = SignatureBlock { columns, width, rows, pivot, cells, control };
        if rows.len() > store.lanes() || store.reduce_signed(block)? != *sheets {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The ascending coefficients of `input` over its leading one, if it fits `monomials`.
pub(super) fn monic_tail<F: Field>(
    field: &F,
    input: Option<&Polynomial<F::Element>>,
    monomials: &[Monomial],
) -> Option<Vec<F::Element>> {
    let mut terms = input?.terms().iter().peekable();
    let mut next =
        |monomial| terms.next_if(|(_, known)| known == monomial).map(|(coefficient, _)| coefficient);
    let inverse = field.inv(next(monomials.first()?)?)?;
    let mut tail: Vec<_> =
        monomials[1..].iter().map(|m| next(m).map_or(field.zero(), |c| field.mul(c, &inverse))).collect();
    tail.reverse();
    terms.next().is_none().then_some(tail)
}
