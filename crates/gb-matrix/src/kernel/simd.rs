//! The few vector operations that the kernels need, in AVX2 and in portable code.

/// 256 bits, as eight 32-bit or four 64-bit integers, low half first.
pub(super) type Register = [i32; 8];

/// A value of an implementing type proves that the processor has its instructions.
pub(super) trait Simd: Copy {
    type Value: Copy;
    fn load(self, register: &Register) -> Self::Value;
    fn store(self, value: Self::Value) -> Register;
    fn splat(self, word: i32) -> Self::Value;
    fn add32(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn add64(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// In each 32 bits, the sum of the products of the signed 16-bit halves.
    fn dot16(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// In each 64 bits, the product of the signed low halves.
    fn mul32(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// In each 32 bits, the signed high half.
    fn high16(self, a: Self::Value) -> Self::Value;
    /// In each 64 bits, the unsigned high half.
    fn high32(self, a: Self::Value) -> Self::Value;
    /// In each 64 bits, the unsigned low half.
    fn low32(self, a: Self::Value) -> Self::Value;
    fn prefetch<T>(self, _address: *const T) {}
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

#[inline(always)]
pub(super) fn wide(register: &Register, index: usize) -> i64 {
    i64::from(register[2 * index + 1]) << 32 | i64::from(register[2 * index] as u32)
}

#[inline(always)]
pub(super) fn from_wide(value: impl Fn(usize) -> i64) -> Register {
    let values: [i64; 4] = std::array::from_fn(value);
    std::array::from_fn(|i| (values[i / 2] >> (32 * (i % 2))) as i32)
}

impl Simd for Portable {
    type Value = Register;

    #[inline(always)]
    fn load(self, register: &Register) -> Register {
        *register
    }

    #[inline(always)]
    fn store(self, value: Register) -> Register {
        value
    }

    #[inline(always)]
    fn splat(self, word: i32) -> Register {
        [word; 8]
    }

    #[inline(always)]
    fn add32(self, a: Register, b: Register) -> Register {
        std::array::from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn add64(self, a: Register, b: Register) -> Register {
        from_wide(|i| wide(&a, i) + wide(&b, i))
    }

    #[inline(always)]
    fn dot16(self, a: Register, b: Register) -> Register {
        std::array::from_fn(|i| i32::from(a[i] as i16) * i32::from(b[i] as i16) + (a[i] >> 16) * (b[i] >> 16))
    }

    #[inline(always)]
    fn mul32(self, a: Register, b: Register) -> Register {
        from_wide(|i| i64::from(a[2 * i]) * i64::from(b[2 * i]))
    }

    #[inline(always)]
    fn high16(self, a: Register) -> Register {
        a.map(|x| x >> 16)
    }

    #[inline(always)]
    fn high32(self, a: Register) -> Register {
        std::array::from_fn(|i| if i % 2 == 0 { a[i + 1] } else { 0 })
    }

    #[inline(always)]
    fn low32(self, a: Register) -> Register {
        std::array::from_fn(|i| if i % 2 == 0 { a[i] } else { 0 })
    }
}

/// The instruction set in use.
#[derive(Clone, Copy)]
pub(crate) struct Instructions {
    #[cfg(target_arch = "x86_64")]
    pub(super) avx2: Option<x86::Avx2>,
}

impl Instructions {
    #[cfg(test)]
    pub(crate) const PORTABLE: Self = Self {
        #[cfg(target_arch = "x86_64")]
        avx2: None,
    };

    pub(super) fn is_avx2(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.avx2.is_some();
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// The best that this processor has.
    pub(crate) fn detect() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: x86::Avx2::detect(),
        }
    }
}

/// Evaluates `$body`, compiled once for each instruction set, with `$simd` bound to that set.
/// Whatever the body calls must be `#[inline(always)]` to be compiled that way too.
macro_rules! vectorised {
    ($instructions:expr, |$simd:pat_param| $body:expr) => {
        match $instructions {
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::Instructions { avx2: Some(avx2) } => avx2.enter(
                #[inline(always)]
                |$simd| $body,
            ),
            _ => {
                let $simd = $crate::kernel::simd::Portable;
                $body
            }
        }
    };
}
pub(super) use vectorised;

#[cfg(target_arch = "x86_64")]
pub(super) mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Register, Simd};

    #[derive(Clone, Copy)]
    pub(in crate::kernel) struct Avx2(());

    impl Avx2 {
        pub(super) fn detect() -> Option<Self> {
            let present = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("popcnt");
            present.then_some(Self(()))
        }

        #[inline(always)]
        pub(in crate::kernel) fn enter<R>(self, body: impl FnOnce(Self) -> R) -> R {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn compiled_for_avx2<R>(simd: Avx2, body: impl FnOnce(Avx2) -> R) -> R {
                body(simd)
            }
            // SAFETY: only `detect` makes an `Avx2`, and it found these features.
            unsafe { compiled_for_avx2(self, body) }
        }
    }

    macro_rules! operations {
        ($($name:ident($($argument:ident: $kind:ty),*) -> $result:ty = $value:expr;)*) => {$(
            #[inline(always)]
            fn $name(self, $($argument: $kind),*) -> $result {
                // SAFETY: `self` proves AVX2; `Register` and `__m256i` are 256 bits with no invalid pattern.
                unsafe { $value }
            }
        )*};
    }

    impl Simd for Avx2 {
        type Value = __m256i;

        operations! {
            load(register: &Register) -> __m256i = transmute::<Register, __m256i>(*register);
            store(value: __m256i) -> Register = transmute::<__m256i, Register>(value);
            splat(word: i32) -> __m256i = _mm256_set1_epi32(word);
            add32(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi32(a, b);
            add64(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
            dot16(a: __m256i, b: __m256i) -> __m256i = _mm256_madd_epi16(a, b);
            mul32(a: __m256i, b: __m256i) -> __m256i = _mm256_mul_epi32(a, b);
            high16(a: __m256i) -> __m256i = _mm256_srai_epi32::<16>(a);
            high32(a: __m256i) -> __m256i = _mm256_srli_epi64::<32>(a);
            low32(a: __m256i) -> __m256i = _mm256_blend_epi32::<0xaa>(a, _mm256_setzero_si256());
        }

        #[inline(always)]
        fn prefetch<T>(self, address: *const T) {
            // SAFETY: a prefetch is a hint, and never faults whatever the address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
        }
    }
}
