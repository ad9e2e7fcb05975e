//! The exact test: the computation repeated in rational functions of the measurements.
//!
//! A measurement a ± r is written a + r·u, so every variable u ranges over the closed unit disc.

use std::sync::Arc;

use gb_arith::float::{Gaussian, Gaussians};
use gb_arith::{Approximate, BigInt, BigRational, Field, Measurement};
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};

use super::ZeroKind;
use super::classify::{classify, range};
use super::shadowed::Shadow;

/// A product that takes more multiplications of words than about this is given up as lost.
const MOST_WORK: u64 = 1 << 22;

/// Denominators are products of earlier pivots. Keeping them factored finds the common factors that
/// matter without any greatest common divisor.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct FactoredFraction {
    numerator: Polynomial<Gaussian>,
    /// Monic and not constant; they may repeat.
    factors: Vec<Arc<Polynomial<Gaussian>>>,
}

#[derive(Clone, Debug)]
pub(super) struct FactoredFractions {
    ring: Ring<Gaussians>,
    measurements: Arc<[Polynomial<Gaussian>]>,
    control: Control,
}

fn whole(numerator: Polynomial<Gaussian>) -> Option<FactoredFraction> {
    Some(FactoredFraction { numerator, factors: Vec::new() })
}

fn words(p: &Polynomial<Gaussian>) -> u64 {
    let size = |c: &BigRational| (c.numer().bits() + c.denom().bits()) / 64;
    p.terms().iter().map(|(c, _)| 8 + size(&c.re) + size(&c.im)).sum()
}

impl FactoredFractions {
    pub(super) fn new(measurements: &[Measurement], control: &Control) -> Result<Self, Error> {
        let ring = Ring::new(Gaussians, measurements.len(), Order::Grevlex)?;
        let centred = |(u, value): (usize, &Measurement)| {
            let radius = Gaussian::real(value.radius().clone());
            ring.polynomial([(value.midpoint(), Monomial::one()), (radius, Monomial::variable(u))])
        };
        let measurements = measurements.iter().enumerate().map(centred).collect::<Result<_, _>>()?;
        Ok(Self { ring, measurements, control: control.clone() })
    }

    /// The kind of zero that `a` can be.
    pub(super) fn kind(a: &Option<FactoredFraction>) -> ZeroKind {
        a.as_ref().map_or(ZeroKind::Undecided, |a| classify(&a.numerator))
    }

    fn product<'a>(
        &self,
        first: &Polynomial<Gaussian>,
        others: impl IntoIterator<Item = &'a Polynomial<Gaussian>>,
    ) -> Option<Polynomial<Gaussian>> {
        others.into_iter().try_fold(first.clone(), |product, other| {
            self.control.check().ok()?;
            (words(&product) * words(other) <= MOST_WORK).then(|| self.ring.mul(&product, other).ok())?
        })
    }

    fn cancelled(
        &self,
        mut numerator: Polynomial<Gaussian>,
        mut factors: Vec<Arc<Polynomial<Gaussian>>>,
    ) -> FactoredFraction {
        factors.retain(|factor| {
            if numerator.leading_monomial().zip(factor.leading_monomial()).is_some_and(|(n, f)| !f.divides(n))
            {
                return true;
            }
            let division = self.ring.divide(&numerator, std::slice::from_ref(factor), &self.control).ok();
            let exact = division.filter(|division| division.remainder.is_zero());
            exact.map(|mut division| numerator = division.quotients.remove(0)).is_none()
        });
        FactoredFraction { numerator, factors }
    }
}

impl Field for FactoredFractions {
    type Element = Option<FactoredFraction>;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Self::Element {
        whole(Polynomial::zero())
    }

    fn one(&self) -> Self::Element {
        whole(self.ring.constant(Gaussians.one()))
    }

    fn integer(&self, value: &BigInt) -> Self::Element {
        whole(self.ring.constant(Gaussians.integer(value)))
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.as_ref().is_some_and(|a| a.numerator.is_zero())
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        let (mut only_a, mut only_b) = (a.factors.clone(), b.factors.clone());
        only_b.retain(|factor| {
            only_a.iter().position(|f| f == factor).map(|at| only_a.swap_remove(at)).is_none()
        });
        let left = self.product(&a.numerator, only_b.iter().map(Arc::as_ref))?;
        let right = self.product(&b.numerator, only_a.iter().map(Arc::as_ref))?;
        Some(self.cancelled(self.ring.add(&left, &right), [a.factors.clone(), only_b].concat()))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        let a = a.as_ref()?;
        Some(FactoredFraction {
            numerator: self.ring.sub(&Polynomial::zero(), &a.numerator),
            factors: a.factors.clone(),
        })
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        let left = self.cancelled(a.numerator.clone(), b.factors.clone());
        let right = self.cancelled(b.numerator.clone(), a.factors.clone());
        let numerator = self.product(&left.numerator, [&right.numerator])?;
        Some(FactoredFraction { numerator, factors: [left.factors, right.factors].concat() })
    }

    fn inv(&self, a: &Self::Element) -> Option<Self::Element> {
        let Some(a) = a else { return Some(None) };
        let scale = self.ring.constant(Gaussians.inv(a.numerator.leading_coefficient()?)?);
        let factor = (a.numerator.degree() > Some(0)).then(|| Arc::new(self.ring.monic(&a.numerator)));
        let numerator = self.product(&scale, a.factors.iter().map(Arc::as_ref));
        Some(numerator.map(|numerator| FactoredFraction { numerator, factors: Vec::from_iter(factor) }))
    }
}

impl Shadow for FactoredFractions {
    fn measurement(&self, index: usize) -> Self::Element {
        whole(self.measurements[index].clone())
    }

    fn examine<A: Approximate>(&self, shadow: &Self::Element, discs: &A) -> (ZeroKind, Option<A::Element>) {
        let enclose = |p: &Polynomial<Gaussian>| discs.enclose(&range(p));
        let narrower = shadow.as_ref().and_then(|a| {
            let divide = |disc, factor: &Arc<_>| Some(discs.mul(&disc, &discs.inv(&enclose(factor))?));
            a.factors.iter().try_fold(enclose(&a.numerator), divide)
        });
        (Self::kind(shadow), narrower)
    }
}
