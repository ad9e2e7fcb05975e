//! The routes against each other and against planted solutions; exact answers; planted unions of varieties.

use gb_arith::{BigRational, Field, Measurement, Rationals};
use gb_poly::families::Family;
use gb_poly::{Control, Monomial, Order, Ring};
use gb_solve::{Method, Options, Solutions, solve};
use num_traits::Zero;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::{Equation, exact, fraction, meets};

fn ring() -> Ring<Rationals> {
    Ring::new(Rationals, 3, Order::Grevlex).unwrap()
}

/// The coefficients of x, y, z and 1.
fn linear(coefficients: [i64; 4]) -> Equation {
    let monomials = [0, 1, 2].map(Monomial::variable).into_iter().chain([Monomial::one()]);
    ring().polynomial(coefficients.map(|c| fraction(c, 1)).into_iter().zip(monomials)).unwrap()
}

fn product(factors: impl IntoIterator<Item = Equation>) -> Equation {
    factors.into_iter().fold(linear([0, 0, 0, 1]), |a, b| ring().mul(&a, &b).unwrap())
}

fn solved(unknowns: usize, equations: &[Equation], choose: impl Fn(&mut Options)) -> Solutions {
    let mut options = Options::default();
    choose(&mut options);
    solve(unknowns, equations, &[], &options, &Control::default()).unwrap()
}

fn assert_same(a: &Solutions, b: &Solutions) {
    assert!(a.is_complete() && b.is_complete() && a.len() == b.len());
    for (a, b) in a.iter().zip(b) {
        assert!(meets(a, b.point()) && (a.is_real(), a.multiplicity()) == (b.is_real(), b.multiplicity()));
    }
}

/// A redundant equation sends a small system to the exact route, and a larger one to a square system and syzygies.
#[test]
fn an_extra_equation_changes_the_route_and_not_the_answer() {
    let systems = [
        (Family::Katsura, 4, Method::Exact),
        (Family::Noon, 3, Method::Exact),
        (Family::Cyclic, 5, Method::Numerical),
    ];
    for (family, size, method) in systems {
        let ring = Ring::new(Rationals, size, Order::Grevlex).unwrap();
        let mut equations = family.system(&ring).unwrap();
        let by_paths = solved(size, &equations, |_| {});
        assert_same(&by_paths, &solved(size, &equations, |options| options.proof = true));
        let multiple = ring.mul_term(&equations[1], &fraction(1, 1), &Monomial::variable(0)).unwrap();
        equations.push(ring.add(&multiple, &equations[0]));
        let otherwise = solved(size, &equations, |_| {});
        assert_eq!((by_paths.method(), otherwise.method()), (Method::Numerical, method));
        assert_same(&by_paths, &otherwise);
    }
}

/// u, v and w run through a grid, where x = u, y = v − u³ and z = w − u·y. So the Bézout number is far too large.
#[test]
fn monodromy_finds_a_planted_grid() {
    let mut random = SmallRng::seed_from_u64(4);
    for seed in 0..4 {
        let [x, y, z] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]].map(linear);
        let v = ring().add(&y, &product([x.clone(), x.clone(), x.clone()]));
        let w = ring().add(&z, &product([x.clone(), y]));
        let values =
            [(); 3].map(|()| (random.random_range(-4..0)..).step_by(2).take(3).collect::<Vec<i64>>());
        let vanishing = |(u, values): (&Equation, &Vec<i64>)| {
            product(values.iter().map(|&c| ring().sub(u, &linear([0, 0, 0, c]))))
        };
        let equations: Vec<_> = [x, v, w].iter().zip(&values).map(vanishing).collect();
        let found = solved(3, &equations, |options| options.seed = seed);
        assert!(found.is_complete() && found.len() == 27);
        for [u, v, w] in (0..27).map(|k| [values[0][k % 3], values[1][k / 3 % 3], values[2][k / 9]]) {
            let point =
                [u, v - u.pow(3), w - u * (v - u.pow(3))].map(|c| exact(fraction(c, 1), Zero::zero()));
            assert_eq!(found.iter().filter(|one| one.is_real() && meets(one, &point)).count(), 1);
        }
    }
}

