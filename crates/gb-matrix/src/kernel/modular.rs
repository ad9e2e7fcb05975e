//! The kernel for odd primes below 2^31.
//!
//! It is a small matrix product: a panel of rows that share their columns goes into a few cells at a
//! time, held in registers, so that memory is touched once for the whole panel.

use std::marker::PhantomData;

use gb_arith::{Field, PrimeField};
use rand::RngCore;
use rand::rngs::SmallRng;

use super::simd::{Simd, vectorised};
use super::sums::{Cell, LANES, Sums, Vector};
use super::{Instructions, LaneSet, Lanes, PrimeLanes, Words, occupancy_by};

const STEPS: usize = 32;
/// The columns packed at a time: few enough to stay in the first-level cache.
const CHUNK: usize = 64;
/// How many columns ahead cells are prefetched.
const AHEAD: usize = 8;

#[derive(Clone)]
pub(super) struct Modular<A> {
    field: PrimeField,
    prime: i32,
    reciprocal: f64,
    carry: i32,
    steps_between_folds: usize,
    instructions: Instructions,
    sums: PhantomData<A>,
}

pub(super) struct Scratch {
    operands: [Cell; STEPS],
    packed: [[i32; CHUNK]; STEPS],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { operands: [Cell::default(); STEPS], packed: [[0; CHUNK]; STEPS] }
    }
}

impl<A: Sums> Modular<A> {
    pub(super) fn new(field: PrimeField, instructions: Instructions) -> Self {
        let prime = field.characteristic() as i32;
        let carry = centred(field.reduce(1 << 32), prime);
        let steps_between_folds = A::steps_between_folds((prime / 2).into(), carry.into()).min(STEPS);
        let reciprocal = 1.0 / f64::from(prime);
        Self { field, prime, reciprocal, carry, steps_between_folds, instructions, sums: PhantomData }
    }

    #[inline(always)]
    fn plain(&self, residue: i32) -> u64 {
        (residue + (residue >> 31 & self.prime)) as u64
    }

    /// The centred residues of numbers that are known modulo 2^32, and roughly after division by p.
    #[inline(always)]
    fn residues(&self, quotients: [f64; LANES], wrapped: Vector) -> Vector {
        // Adding this leaves the nearest integer in the low bits. Quotients are under 2^32, and right
        // to 2^-18, so the nearest integer is off by at most one, and only near a half.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let (prime, half) = (self.prime, self.prime / 2);
        let mut residues = wrapped;
        for (residue, quotient) in residues.iter_mut().zip(quotients) {
            let near = residue.wrapping_sub(((quotient + ROUNDER).to_bits() as i32).wrapping_mul(prime));
            *residue = near - (-i32::from(near > half) & prime) + (-i32::from(near < -half) & prime);
        }
        residues
    }

    #[inline(always)]
    fn panel<S: Simd, const N: usize>(
        &self,
        simd: S,
        cells: &mut [Cell],
        columns: &[u32],
        rows: &[&[A::Word]],
        scratch: &mut Scratch,
    ) {
        let steps = rows.len().div_ceil(A::ROWS);
        for (number, chunk) in columns.chunks(CHUNK).enumerate() {
            let start = number * CHUNK;
            (0..CHUNK).step_by(16).for_each(|at| simd.prefetch(chunk.as_ptr().wrapping_add(2 * CHUNK + at)));
            for (packed, rows) in scratch.packed.iter_mut().zip(rows.chunks(A::ROWS)) {
                pack::<A, S>(simd, &mut packed[..chunk.len()], rows[0], rows[rows.len() - 1], start);
            }
            let (operands, packed) = (&scratch.operands[..steps], &scratch.packed[..steps]);
            let (tiles, rest) = chunk.as_chunks::<N>();
            for (number, &tile) in tiles.iter().enumerate() {
                let ahead = columns.get(start + N * number + AHEAD..).and_then(<[u32]>::first_chunk::<N>);
                for &column in ahead.unwrap_or(&tile) {
                    let cell = cells.as_ptr().wrapping_add(column as usize);
                    simd.prefetch(cell);
                    simd.prefetch(cell.wrapping_byte_add(64));
                }
                self.tile(simd, cells, tile, operands, packed, N * number);
            }
            for (position, &column) in (N * tiles.len()..).zip(rest) {
                self.tile(simd, cells, [column], operands, packed, position);
            }
        }
    }

