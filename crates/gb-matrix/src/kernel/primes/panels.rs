//! Rows of images, subtracted from cells.

use super::{Factors, Images16, PrimeLanes, add_product, fold};
use crate::kernel::operations::Simd;
use crate::kernel::simd::{prefetch, vectorised};
use crate::kernel::sums::{Registers, load};

impl PrimeLanes {
    /// A factor, laid out for `subtract`.
    #[inline(always)]
    pub(crate) fn operand<S: Simd>(simd: S, factor: &Images16) -> Registers {
        let negated = simd.neg32(simd.load(&factor.0));
        Registers([simd.store(negated), simd.store(simd.high32(negated))])
    }

    /// `cells[columns[j] * stride] -= row[j] * factor`.
    #[inline(always)]
    pub(crate) fn subtract_one<S: Simd>(
        &self,
        simd: S,
        (cells, stride): (&mut [Registers], usize),
        (columns, row): (&[u32], &[Images16]),
        factor: &Images16,
    ) {
        let (operand, carries) = (load(simd, &Self::operand(simd, factor)), load(simd, &self.carries));
        for (&column, entry) in columns.iter().zip(row) {
            let cell = &mut cells[column as usize * stride];
            let mut sums = [load(simd, cell)];
            add_product(simd, &mut sums[0], entry, operand);
            fold(simd, &mut sums, carries);
            *cell = Registers([simd.store(sums[0][0]), simd.store(sums[0][1])]);
        }
    }

    /// `cells[columns[j] * stride + block.row] -= Σ rows[i][j] * block.operands[i]`, for each of `blocks`.
    /// The rows come by descending length.
    pub(crate) fn subtract(
        &self,
        (cells, stride): (&mut [Registers], usize),
        columns: &[u32],
        rows: &[&[Images16]],
        blocks: &[Factors],
    ) {
        debug_assert!(rows.is_sorted_by(|a, b| a.len() >= b.len()));
        vectorised!(self.instructions, |simd| {
            let mut at = 0;
            for depth in (1..=rows.len()).rev() {
                let (rows, end) = (&rows[..depth], rows[depth - 1].len());
                if simd.is_roomy() {
                    at = self.tiles::<_, 4>(simd, (cells, stride), &columns[..end], at, rows, blocks);
                }
                at = self.tiles::<_, 1>(simd, (cells, stride), &columns[..end], at, rows, blocks);
            }
        });
    }

    /// Subtracts as many whole tiles of `N` columns as there are from `at` on, and says where they end.
    #[inline(always)]
    fn tiles<S: Simd, const N: usize>(
        &self,
        simd: S,
        (cells, stride): (&mut [Registers], usize),
        columns: &[u32],
        mut at: usize,
        rows: &[&[Images16]],
        blocks: &[Factors],
    ) -> usize {
        let carries = load(simd, &self.carries);
        while let Some(tile) = columns[at..].first_chunk::<N>() {
            for row in rows {
                (N..2 * N).for_each(|ahead| prefetch(row.as_ptr().wrapping_add(at + ahead)));
            }
            for block in blocks {
                let mut sums = [carries; N];
                for i in 0..N {
                    sums[i] = load(simd, &cells[tile[i] as usize * stride + block.row]);
                }
                let mut steps_left = self.steps_between_folds;
                for (row, operand) in rows.iter().zip(&block.operands) {
                    if steps_left == 0 {
                        steps_left = self.steps_between_folds;
                        fold(simd, &mut sums, carries);
                    }
                    steps_left -= 1;
                    let (operand, entries) = (load(simd, operand), &row[at..][..N]);
                    for i in 0..N {
                        add_product(simd, &mut sums[i], &entries[i], operand);
                    }
                }
                fold(simd, &mut sums, carries);
                for i in 0..N {
                    cells[tile[i] as usize * stride + block.row] =
                        Registers([simd.store(sums[i][0]), simd.store(sums[i][1])]);
                }
            }
            at += N;
        }
        at
    }
}
