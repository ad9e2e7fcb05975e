use gb::{Error, Polynomial};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::call::{exception, interruptible};
use crate::terms::{self, Terms};

/// A reduced basis. Its monic elements are listed greatest first, as in SymPy.
#[pyclass(frozen, module = "gb_groebner._native")]
pub(crate) struct Basis(gb::Basis);

impl Basis {
    fn polynomial(&self, terms: Terms) -> Result<Polynomial, Error> {
        Ok(terms::system(self.0.variables().len(), self.0.domain(), vec![terms])?.polynomials()?.remove(0))
    }
}

#[pymethods]
impl Basis {
    #[new]
    fn new(
        py: Python<'_>,
        polynomials: Vec<Terms>,
        variables: usize,
        field: &str,
        order: &str,
        timeout: Option<f64>,
    ) -> PyResult<Self> {
        let (domain, order) = (field.parse().map_err(exception)?, order.parse().map_err(exception)?);
        interruptible(py, timeout, |options, _| {
            terms::system(variables, domain, polynomials)?.basis(&options.order(order)).map(Self)
        })
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn elements<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        terms::to_python(py, self.0.iter().rev())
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
