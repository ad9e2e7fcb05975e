//! Linear algebra over GF(2) on rows of bits, for those who linearise systems themselves.

use bitvec::vec::BitVec;
use gb_poly::{Control, Error, Limit};

use super::block::Reduction;
use super::strategy::Strategy;
use crate::kernel::binary::Binary;
use crate::kernel::simd::Instructions;
use crate::storage::shape::Row;
use crate::symbolic::matrix::{Matrix, MatrixRow, NO_COLUMN, Strip};

/// The non-zero rows of the reduced echelon form of `rows`, in which the lead of a row is its *last*
/// bit. They come by ascending lead, and each ends there. The rows given may have any lengths.
///
/// ```
/// use bitvec::prelude::*;
/// use gb_matrix::{Strategy, echelon_of_bits};
///
/// let rows = [bitvec![u64, Lsb0; 1, 1, 1], bitvec![u64, Lsb0; 1, 0, 1], bitvec![u64, Lsb0; 0, 1]];
/// let reduced = echelon_of_bits(&rows, Strategy::Exhaustive, &Default::default())?;
/// assert_eq!(reduced, [bitvec![u64, Lsb0; 0, 1], bitvec![u64, Lsb0; 1, 0, 1]]);
/// # Ok::<(), gb_poly::Error>(())
/// ```
pub fn echelon_of_bits(
    rows: &[BitVec<u64>],
    strategy: Strategy,
    control: &Control,
) -> Result<Vec<BitVec<u64>>, Error> {
    let free = rows.iter().map(BitVec::len).max().unwrap_or(0);
    let width = u32::try_from(free.max(rows.len()))
        .map(|_| free as u32)
        .map_err(|_| Limit::Size("over 2^32 rows or columns"))?;
    let words = |row: &BitVec<u64>| {
        let mut row = row.clone();
        row.force_align();
        row.set_uninitialized(false);
        row.into_vec().into_boxed_slice()
    };
    let matrix_row = |(row, bits): (u32, &BitVec<u64>)| MatrixRow {
        source: Row(row),
        lead: NO_COLUMN,
        strip: 0,
        length: bits.len() as u32,
    };
    let matrix = Matrix {
        width: free,
        free,
        columns: (0..width).collect(),
        strips: vec![Strip { offset: 0, length: width }],
        rows: (0..).zip(rows).map(matrix_row).collect(),
        ..Matrix::default()
    };
    let (kernel, stored) = (Binary::new(Instructions::detect()), rows.iter().map(words).collect::<Vec<_>>());
    let (reduced, _) =
        Reduction { kernel: &kernel, stored: &stored, matrix: &matrix, control }.echelon(strategy, None)?;
    let reduced = reduced.into_iter().map(|row| {
        let mut bits = BitVec::from_vec(row.tail.into_vec());
        bits.truncate(row.lead as usize);
        bits.push(true);
        bits
    });
    Ok(reduced.collect())
}
