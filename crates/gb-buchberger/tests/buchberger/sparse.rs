//! Sparse systems with long tails of small steps, which are streamed, skipped by a count, and pruned.

use gb_arith::PrimeField;
use gb_buchberger::{Buchberger, F4, Recording, Steps};
use gb_criteria::Builtin;
use gb_matrix::Workspace;
use gb_poly::{Control, Counter, Monomial, Order, Polynomial, Ring};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const PRIMES: [u64; 6] = [2147483647, 1717986917, 1073741827, 2147483629, 1_000_000_007, 998_244_353];

struct Plainly;

impl Steps for Plainly {}

/// The same small integer coefficients modulo any prime. Some are forms, and some have more equations than unknowns.
fn system(seed: u64, prime: u64) -> (Ring<PrimeField>, Vec<Polynomial<u64>>) {
    let random = &mut SmallRng::seed_from_u64(seed);
    let (variables, is_form) = (random.random_range(4..8), seed.is_multiple_of(3));
    let order = if seed.is_multiple_of(5) { Order::Grlex } else { Order::Grevlex };
    let ring = Ring::new(PrimeField::new(prime).unwrap(), variables, order).unwrap();
    let mut input = Vec::new();
    for _ in 0..random.random_range(3..6) {
        let (top, mut terms) = (random.random_range(2..4), Vec::new());
        for _ in 0..random.random_range(2..5) {
            let degree = if is_form || random.random_bool(0.6) { top } else { random.random_range(0..top) };
            let monomial = Monomial::from_powers((0..degree).map(|_| (random.random_range(0..variables), 1)));
            terms.push((random.random_range(1..4) % prime, monomial.unwrap()));
        }
        input.push(ring.polynomial(terms).unwrap());
    }
    (ring, input)
}

#[test]
fn a_count_skips_only_pairs_that_vanish() {
    let mut spared = 0;
    for seed in 0..200 {
        let (ring, input) = system(seed, [PRIMES[0], 32003, 5, 3][seed as usize % 4]);
        let (counting, plain, criterion) = (Control::default(), Control::default(), Builtin::default());
        let f4 = F4::default().seed(Some(seed).filter(|seed| seed % 7 > 0));
        let basis = f4.basis(&ring, &input, &counting).unwrap();
        assert!(basis == f4.criterion(&criterion).basis(&ring, &input, &plain).unwrap(), "{seed}");
        assert!(basis == Buchberger::default().basis(&ring, &input, &Control::default()).unwrap(), "{seed}");
        spared +=
            usize::from(counting.counted(Counter::PairsProcessed) < plain.counted(Counter::PairsProcessed));
    }
    // An optimised build counts only after far larger matrices.
    assert!(spared > 20 || !cfg!(debug_assertions), "{spared}");
}

#[test]
fn companions_and_pruned_replays_give_the_basis_of_a_run_of_their_own() {
    let (f4, control) = (F4::default().seed(Some(1)), Control::default());
    for seed in 0..60 {
        let images = PRIMES.map(|prime| system(seed, prime));
        let expected = images.each_ref().map(|(ring, input)| F4::default().basis(ring, input, &control).ok());
        let systems = images.each_ref().map(|(ring, input)| (*ring.field(), &input[..]));
        let (ring, input) = &images[0];
        let mut workspace = Workspace::recording(ring, Recording::Redundant, &control);
        systems[1..3]
            .iter()
            .for_each(|&(field, input)| workspace.matrices().accompany(field, input.to_vec()));
        f4.complete(&mut Plainly, &mut workspace, ring, input, &control).unwrap();
        let (basis, trace) = workspace.into_traced().unwrap();
        let mut trace = trace.unwrap();
        assert!(Some(basis) == expected[0] && trace.take_companions() == expected[1..3], "{seed}");
        for count in [1, PRIMES.len()] {
            assert!(
                trace.replay_primes(&systems[PRIMES.len() - count..], &control).unwrap()
                    == expected[PRIMES.len() - count..],
                "{seed}"
            );
        }
    }
}

#[test]
fn a_companion_is_right_or_else_dropped() {
    let (control, mut dropped) = (Control::default(), 0);
    for seed in 0..100 {
        // Modulo so small a prime, numbers often vanish that do not modulo the other.
        let primes = if seed % 2 == 0 { [PRIMES[0], 7] } else { [7, PRIMES[0]] };
        let [(ring, input), (other, image)] = primes.map(|prime| system(seed, prime));
        let mut workspace = Workspace::recording(&ring, Recording::Redundant, &control);
        workspace.matrices().accompany(*other.field(), image.clone());
        F4::default().seed(Some(1)).complete(&mut Plainly, &mut workspace, &ring, &input, &control).unwrap();
        match &workspace.into_traced().unwrap().1.unwrap().take_companions()[0] {
            Some(basis) => {
                assert!(*basis == Buchberger::default().basis(&other, &image, &control).unwrap(), "{seed}")
            }
            None => dropped += 1,
        }
    }
    assert!((10..90).contains(&dropped), "{dropped}");
}

#[test]
fn what_an_interlude_finds_joins_the_input() {
    struct Finder(Vec<Polynomial<u64>>);
    impl Steps for Finder {
        fn interlude(&mut self) -> Result<Option<Vec<Polynomial<u64>>>, gb_poly::Error> {
            Ok(Some(std::mem::take(&mut self.0)))
        }
    }
    for seed in 0..20 {
        let ((ring, input), control) = (system(seed, PRIMES[0]), Control::default());
        let (mut workspace, (first, rest)) = (Workspace::new(&ring, &control), input.split_at(2));
        F4::default().complete(&mut Finder(rest.to_vec()), &mut workspace, &ring, first, &control).unwrap();
        assert!(workspace.into_reduced() == Buchberger::default().basis(&ring, &input, &control), "{seed}");
    }
}
