//! Conway's polynomials, found from their definition.

use std::convert::Infallible;

use crate::univariate::Univariate;
use crate::{Field, PrimeField};

/// The distinct prime factors of a small number.
pub(super) fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    while let Some(factor) = (2..=number).find(|&factor| number.is_multiple_of(factor)) {
        factors.push(factor);
        while number.is_multiple_of(factor) {
            number /= factor;
        }
    }
    factors
}

/// The ascending coefficients of the first x^k − c₁x^(k−1) + c₂x^(k−2) − …, by (c₁, c₂, …), whose root
/// generates all units, and has for its norm in each subfield a root of that subfield's polynomial.
pub(super) fn conway(field: PrimeField, degree: u32) -> Vec<u64> {
    let (p, univariate) = (field.characteristic(), Univariate::<_, Infallible>::unchecked(field));
    let units = p.pow(degree) - 1;
    let subfields = prime_factors(degree.into()).into_iter().map(|factor| degree / factor as u32);
    let subfields: Vec<_> =
        subfields.map(|lower| (units / (p.pow(lower) - 1), conway(field, lower))).collect();
    let factors = prime_factors(units);

    let candidate = |number: u64| {
        let digit = |at: u32| number / p.pow(at) % p;
        let signed = |at: u32| if (degree - at) % 2 == 1 { field.neg(&digit(at)) } else { digit(at) };
        (0..degree).map(signed).chain([1]).collect::<Vec<_>>()
    };
    let qualifies = |modulus: &Vec<u64>| {
        let power = |exponent: u64| {
            let Ok(power) = univariate.power_modulo(&[0, 1], &exponent.into(), modulus);
            power
        };
        let is_root = |x: Vec<u64>, polynomial: &[u64]| {
            let horner = |value: Vec<u64>, c: &u64| {
                let Ok(product) = univariate.mul_modulo(&value, &x, modulus);
                univariate.add_multiple(product, c, &[1])
            };
            polynomial.iter().rfold(Vec::new(), horner).is_empty()
        };
        subfields.iter().all(|(norm, polynomial)| is_root(power(*norm), polynomial))
            && power(units) == [1]
            && factors.iter().all(|factor| power(units / factor) != [1])
    };
    (1..=units).map(candidate).find(qualifies).expect("every finite field has a Conway polynomial")
}
