//! F4 against the textbook algorithm, which reduces every S-polynomial by plain division.

use gb_arith::{Field, PrimeField, Rationals, axioms};
use gb_buchberger::{Buchberger, F4, Recording, Steps};
use gb_matrix::Workspace;
use gb_poly::families::Family;
use gb_poly::{Control, Counter, Monomial, Order, Polynomial, Ring};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::own_field::{self, Bytes};

const PRIMES: [u64; 7] = [2, 3, 32003, 65537, 2147483647, 2147483659, 18446744073709551557];

fn textbook(ring: &Ring<PrimeField>, input: &[Polynomial<u64>]) -> Vec<Polynomial<u64>> {
    let remainder = |p: &_, by: &[_]| ring.divide(p, by, &Control::default()).unwrap().remainder;
    let by_lead = |a: &Polynomial<u64>, b: &Polynomial<u64>| {
        ring.order().compare(a.leading_monomial().unwrap(), b.leading_monomial().unwrap())
    };
    let mut basis: Vec<Polynomial<u64>> = Vec::new();
    let mut waiting: Vec<_> =
        input.iter().filter_map(|p| Some((p.leading_monomial()?.clone(), p.clone()))).collect();
    while let Some(least) =
        (0..waiting.len()).min_by(|&a, &b| ring.order().compare(&waiting[a].0, &waiting[b].0))
    {
        let new = ring.monic(&remainder(&waiting.swap_remove(least).1, &basis));
        if let Some(lead) = new.leading_monomial() {
            let level = |old: &Polynomial<u64>| lead.lcm(old.leading_monomial().unwrap()).unwrap();
            waiting.extend(basis.iter().map(|old| (level(old), ring.s_polynomial(old, &new).unwrap())));
            basis.push(new);
            basis.sort_by(by_lead);
        }
    }
    let mut reduced: Vec<Polynomial<u64>> = Vec::new();
    for element in basis {
        reduced.extend(Some(remainder(&element, &reduced)).filter(|p| !p.is_zero()));
    }
    reduced
}

fn order() -> impl Strategy<Value = Order> {
    prop_oneof![
        Just(Order::Grevlex),
        Just(Order::Grlex),
        Just(Order::Lex),
        (1..3usize).prop_map(Order::Elimination),
        vec(1..4u32, 3).prop_map(Order::Weights),
    ]
}

fn system(ring: &Ring<PrimeField>, terms: &[Vec<(u64, Vec<usize>)>]) -> Vec<Polynomial<u64>> {
    let term = |(c, variables): &(u64, Vec<usize>)| {
        (ring.field().reduce(*c), Monomial::from_powers(variables.iter().map(|&v| (v, 1))).unwrap())
    };
    terms.iter().map(|terms| ring.polynomial(terms.iter().map(term)).unwrap()).collect()
}

#[test]
fn neither_threads_nor_seeds_change_the_basis() {
    for (prime, family, n) in [(2, Family::Cyclic, 6), (3, Family::Katsura, 8), (65521, Family::Noon, 5)]
        .into_iter()
        .chain([(2147483647, Family::Eco, 8), (PRIMES[6], Family::Cyclic, 6)])
    {
        let ring = Ring::new(PrimeField::new(prime).unwrap(), n, Order::Grevlex).unwrap();
        let input = family.system(&ring).unwrap();
        let expected = Buchberger::default().basis(&ring, &input, &Control::default()).unwrap();
        for (threads, seed) in [(1, None), (1, Some(1)), (2, Some(2)), (8, Some(3)), (8, None)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let basis = pool.install(|| F4::default().seed(seed).basis(&ring, &input, &Control::default()));
            assert!(basis.unwrap() == expected, "{family:?} modulo {prime}, {threads} threads");
        }
    }
}

