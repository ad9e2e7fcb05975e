//! Models whose polynomial form has infinitely many solutions.

use gb_arith::{BigRational, Measurement, Rationals};
use gb_engine::{Exact, Goal};
use gb_model::internal::{ConstantRoots, HelperKind, Rewriting};
use gb_poly::{Error, Monomial};
use rand::Rng;

use super::fields::closure_degree;
use super::instance::Instance;
use crate::solutions::{Evidence, Extent};
use crate::system::{Equation, Problem, ring};
use crate::{Component, Context, Options, Solution, Solutions};

/// The coefficients of a slice are below this. A special slice only leaves the answer undecided.
const SLICE_HEIGHT: i32 = 1000;

/// `found` is what the solver says of the polynomial form.
pub(super) fn answer(instance: &Instance<'_>, mut found: Evidence) -> Result<Solutions, Error> {
    let Instance { rewriting, options, control, .. } = *instance;
    if !rewriting.inequalities.is_empty() || rewriting.has(HelperKind::Root) {
        let cause = "without the inequalities, and with either sign for each square root, there are infinitely many solutions";
        return Err(Error::Undecided(cause.to_owned()));
    }
    if rewriting.has(HelperKind::ConstantRoot) {
        // The false signs of such roots may give another dimension than the true ones.
        let enclosed =
            Rewriting::new(rewriting.model.clone(), &rewriting.ring, ConstantRoots::Enclosed, control)?;
        return super::solve_for(&enclosed, instance.quantities, options, control);
    }
    if instance.is_exact() && rewriting.unknowns_but_inverses() == rewriting.written() {
        return of_closure(instance);
    }
    if options.components {
        return Err(Error::Invalid(
            "components need exact coefficients, with no angles or square roots".to_owned(),
        ));
    }
    if let Extent::Infinite { dimension, degree, is_generic } = &mut found.extent {
        if rewriting.may_hide_identities() {
            require_curve(instance, *dimension)?;
            found.remarks.push("an identity among the constants, which would not be seen, could change the dimension and the degree".to_owned());
        }
        *is_generic = instance.is_measured;
        if rewriting.unknowns_but_inverses() < rewriting.unknowns() {
            *degree = degree_without_inverses(instance)?;
        }
        *degree >>= rewriting.helpers.iter().filter(|helper| helper.kind == HelperKind::NumberRoot).count();
    }
    found.remarks.extend((!rewriting.angles.is_empty()).then(|| super::fields::DEGREE_OF_ANGLES.to_owned()));
    found.conclude(options)
}

/// Fails unless the true values of the constants are proved to give infinitely many solutions: a simple solution on
/// a slice lies on a smooth piece of this dimension.
fn require_curve(instance: &Instance<'_>, dimension: usize) -> Result<(), Error> {
    let (rewriting, options) = (instance.rewriting, Options { proof: false, ..instance.side_options() });
    let mut random = Context::new(&options, instance.control)?.random;
    let mut slice = || {
        let monomials =
            (0..rewriting.unknowns_but_inverses()).map(Monomial::variable).chain([Monomial::one()]);
        let coefficient =
            |monomial| (BigRational::from_integer(random.random_range(1..SLICE_HEIGHT).into()), monomial);
        rewriting.ring.polynomial(monomials.map(coefficient).collect::<Vec<_>>())
    };
    let slices = (0..dimension).map(|_| slice()).collect::<Result<Vec<_>, _>>()?;
    let takes_true_roots = |solution: &Solution| {
        let mut roots = rewriting.numbered_helpers().filter(|(_, helper)| helper.kind.is_root());
        roots.all(|(variable, _)| solution.point()[variable].re() > solution.point()[variable].radius())
    };
    match instance.solve_with(&slices, &options)?.extent {
        Extent::Finite(all) if all.boxes.iter().any(|one| one.is_certified() && takes_true_roots(one)) => Ok(()),
        _ => Err(Error::Undecided(
            "there are infinitely many solutions unless the constants satisfy an identity, which would not be seen".to_owned(),
        )),
    }
}

