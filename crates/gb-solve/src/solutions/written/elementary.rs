//! Elementary functions on discs. Each result holds the function's value at every point of its argument.

use gb_arith::{Approximate, BigInt, Field, LongDisc, LongDiscs, Magnitude};
use gb_poly::{Control, Error};
use num_traits::{FromPrimitive, Signed, ToPrimitive};

/// Beyond e to the power 2^20 lies nothing that a system could use.
const LARGEST_EXPONENT_BITS: f64 = 20.0;

/// Up to here |log(1 + u)| ≤ |u| / (1 − |u|) stays below π/2, where the sine is one to one.
const LARGEST_CORRECTION: f64 = 0.6;

/// A first guess of an angle is right to at least this many bits.
const GUESS_BITS: u64 = 32;

pub(super) struct Elementary<'a> {
    pub(super) discs: LongDiscs,
    pub(super) control: &'a Control,
}

fn too_wide() -> Error {
    Error::Undecided("an angle or an exponent is too large, or known too roughly, to be enclosed".to_owned())
}

fn power_of_two(exponent: i64) -> LongDisc {
    LongDisc::point(1.into(), 0.into(), exponent)
}

/// The real part of the midpoint.
fn real_part(z: &LongDisc) -> LongDisc {
    let (re, _, exponent) = z.parts();
    LongDisc::point(re.clone(), 0.into(), exponent)
}

/// An upper bound on x / (1 − y), if y is small enough.
fn over_complement(x: Magnitude, y: Magnitude) -> Option<Magnitude> {
    let y = y.to_f64();
    (y <= LARGEST_CORRECTION).then(|| x * Magnitude::new((1.0 / (1.0 - y).next_down()).next_up(), 0))
}

