//! Discs in `f64`.
//!
//! Each operation of IEEE 754 returns a float nearest to the exact result, subnormal or not, so the
//! exact result lies between that float's two neighbours. Every directed bound here rests on that.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::magnitude::scaled;
use super::{Approximate, LongDisc, LongDiscs, Magnitude};
use crate::Field;

/// The spacing of the subnormal numbers, 2^-1074.
const TINY: f64 = f64::from_bits(1);

/// The [`Approximate`] numbers whose midpoints and radii are `f64`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Discs;

/// An element of [`Discs`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disc {
    re: f64,
    im: f64,
    radius: f64,
}

impl Disc {
    /// The disc about `re + im * I`, or the whole plane if any of the three is not finite.
    #[inline]
    pub fn new(re: f64, im: f64, radius: f64) -> Self {
        if re.is_finite() && im.is_finite() && radius.is_finite() {
            Self { re, im, radius: radius.abs() }
        } else {
            Self { re: 0.0, im: 0.0, radius: f64::INFINITY }
        }
    }

    /// The real part of the midpoint.
    pub fn re(&self) -> f64 {
        self.re
    }

    /// The imaginary part of the midpoint.
    pub fn im(&self) -> f64 {
        self.im
    }

    /// The radius, infinite for the whole plane.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}

#[inline]
fn add_up(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { a + b } else { (a + b).next_up() }
}

#[inline]
fn mul_up(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { (a * b).next_up() }
}

/// A bound on `|re + im * I|`: from above if `step` is `next_up`, from below if it is `next_down`.
#[inline]
pub(super) fn modulus(re: f64, im: f64, step: impl Fn(f64) -> f64) -> f64 {
    let (large, small) = (re.abs().max(im.abs()), re.abs().min(im.abs()));
    if small == 0.0 {
        return large;
    }
    // large * sqrt(1 + ratio^2) cannot overflow early, and grows with each intermediate result.
    let ratio = step(small / large).max(0.0);
    step(large * step(step(1.0 + step(ratio * ratio)).sqrt()))
}

/// The rounded sum and the modulus of its error, which Knuth's TwoSum finds exactly.
/// After an overflow one of the two is not finite.
#[inline]
fn sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_share = sum - a;
    (sum, ((a - (sum - b_share)) + (b - b_share)).abs())
}

/// The rounded product and a bound on its error.
#[inline]
fn product(a: f64, b: f64) -> (f64, f64) {
    if a == 0.0 || b == 0.0 {
        return (0.0, 0.0);
    }
    // The error of a product over 2^-968 is a float, so the fused operation gives it exactly.
    // That of a smaller one may itself be rounded.
    let product = a * b;
    let error = a.mul_add(b, -product).abs();
    (product, if product.abs() > 1e-290 { error } else { error.next_up() })
}

/// `ab + cd` and a bound on its error.
#[inline]
fn dot(a: f64, b: f64, c: f64, d: f64) -> (f64, f64) {
    let ((first, first_error), (second, second_error)) = (product(a, b), product(c, d));
    let (value, error) = sum(first, second);
    (value, add_up(add_up(first_error, second_error), error))
}

impl Field for Discs {
    type Element = Disc;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Disc {
        Disc::new(0.0, 0.0, 0.0)
    }

    fn one(&self) -> Disc {
        Disc::new(1.0, 0.0, 0.0)
    }

    fn integer(&self, value: &BigInt) -> Disc {
        self.round(&LongDiscs::new(85).integer(value))
    }

    fn rational(&self, value: &BigRational) -> Option<Disc> {
        Some(self.round(&LongDiscs::new(85).rational(value)?))
    }

    #[inline]
    fn is_zero(&self, a: &Disc) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn add(&self, a: &Disc, b: &Disc) -> Disc {
        // |(x + y) - (a + b)| <= r + s, and the midpoint moves by at most the sum of its parts' errors.
        let ((re, re_error), (im, im_error)) = (sum(a.re, b.re), sum(a.im, b.im));
        Disc::new(re, im, add_up(add_up(a.radius, b.radius), add_up(re_error, im_error)))
    }

