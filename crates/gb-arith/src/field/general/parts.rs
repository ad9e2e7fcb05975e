//! Elements as quotients of integer polynomials in the generators, and as text.

use std::fmt::{self, Write};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::functions::normalised;
use super::{FieldKind, GeneralElement, GeneralField};
use crate::Field;
use crate::multivariate::{Multivariate, Terms, from_dense};

/// A polynomial in the generators of a [`GeneralField`]: coefficients, with an exponent for each generator.
pub type IntegerTerms = Vec<(BigInt, Vec<u32>)>;

impl GeneralField {
    /// The numerator and the denominator, coprime and lexicographically descending.
    ///
    /// The denominator has a positive lead. In characteristic p it is monic, and coefficients are in `0..p`.
    pub fn parts(&self, a: &GeneralElement) -> (IntegerTerms, IntegerTerms) {
        match a.fraction() {
            Some(a) => (self.exported(a.numerator.clone()), self.exported(a.denominator.clone())),
            None if a.is_overflowed() => Default::default(),
            None => {
                let numerator = from_dense(self.0.arithmetic.coordinates(a));
                (self.exported(numerator), self.exported(self.0.polynomials.one()))
            }
        }
    }

    /// The value of a polynomial in the generators. Missing exponents are zero, and spare ones ignored.
    pub fn polynomial(&self, terms: &IntegerTerms) -> GeneralElement {
        let ring = &self.0.polynomials;
        let exponent = |exponents: &[u32], at: usize| exponents.get(at).copied().unwrap_or(0);
        if self.0.kind == FieldKind::Functions {
            let term = |(c, e): &(BigInt, Vec<u32>)| {
                (c.clone(), (0..self.0.names.len()).map(|at| exponent(e, at)).collect())
            };
            return GeneralElement::from_fraction(ring.collect(terms.iter().map(term).collect()), ring.one());
        }
        let generator = if self.0.names.is_empty() { self.one() } else { self.generator(0) };
        terms.iter().fold(self.zero(), |mut sum, (c, e)| {
            self.add_product(&mut sum, &self.integer(c), &self.pow(&generator, exponent(e, 0).into()));
            sum
        })
    }

    /// The polynomial whose root the generator is, unless there are parameters or no generator.
    pub fn minimal_polynomial(&self) -> Option<IntegerTerms> {
        (!self.0.minimal.is_empty()).then(|| self.exported(from_dense(self.0.minimal.clone())))
    }

    /// The element as a plain number, if no generator occurs in it. In characteristic p it is in `0..p`.
    pub fn as_rational(&self, a: &GeneralElement) -> Option<BigRational> {
        let constant = |terms: &Terms| match &terms[..] {
            [] => Some(BigInt::ZERO),
            [(value, exponents)] if exponents.iter().all(|&e| e == 0) => Some(value.clone()),
            _ => None,
        };
        match a.fraction() {
            Some(a) => Some(BigRational::new_raw(constant(&a.numerator)?, constant(&a.denominator)?)),
            None if a.is_overflowed() => None,
            None => constant(&from_dense(self.0.arithmetic.coordinates(a))).map(BigRational::from),
        }
    }

    /// The highest exponent of a generator in the numerator or the denominator of an element of an infinite
    /// field; otherwise 0.
    #[doc(hidden)]
    pub fn degree(&self, a: &GeneralElement) -> u32 {
        let terms = a.fraction().into_iter().flat_map(|a| a.numerator.iter().chain(&a.denominator));
        terms.flat_map(|(_, exponents)| exponents).copied().max().unwrap_or(0)
    }

    /// The element as it would be typed: `3/4`, `a^2+1`, `(l^2-m^2)/(2*m*p)`.
    pub fn text(&self, a: &GeneralElement) -> String {
        let (numerator, denominator) = self.parts(a);
        let (top, bottom) = (self.terms_text(&numerator), self.terms_text(&denominator));
        let bracketed = |text: String, is_needed| if is_needed { format!("({text})") } else { text };
        if bottom == "1" {
            return top;
        }
        let is_compound = denominator.len() > 1 || bottom.contains('*');
        format!("{}/{}", bracketed(top, numerator.len() > 1), bracketed(bottom, is_compound))
    }

    /// A polynomial in the generators as it would be typed.
    #[doc(hidden)]
    pub fn terms_text(&self, terms: &IntegerTerms) -> String {
        let mut text = String::new();
        for (coefficient, exponents) in terms {
            text += if coefficient.is_negative() {
                "-"
            } else if text.is_empty() {
                ""
            } else {
                "+"
            };
            let start = text.len();
            if !coefficient.magnitude().is_one() || exponents.iter().all(|&exponent| exponent == 0) {
                _ = write!(text, "{}", coefficient.magnitude());
            }
            for (name, &exponent) in self.0.names.iter().zip(exponents).filter(|(_, e)| **e > 0) {
                text.extend([if text.len() > start { "*" } else { "" }, name]);
                if exponent > 1 {
                    _ = write!(text, "^{exponent}");
                }
            }
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    /// The ring of numerators and denominators.
    #[doc(hidden)]
    pub fn polynomials(&self) -> &Multivariate {
        &self.0.polynomials
    }

    /// The numerator and denominator of an element of an infinite field, unless it is zero.
    #[doc(hidden)]
    pub fn fraction<'a>(&self, a: &'a GeneralElement) -> Option<(&'a Terms, &'a Terms)> {
        a.fraction().map(|a| (&a.numerator, &a.denominator))
    }

    /// The way back from [`fraction`](Self::fraction). The two may have only an integer in common.
    #[doc(hidden)]
    pub fn from_coprime(&self, numerator: Terms, denominator: Terms) -> GeneralElement {
        let ring = &self.0.polynomials;
        let shared = ring.content(numerator.iter().chain(&denominator));
        normalised(ring, ring.unscaled(numerator, &shared), ring.unscaled(denominator, &shared))
    }

    /// Whether `a` has the form of this field's elements, so that no operation on it can go astray.
    pub(super) fn holds(&self, a: &GeneralElement) -> bool {
        let is_finite = matches!(self.0.kind, FieldKind::Prime | FieldKind::Finite);
        let Some(fraction) = a.fraction() else {
            return a.is_zero() || is_finite && !a.is_overflowed() && self.0.arithmetic.holds(a);
        };
        let fits = |terms| self.0.polynomials.holds(terms);
        let is_reduced =
            || fraction.denominator[0].1[0] == 0 && (self.degree(a) as usize) < self.0.minimal.len() - 1;
        !is_finite
            && fits(&fraction.numerator)
            && fits(&fraction.denominator)
            && (self.0.kind == FieldKind::Functions || is_reduced())
    }

    fn exported(&self, terms: Terms) -> IntegerTerms {
        terms.into_iter().map(|(c, exponents)| (c, exponents[..self.0.names.len()].to_vec())).collect()
    }
}

impl fmt::Display for GeneralField {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (characteristic, names) = (&self.0.characteristic, self.0.names.join(","));
        match self.minimal_polynomial() {
            Some(minimal) => write!(out, "{characteristic}[{names}]/({})", self.terms_text(&minimal)),
            None if names.is_empty() => write!(out, "{characteristic}"),
            None => write!(out, "{characteristic}({names})"),
        }
    }
}
