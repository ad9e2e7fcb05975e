//! Bases over a prime field, or in the Boolean ring.

use gb_arith::PrimeField;
use gb_poly::{Control, Error, Order, Polynomial, PolynomialList, Ring};

use crate::algorithm::Algorithm;
use crate::auto::grading::is_homogeneous;
use crate::auto::matrices::{self, Finished};
use crate::auto::plain::{self, CHALLENGER, FAVOURITE};
use crate::auto::steep;
use crate::auto::turns::first_to_finish;
use crate::conversion::moved;
use crate::settings::{Computed, Settings};
use crate::{one_at_a_time, route};

/// A prime, and the polynomials modulo it.
pub(crate) type ModularSystem<'a> = (PrimeField, &'a [Polynomial<u64>]);

type OwnSystem = (PrimeField, Vec<Polynomial<u64>>);

/// The ways to a basis, among which `auto` chooses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    /// Matrices, under the order asked for.
    Direct,
    /// Matrices under grevlex, and then a change of order. The trace is that of the first part.
    ThroughGrevlex,
    /// No matrices.
    Plain,
}

pub(crate) fn basis(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    settings: &Settings,
) -> Result<Computed<u64>, Error> {
    if !matches!(settings.algorithm, Algorithm::Auto | Algorithm::F4 | Algorithm::Signature) {
        return one_at_a_time::basis(ring, polynomials, settings);
    }
    let (way, Finished { list, algorithm, .. }) = by_best_way(ring, polynomials, None, settings)?;
    let proved = settings.proof || way == Way::Plain || settings.algorithm == Algorithm::Signature;
    Ok(Computed { list, algorithm, proved })
}

/// With `companions`, even none, there is a trace if the way has one. See [`matrices::run_with`].
pub(crate) fn by_best_way(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    companions: Option<&[ModularSystem]>,
    settings: &Settings,
) -> Result<(Way, Finished), Error> {
    let (ways, shares): (Vec<_>, Vec<_>) = ways(ring, polynomials, settings)?.into_iter().unzip();
    let method = |number: usize, control: &Control| {
        ways[number].run(ring, polynomials, companions, &settings.under(control)).map(Some)
    };
    first_to_finish(&shares, &settings.control, &method).map(|(number, found)| (ways[number], found))
}

/// The ways to try, the likeliest by matrices first, with their shares of the work.
fn ways(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    settings: &Settings,
) -> Result<Vec<(Way, u64)>, Error> {
    let gains = settings.allows_detours() && route::gains(ring, polynomials, &settings.control)?;
    if !settings.allows_rivals() {
        return Ok(vec![(if gains { Way::ThroughGrevlex } else { Way::Direct }, FAVOURITE)]);
    }
    let plain = (Way::Plain, plain::share(ring, polynomials));
    Ok(if !gains {
        vec![(Way::Direct, FAVOURITE), plain]
    } else if is_homogeneous(polynomials) && !ring.is_boolean() {
        // Any order then goes degree by degree, as grevlex does.
        vec![(Way::Direct, FAVOURITE), plain, (Way::ThroughGrevlex, CHALLENGER)]
    } else {
        vec![(Way::ThroughGrevlex, FAVOURITE), plain, (Way::Direct, CHALLENGER)]
    })
}

impl Way {
    pub(crate) fn run(
        self,
        ring: &Ring<PrimeField>,
        polynomials: &[Polynomial<u64>],
        companions: Option<&[ModularSystem]>,
        settings: &Settings,
    ) -> Result<Finished, Error> {
        match self {
            Self::Plain => {
                let list = plain::basis(ring, polynomials, settings)?;
                Ok(Finished { list, algorithm: Algorithm::Buchberger, trace: None })
            }
            Self::Direct => {
                let mut algorithm = Algorithm::F4;
                let layer = &mut |layer: &[_]| {
                    let found = matrices::run(ring, layer, false, settings)?;
                    algorithm = found.algorithm;
                    Ok(found.list)
                };
                match steep::basis(ring, polynomials, layer, settings)? {
                    Some(list) => Ok(Finished { list, algorithm, trace: None }),
                    None => matrices::run_with(ring, polynomials, companions, settings),
                }
            }
            Self::ThroughGrevlex => {
                let (grevlex, control) =
                    (ring.reshaped(ring.variables(), Order::Grevlex)?, &settings.control);
                let polynomials = moved(&grevlex, polynomials.iter().cloned(), control)?;
                let others = in_grevlex(ring, companions.unwrap_or_default(), control)?;
                let others = Vec::from_iter(others.iter().map(|(field, system)| (*field, &system[..])));
                let found =
                    Self::Direct.run(&grevlex, &polynomials, companions.map(|_| &others[..]), settings)?;
                Ok(Finished { list: from_grevlex(ring, &found.list, settings)?, ..found })
            }
        }
    }
}

/// The same systems under grevlex. They have the variables of `shape`.
pub(crate) fn in_grevlex(
    shape: &Ring<PrimeField>,
    systems: &[ModularSystem],
    control: &Control,
) -> Result<Vec<OwnSystem>, Error> {
    let grevlex = shape.reshaped(shape.variables(), Order::Grevlex)?;
    let resorted = |&(field, system): &ModularSystem| {
        Ok((field, moved(&grevlex.over(field), system.iter().cloned(), control)?))
    };
    systems.iter().map(resorted).collect()
}

pub(crate) fn from_grevlex(
    ring: &Ring<PrimeField>,
    basis: &PolynomialList<u64>,
    settings: &Settings,
) -> Result<PolynomialList<u64>, Error> {
    let direct = &mut |ring: &_, polynomials: &_| Ok(matrices::run(ring, polynomials, false, settings)?.list);
    route::from_grevlex(ring, basis, direct, &settings.control)
}
