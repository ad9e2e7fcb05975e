//! A trace run again in an exact field.

use gb_arith::Field;
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList};

use super::record::{RecordedBlock, Trace, TraceStep};
use crate::parallel;
use crate::signature::block::SignatureBlock;
use crate::store::Store;

impl Trace {
    /// Runs the recording in another field, on one polynomial for each that was inserted.
    /// `None` if a leading term vanishes, or a term appears that the recording did not have.
    pub fn replay<F: Field>(
        &self,
        field: F,
        inputs: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<Option<PolynomialList<F::Element>>, Error> {
        let (mut store, mut inputs) = (<dyn Store>::new(&field), inputs.iter());
        for step in &self.steps {
            if let TraceStep::Insert(monomials) = step {
                let Some(tail) = monic_tail(&field, inputs.next(), monomials) else { return Ok(None) };
                store.push::<F>(tail);
            } else if !repeat(step, &mut *store, control)? {
                return Ok(None);
            }
        }
        Ok(inputs.next().is_none().then(|| store.into_list::<F>(&self.layout)))
    }
}

/// Appends the new rows of a step's matrices, and says whether they have the terms that were recorded.
fn repeat(step: &TraceStep, store: &mut dyn Store, control: &Control) -> Result<bool, Error> {
    match step {
        TraceStep::Insert(_) => {}
        TraceStep::Reduce(job, matrices) => {
            let repeat = |at: usize| store.repeat(&matrices[at].0, *job, &matrices[at].1, control);
            for tails in parallel::map(matrices.len(), &repeat)? {
                let Some(tails) = tails else { return Ok(false) };
                store.append(tails);
            }
        }
        TraceStep::Signed { columns, width, blocks } => {
            let cells = &mut None;
            for RecordedBlock { rows, pivots, sheets } in blocks {
                let mut pivots = pivots.iter().peekable();
                let pivot = &mut |column: usize| {
                    while pivots.next_if(|pivot| pivot.0 as usize > column).is_some() {}
                    pivots
                        .next_if(|pivot| pivot.0 as usize == column)
                        .map(|&(_, first, tail)| (tail, first as usize))
                };
                let block = SignatureBlock { columns, width: *width, rows, pivot, cells, control };
                if rows.len() > store.lanes() || store.reduce_signed(block)? != *sheets {
                    return Ok(false);
                }
            }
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
