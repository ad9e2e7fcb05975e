//! One model, many measurements.

mod floats;
mod table;

use gb_format::{Equations, Given, Number, Solved};
use gb_solve::{ParametricSolver, RowAnswer, Value};

#[doc(hidden)]
pub use self::floats::{FloatRow, FloatRows};
#[doc(hidden)]
pub use self::table::{TableRun, Tally};
use crate::{
    BigRational, ComputeError, Control, Error, Measurement, Options, ReadOptions, Solutions, System,
};

/// The error of [`Number::double_double`], twice over for the rounding of a sum.
const CONVERSION_ERROR: f64 = f64::EPSILON * f64::EPSILON * 2.0;

/// A model that is prepared once, and then solved for many values of its parameters, from any threads.
///
/// ```
/// use gb::{BigRational, Measurement, Options, ReadOptions, Solver};
///
/// let (model, options) = (b"let r = 2\nx^2 + y^2 = r^2\nx*y = 1", Options::default());
/// let solver = Solver::read(model, ["r"], &ReadOptions::default(), &options)?;
/// let r = Measurement::real(BigRational::new(3.into(), 1.into()), BigRational::new(1.into(), 100.into()));
/// assert_eq!(solver.solve(&[r], &options)?.len(), 4);
/// # Ok::<(), gb::Error>(())
/// ```
#[derive(Debug)]
pub struct Solver {
    system: gb_format::System,
    prepared: ParametricSolver,
    choices: gb_solve::Options,
    parameters: Vec<String>,
    /// For each number of the system, the model's value, and which of `parameters` replaces it.
    numbers: Vec<(Measurement, Option<usize>)>,
    /// The same values in floats: each midpoint alone, and a bound on its radius.
    floats: Vec<(Value, f64)>,
    /// Whether answers need more than to have their helper unknowns left out.
    is_indirect: bool,
}

impl Solver {
    /// Reads a model in which each of `parameters` is defined by `let NAME = NUMBER`. That number should be
    /// typical. Of `options`, the digits and the choice of solutions hold for every later call.
    pub fn read(
        model: &[u8],
        parameters: impl IntoIterator<Item = impl Into<String>>,
        reading: &ReadOptions,
        options: &Options,
    ) -> Result<Self, Error> {
        let parameters: Vec<_> = parameters.into_iter().map(Into::into).collect();
        Self::new(
            System::read(model, &reading.clone().symbolic(parameters.clone()))?.inner,
            parameters,
            options,
        )
    }

    fn new(system: gb_format::System, parameters: Vec<String>, options: &Options) -> Result<Self, Error> {
        options.refuse_checkpoint("solving")?;
        let is_stray = |(index, name): &(usize, &String)| {
            !system.constants().contains(name) || parameters[..*index].contains(name)
        };
        if let Some((_, name)) = parameters.iter().enumerate().find(is_stray) {
            return Err(Error::invalid(format!(
                "the parameter `{name}` must be listed once, and defined by `let {name} = NUMBER`"
            )));
        }
        let (choices, control) = (options.solving(&system), &options.settings.control);
        if choices.exact || choices.components {
            return Err(Error::invalid("exact solutions and components are found for one system at a time"));
        }
        let (mut values, rewriting) =
            (system.parameters().to_vec(), system.rewritten().map(|r| &r.rewriting));
        rewriting.map(|rewriting| rewriting.enclose(&mut values, &choices, control)).transpose()?;
        let sources: Vec<_> =
            system.parameter_names().iter().map(|name| parameters.iter().position(|p| p == name)).collect();
        let is_indirect =
            rewriting.is_some_and(|r| !r.only_hides_helpers(&values, &|number| sources[number].is_some()));
        let inner = rewriting
            .filter(|_| is_indirect)
            .map_or(choices.clone(), |rewriting| rewriting.options(&choices));
        let (unknowns, equations) = polynomials(&system)?;
        let prepared =
            options.in_pool(|| Ok(ParametricSolver::new(unknowns, equations, &values, &inner, control)?))?;
        let split = |value: &Measurement| {
            let midpoint =
                Measurement::complex(value.re().clone(), value.im().clone(), BigRational::default());
            (
                Value::from(&midpoint),
                Value::from(&Measurement::real(BigRational::default(), value.radius().clone())).radius,
            )
        };
        let (floats, numbers) =
            (values.iter().map(split).collect(), values.into_iter().zip(sources).collect());
        Ok(Self { system, prepared, choices, parameters, numbers, floats, is_indirect })
    }

