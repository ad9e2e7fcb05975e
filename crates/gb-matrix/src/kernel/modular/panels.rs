//! A panel of rows, packed a chunk at a time and subtracted a tile at a time.

use super::Modular;
use crate::kernel::operations::Simd;
use crate::kernel::simd::prefetch;
use crate::kernel::sums::{Registers, Summation, load};

/// The columns packed at a time: few enough to stay in the first-level cache.
pub(super) const CHUNK: usize = 64;
/// How many columns ahead cells are prefetched, in blocks with more cells than the cache holds.
const AHEAD: usize = 12;
const CACHED_CELLS: usize = 3000;

impl<A: Summation> Modular<A> {
    /// Subtracts `rows` from the cells of the first `count` of `columns`; the others come next.
    #[inline(always)]
    pub(super) fn tiles<S: Simd, const N: usize, const R: usize>(
        &self,
        simd: S,
        cells: &mut [Registers],
        (columns, count): (&[u32], usize),
        operands: &[Registers],
        rows: &[impl AsRef<[i32]>],
    ) {
        let (tiles, rest) = columns[..count].as_chunks::<N>();
        let ahead = columns.get(AHEAD..).filter(|_| cells.len() > CACHED_CELLS).unwrap_or_default();
        for (number, &tile) in tiles.iter().enumerate() {
            if let Some(coming) = ahead.as_chunks::<N>().0.get(number) {
                for &column in coming {
                    let cell = cells.as_ptr().wrapping_add(column as usize);
                    prefetch(cell);
                    prefetch(cell.wrapping_byte_add(64 * (R - 1)));
                }
            }
            self.tile::<S, N, R>(simd, cells, tile, operands, rows, N * number);
        }
        for (position, &column) in (N * tiles.len()..).zip(rest) {
            self.tile::<S, 1, R>(simd, cells, [column], operands, rows, position);
        }
    }

    #[inline(always)]
    pub(super) fn panel<S: Simd, const N: usize, const R: usize>(
        &self,
        simd: S,
        cells: &mut [Registers],
        columns: &[u32],
        (operands, rows): (&[Registers], &[&[A::Word]]),
        packed: &mut [[i32; CHUNK]],
    ) {
        for start in (0..columns.len()).step_by(CHUNK) {
            let (columns, count) = (&columns[start..], CHUNK.min(columns.len() - start));
            (0..CHUNK).step_by(16).for_each(|at| prefetch(columns.as_ptr().wrapping_add(2 * CHUNK + at)));
            // Tails mostly come by descending length, so the later steps end sooner.
            let steps = 1 + rows.iter().rposition(|row| row.len() > start).unwrap_or(0) / A::ROWS;
            let (operands, packed) = (&operands[..steps], &mut packed[..steps]);
            for (packed, rows) in packed.iter_mut().zip(rows.chunks(A::ROWS)) {
                pack::<A>(&mut packed[..count], rows[0], rows[rows.len() - 1], start);
            }
            self.tiles::<S, N, R>(simd, cells, (columns, count), operands, packed);
        }
    }

    /// Only the first `R` registers of each cell are stored, so the compiler drops all work on the other.
    #[inline(always)]
    pub(super) fn tile<S: Simd, const N: usize, const R: usize>(
        &self,
        simd: S,
        cells: &mut [Registers],
        columns: [u32; N],
        mut operands: &[Registers],
        mut rows: &[impl AsRef<[i32]>],
        position: usize,
    ) {
        let carry = simd.splat(self.carry);
        let mut sums = [[carry; 2]; N];
        for at in 0..N {
            sums[at] = load(simd, &cells[columns[at] as usize]);
        }
        loop {
            // The `max` shows the compiler that a single step needs no loop.
            let run = operands.len().min(self.steps_between_folds.max(1));
            for (operand, row) in operands[..run].iter().zip(rows) {
                let (operand, entries) = (load(simd, operand), &row.as_ref()[position..][..N]);
                for at in 0..N {
                    A::step(simd, &mut sums[at], simd.splat(entries[at]), &operand);
                }
            }
            for sum in sums.as_flattened_mut() {
                *sum = A::fold(simd, *sum, carry);
            }
            if run == operands.len() {
                break;
            }
            (operands, rows) = (&operands[run..], &rows[run..]);
        }
        for at in 0..N {
            for (register, &sum) in cells[columns[at] as usize].0[..R].iter_mut().zip(&sums[at]) {
                *register = simd.store(sum);
            }
        }
    }
}

/// Fills `packed` from position `start` of one step's rows, with zeros past their ends.
#[inline(always)]
fn pack<A: Summation>(packed: &mut [i32], first: &[A::Word], second: &[A::Word], start: usize) {
    let (first, second) = (first.get(start..).unwrap_or(&[]), second.get(start..).unwrap_or(&[]));
    let both = packed.len().min(first.len()).min(second.len());
    if both == CHUNK {
        for row in [first, second].into_iter().take(A::ROWS) {
            for line in (0..CHUNK).step_by(64 / size_of::<A::Word>()) {
                prefetch(row.as_ptr().wrapping_add(CHUNK + line));
            }
        }
        for at in 0..CHUNK {
            packed[at] = A::pack(first[at], second[at]);
        }
        return;
    }
    for at in 0..both {
        packed[at] = A::pack(first[at], second[at]);
    }
    for (at, packed) in packed.iter_mut().enumerate().skip(both) {
        *packed =
            A::pack(first.get(at).copied().unwrap_or_default(), second.get(at).copied().unwrap_or_default());
    }
}
