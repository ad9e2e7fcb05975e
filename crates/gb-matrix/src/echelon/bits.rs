//! Linear algebra over GF(2) on rows of bits, for those who linearise systems themselves.

use bitvec::vec::BitVec;
use gb_poly::{Control, Error, Limit};

use super::block::Reduction;
use super::strategy::Strategy;
use crate::kernel::binary::Binary;
use crate::kernel::simd::Instructions;
use crate::symbolic::matrix::Matrix;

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
    if u32::try_from(rows.iter().map(BitVec::len).fold(rows.len(), usize::max)).is_err() {
        return Err(Limit::Size("over 2^32 rows or columns").into());
    }
    let words = |row: &BitVec<u64>| {
        let mut row = row.clone();
        row.force_align();
        row.set_uninitialized(false);
        row.into_vec().into_boxed_slice()
    };
    let matrix = Matrix::of_dense_rows(rows.iter().map(|row| row.len() as u32).collect());
    let (kernel, stored) = (Binary::new(Instructions::detect()), rows.iter().map(words).collect::<Vec<_>>());
    let echelon =
        Reduction { kernel: &kernel, stored: &stored, matrix: &matrix, control }.echelon(strategy, None)?;
    let reduced = echelon.rows.into_iter().map(|row| {
        let mut bits = BitVec::from_vec(row.tail.into_vec());
        bits.truncate(row.lead as usize);
        bits.push(true);
        bits
    });
    Ok(reduced.collect())
}
