//! The kernel for GF(2^k), k ≤ 128. A product is linear in the bits of the row's entry, so the multiples of
//! the factor by every four bits are tabled once for the row. An entry then costs k/4 exclusive ors, for all
//! lanes and any modulus, and needs no special instruction.

use gb_arith::{Field, GeneralElement, GeneralField};

use super::interface::{Kernel, Tail, occupancy_by};
use super::simd::{Instructions, vectorised};

/// An element in each lane, as some [`ElementBits`] lay them out.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Packed<const W: usize>([u64; W]);

impl<const W: usize> Packed<W> {
    const ZERO: Self = Self([0; W]);

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word ^= other);
    }
}

/// An element of the field, and the way that vectors of W words hold it.
pub(super) trait ElementBits<const W: usize>:
    Copy + PartialEq + Into<u128> + Send + Sync + 'static
{
    const LANES: usize;
    const NAMES: [&'static str; 3];

    fn truncated(bits: u128) -> Self;
    fn get(vector: &Packed<W>, lane: usize) -> Self;
    fn set(self, vector: &mut Packed<W>, lane: usize);
    /// Every lane times the generator, whose power `degree` is `self`.
    fn times_generator(self, degree: u32, vector: &Packed<W>) -> Packed<W>;
}

/// A byte for each lane.
impl ElementBits<8> for u8 {
    const LANES: usize = 64;
    const NAMES: [&'static str; 3] = ["portable-gf256", "avx2-gf256", "avx512-gf256"];

    fn truncated(bits: u128) -> Self {
        bits as u8
    }

    #[inline(always)]
    fn get(vector: &Packed<8>, lane: usize) -> Self {
        (vector.0[lane / 8] >> (lane % 8 * 8)) as u8
    }

    fn set(self, vector: &mut Packed<8>, lane: usize) {
        vector.0[lane / 8] ^= u64::from(self ^ Self::get(vector, lane)) << (lane % 8 * 8);
    }

    #[inline(always)]
    fn times_generator(self, degree: u32, vector: &Packed<8>) -> Packed<8> {
        let mut product = *vector;
        for word in &mut product.0 {
            let tops = *word >> (degree - 1) & u64::from_le_bytes([1; 8]);
            *word = (*word ^ tops << (degree - 1)) << 1
                ^ (tops << 8).wrapping_sub(tops) & u64::from_le_bytes([self; 8]);
        }
        product
    }
}

/// The lower words of eight lanes, and then their upper words.
impl ElementBits<16> for u128 {
    const LANES: usize = 8;
    const NAMES: [&'static str; 3] = ["portable-gf2^128", "avx2-gf2^128", "avx512-gf2^128"];

    fn truncated(bits: u128) -> Self {
        bits
    }

    #[inline(always)]
    fn get(vector: &Packed<16>, lane: usize) -> Self {
        u128::from(vector.0[lane + 8]) << 64 | u128::from(vector.0[lane])
    }

    fn set(self, vector: &mut Packed<16>, lane: usize) {
        (vector.0[lane], vector.0[lane + 8]) = (self as u64, (self >> 64) as u64);
    }

    #[inline(always)]
    fn times_generator(self, degree: u32, vector: &Packed<16>) -> Packed<16> {
        let (modulus, mut product) = (self | 1u128.checked_shl(degree).unwrap_or(0), Packed::ZERO);
        for lane in 0..8 {
            let (low, high) = (vector.0[lane], vector.0[lane + 8]);
            let overflows =
                ((if degree > 64 { high } else { low }) >> ((degree - 1) % 64) & 1).wrapping_neg();
            product.0[lane] = low << 1 ^ overflows & modulus as u64;
            product.0[lane + 8] = (high << 1 | low >> 63) ^ overflows & (modulus >> 64) as u64;
        }
        product
    }
}

/// For each four bits of an entry, the 16 multiples of a factor.
type Tables<const W: usize> = Vec<[Packed<W>; 16]>;

#[derive(Clone)]
pub(super) struct Nibbles<B, const W: usize> {
    field: GeneralField,
    degree: u32,
    /// The generator to the power `degree`.
    overflow: B,
    instructions: Instructions,
}

fn bits<B: ElementBits<W>, const W: usize>(element: &GeneralElement) -> B {
    let [low, high] = element.array();
    B::truncated(u128::from(high) << 64 | u128::from(low))
}

fn element(bits: u128) -> GeneralElement {
    GeneralElement::from_words(&[bits as u64, (bits >> 64) as u64])
}

impl<B: ElementBits<W>, const W: usize> Nibbles<B, W> {
    pub(super) fn new(field: GeneralField, degree: u32, instructions: Instructions) -> Self {
        Self { overflow: bits(&field.pow(&field.generator(0), degree.into())), field, degree, instructions }
    }

    fn tabulate(&self, factor: &Packed<W>, tables: &mut Tables<W>) {
        tables.resize(self.degree.div_ceil(4).max(2) as usize, [Packed::ZERO; 16]);
        vectorised!(self.instructions, |_| {
            let mut multiple = *factor;
            for table in tables.iter_mut() {
                for bit in [1, 2, 4, 8] {
                    for lower in 0..bit {
                        let mut sum = table[lower];
                        sum.add(&multiple);
                        table[bit + lower] = sum;
                    }
                    multiple = self.overflow.times_generator(self.degree, &multiple);
                }
            }
        });
    }

    #[inline(always)]
    fn add_multiple(sum: &mut Packed<W>, entry: B, tables: &[[Packed<W>; 16]]) {
        let (mut total, mut rest) = (*sum, entry.into());
        for table in if size_of::<B>() == 1 { &tables[..2] } else { tables } {
            total.add(&table[rest as usize & 15]);
            rest >>= 4;
        }
        *sum = total;
    }
}

impl<B: ElementBits<W>, const W: usize> Kernel for Nibbles<B, W> {
    type Field = GeneralField;
    type Word = B;
    type Cell = Packed<W>;
    type Vector = Packed<W>;
    type Scratch = Tables<W>;

    const WIDTH: usize = B::LANES;
    const PANEL: usize = 64;
    const ENTRY_WORK: u64 = size_of::<B>() as u64;

    fn field(&self) -> &GeneralField {
        &self.field
    }

    fn name(&self) -> &'static str {
        self.instructions.name(B::NAMES)
    }

    fn zero_cell(&self) -> Packed<W> {
        Packed::ZERO
    }

    fn zero_vector(&self) -> Packed<W> {
        Packed::ZERO
    }

    fn lane(&self, vector: &Packed<W>, lane: usize) -> GeneralElement {
        element(B::get(vector, lane).into())
    }

    fn set_lane(&self, vector: &mut Packed<W>, lane: usize, value: &GeneralElement) {
        bits::<B, W>(value).set(vector, lane);
    }

    fn encode(&self, coefficients: &[GeneralElement]) -> Tail<Self> {
        coefficients.iter().map(bits).collect()
    }

    fn entry(&self, row: &[B], position: usize) -> GeneralElement {
        element(row.get(position).map_or(0, |&entry| entry.into()))
    }

    fn take(&self, cell: &mut Packed<W>) -> Option<Packed<W>> {
        (cell.0.iter().fold(0, |union, word| union | word) != 0)
            .then(|| std::mem::replace(cell, Packed::ZERO))
    }

    fn subtract(
        &self,
        cells: &mut [Packed<W>],
        columns: &[u32],
        rows: &[&[B]],
        factors: &[Packed<W>],
        tables: &mut Tables<W>,
    ) {
        for (row, factor) in rows.iter().zip(factors) {
            self.tabulate(factor, tables);
            let tables = &tables[..];
            vectorised!(self.instructions, |_| {
                for (&entry, &column) in row.iter().zip(columns) {
                    Self::add_multiple(&mut cells[column as usize], entry, tables);
                }
            });
        }
    }

    fn subtract_unit(&self, cell: &mut Packed<W>, factor: &Packed<W>) {
        cell.add(factor);
    }

    fn update(&self, vectors: &mut [Packed<W>], lane: usize, factor: &Packed<W>) {
        let mut tables = Vec::new();
        self.tabulate(factor, &mut tables);
        vectorised!(self.instructions, |_| {
            for vector in vectors.iter_mut() {
                Self::add_multiple(vector, B::get(vector, lane), &tables);
            }
        });
    }

    fn random(&self, random: &mut rand::rngs::SmallRng) -> Packed<W> {
        let (mut vector, mask) = (Packed::ZERO, u128::MAX >> (128 - self.degree));
        (0..B::LANES)
            .for_each(|lane| B::truncated(rand::Rng::random::<u128>(random) & mask).set(&mut vector, lane));
        vector
    }

    fn transpose(&self, vectors: &[Packed<W>], wanted: &[(usize, usize)]) -> Vec<Tail<Self>> {
        wanted
            .iter()
            .map(|&(lane, length)| vectors[..length].iter().map(|v| B::get(v, lane)).collect())
            .collect()
    }

    fn occupancy(&self, row: &[B]) -> Vec<u64> {
        occupancy_by(row, |&entry| entry.into() != 0)
    }
}