#[test]
fn closed_forms_are_the_planted_ones() {
    let power = |exponent| product(vec![linear([1, 0, 0, 0]); exponent]);
    let quadratic = |b: i64, c: i64| ring().add(&power(2), &linear([b, 0, 0, c]));
    let cubic = ring().sub(&power(3), &linear([0, 0, 0, 2]));
    let f = product([
        linear([21, 0, 0, -5]),
        linear([1, 0, 0, 7]),
        linear([1, 0, 0, 7]),
        quadratic(-1, -1),
        quadratic(0, 12),
        cubic,
    ]);
    for proof in [false, true] {
        let found = solved(3, &[f.clone(), linear([2, -1, 0, -1]), linear([0, 0, 3, -2])], |options| {
            (options.exact, options.proof) = (true, proof)
        });
        let text =
            |form: &Option<gb_solve::ClosedForm>| form.as_ref().map_or("?".to_owned(), ToString::to_string);
        let rows: Vec<_> = found
            .iter()
            .map(|one| one.closed_forms().iter().map(text).collect::<Vec<_>>().join(" "))
            .collect();
        let real = [
            "-7 -15 2/3",
            "(1-sqrt(5))/2 -sqrt(5) 2/3",
            "5/21 -11/21 2/3",
            "? ? 2/3",
            "(1+sqrt(5))/2 sqrt(5) 2/3",
        ];
        let complex =
            ["? ? 2/3", "? ? 2/3", "-2*sqrt(3)*I -1-4*sqrt(3)*I 2/3", "2*sqrt(3)*I -1+4*sqrt(3)*I 2/3"];
        assert_eq!(rows, [&real[..], &complex].concat());
        assert_eq!(
            found
                .representations()
                .iter()
                .map(|one| (one.multiplicity(), one.polynomial().len() - 1))
                .collect::<Vec<_>>(),
            [(1, 8), (2, 1)]
        );
        // At the midpoint of a real parameter, the representation nearly gives the box.
        let (cube_root, simple) = (found.iter().nth(3).unwrap(), &found.representations()[0]);
        let at = |a: &[gb_arith::BigInt]| {
            a.iter().rev().fold(Rationals.zero(), |sum, c| sum * cube_root.parameter().unwrap().re() + c)
        };
        let x: BigRational = at(&simple.numerators()[0]) / at(&simple.denominator());
        assert!(meets(cube_root, &[Measurement::real(x, fraction(1, 1 << 30))]));
    }
}

/// A plane, a twisted cubic and three points, of which one is on the curve and one on the plane.
#[test]
fn components_are_the_planted_ones() {
    let mut random = SmallRng::seed_from_u64(5);
    for case in 0..6 {
        let [a, b, c] = [(); 3].map(|()| random.random_range(1..6i64));
        let (x, y, z) = (linear([1, 0, 0, -a]), linear([0, 1, 0, -b]), linear([0, 0, 1, 0]));
        let plane = vec![linear([1, c, 1, 100]); 1 + case % 2];
        let curve = vec![ring().sub(&y, &product(vec![x.clone(); 2])), ring().sub(&z, &product([x, y]))];
        let point =
            |[p, q, r]: [i64; 3]| vec![linear([1, 0, 0, -p]), linear([0, 1, 0, -q]), linear([0, 0, 1, -r])];
        let alone = [a + 1, b + 5, c];
        let varieties =
            [vec![product(plane)], curve, point(alone), point([a + 2, b + 4, 8]), point([0, 0, -100])];
        let with_plane = case < 4;
        let times = |all: Vec<Equation>, next: &Vec<Equation>| {
            all.iter().flat_map(|f| next.iter().map(|g| ring().mul(f, g).unwrap())).collect()
        };
        let chosen = if with_plane { &varieties[..] } else { &varieties[1..4] };
        let found =
            solved(3, &chosen.iter().fold(vec![product([])], times), |options| options.components = true);

        let shapes: Vec<_> =
            found.components().iter().map(|part| (part.dimension(), part.degree().to_string())).collect();
        assert_eq!(shapes, [(2, "1".to_owned()), (1, "3".to_owned())][usize::from(!with_plane)..]);
        let on_curve = [a + 3, b + 9, 27].map(|c| fraction(c, 1));
        assert!(
            found
                .components()
                .last()
                .unwrap()
                .equations()
                .iter()
                .all(|f| ring().evaluate(f, &on_curve).unwrap().is_zero())
        );
        let isolated = found.isolated().unwrap();
        assert!(isolated.is_complete() && isolated.len() == 1);
        assert!(meets(isolated.iter().next().unwrap(), &alone.map(|c| exact(fraction(c, 1), Zero::zero()))));
    }
}

#[test]
fn an_expanded_product_is_split_and_the_points_beside_it_are_tracked() {
    let [x, y, z] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]].map(linear);
    let sphere = [&x, &y, &z]
        .iter()
        .fold(linear([0, 0, 0, -1]), |sum, u| ring().add(&sum, &product([(*u).clone(), (*u).clone()])));
    let surfaces = product([sphere.clone(), linear([3, -1, 7, 100])]);
    let grid = |u: &Equation| product((2..6).map(|c| ring().sub(u, &linear([0, 0, 0, c]))));
    let equations = [x, y, z].map(|u| product([surfaces.clone(), grid(&u)]));
    let found = solved(3, &equations, |options| options.components = true);
    let parts: Vec<_> = found.components().iter().map(|part| part.equations().to_vec()).collect();
    assert_eq!(parts, [[ring().monic(&linear([3, -1, 7, 100]))], [sphere]]);
    let isolated = found.isolated().unwrap();
    assert!(isolated.is_complete() && isolated.len() == 64 && isolated.method() == Method::Numerical);
}
