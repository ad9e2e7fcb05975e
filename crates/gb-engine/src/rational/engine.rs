//! What computes the images of a basis over the rationals.

use std::sync::{Mutex, MutexGuard, PoisonError};

use gb_buchberger::Trace;
use gb_modular::{Engine, Image};
use gb_poly::{Control, Error, PolynomialList};

use crate::algorithm::Algorithm;
use crate::prime::{self, Way};
use crate::settings::Settings;

type List = PolynomialList<u64>;

/// The algorithm of some [`Settings`], modulo each prime.
pub(crate) struct PrimeEngine {
    settings: Settings,
    /// What finished the latest run to learn from, which later primes follow. While there is none, what
    /// finished any run.
    finisher: Mutex<Option<(Way, Algorithm)>>,
}

impl PrimeEngine {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self { settings: settings.clone(), finisher: Mutex::new(None) }
    }

    /// The algorithm that ran. It is the one asked for if none did, as when a checkpoint held every prime.
    pub(crate) fn algorithm(&self) -> Algorithm {
        self.finisher().map_or(self.settings.algorithm, |(_, algorithm)| algorithm)
    }

    fn finisher(&self) -> MutexGuard<'_, Option<(Way, Algorithm)>> {
        self.finisher.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// No one prime needs a proof: only the lifted basis does.
    fn settings(&self, image: &Image, control: &Control) -> Settings {
        Settings { proof: false, seed: Some(image.seed), ..self.settings.under(control) }
    }
}

impl Engine for PrimeEngine {
    fn basis(&self, image: &Image, control: &Control) -> Result<List, Error> {
        let (Image { ring, polynomials, .. }, settings) = (image, &self.settings(image, control));
        if let Some((way, _)) = { *self.finisher() } {
            return Ok(way.run(ring, polynomials, false, settings)?.list);
        }
        let (way, found) = prime::by_best_way(ring, polynomials, false, settings)?;
        self.finisher().get_or_insert((way, found.algorithm));
        Ok(found.list)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(List, Option<Trace>), Error> {
        let (way, found) =
            prime::by_best_way(&image.ring, &image.polynomials, true, &self.settings(image, control))?;
        *self.finisher() = Some((way, found.algorithm));
        Ok((found.list, found.trace))
    }

    fn replay(&self, trace: &Trace, image: &Image, control: &Control) -> Result<Option<List>, Error> {
        let field = *image.ring.field();
        if self.finisher().is_none_or(|(way, _)| way != Way::ThroughGrevlex) {
            return trace.replay(field, &image.polynomials, control);
        }
        let basis =
            trace.replay(field, &prime::in_grevlex(&image.ring, &image.polynomials, control)?.1, control)?;
        basis
            .map(|basis| prime::from_grevlex(&image.ring, &basis, &self.settings(image, control)))
            .transpose()
    }
}
