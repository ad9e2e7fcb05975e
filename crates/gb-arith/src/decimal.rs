//! Exact numbers as measurements are written. Those of up to 19 digits need no memory of their own.

use std::io::Write;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

/// The powers of ten that a short number may have, in both directions.
const REACH: usize = 64;

/// 10^k for k from −[`REACH`] to [`REACH`], as m·2^e with the top bit of m set. Each step drops at most
/// 2^-123 of m, so m is short by under 2^-116 of itself.
static POWERS: [(u128, i32); 2 * REACH + 1] = {
    let (mut powers, mut k) = ([(1 << 127, -127); 2 * REACH + 1], 1);
    while k <= REACH {
        let ((above, e), (below, f)) = (powers[REACH + k - 1], powers[REACH - k + 1]);
        let (above, below): (u128, u128) = (above / 16 * 10, below / 10);
        powers[REACH + k] = (above << above.leading_zeros(), e + 4 - above.leading_zeros() as i32);
        powers[REACH - k] = (below << below.leading_zeros(), f - below.leading_zeros() as i32);
        k += 1;
    }
    powers
};

/// An exact number.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Decimal(Digits);

#[derive(Clone, Debug)]
enum Digits {
    /// ±digits·10^power, with the power within [`REACH`].
    Short {
        negative: bool,
        digits: u64,
        power: i32,
    },
    Long(Box<BigRational>),
}

impl From<BigRational> for Decimal {
    fn from(value: BigRational) -> Self {
        Self(Digits::Long(value.into()))
    }
}

impl Decimal {
    /// ±digits·10^power, unless the power is too far from zero for a short number.
    #[inline]
    pub fn short(negative: bool, digits: u64, power: i64) -> Option<Self> {
        (power.unsigned_abs() <= REACH as u64).then_some(Self(Digits::Short {
            negative,
            digits,
            power: power as i32,
        }))
    }

    /// The shortest decimal that identifies `value`, if that is finite.
    pub fn from_float(value: f64) -> Option<Self> {
        let mut text = std::io::Cursor::new([0; 32]);
        write!(text, "{:e}", value.abs()).ok()?;
        let text = str::from_utf8(&text.get_ref()[..text.position() as usize]).ok()?;
        let (mantissa, power) = text.split_once('e')?;
        let digits = mantissa.bytes().filter(u8::is_ascii_digit);
        let power = power.parse::<i32>().ok()? + 1 - digits.clone().count() as i32;
        let digits = digits.fold(0, |number, digit| 10 * number + u64::from(digit - b'0'));
        let signed = || if value < 0.0 { -BigInt::from(digits) } else { digits.into() };
        Some(Self::short(value < 0.0, digits, power.into()).unwrap_or_else(|| Self::long(signed(), power)))
    }

    /// digits·10^power.
    pub fn long(digits: BigInt, power: i32) -> Self {
        scaled(digits, power).into()
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Digits::Short { negative, digits, .. } => *negative && *digits > 0,
            Digits::Long(value) => value.is_negative(),
        }
    }

    /// The value as a fraction.
    pub fn exact(&self) -> BigRational {
        match &self.0 {
            &Digits::Short { negative, digits, power } => {
                scaled(if negative { -BigInt::from(digits) } else { digits.into() }, power)
            }
            Digits::Long(value) => (**value).clone(),
        }
    }

    /// If the number is short: a nearest float, and another that brings it within 2^-104 of its size.
    #[inline]
    pub fn double_double(&self) -> Option<[f64; 2]> {
        let &Digits::Short { negative, digits, power } = &self.0 else { return None };
        if digits == 0 {
            return Some([0.0; 2]);
        }
        let ((factor, exponent), shift) = (POWERS[(power + REACH as i32) as usize], digits.leading_zeros());
        let digits = u128::from(digits << shift);
        // The number is product·2^exponent, and the product has 127 or 128 bits.
        let product = digits * (factor >> 64) + ((digits * u128::from(factor as u64)) >> 64);
        let exponent = exponent + 64 - shift as i32;
        let cut = 128 - product.leading_zeros() - f64::MANTISSA_DIGITS;
        let high = ((product >> (cut - 1)) as i64 + 1) >> 1;
        let low = (product.wrapping_sub((high as u128) << cut) as i128 >> 16) as i64;
        let unit =
            |exponent: i32| f64::from_bits(u64::from(negative) << 63 | ((exponent + 1023) as u64) << 52);
        Some([high as f64 * unit(exponent + cut as i32), low as f64 * unit(exponent + 16)])
    }
}

fn scaled(digits: BigInt, power: i32) -> BigRational {
    let scale = BigInt::from(10).pow(power.unsigned_abs());
    if power < 0 { BigRational::new(digits, scale) } else { (digits * scale).into() }
}
