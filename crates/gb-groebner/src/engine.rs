//! The choice of an engine. The order to compute under is the ring's.

use gb_arith::{BigRational, Field, PrimeField, Rationals};
use gb_buchberger::{Buchberger, F4};
use gb_poly::{Error, Polynomial, PolynomialList, Ring};

use crate::{Algorithm, Options, engine_auto, engine_modular, engine_route, engine_signature};

/// A reduced basis, ascending, and how it was found.
pub(crate) struct Computed<E> {
    pub(crate) list: PolynomialList<E>,
    pub(crate) algorithm: Algorithm,
    pub(crate) proved: bool,
}

pub(crate) fn prime_basis(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    options: &Options,
) -> Result<Computed<u64>, Error> {
    if let Some(folder) = &options.folder {
        return crate::checkpoint::prime_basis(folder, ring, polynomials, options);
    }
    match options.algorithm {
        Algorithm::Auto | Algorithm::F4 => in_batches(ring, polynomials, options),
        Algorithm::Signature => engine_signature::in_matrices(ring, polynomials, options),
        Algorithm::Ssg | Algorithm::SingleStep => engine_signature::one_at_a_time(ring, polynomials, options),
        Algorithm::Buchberger => classical(ring, polynomials, options),
    }
}

pub(crate) fn rational_basis(
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    options: &Options,
) -> Result<Computed<BigRational>, Error> {
    match options.algorithm {
        Algorithm::Auto | Algorithm::F4 | Algorithm::Signature => {
            engine_modular::lifted_basis(ring, polynomials, options)
        }
        Algorithm::Ssg | Algorithm::SingleStep => engine_signature::one_at_a_time(ring, polynomials, options),
        Algorithm::Buchberger => classical(ring, polynomials, options),
    }
}

fn in_batches(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    options: &Options,
) -> Result<Computed<u64>, Error> {
    let criterion = options.criterion.unwrap_or_default();
    let seed = (!options.proof).then(|| options.draw_seed());
    let f4 = F4::default().criterion(&criterion).max_degree(options.max_degree).seed(seed);
    let mut algorithm = Algorithm::F4;
    let direct = |ring: &Ring<_>, polynomials: &[_]| {
        let list;
        (list, algorithm) = engine_auto::basis(&f4, ring, polynomials, options)?;
        Ok(list)
    };
    let list = engine_route::as_asked(ring, polynomials, direct, options)?;
    Ok(Computed { list, algorithm, proved: options.proof })
}

fn classical<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    options: &Options,
) -> Result<Computed<F::Element>, Error> {
    let criterion = options.criterion.unwrap_or_default();
    let engine = Buchberger::default().criterion(&criterion).max_degree(options.max_degree);
    let list = engine.basis(ring, polynomials, &options.control)?;
    Ok(Computed { list, algorithm: Algorithm::Buchberger, proved: true })
}
