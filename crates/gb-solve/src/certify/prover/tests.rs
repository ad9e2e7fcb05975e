//! Each test by itself, against exact arithmetic, and on boxes that it must refuse.

use gb_arith::float::DOUBLE;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::planted::{Ball, Claim, Dyadic, Shape, Tally, cases, problem, sum};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Test {
    Krawczyk,
    Frame,
    /// The first measurement is split, whether that is needed or not.
    Pieces,
}

const TESTS: [Test; 3] = [Test::Krawczyk, Test::Frame, Test::Pieces];

/// A system made ready for the tests in one precision.
struct Bench<R: Precision> {
    prover: Prover<R>,
    parameters: Vec<DiscOf<R>>,
    control: Control,
}

impl<R: Precision> Bench<R> {
    fn new(system: &Problem, bits: u64) -> Self {
        let prover = Prover::new(system, &Floats::<R>::new(bits), bits);
        let parameters = system.parameters.iter().map(|p| prover.discs.field().enclose(p)).collect();
        Self { prover, parameters, control: Control::default() }
    }

    fn floats(&self, numbers: &[Complex<f64>]) -> Vec<Complex<R>> {
        numbers.iter().map(|x| self.prover.floats.field().double(x.re, x.im)).collect()
    }

    fn polished(&self, guess: &[Complex<f64>]) -> Option<Centre<R>> {
        self.prover.centre(self.floats(guess), &self.parameters, &self.control).unwrap()
    }

    /// The box that one test proves about the `centre`, and whether it is said to be real.
    fn run(&self, test: Test, centre: &Centre<R>) -> Option<(Vec<Ball>, bool)> {
        let Self { prover, parameters, control } = self;
        let (x, pieces) = (&centre.point, vec![Piece::WHOLE; parameters.len()]);
        let budget = if test == Test::Pieces { MOST_PIECES } else { 1 };
        let mut splitting = Splitting { whole: parameters, pieces, budget, control };
        let (radii, real) = match test {
            Test::Krawczyk => {
                let residual = Residual::new(&prover.discs, x, parameters, &centre.y);
                let radii = krawczyk(&prover.discs, x, parameters, &centre.y, &residual.bound, control);
                (radii.unwrap()?, prover.is_real(x))
            }
            Test::Frame => prover.in_frames(centre, parameters, &mut splitting).unwrap()?,
            Test::Pieces => prover.in_pieces(centre, parameters, 0, &mut splitting).unwrap()?,
        };
        let disc = |(x, radius): (_, Magnitude)| Ball {
            radius: Dyadic::of_rationals(&radius.to_rational().unwrap(), &Default::default()),
            ..Ball::from(&prover.discs.field().measurement(x).unwrap())
        };
        Some((x.iter().zip(radii).map(disc).collect(), real))
    }
}

/// Checks whatever `test` proves of planted systems, in floats of so many `bits`.
fn against_planted<R: Precision>(test: Test, bits: u64, count: u64) -> Tally {
    let mut tally = Tally::default();
    for (case, mut random) in cases(count) {
        let parameters = random.random_range(usize::from(test != Test::Krawczyk)..=2);
        let shape = Shape::wild(parameters, random.random_bool(0.7), &mut random);
        let planted = shape.plant(&mut random);
        let narrowness = [0..4, 0..8, 0..110].choose(&mut random).cloned();
        let row = shape.row(&planted, narrowness, &mut random);
        let (system, mut guess) = (planted.problem(&row), planted.guess(&row, &mut random));
        if !guess.iter().all(|x| x.re.is_finite() && x.im.is_finite()) {
            continue;
        }
        guess.iter_mut().filter(|x| x.im.abs() < x.re.abs() / 64.0).for_each(|x| x.im = 0.0);
        let bench = Bench::<R>::new(&system, bits);
        let Some(mut centre) = bench.polished(&guess) else { continue };
        // A test must be sound about any point, and not only where Newton's method ends.
        if random.random_bool(0.3) {
            centre.x = bench.floats(&guess);
            centre.point = centre.x.iter().map(R::point).collect();
        }
        let found = bench.run(test, &centre);
        if let Some((discs, real)) = &found {
            planted.check(&row, discs, Claim { only_one: test == Test::Krawczyk, real: *real }, case);
        }
        let extreme = guess.iter().any(|x| !(1e-100..1e100).contains(&x.re.hypot(x.im)));
        tally.count(&[("all", true), ("extreme", extreme)], found.is_some());
        tally.count(&[("as real", true)], found.is_some_and(|found| found.1));
    }
    tally
}

