//! Each word of an answer, against an evaluation in plain floats, on random equations with a planted point.
//!
//! `GB_CLAIMS=FIRST..LAST` runs other seeds.

mod trees;

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};
use std::time::Duration;

use gb::{Control, ErrorKind, Options, Solution, Solutions, System};
use num_complex::Complex64;
use num_traits::{Signed, ToPrimitive, Zero};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use self::trees::{ALGEBRAIC, ANGLES, FRACTIONS, TRANSCENDENTAL, Tree, Vocabulary};

/// Floats see an equation hold to this, even at a root of a rounding error.
const TOLERANCE: f64 = 1e-5;
/// The radius of the one measurement, which is added to the first equation.
const RADIUS: f64 = 0.001;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Algebraic,
    Transcendental,
    Measured,
}

/// `tree` is compared with its own value at the planted point, plus `offset`.
struct Statement {
    tree: Tree,
    sign: &'static str,
    offset: i32,
    planted: Complex64,
}

impl Statement {
    fn difference(&self, point: &[Complex64]) -> Option<Complex64> {
        Some(self.tree.value(point)? - self.planted - f64::from(self.offset))
    }

    fn holds(&self, point: &[Complex64]) -> bool {
        let Some(difference) = self.difference(point) else { return false };
        let is_zero = difference.norm() < 1e-9;
        let is_real =
            difference.im.abs().max(self.planted.im.abs()) < 1e-9 && point.iter().all(|z| z.im.abs() < 1e-13);
        match self.sign {
            "=" => difference.norm() < TOLERANCE * (1.0 + self.planted.norm()),
            "!=" => !is_zero,
            "<" => is_real && !is_zero && difference.re < 0.0,
            "<=" => is_real && (is_zero || difference.re < 0.0),
            ">" => is_real && !is_zero && difference.re > 0.0,
            _ => is_real && (is_zero || difference.re > 0.0),
        }
    }
}

struct Case {
    kind: Kind,
    is_angle: Vec<bool>,
    planted: Vec<Complex64>,
    /// An equation for each unknown, and then the conditions.
    statements: Vec<Statement>,
    text: String,
}

impl Case {
    /// `None` if the planted point is a pole.
    fn new(random: &mut SmallRng) -> Option<Self> {
        let kind =
            *[Kind::Algebraic, Kind::Algebraic, Kind::Transcendental, Kind::Measured].choose(random)?;
        let is_angle: Vec<_> = (0..random.random_range(1..=2)).map(|_| random.random_bool(0.3)).collect();
        let mut constants = [&FRACTIONS[..], &ALGEBRAIC[..random.random_range(0..=3)]].concat();
        let choose =
            |&is_angle: &bool| if is_angle { &ANGLES[..] } else { &constants }.choose(random).cloned();
        let places: Vec<_> = is_angle.iter().map(choose).collect::<Option<_>>()?;
        let planted: Vec<_> = places.iter().map(|place| place.value(&[])).collect::<Option<_>>()?;
        constants.extend(TRANSCENDENTAL.iter().filter(|_| kind == Kind::Transcendental).cloned());
        let words =
            Vocabulary { is_angle, constants, has_functions_of_constants: kind == Kind::Transcendental };

        let (count, mut statements) = (planted.len(), Vec::new());
        for index in 0..count + random.random_range(0..=2) {
            let (own, other) = (Tree::leaf(index % count, &words, random), Tree::random(2, &words, random));
            let tree = match index >= count && random.random_bool(0.4) {
                true => Tree::Unknown(index % count),
                false => Tree::of(*['+', '*', '-'].choose(random)?, own, other),
            };
            let signs = if matches!(tree, Tree::Unknown(_)) {
                &["<", "<=", ">", ">="][..]
            } else {
                &["<", "<=", ">", ">=", "!="]
            };
            let (sign, offset) = if index < count {
                ("=", 0)
            } else {
                (*signs.choose(random)?, *[0, 0, 1, -1].choose(random)?)
            };
            statements.push(Statement { planted: tree.value(&planted)?, tree, sign, offset });
        }
        let names: Vec<_> = ["x", "y"][..count].iter().map(|&name| name.to_owned()).collect();
        let places: Vec<_> = places.iter().map(|place| place.text(&[])).collect();
        let mut text = format!("{}\n0\n", names.join(","));
        for (index, Statement { tree, sign, offset, .. }) in statements.iter().enumerate() {
            // The planted point belongs to the value 0, which is the middle or an end of the measurement.
            let middle = f64::from(random.random_range(-1..=1)) * RADIUS;
            let noise = if index == 0 && kind == Kind::Measured {
                format!(" + ({middle} +/- {RADIUS})")
            } else {
                String::new()
            };
            text += &format!("{} {sign} {} + {offset}{noise},\n", tree.text(&names), tree.text(&places));
        }
        Some(Self { kind, is_angle: words.is_angle, planted, statements, text })
    }

