//! One pass down the columns of an ordered matrix, with a row in each lane.
//!
//! The columns are taken in windows. A reducer is subtracted at once only inside its window; the rest
//! waits for the window's end, when reducers of one sheet go together as panels, on all threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use gb_arith::Field;
use gb_poly::{Control, Error};
use rayon::prelude::*;

use crate::block::zero_cells;
use crate::kernel::{LaneSet, PrimeLanes, Words};
use crate::ordered::{Block, Line, NewSheet};
use crate::sheets;

const WINDOWS: usize = 48;
const NARROWEST_WINDOW: usize = 64;
/// A shorter reducer would gain less in a panel than its waiting costs.
const SHORTEST_WAITING: usize = 64;
/// Fewer entries than this are not worth waking a thread, and summing its cells afterwards.
/// Debug builds share sooner, so that small tests reach that code.
const SHARED_ENTRIES: usize = if cfg!(debug_assertions) { 1 << 10 } else { 1 << 19 };
const MOST_THREADS: usize = 16;

/// One thread's share of the sums in every column.
struct Tray<L: PrimeLanes> {
    cells: Vec<L::Cell>,
    scratch: L::Scratch,
    rows_since_refresh: usize,
}

impl<L: PrimeLanes> Tray<L> {
    fn new(lanes: &L, columns: usize, control: &Control) -> Result<Self, Error> {
        Ok(Self {
            cells: zero_cells(lanes, columns, control)?,
            scratch: Default::default(),
            rows_since_refresh: 0,
        })
    }

    fn subtract(&mut self, lanes: &L, columns: &[u32], rows: &[&[L::Word]], factors: &[L::Vector]) {
        lanes.subtract(&mut self.cells, columns, rows, factors, &mut self.scratch);
        self.rows_since_refresh += rows.len();
        if self.rows_since_refresh > L::HEADROOM / 2 {
            self.rows_since_refresh = 0;
            self.cells.iter_mut().for_each(|cell| lanes.refresh(cell));
        }
    }
}

/// The lanes that have found their leads, and clear those columns in the lanes after them. The cells
/// never see this: it is applied to each column as that is taken.
struct Leaders<L: PrimeLanes> {
    lanes: LaneSet,
    /// Each one's lane, and the position of its lead among the columns kept.
    leads: Vec<(usize, usize)>,
    apply: Vec<(usize, L::Vector)>,
    /// The inverse of `apply`: the latest comes first.
    undo: Vec<(usize, L::Vector)>,
}

struct Sweep<'a, L: PrimeLanes> {
    lanes: &'a L,
    stored: &'a [Words<L>],
    columns: &'a [u32],
    trays: &'a mut Vec<Tray<L>>,
    trays_used: usize,
    /// The parts of reducers below the window, with their factors.
    waiting: Vec<(Line, L::Vector)>,
    leaders: Leaders<L>,
    /// The columns where something is left, descending.
    kept: Vec<(u32, L::Vector)>,
}

