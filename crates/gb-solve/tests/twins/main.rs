//! The solver against planted solutions, and against brute force.

mod fields;
mod measured;
mod routes;
mod table;

use gb_arith::{BigRational, Field, Measurement, PrimeField, Rationals};
use gb_poly::families::Family;
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};
use gb_solve::{Method, Options, Solution, Solutions, points, solve};
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Equation = Polynomial<BigRational>;

fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn exact(re: BigRational, im: BigRational) -> Measurement {
    Measurement::complex(re, im, Zero::zero())
}

fn solved(
    unknowns: usize,
    equations: &[Equation],
    values: &[Measurement],
    digits: u32,
    seed: u64,
) -> Result<Solutions, Error> {
    let mut options = Options::default();
    (options.digits, options.seed) = (digits, seed);
    solve(unknowns, equations, values, &options, &Control::default())
}

/// Whether each disc of `solution` meets that of `point`; holds it, if that is exact.
fn meets(solution: &Solution, point: &[Measurement]) -> bool {
    let square = |a: BigRational| Rationals.mul(&a, &a);
    solution.point().iter().zip(point).all(|(a, b)| {
        let distance =
            Rationals.add(&square(Rationals.sub(a.re(), b.re())), &square(Rationals.sub(a.im(), b.im())));
        !Rationals.sub(&square(Rationals.add(a.radius(), b.radius())), &distance).is_negative()
    })
}

/// Distinct roots as (real part, imaginary part, multiplicity).
fn roots() -> impl Strategy<Value = Vec<(i64, i64, usize)>> {
    let place = (-3..4i64, prop_oneof![4 => Just(0), 1 => -1..2i64]);
    prop::collection::btree_map(place, prop_oneof![5 => Just(1), 1 => 2..4usize], 1..4)
        .prop_map(|roots| roots.into_iter().map(|((re, im), count)| (re, im, count)).collect())
}

fn terms(variables: usize, degree: u32) -> impl Strategy<Value = Vec<(i64, Monomial)>> {
    let monomial = prop::collection::vec(0..variables, 0..=degree as usize).prop_map(|factors| {
        Monomial::from_powers(factors.into_iter().map(|variable| (variable, 1))).unwrap()
    });
    prop::collection::vec((-9..10i64, monomial), 2..8)
}

#[test]
fn classical_families_have_their_known_counts() {
    for (family, size, all, real) in
        [(Family::Cyclic, 5, 70, 10), (Family::Katsura, 6, 32, 16), (Family::Noon, 3, 21, 7)]
    {
        let equations = family.system(&Ring::new(Rationals, size, Order::Grevlex).unwrap()).unwrap();
        let found = solved(size, &equations, &[], 10, 1).unwrap();
        assert!(found.is_complete() && found.method() == Method::Numerical);
        assert_eq!((found.len(), found.iter().filter(|solution| solution.is_real()).count()), (all, real));
    }
}

