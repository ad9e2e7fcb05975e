//! Points over long primes and extensions, and counts over parameters.

use gb_arith::{BigUint, Field, GeneralElement, GeneralField, PrimeField};
use gb_poly::{Control, Monomial, Order, Polynomial, Ring};
use gb_solve::{Options, Solutions, points, solve_in_field};

fn equation<F: Field, const N: usize>(
    ring: &Ring<F>,
    terms: &[(F::Element, [u32; N])],
) -> Polynomial<F::Element> {
    ring.polynomial(
        terms.iter().map(|(c, exponents)| (c.clone(), Monomial::from_exponents(exponents).unwrap())),
    )
    .unwrap()
}

fn solved(
    ring: &Ring<GeneralField>,
    equations: &[Polynomial<GeneralElement>],
) -> Solutions<Vec<GeneralElement>> {
    solve_in_field(ring, equations, &Options::default(), &Control::default()).unwrap()
}

fn ring(size: BigUint, unknowns: usize) -> Ring<GeneralField> {
    Ring::new(GeneralField::of_size(&size).unwrap(), unknowns, Order::Grevlex).unwrap()
}

#[test]
fn points_over_small_extensions_are_those_of_brute_force() {
    for (p, degree) in [(2u32, 2), (2, 4), (3, 2), (5, 2)] {
        let ring = ring(p.pow(degree).into(), 2);
        let (field, one) = (ring.field(), ring.field().one());
        let power = |exponent: u32| field.pow(&field.generator(0), exponent.into());
        let all: Vec<_> = (1..p.pow(degree)).map(power).chain([field.zero()]).collect();
        for k in 0..6 {
            let curve = equation(
                &ring,
                &[(one.clone(), [0, 2]), (power(k), [1, 1]), (one.clone(), [3, 0]), (power(2), [0, 0])],
            );
            let other =
                equation(&ring, &[(one.clone(), [2, 1]), (power(3 * k), [0, 1]), (power(k + 1), [1, 0])]);
            for system in [vec![curve.clone()], vec![curve, other]] {
                let pairs = all.iter().flat_map(|x| all.iter().map(|y| vec![x.clone(), y.clone()]));
                let solves =
                    |point: &Vec<_>| system.iter().all(|f| field.is_zero(&ring.evaluate(f, point).unwrap()));
                let (expected, found) = (Vec::from_iter(pairs.filter(solves)), solved(&ring, &system));
                assert!(found.is_complete() && found.len() == expected.len());
                assert!(expected.iter().all(|point| found.iter().any(|listed| listed == point)));
            }
        }
    }
}

#[test]
fn points_over_a_long_prime_ascend() {
    let ring = ring((BigUint::from(1u32) << 127) - 1u32, 2);
    let n = |value: i32| ring.field().integer(&value.into());
    let circle = equation(&ring, &[(n(1), [2, 0]), (n(1), [0, 2]), (n(-13), [0, 0])]);
    let found = solved(&ring, &[circle, equation(&ring, &[(n(1), [1, 1]), (n(-6), [0, 0])])]);
    let expected = [[2, 3], [3, 2], [-3, -2], [-2, -3]].map(|point| point.map(n).to_vec());
    assert!(found.iter().eq(&expected));
}

/// y = x³ + k, z = y³ + k and z³ + k = c, for x = k + 5.
#[test]
fn a_chain_of_rounds_gives_the_points_that_a_basis_gives() {
    let ring = ring((BigUint::from(1u32) << 255) - 19u32, 3);
    let n = |value: i64| ring.field().integer(&value.into());
    let z = (7i64.pow(3) + 2).pow(3) + 2;
    let system = [
        equation(
            &ring,
            &[
                (n(1), [3, 0, 0]),
                (n(15), [2, 0, 0]),
                (n(76), [1, 0, 0]),
                (n(125), [0; 3]),
                (n(-1), [0, 1, 0]),
            ],
        ),
        equation(&ring, &[(n(1), [0, 3, 0]), (n(1), [1, 0, 0]), (n(-1), [0, 0, 1])]),
        equation(
            &ring,
            &[
                (n(1), [0, 0, 3]),
                (n(1), [1, 0, 0]),
                (ring.field().sub(&n(-2), &ring.field().pow(&n(z), 3)), [0; 3]),
            ],
        ),
    ];
    let found = solved(&ring, &system);
    assert!(*found.degree() == 27u32.into() && found.iter().any(|point| *point == [n(2), n(345), n(z)]));
    // With the last equation added to the others, none gives an unknown any more.
    let mixed = [ring.add(&system[0], &system[2]), ring.add(&system[1], &system[2]), system[2].clone()];
    assert_eq!(solved(&ring, &mixed), found);
}

#[test]
fn a_chain_keeps_multiplicities() {
    let ring = Ring::new(PrimeField::new((1 << 31) - 1).unwrap(), 2, Order::Grevlex).unwrap();
    let minus = ring.field().neg(&1);
    let system =
        [equation(&ring, &[(1, [2, 0]), (minus, [0, 1])]), equation(&ring, &[(1, [1, 1]), (minus, [0, 1])])];
    let found = points(&ring, &system, &Options::default(), &Control::default()).unwrap();
    let found: Vec<_> = found.iter().map(|point| (point.coordinates(), point.multiplicity())).collect();
    assert_eq!(found, [(&[0, 0][..], Some(2)), (&[1, 1][..], Some(1))]);
}

#[test]
fn over_parameters_the_generic_solutions_are_counted() {
    for characteristic in [0u32, 2] {
        let field = GeneralField::rational_functions(&characteristic.into(), &["s".into()]).unwrap();
        let (s, one, ring) = (field.generator(0), field.one(), Ring::new(field, 1, Order::Grevlex).unwrap());
        let found = solved(&ring, &[equation(&ring, &[(s, [3]), (one, [1])])]);
        assert_eq!(
            (found.dimension(), found.degree().clone(), found.is_complete()),
            (Some(0), 3u32.into(), false)
        );
    }
}
