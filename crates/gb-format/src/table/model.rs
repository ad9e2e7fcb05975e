//! A system some of whose numbers change from row to row.

use gb_arith::{BigRational, Measurement};
use gb_poly::{Control, Error};
use gb_solve::{ParametricSolver, RowAnswer, Solutions, Value};

use super::{Given, Number};
use crate::{Equations, System};

/// The error of [`Number::double_double`], twice over for the rounding of a sum.
const CONVERSION_ERROR: f64 = f64::EPSILON * f64::EPSILON * 2.0;

/// A system that is prepared to be solved for many values of its parameters.
#[doc(hidden)]
#[derive(Debug)]
pub struct Model {
    /// The system, read with its parameters symbolic.
    pub system: System,
    prepared: ParametricSolver,
    /// How it is solved.
    pub choices: gb_solve::Options,
    /// The names of the constants that rows replace.
    pub parameters: Vec<String>,
    /// For each number of the system, the model's value, and which of `parameters` replaces it.
    numbers: Vec<(Measurement, Option<usize>)>,
    /// The same values in floats: each midpoint alone, and a bound on its radius.
    floats: Vec<(Value, f64)>,
    /// Whether answers need more than to have their helper unknowns left out.
    is_indirect: bool,
}

impl Model {
    /// `system` was read with `parameters` [symbolic](crate::ReadOptions::symbolic).
    pub fn new(
        system: System,
        parameters: Vec<String>,
        choices: gb_solve::Options,
        control: &Control,
    ) -> Result<Self, Error> {
        let is_stray = |(index, name): &(usize, &String)| {
            !system.constants().contains(name) || parameters[..*index].contains(name)
        };
        if let Some((_, name)) = parameters.iter().enumerate().find(is_stray) {
            return Err(Error::Invalid(format!(
                "the parameter `{name}` must be listed once, and defined by `let {name} = NUMBER`"
            )));
        }
        if choices.exact || choices.components {
            return Err(Error::Invalid(
                "exact solutions and components are found for one system at a time".to_owned(),
            ));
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
        let prepared = ParametricSolver::new(unknowns, equations, &values, &inner, control)?;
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

    /// The solutions for one value of each parameter.
    pub fn solve(&self, values: &[Measurement], control: &Control) -> Result<Solutions, Error> {
        if values.len() != self.parameters.len() {
            return Err(Error::Invalid(format!(
                "expected {} values, but found {}",
                self.parameters.len(),
                values.len()
            )));
        }
        let all = self.numbers.iter().map(|(own, source)| source.map_or(own, |index| &values[index]).clone());
        self.solve_exactly(all.collect(), control)
    }

    fn solve_exactly(&self, mut values: Vec<Measurement>, control: &Control) -> Result<Solutions, Error> {
        let rewritten = self.system.rewritten().filter(|_| self.is_indirect);
        rewritten.map(|r| r.rewriting.enclose(&mut values, &self.choices, control)).transpose()?;
        self.as_written(self.prepared.solve(&values, control)?, &values, control)
    }

    fn as_written(
        &self,
        all: Solutions,
        values: &[Measurement],
        control: &Control,
    ) -> Result<Solutions, Error> {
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
    pub(super) fn solve_rows(
        &self,
        given: &[Given],
        takes_quick: bool,
        control: &Control,
        each: &mut dyn FnMut(usize, RowAnswer<'_>),
    ) -> Result<(), Error> {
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
fn polynomials(system: &System) -> Result<(usize, &[gb_poly::Polynomial<BigRational>]), Error> {
    let system = system.rewritten().map_or(system, |rewritten| &rewritten.system);
    match system.equations() {
        Equations::Rational(_, equations) => Ok((system.variables().len(), equations)),
        _ => Err(Error::Invalid("a model for many measurements must be over the rationals".to_owned())),
    }
}
