//! Solutions as Python holds them. `_Answer` in `_native.pyi` gives the types.

use gb::{BigRational, ClosedForm, Error, Measurement, Options, Solution, Solutions};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::terms;

/// What `solve` was asked for.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct SolveChoices {
    real: bool,
    digits: u32,
    sensitivity: bool,
    exact: bool,
    components: bool,
    proof: bool,
}

impl SolveChoices {
    pub(crate) fn apply(&self, options: Options) -> Options {
        let options = options.real(self.real).digits(self.digits).sensitivity(self.sensitivity);
        options.exact(self.exact).components(self.components).proof(self.proof).unproved(true)
    }
}

/// Solutions with their text, which is written while the interpreter is free.
pub(crate) struct Described {
    solutions: Solutions,
    text: (Vec<String>, Vec<Vec<String>>, Vec<String>),
    isolated: Option<Box<Self>>,
}

fn parts(disc: &Measurement) -> (&BigRational, &BigRational, &BigRational) {
    (disc.re(), disc.im(), disc.radius())
}

impl Described {
    pub(crate) fn new(solutions: Solutions, options: &Options) -> Result<Self, Error> {
        let isolated = solutions.isolated().map(|isolated| Self::new(isolated, options)).transpose()?;
        Ok(Self { text: solutions.text_parts(options)?, isolated: isolated.map(Box::new), solutions })
    }

    /// Integers over a prime field, and text over an extension.
    fn residues<'py>(&self, py: Python<'py>, solution: Solution<'_>) -> PyResult<Bound<'py, PyList>> {
        let coefficients = self.solutions.coefficients();
        match coefficients.general().zip(solution.elements()) {
            None => PyList::new(py, solution.integers().unwrap_or_default()),
            Some((field, point)) if field.generators().is_empty() => PyList::new(
                py,
                point.iter().map(|value| field.as_rational(value).unwrap_or_default().to_integer()),
            ),
            Some((field, point)) => PyList::new(py, point.iter().map(|value| field.text(value))),
        }
    }

    fn points<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let points = PyList::empty(py);
        for solution in self.solutions.iter() {
            py.check_signals()?;
            let owned =
                |form: &ClosedForm| (form.rational().clone(), form.factor().clone(), form.radicand().clone());
            let forms: Vec<_> = solution.closed_forms().iter().map(|form| form.as_ref().map(owned)).collect();
            points.append((
                solution.discs().unwrap_or_default().iter().map(parts).collect::<Vec<_>>(),
                self.residues(py, solution)?,
                solution.multiplicity(),
                solution.is_real(),
                solution.is_certified(),
                solution.may_be_real(),
                solution.sensitivity(),
                (!forms.is_empty()).then(|| (forms, solution.parameter().map(parts))),
            ))?;
        }
        Ok(points)
    }

    pub(crate) fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (answer, solutions) = (PyDict::new(py), &self.solutions);
        answer.set_item("points", self.points(py)?)?;
        answer.set_item("dimension", solutions.dimension())?;
        answer.set_item("degree", solutions.degree())?;
        answer.set_item("complete", solutions.is_complete())?;
        let unproved = solutions.unproved().iter();
        let unproved = unproved
            .map(|one| (Vec::from_iter(one.point().iter().map(parts)), one.reason(), one.measurement()));
        answer.set_item("unproved", unproved.collect::<Vec<_>>())?;
        answer.set_item("measurements", solutions.measurement_names())?;
        answer.set_item("undecided", solutions.note().filter(|_| solutions.is_undecided()))?;
        answer.set_item("text", &self.text)?;
        let exact = solutions
            .representations()
            .iter()
            .map(|one| (one.multiplicity(), one.polynomial(), one.numerators()));
        answer.set_item("representations", exact.collect::<Vec<_>>())?;
        let components = PyList::empty(py);
        for part in solutions.components() {
            let text: Vec<_> = part.equations().iter().map(ToString::to_string).collect();
            components.append((part.degree(), part.free(), terms::to_python(py, part.equations())?, text))?;
        }
        answer.set_item("components", components)?;
        answer.set_item("variables", solutions.variables())?;
        answer.set_item("splittable", solutions.can_be_split())?;
        answer.set_item(
            "isolated",
            self.isolated.as_ref().map(|isolated| isolated.to_python(py)).transpose()?,
        )?;
        Ok(answer)
    }
}
