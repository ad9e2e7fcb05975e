//! Small integer expressions, for exponents, ranges and characteristics, which no field may reduce.

use hashbrown::HashMap;

use super::error::Fault;
use super::lexer::{Kind, Lexer, Token};

/// Brackets are followed this deep, so that a look at every token stays linear.
const MAX_DEPTH: usize = 8;

/// `None` where the expression turns out to be no integer.
type Value = Result<Option<i128>, Fault>;

pub(super) struct Integers<'a> {
    named: HashMap<&'a str, i128>,
    /// Whether integers are Singular's, which have 32 bits and drop the remainder of a division.
    are_short: bool,
}

impl<'a> Integers<'a> {
    pub(super) fn new(are_short: bool) -> Self {
        Self { named: HashMap::new(), are_short }
    }

    /// Remembers the name, if `value` is an integer.
    pub(super) fn define(&mut self, name: &'a str, value: Lexer<'_>) {
        self.named.extend(self.value(value).map(|value| (name, value)));
    }

    /// The value of the whole.
    pub(super) fn value(&self, mut lexer: Lexer<'_>) -> Option<i128> {
        self.sum(&mut lexer, 0).ok()?.filter(|_| lexer.kind() == Kind::End)
    }

    /// Passes a number, a name or a bracket, and gives its value.
    pub(super) fn operand(&self, lexer: &mut Lexer<'_>) -> Option<i128> {
        self.atom(lexer, 0).ok()?
    }

    /// Fails if Singular would truncate or wrap the integers that begin here, after a `previous` token.
    pub(super) fn refuse_surprises(&self, mut lexer: Lexer<'_>, previous: Kind) -> Result<(), Fault> {
        let next = &lexer.text.as_bytes()[lexer.token.end()..];
        if self.named.is_empty() && (lexer.kind() == Kind::Name || matches!(next, [b'*', b'a'..=b'z', ..])) {
            return Ok(());
        }
        match previous {
            Kind::Comma | Kind::Open(_) => self.sum(&mut lexer, 0),
            Kind::Plus | Kind::Minus => self.product(&mut lexer, 0),
            Kind::Times | Kind::Divide => self.power(&mut lexer, 0),
            _ => Ok(None),
        }
        .map(drop)
    }

    fn checked(&self, operator: Token<'_>, result: Option<i128>) -> Value {
        if self.are_short && result.is_none_or(|value| i32::try_from(value).is_err()) {
            let cause = match operator.kind {
                Kind::Divide => {
                    "Singular drops the remainder of this division: write a fraction, as in `7/2`"
                }
                _ => "Singular's integers of 32 bits cannot hold this: write the number out",
            };
            return Err(Fault::invalid(operator.at, cause));
        }
        Ok(result)
    }

    fn sum(&self, lexer: &mut Lexer<'_>, depth: usize) -> Value {
        let mut sum = self.product(lexer, depth)?;
        while let (Some(a), Kind::Plus | Kind::Minus) = (sum, lexer.kind()) {
            let operator = lexer.token;
            let Some(b) = self.product(lexer, depth)? else { return Ok(None) };
            sum = self.checked(operator, a.checked_add(b))?;
        }
        Ok(sum)
    }

    fn product(&self, lexer: &mut Lexer<'_>, depth: usize) -> Value {
        let mut product = self.power(lexer, depth)?;
        while let (Some(a), Kind::Times | Kind::Divide) = (product, lexer.kind()) {
            let operator = lexer.advance();
            let Some(b) = self.power(lexer, depth)? else { return Ok(None) };
            let quotient = || a.checked_div(b).filter(|quotient| quotient * b == a);
            product = self.checked(
                operator,
                if operator.kind == Kind::Times { a.checked_mul(b) } else { quotient() },
            )?;
        }
        Ok(product)
    }

    fn power(&self, lexer: &mut Lexer<'_>, depth: usize) -> Value {
        let sign = if lexer.accept(Kind::Minus).is_some() { -1 } else { 1 };
        lexer.accept(Kind::Plus);
        let Some(base) = self.atom(lexer, depth)? else { return Ok(None) };
        let Some(operator) = lexer.accept(Kind::Power) else { return Ok(base.checked_mul(sign)) };
        let Some(exponent) = self.atom(lexer, depth)?.and_then(|value| u32::try_from(value).ok()) else {
            return Ok(None);
        };
        self.checked(operator, base.checked_pow(exponent).and_then(|power| power.checked_mul(sign)))
    }

    fn atom(&self, lexer: &mut Lexer<'_>, depth: usize) -> Value {
        if self.are_short && lexer.at_fraction() {
            return Ok(None);
        }
        let token = lexer.advance();
        Ok(match token.kind {
            Kind::Integer if lexer.kind() == Kind::Name && lexer.touches() => None,
            Kind::Integer if self.are_short => token.text.parse::<i32>().ok().map(i128::from),
            Kind::Integer => token.text.parse().ok(),
            Kind::Name => self.named.get(token.text).copied(),
            Kind::Open(close) if depth < MAX_DEPTH => {
                self.sum(lexer, depth + 1)?.filter(|_| lexer.accept(Kind::Close(close)).is_some())
            }
            _ => None,
        })
    }
}
