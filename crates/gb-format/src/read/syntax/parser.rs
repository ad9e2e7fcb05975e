//! The one precedence parser. A [`Language`] table tells it what differs.

mod operands;
mod plain;

use gb_model::internal::{Fault, Span, quoted};

pub(in crate::read) use self::plain::{Habits, NEEDS_NUMBERS, PlainNames};
use super::flat::Terms;
use super::languages::{Adjacency, Language, Tool, lists};
use super::lexer::Lexer;
use super::tokens::{Kind, Level};
use super::tree::{Form, Link, Syntax};
use crate::read::limits::MAX_NESTING;

/// Operators nest without brackets too, as in `a^b^c`. The parser recurses, and must fit a 2 MB stack.
const MAX_OPERATOR_NESTING: usize = 64;

/// Enough for Horner's form, with a sum and a product for each bracket.
const MAX_HEIGHT: usize = 2 * MAX_NESTING + 64;

/// Words that follow an operand in a comprehension, and so are none themselves.
const CLAUSE_WORDS: &str = "for in if";

pub(in crate::read) type Parsed<'a> = Result<Syntax<'a>, Fault>;

pub(in crate::read) struct Parser<'a, 'n> {
    pub(in crate::read) lexer: Lexer<'a>,
    /// What only `gb`'s own syntax needs.
    pub(in crate::read) habits: Habits<'n>,
    /// The brackets that are open.
    brackets: usize,
    /// The operators that wait for an operand which may hold one of their own level.
    nesting: usize,
    /// Whether the innermost bracket is one in which a space separates entries.
    in_matrix: bool,
    /// Whether a sum of monomials may be left as text.
    pub(in crate::read) flattens: bool,
}

#[cold]
fn too_deep(at: usize) -> Fault {
    Fault::limit(at, "brackets or operators are nested beyond the limit")
}

fn refuse_height(syntax: &Syntax<'_>) -> Result<(), Fault> {
    if syntax.height > MAX_HEIGHT { Err(too_deep(syntax.span.start)) } else { Ok(()) }
}

impl<'a, 'n> Parser<'a, 'n> {
    pub(in crate::read) fn new(lexer: Lexer<'a>, habits: Habits<'n>) -> Self {
        // MATLAB rounds long integers.
        let flattens = lexer.language.tool != Tool::Matlab;
        Self { lexer, habits, brackets: 0, nesting: 0, in_matrix: false, flattens }
    }

