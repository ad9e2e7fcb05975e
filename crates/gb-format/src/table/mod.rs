//! Tables of measurements as people save them, read a few rows at a time.

mod chunk;
mod columns;
mod number;
mod source;

use std::borrow::Cow;
use std::io::{self, Read};

use csv::ByteRecord;
use gb_poly::Error;

use self::number::DecimalMark;
use self::source::Source;
#[doc(hidden)]
pub use self::{
    chunk::{Chunk, Layout as TableLayout, Tally},
    columns::Columns,
};
use crate::read::decode::narrow;

/// What may stand between cells, likeliest first.
const DELIMITERS: [u8; 4] = *b",;\t|";

/// The header is looked for among this many rows.
const MOST_TITLE_ROWS: usize = 50;

/// Reads the rows below a header that names some of a model's constants.
#[doc(hidden)]
pub struct TableReader<'a> {
    rows: csv::Reader<Source<'a>>,
    count: usize,
}

/// Some consecutive rows. Reading into it again needs no new memory.
#[derive(Default)]
struct Rows {
    records: Vec<ByteRecord>,
    length: usize,
    /// The number of the first, counted from 1.
    first: usize,
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

fn records<R: Read>(source: R, delimiter: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(source)
}

/// A cell as text, without the spaces around it.
fn text(cell: &[u8]) -> Cow<'_, str> {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
    match narrow(cell) {
        Cow::Borrowed(text) => text.trim_matches(is_blank).into(),
        Cow::Owned(text) => text.trim_matches(is_blank).to_owned().into(),
    }
}

fn is_blank(cell: &[u8]) -> bool {
    !cell.first().is_some_and(u8::is_ascii_graphic) && text(cell).is_empty()
}

/// The start of a table, split at one delimiter.
struct Attempt {
    delimiter: u8,
    sample: Vec<ByteRecord>,
    header: usize,
    /// The cells of the header that name a constant.
    matches: usize,
}

impl Attempt {
    fn new(start: &[u8], delimiter: u8, constants: &[String]) -> Self {
        let sample: Vec<_> = records(start, delimiter).into_byte_records().flatten().collect();
        let count =
            |row: &ByteRecord| row.iter().filter(|cell| columns::may_name(&text(cell), constants)).count();
        let counts: Vec<_> = sample.iter().take(MOST_TITLE_ROWS).map(count).collect();
        let matches = counts.iter().copied().max().unwrap_or(0);
        // A title may name as many constants as the header right below it.
        let is_header = |&row: &usize| counts[row] == matches && counts.get(row + 1) != Some(&matches);
        Self { delimiter, header: (0..counts.len()).find(is_header).unwrap_or(0), sample, matches }
    }
}

impl<'a> TableReader<'a> {
    /// Finds the encoding, the delimiter, the header and the decimal mark, from the start of the table.
    pub fn new(table: &'a mut (dyn Read + Send), constants: &[String]) -> io::Result<(Self, Columns)> {
        let source = Source::new(table)?;
        let attempts = DELIMITERS.map(|delimiter| Attempt::new(source.start(), delimiter, constants));
        let width = |attempt: &Attempt| attempt.sample.get(attempt.header).map_or(0, ByteRecord::len);
        let best = attempts.iter().rev().max_by_key(|attempt| (attempt.matches, width(attempt)));
        let Some(best) = best.filter(|best| best.matches > 0) else {
            return Err(invalid(columns::none_matches(source.start(), constants)));
        };
        let (header, below) = (&best.sample[best.header], &best.sample[best.header + 1..]);
        let columns = Columns::new(header, below, best.delimiter, constants).map_err(invalid)?;
        let mut reader = Self { rows: records(source, best.delimiter), count: 0 };
        for _ in 0..=best.header {
            reader.next(&mut ByteRecord::new())?;
        }
        Ok((reader, columns))
    }

    fn next(&mut self, record: &mut ByteRecord) -> io::Result<bool> {
        self.rows.get_mut().begin_row();
        self.rows.read_byte_record(record).map_err(|why| {
            io::Error::other(Error::Invalid(format!("the table, row {}: {why}", self.count + 1)))
        })
    }

    /// Reads up to `most` rows. Empty rows and comments are not counted.
    fn read(&mut self, rows: &mut Rows, most: usize, columns: &Columns) -> io::Result<()> {
        (rows.first, rows.length) = (self.count + 1, 0);
        rows.records.resize_with(most.max(rows.records.len()), ByteRecord::new);
        while rows.length < most && self.next(&mut rows.records[rows.length])? {
            let row = &rows.records[rows.length];
            if !row.iter().all(is_blank) && !columns.is_comment(row) {
                (rows.length, self.count) = (rows.length + 1, self.count + 1);
            }
        }
        Ok(())
    }
}

/// The decimal mark that the cells agree on; if they show none, the one that goes with the delimiter.
fn decimal_mark(cells: &mut dyn Iterator<Item = &[u8]>, delimiter: u8) -> DecimalMark {
    let mut shown = cells.filter_map(|cell| DecimalMark::shown_by(&text(cell)));
    let usual = if delimiter == b';' { DecimalMark::Comma } else { DecimalMark::Point };
    match shown.next() {
        Some(first) if shown.all(|mark| mark == first) => first,
        Some(_) => DecimalMark::Mixed,
        None => usual,
    }
}
