//! What a name or a number stands for.

use gb_arith::Measurement;
use gb_model::internal::Node;
use gb_model::{Expression, Function};
use gb_poly::Limit;

use super::error::{Fault, quoted};
use super::layout::Dialect;
use super::lexer::{Kind, Lexer, Token};
use super::names::{FRACTIONS, Named, function_fault, is_conversion, is_function, is_pi, product_of};
use super::number::literal;
use super::parser::Parser;
use super::script::lists;

impl<'a> Parser<'a> {
    #[inline(never)]
    pub(super) fn name(&mut self) -> Result<Expression, Fault> {
        let here = self.lexer;
        let token = self.lexer.advance();
        if let Some(leaf) = self.leaves.get(token.text) {
            return Ok(self.push(leaf.clone(), token.at));
        }
        if let Some(&value) = self.definitions.get(token.text) {
            return Ok(value);
        }
        if self.layout.is_imaginary_unit(token.text) {
            return Ok(self.push(Node::ImaginaryUnit, token.at));
        }
        if self.layout.dialect == Dialect::Singular
            && let Some(term) = self.short_monomial(token)?
        {
            return Ok(term);
        }
        if let Some(value) = self.conversion(here.without_index())? {
            return Ok(value);
        }
        if let Some(value) = self.function(here.without_index())? {
            return Ok(value);
        }
        if is_function(token.text) {
            return Err(function_fault(token));
        }
        let hint = product_of(token.text, |name| self.is_known(name))
            .map_or_else(String::new, |product| format!(": for a product, write `{product}`"));
        Err(Fault::invalid(token.at, format!("{} is not a declared variable{hint}", quoted(token.text))))
    }

    /// The value of `pi`, `sin(x)`, `sin^2(x)` or `√2`.
    fn function(&mut self, call: Lexer<'a>) -> Result<Option<Expression>, Fault> {
        let name = call.token;
        if is_pi(name.text) {
            self.lexer = call.after();
            return Ok(Some(self.push(Node::Pi, name.at)));
        }
        if lists(self.layout.euler, name.text) {
            self.lexer = call.after();
            let one = self.builder.integer(1, self.span(name.at));
            return Ok(Some(self.push(Node::Call(Function::Exp, one), name.at)));
        }
        let Some(function) = Named::function(name.text) else { return Ok(None) };
        self.lexer = call.after();
        let exponent =
            Some(self.exponent()?).filter(|&exponent| exponent >= 0).ok_or_else(|| function_fault(name))?;
        let [argument] = match self.lexer.kind() {
            Kind::Integer | Kind::Decimal | Kind::Name
                if name.text == "√" && self.lexer.token.text != "√" =>
            {
                [self.atom()?]
            }
            _ => self.arguments()?,
        };
        let value = self.builder.call(function, argument, self.span(name.at));
        Ok(Some(self.builder.power(value, exponent, self.span(name.at))))
    }

    /// The value of a script's call that changes only the type or the form of its argument.
    fn conversion(&mut self, call: Lexer<'a>) -> Result<Option<Expression>, Fault> {
        let name = call.token;
        if self.layout.dialect != Dialect::Script || !is_conversion(name.text) {
            return Ok(None);
        }
        self.lexer = call.after();
        if !lists(FRACTIONS, name.text) {
            return self.arguments().map(|[value]| Some(value));
        }
        let [top, bottom] = self.arguments()?;
        Ok(Some(self.builder.quotient(top, bottom, self.span(name.at))))
    }

    pub(super) fn is_known(&self, name: &str) -> bool {
        self.leaves.contains_key(name) || self.definitions.contains_key(name)
    }

    /// Singular's `x2yz3`, whose letters may be parameters too.
    fn short_monomial(&mut self, token: Token<'_>) -> Result<Option<Expression>, Fault> {
        let (mut rest, mut factors) = (token.text, Vec::new());
        while let Some((letter, after)) = rest.split_at_checked(1) {
            let digits;
            (digits, rest) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            let Some(leaf) = self.leaves.get(letter) else { return Ok(None) };
            let exponent = if digits.is_empty() { Ok(1) } else { digits.parse() };
            let exponent = exponent.map_err(|_| Fault::new(token.at, Limit::Degree.into()))?;
            let base = self.push(leaf.clone(), token.at);
            factors.push(self.builder.power(base, exponent, self.span(token.at)));
        }
        if !rest.is_empty() {
            return Ok(None);
        }
        refuse_short_power(token, self.lexer.kind())?;
        Ok(Some(self.push(Node::Product(factors), token.at)))
    }

    #[inline(never)]
    pub(super) fn literal(&mut self) -> Result<Expression, Fault> {
        let token = self.lexer.advance();
        self.refuse_ambiguous_number(token)?;
        let number = self.push(literal(token.text, token.at)?, token.at);
        self.has_decimal |= token.kind == Kind::Decimal;
        let Some(radius) = self.radius.filter(|_| token.kind == Kind::Decimal) else { return Ok(number) };
        let midpoint = self.builder.fraction(number)?.unwrap_or_default();
        self.builder.quantity(token.text, Measurement::real(midpoint, radius.clone()), self.span(token.at))
    }

    fn refuse_ambiguous_number(&self, token: Token<'_>) -> Result<(), Fault> {
        let next = self.lexer.token;
        if self.layout.dialect == Dialect::Singular && next.kind == Kind::Name && self.lexer.touches() {
            return refuse_short_power(token, self.lexer.after().kind());
        }
        if matches!(self.layout.dialect, Dialect::List | Dialect::Script)
            && next.text == "j"
            && self.lexer.touches()
            && !self.layout.is_imaginary_unit("j")
        {
            return Err(Fault::invalid(next.at, "write `*I` for the imaginary unit, or `*j` for a variable"));
        }
        if !matches!(self.layout.dialect, Dialect::Commas | Dialect::Lines) {
            return Ok(());
        }
        // The point of `1.234,5` may mark the thousands.
        let may_be_whole =
            token.kind == Kind::Integer || token.text.rfind('.').is_some_and(|at| at + 4 == token.text.len());
        // Nobody writes decimals modulo a prime, and msolve's files often have all equations on a line.
        if may_be_whole
            && !self.is_modular
            && matches!(self.lexer.text.as_bytes()[token.end()..], [b',', b'0'..=b'9', ..])
        {
            let cause = "this comma may be a decimal comma, part of a long number, or the end of an equation: \
                         write a decimal point, leave it out, or put a space after it";
            return Err(Fault::invalid(next.at, cause));
        }
        if token.kind == Kind::Decimal
            && !self.in_definition
            && let Some(at) = token.text.find(['e', 'E'])
            && let (mantissa, letter, power) =
                (&token.text[..at], &token.text[at..=at], &token.text[at + 1..])
            && !power.starts_with(|c: char| c.is_ascii_digit())
            && self.is_known(letter)
        {
            let cause = format!(
                "{} is ambiguous beside the name `{letter}`: write {} or {}",
                quoted(token.text),
                quoted(&format!("{mantissa}*10^{power}")),
                quoted(&format!("{mantissa}*{letter}{power}")),
            );
            return Err(Fault::invalid(token.at, cause));
        }
        Ok(())
    }
}

/// Singular reads `2x^3` as `(2*x)^3` and `xy^2` as `(x*y)^2`, which few who write them mean.
fn refuse_short_power(token: Token<'_>, next: Kind) -> Result<(), Fault> {
    if next == Kind::Power {
        return Err(Fault::invalid(token.at, "a power of a product without `*` is ambiguous: add the `*`"));
    }
    Ok(())
}
