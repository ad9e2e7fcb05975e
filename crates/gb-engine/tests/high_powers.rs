//! Parameters with high exponents: a right answer or a limit, and nothing else.

use gb_arith::{Field, GeneralElement, GeneralField};
use gb_engine::{Algorithm, Exact, Goal, Settings, general_leads};
use gb_poly::{Control, Error, Limit, Monomial, Order, Polynomial, PolynomialList, Ring};

type General = Polynomial<GeneralElement>;

fn ring(characteristic: u64, unknowns: usize) -> Ring<GeneralField> {
    let field = GeneralField::rational_functions(&characteristic.into(), &["a".into(), "b".into()]).unwrap();
    Ring::new(field, unknowns, Order::Grevlex).unwrap()
}

fn settings(algorithm: Algorithm, seed: u64) -> Settings {
    let mut settings = Settings::default();
    (settings.algorithm, settings.seed) = (algorithm, Some(seed));
    settings
}

fn power(ring: &Ring<GeneralField>, unknown: usize, exponent: u32) -> General {
    ring.polynomial([(ring.field().one(), Monomial::from_powers([(unknown, exponent)]).unwrap())]).unwrap()
}

/// The first unknown is `start`, and each further one a power of the one before.
fn tower(ring: &Ring<GeneralField>, start: GeneralElement, exponents: &[u32]) -> Vec<General> {
    let powers = exponents.iter().enumerate().map(|(below, &exponent)| power(ring, below, exponent));
    let sides = [ring.constant(start)].into_iter().chain(powers);
    sides.enumerate().map(|(unknown, side)| ring.sub(&power(ring, unknown, 1), &side)).collect()
}

fn is_over_the_limit<T>(result: Result<T, Error>) -> bool {
    result.err() == Some(Limit::PARAMETER_DEGREE.into())
}

#[test]
fn every_algorithm_stops_at_the_limit() {
    for characteristic in [0, 2] {
        let ring = ring(characteristic, 3);
        let a = ring.field().generator(0);
        let system = tower(&ring, ring.field().pow(&a, 1 << 27), &[4, 4]);
        for &algorithm in Algorithm::ALL {
            let found = GeneralField::basis(&ring, &system, &Goal::default(), &settings(algorithm, 1));
            assert!(is_over_the_limit(found), "{algorithm}");
        }
        // The field is none the worse for it.
        assert!(GeneralField::basis(&ring, &system[..2], &Goal::default(), &Settings::default()).is_ok());
    }
}

#[test]
fn every_division_stops_at_the_limit() {
    let (ring, control) = (ring(0, 1), &Control::default());
    let high = ring.field().pow(&ring.field().generator(0), 1 << 30);
    let (system, square) = (tower(&ring, high.clone(), &[]), [power(&ring, 0, 2)]);
    let list = PolynomialList::from_iter(system.clone());
    assert!(is_over_the_limit(GeneralField::normal_forms(&ring, &list, &square, control)));
    assert!(is_over_the_limit(GeneralField::reduce(&ring, &system, &square, &Settings::default())));
    assert!(is_over_the_limit(GeneralField::refute(&ring, &square, &system, control)));
    assert!(is_over_the_limit(ring.divide(&square[0], &system, control)));
    assert!(is_over_the_limit(ring.mul(&system[0], &system[0])));
    assert!(is_over_the_limit(ring.polynomial([(ring.field().mul(&high, &high), Monomial::one())])));
}

#[test]
fn a_power_that_is_the_identity_on_some_field_is_not_mistaken_for_it() {
    // The last unknown is both a and a^(p^k), so there is no solution.
    for (prime, step, steps) in [(2, 1 << 6, 10), (2, 2, 61), (2, 1 << 8, 8), (3, 9, 19), (2, 1 << 8, 30)] {
        let ring = ring(prime, steps + 1);
        let a = ring.field().generator(0);
        let mut system = tower(&ring, a.clone(), &vec![step; steps]);
        system.push(ring.sub(&power(&ring, steps, 1), &ring.constant(a)));
        for seed in 0..3 {
            match general_leads(&ring, &system, &settings(Algorithm::Auto, seed)) {
                Ok((leads, _)) => assert_eq!(leads, [Monomial::one()]),
                refused => assert!(steps == 30 && is_over_the_limit(refused)),
            }
        }
    }
}

#[test]
fn a_power_that_wraps_around_in_a_sample_is_not_taken_for_a_low_one() {
    let ring = ring(2, 61);
    let system = tower(&ring, ring.field().generator(0), &[2; 60]);
    let mut goal = Goal::default();
    goal.eliminated = (0..60).collect();
    let found = GeneralField::basis(&ring, &system, &goal, &settings(Algorithm::Auto, 1));
    assert!(matches!(found, Err(Error::Limit(_))));
}

#[test]
fn few_terms_of_a_high_degree_are_not_interpolated() {
    let ring = ring(3, 2);
    let (field, one) = (ring.field(), ring.field().one());
    let (a, b) = (field.generator(0), field.generator(1));
    let fraction = field.inv(&field.add(&field.pow(&field.mul(&a, &b), 300), &one)).unwrap();
    for (start, exponent) in [(fraction, 1), (field.add(&a, &one), 729)] {
        let system = tower(&ring, start.clone(), &[exponent]);
        let found =
            GeneralField::basis(&ring, &system, &Goal::default(), &settings(Algorithm::Auto, 1)).unwrap();
        let last = ring.sub(&power(&ring, 1, 1), &ring.constant(field.pow(&start, exponent.into())));
        assert_eq!(found.list.to_vec(), [last, system[0].clone()]);
        assert_eq!(found.algorithm, Algorithm::Buchberger);
    }
}
