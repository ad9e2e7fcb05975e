//! Over the rationals: one record for each prime, with the reduced basis modulo it.

use std::collections::{BTreeMap, HashSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gb_arith::{BigRational, Field, PrimeField, Rationals};
use gb_buchberger::Trace;
use gb_modular::{Demand, Engine, Image, Lifting};
use gb_poly::{Control, Counter, Error, Polynomial, PolynomialList, Ring, parallel};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::folder::{Digest, Folder};
use super::question::{prefix, stage};
use crate::settings::Settings;
use crate::wire::{Decoder, Encoder};

type List = PolynomialList<u64>;

/// A longer gap among the stored primes is not one that a stopped run leaves.
const LONGEST_GAP: usize = 1 << 12;
/// The stored bases that are read in one round, all of which are in memory together.
const MOST_LOADED: usize = 64;
/// No run stores a smaller prime, and those of its size could be too few to fill a gap.
const LEAST_PRIME: u64 = 1 << 20;

/// The basis by `engine`, through the checkpoint.
pub(crate) fn lift(
    folder: &Folder,
    engine: &dyn Engine,
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    settings: &Settings,
) -> Result<PolynomialList<BigRational>, Error> {
    let (seed, control) = (settings.draw_seed(), &settings.control);
    control.count(Counter::Resumed, 0);
    let stage = stage(ring, polynomials, settings)?;
    let mut kept = Kept { engine, folder, stage, stored: 0, state: Mutex::new(TraceState::Learned(None)) };
    let primes = kept.primes(!seed);
    kept.stored = primes.len();
    Lifting::default().seed(seed).first_primes(primes).basis(&kept, ring, polynomials, control)
}

/// An engine that looks in the checkpoint first, and stores what it computes.
struct Kept<'a> {
    engine: &'a dyn Engine,
    folder: &'a Folder,
    stage: Digest,
    /// How many of the first primes come from the checkpoint, or fill its gaps.
    stored: usize,
    state: Mutex<TraceState>,
}

/// A trace is not stored, and is learned again only when some prime is missing.
#[derive(Clone)]
enum TraceState {
    Due(Image),
    Learned(Option<Arc<Trace>>),
}

impl Kept<'_> {
    fn name(&self, image: &Image) -> String {
        format!("{}-prime-{:06}-{}", prefix(&self.stage), image.index, image.ring.field().characteristic())
    }

    /// The stored primes in their old places, with fresh ones of their size in the gaps.
    fn primes(&self, seed: u64) -> Vec<PrimeField> {
        let start = format!("{}-prime-", prefix(&self.stage));
        let parse = |name: &String| {
            let (index, prime) = name.strip_prefix(&start)?.split_once('-')?;
            Some((
                index.parse().ok()?,
                PrimeField::new(prime.parse().ok().filter(|&p: &u64| p > LEAST_PRIME)?).ok()?,
            ))
        };
        let stored: BTreeMap<usize, _> = self.folder.names.iter().filter_map(parse).collect();
        let mut taken: HashSet<_> = stored.values().copied().collect();
        let (mut primes, mut random) = (Vec::new(), SmallRng::seed_from_u64(seed));
        for (index, field) in stored {
            while primes.len() < index && index - primes.len() <= LONGEST_GAP {
                let fresh = PrimeField::random(field.characteristic().ilog2() + 1, &mut random);
                if !taken.insert(fresh) {
                    // Should the supply be short, the later primes move up and are computed again.
                    break;
                }
                primes.push(fresh);
            }
            primes.push(field);
        }
        primes
    }

    /// What a record starts with: the stage, the prime, and whether its basis owes nothing to a trace.
    fn heading(&self, image: &Image, is_independent: bool) -> Encoder {
        let mut out = Encoder(self.stage.to_vec());
        out.number(image.ring.field().characteristic());
        out.number(is_independent.into());
        out
    }

    fn load(
        &self,
        image: &Image,
        must_be_independent: bool,
        control: &Control,
    ) -> Result<Option<List>, Error> {
        let Some((body, _)) = self.folder.read(&self.name(image))? else { return Ok(None) };
        let after = |is_independent| body.strip_prefix(&self.heading(image, is_independent).0[..]);
        let basis = after(true)
            .or(after(must_be_independent))
            .and_then(|rest| Decoder(rest).list(&image.ring, control));
        control.count(Counter::Resumed, basis.is_some().into());
        Ok(basis)
    }

    fn save(
        &self,
        image: &Image,
        is_independent: bool,
        basis: &List,
        control: &Control,
    ) -> Result<(), Error> {
        let mut body = self.heading(image, is_independent);
        body.list(&image.ring, basis, control)?;
        self.folder.write(&self.name(image), &body.0).map(drop)
    }

    fn state(&self) -> MutexGuard<'_, TraceState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn study(&self, image: &Image, control: &Control) -> Result<(List, Option<Arc<Trace>>), Error> {
        let (basis, trace) = self.engine.learn(image, control)?;
        let trace = trace.map(Arc::new);
        *self.state() = TraceState::Learned(trace.clone());
        Ok((basis, trace))
    }

    fn trace(&self, control: &Control) -> Result<Option<Arc<Trace>>, Error> {
        let state = self.state().clone();
        match state {
            TraceState::Due(image) => Ok(self.study(&image, control)?.1),
            TraceState::Learned(trace) => Ok(trace),
        }
    }
}

impl Engine for Kept<'_> {
    fn basis(&self, image: &Image, control: &Control) -> Result<List, Error> {
        if let Some(basis) = self.load(image, true, control)? {
            return Ok(basis);
        }
        let basis = self.engine.basis(image, control)?;
        self.save(image, true, &basis, control).map(|()| basis)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(List, Option<Trace>), Error> {
        *self.state() = TraceState::Due(image.clone());
        if let Some(basis) = self.load(image, true, control)? {
            return Ok((basis, None));
        }
        let (basis, _) = self.study(image, control)?;
        self.save(image, true, &basis, control).map(|()| (basis, None))
    }

    fn round_size(&self, demand: Demand) -> usize {
        // Stored primes cost nothing, and may be all that are needed.
        if demand.used < self.stored {
            MOST_LOADED.min(self.stored - demand.used)
        } else {
            self.engine.round_size(demand)
        }
    }

    fn round(
        &self,
        _: Option<&Trace>,
        images: &[Image],
        control: &Control,
    ) -> Result<Vec<Option<List>>, Error> {
        let bases = parallel::map(images, |image| self.load(image, false, control)).into_iter();
        let mut bases = bases.collect::<Result<Vec<_>, _>>()?;
        let mut missing: Vec<_> =
            images.iter().zip(&mut bases).filter(|(_, basis)| basis.is_none()).collect();
        // A few at a time, so that a stop loses only those in hand.
        let used = images.first().map_or(0, |image| image.index);
        for batch in missing.chunks_mut(self.engine.round_size(Demand { used, least: 1, is_large: true })) {
            let images: Vec<_> = batch.iter().map(|&(image, _)| image.clone()).collect();
            let found = self.engine.round(self.trace(control)?.as_deref(), &images, control)?;
            let saved = parallel::map(batch.iter_mut().zip(found), |((image, place), basis)| {
                **place = basis;
                place.iter().try_for_each(|basis| self.save(image, false, basis, control))
            });
            saved.into_iter().collect::<Result<(), _>>()?;
        }
        Ok(bases)
    }
}
