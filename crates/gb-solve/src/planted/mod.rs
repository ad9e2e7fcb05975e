//! Random systems all of whose solutions are known exactly, for every value of their parameters. The solutions,
//! and whether a box holds one, are worked out with none of the solver's arithmetic.

mod exact;
mod random;

pub(crate) use exact::{Dyadic, Expression, Fraction};
pub(crate) use random::{Shape, cases};

use gb_arith::{Disc, Measurement, Rationals};
use gb_poly::{Control, Monomial};

use crate::system::{Equation, Problem, ring};

/// The factor `lead`·(x − shift) − `root`, where both are polynomials in the parameters.
#[derive(Clone, Debug)]
struct Factor {
    lead: Expression,
    root: Expression,
}

/// For each unknown x, a product of factors vanishes. The equations are invertible sums of these products.
#[derive(Debug)]
pub(crate) struct Planted {
    /// For each unknown, a polynomial in the earlier ones.
    shifts: Vec<Expression>,
    factors: Vec<Vec<Factor>>,
    /// About the logarithm of each unknown, and then of each parameter.
    sizes: Vec<i64>,
    pub(crate) equations: Vec<Expression>,
}

/// A closed disc.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub(crate) centre: Dyadic,
    pub(crate) radius: Dyadic,
}

impl From<Disc> for Ball {
    fn from(disc: Disc) -> Self {
        Self {
            centre: Dyadic::of_floats(disc.re(), disc.im()),
            radius: Dyadic::of_floats(disc.radius(), 0.0),
        }
    }
}

impl From<&Measurement> for Ball {
    fn from(disc: &Measurement) -> Self {
        let radius = Dyadic::of_rationals(disc.radius(), &Default::default());
        Self { centre: Dyadic::of_rationals(disc.re(), disc.im()), radius }
    }
}

impl Ball {
    pub(crate) fn measurement(&self) -> Measurement {
        let ([re, im], [radius, _]) = (self.centre.to_rationals(), self.radius.to_rationals());
        Measurement::complex(re, im, radius)
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        (&self.centre - &other.centre).is_within(&(&self.radius + &other.radius))
    }

    pub(crate) fn meets_real_axis(&self) -> bool {
        self.meets(&Self { centre: self.centre.conjugate(), radius: self.radius.clone() })
    }
}

pub(crate) fn holds(discs: &[Ball], point: &[Fraction]) -> bool {
    assert_eq!(discs.len(), point.len());
    discs.iter().zip(point).all(|(disc, x)| x.is_in_disc(&disc.centre, &disc.radius))
}

/// Values of the parameters in a `row`: the midpoints first, then every choice of ends on either axis.
pub(crate) fn extremes(row: &[Ball]) -> Vec<Vec<Dyadic>> {
    let mut all = vec![row.iter().map(|p| p.centre.clone()).collect()];
    if row.iter().any(|p| !p.radius.is_zero()) {
        for (axis, signs) in
            [(1, 0), (0, 1)].into_iter().flat_map(|axis| (0..1 << row.len()).map(move |signs| (axis, signs)))
        {
            let end = |(k, p): (usize, &Ball)| {
                let step = &p.radius * &Dyadic::new(axis.0, axis.1, 0);
                if signs >> k & 1 == 0 { &p.centre + &step } else { &p.centre - &step }
            };
            all.push(row.iter().enumerate().map(end).collect());
        }
    }
    all
}

/// The polynomials for the solver, in so many `variables` and then the imaginary unit.
pub(crate) fn polynomials(expressions: &[Expression], variables: usize) -> Vec<Equation> {
    let ring = ring(Rationals, variables + 1).unwrap();
    let monomial = |factors: &[usize]| Monomial::from_powers(factors.iter().map(|&v| (v, 1))).unwrap();
    let parts = |(factors, c): (&Vec<usize>, &Dyadic)| {
        let [re, im] = c.to_rationals();
        [(re, monomial(factors)), (im, monomial(&[&factors[..], &[variables]].concat()))]
    };
    expressions.iter().map(|f| ring.polynomial(f.0.iter().flat_map(parts)).unwrap()).collect()
}

