//! The exact check of a representation. Polynomials are multiplied as their values at one large power of
//! two, so that the fast multiplication of long integers does the work (Kronecker's substitution).

use gb_arith::univariate::Univariate;
use gb_arith::{BigInt, BigRational, BigUint, Rationals, gcd};
use gb_poly::{Control, Error, Monomial, parallel};
use hashbrown::HashMap;
use num_traits::{One, Zero};

use super::RootPart;
use super::lift::cleared;
use crate::system::{Equation, Problem};

/// The value at 2^`bits`.
fn packed(a: &[BigInt], bits: usize) -> BigInt {
    match a.split_at(a.len() / 2) {
        ([], last) => last.first().cloned().unwrap_or_default(),
        (low, high) => packed(low, bits) + (packed(high, bits) << (bits * low.len())),
    }
}

/// Appends the `count` coefficients, each under half of 2^`bits`, of the polynomial with this value.
fn unpack(value: BigInt, bits: usize, count: usize, out: &mut Vec<BigInt>) {
    if count <= 1 {
        return out.push(value);
    }
    let shift = bits * (count / 2);
    let high: BigInt = ((&value >> (shift - 1)) + 1) >> 1;
    unpack(value - (&high << shift), bits, count / 2, out);
    unpack(high, bits, count - count / 2, out);
}

pub(super) fn fractions(a: &[BigInt]) -> Vec<BigRational> {
    a.iter().cloned().map(BigRational::from).collect()
}

/// Whether `f` divides `a` over Q.
pub(super) fn divides(f: &[BigInt], a: &[BigInt], control: &Control) -> Result<bool, Error> {
    // Without its content f divides over the integers if at all, so no fractions arise.
    let content = BigInt::from(f.iter().fold(BigUint::ZERO, |content, c| gcd(&content, c.magnitude())));
    let primitive: Vec<_> = f.iter().map(|c| BigRational::from(c / &content)).collect();
    Ok(Univariate { field: Rationals, check: &|| control.check() }
        .divide(fractions(a), &primitive)?
        .1
        .is_empty())
}

/// The value of `monomial` at `values`, by way of those already `known`.
fn power_product(monomial: &Monomial, values: &[BigInt], known: &mut HashMap<Monomial, BigInt>) -> BigInt {
    let (mut product, mut value) = (Monomial::one(), BigInt::one());
    for x in monomial.powers().flat_map(|(x, exponent)| std::iter::repeat_n(x, exponent as usize)) {
        product = product.mul(&Monomial::variable(x)).expect("it divides a monomial");
        value = known.entry(product.clone()).or_insert_with(|| value * &values[x]).clone();
    }
    value
}

impl RootPart<BigInt> {
    pub(super) fn slope(&self) -> Vec<BigInt> {
        self.f.iter().enumerate().skip(1).map(|(k, c)| c * k).collect()
    }

    /// A multiple of each of `equations` at the numerators over f′, with the denominators cleared.
    pub(super) fn substituted(
        &self,
        equations: &[Equation],
        control: &Control,
    ) -> Result<Vec<Vec<BigInt>>, Error> {
        let integers =
            |f: &Equation| cleared(&f.terms().iter().map(|term| term.0.clone()).collect::<Vec<_>>());
        let (slope, coefficients): (_, Vec<_>) = (self.slope(), equations.iter().map(integers).collect());
        let norm = |a: &Vec<BigInt>| a.iter().map(BigInt::magnitude).sum::<BigUint>().bits() as usize;
        let degree = equations.iter().filter_map(Equation::degree).max().unwrap_or(0) as usize;
        let largest = self.numerators.iter().chain([&slope]).map(norm).max().unwrap_or(0);
        let bits = largest * degree + coefficients.iter().map(norm).max().unwrap_or(0) + 2;
        let values: Vec<_> = self.numerators.iter().map(|a| packed(a, bits)).collect();
        let (slope, mut known, mut all) = (packed(&slope, bits), HashMap::new(), Vec::new());
        for (equation, coefficients) in equations.iter().zip(&coefficients) {
            let (mut sum, mut reached, mut polynomial) = (BigInt::zero(), 0, Vec::new());
            // The order is graded, so the degrees ascend.
            for (c, (_, monomial)) in coefficients.iter().zip(equation.terms()).rev() {
                control.check()?;
                for _ in std::mem::replace(&mut reached, monomial.degree())..monomial.degree() {
                    sum *= &slope;
                }
                sum += c * power_product(monomial, &values, &mut known);
            }
            unpack(sum, bits, (self.f.len() - 2) * reached as usize + 1, &mut polynomial);
            all.push(polynomial);
        }
        Ok(all)
    }

    /// Whether the sum of the unknowns with these weights is t again, so that distinct roots give distinct points.
    fn returns_parameter(&self, weights: &[u64], control: &Control) -> Result<bool, Error> {
        let mut difference = [vec![BigInt::zero()], self.slope()].concat();
        for (numerator, weight) in self.numerators.iter().zip(weights) {
            difference.iter_mut().zip(numerator).for_each(|(sum, c)| *sum -= c * weight);
        }
        divides(&self.f, &difference, control)
    }
}

/// Whether each root of each part gives a solution of its own.
pub(super) fn represents_solutions(
    system: &Problem,
    weights: &[u64],
    parts: &[RootPart<BigInt>],
    control: &Control,
) -> Result<bool, Error> {
    crate::begin(control, "checking over Q");
    for part in parts {
        let values = part.substituted(&system.equations, control)?;
        let holds = parallel::map(values, |value| divides(&part.f, &value, control));
        let holds = holds.into_iter().collect::<Result<Vec<_>, _>>()?;
        if holds.contains(&false) || !part.returns_parameter(weights, control)? {
            return Ok(false);
        }
    }
    Ok(true)
}
