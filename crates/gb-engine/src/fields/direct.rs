//! The algorithms on matrices, in the field's own arithmetic.

use gb_arith::{Field, FieldKind, GeneralElement, GeneralField, PrimeField, Storage};
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};
use gb_signature::Batched;

use super::{Found, General, without_overflow};
use crate::algorithm::Algorithm;
use crate::auto::plain::{self, FAVOURITE};
use crate::auto::steep;
use crate::auto::turns::first_to_finish;
use crate::conversion::listed;
use crate::dispatch::prime_basis;
use crate::route;
use crate::settings::{Computed, Settings};

/// The algorithm on matrices that `settings` stand for.
pub(super) fn named(settings: &Settings) -> Algorithm {
    if settings.algorithm == Algorithm::Signature { Algorithm::Signature } else { Algorithm::F4 }
}

pub(super) fn basis(ring: &Ring<GeneralField>, polynomials: &[General], settings: &Settings) -> Found {
    if let (Storage::Residue, Ok(field)) =
        (ring.field().storage(), PrimeField::new(ring.field().characteristic()))
    {
        return in_words(&ring.over(field), ring, polynomials, settings);
    }
    let method = |number, control: &Control| {
        let settings = &settings.under(control);
        if number == 1 {
            return by_pairs(ring, polynomials, settings).map(Some);
        }
        let direct = &mut |ring: &_, polynomials: &_| {
            let in_layers =
                steep::basis(ring, polynomials, &mut |layer| by_matrices(ring, layer, settings), settings)?;
            in_layers.map_or_else(|| by_matrices(ring, polynomials, settings), Ok)
        };
        let (list, algorithm) = (route::basis(ring, polynomials, direct, settings)?, named(settings));
        Ok(Some(Computed { list, algorithm, proved: settings.proof || algorithm == Algorithm::Signature }))
    };
    let shares = [FAVOURITE, plain::share(ring, polynomials)];
    Ok(first_to_finish(&shares[..1 + usize::from(settings.allows_rivals())], &settings.control, &method)?.1)
}

/// The plain rival. An overflow in it is no failure of the other methods.
pub(super) fn by_pairs(ring: &Ring<GeneralField>, polynomials: &[General], settings: &Settings) -> Found {
    let list = without_overflow(ring, &settings.control, |ring, control| {
        let settings = &settings.under(control);
        let engine = &mut |layer: &_| plain::basis(ring, layer, settings);
        // Dividing a high power step by step would build all the lower powers of a rational function.
        let has_parameters = ring.field().kind() == FieldKind::Functions;
        let in_layers =
            if has_parameters { steep::above(0, ring, polynomials, engine, settings)? } else { None };
        in_layers.map_or_else(|| engine(polynomials), Ok)
    })?;
    Ok(Computed { list, algorithm: Algorithm::Buchberger, proved: true })
}

/// The basis in the order of `ring`, with no detour.
pub(super) fn by_matrices<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    settings: &Settings,
) -> Result<PolynomialList<F::Element>, Error> {
    let (options, control) = (&settings.signature_options(), &settings.control);
    if settings.algorithm == Algorithm::Signature
        && let Batched::Basis(list) = gb_signature::batched(ring, polynomials, options, None, control)?
    {
        return Ok(list);
    }
    settings.f4().basis(ring, polynomials, control)
}

/// A prime of one word has faster kernels of its own.
fn in_words(
    words: &Ring<PrimeField>,
    ring: &Ring<GeneralField>,
    polynomials: &[General],
    settings: &Settings,
) -> Found {
    let images = polynomials.iter().map(|f| words.image(f, |c| c.words()[0]));
    let Computed { list, algorithm, proved } =
        prime_basis(words, &images.collect::<Result<Vec<_>, _>>()?, settings)?;
    let basis = list.iter().map(|g| ring.image(&g, |&c| GeneralElement::from_words(&[c])));
    Ok(Computed { list: listed(basis.collect::<Result<_, _>>()?, &settings.control)?, algorithm, proved })
}
