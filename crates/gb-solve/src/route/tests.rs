//! Each route alone must find all the solutions that were planted.

use gb_poly::Control;
use rand::Rng;
use rand::rngs::SmallRng;

use super::*;
use crate::planted::{
    Ball, Dyadic, Expression, Fraction, Planted, Shape, Tally, cases, extremes, holds, measurements,
    polynomials,
};
use crate::{Options, ParametricSolver, Solutions};

const DEGREES: [&[usize]; 6] = [&[5], &[2, 2], &[3, 2], &[4, 3], &[2, 2, 2], &[3, 1, 2]];
/// Few enough solutions for measured input.
const SMALL_DEGREES: [&[usize]; 4] = [&[2], &[3], &[2, 1], &[2, 2]];

/// Simple solutions, with real and complex coefficients and with and without paths to infinity, in turn.
fn shape(case: u64) -> Shape {
    let case = case as usize;
    Shape { bend: 1 + case / 12 % 2, ..Shape::tame(DEGREES[case % 6], 0, (case / 6).is_multiple_of(2)) }
}

fn options(seed: u64) -> Options {
    Options { seed, ..Options::default() }
}

fn found_by(routes: &[Route], system: &Problem, seed: u64) -> Found {
    let (options, control) = (options(seed), Control::default());
    let mut context = Context { routes: Routes::only(routes), ..Context::new(&options, &control).unwrap() };
    if system.is_exact() { context.exact(system) } else { context.measured(system) }.unwrap()
}

fn published(found: Found, system: &Problem) -> Solutions {
    found.into_evidence(system, 0).unwrap().conclude(&Options::default()).unwrap()
}

/// Asserts that the boxes hold all solutions, as many each as its multiplicity, at the extremes of the `row`.
fn assert_all_found(answer: &Solutions, planted: &Planted, row: &[Ball], case: u64) {
    assert!(answer.is_complete(), "case {case}: {} of {}", answer.len(), answer.degree());
    for values in extremes(row) {
        let mut left = planted.solutions(&values);
        for solution in answer {
            let discs: Vec<_> = solution.point().iter().map(Ball::from).collect();
            let held: Vec<_> = left.extract_if(.., |x| holds(&discs, x)).collect();
            assert_eq!(held.len(), solution.multiplicity(), "case {case}");
            if values.iter().all(Dyadic::is_real) {
                assert_eq!(held[0].iter().all(Fraction::is_real), solution.is_real(), "case {case}");
            }
        }
        assert!(left.is_empty(), "case {case}");
    }
}

fn assert_solved_by(routes: &[Route], method: Method, planted: &Planted, row: &[Ball], case: u64) {
    let system = planted.problem(row).scaled(&Control::default()).unwrap();
    let found = found_by(routes, &system, case);
    assert!(found.complete, "case {case}: {} of {}", found.list.len(), found.degree);
    assert_eq!(found.method, method, "case {case}");
    assert_all_found(&published(found, &system), planted, row, case);
}

fn finds_simple_solutions(route: Route, method: Method) {
    for (case, mut random) in cases(24) {
        assert_solved_by(&[route], method, &shape(case).plant(&mut random), &[], case);
    }
}

/// A search by paths gives up after some bad luck. So it may need another seed, but seldom.
fn search_finds_simple_solutions(route: Route) {
    let mut tally = Tally::default();
    for (case, mut random) in cases(24) {
        let planted = shape(case).plant(&mut random);
        let system = planted.problem(&[]).scaled(&Control::default()).unwrap();
        let mut attempts = (0..4).map(|attempt| (attempt, found_by(&[route], &system, 4 * case + attempt)));
        let (attempt, found) =
            attempts.find(|(_, found)| found.complete).unwrap_or_else(|| panic!("case {case}"));
        assert_eq!(found.method, Method::Numerical);
        assert_all_found(&published(found, &system), &planted, &[], case);
        tally.count(&[("with the first seed", true)], attempt == 0);
    }
    tally.expect(&[("with the first seed", 80)]);
}

/// A system with one more equation, which follows from the others.
fn overdetermined(shape: &Shape, random: &mut SmallRng) -> Planted {
    let mut planted = shape.plant(random);
    let multiple = planted.equations[0].times(&Expression::term(Dyadic::new(3, 0, 0), &[0]));
    planted.equations.push(multiple.plus(&planted.equations[planted.unknowns() - 1]));
    planted
}

fn measured(case: u64, random: &mut SmallRng) -> (Shape, Planted) {
    let shape = Shape::tame(SMALL_DEGREES[case as usize % 4], random.random_range(1..=2), true);
    let planted = shape.plant(random);
    (shape, planted)
}

