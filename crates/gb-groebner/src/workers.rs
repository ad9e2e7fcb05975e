//! Shares the primes of a basis over the rationals with other processes.
//!
//! Each worker learns a trace modulo the first prime while the leader does, and then replays its share
//! of each round. The leader lifts the coefficients, and confirms them by its own computation.

use std::fmt::Debug;
use std::str::FromStr;
use std::sync::Arc;

use gb_arith::{Field, PrimeField};
use gb_buchberger::Trace;
use gb_modular::{Engine, Image};
use gb_poly::{PolynomialList, Ring};

use crate::engine_modular::with_engine;
use crate::wire::{Reader, Writer};
use crate::{ComputeError, Control, Counter, Error, Options};

type List = PolynomialList<u64>;

/// The first byte of a request.
const LEARN: u8 = 0;
const ROUND: u8 = 1;

/// A two-way channel between a leader and one worker, which must be the same version of this library.
/// It delivers whole messages, in order. After any error it is of no further use.
pub trait Link: Debug + Send + Sync {
    /// Sends a message, and may wait until it is taken.
    fn send(&self, message: &[u8]) -> Result<(), ComputeError>;

    /// Waits for the next message, for as long as `control` allows.
    fn receive(&self, control: &Control) -> Result<Vec<u8>, ComputeError>;
}

impl Options {
    /// Shares the primes of a basis over the rationals with the workers that [`serve`] these links.
    /// It never changes an answer. The links carry one call at a time.
    #[must_use]
    pub fn workers(self, workers: impl IntoIterator<Item = Arc<dyn Link>>) -> Self {
        Self { workers: workers.into_iter().collect(), ..self }
    }
}

/// Works for the leader at the other end of `link`, until it sends an empty message. Of the options, only
/// the threads and the control apply.
pub fn serve(link: &dyn Link, options: &Options) -> Result<(), Error> {
    let control = &options.control;
    options.in_pool(|| {
        let mut request = link.receive(control)?;
        while !request.is_empty() {
            let (method, first) = read_lesson(&request, control).ok_or_else(|| garbled(control))?;
            let work = |engine: &dyn Engine| replay_rounds(engine, &first, link, control);
            request = with_engine(&first.ring, &first.polynomials, &method, work)?;
        }
        Ok(())
    })
}

/// Gives the first request that is no round.
fn replay_rounds(
    engine: &dyn Engine,
    first: &Image,
    link: &dyn Link,
    control: &Control,
) -> Result<Vec<u8>, ComputeError> {
    let trace = engine.learn(first, control)?.1;
    loop {
        let request = link.receive(control)?;
        let Some(mut rest) = request.strip_prefix(&[ROUND]).map(Reader) else { return Ok(request) };
        let mut images = Vec::new();
        while !rest.0.is_empty() {
            images.push(read_image(&mut rest, &first.ring, control).ok_or_else(|| garbled(control))?);
        }
        let mut reply = Writer::default();
        for (image, basis) in images.iter().zip(engine.round(trace.as_ref(), &images, control)?) {
            reply.number(image.ring.field().characteristic());
            reply.number(basis.is_some().into());
            basis.iter().try_for_each(|basis| reply.list(&image.ring, basis, control))?;
        }
        control.count(Counter::Primes, images.len() as u64);
        link.send(&reply.0)?;
    }
}

/// The leader's engine, with the workers of the options beside it.
pub(crate) struct Shared<'a> {
    pub(crate) engine: &'a dyn Engine,
    pub(crate) options: &'a Options,
}

impl Engine for Shared<'_> {
    fn basis(&self, image: &Image, control: &Control) -> Result<List, ComputeError> {
        self.engine.basis(image, control)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(List, Option<Trace>), ComputeError> {
        let lesson = lesson(self.options, image)?;
        self.options.workers.iter().try_for_each(|worker| worker.send(&lesson))?;
        self.engine.learn(image, control)
    }

    fn width(&self) -> usize {
        self.engine.width() * (self.options.workers.len() + 1)
    }

    fn round(
        &self,
        trace: Option<&Trace>,
        images: &[Image],
        control: &Control,
    ) -> Result<Vec<Option<List>>, ComputeError> {
        let (count, ranks) = (images.len(), self.options.workers.len() + 1);
        let share = |rank: usize| &images[rank * count / ranks..(rank + 1) * count / ranks];
        let workers = || self.options.workers.iter().zip((1..).map(share));
        for (worker, share) in workers() {
            let mut request = Writer(vec![ROUND]);
            share.iter().try_for_each(|image| write_image(&mut request, image, control))?;
            worker.send(&request.0)?;
        }
        let mut bases = self.engine.round(trace, share(0), control)?;
        for (worker, share) in workers() {
            let reply = worker.receive(control)?;
            let mut rest = Reader(&reply);
            for image in share {
                bases.push(read_basis(&mut rest, &image.ring, control).ok_or_else(|| garbled(control))?);
            }
        }
        Ok(bases)
    }
}

fn lesson(options: &Options, image: &Image) -> Result<Vec<u8>, ComputeError> {
    let mut out = Writer(vec![LEARN]);
    out.string(env!("CARGO_PKG_VERSION"));
    out.string(options.algorithm.name());
    out.string(options.criterion.map_or("", |criterion| criterion.name()));
    out.string(options.signature_order.map_or("", |order| order.name()));
    out.string(options.max_degree.map(|degree| degree.to_string()).unwrap_or_default());
    out.number(image.ring.variables() as u64);
    out.string(image.ring.order().to_string());
    write_image(&mut out, image, &options.control).map(|()| out.0)
}

fn read_lesson(request: &[u8], control: &Control) -> Option<(Options, Image)> {
    fn word<T: FromStr>(rest: &mut Reader) -> Option<T> {
        str::from_utf8(rest.string()?).ok()?.parse().ok()
    }
    let rest = &mut Reader(request.strip_prefix(&[LEARN])?);
    rest.string().filter(|version| *version == env!("CARGO_PKG_VERSION").as_bytes())?;
    let mut method = Options::default().control(control.clone()).algorithm(word(rest)?);
    (method.criterion, method.signature_order, method.max_degree) = (word(rest), word(rest), word(rest));
    let shape = Ring::new(PrimeField::TWO, rest.small()?, word(rest)?).ok()?;
    Some((method, read_image(rest, &shape, control)?))
}

fn write_image(out: &mut Writer, image: &Image, control: &Control) -> Result<(), ComputeError> {
    out.number(image.ring.field().characteristic());
    out.number(image.seed);
    out.list(&image.ring, &image.polynomials.iter().cloned().collect(), control)
}

/// An image with the variables and the order of `shape`.
fn read_image(rest: &mut Reader, shape: &Ring<PrimeField>, control: &Control) -> Option<Image> {
    let (ring, seed) = (shape.over(PrimeField::new(rest.number()?).ok()?), rest.number()?);
    let polynomials = rest.list(&ring, control)?.to_vec();
    Some(Image::new(ring, polynomials, seed))
}

fn read_basis(rest: &mut Reader, ring: &Ring<PrimeField>, control: &Control) -> Option<Option<List>> {
    rest.number().filter(|&prime| prime == ring.field().characteristic())?;
    if rest.number()? == 0 { Some(None) } else { rest.list(ring, control).map(Some) }
}

fn garbled(control: &Control) -> ComputeError {
    let cause = "a message between workers cannot be read: are they all the same version of gb?";
    control.check().err().unwrap_or_else(|| ComputeError::Invalid(cause.to_owned()))
}
