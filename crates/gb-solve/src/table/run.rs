//! From the rows of a table to their answers, in order, on all threads, and in constant memory.

use std::io;

use gb_poly::Control;
use rayon::prelude::*;

use super::{Given, RowAnswer, TableModel};

/// The first chunks are short, so that a small table of slow rows is shared too.
pub(super) const FEWEST_ROWS: usize = 8;
/// Later ones fill the vector lanes many times over, and their text still fits the cache.
pub(super) const MOST_ROWS: usize = 128;
/// With several chunks for each thread, one that holds a slow row leaves the others busy.
const CHUNKS_PER_THREAD: usize = 4;

/// Some consecutive rows, as their source has them, and room for their answers.
pub trait RowChunk: Send {
    /// Whether there is no row.
    fn is_empty(&self) -> bool;

    /// Appends the numbers of each row that can be read.
    fn numbers(&mut self, given: &mut Vec<Given>);

    /// Takes the answer to the next of those rows.
    fn record(&mut self, answer: RowAnswer<'_>);

    /// Ends the work on these rows.
    fn finish(&mut self) -> io::Result<()>;
}

impl TableModel {
    /// Answers every row, on the threads of the current pool. `exchange` takes the answers out of a chunk, and
    /// fills it with at most so many new rows. It sees the chunks in order.
    pub fn run<C: RowChunk>(
        &self,
        new_chunk: impl Fn() -> C,
        exchange: &mut (dyn FnMut(&mut C, usize) -> io::Result<()> + Send),
        control: &Control,
    ) -> io::Result<()> {
        let batch = || {
            Vec::from_iter(
                (0..CHUNKS_PER_THREAD * rayon::current_num_threads()).map(|_| (new_chunk(), Vec::new())),
            )
        };
        let (mut solving, mut waiting, mut length) = (batch(), batch(), FEWEST_ROWS);
        // While one batch is solved, the one before it is written out and filled with the one after it.
        for round in 0.. {
            let solve = |(chunk, given): &mut (C, Vec<Given>)| self.solve_chunk(chunk, given, control);
            let (exchanged, solved) = rayon::join(
                || waiting.iter_mut().try_for_each(|(chunk, _)| exchange(chunk, length)),
                || solving.par_iter_mut().with_max_len(1).try_for_each(solve),
            );
            solved.and(exchanged)?;
            if round > 0 && solving[0].0.is_empty() {
                break;
            }
            std::mem::swap(&mut solving, &mut waiting);
            length = MOST_ROWS.min(2 * length);
        }
        Ok(())
    }

    fn solve_chunk(
        &self,
        chunk: &mut dyn RowChunk,
        given: &mut Vec<Given>,
        control: &Control,
    ) -> io::Result<()> {
        given.clear();
        chunk.numbers(given);
        if !given.is_empty() {
            self.solve_rows(given, control, &mut |_, answer| chunk.record(answer))
                .map_err(io::Error::other)?;
        }
        chunk.finish()
    }
}
