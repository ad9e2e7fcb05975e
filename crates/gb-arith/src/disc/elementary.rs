//! Elementary functions on discs. Each result holds the function's value at every point of its argument.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::{Approximate, LongDisc, LongDiscs, Magnitude};
use crate::Field;

/// Beyond e to the power 2^20 lies nothing that a system could use.
const LARGEST_EXPONENT_BITS: f64 = 20.0;

/// An angle costs a squaring for each bit before its point, and as many bits of precision.
const LARGEST_ANGLE_BITS: f64 = 4096.0;

/// A wider argument would spread the value over more than e^20 times its size.
const LARGEST_RADIUS: f64 = 20.0;

/// A first guess in `f64` is right to at least this many bits.
const GUESS_BITS: u64 = 32;

/// Covers the rounding of a few dozen operations in `f64` on positive numbers.
const SLACK: f64 = 1.0 + 1e-9;

/// The steps of the upper sum that bounds an integral. Sixteen overstate it by a few percent.
const STEPS: u32 = 16;

/// The functions, at one precision. Each gives `None` if its argument is too large or too wide, or once
/// `goes_on` is false.
#[doc(hidden)]
pub struct Elementary<'a> {
    /// The arithmetic.
    pub discs: LongDiscs,
    /// Asked between the terms of a series.
    pub goes_on: &'a dyn Fn() -> bool,
}

fn power_of_two(exponent: i64) -> LongDisc {
    LongDisc::point(1.into(), 0.into(), exponent)
}

/// An upper bound on a number that was computed in `f64`.
fn bound(value: f64) -> Magnitude {
    Magnitude::new(value * SLACK, 0)
}

/// The midpoint as (x + iy)·2^exponent, with about 64 bits in x and y.
fn leading(z: &LongDisc) -> Option<(f64, f64, i64)> {
    let (re, im, exponent) = z.parts();
    let shift = re.bits().max(im.bits()).saturating_sub(64);
    Some(((re >> shift).to_f64()?, (im >> shift).to_f64()?, exponent + shift as i64))
}

/// The point nearest to (x + iy)·2^exponent with 64 bits after the point of x and y.
fn from_floats(x: f64, y: f64, exponent: i64) -> Option<LongDisc> {
    let [re, im] = [x, y].map(|part| BigInt::from_f64(part * 2f64.powi(64)));
    Some(LongDisc::point(re?, im?, exponent - 64))
}

