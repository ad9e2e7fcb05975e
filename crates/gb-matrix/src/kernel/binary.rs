//! The kernel for GF(2): rows are bit-packed, a block is bit-sliced, and a panel goes in by the
//! Method of Four Russians.

use gb_arith::PrimeField;
use rand::RngCore;
use rand::rngs::SmallRng;

use super::interface::{Kernel, LaneSet, Tail, occupancy_by};
use super::simd::{Instructions, vectorised};

/// The rows whose sums one table holds. A panel's tables fit the first-level cache.
const GROUP: usize = 6;
const TABLES: usize = 10;
/// Building the tables, and transposing one column, cost as much as adding this many entries directly.
const TABLE_COST: usize = 600;
const TRANSPOSE_COST: usize = 3;

#[derive(Clone)]
pub(crate) struct Binary(Instructions);

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(32))]
pub(crate) struct Bits(LaneSet);

impl Bits {
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] ^ other.0[i]))
    }
}

pub(crate) struct Tables([[Bits; 1 << GROUP]; TABLES]);

impl Default for Tables {
    fn default() -> Self {
        Self([[Bits::default(); 1 << GROUP]; TABLES])
    }
}

/// Transposes four 64 × 64 bit matrices side by side, by swapping ever smaller blocks.
#[inline(always)]
fn transpose_squares(squares: &mut [Bits; 64]) {
    #[inline(always)]
    fn swap_blocks<const SIZE: usize>(squares: &mut [Bits; 64]) {
        let mask = u64::MAX / ((1 << SIZE) + 1);
        for block in squares.chunks_exact_mut(2 * SIZE) {
            let (upper, lower) = block.split_at_mut(SIZE);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let moved: LaneSet = std::array::from_fn(|i| (upper.0[i] >> SIZE ^ lower.0[i]) & mask);
                *upper = upper.xor(Bits(std::array::from_fn(|i| moved[i] << SIZE)));
                *lower = lower.xor(Bits(moved));
            }
        }
    }
    swap_blocks::<32>(squares);
    swap_blocks::<16>(squares);
    swap_blocks::<8>(squares);
    swap_blocks::<4>(squares);
    swap_blocks::<2>(squares);
    swap_blocks::<1>(squares);
}

#[inline(always)]
fn add_row(cells: &mut [Bits], columns: &[u32], row: &[u64], factor: Bits) {
    for (columns, mut word) in columns.chunks(64).zip(row.iter().copied()) {
        while word != 0 {
            let cell = &mut cells[columns[word.trailing_zeros() as usize] as usize];
            *cell = cell.xor(factor);
            word &= word - 1;
        }
    }
}

#[inline(always)]
fn add_panel<const N: usize>(cells: &mut [Bits], columns: &[u32], rows: &[&[u64]], tables: &Tables) {
    for (number, columns) in columns.chunks(256).enumerate() {
        let mut squares = [Bits::default(); 64];
        for (square, row) in squares.iter_mut().zip(rows) {
            let rest = row.get(4 * number..).unwrap_or(&[]);
            square.0 = match rest.first_chunk() {
                Some(&words) => words,
                None => std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0)),
            };
        }
        transpose_squares(&mut squares);
        for (part, columns) in (0..4).zip(columns.chunks(64)) {
            for (square, &column) in squares.iter().zip(columns) {
                let mut sum = cells[column as usize];
                for group in 0..N {
                    sum =
                        sum.xor(tables.0[group][(square.0[part] >> (GROUP * group)) as usize % (1 << GROUP)]);
                }
                cells[column as usize] = sum;
            }
        }
    }
}

impl Binary {
    pub(crate) fn new(instructions: Instructions) -> Self {
        Self(instructions)
    }
}

impl Kernel for Binary {
    type Field = PrimeField;
    type Word = u64;
    type Cell = Bits;
    type Vector = Bits;
    type Scratch = Box<Tables>;

    const WIDTH: usize = 256;
    const PER_WORD: usize = 64;
    const PANEL: usize = GROUP * TABLES;
    const SPARSEST: [f64; 2] = [0.05; 2];

    fn field(&self) -> &PrimeField {
        &PrimeField::TWO
    }

