//! A prepared model against closed forms, and against the solver of single systems.

use gb_arith::{Measurement, Rationals};
use gb_poly::{Control, Order, Ring};
use gb_solve::{Method, Options, ParametricSolver, Solutions, solve};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::measured::{Planted, check, polynomial};
use super::{Equation, fraction, meets};

fn options() -> Options {
    let mut options = Options::default();
    options.unproved = true;
    options
}

/// The answer of the prepared model, after it is compared with the single solve's.
fn agreed(solver: &ParametricSolver, equations: &[Equation], values: &[Measurement]) -> Solutions {
    let row = solver.solve(values, &Control::default()).unwrap();
    let single = solve(2, equations, values, &options(), &Control::default()).unwrap();
    assert_eq!(
        (row.len(), row.dimension(), row.degree()),
        (single.len(), single.dimension(), single.degree())
    );
    assert!(row.is_complete() == single.is_complete() || row.method() == Method::Subsystem);
    for solution in &row {
        let same: Vec<_> = single.iter().filter(|other| meets(other, solution.point())).collect();
        assert!(same.len() == 1 && same[0].is_real() == solution.is_real(), "{row:?} is not {single:?}");
    }
    row
}

#[test]
fn rows_hold_the_true_solutions_and_agree_with_single_solves() {
    let (mut random, mut quick) = (SmallRng::seed_from_u64(3), 0);
    for model in 0..12 {
        let mut planted = Planted::random(&mut random);
        let mut equations = planted.equations();
        // A third of the models have an equation too many, which follows from the others.
        let ring = Ring::new(Rationals, 5, Order::Grevlex).unwrap();
        equations.extend((model % 3 == 0).then(|| ring.sub(&equations[0], &equations[1])));
        let typical = planted.measurements(&fraction(0, 1));
        let solver = ParametricSolver::new(2, &equations, &typical, &options(), &Control::default()).unwrap();
        for thousandths in [0, 0, 1, 8, 30, 60] {
            planted.midpoints = [random.random_range(1..9), random.random_range(-4..5)];
            let row = agreed(&solver, &equations, &planted.measurements(&fraction(thousandths, 1000)));
            for values in planted.extremes(thousandths as f64 / 1000.0, &mut random) {
                check(&row, &planted.solutions(values), values.iter().all(|z| z.im == 0.0));
            }
            quick += usize::from(row.method() == Method::Template);
        }
    }
    assert!(quick >= 44, "only {quick} of 48 rows of square models took the template");
}

#[test]
fn special_rows_fall_back() {
    // p·x² + q·x = 1 and y = x.
    let equations = [
        polynomial(&[(1, [2, 0, 1, 0, 0]), (1, [1, 0, 0, 1, 0]), (-1, [0; 5])]),
        polynomial(&[(1, [0, 1, 0, 0, 0]), (-1, [1, 0, 0, 0, 0])]),
    ];
    let row = |p, q| [p, q, 0].map(|value| Measurement::real(fraction(value, 1), fraction(0, 1)));
    let solver = ParametricSolver::new(2, &equations, &row(1, 1), &options(), &Control::default()).unwrap();
    let counts = [(2, 1), (0, 1), (-1, 2), (0, 0)].map(|(p, q)| {
        let found = agreed(&solver, &equations, &row(p, q));
        (found.method() == Method::Template, found.iter().map(|one| one.multiplicity()).collect::<Vec<_>>())
    });
    assert_eq!(counts, [(true, vec![1, 1]), (false, vec![1]), (false, vec![2]), (false, vec![])]);
}
