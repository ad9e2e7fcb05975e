//! The reduced echelon form of the rows of one matrix, after reduction by its pivots.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use gb_arith::Field;
use gb_poly::Error;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::block::{Batch, Block, DenseRow, Reduction};
use super::strategy::{Combinations, Strategy};
use crate::kernel::interface::{Kernel, LaneSet, NO_LANES, Tail, lowest_lane};
use crate::parallel::{self, Tickets, into_inner, lock};

/// A block of a matrix with fewer entries, counting a cell for each column, is done before another
/// thread has woken. Debug builds share sooner, so that small tests reach that code.
const SHARED_ENTRIES: usize = if cfg!(debug_assertions) { 1 << 11 } else { 1 << 17 };
/// A sample is drawn in runs of this many rows, which still make a panel.
const SAMPLE_RUN: usize = 8;

pub(crate) struct Echelon<K: Kernel> {
    /// By ascending lead.
    pub(crate) rows: Vec<DenseRow<K>>,
    /// Under [`Strategy::Exhaustive`], the positions of some rows of the matrix that span the others.
    pub(crate) useful: Vec<usize>,
    pub(crate) zeros: usize,
}

/// An echelon form under way.
struct Partial<K: Kernel> {
    /// The rows that each block gave. They are zero at the leads of each other and of earlier batches.
    batches: Vec<Arc<Batch<K>>>,
    rank: usize,
    /// If blocks hold single rows, the positions of those that were independent.
    useful: Vec<usize>,
    zeros: usize,
    /// Whether some lane has come out zero.
    has_missed: bool,
}

type BlockWork<'a, K> = &'a (dyn Fn(&mut Block<K>, Range<usize>) -> Result<(), Error> + Sync);