    fn name(&self) -> &'static str {
        self.0.name(["portable-gf2", "avx2-gf2", "avx512-gf2"])
    }

    fn zero_cell(&self) -> Bits {
        Bits::default()
    }

    fn zero_vector(&self) -> Bits {
        Bits::default()
    }

    fn lane(&self, vector: &Bits, lane: usize) -> u64 {
        self.entry(&vector.0, lane)
    }

    fn set_lane(&self, vector: &mut Bits, lane: usize, value: &u64) {
        vector.0[lane / 64] = vector.0[lane / 64] & !(1 << (lane % 64)) | value << (lane % 64);
    }

    fn encode(&self, coefficients: &[u64]) -> Tail<Self> {
        occupancy_by(coefficients, |&bit| bit != 0).into()
    }

    #[inline(always)]
    fn entry(&self, row: &[u64], position: usize) -> u64 {
        row.get(position / 64).map_or(0, |word| word >> (position % 64) & 1)
    }

    fn take(&self, cell: &mut Bits) -> Option<Bits> {
        (*cell != Bits::default()).then(|| std::mem::take(cell))
    }

    fn subtract(
        &self,
        cells: &mut [Bits],
        columns: &[u32],
        rows: &[&[u64]],
        factors: &[Bits],
        tables: &mut Box<Tables>,
    ) {
        vectorised!(self.0, |_| {
            if rows.len() * columns.len() < TABLE_COST + TRANSPOSE_COST * columns.len() {
                for (row, &factor) in rows.iter().zip(factors) {
                    add_row(cells, columns, row, factor);
                }
            } else {
                for (table, factors) in tables.0.iter_mut().zip(factors.chunks(GROUP)) {
                    for (bit, &factor) in factors.iter().enumerate() {
                        let (without, with) = table.split_at_mut(1 << bit);
                        with.iter_mut().zip(without).for_each(|(with, without)| *with = without.xor(factor));
                    }
                }
                // A table with no rows is only read at 0, which always holds zero.
                match rows.len().div_ceil(GROUP) {
                    ..=2 => add_panel::<2>(cells, columns, rows, tables),
                    3..=5 => add_panel::<5>(cells, columns, rows, tables),
                    _ => add_panel::<TABLES>(cells, columns, rows, tables),
                }
            }
        });
    }

    fn subtract_unit(&self, cell: &mut Bits, factor: &Bits) {
        *cell = cell.xor(*factor);
    }

    fn update(&self, vectors: &mut [Bits], lane: usize, factor: &Bits) {
        vectorised!(self.0, |_| {
            let choices = [Bits::default(), *factor];
            for vector in vectors {
                *vector = vector.xor(choices[(vector.0[lane / 64 % 4] >> (lane % 64) & 1) as usize]);
            }
        });
    }

    fn eliminator(&self, column: &Bits, lane: usize) -> Bits {
        let mut factor = *column;
        self.set_lane(&mut factor, lane, &0);
        factor
    }

    fn occupied_lanes(&self, vector: &Bits) -> LaneSet {
        vector.0
    }

    fn transpose(&self, vectors: &[Bits], wanted: &[(usize, usize)]) -> Vec<Tail<Self>> {
        let mut rows: Vec<Tail<Self>> =
            wanted.iter().map(|(_, length)| vec![0; length.div_ceil(64)].into()).collect();
        vectorised!(self.0, |_| {
            for (number, chunk) in vectors.chunks(64).enumerate() {
                let mut squares = [Bits::default(); 64];
                squares[..chunk.len()].copy_from_slice(chunk);
                transpose_squares(&mut squares);
                for (row, &(lane, length)) in rows.iter_mut().zip(wanted) {
                    if let Some(word) = row.get_mut(number) {
                        let kept = u64::MAX >> (64 * (number + 1)).saturating_sub(length);
                        *word = squares[lane % 64].0[lane / 64] & kept;
                    }
                }
            }
        });
        rows
    }

    fn occupancy(&self, row: &[u64]) -> Vec<u64> {
        row.to_vec()
    }

    fn select(&self, row: &[u64], positions: &[u32]) -> Tail<Self> {
        let word = |positions: &[u32]| {
            let (first, count) = (positions[0] as usize, positions.len());
            if positions[count - 1] as usize - first == count - 1 {
                let part = |index: usize| u128::from(row.get(index).copied().unwrap_or(0));
                return ((part(first / 64 + 1) << 64 | part(first / 64)) >> (first % 64)) as u64
                    & u64::MAX >> (64 - count);
            }
            positions.iter().rev().fold(0, |word, &at| word << 1 | self.entry(row, at as usize))
        };
        positions.chunks(64).map(word).collect()
    }

    fn random(&self, random: &mut SmallRng) -> Bits {
        Bits(std::array::from_fn(|_| random.next_u64()))
    }
}