    #[inline(always)]
    fn tile<S: Simd, const N: usize>(
        &self,
        simd: S,
        cells: &mut [Cell],
        columns: [u32; N],
        mut operands: &[Cell],
        mut packed: &[[i32; CHUNK]],
        position: usize,
    ) {
        assert!(position + N <= CHUNK);
        let carry = simd.splat(self.carry);
        let mut sums = [[carry; 2]; N];
        for (sums, column) in sums.iter_mut().zip(columns) {
            *sums = load(simd, &cells[column as usize]);
        }
        loop {
            let run = operands.len().min(self.steps_between_folds);
            for (operand, packed) in operands[..run].iter().zip(packed) {
                let operand = load(simd, operand);
                for (offset, sums) in sums.iter_mut().enumerate() {
                    A::step(simd, sums, simd.splat(packed[position + offset]), &operand);
                }
            }
            for sum in sums.as_flattened_mut() {
                *sum = A::fold(simd, *sum, carry);
            }
            if run == operands.len() {
                break;
            }
            (operands, packed) = (&operands[run..], &packed[run..]);
        }
        for (sums, column) in sums.iter().zip(columns) {
            for (register, &sum) in cells[column as usize].0.iter_mut().zip(sums) {
                *register = simd.store(sum);
            }
        }
    }
}

#[inline(always)]
fn centred(value: u64, prime: i32) -> i32 {
    if value as i32 > prime / 2 { value as i32 - prime } else { value as i32 }
}

#[inline(always)]
fn load<S: Simd>(simd: S, Cell([a, b]): &Cell) -> [S::Value; 2] {
    [simd.load(a), simd.load(b)]
}

