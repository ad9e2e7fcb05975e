//! Coefficients that hold a generator or parameters.

use std::io;

use gb_arith::{BigInt, GeneralElement, GeneralField, IntegerTerms};
use gb_poly::{Error, PolynomialList};
use num_traits::{One, Signed};

use super::digits::Buffer;
use super::style::Style;
use super::terms::{Fractions, MonomialTexts, TermWriter};
use crate::Coefficients;

/// A plain number is written as over Q, and any other coefficient in brackets.
pub(super) struct GeneralTerms<'a> {
    pub(super) field: &'a GeneralField,
    pub(super) fractions: Fractions,
}

impl TermWriter<GeneralElement> for GeneralTerms<'_> {
    fn write(
        &mut self,
        out: &mut Buffer,
        terms: &[(GeneralElement, u32)],
        monomials: &MonomialTexts,
        style: &Style,
    ) {
        for (index, (coefficient, monomial)) in terms.iter().enumerate() {
            let alone = match self.field.as_rational(coefficient) {
                Some(number) => self.fractions.coefficient(out, &number, index > 0, style),
                None => {
                    out.push(if index > 0 { b"+(" } else { b"(" });
                    out.push(element(self.field, coefficient, style).as_bytes());
                    out.push(b")");
                    false
                }
            };
            monomials.push(out, *monomial, alone);
        }
    }
}

/// A polynomial in the generators.
pub(super) fn polynomial(terms: &IntegerTerms, style: &Style) -> String {
    let term = |(coefficient, exponents): &(BigInt, Vec<u32>)| {
        let power = |(name, &exponent): (&String, &u32)| match exponent {
            0 => None,
            1 => Some(name.clone()),
            _ => Some(format!("{name}{}{exponent}{}", style.power[0], style.power[1])),
        };
        let mut factors: Vec<_> = style.generators.iter().zip(exponents).filter_map(power).collect();
        if factors.is_empty() || !coefficient.magnitude().is_one() {
            factors.insert(0, coefficient.magnitude().to_string());
        }
        format!(
            "{}{}",
            if coefficient.is_negative() { '-' } else { '+' },
            factors.join(&char::from(style.times).to_string())
        )
    };
    if terms.is_empty() {
        "0".to_owned()
    } else {
        terms.iter().map(term).collect::<String>().trim_start_matches('+').to_owned()
    }
}

/// Singular would read `a^2/3` as a power, so there a numerator always has brackets.
pub(crate) fn element(field: &GeneralField, value: &GeneralElement, style: &Style) -> String {
    if style.is_plain {
        return field.text(value);
    }
    let (top, bottom) = field.parts(value);
    let ([top, bottom], [before, between, after]) =
        ([top, bottom].map(|part| polynomial(&part, style)), style.fraction);
    match (bottom.as_str(), before) {
        ("1", _) => top,
        (_, "") => format!("({top})/({bottom})"),
        _ => format!("{before}{top}{between}{bottom}{after}"),
    }
}

/// Polynomials in the parameters, whose zeros are those of the coefficients' denominators.
pub(super) fn denominators(
    coefficients: &Coefficients,
    list: &PolynomialList<GeneralElement>,
) -> Vec<String> {
    let Some(field) = coefficients.general().filter(|_| !coefficients.parameters().is_empty()) else {
        return Vec::new();
    };
    let all: Vec<_> = list.iter().collect();
    let found = field.denominators(all.iter().flat_map(|polynomial| polynomial.terms()).map(|(c, _)| c));
    found.iter().map(|factor| field.text(factor)).collect()
}

/// The coefficients of a `ring` declaration, and the statement that must follow it.
pub(crate) fn singular_field(coefficients: &Coefficients, style: &Style) -> io::Result<[String; 2]> {
    // Singular's prime fields end at 31 bits.
    let (characteristic, names) = (coefficients.characteristic(), style.generators.join(","));
    let minimal = coefficients.general().and_then(GeneralField::minimal_polynomial);
    let minimal =
        minimal.map_or(String::new(), |terms| format!("minpoly = {};\n", polynomial(&terms, style)));
    match (characteristic.bits() < 32, names.is_empty()) {
        (true, true) => Ok([characteristic.to_string(), minimal]),
        (true, false) => Ok([format!("({characteristic},{names})"), minimal]),
        (false, true) => Ok([format!("(integer,{characteristic})"), minimal]),
        (false, false) => Err(io::Error::other(Error::Invalid(
            "Singular has no parameters or extensions over a prime this long".to_owned(),
        ))),
    }
}