#[test]
fn with_no_route_nothing_is_found() {
    for (case, mut random) in cases(12) {
        let (with_parameters, planted) = measured(case, &mut random);
        let systems = [
            shape(case).plant(&mut random).problem(&[]),
            overdetermined(&shape(case), &mut random).problem(&[]),
            planted.problem(&with_parameters.row(&planted, Some(20..30), &mut random)),
        ];
        for system in systems {
            let found = found_by(&[], &system, case);
            assert!(found.dimension == Some(0) && found.list.is_empty() && !found.complete, "case {case}");
        }
    }
}

#[test]
fn total_degree_alone() {
    search_finds_simple_solutions(Route::TotalDegree);
}

#[test]
fn total_degree_in_double_double_alone() {
    search_finds_simple_solutions(Route::CloseTotalDegree);
}

#[test]
fn monodromy_alone() {
    search_finds_simple_solutions(Route::Monodromy);
}

#[test]
fn monodromy_in_double_double_alone() {
    search_finds_simple_solutions(Route::CloseMonodromy);
}

#[test]
fn a_generic_start_system_alone() {
    search_finds_simple_solutions(Route::GenericStart);
}

#[test]
fn eigenvectors_alone() {
    finds_simple_solutions(Route::Eigenvectors, Method::Numerical);
}

#[test]
fn eigenvectors_alone_cope_with_any_scales_and_clusters() {
    for (case, mut random) in cases(24) {
        let shape = Shape { wildness: 0.6, ..Shape::tame(SMALL_DEGREES[case as usize % 4], 0, true) };
        assert_solved_by(&[Route::Eigenvectors], Method::Numerical, &shape.plant(&mut random), &[], case);
    }
}

#[test]
fn the_exact_route_alone() {
    finds_simple_solutions(Route::Exact, Method::Exact);
    for (case, mut random) in cases(12) {
        let double = Shape { double: true, ..shape(case) };
        for planted in [double.plant(&mut random), overdetermined(&double, &mut random)] {
            assert_solved_by(&[Route::Exact], Method::Exact, &planted, &[], case);
        }
    }
}

#[test]
fn squaring_up_alone() {
    for (case, mut random) in cases(12) {
        let planted = overdetermined(&shape(case), &mut random);
        assert_solved_by(&[Route::SquaringUp, Route::TotalDegree], Method::Numerical, &planted, &[], case);
    }
}

/// Traces need the other solutions, so some are taken from a whole answer and must come back.
#[test]
fn traces_alone_give_the_missing_solutions() {
    for (case, mut random) in cases(12) {
        let shape = Shape { double: case % 2 == 1, ..Shape::tame(&[4, 3], 0, true) };
        let (planted, options, control) = (shape.plant(&mut random), options(case), Control::default());
        let system = planted.problem(&[]).scaled(&control).unwrap();
        let (mut roots, mut to_drop) = (Roots::default(), 1 + case % 3);
        for root in found_by(&[Route::Exact], &system, case).list {
            if root.multiplicity == 1 && to_drop > 0 {
                to_drop -= 1;
            } else {
                roots.insert(root);
            }
        }
        assert!(roots.count() < 12);
        let mut context =
            Context { routes: Routes::only(&[Route::Traces]), ..Context::new(&options, &control).unwrap() };
        let modular = context.modular_basis(&system).unwrap();
        let multiple = context.represent(&system, &modular, 2).unwrap();
        context.by_traces(&system, &modular, &multiple, (12, 64), &mut roots).unwrap();
        assert_all_found(
            &published(Found::finite(12, roots, Method::Numerical), &system),
            &planted,
            &[],
            case,
        );
    }
}

fn finds_measured_solutions(route: Route, method: Method) {
    for (case, mut random) in cases(24) {
        let (shape, planted) = measured(case, &mut random);
        assert_solved_by(&[route], method, &planted, &shape.row(&planted, Some(20..30), &mut random), case);
    }
}

#[test]
fn tsv_alone() {
    finds_measured_solutions(Route::Tsv, Method::Tsv);
}

#[test]
fn specialisation_alone() {
    finds_measured_solutions(Route::Specialisation, Method::Specialisation);
}

/// The template needs no switch, since a row that falls back names another method.
#[test]
fn the_template_alone() {
    for (case, mut random) in cases(24) {
        let ((shape, planted), control) = (measured(case, &mut random), Control::default());
        let equations = polynomials(&planted.equations, planted.unknowns() + shape.parameters);
        let values = |row: &[Ball]| measurements(row)[..row.len()].to_vec();
        let typical = values(&shape.row(&planted, None, &mut random));
        let solver =
            ParametricSolver::new(planted.unknowns(), &equations, &typical, &options(case), &control)
                .unwrap();
        for narrowness in [None, Some(20..30)] {
            let row = shape.row(&planted, narrowness, &mut random);
            let answer = solver.solve(&values(&row), &control).unwrap();
            assert_eq!(answer.method(), Method::Template, "case {case}");
            assert_all_found(&answer, &planted, &row, case);
        }
    }
}
