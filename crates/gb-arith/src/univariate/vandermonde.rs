//! Vandermonde systems and their transposes, in quadratic time.
//!
//! Both rest on M = Π (x − node): the quotient M / (x − node), scaled to 1 at that node, vanishes at
//! all others.

use super::evaluate;
use crate::Field;

/// The inverse of a Vandermonde matrix, for many polynomials that are known at the same nodes.
#[doc(hidden)]
pub struct Lagrange<E> {
    /// For each exponent, the factor of each value.
    weights: Vec<Vec<E>>,
}

impl<E: Clone> Lagrange<E> {
    /// `None` if two nodes are equal.
    pub fn new<F: Field<Element = E>>(field: &F, nodes: &[E]) -> Option<Self> {
        let (master, mut weights) = (with_roots(field, nodes), vec![Vec::new(); nodes.len()]);
        for node in nodes {
            let quotient = without_root(field, &master, node);
            let scale = field.inv(&evaluate(field, &quotient, node))?;
            weights.iter_mut().zip(&quotient).for_each(|(row, c)| row.push(field.mul(c, &scale)));
        }
        Some(Self { weights })
    }

    /// One coefficient of the polynomial with these values.
    pub fn coefficient<F: Field<Element = E>>(&self, field: &F, values: &[E], exponent: usize) -> E {
        field.dot(&self.weights[exponent], values)
    }

    /// All of them.
    pub fn coefficients<F: Field<Element = E>>(&self, field: &F, values: &[E]) -> Vec<E> {
        self.weights.iter().map(|row| field.dot(row, values)).collect()
    }
}

/// The monic polynomial with these roots.
#[doc(hidden)]
pub fn with_roots<F: Field>(field: &F, roots: &[F::Element]) -> Vec<F::Element> {
    let mut product = vec![field.one()];
    for root in roots {
        let (negated, mut lower) = (field.neg(root), field.zero());
        for c in &mut product {
            field.add_product(&mut lower, c, &negated);
            std::mem::swap(c, &mut lower);
        }
        product.push(lower);
    }
    product
}

fn without_root<F: Field>(field: &F, a: &[F::Element], root: &F::Element) -> Vec<F::Element> {
    let mut quotient = a[1..].to_vec();
    for at in (1..quotient.len()).rev() {
        let (lower, higher) = quotient.split_at_mut(at);
        field.add_product(&mut lower[at - 1], &higher[0], root);
    }
    quotient
}

/// Replaces each of `sides` by the c with side[i] = Σ cⱼ·nodeⱼ^(i+1), and says whether they are determined.
pub(crate) fn solve_power_sums<F: Field, Stop>(
    field: &F,
    nodes: &[F::Element],
    sides: &mut [&mut Vec<F::Element>],
    check: &dyn Fn() -> Result<(), Stop>,
) -> Result<bool, Stop> {
    let (master, mut solutions) = (with_roots(field, nodes), vec![Vec::new(); sides.len()]);
    for node in nodes {
        check()?;
        let quotient = without_root(field, &master, node);
        let Some(scale) = field.inv(&field.mul(&evaluate(field, &quotient, node), node)) else {
            return Ok(false);
        };
        for (solution, side) in solutions.iter_mut().zip(&*sides) {
            solution.push(field.mul(&field.dot(&quotient, side), &scale));
        }
    }
    sides.iter_mut().zip(solutions).for_each(|(side, solution)| **side = solution);
    Ok(true)
}
