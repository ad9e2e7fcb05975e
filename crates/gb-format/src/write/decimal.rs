//! Discs rounded to decimal. What rounding moves a midpoint is added to the radius, exactly.

use gb_arith::{BigInt, BigRational, Field, Measurement, Rationals};
use num_traits::{Signed, Zero};

/// `digits * 10^unit`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub(crate) digits: BigInt,
    pub(crate) unit: i64,
}

/// The numerator and denominator of `|value| / 10^unit`.
fn in_units(value: &BigRational, unit: i64) -> (BigInt, BigInt) {
    let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
    (value.numer().abs() * power(-unit), value.denom() * power(unit))
}

/// The place of the first digit, unless the value is zero.
pub(crate) fn first_place(value: &BigRational) -> Option<i64> {
    let bits = value.numer().bits() as f64 - value.denom().bits() as f64;
    let above = (bits * std::f64::consts::LOG10_2) as i64 + 1;
    (!value.is_zero()).then(|| {
        let reached = |&place: &i64| matches!(in_units(value, place), (top, bottom) if top >= bottom);
        (above - 3..=above).rev().find(reached).unwrap_or(above - 3)
    })
}

impl Decimal {
    /// The nearest multiple of `10^unit`, and its distance in 256ths of a unit, rounded up.
    fn nearest(value: &BigRational, unit: i64) -> (Self, BigInt) {
        let (top, bottom) = in_units(value, unit);
        let digits: BigInt = (&top * 2 + &bottom) / (&bottom * 2);
        let error = ((&digits * &bottom - top).abs() * 256 + &bottom - 1) / bottom;
        (Self { digits: digits * value.numer().signum(), unit }, error)
    }

    /// The least number of `count` significant digits that is no smaller than `self`, which is not negative.
    pub(crate) fn rounded_up(&self, count: usize) -> Self {
        self.rounded_up_to(self.unit + self.digits.to_string().len().saturating_sub(count) as i64)
    }

    /// The least multiple of `10^unit` that is no smaller than `self`, which is not negative and no coarser.
    pub(crate) fn rounded_up_to(&self, unit: i64) -> Self {
        let power = BigInt::from(10).pow((unit - self.unit) as u32);
        Self { digits: (&self.digits + &power - 1) / power, unit }.trimmed()
    }

    /// Without zeros after the point, and with no exponent on a whole number of up to `length` digits.
    pub(crate) fn short_text(&self, length: i64) -> String {
        let short = self.trimmed();
        match short.unit {
            1.. if short.first_place() < length => {
                format!("{}{}", short.digits, "0".repeat(short.unit as usize))
            }
            _ => short.text(),
        }
    }

    /// Without zeros at the end.
    pub(crate) fn trimmed(&self) -> Self {
        if self.digits.is_zero() {
            return Self { digits: BigInt::ZERO, unit: 0 };
        }
        let zeros = self.digits.to_string().bytes().rev().take_while(|&digit| digit == b'0').count();
        Self { digits: &self.digits / BigInt::from(10).pow(zeros as u32), unit: self.unit + zeros as i64 }
    }

    /// The place of the first digit; of the only one, for zero.
    pub(crate) fn first_place(&self) -> i64 {
        self.unit + self.digits.magnitude().to_string().len() as i64 - 1
    }

    /// As in `-0.0250` or `2.50e-9`, with no digit added or dropped.
    pub(crate) fn text(&self) -> String {
        let (sign, digits) =
            (if self.digits.is_negative() { "-" } else { "" }, self.digits.magnitude().to_string());
        let first = self.first_place();
        let plain = self.unit <= 0 && (first >= -4 || self.digits.is_zero() && self.unit >= -20);
        let (digits, point, exponent) = match plain {
            true => ("0".repeat(-first.min(0) as usize) + &digits, first.max(0) as usize + 1, String::new()),
            false => (digits, 1, format!("e{first}")),
        };
        let (whole, fraction) = digits.split_at(point);
        format!("{sign}{whole}{}{fraction}{exponent}", if fraction.is_empty() { "" } else { "." })
    }
}