#[test]
fn a_field_of_the_caller_runs_on_f4_and_in_a_trace() {
    own_field::main().unwrap();
    axioms::check(&Bytes, &[0, 1, 2, 0x53, 0xff]).unwrap();
    let (ring, control) = (Ring::new(Bytes, 6, Order::Grevlex).unwrap(), Control::default());
    let quadrics = |salt: u64| -> Vec<_> {
        let term = |k: u64, at: u64| {
            let factors = [at / 7, at % 7].into_iter().filter(|&v| v < 6).map(|v| (v as usize, 1));
            (((k * 49 + at + salt).pow(5) % 257) as u8, Monomial::from_powers(factors).unwrap())
        };
        (0..6).map(|k| ring.polynomial((0..49).map(|at| term(k, at))).unwrap()).collect()
    };
    for input in [quadrics(0), quadrics(1), Family::Cyclic.system(&ring).unwrap()] {
        let expected = Buchberger::default().basis(&ring, &input, &control).unwrap();
        for seed in [None, Some(1)] {
            let (basis, trace) =
                F4::default().seed(seed).learn(&ring, &input, Recording::Redundant, &control).unwrap();
            assert!(basis == expected && trace.replay(Bytes, &input, &control).unwrap() == Some(basis));
        }
    }
}

#[test]
fn a_field_that_draws_no_random_elements_has_every_row_reduced() {
    let (ring, control) = (Ring::new(Rationals, 5, Order::Grevlex).unwrap(), Control::default());
    let input = Family::Cyclic.system(&ring).unwrap();
    let basis = F4::default().seed(Some(1)).basis(&ring, &input, &control);
    assert!(basis == Buchberger::default().basis(&ring, &input, &control));
}

#[test]
fn ten_thousand_variables_work() {
    let ring = Ring::new(PrimeField::new(101).unwrap(), 10_000, Order::Grevlex).unwrap();
    let chain: Vec<_> =
        (0..100).map(|i| vec![(1, vec![100 * i, 100 * i]), (100, vec![100 * i + 99])]).collect();
    let mut input = system(&ring, &chain);
    input.extend(system(&ring, &[vec![(1, vec![0, 9900]), (1, vec![])]]));
    let basis = F4::default().basis(&ring, &input, &Control::default()).unwrap();
    assert!(basis == Buchberger::default().basis(&ring, &input, &Control::default()).unwrap());
    assert!(basis.len() > input.len());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), ..ProptestConfig::default() })]

    #[test]
    fn f4_equals_the_textbook(
        prime in prop::sample::select(&PRIMES[..]),
        order in order(),
        terms in vec(vec((any::<u64>(), vec(0..3usize, 0..4)), 1..5), 1..4),
        seed: Option<u64>,
    ) {
        let ring = Ring::new(PrimeField::new(prime).unwrap(), 3, order).unwrap();
        let input = system(&ring, &terms);
        let basis = F4::default().seed(seed).basis(&ring, &input, &Control::default()).unwrap();
        prop_assert_eq!(basis.to_vec(), textbook(&ring, &input));
    }

    #[test]
    fn boolean_bases_vanish_on_exactly_the_solutions(
        lex: bool,
        terms in vec(vec((Just(1), vec(0..9usize, 0..4)), 1..25), 1..7),
        seed: Option<u64>,
    ) {
        let ring = Ring::boolean(9, if lex { Order::Lex } else { Order::Grevlex }).unwrap();
        let input = system(&ring, &terms);
        let basis = F4::default().seed(seed).basis(&ring, &input, &Control::default()).unwrap().to_vec();
        let (mut solutions, mut standard) = (0, 0);
        for bits in 0..512u64 {
            let point: Vec<_> = (0..9).map(|v| bits >> v & 1).collect();
            let solves = |system: &[_]| system.iter().all(|p| ring.field().is_zero(&ring.evaluate(p, &point).unwrap()));
            prop_assert_eq!(solves(&basis), solves(&input));
            let monomial = Monomial::from_powers(point.iter().map(|&bit| bit as u32).enumerate()).unwrap();
            solutions += usize::from(solves(&input));
            standard += usize::from(!basis.iter().any(|p| p.leading_monomial().unwrap().divides(&monomial)));
        }
        prop_assert_eq!(standard, solutions);
    }
}

