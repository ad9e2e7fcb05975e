//! Discs that carry an exact image of themselves, which tells a symbolic zero from a small number.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gb_arith::{Approximate, BigInt, BigRational, Field, Measurement};
use gb_poly::{Error, Monomial, Polynomial, Ring};

use super::ZeroKind;
use super::tsv::Judge;

/// Exact arithmetic in which the measurements are independent unknowns, or stand-ins for such.
///
/// An element may be *lost*: it is then not zero, and all that is computed from it is lost too.
pub(super) trait Shadow: Field {
    /// The image of measurement `index`.
    fn measurement(&self, index: usize) -> Self::Element;

    /// The kind of zero that the disc with this shadow holds, and perhaps a narrower disc.
    fn examine<A: Approximate>(&self, shadow: &Self::Element, discs: &A) -> (ZeroKind, Option<A::Element>);
}

/// A disc and its shadow.
type Paired<A, S> = (<A as Field>::Element, <S as Field>::Element);

#[derive(Clone, Debug)]
pub(super) struct Shadowed<A: Approximate, S: Shadow> {
    discs: A,
    shadow: S,
    shared: Arc<Shared<Paired<A, S>>>,
}

#[derive(Debug)]
struct Shared<E> {
    measurements: Vec<E>,
    symbolic_zeros: AtomicU64,
}

impl<A: Approximate, S: Shadow> Shadowed<A, S> {
    pub(super) fn new(discs: A, shadow: S, measurements: &[Measurement]) -> Self {
        let image = |(index, measurement)| (discs.enclose(measurement), shadow.measurement(index));
        let measurements = measurements.iter().enumerate().map(image).collect();
        Self { discs, shadow, shared: Arc::new(Shared { measurements, symbolic_zeros: AtomicU64::new(0) }) }
    }

    /// The discs, other than the point 0, that were found to be zero. Whoever asks drops the term.
    pub(super) fn symbolic_zeros(&self) -> u64 {
        self.shared.symbolic_zeros.load(Relaxed)
    }
}

/// `f` with each variable past those of `ring` replaced by its measurement.
pub(super) fn specialise<A: Approximate, S: Shadow>(
    ring: &Ring<Shadowed<A, S>>,
    f: &Polynomial<BigRational>,
) -> Result<Polynomial<Paired<A, S>>, Error> {
    let (field, unknowns) = (ring.field(), ring.variables());
    let invalid = |fault: &str| Error::Invalid(fault.to_owned());
    let term = |(c, monomial): &(BigRational, Monomial)| {
        let mut c = field.rational(c).ok_or_else(|| invalid("a coefficient is too large to hold"))?;
        for (variable, exponent) in monomial.powers().filter(|&(variable, _)| variable >= unknowns) {
            let value = field.shared.measurements.get(variable - unknowns);
            let value = value.ok_or_else(|| invalid("a variable is neither an unknown nor a measurement"))?;
            c = field.mul(&c, &field.pow(value, exponent.into()));
        }
        Ok((c, Monomial::from_powers(monomial.powers().filter(|&(variable, _)| variable < unknowns))?))
    };
    ring.polynomial(f.terms().iter().map(term).collect::<Result<Vec<_>, Error>>()?)
}

impl<A: Approximate, S: Shadow> Field for Shadowed<A, S> {
    type Element = Paired<A, S>;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Self::Element {
        (self.discs.zero(), self.shadow.zero())
    }

    fn one(&self) -> Self::Element {
        (self.discs.one(), self.shadow.one())
    }

    fn integer(&self, value: &BigInt) -> Self::Element {
        (self.discs.integer(value), self.shadow.integer(value))
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Element> {
        Some((self.discs.rational(value)?, self.shadow.rational(value)?))
    }

    fn is_zero(&self, (disc, shadow): &Self::Element) -> bool {
        if self.discs.is_zero(disc) {
            return true;
        }
        let symbolic = self.shadow.is_zero(shadow) && self.discs.holds_zero(disc);
        self.shared.symbolic_zeros.fetch_add(symbolic.into(), Relaxed);
        symbolic
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (self.discs.add(&a.0, &b.0), self.shadow.add(&a.1, &b.1))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        (self.discs.neg(&a.0), self.shadow.neg(&a.1))
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (self.discs.mul(&a.0, &b.0), self.shadow.mul(&a.1, &b.1))
    }

    fn inv(&self, a: &Self::Element) -> Option<Self::Element> {
        Some((self.discs.inv(&a.0)?, self.shadow.inv(&a.1)?))
    }
}

impl<A: Approximate, S: Shadow> Judge<Paired<A, S>> for Shadowed<A, S> {
    fn accepts(&self, (disc, _): &Paired<A, S>) -> bool {
        self.discs.inv(disc).is_some()
    }

    fn examine(&self, (disc, shadow): &mut Paired<A, S>) -> ZeroKind {
        let (kind, narrower) = self.shadow.examine(shadow, &self.discs);
        if let Some(narrower) = narrower.filter(|narrower| self.discs.inv(narrower).is_some()) {
            *disc = narrower;
        }
        kind
    }
}
