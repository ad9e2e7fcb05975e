//! The kernel for primes of 32 to 64 bits: the plain one, with 192-bit sums reduced once.

use gb_arith::{Field, PrimeField};

use super::interface::{Kernel, Tail};
use super::plain::Plain;

type Base = Plain<PrimeField>;
type WideVector = <Base as Kernel>::Vector;

#[derive(Clone)]
pub(super) struct Wide(Base);

/// `carries * 2^128 + high * 2^64 + low`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Sum {
    low: u64,
    high: u64,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    fn add(&mut self, value: u128) {
        let (sum, carried) = (u128::from(self.high) << 64 | u128::from(self.low)).overflowing_add(value);
        *self =
            Self { low: sum as u64, high: (sum >> 64) as u64, carries: self.carries + u64::from(carried) };
    }
}

impl Wide {
    pub(super) fn new(field: PrimeField) -> Self {
        Self(Plain(field))
    }
}

impl Kernel for Wide {
    type Field = PrimeField;
    type Word = u64;
    type Cell = [Sum; Base::WIDTH];
    type Vector = WideVector;
    type Scratch = ();

    const WIDTH: usize = Base::WIDTH;
    const PANEL: usize = Base::PANEL;
    const ENTRY_WORK: u64 = 8;

    fn field(&self) -> &PrimeField {
        self.0.field()
    }

    fn name(&self) -> &'static str {
        "portable-64"
    }

    fn zero_cell(&self) -> Self::Cell {
        Self::Cell::default()
    }

    fn zero_vector(&self) -> WideVector {
        WideVector::default()
    }

    fn lane(&self, vector: &WideVector, lane: usize) -> u64 {
        vector[lane]
    }

    fn set_lane(&self, vector: &mut WideVector, lane: usize, value: &u64) {
        vector[lane] = *value;
    }

    fn encode(&self, coefficients: &[u64]) -> Tail<Self> {
        coefficients.into()
    }

    fn entry(&self, row: &[u64], position: usize) -> u64 {
        self.0.entry(row, position)
    }

    fn take(&self, cell: &mut Self::Cell) -> Option<WideVector> {
        if *cell == self.zero_cell() {
            return None;
        }
        let prime = u128::from(self.field().characteristic());
        let append = |rest: u64, word: u64| ((u128::from(rest) << 64 | u128::from(word)) % prime) as u64;
        self.0.take(&mut std::mem::take(cell).map(|sum| append(append(sum.carries, sum.high), sum.low)))
    }

    fn subtract(
        &self,
        cells: &mut [Self::Cell],
        columns: &[u32],
        rows: &[&[u64]],
        factors: &[WideVector],
        (): &mut (),
    ) {
        for (row, factor) in rows.iter().zip(factors) {
            let negated = factor.map(|value| self.field().neg(&value));
            for (&coefficient, &column) in row.iter().zip(columns) {
                for (sum, factor) in cells[column as usize].iter_mut().zip(negated) {
                    sum.add(u128::from(coefficient) * u128::from(factor));
                }
            }
        }
    }

    fn subtract_unit(&self, cell: &mut Self::Cell, factor: &WideVector) {
        cell.iter_mut().zip(factor).for_each(|(sum, factor)| sum.add(self.field().neg(factor).into()));
    }

    fn update(&self, vectors: &mut [WideVector], lane: usize, factor: &WideVector) {
        self.0.update(vectors, lane, factor);
    }

    fn transpose(&self, vectors: &[WideVector], wanted: &[(usize, usize)]) -> Vec<Tail<Self>> {
        self.0.transpose(vectors, wanted)
    }

    fn occupancy(&self, row: &[u64]) -> Vec<u64> {
        self.0.occupancy(row)
    }
}