#[test]
fn a_trace_replays_for_other_coefficients() {
    let control = Control::default();
    let ring = |prime| Ring::new(PrimeField::new(prime).unwrap(), 6, Order::Grevlex).unwrap();
    for family in [Family::Cyclic, Family::Katsura, Family::Eco, Family::Noon] {
        for recording in [Recording::Independent, Recording::Redundant] {
            let (first, engine) = (ring(1_000_000_007), F4::default().seed(Some(1)));
            let (_, trace) =
                engine.learn(&first, &family.system(&first).unwrap(), recording, &control).unwrap();
            for other in [ring(2147483647), ring(PRIMES[6])] {
                let (input, field) = (family.system(&other).unwrap(), *other.field());
                let expected = Some(engine.basis(&other, &input, &control).unwrap());
                assert!(trace.replay(field, &input, &control).unwrap() == expected);
                assert!(trace.replay_inexact(&field, &input, |&c| c as f64, &control).unwrap() == expected);
            }
        }
    }
}

#[test]
fn a_replay_notices_a_term_that_the_recording_lacked() {
    // x + y + z and x + 2y + 8z: the second row's z vanishes modulo 7 alone.
    let terms = [1, 0].map(|k| vec![(1, vec![0]), (2 - k, vec![1]), (8 - 7 * k, vec![2])]);
    let [seven, eleven] = [7, 11].map(|p| Ring::new(PrimeField::new(p).unwrap(), 3, Order::Lex).unwrap());
    let control = Control::default();
    let (_, trace) =
        F4::default().learn(&seven, &system(&seven, &terms), Recording::Independent, &control).unwrap();
    assert_eq!(trace.replay(*eleven.field(), &system(&eleven, &terms), &control), Ok(None));
}

/// Sparse quadrics with few terms, whose last matrices are hollow. `salt` changes the coefficients.
fn hollow_system(ring: &Ring<PrimeField>, salt: u64) -> Vec<Polynomial<u64>> {
    let term = |k: usize, j: usize| {
        let factors = [(k * 5 + j * j) % 9, (k * k + 3 * j + 1) % 11].into_iter().filter(|&v| v < 9);
        (((k * 7 + j) as u64 + salt).pow(3) % 1009 + 1, factors.collect())
    };
    system(ring, &(0..6).map(|k| (0..4).map(|j| term(k, j)).collect()).collect::<Vec<_>>())
}

fn grevlex(prime: u64, variables: usize) -> Ring<PrimeField> {
    Ring::new(PrimeField::new(prime).unwrap(), variables, Order::Grevlex).unwrap()
}

#[test]
fn hollow_matrices_give_the_same_basis_streamed() {
    for (prime, seed) in [(3, Some(1)), (32003, Some(2)), (2147483647, Some(3)), (2147483647, None)] {
        let (ring, control) = (grevlex(prime, 9), Control::default());
        let input = hollow_system(&ring, 0);
        assert!(
            F4::default().seed(seed).basis(&ring, &input, &control)
                == Buchberger::default().basis(&ring, &input, &control)
        );
    }
}

#[test]
fn exponents_outgrow_one_size_of_key_after_another() {
    for (variables, order) in [(40, Order::Grevlex), (40, Order::Lex), (160, Order::Elimination(1))] {
        let (ring, control) =
            (Ring::new(PrimeField::new(101).unwrap(), variables, order).unwrap(), Control::default());
        let mut squares: Vec<_> = (0..9).map(|i| vec![(1, vec![i, 39]), (100, vec![i + 1; 2])]).collect();
        squares[5..].iter_mut().for_each(|equation| equation[0].1.truncate(1));
        squares.push(vec![(1, vec![0; 3]), (1, vec![38])]);
        let input = system(&ring, &squares);
        assert!(
            F4::default().basis(&ring, &input, &control)
                == Buchberger::default().basis(&ring, &input, &control)
        );
    }
}

