//! Sparse polynomials over the integers or a prime field: the two halves of a rational function.

mod gcd;
mod images;
mod zippel;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use smallvec::{SmallVec, smallvec};

pub(crate) use self::gcd::TooHigh;
#[doc(hidden)]
pub use self::images::{FieldImage, Powers};
#[doc(hidden)]
pub use self::zippel::{BlackBox, Zippel};
use crate::{GeneralField, gcd};

/// One exponent for each variable.
#[doc(hidden)]
pub type Exponents = SmallVec<[u32; 4]>;

/// The terms that are not zero, in descending lexicographic order.
#[doc(hidden)]
pub type Terms = Vec<(BigInt, Exponents)>;

/// The arithmetic of [`Terms`].
#[derive(Debug)]
#[doc(hidden)]
pub struct Multivariate {
    variables: usize,
    /// The prime, if there is one. Coefficients are then in `0..p`.
    modulus: Option<BigInt>,
    large_field: OnceLock<GeneralField>,
}

pub(crate) fn is_constant(a: &Terms) -> bool {
    a.first().is_none_or(|(_, exponents)| exponents.iter().all(|&exponent| exponent == 0))
}

/// The polynomial in one variable with these ascending coefficients.
#[doc(hidden)]
pub fn from_dense(coefficients: Vec<BigInt>) -> Terms {
    let terms = coefficients.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
    terms.map(|(exponent, c)| (c, smallvec![exponent as u32])).collect()
}

pub(crate) fn to_dense(a: &Terms) -> Vec<BigInt> {
    let mut dense = vec![BigInt::ZERO; a.first().map_or(0, |(_, exponents)| exponents[0] as usize + 1)];
    a.iter().for_each(|(c, exponents)| dense[exponents[0] as usize] = c.clone());
    dense
}

fn product(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, &b)| a.checked_add(b).expect("the exponents of elements have 31 bits")).collect()
}

fn quotient(a: &[u32], b: &[u32]) -> Option<Exponents> {
    a.iter().zip(b).map(|(a, &b)| a.checked_sub(b)).collect()
}

impl Multivariate {
    pub(crate) fn new(variables: usize, characteristic: &BigUint) -> Self {
        let modulus = (!characteristic.is_zero()).then(|| characteristic.clone().into());
        Self { variables, modulus, large_field: OnceLock::new() }
    }

    fn reduced(&self, value: BigInt) -> BigInt {
        match &self.modulus {
            Some(prime) => value.mod_floor(prime),
            None => value,
        }
    }

    pub(crate) fn holds(&self, a: &Terms) -> bool {
        let is_residue = |c: &BigInt| self.modulus.as_ref().is_none_or(|p| c.is_positive() && c < p);
        a.iter().all(|(c, exponents)| exponents.len() == self.variables && is_residue(c))
    }

    /// The sum of terms in any order.
    pub fn collect(&self, mut terms: Terms) -> Terms {
        terms.sort_by(|a, b| b.1.cmp(&a.1));
        terms.dedup_by(|later, earlier| {
            let is_same = later.1 == earlier.1;
            if is_same {
                earlier.0 += &later.0;
            }
            is_same
        });
        terms.retain_mut(|(c, _)| {
            *c = self.reduced(std::mem::take(c));
            !c.is_zero()
        });
        terms
    }

    pub fn constant(&self, value: BigInt) -> Terms {
        self.collect(vec![(value, smallvec![0; self.variables])])
    }

    pub fn one(&self) -> Terms {
        self.constant(BigInt::one())
    }

    pub(crate) fn variable(&self, index: usize) -> Terms {
        vec![(BigInt::one(), (0..self.variables).map(|at| u32::from(at == index)).collect())]
    }

    pub(crate) fn add(&self, mut a: Terms, b: Terms) -> Terms {
        // The sort finds the two runs, and merges them.
        a.extend(b);
        self.collect(a)
    }

    pub fn mul(&self, a: &[(BigInt, Exponents)], b: &[(BigInt, Exponents)]) -> Terms {
        match a {
            _ if a.len() > b.len() => self.mul(b, a),
            [] => Vec::new(),
            [(c, m)] => b.iter().map(|(d, n)| (self.reduced(c * d), product(m, n))).collect(),
            _ => self.add(self.mul(&a[..a.len() / 2], b), self.mul(&a[a.len() / 2..], b)),
        }
    }

