//! Normal forms, action matrices and changes of order against plain division.

use gb_arith::{Field, PrimeField, Rationals};
use gb_poly::{Control, Monomial, Order, Polynomial, PolynomialList, Ring};
use gb_quotient::{Quotient, Reducer};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Terms = Vec<(i64, Vec<u32>)>;

fn order() -> impl Strategy<Value = Order> {
    prop_oneof![
        Just(Order::Grevlex),
        Just(Order::Grlex),
        Just(Order::Lex),
        (0..=3usize).prop_map(Order::Elimination),
        vec(1..5u32, 3).prop_map(Order::Weights),
    ]
}

fn terms() -> impl Strategy<Value = Terms> {
    vec((-3..4i64, vec(0..6u32, 3)), 0..12)
}

fn polynomial<F: Field>(ring: &Ring<F>, terms: Terms) -> Polynomial<F::Element> {
    let term =
        |(c, e): (i64, Vec<u32>)| (ring.field().integer(&c.into()), Monomial::from_exponents(&e).unwrap());
    ring.polynomial(terms.into_iter().map(term)).unwrap()
}

/// Pure powers with smaller tails, which are a reduced basis since their leads are coprime.
fn complete_intersection<F: Field>(ring: &Ring<F>, tails: &[(u32, Terms)]) -> PolynomialList<F::Element> {
    let element = |(variable, (degree, tail)): (usize, &(u32, Terms))| {
        let lead = Monomial::from_powers([(variable, *degree)]).unwrap();
        let standard = |e: &[u32]| e.iter().zip(tails).map(|(e, (degree, _))| e % degree).collect();
        let mut tail = polynomial(ring, tail.iter().map(|(c, e)| (*c, standard(e))).collect()).into_terms();
        tail.retain(|(_, monomial)| ring.order().compare(monomial, &lead).is_lt());
        ring.polynomial(tail.into_iter().chain([(ring.field().one(), lead)])).unwrap()
    };
    // In the Boolean ring a variable of degree 2 is left free.
    tails
        .iter()
        .enumerate()
        .filter(|(_, (degree, _))| !ring.is_boolean() || *degree == 1)
        .map(element)
        .collect()
}

fn check<F: Field>(ring: &Ring<F>, tails: &[(u32, Terms)], orders: &[Order], sample: &Terms) {
    let control = Control::default();
    let first = complete_intersection(ring, tails);
    let degree = tails.iter().map(|(degree, _)| *degree as usize).product();
    let mut quotient = Quotient::new(ring, &first, &control).unwrap();
    for order in orders {
        let basis = quotient.basis_in(order, &control).unwrap();
        let target = ring.reshaped(3, order.clone()).unwrap();
        quotient = Quotient::new(&target, &basis, &control).unwrap();
        // Members of the ideal whose leads leave the right number of monomials are a Gröbner basis.
        assert_eq!(quotient.degree(), degree);
        for element in basis.iter() {
            assert_eq!(target.monic(&target.image(&element, Clone::clone).unwrap()), element);
            let moved = ring.image(&element, Clone::clone).unwrap();
            assert!(ring.divide(&moved, &first.to_vec(), &control).unwrap().remainder.is_zero());
            let terms = element.terms().iter();
            let reducible = terms.flat_map(|(_, m)| basis.leading_monomials().filter(|lead| lead.divides(m)));
            assert_eq!(reducible.count(), 1);
        }

        let remainder = |p: &Polynomial<_>| target.divide(p, &basis.to_vec(), &control).unwrap().remainder;
        let standard = quotient.standard_monomials().to_vec();
        let expand = |vector: Vec<_>| target.polynomial(vector.into_iter().zip(standard.clone())).unwrap();
        let sample = polynomial(&target, sample.clone());
        let form = Reducer::new(&target, &basis).unwrap().normal_form(&sample, &control).unwrap();
        assert_eq!(form, remainder(&sample));
        let vector = quotient.coordinates(&sample, &control).unwrap();
        assert_eq!(expand(vector.clone()), form);
        for variable in 0..3 {
            let (field, matrix) = (ring.field(), quotient.action_matrix(variable, &control).unwrap());
            let multiple = target.mul_term(&form, &field.one(), &Monomial::variable(variable)).unwrap();
            let image = matrix.apply(&vector);
            assert_eq!(field.dot(&image, &image), field.dot(&matrix.apply_transposed(&image), &vector));
            assert_eq!(expand(image), remainder(&multiple));
        }
    }
}

#[test]
fn high_powers_are_reduced_by_squaring() {
    let ring = Ring::new(PrimeField::new(32003).unwrap(), 1, Order::Lex).unwrap();
    let basis = PolynomialList::from_iter([polynomial(&ring, vec![(1, vec![2]), (-3, vec![0])])]);
    let power = polynomial(&ring, vec![(1, vec![2_000_000_001])]);
    let form = Reducer::new(&ring, &basis).unwrap().normal_form(&power, &Control::default()).unwrap();
    assert_eq!(form.terms(), [(ring.field().pow(&3, 1_000_000_000), Monomial::variable(0))]);
}

#[test]
fn normal_forms_in_positive_dimension_equal_remainders() {
    let (ring, control) =
        (Ring::new(PrimeField::new(101).unwrap(), 3, Order::Lex).unwrap(), Control::default());
    let basis = [polynomial(&ring, vec![(1, vec![1, 1, 0]), (2, vec![0, 0, 3]), (3, vec![0, 1, 0])])];
    let mut reducer = Reducer::new(&ring, &basis.iter().cloned().collect()).unwrap();
    let sample = polynomial(&ring, (1..30).map(|k| (k.into(), vec![k % 11, k % 7, k * k % 13])).collect());
    let remainder = ring.divide(&sample, &basis, &control).unwrap().remainder;
    assert_eq!(reducer.normal_form(&sample, &control), Ok(remainder));
}

#[test]
fn the_unit_ideal_has_an_empty_quotient() {
    let (ring, control) = (Ring::new(PrimeField::TWO, 2, Order::Grevlex).unwrap(), Control::default());
    let one = PolynomialList::from_iter([ring.constant(1)]);
    let mut quotient = Quotient::new(&ring, &one, &control).unwrap();
    assert_eq!(quotient.degree(), 0);
    assert_eq!(quotient.basis_in(&Order::Lex, &control), Ok(one));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), ..ProptestConfig::default() })]

    #[test]
    fn over_prime_fields(
        prime in prop::sample::select(vec![2, 3, 32003, (1 << 31) - 1, u64::MAX - 58]),
        (start, orders, sample) in (order(), vec(order(), 2), terms()),
        tails in vec((1..5u32, terms()), 3),
    ) {
        check(&Ring::new(PrimeField::new(prime).unwrap(), 3, start).unwrap(), &tails, &orders, &sample);
    }

    #[test]
    fn over_the_rationals_and_the_boolean_ring(
        (start, orders, sample) in (order(), vec(order(), 2), terms()),
        tails in vec((1..3u32, terms()), 3),
    ) {
        check(&Ring::new(Rationals, 3, start.clone()).unwrap(), &tails, &orders, &sample);
        check(&Ring::boolean(3, start).unwrap(), &tails, &orders, &sample);
    }
}
