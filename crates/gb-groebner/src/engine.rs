//! The choice of an engine. The order to compute under is the ring's.

use gb_arith::{BigRational, Field, PrimeField, Rationals};
use gb_buchberger::{Buchberger, F4};
use gb_poly::{Error, Polynomial, PolynomialList, Ring};

use crate::{Algorithm, Options, engine_route};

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
    if options.algorithm == Algorithm::Signature {
        return crate::engine_signature::in_matrices(ring, polynomials, options);
    }
    if !matches!(options.algorithm, Algorithm::Auto | Algorithm::F4) {
        return by_pairs(ring, polynomials, options);
    }
    let criterion = options.criterion.unwrap_or_default();
    let seed = (!options.proof).then(|| options.draw_seed());
    let engine = F4::default().criterion(&criterion).max_degree(options.max_degree).seed(seed);
    let direct = |ring: &Ring<_>, polynomials: &[_]| engine.basis(ring, polynomials, &options.control);
    let list = engine_route::as_asked(ring, polynomials, direct, options)?;
    Ok(Computed { list, algorithm: Algorithm::F4, proved: options.proof })
}

pub(crate) fn rational_basis(
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    options: &Options,
) -> Result<Computed<BigRational>, Error> {
    match options.algorithm {
        Algorithm::Buchberger | Algorithm::Ssg | Algorithm::SingleStep => {
            by_pairs(ring, polynomials, options)
        }
        _ => crate::engine_modular::lifted_basis(ring, polynomials, options),
    }
}

fn by_pairs<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    options: &Options,
) -> Result<Computed<F::Element>, Error> {
    if matches!(options.algorithm, Algorithm::Ssg | Algorithm::SingleStep) {
        return crate::engine_signature::one_at_a_time(ring, polynomials, options);
    }
    if !matches!(options.algorithm, Algorithm::Auto | Algorithm::Buchberger) {
        return Err(Error::Undecided(format!("the algorithm {} is not available", options.algorithm)));
    }
    let criterion = options.criterion.unwrap_or_default();
    let engine = Buchberger::default().criterion(&criterion).max_degree(options.max_degree);
    let direct = |ring: &Ring<F>, polynomials: &[_]| engine.basis(ring, polynomials, &options.control);
    let list = engine_route::as_asked(ring, polynomials, direct, options)?;
    Ok(Computed { list, algorithm: Algorithm::Buchberger, proved: true })
}
