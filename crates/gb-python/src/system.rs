use gb::{BigRational, BigUint, Domain, ReadOptions};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::answer::{Described, SolveChoices};
use crate::call::{exception, interruptible};
use crate::terms;

/// Equations read from text.
#[pyclass(frozen, module = "gb_groebner._native")]
pub(crate) struct System(gb::System);

#[pymethods]
impl System {
    #[new]
    #[pyo3(signature = (text, variables, field, radius, named, timeout, parameters = Vec::new()))]
    #[expect(clippy::too_many_arguments, reason = "they are the reader's options")]
    fn new(
        py: Python<'_>,
        text: &str,
        variables: Option<Vec<String>>,
        field: Option<&str>,
        radius: BigRational,
        named: bool,
        timeout: Option<f64>,
        parameters: Vec<String>,
    ) -> PyResult<Self> {
        interruptible(py, timeout, |_, control| {
            let mut reading = ReadOptions::default().radius(radius).named(named).control(control.clone());
            if let Some(variables) = variables {
                reading = reading.variables(variables)?;
            }
            if let Some(field) = field {
                reading = terms::field(field).and_then(|_| Ok(reading.field(field)?))?;
            }
            if !parameters.is_empty() {
                reading = reading.parameters(parameters);
            }
            gb::System::read(text.as_bytes(), &reading).map(Self)
        })
    }

    fn variables(&self) -> Vec<String> {
        self.0.variables().to_vec()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn order(&self) -> PyResult<Option<String>> {
        Ok(self.0.order().map_err(exception)?.map(|order| order.to_string()))
    }

    fn characteristic(&self) -> BigUint {
        self.0.coefficients().characteristic()
    }

    /// The names of the field's generators, and whether they are parameters.
    fn generators(&self) -> (Vec<String>, bool) {
        let coefficients = self.0.coefficients();
        let names = terms::with_generators(&coefficients).map(|field| field.generators().to_vec());
        (names.unwrap_or_default(), !coefficients.parameters().is_empty())
    }

    fn is_boolean(&self) -> bool {
        self.0.domain() == Domain::Boolean
    }

    /// With `!=`, those of the saturation.
    fn polynomials<'py>(&self, py: Python<'py>, timeout: Option<f64>) -> PyResult<Vec<Bound<'py, PyList>>> {
        let saturated =
            |options, _: &_| self.0.saturated(&options)?.as_ref().unwrap_or(&self.0).polynomials();
        terms::to_python(
            py,
            py.detach(|| self.0.polynomials()).or_else(|_| interruptible(py, timeout, saturated))?,
        )
    }

    fn solve<'py>(
        &self,
        py: Python<'py>,
        choices: SolveChoices,
        timeout: Option<f64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let described = interruptible(py, timeout, |options, _| {
            let options = choices.apply(options);
            Described::new(self.0.solve(&options)?, &options)
        });
        described?.to_python(py)
    }
}
