//! Inputs of far higher degree than the rest, such as x^p − x. A matrix for one would have a column for
//! nearly every monomial below it, while its normal form by the others takes a few squarings.

use gb_arith::Field;
use gb_poly::{Error, Polynomial, PolynomialList, Ring};
use gb_quotient::Reducer;

use crate::settings::Settings;

/// An input is steep if its degree is this many times that of the next lower one, and at least that high.
const STEEP: (u32, u32) = (3, 24);

/// Gives the reduced basis of some polynomials.
type Engine<'a, E> = dyn FnMut(&[Polynomial<E>]) -> Result<PolynomialList<E>, Error> + 'a;

/// The basis, if some inputs are steep.
pub(crate) fn basis<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    engine: &mut Engine<F::Element>,
    settings: &Settings,
) -> Result<Option<PolynomialList<F::Element>>, Error> {
    above(1, ring, polynomials, engine, settings)
}

/// The same, if the steep inputs rise from others whose degree is over `lowest`.
pub(crate) fn above<F: Field>(
    lowest: u32,
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    engine: &mut Engine<F::Element>,
    settings: &Settings,
) -> Result<Option<PolynomialList<F::Element>>, Error> {
    let mut degrees: Vec<_> = polynomials.iter().filter_map(Polynomial::degree).collect();
    degrees.sort_unstable();
    let is_gap = |two: &&[u32]| two[0] > lowest && two[1] / STEEP.0 >= two[0] && two[1] >= STEEP.1;
    let mut ceilings: Vec<_> = degrees.windows(2).filter(is_gap).map(|two| two[0]).collect();
    if ceilings.is_empty() || !settings.allows_detours() || !ring.order().is_graded() {
        return Ok(None);
    }
    ceilings.push(u32::MAX);
    let (mut found, mut floor) = (None::<PolynomialList<_>>, None);
    for ceiling in ceilings.into_iter().map(Some) {
        let layer = polynomials.iter().filter(|f| floor < f.degree() && f.degree() <= ceiling);
        let generators = match &found {
            None => layer.cloned().collect(),
            Some(list) => {
                let mut reducer = Reducer::new(ring, list)?;
                let remainders = layer.map(|f| reducer.normal_form(f, &settings.control));
                list.iter().map(Ok).chain(remainders).collect::<Result<Vec<_>, _>>()?
            }
        };
        (found, floor) = (Some(engine(&generators)?), ceiling);
    }
    Ok(found)
}
