//! One run of the algorithm, to be repeated on many images.

use std::hash::Hash;

use gb_arith::{Field, GeneralElement, GeneralField, PrimeField};
use gb_buchberger::{Recording, Trace};
use gb_poly::{Control, Error, Monomial, Order, Polynomial, PolynomialList, Ring, parallel};
use gb_signature::Batched;

use super::{General, Question, direct};
use crate::algorithm::Algorithm;
use crate::conversion::moved;
use crate::route;
use crate::settings::Settings;
use crate::work::within;

/// A change of order costs each image much more than a replay in lanes does. So the order asked for is
/// traced directly if that takes no more than this work, some milliseconds.
const DIRECT_WORK: u64 = 5_000_000;

pub(super) type System<F> = (F, Vec<Polynomial<<F as Field>::Element>>);
type Replayed<F> = Result<Vec<Option<PolynomialList<<F as Field>::Element>>>, Error>;

/// A finite field in which traces are replayed.
pub(super) trait Finite: Field<Element: Hash + Eq> {
    fn replay(trace: &Trace, systems: &[System<Self>], control: &Control) -> Replayed<Self>;
}

impl Finite for PrimeField {
    fn replay(trace: &Trace, systems: &[System<Self>], control: &Control) -> Replayed<Self> {
        trace.replay_primes(
            &Vec::from_iter(systems.iter().map(|(field, system)| (*field, &system[..]))),
            control,
        )
    }
}

impl Finite for GeneralField {
    fn replay(trace: &Trace, systems: &[System<Self>], control: &Control) -> Replayed<Self> {
        let size = trace.size() as u64;
        let replay = |(field, system): &System<Self>| {
            // A small matrix reports no work, and none knows how slow a product in an extension is.
            control.spend(size * field.cost(&field.one()))?;
            trace.replay(field.clone(), system, control)
        };
        parallel::map(systems, replay).into_iter().collect()
    }
}

pub(super) struct Traced<'a> {
    question: Question<'a>,
    trace: Trace,
    /// That of the trace: the order asked for, or grevlex.
    order: Order,
    /// The monomials of each element that is wanted, descending.
    pub(super) supports: Vec<Vec<Monomial>>,
}

fn learn<F: Field>(
    ring: &Ring<F>,
    system: &[Polynomial<F::Element>],
    settings: &Settings,
) -> Result<(PolynomialList<F::Element>, Trace), Error> {
    let (options, control) = (&settings.signature_options(), &settings.control);
    if settings.algorithm == Algorithm::Signature
        && let (Batched::Basis(list), Some(trace)) =
            gb_signature::learn(ring, system, options, None, control)?
    {
        return Ok((list, trace));
    }
    settings.f4().learn(ring, system, Recording::Independent, control)
}

impl<'a> Traced<'a> {
    /// From one image of the question, in the order asked for.
    pub(super) fn new<F: Field>(question: Question<'a>, (field, system): System<F>) -> Result<Self, Error> {
        let (ring, settings) = (&question.ring.over(field), question.settings);
        let control = &settings.control;
        let may_detour = settings.allows_detours() && route::gains(ring, &system, control)?;
        let allowed = if may_detour { DIRECT_WORK } else { u64::MAX };
        let (order, (basis, trace)) =
            match within(allowed, control, |brief| learn(ring, &system, &settings.under(brief)))? {
                Some(learned) => (ring.order().clone(), learned),
                None => {
                    let grevlex = ring.reshaped(ring.variables(), Order::Grevlex)?;
                    (Order::Grevlex, learn(&grevlex, &moved(&grevlex, system, control)?, settings)?)
                }
            };
        let mut traced = Self { question, trace, order, supports: Vec::new() };
        let basis = traced.converted(ring.field(), basis)?;
        let wanted = basis.leading_monomials().take_while(|lead| question.is_wanted(lead)).count();
        let support = |g: Polynomial<_>| g.into_terms().into_iter().map(|(_, monomial)| monomial).collect();
        traced.supports = basis.iter().take(wanted).map(support).collect();
        Ok(traced)
    }

    /// The ring of the systems that [`tails`](Self::tails) takes.
    pub(super) fn ring<F: Field>(&self, field: F) -> Result<Ring<F>, Error> {
        Ring::new(field, self.question.ring.variables(), self.order.clone())
    }

    fn converted<F: Field>(
        &self,
        field: &F,
        basis: PolynomialList<F::Element>,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let Question { ring, settings, .. } = self.question;
        if self.order == *ring.order() {
            return Ok(basis);
        }
        let direct = &mut |ring: &_, polynomials: &_| direct::by_matrices(ring, polynomials, settings);
        route::from_grevlex(&ring.over(field.clone()), &basis, direct, &settings.control)
    }

    /// For each system, the coefficients of its basis in the order of `supports` but without the leading
    /// ones, or `None` if it has other terms.
    pub(super) fn tails<F: Finite>(
        &self,
        systems: Vec<Option<System<F>>>,
    ) -> Result<Vec<Option<Vec<F::Element>>>, Error> {
        let are_given: Vec<_> = systems.iter().map(Option::is_some).collect();
        let systems: Vec<_> = systems.into_iter().flatten().collect();
        let bases = F::replay(&self.trace, &systems, &self.question.settings.control)?;
        let read = |(basis, (field, _)): (Option<_>, &System<F>)| match basis {
            Some(basis) => Ok(self.read(field, &self.converted(field, basis)?)),
            None => Ok(None),
        };
        let mut tails = parallel::map(bases.into_iter().zip(&systems), read).into_iter();
        are_given
            .into_iter()
            .map(|is_given| is_given.then(|| tails.next()).flatten().unwrap_or(Ok(None)))
            .collect()
    }

    fn read<F: Field>(&self, field: &F, basis: &PolynomialList<F::Element>) -> Option<Vec<F::Element>> {
        let (mut values, mut terms) =
            (Vec::with_capacity(self.supports.iter().map(Vec::len).sum()), Vec::new());
        for (index, support) in self.supports.iter().enumerate() {
            basis.read(index, &mut terms);
            let mut terms = terms.drain(..).peekable();
            let mut next =
                |monomial: &Monomial| terms.next_if(|(_, at)| basis.monomials()[*at as usize] == *monomial);
            next(&support[0])?;
            values
                .extend(support[1..].iter().map(|monomial| next(monomial).map_or(field.zero(), |(c, _)| c)));
            if terms.next().is_some() {
                return None;
            }
        }
        Some(values)
    }

    /// The basis whose tails have these coefficients. `next` is given the lead and the monomial of each.
    pub(super) fn assemble(
        &self,
        next: &mut dyn FnMut(&Monomial, &Monomial) -> Option<GeneralElement>,
    ) -> Result<Option<Vec<General>>, Error> {
        let (ring, mut basis) = (self.question.ring, Vec::new());
        for support in &self.supports {
            self.question.settings.control.check()?;
            let tail =
                support[1..].iter().map(|monomial| Some((next(&support[0], monomial)?, monomial.clone())));
            let terms = [Some((ring.field().one(), support[0].clone()))].into_iter().chain(tail);
            let Some(terms) = terms.collect::<Option<Vec<_>>>() else { return Ok(None) };
            basis.push(ring.polynomial(terms)?);
        }
        Ok(Some(basis))
    }
}
