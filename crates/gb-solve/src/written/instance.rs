//! A model with a value for each of its numbers, enclosed at one precision.

use gb_arith::{Approximate, BigRational, Measurement, Rationals};
use gb_model::internal::{Evaluator, Parameter, Reality, Rewriting, Value, Values, quoted};
use gb_poly::{Control, Error};
use num_traits::Zero;

use super::signs::Sign;
use crate::Options;
use crate::solutions::Evidence;
use crate::system::Equation;

/// A little over log₂ 10.
const BITS_PER_DIGIT: u64 = 4;
/// Bits beyond the digits, for the rounding errors of an evaluation.
const SPARE_BITS: u64 = 64;
/// Constants get more, since a solution may move much more than they do.
const SPARE_BITS_FOR_CONSTANTS: u64 = 192;

pub(super) struct Instance<'a> {
    pub(super) rewriting: &'a Rewriting<Rationals>,
    pub(super) quantities: &'a [Measurement],
    /// What the caller asked for.
    pub(super) options: &'a Options,
    pub(super) control: &'a Control,
    /// The digits of this attempt.
    digits: u32,
    pub(super) evaluator: Evaluator<'a>,
    /// The value of each parameter of the polynomial form.
    pub(super) values: Vec<Value>,
    /// The same, as the solver takes them.
    pub(super) parameters: Vec<Measurement>,
    /// The values of the expressions that hold no unknown.
    pub(super) constants: Values,
    /// Whether any quantity is uncertain, so that more digits give no narrower boxes.
    pub(super) is_measured: bool,
}

pub(super) fn is_measured(rewriting: &Rewriting<Rationals>, quantities: &[Measurement]) -> bool {
    let is_uncertain =
        |parameter: &Parameter| matches!(*parameter, Parameter::Quantity(k) if !quantities[k].is_exact());
    rewriting.parameters.iter().any(is_uncertain)
}

impl<'a> Instance<'a> {
    /// Fails as undecided if a constant cannot be enclosed.
    pub(super) fn new(
        rewriting: &'a Rewriting<Rationals>,
        quantities: &'a [Measurement],
        digits: u32,
        options: &'a Options,
        control: &'a Control,
    ) -> Result<Self, Error> {
        let (model, is_measured) = (&rewriting.model, is_measured(rewriting, quantities));
        let has_constants = rewriting.named_parameters() != rewriting.parameters;
        let spare = if has_constants { SPARE_BITS_FOR_CONSTANTS } else { SPARE_BITS };
        let evaluator = Evaluator::new(BITS_PER_DIGIT * u64::from(digits) + spare, control);
        let (mut values, mut parameters) = (Vec::new(), Vec::new());
        for (&parameter, value) in
            rewriting.parameters.iter().zip(rewriting.parameter_values(&evaluator, quantities))
        {
            control.check()?;
            let measurement = match parameter {
                Parameter::Quantity(index) => Some(quantities[index].clone()),
                _ => value.as_ref().and_then(|value| evaluator.discs.measurement(&value.disc)),
            };
            let (value, measurement) = value.zip(measurement).ok_or_else(|| {
                let name = quoted(&rewriting.name(parameter));
                Error::Undecided(format!(
                    "{name} is too large, known too roughly, or too near a pole to be enclosed"
                ))
            })?;
            values.push(value);
            parameters.push(measurement);
        }
        let constants = evaluator.expressions(model, &model.roots(), &[], quantities)?;
        Ok(Self {
            rewriting,
            quantities,
            options,
            control,
            digits,
            evaluator,
            values,
            parameters,
            constants,
            is_measured,
        })
    }

    fn in_equations(&self) -> impl Iterator<Item = usize> {
        (0..self.parameters.len()).filter(|&place| self.rewriting.is_in_equations(place))
    }

    /// Whether the polynomial equations have exact coefficients.
    pub(super) fn is_exact(&self) -> bool {
        self.in_equations().all(|place| self.parameters[place].is_exact())
    }

    /// Whether their coefficients are real whenever the measurements are.
    pub(super) fn is_real(&self) -> bool {
        self.in_equations().all(|place| self.values[place].reality != Reality::Unknown)
    }

