//! Symbolic preprocessing: finds the columns of a matrix, and a reducer for each that has one.

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error};

use crate::matrix::{Draft, Line, NO_COLUMN};
use crate::shape::{Multiple, Row, Shapes};
use crate::strips::{Memory, Strips};

/// Whether a row of the matrix is all of a multiple, or only its tail.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leads {
    Kept,
    Dropped,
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
        memory: &'a mut Memory,
        control: &'a Control,
    ) -> Self {
        Self { table, shapes, control, strips: Strips::new(memory) }
    }

    /// The matrix of `multiples`, with its columns closed under reduction.
    /// `reducer` names a row whose lead divides the monomial. An error spoils the memory.
    pub(crate) fn build(
        mut self,
        multiples: &[Multiple],
        leads: Leads,
        reducer: impl Fn(&Table, Id) -> Option<Row>,
    ) -> Result<Draft, Error> {
        let closed = self.add_rows(multiples, leads, &reducer).and_then(|()| self.add_pivots(&reducer));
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
        leads: Leads,
        reducer: impl Fn(&Table, Id) -> Option<Row>,
    ) -> Result<(), Error> {
        for (position, &multiple) in multiples.iter().enumerate() {
            let mut column = NO_COLUMN;
            if leads == Leads::Kept {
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
            let line = self.line(multiple, column)?;
            self.strips.draft.rows.push((line, position));
        }
        self.fill_gaps()
    }

    fn add_pivots(&mut self, reducer: impl Fn(&Table, Id) -> Option<Row>) -> Result<(), Error> {
        let mut next = 0;
        while let Some(&monomial) = self.strips.draft.monomials.get(next) {
            if let Some(row) = reducer(self.table, monomial) {
                let multiplier = self.table.colon(monomial, self.shapes.rows[row.index()].lead)?;
                let line = self.line(Multiple::new(multiplier, row), next as u32)?;
                self.strips.draft.pivots.push(line);
            }
            next += 1;
            if next == self.strips.draft.monomials.len() {
                self.fill_gaps()?;
            } else if next % 1024 == 0 {
                self.control.check()?;
            }
        }
        Ok(())
    }

    fn line(&mut self, Multiple { row, multiplier }: Multiple, lead: u32) -> Result<Line, Error> {
        let shape = self.shapes.rows[row.index()];
        let sheet = &self.shapes.sheets[shape.sheet as usize];
        let strip = self.strips.strip((shape.sheet, multiplier), sheet, shape.length);
        if self.strips.has_batch() {
            self.fill_gaps()?;
        }
        Ok(Line { row, lead, strip, length: shape.length })
    }

    fn fill_gaps(&mut self) -> Result<(), Error> {
        self.control.check()?;
        self.strips.fill_gaps(self.table)
    }
}
