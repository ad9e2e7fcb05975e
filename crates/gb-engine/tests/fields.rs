//! Bases over the fields that are chosen at run time, against Buchberger's algorithm in plain arithmetic.

use gb_arith::{BigInt, BigRational, BigUint, Field, GeneralElement, GeneralField, Rationals};
use gb_engine::{Algorithm, Exact, Goal, Settings};
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};
use rand::rngs::SmallRng;
use rand::{Rng, RngCore, SeedableRng};

type System = Vec<Polynomial<GeneralElement>>;

fn below_power(bits: u32, less: u32) -> BigUint {
    (BigUint::from(1u32) << bits) - less
}

fn extension(characteristic: impl Into<BigUint>, terms: &[(usize, i64)]) -> GeneralField {
    let mut minimal = vec![BigRational::default(); terms[0].0 + 1];
    terms.iter().for_each(|&(exponent, c)| minimal[exponent] = BigInt::from(c).into());
    GeneralField::extension(&characteristic.into(), "a", &minimal).unwrap()
}

fn functions(characteristic: impl Into<BigUint>, count: usize) -> GeneralField {
    let names: Vec<_> = (0..count).map(|at| format!("u{at}")).collect();
    GeneralField::rational_functions(&characteristic.into(), &names).unwrap()
}

/// Quadrics with about this share of their terms. Over an infinite field a coefficient is g + k, for a generator g.
fn quadrics(ring: &Ring<GeneralField>, share: f64, random: &mut SmallRng) -> System {
    let (field, n) = (ring.field(), ring.variables());
    let mut quadric = |own: usize| {
        let mut terms = Vec::new();
        for (i, j) in (0..=n).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            let c = field.random_element(&mut || random.next_u64()).unwrap_or_else(|| {
                let generator = field.generator(random.random_range(0..field.generators().len()));
                field.add(&generator, &field.integer(&random.random_range(-3..4).into()))
            });
            let powers = [i, j].into_iter().filter(|&v| v < n).map(|v| (v, 1));
            if (i, j) == (own, own) || i == n || random.random_bool(share) {
                terms.push((c, Monomial::from_powers(powers).unwrap()));
            }
        }
        ring.polynomial(terms).unwrap()
    };
    (0..n).map(&mut quadric).collect()
}

fn basis<F: Exact>(
    ring: &Ring<F>,
    system: &[Polynomial<F::Element>],
    goal: &Goal,
    algorithm: Algorithm,
) -> Vec<Polynomial<F::Element>> {
    let mut settings = Settings::default();
    (settings.algorithm, settings.seed) = (algorithm, Some(7));
    F::basis(ring, system, goal, &settings).unwrap().list.to_vec()
}

fn goals() -> [Goal; 3] {
    let mut goals = [(); 3].map(|()| Goal::default());
    (goals[1].order, goals[2].eliminated) = (Order::Lex, vec![0]);
    goals
}

fn agrees_with_buchberger(field: GeneralField, unknowns: usize, share: f64, goals: &[Goal]) {
    let ring = Ring::new(field, unknowns, Order::Grevlex).unwrap();
    let system = quadrics(&ring, share, &mut SmallRng::seed_from_u64(1));
    for goal in goals {
        let expected = basis(&ring, &system, goal, Algorithm::Buchberger);
        for &algorithm in Algorithm::ALL {
            assert!(basis(&ring, &system, goal, algorithm) == expected, "{algorithm} over {}", ring.field());
        }
    }
}

#[test]
fn every_algorithm_agrees_over_finite_fields() {
    let sizes =
        [(65, 49), (127, 1), (255, 19), (256, 189), (521, 1), (64, 59), (2, 0), (8, 0), (16, 0), (6, 15)];
    let mut fields =
        sizes.map(|(bits, less)| GeneralField::of_size(&below_power(bits, less)).unwrap()).to_vec();
    fields.extend([
        extension(2u32, &[(1, 1), (0, 1)]),
        extension(2u32, &[(128, 1), (7, 1), (2, 1), (1, 1), (0, 1)]),
        extension(2u32, &[(233, 1), (159, 1), (0, 1)]),
        extension(below_power(31, 1), &[(2, 1), (0, 1)]),
        extension(below_power(127, 1), &[(2, 1), (0, 1)]),
    ]);
    for field in fields {
        agrees_with_buchberger(field.clone(), 3, 0.7, &goals());
        agrees_with_buchberger(field, 5, 1.0, &goals()[..1]);
    }
}

