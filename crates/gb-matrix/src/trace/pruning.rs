//! A trace cut down to what its result depends on.
//!
//! Most rows of a matrix are combinations of the others. And where degrees fall, many polynomials that F4
//! finds lead to nothing that the reduced basis needs.

use std::sync::Arc;

use gb_poly::{Control, Error};

use super::record::{Trace, TraceStep};
use super::selection::Witness;
use crate::parallel::{self, lock};
use crate::storage::sheets::{self, SKIPPED, SheetPlan};
use crate::store::{Job, Outcome};
use crate::symbolic::matrix::Matrix;

impl Trace {
    /// Does nothing unless this is the first call, on a trace of F4 that has a witness.
    pub(super) fn prune(&self, control: &Control) -> Result<(), Error> {
        let Some(witness) = lock(&self.witness).take() else { return Ok(()) };
        let mut is_needed = vec![false; self.steps.iter().map(|step| lock(step).new_rows()).sum()];
        self.layout.rows().for_each(|row| is_needed[row.index()] = true);
        for place in self.steps.iter().rev() {
            let step = lock(place).clone();
            let mut rest = &is_needed.split_off(is_needed.len() - step.new_rows())[..];
            let TraceStep::Reduce(job, matrices) = &*step else { continue };
            let parts: Vec<_> =
                matrices.iter().filter_map(|(_, outcome)| rest.split_off(..outcome.rows())).collect();
            let matrices =
                parallel::map(matrices.len(), &|at| prune(&matrices[at], parts[at], &witness, control))?;
            let rows = matrices.iter().flat_map(|(matrix, _)| matrix.rows.iter().chain(&matrix.pivots));
            rows.for_each(|row| is_needed[row.source.index()] = true);
            let job = if let Job::Echelon(_) = job { Job::Independent } else { *job };
            *lock(place) = Arc::new(TraceStep::Reduce(job, matrices));
        }
        Ok(())
    }
}

/// The part of a matrix that gives those of its stored rows that are needed.
fn prune(
    (matrix, Outcome { leads, sheets }): &(Matrix, Outcome),
    is_needed: &[bool],
    witness: &Witness,
    control: &Control,
) -> Result<(Matrix, Outcome), Error> {
    let mut is_wanted = vec![false; is_needed.len()];
    sheets::members(sheets).zip(is_needed).for_each(|((at, _), &is_needed)| is_wanted[at] = is_needed);
    let wanted: Vec<_> = (0..is_wanted.len()).filter(|&at| is_wanted[at]).collect();
    let rows = if leads.is_empty() || wanted.is_empty() {
        wanted.iter().map(|&at| matrix.rows[at]).collect()
    } else {
        witness.select(matrix, leads, &is_wanted, control)?
    };
    let narrowed = |plan: &SheetPlan| {
        // A remainder goes by its row, and a row of an echelon form by its lead.
        let row = |&(at, length): &(usize, u32)| {
            wanted
                .binary_search(&at)
                .map_or((SKIPPED, 0), |new| (if leads.is_empty() { new } else { at }, length))
        };
        let rows: Vec<_> = plan.rows.iter().map(row).collect();
        let longest = rows.iter().map(|&(_, length)| length as usize).max().unwrap_or(0);
        SheetPlan { columns: plan.columns[..longest].to_vec(), rows }
    };
    let leads = if wanted.is_empty() { Vec::new() } else { leads.clone() };
    let mut outcome = Outcome { leads, sheets: sheets.iter().map(narrowed).collect() };
    let (matrix, numbers) = matrix.restricted(rows, &Vec::from_iter(outcome.columns().map(|column| *column)));
    outcome.columns().for_each(|column| *column = numbers[*column as usize]);
    Ok((matrix, outcome))
}
