//! Sums, products and powers.

use gb_model::internal::{Node, Span};
use gb_model::{Expression, Function};
use gb_poly::MAX_DEGREE;

use super::builder::NEEDS_NUMBERS;
use super::error::{Fault, quoted};
use super::letters::SUPERSCRIPTS;
use super::lexer::{Kind, Token};
use super::limits::MAX_NESTING;
use super::parser::Parser;

impl Parser<'_> {
    /// From `start` to the last token passed.
    pub(super) fn span(&self, start: usize) -> Span {
        Span { start, end: self.lexer.previous_end }
    }

    pub(super) fn push(&mut self, node: Node, start: usize) -> Expression {
        let span = self.span(start);
        self.builder.model.push(node, span)
    }

    /// A sum, or `MIDPOINT +/- RADIUS`.
    pub(super) fn quantity(&mut self) -> Result<Expression, Fault> {
        let (start, known) = (self.lexer, self.builder.model.quantities.len());
        let mut midpoint = self.sum()?;
        if self.lexer.kind() != Kind::PlusMinus {
            return Ok(midpoint);
        }
        let blanket = self.radius.take();
        if blanket.is_some() {
            // A stated uncertainty replaces the blanket one, so read the midpoint again without it.
            self.builder.model.quantities.truncate(known);
            self.lexer = start;
            midpoint = self.sum()?;
        }
        let sign = self.lexer.advance().at;
        let radius = self.product()?;
        self.radius = blanket;
        if matches!(self.lexer.kind(), Kind::Plus | Kind::Minus) && !self.lexer.token.starts_line {
            return Err(Fault::invalid(sign, NEEDS_NUMBERS));
        }
        let span = self.span(start.token.at);
        self.builder.uncertain([midpoint, radius], &self.lexer.text[span.start..span.end], sign, span)
    }

    fn sum(&mut self) -> Result<Expression, Fault> {
        let (start, mut terms) = (self.lexer.token.at, Vec::new());
        loop {
            terms.push(self.product()?);
            let goes_on = matches!(self.lexer.kind(), Kind::Plus | Kind::Minus);
            if !goes_on || self.lexer.token.starts_line && self.sign_opens_equation()? {
                return Ok(if let [term] = terms[..] { term } else { self.push(Node::Sum(terms), start) });
            }
        }
    }

    /// One product with its sign.
    fn product(&mut self) -> Result<Expression, Fault> {
        let (start, mut negative, mut factors) = (self.lexer.token.at, false, Vec::new());
        let (mut divides, mut beside_divisor, mut was_constant) = (false, false, true);
        self.options.control.check().map_err(|error| Fault::new(start, error))?;
        loop {
            negative ^= self.signs();
            let at = self.lexer.token.at;
            let base = self.atom()?;
            let is_constant = !self.builder.model.contents(base).unknown;
            // `1/2x` is x/2, but neither `x/2a` nor `1/x(x+1)` has an agreed meaning.
            if beside_divisor && (is_constant || !was_constant) {
                return Err(Fault::invalid(
                    at,
                    "this may or may not be part of the divisor: add `*` or brackets",
                ));
            }
            was_constant = divides && is_constant;
            factors.push(self.raised(base, divides, at)?);
            beside_divisor =
                divides && matches!(self.lexer.kind(), Kind::Name | Kind::Open(_) | Kind::Degree);
            divides = self.lexer.kind() == Kind::Divide;
            match self.lexer.kind() {
                Kind::Times | Kind::Divide => _ = self.lexer.advance(),
                Kind::Name | Kind::Open(_) | Kind::Degree if !self.lexer.token.starts_line => {}
                _ => break,
            }
        }
        let product =
            if let [factor] = factors[..] { factor } else { self.push(Node::Product(factors), start) };
        Ok(if negative { self.push(Node::Negative(product), start) } else { product })
    }

    /// Whether a run of signs, perhaps empty, is negative.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.lexer.kind(), Kind::Plus | Kind::Minus) {
            negative ^= self.lexer.advance().kind == Kind::Minus;
        }
        negative
    }

    /// Reads the exponent of `base`, if any, and gives that power or its inverse.
    #[inline(never)] // Its locals stay off the stack that brackets recurse on.
    fn raised(&mut self, mut base: Expression, divides: bool, at: usize) -> Result<Expression, Fault> {
        let halves = self.half_exponent();
        let exponent = halves.map_or_else(|| self.exponent(), Ok)?;
        if halves.is_some() {
            base = self.push(Node::Call(Function::Sqrt, base), at);
        }
        let power = self.builder.power(base, exponent, self.span(at));
        Ok(if divides { self.builder.reciprocal(power, self.span(at)) } else { power })
    }

    pub(super) fn atom(&mut self) -> Result<Expression, Fault> {
        match self.lexer.kind() {
            Kind::Name => self.name(),
            Kind::Integer | Kind::Decimal => self.literal(),
            Kind::Degree => {
                let at = self.lexer.advance().at;
                Ok(self.builder.degree(self.span(at)))
            }
            Kind::Open(close) => {
                let open = self.enter()?;
                let inside = self.quantity()?;
                self.leave(open, close).map(|()| inside)
            }
            _ => Err(self.unexpected("a number, a variable or a bracket")),
        }
    }

    /// `N` expressions in a bracket, with commas between.
    pub(super) fn arguments<const N: usize>(&mut self) -> Result<[Expression; N], Fault> {
        let Kind::Open(close) = self.lexer.kind() else { return Err(self.unexpected("a bracket")) };
        let open = self.enter()?;
        let mut values = [self.quantity()?; N];
        for value in &mut values[1..] {
            if self.lexer.accept(Kind::Comma).is_none() {
                return Err(self.unexpected("`,` and another argument"));
            }
            *value = self.quantity()?;
        }
        self.leave(open, close).map(|()| values)
    }

    /// Passes an opening bracket, and gives its offset.
    fn enter(&mut self) -> Result<usize, Fault> {
        let at = self.lexer.advance().at;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Fault::limit(at, format!("brackets are nested beyond the limit of {MAX_NESTING}")));
        }
        Ok(at)
    }

    fn leave(&mut self, open: usize, close: char) -> Result<(), Fault> {
        if self.lexer.accept(Kind::Close(close)).is_some() {
            self.depth -= 1;
            Ok(())
        } else if self.lexer.at_line_start() || matches!(self.lexer.kind(), Kind::Semicolon | Kind::Equals) {
            Err(Fault::invalid(open, format!("this bracket has no `{close}`")))
        } else {
            Err(self.unexpected(&format!("`{close}`")))
        }
    }

    /// Passes `^(1/2)`, `^(-3/2)` or `^0.5`, and gives the number of halves.
    fn half_exponent(&mut self) -> Option<i32> {
        let next = &self.lexer.text.as_bytes()[self.lexer.token.end()..];
        let is_whole = matches!(next, [b'0'..=b'9', b'*' | b'+' | b'-' | b',', ..]);
        let mut rest = (self.lexer.kind() == Kind::Power && !is_whole).then(|| self.lexer.after())?;
        if rest.token.text.starts_with("Rational(") {
            rest = rest.without_index().after();
        }
        let is_bracketed = rest.accept(Kind::Open(')')).or_else(|| rest.accept(Kind::Open('}'))).is_some();
        let sign = if rest.accept(Kind::Minus).is_some() { -1 } else { 1 };
        let number = rest.advance().text;
        let halves = match number.strip_suffix(".5") {
            Some(whole) => 2 * i32::from(format!("0{whole}").parse::<u16>().ok()?) + 1,
            None if is_bracketed
                && matches!(rest.advance().text, "/" | ",")
                && rest.advance().text == "2" =>
            {
                number.parse().ok().filter(|halves| halves % 2 == 1)?
            }
            None => return None,
        };
        (!is_bracketed || matches!(rest.advance().kind, Kind::Close(_))).then(|| self.lexer = rest)?;
        Some(sign * halves)
    }

    /// `^N` or a superscript; 1 if there is neither. Exponents are integers in every field.
    pub(super) fn exponent(&mut self) -> Result<i32, Fault> {
        let exponent = match self.lexer.kind() {
            Kind::Superscript => superscript(self.lexer.advance())?,
            Kind::Power => {
                self.lexer.advance();
                self.integer_exponent()?
            }
            _ => return Ok(1),
        };
        if matches!(self.lexer.kind(), Kind::Power | Kind::Superscript) {
            return Err(Fault::invalid(
                self.lexer.token.at,
                "an exponent of an exponent is ambiguous: work it out",
            ));
        }
        Ok(exponent)
    }

    fn integer_exponent(&mut self) -> Result<i32, Fault> {
        let (mut rest, first) = (self.lexer, self.lexer.token);
        if matches!(first.kind, Kind::Name | Kind::Open(_))
            && let Some(value) = self.integers.operand(&mut rest)
        {
            self.lexer = rest;
            let digits = value.unsigned_abs().to_string();
            return signed(digits.bytes().map(|digit| usize::from(digit - b'0')), value < 0, first);
        }
        let bracket = match self.lexer.kind() {
            Kind::Open(close) => Some((self.enter()?, close)),
            _ => None,
        };
        let negative = self.signs();
        let token = self.lexer.advance();
        // Floating-point printers write 2 as 2.0.
        let digits = token.text.split_once('.').filter(|(_, zeros)| zeros.bytes().all(|b| b == b'0'));
        let digits = digits.map_or(token.text, |(whole, _)| whole);
        let closed = bracket.is_none_or(|(_, close)| self.lexer.kind() == Kind::Close(close));
        if !token.kind.is_number() || !digits.bytes().all(|b| b.is_ascii_digit()) || !closed {
            let cause = match self
                .definitions
                .get(token.text)
                .is_some_and(|&value| self.builder.model.contents(value).column)
            {
                true => "an exponent cannot change from row to row",
                false => {
                    "this cannot be made polynomial: an exponent must be a whole number or a half, written out"
                }
            };
            return Err(Fault::invalid(token.at, cause));
        }
        if let Some((open, close)) = bracket {
            self.leave(open, close)?;
        }
        signed(digits.bytes().map(|digit| usize::from(digit - b'0')), negative, token)
    }
}

fn superscript(token: Token<'_>) -> Result<i32, Fault> {
    let digits = token.text.strip_prefix('⁻').unwrap_or(token.text);
    if digits.is_empty() || digits.contains('⁻') {
        return Err(Fault::invalid(token.at, format!("{} is not an exponent", quoted(token.text))));
    }
    let values = digits.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
    signed(values, digits.len() < token.text.len(), token)
}

fn signed(mut digits: impl Iterator<Item = usize>, negative: bool, token: Token<'_>) -> Result<i32, Fault> {
    let value = digits.try_fold(0i32, |value, digit| value.checked_mul(10)?.checked_add(digit as i32));
    let over = || Fault::limit(token.at, format!("this exponent is over the limit of {MAX_DEGREE}"));
    value.map(|value| if negative { -value } else { value }).ok_or_else(over)
}
