//! One model, many measurements.

use std::io::{Read, Write};

use gb_format::{Columns, Rewritten, SolutionWriter, Solved, TableLayout, TableReader, Tally};
use gb_solve::internal::{FloatRows, TableModel};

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
pub struct Solver {
    system: gb_format::System,
    model: TableModel,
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
        options.refuse_checkpoint("solving")?;
        let parameters: Vec<_> = parameters.into_iter().map(Into::into).collect();
        let system = System::read(model, &reading.clone().symbolic(parameters.clone()))?.inner;
        let is_stray = |&(index, name): &(usize, &String)| {
            !system.constants().contains(name) || parameters[..index].contains(name)
        };
        if let Some((_, name)) = parameters.iter().enumerate().find(is_stray) {
            return Err(Error::invalid(format!(
                "the parameter `{name}` must be listed once, and defined by `let {name} = NUMBER`"
            )));
        }
        let Some(Rewritten::Rational(rewriting)) = system.written().map(|written| &written.rewritten) else {
            return Err(Error::invalid("a model for many measurements must be over the rationals"));
        };
        let (choices, control) = (options.solving(&system), &options.settings.control);
        let model =
            options.in_pool(|| Ok(TableModel::new(rewriting.clone(), parameters, choices, control)?))?;
        Ok(Self { system, model })
    }

    /// The names of the unknowns.
    pub fn variables(&self) -> &[String] {
        self.system.variables()
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        self.model.columns()
    }

    /// The solutions for one value of each parameter, with the promises of [`System::solve`]. Of the
    /// options, only the control applies.
    pub fn solve(&self, values: &[Measurement], options: &Options) -> Result<Solutions, Error> {
        let solved = Solved::Complex(self.model.solve(values, &options.settings.control)?);
        Ok(Solutions { system: self.system.clone(), solved, digits: self.model.options().digits })
    }

    /// See [`TableModel::solve_floats`].
    #[doc(hidden)]
    pub fn solve_floats(
        &self,
        values: &[f64],
        radii: &[f64],
        options: &Options,
    ) -> Result<Vec<FloatRows>, Error> {
        options.in_pool(|| Ok(self.model.solve_floats(values, radii, &options.settings.control)?))
    }
}

/// A table whose header has been read, and the solver for its columns.
#[doc(hidden)]
pub struct TableRun<'a> {
    reader: TableReader<'a>,
    columns: Columns,
    solver: Solver,
}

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
        let solver = Solver::read(model, columns.replaced(), reading, options)?;
        Ok(Self { reader, columns, solver })
    }

    /// What may have been meant otherwise.
    #[doc(hidden)]
    pub fn notes(&self) -> Vec<String> {
        self.columns.notes(&self.solver.system)
    }

    /// Writes the answer to every row. `watch` is called as the tally grows.
    #[doc(hidden)]
    pub fn solve(
        &mut self,
        format: Format,
        out: &mut (dyn Write + Send),
        options: &Options,
        watch: &(dyn Fn(&Tally) + Sync),
    ) -> Result<Tally, Error> {
        let Self { reader, columns, solver: Solver { system, model } } = self;
        let layout = TableLayout::new(
            columns,
            SolutionWriter::new(system).format(format).digits(model.options().digits),
        )?;
        out.write_all(layout.header().as_bytes())?;
        let mut tally = Tally::default();
        options.in_pool(|| {
            let mut exchange = |chunk: &mut gb_format::Chunk<'_>, most| {
                chunk.exchange(reader, most, out, &mut tally).map(|()| watch(&tally))
            };
            Ok(model.run(|| layout.chunk(), &mut exchange, &options.settings.control)?)
        })?;
        Ok(tally)
    }
}