#[test]
fn a_cancelled_control_stops_the_solver() {
    let (ring, control) = (Ring::new(Rationals, 4, Order::Grevlex).unwrap(), Control::default());
    control.cancel();
    let equations = Family::Katsura.system(&ring).unwrap();
    assert_eq!(solve(4, &equations, &[], &Options::default(), &control), Err(Error::Cancelled));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 96, ..ProptestConfig::default() })]

    /// x + shear·y and y take the planted values, the first times `spacing` and shifted by `centre`.
    #[test]
    fn planted_solutions_are_found(
        (first, second) in (roots(), roots()),
        (shear, centre) in (-2..3i64, 0..2i64),
        spacing in prop_oneof![3 => Just(0), 1 => -25..25i32],
        (redundant, seed) in (prop::bool::weighted(0.2), any::<u64>()),
    ) {
        let ring = Ring::new(Rationals, 3, Order::Grevlex).unwrap();
        let spacing = fraction(10, 1).pow(spacing);
        let u = |&(re, im, _): &(i64, i64, usize)| (&spacing * fraction(re, 1) + fraction(centre, 1), &spacing * fraction(im, 1));
        let v = |&(re, im, _): &(i64, i64, usize)| (fraction(re, 3), fraction(im, 3));
        let line = |a, b, (re, im): (BigRational, BigRational)| {
            let monomials = [0, 1, 2].map(Monomial::variable).into_iter().chain([Monomial::one()]);
            ring.polynomial([fraction(a, 1), fraction(b, 1), -im, -re].into_iter().zip(monomials)).unwrap()
        };
        let product = |factors: Vec<Vec<Equation>>| factors.concat().iter().fold(ring.constant(fraction(1, 1)), |a, b| ring.mul(&a, b).unwrap());
        let f = product(first.iter().map(|root| vec![line(1, shear, u(root)); root.2]).collect());
        let g = product(second.iter().map(|root| vec![line(0, 1, v(root)); root.2]).collect());
        let mut equations = vec![ring.add(&f, &g), g];
        equations.extend(redundant.then_some(f));

        let found = solved(2, &equations, &[Measurement::imaginary_unit()], 10, seed).unwrap();
        prop_assert!(found.is_complete());
        prop_assert_eq!(found.len(), first.len() * second.len());
        for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
            let (u, v, shear) = (u(a), v(b), fraction(shear, 1));
            let point = [exact(u.0 - &shear * &v.0, u.1 - &shear * &v.1), exact(v.0, v.1)];
            let holders: Vec<_> = found.iter().filter(|solution| meets(solution, &point)).collect();
            prop_assert_eq!(holders.len(), 1);
            prop_assert_eq!((holders[0].multiplicity(), holders[0].is_real()), (a.2 * b.2, a.1 == 0 && b.1 == 0));
            for disc in holders[0].point() {
                prop_assert!(*disc.radius() < (disc.re().abs() + disc.im().abs() + fraction(1, 1)) * fraction(1, 10).pow(10));
            }
        }
    }

    #[test]
    fn points_are_those_of_brute_force(
        equations in prop::collection::vec(terms(3, 4), 0..4),
        p in prop::sample::select(&[0u64, 2, 3, 5, 13][..]),
    ) {
        let ring = match PrimeField::new(p) {
            Ok(field) => Ring::new(field, 3, Order::Lex),
            Err(_) => Ring::boolean(3, Order::Lex),
        }.unwrap();
        let (p, field) = (p.max(2), ring.field());
        let image = |terms: Vec<(i64, Monomial)>| ring.polynomial(terms.into_iter().map(|(c, m)| (field.integer(&c.into()), m)));
        let equations: Vec<_> = equations.into_iter().map(|terms| image(terms).unwrap()).collect();
        let all = (0..p.pow(3)).map(|n| [n / p / p, n / p % p, n % p]);
        let expected: Vec<_> = all.filter(|point| equations.iter().all(|f| ring.evaluate(f, point) == Ok(0))).collect();
        let found = points(&ring, &equations, &Options::default(), &Control::default()).unwrap();
        prop_assert!(found.is_complete());
        prop_assert_eq!(found.iter().map(|point| point.coordinates()).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn roots_modulo_a_long_prime_keep_their_multiplicities(roots in prop::collection::btree_map(0..u64::MAX - 58, 1..4usize, 1..6)) {
        let ring = Ring::new(PrimeField::new(u64::MAX - 58).unwrap(), 1, Order::Grevlex).unwrap();
        let binomial = |power, c| ring.polynomial([(1, Monomial::from_exponents(&[power]).unwrap()), (ring.field().neg(&c), Monomial::one())]);
        // The prime is 5 modulo 8, so 2 is not a square.
        let factors = roots.iter().flat_map(|(&root, &count)| vec![binomial(1, root).unwrap(); count]);
        let f = factors.fold(binomial(2, 2).unwrap(), |a, b| ring.mul(&a, &b).unwrap());
        let found = points(&ring, &[f], &Options::default(), &Control::default()).unwrap();
        prop_assert!(found.iter().map(|point| (point.coordinates()[0], point.multiplicity().unwrap())).eq(roots));
    }
}
