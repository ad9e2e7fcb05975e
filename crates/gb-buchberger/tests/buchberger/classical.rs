//! The classical loop against the textbook algorithm, and against brute force in the Boolean ring.

use gb_arith::{BigRational, Field, PrimeField, Rationals};
use gb_buchberger::{Buchberger, Selection};
use gb_criteria::Builtin;
use gb_poly::families::Family;
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, Ring};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Basis<F> = Vec<Polynomial<<F as Field>::Element>>;

fn remainder<F: Field>(ring: &Ring<F>, f: &Polynomial<F::Element>, by: &Basis<F>) -> Polynomial<F::Element> {
    ring.divide(f, by, &Control::default()).unwrap().remainder
}

/// Every pair is reduced, the least level first.
fn textbook<F: Field>(ring: &Ring<F>, system: &Basis<F>) -> Basis<F> {
    let mut basis: Basis<F> = system.iter().filter(|f| !f.is_zero()).cloned().collect();
    let mut pairs: Vec<_> = (0..basis.len()).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    loop {
        let lead = |i: usize| basis[i].leading_monomial().unwrap();
        pairs.sort_by_cached_key(|&(i, j)| std::cmp::Reverse(lead(i).lcm(lead(j)).unwrap().degree()));
        let Some((i, j)) = pairs.pop() else { return basis };
        let s = remainder(ring, &ring.s_polynomial(&basis[i], &basis[j]).unwrap(), &basis);
        if !s.is_zero() {
            pairs.extend((0..basis.len()).map(|i| (i, basis.len())));
            basis.push(s);
        }
    }
}

fn is_reduced<F: Field>(ring: &Ring<F>, basis: &Basis<F>) -> bool {
    let ascending = basis.is_sorted_by(|f, g| ring.order().compare(&f.terms()[0].1, &g.terms()[0].1).is_lt());
    let others = |i: usize| [&basis[..i], &basis[i + 1..]].concat();
    ascending
        && basis.iter().enumerate().all(|(i, g)| ring.monic(g) == *g && remainder(ring, g, &others(i)) == *g)
}

/// Cox, Little and O'Shea, *Ideals, Varieties, and Algorithms*, chapter 2, section 7.
#[test]
fn the_textbook_example_over_the_rationals() -> Result<(), Error> {
    let (ring, control) = (Ring::new(Rationals, 2, Order::Grlex)?, Control::default());
    let f = |terms: &[(i32, i32, [u32; 2])]| {
        let term = |&(p, q, e): &(i32, i32, [u32; 2])| {
            (BigRational::new(p.into(), q.into()), Monomial::from_exponents(&e).unwrap())
        };
        ring.polynomial(terms.iter().map(term)).unwrap()
    };
    let system =
        vec![f(&[(1, 1, [3, 0]), (-2, 1, [1, 1])]), f(&[(1, 1, [2, 1]), (-2, 1, [0, 2]), (1, 1, [1, 0])])];
    let reduced = vec![f(&[(1, 1, [0, 2]), (-1, 2, [1, 0])]), f(&[(1, 1, [1, 1])]), f(&[(1, 1, [2, 0])])];
    assert_eq!(Buchberger::default().basis(&ring, &system, &control)?.to_vec(), reduced);
    assert_eq!(textbook(&ring, &system).len(), 5);
    assert_eq!(ring.minimal_basis(&textbook(&ring, &system))?, reduced);

    let minimal = vec![reduced[0].clone(), reduced[1].clone(), f(&[(1, 1, [2, 0]), (7, 1, [1, 1])])];
    assert_eq!(ring.minimal_basis(&minimal)?, minimal);
    assert_eq!(ring.reduced_basis(&minimal, &control)?.to_vec(), reduced);
    Ok(())
}

#[test]
fn it_counts_pairs_and_can_be_cancelled() -> Result<(), Error> {
    let (ring, control) = (Ring::new(PrimeField::TWO, 2, Order::Grevlex)?, Control::default());
    let system = [[2, 0], [1, 1], [0, 2]]
        .map(|e| ring.polynomial([(1, Monomial::from_exponents(&e).unwrap())]).unwrap());
    Buchberger::default().criterion(&Builtin::None).basis(&ring, &system, &control)?;
    assert_eq!([Counter::PairsProcessed, Counter::ZeroReductions].map(|c| control.counted(c)), [Some(3); 2]);
    control.cancel();
    assert_eq!(Buchberger::default().basis(&ring, &system, &control), Err(Error::Cancelled));
    Ok(())
}

#[test]
fn max_degree_truncates_a_homogeneous_basis() -> Result<(), Error> {
    let (ring, control) =
        (Ring::new(PrimeField::new(32003).unwrap(), 5, Order::Grevlex)?, Control::default());
    let system = &Family::Cyclic.system(&ring)?[..4];
    let whole = Buchberger::default().basis(&ring, system, &control)?;
    for degree in 0..9 {
        let part = Buchberger::default().max_degree(Some(degree)).basis(&ring, system, &control)?;
        assert_eq!(part, whole.iter().filter(|g| g.degree() <= Some(degree)).collect());
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    #[test]
    fn it_agrees_with_the_textbook((ring, system) in crate::small_systems::modular()) {
        let (control, plain) = (Control::default(), textbook(&ring, &system));
        let reduced = ring.reduced_basis(&plain, &control)?.to_vec();
        prop_assert!(is_reduced(&ring, &reduced));
        prop_assert!(plain.iter().all(|g| remainder(&ring, g, &reduced).is_zero()));
        prop_assert!(reduced.iter().all(|g| remainder(&ring, g, &plain).is_zero()));
        for selection in [Selection::Normal, Selection::Sugar] {
            prop_assert_eq!(&Buchberger::default().selection(selection).basis(&ring, &system, &control)?.to_vec(), &reduced);
        }
    }

    /// The same zeros make it the same ideal, and one standard monomial for each makes it a Gröbner basis.
    #[test]
    fn boolean_bases_vanish_on_the_points_of_brute_force((ring, system) in crate::small_systems::boolean()) {
        let basis = Buchberger::default().basis(&ring, &system, &Control::default())?.to_vec();
        prop_assert!(is_reduced(&ring, &basis));
        let (mut zeros, mut standard) = (0, 0);
        for bits in 0..1u32 << ring.variables() {
            let point: Vec<_> = (0..ring.variables()).map(|v| u64::from(bits >> v & 1)).collect();
            let vanishes = |list: &[Polynomial<u64>]| list.iter().all(|f| ring.evaluate(f, &point) == Ok(0));
            prop_assert_eq!(vanishes(&basis), vanishes(&system));
            zeros += usize::from(vanishes(&system));
            let monomial = Monomial::from_powers(point.iter().map(|&bit| bit as u32).enumerate())?;
            standard += usize::from(!basis.iter().any(|g| g.terms()[0].1.divides(&monomial)));
        }
        prop_assert_eq!(standard, zeros);
    }
}