fn problem(instance: &Instance<'_>, equations: &[Equation]) -> Result<Problem, Error> {
    Problem::new(instance.rewriting.unknowns(), equations, &instance.parameters, instance.control)
}

fn degree_without_inverses(instance: &Instance<'_>) -> Result<gb_arith::BigUint, Error> {
    let (rewriting, options) = (instance.rewriting, instance.side_options());
    let (system, mut context) =
        (problem(instance, &rewriting.equations)?, Context::new(&options, instance.control)?);
    let inverses = rewriting.unknowns_but_inverses()..rewriting.unknowns();
    if options.proof {
        let rational = system.over_rationals(instance.control)?;
        let mut settings = context.settings();
        settings.proof = true;
        let degree =
            closure_degree(&ring(Rationals, rational.unknowns)?, &rational.equations, inverses, &settings)?;
        return Ok(degree >> u8::from(!system.is_real()));
    }
    loop {
        let mut modulo_prime = || {
            let image = context.reduce(&system)?;
            closure_degree(&image.ring, &image.equations, inverses.clone(), &context.settings())
        };
        let degree = modulo_prime()?;
        if degree == modulo_prime()? {
            return Ok(degree);
        }
    }
}

/// The answer for the closure of the set of solutions, which has the same size and the same isolated points. The
/// coefficients must be exact, and every helper an inverse.
pub(super) fn of_closure(instance: &Instance<'_>) -> Result<Solutions, Error> {
    let Instance { rewriting, options, control, .. } = *instance;
    let system = problem(instance, &rewriting.equations)?;
    let rational = system.over_rationals(control)?;
    let (mut goal, mut settings) = (Goal::default(), Context::new(options, control)?.settings());
    (goal.eliminated, settings.proof) =
        ((rewriting.written()..rewriting.unknowns()).collect(), options.proof);
    let closure =
        Rationals::basis(&ring(Rationals, rational.unknowns)?, &rational.equations, &goal, &settings)?;
    let unit = [Measurement::imaginary_unit()];
    let mut answer = crate::solve(rewriting.written(), &closure.list.to_vec(), &unit, options, control)?;
    for part in answer.decomposition.iter_mut().flat_map(|decomposition| &mut decomposition.0) {
        part.excluded = excluded(instance, part)?;
    }
    Ok(answer)
}

/// The denominators and the `!=` that fail somewhere on a part, each as the equation that holds there.
fn excluded(instance: &Instance<'_>, part: &Component) -> Result<Vec<String>, Error> {
    let (rewriting, options) = (instance.rewriting, instance.side_options());
    let mut context = Context::new(&options, instance.control)?;
    let (written, unknowns) = (rewriting.written(), rewriting.unknowns());
    // In a part the imaginary unit follows the written unknowns, and in a problem the helpers.
    let shifted = |monomial: &Monomial| {
        Monomial::from_powers(monomial.powers().map(|(v, e)| (if v < written { v } else { unknowns }, e)))
    };
    let ring = ring(Rationals, unknowns + 1)?;
    let on_part =
        part.equations().iter().map(|f| ring.rewritten(f, &shifted)).collect::<Result<Vec<_>, _>>()?;
    let definitions = &rewriting.equations[rewriting.model.equations.len()..];
    let mut excluded = Vec::new();
    for helper in &rewriting.helpers {
        // A denominator is defined only where those inside it are.
        let mut equations = vec![helper.argument.clone()];
        for (inner, definition) in definitions.iter().enumerate().rev() {
            if equations.iter().any(|f| f.variables().any(|variable| variable == written + inner)) {
                equations.push(definition.clone());
            }
        }
        let mut system = problem(instance, &equations)?;
        system.equations.extend(on_part.iter().cloned());
        if context.modular_basis(&system)?.size.dimension().is_some() && !excluded.contains(&helper.text) {
            excluded.push(helper.text.clone());
        }
    }
    Ok(excluded)
}
