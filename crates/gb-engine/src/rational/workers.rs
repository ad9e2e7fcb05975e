//! Shares the primes of a basis over the rationals with other processes.
//!
//! Each worker learns a trace modulo the first prime while the leader does, and then replays its share
//! of each round. The leader lifts the coefficients, and confirms them by its own computation.

use std::str::FromStr;

use gb_arith::{Field, PrimeField};
use gb_buchberger::Trace;
use gb_modular::{Demand, Engine, Image, Learned};
use gb_poly::{Control, Counter, Error, PolynomialList, Ring};

use super::engine::PrimeEngine;
use crate::settings::{Link, Settings};
use crate::wire::{Decoder, Encoder};

type List = PolynomialList<u64>;

/// The first byte of a request.
const LEARN: u8 = 0;
const ROUND: u8 = 1;

/// Works for the leader at the other end of `link`, until it sends an empty message.
#[doc(hidden)]
pub fn serve(link: &dyn Link, control: &Control) -> Result<(), Error> {
    let mut request = link.receive(control)?;
    while !request.is_empty() {
        let (settings, first) = read_start(&request, control).ok_or_else(|| garbled(control))?;
        let engine = PrimeEngine::new(&settings);
        request = replay_rounds(&engine, &first, link, control)?;
    }
    Ok(())
}

/// Gives the first request that is no round.
fn replay_rounds(
    engine: &dyn Engine,
    first: &Image,
    link: &dyn Link,
    control: &Control,
) -> Result<Vec<u8>, Error> {
    let trace = engine.learn(first, control)?.1;
    loop {
        let request = link.receive(control)?;
        let Some(mut rest) = request.strip_prefix(&[ROUND]).map(Decoder) else { return Ok(request) };
        let mut images = Vec::new();
        while !rest.0.is_empty() {
            images.push(read_image(&mut rest, &first.ring, control).ok_or_else(|| garbled(control))?);
        }
        let mut reply = Encoder::default();
        for (image, basis) in images.iter().zip(engine.round(trace.as_ref(), &images, control)?) {
            reply.number(image.ring.field().characteristic());
            reply.number(basis.is_some().into());
            basis.iter().try_for_each(|basis| reply.list(&image.ring, basis, control))?;
        }
        control.count(Counter::Primes, images.len() as u64);
        link.send(&reply.0)?;
    }
}

/// The leader's engine, with the workers of the settings beside it.
pub(crate) struct WithWorkers<'a> {
    pub(crate) engine: &'a dyn Engine,
    pub(crate) settings: &'a Settings,
}

impl Engine for WithWorkers<'_> {
    fn basis(&self, image: &Image, control: &Control) -> Result<List, Error> {
        self.engine.basis(image, control)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(List, Option<Trace>), Error> {
        self.learn_with(image, &[], control).map(|learned| (learned.basis, learned.trace))
    }

    fn learn_with(&self, first: &Image, confirming: &[Image], control: &Control) -> Result<Learned, Error> {
        let request = start(self.settings, first)?;
        self.settings.workers.iter().try_for_each(|worker| worker.send(&request))?;
        self.engine.learn_with(first, confirming, control)
    }

    fn round_size(&self, demand: Demand) -> usize {
        let ranks = self.settings.workers.len() + 1;
        ranks * self.engine.round_size(Demand { least: demand.least.div_ceil(ranks), ..demand })
    }

    fn round(
        &self,
        trace: Option<&Trace>,
        images: &[Image],
        control: &Control,
    ) -> Result<Vec<Option<List>>, Error> {
        let (count, ranks) = (images.len(), self.settings.workers.len() + 1);
        let share = |rank: usize| &images[rank * count / ranks..(rank + 1) * count / ranks];
        let workers = || self.settings.workers.iter().zip((1..).map(share));
        for (worker, share) in workers() {
            let mut request = Encoder(vec![ROUND]);
            share.iter().try_for_each(|image| write_image(&mut request, image, control))?;
            worker.send(&request.0)?;
        }
        let mut bases = self.engine.round(trace, share(0), control)?;
        for (worker, share) in workers() {
            let reply = worker.receive(control)?;
            let mut rest = Decoder(&reply);
            for image in share {
                bases.push(read_basis(&mut rest, &image.ring, control).ok_or_else(|| garbled(control))?);
            }
        }
        Ok(bases)
    }
}

fn start(settings: &Settings, image: &Image) -> Result<Vec<u8>, Error> {
    let mut out = Encoder(vec![LEARN]);
    out.string(env!("CARGO_PKG_VERSION"));
    out.string(settings.algorithm.name());
    out.string(settings.criterion.map_or("", |criterion| criterion.name()));
    out.string(settings.signature_order.map_or("", |order| order.name()));
    out.string(settings.max_degree.map(|degree| degree.to_string()).unwrap_or_default());
    out.number(image.ring.variables() as u64);
    out.string(image.ring.order().to_string());
    write_image(&mut out, image, &settings.control).map(|()| out.0)
}

fn read_start(request: &[u8], control: &Control) -> Option<(Settings, Image)> {
    fn word<T: FromStr>(rest: &mut Decoder) -> Option<T> {
        str::from_utf8(rest.string()?).ok()?.parse().ok()
    }
    let rest = &mut Decoder(request.strip_prefix(&[LEARN])?);
    rest.string().filter(|version| *version == env!("CARGO_PKG_VERSION").as_bytes())?;
    let mut method = Settings { control: control.clone(), algorithm: word(rest)?, ..Settings::default() };
    (method.criterion, method.signature_order, method.max_degree) = (word(rest), word(rest), word(rest));
    let shape = Ring::new(PrimeField::TWO, rest.small()?, word(rest)?).ok()?;
    Some((method, read_image(rest, &shape, control)?))
}

fn write_image(out: &mut Encoder, image: &Image, control: &Control) -> Result<(), Error> {
    out.number(image.ring.field().characteristic());
    out.number(image.seed);
    out.list(&image.ring, &image.polynomials.iter().cloned().collect(), control)
}

/// An image with the variables and the order of `shape`.
fn read_image(rest: &mut Decoder, shape: &Ring<PrimeField>, control: &Control) -> Option<Image> {
    let (ring, seed) = (shape.over(PrimeField::new(rest.number()?).ok()?), rest.number()?);
    let polynomials = rest.list(&ring, control)?.to_vec();
    Some(Image::new(ring, polynomials, seed))
}

fn read_basis(rest: &mut Decoder, ring: &Ring<PrimeField>, control: &Control) -> Option<Option<List>> {
    rest.number().filter(|&prime| prime == ring.field().characteristic())?;
    if rest.number()? == 0 { Some(None) } else { rest.list(ring, control).map(Some) }
}

fn garbled(control: &Control) -> Error {
    let cause = "a message between workers cannot be read: are they all the same version of gb?";
    control.check().err().unwrap_or_else(|| Error::Invalid(cause.to_owned()))
}