impl Elementary<'_> {
    /// i·z.
    pub fn times_i(&self, z: &LongDisc) -> LongDisc {
        self.discs.mul(z, &LongDisc::point(0.into(), 1.into(), 0))
    }

    /// A disc about a real point that holds the real part of every point of `z`.
    pub fn real_part(&self, z: &LongDisc) -> LongDisc {
        let (re, _, exponent) = z.parts();
        self.discs.widen(&LongDisc::point(re.clone(), 0.into(), exponent), self.discs.radius(z))
    }

    /// The same for the imaginary part.
    pub fn imaginary_part(&self, z: &LongDisc) -> LongDisc {
        let (_, im, exponent) = z.parts();
        self.discs.widen(&LongDisc::point(im.clone(), 0.into(), exponent), self.discs.radius(z))
    }

    /// Whether the real part is positive throughout `z`, or negative throughout.
    pub fn is_positive(&self, z: &LongDisc) -> Option<bool> {
        (!self.discs.holds_zero(&self.real_part(z))).then(|| z.parts().0.is_positive())
    }

    /// Newton's method doubles the correct bits of a first guess so often.
    fn newton_steps(&self) -> u32 {
        (self.discs.precision() / GUESS_BITS).max(1).ilog2() + 1
    }

    /// By Taylor's series at z / 2^k, and k squarings.
    fn exp_of_point(&self, z: &LongDisc) -> Option<LongDisc> {
        let size = self.discs.magnitude(z).log2();
        if size > LARGEST_ANGLE_BITS
            || self.discs.magnitude(&self.real_part(z)).log2() > LARGEST_EXPONENT_BITS
        {
            return None;
        }
        let halvings = size.max(0.0) as u64 + 2 + self.discs.precision().isqrt() / 2;
        // Each squaring loses a bit.
        let discs = LongDiscs::new(self.discs.precision() + halvings);
        let small = discs.mul(z, &power_of_two(-(halvings as i64)));
        let negligible = Magnitude::new(1.0, -(discs.precision() as i64));
        let (mut sum, mut term, mut k) = (discs.one(), discs.one(), 0);
        while discs.magnitude(&term) > negligible {
            (self.goes_on)().then_some(())?;
            k += 1;
            term = discs.mul(&discs.mul(&term, &small), &discs.inv(&discs.integer(&k.into()))?);
            sum = discs.add(&sum, &term);
        }
        // Each later term is at most half the one before.
        let root = discs.widen(&sum, discs.magnitude(&term));
        Some(self.discs.round(&(0..halvings).fold(root, |power, _| discs.mul(&power, &power))))
    }

    fn cos_sin_of_point(&self, z: &LongDisc) -> Option<[LongDisc; 2]> {
        let (discs, up) = (&self.discs, self.exp_of_point(&self.times_i(z))?);
        let down = discs.inv(&up)?;
        let doubled = [discs.add(&up, &down), self.times_i(&discs.sub(&down, &up))];
        Some(doubled.map(|twice| discs.mul(&twice, &power_of_two(-1))))
    }

    /// A function that is real on the real axis, and whose derivatives at the midpoint of `z` are, up to sign,
    /// `slope` and `value` in turn.
    fn about(&self, z: &LongDisc, value: &LongDisc, slope: &LongDisc) -> Option<LongDisc> {
        let (discs, r) = (&self.discs, self.discs.radius(z));
        if r.to_f64() > LARGEST_RADIUS {
            return None;
        }
        // The terms past the first sum to at most max(|value|, |slope|)·(e^r − 1 − r) ≤ that times e^r·r²/2.
        let larger = discs.magnitude(value).max(discs.magnitude(slope));
        let spread = discs.magnitude(slope) * r + larger * r * r * bound(r.to_f64().exp() / 2.0);
        let centre = if z.parts().1.is_zero() { self.real_part(value) } else { value.clone() };
        Some(discs.widen(&centre, spread))
    }

    /// e^z.
    pub fn exp(&self, z: &LongDisc) -> Option<LongDisc> {
        let value = self.exp_of_point(&self.discs.midpoint(z))?;
        self.about(z, &value, &value)
    }

    /// cos z and sin z.
    pub fn cos_sin(&self, z: &LongDisc) -> Option<[LongDisc; 2]> {
        let [cos, sin] = self.cos_sin_of_point(&self.discs.midpoint(z))?;
        Some([self.about(z, &cos, &sin)?, self.about(z, &sin, &cos)?])
    }

    /// π.
    pub fn pi(&self) -> Option<LongDisc> {
        self.angle(&self.discs.integer(&(-1).into()), &self.discs.zero(), true)
    }

    /// The principal square root: its real part is positive, or it is on the upper imaginary axis. If `z` may
    /// meet the negative axis, where that root jumps, the result holds both roots.
    pub fn sqrt(&self, z: &LongDisc) -> LongDisc {
        let discs = &self.discs;
        let above_axis = self.is_positive(&self.imaginary_part(z));
        let is_principal = |root: &LongDisc| {
            self.is_positive(root) == Some(true)
                || above_axis.is_some() && self.is_positive(&self.imaginary_part(root)) == above_axis
        };
        self.root_near_principal(z).filter(is_principal).unwrap_or_else(|| {
            let size = discs.magnitude(z);
            if size == Magnitude::ZERO || size == Magnitude::INFINITE {
                return discs.widen(&discs.zero(), size);
            }
            let half = size.log2() / 2.0;
            // The logarithm of a number of 2^28 bits is right to about 2^-24.
            discs.widen(
                &discs.zero(),
                Magnitude::new((half - half.floor()).exp2() * 1.001, half.floor() as i64),
            )
        })
    }

    /// A disc about the principal root of the midpoint that holds a root of each point of `z`.
    fn root_near_principal(&self, z: &LongDisc) -> Option<LongDisc> {
        let discs = &self.discs;
        let (x, y, exponent) = leading(z)?;
        let scale = if exponent % 2 == 0 { 1.0 } else { 2.0 };
        let (size, (sin, cos)) = ((x.hypot(y) * scale).sqrt(), (y.atan2(x) / 2.0).sin_cos());
        let mut root = from_floats(size * cos, size * sin, exponent.div_euclid(2))?;
        for _ in 0..self.newton_steps() {
            let sum = discs.add(&root, &discs.mul(&discs.midpoint(z), &discs.inv(&root)?));
            root = discs.midpoint(&discs.mul(&sum, &power_of_two(-1)));
        }
        // With z = root²·(1 + v) and |v| ≤ u < 1, a root of z is within |root|·u / (1 + √(1 − u)) of `root`.
        let square = discs.mul(&root, &root);
        let u = discs.magnitude(&discs.sub(z, &square)) * discs.magnitude(&discs.inv(&square)?);
        let gap = Some(1.0 - u.to_f64() * SLACK).filter(|&gap| gap > 0.0)?;
        Some(discs.widen(&root, discs.magnitude(&root) * u * bound(1.0 / (1.0 + gap.sqrt()))))
    }

    /// A disc that holds, up to whole turns, each θ with its cosine in `cos` and its sine in `sin`. The real part
    /// of its midpoint is about in [−π, π]. If `is_real`, both must be centred on the real axis, and it is too.
    pub fn angle(&self, cos: &LongDisc, sin: &LongDisc, is_real: bool) -> Option<LongDisc> {
        let discs = &self.discs;
        // Of e^(iθ) and e^(−iθ), the smaller has lost digits to cancellation.
        let (up, down) = (discs.add(cos, &self.times_i(sin)), discs.sub(cos, &self.times_i(sin)));
        let z =
            if is_real || discs.magnitude(&up) >= discs.magnitude(&down) { up } else { discs.inv(&down)? };
        // θ = guess − i·log(1 + u) for this u.
        let correction = |guess: &LongDisc| {
            Some(
                discs
                    .sub(&discs.mul(&z, &self.exp_of_point(&discs.neg(&self.times_i(guess)))?), &discs.one()),
            )
        };
        let (x, y, exponent) = leading(&z)?;
        let mut guess =
            from_floats(y.atan2(x), -(x.hypot(y).ln() + exponent as f64 * std::f64::consts::LN_2), 0)?;
        for _ in 0..self.newton_steps() {
            guess = discs.midpoint(&discs.sub(&guess, &self.times_i(&discs.midpoint(&correction(&guess)?))));
        }
        let guess = if is_real { self.real_part(&guess) } else { guess };
        let u = discs.magnitude(&correction(&guess)?);
        // |log(1 + u)| ≤ |u| / (1 − |u|).
        let by_logarithm = u.geometric_tail();
        let [cos_of_guess, sin_of_guess] = self.cos_sin_of_point(&guess)?;
        let by_cosine = self.distance_by_inverse([cos, &cos_of_guess], [sin, &sin_of_guess]);
        let by_sine = self.distance_by_inverse([sin, &sin_of_guess], [cos, &cos_of_guess]);
        // Where θ is known to be within a quarter turn, v = sin(θ − guess) gives |asin v| ≤ |v| / (1 − |v|²).
        let v = discs.magnitude(&discs.sub(&discs.mul(sin, &cos_of_guess), &discs.mul(cos, &sin_of_guess)));
        let by_difference = by_logarithm
            .filter(|distance| distance.to_f64() < std::f64::consts::FRAC_PI_2)
            .and_then(|_| Some(v + v * (v * v).geometric_tail()?));
        let bounds = [by_logarithm, by_cosine, by_sine, by_difference].into_iter().flatten();
        Some(discs.widen(&guess, bounds.reduce(|a, b| if b < a { b } else { a })?))
    }

    /// A bound on |θ − guess| from one of cos and sin, whose inverse has the derivative 1/√(1 − w²) up to sign.
    /// Each pair is a function's value at θ and at the guess. The `other` function only picks the branch.
    fn distance_by_inverse(&self, own: [&LongDisc; 2], other: [&LongDisc; 2]) -> Option<Magnitude> {
        let discs = &self.discs;
        let [distance, other_distance] =
            [own, other].map(|[at, guess]| discs.magnitude(&discs.sub(at, guess)));
        // How much of the way from the guess to each singular point the disc covers.
        let nearness = [discs.sub(&discs.one(), own[1]), discs.add(&discs.one(), own[1]), other[1].clone()]
            .map(|gap| discs.inv(&gap).map(|inverse| discs.magnitude(&inverse)));
        let [a, b] = [distance * nearness[0]?, distance * nearness[1]?].map(|share| share.to_f64() * SLACK);
        let c = (other_distance * nearness[2]?).to_f64() * SLACK;
        if a >= 1.0 || b >= 1.0 || c >= 1.0 {
            return None;
        }
        // On this branch the argument of the other function turns by under (asin a + asin b) / 2, and at θ by
        // under asin c. Both are less than a quarter turn, so θ is not on the branch of the opposite sign.
        let height = |step: u32| {
            let share = f64::from(step) / f64::from(STEPS);
            1.0 / ((1.0 - a * share) * (1.0 - b * share)).sqrt()
        };
        let mean = (1..=STEPS).map(height).sum::<f64>() / f64::from(STEPS);
        Some(distance * nearness[2]? * bound(mean))
    }
}