#[test]
fn lanes_hold_different_primes_or_different_inputs() {
    type Make = fn(&Ring<PrimeField>, u64) -> Vec<Polynomial<u64>>;
    let (katsura, cyclic): (Make, Make) =
        (|ring, _| Family::Katsura.system(ring).unwrap(), |ring, _| Family::Cyclic.system(ring).unwrap());
    let (f4, control) = (F4::default().seed(Some(1)), Control::default());
    for (make, variables) in [(katsura, 8), (cyclic, 6), (hollow_system, 9)] {
        let first = grevlex(1_000_000_007, variables);
        let trace = f4.learn(&first, &make(&first, 0), Recording::Redundant, &control).unwrap().1;
        // Modulo 3 terms vanish, and that must not spoil the other lanes. The last three make a second batch.
        let primes = [2147483647, 3, 1717986917, 1073741827].into_iter().chain([2147483629; 15]);
        let rings: Vec<_> = primes.map(|prime| grevlex(prime, variables)).collect();
        let inputs: Vec<_> = (0..).zip(&rings).map(|(salt, ring)| make(ring, 100 * salt)).collect();
        let systems: Vec<_> =
            rings.iter().zip(&inputs).map(|(ring, input)| (*ring.field(), &input[..])).collect();
        for (lane, found) in trace.replay_primes(&systems, &control).unwrap().into_iter().enumerate() {
            assert!(
                found == (lane != 1).then(|| f4.basis(&rings[lane], &inputs[lane], &control).unwrap()),
                "{lane}"
            );
        }
    }
}

#[test]
fn a_companion_notices_a_row_that_vanished_by_chance() {
    struct Plainly;
    impl Steps for Plainly {}
    // x^2 + y and xy + z have the S-polynomial y^2 - xz, which y^2 + c·xz cancels just where c is -1.
    let terms = |last| {
        [
            vec![(1, vec![0, 0]), (1, vec![1])],
            vec![(1, vec![0, 1]), (1, vec![2])],
            vec![(1, vec![1, 1]), (last, vec![0, 2])],
        ]
    };
    let control = Control::default();
    for (first, last, is_confirmed) in [(7, 6, false), (1_000_003, 6, true), (1_000_003, 32002, false)] {
        let (ring, other) = (grevlex(first, 3), grevlex(32003, 3));
        let (input, image) = (system(&ring, &terms(last)), system(&other, &terms(last)));
        let mut workspace = Workspace::recording(&ring, Recording::Redundant, &control);
        workspace.matrices().accompany(*other.field(), image.clone());
        F4::default().seed(Some(1)).complete(&mut Plainly, &mut workspace, &ring, &input, &control).unwrap();
        let found = workspace.into_traced().unwrap().1.unwrap().take_companions();
        assert!(
            found == [is_confirmed.then(|| F4::default().basis(&other, &image, &control).unwrap())],
            "{first} {last}"
        );
    }
}

#[test]
fn bounded_steps_keep_a_long_chain_linear() {
    let (ring, control) = (grevlex(2147483647, 1000), Control::default());
    let link = |i: usize| vec![(1, vec![i, i + 1]), (5, vec![i]), (i as u64 + 2, vec![])];
    let mut chain: Vec<_> = (0..999).map(link).collect();
    chain.push(vec![(1, vec![0, 0]), (3, vec![])]);
    let basis = F4::default().seed(Some(1)).basis(&ring, &system(&ring, &chain), &control).unwrap();
    // Each variable is a Möbius image of the one before, so there are two solutions.
    assert_eq!(basis.leading_monomials().map(Monomial::degree).sum::<u32>(), 1001);
    assert!(control.counted(Counter::PairsProcessed).unwrap() < 50_000);
}
