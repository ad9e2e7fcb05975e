//! A matrix whose rows have an order of precedence, as signatures give them.

use std::any::Any;

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error};
use hashbrown::HashMap;

use crate::Workspace;
use crate::builder::{Builder, Leads};
use crate::matrix::{self, NO_COLUMN};
use crate::ordered_trace::{Lesson, Recorded};
use crate::shape::{Multiple, Row};
use crate::strips::Memory;
use crate::trace::Step;

/// The tail of a multiple of `row`: `length` entries of the matrix's columns, ascending.
/// Lines with one `start` are multiples of one sheet by one monomial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) row: Row,
    pub(crate) start: usize,
    pub(crate) length: usize,
}

/// Multiples of rows with their reducers, reduced a block at a time in an order that the caller sets.
///
/// Each row may use only the reducers that the caller allows it, and the rows before it.
/// Its methods must be given the [`Workspace`] that made it.
#[doc(hidden)]
pub struct OrderedMatrix {
    columns: Vec<u32>,
    /// The reducer of each column. Columns ascend in the monomial order.
    pivots: Vec<Option<Line>>,
    monomials: Vec<Id>,
    /// The column of each monomial of the table.
    places: Vec<u32>,
    /// The leading column and the tail of each multiple that may be reduced.
    rows: HashMap<Multiple, (u32, Line)>,
    /// The kernel's cells, kept from block to block.
    trays: Option<Box<dyn Any + Send>>,
    /// The blocks that gave something, if the workspace is recording.
    lessons: Vec<Lesson>,
}

impl OrderedMatrix {
    /// Symbolic preprocessing. `reducer` names a row whose lead divides the monomial, if any is wanted.
    pub fn new(
        workspace: &mut Workspace,
        multiples: &[Multiple],
        reducer: impl Fn(&Table, Id) -> Option<Row>,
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
            columns: draft.columns,
            pivots,
            lessons: Vec::new(),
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
        self.pivots[self.place(monomial)? as usize].map(|line| line.row)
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
        self.rows.insert(multiple, (lead, Line { row, start: self.columns.len(), length: tail.len() }));
        self.columns.extend(tail);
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
        let is_recording = workspace.is_recording();
        let (Workspace { table, shapes, store, control, .. }, mut uses) = (workspace, Vec::new());
        let mut reducer = |column: usize| {
            let line = self.pivots[column]?;
            let first = barred(table, line.row, self.monomials[column]);
            if is_recording {
                uses.push((column as u32, first as u32, line));
            }
            Some((line, first))
        };
        let (columns, count, trays) = (&self.columns[..], self.monomials.len(), &mut self.trays);
        let sheets = store.reduce_ordered(Block {
            columns,
            count,
            rows: &rows,
            reducer: &mut reducer,
            trays,
            control,
        })?;
        if is_recording && !sheets.is_empty() {
            self.lessons.push(Lesson { rows, uses, sheets: sheets.clone() });
        }
        let mut results = vec![None; block.len()];
        for sheet in sheets {
            let start = self.columns.len();
            for (number, &(lane, lead, length)) in (shapes.rows.len() as u32..).zip(&sheet.rows) {
                self.pivots[lead as usize] = Some(Line { row: Row(number), start, length: length as usize });
                results[lane] = Some(Row(number));
            }
            let monomial = |&column: &u32| self.monomials[column as usize];
            let rows = sheet.rows.iter().map(|(_, lead, length)| (monomial(lead), *length));
            shapes.push(sheet.columns.iter().map(monomial).collect(), rows);
            self.columns.extend(sheet.columns);
        }
        Ok(results)
    }

    /// Ends the matrix. A recording workspace needs this before it does anything else.
    pub fn finish(self, workspace: &mut Workspace) {
        let Self { columns, monomials, lessons, .. } = self;
        if !lessons.is_empty() {
            workspace.record(|| Step::Ordered(Recorded { columns, count: monomials.len(), lessons }));
        }
    }
}

/// One call of [`OrderedMatrix::reduce`], as a kernel sees it.
pub(crate) struct Block<'a> {
    /// The entries of all lines, and the number of columns.
    pub(crate) columns: &'a [u32],
    pub(crate) count: usize,
    pub(crate) rows: &'a [(u32, Line)],
    /// The reducer of a column, and the first lane that may use it.
    pub(crate) reducer: &'a mut dyn FnMut(usize) -> Option<(Line, usize)>,
    pub(crate) trays: &'a mut Option<Box<dyn Any + Send>>,
    pub(crate) control: &'a Control,
}

/// New rows that share their columns, in the order in which they were stored.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NewSheet {
    pub(crate) columns: Vec<u32>,
    /// Each row's lane, leading column and length.
    pub(crate) rows: Vec<(usize, u32, u32)>,
}
