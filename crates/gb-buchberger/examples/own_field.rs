//! F4 over a field of your own: here GF(2^8), the field of AES.
//!
//! Run it with `cargo run -p gb-buchberger --example own_field`.

use gb_arith::{BigInt, BigUint, Field};
use gb_buchberger::F4;
use gb_poly::{Control, Error, Monomial, Order, Ring};

/// Polynomials over GF(2) modulo a^8 + a^4 + a^3 + a + 1. Bit i of an element is its coefficient of a^i.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bytes;

impl Field for Bytes {
    type Element = u8;

    fn characteristic(&self) -> u64 {
        2
    }

    // With these two, F4 needs to reduce only a few random combinations of the rows that vanish.
    fn cardinality(&self) -> Option<BigUint> {
        Some(256u32.into())
    }

    fn random_element(&self, words: &mut dyn FnMut() -> u64) -> Option<u8> {
        Some(words() as u8)
    }

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    fn integer(&self, value: &BigInt) -> u8 {
        value.bit(0).into()
    }

    fn is_zero(&self, a: &u8) -> bool {
        *a == 0
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn neg(&self, a: &u8) -> u8 {
        *a
    }

    fn mul(&self, a: &u8, b: &u8) -> u8 {
        (0..8).rev().fold(0, |sum: u8, bit| (sum << 1) ^ ((sum >> 7) * 0x1b) ^ ((b >> bit & 1) * a))
    }

    fn inv(&self, a: &u8) -> Option<u8> {
        (*a != 0).then(|| self.pow(a, 254))
    }
}

/// The inverse of the byte 0x53 is the y with x = 0x53 and xy = 1.
pub(crate) fn main() -> Result<(), Error> {
    let ring = Ring::new(Bytes, 2, Order::Grevlex)?;
    let power = |x, y| Monomial::from_exponents(&[x, y]);
    let system = [
        ring.polynomial([(1, power(1, 0)?), (0x53, power(0, 0)?)])?,
        ring.polynomial([(1, power(1, 1)?), (1, power(0, 0)?)])?,
    ];
    let basis = F4::default().seed(Some(1)).basis(&ring, &system, &Control::default())?.to_vec();
    assert_eq!(basis[0], ring.polynomial([(1, power(0, 1)?), (0xca, power(0, 0)?)])?);
    println!("y = {:#x}", basis[0].terms()[1].0);
    Ok(())
}