#[test]
fn krawczyks_box_holds_exactly_one_solution() {
    against_planted::<f64>(Test::Krawczyk, DOUBLE, 1500).expect(&[
        ("all", 40),
        ("extreme", 5),
        ("as real", 20),
    ]);
    against_planted::<Fixed>(Test::Krawczyk, Fixed::BITS, 300).expect(&[("all", 40), ("extreme", 5)]);
    against_planted::<Long>(Test::Krawczyk, 512, 300).expect(&[("all", 40), ("extreme", 5)]);
}

#[test]
fn the_hull_of_a_moving_frame_holds_a_solution() {
    against_planted::<f64>(Test::Frame, DOUBLE, 1000).expect(&[("all", 40), ("extreme", 5), ("as real", 20)]);
    against_planted::<Fixed>(Test::Frame, Fixed::BITS, 200).expect(&[("all", 40), ("extreme", 5)]);
}

#[test]
fn the_hull_of_the_pieces_holds_a_solution() {
    against_planted::<f64>(Test::Pieces, DOUBLE, 400).expect(&[("all", 40), ("extreme", 5), ("as real", 20)]);
    against_planted::<Fixed>(Test::Pieces, Fixed::BITS, 60).expect(&[("all", 40)]);
}

/// One equation, whose variable 0 is the unknown x and whose variable 1 is p = `middle` ± `radius`.
fn in_one_unknown(terms: &[(i32, &[usize])], middle: f64, radius: f64) -> Bench<f64> {
    let terms: Vec<_> = terms.iter().map(|&(c, factors)| (Dyadic::new(c, 0, 0), factors)).collect();
    Bench::new(&problem(1, &[sum(&terms)], &[Disc::new(middle, 0.0, radius).into()]), DOUBLE)
}

/// Which of the tests pass about the real point `x`, with `y` for the inverse of the derivative.
fn passing(bench: &Bench<f64>, x: f64, y: f64) -> [bool; 3] {
    let [x, y] = [x, y].map(|re| Complex { re, im: 0.0 });
    let centre = Centre { x: vec![x], point: vec![f64::point(&x)], y: vec![vec![f64::point(&y)]] };
    TESTS.map(|test| bench.run(test, &centre).is_some())
}

const SQUARE_ROOT: &[(i32, &[usize])] = &[(1, &[0, 0]), (-1, &[1])];

#[test]
fn frames_reach_further_than_krawczyk_but_not_to_where_solutions_merge() {
    let at = |radius| passing(&in_one_unknown(SQUARE_ROOT, 1.0, radius), 1.0, 0.5);
    assert_eq!(at(0.25), [true; 3]);
    assert_eq!(at(0.96), [false, true, true]);
    for radius in [1.0, 1.0f64.next_up(), 1.1, 3.0, 1e300] {
        assert_eq!(at(radius), [false; 3], "{radius}");
    }
}

#[test]
fn a_solution_that_can_escape_to_infinity_is_refused() {
    let at = |radius| passing(&in_one_unknown(&[(1, &[0, 1]), (-1, &[])], 1.0, radius), 1.0, 1.0);
    assert_eq!([0.25, 1.0, 1.5].map(at), [[true; 3], [false; 3], [false; 3]]);
}

#[test]
fn a_double_solution_and_a_curve_are_refused_with_any_inverse() {
    let double = in_one_unknown(&[(1, &[0, 0]), (-2, &[0, 1]), (1, &[1, 1])], 1.0, 1e-9);
    // Every x is a solution where p is zero.
    let curve = in_one_unknown(&[(1, &[0, 1]), (-1, &[1])], 0.5, 0.5);
    for (x, y) in [1.0, 1.0 + 1e-8, 1.5].into_iter().flat_map(|x| [0.0, 1.0, 2.0, 5e7, 1e300].map(|y| (x, y)))
    {
        assert_eq!([passing(&double, x, y), passing(&curve, x, y)], [[false; 3]; 2], "{x}, {y}");
    }
}

#[test]
fn solutions_just_off_the_real_axis_get_no_real_box() {
    for distance in [1.0, 1e-8, 1e-30, 1e-150] {
        let bench = in_one_unknown(SQUARE_ROOT, -distance * distance, distance * distance / 8.0);
        for x in [distance, distance / 16.0] {
            assert_eq!(passing(&bench, x, 0.5 / x), [false; 3], "{x}");
        }
    }
    let bench = in_one_unknown(SQUARE_ROOT, -1.0, 0.125);
    let centre = bench.polished(&[Complex { re: 0.0, im: 1.0 }]).unwrap();
    assert_eq!(TESTS.map(|test| bench.run(test, &centre).map(|found| found.1)), [Some(false); 3]);
}
