//! What only `gb`'s own syntax has: functions without a declaration, `+/-`, lines that may or may not go on, and
//! numbers that could mean two things.

use gb_model::internal::{Fault, quoted};

use super::{Parsed, Parser};
use crate::read::syntax::languages::Tool;
use crate::read::syntax::tokens::{Kind, Level, Token};
use crate::read::syntax::tree::{Form, Syntax};

pub(in crate::read) const NEEDS_NUMBERS: &str =
    "`+/-` needs an exact number on each side: put them in brackets, as in `(1.5 +/- 0.01)*x`";

/// Whether a bracket after a name is a factor or an argument depends on what the name is.
pub(in crate::read) trait PlainNames {
    /// Whether it is an unknown, a generator or defined.
    fn is_known(&self, name: &str) -> bool;

    /// Whether it is that of a function such as `sin`, and nothing else.
    fn is_function(&self, name: &str) -> bool;
}

/// The ways of one form of input, and where in it the parser is.
#[derive(Clone, Copy, Default)]
pub(in crate::read) struct Habits<'n> {
    pub(in crate::read) names: Option<&'n dyn PlainNames>,
    pub(in crate::read) lines_end_equations: bool,
    /// Whether `1,5` may have been meant as one number.
    pub(in crate::read) has_decimal_commas: bool,
    /// Whether people wrote it, so that `2e-3` may have been meant with a name `e`.
    pub(in crate::read) is_handwritten: bool,
    /// Whether `2j` may have been meant as in Python.
    pub(in crate::read) may_be_python: bool,
    pub(in crate::read) in_definition: bool,
    /// Where the current equation began.
    pub(in crate::read) start: usize,
    pub(in crate::read) has_passed_equals: bool,
}

impl<'a> Parser<'a, '_> {
    /// A name, or a call such as `sin(x)`, `sin^2(x)` or `√2`.
    pub(super) fn plain_name(&mut self) -> Parsed<'a> {
        let token = self.lexer.token;
        if !self.habits.names.is_some_and(|names| names.is_function(token.text)) {
            self.lexer.advance();
            return Ok(self.node(token.at, Form::Name(token.text)));
        }
        self.lexer = self.lexer.without_index();
        let name = self.lexer.advance();
        let function = self.node(name.at, Form::Name(name.text));
        let operator = self.lexer.token;
        let exponent = match operator.kind {
            Kind::Superscript => Some(self.superscript()),
            Kind::Power => {
                self.lexer.advance();
                Some(self.nested(Level::Operand)?)
            }
            _ => None,
        };
        if self.lexer.text[operator.at..self.lexer.previous_end.max(operator.at)].contains(['-', '−', '⁻'])
        {
            return Err(Fault::invalid(
                name.at,
                "this may be an inverse function, which cannot be made polynomial",
            ));
        }
        let argument = match self.lexer.kind() {
            Kind::Open(_) => self.operand()?,
            Kind::Integer | Kind::Decimal | Kind::Name
                if name.text == "√" && self.lexer.token.text != "√" =>
            {
                self.nested(Level::Operand)?
            }
            _ => return Err(self.unexpected("a bracket")),
        };
        let call = self.node(name.at, Form::Apply(function.into(), ')', vec![argument]));
        let end = call.span.end;
        let mut power = exponent
            .into_iter()
            .fold(call, |call, exponent| call.joined(operator.kind, operator.at, exponent));
        power.span.end = end;
        Ok(power)
    }

    /// What follows the `+/-` at `sign`.
    pub(super) fn radius(&mut self, sign: usize) -> Parsed<'a> {
        let radius = self.above(Level::Product)?;
        let goes_on = matches!(self.lexer.kind(), Kind::Plus | Kind::Minus | Kind::PlusMinus)
            && !self.lexer.token.starts_line;
        if goes_on { Err(Fault::invalid(sign, NEEDS_NUMBERS)) } else { Ok(radius) }
    }

    /// Whether the sign at the start of this line opens a new equation, rather than going on.
    pub(super) fn sign_opens_equation(&self) -> Result<bool, Fault> {
        let Habits { lines_end_equations, in_definition, start, has_passed_equals, .. } = self.habits;
        if !lines_end_equations {
            return Ok(false);
        }
        let sign = self.lexer.token;
        let indent =
            |at: usize| self.lexer.text[..at].bytes().rev().take_while(|b| b" \t".contains(b)).count();
        let has_equals =
            self.lexer.line().any(|token| matches!(token.kind, Kind::Equals | Kind::Relation(_)));
        let plainly_negative =
            sign.kind == Kind::Minus && self.lexer.after().touches() && indent(sign.at) <= indent(start);
        if (in_definition || has_equals == has_passed_equals) && (has_equals || plainly_negative) {
            return Ok(true);
        }
        let cause =
            "this line may continue the one above or be a new equation: end each equation with a comma";
        Err(Fault::invalid(sign.at, cause))
    }

    /// Refuses the implied product in `x = 3 (1)`, `(1) x = 3` and `1. x = 3`.
    pub(super) fn refuse_equation_number(&self, left: &Syntax<'a>) -> Result<(), Fault> {
        if self.language().tool != Tool::Plain || self.brackets > 0 || self.lexer.touches() {
            return Ok(());
        }
        let (inside, close) = (self.lexer.after(), self.lexer.after().after());
        let is_number = matches!(self.lexer.kind(), Kind::Open(')' | ']'))
            && inside.kind().is_number()
            && matches!(close.kind(), Kind::Close(_));
        let is_last = is_number
            && (close.after().at_line_start()
                || matches!(close.after().kind(), Kind::Comma | Kind::Semicolon));
        let before = self.lexer.text.get(self.habits.start..self.lexer.previous_end).unwrap_or_default();
        let is_first = matches!(left.form, Form::Number(_))
            && before.len() <= left.span.end - left.span.start + "()".len()
            && before.ends_with([')', ']', '.']);
        let at = match (is_first, is_last) {
            (true, _) => self.habits.start,
            (_, true) => self.lexer.token.at,
            _ => return Ok(()),
        };
        Err(Fault::invalid(at, "this may be the number of an equation or a factor: remove it, or add `*`"))
    }

    /// `token` is the number that was just passed.
    pub(super) fn refuse_ambiguous_number(&self, token: Token<'_>) -> Result<(), Fault> {
        let (next, habits) = (self.lexer.token, &self.habits);
        if habits.may_be_python && next.text == "j" && self.lexer.touches() {
            return Err(Fault::invalid(next.at, "write `*I` for the imaginary unit, or `*j` for a variable"));
        }
        // The point of `1.234,5` may mark the thousands.
        let may_be_whole =
            token.kind == Kind::Integer || token.text.rfind('.').is_some_and(|at| at + 4 == token.text.len());
        let is_exponent =
            self.lexer.text[..token.at].ends_with('^') || self.lexer.text[..token.at].ends_with("**");
        if habits.has_decimal_commas
            && may_be_whole
            && !is_exponent
            && matches!(self.lexer.text.as_bytes()[token.end()..], [b',', b'0'..=b'9', ..])
        {
            let cause = "this comma may be a decimal comma, part of a long number, or the end of an equation: \
                         write a decimal point, leave it out, or put a space after it";
            return Err(Fault::invalid(next.at, cause));
        }
        if habits.is_handwritten
            && !habits.in_definition
            && let Some(at) = token.text.find(['e', 'E'])
            && let (mantissa, letter, power) =
                (&token.text[..at], &token.text[at..=at], &token.text[at + 1..])
            && !power.starts_with(|c: char| c.is_ascii_digit())
            && habits.names.is_some_and(|names| names.is_known(letter))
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
