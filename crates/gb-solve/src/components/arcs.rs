//! Factors from arcs. Modulo a prime, take a random arc on the zeros of f, as power series. It lies on one
//! irreducible component, and the first polynomial that vanishes on it, to a high order, is that component's.

use gb_arith::univariate::{Univariate, evaluate};
use gb_arith::{BigRational, Field, PrimeField, RowEchelon, reconstruct};
use gb_poly::{Error, Monomial};
use rand::Rng;

use super::ideals::Ideals;
use crate::system::{Equation, multiples};

/// The search is cubic in the number of monomials that a factor may have.
const MOST_MONOMIALS: usize = 200;
/// Orders beyond their number, so that no polynomial vanishes on the arc by chance.
const SPARE_ORDERS: usize = 3;

type Series = Vec<u64>;

/// Power series up to a fixed order.
struct Truncated<'a> {
    ring: Univariate<'a, PrimeField, Error>,
    orders: usize,
}

impl Truncated<'_> {
    fn mul(&self, a: &[u64], b: &[u64]) -> Result<Series, Error> {
        let mut product = self.ring.mul(a, b)?;
        product.resize(self.orders, 0);
        Ok(product)
    }

    /// `monomial` on the `arc`, which has a series for each variable.
    fn value(&self, monomial: &Monomial, arc: &[Series]) -> Result<Series, Error> {
        let mut factors = monomial.powers().flat_map(|(x, e)| std::iter::repeat_n(&arc[x], e as usize));
        factors.try_fold(self.mul(&[1], &[1])?, |product, factor| self.mul(&product, factor))
    }

    /// The root that starts at the simple root `start`, of the polynomial with these `coefficients`.
    fn root(&self, coefficients: &[Series], start: u64, slope: u64) -> Result<Option<Series>, Error> {
        let Some(factor) = self.ring.field.inv(&self.ring.field.neg(&slope)) else { return Ok(None) };
        let mut x = vec![start];
        // Newton's method with a fixed slope gains an order at each step.
        for _ in 1..self.orders {
            let horner =
                |sum: Series, c: &Series| Ok::<_, Error>(self.ring.add_multiple(self.mul(&sum, &x)?, &1, c));
            let value = coefficients.iter().rev().try_fold(Vec::new(), horner)?;
            x = self.ring.add_multiple(x, &factor, &value);
        }
        Ok(Some(x))
    }

    /// The first relation among `monomials` on the arc, as fractions, if there is one and they are short.
    fn relation(&self, monomials: &[Monomial], arc: &[Series]) -> Result<Option<Vec<BigRational>>, Error> {
        let field = self.ring.field;
        let fraction = |c: u64| {
            let (top, bottom) = reconstruct(&c.into(), &field.characteristic().into(), 0)?;
            Some(BigRational::new(top, bottom.into()))
        };
        let mut echelon = RowEchelon::exact(field, Field::add_rows);
        for monomial in monomials {
            if let Some(factors) = echelon.insert(&self.value(monomial, arc)?) {
                return Ok(factors.into_iter().chain([1]).map(fraction).collect());
            }
        }
        Ok(None)
    }
}

/// The monomials in `variables`, ascending in degree, up to `degree` or as far as they are few.
fn candidates(variables: &[usize], degree: u32) -> Result<Vec<Monomial>, Error> {
    let mut all = Vec::new();
    for degree in 1..=degree {
        match multiples(variables.len(), &[0], degree)? {
            Some(more) if more.len() <= MOST_MONOMIALS => all = more,
            _ => break,
        }
    }
    all.iter().map(|(_, t)| Monomial::from_powers(t.powers().map(|(k, e)| (variables[k], e)))).collect()
}

impl Ideals {
    /// A factor of at most half the degree of `f`, which is square-free and has just these `variables`.
    pub(super) fn factor_on_arc(
        &mut self,
        f: &Equation,
        variables: &[usize],
        field: PrimeField,
    ) -> Result<Option<Equation>, Error> {
        let (x, control) = (variables[0], self.settings.control.clone());
        let monomials = candidates(variables, f.degree().unwrap_or(0) / 2)?;
        let orders = monomials.len() + SPARE_ORDERS;
        let series = Truncated { ring: Univariate { field, check: &|| control.check() }, orders };
        let mut draw = |_| (0..orders).map(|_| self.random.random_range(0..field.characteristic())).collect();
        let mut arc: Vec<Series> = (0..self.ring.variables()).map(&mut draw).collect();
        arc[x] = vec![1];
        let mut coefficients = Vec::<Series>::new();
        for (c, monomial) in f.terms() {
            let power = monomial.exponent(x) as usize;
            coefficients.resize(coefficients.len().max(power + 1), vec![0; orders]);
            field.add_rows(
                &mut coefficients[power],
                &[(field.rational(c).unwrap_or(0), &series.value(monomial, &arc)?)],
            );
        }
        let at_start = series.ring.trimmed(coefficients.iter().map(|c| c[0]).collect());
        let slope = series.ring.derivative(&at_start);
        for start in series.ring.roots(at_start, &mut self.random)? {
            let slope = evaluate(&field, &slope, &start);
            let Some(root) = series.root(&coefficients, start, slope)? else { continue };
            arc[x] = root;
            let Some(fractions) = series.relation(&monomials, &arc)? else { continue };
            let factor = self.ring.polynomial(fractions.into_iter().zip(monomials.iter().cloned()))?;
            if self.quotient(f, &factor)?.is_some() {
                return Ok(Some(factor));
            }
        }
        Ok(None)
    }
}
