//! Sums of monomials, such as `3*x^2*y - 1/2*z + 7`. Long input is little else, so they get no tree: the parser finds
//! where one ends, and the evaluator takes its terms straight from the text.

use super::languages::{Language, Tool};
use super::letters::name_length;

/// A name and its exponent.
#[derive(Clone, Copy)]
pub(in crate::read) struct Factor<'a> {
    pub(in crate::read) name: &'a str,
    pub(in crate::read) exponent: Option<u32>,
    /// Whether it follows the coefficient with no `*`, as in Singular's `2xy`.
    pub(in crate::read) touches_number: bool,
}

/// The sign and the coefficient of a term. Digits that were not written are empty.
#[derive(Default)]
pub(in crate::read) struct Coefficient<'a> {
    pub(in crate::read) is_negative: bool,
    pub(in crate::read) numerator: &'a str,
    pub(in crate::read) denominator: &'a str,
    /// The offset of the denominator.
    pub(in crate::read) at: usize,
}

/// Longer digits are left to the parser, which knows the limits.
const MOST_DIGITS: usize = 100_000;
/// An exponent of so many digits is within the limit on degrees.
const MOST_EXPONENT_DIGITS: usize = 9;

pub(in crate::read) struct Terms<'a> {
    text: &'a str,
    /// The end of the last term.
    pub(in crate::read) end: usize,
    is_first: bool,
    tool: Tool,
    has_double_star: bool,
    /// Whether a term may begin on a new line.
    crosses_lines: bool,
    /// Whether `1,5` may be one number, which the parser must object to.
    has_decimal_commas: bool,
    /// Those of the last term.
    pub(in crate::read) factors: Vec<Factor<'a>>,
}

impl<'a> Terms<'a> {
    /// The sum that begins at `start`.
    pub(in crate::read) fn new(text: &'a str, start: usize, language: &Language) -> Self {
        Self {
            text,
            end: start,
            is_first: true,
            tool: language.tool,
            has_double_star: language.has_double_star(),
            crosses_lines: true,
            has_decimal_commas: false,
            factors: Vec::new(),
        }
    }

    /// Where the sum ends, if it has several terms. Whatever follows binds no more tightly than `+`.
    pub(in crate::read) fn extent(mut self, crosses_lines: bool, has_decimal_commas: bool) -> Option<usize> {
        (self.crosses_lines, self.has_decimal_commas) = (crosses_lines, has_decimal_commas);
        let mut count = 0;
        while self.next_term().is_some() {
            count += 1;
        }
        (count > 1).then_some(self.end)
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(b';')
    }

    fn past_blanks(&self, mut at: usize) -> usize {
        while matches!(self.byte(at), b' ' | b'\t') || self.crosses_lines && self.byte(at) == b'\n' {
            at += 1;
        }
        at
    }

    fn digits(&self, at: &mut usize, most: usize) -> Option<&'a str> {
        let start = *at;
        while self.byte(*at).is_ascii_digit() {
            *at += 1;
        }
        (*at > start && *at - start <= most).then(|| &self.text[start..*at])
    }

    fn factor(&self, at: &mut usize, touches_number: bool) -> Option<Factor<'a>> {
        self.byte(*at).is_ascii_alphabetic().then_some(())?;
        let start = *at;
        while self.byte(*at).is_ascii_alphanumeric() || self.byte(*at) == b'_' {
            *at += 1;
        }
        if matches!(self.byte(*at), b'[' | b'(') && matches!(self.tool, Tool::Plain | Tool::Singular) {
            *at = start + name_length(&self.text[start..]);
        }
        let name = &self.text[start..*at];
        *at += match (self.byte(*at), self.byte(*at + 1)) {
            (b'^', _) => 1,
            (b'*', b'*') if self.has_double_star => 2,
            _ => return Some(Factor { name, exponent: None, touches_number }),
        };
        let exponent = self
            .digits(at, MOST_EXPONENT_DIGITS)?
            .bytes()
            .fold(0, |value, digit| 10 * value + u32::from(digit - b'0'));
        Some(Factor { name, exponent: Some(exponent), touches_number })
    }

    /// The next term's coefficient, with its factors left in [`factors`](Self::factors).
    pub(in crate::read) fn next_term(&mut self) -> Option<Coefficient<'a>> {
        let (mut at, mut coefficient) = (self.past_blanks(self.end), Coefficient::default());
        match self.byte(at) {
            sign @ (b'+' | b'-') => (coefficient.is_negative, at) = (sign == b'-', self.past_blanks(at + 1)),
            _ if self.is_first => {}
            _ => return None,
        }
        self.factors.clear();
        if self.byte(at).is_ascii_digit() {
            coefficient.numerator = self.digits(&mut at, MOST_DIGITS)?;
            if self.byte(at) == b'/' {
                at += 1;
                (coefficient.at, coefficient.denominator) = (at, self.digits(&mut at, MOST_DIGITS)?);
            }
            if self.tool == Tool::Singular && self.byte(at).is_ascii_alphabetic() {
                self.factors.push(self.factor(&mut at, true)?);
            }
        } else {
            self.factors.push(self.factor(&mut at, false)?);
        }
        loop {
            let next = self.past_blanks(at);
            match self.byte(next) {
                b'*' => at = self.past_blanks(next + 1),
                b',' if self.has_decimal_commas
                    && self.byte(next - 1).is_ascii_digit()
                    && self.byte(next + 1).is_ascii_digit() =>
                {
                    return None;
                }
                b'+' | b'-' | b',' | b';' | b')' | b']' | b'}' | b'=' | b'<' | b'>' | b'$' => break,
                // Only a sign or an operand can begin a line that the sum does not reach into.
                b'\n'
                    if self.text[next..]
                        .trim_start()
                        .starts_with(|c: char| c.is_ascii_alphanumeric() || "+-".contains(c)) =>
                {
                    break;
                }
                b'\n' if self.text[next..].trim_start().is_empty() => break,
                _ => return None,
            }
            self.factors.push(self.factor(&mut at, false)?);
        }
        (self.end, self.is_first) = (at, false);
        Some(coefficient)
    }
}
