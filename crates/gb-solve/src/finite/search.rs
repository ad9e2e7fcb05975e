//! The search for the points of a system over a finite field.

use gb_arith::Field;
use gb_arith::univariate::Univariate;
use gb_engine::Settings;
use gb_poly::{Control, Error, Limit, Monomial, Order, Polynomial, PolynomialList, Ring};
use gb_quotient::{Size, is_finite};
use num_traits::ToPrimitive;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::chain::Chain;
use crate::{Method, Options, Solutions};

/// A set of positive dimension d is searched if q^d is at most this.
const GREATEST_SEARCH: u64 = 1 << 17;
const MOST_POINTS: usize = 1 << 21;
/// In a smaller field the equations x^q − x are often given, and keep a basis far under a chain's degree.
const SMALLEST_FOR_CHAINS: u64 = 1 << 20;

/// A point, with its multiplicity if that came at no cost.
pub(super) type Found<F> = (Vec<<F as Field>::Element>, Option<usize>);

type Basis<F> = Result<PolynomialList<<F as Field>::Element>, Error>;

/// What the search needs of a field. Its rings are ordered by grevlex.
pub(super) trait Searchable: Field {
    fn grevlex(
        ring: &Ring<Self>,
        equations: &[Polynomial<Self::Element>],
        settings: &Settings,
    ) -> Basis<Self>;
    /// From the grevlex basis of finitely many solutions.
    fn lex(ring: &Ring<Self>, basis: &PolynomialList<Self::Element>, settings: &Settings) -> Basis<Self>;
    /// Another element for each number under the size of the field.
    fn numbered(&self, number: u64) -> Self::Element;
}

pub(super) struct Search<'a, F: Field> {
    pub(super) ring: Ring<F>,
    pub(super) equations: Vec<Polynomial<F::Element>>,
    pub(super) points: Vec<Found<F>>,
    /// The number of elements of the field, or as many as fit.
    size: u64,
    random: SmallRng,
    proof: bool,
    control: &'a Control,
}

impl<'a, F: Searchable> Search<'a, F> {
    pub(super) fn new(
        ring: &Ring<F>,
        equations: &[Polynomial<F::Element>],
        options: &Options,
        control: &'a Control,
    ) -> Result<Self, Error> {
        let ring = ring.reshaped(ring.variables(), Order::Grevlex)?;
        Ok(Self {
            equations: equations.iter().map(|f| ring.image(f, Clone::clone)).collect::<Result<_, _>>()?,
            points: Vec::new(),
            size: ring.field().cardinality().and_then(|size| size.to_u64()).unwrap_or(u64::MAX),
            random: SmallRng::seed_from_u64(options.seed),
            proof: options.proof,
            control,
            ring,
        })
    }

    /// Finds the points, and gives the answer that is yet to list them.
    pub(super) fn run<S>(&mut self) -> Result<Solutions<S>, Error> {
        if let Some(degree) = self.along_a_chain()? {
            let mut answer = Solutions::empty((degree > 0).then_some(0), degree.into(), Method::FiniteField);
            answer.complete = true;
            return Ok(answer);
        }
        let basis = self.basis(&self.equations.clone())?;
        let size = Size::new(&self.ring, basis.leading_monomials(), self.control)?;
        let mut answer = Solutions::empty(size.dimension(), size.degree().clone(), Method::FiniteField);
        let Some(dimension) = size.dimension() else { return Ok(answer) };
        let crowded = self.ring.is_boolean() && *size.degree() > MOST_POINTS.into();
        if crowded || self.size.saturating_pow(dimension as u32) > GREATEST_SEARCH {
            answer.note = Some("there are too many candidates to list the points".to_owned());
            return Ok(answer);
        }
        self.branch(&basis)?;
        answer.complete = true;
        Ok(answer)
    }

    /// Finds the points and gives the degree, if the equations form a [`Chain`] with finitely many solutions.
    fn along_a_chain(&mut self) -> Result<Option<usize>, Error> {
        if self.size < SMALLEST_FOR_CHAINS {
            return Ok(None);
        }
        let monomials = |f| Vec::from_iter(Polynomial::terms(f).iter().map(|(_, monomial)| monomial));
        let chain = Chain::find(self.ring.variables(), &Vec::from_iter(self.equations.iter().map(monomials)));
        let (Some(chain), control) = (chain, self.control) else { return Ok(None) };
        control.report(|progress| progress.phase = "finding roots");
        let univariate = &Univariate { field: self.ring.field().clone(), check: &|| control.check() };
        let eliminant = chain.eliminant(univariate, &self.equations)?;
        let Some(degree) = eliminant.polynomial.len().checked_sub(1) else { return Ok(None) };
        self.points = eliminant.points(univariate, &mut self.random)?;
        Ok(Some(degree))
    }

