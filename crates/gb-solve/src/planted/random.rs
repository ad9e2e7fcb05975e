//! The random choices behind a planted system, its parameters and its guesses.

use std::ops::{Range, RangeInclusive};

use gb_arith::float::Complex;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::{Ball, Dyadic, Expression, Factor, Planted, extremes};

/// The logarithms of 1e-320 and of 1e300.
const ALL_SIZES: RangeInclusive<i64> = -1063..=997;
/// Where the tests' floors lie, and where floats or their squares overflow or underflow.
const EDGES: [i64; 12] = [-1055, -1022, -900, -537, -511, -300, -150, 150, 300, 511, 900, 989];

/// So many numbered cases, each with a generator of its own. `GB_CASES_TIMES` multiplies them, for a long run.
pub(crate) fn cases(count: u64) -> impl Iterator<Item = (u64, SmallRng)> {
    let times = std::env::var("GB_CASES_TIMES").map_or(1, |times| times.parse().unwrap());
    (0..count * times).map(|case| (case, SmallRng::seed_from_u64(case)))
}

/// What kind of system to plant.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// For each unknown, how many factors it has. The solutions are as many as their product.
    pub(crate) degrees: Vec<usize>,
    pub(crate) parameters: usize,
    pub(crate) real: bool,
    /// The degree of the shifts. Over 1, most paths of the total degree go to infinity.
    pub(crate) bend: usize,
    /// The length of each random number.
    pub(crate) bits: u32,
    /// The chance that a size is far from 1, or that two roots are close.
    pub(crate) wildness: f64,
    /// Whether the first root of the first unknown is double.
    pub(crate) double: bool,
}

impl Shape {
    /// Simple solutions of about modulus 1.
    pub(crate) fn tame(degrees: &[usize], parameters: usize, real: bool) -> Self {
        Self { degrees: degrees.to_vec(), parameters, real, bend: 1, bits: 14, wildness: 0.0, double: false }
    }

    /// A small system of any scales.
    pub(crate) fn wild(parameters: usize, real: bool, random: &mut SmallRng) -> Self {
        let all: [&[usize]; 9] = [&[1], &[1], &[2], &[3], &[5], &[1, 1], &[2, 1], &[2, 2], &[1, 2, 1]];
        Self {
            bend: random.random_range(0..3),
            // Floats hold some of these exactly, double-doubles others, and neither the longest.
            bits: *[3, 20, 53, 120].choose(random).unwrap(),
            wildness: *[0.0, 0.1, 0.3, 0.8].choose(random).unwrap(),
            double: random.random_bool(0.04),
            ..Self::tame(all.choose(random).unwrap(), parameters, real)
        }
    }

    fn size(&self, random: &mut SmallRng) -> i64 {
        match random.random_bool(self.wildness).then(|| random.random_range(0..3)) {
            None => 0,
            Some(0) => random.random_range(-100..100),
            Some(1) => EDGES.choose(random).unwrap() + random.random_range(-8..=8),
            Some(_) => random.random_range(ALL_SIZES),
        }
    }

    /// A number whose parts are between a half and one times 2^`size`.
    fn number(&self, size: i64, real: bool, random: &mut SmallRng) -> Dyadic {
        let mut part = || {
            random.random_range(1i128 << (self.bits - 1)..1 << self.bits)
                * if random.random() { 1 } else { -1 }
        };
        Dyadic::new(part(), if real { 0 } else { part() }, size - i64::from(self.bits))
    }

    pub(crate) fn plant(&self, random: &mut SmallRng) -> Planted {
        let mut sizes: Vec<_> = self.degrees.iter().map(|_| self.size(random)).collect();
        for _ in 0..self.parameters {
            // A parameter of an unknown's size gives it that size without a coefficient that floats cannot hold.
            sizes.push(if random.random() { *sizes.choose(random).unwrap() } else { self.size(random) });
        }
        let mut planter = Planter { shape: self, sizes, random };
        let (shifts, factors): (Vec<_>, Vec<_>) =
            (0..self.degrees.len()).map(|x| (planter.shift(x), planter.factors(x))).unzip();
        let products = (0..shifts.len()).map(|x| planter.product(x, &shifts[x], &factors[x])).collect();
        Planted { equations: planter.mixed(products), shifts, factors, sizes: planter.sizes }
    }

    /// Real midpoints for the parameters, with radii that are up to `narrowness` bits under them, or wild.
    pub(crate) fn row(
        &self,
        planted: &Planted,
        narrowness: Option<Range<i64>>,
        random: &mut SmallRng,
    ) -> Vec<Ball> {
        let parameter = |&size: &i64| {
            let size = if random.random_bool(self.wildness / 4.0) { self.size(random) } else { size };
            let zero = random.random_bool(self.wildness / 8.0);
            let centre = if zero { Dyadic::default() } else { self.number(size, true, random) };
            let radius = narrowness.clone().map(|bits| match random.random_bool(self.wildness / 4.0) {
                true => random.random_range(ALL_SIZES),
                false => size - random.random_range(bits),
            });
            let radius = radius.map(|size| Dyadic::new(random.random_range(128..256), 0, size - 8));
            Ball { centre, radius: radius.unwrap_or_default() }
        };
        planted.sizes[planted.unknowns()..].iter().map(parameter).collect()
    }
}

