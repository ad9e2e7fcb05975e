//! The reduced echelon form of independent rows modulo 16 primes, when their leads are known.
//!
//! The columns of the leads are factored as L·U, which gives a list of row operations. That list then runs on a
//! few of the other columns at a time, which stay in the first-level cache.

use gb_poly::{Control, Error};

use super::lane_block::{LaneTail, SparseRow};
use crate::kernel::operations::{Portable, Simd};
use crate::kernel::primes::{Images16, PrimeLanes, Registers, TILE, Tile};
use crate::kernel::simd::vectorised;
use crate::parallel;
use crate::storage::sheets::{self, SKIPPED};
use crate::store::Outcome;

/// Fewer products than this are done before another thread has woken. Debug builds share sooner, so that small
/// tests reach that code.
const SHARED_WORK: usize = if cfg!(debug_assertions) { 1 << 9 } else { 1 << 17 };

/// A row becomes minus a combination of rows: their numbers, each with its factor.
type Operation = (usize, SparseRow);

pub(super) struct LaneEchelon<'a> {
    lanes: &'a PrimeLanes,
    rows: &'a [SparseRow],
    known: &'a Outcome,
    control: &'a Control,
    /// For each known lead, the row that has it. Some may have none.
    owners: Vec<Option<u32>>,
    operations: Vec<Operation>,
    /// One bit for each lane that has followed the recording so far.
    pub(super) fitting: u16,
}

impl<'a> LaneEchelon<'a> {
    pub(super) fn new(
        lanes: &'a PrimeLanes,
        rows: &'a [SparseRow],
        known: &'a Outcome,
        fitting: u16,
        control: &'a Control,
    ) -> Self {
        Self {
            lanes,
            rows,
            known,
            control,
            owners: vec![None; known.leads.len()],
            operations: Vec::new(),
            fitting,
        }
    }

    /// The new tails, sheet by sheet. The rows have `free` columns.
    pub(super) fn run(&mut self, free: usize) -> Result<Vec<LaneTail>, Error> {
        let mut positions = vec![None; free];
        (0..).zip(&self.known.leads).for_each(|(position, &lead)| positions[lead as usize] = Some(position));
        self.factor(&positions)?;
        let is_cleared =
            |column: &u32| positions[*column as usize].is_some_and(|at| self.owners[at as usize].is_some());
        let others: Vec<_> = (0..free as u32).filter(|column| !is_cleared(column)).collect();
        self.solve(&others)
    }

    /// Finds the operations from the columns that have `positions` among the leads.
    fn factor(&mut self, positions: &[Option<u32>]) -> Result<(), Error> {
        let (lanes, count) = (self.lanes, self.owners.len());
        let (mut cells, mut heads) = (vec![Registers::default(); count], vec![SparseRow::default(); count]);
        let (mut head, mut used) = (SparseRow::default(), SparseRow::default());
        for (number, row) in self.rows.iter().enumerate() {
            let mut work = row.columns.len() + count;
            head.clear();
            used.clear();
            used.push(number as u32, PrimeLanes::MINUS_ONE);
            vectorised!(lanes.instructions(), |simd| {
                for (&column, value) in row.columns.iter().zip(&row.values) {
                    if let Some(at) = positions[column as usize] {
                        lanes.subtract_one(simd, (&mut cells, 1), (&[at], &[*value]), &PrimeLanes::MINUS_ONE);
                    }
                }
                for at in (0..count).rev() {
                    let Some(value) = lanes.take(simd, &mut cells[at]) else { continue };
                    if let Some(owner) = self.owners[at] {
                        lanes.subtract_one(
                            simd,
                            (&mut cells, 1),
                            (&heads[at].columns, &heads[at].values),
                            &value,
                        );
                        used.push(owner, value);
                        work += 3 * heads[at].columns.len();
                    } else if !head.columns.is_empty() || value.occupied(simd) & self.fitting != 0 {
                        head.push(at as u32, value);
                    }
                }
            });
            self.control.spend(work as u64 + 500)?;
            if head.columns.is_empty() {
                continue;
            }
            let (at, lead) = (head.columns.swap_remove(0) as usize, head.values.swap_remove(0));
            self.fitting &= lead.occupied(Portable);
            let inverse = lanes.inverse(&lead);
            lanes.scale(&mut head.values, &inverse);
            lanes.scale(&mut used.values, &inverse);
            (heads[at], self.owners[at]) = (head.clone(), Some(number as u32));
            self.operations.push((number, used.clone()));
        }
        for (head, owner) in heads.into_iter().zip(&self.owners) {
            let Some(owner) = *owner else { continue };
            used.clear();
            let lower = head.columns.into_iter().zip(head.values);
            lower.for_each(|(at, value)| {
                self.owners[at as usize].into_iter().for_each(|other| used.push(other, value))
            });
            if !used.columns.is_empty() {
                used.push(owner, PrimeLanes::MINUS_ONE);
                self.operations.push((owner as usize, used.clone()));
            }
        }
        Ok(())
    }

