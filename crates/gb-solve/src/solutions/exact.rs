//! Exact descriptions of solutions.

use std::fmt;

use gb_arith::{BigInt, BigRational};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Squares of primes up to this are taken out of a square root. Larger ones would need factoring.
const GREATEST_TRIAL: u32 = 1 << 16;

/// The number `rational + factor * sqrt(radicand)`. It displays as `2/7` or `(1-sqrt(5))/2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    rational: BigRational,
    factor: BigRational,
    radicand: BigInt,
}

impl ClosedForm {
    pub(crate) fn of_fraction(rational: BigRational) -> Self {
        Self { rational, factor: BigRational::zero(), radicand: BigInt::one() }
    }

    pub(crate) fn new(rational: BigRational, mut factor: BigRational, radicand: BigInt) -> Self {
        let (mut rest, mut radicand) = (radicand.abs(), radicand.signum());
        for trial in 2..=GREATEST_TRIAL {
            if rest < (u64::from(trial) * u64::from(trial)).into() {
                break;
            }
            while (&rest % trial).is_zero() {
                rest /= trial;
                if (&rest % trial).is_zero() {
                    (rest, factor) = (rest / trial, factor * BigInt::from(trial));
                } else {
                    radicand *= trial;
                }
            }
        }
        match rest.sqrt() {
            root if &root * &root == rest => factor *= root,
            _ => radicand *= rest,
        }
        if factor.is_zero() || radicand.is_one() {
            Self::of_fraction(rational + factor)
        } else {
            Self { rational, factor, radicand }
        }
    }

    /// The part without a square root.
    pub fn rational(&self) -> &BigRational {
        &self.rational
    }

    /// The factor of the square root: zero for a fraction.
    pub fn factor(&self) -> &BigRational {
        &self.factor
    }

    /// The number under the square root. If it is negative, the root has a positive imaginary part.
    pub fn radicand(&self) -> &BigInt {
        &self.radicand
    }
}

impl fmt::Display for ClosedForm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.factor.is_zero() {
            return write!(out, "{}", self.rational);
        }
        let denominator = self.rational.denom().lcm(self.factor.denom());
        let [a, b] = [&self.rational, &self.factor].map(|part| (part * &denominator).to_integer());
        let factors = [
            (!b.magnitude().is_one()).then(|| b.magnitude().to_string()),
            (!self.radicand.magnitude().is_one()).then(|| format!("sqrt({})", self.radicand.magnitude())),
            self.radicand.is_negative().then(|| "I".to_owned()),
        ];
        let root = factors.into_iter().flatten().collect::<Vec<_>>().join("*");
        let sum = match (a.is_zero(), b.is_negative()) {
            (true, negative) => format!("{}{root}", if negative { "-" } else { "" }),
            (false, negative) => format!("{a}{}{root}", if negative { "-" } else { "+" }),
        };
        match (denominator.is_one(), a.is_zero()) {
            (true, _) => out.write_str(&sum),
            (false, true) => write!(out, "{sum}/{denominator}"),
            (false, false) => write!(out, "({sum})/{denominator}"),
        }
    }
}

/// A rational univariate representation of the solutions of one multiplicity.
///
/// At each root t of the polynomial f, each unknown is its numerator at t over f′(t). Coefficients ascend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Representation {
    pub(crate) multiplicity: usize,
    pub(crate) weights: Vec<u64>,
    pub(crate) polynomial: Vec<BigInt>,
    pub(crate) numerators: Vec<Vec<BigInt>>,
}

impl Representation {
    /// The multiplicity of each of these solutions.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// t is the sum of the unknowns with these weights. If the equations have complex coefficients, a last
    /// weight is that of the imaginary unit, and half of the roots of f belong to the conjugate equations.
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    /// f, which is square-free.
    pub fn polynomial(&self) -> &[BigInt] {
        &self.polynomial
    }

    /// f′.
    pub fn denominator(&self) -> Vec<BigInt> {
        self.polynomial.iter().enumerate().skip(1).map(|(k, c)| c * k).collect()
    }

    /// One for each unknown.
    pub fn numerators(&self) -> &[Vec<BigInt>] {
        &self.numerators
    }
}
