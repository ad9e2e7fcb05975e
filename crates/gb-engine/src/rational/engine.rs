//! What computes the images of a basis over the rationals.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use gb_buchberger::Trace;
use gb_modular::{Demand, Engine, Image, Learned};
use gb_poly::{Control, Error, PolynomialList, parallel};

use crate::algorithm::Algorithm;
use crate::prime::{self, ModularSystem, Way};
use crate::settings::Settings;

type List = PolynomialList<u64>;

/// The algorithm of some [`Settings`], modulo each prime.
pub(crate) struct PrimeEngine {
    settings: Settings,
    /// What finished the latest run to learn from, which later primes follow. While there is none, what
    /// finished any run.
    finisher: Mutex<Option<(Way, Algorithm)>>,
    has_trace: AtomicBool,
}

impl PrimeEngine {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self { settings: settings.clone(), finisher: Mutex::new(None), has_trace: AtomicBool::new(false) }
    }

    /// The algorithm that ran. It is the one asked for if none did, as when a checkpoint held every prime.
    pub(crate) fn algorithm(&self) -> Algorithm {
        self.finisher().map_or(self.settings.algorithm, |(_, algorithm)| algorithm)
    }

    fn finisher(&self) -> MutexGuard<'_, Option<(Way, Algorithm)>> {
        self.finisher.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_through_grevlex(&self) -> bool {
        self.finisher().is_some_and(|(way, _)| way == Way::ThroughGrevlex)
    }

    /// The basis of each image, from what a trace gave for it.
    fn converted(
        &self,
        bases: Vec<Option<List>>,
        images: &[Image],
        control: &Control,
    ) -> Result<Vec<Option<List>>, Error> {
        if !self.is_through_grevlex() {
            return Ok(bases);
        }
        let convert = |(basis, image): (Option<List>, &Image)| {
            basis
                .map(|basis| prime::from_grevlex(&image.ring, &basis, &self.settings(image, control)))
                .transpose()
        };
        parallel::map(bases.into_iter().zip(images), convert).into_iter().collect()
    }

    /// The confirming primes are reduced in the matrices of the first, which spares them the symbolic work.
    fn learn_together(&self, first: &Image, others: &[Image], control: &Control) -> Result<Learned, Error> {
        let (companions, settings) = (systems(others), &self.settings(first, control));
        let (way, mut found) =
            prime::by_best_way(&first.ring, &first.polynomials, Some(&companions), settings)?;
        *self.finisher() = Some((way, found.algorithm));
        self.has_trace.store(found.trace.is_some(), Relaxed);
        let confirming = match &mut found.trace {
            Some(trace) => self.converted(trace.take_companions(), others, control)?,
            None => self.round(None, others, control)?,
        };
        Ok(Learned { basis: found.list, trace: found.trace, confirming })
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
            return Ok(way.run(ring, polynomials, None, settings)?.list);
        }
        let (way, found) = prime::by_best_way(ring, polynomials, None, settings)?;
        self.finisher().get_or_insert((way, found.algorithm));
        Ok(found.list)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(List, Option<Trace>), Error> {
        self.learn_together(image, &[], control).map(|learned| (learned.basis, learned.trace))
    }

    fn learn_with(&self, first: &Image, confirming: &[Image], control: &Control) -> Result<Learned, Error> {
        self.learn_together(first, confirming, control)
    }

    fn round_size(&self, demand: Demand) -> usize {
        let has_lanes =
            self.has_trace.load(Relaxed) && self.algorithm() == Algorithm::F4 && !self.is_through_grevlex();
        if !has_lanes || !demand.is_large {
            return demand.least.max(self.width());
        }
        // Threads gain most from lanes of their own, but the first lanes or the second may well be enough.
        let sets = (demand.used / Trace::LANES * self.width() / 2).clamp(1, self.width().max(1));
        demand.least.max(1).next_multiple_of(Trace::LANES * sets)
    }

    fn round(
        &self,
        trace: Option<&Trace>,
        images: &[Image],
        control: &Control,
    ) -> Result<Vec<Option<List>>, Error> {
        let (Some(trace), Some(Image { ring, .. })) = (trace, images.first()) else {
            return parallel::map(images, |image| self.basis(image, control).map(Some)).into_iter().collect();
        };
        let mut systems = systems(images);
        let resorted =
            if self.is_through_grevlex() { prime::in_grevlex(ring, &systems, control)? } else { Vec::new() };
        systems.iter_mut().zip(&resorted).for_each(|(system, resorted)| system.1 = &resorted.1);
        self.converted(trace.replay_primes(&systems, control)?, images, control)
    }
}

fn systems(images: &[Image]) -> Vec<ModularSystem<'_>> {
    images.iter().map(|image| (*image.ring.field(), &image.polynomials[..])).collect()
}
