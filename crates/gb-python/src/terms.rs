//! Polynomials as Python holds them: lists of exponent vectors and coefficients.

use gb::{BigInt, BigRational, Coefficients, ComputeError, Error, GeneralField, Monomial, Polynomial};
use gb_arith::Field;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

/// A polynomial in the field's generators.
type IntegerTerms = Vec<(BigInt, Vec<u32>)>;

#[derive(Clone, FromPyObject)]
pub(crate) enum Coefficient {
    Number(BigRational),
    /// A numerator and a denominator.
    Parts(IntegerTerms, IntegerTerms),
}

pub(crate) type Terms = Vec<(Vec<u32>, Coefficient)>;

fn invalid(cause: impl Into<String>) -> Error {
    ComputeError::Invalid(cause.into()).into()
}

/// A `modulus` is a number, and must be a prime. Any other field is given as line 2 of a system.
pub(crate) fn field(text: &str) -> Result<Coefficients, Error> {
    let coefficients: Coefficients = text.parse()?;
    match text.bytes().all(|byte| byte.is_ascii_digit()) && coefficients.characteristic().to_string() != text
    {
        true => Err(invalid(format!("the modulus {text} is not a prime"))),
        false => Ok(coefficients),
    }
}

fn converted<E>(
    polynomials: Vec<Terms>,
    convert: impl Fn(Coefficient) -> Option<E>,
) -> Result<Vec<Vec<(E, Monomial)>>, Error> {
    let term = |(exponents, coefficient): (Vec<u32>, _)| {
        let coefficient =
            convert(coefficient).ok_or_else(|| invalid("a denominator is zero in this field"))?;
        Ok((coefficient, Monomial::from_exponents(&exponents)?))
    };
    polynomials.into_iter().map(|terms| terms.into_iter().map(term).collect()).collect()
}

/// The system of these polynomials. Python knows the variables by position, so their names are made up.
pub(crate) fn system(
    variables: usize,
    field: &Coefficients,
    polynomials: Vec<Terms>,
) -> Result<gb::System, Error> {
    let names = (0..variables).map(|index| format!("x{index}"));
    let Some(general) = field.general() else {
        let number =
            |coefficient| if let Coefficient::Number(number) = coefficient { Some(number) } else { None };
        return gb::System::from_terms(names, field.domain(), converted(polynomials, number)?);
    };
    let element = |coefficient| match coefficient {
        Coefficient::Number(number) => general.rational(&number),
        Coefficient::Parts(top, bottom) => {
            Some(general.mul(&general.polynomial(&top), &general.inv(&general.polynomial(&bottom))?))
        }
    };
    gb::System::from_general_terms(names.collect(), general, converted(polynomials, element)?)
}

/// The field, if its elements are more than numbers.
pub(crate) fn with_generators(coefficients: &Coefficients) -> Option<&GeneralField> {
    coefficients.general().filter(|field| !field.generators().is_empty())
}

pub(crate) fn exponents<'py>(
    py: Python<'py>,
    polynomial: &Polynomial,
    monomial: &Monomial,
) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, (0..polynomial.variables().len()).map(|variable| monomial.exponent(variable)))
}

pub(crate) fn to_python<'py>(
    py: Python<'py>,
    polynomials: impl IntoIterator<Item = Polynomial>,
) -> PyResult<Vec<Bound<'py, PyList>>> {
    let convert = |polynomial: Polynomial| {
        let list = PyList::empty(py);
        if let Some(field) = with_generators(polynomial.coefficients()) {
            for (coefficient, monomial) in polynomial.general_terms().unwrap_or_default() {
                list.append((exponents(py, &polynomial, &monomial)?, field.parts(&coefficient)))?;
            }
            return Ok(list);
        }
        for (coefficient, monomial) in py.detach(|| polynomial.terms()) {
            py.check_signals()?;
            list.append((exponents(py, &polynomial, &monomial)?, coefficient))?;
        }
        Ok(list)
    };
    polynomials.into_iter().map(convert).collect()
}
