//! The plainest method, as a rival to matrices: Buchberger's algorithm, on the input as it stands.

use std::collections::HashMap;

use gb_arith::Field;
use gb_poly::{Error, Monomial, Polynomial, PolynomialList, Ring};

use crate::settings::Settings;

/// The share of the work for the method that is best on most input. Other shares are relative to it.
pub(crate) const FAVOURITE: u64 = 128;
/// For a method that wins only now and then, and then by far. This much is lost in the noise of a timing.
pub(crate) const OUTSIDER: u64 = 1;
/// Under an order that is not graded, upsets are more common.
pub(crate) const CHALLENGER: u64 = 8;
/// For a method that the input shows to be nearly sure to win.
pub(crate) const LIKELY_WINNER: u64 = 4 * FAVOURITE;

pub(crate) fn basis<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    settings: &Settings,
) -> Result<PolynomialList<F::Element>, Error> {
    if has_coprime_leads(ring, polynomials) {
        return ring.reduced_basis(polynomials, &settings.control);
    }
    settings.buchberger().basis(ring, polynomials, &settings.control)
}

/// Its share of the work, by what the input tells.
pub(crate) fn share<F: Field>(ring: &Ring<F>, polynomials: &[Polynomial<F::Element>]) -> u64 {
    let is_graded = ring.order().is_graded();
    // Binomials stay binomials, so a matrix would have two entries in a row.
    let are_binomials = polynomials.iter().all(|f| f.terms().len() <= 2);
    // Under lex, equations that give a variable in terms of others need little more than to be substituted.
    let mut solved: Vec<_> = polynomials.iter().filter(|_| !is_graded).filter_map(defined_variable).collect();
    solved.sort_unstable();
    solved.dedup();
    // In a puzzle of many constraints on two variables each, a few pairs lower the degree and settle the rest.
    let is_puzzle =
        polynomials.len() > 2 * ring.variables() && polynomials.iter().all(has_two_variables_at_most);
    if are_binomials || has_coprime_leads(ring, polynomials) {
        LIKELY_WINNER
    } else if is_puzzle {
        2 * FAVOURITE
    } else if !is_graded && 2 * solved.len() >= ring.variables() {
        FAVOURITE
    } else if is_graded {
        OUTSIDER
    } else {
        CHALLENGER
    }
}

/// The first variable that is a term by itself, and occurs in no other.
fn defined_variable<E>(polynomial: &Polynomial<E>) -> Option<usize> {
    let mut occurrences = HashMap::new();
    polynomial.variables().for_each(|variable| *occurrences.entry(variable).or_insert(0usize) += 1);
    polynomial
        .terms()
        .iter()
        .filter_map(|(_, monomial)| variable(monomial))
        .find(|variable| occurrences[variable] == 1)
}

fn has_two_variables_at_most<E>(polynomial: &Polynomial<E>) -> bool {
    let mut variables = polynomial.variables();
    let first = variables.next();
    let second = variables.find(|&v| Some(v) != first);
    variables.all(|v| Some(v) == first || Some(v) == second)
}

/// The variable that `monomial` is, if it is one.
pub(crate) fn variable(monomial: &Monomial) -> Option<usize> {
    monomial.powers().next().filter(|_| monomial.degree() == 1).map(|(variable, _)| variable)
}

/// Whether the polynomials are a Gröbner basis by Buchberger's first criterion.
pub(crate) fn has_coprime_leads<F: Field>(ring: &Ring<F>, polynomials: &[Polynomial<F::Element>]) -> bool {
    let mut is_taken = vec![false; ring.variables()];
    polynomials.iter().filter_map(Polynomial::leading_monomial).all(|lead| {
        // In the Boolean ring x + f also forms a pair with x² + x, which gives f² + f = 0.
        (!ring.is_boolean() || lead.degree() == 1)
            && lead.powers().all(|(variable, _)| !std::mem::replace(&mut is_taken[variable], true))
    })
}
