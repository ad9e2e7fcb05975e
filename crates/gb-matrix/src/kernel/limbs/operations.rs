//! Eight limbs of 52 bits at a time: by AVX-512's multiply-add on integers (IFMA), or in portable code.

use crate::kernel::operations::Portable;

pub(super) const LANES: usize = 8;
pub(super) const BITS: u32 = 52;
pub(super) const MASK: u64 = (1 << BITS) - 1;

pub(super) trait LimbOperations: Copy {
    type Value: Copy;

    fn load(self, lanes: &[u64; LANES]) -> Self::Value;
    fn store(self, value: Self::Value) -> [u64; LANES];
    fn splat(self, word: u64) -> Self::Value;
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn and(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// What lies above the limb, with its sign.
    fn carry(self, a: Self::Value) -> Self::Value;
    /// `sum` plus the lower limb of `a * b`, of which only the limbs count.
    fn add_low(self, sum: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value;
    /// Likewise for the upper limb of the product.
    fn add_high(self, sum: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value;
}

#[inline(always)]
fn each(lane: impl Fn(usize) -> u64) -> [u64; LANES] {
    std::array::from_fn(lane)
}

/// The product times 2^12, so that its upper word is its upper limb.
#[inline(always)]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a << (64 - BITS)) * u128::from(b & MASK)
}

impl LimbOperations for Portable {
    type Value = [u64; LANES];

    #[inline]
    fn load(self, lanes: &[u64; LANES]) -> Self::Value {
        *lanes
    }

    #[inline]
    fn store(self, value: Self::Value) -> [u64; LANES] {
        value
    }

    #[inline]
    fn splat(self, word: u64) -> Self::Value {
        [word; LANES]
    }

    #[inline]
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value {
        each(|at| a[at].wrapping_add(b[at]))
    }

    #[inline]
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value {
        each(|at| a[at].wrapping_sub(b[at]))
    }

    #[inline]
    fn and(self, a: Self::Value, b: Self::Value) -> Self::Value {
        each(|at| a[at] & b[at])
    }

    #[inline]
    fn carry(self, a: Self::Value) -> Self::Value {
        each(|at| (a[at] as i64 >> BITS) as u64)
    }

    #[inline]
    fn add_low(self, sum: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value {
        each(|at| sum[at] + (product(a[at], b[at]) as u64 >> (64 - BITS)))
    }

    #[inline]
    fn add_high(self, sum: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value {
        each(|at| sum[at] + (product(a[at], b[at]) >> 64) as u64)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{BITS, LANES, LimbOperations};
    use crate::kernel::x86::Ifma;

    macro_rules! operations {
        ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $value:expr;)*) => {$(
            #[inline(always)]
            fn $name(self, $($argument: $type),*) -> $result {
                // SAFETY: `self` proves that the processor has the instructions, and any 64 bytes are a vector.
                unsafe { $value }
            }
        )*};
    }

    impl LimbOperations for Ifma {
        type Value = __m512i;

        operations! {
            load(lanes: &[u64; LANES]) -> __m512i = transmute::<[u64; LANES], __m512i>(*lanes);
            store(value: __m512i) -> [u64; LANES] = transmute::<__m512i, [u64; LANES]>(value);
            splat(word: u64) -> __m512i = _mm512_set1_epi64(word as i64);
            add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
            sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi64(a, b);
            and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
            carry(a: __m512i) -> __m512i = _mm512_srai_epi64::<BITS>(a);
            add_low(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52lo_epu64(sum, a, b);
            add_high(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52hi_epu64(sum, a, b);
        }
    }
}
