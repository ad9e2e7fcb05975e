//! The kernel for primes of 32 to 256 bits: limbs of 52 bits, with products summed in full and reduced late.
//!
//! Rows and vectors hold the field's own form x·ρ, so nothing is converted. A cell holds R times that, since
//! its reduction divides by R. So the factor b of a row is first *prepared* as −b·R.

mod arithmetic;
mod fields;
mod operations;

use self::arithmetic::{Modulus, Numbers, Products, Sums};
use self::fields::{Limbed, split};
use self::operations::{BITS, LANES, LimbOperations, MASK};
use super::interface::{Kernel, LaneSet, Tail, occupancy_by};
use super::operations::Portable;
use super::simd::Instructions;
#[cfg(target_arch = "x86_64")]
use super::{simd::Set, x86::Ifma};

#[derive(Clone)]
pub(super) struct Limbs<F, const L: usize> {
    field: F,
    modulus: Modulus<L>,
    /// Whether the prime fits half of the limbs, rounded up.
    is_short: bool,
    /// The residues of R, −R and −R²/ρ.
    radix: [u64; L],
    negated_radix: [u64; L],
    preparing: [u64; L],
    #[cfg(target_arch = "x86_64")]
    ifma: Option<Ifma>,
}

/// Evaluates `$body` with `$simd` bound to the best operations that `$kernel` may use.
macro_rules! with_operations {
    ($kernel:expr, |$simd:ident| $body:expr) => {
        match () {
            #[cfg(target_arch = "x86_64")]
            () if $kernel.ifma.is_some() => $kernel.ifma.expect("it was just seen").enter(
                #[inline(always)]
                |$simd| $body,
            ),
            () => Portable.enter(|$simd| $body),
        }
    };
}

impl<F: Limbed<L>, const L: usize> Limbs<F, L> {
    pub(super) fn new(field: F, #[allow(unused_variables)] instructions: Instructions) -> Self {
        let (prime, excess) = (field.exact_characteristic(), BITS * (L as u32 + 1) - field.scale());
        let (limbs, ratio) =
            (split::<L>(&prime.to_u64_digits()), field.pow(&field.integer(&2.into()), excess.into()));
        // Each of Newton's steps doubles the bits of the inverse that are right.
        let inverse = (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(limbs[0].wrapping_mul(x))));
        let stored = |element: &F::Element| F::limbs(&F::word(element));
        Self {
            modulus: Modulus { prime: limbs, cancelling: inverse.wrapping_neg() & MASK },
            is_short: prime.bits() <= u64::from(BITS) * L.div_ceil(2) as u64,
            radix: stored(&ratio),
            negated_radix: stored(&field.neg(&ratio)),
            preparing: stored(&field.neg(&field.mul(&ratio, &ratio))),
            #[cfg(target_arch = "x86_64")]
            ifma: Ifma::detect().filter(|_| matches!(instructions.0, Set::Avx512(_))),
            field,
        }
    }

    pub(super) fn is_vectorised(&self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.ifma.is_some();
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    #[inline(never)]
    fn add_product(&self, sums: &mut Sums<L>, scalar: [u64; L], numbers: &Numbers<L>) {
        with_operations!(self, |simd| {
            let mut products = Products::new(simd);
            products.add(scalar, numbers, L);
            products.add_to(sums);
        });
    }

    #[inline(never)]
    fn reduced(&self, sums: &Sums<L>) -> Numbers<L> {
        with_operations!(self, |simd| self.modulus.reduce(simd, sums))
    }

    /// The residue of `scalar * numbers` / R.
    fn product(&self, scalar: [u64; L], numbers: &Numbers<L>) -> Numbers<L> {
        let mut sums = [Numbers::ZERO; 2];
        self.add_product(&mut sums, scalar, numbers);
        self.reduced(&sums)
    }

    /// Each cell is read and written once for all the rows.
    #[inline(always)]
    fn add_panel<S: LimbOperations>(
        simd: S,
        used: usize,
        cells: &mut [Sums<L>],
        columns: &[u32],
        rows: &[&[F::Word]],
        factors: &[Numbers<L>],
    ) {
        for (at, &column) in columns.iter().enumerate() {
            let mut products = Products::new(simd);
            for (row, factor) in rows.iter().zip(factors) {
                if let Some(word) = row.get(at) {
                    products.add(F::limbs(word), factor, used);
                }
            }
            products.add_to(&mut cells[column as usize]);
        }
    }
}

