//! One pass down the columns of a signature matrix, with a row in each lane.
//!
//! The columns are taken in windows. A pivot is subtracted at once only inside its window; the rest
//! waits for the window's end, when pivots of one strip go together as panels, on all threads.

use std::ops::Range;
use std::sync::Mutex;

use gb_arith::Field;
use gb_poly::{Control, Error};

use super::block::{BlockSheet, PlacedTail, SignatureBlock};
use crate::echelon::cells::{Cells, unit_factor};
use crate::kernel::interface::{Kernel, LaneSet, NO_LANES, Tail, lowest_lane};
use crate::parallel::{self, Tickets, lock};
use crate::storage::sheets::{self, SheetPlan};

/// More windows would put more of each pivot into panels, but make those shallower.
const WINDOWS: usize = 48;
const NARROWEST_WINDOW: usize = 64;
/// A shorter pivot would gain less in a panel than its waiting costs.
const SHORTEST_WAITING: usize = 64;
/// Fewer entries than this are not worth waking a thread, and summing its cells afterwards.
/// Debug builds share sooner, so that small tests reach that code.
const SHARED_ENTRIES: usize = if cfg!(debug_assertions) { 1 << 10 } else { 1 << 19 };
/// Each thread has cells of its own, which one thread must sum. So it needs this many entries for each.
const ENTRIES_PER_CELL: usize = if cfg!(debug_assertions) { 1 } else { 16 };
const MOST_THREADS: usize = 16;

/// The lanes that have found their leads. Such a lane clears its lead in the lanes after it. Doing that
/// to every cell at once would be slow, so it is done to each column when the sweep takes it.
struct Led<K: Kernel> {
    lanes: LaneSet,
    /// Each one's lane, and the position of its lead among the columns kept.
    leads: Vec<(usize, usize)>,
    apply: Vec<(usize, K::Vector)>,
    /// The inverse of `apply`.
    undo: Vec<(usize, K::Vector)>,
}

struct Sweep<'a, K: Kernel> {
    kernel: &'a K,
    stored: &'a [Tail<K>],
    columns: &'a [u32],
    control: &'a Control,
    /// Each thread's share of the sums.
    shares: &'a mut Vec<Cells<K>>,
    shares_used: usize,
    /// The parts of pivots below the window, each with the position of its factor.
    waiting: Vec<(PlacedTail, usize)>,
    factors: Vec<K::Vector>,
    led: Led<K>,
    /// The columns where something is left, descending.
    kept: (Vec<u32>, Vec<K::Vector>),
}

/// Reduces the block, and appends the rows that are not zero to `stored`.
pub(crate) fn reduce<K: Kernel>(
    kernel: &K,
    stored: &mut Vec<Tail<K>>,
    block: SignatureBlock,
) -> Result<Vec<BlockSheet>, Error> {
    let SignatureBlock { columns, width, rows, pivot, cells, control } = block;
    let mut all = match cells.take().and_then(|shares| shares.downcast::<Vec<Cells<K>>>().ok()) {
        Some(shares) => shares,
        None => Box::new(vec![Cells::new(kernel, width, true, control)?]),
    };
    let (waiting, factors, leads, apply, undo, kept) = Default::default();
    let (led, shares) = (Led { lanes: NO_LANES, leads, apply, undo }, &mut *all);
    let mut sweep =
        Sweep { kernel, stored, columns, control, shares, shares_used: 1, waiting, factors, led, kept };
    for (lane, &(lead, tail)) in rows.iter().enumerate() {
        let factor = unit_factor(kernel, lane);
        sweep.shares[0].subtract_lead(kernel, lead as usize, &factor);
        sweep.subtract(tail, factor, 0)?;
    }
    let window = NARROWEST_WINDOW.max(width / WINDOWS);
    let mut end = rows.iter().map(|&(lead, _)| lead as usize + 1).max().unwrap_or(0);
    while end > 0 {
        let (start, mut column) = (end.saturating_sub(window), end);
        while let Some(last) = sweep.shares[0].last(kernel, start..column) {
            column = last;
            let Some(vector) = kernel.take(&mut sweep.shares[0].cells[column]) else { continue };
            let pivot = pivot(column);
            let first = pivot.map_or(K::WIDTH, |(_, first)| first.min(K::WIDTH));
            if let (Some(factor), Some((tail, _))) = (sweep.factor(column as u32, vector, first), pivot) {
                sweep.subtract(tail, factor, start as u32)?;
            }
        }
        sweep.flush()?;
        sweep.gather(start.saturating_sub(window)..start);
        end = start;
    }
    let (leads, kept) = (sweep.led.leads, sweep.kept);
    all.iter_mut().for_each(|share| share.mark_empty(kernel));
    *cells = Some(all);
    Ok(store(kernel, stored, leads, kept))
}

