//! Numbers, names, brackets, calls, indices and comprehensions.

use gb_model::internal::{Fault, Relation};

use super::{CLAUSE_WORDS, Parsed, Parser, refuse_height, too_deep};
use crate::read::limits::MAX_NESTING;
use crate::read::syntax::languages::{Adjacency, Tool, lists};
use crate::read::syntax::tokens::{Kind, Level};
use crate::read::syntax::tree::{Clause, Comprehension, Form, Syntax};

/// Each clause of a comprehension is a level of recursion.
const MAX_CLAUSES: usize = 16;

/// What a bracket holds.
pub(super) struct Inside<'a> {
    pub(super) entries: Vec<Syntax<'a>>,
    has_comma: bool,
    /// Whether anything but a comma separated entries.
    has_rows: bool,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn operand(&mut self) -> Parsed<'a> {
        let mut operand = match self.lexer.kind() {
            Kind::Open(close) => self.bracket(close)?,
            _ => self.leaf()?,
        };
        while self.language().tool != Tool::Plain && self.goes_on(&operand) {
            refuse_height(&operand)?;
            operand = self.applied(operand)?;
        }
        Ok(operand)
    }

    #[inline(never)] // Its locals stay off the stack that brackets recurse on.
    fn leaf(&mut self) -> Parsed<'a> {
        let (token, tool) = (self.lexer.token, self.language().tool);
        let form = match token.kind {
            Kind::Integer | Kind::Decimal => return self.number(),
            Kind::Name if tool == Tool::Plain => return self.plain_name(),
            Kind::Name | Kind::Degree => Form::Name(self.lexer.advance().text),
            Kind::Quoted => Form::Text(self.lexer.advance().text.trim_matches(['"', '\''])),
            Kind::Range if tool == Tool::Julia && self.lexer.after().kind() == Kind::Name => {
                self.lexer.advance();
                Form::Text(self.lexer.advance().text)
            }
            Kind::Times if self.language().is_python() => {
                self.lexer.advance();
                Form::Splat(self.nested(Level::Sum)?.into())
            }
            // Magma's `&+[…]` and `&*[…]`.
            Kind::Other
                if tool == Tool::Magma
                    && ["&+", "&*"].iter().any(|sign| self.lexer.source().starts_with(sign)) =>
            {
                self.lexer = self.lexer.after().after();
                let name =
                    self.node(token.at, Form::Name(&self.lexer.text[token.at..self.lexer.previous_end]));
                Form::Apply(name.into(), ')', vec![self.nested(Level::Operand)?])
            }
            _ => return Err(self.unexpected("a number, a variable or a bracket")),
        };
        Ok(self.node(token.at, form))
    }

    fn number(&mut self) -> Parsed<'a> {
        let (before, tool) = (self.lexer.text[..self.lexer.token.at].trim_end(), self.language().tool);
        let is_fraction = tool == Tool::Singular
            && self.lexer.at_fraction()
            && !before.ends_with('^')
            && !before.ends_with("**");
        let token = self.lexer.advance();
        if is_fraction {
            // To Singular `2/3` is one token, so `2/3^2` is 4/9 and `x/2/3` is 3x/2.
            self.lexer = self.lexer.after().after();
            if before.ends_with('/') || self.lexer.kind() == Kind::Power {
                let cause = "this is ambiguous, since Singular takes a fraction as one number: add brackets";
                return Err(Fault::invalid(token.at, cause));
            }
            return Ok(self.node(token.at, Form::Number(&self.lexer.text[token.at..self.lexer.previous_end])));
        }
        self.refuse_ambiguous_number(token)?;
        let number = self.node(token.at, Form::Number(token.text));
        let next = self.lexer.token;
        if !self.lexer.touches() {
            return Ok(number);
        }
        let is_imaginary = match tool {
            Tool::Matlab => lists("i j", next.text),
            _ => self.language().is_python() && lists("j J", next.text),
        };
        if is_imaginary {
            self.lexer.advance();
            return Ok(self.node(token.at, Form::Number(&self.lexer.text[token.at..self.lexer.previous_end])));
        }
        let is_operand =
            next.kind == Kind::Open(')') || next.kind == Kind::Name && !lists(CLAUSE_WORDS, next.text);
        if is_operand && self.language().adjacency == Adjacency::Coefficient {
            return Ok(number.joined(Kind::Times, next.at, self.nested(Level::Power)?));
        }
        Ok(number)
    }

    /// Whether a call, an index or a member follows.
    #[inline(never)]
    fn goes_on(&self, operand: &Syntax<'a>) -> bool {
        let (token, language) = (self.lexer.token, self.language());
        let ends_here = token.starts_line && self.brackets == 0 && language.lines_end_statements;
        if ends_here || self.in_matrix && !self.lexer.touches() {
            return false;
        }
        let may_be_function = matches!(operand.form, Form::Name(_));
        match (token.kind, language.tool) {
            (Kind::Dot | Kind::Splat, _) => true,
            (Kind::Open(close), Tool::Mathematica) => close == ']',
            (Kind::Open(']'), Tool::Macaulay2) => false,
            (Kind::Open(_) | Kind::Name | Kind::Quoted | Kind::Integer, Tool::Macaulay2) => may_be_function,
            (Kind::Open(close), _) => close != '}',
            // Python's `r'…'`.
            (Kind::Quoted, _) => operand.name() == Some("r") && self.lexer.touches(),
            _ => false,
        }
    }

    /// `target` with the call, the index or the member that follows it.
    pub(super) fn applied(&mut self, target: Syntax<'a>) -> Parsed<'a> {
        let (start, token, tool) = (target.span.start, self.lexer.token, self.language().tool);
        let form = match token.kind {
            Kind::Splat => {
                self.lexer.advance();
                Form::Splat(target.into())
            }
            Kind::Dot => return self.member(target),
            Kind::Open(close) if tool != Tool::Macaulay2 || close == ']' => {
                // Mathematica's `list[[1]]`.
                let is_part = tool == Tool::Mathematica && self.lexer.after().kind() == Kind::Open(']');
                let entries = self.inside(close, false)?.entries;
                Form::Apply(
                    target.into(),
                    if tool == Tool::Mathematica && !is_part { ')' } else { close },
                    entries,
                )
            }
            Kind::Quoted if tool != Tool::Macaulay2 => return self.leaf(),
            // In Macaulay2 `f(a, b)^2` is f of a power of the sequence.
            _ => match self.nested(Level::Power)? {
                Syntax { form: Form::Bracket(')', entries), .. } => Form::Apply(target.into(), ')', entries),
                argument => Form::Apply(target.into(), ')', vec![argument]),
            },
        };
        Ok(self.node(start, form))
    }

    /// `.name`, Magma's `.1`, or Sage's `.<x, y>`.
    #[inline(never)]
    fn member(&mut self, target: Syntax<'a>) -> Parsed<'a> {
        let start = target.span.start;
        self.lexer.advance();
        if self.lexer.accept(Kind::Relation(Relation::Less)).is_none() {
            let name = self.lexer.accept(Kind::Name).or_else(|| self.lexer.accept(Kind::Integer));
            let name = name.ok_or_else(|| self.unexpected("a name"))?;
            return Ok(self.node(start, Form::Member(target.into(), name.text)));
        }
        let mut names = Vec::new();
        while let Some(name) = self.lexer.accept(Kind::Name) {
            names.push(self.node(name.at, Form::Name(name.text)));
            self.lexer.accept(Kind::Comma);
        }
        if !self.lexer.token.text.starts_with('>') {
            return Err(self.unexpected("`>`"));
        }
        // The lexer may have taken `>=` for one token.
        self.lexer = self.lexer.seek(self.lexer.token.at + 1);
        Ok(self.node(start, Form::Apply(target.into(), '>', names)))
    }

    fn bracket(&mut self, close: char) -> Parsed<'a> {
        let start = self.lexer.token.at;
        if self.language().tool == Tool::Plain {
            self.open()?;
            let inside = self.above(Level::Uncertainty)?;
            return self.close(start, close).map(|()| inside);
        }
        let mut inside = self.inside(close, close == ']' && self.language().spaces_separate)?;
        let is_comprehension = matches!(inside.entries[..], [Syntax { form: Form::Comprehension(_), .. }]);
        if inside.entries.len() == 1
            && !inside.has_comma
            && (close == ')' || is_comprehension && close == ']')
        {
            return Ok(inside.entries.swap_remove(0));
        }
        Ok(self.node(
            start,
            if inside.has_rows { Form::Matrix(inside.entries) } else { Form::Bracket(close, inside.entries) },
        ))
    }

    fn open(&mut self) -> Result<(), Fault> {
        let at = self.lexer.advance().at;
        self.brackets += 1;
        // A script's brackets take more of the stack than those that only group.
        let most = if self.language().tool == Tool::Plain { MAX_NESTING } else { MAX_NESTING / 2 };
        if self.brackets > most { Err(too_deep(at)) } else { Ok(()) }
    }

    /// Passes the bracket that closes the one at `open`.
    #[inline(never)]
    pub(super) fn close(&mut self, open: usize, close: char) -> Result<(), Fault> {
        if self.lexer.accept(Kind::Close(close)).is_some() {
            self.brackets -= 1;
            Ok(())
        } else if self.lexer.at_line_start() || matches!(self.lexer.kind(), Kind::Semicolon | Kind::Equals) {
            Err(Fault::invalid(open, format!("this bracket has no `{close}`")))
        } else {
            Err(self.unexpected(&format!("`{close}`")))
        }
    }

    /// Passes the bracket that opens here.
    pub(super) fn inside(&mut self, close: char, is_matrix: bool) -> Result<Inside<'a>, Fault> {
        let (open, tool) = (self.lexer.token.at, self.language().tool);
        let outer = std::mem::replace(&mut self.in_matrix, is_matrix);
        let mut inside = Inside { entries: Vec::new(), has_comma: false, has_rows: false };
        self.open()?;
        while !matches!(self.lexer.kind(), Kind::Close(_) | Kind::End) {
            inside.entries.push(self.entry(close)?);
            match self.lexer.kind() {
                Kind::Comma => inside.has_comma = true,
                // Keywords follow Julia's `;` and Magma's `:`.
                Kind::Semicolon if is_matrix || tool == Tool::Julia => inside.has_rows = is_matrix,
                Kind::Colon if tool == Tool::Magma => {}
                Kind::Join if close == '>' => {}
                Kind::Close(_) | Kind::End => break,
                _ if is_matrix => {
                    inside.has_rows = true;
                    continue;
                }
                _ => break,
            }
            self.lexer.advance();
        }
        self.in_matrix = outer;
        self.close(open, close).map(|()| inside)
    }

    /// An expression, perhaps as a keyword's value, a dictionary's entry, a slice or a comprehension.
    fn entry(&mut self, close: char) -> Parsed<'a> {
        if self.lexer.kind() == Kind::Colon && self.language().is_python() {
            let nothing = self.node(self.lexer.token.at, Form::Name("None"));
            return self.rest_of_entry(nothing, close);
        }
        let is_ring = close == '>' && self.lexer.after().kind() == Kind::Join;
        let entry = self.above(if is_ring { Level::Range } else { Level::Pipe })?;
        if matches!(self.lexer.kind(), Kind::Comma | Kind::Close(_)) {
            Ok(entry)
        } else {
            self.rest_of_entry(entry, close)
        }
    }

    #[inline(never)]
    fn rest_of_entry(&mut self, entry: Syntax<'a>, close: char) -> Parsed<'a> {
        let (token, language) = (self.lexer.token, self.language());
        match token.kind {
            Kind::Name if token.text == "for" => self.comprehension(entry),
            Kind::Colon if language.tool == Tool::Magma && close != ')' => self.comprehension(entry),
            Kind::Assign | Kind::Colon if token.kind == Kind::Assign || language.is_python() => {
                self.lexer.advance();
                let value = match self.lexer.kind() {
                    Kind::Close(_) if token.kind == Kind::Colon => self.node(token.at, Form::Name("None")),
                    _ => self.expression()?,
                };
                let pair = entry.joined(token.kind, token.at, value);
                if self.lexer.token.text == "for" { self.comprehension(pair) } else { Ok(pair) }
            }
            _ => Ok(entry),
        }
    }

    /// The clauses after `entry`, from the first `for` or Magma's `:`.
    fn comprehension(&mut self, entry: Syntax<'a>) -> Parsed<'a> {
        let (tool, mut clauses) = (self.language().tool, Vec::new());
        // Magma's condition follows `|`, which must not be taken for a join.
        let level = if tool == Tool::Magma { Level::Range } else { Level::Pipe };
        let in_matrix = std::mem::replace(&mut self.in_matrix, false);
        while lists("for if : |", self.lexer.token.text) {
            if clauses.len() == MAX_CLAUSES {
                return Err(too_deep(self.lexer.token.at));
            }
            if lists("if |", self.lexer.advance().text) {
                clauses.push(Clause::If(self.expression()?));
                continue;
            }
            let start = self.lexer.token.at;
            let mut targets = vec![self.above(Level::Operand)?];
            while self.lexer.accept(Kind::Comma).is_some() {
                targets.push(self.above(Level::Operand)?);
            }
            let target = if targets.len() == 1 {
                targets.swap_remove(0)
            } else {
                self.node(start, Form::Bracket(')', targets))
            };
            if !lists("in = ∈", self.lexer.token.text) {
                return Err(self.unexpected("`in`"));
            }
            self.lexer.advance();
            clauses.push(Clause::For { target, values: self.above(level)? });
        }
        self.in_matrix = in_matrix;
        Ok(self.node(entry.span.start, Form::Comprehension(Comprehension { entry, clauses }.into())))
    }
}
