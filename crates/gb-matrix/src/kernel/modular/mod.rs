//! The kernel for odd primes below 2^31.
//!
//! It is a small matrix product: a panel of rows that share their columns goes into a few cells at a
//! time, held in registers, so that memory is touched once for the whole panel.

mod panels;

use std::marker::PhantomData;

use gb_arith::{Field, PrimeField};
use rand::RngCore;
use rand::rngs::SmallRng;

use self::panels::CHUNK;
use super::interface::{Kernel, LaneSet, Tail, occupancy_by};
use super::operations::Simd;
use super::simd::{Instructions, vectorised};
use super::sums::{LANES, Registers, Summation, Vector, centred, centred_residues, each_lane, is_blank};

/// The most steps in one panel: their operands and one chunk of their entries fit the first-level cache.
const STEPS: usize = 32;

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
    operands: [Registers; STEPS],
    packed: [[i32; CHUNK]; STEPS],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { operands: [Registers::default(); STEPS], packed: [[0; CHUNK]; STEPS] }
    }
}

impl<A: Summation> Modular<A> {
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

    #[inline(always)]
    fn residues(&self, quotients: [f64; LANES], wrapped: Vector) -> Vector {
        centred_residues(&[self.prime; LANES], quotients, wrapped)
    }

    #[inline(always)]
    fn update_one(&self, vector: &mut Vector, lane: usize, factor: &Vector) {
        let pivot = vector[lane];
        if pivot != 0 {
            let scaled = f64::from(pivot) * self.reciprocal;
            *vector = self.residues(
                each_lane(|i| f64::from(vector[i]) * self.reciprocal - scaled * f64::from(factor[i])),
                each_lane(|i| vector[i].wrapping_sub(pivot.wrapping_mul(factor[i]))),
            );
        }
    }
}

impl<A: Summation> Kernel for Modular<A> {
    type Field = PrimeField;
    type Word = A::Word;
    type Cell = Registers;
    type Vector = Vector;
    type Scratch = Box<Scratch>;

    const WIDTH: usize = LANES;
    const PANEL: usize = STEPS * A::ROWS;
    const HEADROOM: usize = A::HEADROOM;
    const HAS_HALVES: bool = A::HAS_HALVES;
    const COMPOSES: bool = true;

    fn field(&self) -> &PrimeField {
        &self.field
    }

