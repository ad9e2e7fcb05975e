//! Random expressions, with their text and their value in plain floats.

use std::f64::consts::PI;

use num_complex::Complex64;
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

/// A part this small is a rounding error of zero. The special values of the tests are far apart.
pub(super) const ROUNDING: f64 = 1e-11;

#[derive(Clone, Debug)]
pub(super) enum Tree {
    Constant(&'static str, Complex64),
    Unknown(usize),
    Operation(char, Box<Tree>, Box<Tree>),
    Square(Box<Tree>),
    Call(&'static str, Box<Tree>),
}

const fn real(text: &'static str, value: f64) -> Tree {
    Tree::Constant(text, Complex64::new(value, 0.0))
}

pub(super) static FRACTIONS: [Tree; 7] = [
    real("0", 0.0),
    real("1", 1.0),
    real("(-1)", -1.0),
    real("2", 2.0),
    real("(1/2)", 0.5),
    real("(-4)", -4.0),
    real("3", 3.0),
];
pub(super) static ALGEBRAIC: [Tree; 3] = [
    Tree::Constant("I", Complex64::I),
    real("sqrt(2)", std::f64::consts::SQRT_2),
    Tree::Constant("(1 - I)", Complex64::new(1.0, -1.0)),
];
pub(super) static TRANSCENDENTAL: [Tree; 2] = [real("pi", PI), real("exp(1)", std::f64::consts::E)];
pub(super) static ANGLES: [Tree; 6] = [
    real("0", 0.0),
    real("pi", PI),
    real("(pi/2)", PI / 2.0),
    real("(-pi/2)", -PI / 2.0),
    real("(pi/3)", PI / 3.0),
    real("(-3*pi/4)", -0.75 * PI),
];

/// What a tree may be made of.
pub(super) struct Vocabulary {
    /// Whether each unknown is an angle.
    pub(super) is_angle: Vec<bool>,
    pub(super) constants: Vec<Tree>,
    pub(super) has_functions_of_constants: bool,
}

impl Tree {
    pub(super) fn of(operator: char, left: Self, right: Self) -> Self {
        Self::Operation(operator, left.into(), right.into())
    }

    /// The unknown itself, or a function of it if it is an angle.
    pub(super) fn leaf(unknown: usize, words: &Vocabulary, random: &mut SmallRng) -> Self {
        if !words.is_angle[unknown] {
            return Self::Unknown(unknown);
        }
        let angle = match random.random_range(0..6) {
            0 => Self::of('*', FRACTIONS[3].clone(), Self::Unknown(unknown)),
            1 => Self::of('+', Self::Unknown(unknown), ANGLES.choose(random).unwrap().clone()),
            _ => Self::Unknown(unknown),
        };
        Self::Call(["sin", "cos", "sin", "cos", "tan"].choose(random).unwrap(), angle.into())
    }

    pub(super) fn random(depth: u32, words: &Vocabulary, random: &mut SmallRng) -> Self {
        let choice = random.random_range(0..if depth == 0 { 3 } else { 12 });
        let mut below = || Self::random(depth - 1, words, random);
        match choice {
            0 => words.constants.choose(random).unwrap().clone(),
            1 | 2 => Self::leaf(random.random_range(0..words.is_angle.len()), words, random),
            3..=7 => Self::of(['+', '-', '*', '*', '/'][choice - 3], below(), below()),
            8 => Self::Square(below().into()),
            11 if words.has_functions_of_constants => {
                let argument = Self::Call("sqrt", words.constants.choose(random).unwrap().clone().into());
                Self::Call(["sin", "cos", "exp"].choose(random).unwrap(), argument.into())
            }
            _ => Self::Call("sqrt", below().into()),
        }
    }

    /// With these texts for the unknowns.
    pub(super) fn text(&self, unknowns: &[String]) -> String {
        match self {
            Self::Constant(text, _) => (*text).to_owned(),
            Self::Unknown(index) => unknowns[*index].clone(),
            Self::Operation(sign, a, b) => format!("({} {sign} {})", a.text(unknowns), b.text(unknowns)),
            Self::Square(base) => format!("({}^2)", base.text(unknowns)),
            Self::Call(name, argument) => format!("{name}({})", argument.text(unknowns)),
        }
    }

    /// `None` at a pole.
    pub(super) fn value(&self, point: &[Complex64]) -> Option<Complex64> {
        let divide = |a: Complex64, b: Complex64| (b.norm() > 0.0).then(|| a / b);
        let value = match self {
            Self::Constant(_, value) => *value,
            Self::Unknown(index) => point[*index],
            Self::Operation('+', a, b) => a.value(point)? + b.value(point)?,
            Self::Operation('-', a, b) => a.value(point)? - b.value(point)?,
            Self::Operation('*', a, b) => a.value(point)? * b.value(point)?,
            Self::Operation(_, a, b) => divide(a.value(point)?, b.value(point)?)?,
            Self::Square(base) => base.value(point)?.powi(2),
            Self::Call("sqrt", z) => z.value(point)?.sqrt(),
            Self::Call("exp", z) => z.value(point)?.exp(),
            Self::Call("sin", z) => z.value(point)?.sin(),
            Self::Call("cos", z) => z.value(point)?.cos(),
            Self::Call(_, z) => divide(z.value(point)?.sin(), Self::Call("cos", z.clone()).value(point)?)?,
        };
        let rounded = |part: f64| if part.abs() < ROUNDING { 0.0 } else { part };
        Some(Complex64::new(rounded(value.re), rounded(value.im)))
    }
}
