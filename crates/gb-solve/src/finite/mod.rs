//! The points with coordinates in a prime field, or of a Boolean system.

use gb_arith::univariate::Univariate;
use gb_arith::{Field, PrimeField};
use gb_engine::{Settings, prime_basis};
use gb_poly::{Control, Error, Limit, Monomial, Order, Polynomial, PolynomialList, Ring};
use gb_quotient::{Quotient, Size, is_finite};
use num_traits::ToPrimitive;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::{Method, Options, Point, Solutions};

/// A set of positive dimension d is searched if p^d is at most this.
const GREATEST_SEARCH: u64 = 1 << 17;
const MOST_POINTS: usize = 1 << 21;

type PrimeBasis = PolynomialList<u64>;

struct Search<'a> {
    ring: Ring<PrimeField>,
    equations: &'a [Polynomial<u64>],
    points: Vec<Vec<u64>>,
    random: SmallRng,
    proof: bool,
    control: &'a Control,
}

/// The solutions of `equations` whose coordinates lie in the field of `ring`, in ascending order.
///
/// In positive dimension d they are listed if p^d is at most 2^17, and otherwise the answer is not
/// complete. Of the options, only the seed and the proof apply.
pub fn points(
    ring: &Ring<PrimeField>,
    equations: &[Polynomial<u64>],
    options: &Options,
    control: &Control,
) -> Result<Solutions<Point>, Error> {
    let ring = ring.reshaped(ring.variables(), Order::Grevlex)?;
    let equations: Vec<_> = equations.iter().map(|f| ring.image(f, |&c| c)).collect::<Result<_, _>>()?;
    let mut search = Search {
        ring,
        equations: &equations,
        points: Vec::new(),
        random: SmallRng::seed_from_u64(options.seed),
        proof: options.proof,
        control,
    };
    let basis = search.basis(&equations)?;
    let size = Size::new(&search.ring, basis.leading_monomials(), control)?;
    let mut answer = Solutions::empty(size.dimension(), size.degree().clone(), Method::FiniteField);
    let Some(dimension) = size.dimension() else { return Ok(answer) };
    let p = search.ring.field().characteristic();
    let crowded = search.ring.is_boolean() && *size.degree() > MOST_POINTS.into();
    if crowded || p.saturating_pow(dimension as u32) > GREATEST_SEARCH {
        answer.note = Some("there are too many candidates to list the points".to_owned());
        return Ok(answer);
    }
    search.branch(&basis)?;
    search.points.sort_unstable();
    let all_simple = search.ring.is_boolean() || *size.degree() == search.points.len().into();
    for coordinates in std::mem::take(&mut search.points) {
        let multiplicity = match dimension {
            0 if all_simple => Some(1),
            0 => search.multiplicity(&coordinates)?,
            _ => None,
        };
        answer.list.push(Point { coordinates, multiplicity });
    }
    answer.complete = true;
    Ok(answer)
}

