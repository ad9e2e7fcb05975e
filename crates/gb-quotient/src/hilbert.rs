use std::collections::BTreeMap;
use std::fmt;

use gb_arith::{BigInt, Field, PrimeField};
use gb_poly::{Control, Error, Limit, Monomial, Ring};
use num_traits::{One, Signed, Zero};

use crate::splitting::{Measure, MeasuredParts, measure, product};

/// The most terms of a numerator.
const MOST_TERMS: usize = 1 << 22;
const TOO_LONG: Limit = Limit::Size("the Hilbert series has over 2^22 terms");

/// The highest degree of a numerator from which 1 − t is cancelled, which makes it dense.
const DENSE_DEGREE: u64 = 10_000;

/// The series Σ hₖ tᵏ, where hₖ counts the standard monomials of total degree k, as a polynomial over a
/// power of 1 − t.
///
/// The fraction is in lowest terms, and the power is then the dimension, unless some leading monomials that
/// share variables have a numerator of degree above 10,000 on their own. Such a numerator is left sparse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    numerator: Vec<(BigInt, u64)>,
    denominator_power: usize,
}

impl HilbertSeries {
    /// From the leading monomials of a Gröbner basis.
    pub fn new<'a, F: Field>(
        ring: &Ring<F>,
        leads: impl IntoIterator<Item = &'a Monomial>,
        control: &Control,
    ) -> Result<Self, Error> {
        Self::of(&ring.skeleton(), &Vec::from_iter(leads), control)
    }

    fn of(ring: &Ring<PrimeField>, leads: &[&Monomial], control: &Control) -> Result<Self, Error> {
        let Some(MeasuredParts { mut parts, variables }) = measure::<Numerator>(ring, leads, control)? else {
            return Ok(Self { numerator: Vec::new(), denominator_power: 0 });
        };
        let mut denominator_power = variables;
        if parts.iter().all(|(part, _)| part.degree() <= DENSE_DEGREE) {
            for (part, copies) in &mut parts {
                denominator_power -= *copies * part.cancel(control)?;
            }
        }
        let Numerator(terms) = product(parts, control)?;
        Ok(Self { numerator: terms.into_iter().map(|(k, c)| (c, k)).collect(), denominator_power })
    }

    /// The non-zero terms of the numerator as (coefficient, exponent), by ascending exponent.
    pub fn numerator(&self) -> &[(BigInt, u64)] {
        &self.numerator
    }

    /// The power of 1 − t in the denominator.
    pub fn denominator_power(&self) -> usize {
        self.denominator_power
    }

    /// The number of standard monomials of total degree `degree`.
    pub fn coefficient(&self, degree: u64) -> BigInt {
        // The coefficient of t^k in 1 / (1 − t)^power.
        let monomials = |k: u64| match self.denominator_power as u64 {
            0 => BigInt::from(u8::from(k == 0)),
            power => (1..power).fold(BigInt::one(), |binomial, i| binomial * (BigInt::from(k) + i) / i),
        };
        self.numerator.iter().filter_map(|(c, k)| Some(c * monomials(degree.checked_sub(*k)?))).sum()
    }
}

/// As in `(1+2*t-t^3)/(1-t)^2`.
impl fmt::Display for HilbertSeries {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for (coefficient, exponent) in &self.numerator {
            text += if coefficient.is_negative() { "-" } else { "+" };
            let magnitude = coefficient.magnitude();
            let factor = if magnitude.is_one() { String::new() } else { format!("{magnitude}*") };
            text += &match exponent {
                0 => magnitude.to_string(),
                1 => format!("{factor}t"),
                _ => format!("{factor}t^{exponent}"),
            };
        }
        let text = if text.is_empty() { "0" } else { text.trim_start_matches('+') };
        let bracketed = self.denominator_power > 0 && self.numerator.len() > 1;
        if bracketed { write!(out, "({text})") } else { out.write_str(text) }?;
        match self.denominator_power {
            0 => Ok(()),
            1 => out.write_str("/(1-t)"),
            power => write!(out, "/(1-t)^{power}"),
        }
    }
}

/// Non-zero coefficients by exponent.
#[derive(Clone)]
struct Numerator(BTreeMap<u64, BigInt>);

impl Numerator {
    fn degree(&self) -> u64 {
        self.0.last_key_value().map_or(0, |(&degree, _)| degree)
    }

    /// Divides by 1 − t as often as it goes, and says how often that is.
    fn cancel(&mut self, control: &Control) -> Result<usize, Error> {
        let mut dense: Vec<_> = (0..=self.degree()).map(|k| self.0.remove(&k).unwrap_or_default()).collect();
        let length = dense.len();
        while dense.iter().sum::<BigInt>().is_zero() {
            control.check()?;
            dense.pop();
            for k in 1..dense.len() {
                let (lower, higher) = dense.split_at_mut(k);
                higher[0] += &lower[k - 1];
            }
        }
        let times = length - dense.len();
        self.0 = (0..).zip(dense).filter(|(_, coefficient)| !coefficient.is_zero()).collect();
        Ok(times)
    }

    fn add_term(&mut self, coefficient: BigInt, exponent: u64) {
        let sum = self.0.entry(exponent).or_default();
        *sum += coefficient;
        if sum.is_zero() {
            self.0.remove(&exponent);
        }
    }
}

impl Measure for Numerator {
    fn whole() -> Self {
        Self([(0, BigInt::one())].into())
    }

    fn principal(degree: u32) -> Self {
        Self([(0, BigInt::one()), (degree.into(), -BigInt::one())].into())
    }

    fn times(&self, other: &Self, control: &Control) -> Result<Self, Error> {
        let (short, long) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        let mut product = Self(BTreeMap::new());
        for (i, a) in &long.0 {
            control.check()?;
            short.0.iter().for_each(|(j, b)| product.add_term(a * b, i + j));
            if product.0.len() > MOST_TERMS {
                return Err(TOO_LONG.into());
            }
        }
        Ok(product)
    }

    fn power(self, copies: usize, control: &Control) -> Result<Self, Error> {
        if copies == 1 {
            return Ok(self);
        } else if copies <= self.0.len() {
            return (1..copies).try_fold(self.clone(), |product, _| product.times(&self, control));
        }
        // For g = fⁿ we have f·g′ = n·f′·g, and f(0) = 1, so k·gₖ = Σ (n·i − j)·fᵢ·gⱼ over i + j = k with i > 0.
        let (mut power, mut sums) = (BTreeMap::new(), Self::whole());
        while let Some((j, sum)) = sums.0.pop_first() {
            control.check()?;
            let coefficient = sum / j.max(1);
            for (&i, factor) in self.0.range(1..) {
                sums.add_term(
                    &coefficient * factor * (i128::from(i) * copies as i128 - i128::from(j)),
                    i + j,
                );
            }
            power.insert(j, coefficient);
            if power.len() > MOST_TERMS {
                return Err(TOO_LONG.into());
            }
        }
        Ok(Self(power))
    }

    fn joined(mut self, colon: Self, pivot_degree: u32) -> Self {
        colon.0.into_iter().for_each(|(k, c)| self.add_term(c, k + u64::from(pivot_degree)));
        self
    }

    fn words(&self) -> usize {
        self.0.values().map(|coefficient| 8 + coefficient.iter_u64_digits().len()).sum()
    }
}