struct Planter<'a> {
    shape: &'a Shape,
    sizes: Vec<i64>,
    random: &'a mut SmallRng,
}

impl Planter<'_> {
    /// A term of about this `size`, with `degree` factors from these `variables` if there are any.
    fn term(&mut self, size: i64, variables: Range<usize>, degree: usize, real: bool) -> Expression {
        let degree = if variables.is_empty() { 0 } else { degree };
        let factors: Vec<_> = (0..degree).map(|_| self.random.random_range(variables.clone())).collect();
        let size = size - factors.iter().map(|&v| self.sizes[v]).sum::<i64>();
        Expression::term(self.shape.number(size, real, self.random), &factors)
    }

    fn in_parameters(&mut self, size: i64, real: bool) -> Expression {
        let degree = *[1, 1, 1, 2, 3].choose(self.random).unwrap();
        self.term(size, self.shape.degrees.len()..self.sizes.len(), degree, real)
    }

    fn shift(&mut self, x: usize) -> Expression {
        match x.min(self.shape.bend) {
            0 => Expression::default(),
            _ => self.term(self.sizes[x] - 1, 0..x, self.shape.bend, self.shape.real),
        }
    }

    fn factor(&mut self, x: usize, real: bool) -> Factor {
        let stray = self.random.random_bool(self.shape.wildness / 4.0);
        let size = if stray {
            self.shape.size(self.random)
        } else {
            self.sizes[x] + self.random.random_range(-1..=1)
        };
        let (mut lead, mut root) =
            (Expression::term(Dyadic::new(1, 0, 0), &[]), self.in_parameters(size, real));
        if self.random.random() {
            root = root.plus(&self.term(size, 0..0, 0, real));
        }
        if self.random.random_bool(0.3) {
            lead = lead.plus(&self.in_parameters(-1, true));
        }
        Factor { lead, root }
    }

    fn factors(&mut self, x: usize) -> Vec<Factor> {
        let (shape, mut factors) = (self.shape, Vec::new());
        while factors.len() < shape.degrees[x] {
            let room = factors.len() + 2 <= shape.degrees[x];
            let double = shape.double && x == 0 && factors.is_empty();
            let paired = room && shape.real && !double && self.random.random();
            let real = !paired && (shape.real || self.random.random_bool(0.3));
            let close = self.random.random_bool(shape.wildness / 2.0);
            let mut first = self.factor(x, real || close);
            if room && double {
                factors.push(first.clone());
            } else if room && close {
                let size = self.sizes[x] - self.random.random_range(1..70);
                let gap = self.term(size, 0..0, 0, real);
                let second = Factor { root: first.root.plus(&gap), ..first.clone() };
                first = if paired {
                    second
                } else {
                    factors.push(second);
                    first
                };
            }
            if paired {
                factors.push(Factor { root: first.root.conjugate(), ..first.clone() });
            }
            factors.push(first);
        }
        factors
    }

    /// The product of the `factors`, with a value of about 1.
    fn product(&self, x: usize, shift: &Expression, factors: &[Factor]) -> Expression {
        let shifted = Expression::term(Dyadic::new(1, 0, 0), &[x]).minus(shift);
        let scale = Expression::term(Dyadic::new(1, 0, -self.sizes[x] * factors.len() as i64), &[]);
        factors.iter().fold(scale, |product, f| product.times(&f.lead.times(&shifted).minus(&f.root)))
    }

    /// Each step adds a multiple of one equation to another, or scales one, so the ideal stays the same.
    fn mixed(&mut self, mut equations: Vec<Expression>) -> Vec<Expression> {
        let count = equations.len();
        for i in (0..count).filter(|_| count > 1) {
            if self.random.random_bool(0.7) {
                // A large multiple makes the Jacobian ill-conditioned.
                let size = if self.random.random_bool(self.shape.wildness) {
                    self.random.random_range(0..50)
                } else {
                    -1
                };
                let multiple = self.term(size, 0..0, 0, self.shape.real).times(&equations[(i + 1) % count]);
                equations[i] = equations[i].plus(&multiple);
            }
        }
        let scaled = |equation: Expression| {
            let sizes = || equation.0.values().map(Dyadic::size);
            let middle = (sizes().min().unwrap() + sizes().max().unwrap()) / 2;
            equation.times(&Expression::term(Dyadic::new(1, 0, self.shape.size(self.random) - middle), &[]))
        };
        equations.into_iter().map(scaled).collect()
    }
}

impl Planted {
    /// One of the solutions at the midpoints of the `row`, with anything from all its bits right to none.
    pub(crate) fn guess(&self, row: &[Ball], random: &mut SmallRng) -> Vec<Complex<f64>> {
        let error = *[0.0, 0.0, 1e-14, 1e-9, 1e-5, 1e-2, 0.3].choose(random).unwrap();
        let solutions = self.solutions(&extremes(row)[0]);
        let solution = solutions.choose(random).unwrap();
        let disturbed = |[re, im]: [f64; 2]| {
            let [along, across] = [(); 2].map(|()| error * re.hypot(im) * random.random_range(-1.0..1.0));
            Complex { re: re + along, im: im + across }
        };
        solution.iter().map(|x| x.rounded()).map(disturbed).collect()
    }
}
