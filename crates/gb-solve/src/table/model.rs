//! Equations as written, some of whose numbers change from row to row.

use gb_arith::{BigRational, Decimal, Measurement, Rationals};
use gb_model::internal::{ConstantRoots, Parameter, Quantity, Rewriting};
use gb_poly::{Control, Error};

use super::answer::Value;
use super::{ParametricSolver, RowAnswer};
use crate::{Options, Solutions, written};

/// The error of [`Decimal::double_double`], twice over for the rounding of a sum.
const CONVERSION_ERROR: f64 = f64::EPSILON * f64::EPSILON * 2.0;

/// What a row says of one number. Where it says nothing, the model does.
#[derive(Clone, Debug, Default)]
pub struct Given {
    /// The midpoint.
    pub value: Option<Decimal>,
    /// The uncertainty.
    pub radius: Option<Decimal>,
}

impl Given {
    fn or(&self, own: &Measurement) -> Measurement {
        let or = |given: &Option<Decimal>, own: &BigRational| {
            given.as_ref().map_or_else(|| own.clone(), Decimal::exact)
        };
        Measurement::real(or(&self.value, own.re()), or(&self.radius, own.radius()))
    }
}

/// One parameter of the polynomial form.
#[derive(Debug)]
struct Slot {
    /// Its value in the model.
    own: Measurement,
    /// The same in floats: the midpoint alone, and a bound on the radius.
    midpoint: Value,
    radius: f64,
    /// The column that replaces it.
    column: Option<usize>,
}

impl Slot {
    fn new(own: Measurement, column: Option<usize>) -> Self {
        let zero = BigRational::default;
        let midpoint = Value::from(&Measurement::complex(own.re().clone(), own.im().clone(), zero()));
        let radius = Value::from(&Measurement::real(zero(), own.radius().clone())).radius;
        Self { own, midpoint, radius, column }
    }

    fn exact(&self, row: &[Given]) -> Measurement {
        self.column.map_or_else(|| self.own.clone(), |column| row[column].or(&self.own))
    }

    /// `None` if a number of the row is long.
    fn float(&self, row: &[Given]) -> Option<Value> {
        let (mut cell, mut radius, given) =
            (self.midpoint, self.radius, self.column.map(|column| &row[column]));
        if let Some(value) = given.and_then(|given| given.value.as_ref()) {
            let [high, low] = value.double_double()?;
            cell = Value { high, low, radius: high.abs() * CONVERSION_ERROR };
        }
        if let Some(stated) = given.and_then(|given| given.radius.as_ref()) {
            radius = Some(stated.double_double()?[0]).filter(|&high| high > 0.0).map_or(0.0, f64::next_up);
        }
        Some(if radius > 0.0 { Value { radius: (cell.radius + radius).next_up(), ..cell } } else { cell })
    }
}

/// How the rows of a model are solved.
#[derive(Debug)]
enum Route {
    /// The boxes of the polynomial form are the answer, once the helpers are left out.
    Direct(ParametricSolver, Vec<Slot>),
    /// They must be judged on the equations as written.
    Judged(ParametricSolver),
    /// The coefficients may not be real, so floats are of no use.
    General,
}

/// A model that is prepared to be solved for many values of some of its quantities.
#[derive(Debug)]
pub struct TableModel {
    rewriting: Rewriting<Rationals>,
    options: Options,
    /// The names of the numbers that rows replace.
    columns: Vec<String>,
    /// For each of the model's quantities, the column that replaces it.
    sources: Vec<Option<usize>>,
    route: Route,
}

impl TableModel {
    /// Each of `columns` replaces the quantity of its name.
    pub fn new(
        rewriting: Rewriting<Rationals>,
        columns: Vec<String>,
        options: Options,
        control: &Control,
    ) -> Result<Self, Error> {
        if options.exact || options.components {
            return Err(Error::Invalid(
                "exact solutions and components are found for one system at a time".to_owned(),
            ));
        }
        let source = |quantity: &Quantity| {
            columns.iter().position(|name| quantity.is_column && *name == quantity.name)
        };
        let sources = rewriting.model.quantities.iter().map(source).collect();
        let mut model = Self { rewriting, options, columns, sources, route: Route::General };
        model.route = model.choose_route(control)?;
        Ok(model)
    }

