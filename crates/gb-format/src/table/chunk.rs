//! Some rows of a table, from their cells to the text of their answers.

use std::io::{self, Write};

use gb_poly::Error;
use gb_solve::internal::{Given, RowAnswer, RowChunk};

use super::{Columns, Rows, TableReader};
use crate::SolutionWriter;
use crate::solutions::{RowText, RowWriter};

/// The first few unreadable rows are named in the tally. All are in the output.
const MOST_FAULTS: usize = 3;

/// What became of the rows so far.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// All rows.
    pub rows: usize,
    /// Those that could not be read.
    pub unreadable: usize,
    /// Those with no answer, or with a solution that is unproved.
    pub undecided: usize,
    /// Those that went to the general solver.
    pub special: usize,
    /// Why the first unreadable rows are so.
    pub faults: Vec<String>,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.rows += other.rows;
        self.unreadable += other.unreadable;
        self.undecided += other.undecided;
        self.special += other.special;
        self.faults.extend(other.faults);
        self.faults.truncate(MOST_FAULTS);
    }
}

/// How the rows are read, and how their answers are written.
#[doc(hidden)]
pub struct Layout<'a> {
    columns: &'a Columns,
    writer: RowWriter<'a>,
}

impl<'a> Layout<'a> {
    /// Fails if the writer's format has no form for a table.
    pub fn new(columns: &'a Columns, writer: SolutionWriter<'a>) -> Result<Self, Error> {
        Ok(Self { columns, writer: RowWriter::new(writer, columns.label_names())? })
    }

    /// What comes before the first row.
    pub fn header(&self) -> String {
        self.writer.header()
    }

    /// A chunk with no rows yet.
    pub fn chunk(&self) -> Chunk<'_> {
        Chunk {
            layout: self,
            rows: Rows::default(),
            readings: Vec::new(),
            next: 0,
            text: RowText::default(),
            tally: Tally::default(),
            written: Ok(()),
        }
    }
}

/// Some consecutive rows, and the text of their answers.
#[doc(hidden)]
pub struct Chunk<'a> {
    layout: &'a Layout<'a>,
    rows: Rows,
    /// For each row, why it cannot be read.
    readings: Vec<Result<(), String>>,
    /// The first row that has no text yet.
    next: usize,
    text: RowText,
    tally: Tally,
    written: io::Result<()>,
}

impl Chunk<'_> {
    /// Writes the answers to `out` and adds them to `tally`. Then takes up to `most` new rows from `reader`.
    pub fn exchange(
        &mut self,
        reader: &mut TableReader<'_>,
        most: usize,
        out: &mut dyn Write,
        tally: &mut Tally,
    ) -> io::Result<()> {
        self.text.flush(out)?;
        tally.add(std::mem::take(&mut self.tally));
        reader.read(&mut self.rows, most, self.layout.columns)
    }

    /// Opens the next row that was read, after reporting those before it that were not.
    fn advance(&mut self) -> io::Result<()> {
        let Layout { columns, writer } = self.layout;
        while let Some(reading) = self.readings.get(self.next) {
            let number = self.rows.first + self.next;
            writer.open(&mut self.text, number, &mut columns.labels(&self.rows.records[self.next]));
            self.next += 1;
            let Err(cause) = reading else { break };
            writer.fail(&mut self.text, "unreadable", cause)?;
            self.tally.unreadable += 1;
            self.tally.faults.push(format!("row {number}, {cause}"));
        }
        Ok(())
    }
}

impl RowChunk for Chunk<'_> {
    fn is_empty(&self) -> bool {
        self.rows.length == 0
    }

    fn numbers(&mut self, given: &mut Vec<Given>) {
        let rows = &self.rows.records[..self.rows.length];
        self.readings.clear();
        self.readings.extend(rows.iter().map(|row| self.layout.columns.read(row, given)));
        (self.next, self.tally.rows) = (0, rows.len());
    }

    fn record(&mut self, answer: RowAnswer<'_>) {
        self.tally.special += usize::from(matches!(answer, RowAnswer::General(_)));
        self.tally.undecided += usize::from(match &answer {
            RowAnswer::Quick(_) => false,
            RowAnswer::Judged(all) | RowAnswer::General(Ok(all)) => !all.unproved().is_empty(),
            RowAnswer::General(Err(_)) => true,
        });
        if let Err(why) = self.advance().and_then(|()| self.layout.writer.answer(&mut self.text, answer)) {
            self.written = Err(why);
        }
    }

    fn finish(&mut self) -> io::Result<()> {
        std::mem::replace(&mut self.written, Ok(())).and_then(|()| self.advance())
    }
}