/// A disc with a decimal midpoint and radius that holds another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rounded {
    pub(crate) re: Decimal,
    pub(crate) im: Decimal,
    pub(crate) radius: Decimal,
}

impl Rounded {
    /// With the midpoint rounded to multiples of `10^unit`.
    pub(crate) fn new(disc: &Measurement, unit: i64) -> Self {
        let ((re, re_error), (im, im_error)) =
            (Decimal::nearest(disc.re(), unit), Decimal::nearest(disc.im(), unit));
        let square: BigInt = &re_error * &re_error + &im_error * &im_error;
        let moved = square.sqrt() + u8::from(!square.is_zero());
        let (top, bottom) = in_units(disc.radius(), unit - 3);
        let digits = (top + &bottom - 1) / bottom + (moved * 1000 + 255) / 256;
        Self { re, im, radius: Decimal { digits, unit: unit - 3 } }
    }

    /// With so many digits that the radius grows by under 2%.
    pub(crate) fn closely(disc: &Measurement) -> Self {
        // A midpoint's denominator is a power of two, so as many places as it has bits are exact.
        let exact = || -(disc.re().denom().bits().max(disc.im().denom().bits()) as i64);
        let Self { re, im, radius } =
            Self::new(disc, first_place(disc.radius()).map_or_else(exact, |place| place - 2));
        Self { re: re.trimmed(), im: im.trimmed(), radius: radius.rounded_up(3) }
    }

    /// For reading: `digits` significant digits, or fewer and the radius if the disc is too wide for so
    /// many. The flag says which. Without it, the disc is within one unit of the last digit.
    pub(crate) fn known(disc: &Measurement, digits: u32) -> (Self, bool) {
        let size = disc.re().abs().max(disc.im().abs());
        // With the radius added, an exact 1 looks the same from whichever side it was approached.
        let first =
            first_place(&Rationals.add(&size, disc.radius())).filter(|_| size > *disc.radius()).unwrap_or(-1);
        let rounded = Self::new(disc, first + 1 - i64::from(digits));
        if rounded.radius.digits <= 1000.into() {
            return (rounded, false);
        }
        // To the radius's first digit, or to its second if the first is small.
        let third = Rationals.mul(disc.radius(), &BigRational::new(1.into(), 3.into()));
        let rounded = Self::new(disc, first_place(&third).unwrap_or(0));
        (Self { radius: rounded.radius.rounded_up(2), ..rounded }, true)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The value of the printed text.
    fn read(number: &Decimal) -> BigRational {
        let text = number.text();
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        let digits: BigInt = mantissa.replace('.', "").parse().unwrap();
        BigRational::from_integer(10.into()).pow(exponent.parse::<i32>().unwrap() - places) * digits
    }

    fn holds(printed: &Rounded, radius: BigRational, disc: &Measurement) -> bool {
        let (re, im, room) =
            (read(&printed.re) - disc.re(), read(&printed.im) - disc.im(), radius - disc.radius());
        !room.is_negative() && &re * &re + &im * &im <= &room * &room
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1000, ..ProptestConfig::default() })]

        #[test]
        fn printed_discs_hold_the_true_ones(
            parts in prop::array::uniform3((prop_oneof![Just(0), -9..9i64, any::<i64>()], -130..20i32)),
            digits in 1..25u32,
        ) {
            let [re, im, radius] = parts.map(|(n, e)| BigRational::from_integer(2.into()).pow(e) * BigInt::from(n));
            let disc = Measurement::complex(re, im, radius);
            let close = Rounded::closely(&disc);
            prop_assert!(holds(&close, read(&close.radius), &disc));
            prop_assert!(read(&close.radius) * BigInt::from(50) <= disc.radius() * BigInt::from(51));
            let (short, wide) = Rounded::known(&disc, digits);
            let radius = if wide { short.radius.clone() } else { Decimal { digits: 1.into(), unit: short.re.unit } };
            prop_assert!(holds(&short, read(&radius), &disc));
        }
    }
}
