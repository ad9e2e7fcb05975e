//! Polynomials as Python holds them: lists of exponent vectors and fractions.

use gb::{BigRational, Domain, Error, Monomial, Polynomial};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

pub(crate) type Terms = Vec<(Vec<u32>, BigRational)>;

/// The system of these polynomials. Python knows the variables by position, so their names are made up.
pub(crate) fn system(variables: usize, domain: Domain, polynomials: Vec<Terms>) -> Result<gb::System, Error> {
    let term =
        |(exponents, coefficient): (Vec<u32>, _)| Ok((coefficient, Monomial::from_exponents(&exponents)?));
    let polynomials = polynomials.into_iter().map(|terms| terms.into_iter().map(term).collect());
    let polynomials = polynomials.collect::<Result<Vec<Vec<_>>, Error>>()?;
    gb::System::from_terms((0..variables).map(|index| format!("x{index}")), domain, polynomials)
}

pub(crate) fn to_python<'py>(
    py: Python<'py>,
    polynomials: impl IntoIterator<Item = Polynomial>,
) -> PyResult<Vec<Bound<'py, PyList>>> {
    let convert = |polynomial: Polynomial| {
        let list = PyList::empty(py);
        for (coefficient, monomial) in py.detach(|| polynomial.terms()) {
            py.check_signals()?;
            let exponents = (0..polynomial.variables().len()).map(|variable| monomial.exponent(variable));
            list.append((PyTuple::new(py, exponents)?, coefficient))?;
        }
        Ok(list)
    };
    polynomials.into_iter().map(convert).collect()
}
