//! Bases over the rationals by way of many primes.

mod engine;
pub(crate) mod workers;

use gb_arith::{BigRational, Rationals};
use gb_modular::{Engine, Lifting};
use gb_poly::{Error, Polynomial, Ring};

pub use self::engine::PrimeEngine;
use self::workers::WithWorkers;
use crate::checkpoint::{self, Folder};
use crate::conversion::moved;
use crate::settings::{Computed, Settings};
use crate::verify;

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
    let own = PrimeEngine::new(ring, polynomials, settings)?;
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
    Ok(Computed { list, algorithm: own.into_algorithm(), proved: settings.proof })
}