#[test]
fn field_equations_are_reduced_by_the_basis_of_the_others() {
    let ring = Ring::new(GeneralField::of_size(&32u32.into()).unwrap(), 2, Order::Grevlex).unwrap();
    for seed in 0..4 {
        let mut system = quadrics(&ring, 1.0, &mut SmallRng::seed_from_u64(seed));
        let term =
            |variable, exponent| (ring.field().one(), Monomial::from_powers([(variable, exponent)]).unwrap());
        system
            .extend([0, 1].map(|variable| ring.polynomial([term(variable, 32), term(variable, 1)]).unwrap()));
        let [found, expected] =
            [Algorithm::Auto, Algorithm::Buchberger].map(|by| basis(&ring, &system, &Goal::default(), by));
        assert_eq!(found, expected);
    }
}

#[test]
fn every_algorithm_agrees_over_infinite_fields() {
    let fields = [
        extension(0u32, &[(2, 1), (0, -2)]),
        extension(0u32, &[(3, 2), (1, 1), (0, -5)]),
        extension(0u32, &[(1, 2), (0, -5)]),
        // Its group has 8! elements, so hardly a prime has all the roots.
        extension(0u32, &[(8, 1), (1, -1), (0, -1)]),
        functions(0u32, 1),
        functions(0u32, 3),
        functions(2u32, 2),
        functions(3u32, 2),
        functions(32003u32, 2),
        functions(below_power(31, 1), 2),
        functions(below_power(127, 1), 1),
    ];
    fields.into_iter().for_each(|field| agrees_with_buchberger(field, 2, 0.5, &goals()));
}

#[test]
fn a_parametric_basis_at_some_values_is_the_basis_at_those_values() {
    let random = &mut SmallRng::seed_from_u64(3);
    for (parameters, unknowns, share) in [(1, 4, 0.5), (2, 3, 0.7), (4, 3, 0.2), (12, 2, 1.0)] {
        let ring = Ring::new(functions(0u32, parameters), unknowns, Order::Grevlex).unwrap();
        let (system, numbers) = (quadrics(&ring, share, random), ring.over(Rationals));
        let point: Vec<BigInt> = (0..parameters).map(|_| random.random_range(1000..9000).into()).collect();
        let value = |terms: gb_arith::IntegerTerms| {
            terms.into_iter().map(|(c, e)| point.iter().zip(e).fold(c, |c, (x, e)| c * x.pow(e))).sum()
        };
        let at_point = |all: &System| {
            let coefficient = |c: &_| {
                let (top, bottom) = ring.field().parts(c);
                BigRational::new(value(top), value(bottom))
            };
            all.iter().map(|f| numbers.image(f, coefficient).unwrap()).collect::<Vec<_>>()
        };
        let generic = basis(&ring, &system, &Goal::default(), Algorithm::Auto);
        assert_eq!(
            at_point(&generic),
            basis(&numbers, &at_point(&system), &Goal::default(), Algorithm::Auto)
        );
    }
}

/// A circle and a line whose equations scale in two ways, with a division by a parameter.
fn figure(field: &GeneralField) -> (Ring<GeneralField>, System) {
    let ring = Ring::new(field.clone(), 2, Order::Grevlex).unwrap();
    let [r, a, b] = [0, 1, 2].map(|at| field.generator(at));
    let term = |c, exponents: [u32; 2]| (c, Monomial::from_exponents(&exponents).unwrap());
    let circle =
        [term(field.one(), [2, 0]), term(field.one(), [0, 2]), term(field.neg(&field.pow(&r, 2)), [0, 0])];
    let line = [
        term(field.inv(&field.add(&a, &b)).unwrap(), [1, 0]),
        term(field.inv(&b).unwrap(), [0, 1]),
        term(field.mul(&r, &field.inv(&a).unwrap()), [0, 0]),
    ];
    let system = [circle, line].map(|terms| ring.polynomial(terms).unwrap()).to_vec();
    (ring, system)
}

#[test]
fn parameters_that_only_scale_come_back() {
    for characteristic in [0u32, 2, 7] {
        let (ring, system) = figure(&functions(characteristic, 3));
        let [found, expected] =
            [Algorithm::Auto, Algorithm::Buchberger].map(|by| basis(&ring, &system, &Goal::default(), by));
        assert_eq!(found, expected);
    }
}

#[test]
fn a_basis_over_parameters_is_proved_only_on_request() {
    let (ring, system) = figure(&functions(0u32, 3));
    let (mut settings, mut goal) = (Settings::default(), Goal::default());
    settings.algorithm = Algorithm::F4;
    for proof in [false, true] {
        settings.proof = proof;
        assert_eq!(GeneralField::basis(&ring, &system, &goal, &settings).unwrap().proved, proof);
    }
    assert!(GeneralField::refute(&ring, &system, &system, &Control::default()).unwrap().is_some());
    goal.checkpoint = Some("never made".into());
    assert!(matches!(GeneralField::basis(&ring, &system, &goal, &settings), Err(Error::Invalid(_))));
}
