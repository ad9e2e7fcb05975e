//! Long sums of products modulo a prime, reduced once at the end, in loops that compilers vectorise.

use crate::{Field, PrimeField};

/// Below this, four products fit a word.
const NARROW: u64 = 1 << 31;

/// Columns summed at a time, so that their sums stay in the first cache.
const STRIP: usize = 512;

/// The casts let the compiler use a 32-bit vector multiplication.
#[inline(always)]
fn product(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

/// The sum of under 2^32 words, from their wrapped sum and the sum of their upper halves.
#[inline]
fn unwrap_sum(field: &PrimeField, wrapped: u64, upper: u64) -> u64 {
    field.reduce((field.reduce(upper) << 32) + field.reduce(wrapped.wrapping_sub(upper << 32)))
}

#[inline(always)]
pub(crate) fn dot(field: &PrimeField, a: &[u64], b: &[u64]) -> u64 {
    let length = a.len().min(b.len());
    let (a, b) = (&a[..length], &b[..length]);
    if field.characteristic() >= NARROW || length >> 31 != 0 {
        return wide_dot(field, a, b);
    }
    let quarter = length / 4;
    let [a0, a1, a2, a3] = [0, 1, 2, 3].map(|k| &a[k * quarter..][..quarter]);
    let [b0, b1, b2, b3] = [0, 1, 2, 3].map(|k| &b[k * quarter..][..quarter]);
    let mut wrapped: u64 = (4 * quarter..length).map(|i| product(a[i], b[i])).sum();
    let mut upper = wrapped >> 32;
    for ((((a0, b0), (a1, b1)), (a2, b2)), (a3, b3)) in
        a0.iter().zip(b0).zip(a1.iter().zip(b1)).zip(a2.iter().zip(b2)).zip(a3.iter().zip(b3))
    {
        let four = product(*a0, *b0) + product(*a1, *b1) + product(*a2, *b2) + product(*a3, *b3);
        wrapped = wrapped.wrapping_add(four);
        upper = upper.wrapping_add(four >> 32);
    }
    unwrap_sum(field, wrapped, upper)
}

fn wide_dot(field: &PrimeField, a: &[u64], b: &[u64]) -> u64 {
    let (mut sum, mut carries) = (0u128, 0u64);
    for (&a, &b) in a.iter().zip(b) {
        let (next, carried) = sum.overflowing_add(u128::from(a) * u128::from(b));
        (sum, carries) = (next, carries + u64::from(carried));
    }
    let prime = u128::from(field.characteristic());
    let upper = (u128::from(carries) << 64 | sum >> 64) % prime;
    ((upper << 64 | u128::from(sum as u64)) % prime) as u64
}

pub(crate) fn add_rows(field: &PrimeField, sums: &mut [u64], rows: &[(u64, &[u64])]) {
    if field.characteristic() >= NARROW || !(3..1 << 31).contains(&rows.len()) {
        for (factor, row) in rows {
            sums.iter_mut().zip(*row).for_each(|(sum, entry)| field.add_product(sum, factor, entry));
        }
        return;
    }
    for (strip, wrapped) in sums.chunks_mut(STRIP).enumerate() {
        let mut upper = [0u64; STRIP];
        for group in rows.chunks(4) {
            let group = [0, 1, 2, 3].map(|k| {
                let (factor, row) = group.get(k).copied().unwrap_or((0, &[0; 0]));
                (factor, row.get(strip * STRIP..).unwrap_or_default())
            });
            add_four(wrapped, &mut upper, group);
        }
        wrapped.iter_mut().zip(upper).for_each(|(sum, upper)| *sum = unwrap_sum(field, *sum, upper));
    }
}

#[inline]
fn add_four(wrapped: &mut [u64], upper: &mut [u64], group: [(u64, &[u64]); 4]) {
    let add = |(wrapped, upper): (&mut u64, &mut u64), word: u64| {
        *wrapped = wrapped.wrapping_add(word);
        *upper = upper.wrapping_add(word >> 32);
    };
    let [(f0, r0), (f1, r1), (f2, r2), (f3, r3)] = group;
    let entries = r0.iter().zip(r1).zip(r2.iter().zip(r3));
    let shared = entries.len().min(wrapped.len());
    for (sum, ((e0, e1), (e2, e3))) in wrapped.iter_mut().zip(upper.iter_mut()).zip(entries) {
        add(sum, product(f0, *e0) + product(f1, *e1) + product(f2, *e2) + product(f3, *e3));
    }
    for (factor, row) in group {
        for (sum, entry) in wrapped[shared..].iter_mut().zip(&mut upper[shared..]).zip(&row[shared..]) {
            add(sum, product(factor, *entry));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn late_reduction_equals_reducing_every_product() {
        for prime in [2, 65521, (1 << 31) - 1, (1 << 32) - 5, u64::MAX - 58] {
            let field = PrimeField::new(prime).unwrap();
            // Entries just under the prime make the sums overflow soonest.
            let row = |length: u64| (0..length).map(|i| prime - 1 - i * i % prime.min(7)).collect::<Vec<_>>();
            let rows = [1100, 1027, 600, 1200, 0, 3, 513, 1100, 1100].map(row);
            let scaled: Vec<_> = rows.iter().map(|row| (prime - 1, &row[..])).collect();
            let (mut late, mut eager) = (row(1100), row(1100));
            field.add_rows(&mut late, &scaled);
            for (factor, row) in scaled {
                eager.iter_mut().zip(row).for_each(|(sum, entry)| field.add_product(sum, &factor, entry));
                let products = row.iter().zip(&rows[0]).map(|(a, b)| field.mul(a, b));
                assert_eq!(field.dot(row, &rows[0]), products.fold(0, |sum, term| field.add(&sum, &term)));
            }
            assert_eq!(late, eager);
        }
    }
}
