//! What a name or a number stands for.

use gb_arith::{BigInt, BigRational, Field, Measurement, Rationals};
use gb_poly::{Limit, Monomial, Polynomial, Term};

use super::error::{Fault, quoted};
use super::expand::Poly;
use super::expression::Factor;
use super::layout::Dialect;
use super::lexer::{Kind, Lexer, Token};
use super::limits::MAX_DIGITS;
use super::names::{FRACTIONS, function_fault, is_conversion, is_function, is_pi, product_of};
use super::number::{Scalars, decimal, too_long};
use super::parser::Parser;
use super::rewrite::Function;
use super::script::lists;

impl<'a, F: Scalars> Parser<'a, F> {
    #[inline(never)]
    pub(super) fn name(&mut self) -> Result<Factor<F>, Fault> {
        let here = self.lexer;
        let token = self.lexer.advance();
        if let Some(&variable) = self.variables.get(token.text) {
            return Ok(Factor::Power(variable, 1));
        }
        if let Some(value) = self.definitions.get(token.text) {
            return Ok(Factor::Polynomial(value.clone()));
        }
        if self.layout.is_imaginary_unit(token.text) {
            return Ok(Factor::Power(self.imaginary_unit(token.at)?, 1));
        }
        if self.layout.dialect == Dialect::Singular
            && let Some(term) = self.short_monomial(token)?
        {
            return Ok(Factor::Polynomial(self.expander.collect(vec![term])?));
        }
        if let Some(value) = self.conversion(here.without_index())? {
            return Ok(value);
        }
        if let Some(value) = self.function(here.without_index())? {
            return Ok(Factor::Polynomial(value));
        }
        if is_function(token.text) {
            return Err(function_fault(token));
        }
        let hint = product_of(token.text, |name| self.is_known(name))
            .map_or_else(String::new, |product| format!(": for a product, write `{product}`"));
        Err(Fault::invalid(token.at, format!("{} is not a declared variable{hint}", quoted(token.text))))
    }

    /// The value of `pi`, `sin(x)`, `sin^2(x)` or `√2`.
    fn function(&mut self, call: Lexer<'a>) -> Result<Option<Poly<F>>, Fault> {
        let name = call.token;
        let is_euler = lists(self.layout.euler, name.text);
        let constant = is_pi(name.text).then_some(Function::Pi).or(is_euler.then_some(Function::Exp));
        let Some(function) = constant.or_else(|| Function::named(name.text)) else { return Ok(None) };
        self.lexer = call.after();
        if constant.is_some() {
            return self
                .apply(function, self.number(BigInt::from(u8::from(is_euler)).into()), name.at)
                .map(Some);
        }
        let exponent = u32::try_from(self.exponent()?).map_err(|_| function_fault(name))?;
        let [argument] = match self.lexer.kind() {
            Kind::Integer | Kind::Decimal | Kind::Name
                if name.text == "√" && self.lexer.token.text != "√" =>
            {
                let operand = self.atom()?;
                [self.polynomial(operand)?]
            }
            _ => self.arguments()?,
        };
        let value = self.apply(function, argument, name.at)?;
        self.expander.power(&value, exponent).map(Some)
    }

    /// The `°` of `30°`.
    #[inline(never)]
    pub(super) fn degree(&mut self) -> Result<Factor<F>, Fault> {
        let at = self.lexer.advance().at;
        let pi = self.apply(Function::Pi, Poly::<F>::zero(), at)?;
        let share = self.number(BigRational::new(1.into(), 180.into()));
        self.expander.product(&pi, &share).map(Factor::Polynomial)
    }

    /// The value of a script's call that changes only the type or the form of its argument.
    fn conversion(&mut self, call: Lexer<'a>) -> Result<Option<Factor<F>>, Fault> {
        let name = call.token;
        if self.layout.dialect != Dialect::Script || !is_conversion(name.text) {
            return Ok(None);
        }
        self.lexer = call.after();
        if !lists(FRACTIONS, name.text) {
            return self.arguments().map(|[value]| Some(Factor::Polynomial(value)));
        }
        let [top, bottom] = self.arguments()?;
        let inverse = self.inverse(Factor::Polynomial(bottom), name.at)?;
        let inverse = self.polynomial(inverse)?;
        Ok(Some(Factor::Polynomial(self.expander.product(&top, &inverse)?)))
    }