    #[inline]
    fn neg(&self, a: &Disc) -> Disc {
        Disc { re: -a.re, im: -a.im, radius: a.radius }
    }

    #[inline]
    fn mul(&self, a: &Disc, b: &Disc) -> Disc {
        let ((re, re_error), (im, im_error)) = (dot(a.re, b.re, -a.im, b.im), dot(a.re, b.im, a.im, b.re));
        // xy - ab = (x - a)b + a(y - b) + (x - a)(y - b), which is at most r|b| + s|a| + rs.
        let spread =
            |r: f64, c: &Disc| if r == 0.0 { 0.0 } else { mul_up(r, modulus(c.re, c.im, f64::next_up)) };
        let radius = add_up(add_up(spread(a.radius, b), spread(b.radius, a)), mul_up(a.radius, b.radius));
        Disc::new(re, im, add_up(radius, add_up(re_error, im_error)))
    }

    fn inv(&self, a: &Disc) -> Option<Disc> {
        if self.holds_zero(a) {
            return None;
        }
        let scale = a.re.abs().max(a.im.abs());
        let (re, im) = (a.re / scale, a.im / scale);
        let norm = re * re + im * im;
        let guess = Disc::new(re / norm / scale, -im / norm / scale, 0.0);
        if guess.radius > 0.0 { Some(guess) } else { super::inverse_near(self, a, &guess) }
    }
}

impl Approximate for Discs {
    fn precision(&self) -> u64 {
        53
    }

    fn round(&self, a: &LongDisc) -> Disc {
        let (re, im, exponent, radius) = a.to_doubles();
        let (x, y) = (scaled(re, exponent), scaled(im, exponent));
        // Scaling loses under 2^-1074 of a part that becomes subnormal, and nothing of any other.
        let lost = |before: f64, after: f64| {
            if before != 0.0 && after.abs() <= f64::MIN_POSITIVE { TINY } else { 0.0 }
        };
        Disc::new(x, y, add_up(radius.to_f64(), lost(re, x) + lost(im, y)))
    }

    fn lengthen(&self, a: &Disc) -> LongDisc {
        LongDisc::from_doubles(a.re, a.im, Magnitude::new(a.radius, 0))
    }

    fn midpoint(&self, a: &Disc) -> Disc {
        Disc { radius: 0.0, ..*a }
    }

    fn radius(&self, a: &Disc) -> Magnitude {
        Magnitude::new(a.radius, 0)
    }

    fn magnitude(&self, a: &Disc) -> Magnitude {
        Magnitude::new(add_up(modulus(a.re, a.im, f64::next_up), a.radius), 0)
    }

    fn widen(&self, a: &Disc, extra: Magnitude) -> Disc {
        Disc::new(a.re, a.im, add_up(a.radius, extra.to_f64()))
    }

    fn conjugate(&self, a: &Disc) -> Disc {
        Disc { im: -a.im, ..*a }
    }

    #[inline]
    fn add_product_roughly(&self, sum: &mut Disc, a: &Disc, b: &Disc) {
        // Each part passes through three roundings of 2^-53, and four products may lose TINY / 2 each. The
        // radius passes through under ten roundings, and six of its products may underflow.
        let [size_a, size_b, size_sum] = [a, b, &*sum].map(|x| x.re.abs() + x.im.abs());
        let rounding = 2.0 * f64::EPSILON * (size_a * size_b + size_sum);
        let radius = sum.radius + a.radius * size_b + b.radius * size_a + a.radius * b.radius + rounding;
        *sum = Disc::new(
            sum.re + (a.re * b.re - a.im * b.im),
            sum.im + (a.re * b.im + a.im * b.re),
            radius * (1.0 + 8.0 * f64::EPSILON) + f64::MIN_POSITIVE,
        );
    }

    fn holds_zero(&self, a: &Disc) -> bool {
        modulus(a.re, a.im, f64::next_down) <= a.radius
    }
}