    pub(super) fn settings(&mut self) -> Settings {
        let mut settings = Settings::default();
        (settings.seed, settings.proof) = (Some(self.random.random()), self.proof);
        settings.control = self.control.clone();
        settings
    }

    fn basis(&mut self, equations: &[Polynomial<F::Element>]) -> Basis<F> {
        let settings = self.settings();
        F::grevlex(&self.ring, equations, &settings)
    }

    /// x − value.
    fn linear(&self, variable: usize, value: &F::Element) -> Result<Polynomial<F::Element>, Error> {
        let field = self.ring.field();
        self.ring
            .polynomial([(field.one(), Monomial::variable(variable)), (field.neg(value), Monomial::one())])
    }

    /// Tries every value of a free variable, until what is left can be read from its basis.
    fn branch(&mut self, basis: &PolynomialList<F::Element>) -> Result<(), Error> {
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
            let settings = self.settings();
            let lex = F::lex(&self.ring, basis, &settings)?;
            return self.substitute_back(&lex.to_vec());
        }
        let is_free = |&x: &usize| leads.clone().all(|lead| lead.exponent(x) < lead.degree());
        let variable = (0..n).rev().find(is_free).unwrap_or(0);
        let mut equations = basis.to_vec();
        for number in 0..self.size {
            equations.push(self.linear(variable, &self.ring.field().numbered(number))?);
            let narrower = self.basis(&equations)?;
            self.branch(&narrower)?;
            equations.pop();
        }
        Ok(())
    }

    /// Whether so many choices of the variables that no linear equation fixes are solutions, that
    /// trying them is quicker than more bases.
    fn is_crowded(&self, basis: &PolynomialList<F::Element>) -> Result<bool, Error> {
        let linear = basis.leading_monomials().filter(|lead| lead.degree() == 1).count();
        let choices = self.size.saturating_pow((self.ring.variables() - linear) as u32);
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
    fn substitute_back(&mut self, equations: &[Polynomial<F::Element>]) -> Result<(), Error> {
        let (n, field) = (self.ring.variables(), &self.ring.field().clone());
        let control = self.control;
        let univariate = Univariate { field: field.clone(), check: &|| control.check() };
        let first = |f: &Polynomial<F::Element>| {
            f.terms().iter().filter_map(|term| Some(term.1.powers().next()?.0)).min()
        };
        let mut partial = vec![vec![field.zero(); n]];
        for variable in (0..n).rev() {
            let own: Vec<_> = equations.iter().filter(|f| first(f) == Some(variable)).collect();
            for point in std::mem::take(&mut partial) {
                self.control.check()?;
                let common = own.iter().try_fold(Vec::new(), |common, f| {
                    univariate.long_gcd(common, univariate.trimmed(restricted(field, f, variable, &point)))
                })?;
                let values = match common[..] {
                    [] => (0..self.size).map(|number| field.numbered(number)).collect(),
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
        self.points.extend(partial.into_iter().map(|point| (point, None)));
        Ok(())
    }

    /// The degree of the ideal with ever higher powers of the (x − value) added, once it stops growing.
    pub(super) fn multiplicity(&mut self, point: &[F::Element]) -> Result<Option<usize>, Error> {
        let linear = point.iter().enumerate().map(|(variable, value)| self.linear(variable, value));
        let (mut powers, mut previous) = (linear.collect::<Result<Vec<_>, _>>()?, Some(1));
        loop {
            powers = powers.iter().map(|power| self.ring.mul(power, power)).collect::<Result<_, _>>()?;
            let basis = self.basis(&[&self.equations[..], &powers].concat())?;
            let degree = Size::new(&self.ring, basis.leading_monomials(), self.control)?.degree().to_usize();
            if std::mem::replace(&mut previous, degree) == degree {
                return Ok(degree);
            }
        }
    }
}

/// The coefficients of `f` in one variable, with the others as in `point`.
fn restricted<F: Field>(
    field: &F,
    f: &Polynomial<F::Element>,
    variable: usize,
    point: &[F::Element],
) -> Vec<F::Element> {
    let mut coefficients = Vec::new();
    for (coefficient, monomial) in f.terms() {
        let others = monomial.powers().filter(|power| power.0 != variable);
        let value = others
            .fold(coefficient.clone(), |value, (v, e)| field.mul(&value, &field.pow(&point[v], e.into())));
        let exponent = monomial.exponent(variable) as usize;
        coefficients.resize(coefficients.len().max(exponent + 1), field.zero());
        coefficients[exponent] = field.add(&coefficients[exponent], &value);
    }
    coefficients
}
