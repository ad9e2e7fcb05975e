//! Symbolic preprocessing: finds the columns of a matrix, and a reducer for each that has one.

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error};

use super::matrix::{Draft, MatrixRow, NO_COLUMN};
use super::strips::{PreviousMatrix, Strips};
use crate::storage::shape::{Multiple, Row, Shapes};

/// Roughly the nanoseconds that one pivot takes, and one product of monomials.
const PIVOT_WORK: u64 = 200;
const PRODUCT_WORK: u64 = 10;

/// Names a row whose lead divides the monomial, if any is wanted.
pub(crate) type ReducerChoice<'a> = &'a dyn Fn(&Table, Id) -> Option<Row>;

/// Whether a row of the matrix is all of a multiple, or only its tail.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RowPart {
    Whole,
    Tail,
}

pub(crate) struct Builder<'a> {
    table: &'a mut Table,
    shapes: &'a Shapes,
    control: &'a Control,
    strips: Strips<'a>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(
        table: &'a mut Table,
        shapes: &'a Shapes,
        previous: &'a mut PreviousMatrix,
        control: &'a Control,
    ) -> Self {
        Self { table, shapes, control, strips: Strips::new(previous) }
    }

    /// The matrix of `multiples`, with its columns closed under reduction.
    /// An error spoils the previous.
    pub(crate) fn build(
        mut self,
        multiples: &[Multiple],
        part: RowPart,
        reducer: ReducerChoice,
    ) -> Result<Draft, Error> {
        let closed = self.add_rows(multiples, part, reducer).and_then(|()| self.add_pivots(reducer));
        let Draft { rows, pivots, monomials, .. } = &self.strips.draft;
        self.control.report(|progress| progress.matrix = Some((rows.len() + pivots.len(), monomials.len())));
        closed?;
        let mut descending = monomials.clone();
        self.table.sort_descending(&mut descending);
        Ok(self.strips.finish(&descending))
    }

    fn add_rows(
        &mut self,
        multiples: &[Multiple],
        part: RowPart,
        reducer: ReducerChoice,
    ) -> Result<(), Error> {
        for (position, &multiple) in multiples.iter().enumerate() {
            let mut column = NO_COLUMN;
            if part == RowPart::Whole {
                let own = self.shapes.rows[multiple.row.index()].lead;
                let lead = self.table.multiply(multiple.multiplier, own)?;
                // The multiple that is the reducer of its own lead would only reduce to zero.
                if reducer(self.table, lead) == Some(multiple.row) {
                    let quotient = self.table.colon(lead, own)?;
                    if self.table.compare(quotient, multiple.multiplier).is_eq() {
                        continue;
                    }
                }
                column = self.strips.column(lead);
            }
            let matrix_row = self.matrix_row(multiple, column)?;
            self.strips.draft.rows.push((matrix_row, position));
        }
        self.look_up()
    }

    fn add_pivots(&mut self, reducer: ReducerChoice) -> Result<(), Error> {
        let mut next = 0;
        while let Some(&monomial) = self.strips.draft.monomials.get(next) {
            if let Some(row) = reducer(self.table, monomial) {
                let multiplier = self.table.colon(monomial, self.shapes.rows[row.index()].lead)?;
                let matrix_row = self.matrix_row(Multiple::new(multiplier, row), next as u32)?;
                self.strips.draft.pivots.push(matrix_row);
            }
            next += 1;
            if next == self.strips.draft.monomials.len() {
                self.look_up()?;
            } else if next % 1024 == 0 {
                self.control.spend(1024 * PIVOT_WORK)?;
            }
        }
        Ok(())
    }

    fn matrix_row(&mut self, Multiple { row, multiplier }: Multiple, lead: u32) -> Result<MatrixRow, Error> {
        let shape = self.shapes.rows[row.index()];
        let sheet = &self.shapes.sheets[shape.sheet as usize];
        let strip = self.strips.strip((shape.sheet, multiplier), sheet, shape.length);
        if self.strips.has_batch() {
            self.look_up()?;
        }
        Ok(MatrixRow { source: row, lead, strip, length: shape.length })
    }

    fn look_up(&mut self) -> Result<(), Error> {
        self.control.spend(PRODUCT_WORK * self.strips.pending_entries as u64)?;
        self.strips.look_up(self.table)
    }
}