/// Reduces the block, and appends the rows that are not zero to `stored`.
pub(crate) fn reduce<L: PrimeLanes>(
    lanes: &L,
    stored: &mut Vec<Words<L>>,
    block: Block,
) -> Result<Vec<NewSheet>, Error> {
    let Block { columns, count, rows, reducer, trays: spare, control } = block;
    let mut trays = match spare.take().and_then(|trays| trays.downcast::<Vec<Tray<L>>>().ok()) {
        Some(trays) => trays,
        None => Box::new(vec![Tray::new(lanes, count, control)?]),
    };
    let (waiting, leads, apply, undo, kept) = Default::default();
    let leaders = Leaders { lanes: [0; 4], leads, apply, undo };
    let mut sweep =
        Sweep { lanes, stored, columns, trays: &mut trays, trays_used: 1, waiting, leaders, kept };
    for (lane, &(lead, line)) in rows.iter().enumerate() {
        let mut factor = lanes.zero_vector();
        lanes.set_lane(&mut factor, lane, &lanes.field().neg(&1));
        lanes.subtract_unit(&mut sweep.trays[0].cells[lead as usize], &factor);
        sweep.subtract(line, factor, 0);
    }
    let window = NARROWEST_WINDOW.max(count / WINDOWS);
    let mut end = rows.iter().map(|&(lead, _)| lead as usize + 1).max().unwrap_or(0);
    while end > 0 {
        let start = end.saturating_sub(window);
        let mut column = end;
        while let left @ 1.. = lanes.trimmed(&sweep.trays[0].cells[start..column]) {
            column = start + left - 1;
            let Some(vector) = lanes.take(&mut sweep.trays[0].cells[column]) else { continue };
            let pivot = reducer(column);
            let first = pivot.map_or(L::WIDTH, |(_, first)| first.min(L::WIDTH));
            if let (Some(factor), Some((line, _))) = (sweep.factor(column as u32, vector, first), pivot) {
                sweep.subtract(line, factor, start as u32);
            }
            if column % 64 == 0 {
                control.check()?;
            }
        }
        sweep.flush(control)?;
        sweep.gather(start.saturating_sub(window)..start);
        end = start;
    }
    let (leaders, kept) = (sweep.leaders.leads, sweep.kept);
    trays.iter_mut().for_each(|tray| tray.rows_since_refresh = 0);
    *spare = Some(trays);
    Ok(store(lanes, stored, leaders, kept))
}

