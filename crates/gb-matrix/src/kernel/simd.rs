//! The choice of instructions at run time.

#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512};

#[inline(always)]
pub(crate) fn prefetch<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this hint, and it never faults whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}

/// Asks for the first four cache lines of `data`.
#[inline(always)]
pub(crate) fn prefetch_start<T>(data: &[T]) {
    for offset in (0..size_of_val(data).min(256)).step_by(64) {
        prefetch(data.as_ptr().wrapping_byte_add(offset));
    }
}

/// The instruction set in use.
#[derive(Clone, Copy)]
pub(crate) struct Instructions(pub(crate) Set);

#[derive(Clone, Copy)]
pub(crate) enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Instructions {
    /// Those that this processor has, the best last.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let sets = [
            Some(Set::Portable),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Set::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Set::Avx512),
        ];
        sets.into_iter().flatten().map(Self)
    }

    /// The best that this processor has.
    pub(crate) fn detect() -> Self {
        Self::available().last().unwrap_or(Self(Set::Portable))
    }

    /// Picks among a kernel's names in portable code, AVX2 and AVX-512.
    pub(super) fn name(self, names: [&'static str; 3]) -> &'static str {
        match self.0 {
            Set::Portable => names[0],
            #[cfg(target_arch = "x86_64")]
            Set::Avx2(_) => names[1],
            #[cfg(target_arch = "x86_64")]
            Set::Avx512(_) => names[2],
        }
    }
}

/// Evaluates `$body`, compiled once for each instruction set, with `$simd` bound to that set.
/// Whatever the body calls must be `#[inline(always)]` to be compiled that way too.
macro_rules! vectorised {
    ($instructions:expr, |$simd:pat_param| $body:expr) => {
        match $instructions.0 {
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::simd::Set::Avx512(set) => set.enter(
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::simd::Set::Avx2(set) => set.enter(
                #[inline(always)]
                |$simd| $body,
            ),
            $crate::kernel::simd::Set::Portable => $crate::kernel::operations::Portable.enter(
                #[inline(always)]
                |$simd| $body,
            ),
        }
    };
}
pub(crate) use vectorised;

/// Runs `work` with the widest vector instructions that this processor has, fused multiply-add among them.
/// Only what is `#[inline(always)]`, the closure included, is compiled for those instructions.
#[doc(hidden)]
#[inline]
pub fn with_best_instructions<T>(work: impl FnOnce() -> T) -> T {
    vectorised!(Instructions::detect(), |_| work())
}
