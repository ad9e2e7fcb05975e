//! Systems in which one unknown t gives all others in turn, as the rounds of a cipher do.
//!
//! Each of them is then a polynomial in t, and the equations that are left over become the eliminant. That
//! takes a few long products, where a basis and a change of order are cubic in the degree.

use gb_arith::Field;
use gb_arith::univariate::{Dense, Univariate, evaluate};
use gb_poly::{Error, Monomial, Polynomial};
use rand::rngs::SmallRng;

use super::search::Found;

/// Every unknown is tried as t, which is cubic in their number at worst.
const MOST_UNKNOWNS: usize = 256;
/// Roots of a higher degree take many minutes. The bound may also be far too high, so a basis is tried.
const MOST_DEGREE: u64 = 1 << 18;

/// The unknown t, and equations each with the unknown that it gives.
pub(super) struct Chain {
    start: usize,
    links: Vec<(usize, usize)>,
    /// A bound on the degrees in t.
    degree: u64,
}

/// The ideal, as that of one polynomial in t.
pub(super) struct Eliminant<F: Field> {
    pub(super) polynomial: Dense<F>,
    start: usize,
    unknowns: Vec<Dense<F>>,
}

impl Chain {
    /// The chain of the lowest degree, if there is any. `equations` are given by their monomials.
    pub(super) fn find(unknowns: usize, equations: &[Vec<&Monomial>]) -> Option<Self> {
        let starts = (0..unknowns).filter(|_| unknowns <= MOST_UNKNOWNS);
        starts.filter_map(|start| Self::from(start, unknowns, equations)).min_by_key(|chain| chain.degree)
    }

    fn from(start: usize, unknowns: usize, equations: &[Vec<&Monomial>]) -> Option<Self> {
        let (mut chain, mut degrees) = (Self { start, links: Vec::new(), degree: 1 }, vec![None; unknowns]);
        degrees[start] = Some(1);
        let mut open: Vec<_> = (0..equations.len()).collect();
        while !open.is_empty() {
            let before = open.len();
            open.retain(|&number| {
                let degree = |m: &Monomial| {
                    m.powers().map(|(v, e)| Some(degrees[v]? * u64::from(e))).sum::<Option<u64>>()
                };
                let mut unknown = equations[number].iter().filter(|monomial| degree(monomial).is_none());
                let given = match (unknown.next(), unknown.next()) {
                    (None, _) => None,
                    (Some(alone), None) if alone.degree() == 1 => alone.powers().next(),
                    _ => return true,
                };
                let highest =
                    equations[number].iter().filter_map(|monomial| degree(monomial)).max().unwrap_or(0);
                chain.degree = chain.degree.max(highest);
                if let Some((variable, _)) = given {
                    degrees[variable] = Some(highest.min(MOST_DEGREE));
                    chain.links.push((number, variable));
                }
                false
            });
            if open.len() == before || chain.degree > MOST_DEGREE {
                return None;
            }
        }
        degrees.iter().all(Option::is_some).then_some(chain)
    }

    pub(super) fn eliminant<F: Field>(
        &self,
        ring: &Univariate<F, Error>,
        equations: &[Polynomial<F::Element>],
    ) -> Result<Eliminant<F>, Error> {
        let field = &ring.field;
        let mut found = Eliminant {
            polynomial: Vec::new(),
            start: self.start,
            unknowns: vec![Vec::new(); self.links.len() + 1],
        };
        found.unknowns[self.start] = vec![field.zero(), field.one()];
        for &(number, variable) in &self.links {
            // The unknown is still zero here, so this is the value of the other terms.
            let (others, terms) = (found.value(ring, &equations[number])?, equations[number].terms());
            let own = terms
                .iter()
                .find(|(_, monomial)| monomial.exponent(variable) > 0)
                .and_then(|(c, _)| field.inv(c));
            found.unknowns[variable] =
                ring.add_multiple(Vec::new(), &field.neg(&own.unwrap_or(field.zero())), &others);
        }
        for (_, equation) in
            equations.iter().enumerate().filter(|(at, _)| self.links.iter().all(|link| link.0 != *at))
        {
            found.polynomial =
                ring.long_gcd(found.value(ring, equation)?, std::mem::take(&mut found.polynomial))?;
        }
        Ok(found)
    }
}

impl<F: Field> Eliminant<F> {
    fn value(
        &self,
        ring: &Univariate<F, Error>,
        equation: &Polynomial<F::Element>,
    ) -> Result<Dense<F>, Error> {
        let (field, mut sum) = (&ring.field, Vec::new());
        for (coefficient, monomial) in equation.terms() {
            let mut product = vec![field.one()];
            for (variable, exponent) in monomial.powers().filter(|&(variable, _)| variable != self.start) {
                let mut power = self.unknowns[variable].clone();
                for bit in (0..exponent.ilog2()).rev() {
                    power = ring.mul(&power, &power)?;
                    if exponent >> bit & 1 == 1 {
                        power = ring.mul(&power, &self.unknowns[variable])?;
                    }
                }
                product = ring.mul(&product, &power)?;
            }
            let shift = monomial.exponent(self.start) as usize;
            sum.resize(sum.len().max(shift + product.len()), field.zero());
            field.add_rows(&mut sum[shift..shift + product.len()], &[(coefficient.clone(), &product)]);
        }
        Ok(ring.trimmed(sum))
    }

    /// The points in the field, each with its multiplicity. The polynomial must not be zero.
    pub(super) fn points(
        &self,
        ring: &Univariate<F, Error>,
        random: &mut SmallRng,
    ) -> Result<Vec<Found<F>>, Error> {
        let (field, mut points) = (&ring.field, Vec::new());
        for root in ring.roots(self.polynomial.clone(), random)? {
            let (factor, mut rest, mut multiplicity) =
                ([field.neg(&root), field.one()], self.polynomial.clone(), 0);
            while let (quotient, remainder) = ring.divide(rest, &factor)?
                && remainder.is_empty()
            {
                (rest, multiplicity) = (quotient, multiplicity + 1);
            }
            points.push((
                self.unknowns.iter().map(|unknown| evaluate(field, unknown, &root)).collect(),
                Some(multiplicity),
            ));
        }
        Ok(points)
    }
}
