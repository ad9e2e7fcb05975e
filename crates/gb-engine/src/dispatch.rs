//! From the algorithm asked for to the code that runs it. The order to compute under is the ring's.

use gb_arith::{BigRational, PrimeField, Rationals};
use gb_poly::{Error, Polynomial, Ring};

use crate::algorithm::Algorithm;
use crate::auto::blocks;
use crate::checkpoint::{self, Folder};
use crate::settings::{Computed, Settings};
use crate::{one_at_a_time, prime, rational};

/// The reduced basis in the order of `ring`.
#[doc(hidden)]
pub fn prime_basis(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    settings: &Settings,
) -> Result<Computed<u64>, Error> {
    over_prime_field(ring, polynomials, None, settings)
}

/// The reduced basis in the order of `ring`.
#[doc(hidden)]
pub fn rational_basis(
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    settings: &Settings,
) -> Result<Computed<BigRational>, Error> {
    over_rationals(ring, polynomials, None, settings)
}

pub(crate) fn over_prime_field(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    folder: Option<&Folder>,
    settings: &Settings,
) -> Result<Computed<u64>, Error> {
    match folder {
        Some(folder) => checkpoint::prime_basis(folder, ring, polynomials, settings),
        None if settings.allows_rivals() => {
            blocks::basis(ring, polynomials, &|ring, block| prime::basis(ring, block, settings), settings)
        }
        None => prime::basis(ring, polynomials, settings),
    }
}

pub(crate) fn over_rationals(
    ring: &Ring<Rationals>,
    polynomials: &[Polynomial<BigRational>],
    folder: Option<&Folder>,
    settings: &Settings,
) -> Result<Computed<BigRational>, Error> {
    match settings.algorithm {
        _ if settings.allows_rivals() && folder.is_none() => blocks::basis(
            ring,
            polynomials,
            &|ring, block| rational::by_any_means(ring, block, settings),
            settings,
        ),
        Algorithm::Auto | Algorithm::F4 | Algorithm::Signature => {
            rational::lifted_basis(ring, polynomials, folder, settings)
        }
        _ => one_at_a_time::basis(ring, polynomials, settings),
    }
}
