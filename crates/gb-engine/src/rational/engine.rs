//! What computes the images of a basis over the rationals.

use std::sync::{Mutex, PoisonError};

use gb_arith::Field;
use gb_buchberger::Trace;
use gb_modular::{Engine, Image};
use gb_poly::{Control, Error, Order, Polynomial, PolynomialList, Ring};

use crate::algorithm::Algorithm;
use crate::auto::matrices;
use crate::conversion::moved;
use crate::settings::Settings;
use crate::{prime, route};

type List = PolynomialList<u64>;

/// The algorithm of some [`Settings`], modulo each prime.
#[doc(hidden)]
pub struct PrimeEngine {
    settings: Settings,
    /// Whether the trace is of a grevlex basis, which each prime converts to the order asked for.
    through_grevlex: bool,
    /// The algorithm of the latest trace, or while there is none, of a whole run.
    finisher: Mutex<Option<Algorithm>>,
}

impl PrimeEngine {
    /// For the images of `polynomials`.
    pub fn new<F: Field>(
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let through_grevlex =
            settings.allows_detours() && route::gains(ring, polynomials, &settings.control)?;
        Ok(Self { settings: settings.clone(), through_grevlex, finisher: Mutex::new(None) })
    }

    /// The algorithm that ran. It is the one asked for if none did, as when a checkpoint held every prime.
    pub(crate) fn into_algorithm(self) -> Algorithm {
        self.finisher.into_inner().unwrap_or_else(PoisonError::into_inner).unwrap_or(self.settings.algorithm)
    }

    /// No one prime needs a proof: only the lifted basis does.
    fn settings(&self, image: &Image, control: &Control) -> Settings {
        Settings { proof: false, seed: Some(image.seed), control: control.clone(), ..self.settings.clone() }
    }

    fn traced(&self, image: &Image, control: &Control) -> Result<Image, Error> {
        let mut traced = image.clone();
        if self.through_grevlex {
            traced.ring = image.ring.reshaped(image.ring.variables(), Order::Grevlex)?;
            traced.polynomials = moved(&traced.ring, traced.polynomials, control)?;
        }
        Ok(traced)
    }

    fn converted(&self, basis: List, image: &Image, control: &Control) -> Result<List, Error> {
        if !self.through_grevlex {
            return Ok(basis);
        }
        let settings = self.settings(image, control);
        let direct = &mut |ring: &_, polynomials: &_| settings.f4().basis(ring, polynomials, control);
        route::from_grevlex(&image.ring, &basis, direct, control)
    }
}

impl Engine for PrimeEngine {
    fn basis(&self, image: &Image, control: &Control) -> Result<List, Error> {
        let found = prime::basis(&image.ring, &image.polynomials, &self.settings(image, control))?;
        self.finisher.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(found.algorithm);
        Ok(found.list)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(List, Option<Trace>), Error> {
        let Image { ring, polynomials, .. } = self.traced(image, control)?;
        let found = matrices::run(&ring, &polynomials, true, &self.settings(image, control))?;
        *self.finisher.lock().unwrap_or_else(PoisonError::into_inner) = Some(found.algorithm);
        Ok((self.converted(found.list, image, control)?, found.trace))
    }

    fn replay(&self, trace: &Trace, image: &Image, control: &Control) -> Result<Option<List>, Error> {
        let basis = trace.replay(*image.ring.field(), &self.traced(image, control)?.polynomials, control)?;
        basis.map(|basis| self.converted(basis, image, control)).transpose()
    }
}