impl<K: Kernel> Reduction<'_, K> {
    /// It stops once it has a known `rank`.
    pub(crate) fn echelon(&self, strategy: Strategy, rank: Option<usize>) -> Result<Echelon<K>, Error> {
        let random = Combinations::new(strategy, self.matrix, K::WIDTH, self.kernel.random_bits());
        let Partial { batches, useful, zeros, .. } = self.eliminate(random, rank)?;
        Ok(Echelon { rows: self.substitute_back(&batches)?, useful, zeros })
    }

    fn threads(&self, blocks: usize) -> usize {
        let entries = self.matrix.columns.len() + K::WIDTH * self.matrix.width;
        parallel::threads(if entries > SHARED_ENTRIES { blocks } else { blocks.min(1) })
    }

    /// Reduces block after block, of `random` combinations or else of the rows themselves.
    fn eliminate(&self, random: Option<Combinations>, rank: Option<usize>) -> Result<Partial<K>, Error> {
        let rows = &self.matrix.rows;
        let full_rank = rank.unwrap_or(usize::MAX).min(self.matrix.free).min(rows.len());
        let zeros_needed = random.map_or(usize::MAX, |random| random.zeros_needed);
        let blocks = Tickets::new(if random.is_some() { usize::MAX } else { rows.len().div_ceil(K::WIDTH) });
        let found =
            Mutex::new(Partial { batches: vec![], rank: 0, useful: vec![], zeros: 0, has_missed: false });
        let is_open = |found: &Partial<K>| found.rank < full_rank && found.zeros < zeros_needed;
        let may_sample = |found: &Partial<K>| !found.has_missed && (found.rank > 0 || rank.is_some());
        let needs_few = |found: &Partial<K>| {
            let left = self.matrix.likely_rank.and_then(|likely| likely.checked_sub(found.rank));
            left.is_some_and(|left| left + zeros_needed <= K::WIDTH / 2 + found.zeros)
        };
        parallel::for_each(self.threads(full_rank.div_ceil(K::WIDTH)), &|_| {
            let (mut block, mut vectors) =
                (Block::new(self, self.matrix.width, random.is_none())?, Vec::new());
            while let Some(number) = blocks.take().filter(|_| is_open(&lock(&found))) {
                let is_half = K::HAS_HALVES && random.is_some() && needs_few(&lock(&found));
                let is_sample =
                    !is_half && random.is_some_and(|random| random.thinning > 2 && may_sample(&lock(&found)));
                let used =
                    self.load(&mut block, number, random, (is_sample, K::WIDTH >> u8::from(is_half)))?;
                block.sweep()?;
                // Most of the batches are subtracted without the lock, while other threads add more.
                let known = lock(&found).batches.clone();
                known.iter().try_for_each(|batch| block.eliminate(batch))?;

                let mut found = lock(&found);
                found.batches[known.len()..].iter().try_for_each(|batch| block.eliminate(batch))?;
                let columns = block.unload(&mut vectors);
                let leads = gauss_jordan(self.kernel, &mut vectors, used);
                found.rank += leads.len();
                found.zeros += if is_sample { 0 } else { used - leads.len() };
                found.has_missed |= used > leads.len();
                found.useful.extend(leads.iter().map(|(lane, _)| number * K::WIDTH + lane));
                if !leads.is_empty() {
                    let tails = self.kernel.transpose(&vectors, &leads).into_iter().zip(&leads);
                    let rows = tails.map(|(tail, &(_, lead))| DenseRow { lead: lead as u32, tail }).collect();
                    found.batches.push(Arc::new(Batch { columns, rows }));
                }
            }
            Ok(())
        })?;
        Ok(into_inner(found))
    }

    /// Fills block `number`, and gives the number of lanes in use.
    fn load(
        &self,
        block: &mut Block<K>,
        number: usize,
        random: Option<Combinations>,
        (is_sample, lanes): (bool, usize),
    ) -> Result<usize, Error> {
        let Some(Combinations { seed, thinning, .. }) = random else {
            let rows = self.matrix.rows.chunks(K::WIDTH).nth(number).unwrap_or_default();
            return block.load(rows).map(|()| rows.len());
        };
        let mut random = SmallRng::seed_from_u64(seed ^ (number as u64).rotate_right(24));
        let strips = self.matrix.rows.chunk_by(|a, b| a.strip == b.strip);
        for rows in strips.flat_map(|rows| rows.chunks(if is_sample { SAMPLE_RUN } else { K::PANEL })) {
            if !is_sample || random.random_range(0..thinning) == 0 {
                block.combine(rows, &mut || {
                    let mut factor = self.kernel.random(&mut random);
                    (lanes..K::WIDTH).for_each(|lane| {
                        self.kernel.set_lane(&mut factor, lane, &self.kernel.field().zero())
                    });
                    factor
                })?;
            }
        }
        Ok(lanes)
    }

    /// Clears in each row the leads of later batches, and puts it over all free columns.
    fn substitute_back(&self, batches: &[Arc<Batch<K>>]) -> Result<Vec<DenseRow<K>>, Error> {
        let (mut rows, mut batch_of, mut leads) = (Vec::new(), Vec::new(), Vec::new());
        for (number, batch) in batches.iter().enumerate() {
            rows.extend(&batch.rows);
            leads.extend(batch.rows.iter().map(|row| batch.columns[row.lead as usize]));
            batch_of.resize(rows.len(), number);
        }
        let by_lead = Mutex::new(vec![None; leads.iter().max().map_or(0, |&last| last as usize + 1)]);
        self.for_each_block(rows.len(), self.matrix.free, &|block, range| {
            let mut start = range.start;
            for same in batch_of[range.clone()].chunk_by(|a, b| a == b) {
                block.load_tails(
                    &batches[same[0]].columns,
                    &rows[start..][..same.len()],
                    start - range.start,
                )?;
                start += same.len();
            }
            batches[batch_of[range.start] + 1..].iter().try_for_each(|batch| block.eliminate(batch))?;
            let leads = &leads[range];
            for (&lead, tail) in leads.iter().zip(block.unload_rows(leads.len(), Some(leads))) {
                lock(&by_lead)[lead as usize] = Some(tail);
            }
            Ok(())
        })?;
        Ok((0..)
            .zip(into_inner(by_lead))
            .filter_map(|(lead, tail)| Some(DenseRow { lead, tail: tail? }))
            .collect())
    }

    /// Reduces each row by the pivots alone. `narrow` gets a block of them at a time, over the free
    /// columns, with the position of the first. It may shorten them, so that not all are dense at once.
    pub(crate) fn remainders(
        &self,
        narrow: &(dyn Fn(usize, &mut [Tail<K>]) + Sync),
    ) -> Result<Vec<Tail<K>>, Error> {
        let all = Mutex::new(vec![Tail::<K>::default(); self.matrix.rows.len()]);
        self.for_each_block(self.matrix.rows.len(), self.matrix.width, &|block, range| {
            block.load(&self.matrix.rows[range.clone()])?;
            block.sweep()?;
            let mut tails = block.unload_rows(range.len(), None);
            narrow(range.start, &mut tails);
            lock(&all)[range].swap_with_slice(&mut tails);
            Ok(())
        })?;
        Ok(into_inner(all))
    }

    /// Runs `work` on each block's worth of `0..count`, with an empty block of this width.
    fn for_each_block(&self, count: usize, width: usize, work: BlockWork<K>) -> Result<(), Error> {
        let blocks = Tickets::new(count.div_ceil(K::WIDTH));
        parallel::for_each(self.threads(count.div_ceil(K::WIDTH)), &|_| {
            let mut block = Block::new(self, width, true)?;
            while let Some(number) = blocks.take() {
                work(&mut block, number * K::WIDTH..count.min((number + 1) * K::WIDTH))?;
            }
            Ok(())
        })
    }
}

/// Brings the first `used` lanes to reduced echelon form, and gives each lead as (lane, column).
/// The leading columns are left zero.
fn gauss_jordan<K: Kernel>(kernel: &K, vectors: &mut [K::Vector], used: usize) -> Vec<(usize, usize)> {
    let mut taken: LaneSet = NO_LANES;
    let (mut leads, mut updates) = (Vec::new(), Vec::new());
    for column in (0..vectors.len()).rev() {
        let Some(lane) = lowest_lane(kernel.update_by_each(&mut vectors[column], &updates), taken) else {
            continue;
        };
        taken[lane / 64] |= 1 << (lane % 64);
        let factor = kernel.eliminator(&std::mem::replace(&mut vectors[column], kernel.zero_vector()), lane);
        if K::COMPOSES {
            kernel.compose(&mut updates, (lane, factor), false);
        } else {
            kernel.update(&mut vectors[..column], lane, &factor);
        }
        leads.push((lane, column));
        if leads.len() == used && !K::COMPOSES {
            break;
        }
    }
    leads
}
