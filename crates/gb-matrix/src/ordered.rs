//! A matrix whose rows have an order of precedence, as signatures give them.

use std::any::Any;

use gb_poly::Error;
use gb_poly::interned::{Id, Table};
use hashbrown::HashMap;

use crate::Workspace;
use crate::builder::{Builder, Leads};
use crate::matrix::{self, NO_COLUMN};
use crate::shape::{Multiple, Row};
use crate::strips::Memory;

/// The tail of a multiple of `row`: `length` entries of [`Lines::columns`], ascending.
/// Lines with one `start` are multiples of one sheet by one monomial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) row: Row,
    pub(crate) start: usize,
    pub(crate) length: usize,
}

pub(crate) struct Lines {
    pub(crate) columns: Vec<u32>,
    /// The reducer of each column. Columns ascend in the monomial order.
    pub(crate) pivots: Vec<Option<Line>>,
}

/// Multiples of rows with their reducers, reduced a block at a time in an order that the caller sets.
///
/// Each row may use only the reducers that the caller allows it, and the rows before it.
/// Its methods must be given the [`Workspace`] that made it.
pub struct OrderedMatrix {
    lines: Lines,
    monomials: Vec<Id>,
    /// The column of each monomial of the table.
    places: Vec<u32>,
    /// The leading column and the tail of each multiple that may be reduced.
    rows: HashMap<Multiple, (u32, Line)>,
    /// The kernel's cells, kept from block to block.
    trays: Option<Box<dyn Any + Send>>,
}

impl OrderedMatrix {
    /// Symbolic preprocessing. `reducer` names a row whose lead divides the monomial, if any is wanted.
    pub fn new(
        workspace: &mut Workspace,
        multiples: &[Multiple],
        reducer: impl Fn(&Table, Id) -> Option<Row> + Sync,
    ) -> Result<Self, Error> {
        let (Workspace { table, shapes, control, .. }, mut memory) = (workspace, Memory::default());
        let mut draft =
            Builder::new(table, shapes, &mut memory, control).build(multiples, Leads::Kept, reducer)?;
        let ascending = std::mem::take(&mut draft.ascending);
        draft.renumber(&ascending);
        let mut places = vec![NO_COLUMN; table.count()];
        (0..).zip(&draft.monomials).for_each(|(column, monomial)| places[monomial.index()] = column);
        let line = |line: &matrix::Line| Line {
            row: line.row,
            start: draft.strips[line.strip as usize].offset,
            length: line.length as usize,
        };
        let mut pivots = vec![None; draft.monomials.len()];
        draft.pivots.iter().for_each(|pivot| pivots[pivot.lead as usize] = Some(line(pivot)));
        let rows =
            draft.rows.iter().map(|(row, position)| (multiples[*position], (row.lead, line(row)))).collect();
        Ok(Self {
            lines: Lines { columns: draft.columns, pivots },
            monomials: draft.monomials,
            places,
            rows,
            trays: None,
        })
    }

    fn place(&self, monomial: Id) -> Option<u32> {
        self.places.get(monomial.index()).copied().filter(|&column| column != NO_COLUMN)
    }

    /// The row that reduces `monomial` at present.
    pub fn reducer(&self, monomial: Id) -> Option<Row> {
        self.lines.pivots[self.place(monomial)? as usize].map(|line| line.row)
    }

    /// Takes in one more multiple, if all its monomials are columns already.
    pub fn admit(&mut self, workspace: &mut Workspace, multiple: Multiple) -> Result<bool, Error> {
        if self.rows.contains_key(&multiple) {
            return Ok(true);
        }
        let Multiple { row, multiplier } = multiple;
        let mut products = vec![workspace.table.multiply(multiplier, workspace.lead(row))?];
        workspace.table.multiply_all(multiplier, workspace.shapes.tail(row), &mut products)?;
        let columns: Option<Vec<_>> = products.into_iter().map(|product| self.place(product)).collect();
        let Some((&lead, tail)) = columns.as_deref().and_then(<[u32]>::split_first) else { return Ok(false) };
        self.rows.insert(multiple, (lead, Line { row, start: self.lines.columns.len(), length: tail.len() }));
        self.lines.columns.extend(tail);
        Ok(true)
    }

    /// The most multiples that [`reduce`](Self::reduce) takes.
    pub fn width(workspace: &Workspace) -> usize {
        workspace.store.width()
    }

    /// Reduces admitted multiples, each by those before it and by its reducers, and stores those that
    /// are not zero. Each new row becomes the reducer of its lead. An error spoils the matrix.
    ///
    /// `barred(table, row, monomial)` says how many at the start of `block` may not use that reducer.
    pub fn reduce(
        &mut self,
        workspace: &mut Workspace,
        block: &[Multiple],
        mut barred: impl FnMut(&Table, Row, Id) -> usize,
    ) -> Result<Vec<Option<Row>>, Error> {
        let rows: Option<Vec<_>> = block.iter().map(|multiple| self.rows.get(multiple).copied()).collect();
        let Some(rows) = rows.filter(|rows| rows.len() <= Self::width(workspace)) else {
            return Err(Error::Invalid("a block is too wide, or has a row that was not admitted".to_owned()));
        };
        let Workspace { table, shapes, store, control, .. } = workspace;
        let mut barred = |row, column: usize| barred(table, row, self.monomials[column]);
        let job =
            Block { lines: &self.lines, rows: &rows, barred: &mut barred, trays: &mut self.trays, control };
        let mut results = vec![None; block.len()];
        for sheet in store.reduce_ordered(job)? {
            let start = self.lines.columns.len();
            for (number, &(lane, lead, length)) in (shapes.rows.len() as u32..).zip(&sheet.rows) {
                self.lines.pivots[lead as usize] =
                    Some(Line { row: Row(number), start, length: length as usize });
                results[lane] = Some(Row(number));
            }
            let monomial = |&column: &u32| self.monomials[column as usize];
            let rows = sheet.rows.iter().map(|(_, lead, length)| (monomial(lead), *length));
            shapes.push(sheet.columns.iter().map(monomial).collect(), rows);
            self.lines.columns.extend(sheet.columns);
        }
        Ok(results)
    }
}

/// One call of [`OrderedMatrix::reduce`], as a kernel sees it.
pub(crate) struct Block<'a> {
    pub(crate) lines: &'a Lines,
    pub(crate) rows: &'a [(u32, Line)],
    pub(crate) barred: &'a mut dyn FnMut(Row, usize) -> usize,
    pub(crate) trays: &'a mut Option<Box<dyn Any + Send>>,
    pub(crate) control: &'a gb_poly::Control,
}

/// New rows that share their columns, in the order in which they were stored.
pub(crate) struct NewSheet {
    pub(crate) columns: Vec<u32>,
    /// Each row's lane, leading column and length.
    pub(crate) rows: Vec<(usize, u32, u32)>,
}
