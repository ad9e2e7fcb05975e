//! Sums, products and powers, multiplied out as they are read.

use gb_poly::{MAX_DEGREE, Monomial, Term};

use super::error::{Fault, quoted};
use super::expand::Poly;
use super::letters::SUPERSCRIPTS;
use super::lexer::{Kind, Token};
use super::limits::MAX_NESTING;
use super::number::Scalars;
use super::parser::Parser;
use super::rewrite::Function;

/// Most factors are a number or a power of a variable, and need no polynomial of their own.
pub(super) enum Factor<F: Scalars> {
    Scalar(F::Element),
    Power(usize, u32),
    Polynomial(Poly<F>),
}

/// A product in the making.
struct Product<F: Scalars> {
    negative: bool,
    scalar: Option<F::Element>,
    brackets: Option<Poly<F>>,
}

impl<F: Scalars> Parser<'_, F> {
    pub(super) fn sum(&mut self) -> Result<Poly<F>, Fault> {
        let (mut terms, mut powers) = (Vec::new(), Vec::new());
        loop {
            self.product(&mut terms, &mut powers)?;
            let goes_on = matches!(self.lexer.kind(), Kind::Plus | Kind::Minus);
            if !goes_on || self.lexer.token.starts_line && self.sign_opens_equation()? {
                return self.expander.collect(terms);
            }
        }
    }

    /// Reads one product with its sign, and appends its terms to `sum`. `powers` is scratch space.
    pub(super) fn product(
        &mut self,
        sum: &mut Vec<Term<F::Element>>,
        powers: &mut Vec<(usize, u32)>,
    ) -> Result<(), Fault> {
        let mut product = Product { negative: false, scalar: None, brackets: None };
        let (mut divides, mut beside_divisor, mut was_constant) = (false, false, true);
        loop {
            product.negative ^= self.signs();
            let at = self.lexer.token.at;
            let base = self.atom()?;
            // `1/2x` is x/2, but neither `x/2a` nor `1/x(x+1)` has an agreed meaning.
            if beside_divisor && (self.is_constant(&base) || !was_constant) {
                return Err(Fault::invalid(
                    at,
                    "this may or may not be part of the divisor: add `*` or brackets",
                ));
            }
            was_constant = divides && self.is_constant(&base);
            self.include(&mut product, powers, base, divides, at)?;
            beside_divisor =
                divides && matches!(self.lexer.kind(), Kind::Name | Kind::Open(_) | Kind::Degree);
            divides = self.lexer.kind() == Kind::Divide;
            match self.lexer.kind() {
                Kind::Times | Kind::Divide => _ = self.lexer.advance(),
                Kind::Name | Kind::Open(_) | Kind::Degree if !self.lexer.token.starts_line => {}
                _ => return self.finish(product, powers, sum),
            }
        }
    }

    /// Whether a run of signs, perhaps empty, is negative.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.lexer.kind(), Kind::Plus | Kind::Minus) {
            negative ^= self.lexer.advance().kind == Kind::Minus;
        }
        negative
    }

    /// Reads the exponent of `base`, if any, and multiplies or divides the product by that power.
    #[inline(never)] // Its locals stay off the stack that brackets recurse on.
    fn include(
        &mut self,
        product: &mut Product<F>,
        powers: &mut Vec<(usize, u32)>,
        mut base: Factor<F>,
        divides: bool,
        at: usize,
    ) -> Result<(), Fault> {
        let (start, halves) = (self.lexer, self.half_exponent());
        let exponent = halves.map_or_else(|| self.exponent(), Ok)?;
        self.expander.reach(self.lexer.previous_end)?;
        if halves.is_some() {
            let value = self.polynomial(base)?;
            base = Factor::Polynomial(self.apply(Function::Sqrt, value, at)?);
        }
        if exponent < 0 || divides && exponent > 0 {
            // An atom for a denominator is named without its exponent, which its powers share.
            let end = std::mem::replace(&mut self.lexer, start);
            base = self.inverse(base, at)?;
            self.lexer = end;
        }
        if exponent < 0 && divides {
            base = self.inverse(base, at)?;
        }
        let factor = self.raise(base, exponent.unsigned_abs())?;
        match (factor, &mut product.scalar, &mut product.brackets) {
            (Factor::Power(variable, exponent), ..) => powers.push((variable, exponent)),
            (Factor::Scalar(b), Some(a), _) => *a = self.expander.scalar_product(a, &b)?,
            (Factor::Scalar(b), none, _) => *none = Some(b),
            (Factor::Polynomial(b), _, Some(a)) => *a = self.expander.product(a, &b)?,
            (Factor::Polynomial(b), _, none) => *none = Some(b),
        }
        Ok(())
    }

    #[inline(never)]
    fn finish(
        &mut self,
        product: Product<F>,
        powers: &mut Vec<(usize, u32)>,
        sum: &mut Vec<Term<F::Element>>,
    ) -> Result<(), Fault> {
        let field = self.expander.ring.field();
        let scalar = product.scalar.unwrap_or_else(|| field.one());
        let scalar = if product.negative { field.neg(&scalar) } else { scalar };
        let monomial = Monomial::from_powers(powers.drain(..)).map_err(|error| self.expander.fault(error))?;
        match product.brackets {
            Some(brackets) => self.expander.add_multiple(sum, &(scalar, monomial), &brackets)?,
            None => sum.push((scalar, monomial)),
        }
        Ok(())
    }

    fn raise(&mut self, base: Factor<F>, exponent: u32) -> Result<Factor<F>, Fault> {
        Ok(match base {
            _ if exponent == 1 => base,
            Factor::Scalar(value) => Factor::Scalar(self.expander.scalar_power(&value, exponent)?),
            Factor::Power(variable, own) => Factor::Power(variable, own.saturating_mul(exponent)),
            Factor::Polynomial(base) => Factor::Polynomial(self.expander.power(&base, exponent)?),
        })
    }

    pub(super) fn atom(&mut self) -> Result<Factor<F>, Fault> {
        match self.lexer.kind() {
            Kind::Name => self.name(),
            Kind::Integer | Kind::Decimal => self.literal(),
            Kind::Degree => self.degree(),
            Kind::Open(close) => {
                let open = self.enter()?;
                let inside = self.quantity()?;
                self.leave(open, close)?;
                Ok(Factor::Polynomial(inside))
            }
            _ => Err(self.unexpected("a number, a variable or a bracket")),
        }
    }

    pub(super) fn polynomial(&mut self, factor: Factor<F>) -> Result<Poly<F>, Fault> {
        let term = match factor {
            Factor::Polynomial(value) => return Ok(value),
            Factor::Scalar(value) => (value, Monomial::one()),
            Factor::Power(variable, exponent) => {
                let monomial = Monomial::from_powers([(variable, exponent)]);
                (self.expander.ring.field().one(), monomial.map_err(|error| self.expander.fault(error))?)
            }
        };
        self.expander.collect(vec![term])
    }

    /// `N` expressions in a bracket, with commas between.
    pub(super) fn arguments<const N: usize>(&mut self) -> Result<[Poly<F>; N], Fault> {
        let Kind::Open(close) = self.lexer.kind() else { return Err(self.unexpected("a bracket")) };
        let (open, mut values) = (self.enter()?, std::array::from_fn(|_| Poly::<F>::zero()));
        for (index, value) in values.iter_mut().enumerate() {
            if index > 0 && self.lexer.accept(Kind::Comma).is_none() {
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
                .is_some_and(|value| self.is_known_later(value) && self.atoms.is_empty())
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
