//! The three signature algorithms as engines.

use gb_arith::{Field, PrimeField};
use gb_poly::{Error, Polynomial, PolynomialList, Ring};
use gb_signature::{Batched, Trace};

use crate::engine::Computed;
use crate::{Algorithm, Options, SignatureOrder};

pub(crate) fn signature_order(options: &Options) -> gb_signature::SignatureOrder {
    match options.signature_order {
        Some(SignatureOrder::Pot) => gb_signature::SignatureOrder::Pot,
        Some(SignatureOrder::Top) => gb_signature::SignatureOrder::Top,
        Some(SignatureOrder::Schreyer) | None => gb_signature::SignatureOrder::Schreyer,
    }
}

fn choices(options: &Options) -> gb_signature::Options {
    let mut choices = gb_signature::Options::default();
    (choices.order, choices.max_degree) = (signature_order(options), options.max_degree);
    choices
}

/// SSG if that was asked for, and otherwise SingleStep: one polynomial at a time, over any field.
pub(crate) fn one_at_a_time<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    options: &Options,
) -> Result<Computed<F::Element>, Error> {
    let (choices, control) = (choices(options), &options.control);
    let (basis, algorithm) = match options.algorithm {
        Algorithm::Ssg => (gb_signature::ssg(ring, polynomials, &choices, control)?, Algorithm::Ssg),
        _ => (gb_signature::single_step(ring, polynomials, &choices, control)?, Algorithm::SingleStep),
    };
    Ok(Computed { list: basis.reduced().clone(), algorithm, proved: true })
}

/// The matrix form, run to its end.
pub(crate) fn in_matrices(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    options: &Options,
) -> Result<Computed<u64>, Error> {
    let list =
        completed(gb_signature::batched(ring, polynomials, &choices(options), None, &options.control)?)?;
    Ok(Computed { list, algorithm: Algorithm::Signature, proved: true })
}

/// The same, with a trace.
pub(crate) fn learn(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    options: &Options,
) -> Result<(PolynomialList<u64>, Option<Trace>), Error> {
    let (outcome, trace) = gb_signature::learn(ring, polynomials, &choices(options), None, &options.control)?;
    Ok((completed(outcome)?, trace))
}

fn completed(outcome: Batched) -> Result<PolynomialList<u64>, Error> {
    match outcome {
        Batched::Basis(list) => Ok(list),
        _ => Err(Error::Undecided("the signature algorithm gave up".to_owned())),
    }
}
