use gb::{Algorithm, BigInt, BigRational, Control, Error, Monomial, Options, Order, Polynomial, System};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::call::{exception, interruptible};
use crate::terms::{self, Terms};

/// If all exponents add up to no more, starting threads would take longer than the computation.
const TINY_DEGREE_SUM: u64 = 24;
/// The work for which such input gets Buchberger's algorithm alone: what primes and rivals cost to set up.
const HEAD_START: u64 = 1_000_000;

/// The basis, if Buchberger's algorithm finds it at once. That is too brief to need a watch for Ctrl-C.
fn head_start(system: &System, order: &Order) -> Option<gb::Basis> {
    let options = Options::default().order(order.clone()).algorithm(Algorithm::Buchberger).threads(1);
    let attempt = |control: &Control| Ok(system.basis(&options.control(control.clone())));
    gb_engine::within(HEAD_START, &Control::default(), attempt).ok()??.ok()
}

/// A reduced basis. Its monic elements are listed greatest first, as in SymPy.
#[pyclass(frozen, module = "gb_groebner._native")]
pub(crate) struct Basis(gb::Basis);

impl Basis {
    fn nth(&self, index: usize) -> PyResult<Polynomial> {
        self.0.get(self.0.len().wrapping_sub(index + 1)).ok_or_else(|| PyIndexError::new_err(index))
    }

    fn polynomial(&self, terms: Terms) -> Result<Polynomial, Error> {
        Ok(terms::system(self.0.variables().len(), self.0.coefficients(), vec![terms])?
            .polynomials()?
            .remove(0))
    }
}

#[pymethods]
impl Basis {
    #[new]
    fn new(
        py: Python<'_>,
        mut polynomials: Vec<Terms>,
        conditions: usize,
        variables: usize,
        field: &str,
        order: &str,
        timeout: Option<f64>,
    ) -> PyResult<Self> {
        let (domain, order) = (terms::field(field).map_err(exception)?, order.parse().map_err(exception)?);
        let degrees = polynomials.iter().flatten().flat_map(|(exponents, _)| exponents);
        let is_tiny = degrees.map(|&exponent| u64::from(exponent)).sum::<u64>() <= TINY_DEGREE_SUM;
        if is_tiny && conditions == 0 && timeout.is_none() {
            let system = terms::system(variables, &domain, polynomials.clone()).map_err(exception)?;
            if let Some(basis) = py.detach(|| head_start(&system, &order)) {
                return Ok(Self(basis));
            }
        }
        interruptible(py, timeout, |options, _| {
            let options = options.threads(is_tiny.into());
            let nonzero = polynomials.split_off(polynomials.len().saturating_sub(conditions));
            let mut system = terms::system(variables, &domain, polynomials)?;
            for condition in nonzero {
                system = system
                    .saturation(&terms::system(variables, &domain, vec![condition])?, &options)?
                    .to_system()?;
            }
            system.basis(&options.order(order)).map(Self)
        })
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn terms<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyList>> {
        Ok(terms::to_python(py, [self.nth(index)?])?.remove(0))
    }

    /// Each monomial with a numerator and a denominator, which a `Fraction` would reduce again.
    fn element<'py>(
        &self,
        py: Python<'py>,
        index: usize,
    ) -> PyResult<Vec<(Bound<'py, PyTuple>, BigInt, BigInt)>> {
        let element = self.nth(index)?;
        let term = |(coefficient, monomial): (BigRational, Monomial)| {
            let (top, bottom) = coefficient.into_raw();
            Ok((terms::exponents(py, &element, &monomial)?, top, bottom))
        };
        element.terms().map(term).collect()
    }

    fn dimension(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        interruptible(py, None, |options, _| self.0.dimension(&options))
    }

    fn contains(&self, py: Python<'_>, terms: Terms) -> PyResult<bool> {
        interruptible(py, None, |options, _| {
            Ok(self.0.normal_form(&self.polynomial(terms)?, &options)?.is_zero())
        })
    }

    /// A quotient for each element, and then the remainder.
    fn divide<'py>(&self, py: Python<'py>, terms: Terms) -> PyResult<Vec<Bound<'py, PyList>>> {
        let (quotients, remainder) =
            interruptible(py, None, |options, _| self.0.divide(&self.polynomial(terms)?, &options))?;
        terms::to_python(py, quotients.into_iter().rev().chain([remainder]))
    }
}
