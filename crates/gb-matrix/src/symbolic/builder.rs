//! Symbolic preprocessing: finds the columns of a matrix, and a pivot for each that has one.

use gb_poly::{Control, Error};
use hashbrown::HashMap;

use super::columns::{ColumnIndex, Monomials};
use super::matrix::{Draft, MatrixRow, NO_COLUMN, Strip};
use crate::storage::shape::{Multiple, Row, Shapes};

/// Roughly the nanoseconds that one pivot takes, and one product of monomials.
const PIVOT_WORK: u64 = 150;
const PRODUCT_WORK: u64 = 4;
/// Work is reported once it comes to this much.
const REPORTED_WORK: u64 = 50_000;

/// Whether a row of the matrix is all of a multiple, or only its tail.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RowPart {
    Whole,
    Tail,
}

struct Builder<'a, C: ColumnIndex> {
    index: C,
    shapes: &'a Shapes,
    control: &'a Control,
    draft: Draft,
    /// The strip of each sheet of several rows, and multiplier.
    strips: HashMap<(u32, C::Multiplier), u32>,
    unreported: u64,
}

/// The matrix of `multiples`, with its columns closed under reduction.
pub(super) fn build<C: ColumnIndex>(
    index: C,
    shapes: &Shapes,
    (multiples, part): (&[Multiple], RowPart),
    control: &Control,
) -> Result<(Draft, Monomials), Error> {
    let (draft, strips, unreported) = Default::default();
    let mut builder = Builder { index, shapes, control, draft, strips, unreported };
    let closed = builder.add_rows(multiples, part).and_then(|()| builder.add_pivots());
    let Builder { index, mut draft, strips, unreported, .. } = builder;
    drop(strips);
    control.report(|progress| progress.matrix = Some((draft.rows.len() + draft.pivots.len(), index.width())));
    closed.and_then(|()| control.spend(unreported))?;
    let monomials;
    (draft.ascending, monomials) = index.finish();
    Ok((draft, monomials))
}

impl<C: ColumnIndex> Builder<'_, C> {
    fn add_rows(&mut self, multiples: &[Multiple], part: RowPart) -> Result<(), Error> {
        for (position, &Multiple { row, multiplier }) in multiples.iter().enumerate() {
            let (multiplier, mut lead) = (self.index.multiplier(multiplier), [NO_COLUMN]);
            if part == RowPart::Whole {
                self.index.fill(multiplier, &[self.shapes.rows[row.index()].lead], &mut lead)?;
                // The multiple that is the pivot of its own lead would only reduce to zero.
                if self.index.pivot(lead[0])? == Some((row, multiplier)) {
                    continue;
                }
            }
            let row = self.place(row, multiplier, lead[0])?;
            self.draft.rows.push((row, position));
        }
        Ok(())
    }

    fn add_pivots(&mut self) -> Result<(), Error> {
        let mut column = 0;
        while (column as usize) < self.index.width() {
            if let Some((row, multiplier)) = self.index.pivot(column)? {
                let pivot = self.place(row, multiplier, column)?;
                self.draft.pivots.push(pivot);
            }
            column += 1;
        }
        Ok(())
    }

    /// Finds the columns of a multiple's tail, as far as its strip does not have them yet.
    fn place(&mut self, source: Row, multiplier: C::Multiplier, lead: u32) -> Result<MatrixRow, Error> {
        let (Draft { columns, strips, .. }, shape) = (&mut self.draft, self.shapes.rows[source.index()]);
        let (sheet, next) = (&self.shapes.sheets[shape.sheet as usize], strips.len() as u32);
        let number =
            if sheet.rows > 1 { *self.strips.entry((shape.sheet, multiplier)).or_insert(next) } else { next };
        if number == next {
            strips.push(Strip { offset: columns.len(), length: 0 });
            columns.resize(columns.len() + sheet.support.len(), 0);
        }
        let strip = &mut strips[number as usize];
        let missing = strip.length as usize..strip.length.max(shape.length) as usize;
        strip.length = missing.end as u32;
        self.unreported += PIVOT_WORK + PRODUCT_WORK * missing.len() as u64;
        self.index.fill(
            multiplier,
            &sheet.support[missing.clone()],
            &mut columns[strip.offset..][missing],
        )?;
        if self.unreported > REPORTED_WORK {
            self.control.spend(std::mem::take(&mut self.unreported))?;
        }
        Ok(MatrixRow { source, lead, strip: number, length: shape.length })
    }
}
