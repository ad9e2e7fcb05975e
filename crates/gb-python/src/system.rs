use gb::{BigRational, Domain, Measurement, ReadOptions};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::call::{exception, interruptible};
use crate::terms;

fn parts(discs: &[Measurement]) -> Vec<(&BigRational, &BigRational, &BigRational)> {
    discs.iter().map(|disc| (disc.re(), disc.im(), disc.radius())).collect()
}

/// Equations read from text.
#[pyclass(frozen, module = "gb_groebner._native")]
pub(crate) struct System(gb::System);

#[pymethods]
impl System {
    #[new]
    fn new(
        py: Python<'_>,
        text: &str,
        variables: Option<Vec<String>>,
        field: Option<&str>,
        radius: BigRational,
        named: bool,
        timeout: Option<f64>,
    ) -> PyResult<Self> {
        interruptible(py, timeout, |_, control| {
            let mut reading = ReadOptions::default().radius(radius).named(named).control(control.clone());
            if let Some(variables) = variables {
                reading = reading.variables(variables)?;
            }
            if let Some(field) = field {
                reading = reading.domain(field.parse()?);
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

    fn characteristic(&self) -> u64 {
        self.0.domain().characteristic()
    }

    fn is_boolean(&self) -> bool {
        self.0.domain() == Domain::Boolean
    }

    fn polynomials<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        terms::to_python(py, py.detach(|| self.0.polynomials()).map_err(exception)?)
    }

    fn solve<'py>(
        &self,
        py: Python<'py>,
        real: bool,
        digits: u32,
        sensitivity: bool,
        timeout: Option<f64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (solutions, text) = interruptible(py, timeout, |options, _| {
            let options = options.real(real).digits(digits).sensitivity(sensitivity).unproved(true);
            let solutions = self.0.solve(&options)?;
            solutions.text_parts(&options).map(|text| (solutions, text))
        })?;
        let points = PyList::empty(py);
        for solution in solutions.iter() {
            py.check_signals()?;
            let integers = solution.integers().unwrap_or_default();
            points.append((
                parts(solution.discs().unwrap_or_default()),
                integers,
                solution.multiplicity(),
                solution.is_real(),
                solution.is_certified(),
                solution.may_be_real(),
                solution.sensitivity(),
            ))?;
        }
        let answer = PyDict::new(py);
        answer.set_item("points", points)?;
        answer.set_item("dimension", solutions.dimension())?;
        answer.set_item("degree", solutions.degree())?;
        answer.set_item("complete", solutions.is_complete())?;
        let unproved =
            solutions.unproved().iter().map(|one| (parts(one.point()), one.reason(), one.measurement()));
        answer.set_item("unproved", unproved.collect::<Vec<_>>())?;
        answer.set_item("measurements", solutions.measurement_names())?;
        answer.set_item("undecided", solutions.note().filter(|_| solutions.is_undecided()))?;
        answer.set_item("text", text)?;
        Ok(answer)
    }
}
