//! SSG and SingleStep against Buchberger's algorithm and the paper's claims.
//! In a debug build every run here also asserts Lemmas 8 to 12 at each step.

use crate::common::*;
use gb_arith::{Field, PrimeField, Rationals};
use gb_buchberger::Buchberger;
use gb_poly::families::Family;
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, Ring};
use gb_signature::SignatureOrder::{self, Pot, Schreyer, Top, Weighted};
use gb_signature::{Options, SignatureBasis, SingleStep, single_step, ssg, ssg_step};
use proptest::collection::vec;
use proptest::prelude::*;

fn options(order: SignatureOrder, cofactors: bool) -> Options {
    let mut options = Options::default();
    (options.order, options.cofactors) = (order, cofactors);
    options
}

fn prime_ring(prime: u64, variables: usize, order: Order) -> Ring<PrimeField> {
    Ring::new(PrimeField::new(prime).unwrap(), variables, order).unwrap()
}

fn assert_cofactors<F: Field>(ring: &Ring<F>, system: &[Polynomial<F::Element>], basis: &SignatureBasis<F>) {
    let combine = |cofactors: Vec<Polynomial<F::Element>>| {
        assert_eq!(cofactors.len(), system.len());
        cofactors
            .iter()
            .zip(system)
            .fold(Polynomial::zero(), |sum, (u, f)| ring.add(&sum, &ring.mul(u, f).unwrap()))
    };
    for (position, g) in basis.reduced().iter().enumerate() {
        assert_eq!(combine(basis.cofactors(position).unwrap()), g);
    }
    for r in basis.elements() {
        let cofactors = r.cofactors.unwrap();
        if let Some(signature) = r.signature.filter(|_| !ring.is_boolean()) {
            assert_eq!(cofactors[signature.index].leading_monomial(), Some(&signature.monomial));
        }
        assert_eq!(combine(cofactors), ring.polynomial(r.polynomial.into_terms()).unwrap());
    }
}

fn assert_all_agree<F: Field>(ring: &Ring<F>, system: &[Terms], weights: &[Monomial], cofactors: bool) {
    let (system, control) = (polynomials(ring, system), Control::default());
    let expected = classical(ring, &system);
    let orders = [Pot, Top, Schreyer, Weighted(weights[..system.len()].to_vec())];
    let at_once = orders.map(|order| single_step(ring, &system, &options(order, cofactors), &control));
    for basis in at_once.into_iter().chain([ssg(ring, &system, &options(Pot, cofactors), &control)]) {
        let basis = basis.unwrap();
        assert_eq!(basis.reduced(), &expected);
        if cofactors {
            assert_cofactors(ring, &system, &basis);
        }
    }
}

fn dense_form(ring: &Ring<PrimeField>, degree: u32, coefficients: &[u64]) -> Polynomial<u64> {
    let tuples = 0..ring.variables().pow(degree);
    let factors =
        |tuple: usize| (0..degree).map(move |k| (tuple / ring.variables().pow(k) % ring.variables(), 1));
    let monomials = tuples.map(|tuple| Monomial::from_powers(factors(tuple)).unwrap());
    ring.polynomial(coefficients.iter().copied().zip(monomials)).unwrap()
}

/// The leading monomials of I : f under grevlex, from I ∩ (f) = (s·I + (1 - s)·f) ∩ k[x].
fn colon_leads(ideal: &[Polynomial<u64>], f: &Polynomial<u64>) -> Vec<Monomial> {
    let ring = prime_ring(101, VARIABLES + 1, Order::Elimination(1));
    let shift =
        |t: &Monomial, s| Monomial::from_powers(t.powers().map(|(v, e)| (v + 1, e)).chain([(0, s)])).unwrap();
    let lift =
        |p: &Polynomial<u64>, s| ring.polynomial(p.terms().iter().map(|(c, t)| (*c, shift(t, s)))).unwrap();
    let system: Vec<_> =
        ideal.iter().map(|g| lift(g, 1)).chain([ring.sub(&lift(f, 0), &lift(f, 1))]).collect();
    let unshift = |t: &Monomial| Monomial::from_powers(t.powers().map(|(v, e)| (v - 1, e))).unwrap();
    let basis = classical(&ring, &system);
    basis
        .leading_monomials()
        .filter(|t| t.exponent(0) == 0)
        .map(|t| unshift(t).colon(&f.terms()[0].1))
        .collect()
}

fn forms() -> impl Strategy<Value = Vec<(u32, Vec<u64>)>> {
    vec((1..4u32, vec(1..2147483647u64, 64)), 2..5)
}

#[test]
fn the_classical_systems_have_their_known_s_bases() {
    let known = [
        (Family::Katsura, 5, [(16, 0), (25, 1), (14, 1)]),
        (Family::Katsura, 6, [(32, 0), (47, 3), (23, 3)]),
        (Family::Cyclic, 4, [(7, 1), (16, 4), (7, 1)]),
        (Family::Cyclic, 5, [(39, 0), (112, 7), (44, 5)]),
    ];
    for (family, n, counts) in known {
        let ring = prime_ring(32003, n, Order::Grevlex);
        let found = [Pot, Top, Schreyer].map(|order| {
            let control = Control::default();
            let basis = single_step(&ring, &family.system(&ring).unwrap(), &options(order, false), &control);
            assert_eq!(
                control.counted(Counter::SignatureElements),
                Some(basis.unwrap().elements().len() as u64)
            );
            (
                control.counted(Counter::SignatureElements).unwrap(),
                control.counted(Counter::ZeroReductions).unwrap(),
            )
        });
        assert_eq!(found, counts, "{family:?} {n}");
    }
}