    /// The tree of a sum that was left as text.
    pub(in crate::read) fn unflattened(
        whole: Lexer<'a>,
        span: Span,
        names: &'n dyn PlainNames,
    ) -> Parsed<'a> {
        let habits = Habits { names: Some(names), ..Habits::default() };
        let mut parser = Self::new(whole.seek(span.start).until(span.end), habits);
        (parser.flattens, parser.brackets) = (false, 1);
        let sum = parser.expression()?;
        if parser.lexer.kind() == Kind::End { Ok(sum) } else { Err(parser.unexpected("an operator")) }
    }

    pub(in crate::read) fn language(&self) -> &'static Language {
        self.lexer.language
    }

    pub(in crate::read) fn node(&self, start: usize, form: Form<'a>) -> Syntax<'a> {
        Syntax::new(Span { start, end: self.lexer.previous_end }, form)
    }

    pub(in crate::read) fn expression(&mut self) -> Parsed<'a> {
        self.above(Level::Pipe)
    }

    /// [`above`](Self::above), for an operand that may hold the very operator which waits for it.
    fn nested(&mut self, least: Level) -> Parsed<'a> {
        self.nesting += 1;
        if self.nesting > MAX_OPERATOR_NESTING {
            return Err(too_deep(self.lexer.token.at));
        }
        let operand = self.above(least);
        self.nesting -= 1;
        operand
    }

    /// An expression whose operators are all at least at this level.
    pub(in crate::read) fn above(&mut self, least: Level) -> Parsed<'a> {
        let mut left = match self.flat_sum(least) {
            Some(sum) => sum,
            None => self.signed(least)?,
        };
        while let Some((operator, level)) = self.operator(&left)?.filter(|&(_, level)| level >= least) {
            refuse_height(&left)?;
            left = match level {
                Level::Adjunction => self.applied(left)?,
                Level::Power => self.power(left, operator)?,
                _ => self.chain(left, operator, level)?,
            };
        }
        refuse_height(&left).map(|()| left)
    }

    #[inline(never)] // Its locals stay off the stack that brackets recurse on.
    fn flat_sum(&mut self, least: Level) -> Option<Syntax<'a>> {
        let (start, language) = (self.lexer.token.at, self.language());
        if least > Level::Sum || !self.flattens || self.in_matrix || self.lexer.kind() == Kind::End {
            return None;
        }
        let crosses_lines =
            self.brackets > 0 || !(language.lines_end_statements || self.habits.lines_end_equations);
        let end = Terms::new(self.lexer.visible(), start, language)
            .extent(crosses_lines, self.habits.has_decimal_commas)?;
        self.lexer = self.lexer.seek(end);
        Some(self.node(start, Form::Flat))
    }

    /// An operand with any signs before it.
    fn signed(&mut self, least: Level) -> Parsed<'a> {
        let (start, mut is_negative) = (self.lexer.token.at, false);
        if !matches!(self.lexer.kind(), Kind::Plus | Kind::Minus) {
            return self.operand();
        }
        while matches!(self.lexer.kind(), Kind::Plus | Kind::Minus) {
            is_negative ^= self.lexer.advance().kind == Kind::Minus;
        }
        let operand = self.above(least.max(Level::Sign))?;
        Ok(if is_negative { self.node(start, Form::Negative(operand.into())) } else { operand })
    }

    /// The operator that goes on from `left`, if any.
    #[inline(never)]
    fn operator(&self, left: &Syntax<'a>) -> Result<Option<(Kind, Level)>, Fault> {
        let (token, language) = (self.lexer.token, self.language());
        if token.starts_line && (self.in_matrix || self.brackets == 0 && language.lines_end_statements) {
            return Ok(None);
        }
        let is_sign = matches!(token.kind, Kind::Plus | Kind::Minus);
        if is_sign && token.starts_line && self.brackets == 0 && self.sign_opens_equation()? {
            return Ok(None);
        }
        // In `[a -b]` the sign begins an entry.
        if is_sign && self.in_matrix && !self.lexer.touches() && self.lexer.after().touches() {
            return Ok(None);
        }
        if token.kind == Kind::Open(']') && language.tool == Tool::Macaulay2 {
            return Ok(Some((token.kind, Level::Adjunction)));
        }
        let operator = if self.is_implied_product(left) { Kind::Implied } else { token.kind };
        Ok(operator.level().map(|level| (operator, level)))
    }

    fn is_implied_product(&self, left: &Syntax<'a>) -> bool {
        let (token, language) = (self.lexer.token, self.language());
        match (language.tool, token.kind) {
            (Tool::Plain, kind) => {
                matches!(kind, Kind::Name | Kind::Open(_) | Kind::Degree) && !token.starts_line
            }
            (_, Kind::Degree) => true,
            (Tool::Mathematica, kind) => {
                kind.is_number() || matches!(kind, Kind::Name | Kind::Open(')' | '}'))
            }
            (_, Kind::Name) if !lists(CLAUSE_WORDS, token.text) && self.lexer.touches() => {
                let last = self.lexer.text.as_bytes()[left.span.end.max(self.lexer.previous_end) - 1];
                last.is_ascii_digit()
                    || last == b'.'
                    || last == b')' && language.adjacency == Adjacency::NumberAndName
            }
            _ => false,
        }
    }

    /// `first`, and all that operators of this level join to it.
    fn chain(&mut self, first: Syntax<'a>, mut operator: Kind, level: Level) -> Parsed<'a> {
        let mut links: Vec<Link<'a>> = Vec::new();
        loop {
            let at = self.lexer.token.at;
            self.pass_operator(operator, links.last().map_or(&first, |link| &link.operand))?;
            let operand = match level {
                Level::Uncertainty => self.radius(at)?,
                Level::Rule => self.nested(level)?,
                _ => self.above(level.tighter())?,
            };
            links.push(Link { operator, at, operand });
            match self.operator(&links[links.len() - 1].operand)? {
                Some((next, own)) if own == level => operator = next,
                _ => return Ok(self.node(first.span.start, Form::Chain(first.into(), links))),
            }
        }
    }

    #[inline(never)]
    fn pass_operator(&mut self, operator: Kind, left: &Syntax<'a>) -> Result<(), Fault> {
        if operator == Kind::Implied {
            return self.refuse_equation_number(left);
        }
        self.habits.has_passed_equals |= operator.level() == Some(Level::Comparison);
        self.lexer.advance();
        Ok(())
    }

    #[inline(never)]
    fn power(&mut self, base: Syntax<'a>, operator: Kind) -> Parsed<'a> {
        let (token, language) = (self.lexer.token, self.language());
        let exponent = match operator {
            Kind::Superscript => self.superscript(),
            _ => {
                self.lexer.advance();
                self.nested(if language.powers_nest { Level::Power } else { Level::Operand })?
            }
        };
        let raises = |kind| matches!(kind, Kind::Power | Kind::Superscript);
        if raises(operator) && raises(self.lexer.kind()) {
            return Err(Fault::invalid(
                self.lexer.token.at,
                "an exponent of an exponent is ambiguous: work it out",
            ));
        }
        Ok(base.joined(operator, token.at, exponent))
    }

    fn superscript(&mut self) -> Syntax<'a> {
        let token = self.lexer.advance();
        self.node(token.at, Form::Number(token.text))
    }

    pub(in crate::read) fn unexpected(&self, expected: &str) -> Fault {
        let token = self.lexer.token;
        let found = quoted(token.text);
        let is_open = |marks: &str| token.text.len() > 1 && token.text.starts_with(|c| marks.contains(c));
        let cause = match (token.kind, token.text) {
            (Kind::End, _) if self.lexer.is_cut_short() => format!("expected {expected} after this"),
            (Kind::End, _) => format!("expected {expected}, but the input ends"),
            (Kind::Close(_), _) if self.brackets == 0 && !expected.contains("number") => {
                format!("{found} closes no bracket")
            }
            (Kind::Quoted, _) => format!("expected {expected}, but found a string"),
            (_, "\u{1b}") => "this is a terminal's colour code: save the text without colours".to_owned(),
            (_, "\u{fffd}" | "\0") => "these bytes are not text in UTF-8, UTF-16 or Latin-1".to_owned(),
            (Kind::Other, _) if token.end() == self.lexer.text.len() && is_open("\"'") => {
                "this string is never closed".to_owned()
            }
            (Kind::Other, _) if token.end() == self.lexer.text.len() && is_open("/(-%#") => {
                "this comment is never closed".to_owned()
            }
            (Kind::Other | Kind::Colon, _) if self.language().tool != Tool::Plain => {
                format!("the operator {found} is not read")
            }
            _ => format!("expected {expected}, but found {found}"),
        };
        Fault::invalid(token.at, cause)
    }
}