impl Elementary<'_> {
    fn times_i(&self, z: &LongDisc) -> LongDisc {
        self.discs.mul(z, &LongDisc::point(0.into(), 1.into(), 0))
    }

    fn inverse(&self, z: &LongDisc) -> Result<LongDisc, Error> {
        self.discs.inv(z).ok_or_else(too_wide)
    }

    /// By Taylor's series at z / 2^k, and k squarings.
    fn exp_of_point(&self, z: &LongDisc) -> Result<LongDisc, Error> {
        let (f, size) = (&self.discs, self.discs.magnitude(z).log2());
        if size > LARGEST_EXPONENT_BITS {
            return Err(too_wide());
        }
        let halvings = size.max(0.0) as i64 + 2 + f.precision().isqrt() as i64 / 2;
        let (small, negligible) =
            (f.mul(z, &power_of_two(-halvings)), Magnitude::new(1.0, -(f.precision() as i64)));
        let (mut sum, mut term, mut k) = (f.one(), f.one(), 0);
        while f.magnitude(&term) > negligible {
            self.control.check()?;
            k += 1;
            term = f.mul(&f.mul(&term, &small), &self.inverse(&f.integer(&k.into()))?);
            sum = f.add(&sum, &term);
        }
        // Each later term is at most half the one before.
        Ok((0..halvings).fold(f.widen(&sum, f.magnitude(&term)), |power, _| f.mul(&power, &power)))
    }

    fn cos_sin_of_point(&self, z: &LongDisc) -> Result<[LongDisc; 2], Error> {
        let (f, up) = (&self.discs, self.exp_of_point(&self.times_i(z))?);
        let down = self.inverse(&up)?;
        Ok([f.add(&up, &down), self.times_i(&f.sub(&down, &up))]
            .map(|twice| f.mul(&twice, &power_of_two(-1))))
    }

    /// A function whose derivatives at the midpoint of `z` are, up to sign, `slope` and `value` in turn.
    fn about(&self, z: &LongDisc, value: &LongDisc, slope: &LongDisc) -> Result<LongDisc, Error> {
        let (f, r) = (&self.discs, self.discs.radius(z));
        if r > Magnitude::ONE {
            return Err(too_wide());
        }
        // The terms past the first sum to at most max(|value|, |slope|)·(e^r − 1 − r), and that factor is under r².
        let spread = f.magnitude(slope) * r + f.magnitude(value).max(f.magnitude(slope)) * r * r;
        let is_real = z.parts().1 == &BigInt::ZERO;
        let centre = if is_real { f.widen(&real_part(value), f.radius(value)) } else { value.clone() };
        Ok(f.widen(&centre, spread))
    }

    pub(super) fn exp(&self, z: &LongDisc) -> Result<LongDisc, Error> {
        let value = self.exp_of_point(&self.discs.midpoint(z))?;
        self.about(z, &value, &value)
    }

    pub(super) fn cos_sin(&self, z: &LongDisc) -> Result<[LongDisc; 2], Error> {
        let [cos, sin] = self.cos_sin_of_point(&self.discs.midpoint(z))?;
        Ok([self.about(z, &cos, &sin)?, self.about(z, &sin, &cos)?])
    }

    pub(super) fn sqrt(&self, natural: &BigInt) -> LongDisc {
        let bits = self.discs.precision() as i64;
        self.discs.widen(
            &LongDisc::point((natural << (2 * bits)).sqrt(), 0.into(), -bits),
            Magnitude::new(1.0, -bits),
        )
    }

    pub(super) fn pi(&self) -> Result<LongDisc, Error> {
        self.angle(&self.discs.integer(&(-1).into()), &self.discs.zero(), true)
    }

    /// The θ with its cosine in `cos` and its sine in `sin`. Its real part is in (−π, π], unless the discs
    /// allow both ends: then it is near π.
    pub(super) fn angle(&self, cos: &LongDisc, sin: &LongDisc, is_real: bool) -> Result<LongDisc, Error> {
        let f = &self.discs;
        // Of e^(iθ) and e^(−iθ), the smaller has lost digits to cancellation.
        let (up, down) = (f.add(cos, &self.times_i(sin)), f.sub(cos, &self.times_i(sin)));
        let z = if is_real || f.magnitude(&up) >= f.magnitude(&down) { up } else { self.inverse(&down)? };
        // θ = guess − i·log(1 + u) for this u.
        let correction = |guess: &LongDisc| {
            Ok::<_, Error>(f.sub(&f.mul(&z, &self.exp_of_point(&f.neg(&self.times_i(guess)))?), &f.one()))
        };
        let mut guess = self.first_guess(&z).ok_or_else(too_wide)?;
        for _ in 0..=(f.precision() / GUESS_BITS).max(1).ilog2() {
            guess = f.midpoint(&f.sub(&guess, &self.times_i(&f.midpoint(&correction(&guess)?))));
        }
        let guess = if is_real { real_part(&guess) } else { guess };
        let u = f.magnitude(&correction(&guess)?);
        let by_logarithm = over_complement(u, u).ok_or_else(too_wide)?;
        // On the real line v = sin(θ − guess) gives a narrower bound: |asin v| ≤ |v| / (1 − |v|²).
        let [c, s] = self.cos_sin_of_point(&guess)?;
        let v = f.magnitude(&f.sub(&f.mul(sin, &c), &f.mul(cos, &s)));
        let by_sine = over_complement(v, v * v).filter(|bound| *bound < by_logarithm);
        Ok(f.widen(&guess, by_sine.unwrap_or(by_logarithm)))
    }

    /// −i·log z, roughly.
    fn first_guess(&self, z: &LongDisc) -> Option<LongDisc> {
        let (re, im, exponent) = z.parts();
        let shift = re.bits().max(im.bits()).saturating_sub(64);
        let (x, y) = ((re >> shift).to_f64()?, (im >> shift).to_f64()?);
        let exponent = exponent + shift as i64;
        let may_be_pi = re.is_negative() && Magnitude::new(y.abs() - 1.0, exponent) <= self.discs.radius(z);
        let turn = if y < 0.0 && may_be_pi { std::f64::consts::TAU } else { 0.0 };
        let parts = [y.atan2(x) + turn, -(x.hypot(y).ln() + exponent as f64 * std::f64::consts::LN_2)];
        let [re, im] = parts.map(|part| BigInt::from_f64(part * 2f64.powi(64)));
        Some(LongDisc::point(re?, im?, -64))
    }
}