    /// The solver takes a disc about a real point for a real quantity, which a constant need not be.
    pub(super) fn misleads_on_reality(&self) -> bool {
        let looks_real =
            |place: usize| self.parameters[place].im().is_zero() && !self.parameters[place].is_exact();
        self.in_equations().any(|place| looks_real(place) && self.values[place].reality == Reality::Unknown)
    }

    /// What is known of a value that is proved real by the solver.
    pub(super) fn reality(&self) -> Reality {
        if self.is_measured { Reality::ForRealMeasurements } else { Reality::Always }
    }

    /// Whether an equation or an inequality without unknowns is false.
    pub(super) fn is_refuted_everywhere(&self) -> bool {
        let fails = |inequality| {
            self.excess(&self.constants, inequality).is_some_and(|value| self.sign(&value) == Sign::Fails)
        };
        self.refutes_equations(&self.constants) || self.rewriting.inequalities.iter().any(fails)
    }

    /// Whether, with these values of the expressions, some equation cannot hold.
    pub(super) fn refutes_equations(&self, values: &Values) -> bool {
        let mut sides = self.rewriting.model.equations.iter().filter_map(|&equation| values.get(equation));
        sides.any(|value| !self.evaluator.discs.holds_zero(&value.disc))
    }

    /// The options for the polynomial form. A real solution may have a helper that is not real.
    pub(super) fn inner_options(&self) -> Options {
        let name = |place: usize| {
            let place = self.weightiest_quantity(place).unwrap_or(place);
            quoted(&self.rewriting.name(self.rewriting.parameters[place]))
        };
        let names = (0..self.parameters.len()).map(name).collect();
        Options { digits: self.digits, real: false, components: false, names, ..self.options.clone() }
    }

    pub(super) fn solve(&self, options: &Options) -> Result<Evidence, Error> {
        self.solve_with(&[], options)
    }

    /// The solutions of the polynomial form with some `more` equations.
    pub(super) fn solve_with(&self, more: &[Equation], options: &Options) -> Result<Evidence, Error> {
        let equations = [&self.rewriting.equations[..], more].concat();
        crate::evidence(self.rewriting.unknowns(), &equations, &self.parameters, options, self.control)
    }

    /// The options for a question on the side, with sharper boxes than the solutions have.
    pub(super) fn side_options(&self) -> Options {
        let digits = self.digits.saturating_add(Options::default().digits).min(crate::MOST_DIGITS);
        Options { digits, seed: self.options.seed, proof: self.options.proof, ..Options::default() }
    }

    /// How much of a parameter's uncertainty each of the named parameters causes, in shares that sum to 1 or 0.
    pub(super) fn causes(&self, place: usize) -> Vec<f64> {
        let (named, parameter) = (self.rewriting.named_parameters(), self.rewriting.parameters[place]);
        if !self.rewriting.follows_quantities(parameter) {
            return (0..named.len()).map(|other| f64::from(u8::from(other == place))).collect();
        }
        let midpoint = |value: &Measurement| {
            Measurement::complex(value.re().clone(), value.im().clone(), BigRational::zero())
        };
        let radius_from = |cause: &Parameter| match *cause {
            Parameter::Quantity(index) if !self.quantities[index].is_exact() => {
                let mut alone: Vec<_> = self.quantities.iter().map(midpoint).collect();
                alone[index] = self.quantities[index].clone();
                let value = self.rewriting.parameter_values(&self.evaluator, &alone).swap_remove(place);
                value.map_or(0.0, |value| {
                    self.evaluator.discs.radius(&value.disc).to_f64().min(f64::MAX.sqrt())
                })
            }
            _ => 0.0,
        };
        let radii: Vec<_> = named.iter().map(radius_from).collect();
        let total = radii.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        radii.into_iter().map(|radius| radius / total).collect()
    }

    /// The named parameter that causes most of this parameter's uncertainty.
    pub(super) fn weightiest_quantity(&self, place: usize) -> Option<usize> {
        let causes = self.causes(place).into_iter().enumerate().filter(|&(_, share)| share > 0.0);
        causes.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(cause, _)| cause)
    }
}
