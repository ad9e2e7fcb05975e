//! A trace run again in floating point.

use gb_arith::Field;
use gb_poly::{Control, Error, Polynomial, PolynomialList};

use super::record::{Trace, TraceStep};
use super::replay::monic_tail;
use crate::echelon::block::Reduction;
use crate::kernel::interface::{Kernel, Tail};
use crate::kernel::plain::Plain;
use crate::storage::sheets;
use crate::store::Job;

impl Trace {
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
        let (kernel, mut inputs, mut stored) = (Plain(field.clone()), inputs.iter(), Vec::new());
        for step in self.steps() {
            match &*step {
                TraceStep::Insert(monomials) => match monic_tail(field, inputs.next(), monomials) {
                    Some(tail) => stored.push(tail.into()),
                    None => return Ok(None),
                },
                TraceStep::Signed { .. } | TraceStep::Reduce(Job::Independent, _) => return Ok(None),
                TraceStep::Reduce(job, matrices) => {
                    for (matrix, outcome) in matrices {
                        let reduction = Reduction { kernel: &kernel, stored: &stored, matrix, control };
                        let mut tails = reduction.remainders(&|_, _| ())?;
                        if matches!(job, Job::Echelon(_))
                            && !solve_for(field, &mut tails, &outcome.leads, &magnitude, control)?
                        {
                            return Ok(None);
                        }
                        let kept = sheets::members(&outcome.sheets);
                        stored.extend(kept.map(|(row, columns)| kernel.select(&tails[row], columns)));
                    }
                }
            }
        }
        Ok(inputs.next().is_none().then(|| self.layout.list(kernel, stored)))
    }
}

/// Gauss–Jordan elimination on the ascending columns `leads`, with partial pivoting. It leaves one tail
/// for each, unless a pivot is lost.
fn solve_for<F: Field>(
    field: &F,
    rows: &mut Vec<Tail<Plain<F>>>,
    leads: &[u32],
    magnitude: &dyn Fn(&F::Element) -> f64,
    control: &Control,
) -> Result<bool, Error> {
    let mut open: Vec<Vec<_>> = rows.drain(..).map(Vec::from).collect();
    let mut solved: Vec<Vec<F::Element>> = Vec::new();
    for lead in leads.iter().rev().map(|&lead| lead as usize) {
        control.check()?;
        open.iter_mut().for_each(|row| row.resize(lead + 1, field.zero()));
        let sizes = open.iter().map(|row| magnitude(&row[lead])).enumerate();
        let Some((best, _)) = sizes.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(false) };
        let mut pivot = open.swap_remove(best);
        let Some(inverse) = pivot.pop().and_then(|value| field.inv(&value)) else { return Ok(false) };
        pivot.iter_mut().for_each(|value| *value = field.mul(value, &inverse));
        for row in open.iter_mut().chain(&mut solved) {
            let factor = field.neg(&std::mem::replace(&mut row[lead], field.zero()));
            if !field.is_zero(&factor) {
                field.add_rows(&mut row[..lead], &[(factor, &pivot)]);
            }
        }
        solved.push(pivot);
    }
    rows.extend(solved.into_iter().rev().map(Into::into));
    Ok(true)
}
