//! The kernel for any field: one operation of the field at a time.

use gb_arith::Field;

use super::interface::{Kernel, Tail, occupancy_by};

/// More lanes would save nothing on scalar operations, and waste more on a matrix of few rows.
const LANES: usize = 8;

/// From this many rows on, a column is a dot product, which many fields reduce only once.
const FEWEST_FOR_DOT: usize = 3;

#[derive(Clone)]
pub(crate) struct Plain<F>(pub(crate) F);

impl<F: Field> Plain<F> {
    fn subtract_by_columns(
        &self,
        cells: &mut [[F::Element; LANES]],
        columns: &[u32],
        rows: &[&[F::Element]],
        factors: &[[F::Element; LANES]],
    ) {
        let lanes: [Vec<_>; LANES] =
            std::array::from_fn(|lane| factors.iter().map(|factor| self.0.neg(&factor[lane])).collect());
        let mut entries = Vec::with_capacity(rows.len());
        for (at, &column) in columns.iter().enumerate() {
            entries.clear();
            entries.extend(rows.iter().map(|row| self.entry(row, at)));
            for (sum, factors) in cells[column as usize].iter_mut().zip(&lanes) {
                *sum = self.0.add(sum, &self.0.dot(&entries, factors));
            }
        }
    }
}

impl<F: Field> Kernel for Plain<F> {
    type Field = F;
    type Word = F::Element;
    type Cell = [F::Element; LANES];
    type Vector = [F::Element; LANES];
    type Scratch = ();

    const WIDTH: usize = LANES;
    const PANEL: usize = 64;
    const ENTRY_WORK: u64 = 40;

    fn field(&self) -> &F {
        &self.0
    }

    fn name(&self) -> &'static str {
        "plain"
    }

    fn zero_cell(&self) -> Self::Cell {
        std::array::from_fn(|_| self.0.zero())
    }

    fn zero_vector(&self) -> Self::Vector {
        self.zero_cell()
    }

    fn lane(&self, vector: &Self::Vector, lane: usize) -> F::Element {
        vector[lane].clone()
    }

    fn set_lane(&self, vector: &mut Self::Vector, lane: usize, value: &F::Element) {
        vector[lane] = value.clone();
    }

    fn encode(&self, coefficients: &[F::Element]) -> Tail<Self> {
        coefficients.into()
    }

    fn entry(&self, row: &[F::Element], position: usize) -> F::Element {
        row.get(position).cloned().unwrap_or_else(|| self.0.zero())
    }

    fn take(&self, cell: &mut Self::Cell) -> Option<Self::Vector> {
        cell.iter().any(|value| !self.0.is_zero(value)).then(|| std::mem::replace(cell, self.zero_cell()))
    }

    fn subtract(
        &self,
        cells: &mut [Self::Cell],
        columns: &[u32],
        rows: &[&[F::Element]],
        factors: &[Self::Vector],
        (): &mut (),
    ) {
        if rows.len() >= FEWEST_FOR_DOT {
            return self.subtract_by_columns(cells, columns, rows, factors);
        }
        for (row, factor) in rows.iter().zip(factors) {
            let negated = factor.each_ref().map(|value| self.0.neg(value));
            for (coefficient, &column) in row.iter().zip(columns).filter(|(c, _)| !self.0.is_zero(c)) {
                for (sum, factor) in cells[column as usize].iter_mut().zip(&negated) {
                    self.0.add_product(sum, coefficient, factor);
                }
            }
        }
    }

    fn subtract_unit(&self, cell: &mut Self::Cell, factor: &Self::Vector) {
        cell.iter_mut().zip(factor).for_each(|(sum, factor)| *sum = self.0.sub(sum, factor));
    }

    fn update(&self, vectors: &mut [Self::Vector], lane: usize, factor: &Self::Vector) {
        for vector in vectors.iter_mut().filter(|vector| !self.0.is_zero(&vector[lane])) {
            let pivot = self.0.neg(&vector[lane]);
            vector.iter_mut().zip(factor).for_each(|(sum, factor)| self.0.add_product(sum, &pivot, factor));
        }
    }

    fn transpose(&self, vectors: &[Self::Vector], wanted: &[(usize, usize)]) -> Vec<Tail<Self>> {
        wanted
            .iter()
            .map(|&(lane, length)| vectors[..length].iter().map(|v| v[lane].clone()).collect())
            .collect()
    }

    fn occupancy(&self, row: &[F::Element]) -> Vec<u64> {
        occupancy_by(row, |value| !self.0.is_zero(value))
    }
}
