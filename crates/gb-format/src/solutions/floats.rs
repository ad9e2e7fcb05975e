//! Discs of `f64` in decimal, with word arithmetic alone. Rounding is added to the radius, as for exact ones.

use gb_arith::{Approximate, Disc, Discs};

use crate::write::decimal::Rounded;
use crate::write::digits::{Buffer, MOVE, put_short, put_twenty_four};

/// 5^27 is the last power of five that fits a word.
const MOST_PLACES: usize = 27;

static FIVES: [u64; MOST_PLACES + 1] = {
    let (mut powers, mut k) = ([1; MOST_PLACES + 1], 1);
    while k <= MOST_PLACES {
        (powers[k], k) = (5 * powers[k - 1], k + 1);
    }
    powers
};

/// The radius is at least 2^5 units of the last place, so rounding widens it by under a sixteenth.
const RADIUS_BITS: i32 = 5;

/// Rounding both parts moves a midpoint by at most √½ units. The rest covers the rounding of the radius.
const MOVED: f64 = 0.71;

/// A sign, `0.`, the places, and one copy past the end.
const LONGEST_NUMBER: usize = 3 + MOST_PLACES + MOVE;

/// Appends the real part, the imaginary part and the radius, each followed by its entry of `after`.
#[inline(always)]
pub(super) fn push_disc(out: &mut Buffer, disc: &Disc, after: [&[u8]; 3]) {
    let Some((places, [re, im, radius])) = in_units(disc) else { return push_exactly(out, disc, after) };
    let room = out.room(3 * LONGEST_NUMBER + after.iter().map(|text| text.len()).sum::<usize>());
    let put = |room: &mut [u8], at: usize, text: &[u8]| {
        room[at..][..text.len()].copy_from_slice(text);
        at + text.len()
    };
    let at = put_fixed(room, 0, disc.re() < 0.0, re, places);
    let at = put(room, at, after[0]);
    let at = put_fixed(room, at, disc.im() < 0.0, im, places);
    let at = put(room, at, after[1]);
    let at = put_radius(room, at, radius, places);
    let at = put(room, at, after[2]);
    out.keep(at);
}

#[cold]
fn push_exactly(out: &mut Buffer, disc: &Disc, after: [&[u8]; 3]) {
    let rounded = Rounded::closely(&Discs.measurement(disc).expect("a solution's disc is finite"));
    for (number, after) in [rounded.re, rounded.im, rounded.radius].iter().zip(after) {
        out.push(number.text().as_bytes());
        out.push(after);
    }
}

/// A number of decimal places, and the sizes of the three parts in units of the last, if they fit words.
#[inline]
fn in_units(disc: &Disc) -> Option<(usize, [u64; 3])> {
    let exponent = (disc.radius().to_bits() >> 52) as i32 - 1023;
    // 1234/4096 is just above log₁₀ 2.
    let places = usize::try_from(((RADIUS_BITS - exponent) * 1234 + 4095) >> 12).ok()?;
    let five = *FIVES.get(places)?;
    let radius = (disc.radius() * five as f64 * f64::from(1 << places) + MOVED) as u32 + 1;
    Some((places, [scaled(disc.re(), five, places)?, scaled(disc.im(), five, places)?, radius.into()]))
}

/// The integer nearest to |value|·10^places, where `five` is 5^places.
#[inline]
fn scaled(value: f64, five: u64, places: usize) -> Option<u64> {
    let bits = value.abs().to_bits();
    let product = u128::from(bits & ((1 << 52) - 1) | 1 << 52) * u128::from(five);
    // Zero and the subnormal numbers are shifted out whole.
    let shift = u32::try_from(1074 - (bits >> 52) as i32 - places as i32).ok()?;
    u64::try_from((product.checked_shr(shift).unwrap_or(0) + 1) >> 1).ok()
}

#[inline(always)]
fn put_fixed(room: &mut [u8], at: usize, negative: bool, units: u64, places: usize) -> usize {
    if units == 0 {
        room[at] = b'0';
        return at + 1;
    }
    room[at] = b'-';
    let at = at + usize::from(negative);
    // The digits end in the middle of `digits`, with zeros before them, so that two whole copies place them.
    let mut digits = [b'0'; 2 * MOVE];
    put_twenty_four(&mut digits, MOVE - 24, units);
    let whole = (units.ilog10() as usize + 1).saturating_sub(places).max(1);
    room[at..][..MOVE].copy_from_slice(&digits[MOVE - places - whole..][..MOVE]);
    room[at + whole] = b'.';
    room[at + whole + 1..][..MOVE].copy_from_slice(&digits[MOVE - places..][..MOVE]);
    at + whole + usize::from(places > 0) + places
}

/// As in `1.23e-15`.
#[inline(always)]
fn put_radius(room: &mut [u8], at: usize, units: u64, places: usize) -> usize {
    let end = put_short(room, at + 1, units);
    (room[at], room[at + 1]) = (room[at + 1], b'.');
    let power = (end - at - 2) as i64 - places as i64;
    room[end..end + 2].copy_from_slice(if power < 0 { b"e-" } else { b"e+" });
    put_short(room, end + 2, power.unsigned_abs())
}

#[cfg(test)]
mod tests {
    use gb_arith::{BigInt, BigRational};
    use num_traits::Signed;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(text: &str) -> BigRational {
        assert!(text.parse::<f64>().is_ok() && !text.ends_with('.') && !text.contains(".e"), "{text}");
        let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        let digits: BigInt = mantissa.replace('.', "").parse().unwrap();
        BigRational::from_integer(10.into()).pow(power.parse::<i32>().unwrap() - places) * digits
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 3000, ..ProptestConfig::default() })]

        #[test]
        fn printed_discs_hold_the_true_ones_and_are_hardly_wider(
            parts in prop::array::uniform2((prop_oneof![Just(0.0), Just(1.0), -2.0..2.0], -20..70)),
            (radius, scale) in (1.0..2.0, -100..12),
        ) {
            let [re, im] = parts.map(|(part, above)| part * 2f64.powi(scale + above));
            let (disc, mut text) = (Disc::new(re, im, radius * 2f64.powi(scale)), Buffer::default());
            push_disc(&mut text, &disc, [b" ", b" ", b""]);
            let printed: Vec<_> = str::from_utf8(text.filled()).unwrap().split(' ').map(read).collect();
            let [re, im, radius] = [re, im, disc.radius()].map(|part| BigRational::from_float(part).unwrap());
            let (across, up, room) = (&printed[0] - re, &printed[1] - im, &printed[2] - &radius);
            prop_assert!(!room.is_negative() && &across * &across + &up * &up <= &room * &room);
            prop_assert!(room * BigInt::from(16) <= radius);
        }
    }
}
