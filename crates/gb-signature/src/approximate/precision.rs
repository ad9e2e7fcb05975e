//! Raising the precision until a basis is known as well as its input allows.

use gb_arith::{Approximate, BigRational, LongDiscs, Measurement, Rationals};
use gb_poly::{Control, Counter, Error, Polynomial, Ring};

use super::{Basis, Failure, Options, basis};

/// The bits of the first attempt, and of the last one for exact input.
const FIRST_PRECISION: u64 = 128;
const LAST_PRECISION: u64 = 1 << 14;
/// The correct bits of a coefficient that are more than its written digits need.
const SHARP_BITS: f64 = 64.0;

/// The [`basis`] in the variables and the order of `ring`, at a precision of its own choice.
#[doc(hidden)]
pub fn sharp_basis(
    ring: &Ring<Rationals>,
    generators: &[Polynomial<BigRational>],
    values: &[Measurement],
    mut options: Options,
    control: &Control,
) -> Result<Basis<LongDiscs>, Error> {
    // Among exact numbers, every doubt comes from rounding, and more precision removes it.
    let exact = values.iter().all(Measurement::is_exact);
    if exact {
        options.max_substitutions = 0;
    }
    let mut bits = FIRST_PRECISION;
    loop {
        let last = !exact || bits == LAST_PRECISION;
        match basis(&ring.over(LongDiscs::new(bits)), generators, values, &options, control) {
            Ok(basis) if last || is_sharp(&basis) => return Ok(basis),
            Err(failure) if last || matches!(failure, Failure::Other(_)) => return Err(failure.into()),
            _ => bits *= 2,
        }
        control.count(Counter::Restarts, 1);
    }
}

/// Whether every coefficient is known to more digits than are written.
fn is_sharp(basis: &Basis<LongDiscs>) -> bool {
    let discs = basis.ring().field();
    let mut terms = basis.polynomials().iter().flat_map(|g| g.terms());
    terms.all(|(c, _)| discs.radius(c).log2() + SHARP_BITS <= discs.magnitude(c).log2())
}