impl Search<'_> {
    fn basis(&mut self, equations: &[Polynomial<u64>]) -> Result<PrimeBasis, Error> {
        let mut settings = Settings::default();
        (settings.seed, settings.proof) = (Some(self.random.random()), self.proof);
        settings.control = self.control.clone();
        Ok(prime_basis(&self.ring, equations, &settings)?.list)
    }

    /// x^exponent − value.
    fn binomial(&self, variable: usize, exponent: u32, value: u64) -> Result<Polynomial<u64>, Error> {
        let power = Monomial::from_powers([(variable, exponent)])?;
        self.ring.polynomial([(1, power), (self.ring.field().neg(&value), Monomial::one())])
    }

    /// Tries every value of a free variable, until what is left can be read from its basis.
    fn branch(&mut self, basis: &PrimeBasis) -> Result<(), Error> {
        let (n, leads) = (self.ring.variables(), basis.leading_monomials());
        if leads.clone().any(Monomial::is_one) {
            return Ok(());
        }
        if self.is_crowded(basis)? {
            // The linear elements hold the choices made so far, and the input is shorter than the rest.
            let linear = basis.iter().take_while(|g| g.degree() == Some(1));
            return self.substitute_back(&linear.chain(self.equations.iter().cloned()).collect::<Vec<_>>());
        }
        if !self.ring.is_boolean() && is_finite(&self.ring, leads.clone()) {
            let lex = Quotient::new(&self.ring, basis, self.control)?.basis_in(&Order::Lex, self.control)?;
            return self.substitute_back(&lex.to_vec());
        }
        let is_free = |&x: &usize| leads.clone().all(|lead| lead.exponent(x) < lead.degree());
        let variable = (0..n).rev().find(is_free).unwrap_or(0);
        let mut equations = basis.to_vec();
        for value in 0..self.ring.field().characteristic() {
            equations.push(self.binomial(variable, 1, value)?);
            let narrower = self.basis(&equations)?;
            self.branch(&narrower)?;
            equations.pop();
        }
        Ok(())
    }

    /// Whether so many choices of the variables that no linear equation fixes are solutions, that
    /// trying them is quicker than more bases.
    fn is_crowded(&self, basis: &PrimeBasis) -> Result<bool, Error> {
        let linear = basis.leading_monomials().filter(|lead| lead.degree() == 1).count();
        let choices =
            self.ring.field().characteristic().saturating_pow((self.ring.variables() - linear) as u32);
        if linear == basis.len() || choices <= 256 {
            return Ok(true);
        }
        Ok(self.ring.is_boolean()
            && choices <= MOST_POINTS.saturating_sub(self.points.len()) as u64
            && *Size::new(&self.ring, basis.leading_monomials(), self.control)?.degree()
                >= (choices / 16).into())
    }

    /// Extends points from the last variable to the first, by the common roots of the polynomials that
    /// begin with each. A variable that begins none takes every value.
    fn substitute_back(&mut self, equations: &[Polynomial<u64>]) -> Result<(), Error> {
        let (n, field) = (self.ring.variables(), *self.ring.field());
        let control = self.control;
        let univariate = Univariate { field, check: &|| control.check() };
        let first =
            |f: &Polynomial<u64>| f.terms().iter().filter_map(|term| Some(term.1.powers().next()?.0)).min();
        let mut partial = vec![vec![0; n]];
        for variable in (0..n).rev() {
            let own: Vec<_> = equations.iter().filter(|f| first(f) == Some(variable)).collect();
            for point in std::mem::take(&mut partial) {
                self.control.check()?;
                let common = own.iter().try_fold(Vec::new(), |common, f| {
                    univariate.gcd(common, univariate.trimmed(restricted(&field, f, variable, &point)))
                })?;
                let values = match common[..] {
                    [] => (0..field.characteristic()).collect(),
                    _ => univariate.roots(common, &mut self.random)?,
                };
                partial.extend(
                    values
                        .into_iter()
                        .map(|value| [&point[..variable], &[value], &point[variable + 1..]].concat()),
                );
                if partial.len() + self.points.len() > MOST_POINTS {
                    return Err(Limit::Size("there are over two million points").into());
                }
            }
        }
        self.points.append(&mut partial);
        Ok(())
    }

    /// The degree of the ideal with ever higher powers of the (x − value) added, once it stops growing.
    fn multiplicity(&mut self, point: &[u64]) -> Result<Option<usize>, Error> {
        let linear = point.iter().enumerate().map(|(variable, &value)| self.binomial(variable, 1, value));
        let (mut powers, mut previous) = (linear.collect::<Result<Vec<_>, _>>()?, Some(1));
        loop {
            powers = powers.iter().map(|power| self.ring.mul(power, power)).collect::<Result<_, _>>()?;
            let basis = self.basis(&[self.equations, &powers].concat())?;
            let degree = Size::new(&self.ring, basis.leading_monomials(), self.control)?.degree().to_usize();
            if std::mem::replace(&mut previous, degree) == degree {
                return Ok(degree);
            }
        }
    }
}

/// The coefficients of `f` in one variable, with the others as in `point`.
fn restricted(field: &PrimeField, f: &Polynomial<u64>, variable: usize, point: &[u64]) -> Vec<u64> {
    let mut coefficients = Vec::new();
    for (coefficient, monomial) in f.terms() {
        let others = monomial.powers().filter(|power| power.0 != variable);
        let value =
            others.fold(*coefficient, |value, (v, e)| field.mul(&value, &field.pow(&point[v], e.into())));
        let exponent = monomial.exponent(variable) as usize;
        coefficients.resize(coefficients.len().max(exponent + 1), 0);
        coefficients[exponent] = field.add(&coefficients[exponent], &value);
    }
    coefficients
}
