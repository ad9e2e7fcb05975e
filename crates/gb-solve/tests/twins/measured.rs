//! Measured systems whose solutions are known in closed form, for any complex value of the measurements.

use gb_arith::{BigRational, Measurement, Rationals};
use gb_poly::{Control, Error, Monomial, Order, Ring};
use gb_solve::{Method, Options, Solution, Solutions, solve};
use num_complex::Complex64;
use num_traits::ToPrimitive;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::{Equation, fraction};

/// With u = x + shear·y and measurements p and q, the solutions have (u − shift·q)^power = p, and
/// y = a + b·p·q + c·u for one of the `lines`.
#[derive(Debug)]
pub(crate) struct Planted {
    shear: i64,
    shift: i64,
    power: u32,
    lines: Vec<[i64; 3]>,
    pub(crate) midpoints: [i64; 2],
}

fn ring() -> Ring<Rationals> {
    Ring::new(Rationals, 5, Order::Grevlex).unwrap()
}

/// Terms in x, y, p, q and one more measurement.
pub(crate) fn polynomial(terms: &[(i64, [u32; 5])]) -> Equation {
    ring()
        .polynomial(terms.iter().map(|(c, t)| (fraction(*c, 1), Monomial::from_exponents(t).unwrap())))
        .unwrap()
}

fn product(factors: impl IntoIterator<Item = Equation>) -> Equation {
    factors.into_iter().reduce(|a, b| ring().mul(&a, &b).unwrap()).unwrap()
}

const ONE: [u32; 5] = [0; 5];
const X: [u32; 5] = [1, 0, 0, 0, 0];
const Y: [u32; 5] = [0, 1, 0, 0, 0];
const P: [u32; 5] = [0, 0, 1, 0, 0];
const Q: [u32; 5] = [0, 0, 0, 1, 0];
const R: [u32; 5] = [0, 0, 0, 0, 1];

impl Planted {
    pub(crate) fn random(random: &mut SmallRng) -> Self {
        let mut small = |bound: i64| random.random_range(-bound..=bound);
        let line = [small(3), small(1), small(2)];
        let lines = [line, [line[0] + 3 + small(1), line[1], line[2]]]
            [..1 + small(1).unsigned_abs() as usize]
            .to_vec();
        let midpoints = [[-3, -1, 1, 2, 4][(small(2) + 2) as usize], small(3)];
        Self { shear: small(2), shift: small(4), power: (2 + small(1)) as u32, lines, midpoints }
    }

    pub(crate) fn equations(&self) -> Vec<Equation> {
        let shifted = polynomial(&[(1, X), (self.shear, Y), (-self.shift, Q)]);
        let f = ring().sub(&product(vec![shifted; self.power as usize]), &polynomial(&[(1, P)]));
        let line = |&[a, b, c]: &[i64; 3]| {
            polynomial(&[(1 - c * self.shear, Y), (-a, ONE), (-b, [0, 0, 1, 1, 0]), (-c, X)])
        };
        let g = product(self.lines.iter().map(line));
        vec![ring().add(&f, &g), g]
    }

    pub(crate) fn solutions(&self, [p, q]: [Complex64; 2]) -> Vec<[Complex64; 2]> {
        let turn = |k: u32| Complex64::cis(std::f64::consts::TAU * f64::from(k) / f64::from(self.power));
        let mut all = Vec::new();
        for u in
            (0..self.power).map(|k| p.powf(1.0 / f64::from(self.power)) * turn(k) + q * self.shift as f64)
        {
            let ys = self.lines.iter().map(|&[a, b, c]| p * q * b as f64 + u * c as f64 + a as f64);
            all.extend(ys.map(|y| [u - y * self.shear as f64, y]));
        }
        all
    }

    pub(crate) fn measurements(&self, radius: &BigRational) -> Vec<Measurement> {
        let [p, q] = self.midpoints.map(|middle| Measurement::real(fraction(middle, 1), radius.clone()));
        vec![p, q, Measurement::real(fraction(0, 1), fraction(0, 1))]
    }

    /// The four real corners, and points on the complex rims.
    pub(crate) fn extremes(&self, radius: f64, random: &mut SmallRng) -> Vec<[Complex64; 2]> {
        let corners =
            [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|signs| signs.map(Complex64::from));
        let rims = (0..24).map(|_| [(); 2].map(|()| Complex64::cis(random.random_range(0.0..7.0))));
        let value = |unit: [Complex64; 2]| [0, 1].map(|k| unit[k] * radius + self.midpoints[k] as f64);
        corners.into_iter().chain(rims).map(value).collect()
    }
}

/// Whether the box holds the point, give or take the rounding errors of the closed form.
pub(crate) fn holds(solution: &Solution, point: &[Complex64]) -> bool {
    let inside = |((disc, (re, im)), z): ((&Measurement, (f64, f64)), &Complex64)| {
        (z - Complex64::new(re, im)).norm() <= disc.radius().to_f64().unwrap() + 1e-12 * (1.0 + z.norm())
    };
    solution.point().iter().zip(solution.estimate()).zip(point).all(inside)
}