/// Fills `packed` from position `start` of one step's rows, with zeros past their ends.
#[inline(always)]
fn pack<A: Sums, S: Simd>(simd: S, packed: &mut [i32], first: &[A::Word], second: &[A::Word], start: usize) {
    let (first, second) = (first.get(start..).unwrap_or(&[]), second.get(start..).unwrap_or(&[]));
    let both = packed.len().min(first.len()).min(second.len());
    if both == CHUNK {
        for row in [first, second].into_iter().take(A::ROWS) {
            for line in (0..CHUNK).step_by(64 / size_of::<A::Word>()) {
                simd.prefetch(row.as_ptr().wrapping_add(CHUNK + line));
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

impl<A: Sums> Lanes for Modular<A> {
    type Field = PrimeField;
    type Word = A::Word;
    type Cell = Cell;
    type Vector = Vector;
    type Scratch = Box<Scratch>;

    const WIDTH: usize = LANES;
    const PANEL: usize = STEPS * A::ROWS;
    const HEADROOM: usize = A::HEADROOM;

    fn field(&self) -> &PrimeField {
        &self.field
    }

    fn name(&self) -> &'static str {
        self.instructions.name(A::NAMES)
    }

    fn zero_cell(&self) -> Cell {
        Cell::default()
    }

    fn zero_vector(&self) -> Vector {
        [0; LANES]
    }

    fn lane(&self, vector: &Vector, lane: usize) -> u64 {
        self.plain(vector[lane])
    }

    fn set_lane(&self, vector: &mut Vector, lane: usize, value: &u64) {
        vector[lane] = centred(*value, self.prime);
    }

    fn encode(&self, coefficients: &[u64]) -> Words<Self> {
        coefficients.iter().map(|&value| A::word(centred(value, self.prime))).collect()
    }

    fn entry(&self, row: &[A::Word], position: usize) -> u64 {
        row.get(position).map_or(0, |&word| self.plain(word.into()))
    }

    fn take(&self, cell: &mut Cell) -> Option<Vector> {
        vectorised!(self.instructions, |_| {
            let any = |words: &[i32]| words.iter().fold(0, |any, word| any | word) != 0;
            if any(cell.0.as_flattened()) {
                let (totals, wrapped) = A::totals(cell);
                *cell = Cell::default();
                Some(self.residues(std::array::from_fn(|i| totals[i] * self.reciprocal), wrapped))
                    .filter(|v| any(v))
            } else {
                None
            }
        })
    }

    fn subtract(
        &self,
        cells: &mut [Cell],
        columns: &[u32],
        rows: &[&[A::Word]],
        factors: &[Vector],
        scratch: &mut Box<Scratch>,
    ) {
        vectorised!(self.instructions, |simd| {
            for (operand, factors) in scratch.operands.iter_mut().zip(factors.chunks(A::ROWS)) {
                *operand = A::operand(&factors[0], factors.get(1).unwrap_or(&[0; LANES]));
            }
            match rows {
                // A known length lets the compiler drop the loops over steps.
                &[row] => self.panel::<_, 2>(simd, cells, columns, &[row], scratch),
                _ if simd.is_roomy() => self.panel::<_, 4>(simd, cells, columns, rows, scratch),
                _ => self.panel::<_, 2>(simd, cells, columns, rows, scratch),
            }
        });
    }

    fn subtract_unit(&self, cell: &mut Cell, factor: &Vector) {
        let cells = std::slice::from_mut(cell);
        vectorised!(self.instructions, |simd| {
            self.tile(simd, cells, [0], &[A::operand(factor, &[0; LANES])], &[[1; CHUNK]], 0);
        });
    }

    fn refresh(&self, cell: &mut Cell) {
        if let Some(value) = self.take(cell) {
            self.subtract_unit(cell, &value.map(|residue| -residue));
        }
    }

    fn update(&self, vectors: &mut [Vector], lane: usize, factor: &Vector) {
        vectorised!(self.instructions, |_| {
            let scaled: [f64; LANES] = std::array::from_fn(|i| f64::from(factor[i]) * self.reciprocal);
            for vector in vectors {
                let pivot = vector[lane];
                if pivot != 0 {
                    *vector = self.residues(
                        std::array::from_fn(|i| {
                            f64::from(vector[i]) * self.reciprocal - f64::from(pivot) * scaled[i]
                        }),
                        std::array::from_fn(|i| vector[i].wrapping_sub(pivot.wrapping_mul(factor[i]))),
                    );
                }
            }
        });
    }

    fn occupied_lanes(&self, vector: &Vector) -> LaneSet {
        [(0..LANES).fold(0u16, |set, lane| set | u16::from(vector[lane] != 0) << lane).into(), 0, 0, 0]
    }

    fn transpose(&self, vectors: &[Vector], wanted: &[(usize, usize)]) -> Vec<Words<Self>> {
        let row = |&(lane, length): &(usize, usize)| {
            vectors[..length].iter().map(|v| A::word(v[lane % LANES])).collect()
        };
        wanted.iter().map(row).collect()
    }

    fn occupancy(&self, row: &[A::Word]) -> Vec<u64> {
        vectorised!(self.instructions, |_| occupancy_by(row, |&word| word != A::Word::default()))
    }

    fn select(&self, row: &[A::Word], positions: &[u32]) -> Words<Self> {
        positions.iter().map(|&at| row.get(at as usize).copied().unwrap_or_default()).collect()
    }
}

impl<A: Sums> PrimeLanes for Modular<A> {
    fn random(&self, random: &mut SmallRng) -> Vector {
        // Scaling 64 random bits is uniform to within 2^-33, which the margin of the stopping rule covers.
        std::array::from_fn(|_| {
            ((u128::from(random.next_u64()) * self.prime as u128) >> 64) as i32 - self.prime / 2
        })
    }
}
