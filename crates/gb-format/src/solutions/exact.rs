//! Exact answers and the parts of infinite sets, as text.

use gb_arith::{BigInt, BigRational, Rationals};
use gb_poly::{Monomial, Order, Ring};
use gb_solve::{ClosedForm, Component, Representation, Solutions};

use crate::System;

/// The names of the unknowns, and of the imaginary unit after them.
fn with_unit(system: &System) -> Vec<&str> {
    system.variables().iter().map(String::as_str).chain(["I"]).collect()
}

pub(super) fn equations(system: &System, part: &Component) -> Vec<String> {
    part.equations().iter().map(|f| f.display(&with_unit(system)).to_string()).collect()
}

pub(super) fn free<'a>(system: &'a System, part: &Component) -> Vec<&'a str> {
    part.free().iter().map(|&unknown| system.variables()[unknown].as_str()).collect()
}

/// A paragraph for each part.
pub(super) fn component_lines(system: &System, solutions: &Solutions) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, part) in (1..).zip(solutions.components()) {
        let (dimension, degree, free) = (part.dimension(), part.degree(), free(system, part).join(", "));
        lines.extend([
            String::new(),
            format!("part {number}: dimension {dimension}, degree {degree}; free: {free}"),
        ]);
        lines.extend(equations(system, part).iter().map(|f| format!("  {f} = 0")));
        lines.extend(part.excluded().iter().map(|equation| format!("  except where {equation}")));
    }
    lines
}

/// A name for the parameter of the representation, if some coordinate has no closed form and so needs it.
pub(super) fn parameter_name(system: &System, solutions: &Solutions) -> Option<String> {
    let mut names = std::iter::successors(Some("t".to_owned()), |name| Some(format!("{name}_")));
    let needed = solutions.iter().any(|solution| solution.closed_forms().contains(&None));
    names.find(|name| !system.variables().contains(name)).filter(|_| needed)
}

/// The sum of the coefficients times the monomials that `powers` gives for their numbers.
fn polynomial(coefficients: &[BigInt], powers: fn(usize) -> (usize, u32), names: &[&str]) -> String {
    let term =
        |(k, c): (usize, &BigInt)| Ok((BigRational::from(c.clone()), Monomial::from_powers([powers(k)])?));
    let terms = coefficients.iter().enumerate().map(term).collect::<Result<Vec<_>, gb_poly::Error>>();
    let sum = Ring::new(Rationals, names.len(), Order::Lex).and_then(|ring| ring.polynomial(terms?));
    sum.map_or_else(|error| error.to_string(), |sum| sum.display(names).to_string())
}

fn representation_lines(system: &System, one: &Representation, t: &str, alone: bool) -> Vec<String> {
    let in_t = |coefficients: &[BigInt]| polynomial(coefficients, |k| (0, k as u32), &[t]);
    let weights: Vec<_> = one.weights().iter().map(|&weight| weight.into()).collect();
    let which = if alone { String::new() } else { format!("for multiplicity {}, ", one.multiplicity()) };
    let sum = polynomial(&weights, |k| (k, 1), &with_unit(system));
    let mut lines = vec![String::new(), format!("{which}{t} = {sum} is a root of f:")];
    lines.extend([
        format!("  f({t}) = {}", in_t(one.polynomial())),
        format!("  f'({t}) = {}", in_t(&one.denominator())),
    ]);
    let coordinate = |(name, numerator): (_, &Vec<_>)| format!("  {name} = ({}) / f'({t})", in_t(numerator));
    lines.extend(system.variables().iter().zip(one.numerators()).map(coordinate));
    lines
}

/// A paragraph for each representation that some solution needs.
pub(super) fn lines(system: &System, solutions: &Solutions) -> Vec<String> {
    let Some(t) = parameter_name(system, solutions) else { return Vec::new() };
    let needed = |one: &&Representation| {
        solutions
            .iter()
            .any(|own| own.multiplicity() == one.multiplicity() && own.closed_forms().contains(&None))
    };
    let alone = solutions.representations().len() == 1;
    solutions
        .representations()
        .iter()
        .filter(needed)
        .flat_map(|one| representation_lines(system, one, &t, alone))
        .collect()
}

pub(super) fn latex(form: &ClosedForm) -> String {
    let text = form.to_string();
    let (top, bottom) = text.split_once('/').map_or((&text[..], None), |(top, bottom)| (top, Some(bottom)));
    let top = top.strip_prefix('(').and_then(|top| top.strip_suffix(')')).unwrap_or(top);
    let top = top.replace("sqrt(", "\\sqrt{").replace(')', "}").replace('*', " ").replace('I', "i");
    bottom.map_or(top.clone(), |bottom| format!("\\frac{{{top}}}{{{bottom}}}"))
}
