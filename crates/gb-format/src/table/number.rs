//! The numbers of a table. They are exact, and those of up to 19 digits need no memory of their own.

use std::io::Write;

use gb_arith::{BigInt, BigRational};
use num_traits::{Signed, Zero};

use super::text;
use crate::read::error::quoted;

/// The powers of ten that a short number may have, in both directions.
const REACH: usize = 64;

/// No measurement has a greater power of ten, and writing one out takes long.
const GREATEST_POWER: u32 = 9999;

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

/// How a table writes a half.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
    Mixed,
}

impl DecimalMark {
    fn of(mark: char) -> Self {
        if mark == ',' { Self::Comma } else { Self::Point }
    }

    /// The mark of a cell that can be read in only one way.
    pub(super) fn shown_by(cell: &str) -> Option<Self> {
        let number = cell.split(['±', '+', '/']).find(|part| part.contains(['.', ',']))?.trim();
        let mark = Self::of(number.chars().rfind(|c| ".,".contains(*c))?);
        plain(number, Self::Mixed).is_ok_and(|plain| plain.contains('.')).then_some(mark)
    }
}

/// An exact number.
#[derive(Clone, Debug)]
pub(super) struct Number(Digits);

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

impl Number {
    /// The shortest decimal that identifies `value`, if that is finite.
    pub(super) fn from_float(value: f64) -> Option<Self> {
        let mut text = std::io::Cursor::new([0; 32]);
        write!(text, "{value:e}").ok()?;
        Self::read_quantity(&text.get_ref()[..text.position() as usize], DecimalMark::Point)
            .ok()
            .map(|pair| pair.0)
    }

    /// A short number as a program prints it.
    #[inline(always)]
    pub(super) fn read_usual(cell: &[u8], mark: DecimalMark) -> Option<Self> {
        short(cell, if mark == DecimalMark::Point { b'.' } else { b',' })
            .filter(|_| mark != DecimalMark::Mixed)
    }

    /// A number, and the radius if `±` follows it.
    pub(super) fn read_quantity(cell: &[u8], mark: DecimalMark) -> Result<(Self, Option<Self>), String> {
        Self::read_usual(cell, mark)
            .map_or_else(|| Self::read_unusual(&text(cell), mark), |number| Ok((number, None)))
    }

    #[inline(never)]
    fn read_unusual(cell: &str, mark: DecimalMark) -> Result<(Self, Option<Self>), String> {
        let cell = cell
            .strip_prefix('(')
            .filter(|_| cell.contains(['±', '+']))
            .and_then(|c| c.strip_suffix(')'))
            .unwrap_or(cell);
        let Some((value, radius)) = ["±", "+/-", "+/−", "+-"].iter().find_map(|sign| cell.split_once(sign))
        else {
            return Ok((Self::read(cell, mark)?, None));
        };
        let (value, radius) = (Self::read(value.trim(), mark)?, Self::read(radius.trim(), mark)?);
        if radius.is_negative() {
            Err("an uncertainty cannot be negative".into())
        } else {
            Ok((value, Some(radius)))
        }
    }

    fn read(text: &str, mark: DecimalMark) -> Result<Self, String> {
        if let Some(number) = Self::read_usual(text.as_bytes(), mark) {
            return Ok(number);
        }
        let exact = |text: &str| long(&plain(text.trim(), mark)?).ok_or_else(|| not_a_number(text));
        let value = match text.split_once('/') {
            Some((top, bottom)) => match (exact(top), exact(bottom)) {
                (Ok(top), Ok(bottom)) if !bottom.is_zero() => top / bottom,
                _ => return Err(not_a_number(text)),
            },
            None => match short(plain(text, mark)?.as_bytes(), b'.') {
                Some(number) => return Ok(number),
                None => exact(text)?,
            },
        };
        Ok(Self(Digits::Long(value.into())))
    }

    /// Whether it is below zero.
    pub(super) fn is_negative(&self) -> bool {
        match &self.0 {
            Digits::Short { negative, digits, .. } => *negative && *digits > 0,
            Digits::Long(value) => value.is_negative(),
        }
    }

    /// The value as a fraction.
    pub(super) fn exact(&self) -> BigRational {
        match &self.0 {
            &Digits::Short { negative, digits, power } => {
                scaled(if negative { -BigInt::from(digits) } else { digits.into() }, power)
            }
            Digits::Long(value) => (**value).clone(),
        }
    }

    /// If the number is short: a nearest float, and another that brings it within 2^-104 of its size.
    #[inline]
    pub(super) fn double_double(&self) -> Option<[f64; 2]> {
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

fn not_a_number(text: &str) -> String {
    if text.is_empty() {
        "a number is missing".to_owned()
    } else {
        format!("{} is not a number", quoted(text))
    }
}

/// Appends the digits at the start of `text` to `value`, and gives what follows; nothing on overflow.
#[inline]
fn append_digits<'a>(mut text: &'a [u8], value: &mut u64) -> Option<&'a [u8]> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    while let Some((eight, rest)) = text.split_first_chunk::<8>() {
        let digits = u64::from_le_bytes(*eight) ^ (ONES * u64::from(b'0'));
        // A byte is a digit if it is below 10, so that adding 0x76 leaves its top bit clear.
        if (digits.wrapping_add(ONES * 0x76) | digits) & (ONES * 0x80) != 0 {
            break;
        }
        let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let quads = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        *value = value.checked_mul(100_000_000)?.checked_add((quads & 0xFFFF) * 10_000 + (quads >> 32))?;
        text = rest;
    }
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        *value = value.checked_mul(10)?.checked_add(u64::from(digit - b'0'))?;
        text = rest;
    }
    Some(text)
}