impl<K: Kernel> Sweep<'_, K> {
    /// Settles a column whose pivot serves the lanes from `first` on, and gives that pivot's factor.
    fn factor(&mut self, column: u32, mut vector: K::Vector, first: usize) -> Option<K::Vector> {
        if first == 0 {
            return Some(vector);
        }
        let (kernel, field) = (self.kernel, self.kernel.field());
        let occupied = kernel.update_by_each(&mut vector, &self.led.apply);
        // A lane with no lead yet, which the pivot may not serve, has its lead here.
        let leader = lowest_lane(occupied, self.led.lanes).filter(|&lane| lane < first);
        if leader.is_none() && first == K::WIDTH {
            self.kept.extend([(column, vector)]);
            return None;
        }
        let mut cleared = kernel.zero_vector();
        for lane in leader.unwrap_or(first)..K::WIDTH {
            kernel.set_lane(&mut cleared, lane, &kernel.lane(&vector, lane));
            kernel.set_lane(&mut vector, lane, &field.zero());
        }
        if let Some(lane) = leader {
            let mut undo = negated(kernel, &cleared);
            kernel.set_lane(&mut undo, lane, &field.sub(&field.one(), &kernel.lane(&cleared, lane)));
            self.led.lanes[lane / 64] |= 1 << (lane % 64);
            self.led.leads.push((lane, self.kept.0.len()));
            kernel.compose(&mut self.led.apply, (lane, kernel.eliminator(&cleared, lane)), false);
            kernel.compose(&mut self.led.undo, (lane, undo), true);
        }
        if lowest_lane(occupied, NO_LANES)? < first {
            self.kept.extend([(column, vector)]);
        }
        if leader.is_some() || kernel.occupied_lanes(&cleared) == NO_LANES {
            return None;
        }
        kernel.update_by_each(&mut cleared, &self.led.undo);
        Some(cleared)
    }

    /// Subtracts the part of `tail` from column `start` on, and lets the rest wait.
    fn subtract(&mut self, tail: PlacedTail, factor: K::Vector, start: u32) -> Result<(), Error> {
        let (columns, words) =
            (&self.columns[tail.start..][..tail.length], &self.stored[tail.source.index()]);
        let below = match columns.last() {
            None => return Ok(()),
            _ if tail.length < SHORTEST_WAITING => 0,
            Some(&last) if last < start => tail.length,
            // Packed entries cannot be split at any position.
            _ if K::PER_WORD > 1 => 0,
            _ => columns.partition_point(|&column| column < start),
        };
        if below < tail.length {
            let panel = (&[&words[below..]][..], std::slice::from_ref(&factor));
            self.shares[0].subtract(self.kernel, &columns[below..], panel, self.control)?;
        }
        if below > 0 {
            self.waiting.push((PlacedTail { length: below, ..tail }, self.factors.len()));
            self.factors.push(factor);
        }
        Ok(())
    }

    /// Subtracts all that waits.
    fn flush(&mut self) -> Result<(), Error> {
        let Self { kernel, stored, columns, control, .. } = *self;
        let entries: usize = self.waiting.iter().map(|(tail, _)| tail.length).sum();
        let share = SHARED_ENTRIES.max(ENTRIES_PER_CELL * self.shares[0].cells.len());
        let threads = parallel::threads(MOST_THREADS.min(1 + entries / share));
        while self.shares.len() < threads {
            self.shares.push(Cells::new(kernel, self.shares[0].cells.len(), true, control)?);
        }
        self.shares_used = self.shares_used.max(threads);
        let (panels, all_factors) = (panels(&mut self.waiting, K::PANEL), &self.factors);
        let shares: Vec<_> = self.shares[..threads].iter_mut().map(Mutex::new).collect();
        let tickets = Tickets::new(panels.len());
        parallel::for_each(threads, &|thread| {
            let (mut share, mut rows, mut factors) = (lock(&shares[thread]), Vec::new(), Vec::new());
            while let Some(panel) = tickets.take().map(|number| panels[number]) {
                rows.clear();
                factors.clear();
                for &(tail, factor) in panel {
                    let words = &stored[tail.source.index()];
                    rows.push(&words[..words.len().min(tail.length)]);
                    factors.push(all_factors[factor].clone());
                }
                let length = panel.iter().map(|(tail, _)| tail.length).max().unwrap_or(0);
                share.subtract(kernel, &columns[panel[0].0.start..][..length], (&rows, &factors), control)?;
            }
            Ok(())
        })?;
        self.waiting.clear();
        self.factors.clear();
        Ok(())
    }

    /// Moves the other threads' sums in `window` to the first share.
    fn gather(&mut self, window: Range<usize>) {
        let (kernel, Some((first, others))) = (self.kernel, self.shares.split_first_mut()) else { return };
        for share in &mut others[..self.shares_used - 1] {
            let mut column = window.end;
            while let Some(last) = share.last(kernel, window.start..column) {
                column = last;
                if let Some(vector) = kernel.take(&mut share.cells[column]) {
                    first.subtract_lead(kernel, column, &negated(kernel, &vector));
                }
            }
        }
    }
}