/// Checks every promise of `found` against `truth`, the solutions for some values that may be `real`.
pub(crate) fn check(found: &Solutions, truth: &[[Complex64; 2]], real: bool) {
    let is_real = |point: &&[Complex64; 2]| point.iter().all(|z| z.im.abs() < 1e-11);
    for solution in found {
        let inside: Vec<_> = truth.iter().filter(|point| holds(solution, &point[..])).collect();
        assert!(!solution.is_certified() || !inside.is_empty(), "{solution:?} holds none of {truth:?}");
        assert!(!(solution.is_certified() && solution.is_real() && real) || inside.iter().any(is_real));
        assert!(solution.may_be_real() || !inside.iter().any(is_real));
    }
    for point in truth.iter().filter(|_| found.is_complete()) {
        assert_eq!(
            found.iter().filter(|solution| holds(solution, point)).count(),
            1,
            "{point:?} in {found:?}"
        );
    }
}

fn solved(equations: &[Equation], values: &[Measurement]) -> Solutions {
    let mut options = Options::default();
    options.unproved = true;
    solve(2, equations, values, &options, &Control::default()).unwrap()
}

#[test]
fn boxes_hold_the_extremes_at_the_widest_tolerance_that_passes() {
    let (mut random, mut wide) = (SmallRng::seed_from_u64(1), 0);
    for _ in 0..30 {
        let planted = Planted::random(&mut random);
        let (equations, count) = (planted.equations(), planted.power as usize * planted.lines.len());
        // From too wide down to the first tolerance that gives a complete answer.
        let complete_at = (0..20).map(|step| fraction(3, 4).pow(step)).find(|radius| {
            let found = solved(&equations, &planted.measurements(radius));
            assert_eq!(found.len() + found.unproved().len(), count, "{planted:?}");
            for values in planted.extremes(radius.to_f64().unwrap(), &mut random) {
                check(&found, &planted.solutions(values), values.iter().all(|z| z.im == 0.0));
            }
            found.is_complete()
        });
        wide += usize::from(complete_at.unwrap() >= fraction(1, 12));
    }
    assert!(wide >= 24, "only {wide} of 30 are decided at a twelfth");
}

#[test]
fn an_extra_equation_keeps_the_planted_solution_and_rules_out_the_rest() {
    let (mut random, mut alone) = (SmallRng::seed_from_u64(2), 0);
    for _ in 0..30 {
        let planted = Planted::random(&mut random);
        let point = planted.solutions(planted.extremes(1e-4, &mut random)[4])[0];
        let (value, mut values) =
            (point[0] * 2.0 + point[1] * 5.0, planted.measurements(&fraction(1, 10_000)));
        let [re, im] = [value.re, value.im].map(|part| BigRational::from_float(part).unwrap());
        values[2] = Measurement::complex(re, im, fraction(1, 10_000));
        let found =
            solved(&[planted.equations(), vec![polynomial(&[(2, X), (5, Y), (-1, R)])]].concat(), &values);
        assert!(found.iter().any(|solution| holds(solution, &point)), "{planted:?}: {found:?}");
        assert!(!found.is_complete() && !found.iter().any(Solution::is_certified));
        alone += usize::from(found.len() == 1);
    }
    assert!(alone >= 27, "only {alone} of 30 are left with one box");
}

/// x² = x and (1 − x)·y + p·x = 0 have the solution (0, 0), and at p = 0 the line x = 1 too.
#[test]
fn a_curve_that_an_extra_equation_cuts_is_not_called_complete() {
    let square = [
        polynomial(&[(1, [2, 0, 0, 0, 0]), (-1, X)]),
        polynomial(&[(1, Y), (-1, [1, 1, 0, 0, 0]), (1, [1, 0, 1, 0, 0])]),
    ];
    let values = [(); 3].map(|()| Measurement::real(fraction(0, 1), fraction(1, 1000)));
    for height in 1..6i64 {
        let through_origin = polynomial(&[(1, [1, 1, 0, 0, 0]), (-height, X)]);
        let elsewhere = polynomial(&[(1, [0, 3, 0, 0, 0]), (-height.pow(3), ONE)]);
        for extra in [through_origin, elsewhere] {
            let found = solved(&[&square[..], &[extra]].concat(), &values);
            let point = [1.0, height as f64].map(Complex64::from);
            assert!(!found.is_complete() && found.method() == Method::Subsystem);
            assert!(
                found.iter().any(|solution| holds(solution, &point))
                    || found.note().unwrap().contains("curve")
            );
        }
    }
}

#[test]
fn the_measurement_that_is_too_wide_is_named() {
    let equations = [polynomial(&[(1, [2, 0, 0, 0, 0]), (-1, P), (-1, Q)]), polynomial(&[(1, Y), (-1, R)])];
    for wide in [0, 1] {
        let radius = |k| if k == wide { fraction(3, 1) } else { fraction(1, 100) };
        let values = [0, 1, 2].map(|k| Measurement::real(fraction(1, 1), radius(k)));
        let found = solved(&equations, &values);
        assert_eq!(found.unproved().iter().map(|one| one.measurement()).collect::<Vec<_>>(), [Some(wide); 2]);
        let strict = solve(2, &equations, &values, &Options::default(), &Control::default());
        assert!(matches!(strict, Err(Error::Undecided(_))));
    }
}

#[test]
fn shares_are_those_of_the_derivatives() {
    let equations = [polynomial(&[(1, X), (-1, Q), (-2, R)]), polynomial(&[(1, Y), (-7, ONE)])];
    let values = [1, 3, 1].map(|radius| Measurement::real(fraction(1, 1), fraction(radius, 100)));
    let mut options = Options::default();
    options.sensitivity = true;
    let found = solve(2, &equations, &values, &options, &Control::default()).unwrap();
    assert_eq!(found.iter().next().unwrap().sensitivity().unwrap(), [[0.0, 0.6, 0.4], [0.0; 3]]);
}