    fn choose_route(&self, control: &Control) -> Result<Route, Error> {
        let Self { rewriting, options, .. } = self;
        let own: Vec<_> = rewriting.model.quantities.iter().map(|quantity| quantity.value.clone()).collect();
        let Some(typical) = written::real_parameters(rewriting, &own, options, control)? else {
            return Ok(Route::General);
        };
        let is_direct = !rewriting.selects()
            && rewriting.angles.is_empty()
            && !rewriting.parameters.iter().any(|&parameter| rewriting.follows_quantities(parameter));
        let inner = Options { real: options.real && is_direct, ..options.clone() };
        let mut solver =
            ParametricSolver::new(rewriting.unknowns(), &rewriting.equations, &typical, &inner, control)?;
        solver.choices.allows_no_curve = rewriting.may_hide_identities() || rewriting.cuts_curves();
        if !is_direct {
            return Ok(Route::Judged(solver));
        }
        solver.choices.shown = rewriting.written();
        let slot = |(own, parameter): (Measurement, &Parameter)| match *parameter {
            Parameter::Quantity(index) => Slot::new(own, self.sources[index]),
            _ => Slot::new(own, None),
        };
        Ok(Route::Direct(solver, typical.into_iter().zip(&rewriting.parameters).map(slot).collect()))
    }

    /// The names of the numbers that rows replace.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// How each row is solved.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The model's quantities, with `replaced(column, own)` for each that has a column.
    fn quantities(&self, replaced: impl Fn(usize, &Measurement) -> Measurement) -> Vec<Measurement> {
        let all = self.rewriting.model.quantities.iter().zip(&self.sources);
        all.map(|(own, source)| {
            source.map_or_else(|| own.value.clone(), |column| replaced(column, &own.value))
        })
        .collect()
    }

    /// The solutions for one value of each column.
    pub fn solve(&self, values: &[Measurement], control: &Control) -> Result<Solutions, Error> {
        if values.len() != self.columns.len() {
            return Err(Error::Invalid(format!(
                "expected {} values, but found {}",
                self.columns.len(),
                values.len()
            )));
        }
        let quantities = self.quantities(|column, _| values[column].clone());
        let quick = match &self.route {
            Route::Direct(solver, slots) => {
                let value = |slot: &Slot| slot.column.map_or(&slot.own, |column| &values[column]).clone();
                let evidence =
                    solver.quick_evidence(&slots.iter().map(value).collect::<Vec<_>>(), control)?;
                evidence.map(|evidence| evidence.conclude(&self.options)).transpose()?
            }
            _ => self.judged(&quantities, control)?,
        };
        quick.map_or_else(|| self.generally(&quantities, control), Ok)
    }

    fn judged(&self, quantities: &[Measurement], control: &Control) -> Result<Option<Solutions>, Error> {
        let Route::Judged(solver) = &self.route else { return Ok(None) };
        let find = |parameters: &[Measurement]| solver.quick_evidence(parameters, control);
        written::from_boxes(&self.rewriting, quantities, &find, &self.options, control)
    }

    fn generally(&self, quantities: &[Measurement], control: &Control) -> Result<Solutions, Error> {
        let Self { rewriting, options, .. } = self;
        let has_functions =
            rewriting.parameters.iter().any(|&parameter| rewriting.follows_quantities(parameter));
        if has_functions && quantities.iter().all(Measurement::is_exact) {
            // The sine of a row's 30° is exact only once that number is in the model. A row may divide by zero.
            let model = rewriting.model.with_numbers(quantities).into();
            if let Ok(own) = Rewriting::new(model, &rewriting.ring, ConstantRoots::Few, control) {
                return written::solve_for(&own, quantities, options, control);
            }
        }
        written::solve_for(rewriting, quantities, options, control)
    }

    /// Calls `each` with the answer to each row of `given`, in order and on this thread.
    pub(super) fn solve_rows(
        &self,
        given: &[Given],
        control: &Control,
        each: &mut dyn FnMut(usize, RowAnswer<'_>),
    ) -> Result<(), Error> {
        let rows: Vec<_> = given.chunks(self.columns.len().max(1)).collect();
        let in_fractions = |index: usize| {
            let quantities = self.quantities(|column, own| rows[index][column].or(own));
            let answer = match self.judged(&quantities, control) {
                Ok(Some(solutions)) => RowAnswer::Judged(solutions),
                _ => RowAnswer::General(self.generally(&quantities, control)),
            };
            control.check().map(|()| answer)
        };
        let Route::Direct(solver, slots) = &self.route else {
            return (0..rows.len())
                .try_for_each(|index| in_fractions(index).map(|answer| each(index, answer)));
        };
        let mut cells = Vec::with_capacity(rows.len() * slots.len());
        for row in &rows {
            cells.extend(
                slots.iter().map(|slot| slot.float(row).unwrap_or_else(|| Value::from(&slot.exact(row)))),
            );
        }
        let exact = |index: usize| slots.iter().map(|slot| slot.exact(rows[index])).collect();
        solver.solve_rows(rows.len(), &cells, &exact, control, &mut |index, quick| {
            each(index, quick.map_or_else(|| in_fractions(index), |quick| Ok(RowAnswer::Quick(quick)))?);
            Ok(())
        })
    }
}
