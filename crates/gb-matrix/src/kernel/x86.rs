//! The vector operations in AVX2 and in AVX-512.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::operations::{Register, Simd};
use super::sums::each_lane;

macro_rules! instruction_set {
    ($name:ident: $($feature:tt),*) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name(());

        impl $name {
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            #[inline(always)]
            pub(crate) fn enter<R>(self, body: impl FnOnce(Self) -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                fn vectorised<R>(simd: $name, body: impl FnOnce($name) -> R) -> R {
                    body(simd)
                }
                // SAFETY: only `detect` makes this value, and it found these features.
                unsafe { vectorised(self, body) }
            }
        }
    };
}

instruction_set!(Avx2: "avx2", "fma", "bmi1", "bmi2", "popcnt");
instruction_set!(Avx512: "avx512f", "avx512bw", "avx512dq", "avx512vl", "fma", "bmi1", "bmi2", "popcnt");
instruction_set!(Ifma: "avx512f", "avx512ifma");

macro_rules! operations {
    (occupied32($only:ident) = $test:expr; $($name:ident($($argument:ident),*) = $value:expr;)*) => {
        #[inline(always)]
        fn occupied32(self, $only: Self::Value) -> u16 {
            // SAFETY: `self` proves that the processor has the instructions.
            unsafe { $test }
        }

        $(
            #[inline(always)]
            fn $name(self, $($argument: Self::Value),*) -> Self::Value {
                // SAFETY: `self` proves that the processor has the instructions.
                unsafe { $value }
            }
        )*

        #[inline(always)]
        fn load(self, register: &Register) -> Self::Value {
            // SAFETY: both types are 512 bits with no invalid pattern.
            unsafe { transmute::<Register, Self::Value>(*register) }
        }

        #[inline(always)]
        fn store(self, value: Self::Value) -> Register {
            // SAFETY: both types are 512 bits with no invalid pattern.
            unsafe { transmute::<Self::Value, Register>(value) }
        }

        #[inline(always)]
        fn splat(self, word: i32) -> Self::Value {
            self.load(&[word; 16])
        }
    };
}

macro_rules! on_halves {
    ($operation:expr, $($value:expr),*) => {
        [$operation($($value[0]),*), $operation($($value[1]),*)]
    };
}

impl Simd for Avx2 {
    type Value = [__m256i; 2];

    #[inline(always)]
    fn widen(self, words: &[i32; 8]) -> Self::Value {
        // SAFETY: `self` proves that the processor has the instructions, and both types are 256 plain bits.
        unsafe { on_halves!(_mm256_cvtepu32_epi64, transmute::<[i32; 8], [__m128i; 2]>(*words)) }
    }

    operations! {
        occupied32(a) = {
            let [low, high] = on_halves!(_mm256_cmpeq_epi32, a, [_mm256_setzero_si256(); 2]);
            let vacant = _mm256_movemask_ps(_mm256_castsi256_ps(low))
                | _mm256_movemask_ps(_mm256_castsi256_ps(high)) << 8;
            !vacant as u16
        };
        or(a, b) = on_halves!(_mm256_or_si256, a, b);
        min32(a, b) = on_halves!(_mm256_min_epu32, a, b);
        add32(a, b) = on_halves!(_mm256_add_epi32, a, b);
        add64(a, b) = on_halves!(_mm256_add_epi64, a, b);
        dot16(a, b) = on_halves!(_mm256_madd_epi16, a, b);
        mul32(a, b) = on_halves!(_mm256_mul_epi32, a, b);
        high16(a) = on_halves!(_mm256_srai_epi32::<16>, a);
        high32(a) = on_halves!(_mm256_srli_epi64::<32>, a);
        blend32(a, b) = on_halves!(_mm256_blend_epi32::<0xaa>, a, b);
        raise32(a) = on_halves!(_mm256_slli_epi64::<32>, a);
        neg32(a) = on_halves!(_mm256_sub_epi32, [_mm256_setzero_si256(); 2], a);
    }
}

impl Simd for Avx512 {
    type Value = __m512i;

    #[inline(always)]
    fn widen(self, words: &[i32; 8]) -> Self::Value {
        // SAFETY: `self` proves that the processor has the instructions, and both types are 256 plain bits.
        unsafe { _mm512_cvtepu32_epi64(transmute::<[i32; 8], __m256i>(*words)) }
    }

    #[inline(always)]
    fn unzip32(self, [a, b]: [Self::Value; 2]) -> [Self::Value; 2] {
        let (lows, highs) =
            (self.load(&each_lane(|i| 2 * i as i32)), self.load(&each_lane(|i| 2 * i as i32 + 1)));
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { [_mm512_permutex2var_epi32(a, lows, b), _mm512_permutex2var_epi32(a, highs, b)] }
    }

    #[inline(always)]
    fn is_roomy(self) -> bool {
        true
    }

    operations! {
        occupied32(a) = _mm512_test_epi32_mask(a, a);
        or(a, b) = _mm512_or_si512(a, b);
        min32(a, b) = _mm512_min_epu32(a, b);
        add32(a, b) = _mm512_add_epi32(a, b);
        add64(a, b) = _mm512_add_epi64(a, b);
        dot16(a, b) = _mm512_madd_epi16(a, b);
        mul32(a, b) = _mm512_mul_epi32(a, b);
        high16(a) = _mm512_srai_epi32::<16>(a);
        high32(a) = _mm512_srli_epi64::<32>(a);
        blend32(a, b) = _mm512_mask_blend_epi32(0xaaaa, a, b);
        raise32(a) = _mm512_slli_epi64::<32>(a);
        neg32(a) = _mm512_sub_epi32(_mm512_setzero_si512(), a);
    }
}
