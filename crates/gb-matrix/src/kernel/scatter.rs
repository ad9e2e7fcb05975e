//! The kernel of streaming: for each term, its sums in a few rows, which share a cache line or two.

use gb_arith::{Field, PrimeField};

use super::operations::{Register, Simd};
use super::simd::{Instructions, vectorised};
use super::sums::{LANES, Registers, Summation, Sums31, Vector, centred_residues, each_lane};

/// The numbers of lanes to choose from. Fewer lanes keep more terms in the cache.
pub(crate) const STREAM_WIDTHS: [usize; 3] = [4, 8, LANES];

/// A centred residue for each lane, and zero past the last.
pub(crate) type StreamValues = Vector;

/// A sum takes 64 bits. It is never negative, and its high half stays under the prime.
pub(crate) struct StreamSums {
    width: usize,
    registers: Vec<Registers>,
    prime: i32,
    instructions: Instructions,
}

impl StreamSums {
    /// The prime must be odd and below 2^31.
    pub(crate) fn new(field: PrimeField, width: usize, instructions: Instructions) -> Self {
        Self { width, registers: Vec::new(), prime: field.characteristic() as i32, instructions }
    }

    /// Makes room for this many terms.
    #[inline]
    pub(crate) fn reach(&mut self, terms: usize) {
        if terms * self.width > self.registers.len() * LANES {
            self.registers.resize((terms * self.width).div_ceil(LANES) + 32, Registers::default());
        }
    }

    /// The sums, as `H` halves for each term.
    #[inline(always)]
    fn terms<const H: usize>(&mut self) -> &mut [[i32; H]] {
        // SAFETY: both types are arrays of `i32` with no padding.
        unsafe { self.registers.align_to_mut().1 }
    }

    /// Reduces the sums of a term and clears them. `None` stands for zero in every lane.
    pub(crate) fn take(&mut self, term: u32) -> Option<StreamValues> {
        vectorised!(self.instructions, |simd| {
            let mut cell = Registers::default();
            let (halves, term) = (cell.0.as_flattened_mut(), term as usize);
            match self.width {
                4 => halves[..8].copy_from_slice(&std::mem::take(&mut self.terms::<8>()[term])),
                8 => halves[..16].copy_from_slice(&std::mem::take(&mut self.terms::<16>()[term])),
                _ => halves.copy_from_slice(&std::mem::take(&mut self.terms::<32>()[term])),
            }
            let ((totals, wrapped), reciprocal) = (Sums31::totals(simd, &cell), 1.0 / f64::from(self.prime));
            let residues =
                centred_residues(&[self.prime; LANES], each_lane(|i| totals[i] * reciprocal), wrapped);
            (simd.occupied32(simd.load(&residues)) != 0).then_some(residues)
        })
    }

    /// Where lane `number` stands among [`StreamValues`].
    pub(crate) fn position(number: usize) -> usize {
        number % 8 * 2 + number / 8
    }

    /// `sums[terms[j]] -= row[j] * factor`.
    pub(crate) fn subtract(&mut self, terms: &[u32], row: &[i32], factor: &StreamValues) {
        vectorised!(self.instructions, |simd| match self.width {
            4 => self.subtract_in::<_, 8>(simd, terms, row, factor),
            8 => self.subtract_in::<_, 16>(simd, terms, row, factor),
            _ => self.subtract_in::<_, 32>(simd, terms, row, factor),
        });
    }

    #[inline(always)]
    fn subtract_in<S: Simd, const H: usize>(&mut self, simd: S, terms: &[u32], row: &[i32], factor: &Vector) {
        let (operands, prime) = (Sums31::operand(simd, factor, factor).0, self.prime);
        // A multiple of the prime that outweighs any product.
        let offset = simd.mul32(simd.splat(prime), simd.splat(prime / 2));
        let minus_prime = simd.raise32(simd.splat(-prime));
        let sums = self.terms::<H>();
        for (&term, &entry) in terms.iter().zip(row) {
            for (halves, operand) in sums[term as usize].chunks_mut(LANES).zip(&operands) {
                let mut register = Register::default();
                register[..halves.len()].copy_from_slice(halves);
                let product = simd.add64(simd.mul32(simd.splat(entry), simd.load(operand)), offset);
                let sum = simd.add64(simd.load(&register), product);
                let register = simd.store(simd.min32(sum, simd.add32(sum, minus_prime)));
                halves.copy_from_slice(&register[..halves.len()]);
            }
        }
    }
}
