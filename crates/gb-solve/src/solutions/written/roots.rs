//! Which of two square roots is the principal one: the one to the right of the imaginary axis, or on
//! its upper half.
//!
//! No disc can show that a root s is on that axis. But for exact equations s² is a zero of a polynomial
//! over Q, and the zeros of that are each proved real or not.

use gb_arith::{Approximate, BigRational, Field, LongDiscs, Measurement, Rationals};
use gb_engine::{Exact, Goal, Settings};
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};
use hashbrown::HashMap;
use num_traits::{One, Zero};

use super::{Elementary, Truth, is_positive};
use crate::Options;

/// A disc about a value of s², and whether that value is proved to be real. Zero is exact.
type Square = (Measurement, bool);

pub(super) struct RootBranches<'a> {
    equations: &'a [Polynomial<BigRational>],
    unknowns: usize,
    options: &'a Options,
    control: &'a Control,
    /// For each helper that was asked about, all values of its square; none if they are not known.
    squares: HashMap<usize, Vec<Square>>,
}

impl<'a> RootBranches<'a> {
    pub(super) fn new(
        equations: &'a [Polynomial<BigRational>],
        unknowns: usize,
        options: &'a Options,
        control: &'a Control,
    ) -> Self {
        Self { equations, unknowns, options, control, squares: HashMap::new() }
    }

    /// Whether the value in `root` that a solution gives to `helper` is the principal root of its square.
    pub(super) fn is_principal(&mut self, helper: usize, root: &Measurement) -> Result<Truth, Error> {
        if let Some(is_right) = is_positive(root.re(), root.radius()) {
            return Ok(Some(is_right));
        }
        if !self.squares.contains_key(&helper) {
            self.squares.insert(helper, self.squares_of(helper)?);
        }
        let f: LongDiscs = Elementary::new(self.options, self.control).discs;
        let square = f.pow(&f.enclose(root), 2);
        let mut near = self.squares[&helper]
            .iter()
            .filter(|(value, _)| f.holds_zero(&f.sub(&square, &f.enclose(value))));
        Ok(match (near.next(), near.next()) {
            (Some((value, _)), None) if value.is_exact() && value.re().is_zero() && value.im().is_zero() => {
                Some(true)
            }
            (Some((value, true)), None) if is_positive(value.re(), value.radius()) == Some(false) => {
                is_positive(root.im(), root.radius())
            }
            _ => None,
        })
    }

    fn squares_of(&self, helper: usize) -> Result<Vec<Square>, Error> {
        let mut terms = self.equations.iter().flat_map(Polynomial::terms);
        if terms.any(|(_, monomial)| monomial.powers().any(|(variable, _)| variable >= self.unknowns)) {
            return Ok(Vec::new());
        }
        let ring = Ring::new(Rationals, self.unknowns + 1, Order::Grevlex)?;
        let square = (-BigRational::one(), Monomial::from_powers([(helper, 2)])?);
        let definition = ring.polynomial([(One::one(), Monomial::variable(self.unknowns)), square])?;
        let (mut goal, mut settings) = (Goal::default(), Settings::default());
        goal.eliminated = (0..self.unknowns).collect();
        (settings.seed, settings.control) = (Some(self.options.seed), self.control.clone());
        let basis = Rationals::basis(&ring, &[self.equations, &[definition]].concat(), &goal, &settings)?;
        let Some(eliminant) = basis.list.get(0) else { return Ok(Vec::new()) };
        let has_zero = eliminant.terms().iter().all(|(_, monomial)| !monomial.is_one());
        // Without its factors of t, every zero that is found is another than 0.
        let lowest = eliminant.terms().last().map_or(Monomial::one(), |(_, monomial)| monomial.clone());
        let rest = ring
            .polynomial(eliminant.terms().iter().map(|(c, monomial)| (c.clone(), monomial.colon(&lowest))))?;
        let options = Options { digits: self.options.digits, seed: self.options.seed, ..Options::default() };
        let zeros = crate::solve(1, &[rest], &[], &options, self.control)?;
        let others = zeros.iter().map(|zero| (zero.point()[0].clone(), zero.is_real()));
        let zero = has_zero.then(|| (Measurement::real(Zero::zero(), Zero::zero()), true));
        Ok(others.chain(zero).filter(|_| zeros.is_complete()).collect())
    }
}