    /// The names of the unknowns.
    pub fn variables(&self) -> &[String] {
        self.system.variables()
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The solutions for one value of each parameter, with the promises of [`System::solve`]. Of the
    /// options, only the control applies.
    pub fn solve(&self, values: &[Measurement], options: &Options) -> Result<Solutions, Error> {
        if values.len() != self.parameters.len() {
            return Err(Error::invalid(format!(
                "expected {} values, but found {}",
                self.parameters.len(),
                values.len()
            )));
        }
        let all = self.numbers.iter().map(|(own, source)| source.map_or(own, |index| &values[index]).clone());
        let solved = Solved::Complex(self.solve_exactly(all.collect(), &options.settings.control)?);
        Ok(Solutions { system: self.system.clone(), solved, digits: self.choices.digits })
    }

    fn solve_exactly(
        &self,
        mut values: Vec<Measurement>,
        control: &Control,
    ) -> Result<gb_solve::Solutions, ComputeError> {
        let rewritten = self.system.rewritten().filter(|_| self.is_indirect);
        rewritten.map(|r| r.rewriting.enclose(&mut values, &self.choices, control)).transpose()?;
        self.as_written(self.prepared.solve(&values, control)?, &values, control)
    }

    fn as_written(
        &self,
        all: gb_solve::Solutions,
        values: &[Measurement],
        control: &Control,
    ) -> Result<gb_solve::Solutions, ComputeError> {
        let Some(rewritten) = self.system.rewritten() else { return Ok(all) };
        rewritten.rewriting.solutions(all, (polynomials(&self.system)?.1, values), &self.choices, control)
    }

    /// Every number of the system, for a row that gives each parameter.
    fn exact_row(&self, row: &[Given]) -> Vec<Measurement> {
        let number = |(own, source): &(Measurement, Option<usize>)| {
            let Some(Given { value, radius }) = source.map(|index| &row[index]) else { return own.clone() };
            let or = |given: &Option<Number>, own: &BigRational| {
                given.as_ref().map_or_else(|| own.clone(), Number::exact)
            };
            Measurement::real(or(value, own.re()), or(radius, own.radius()))
        };
        self.numbers.iter().map(number).collect()
    }

    /// The same in floats, unless a number is long.
    fn push_float_row(&self, row: &[Given], cells: &mut Vec<Value>) -> Option<()> {
        for ((_, source), &(mut cell, mut radius)) in self.numbers.iter().zip(&self.floats) {
            let given = source.map(|index| &row[index]);
            if let Some(value) = given.and_then(|given| given.value.as_ref()) {
                let [high, low] = value.double_double()?;
                cell = Value { high, low, radius: high.abs() * CONVERSION_ERROR };
            }
            if let Some(stated) = given.and_then(|given| given.radius.as_ref()) {
                radius =
                    Some(stated.double_double()?[0]).filter(|&high| high > 0.0).map_or(0.0, f64::next_up);
            }
            cells.push(if radius > 0.0 {
                Value { radius: (cell.radius + radius).next_up(), ..cell }
            } else {
                cell
            });
        }
        Some(())
    }

    /// Calls `each` with the answer to each row of `given`, in order and on this thread. A quick answer may
    /// have helper unknowns after the written ones; without `takes_quick` there is none.
    fn solve_rows(
        &self,
        given: &[Given],
        takes_quick: bool,
        control: &Control,
        each: &mut dyn FnMut(usize, RowAnswer<'_>),
    ) -> Result<(), ComputeError> {
        let rows = given.chunks(self.parameters.len().max(1));
        if self.is_indirect {
            return rows.enumerate().try_for_each(|(index, row)| {
                let answer = self.solve_exactly(self.exact_row(row), control);
                control.check().map(|()| each(index, RowAnswer::General(answer)))
            });
        }
        let (count, mut cells) = (rows.len(), Vec::with_capacity(rows.len() * self.numbers.len()));
        for (index, row) in rows.enumerate() {
            if self.push_float_row(row, &mut cells).is_none() {
                cells.truncate(index * self.numbers.len());
                cells.extend(self.exact_row(row).iter().map(Value::from));
            }
        }
        let exact = |index: usize| self.exact_row(&given[index * self.parameters.len()..]);
        self.prepared.solve_rows(count, &cells, &exact, control, &mut |index, answer| {
            let general = match answer {
                RowAnswer::Quick(_) if takes_quick => return each(index, answer),
                RowAnswer::Quick(quick) => Ok(quick.to_solutions()),
                RowAnswer::General(general) => general,
            };
            each(
                index,
                RowAnswer::General(general.and_then(|all| self.as_written(all, &exact(index), control))),
            );
        })
    }
}

/// The number of unknowns, helpers included, and the equations.
fn polynomials(
    system: &gb_format::System,
) -> Result<(usize, &[gb_poly::Polynomial<BigRational>]), ComputeError> {
    let system = system.rewritten().map_or(system, |rewritten| &rewritten.system);
    match system.equations() {
        Equations::Rational(_, equations) => Ok((system.variables().len(), equations)),
        _ => {
            Err(ComputeError::Invalid("a model for many measurements must be over the rationals".to_owned()))
        }
    }
}
