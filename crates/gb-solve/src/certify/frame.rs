//! The test in a frame that moves with the solution. It reaches much further than Krawczyk's.
//!
//! Let x₀ be about a solution at the midpoints p₀. For any matrices S, V and Z, expand the polynomial
//!
//! ```text
//! g(y, δ) = y − Z·F(x₀ + S·δ + V·y, p₀ + δ)
//! ```
//!
//! about zero, in discs. Let φ(r) be the sum of the moduli of its terms at y = r and δ = the radii of the
//! measurements, so that |g| ≤ φ(r) wherever |y| ≤ r. If φ(r) < r, then for each δ the map g takes that
//! polydisc strictly into itself. By Earle and Hamilton it is a contraction there, with one fixed point.
//! At that point 1 is no eigenvalue of its derivative I − Z·J·V, so Z and J are invertible: the point is a
//! simple zero of F. It lies within |S|·|δ| + |V|·φ(r) of x₀. If x₀, p₀, S, V and δ are real, then the
//! conjugate of that zero is a zero in the same polydisc, so it is real.
//!
//! The choice of the matrices decides only whether the test passes. With Y = J⁻¹, S = −Y·∂F/∂p follows
//! the solution to first order, and Z = V⁻¹·Y cancels the terms linear in y. The columns of V are the
//! right singular vectors of J, so that the polydisc can be long in the one direction that needs it.
//!
//! The box returned is the hull of a slanted set. Only that set is proved to hold no second solution.

use gb_arith::{Approximate, Magnitude};

use super::Evaluator;
use super::majorant::{DenseMonomials, Majorant};

/// A polynomial in y and δ of degree one: its constant, and its terms that are not zero.
struct LinearForm<E> {
    constant: E,
    terms: Vec<(usize, E)>,
}

/// The point x₀ and the matrices S, V and Z, by rows. Every entry is a single point.
pub(super) struct Frame<'a, A: Approximate> {
    equations: &'a Evaluator<A>,
    /// x₀ + V·y + S·δ for each unknown, then p₀ + δ for each parameter.
    forms: Vec<LinearForm<A::Element>>,
    z: Vec<Vec<A::Element>>,
}

impl<'a, A: Approximate> Frame<'a, A> {
    /// `centre` is x₀ and p₀, `y` about the inverse of the Jacobian there, and `v` about unitary.
    pub(super) fn new(
        equations: &'a Evaluator<A>,
        centre: &[A::Element],
        y: &[Vec<A::Element>],
        v: &[Vec<A::Element>],
    ) -> Self {
        let (discs, n, jacobian) = (equations.field(), y.len(), equations.jacobian(centre));
        let dot = |pairs: &mut dyn Iterator<Item = (A::Element, &A::Element)>| {
            let mut sum = discs.zero();
            pairs.for_each(|(a, b)| discs.add_product_roughly(&mut sum, &a, b));
            discs.midpoint(&sum)
        };
        // The last parameter is the imaginary unit, which does not move.
        let moving = centre.len() - 1;
        let form = |i: usize| {
            let s = |k: usize| dot(&mut y[i].iter().zip(&jacobian).map(|(y, row)| (discs.neg(y), &row[k])));
            let mut terms: Vec<_> = match i < n {
                true => v[i].iter().cloned().chain((n..moving).map(s)).enumerate().collect(),
                false => Vec::from_iter((i < moving).then(|| (i, discs.one()))),
            };
            terms.retain(|(_, entry)| !discs.is_zero(entry));
            LinearForm { constant: centre[i].clone(), terms }
        };
        let z = |i: usize, j: usize| dot(&mut v.iter().zip(y).map(|(v, y)| (discs.conjugate(&v[i]), &y[j])));
        let z = (0..n).map(|i| (0..n).map(|j| z(i, j)).collect()).collect();
        Self { equations, forms: (0..centre.len()).map(form).collect(), z }
    }

    /// Whether x₀, S and V are real.
    pub(super) fn is_real(&self) -> bool {
        let is_real = |entry: &A::Element| self.equations.field().conjugate(entry) == *entry;
        let unknowns = &self.forms[..self.z.len()];
        unknowns.iter().all(|form| is_real(&form.constant) && form.terms.iter().all(|term| is_real(&term.1)))
    }

    /// `sum += factor * form`, for dense polynomials on `monomials`.
    fn add_product(
        &self,
        monomials: &DenseMonomials,
        sum: &mut [A::Element],
        factor: &[A::Element],
        form: usize,
    ) {
        let (discs, form) = (self.equations.field(), &self.forms[form]);
        for (place, c) in factor.iter().enumerate().filter(|(_, c)| !discs.is_zero(c)) {
            discs.add_product_roughly(&mut sum[place], c, &form.constant);
            for (variable, entry) in &form.terms {
                discs.add_product_roughly(&mut sum[monomials.times(place, *variable)], c, entry);
            }
        }
    }

    /// One equation, in y and δ.
    fn expand(&self, monomials: &DenseMonomials, row: usize) -> Vec<A::Element> {
        let discs = self.equations.field();
        let mut sum = vec![discs.zero(); monomials.count()];
        for (coefficient, variables) in self.equations.terms(row) {
            let Some((&last, others)) = variables.split_last() else {
                sum[0] = discs.add(&sum[0], coefficient);
                continue;
            };
            let mut product = vec![coefficient.clone()];
            for (degree, &variable) in (1..).zip(others) {
                let mut next = vec![discs.zero(); monomials.count_to(degree)];
                self.add_product(monomials, &mut next, &product, variable);
                product = next;
            }
            self.add_product(monomials, &mut sum, &product, last);
        }
        sum
    }

    /// The moduli of the coefficients of g.
    pub(super) fn majorant<'m>(&self, monomials: &'m DenseMonomials) -> Majorant<'m> {
        let discs = self.equations.field();
        let expanded: Vec<_> = (0..self.z.len()).map(|row| self.expand(monomials, row)).collect();
        let moduli = |(i, z): (usize, &Vec<A::Element>)| {
            let mut sum = vec![discs.zero(); monomials.count()];
            sum[monomials.times(0, i)] = discs.neg(&discs.one());
            for (z, equation) in z.iter().zip(&expanded).filter(|(z, _)| !discs.is_zero(z)) {
                for (sum, c) in sum.iter_mut().zip(equation).filter(|(_, c)| !discs.is_zero(c)) {
                    discs.add_product_roughly(sum, z, c);
                }
            }
            sum.iter().map(|c| discs.magnitude(c).to_f64()).collect()
        };
        Majorant::new(monomials, self.z.iter().enumerate().map(moduli).collect())
    }

    /// The radii about x₀ of the hull, given those of y and then of δ.
    pub(super) fn hull(&self, radii: &[f64]) -> Vec<Magnitude> {
        let reach = |(variable, entry): &(usize, _)| {
            self.equations.field().magnitude(entry) * Magnitude::new(radii[*variable], 0)
        };
        let sum = |form: &LinearForm<_>| form.terms.iter().map(reach).fold(Magnitude::ZERO, |a, b| a + b);
        self.forms[..self.z.len()].iter().map(sum).collect()
    }
}
