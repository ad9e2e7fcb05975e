//! The reduced echelon form of the rows of one matrix, after reduction by its pivots.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gb_arith::Field;
use gb_poly::Error;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::block::{Block, Dense, Task};
use crate::kernel::{LaneSet, Lanes, PrimeLanes, Words};
use crate::matrix::Line;

/// How the rows of a matrix are reduced. Both ways give the same rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Every row is reduced, so the result is certain.
    Exhaustive,
    /// Random combinations, drawn from this seed, are reduced until enough have come out zero.
    /// The chance that any of up to 2^30 blocks ends a matrix too soon is under 2^-40.
    Random(u64),
}

/// If the rows found do not span, the chance that z combinations of all rows fell into their span is
/// at most 2·p^-z. This many bits in p^z leave 2^-40 over a whole run.
const CERTAINTY_BITS: f64 = 72.0;

/// A sample has about this many times fewer entries than the pivots, but this many rows for each lane.
const SAMPLE_COST: usize = 24;
const SAMPLE_ROWS: usize = 8;

/// The rows that one block gave. They are zero at the leads of each other and of earlier batches.
type Batch<L> = Arc<[Dense<L>]>;

struct Found<L: Lanes> {
    batches: Vec<Batch<L>>,
    rank: usize,
    /// The rank at which there is nothing more to find.
    full_rank: usize,
    /// For blocks loaded with single rows, the positions of those that were independent.
    useful: Vec<usize>,
    /// How many more random combinations must come out zero.
    zeros_needed: usize,
    zeros: usize,
    /// Whether every lane so far gave a new row.
    is_fruitful: bool,
}

/// What was put into a block.
struct Load {
    lanes: usize,
    /// Whether its zeros count toward the end, as those of a sample of the rows do not.
    is_evidence: bool,
}

pub(crate) struct Echelon<L: Lanes> {
    /// By ascending lead.
    pub(crate) rows: Vec<Dense<L>>,
    pub(crate) zeros: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<L: Lanes> Task<'_, L> {
    /// Runs `work` on up to `wanted` threads, or on this one if the matrix is small.
    fn on_threads(&self, wanted: usize, work: impl Fn() -> Result<(), Error> + Sync) -> Result<(), Error> {
        match rayon::current_num_threads().min(wanted) {
            0 => Ok(()),
            threads @ 2.. if self.matrix.monomials.len() > 200 => {
                (0..threads).into_par_iter().try_for_each(|_| work())
            }
            _ => work(),
        }
    }

    /// Reduces the rows a block at a time, until all are done or `rank` are independent.
    fn each_row(&self, rank: usize) -> Result<Found<L>, Error> {
        let blocks: Vec<_> = self.matrix.rows.chunks(L::WIDTH).collect();
        self.eliminate(blocks.len(), rank, usize::MAX, |block, number, _| {
            block.load(blocks[number])?;
            Ok(Load { lanes: blocks[number].len(), is_evidence: true })
        })
    }

