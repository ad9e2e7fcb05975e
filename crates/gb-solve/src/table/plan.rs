//! All that is symbolic about a model, done once.

use gb_arith::float::{DOUBLE, Floats};
use gb_arith::{BigRational, Discs, Field, Measurement};
use gb_engine::prime_basis;
use gb_poly::{Error, Monomial};
use gb_quotient::{Quotient, Size};
use num_traits::{One, Signed, ToPrimitive, Zero};
use rand::Rng;

use super::coefficients::{Coefficient, CoefficientProgram, collected};
use super::finiteness::Finiteness;
use super::template::{Template, Terms};
use crate::Context;
use crate::certify::{Evaluator, Prover};
use crate::lanes::Programs;
use crate::measured::{CHOICES, subsystem};
use crate::modular::ModularBasis;
use crate::system::{Equation, Problem};

/// With more solutions, eigenvectors in `f64` are too seldom good enough.
const GREATEST_DEGREE: usize = 64;
/// Unknowns scaled by more than so many bits might leave the range of `f64` when scaled back.
const GREATEST_SCALE: i64 = 200;

/// How the number of equations compares with that of the unknowns.
pub(super) enum Excess {
    /// The model is square.
    None,
    /// There are more, but almost all values of the parameters give solutions.
    Consistent,
    /// Almost no values do, so a square subsystem is solved, and its boxes are tried on all equations.
    Inconsistent { equations: Evaluator<Discs>, no_curves: bool },
}

pub(super) struct Plan {
    /// For each parameter that occurs, its place in a row.
    pub(super) origins: Vec<usize>,
    /// The caller's unknown is this times ours.
    pub(super) scales: Vec<f64>,
    pub(super) programs: Programs,
    pub(super) program: CoefficientProgram,
    pub(super) template: Template,
    /// Sums of the unknowns to take the eigenvalues of, in turn.
    pub(super) weights: [Vec<f64>; 3],
    /// The tests that reach further, if what is solved is square.
    pub(super) prover: Option<Prover<f64>>,
    pub(super) excess: Excess,
    /// For each unknown, the number of solutions at which it is zero in every row. Empty unless the model is square.
    pub(super) zeros: Vec<usize>,
    /// Tells the rows that have no curve of solutions, unless Bézout's theorem shows that of all.
    pub(super) finiteness: Option<Finiteness>,
}

/// A measurement of the same size that is not exact, so that it stays a variable.
fn varying(value: &Measurement) -> Measurement {
    let size = value.re().abs() + value.radius();
    Measurement::real(BigRational::zero(), if size.is_zero() { BigRational::one() } else { size })
}

impl Context<'_> {
    /// `None` if the model is not real, has infinitely many or multiple solutions, or is too large.
    pub(super) fn plan(
        &mut self,
        unknowns: usize,
        equations: &[Equation],
        typical: &[Measurement],
    ) -> Result<Option<Plan>, Error> {
        if unknowns == 0 || typical.iter().any(|value| !value.im().is_zero()) {
            return Ok(None);
        }
        let values: Vec<_> = typical.iter().map(varying).collect();
        let system = Problem::new(unknowns, equations, &values, self.control)?.scaled(self.control)?;
        let modular = self.modular_basis(&system)?;
        if system.equations.len() == unknowns {
            return self.compile(&system, &modular, Excess::None);
        }
        if modular.size.dimension().is_some() || system.equations.len() < unknowns {
            return self.compile(&system, &modular, Excess::Consistent);
        }
        for attempt in 0..CHOICES {
            let square = system.with_equations(subsystem(&system, attempt, &mut self.random)?);
            let modular = self.modular_basis(&square)?;
            let no_curves = *modular.size.degree() == square.bezout_number().into();
            let excess = Excess::Inconsistent { equations: Evaluator::new(&Discs, &system), no_curves };
            if let Some(plan) = self.compile(&square, &modular, excess)? {
                return Ok(Some(plan));
            }
        }
        Ok(None)
    }

    fn compile(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        excess: Excess,
    ) -> Result<Option<Plan>, Error> {
        let small = modular.size.degree().to_usize().is_some_and(|degree| degree <= GREATEST_DEGREE);
        let in_range = system.scales.iter().all(|scale| scale.abs() <= GREATEST_SCALE);
        if modular.size.dimension() != Some(0)
            || !small
            || !in_range
            || self.has_multiple_solutions(modular)?
        {
            return Ok(None);
        }
        let (n, equations) = (system.unknowns, collected(system)?);
        let supports: Vec<Vec<_>> =
            equations.iter().map(|f| f.iter().map(|term| term.0.clone()).collect()).collect();
        let programs = Programs::new(n, &supports)?;
        let program = CoefficientProgram::new(&equations, &programs, system.origins.len())?;
        let (Some(program), Some(template)) = (program, self.template(&equations, system, modular)?) else {
            return Ok(None);
        };
        let may_have_curves = matches!(excess, Excess::None) && template.degree() < system.bezout_number();
        let finiteness = may_have_curves.then(|| Finiteness::new(&equations, *modular.ring.field()));
        let zeros = if matches!(excess, Excess::None) { self.lasting_zeros(system)? } else { Vec::new() };
        let mut weight =
            || self.random.random_range(0.25..1.0) * if self.random.random() { 1.0 } else { -1.0 };
        Ok(Some(Plan {
            origins: system.origins.clone(),
            scales: system.scales.iter().map(|&scale| 2f64.powi(scale as i32)).collect(),
            weights: std::array::from_fn(|_| (0..n).map(|_| weight()).collect()),
            prover: (equations.len() == n).then(|| Prover::new(system, &Floats::new(DOUBLE), DOUBLE)),
            finiteness,
            zeros,
            programs,
            program,
            template,
            excess,
        }))
    }

    /// Only digits depend on these counts, so one prime is enough.
    fn lasting_zeros(&mut self, system: &Problem) -> Result<Vec<usize>, Error> {
        let image = self.reduce(system)?;
        let count = |unknown: usize| {
            let zero = image.ring.polynomial([(1, Monomial::variable(unknown))])?;
            let basis =
                prime_basis(&image.ring, &[&image.equations[..], &[zero]].concat(), &self.settings())?.list;
            Ok(Size::new(&image.ring, basis.leading_monomials(), self.control)?
                .degree()
                .to_usize()
                .unwrap_or(0))
        };
        (0..system.unknowns).map(count).collect()
    }

    fn template(
        &mut self,
        equations: &[Vec<(Monomial, Coefficient)>],
        system: &Problem,
        modular: &ModularBasis,
    ) -> Result<Option<Template>, Error> {
        let field = *modular.ring.field();
        let values: Vec<_> =
            system.origins.iter().map(|_| self.random.random_range(1..field.characteristic())).collect();
        let value = |(c, monomial): &(BigRational, Monomial)| {
            let powers = monomial.powers().map(|(k, exponent)| field.pow(&values[k], exponent.into()));
            powers.fold(field.rational(c).unwrap_or(0), |product, power| field.mul(&product, &power))
        };
        let sum =
            |coefficient: &Coefficient| coefficient.iter().fold(0, |sum, term| field.add(&sum, &value(term)));
        let mut numbers = 0..;
        let terms = |f: &Vec<(Monomial, Coefficient)>| {
            f.iter().zip(&mut numbers).map(|((t, c), k)| (t.clone(), k, sum(c))).collect()
        };
        let images: Vec<Terms> = equations.iter().map(terms).collect();
        let quotient = Quotient::new(&modular.ring, &modular.basis, self.control)?;
        Template::new(field, system.unknowns, &images, quotient.standard_monomials(), self.control)
    }
}
