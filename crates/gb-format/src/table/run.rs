//! From a table of measurements to its answers, in order, on all threads, and in constant memory.

use std::io::{self, Write};

use gb_poly::Control;
use gb_solve::RowAnswer;
use rayon::prelude::*;

use super::{Columns, Given, Model, Rows, TableReader};
use crate::solutions::{RowText, RowWriter};
use crate::{Format, SolutionWriter};

/// The first chunks are short, so that a small table of slow rows is shared too. Later ones fill the
/// vector lanes many times over, and their text still fits the cache.
pub(super) const CHUNK_ROWS: [usize; 2] = [8, 128];

/// With several chunks for each thread, one that holds a slow row leaves the others busy.
const CHUNKS_PER_THREAD: usize = 4;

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

#[derive(Default)]
struct Chunk {
    rows: Rows,
    given: Vec<Given>,
    text: RowText,
    tally: Tally,
}

impl TableReader<'_> {
    /// Writes the answer to every row, on the threads of the current pool. `watch` is called as the tally grows.
    pub fn solve(
        &mut self,
        (columns, model): (&Columns, &Model),
        (format, out): (Format, &mut (dyn Write + Send)),
        control: &Control,
        watch: &(dyn Fn(&Tally) + Sync),
    ) -> io::Result<Tally> {
        let writer = SolutionWriter::new(&model.system).format(format).digits(model.choices.digits);
        let writer = RowWriter::new(writer, columns.label_names()).map_err(io::Error::other)?;
        out.write_all(writer.header().as_bytes())?;
        let batch = || {
            Vec::from_iter((0..CHUNKS_PER_THREAD * rayon::current_num_threads()).map(|_| Chunk::default()))
        };
        let (mut solving, mut waiting, mut tally, mut length) =
            (batch(), batch(), Tally::default(), CHUNK_ROWS[0]);
        // While one batch is solved, the one before it is written out and filled with the one after it.
        for round in 0.. {
            let exchange = || {
                for chunk in &mut waiting {
                    chunk.text.flush(out)?;
                    tally.add(std::mem::take(&mut chunk.tally));
                    self.read(&mut chunk.rows, length, columns)?;
                }
                io::Result::Ok(())
            };
            let solve = |chunk: &mut Chunk| chunk.solve(model, columns, (&writer, format), control);
            let (exchanged, solved) =
                rayon::join(exchange, || solving.par_iter_mut().with_max_len(1).try_for_each(solve));
            solved.and(exchanged)?;
            watch(&tally);
            if round > 0 && solving[0].rows.iter().len() == 0 {
                break;
            }
            std::mem::swap(&mut solving, &mut waiting);
            length = CHUNK_ROWS[1].min(2 * length);
        }
        Ok(tally)
    }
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

impl Chunk {
    fn solve(
        &mut self,
        model: &Model,
        columns: &Columns,
        (writer, format): (&RowWriter<'_>, Format),
        control: &Control,
    ) -> io::Result<()> {
        let Self { rows, given, text, tally } = self;
        given.clear();
        let readings: Vec<_> = rows.iter().map(|(_, row)| columns.read(row, given)).collect();
        let mut rows = rows.iter().zip(readings);
        tally.rows = rows.len();
        // Opens the next row that was read, after reporting those before it that were not.
        let mut advance = |text: &mut RowText, tally: &mut Tally| {
            for ((number, row), reading) in &mut rows {
                writer.open(text, number, &mut columns.labels(row));
                let Err(cause) = reading else { break };
                writer.fail(text, "unreadable", &cause)?;
                tally.unreadable += 1;
                tally.faults.push(format!("row {number}, {cause}"));
            }
            io::Result::Ok(())
        };
        let mut written = Ok(());
        if !given.is_empty() {
            model
                .solve_rows(given, format != Format::Text, control, &mut |_, answer| {
                    if let RowAnswer::General(general) = &answer {
                        tally.special += 1;
                        tally.undecided +=
                            usize::from(!general.as_ref().is_ok_and(|all| all.unproved().is_empty()));
                    }
                    if let Err(why) = advance(text, tally).and_then(|()| writer.answer(text, answer)) {
                        written = Err(why);
                    }
                })
                .map_err(io::Error::other)?;
        }
        written.and_then(|()| advance(text, tally))
    }
}
