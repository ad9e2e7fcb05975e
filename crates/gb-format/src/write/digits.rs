//! A byte buffer that takes decimal numbers and short strings by copies of a fixed size.
//!
//! Such a copy is one instruction. It may write past the end of the text, where the next one overwrites it.

use gb_arith::integer::words::number;

/// The bytes of one copy. Sources and the buffer have this much to spare at their ends.
pub(crate) const MOVE: usize = 32;

const EIGHT_DIGITS: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The four digits of each number below 10,000, as values, the first in the lowest byte.
static QUADS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

#[inline]
fn eight_digits(value: u64) -> u64 {
    let value = value as u32;
    u64::from(QUADS[(value / 10_000) as usize]) | u64::from(QUADS[(value % 10_000) as usize]) << 32
}

/// Writes a number below 10^8 at `at`, and returns its end.
#[inline]
pub(crate) fn put_short(bytes: &mut [u8], at: usize, value: u64) -> usize {
    let digits = eight_digits(value);
    let padding = (digits | 1 << 56).trailing_zeros() / 8;
    bytes[at..at + 8].copy_from_slice(&((digits | ZEROS) >> (8 * padding)).to_le_bytes());
    at + 8 - padding as usize
}

#[inline]
fn put_eight(bytes: &mut [u8], at: usize, value: u64) -> usize {
    bytes[at..at + 8].copy_from_slice(&(eight_digits(value) | ZEROS).to_le_bytes());
    at + 8
}

/// Writes `value` with zeros before it, and no branch on its length.
#[cfg(feature = "answers")]
#[inline(always)]
pub(crate) fn put_twenty_four(bytes: &mut [u8], at: usize, value: u64) {
    put_eight(bytes, at, value / EIGHT_DIGITS / EIGHT_DIGITS);
    put_eight(bytes, at + 8, value / EIGHT_DIGITS % EIGHT_DIGITS);
    put_eight(bytes, at + 16, value % EIGHT_DIGITS);
}

/// Writes `value` at `at`, where there is room for one copy, and returns its end.
#[inline]
pub(crate) fn put_word(bytes: &mut [u8], at: usize, value: u64) -> usize {
    if value < EIGHT_DIGITS {
        return put_short(bytes, at, value);
    }
    let high = value / EIGHT_DIGITS;
    let at = if high < EIGHT_DIGITS {
        put_short(bytes, at, high)
    } else {
        let at = put_short(bytes, at, high / EIGHT_DIGITS);
        put_eight(bytes, at, high % EIGHT_DIGITS)
    };
    put_eight(bytes, at, value % EIGHT_DIGITS)
}

/// 10^19, the greatest power of ten in a word. Its top bit is set, as the division below needs.
const BASE: u64 = 10_000_000_000_000_000_000;
const RECIPROCAL: u64 = (u128::MAX / BASE as u128) as u64;

/// Up to this many words, a number is a sum of multiples of tabled powers. Past it, the library's conversion by halves
/// is the faster.
const LONG: usize = 400;