fn negated<K: Kernel>(kernel: &K, vector: &K::Vector) -> K::Vector {
    let mut negated = kernel.zero_vector();
    for lane in 0..K::WIDTH {
        kernel.set_lane(&mut negated, lane, &kernel.field().neg(&kernel.lane(vector, lane)));
    }
    negated
}

/// Groups tails by strip, at most `depth` together.
fn panels(waiting: &mut [(PlacedTail, usize)], depth: usize) -> Vec<&[(PlacedTail, usize)]> {
    waiting.sort_unstable_by_key(|&(tail, factor)| (tail.start, factor));
    waiting.chunk_by(|a, b| a.0.start == b.0.start).flat_map(|strip| strip.chunks(depth)).collect()
}

/// Turns the lanes that found leads into stored rows.
fn store<K: Kernel>(
    kernel: &K,
    stored: &mut Vec<Tail<K>>,
    leads: Vec<(usize, usize)>,
    (mut columns, mut vectors): (Vec<u32>, Vec<K::Vector>),
) -> Vec<BlockSheet> {
    columns.reverse();
    vectors.reverse();
    let leads: Vec<_> = leads.iter().rev().map(|&(lane, kept)| (lane, columns.len() - 1 - kept)).collect();
    let mut tails = kernel.transpose(&vectors, &leads);
    let plans = sheets::narrow(kernel, &mut tails);
    stored.extend(sheets::in_order::<K>(tails, &plans));
    let sheet = |plan: SheetPlan| BlockSheet {
        columns: plan.columns.iter().map(|&at| columns[at as usize]).collect(),
        rows: plan.rows.iter().map(|&(row, length)| (leads[row].0, columns[leads[row].1], length)).collect(),
    };
    plans.into_iter().map(sheet).collect()
}