#[inline]
fn sign(text: &[u8]) -> (bool, &[u8]) {
    let first = text.first().copied();
    (first == Some(b'-'), &text[usize::from(matches!(first, Some(b'-' | b'+')))..])
}

/// A number as a program prints it, if its digits fit a word.
#[inline(always)]
fn short(cell: &[u8], mark: u8) -> Option<Number> {
    let ((negative, whole), mut digits) = (sign(cell.trim_ascii()), 0);
    let mut rest = append_digits(whole, &mut digits)?;
    let (mut count, mut power) = (whole.len() - rest.len(), 0);
    if let Some(fraction) = rest.strip_prefix(&[mark]) {
        rest = append_digits(fraction, &mut digits)?;
        (count, power) = (count + fraction.len() - rest.len(), rest.len() as i64 - fraction.len() as i64);
    }
    if let [b'e' | b'E', exponent @ ..] = rest {
        let ((is_negative, exponent), mut size) = (sign(exponent), 0);
        rest = append_digits(exponent, &mut size).filter(|rest| rest.len() < exponent.len())?;
        power += i64::from(i32::try_from(size).ok()?) * if is_negative { -1 } else { 1 };
    }
    let fits = count > 0 && rest.is_empty() && power.unsigned_abs() <= REACH as u64;
    fits.then_some(Number(Digits::Short { negative, digits, power: power as i32 }))
}

/// The same, of any length.
fn long(plain: &str) -> Option<BigRational> {
    let (mantissa, power) = plain.split_once(['e', 'E']).unwrap_or((plain, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power = power.parse::<i32>().ok().filter(|power| power.unsigned_abs() <= GREATEST_POWER)?;
    let places = u32::try_from(fraction.len()).ok().filter(|_| mantissa.len() <= GREATEST_POWER as usize)?;
    Some(scaled(format!("{whole}{fraction}").parse().ok()?, power - places as i32))
}

/// A number with a point for its decimal mark, and no marks between groups of digits.
fn plain(text: &str, table: DecimalMark) -> Result<String, String> {
    let signed = text.replace(['−', '–'], "-");
    let (mantissa, power) = signed.split_at(signed.find(['e', 'E']).unwrap_or(signed.len()));
    let (sign, body) = mantissa.split_at(usize::from(mantissa.starts_with(['+', '-'])));
    let is_group_mark = |c| ".,' ’\u{a0}\u{2009}\u{202f}".contains(c);
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = |whole: &str| {
        let mut groups = whole.split(whole.chars().find(|&c| is_group_mark(c)).unwrap_or(' '));
        let opens =
            |first: &str| (1..=3).contains(&first.len()) && !first.starts_with('0') && is_digits(first);
        groups.next().is_some_and(opens) && groups.all(|group| group.len() == 3 && is_digits(group))
    };
    let (whole, fraction) = match body.char_indices().rfind(|(_, c)| ".,".contains(*c)) {
        Some((at, mark)) if !body[..at].contains(mark) => {
            if power.is_empty() && is_grouped(body) && DecimalMark::of(mark) != table {
                let (decimal, whole) = (format!("{text}0"), text.replace(mark, ""));
                return Err(format!("{} is ambiguous here: write `{decimal}` or `{whole}`", quoted(text)));
            }
            (&body[..at], Some(&body[at + 1..]))
        }
        _ => (body, None),
    };
    if !(is_digits(whole) || is_grouped(whole)) || !fraction.is_none_or(is_digits) {
        return Err(not_a_number(text));
    }
    let fraction = fraction.map_or(String::new(), |digits| format!(".{digits}"));
    Ok(format!("{sign}{}{fraction}{power}", whole.replace(is_group_mark, "")))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

        #[test]
        fn short_numbers_have_their_value(digits: i64, shift in 0..64u32, places in 0..20usize, power in -44..44i32) {
            let digits = digits >> shift;
            let all = format!("{:020}", digits.unsigned_abs());
            let (whole, fraction) = all.split_at(20 - places);
            let text = format!("{}{whole},{fraction}e{power}", if digits < 0 { "-" } else { "" });
            let number = Number::read_quantity(text.as_bytes(), DecimalMark::Comma).unwrap().0;
            let value: BigRational = BigRational::from_integer(10.into()).pow(power - places as i32) * BigInt::from(digits);
            prop_assert_eq!(&number.exact(), &value);
            let [high, low] = number.double_double().unwrap();
            let [exact_high, exact_low] = [high, low].map(|part| BigRational::from_float(part).unwrap());
            prop_assert!((exact_high + exact_low - &value).abs() * BigInt::from(1u128 << 104) <= value.abs());
            prop_assert!(low.abs() <= (high.abs().next_up() - high.abs()) / 2.0);
        }
    }
}