    /// `a` times a `factor` that is not zero here.
    pub fn scaled(&self, mut a: Terms, factor: &BigInt) -> Terms {
        if !factor.is_one() {
            a.iter_mut().for_each(|(c, _)| *c = self.reduced(&*c * factor));
        }
        a
    }

    /// `a` over a divisor of its [`content`](Self::content).
    pub(crate) fn unscaled(&self, mut a: Terms, divisor: &BigInt) -> Terms {
        if !divisor.is_one() {
            a.iter_mut().for_each(|(c, _)| *c /= divisor);
        }
        a
    }

    /// The greatest common divisor of some coefficients, which is 1 over a field.
    pub(crate) fn content<'a>(&self, terms: impl Iterator<Item = &'a (BigInt, Exponents)>) -> BigInt {
        let mut common = BigUint::from(self.modulus.is_some());
        for (c, _) in terms {
            if common.is_one() {
                break;
            }
            common = gcd(c.magnitude(), &common);
        }
        common.into()
    }

    /// The factor that makes the lead of `a` positive, or over a field 1.
    pub(crate) fn normalising_unit(&self, a: &Terms) -> BigInt {
        let unit =
            |(lead, _): &(BigInt, _)| self.modulus.as_ref().map_or(Some(lead.signum()), |p| lead.modinv(p));
        a.first().and_then(unit).unwrap_or_else(BigInt::one)
    }

    /// `a` without its content, and normalised.
    pub(crate) fn primitive(&self, a: Terms) -> Terms {
        let (content, unit) = (self.content(a.iter()), self.normalising_unit(&a));
        self.scaled(self.unscaled(a, &content), &unit)
    }

    pub(crate) fn derivative(&self, a: &Terms, variable: usize) -> Terms {
        let lowered = |(c, exponents): &(BigInt, Exponents)| {
            let mut lower = exponents.clone();
            lower[variable] = lower[variable].checked_sub(1)?;
            Some((c * exponents[variable], lower))
        };
        self.collect(a.iter().filter_map(lowered).collect())
    }

    /// The highest exponent of each variable.
    pub(crate) fn degrees(&self, a: &Terms) -> Exponents {
        (0..self.variables)
            .map(|at| a.iter().map(|(_, exponents)| exponents[at]).max().unwrap_or(0))
            .collect()
    }

    /// `a / b` if that is a polynomial. Neither may be zero.
    pub(crate) fn divide(&self, a: &Terms, b: &Terms) -> Option<Terms> {
        // These bounds end most divisions that must fail at once, and all of them soon.
        let (highest, last) =
            (quotient(&self.degrees(a), &self.degrees(b))?, quotient(&a.last()?.1, &b.last()?.1)?);
        let (((lead, leading), tail), unit) = (b.split_first()?, self.normalising_unit(b));
        let mut rest: BTreeMap<_, _> =
            a.iter().map(|(c, exponents)| (exponents.clone(), c.clone())).collect();
        let mut result = Vec::new();
        while let Some((exponents, c)) = rest.pop_last() {
            let c = self.reduced(c);
            if c.is_zero() {
                continue;
            }
            let monomial = quotient(&exponents, leading)?;
            let (c, remainder) = if self.modulus.is_some() {
                (self.reduced(c * &unit), BigInt::ZERO)
            } else {
                c.div_rem(lead)
            };
            if !remainder.is_zero()
                || quotient(&highest, &monomial).is_none()
                || monomial.cmp(&last) == Ordering::Less
            {
                return None;
            }
            tail.iter().for_each(|(d, n)| *rest.entry(product(&monomial, n)).or_default() -= &c * d);
            result.push((c, monomial));
        }
        Some(result)
    }

    /// A field with over 2^60 elements in which these polynomials have images.
    fn large_field(&self) -> &GeneralField {
        let prime = || self.modulus.as_ref().map_or(((1u64 << 61) - 1).into(), |p| p.magnitude().clone());
        self.large_field.get_or_init(|| GeneralField::with_at_least(&prime(), 60))
    }
}