    fn is_solution(&self, point: &[Complex64]) -> bool {
        self.statements.iter().all(|statement| statement.holds(point))
    }

    /// One step of Newton's method in two unknowns or one, if the Jacobian is far from singular.
    fn newton_step(&self, point: &[Complex64]) -> Option<Vec<Complex64>> {
        let (count, step) = (point.len(), 1e-6);
        let value = |row: usize, column: usize, shift: f64| {
            let moved: Vec<_> =
                (0..count).map(|k| point[k] + if k == column { shift } else { 0.0 }).collect();
            self.statements[row].difference(&moved)
        };
        let slope = |row, column| match row < count && column < count {
            true => Some((value(row, column, step)? - value(row, column, -step)?) / (2.0 * step)),
            false => Some(f64::from(u8::from(row == column)).into()),
        };
        let [a, b, c, d] = [slope(0, 0)?, slope(0, 1)?, slope(1, 0)?, slope(1, 1)?];
        let [f, g] = [value(0, 0, 0.0)?, if count > 1 { value(1, 0, 0.0)? } else { 0.0.into() }];
        let determinant = a * d - b * c;
        let is_tame = determinant.norm() > 0.01 && [a, b, c, d].iter().all(|slope| slope.norm() < 100.0);
        let change = [d * f - b * g, a * g - c * f];
        is_tame.then(|| (0..count).map(|k| point[k] - change[k] / determinant).collect())
    }

    /// Whether the box holds the point, with angles up to whole turns.
    fn is_in(&self, point: &[Complex64], solution: &Solution<'_>) -> bool {
        let discs = midpoints(solution).into_iter().zip(solution.discs().unwrap());
        discs.zip(point).zip(&self.is_angle).all(|(((middle, disc), z), &is_angle)| {
            let turns = if is_angle { ((z.re - middle.re) / TAU).round() } else { 0.0 };
            (z - middle - turns * TAU).norm() <= disc.radius().to_f64().unwrap() + 1e-9
        })
    }

    fn check_box(&self, solution: &Solution<'_>) {
        let (mut point, discs) = (midpoints(solution), solution.discs().unwrap());
        assert!(!solution.is_real() || discs.iter().all(|disc| disc.im().is_zero()), "real");
        assert!(solution.may_be_real() || discs.iter().any(|disc| !disc.im().is_zero()), "not real");
        if self.kind == Kind::Algebraic {
            assert!(solution.is_certified() && solution.is_real() == solution.may_be_real(), "undecided");
            assert_eq!(
                solution.is_real(),
                discs.iter().all(|disc| disc.im().abs() <= *disc.radius()),
                "reality"
            );
        }
        if !solution.is_certified() {
            return;
        }
        if self.kind == Kind::Measured {
            for _ in 0..8 {
                let Some(next) = self.newton_step(&point) else { return };
                point = next;
            }
            assert!(self.is_in(&point, solution), "the box holds no solution");
        }
        assert!(self.is_solution(&point), "{point:?} is no solution");
        let mut angles = point.iter().zip(&self.is_angle).filter(|(_, is_angle)| **is_angle);
        assert!(
            self.kind != Kind::Algebraic || angles.all(|(z, _)| z.re > 1e-9 - PI && z.re < PI + 1e-9),
            "range"
        );
    }

