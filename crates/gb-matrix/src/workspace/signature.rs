//! A matrix whose rows have an order of precedence, as signatures give them.

use gb_poly::interned::{Id, Table};
use gb_poly::{Error, parallel};
use hashbrown::HashMap;

use super::matrices::Matrices;
use crate::signature::block::{PlacedTail, SignatureBlock};
use crate::storage::shape::{Multiple, Row};
use crate::store::Erased;
use crate::symbolic::builder::RowPart;
use crate::symbolic::columns::Monomials;
use crate::symbolic::matrix::MatrixRow;
use crate::symbolic::reducers::ReducerSet;
use crate::trace::record::{RecordedBlock, TraceStep};
use crate::trace::recorder::Recorder;

/// Multiples of rows with their pivots, reduced a block at a time in an order that the caller sets.
///
/// Each row may use only the pivots that the caller allows it, and the rows before it.
/// Its methods must be given the [`Matrices`] that made it.
#[doc(hidden)]
pub struct SignatureMatrix {
    columns: Vec<u32>,
    /// The pivot and the monomial of each column. Columns ascend in the monomial order.
    pivots: Vec<Option<PlacedTail>>,
    monomials: Monomials,
    /// The monomials that have been needed in the table. Most columns never are.
    interned: Vec<Option<Id>>,
    /// The leading column and the tail of each multiple that may be reduced.
    rows: HashMap<Multiple, (u32, PlacedTail)>,
    cells: Option<Erased>,
    recorded: Vec<RecordedBlock>,
}

impl SignatureMatrix {
    /// Symbolic preprocessing. A monomial goes to the first of `reducers` that can take it.
    pub fn new(matrices: &mut Matrices, multiples: &[Multiple], reducers: &[Row]) -> Result<Self, Error> {
        let mut set = ReducerSet::default();
        for &row in reducers {
            if set.first(&matrices.table, matrices.lead(row)).is_none() {
                set.push(&matrices.table, row, matrices.lead(row));
            }
        }
        let Matrices { table, shapes, control, preprocessor, .. } = matrices;
        let (mut draft, monomials) =
            preprocessor.run(table, (shapes, &set), multiples, control, &|builder| {
                builder.build(multiples, RowPart::Whole)
            })?;
        let ascending = std::mem::take(&mut draft.ascending);
        draft.renumber(&ascending);
        let tail = |row: &MatrixRow| PlacedTail {
            source: row.source,
            start: draft.strips[row.strip as usize].offset,
            length: row.length as usize,
        };
        let mut pivots = vec![None; ascending.len()];
        draft.pivots.iter().for_each(|pivot| pivots[pivot.lead as usize] = Some(tail(pivot)));
        let rows = draft.rows.iter().map(|(row, at)| (multiples[*at], (row.lead, tail(row)))).collect();
        let (columns, interned) = (draft.columns, vec![None; ascending.len()]);
        Ok(Self { columns, pivots, monomials, interned, rows, cells: None, recorded: Vec::new() })
    }

    /// The row that reduces the lead of `multiple` at present.
    pub fn reducer(&self, matrices: &mut Matrices, multiple: Multiple) -> Result<Option<Row>, Error> {
        let lead = matrices.lead(multiple.row);
        let column = self.monomials.rank(&mut matrices.table, multiple.multiplier, lead)?;
        Ok(column.and_then(|column| self.pivots[column as usize]).map(|tail| tail.source))
    }

