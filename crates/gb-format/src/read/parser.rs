//! The parser's state, and the level of equations: where one ends and the next begins.

use gb_arith::{BigRational, Measurement};
use hashbrown::HashMap;

use super::error::{Fault, quoted};
use super::expand::{Expander, Poly};
use super::layout::{Body, Dialect};
use super::lexer::{Kind, Lexer};
use super::number::Scalars;

pub(super) struct Parser<'a, F: Scalars> {
    pub(super) lexer: Lexer<'a>,
    pub(super) dialect: Dialect,
    pub(super) expander: Expander<'a, F>,
    pub(super) variables: HashMap<&'a str, usize>,
    pub(super) definitions: HashMap<&'a str, Poly<F>>,
    pub(super) parameters: Vec<(String, Measurement)>,
    /// The uncertainty of decimal literals at this point.
    pub(super) radius: Option<&'a BigRational>,
    pub(super) depth: usize,
    /// Where the current equation began, and whether its `=` has been passed.
    pub(super) equation: (usize, bool),
    pub(super) in_definition: bool,
}

impl<'a, F: Scalars> Parser<'a, F> {
    pub(super) fn equations(&mut self, body: &Body<'a>) -> Result<Vec<Poly<F>>, Fault> {
        for &definition in &body.definitions {
            self.lexer = definition;
            self.definition()?;
        }
        self.lexer = body.start;
        let mut equations = Vec::new();
        loop {
            while self.lexer.token.at < body.end && self.lexer.separator() {}
            if self.lexer.kind() == Kind::End || self.lexer.token.at >= body.end {
                break;
            }
            if self.lexer.at_let() {
                self.lexer.advance();
                self.definition()?;
                continue;
            }
            equations.push(self.equation()?);
            if self.lexer.token.at < body.end {
                self.end_of_equation()?;
            }
        }
        if equations.is_empty() {
            return Err(Fault::invalid(self.lexer.token.at, "the input has no polynomial or equation"));
        }
        Ok(equations)
    }

    fn equation(&mut self) -> Result<Poly<F>, Fault> {
        self.equation = (self.lexer.token.at, false);
        let left = self.quantity()?;
        if self.lexer.accept(Kind::Equals).is_none() {
            return Ok(left);
        }
        self.equation.1 = true;
        let right = self.quantity()?;
        Ok(self.expander.ring.sub(&left, &right))
    }

    /// `NAME = VALUE`.
    fn definition(&mut self) -> Result<(), Fault> {
        let name = self.lexer.advance();
        if self.variables.contains_key(name.text) || self.definitions.contains_key(name.text) {
            return Err(Fault::invalid(name.at, format!("{} is already defined", quoted(name.text))));
        }
        self.lexer.accept(Kind::Equals).ok_or_else(|| self.unexpected("`=`"))?;
        let known = self.parameters.len();
        (self.in_definition, self.equation) = (true, (name.at, true));
        let value = self.quantity()?;
        self.in_definition = false;
        if !self.lexer.at_line_start() || self.dialect == Dialect::Singular {
            self.end_of_equation()?;
        }
        if self.parameters.len() == known + 1 && !self.parameters[known].1.is_exact() {
            self.parameters[known].0 = name.text.to_owned();
        }
        self.definitions.insert(name.text, value);
        Ok(())
    }

    fn end_of_equation(&mut self) -> Result<(), Fault> {
        let token = self.lexer.token;
        let starts_operand = matches!(token.kind, Kind::Name | Kind::Integer | Kind::Decimal | Kind::Open(_));
        if token.kind == Kind::End
            || self.lexer.separator()
            || token.starts_line && self.dialect == Dialect::Lines
        {
            Ok(())
        } else if token.starts_line && starts_operand {
            let separator = if self.dialect == Dialect::Phc { "semicolon" } else { "comma" };
            Err(Fault::invalid(
                self.lexer.previous_end,
                format!("a {separator} or an operator is missing here"),
            ))
        } else if token.kind == Kind::Equals {
            Err(Fault::invalid(token.at, "a second `=` in one equation: is a comma missing before it?"))
        } else {
            Err(self.unexpected("an operator or a comma"))
        }
    }

    /// Whether the sign at the start of this line opens a new equation, rather than going on.
    pub(super) fn sign_opens_equation(&self) -> Result<bool, Fault> {
        let ends_with_line =
            self.dialect == Dialect::Lines || self.in_definition && self.dialect != Dialect::Singular;
        if self.depth > 0 || !ends_with_line {
            return Ok(false);
        }
        let (sign, (start, passed_equals)) = (self.lexer.token, self.equation);
        let indent =
            |at: usize| self.lexer.text[..at].bytes().rev().take_while(|b| b" \t".contains(b)).count();
        let has_equals = self.lexer.line().any(|token| token.kind == Kind::Equals);
        let plainly_negative =
            sign.kind == Kind::Minus && self.lexer.after().touches() && indent(sign.at) <= indent(start);
        if (self.in_definition || has_equals == passed_equals) && (has_equals || plainly_negative) {
            return Ok(true);
        }
        let cause =
            "this line may continue the one above or be a new equation: end each equation with a comma";
        Err(Fault::invalid(sign.at, cause))
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        let token = self.lexer.token;
        let found = quoted(token.text);
        let cause = match (token.kind, token.text) {
            (Kind::End, _) => format!("expected {expected}, but the input ends"),
            (Kind::Close(_), _) if self.depth == 0 && !expected.contains("number") => {
                format!("{found} closes no bracket")
            }
            (_, "<" | ">" | "≤" | "≥" | "≠") => {
                format!("found {found}, but inequalities are not supported")
            }
            (_, "\u{1b}") => "this is a terminal's colour code: save the text without colours".to_owned(),
            (_, "\u{fffd}" | "\0") => "these bytes are not text in UTF-8, UTF-16 or Latin-1".to_owned(),
            (Kind::Other, text) if text.starts_with(['/', '(']) => "this comment is never closed".to_owned(),
            _ => format!("expected {expected}, but found {found}"),
        };
        Fault::invalid(token.at, cause)
    }
}