    fn check(&self, all: &Solutions, only_real: bool) {
        all.iter().for_each(|solution| self.check_box(&solution));
        let headline = all.to_string().lines().next().unwrap().to_owned();
        let certified = all.iter().filter(Solution::is_certified).count();
        assert!(!all.is_complete() || certified == all.len(), "complete with a candidate");
        assert!(certified == all.len() || headline.contains("not certified, not complete"), "{headline}");
        assert_eq!(headline == "no solution", all.is_complete() && all.dimension().is_none());
        assert!(!(only_real && headline.starts_with("infinitely many")));
        if !only_real && all.is_complete() {
            assert_eq!(
                *all.degree(),
                all.iter().map(|one| one.multiplicity().unwrap()).sum::<usize>().into()
            );
            assert!(certified == 0 || headline.starts_with(&format!("{certified} ")), "{headline}");
        }
        assert!(
            self.kind != Kind::Algebraic || all.is_complete() || all.dimension() > Some(0),
            "not complete"
        );

        let is_isolated = self.newton_step(&self.planted).is_some();
        let holders: Vec<_> = all.iter().filter(|solution| self.is_in(&self.planted, solution)).collect();
        let is_listed = !only_real || self.planted.iter().all(|z| z.im == 0.0);
        let covers_curves = self.kind == Kind::Algebraic || all.dimension().is_none();
        if self.is_solution(&self.planted) && is_listed && all.is_complete() && (is_isolated || covers_curves)
        {
            assert_eq!(holders.len(), 1, "the planted solution");
            assert!(!is_isolated || holders[0].multiplicity() == Some(1), "multiplicity");
        }
    }
}

fn midpoints(solution: &Solution<'_>) -> Vec<Complex64> {
    solution.estimate().unwrap().into_iter().map(|(re, im)| Complex64::new(re, im)).collect()
}

/// Solves and checks the case of this seed, and says what became of it.
fn run(seed: u64) -> Option<(Kind, &'static str)> {
    let mut random = SmallRng::seed_from_u64(seed);
    let case = Case::new(&mut random)?;
    let (only_real, proof) =
        (random.random_bool(0.2), case.kind == Kind::Algebraic && random.random_bool(0.2));
    let control = Control::default().with_timeout(Duration::from_secs(2));
    let options =
        Options::default().seed(seed).threads(1).digits(20).real(only_real).proof(proof).control(control);
    let outcome = case.text.parse::<System>().and_then(|system| system.solve(&options.unproved(true)));
    let outcome = match outcome {
        Ok(all) => {
            let checked =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| case.check(&all, only_real)));
            assert!(checked.is_ok(), "seed {seed}\n{}\n{all}", case.text);
            if all.is_complete() { "complete" } else { "not complete" }
        }
        Err(error) if error.to_string().contains("fault in gb") => panic!("seed {seed}\n{}", case.text),
        Err(error) if error.kind() == ErrorKind::Limit => {
            println!("seed {seed}: {error}\n{}", case.text);
            "stopped"
        }
        Err(error) if error.kind() == ErrorKind::Undecided => "undecided",
        Err(_) => "refused",
    };
    Some((case.kind, outcome))
}

#[test]
fn every_word_is_true_of_the_equations_as_written() {
    let range = std::env::var("GB_CLAIMS").unwrap_or_else(|_| "0..400".to_owned());
    let [first, last] =
        <[_; 2]>::from(range.split_once("..").unwrap()).map(|end| end.parse::<u64>().unwrap());
    let mut counts = BTreeMap::<_, u64>::new();
    (first..last).filter_map(run).for_each(|outcome| *counts.entry(outcome).or_default() += 1);
    println!("{counts:?}");
    // Answers that say nothing would pass every check.
    for (kind, share) in [(Kind::Algebraic, 4), (Kind::Transcendental, 20), (Kind::Measured, 20)] {
        assert!(counts[&(kind, "complete")] * share >= last - first, "{counts:?}");
    }
}
