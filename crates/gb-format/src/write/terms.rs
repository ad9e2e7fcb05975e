//! The text of one polynomial: the inner loop of writing.

use gb_arith::BigRational;
use gb_arith::integer::words::FractionWords;
use gb_poly::{Monomial, TermSource};
use num_traits::Signed;

use super::digits::{Buffer, Converter, MOVE, put_word};
use super::style::Style;

/// The text of every monomial, each with the product sign that joins it to a coefficient.
pub(super) struct MonomialTexts {
    text: Vec<u8>,
    /// Monomial `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    longest: usize,
}

impl MonomialTexts {
    pub(super) fn new(monomials: &[Monomial], style: &Style) -> Self {
        let (mut text, mut bounds, mut longest) = (Vec::new(), vec![0], 0);
        let mut digits = [0; MOVE];
        for monomial in monomials {
            let start = text.len();
            for (variable, exponent) in monomial.powers() {
                text.push(style.times);
                text.extend_from_slice(style.names[variable].as_bytes());
                if exponent > 1 {
                    let length = put_word(&mut digits, 0, exponent.into());
                    text.extend_from_slice(style.power[0].as_bytes());
                    text.extend_from_slice(&digits[..length]);
                    text.extend_from_slice(style.power[1].as_bytes());
                }
            }
            longest = longest.max(text.len() - start);
            bounds.push(text.len());
        }
        text.extend([0; MOVE]);
        Self { text, bounds, longest }
    }

    /// Writes a monomial at `at`, and returns its end. `alone` says that the coefficient is an unwritten 1.
    #[inline]
    fn put(&self, room: &mut [u8], at: usize, monomial: u32, alone: bool) -> usize {
        let (mut start, end) = (self.bounds[monomial as usize], self.bounds[monomial as usize + 1]);
        if alone {
            if start == end {
                room[at] = b'1';
                return at + 1;
            }
            start += 1;
        }
        let mut done = 0;
        loop {
            room[at + done..][..MOVE].copy_from_slice(&self.text[start + done..][..MOVE]);
            done += MOVE;
            if start + done >= end {
                return at + end - start;
            }
        }
    }

    pub(super) fn push(&self, out: &mut Buffer, monomial: u32, alone: bool) {
        let length = self.put(out.room(self.longest), 0, monomial, alone);
        out.keep(length);
    }
}

/// Writes polynomials with coefficients `E`. Each thread has its own.
pub(super) trait TermWriter<E> {
    fn write(&mut self, out: &mut Buffer, terms: &[(E, u32)], monomials: &MonomialTexts, style: &Style);

    /// Writes a polynomial without unpacking its terms, if it is stored in a way that allows that.
    fn write_stored(
        &mut self,
        _: &mut Buffer,
        _: (&dyn TermSource<E>, usize),
        _: &MonomialTexts,
        _: &Style,
    ) -> Option<()> {
        None
    }
}

/// The room in the buffer is checked once for this many terms.
const TERMS_PER_CHECK: usize = 64;

/// A sign and the digits of a word.
const LONGEST_RESIDUE: usize = 21;

#[derive(Default)]
pub(super) struct ResidueTexts;

impl TermWriter<u64> for ResidueTexts {
    fn write(&mut self, out: &mut Buffer, terms: &[(u64, u32)], monomials: &MonomialTexts, _: &Style) {
        let mut sign = 0;
        for run in terms.chunks(TERMS_PER_CHECK) {
            let room = out.room(run.len() * (LONGEST_RESIDUE + monomials.longest));
            let mut at = 0;
            for &(coefficient, monomial) in run {
                room[at] = b'+';
                at += std::mem::replace(&mut sign, 1);
                if coefficient != 1 {
                    at = put_word(room, at, coefficient);
                }
                at = monomials.put(room, at, monomial, coefficient == 1);
            }
            out.keep(at);
        }
    }
}

/// A polynomial has few distinct denominators, so the digits of the latest ones are kept.
const CACHED_DENOMINATORS: usize = 256;

#[derive(Default)]
pub(super) struct Fractions {
    converter: Converter,
    denominators: Vec<(Vec<u64>, Vec<u8>)>,
    words: [Vec<u64>; 2],
}

impl Fractions {
    /// Writes a sign if one is needed, and the number unless it is 1. Returns whether it is.
    pub(super) fn coefficient(
        &mut self,
        out: &mut Buffer,
        coefficient: &BigRational,
        follows: bool,
        style: &Style,
    ) -> bool {
        let mut words = std::mem::take(&mut self.words);
        for (words, part) in words.iter_mut().zip([coefficient.numer(), coefficient.denom()]) {
            words.clear();
            words.extend(part.iter_u64_digits());
        }
        let fraction = FractionWords {
            is_negative: coefficient.is_negative(),
            numerator: &words[0],
            denominator: &words[1],
        };
        let alone = self.fraction(out, fraction, follows, style);
        self.words = words;
        alone
    }

    fn fraction(&mut self, out: &mut Buffer, fraction: FractionWords, follows: bool, style: &Style) -> bool {
        let FractionWords { is_negative, numerator, denominator } = fraction;
        out.room(1)[0] = if is_negative { b'-' } else { b'+' };
        out.keep(usize::from(is_negative || follows));
        match (numerator, denominator) {
            ([1], [1]) => return true,
            (_, [1]) => self.converter.push(out, numerator),
            _ => {
                out.push_few(style.fraction[0]);
                self.converter.push(out, numerator);
                out.push_few(style.fraction[1]);
                self.denominator(out, denominator);
                out.push_few(style.fraction[2]);
            }
        }
        false
    }

    fn denominator(&mut self, out: &mut Buffer, value: &[u64]) {
        let [low, .., high] = value else { return self.converter.push(out, value) };
        self.denominators.resize_with(CACHED_DENOMINATORS, Default::default);
        let hash = (low ^ high).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - CACHED_DENOMINATORS.ilog2());
        let (known, digits) = &mut self.denominators[hash as usize];
        if known == value {
            return out.push(digits);
        }
        let start = out.filled().len();
        self.converter.push(out, value);
        value.clone_into(known);
        out.filled()[start..].clone_into(digits);
    }
}

impl TermWriter<BigRational> for Fractions {
    fn write(
        &mut self,
        out: &mut Buffer,
        terms: &[(BigRational, u32)],
        monomials: &MonomialTexts,
        style: &Style,
    ) {
        for (index, (coefficient, monomial)) in terms.iter().enumerate() {
            let alone = self.coefficient(out, coefficient, index > 0, style);
            monomials.push(out, *monomial, alone);
        }
    }

    fn write_stored(
        &mut self,
        out: &mut Buffer,
        (source, index): (&dyn TermSource<BigRational>, usize),
        monomials: &MonomialTexts,
        style: &Style,
    ) -> Option<()> {
        let mut follows = false;
        source.read_words(index, &mut |fraction, monomial| {
            let alone = self.fraction(out, fraction, std::mem::replace(&mut follows, true), style);
            monomials.push(out, monomial, alone);
        })
    }
}
