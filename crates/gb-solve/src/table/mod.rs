//! One model, many rows of parameters. Everything symbolic is done once, and rows then run eight at a time
//! in plain floats. A row on which that fails goes to the general solver.

mod answer;
mod arrays;
mod batch;
mod coefficients;
mod eigenvectors;
mod finiteness;
mod model;
mod plan;
mod run;
mod template;

pub use answer::{QuickAnswer, QuickSolution, RowAnswer};
pub use arrays::{FloatRow, FloatRows, FloatSolution};
pub use model::{Given, TableModel};
pub use run::RowChunk;

use std::fmt;

use gb_arith::float::LANES;
use gb_arith::{BigRational, Measurement};
use gb_poly::{Control, Error, Polynomial};

use self::answer::Value;
use self::batch::{RowBatch, RowChoices};
use self::plan::Plan;
use crate::solutions::Evidence;
use crate::{Context, Options, Solutions};

/// Takes the index of a row, and its answer unless it needs the general solver.
type EachRow<'a> = dyn FnMut(usize, Option<QuickAnswer<'_>>) -> Result<(), Error> + 'a;

/// A model that is prepared once, and then solved for many values of its parameters, on any threads.
pub struct ParametricSolver {
    unknowns: usize,
    equations: Vec<Polynomial<BigRational>>,
    parameters: usize,
    options: Options,
    choices: RowChoices,
    plan: Option<Plan>,
}

impl fmt::Debug for ParametricSolver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("ParametricSolver").field("equations", &self.equations).finish_non_exhaustive()
    }
}

impl ParametricSolver {
    /// The variables of the equations are the `unknowns` and then the parameters. Values that are `typical`
    /// of those serve only to scale the model.
    pub fn new(
        unknowns: usize,
        equations: &[Polynomial<BigRational>],
        typical: &[Measurement],
        options: &Options,
        control: &Control,
    ) -> Result<Self, Error> {
        let mut context = Context::new(options, control)?;
        let plan = match options.sensitivity || options.proof {
            true => None,
            false => context.plan(unknowns, equations, typical)?,
        };
        let tolerance = (-(context.accuracy as f64)).exp2();
        let choices = RowChoices { tolerance, real: options.real, shown: unknowns, allows_no_curve: false };
        let (equations, options) = (equations.to_vec(), options.clone());
        Ok(Self { unknowns, equations, parameters: typical.len(), options, choices, plan })
    }

    /// The solutions for one value of each parameter, with the promises of [`solve`](crate::solve).
    pub fn solve(&self, values: &[Measurement], control: &Control) -> Result<Solutions, Error> {
        if values.len() != self.parameters {
            return Err(Error::Invalid(format!(
                "the model has {} parameters, not {}",
                self.parameters,
                values.len()
            )));
        }
        match self.quick_evidence(values, control)? {
            Some(evidence) => evidence.conclude(&self.options),
            None => crate::solve(self.unknowns, &self.equations, values, &self.options, control),
        }
    }

    /// What floats show of one row, unless it is special.
    fn quick_evidence(&self, values: &[Measurement], control: &Control) -> Result<Option<Evidence>, Error> {
        let (cells, mut evidence): (Vec<_>, _) = (values.iter().map(Value::from).collect(), None);
        self.solve_rows(1, &cells, &|_| values.to_vec(), control, &mut |_, answer| {
            evidence = answer.map(|quick| quick.evidence());
            Ok(())
        })?;
        Ok(evidence)
    }

    /// Calls `each` with the answer to each row, in order and on this thread, or with `None` if the row needs the
    /// general solver. `cells` has the parameters row by row, and `exact` gives those of one row as fractions.
    fn solve_rows(
        &self,
        rows: usize,
        cells: &[Value],
        exact: &dyn Fn(usize) -> Vec<Measurement>,
        control: &Control,
        each: &mut EachRow<'_>,
    ) -> Result<(), Error> {
        let row = |index: usize| &cells[index.min(rows - 1) * self.parameters..][..self.parameters];
        let mut batch = self.plan.as_ref().map(|plan| RowBatch::new(plan, self.choices));
        for index in 0..rows {
            let lane = index % LANES;
            if lane == 0 {
                control.check()?;
                batch.iter_mut().for_each(|batch| batch.solve(&|lane| row(index + lane)));
            }
            let usable = batch.as_mut().filter(|_| row(index).iter().all(|value| value.high.is_finite()));
            let answer = usable.map(|batch| batch.answer(lane, row(index), &|| exact(index), control));
            each(index, answer.transpose()?.flatten())?;
        }
        Ok(())
    }
}
