//! Making a field, and refusing what is none.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::conway::conway;
use super::extension::Extension;
use super::functions::Functions;
use super::irreducible::{is_field, is_irreducible, is_prime};
use super::logarithms::Logarithms;
use super::number::NumberField;
use super::word::Word;
use super::{Arithmetic, Description, FieldKind, GeneralField, binary, montgomery};
use crate::integer::without_denominators;
use crate::multivariate::{Multivariate, from_dense, to_dense};
use crate::{Field, PrimeField};

pub(super) const MOST_PRIME_BITS: u64 = 1024;
/// Up to this size a field has Conway's polynomial, and tables that fit the cache.
const SMALL: u64 = 1 << 16;
/// Beyond these, the test of the minimal polynomial alone takes many seconds.
const MOST_FINITE_DEGREE: usize = 1024;
const MOST_FINITE_BITS: u64 = 4096;
const MOST_NUMBER_DEGREE: usize = 128;

/// Why there is no such field.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The characteristic is composite, or 1.
    #[error("the characteristic {0} is not a prime")]
    NotPrime(BigUint),
    /// The size is a power of a prime, but too large to imply a polynomial.
    #[error(
        "{0}^{1} is not a prime, and over 2^16 a field needs its polynomial: write {0}[a]/(a^{1}+...) or use --minpoly"
    )]
    NeedsPolynomial(BigUint, u32),
    /// The minimal polynomial has a proper factor.
    #[error("the minimal polynomial {0} is reducible, so it gives no field")]
    Reducible(String),
    /// The minimal polynomial is a constant, or has a denominator that the characteristic divides.
    #[error("the minimal polynomial {0}")]
    BadPolynomial(&'static str),
    /// Two parameters have this name.
    #[error("the parameter `{0}` is named twice")]
    RepeatedName(String),
    /// The field is beyond a limit, which the text states.
    #[error("{0}")]
    TooLarge(&'static str),
}

impl GeneralField {
    /// The field of `size` elements: a prime of up to 1,024 bits, or a power of a prime up to 2^16.
    /// For a power the generator is `a`, a root of Conway's polynomial.
    pub fn of_size(size: &BigUint) -> Result<Self, FieldError> {
        let composite = match Self::prime(size) {
            Err(composite @ FieldError::NotPrime(_)) => composite,
            other => return other,
        };
        let roots = (2..size.bits() as u32).rev().map(|degree| (size.nth_root(degree), degree));
        let (prime, degree) = { roots }.find(|(p, k)| p.pow(*k) == *size && is_prime(p)).ok_or(composite)?;
        match word_field(&prime) {
            Some(base) if *size <= SMALL.into() => {
                let minimal = conway(base, degree).into_iter().map(BigInt::from).collect();
                Self::finite(&Self::from(base), "a", minimal)
            }
            _ => Err(FieldError::NeedsPolynomial(prime, degree)),
        }
    }

    /// The rationals, or a prime field, with a root of the polynomial of these ascending coefficients.
    pub fn extension(
        characteristic: &BigUint,
        generator: &str,
        minimal: &[BigRational],
    ) -> Result<Self, FieldError> {
        let base = (!characteristic.is_zero()).then(|| Self::prime(characteristic)).transpose()?;
        let (ring, (integers, denominator)) =
            (Multivariate::new(1, characteristic), without_denominators(minimal));
        if ring.constant(denominator).is_empty() {
            return Err(FieldError::BadPolynomial("divides by the characteristic"));
        }
        let minimal = to_dense(&ring.primitive(ring.collect(from_dense(integers))));
        if minimal.len() < 2 {
            return Err(FieldError::BadPolynomial("is a constant"));
        }
        match base {
            Some(base) => Self::finite(&base, generator, minimal),
            None => Self::number(generator, minimal),
        }
    }

    /// The rational functions of some parameters, over the rationals or a prime field.
    pub fn rational_functions(characteristic: &BigUint, names: &[String]) -> Result<Self, FieldError> {
        if !characteristic.is_zero() {
            Self::prime(characteristic)?;
        }
        if let Some(at) = (0..names.len()).find(|&at| names[..at].contains(&names[at])) {
            return Err(FieldError::RepeatedName(names[at].clone()));
        }
        Ok(Self::new(FieldKind::Functions, characteristic, names, Vec::new(), |ring| {
            Box::new(Functions::new(ring))
        }))
    }

    /// An equal field of rational functions, whose [`has_overflowed`](Self::has_overflowed) speaks only of
    /// its own operations. `None` for the other kinds, which have no limits.
    #[doc(hidden)]
    pub fn watched(&self) -> Option<Self> {
        let Description { kind, characteristic, names, polynomials, one, .. } = &*self.0;
        (*kind == FieldKind::Functions).then(|| {
            Self(Arc::new(Description {
                kind: *kind,
                characteristic: characteristic.clone(),
                names: names.clone(),
                minimal: Vec::new(),
                polynomials: polynomials.clone(),
                one: one.clone(),
                arithmetic: Box::new(Functions::new(polynomials.clone())),
            }))
        })
    }

    /// A finite field of this characteristic, which is a prime, with at least 2^`bits` elements.
    #[doc(hidden)]
    pub fn with_at_least(characteristic: &BigUint, bits: u64) -> Self {
        let base = Self::unchecked_prime(characteristic);
        let degree = (1..).find(|&degree| characteristic.pow(degree).bits() > bits).unwrap_or(1);
        if degree == 1 {
            return base;
        }
        // The first candidates are a^k + a + c, which are quick to reduce by. Binomials may all be reducible.
        let radix = base.characteristic();
        let candidate = |number: u64| {
            let digits = std::iter::successors(Some(number), |rest| Some(rest / radix)).map(|n| n % radix);
            digits.take(degree as usize).chain([1]).map(BigInt::from).collect()
        };
        // Modulo 2, three candidates in four vanish at 0 or 1, which is far quicker to see than the full test.
        let has_plain_root = |f: &Vec<BigInt>| f[0].is_zero() || (f.iter().sum::<BigInt>() % radix).is_zero();
        let candidates = (radix..).map(candidate).filter(|f| !has_plain_root(f));
        let mut fields = candidates.filter_map(|minimal| Self::finite(&base, "a", minimal).ok());
        fields.next().expect("about one polynomial in k is irreducible")
    }

    /// The polynomials in the generator of this number field modulo a prime, unless its degree drops there.
    /// They are a product of fields, but are treated as one. An element's words are its coordinates.
    #[doc(hidden)]
    pub fn residue_ring(&self, prime: PrimeField) -> Option<Self> {
        let scale = prime.inv(&prime.integer(self.0.minimal.last()?))?;
        let minimal: Vec<_> =
            self.0.minimal.iter().map(|c| prime.mul(&prime.integer(c), &scale).into()).collect();
        let arithmetic = Box::new(Extension::new(prime, &minimal));
        Some(Self::new(FieldKind::Finite, &prime.exact_characteristic(), &self.0.names, minimal, |_| {
            arithmetic
        }))
    }

    pub(super) fn prime(prime: &BigUint) -> Result<Self, FieldError> {
        if prime.bits() > MOST_PRIME_BITS {
            return Err(FieldError::TooLarge("the characteristic may have at most 1,024 bits"));
        }
        if is_prime(prime) {
            Ok(Self::unchecked_prime(prime))
        } else {
            Err(FieldError::NotPrime(prime.clone()))
        }
    }

    fn unchecked_prime(prime: &BigUint) -> Self {
        match word_field(prime) {
            Some(field) => field.into(),
            None => Self::new(FieldKind::Prime, prime, &[], Vec::new(), |_| montgomery::modulo(prime)),
        }
    }

    fn finite(base: &Self, generator: &str, minimal: Vec<BigInt>) -> Result<Self, FieldError> {
        let (prime, degree) = (&base.0.characteristic, minimal.len() - 1);
        if degree > MOST_FINITE_DEGREE || degree as u64 * (prime.bits() - 1) > MOST_FINITE_BITS {
            return Err(FieldError::TooLarge(
                "an extension may have degree 1,024 and 2^4096 elements at most",
            ));
        }
        let with = |arithmetic| {
            Self::new(FieldKind::Finite, prime, &[generator.into()], minimal.clone(), |_| arithmetic)
        };
        let word = word_field(prime);
        let ring = with(match word {
            Some(PrimeField::TWO) => binary::modulo(&minimal),
            Some(word) => Box::new(Extension::new(word, &minimal)),
            None => Box::new(Extension::new(base.clone(), &minimal)),
        });
        if !is_field(&ring, base) {
            return Err(ring.reducible());
        }
        Ok(match (word, u64::try_from(prime.pow(degree as u32))) {
            (Some(word), Ok(size @ ..SMALL)) if size % 2 == 1 => {
                with(Box::new(Logarithms::new(word, &ring, size)))
            }
            _ => ring,
        })
    }

    fn number(generator: &str, minimal: Vec<BigInt>) -> Result<Self, FieldError> {
        if minimal.len() - 1 > MOST_NUMBER_DEGREE {
            return Err(FieldError::TooLarge("a number field may have degree 128 at most"));
        }
        let verdict = is_irreducible(&minimal);
        let ring =
            Self::new(FieldKind::Number, &BigUint::ZERO, &[generator.into()], minimal.clone(), |ring| {
                Box::new(NumberField { functions: Functions::new(ring), minimal })
            });
        match verdict {
            Some(true) => Ok(ring),
            Some(false) => Err(ring.reducible()),
            None => Err(FieldError::TooLarge("the minimal polynomial is too large to be proved irreducible")),
        }
    }

    fn reducible(&self) -> FieldError {
        FieldError::Reducible(self.terms_text(&self.minimal_polynomial().unwrap_or_default()))
    }

    fn new(
        kind: FieldKind,
        characteristic: &BigUint,
        names: &[String],
        minimal: Vec<BigInt>,
        arithmetic: impl FnOnce(Arc<Multivariate>) -> Box<dyn Arithmetic>,
    ) -> Self {
        let polynomials = Arc::new(Multivariate::new(names.len(), characteristic));
        let arithmetic = arithmetic(polynomials.clone());
        let (characteristic, names, one) =
            (characteristic.clone(), names.to_vec(), arithmetic.integer(&BigInt::one()));
        Self(Arc::new(Description { kind, characteristic, names, minimal, polynomials, one, arithmetic }))
    }
}

impl From<PrimeField> for GeneralField {
    fn from(field: PrimeField) -> Self {
        Self::new(FieldKind::Prime, &field.exact_characteristic(), &[], Vec::new(), |_| Box::new(Word(field)))
    }
}

fn word_field(prime: &BigUint) -> Option<PrimeField> {
    PrimeField::new(prime.try_into().ok()?).ok()
}