/// Divides `rest * 2^64 + low` by [`BASE`], as in Möller and Granlund's "Improved division by
/// invariant integers". Returns the quotient, and leaves the remainder in `rest`.
#[inline]
fn divide(rest: &mut u64, low: u64) -> u64 {
    let estimate = u128::from(RECIPROCAL) * u128::from(*rest) + (u128::from(*rest) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let remainder = low.wrapping_sub(quotient.wrapping_mul(BASE));
    let too_large = remainder > estimate as u64;
    let quotient = quotient.wrapping_sub(too_large.into());
    *rest = std::hint::select_unpredictable(too_large, remainder.wrapping_add(BASE), remainder);
    if *rest >= BASE { correct(rest, quotient) } else { quotient }
}

#[cold]
fn correct(rest: &mut u64, quotient: u64) -> u64 {
    *rest -= BASE;
    quotient + 1
}

/// Converts long numbers: a product of words is several times quicker than a division.
#[derive(Default)]
pub(crate) struct Converter {
    /// For each digit in base [`BASE`], that digit of 2^(64·k), from the first k that has it.
    table: Vec<Vec<u64>>,
    /// The digits of the last power in the table, and the number of powers.
    power: Vec<u64>,
    powers: usize,
    groups: Vec<u64>,
}

impl Converter {
    fn add_power(&mut self) {
        let mut carry = u64::from(self.powers == 0);
        for digit in &mut self.power {
            carry = divide(digit, carry);
        }
        while carry > 0 {
            self.power.push(carry % BASE);
            carry /= BASE;
        }
        self.table.resize(self.power.len(), Vec::new());
        self.table.iter_mut().zip(&self.power).for_each(|(row, &digit)| row.push(digit));
        self.powers += 1;
    }

    pub(crate) fn push(&mut self, out: &mut Buffer, words: &[u64]) {
        if let [word] = *words {
            let length = put_word(out.room(0), 0, word);
            return out.keep(length);
        } else if words.len() > LONG {
            return out.push(number(words).to_string().as_bytes());
        }
        while self.powers < words.len() {
            self.add_power();
        }
        self.groups.clear();
        let (mut rows, mut sum) = (self.table.iter(), 0u128);
        loop {
            let row = rows.next().map_or(&[][..], Vec::as_slice);
            let (words, mut rest) = (words.get(self.powers - row.len()..).unwrap_or_default(), 0);
            if words.is_empty() && sum == 0 {
                break;
            }
            for (&word, &digit) in words.iter().zip(row) {
                let (next, carried) = sum.overflowing_add(u128::from(word) * u128::from(digit));
                (sum, rest) = (next, rest + u64::from(carried));
            }
            let high = divide(&mut rest, (sum >> 64) as u64);
            sum = u128::from(high) << 64 | u128::from(divide(&mut rest, sum as u64));
            self.groups.push(rest);
        }
        while self.groups.pop_if(|group| *group == 0).is_some() {}
        let first = self.groups.pop().unwrap_or(0);
        let room = out.room(20 + 19 * self.groups.len());
        let mut at = put_word(room, 0, first);
        for group in self.groups.iter().rev() {
            let high = group / EIGHT_DIGITS;
            put_eight(room, at, high / EIGHT_DIGITS * 100_000);
            put_eight(room, at + 3, high % EIGHT_DIGITS);
            at = put_eight(room, at + 11, group % EIGHT_DIGITS);
        }
        out.keep(at);
    }
}

/// Like a `Vec<u8>` whose spare room is initialised, so that safe code may write past the end.
#[derive(Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    length: usize,
}

impl Buffer {
    pub(crate) fn filled(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    pub(crate) fn clear(&mut self) {
        self.length = 0;
    }

    /// Space after the end for `count` bytes and one more copy.
    #[inline]
    pub(crate) fn room(&mut self, count: usize) -> &mut [u8] {
        let needed = self.length + count + MOVE;
        if self.bytes.len() < needed {
            self.bytes.resize(needed + 4096, 0);
        }
        &mut self.bytes[self.length..]
    }

    /// Takes the first `count` bytes of the room as written.
    #[inline]
    pub(crate) fn keep(&mut self, count: usize) {
        self.length += count;
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &[u8]) {
        self.room(text.len())[..text.len()].copy_from_slice(text);
        self.keep(text.len());
    }

    /// For text that is mostly empty or one byte, which a call to copy it would cost more than.
    #[inline(always)]
    pub(crate) fn push_few(&mut self, text: &str) {
        match *text.as_bytes() {
            [] => {}
            [byte] => {
                self.room(1)[0] = byte;
                self.keep(1);
            }
            _ => self.push(text.as_bytes()),
        }
    }
}

impl std::io::Write for Buffer {
    #[inline]
    fn write(&mut self, text: &[u8]) -> std::io::Result<usize> {
        self.push(text);
        Ok(text.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
