//! Guesses the quadratic equation of a number from its digits, by Semaev's reduction of a lattice of rank three.

use gb_arith::float::Gaussians;
use gb_arith::{BigInt, Field, Measurement, sort};
use gb_poly::{Control, Error};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A relation is believed only if chance would give one so short once in two to this power.
const MARGIN: u64 = 48;

/// The coefficients of a polynomial, then the real and imaginary part of its value in units of the last bit.
type LatticeVector = [BigInt; 5];

fn dot(a: &LatticeVector, b: &LatticeVector) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn nearest(numerator: BigInt, denominator: &BigInt) -> BigInt {
    (numerator * 2u8 + denominator).div_floor(&(denominator * 2u8))
}

fn subtract(a: &mut LatticeVector, factor: &BigInt, b: &LatticeVector) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= factor * b);
}

/// The bits to which a number must be known for its equation to be found, if that has coefficients of `height` bits.
pub(super) fn bits_needed(height: u64) -> u64 {
    3 * height + MARGIN + 16
}

/// The ascending coefficients of an equation of degree at most 2 that `x` seems to satisfy, with the last
/// one not negative. `x` must be known to `bits` places.
pub(super) fn relation(x: &Measurement, bits: u64, control: &Control) -> Result<Option<[BigInt; 3]>, Error> {
    let mut basis: [LatticeVector; 3] = std::array::from_fn(|k| {
        let power = Gaussians.pow(&x.midpoint(), k as u64);
        let [re, im] = [power.re, power.im].map(|part| nearest(part.numer() << bits, part.denom()));
        let [a, b, c] = [0, 1, 2].map(|j| BigInt::from(u8::from(j == k)));
        [a, b, c, re, im]
    });
    loop {
        control.check()?;
        sort::by_key(&mut basis, |v| dot(v, v));
        let [u, v, w] = &mut basis;
        let (uu, uv, vv) = (dot(u, u), dot(u, v), dot(v, v));
        if uv.abs() * 2u8 > uu {
            subtract(v, &nearest(uv, &uu), u);
            continue;
        }
        let (uw, vw, determinant) = (dot(u, w), dot(v, w), &uu * &vv - &uv * &uv);
        subtract(w, &nearest(&uw * &vv - &vw * &uv, &determinant), u);
        subtract(w, &nearest(vw * uu - uw * uv, &determinant), v);
        if dot(w, w) >= vv {
            break;
        }
    }
    let [shortest, ..] = basis;
    let short = shortest.iter().all(|entry| 3 * entry.bits() + MARGIN < bits);
    let [a, b, c, ..] = shortest;
    let flip = if c.is_zero() { b.is_negative() } else { c.is_negative() };
    Ok((short && !(b.is_zero() && c.is_zero())).then(|| [a, b, c].map(|k| if flip { -k } else { k })))
}