    /// `load` is given a block, its number, and the rank so far if every lane has added to it.
    fn eliminate(
        &self,
        blocks: usize,
        rank: usize,
        zeros_needed: usize,
        load: impl Fn(&mut Block<L>, usize, Option<usize>) -> Result<Load, Error> + Sync,
    ) -> Result<Found<L>, Error> {
        let full_rank = rank.min(self.matrix.free).min(self.matrix.rows.len());
        let found = Mutex::new(Found {
            batches: vec![],
            rank: 0,
            full_rank,
            useful: vec![],
            zeros_needed,
            zeros: 0,
            is_fruitful: true,
        });
        let next = AtomicUsize::new(0);
        let unfinished = |found: &Found<L>| found.rank < found.full_rank && found.zeros < found.zeros_needed;
        self.on_threads(blocks.min(full_rank.div_ceil(L::WIDTH)), || {
            let (mut block, mut vectors) = (Block::new(self)?, Vec::new());
            while let Some(number) =
                Some(next.fetch_add(1, Relaxed)).filter(|&n| n < blocks && unfinished(&lock(&found)))
            {
                let streak = Some(lock(&found)).filter(|found| found.is_fruitful).map(|found| found.rank);
                let Load { lanes: used, is_evidence } = load(&mut block, number, streak)?;
                block.sweep()?;
                let known = lock(&found).batches.clone();
                known.iter().try_for_each(|batch| block.eliminate(batch))?;

                let mut found = lock(&found);
                found.batches[known.len()..].iter().try_for_each(|batch| block.eliminate(batch))?;
                block.unload(&mut vectors);
                let pivots = gauss_jordan(self.lanes, &mut vectors, used);
                found.rank += pivots.len();
                found.zeros += if is_evidence { used - pivots.len() } else { 0 };
                found.is_fruitful &= used == pivots.len();
                found.useful.extend(pivots.iter().map(|(lane, _)| number * L::WIDTH + lane));
                if !pivots.is_empty() {
                    found.batches.push(self.dense_rows(&vectors, &pivots).collect());
                }
            }
            Ok(())
        })?;
        Ok(found.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn dense_rows(&self, vectors: &[L::Vector], pivots: &[(usize, usize)]) -> impl Iterator<Item = Dense<L>> {
        let tails = self.lanes.transpose(vectors, pivots);
        tails.into_iter().zip(pivots).map(|(tail, &(_, lead))| Dense { lead: lead as u32, tail })
    }

    /// Clears in each row the leads of later batches.
    fn substitute_back(&self, Found { batches, zeros, .. }: Found<L>) -> Result<Echelon<L>, Error> {
        let Some((last, earlier)) = batches.split_last() else {
            return Ok(Echelon { rows: Vec::new(), zeros });
        };
        let rows: Vec<_> = earlier.iter().flat_map(|batch| batch.iter()).collect();
        let batch_of: Vec<_> =
            earlier.iter().enumerate().flat_map(|(at, batch)| vec![at; batch.len()]).collect();
        let mut reduced = self.map_blocks(rows.len(), Block::dense, |block, vectors, range| {
            block.load_tails(&rows[range.clone()])?;
            batches[batch_of[range.start] + 1..].iter().try_for_each(|batch| block.eliminate(batch))?;
            block.unload(vectors);
            let pivots: Vec<_> = rows[range].iter().map(|row| row.lead as usize).enumerate().collect();
            Ok(self.dense_rows(vectors, &pivots).collect())
        })?;
        reduced.extend(last.iter().map(|row| Dense { lead: row.lead, tail: row.tail.clone() }));
        reduced.sort_unstable_by_key(|row| row.lead);
        Ok(Echelon { rows: reduced, zeros })
    }

    /// Reduces each row by the pivots alone. `finish` gets a block of them at a time, over the free
    /// columns, and the position of the first; so they are never all dense at once.
    pub(crate) fn remainders<T: Send>(
        &self,
        finish: impl Fn(usize, Vec<Words<L>>) -> Vec<T> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.map_blocks(self.matrix.rows.len(), Block::new, |block, vectors, range| {
            block.load(&self.matrix.rows[range.clone()])?;
            block.sweep()?;
            block.unload(vectors);
            let length =
                vectors.iter().rposition(|v| self.lanes.occupied_lanes(v) != [0; 4]).map_or(0, |at| at + 1);
            let wanted: Vec<_> = (0..range.len()).map(|lane| (lane, length)).collect();
            Ok(finish(range.start, self.lanes.transpose(vectors, &wanted)))
        })
    }

    /// Joins the results of `work` on each block's worth of `0..count`.
    fn map_blocks<'a, T: Send>(
        &'a self,
        count: usize,
        new_block: fn(&'a Self) -> Result<Block<'a, L>, Error>,
        work: impl Fn(&mut Block<L>, &mut Vec<L::Vector>, std::ops::Range<usize>) -> Result<Vec<T>, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (results, next) = (Mutex::new(Vec::new()), AtomicUsize::new(0));
        if count > 0 {
            self.on_threads(count.div_ceil(L::WIDTH), || {
                let (mut block, mut vectors) = (new_block(self)?, Vec::new());
                while let Some(start) = Some(next.fetch_add(L::WIDTH, Relaxed)).filter(|&start| start < count)
                {
                    let result = work(&mut block, &mut vectors, start..count.min(start + L::WIDTH))?;
                    lock(&results).push((start, result));
                }
                Ok(())
            })?;
        }
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_unstable_by_key(|(start, _)| *start);
        Ok(results.into_iter().flat_map(|(_, result)| result).collect())
    }
}

impl<L: PrimeLanes> Task<'_, L> {
    /// If the `rank` is known, no more is done once it is reached.
    pub(crate) fn echelon(&self, strategy: Strategy, rank: Option<usize>) -> Result<Echelon<L>, Error> {
        let found =
            self.combinations(strategy, rank).unwrap_or_else(|| self.each_row(rank.unwrap_or(usize::MAX)));
        self.substitute_back(found?)
    }

    /// The positions of the first rows that span them all.
    pub(crate) fn independent(&self, strategy: Strategy) -> Result<Vec<usize>, Error> {
        let rank = self.combinations(strategy, None).transpose()?.map_or(usize::MAX, |found| found.rank);
        let mut useful = self.each_row(rank)?.useful;
        useful.sort_unstable();
        Ok(useful)
    }

    /// `None` if it is quicker, or required, to reduce each row.
    ///
    /// Combining every row can cost as much as the sweep, so while all lanes bear fruit a sample will do.
    fn combinations(&self, strategy: Strategy, rank: Option<usize>) -> Option<Result<Found<L>, Error>> {
        let Strategy::Random(seed) = strategy else { return None };
        let zeros_needed =
            (CERTAINTY_BITS / (self.lanes.field().characteristic() as f64).log2()).ceil() as usize;
        let (rows, pivots) = (&self.matrix.rows, &self.matrix.pivots);
        if rows.len() <= L::WIDTH + zeros_needed.saturating_sub(L::WIDTH).next_multiple_of(L::WIDTH) {
            return None;
        }
        // Rows with free leads of their own are independent, and combining them would only fill them in.
        let mut leads: Vec<_> =
            rows.iter().map(|row| row.lead).filter(|&c| (c as usize) < self.matrix.free).collect();
        leads.sort_unstable();
        leads.dedup();
        if 2 * leads.len() > rows.len() {
            return None;
        }
        let entries = |lines: &[Line]| lines.iter().map(|line| line.length as usize).sum::<usize>();
        let thinning =
            (SAMPLE_COST * entries(rows) / (entries(pivots) + 1)).min(rows.len() / (SAMPLE_ROWS * L::WIDTH));
        Some(self.eliminate(usize::MAX, rank.unwrap_or(usize::MAX), zeros_needed, |block, number, streak| {
            let mut random = SmallRng::seed_from_u64(seed ^ (number as u64).rotate_right(24));
            let is_sample = thinning > 2 && streak.is_some_and(|found| found > 0 || rank.is_some());
            for lines in rows
                .chunk_by(|a, b| a.strip == b.strip)
                .flat_map(|lines| lines.chunks(if is_sample { 8 } else { L::PANEL }))
            {
                if !is_sample || random.random_range(0..thinning) == 0 {
                    block.combine(lines, || self.lanes.random(&mut random))?;
                }
            }
            Ok(Load { lanes: L::WIDTH, is_evidence: !is_sample })
        }))
    }
}

/// Brings the first `used` lanes to reduced echelon form, and gives each pivot as (lane, column).
/// The pivot columns are left zero.
fn gauss_jordan<L: Lanes>(lanes: &L, vectors: &mut [L::Vector], used: usize) -> Vec<(usize, usize)> {
    let mut taken: LaneSet = [0; 4];
    let mut pivots = Vec::new();
    for column in (0..vectors.len()).rev() {
        let occupied = lanes.occupied_lanes(&vectors[column]);
        let Some(word) = (0..4).find(|&word| occupied[word] & !taken[word] != 0) else { continue };
        let bit = (occupied[word] & !taken[word]).trailing_zeros() as usize;
        taken[word] |= 1 << bit;
        let lane = 64 * word + bit;
        let factor = lanes.eliminator(&std::mem::replace(&mut vectors[column], lanes.zero_vector()), lane);
        lanes.update(&mut vectors[..column], lane, &factor);
        pivots.push((lane, column));
        if pivots.len() == used {
            break;
        }
    }
    pivots
}