    fn name(&self) -> &'static str {
        self.instructions.name(A::NAMES)
    }

    fn zero_cell(&self) -> Registers {
        Registers::default()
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

    fn encode(&self, coefficients: &[u64]) -> Tail<Self> {
        coefficients.iter().map(|&value| A::word(centred(value, self.prime))).collect()
    }

    fn entry(&self, row: &[A::Word], position: usize) -> u64 {
        row.get(position).map_or(0, |&word| self.plain(word.into()))
    }

    fn small_field(&self) -> Option<PrimeField> {
        Some(self.field)
    }

    fn residues<'a>(&self, row: &'a [A::Word], scratch: &'a mut Vec<i32>) -> &'a [i32] {
        A::ready(row).unwrap_or_else(|| {
            scratch.clear();
            vectorised!(self.instructions, |_| scratch.extend(row.iter().map(|&word| word.into())));
            scratch
        })
    }

    fn take(&self, cell: &mut Registers) -> Option<Vector> {
        vectorised!(self.instructions, |simd| {
            if is_blank(simd, cell) {
                return None;
            }
            let (totals, wrapped) = A::totals(simd, cell);
            *cell = Registers::default();
            let residues = self.residues(each_lane(|i| totals[i] * self.reciprocal), wrapped);
            (simd.occupied32(simd.load(&residues)) != 0).then_some(residues)
        })
    }

    fn trimmed(&self, cells: &[Registers]) -> usize {
        vectorised!(self.instructions, |simd| {
            let mut rest = cells;
            while let Some((last, before)) = rest.split_last()
                && is_blank(simd, last)
            {
                rest = before;
            }
            rest.len()
        })
    }

    fn subtract(
        &self,
        cells: &mut [Registers],
        columns: &[u32],
        rows: &[&[A::Word]],
        factors: &[Vector],
        scratch: &mut Box<Scratch>,
    ) {
        vectorised!(self.instructions, |simd| {
            let Scratch { operands, packed } = &mut **scratch;
            let is_half = A::HAS_HALVES
                && factors.iter().all(|factor| simd.occupied32(simd.load(factor)) >> (LANES / 2) == 0);
            if let (&[row], [factor]) = (rows, factors) {
                // A known length lets the compiler drop the loops over steps.
                let operand = A::operand(simd, factor, &[0; LANES]);
                return match A::ready(row) {
                    Some(row) => {
                        let span = (columns, columns.len().min(row.len()));
                        if is_half {
                            self.tiles::<_, 2, 1>(simd, cells, span, &[operand], &[row])
                        } else {
                            self.tiles::<_, 2, 2>(simd, cells, span, &[operand], &[row])
                        }
                    }
                    None => self.panel::<_, 2, 2>(simd, cells, columns, (&[operand], &[row]), packed),
                };
            }
            for (operand, factors) in operands.iter_mut().zip(factors.chunks(A::ROWS)) {
                *operand = A::operand(simd, &factors[0], factors.get(1).unwrap_or(&[0; LANES]));
            }
            let steps = (&operands[..rows.len().div_ceil(A::ROWS)], rows);
            if is_half {
                self.panel::<_, 4, 1>(simd, cells, columns, steps, packed);
            } else if simd.is_roomy() {
                self.panel::<_, 4, 2>(simd, cells, columns, steps, packed);
            } else {
                self.panel::<_, 2, 2>(simd, cells, columns, steps, packed);
            }
        });
    }

    fn subtract_unit(&self, cell: &mut Registers, factor: &Vector) {
        let cells = std::slice::from_mut(cell);
        vectorised!(self.instructions, |simd| {
            self.tile::<_, 1, 2>(simd, cells, [0], &[A::operand(simd, factor, &[0; LANES])], &[[1]], 0);
        });
    }

    fn refresh(&self, cell: &mut Registers) {
        if let Some(value) = self.take(cell) {
            self.subtract_unit(cell, &value.map(|residue| -residue));
        }
    }

    fn update(&self, vectors: &mut [Vector], lane: usize, factor: &Vector) {
        vectorised!(self.instructions, |_| {
            let factor = *factor;
            for vector in vectors {
                self.update_one(vector, lane, &factor);
            }
        });
    }

    /// Here there is a factor for every lane, and all apply at once, so none waits for another. The first
    /// number has a bit for each lane whose factor counts.
    fn compose(
        &self,
        updates: &mut Vec<(usize, Vector)>,
        (lane, mut factor): (usize, Vector),
        is_first: bool,
    ) {
        updates.resize(LANES, (0, [0; LANES]));
        if is_first {
            self.update_by_each(&mut factor, updates);
        } else {
            updates
                .iter_mut()
                .for_each(|(_, earlier)| self.update(std::slice::from_mut(earlier), lane, &factor));
        }
        updates[lane].1 = factor;
        updates[0].0 |= 1 << lane;
    }

    fn update_by_each(&self, vector: &mut Vector, updates: &[(usize, Vector)]) -> LaneSet {
        vectorised!(self.instructions, |simd| {
            let mut lanes =
                simd.occupied32(simd.load(vector)) & updates.first().map_or(0, |first| first.0 as u16);
            let (mut totals, mut wrapped) = (each_lane(|i| f64::from(vector[i])), *vector);
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize % LANES;
                let (pivot, factor) = (vector[lane], &updates[lane].1);
                totals = each_lane(|i| totals[i] - f64::from(pivot) * f64::from(factor[i]));
                wrapped = each_lane(|i| wrapped[i].wrapping_sub(pivot.wrapping_mul(factor[i])));
                lanes &= lanes - 1;
            }
            *vector = self.residues(each_lane(|i| totals[i] * self.reciprocal), wrapped);
            [simd.occupied32(simd.load(vector)).into(), 0, 0, 0]
        })
    }

    fn occupied_lanes(&self, vector: &Vector) -> LaneSet {
        vectorised!(self.instructions, |simd| [simd.occupied32(simd.load(vector)).into(), 0, 0, 0])
    }

    fn transpose(&self, vectors: &[Vector], wanted: &[(usize, usize)]) -> Vec<Tail<Self>> {
        let row = |&(lane, length): &(usize, usize)| {
            vectors[..length].iter().map(|v| A::word(v[lane % LANES])).collect()
        };
        wanted.iter().map(row).collect()
    }

    fn spread(&self, vectors: &[Vector], columns: &[u32], wanted: &[(usize, usize)]) -> Vec<Tail<Self>> {
        let row = |&(lane, length): &(usize, usize)| {
            let mut row = vec![A::Word::default(); length];
            let entries = columns.iter().zip(vectors).take_while(|(column, _)| (**column as usize) < length);
            entries.for_each(|(&column, vector)| row[column as usize] = A::word(vector[lane % LANES]));
            row.into()
        };
        wanted.iter().map(row).collect()
    }

    fn occupancy(&self, row: &[A::Word]) -> Vec<u64> {
        vectorised!(self.instructions, |_| occupancy_by(row, |&word| word != A::Word::default()))
    }

    fn select(&self, row: &[A::Word], positions: &[u32]) -> Tail<Self> {
        positions.iter().map(|&at| row.get(at as usize).copied().unwrap_or_default()).collect()
    }

    fn random(&self, random: &mut SmallRng) -> Vector {
        // Scaling 64 random bits is uniform to within 2^-33, which the margin of the stopping rule covers.
        std::array::from_fn(|_| {
            ((u128::from(random.next_u64()) * self.prime as u128) >> 64) as i32 - self.prime / 2
        })
    }
}
