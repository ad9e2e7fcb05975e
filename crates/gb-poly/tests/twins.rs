//! Packed monomials and division against plain exponent vectors.

use std::cmp::Ordering;

use gb_arith::PrimeField;
use gb_poly::interned::{Divisors, Table};
use gb_poly::{Control, Error, Limit, MAX_DEGREE, Monomial, Order, Polynomial, Ring};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn order(n: usize) -> impl Strategy<Value = Order> {
    prop_oneof![
        Just(Order::Grevlex),
        Just(Order::Grlex),
        Just(Order::Lex),
        (0..=n).prop_map(Order::Elimination),
        vec(1..5u32, n).prop_map(Order::Weights),
    ]
}

fn plain_compare(order: &Order, a: &[u32], b: &[u32]) -> Ordering {
    let sum = |e: &[u32]| e.iter().sum::<u32>();
    let revlex = || b.iter().rev().cmp(a.iter().rev());
    match order {
        Order::Lex => a.cmp(b),
        Order::Grlex => sum(a).cmp(&sum(b)).then(a.cmp(b)),
        Order::Elimination(k) => plain_compare(&Order::Grevlex, &a[..*k], &b[..*k]).then(plain_compare(
            &Order::Grevlex,
            &a[*k..],
            &b[*k..],
        )),
        Order::Weights(w) => {
            let weigh = |e: &[u32]| e.iter().zip(w).map(|(e, w)| e * w).sum::<u32>();
            weigh(a).cmp(&weigh(b)).then(revlex())
        }
        _ => sum(a).cmp(&sum(b)).then(revlex()),
    }
}

fn ring(boolean: bool, n: usize, order: Order) -> Ring<PrimeField> {
    if boolean { Ring::boolean(n, order) } else { Ring::new(PrimeField::new(101).unwrap(), n, order) }
        .unwrap()
}

fn exponent_lists() -> impl Strategy<Value = (Order, Vec<Vec<u32>>)> {
    let exponent = || prop_oneof![30 => Just(0), 30 => 0..3u32, 3 => 0..9u32, 1 => 0..70000u32];
    let dense = prop_oneof![1..6usize, 60..140usize]
        .prop_flat_map(move |n| (order(n), vec(vec(exponent(), n), 2..5)));
    // A few variables in each monomial, and mostly the same ones, of so many that the records are sparse.
    let spread = |powers: Vec<(usize, u32)>| {
        let mut exponents = vec![0; 2100];
        powers.into_iter().for_each(|(place, exponent)| exponents[place * 299] = exponent);
        exponents
    };
    let sparse = (order(2100), vec(vec((0..8usize, exponent()), 0..12).prop_map(spread), 2..5));
    prop_oneof![3 => dense, 1 => sparse]
}

#[test]
fn degrees_stop_at_the_limit_and_never_wrap() {
    let mut table = Table::new(&ring(false, 2, Order::Lex));
    let x = table.intern(&Monomial::variable(0)).unwrap();
    let almost = table.intern(&Monomial::from_exponents(&[0, MAX_DEGREE - 1]).unwrap()).unwrap();
    let top = table.multiply(x, almost).unwrap();
    assert_eq!(table.degree(top), MAX_DEGREE);
    assert_eq!(table.multiply(top, x), Err(Error::Limit(Limit::Degree)));
    assert_eq!(table.multiply(almost, almost), Err(Error::Limit(Limit::Degree)));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..ProptestConfig::default() })]

    #[test]
    fn the_table_agrees_with_exponent_vectors((order, mut lists) in exponent_lists(), boolean: bool) {
        let cap = if boolean { 1 } else { u32::MAX };
        lists.iter_mut().flatten().for_each(|e| *e = cap.min(*e));
        let mut table = Table::new(&ring(boolean, lists[0].len(), order.clone()));
        let monomial = |e: &[u32]| Monomial::from_exponents(e).unwrap();
        let ids: Vec<_> = lists.iter().map(|e| table.intern(&monomial(e)).unwrap()).collect();
        let mut divisors = Divisors::default();
        ids.iter().for_each(|&id| divisors.push(&table, id));
        for (a, &s) in lists.iter().zip(&ids) {
            let mut products = vec![];
            table.multiply_all(s, &ids, &mut products).unwrap();
            for ((b, &t), &product) in lists.iter().zip(&ids).zip(&products) {
                let each = |f: fn(u32, u32) -> u32| a.iter().zip(b).map(|(&a, &b)| f(a, b).min(cap)).collect::<Vec<_>>();
                let (lcm, colon) = (table.lcm(s, t).unwrap(), table.colon(s, t).unwrap());
                prop_assert_eq!(table.intern(&monomial(&each(|a, b| a + b))), Ok(product));
                prop_assert_eq!(table.intern(&monomial(&each(u32::max))), Ok(lcm));
                prop_assert_eq!(table.monomial(colon), monomial(&each(u32::saturating_sub)));
                prop_assert_eq!(table.compare(s, t), plain_compare(&order, a, b));
                prop_assert_eq!(order.compare(&monomial(a), &monomial(b)), plain_compare(&order, a, b));
                let mut found = vec![];
                divisors.for_each(&table, lcm, |i| found.push(i));
                let divides = |i: &usize| lists[*i].iter().zip(each(u32::max)).all(|(&e, bound)| e <= bound);
                prop_assert_eq!(found, (0..ids.len()).filter(divides).collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn division_multiplies_out(order in order(3), boolean: bool, lists in vec(vec((1..101u64, vec(0..4u32, 3)), 0..6), 2..5)) {
        let ring = ring(boolean, 3, order);
        let term = |(c, e): &(u64, Vec<u32>)| (ring.field().reduce(*c), Monomial::from_exponents(e).unwrap());
        let all: Vec<_> = lists.iter().map(|terms| ring.polynomial(terms.iter().map(term)).unwrap()).collect();
        let division = ring.divide(&all[0], &all[1..], &Control::default()).unwrap();
        let products = division.quotients.iter().zip(&all[1..]).map(|(q, d)| ring.mul(q, d).unwrap());
        prop_assert_eq!(&products.fold(division.remainder.clone(), |sum, p| ring.add(&sum, &p)), &all[0]);
        for lead in all[1..].iter().filter_map(Polynomial::leading_monomial) {
            prop_assert!(division.remainder.terms().iter().all(|(_, m)| !lead.divides(m)));
        }
    }
}
