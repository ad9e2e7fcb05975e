//! Gaussian elimination in which each lane has its own pivots.

use std::ops::Neg;

use gb_arith::float::{LaneMask, Lanes, Lanewise};

use super::{Numbers, one_at_a_time, vectorised};

/// A row is swapped up only for a pivot so many times larger, since a swap costs as much as a reduction.
const SWAP_GAIN: f64 = 2.0;

/// Real or complex numbers in lanes.
pub(crate) trait Entry: Lanewise + Neg<Output = Self> {
    fn size(self) -> Lanes;
    fn reciprocal(self) -> Self;
    fn select(mask: LaneMask, yes: Self, no: Self) -> Self;
}

impl Entry for Lanes {
    #[inline(always)]
    fn size(self) -> Lanes {
        self.abs()
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        Self::ONE / self
    }

    #[inline(always)]
    fn select(mask: LaneMask, yes: Self, no: Self) -> Self {
        mask.select(yes, no)
    }
}

impl Entry for Numbers {
    #[inline(always)]
    fn size(self) -> Lanes {
        self.taxicab()
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        self.inverse()
    }

    #[inline(always)]
    fn select(mask: LaneMask, yes: Self, no: Self) -> Self {
        mask.select_complex(yes, no)
    }
}

/// Brings a large entry of column `k` into `pivot`, from the rows `below`.
#[inline(always)]
fn swap_up<T: Entry>(pivot: &mut [T], below: &mut [T], k: usize) {
    let mut largest = pivot[k].size() * SWAP_GAIN;
    let first = largest;
    for row in below.chunks_exact(pivot.len()) {
        largest = largest.max(row[k].size());
    }
    let mut waiting = first.below(largest);
    for row in below.chunks_exact_mut(pivot.len()) {
        let chosen = waiting & !row[k].size().below(largest);
        if chosen.any() {
            for j in k..pivot.len() {
                one_at_a_time();
                (pivot[j], row[j]) =
                    (T::select(chosen, row[j], pivot[j]), T::select(chosen, pivot[j], row[j]));
            }
            waiting = waiting & !chosen;
        }
    }
}

/// Subtracts from each of `rows` its entry in column `k` times `pivot`, in the columns from `first` on.
#[inline(always)]
fn clear<T: Entry>(rows: &mut [T], pivot: &[T], k: usize, first: usize) {
    for row in rows.chunks_exact_mut(pivot.len()) {
        let factor = -row[k];
        if Lanes::ZERO.below(factor.size()).any() {
            for (entry, p) in row[first..].iter_mut().zip(&pivot[first..]) {
                one_at_a_time();
                *entry = factor.mul_add(*p, *entry);
            }
        }
    }
}

/// Turns (A B), whose rows are `width` long and whose A has `unknowns` columns, into a matrix with A⁻¹B
/// in the place of B, from row `first_wanted` on. If there are more rows than unknowns, the pivots choose a
/// square part. A singular A gives numbers that are not finite.
#[inline(never)]
pub(crate) fn solve<T: Entry>(matrix: &mut [T], width: usize, unknowns: usize, first_wanted: usize) {
    vectorised!({
        for k in 0..unknowns {
            let (pivot, below) = matrix[k * width..].split_at_mut(width);
            swap_up(pivot, below, k);
            let inverse = pivot[k].reciprocal();
            for entry in &mut pivot[k + 1..] {
                one_at_a_time();
                *entry = *entry * inverse;
            }
            clear(below, pivot, k, k + 1);
        }
        for k in (first_wanted + 1..unknowns).rev() {
            let (above, rest) = matrix.split_at_mut(k * width);
            clear(&mut above[first_wanted * width..], &rest[..width], k, unknowns);
        }
    });
}
