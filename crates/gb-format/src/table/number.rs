//! The numbers of a table, as people and programs write them.

use gb_arith::{BigRational, Decimal};
use num_traits::Zero;

use super::text;
use crate::read::error::quoted;

/// No measurement has a greater power of ten, and writing one out takes long.
const GREATEST_POWER: u32 = 9999;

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

/// A short number as a program prints it.
#[inline(always)]
pub(super) fn read_usual(cell: &[u8], mark: DecimalMark) -> Option<Decimal> {
    short(cell, if mark == DecimalMark::Point { b'.' } else { b',' }).filter(|_| mark != DecimalMark::Mixed)
}

/// A number, and the radius if `±` follows it.
pub(super) fn read_quantity(cell: &[u8], mark: DecimalMark) -> Result<(Decimal, Option<Decimal>), String> {
    read_usual(cell, mark).map_or_else(|| read_unusual(&text(cell), mark), |number| Ok((number, None)))
}

#[inline(never)]
fn read_unusual(cell: &str, mark: DecimalMark) -> Result<(Decimal, Option<Decimal>), String> {
    let cell = cell
        .strip_prefix('(')
        .filter(|_| cell.contains(['±', '+']))
        .and_then(|c| c.strip_suffix(')'))
        .unwrap_or(cell);
    let Some((value, radius)) = ["±", "+/-", "+/−", "+-"].iter().find_map(|sign| cell.split_once(sign))
    else {
        return Ok((read(cell, mark)?, None));
    };
    let (value, radius) = (read(value.trim(), mark)?, read(radius.trim(), mark)?);
    if radius.is_negative() {
        Err("an uncertainty cannot be negative".into())
    } else {
        Ok((value, Some(radius)))
    }
}

fn read(text: &str, mark: DecimalMark) -> Result<Decimal, String> {
    if let Some(number) = read_usual(text.as_bytes(), mark) {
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
    Ok(value.into())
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
fn short(cell: &[u8], mark: u8) -> Option<Decimal> {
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
    Decimal::short(negative, digits, power).filter(|_| count > 0 && rest.is_empty())
}

/// The same, of any length.
fn long(plain: &str) -> Option<BigRational> {
    let (mantissa, power) = plain.split_once(['e', 'E']).unwrap_or((plain, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power = power.parse::<i32>().ok().filter(|power| power.unsigned_abs() <= GREATEST_POWER)?;
    let places = u32::try_from(fraction.len()).ok().filter(|_| mantissa.len() <= GREATEST_POWER as usize)?;
    Some(Decimal::long(format!("{whole}{fraction}").parse().ok()?, power - places as i32).exact())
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
    use gb_arith::BigInt;
    use num_traits::Signed;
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
            let number = read_quantity(text.as_bytes(), DecimalMark::Comma).unwrap().0;
            let value: BigRational = BigRational::from_integer(10.into()).pow(power - places as i32) * BigInt::from(digits);
            prop_assert_eq!(&number.exact(), &value);
            let [high, low] = number.double_double().unwrap();
            let [exact_high, exact_low] = [high, low].map(|part| BigRational::from_float(part).unwrap());
            prop_assert!((exact_high + exact_low - &value).abs() * BigInt::from(1u128 << 104) <= value.abs());
            prop_assert!(low.abs() <= (high.abs().next_up() - high.abs()) / 2.0);
        }
    }
}