    /// Runs the operations on `columns`, of which each thread takes a range.
    fn solve(&mut self, columns: &[u32]) -> Result<Vec<LaneTail>, Error> {
        let owner = |position: usize| self.owners.get(position).copied().flatten();
        let wanted: Vec<_> = sheets::members(&self.known.sheets)
            .map(|(position, support)| (owner(position), support))
            .collect();
        if sheets::members(&self.known.sheets)
            .any(|(position, _)| position != SKIPPED && owner(position).is_none())
        {
            self.fitting = 0;
        }
        let work: usize = self.operations.iter().map(|(_, used)| 1 + used.columns.len()).sum();
        let threads = parallel::threads(1 + work * columns.len() / SHARED_WORK);
        let ranges: Vec<_> =
            columns.chunks(columns.len().div_ceil(threads).next_multiple_of(TILE).max(TILE)).collect();
        let parts = parallel::map(ranges.len().max(1), &|at| {
            // Each range has the supports from its first column up to the first of the next.
            let start = |at: usize, support: &[u32]| match ranges.get(at) {
                _ if at == 0 => 0,
                Some(range) => support.partition_point(|&column| column < range[0]),
                None => support.len(),
            };
            let wanted = wanted
                .iter()
                .map(|&(owner, support)| (owner, &support[start(at, support)..start(at + 1, support)]));
            self.solve_range(ranges.get(at).copied().unwrap_or_default(), &Vec::from_iter(wanted), work)
        })?;
        self.fitting &= parts.iter().fold(u16::MAX, |fitting, (_, misfits)| fitting & !misfits);
        let mut parts = parts.into_iter().map(|(tails, _)| tails);
        let mut tails = parts.next().unwrap_or_default();
        parts.for_each(|part| tails.iter_mut().zip(part).for_each(|(tail, rest)| tail.extend(rest)));
        Ok(tails.into_iter().map(Vec::into_boxed_slice).collect())
    }

    /// The entries of the `wanted` rows in their supports, and one bit for each lane that has some other in `columns`.
    fn solve_range(
        &self,
        columns: &[u32],
        wanted: &[(Option<u32>, &[u32])],
        work: usize,
    ) -> Result<(Vec<Vec<Images16>>, u16), Error> {
        let (mut tails, mut misfits) =
            (Vec::from_iter(wanted.iter().map(|(_, support)| Vec::with_capacity(support.len()))), 0);
        let (mut tiles, mut is_live) = (vec![Tile::default(); self.rows.len()], vec![false; self.rows.len()]);
        let first = |row: &SparseRow| row.columns.partition_point(|column| Some(column) < columns.first());
        let mut cursors: Vec<_> = self.rows.iter().map(first).collect();
        for columns in columns.chunks(TILE) {
            vectorised!(self.lanes.instructions(), |simd| {
                for (at, row) in self.rows.iter().enumerate() {
                    is_live[at] = gather(row, &mut cursors[at], columns, &mut tiles[at]);
                }
                for (target, used) in &self.operations {
                    if let Some(tile) =
                        self.lanes.negated_tile(simd, (&tiles, &is_live), &used.columns, &used.values)
                    {
                        (tiles[*target], is_live[*target]) = (tile, true);
                    }
                }
                for (&(owner, support), tail) in wanted.iter().zip(&mut tails) {
                    if let Some(owner) = owner.filter(|&owner| is_live[owner as usize]) {
                        misfits |= scatter(simd, &tiles[owner as usize], columns, support, tail);
                    }
                }
            });
            self.control.spend(2 * work as u64)?;
        }
        wanted
            .iter()
            .zip(&mut tails)
            .for_each(|((_, support), tail)| tail.resize(support.len(), Images16::default()));
        Ok((tails, misfits))
    }
}

/// Reads the next ascending `columns` of a row, and says whether it has any of them.
#[inline(always)]
fn gather(row: &SparseRow, cursor: &mut usize, columns: &[u32], tile: &mut Tile) -> bool {
    if row.columns.get(*cursor).is_none_or(|&next| next > columns[columns.len() - 1]) {
        return false;
    }
    for (place, &column) in tile.iter_mut().zip(columns) {
        while row.columns.get(*cursor).is_some_and(|&next| next < column) {
            *cursor += 1;
        }
        let is_there = row.columns.get(*cursor) == Some(&column);
        *place = if is_there { row.values[*cursor] } else { Images16::default() };
        *cursor += usize::from(is_there);
    }
    true
}

/// Appends the entries in the next ascending `columns` to a tail with this support, and gives one bit for each
/// lane that has an entry outside it.
#[inline(always)]
pub(super) fn scatter<S: Simd>(
    simd: S,
    values: &[Images16],
    columns: &[u32],
    support: &[u32],
    tail: &mut Vec<Images16>,
) -> u16 {
    let mut misfits = 0;
    for (value, &column) in values.iter().zip(columns) {
        while support.get(tail.len()).is_some_and(|&next| next < column) {
            tail.push(Images16::default());
        }
        if support.get(tail.len()) == Some(&column) {
            tail.push(*value);
        } else {
            misfits |= value.occupied(simd);
        }
    }
    misfits
}
