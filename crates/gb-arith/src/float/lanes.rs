//! Eight `f64` side by side. Every operation is inlined, so it is compiled in the vector instructions of
//! whatever function calls it.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::Complex;

/// How many numbers go side by side: one register of AVX-512.
#[doc(hidden)]
pub const LANES: usize = 8;

/// `[$value; LANES]` with `$lane` running. It is written out, since loops would take long to compile.
macro_rules! each {
    ($lane:ident => $value:expr) => { each!($lane => $value; 0 1 2 3 4 5 6 7) };
    ($lane:ident => $value:expr; $($index:literal)*) => { [$({ const $lane: usize = $index; $value }),*] };
}

/// One float in each lane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
#[doc(hidden)]
pub struct Lanes(pub [f64; LANES]);

/// One truth value in each lane: all ones, or zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct LaneMask([u64; LANES]);

/// Numbers in lanes that can be added and multiplied.
#[doc(hidden)]
pub trait Lanewise: Copy + Add<Output = Self> + Mul<Output = Self> {
    const ZERO: Self;
    const ONE: Self;

    /// `self * factor + addend`.
    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }
}

impl LaneMask {
    pub const NONE: Self = Self([0; LANES]);
    pub const ALL: Self = Self([u64::MAX; LANES]);

    #[inline(always)]
    pub fn new(lanes: [bool; LANES]) -> Self {
        Self(each!(K => u64::from(lanes[K]).wrapping_neg()))
    }

    #[inline(always)]
    pub fn has(self, lane: usize) -> bool {
        self.0[lane] != 0
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        let [a, b, c, d, e, f, g, h] = self.0;
        a | b | c | d | e | f | g | h != 0
    }

    /// `yes` in the lanes of the mask, and `no` in the others.
    #[inline(always)]
    pub fn select(self, yes: Lanes, no: Lanes) -> Lanes {
        Lanes(each!(K => f64::from_bits(self.0[K] & yes.0[K].to_bits() | !self.0[K] & no.0[K].to_bits())))
    }

    #[inline(always)]
    pub fn select_complex(self, yes: Complex<Lanes>, no: Complex<Lanes>) -> Complex<Lanes> {
        Complex { re: self.select(yes.re, no.re), im: self.select(yes.im, no.im) }
    }
}

impl Lanes {
    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(each!(K => self.0[K].abs()))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(each!(K => self.0[K].sqrt()))
    }

    /// The greater; NaN where `self` is.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(each!(K => if self.0[K] < other.0[K] { other.0[K] } else { self.0[K] }))
    }

    /// Where `self < other`, so not where either is NaN.
    #[inline(always)]
    pub fn below(self, other: Self) -> LaneMask {
        LaneMask(each!(K => u64::from(self.0[K] < other.0[K]).wrapping_neg()))
    }
}

macro_rules! operator {
    ($type:ident, $($trait:ident $method:ident $sign:tt),*) => {$(
        impl $trait for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!(K => self.0[K] $sign other.0[K]))
            }
        }
    )*};
}
operator!(Lanes, Add add +, Sub sub -, Mul mul *, Div div /);
operator!(LaneMask, BitAnd bitand &, BitOr bitor |);

impl Not for LaneMask {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(each!(K => !self.0[K]))
    }
}

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(each!(K => -self.0[K]))
    }
}

impl Mul<f64> for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self * Self::splat(factor)
    }
}

impl Lanewise for Lanes {
    const ZERO: Self = Self::splat(0.0);
    const ONE: Self = Self::splat(1.0);

    /// With one rounding.
    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(each!(K => self.0[K].mul_add(factor.0[K], addend.0[K])))
    }
}

impl<T: Lanewise> Add for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex<Lanes> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Neg for Complex<Lanes> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<T: Lanewise + Neg<Output = T>> Mul for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (re, im) = (self.re * other.re, self.re * other.im);
        Self { re: (-self.im).mul_add(other.im, re), im: self.im.mul_add(other.re, im) }
    }
}

impl<T: Lanewise + Neg<Output = T>> Lanewise for Complex<T> {
    const ZERO: Self = Self { re: T::ZERO, im: T::ZERO };
    const ONE: Self = Self { re: T::ONE, im: T::ZERO };

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        let (re, im) = (self.re.mul_add(factor.re, addend.re), self.re.mul_add(factor.im, addend.im));
        Self { re: (-self.im).mul_add(factor.im, re), im: self.im.mul_add(factor.re, im) }
    }
}

impl Complex<Lanes> {
    #[inline(always)]
    pub const fn splat(value: Complex<f64>) -> Self {
        Self { re: Lanes::splat(value.re), im: Lanes::splat(value.im) }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Complex<f64> {
        Complex { re: self.re.0[lane], im: self.im.0[lane] }
    }

    pub fn set_lane(&mut self, lane: usize, value: Complex<f64>) {
        (self.re.0[lane], self.im.0[lane]) = (value.re, value.im);
    }

    #[inline(always)]
    pub fn times(self, factor: Lanes) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// |re| + |im|, which is at most √2 times the modulus.
    #[inline(always)]
    pub fn taxicab(self) -> Lanes {
        self.re.abs() + self.im.abs()
    }

    #[inline(always)]
    pub fn norm(self) -> Lanes {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        Self { re: self.re, im: -self.im }.times(Lanes::ONE / self.norm())
    }
}