impl<L: PrimeLanes> Sweep<'_, L> {
    /// Settles a column whose reducer serves the lanes from `first` on, and gives that reducer's factor.
    fn factor(&mut self, column: u32, mut vector: L::Vector, first: usize) -> Option<L::Vector> {
        if first == 0 {
            return Some(vector);
        }
        let lanes = self.lanes;
        let occupied = lanes.update_by_each(&mut vector, &self.leaders.apply);
        let free = std::array::from_fn(|word| occupied[word] & !self.leaders.lanes[word]);
        let lowest =
            |set: [u64; 4]| (0..4).find(|&w| set[w] != 0).map(|w| 64 * w + set[w].trailing_zeros() as usize);
        let leader = lowest(free).filter(|&lane| lane < first);
        if leader.is_none() && first == L::WIDTH {
            self.kept.push((column, vector));
            return None;
        }
        let mut moved = lanes.zero_vector();
        for lane in leader.unwrap_or(first)..L::WIDTH {
            lanes.set_lane(&mut moved, lane, &lanes.lane(&vector, lane));
            lanes.set_lane(&mut vector, lane, &0);
        }
        if let Some(lane) = leader {
            let (field, mut undo) = (lanes.field(), lanes.zero_vector());
            for other in lane..L::WIDTH {
                lanes.set_lane(
                    &mut undo,
                    other,
                    &field.sub(&u64::from(other == lane), &lanes.lane(&moved, other)),
                );
            }
            self.leaders.lanes[lane / 64] |= 1 << (lane % 64);
            self.leaders.leads.push((lane, self.kept.len()));
            self.leaders.apply.push((lane, lanes.eliminator(&moved, lane)));
            self.leaders.undo.insert(0, (lane, undo));
        }
        if lowest(occupied)? < first {
            self.kept.push((column, vector));
        }
        if leader.is_some() || lanes.occupied_lanes(&moved) == [0; 4] {
            return None;
        }
        lanes.update_by_each(&mut moved, &self.leaders.undo);
        Some(moved)
    }

    /// Subtracts the part of `line` from column `start` on, and lets the rest wait.
    fn subtract(&mut self, line: Line, factor: L::Vector, start: u32) {
        let (columns, words) = (&self.columns[line.start..][..line.length], &self.stored[line.row.index()]);
        let below = match columns.last() {
            None => return,
            _ if line.length < SHORTEST_WAITING => 0,
            Some(&last) if last < start => line.length,
            // Packed bits cannot be cut at any entry.
            _ if self.lanes.field().characteristic() == 2 => 0,
            _ => columns.partition_point(|&column| column < start),
        };
        if below < line.length {
            self.trays[0].subtract(
                self.lanes,
                &columns[below..],
                &[&words[below..]],
                std::slice::from_ref(&factor),
            );
        }
        if below > 0 {
            self.waiting.push((Line { length: below, ..line }, factor));
        }
    }

    fn flush(&mut self, control: &Control) -> Result<(), Error> {
        let Self { lanes, stored, columns, .. } = *self;
        self.waiting.sort_by_key(|(line, _)| line.start);
        let strips = self.waiting.chunk_by(|a, b| a.0.start == b.0.start);
        let panels: Vec<_> = strips.flat_map(|lines| lines.chunks(L::PANEL)).collect();
        let next = AtomicUsize::new(0);
        let work = |tray: &mut Tray<L>| {
            let (mut rows, mut factors) = (Vec::new(), Vec::new());
            while let Some(panel) = panels.get(next.fetch_add(1, Relaxed)) {
                let length = panel.iter().map(|(line, _)| line.length).max().unwrap_or(0);
                rows.clear();
                factors.clear();
                for (line, factor) in *panel {
                    let words = &stored[line.row.index()];
                    rows.push(&words[..words.len().min(line.length)]);
                    factors.push(factor.clone());
                }
                tray.subtract(lanes, &columns[panel[0].0.start..][..length], &rows, &factors);
                if length * panel.len() > 4096 {
                    control.check()?;
                }
            }
            Ok::<_, Error>(())
        };
        let entries: usize = self.waiting.iter().map(|(line, _)| line.length).sum();
        let threads = rayon::current_num_threads().min(MOST_THREADS).min(1 + entries / SHARED_ENTRIES);
        while self.trays.len() < threads {
            self.trays.push(Tray::new(lanes, self.trays[0].cells.len(), control)?);
        }
        self.trays_used = self.trays_used.max(threads);
        match &mut self.trays[..threads] {
            [only] => work(only)?,
            several => several.par_iter_mut().try_for_each(work)?,
        }
        self.waiting.clear();
        Ok(())
    }

    /// Moves the other threads' sums in `window` to the first tray.
    fn gather(&mut self, window: std::ops::Range<usize>) {
        let (lanes, Some((first, others))) = (self.lanes, self.trays.split_first_mut()) else { return };
        for tray in &mut others[..self.trays_used - 1] {
            let mut column = window.end;
            while let left @ 1.. = lanes.trimmed(&tray.cells[window.start..column]) {
                column = window.start + left - 1;
                let Some(mut vector) = lanes.take(&mut tray.cells[column]) else { continue };
                for lane in 0..L::WIDTH {
                    let negated = lanes.field().neg(&lanes.lane(&vector, lane));
                    lanes.set_lane(&mut vector, lane, &negated);
                }
                lanes.subtract_unit(&mut first.cells[column], &vector);
            }
        }
    }
}

/// Turns the leaders' lanes into stored rows.
fn store<L: PrimeLanes>(
    lanes: &L,
    stored: &mut Vec<Words<L>>,
    leaders: Vec<(usize, usize)>,
    kept: Vec<(u32, L::Vector)>,
) -> Vec<NewSheet> {
    let (columns, vectors): (Vec<_>, Vec<_>) = kept.into_iter().rev().unzip();
    let leads: Vec<_> = leaders.iter().rev().map(|&(lane, kept)| (lane, columns.len() - 1 - kept)).collect();
    let dense = lanes.transpose(&vectors, &leads);
    let cuts = sheets::plan(lanes, &dense);
    stored.extend(sheets::cut(lanes, dense, &cuts));
    let sheet = |cut: sheets::Cut| NewSheet {
        columns: cut.columns.iter().map(|&at| columns[at as usize]).collect(),
        rows: cut.rows.iter().map(|&(row, length)| (leads[row].0, columns[leads[row].1], length)).collect(),
    };
    cuts.into_iter().map(sheet).collect()
}
