//! Random systems small enough for the textbook algorithm.

use gb_arith::{Field, PrimeField};
use gb_poly::{Monomial, Order, Polynomial, Ring};
use proptest::collection::vec;
use proptest::prelude::*;

pub(crate) type System = (Ring<PrimeField>, Vec<Polynomial<u64>>);

fn orders(n: usize) -> impl Strategy<Value = Order> {
    let plain = prop::sample::select(vec![Order::Grevlex, Order::Grlex, Order::Lex]);
    prop_oneof![3 => plain, 1 => (0..=n).prop_map(Order::Elimination), 1 => vec(1..4u32, n).prop_map(Order::Weights)]
}

fn systems(ring: Ring<PrimeField>, terms: usize, count: usize) -> impl Strategy<Value = System> {
    let factors = prop_oneof![1 => vec(0..ring.variables(), 0..2), 4 => vec(0..ring.variables(), 2..4)];
    vec(vec((any::<i64>(), factors), 1..=terms), 0..=count).prop_map(move |system| {
        let term = |(coefficient, factors): (i64, Vec<usize>)| {
            let monomial = Monomial::from_powers(factors.into_iter().map(|variable| (variable, 1))).unwrap();
            (ring.field().integer(&coefficient.into()), monomial)
        };
        let system = system.into_iter().map(|terms| ring.polynomial(terms.into_iter().map(term)).unwrap());
        (ring.clone(), system.collect())
    })
}

pub(crate) fn modular() -> impl Strategy<Value = System> {
    let primes = prop::sample::select(vec![2, 3, 32003, (1 << 31) - 1, u64::MAX - 58]);
    (primes, (2..5usize).prop_flat_map(|n| (Just(n), orders(n)))).prop_flat_map(|(prime, (n, order))| {
        systems(Ring::new(PrimeField::new(prime).unwrap(), n, order).unwrap(), 3, 4)
    })
}

pub(crate) fn boolean() -> impl Strategy<Value = System> {
    let shapes = (1..8usize).prop_flat_map(|n| (Just(n), orders(n)));
    shapes.prop_flat_map(|(n, order)| systems(Ring::boolean(n, order).unwrap(), 12, 5))
}
