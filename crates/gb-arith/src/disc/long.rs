//! Discs of any precision. The two parts of a midpoint are integers that share a power of two, so
//! sums and products are exact until they are shortened.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Float, One, ToPrimitive, Zero};

use super::double::modulus;
use super::magnitude::{RANGE, dyadic};
use super::{Approximate, Magnitude};
use crate::{Field, Measurement};

/// The [`Approximate`] numbers whose midpoints have a chosen number of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LongDiscs {
    bits: i64,
}

/// An element of [`LongDiscs`], of whatever precision.
#[derive(Clone, Debug, PartialEq)]
pub struct LongDisc {
    re: BigInt,
    im: BigInt,
    exponent: i64,
    radius: Magnitude,
}

impl LongDisc {
    /// The single point `(re + im * I) * 2^exponent`; the whole plane if `|exponent|` is over 2^28.
    pub fn point(re: BigInt, im: BigInt, exponent: i64) -> Self {
        if exponent.unsigned_abs() > RANGE.unsigned_abs() {
            return Self::about_zero(Magnitude::INFINITE);
        }
        Self { re, im, exponent, radius: Magnitude::ZERO }
    }

    /// The midpoint, as [`point`](Self::point) takes it.
    pub fn parts(&self) -> (&BigInt, &BigInt, i64) {
        (&self.re, &self.im, self.exponent)
    }

    fn about_zero(radius: Magnitude) -> Self {
        Self { re: BigInt::zero(), im: BigInt::zero(), exponent: 0, radius }
    }

    fn length(&self) -> i64 {
        self.re.bits().max(self.im.bits()) as i64
    }

    /// Each part of the midpoint is under two to this power.
    fn top(&self) -> i64 {
        self.exponent + self.length()
    }

    /// A disc that holds this one, in units of `2^exponent`.
    fn aligned(&self, exponent: i64) -> Self {
        let shift = exponent - self.exponent;
        if shift <= 0 {
            return Self { re: &self.re << -shift, im: &self.im << -shift, exponent, radius: self.radius };
        }
        let mut radius = self.radius;
        let [re, im] = [&self.re, &self.im].map(|part| {
            if part.trailing_zeros().is_none_or(|zeros| zeros >= shift as u64) {
                return part >> shift;
            }
            // floor((floor(2x) + 1) / 2) = floor(x + 1/2) is within half a unit of x.
            radius = radius + Magnitude::new(0.5, exponent);
            ((part >> (shift - 1)) + 1) >> 1
        });
        Self { re, im, exponent, radius }
    }

    /// The moduli of the midpoint's parts cut to 53 bits, their unit, and 1 if bits were cut off.
    fn leading(&self) -> (f64, f64, i64, f64) {
        let shift = (self.length() - 53).max(0) as usize;
        let [re, im] = [&self.re, &self.im].map(|part| {
            let mut words = part.iter_u64_digits().skip(shift / 64).map(u128::from);
            let (low, high) = (words.next().unwrap_or(0), words.next().unwrap_or(0));
            ((high << 64 | low) >> (shift % 64)) as u64 as f64
        });
        (re, im, self.exponent + shift as i64, f64::from(u8::from(shift > 0)))
    }

    /// An upper bound on the modulus of the midpoint.
    fn modulus(&self) -> Magnitude {
        // Cutting took under one unit off each part, and an integer up to 2^53 is a float.
        let (re, im, exponent, cut) = self.leading();
        Magnitude::new(modulus(re + cut, im + cut, f64::next_up), exponent)
    }

    /// The parts of a midpoint, their power of two and a radius, of a disc that holds this one.
    pub(super) fn to_doubles(&self) -> (f64, f64, i64, Magnitude) {
        let short = self.aligned(self.exponent.max(self.top() - 53));
        let [re, im] = [&short.re, &short.im].map(|part| part.to_f64().unwrap_or(f64::NAN));
        (re, im, short.exponent, short.radius)
    }

    /// The disc about two finite floats, exactly.
    pub(super) fn from_doubles(re: f64, im: f64, radius: Magnitude) -> Self {
        let parts = [re, im].map(Float::integer_decode);
        let exponent = parts.iter().filter(|part| part.0 != 0).map(|part| part.1).min().unwrap_or(0);
        let [re, im] =
            parts.map(|(mantissa, own, sign)| (BigInt::from(mantissa) * sign) << (own - exponent).max(0));
        Self { re, im, exponent: exponent.into(), radius }
    }

    pub(super) fn exact(&self) -> Option<Measurement> {
        let radius = self.radius.to_rational()?;
        Some(Measurement::complex(dyadic(&self.re, self.exponent), dyadic(&self.im, self.exponent), radius))
    }
}

impl LongDiscs {
    /// Midpoints of `bits` bits, with `bits` clamped to between 16 and 2^26.
    pub fn new(bits: u64) -> Self {
        Self { bits: bits.clamp(16, 1 << 26) as i64 }
    }

    fn shorten(&self, a: LongDisc) -> LongDisc {
        if a.length() == 0 || a.radius == Magnitude::INFINITE {
            LongDisc::about_zero(a.radius)
        } else if a.top().abs() > RANGE {
            // Out of range, the midpoint goes into the radius, which overflows or underflows upward.
            LongDisc::about_zero(a.radius + a.modulus())
        } else if a.length() > self.bits {
            a.aligned(a.top() - self.bits)
        } else {
            a
        }
    }

