//! Bases over the rationals by way of many primes.

use gb_arith::{BigRational, Field, Rationals};
use gb_buchberger::{F4, Trace};
use gb_modular::{Engine, Image};
use gb_poly::{Control, Error, Order, Polynomial, PolynomialList, Ring};

use crate::conversion::moved;
use crate::engine::{Computed, prime_basis};
use crate::{Algorithm, Options, engine_auto, engine_route, engine_signature, proof};

/// The engine of `options`, modulo each prime.
struct PerPrime<'a> {
    options: &'a Options,
    f4: F4<'a>,
    /// Whether the trace is of a grevlex basis, which each prime converts to the order asked for.
    through_grevlex: bool,
}

impl PerPrime<'_> {
    fn traced(&self, image: &Image, control: &Control) -> Result<Image, Error> {
        let mut traced = image.clone();
        if self.through_grevlex {
            traced.ring = image.ring.reshaped(image.ring.variables(), Order::Grevlex)?;
            traced.polynomials = moved(&traced.ring, traced.polynomials, control)?;
        }
        Ok(traced)
    }

    fn converted(
        &self,
        basis: PolynomialList<u64>,
        image: &Image,
        control: &Control,
    ) -> Result<PolynomialList<u64>, Error> {
        if !self.through_grevlex {
            return Ok(basis);
        }
        let direct = |ring: &Ring<_>, polynomials: &[_]| {
            self.f4.seed(Some(image.seed)).basis(ring, polynomials, control)
        };
        engine_route::from_grevlex(&image.ring, &basis, direct, control)
    }
}

impl Engine for PerPrime<'_> {
    fn basis(&self, image: &Image, _: &Control) -> Result<PolynomialList<u64>, Error> {
        let options = Options { folder: None, ..self.options.clone() }.proof(false).seed(image.seed);
        Ok(prime_basis(&image.ring, &image.polynomials, &options)?.list)
    }

    fn learn(&self, image: &Image, control: &Control) -> Result<(PolynomialList<u64>, Option<Trace>), Error> {
        if self.options.algorithm == Algorithm::Signature {
            return engine_signature::learn(&image.ring, &image.polynomials, self.options);
        }
        let (Image { ring, polynomials, .. }, f4) =
            (self.traced(image, control)?, self.f4.seed(Some(image.seed)));
        let (basis, trace) =
            engine_auto::learn(&f4, &ring, &polynomials, &self.options.clone().proof(false))?;
        Ok((self.converted(basis, image, control)?, trace))
    }

    fn replay(
        &self,
        trace: &Trace,
        image: &Image,
        control: &Control,
    ) -> Result<Option<PolynomialList<u64>>, Error> {
        let basis = self.f4.replay(trace, &self.traced(image, control)?, control)?;
        basis.map(|basis| self.converted(basis, image, control)).transpose()
    }
}

/// Gives `work` the engine for the images of `polynomials`.
pub(crate) fn with_engine<F: Field, T>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    options: &Options,
    work: impl FnOnce(&dyn Engine) -> Result<T, Error>,
) -> Result<T, Error> {
    let (control, criterion) = (&options.control, options.criterion.unwrap_or_default());
    let f4 = F4::default().criterion(&criterion).max_degree(options.max_degree);
    let through_grevlex = engine_route::is_open(options) && engine_route::gains(ring, polynomials, control)?;
    work(&PerPrime { options, f4, through_grevlex })
}

pub(crate) fn lifted_basis(
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    options: &Options,
) -> Result<Computed<BigRational>, Error> {
    let control = &options.control;
    if options.proof && options.max_degree.is_some() {
        let advice = "a truncated basis is proved only by the algorithms buchberger, ssg and single-step";
        return Err(Error::Undecided(advice.to_owned()));
    }
    let list = with_engine(ring, polynomials, options, |engine| {
        crate::checkpoint::lift(engine, ring, polynomials, options)
    })?;
    let unpacked = || moved(ring, list.iter(), control);
    if options.proof && proof::refute(ring, polynomials, &unpacked()?, control)?.is_some() {
        return Err(Error::Undecided(
            "the lifted basis failed its proof; another seed may succeed".to_owned(),
        ));
    }
    let algorithm = if options.algorithm == Algorithm::Auto { Algorithm::F4 } else { options.algorithm };
    Ok(Computed { list, algorithm, proved: options.proof })
}
