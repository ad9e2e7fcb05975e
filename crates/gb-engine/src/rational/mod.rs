//! Bases over the rationals by way of many primes.

mod engine;
pub(crate) mod workers;

use gb_arith::{BigRational, Rationals};
use gb_modular::{Engine, Lifting};
use gb_poly::{Control, Error, Polynomial, Ring};

use self::engine::PrimeEngine;
use self::workers::WithWorkers;
use crate::algorithm::Algorithm;
use crate::auto::plain;
use crate::auto::turns::first_to_finish;
use crate::checkpoint::{self, Folder};
use crate::conversion::moved;
use crate::settings::{Computed, Settings};
use crate::verify;

/// With a coefficient of this many bits, the primes alone may cost more than all of a plain computation.
const LONG_BITS: u64 = 1 << 12;

/// By lifting or by plain arithmetic on fractions, whichever finishes first.
pub(crate) fn by_any_means(
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    settings: &Settings,
) -> Result<Computed<BigRational>, Error> {
    let is_long = |(c, _): &(BigRational, _)| c.numer().bits() + c.denom().bits() > LONG_BITS;
    // The proof of a lifted basis is itself a computation with fractions.
    let is_even = settings.proof || polynomials.iter().flat_map(Polynomial::terms).any(is_long);
    let shares =
        [plain::FAVOURITE, plain::share(ring, polynomials).max(u64::from(is_even) * plain::FAVOURITE)];
    let method = |number, control: &Control| match (number, &settings.under(control)) {
        (0, settings) => lifted_basis(ring, polynomials, None, settings).map(Some),
        (_, settings) => {
            let list = plain::basis(ring, polynomials, settings)?;
            Ok(Some(Computed { list, algorithm: Algorithm::Buchberger, proved: true }))
        }
    };
    // Workers that were left in the middle of a round could not be used again.
    let methods = if settings.workers.is_empty() { 2 } else { 1 };
    Ok(first_to_finish(&shares[..methods], &settings.control, &method)?.1)
}

pub(crate) fn lifted_basis(
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    folder: Option<&Folder>,
    settings: &Settings,
) -> Result<Computed<BigRational>, Error> {
    let control = &settings.control;
    if settings.proof && settings.max_degree.is_some() {
        let advice = "a truncated basis is proved only by the algorithms buchberger, ssg and single-step";
        return Err(Error::Undecided(advice.to_owned()));
    }
    let own = PrimeEngine::new(settings);
    let shared = WithWorkers { engine: &own, settings };
    let engine: &dyn Engine = if settings.workers.is_empty() { &own } else { &shared };
    let list = match folder {
        Some(folder) => checkpoint::lift(folder, engine, ring, polynomials, settings)?,
        None => Lifting::default().seed(settings.draw_seed()).basis(engine, ring, polynomials, control)?,
    };
    let unpacked = || moved(ring, list.iter(), control);
    if settings.proof && verify::refute(ring, polynomials, &unpacked()?, control)?.is_some() {
        let advice = "the lifted basis failed its proof; another seed may succeed";
        return Err(Error::Undecided(advice.to_owned()));
    }
    Ok(Computed { list, algorithm: own.algorithm(), proved: settings.proof })
}