    fn quotient(&self, value: &BigRational) -> LongDisc {
        if value.is_integer() {
            return self.integer(value.numer());
        }
        let (numerator, denominator) = (value.numer(), value.denom());
        let shift = (self.bits + 2 + denominator.bits() as i64 - numerator.bits() as i64).max(0);
        // Integer division errs by under one unit.
        let (re, rest) = (numerator << shift).div_rem(denominator);
        let radius = if rest.is_zero() { Magnitude::ZERO } else { Magnitude::new(1.0, -shift) };
        self.shorten(LongDisc { re, im: BigInt::zero(), exponent: -shift, radius })
    }

    pub(super) fn measure(&self, value: &Measurement) -> LongDisc {
        let im = self.quotient(value.im());
        let midpoint =
            self.add(&self.quotient(value.re()), &LongDisc { re: BigInt::zero(), im: im.re, ..im });
        self.widen(&midpoint, self.magnitude(&self.quotient(value.radius())))
    }
}

impl Field for LongDiscs {
    type Element = LongDisc;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> LongDisc {
        LongDisc::about_zero(Magnitude::ZERO)
    }

    fn one(&self) -> LongDisc {
        LongDisc { re: BigInt::one(), ..self.zero() }
    }

    fn integer(&self, value: &BigInt) -> LongDisc {
        self.shorten(LongDisc { re: value.clone(), ..self.zero() })
    }

    fn rational(&self, value: &BigRational) -> Option<LongDisc> {
        Some(self.quotient(value))
    }

    fn is_zero(&self, a: &LongDisc) -> bool {
        a.length() == 0 && a.radius == Magnitude::ZERO
    }

    fn add(&self, a: &LongDisc, b: &LongDisc) -> LongDisc {
        if a.length() == 0 || b.length() == 0 {
            let midpoint = if a.length() == 0 { b } else { a };
            return self.shorten(LongDisc { radius: a.radius + b.radius, ..midpoint.clone() });
        }
        // |(x + y) - (a + b)| <= r + s. Bits far below the larger term go into the radius first.
        let exponent = a.exponent.min(b.exponent).max(a.top().max(b.top()) - 2 * self.bits);
        let (a, b) = (a.aligned(exponent), b.aligned(exponent));
        self.shorten(LongDisc { re: a.re + b.re, im: a.im + b.im, exponent, radius: a.radius + b.radius })
    }

    fn neg(&self, a: &LongDisc) -> LongDisc {
        LongDisc { re: -&a.re, im: -&a.im, ..*a }
    }

    fn mul(&self, a: &LongDisc, b: &LongDisc) -> LongDisc {
        // xy - ab = (x - a)b + a(y - b) + (x - a)(y - b), which is at most r|b| + s|a| + rs.
        self.shorten(LongDisc {
            re: &a.re * &b.re - &a.im * &b.im,
            im: &a.re * &b.im + &a.im * &b.re,
            exponent: a.exponent + b.exponent,
            radius: a.radius * b.modulus() + b.radius * a.modulus() + a.radius * b.radius,
        })
    }

    fn inv(&self, a: &LongDisc) -> Option<LongDisc> {
        if self.holds_zero(a) {
            return None;
        }
        let (norm, shift) = (&a.re * &a.re + &a.im * &a.im, self.bits + a.length() + 2);
        let guess = self.shorten(LongDisc {
            re: (&a.re << shift) / &norm,
            im: -(&a.im << shift) / &norm,
            exponent: -shift - a.exponent,
            radius: Magnitude::ZERO,
        });
        super::inverse_near(self, a, &self.midpoint(&guess))
    }
}

impl Approximate for LongDiscs {
    fn precision(&self) -> u64 {
        self.bits as u64
    }

    fn round(&self, a: &LongDisc) -> LongDisc {
        self.shorten(a.clone())
    }

    fn lengthen(&self, a: &LongDisc) -> LongDisc {
        a.clone()
    }

    fn midpoint(&self, a: &LongDisc) -> LongDisc {
        LongDisc { radius: Magnitude::ZERO, ..a.clone() }
    }

    fn radius(&self, a: &LongDisc) -> Magnitude {
        a.radius
    }

    fn magnitude(&self, a: &LongDisc) -> Magnitude {
        a.modulus() + a.radius
    }

    fn widen(&self, a: &LongDisc, extra: Magnitude) -> LongDisc {
        LongDisc { radius: a.radius + extra, ..a.clone() }
    }

    fn conjugate(&self, a: &LongDisc) -> LongDisc {
        LongDisc { re: a.re.clone(), im: -&a.im, ..*a }
    }

    fn holds_zero(&self, a: &LongDisc) -> bool {
        // Cutting only shrinks the parts. A bound that was rounded into range proves nothing.
        let (re, im, exponent, _) = a.leading();
        let least = Magnitude::new(modulus(re, im, f64::next_down), exponent);
        least <= a.radius.max(Magnitude::new(1.0, -RANGE)) || least == Magnitude::INFINITE
    }
}