    /// Takes in one more multiple, if all its monomials are columns already.
    pub fn admit(&mut self, matrices: &mut Matrices, multiple: Multiple) -> Result<bool, Error> {
        if self.rows.contains_key(&multiple) {
            return Ok(true);
        }
        let Multiple { row, multiplier } = multiple;
        let monomials = [matrices.lead(row)].into_iter().chain(matrices.shapes.tail(row).iter().copied());
        let columns =
            monomials.map(|monomial| self.monomials.rank(&mut matrices.table, multiplier, monomial));
        let columns: Option<Vec<_>> = columns.collect::<Result<_, _>>()?;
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
    /// It is not asked about monomials of a grade under `safe`, which is 0 unless the order is graded.
    pub fn reduce(
        &mut self,
        matrices: &mut Matrices,
        block: &[Multiple],
        safe: u64,
        barred: &dyn Fn(&Table, Row, Id) -> usize,
    ) -> Result<Vec<Option<Row>>, Error> {
        assert!(block.len() <= Self::lanes(matrices), "a block has one row for each lane");
        let rows: Vec<_> = block.iter().map(|multiple| self.rows[multiple]).collect();
        let (Matrices { table, shapes, store, control, recorder, .. }, mut pivots) = (matrices, Vec::new());
        let (width, mut failure) = (self.pivots.len(), Ok(()));
        let mut monomial = |table: &mut Table, column: u32| match &mut self.interned[column as usize] {
            Some(id) => Ok(*id),
            unknown => self.monomials.intern(table, column).inspect(|&id| *unknown = Some(id)),
        };
        let (mut low, mut high) = (0, if safe > 0 { width } else { 0 });
        while low < high {
            let middle = low.midpoint(high);
            let monomial = monomial(table, middle as u32)?;
            (low, high) = if table.grade(monomial) < safe { (middle + 1, high) } else { (low, middle) };
        }
        let pivot = &mut |column: usize| {
            let tail = self.pivots[column]?;
            let mut first = 0;
            if column >= low {
                let lead = monomial(table, column as u32).map_err(|error| failure = Err(error)).ok()?;
                first = barred(table, tail.source, lead);
            }
            pivots.extend(recorder.as_ref().map(|_| (column as u32, first as u32, tail)));
            Some((tail, first))
        };
        let (columns, cells) = (&self.columns[..], &mut self.cells);
        let sheets =
            store.reduce_signed(SignatureBlock { columns, width, rows: &rows, pivot, cells, control })?;
        failure?;
        if recorder.is_some() {
            self.recorded.push(RecordedBlock { rows, pivots, sheets: sheets.clone() });
        }
        let mut results = vec![None; block.len()];
        for sheet in sheets {
            let start = self.columns.len();
            for (source, &(lane, lead, length)) in (shapes.rows.len() as u32..).map(Row).zip(&sheet.rows) {
                self.pivots[lead as usize] = Some(PlacedTail { source, start, length: length as usize });
                results[lane] = Some(source);
            }
            let rows = sheet.rows.iter().map(|&(_, lead, length)| Ok((monomial(table, lead)?, length)));
            let rows: Vec<_> = rows.collect::<Result<_, Error>>()?;
            shapes.push(
                sheet.columns.iter().map(|&column| monomial(table, column)).collect::<Result<_, _>>()?,
                &rows,
            );
            self.columns.extend(sheet.columns);
        }
        Ok(results)
    }

    /// Ends the matrix. A recording workspace needs this before it does anything else.
    pub fn finish(self, matrices: &mut Matrices) {
        if let Some(recorder) = &mut matrices.recorder {
            recorder.steps.push(TraceStep::Signed {
                columns: self.columns,
                width: self.pivots.len(),
                blocks: self.recorded,
            });
        }
    }

    /// Does the `work` of one matrix for the `owner` of some matrices, while their companions follow the one before.
    pub fn beside_companions<T: Send>(
        owner: &mut T,
        matrices: fn(&mut T) -> &mut Matrices,
        work: impl FnOnce(&mut T) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let Some(mut earlier) = matrices(owner).recorder.as_mut().map(Recorder::split_off) else {
            return work(owner);
        };
        let control = matrices(owner).control.clone();
        let (followed, done) = parallel::join(|| earlier.catch_up(&control), || work(owner));
        matrices(owner).recorder.as_mut().expect("it is recording").rejoin(earlier);
        followed.and(done)
    }
}
