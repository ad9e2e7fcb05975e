//! The algorithms that reduce one polynomial at a time, over any field. Their answers are certain.

use gb_arith::Field;
use gb_poly::{Error, Polynomial, Ring};

use crate::algorithm::Algorithm;
use crate::settings::{Computed, Settings};

/// By SSG or SingleStep if that is asked for, and otherwise by Buchberger's algorithm.
pub(crate) fn basis<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    settings: &Settings,
) -> Result<Computed<F::Element>, Error> {
    let (options, control) = (&settings.signature_options(), &settings.control);
    let (list, algorithm) = match settings.algorithm {
        Algorithm::Ssg => {
            (gb_signature::ssg(ring, polynomials, options, control)?.reduced().clone(), Algorithm::Ssg)
        }
        Algorithm::SingleStep => (
            gb_signature::single_step(ring, polynomials, options, control)?.reduced().clone(),
            Algorithm::SingleStep,
        ),
        _ => (settings.buchberger().basis(ring, polynomials, control)?, Algorithm::Buchberger),
    };
    Ok(Computed { list, algorithm, proved: true })
}