/// The values of the variables of [`polynomials`] after the unknowns.
pub(crate) fn measurements(row: &[Ball]) -> Vec<Measurement> {
    row.iter().map(Ball::measurement).chain([Measurement::imaginary_unit()]).collect()
}

/// The system as it is written, not scaled.
pub(crate) fn problem(unknowns: usize, equations: &[Expression], row: &[Ball]) -> Problem {
    let equations = polynomials(equations, unknowns + row.len());
    Problem::new(unknowns, &equations, &measurements(row), &Control::default()).unwrap()
}

/// The sum of some terms, each a coefficient and its factors.
pub(crate) fn sum(terms: &[(Dyadic, &[usize])]) -> Expression {
    terms
        .iter()
        .fold(Expression::default(), |sum, (c, factors)| sum.plus(&Expression::term(c.clone(), factors)))
}

/// What is said of a box, for every value of the parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    /// It holds no second solution, and the first is simple.
    pub(crate) only_one: bool,
    pub(crate) real: bool,
}

impl Planted {
    pub(crate) fn unknowns(&self) -> usize {
        self.shifts.len()
    }

    pub(crate) fn problem(&self, row: &[Ball]) -> Problem {
        problem(self.unknowns(), &self.equations, row)
    }

    /// Every solution for these `values` of the parameters, as often as its multiplicity.
    pub(crate) fn solutions(&self, values: &[Dyadic]) -> Vec<Vec<Fraction>> {
        let unknowns = vec![Dyadic::default(); self.unknowns()];
        let parameters: Vec<_> = unknowns.iter().chain(values).cloned().map(Fraction::whole).collect();
        let mut points = vec![Vec::new()];
        for (shift, factors) in self.shifts.iter().zip(&self.factors) {
            let root =
                |f: &Factor| Fraction { top: f.root.at(&parameters).top, bottom: f.lead.at(&parameters).top };
            let roots: Vec<_> = factors.iter().map(root).collect();
            let longer = |point: Vec<Fraction>| {
                let shift = shift.at(&point);
                roots.iter().map(move |root| [&point[..], &[shift.plus(root)]].concat())
            };
            points = points.into_iter().flat_map(longer).collect();
        }
        points
    }

    /// Asserts that the box `discs` holds a solution, and the `claim`, at the [`extremes`] of the `row`.
    pub(crate) fn check(&self, row: &[Ball], discs: &[Ball], claim: Claim, case: u64) {
        for values in extremes(row) {
            let held: Vec<_> = self.solutions(&values).into_iter().filter(|x| holds(discs, x)).collect();
            assert!(!held.is_empty(), "case {case}: {discs:?} is empty at {values:?}");
            assert!(!claim.only_one || held.len() == 1, "case {case}: {discs:?} holds {}", held.len());
            if claim.real && values.iter().all(Dyadic::is_real) {
                assert!(held.iter().any(|x| x.iter().all(Fraction::is_real)), "case {case}: not real");
            }
        }
    }
}

/// How many cases of each kind there were, and how many were proved.
#[derive(Debug, Default)]
pub(crate) struct Tally(std::collections::BTreeMap<&'static str, [usize; 2]>);

impl Tally {
    pub(crate) fn count(&mut self, kinds: &[(&'static str, bool)], proved: bool) {
        for (kind, _) in kinds.iter().filter(|kind| kind.1) {
            let [all, good] = self.0.entry(kind).or_default();
            (*all, *good) = (*all + 1, *good + usize::from(proved));
        }
    }

    /// Asserts that of each kind at least this percentage was proved, so that refusing all does not pass.
    pub(crate) fn expect(&self, percentages: &[(&str, usize)]) {
        println!("{self:?}");
        for &(kind, percentage) in percentages {
            let [all, proved] = self.0[kind];
            assert!(100 * proved >= percentage * all, "only {proved} of {all} are proved: {kind}");
        }
    }
}
