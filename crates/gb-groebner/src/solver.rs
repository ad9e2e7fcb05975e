//! One model, many measurements.

use std::io::{Read, Write};

use gb_format::{Columns, FloatRows, Model, Solved, TableReader, Tally};

use crate::{Error, Format, Measurement, Options, ReadOptions, Solutions, System};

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
pub struct Solver(Model);

impl Solver {
    /// Reads a model in which each of `parameters` is defined by `let NAME = NUMBER`. That number should be
    /// typical. Of `options`, the digits and the choice of solutions hold for every later call.
    pub fn read(
        model: &[u8],
        parameters: impl IntoIterator<Item = impl Into<String>>,
        reading: &ReadOptions,
        options: &Options,
    ) -> Result<Self, Error> {
        options.refuse_checkpoint("solving")?;
        let parameters: Vec<_> = parameters.into_iter().map(Into::into).collect();
        let system = System::read(model, &reading.clone().symbolic(parameters.clone()))?.inner;
        let choices = options.solving(&system);
        options.in_pool(|| Ok(Self(Model::new(system, parameters, choices, &options.settings.control)?)))
    }

    /// The names of the unknowns.
    pub fn variables(&self) -> &[String] {
        self.0.system.variables()
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.0.parameters
    }

    /// The solutions for one value of each parameter, with the promises of [`System::solve`]. Of the
    /// options, only the control applies.
    pub fn solve(&self, values: &[Measurement], options: &Options) -> Result<Solutions, Error> {
        let solved = Solved::Complex(self.0.solve(values, &options.settings.control)?);
        Ok(Solutions { system: self.0.system.clone(), solved, digits: self.0.choices.digits })
    }

    /// See [`Model::solve_floats`].
    #[doc(hidden)]
    pub fn solve_floats(
        &self,
        values: &[f64],
        radii: &[f64],
        options: &Options,
    ) -> Result<Vec<FloatRows>, Error> {
        options.in_pool(|| Ok(self.0.solve_floats(values, radii, &options.settings.control)?))
    }
}

/// A table whose header has been read, and the solver for its columns.
#[doc(hidden)]
pub struct TableRun<'a>(TableReader<'a>, Columns, Model);

impl<'a> TableRun<'a> {
    /// `system` is `model` as [`System::read`] gives it under `reading`.
    #[doc(hidden)]
    pub fn open(
        table: &'a mut (dyn Read + Send),
        (system, model, reading): (&System, &[u8], &ReadOptions),
        options: &Options,
    ) -> Result<Self, Error> {
        let (reader, columns) = TableReader::new(table, system.inner.constants())?;
        if let Some(name) = columns.lacks(system.coefficients().parameters()) {
            return Err(Error::invalid(format!("the table has no column for the parameter `{name}`")));
        }
        let Solver(model) = Solver::read(model, columns.replaced(), reading, options)?;
        Ok(Self(reader, columns, model))
    }

    /// What may have been meant otherwise.
    #[doc(hidden)]
    pub fn notes(&self) -> Vec<String> {
        self.1.notes(&self.2.system)
    }

    /// See [`TableReader::solve`].
    #[doc(hidden)]
    pub fn solve(
        &mut self,
        format: Format,
        out: &mut (dyn Write + Send),
        options: &Options,
        watch: &(dyn Fn(&Tally) + Sync),
    ) -> Result<Tally, Error> {
        options.in_pool(|| {
            Ok(self.0.solve((&self.1, &self.2), (format, out), &options.settings.control, watch)?)
        })
    }
}