impl<F: Limbed<L>, const L: usize> Kernel for Limbs<F, L> {
    type Field = F;
    type Word = F::Word;
    type Cell = Sums<L>;
    type Vector = Numbers<L>;
    type Scratch = Vec<Numbers<L>>;

    const WIDTH: usize = LANES;
    /// The prepared factors of so many rows stay in the first cache.
    const PANEL: usize = 32;
    /// The top limb of a cell gains up to 2^44 with each row, and must stay under 2^63.
    const HEADROOM: usize = 1 << 17;
    const ENTRY_WORK: u64 = (L * L) as u64;

    fn field(&self) -> &F {
        &self.field
    }

    fn name(&self) -> &'static str {
        [["portable-64", "ifma-64"], ["portable-256", "ifma-256"]][usize::from(L > 2)]
            [usize::from(self.is_vectorised())]
    }

    fn zero_cell(&self) -> Sums<L> {
        [Numbers::ZERO; 2]
    }

    fn zero_vector(&self) -> Numbers<L> {
        Numbers::ZERO
    }

    fn lane(&self, vector: &Numbers<L>, lane: usize) -> F::Element {
        F::element(vector.lane(lane))
    }

    fn set_lane(&self, vector: &mut Numbers<L>, lane: usize, value: &F::Element) {
        vector.0.iter_mut().zip(F::limbs(&F::word(value))).for_each(|(lanes, limb)| lanes[lane] = limb);
    }

    fn encode(&self, coefficients: &[F::Element]) -> Tail<Self> {
        coefficients.iter().map(F::word).collect()
    }

    fn entry(&self, row: &[F::Word], position: usize) -> F::Element {
        F::element(row.get(position).map_or([0; L], F::limbs))
    }

    fn take(&self, cell: &mut Sums<L>) -> Option<Numbers<L>> {
        let is_zero = |numbers: &Numbers<L>| numbers.union().iter().fold(0, |union, word| union | word) == 0;
        if cell.iter().all(is_zero) {
            return None;
        }
        let reduced = self.reduced(cell);
        *cell = self.zero_cell();
        (!is_zero(&reduced)).then_some(reduced)
    }

    fn subtract(
        &self,
        cells: &mut [Sums<L>],
        columns: &[u32],
        rows: &[&[F::Word]],
        factors: &[Numbers<L>],
        prepared: &mut Vec<Numbers<L>>,
    ) {
        prepared.clear();
        prepared.extend(factors.iter().map(|factor| self.product(self.preparing, factor)));
        let columns = &columns[..rows.iter().map(|row| row.len()).max().unwrap_or(0).min(columns.len())];
        if self.is_short {
            with_operations!(self, |simd| Self::add_panel(
                simd,
                L.div_ceil(2),
                cells,
                columns,
                rows,
                prepared
            ));
        } else {
            with_operations!(self, |simd| Self::add_panel(simd, L, cells, columns, rows, prepared));
        }
    }

    fn subtract_unit(&self, cell: &mut Sums<L>, factor: &Numbers<L>) {
        self.add_product(cell, self.negated_radix, factor);
    }

    fn refresh(&self, cell: &mut Sums<L>) {
        if let Some(reduced) = self.take(cell) {
            self.add_product(cell, self.radix, &reduced);
        }
    }

    fn update(&self, vectors: &mut [Numbers<L>], lane: usize, factor: &Numbers<L>) {
        let prepared = self.product(self.preparing, factor);
        for vector in vectors.iter_mut().filter(|vector| vector.lane(lane) != [0; L]) {
            let product = self.product(vector.lane(lane), &prepared);
            *vector = with_operations!(self, |simd| self.modulus.sum(simd, vector, &product));
        }
    }

    fn occupied_lanes(&self, vector: &Numbers<L>) -> LaneSet {
        [vector.union().iter().rfold(0, |set, &word| set << 1 | u64::from(word != 0)), 0, 0, 0]
    }

    fn transpose(&self, vectors: &[Numbers<L>], wanted: &[(usize, usize)]) -> Vec<Tail<Self>> {
        let row = |&(lane, length): &(_, usize)| {
            vectors[..length].iter().map(|v| F::from_limbs(v.lane(lane))).collect()
        };
        wanted.iter().map(row).collect()
    }

    fn occupancy(&self, row: &[F::Word]) -> Vec<u64> {
        occupancy_by(row, |word| F::limbs(word).iter().any(|&limb| limb != 0))
    }

    fn select(&self, row: &[F::Word], positions: &[u32]) -> Tail<Self> {
        positions.iter().map(|&at| row.get(at as usize).copied().unwrap_or(F::from_limbs([0; L]))).collect()
    }
}