#[test]
fn misuse_is_an_error_and_an_interrupted_run_stays_failed() {
    let (ring, control) = (prime_ring(7, 3, Order::Grevlex), Control::default());
    let system = Family::Cyclic.system(&ring).unwrap();
    assert!(matches!(
        SingleStep::new(&ring, &system, &options(Weighted(vec![]), false)),
        Err(Error::Invalid(_))
    ));
    let mut run = SingleStep::new(&ring, &system, &Options::default()).unwrap();
    assert!(matches!(run.insert(&system[0], &Monomial::one(), Some(3)), Err(Error::Invalid(_))));
    control.cancel();
    assert_eq!(run.step(&control), Err(Error::Cancelled));
    assert_eq!(run.finish(&Control::default()).err(), Some(Error::Cancelled));
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn every_order_agrees_over_prime_fields(
        system in system(), order in order(), weights in vec(monomial(), 5), cofactors: bool,
        prime in prop::sample::select(vec![2, 7, 32003, 18446744073709551557]),
    ) {
        assert_all_agree(&prime_ring(prime, VARIABLES, order), &system, &weights, cofactors);
    }

    #[test]
    fn every_order_agrees_over_the_rationals(system in system(), weights in vec(monomial(), 5)) {
        assert_all_agree(&Ring::new(Rationals, VARIABLES, Order::Grevlex)?, &system, &weights, true);
    }

    #[test]
    fn every_order_agrees_in_the_boolean_ring(system in system(), order in order(), weights in vec(monomial(), 5)) {
        assert_all_agree(&Ring::boolean(VARIABLES, order)?, &system, &weights, true);
    }

    #[test]
    fn a_generator_may_join_at_any_time_and_place(
        system in system(), weight in monomial(), steps in 0..12, before in 0..6usize,
        order in prop::sample::select(vec![Pot, Top, Schreyer]),
    ) {
        let (ring, control) = (prime_ring(101, VARIABLES, Order::Grevlex), Control::default());
        let system = polynomials(&ring, &system);
        let (late, early) = system.split_last().unwrap();
        let mut run = SingleStep::new(&ring, early, &options(order, true))?;
        for _ in 0..steps {
            run.step(&control)?;
        }
        prop_assert_eq!(run.insert(late, &weight, (before < early.len()).then_some(before))?, early.len());
        let basis = run.finish(&control)?;
        prop_assert_eq!(basis.reduced(), &classical(&ring, &system));
        assert_cofactors(&ring, &system, &basis);
    }

    /// By Lemma 15, an element is needed unless a multiple of another has its leading monomial and no
    /// greater signature. And the syzygies' signatures must lead the colon ideal I₀ : f.
    #[test]
    fn one_step_gives_the_minimal_s_basis(system in system(), order in order()) {
        let (ring, control) = (prime_ring(101, VARIABLES, order.clone()), Control::default());
        let system = polynomials(&ring, &system);
        let (f, earlier) = system.split_last().unwrap();
        let start = classical(&ring, earlier).to_vec();
        let basis = ssg_step(&ring, &start, f, &options(Pot, true), &control)?;
        prop_assert_eq!(basis.reduced(), &classical(&ring, &system));
        assert_cofactors(&ring, &[start.clone(), vec![f.clone()]].concat(), &basis);
        let elements: Vec<_> = basis.elements().collect();
        for (i, h) in elements.iter().enumerate() {
            for r in elements.iter().enumerate().filter(|(j, _)| *j != i).map(|(_, r)| r) {
                let Some(t) = h.polynomial.terms()[0].1.div(&r.polynomial.terms()[0].1) else { continue };
                let needed = match (&r.signature, &h.signature) {
                    (Some(r), Some(h)) => order.compare(&t.mul(&r.monomial)?, &h.monomial).is_gt(),
                    (r, _) => r.is_some(),
                };
 prop_assert!(needed);
            }
        }
        let signatures: Vec<_> = basis.syzygies().iter().map(|sigma| sigma.monomial.clone()).collect();
        let monomial_ideal = |monomials: &[Monomial]| {
            classical(&ring, &polynomials(&ring, &Vec::from_iter(monomials.iter().map(|t| vec![(1, t.clone())]))))
        };
        if order == Order::Grevlex && !f.is_zero() {
            prop_assert_eq!(monomial_ideal(&signatures), monomial_ideal(&colon_leads(&start, f)));
        }
    }

    /// At most as many random forms as variables are a regular sequence.
    #[test]
    fn nothing_reduces_to_zero_on_a_regular_sequence(forms in forms()) {
        let (ring, control) = (prime_ring(2147483647, 4, Order::Grevlex), Control::default());
        let system: Vec<_> = forms.iter().map(|(degree, c)| dense_form(&ring, *degree, c)).collect();
        single_step(&ring, &system, &options(Pot, false), &control)?;
        ssg(&ring, &system, &Options::default(), &control)?;
        prop_assert_eq!(control.counted(Counter::ZeroReductions), Some(0));
    }

    #[test]
    fn a_greatest_degree_truncates_a_homogeneous_basis(forms in forms(), most in 0..6u32) {
        let (ring, control) = (prime_ring(2147483647, 4, Order::Grevlex), Control::default());
        let system: Vec<_> = forms.iter().map(|(degree, c)| dense_form(&ring, *degree, c)).collect();
        let expected = Buchberger::default().max_degree(Some(most)).basis(&ring, &system, &control)?;
        let mut options = Options::default();
        options.max_degree = Some(most);
        prop_assert_eq!(ssg(&ring, &system, &options, &control)?.reduced().clone(), expected.clone());
        prop_assert_eq!(single_step(&ring, &system, &options, &control)?.reduced().clone(), expected);
    }
}
