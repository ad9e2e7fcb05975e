//! Small random systems.

use gb_arith::Field;
use gb_buchberger::Buchberger;
use gb_poly::{Control, Monomial, Order, Polynomial, PolynomialList, Ring};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) const VARIABLES: usize = 3;

pub(crate) type Terms = Vec<(i64, Monomial)>;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(cases);
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub(crate) fn order() -> impl Strategy<Value = Order> {
    prop_oneof![
        Just(Order::Grevlex),
        Just(Order::Grlex),
        Just(Order::Lex),
        (0..=VARIABLES).prop_map(Order::Elimination),
        vec(1..4u32, VARIABLES).prop_map(Order::Weights),
    ]
}

pub(crate) fn monomial() -> impl Strategy<Value = Monomial> {
    vec(0..VARIABLES, 0..4)
        .prop_map(|factors| Monomial::from_powers(factors.into_iter().map(|v| (v, 1))).unwrap())
}

/// Inhomogeneous, often not regular, at times with a zero or a repeated generator.
pub(crate) fn system() -> impl Strategy<Value = Vec<Terms>> {
    (vec(vec((-4..5i64, monomial()), 1..5), 1..5), 0..12usize).prop_map(|(mut system, repeated)| {
        system.extend(system.get(repeated).cloned());
        system
    })
}

pub(crate) fn polynomials<F: Field>(ring: &Ring<F>, system: &[Terms]) -> Vec<Polynomial<F::Element>> {
    let term = |(c, t): &(i64, Monomial)| (ring.field().integer(&(*c).into()), t.clone());
    system.iter().map(|terms| ring.polynomial(terms.iter().map(term)).unwrap()).collect()
}

pub(crate) fn classical<F: Field>(
    ring: &Ring<F>,
    system: &[Polynomial<F::Element>],
) -> PolynomialList<F::Element> {
    Buchberger::default().basis(ring, system, &Control::default()).unwrap()
}
