//! Factors of a polynomial over Q. Repeated ones are always found, and others if they are short.

use gb_arith::univariate::Univariate;
use gb_arith::{BigRational, Field, PrimeField, sort};
use gb_engine::intersection;
use gb_poly::{Error, Monomial};
use num_traits::One;
use rand::Rng;

use super::ideals::Ideals;
use crate::system::Equation;

/// Coefficients of up to 31 bits in all can be read from one prime of this length.
const PRIME_BITS: u32 = 63;
/// An arc starts at a root modulo the prime, which a factor has at least every other time.
const ARCS: usize = 10;

impl Ideals {
    /// Distinct monic factors with the same zeros as `f`.
    pub(super) fn factors(&mut self, f: &Equation) -> Result<Vec<Equation>, Error> {
        let (mut waiting, mut factors) = (vec![f.clone()], Vec::new());
        while let Some(f) = waiting.pop() {
            let f = self.ring.monic(&f);
            if f.degree() <= Some(0) || factors.contains(&f) {
                continue;
            }
            match self.proper_factor(&f)? {
                Some(factor) => waiting.extend([self.quotient(&f, &factor)?.unwrap_or_default(), factor]),
                None => factors.push(f),
            }
        }
        sort::by_key(&mut factors, |f| (f.degree(), f.terms().len()));
        Ok(factors)
    }

    pub(super) fn quotient(&self, f: &Equation, divisor: &Equation) -> Result<Option<Equation>, Error> {
        let mut division = self.ring.divide(f, std::slice::from_ref(divisor), &self.settings.control)?;
        Ok(division.remainder.is_zero().then(|| division.quotients.remove(0)))
    }

    fn proper_factor(&mut self, f: &Equation) -> Result<Option<Equation>, Error> {
        let mut variables: Vec<_> =
            f.terms().iter().flat_map(|term| term.1.powers()).map(|power| power.0).collect();
        variables.sort_unstable();
        variables.dedup();
        if f.degree() <= Some(1) {
            return Ok(None);
        }
        if let Some(&x) = variables.iter().find(|&&x| f.terms().iter().all(|term| term.1.exponent(x) > 0)) {
            return Ok(Some(self.ring.polynomial([(One::one(), Monomial::variable(x))])?));
        }
        // A derivative keeps the repeated factors, and those that lack its variable.
        for &x in &variables {
            let lowered = |(c, t): &(BigRational, Monomial)| {
                (c * BigRational::from_integer(t.exponent(x).into()), t.colon(&Monomial::variable(x)))
            };
            let derivative = self.ring.polynomial(f.terms().iter().map(lowered))?;
            if let Some(divisor) = self.common_divisor(f, &derivative)? {
                return Ok(Some(divisor));
            }
        }
        let field = PrimeField::random(PRIME_BITS, &mut self.random);
        let arcs = if variables.len() == 1 { 1 } else { ARCS };
        (0..arcs).map(|_| self.factor_on_arc(f, &variables, field)).find_map(Result::transpose).transpose()
    }

    /// `f` modulo a prime, where variable k is `line[k]`, a polynomial in one variable.
    fn on_line(&self, field: PrimeField, f: &Equation, line: &[[u64; 2]]) -> Result<Vec<u64>, Error> {
        let (ring, mut sum) = (Univariate { field, check: &|| self.settings.control.check() }, Vec::new());
        for (c, monomial) in f.terms() {
            let mut factors = monomial.powers().flat_map(|(x, e)| std::iter::repeat_n(&line[x], e as usize));
            let product = factors.try_fold(vec![1], |product, factor| ring.mul(&product, factor))?;
            sum = ring.add_multiple(sum, &field.rational(c).unwrap_or(0), &product);
        }
        Ok(sum)
    }

    /// The greatest common divisor, unless it is 1. That is the usual case, and shows on a random line.
    fn common_divisor(&mut self, f: &Equation, g: &Equation) -> Result<Option<Equation>, Error> {
        let field = PrimeField::random(PRIME_BITS, &mut self.random);
        let mut draw = |_| [(); 2].map(|()| self.random.random_range(0..field.characteristic()));
        let line: Vec<_> = (0..self.ring.variables()).map(&mut draw).collect();
        let ring = Univariate { field, check: &|| self.settings.control.check() };
        if ring.gcd(self.on_line(field, f, &line)?, self.on_line(field, g, &line)?)?.len() <= 1 {
            return Ok(None);
        }
        let multiples =
            self.contracted(intersection(&self.ring, std::slice::from_ref(f), std::slice::from_ref(g))?)?;
        let Some(least) = multiples.basis.first() else { return Ok(None) };
        Ok(self.quotient(&self.ring.mul(f, g)?, least)?.filter(|divisor| divisor.degree() > Some(0)))
    }
}
