//! The kernel of streaming: for each term, its sums in a few rows, which share a cache line or two.

use gb_arith::{Field, PrimeField};

use super::operations::{Register, Simd};
use super::simd::{Instructions, vectorised};
use super::sums::{LANES, ROUNDER, Registers, Vector};

/// The numbers of lanes to choose from. Fewer lanes keep more terms in the cache.
pub(crate) const STREAM_WIDTHS: [usize; 3] = [4, 8, LANES];

/// A residue for each lane, hardly more than half the prime from zero, and zero past the last.
pub(crate) type StreamValues = Vector;

/// A sum takes 64 bits. It is never negative, and its high half stays under the prime.
pub(crate) struct StreamSums {
    width: usize,
    registers: Vec<Registers>,
    prime: i32,
    reciprocal: f64,
    instructions: Instructions,
}

impl StreamSums {
    /// The prime must be odd and below 2^31.
    pub(crate) fn new(field: PrimeField, width: usize, instructions: Instructions) -> Self {
        let prime = field.characteristic() as i32;
        Self { width, registers: Vec::new(), prime, reciprocal: 1.0 / f64::from(prime), instructions }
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

    /// Reduces the sums of a term into `values`, clears them, and says whether any is not zero.
    pub(crate) fn take(&mut self, term: u32, values: &mut StreamValues) -> bool {
        vectorised!(self.instructions, |_| match self.width {
            4 => self.take_lanes::<4>(term, values),
            8 => self.take_lanes::<8>(term, values),
            _ => self.take_lanes::<LANES>(term, values),
        })
    }

    #[inline(always)]
    fn take_lanes<const W: usize>(&mut self, term: u32, values: &mut StreamValues) -> bool {
        // SAFETY: both types are arrays of integers with no padding.
        let sums: [i64; W] =
            std::mem::replace(&mut unsafe { self.registers.align_to_mut().1 }[term as usize], [0; W]);
        let (mut residues, mut any) = ([0; LANES], 0);
        for (residue, sum) in residues.iter_mut().zip(sums) {
            let quotient = (sum as f64 * self.reciprocal + ROUNDER).to_bits() as i32;
            *residue = (sum as i32).wrapping_sub(quotient.wrapping_mul(self.prime));
            any |= *residue;
        }
        *values = residues;
        any != 0
    }

    /// `sums[terms[j]] -= row[j] * factor`. A factor is its first `width` entries, and has eight at least.
    pub(crate) fn subtract_row(&mut self, terms: &[u32], row: &[i32], factor: &[i32]) {
        vectorised!(self.instructions, |simd| {
            let operands = operands(simd, &factor[..self.width.max(8)]);
            self.subtract(
                simd,
                terms,
                row.iter().map(
                    #[inline(always)]
                    |&entry| (simd.splat(-entry), operands),
                ),
            );
        });
    }

    /// `sums[terms[j]] -= entry * factors[j * stride..]`.
    pub(crate) fn subtract_column(&mut self, terms: &[u32], entry: i32, (factors, stride): (&[i32], usize)) {
        vectorised!(self.instructions, |simd| {
            let entry = simd.splat(-entry);
            if self.width == LANES {
                self.subtract(
                    simd,
                    terms,
                    (0..).map(
                        #[inline(always)]
                        |j| (entry, operands(simd, &factors[j * stride..][..LANES])),
                    ),
                );
            } else {
                self.subtract(
                    simd,
                    terms,
                    (0..).map(
                        #[inline(always)]
                        |j| (entry, operands(simd, &factors[j * stride..][..8])),
                    ),
                );
            }
        });
    }

    #[inline(always)]
    fn subtract<S: Simd>(&mut self, simd: S, terms: &[u32], products: impl Iterator<Item = Product<S>>) {
        match self.width {
            4 => self.add::<S, 8>(simd, terms, products),
            8 => self.add::<S, 16>(simd, terms, products),
            _ => self.add::<S, 32>(simd, terms, products),
        }
    }

    #[inline(always)]
    fn add<S: Simd, const H: usize>(
        &mut self,
        simd: S,
        terms: &[u32],
        mut products: impl Iterator<Item = Product<S>>,
    ) {
        // A multiple of the prime that outweighs any product.
        let offset = simd.mul32(simd.splat(self.prime), simd.splat(self.prime / 2));
        let minus_prime = simd.raise32(simd.splat(-self.prime));
        let sums = self.terms::<H>();
        for &term in terms {
            let Some((entry, operands)) = products.next() else { break };
            for (halves, operand) in sums[term as usize].chunks_mut(LANES).zip(operands) {
                let mut register = Register::default();
                register[..halves.len()].copy_from_slice(halves);
                let sum = simd.add64(simd.load(&register), simd.add64(simd.mul32(entry, operand), offset));
                let register = simd.store(simd.min32(sum, simd.add32(sum, minus_prime)));
                halves.copy_from_slice(&register[..halves.len()]);
            }
        }
    }
}

/// An entry in every lane, and the first and the last eight lanes of a factor.
type Product<S> = (<S as Simd>::Value, [<S as Simd>::Value; 2]);

#[inline(always)]
fn operands<S: Simd>(simd: S, factor: &[i32]) -> [S::Value; 2] {
    let eights = factor.as_chunks().0;
    [simd.widen(&eights[0]), simd.widen(&eights[eights.len() - 1])]
}