    pub(super) fn is_known(&self, name: &str) -> bool {
        self.variables.contains_key(name) || self.definitions.contains_key(name)
    }

    /// Singular's `x2yz3`, whose letters may be parameters too.
    fn short_monomial(&mut self, token: Token<'_>) -> Result<Option<Term<F::Element>>, Fault> {
        let (mut rest, mut powers, mut coefficient) =
            (token.text, Vec::new(), self.expander.ring.field().one());
        while let Some((letter, after)) = rest.split_at_checked(1) {
            let digits;
            (digits, rest) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
            let exponent = if digits.is_empty() { Ok(1) } else { digits.parse() };
            let exponent = exponent.map_err(|_| Fault::new(token.at, Limit::Degree.into()));
            let is_parameter = || !self.layout.definitions.iter().any(|(name, _)| name.text == letter);
            match (self.variables.get(letter), self.definitions.get(letter).map(Polynomial::terms)) {
                (Some(&variable), _) => powers.push((variable, exponent?)),
                (_, Some([(parameter, monomial)])) if is_parameter() && monomial.is_one() => {
                    let power = self.expander.scalar_power(parameter, exponent?)?;
                    coefficient = self.expander.scalar_product(&coefficient, &power)?;
                }
                (_, Some([(_, monomial)])) if is_parameter() => {
                    let exponent = exponent?;
                    powers.extend(monomial.powers().map(|(parameter, _)| (parameter, exponent)));
                }
                _ => return Ok(None),
            }
        }
        if !rest.is_empty() {
            return Ok(None);
        }
        refuse_short_power(token, self.lexer.kind())?;
        Ok(Some((coefficient, Monomial::from_powers(powers).map_err(|error| Fault::new(token.at, error))?)))
    }

    #[inline(never)]
    pub(super) fn literal(&mut self) -> Result<Factor<F>, Fault> {
        let token = self.lexer.advance();
        self.refuse_ambiguous_number(token)?;
        let field = self.expander.ring.field().clone();
        if token.kind == Kind::Integer {
            if token.text.len() > MAX_DIGITS {
                return Err(too_long(token.at));
            }
            return Ok(Factor::Scalar(field.digits(token.text.as_bytes())));
        }
        let (digits, power) = decimal(token)?;
        self.has_decimal = true;
        self.expander.reach(token.end())?;
        let scale = self.expander.scalar_power(&field.digits(b"10"), power.unsigned_abs() as u32)?;
        let value = match if power < 0 { field.inv(&scale) } else { Some(scale) } {
            Some(scale) => self.expander.scalar_product(&field.digits(&digits), &scale)?,
            None => self.decimal_in_lowest_terms(token, &digits, power)?,
        };
        let Some(radius) = self.radius else { return Ok(Factor::Scalar(value)) };
        let midpoint = F::fraction(&value).ok_or_else(|| self.needs_rationals(token.at, "an uncertainty"))?;
        let measurement = Measurement::real(midpoint.clone(), radius.clone());
        Ok(Factor::Power(self.parameter(token.text, measurement, token.at)?, 1))
    }

    /// Ten is zero modulo 2 and 5, yet `0.5` has a value modulo 5.
    fn decimal_in_lowest_terms(
        &mut self,
        token: Token<'_>,
        digits: &[u8],
        power: i64,
    ) -> Result<F::Element, Fault> {
        self.expander.spend(power.unsigned_abs())?;
        let scale = Rationals.pow(&Rationals.digits(b"10"), power.unsigned_abs()).recip();
        let value = self.expander.ring.field().rational(&Rationals.mul(&Rationals.digits(digits), &scale));
        value.ok_or_else(|| self.zero_denominator(token.at))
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
        let is_modular = self.expander.ring.field().characteristic() != 0;
        if may_be_whole
            && !is_modular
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
