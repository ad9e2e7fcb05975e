//! A matrix whose rows have an order of precedence, as signatures give them.

use gb_poly::Error;
use gb_poly::interned::{Id, Table};
use hashbrown::HashMap;

use super::matrices::Matrices;
use crate::signature::block::{PlacedTail, SignatureBlock};
use crate::storage::shape::{Multiple, Row};
use crate::store::Erased;
use crate::symbolic::builder::{Builder, ReducerChoice, RowPart};
use crate::symbolic::matrix::{MatrixRow, NO_COLUMN};
use crate::symbolic::strips::PreviousMatrix;
use crate::trace::record::{RecordedBlock, TraceStep};

/// Multiples of rows with their pivots, reduced a block at a time in an order that the caller sets.
///
/// Each row may use only the pivots that the caller allows it, and the rows before it.
/// Its methods must be given the [`Matrices`] that made it.
#[doc(hidden)]
pub struct SignatureMatrix {
    columns: Vec<u32>,
    /// The pivot and the monomial of each column. Columns ascend in the monomial order.
    pivots: Vec<Option<PlacedTail>>,
    monomials: Vec<Id>,
    /// The column of each monomial of the table.
    places: Vec<u32>,
    /// The leading column and the tail of each multiple that may be reduced.
    rows: HashMap<Multiple, (u32, PlacedTail)>,
    cells: Option<Erased>,
    recorded: Vec<RecordedBlock>,
}

impl SignatureMatrix {
    /// Symbolic preprocessing.
    pub fn new(
        matrices: &mut Matrices,
        multiples: &[Multiple],
        reducer: ReducerChoice,
    ) -> Result<Self, Error> {
        let (Matrices { table, shapes, control, .. }, mut previous) = (matrices, PreviousMatrix::default());
        let builder = Builder::new(table, shapes, &mut previous, control);
        let mut draft = builder.build(multiples, RowPart::Whole, reducer)?;
        let ascending = std::mem::take(&mut draft.ascending);
        draft.renumber(&ascending);
        let mut places = vec![NO_COLUMN; table.count()];
        (0..).zip(&draft.monomials).for_each(|(column, monomial)| places[monomial.index()] = column);
        let tail = |row: &MatrixRow| PlacedTail {
            source: row.source,
            start: draft.strips[row.strip as usize].offset,
            length: row.length as usize,
        };
        let mut pivots = vec![None; draft.monomials.len()];
        draft.pivots.iter().for_each(|pivot| pivots[pivot.lead as usize] = Some(tail(pivot)));
        let rows = draft.rows.iter().map(|(row, at)| (multiples[*at], (row.lead, tail(row)))).collect();
        let (columns, monomials) = (draft.columns, draft.monomials);
        Ok(Self { columns, pivots, monomials, places, rows, cells: None, recorded: Vec::new() })
    }

    fn place(&self, monomial: Id) -> Option<u32> {
        self.places.get(monomial.index()).copied().filter(|&column| column != NO_COLUMN)
    }

    /// The row that reduces `monomial` at present.
    pub fn reducer(&self, monomial: Id) -> Option<Row> {
        self.pivots[self.place(monomial)? as usize].map(|tail| tail.source)
    }

    /// Takes in one more multiple, if all its monomials are columns already.
    pub fn admit(&mut self, matrices: &mut Matrices, multiple: Multiple) -> Result<bool, Error> {
        if self.rows.contains_key(&multiple) {
            return Ok(true);
        }
        let Multiple { row, multiplier } = multiple;
        let mut products = vec![matrices.table.multiply(multiplier, matrices.lead(row))?];
        matrices.table.multiply_all(multiplier, matrices.shapes.tail(row), &mut products)?;
        let columns: Option<Vec<_>> = products.into_iter().map(|product| self.place(product)).collect();
        let Some((&lead, tail)) = columns.as_deref().and_then(<[u32]>::split_first) else { return Ok(false) };
        let placed = PlacedTail { source: row, start: self.columns.len(), length: tail.len() };
        self.rows.insert(multiple, (lead, placed));
        self.columns.extend(tail);
        Ok(true)
    }

    /// The most multiples that [`reduce`](Self::reduce) takes.
    pub fn lanes(matrices: &Matrices) -> usize {
        matrices.store.lanes()
    }

    /// Reduces admitted multiples, each by those before it and by its pivots, and stores those that
    /// are not zero. Each new row becomes the pivot of its lead. An error spoils the matrix.
    ///
    /// `barred(table, row, monomial)` says how many at the start of `block` may not use that pivot.
    pub fn reduce(
        &mut self,
        matrices: &mut Matrices,
        block: &[Multiple],
        barred: &dyn Fn(&Table, Row, Id) -> usize,
    ) -> Result<Vec<Option<Row>>, Error> {
        assert!(block.len() <= Self::lanes(matrices), "a block has one row for each lane");
        let rows: Vec<_> = block.iter().map(|multiple| self.rows[multiple]).collect();
        let (Matrices { table, shapes, store, control, recording, .. }, mut pivots) = (matrices, Vec::new());
        let pivot = &mut |column: usize| {
            let tail = self.pivots[column]?;
            let first = barred(table, tail.source, self.monomials[column]);
            pivots.extend(recording.map(|_| (column as u32, first as u32, tail)));
            Some((tail, first))
        };
        let (columns, width, cells) = (&self.columns[..], self.monomials.len(), &mut self.cells);
        let sheets =
            store.reduce_signed(SignatureBlock { columns, width, rows: &rows, pivot, cells, control })?;
        if recording.is_some() && !sheets.is_empty() {
            self.recorded.push(RecordedBlock { rows, pivots, sheets: sheets.clone() });
        }
        let mut results = vec![None; block.len()];
        for sheet in sheets {
            let start = self.columns.len();
            for (source, &(lane, lead, length)) in (shapes.rows.len() as u32..).map(Row).zip(&sheet.rows) {
                self.pivots[lead as usize] = Some(PlacedTail { source, start, length: length as usize });
                results[lane] = Some(source);
            }
            let monomial = |&column: &u32| self.monomials[column as usize];
            let rows: Vec<_> = sheet.rows.iter().map(|(_, lead, length)| (monomial(lead), *length)).collect();
            shapes.push(sheet.columns.iter().map(monomial).collect(), &rows);
            self.columns.extend(sheet.columns);
        }
        Ok(results)
    }

    /// Ends the matrix. A recording workspace needs this before it does anything else.
    pub fn finish(self, matrices: &mut Matrices) {
        let Self { columns, monomials, recorded: blocks, .. } = self;
        if !blocks.is_empty() {
            matrices.steps.push(TraceStep::Signed { columns, width: monomials.len(), blocks });
        }
    }
}
