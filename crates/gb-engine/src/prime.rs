//! Bases over a prime field, or in the Boolean ring.

use gb_arith::PrimeField;
use gb_poly::{Error, Polynomial, Ring};

use crate::algorithm::Algorithm;
use crate::auto::matrices;
use crate::settings::{Computed, Settings};
use crate::{one_at_a_time, route};

pub(crate) fn basis(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    settings: &Settings,
) -> Result<Computed<u64>, Error> {
    if !matches!(settings.algorithm, Algorithm::Auto | Algorithm::F4 | Algorithm::Signature) {
        return one_at_a_time::basis(ring, polynomials, settings);
    }
    let mut first = None;
    let direct = &mut |ring: &_, polynomials: &_| {
        let found = matrices::run(ring, polynomials, false, settings)?;
        first.get_or_insert(found.algorithm);
        Ok(found.list)
    };
    let list = route::basis(ring, polynomials, direct, settings)?;
    let proved = settings.proof || settings.algorithm == Algorithm::Signature;
    Ok(Computed { list, algorithm: first.unwrap_or(settings.algorithm), proved })
}
