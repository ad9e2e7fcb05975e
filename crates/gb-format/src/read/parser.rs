//! The parser's state, and the level of equations: where one ends and the next begins.

use gb_arith::BigRational;
use gb_model::Expression;
use gb_model::internal::{Condition, Node, Relation};
use hashbrown::HashMap;

use super::ReadOptions;
use super::builder::Builder;
use super::error::{Fault, quoted};
use super::integers::Integers;
use super::layout::{Dialect, Layout};
use super::lexer::{Kind, Lexer, Token};
use super::names::{colon_label, is_word, product_of};
use crate::system::Remarks;

pub(super) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) layout: &'a Layout<'a>,
    pub(super) options: &'a ReadOptions,
    pub(super) builder: Builder<'a>,
    /// The unknowns and the field's generators.
    pub(super) leaves: HashMap<&'a str, Node>,
    pub(super) definitions: HashMap<&'a str, Expression>,
    /// The definitions that can stand in an exponent.
    pub(super) integers: Integers<'a>,
    /// The definitions that hold no unknown.
    pub(super) constants: Vec<String>,
    /// The uncertainty of decimal literals at this point.
    pub(super) radius: Option<&'a BigRational>,
    pub(super) is_modular: bool,
    pub(super) depth: usize,
    /// Where the current equation began, and whether its `=` has been passed.
    pub(super) equation: (usize, bool),
    pub(super) in_definition: bool,
    pub(super) has_decimal: bool,
    /// The labels so far, with the token after each.
    labels: Vec<[Token<'a>; 2]>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        layout: &'a Layout<'a>,
        variables: &'a [String],
        options: &'a ReadOptions,
    ) -> Result<Self, Fault> {
        let mut builder = Builder::new(&options.control)?;
        builder.model.unknowns = variables.to_vec();
        Ok(Self {
            lexer: Lexer::new(""),
            layout,
            options,
            builder,
            leaves: variables.iter().map(String::as_str).zip((0..).map(Node::Unknown)).collect(),
            definitions: HashMap::new(),
            integers: Integers::new(false),
            constants: Vec::new(),
            radius: options.radius.as_ref(),
            is_modular: false,
            depth: 0,
            equation: (0, false),
            in_definition: false,
            has_decimal: false,
            labels: Vec::new(),
        })
    }

    /// Reads the value of `name`.
    fn definition(&mut self, name: Token<'a>) -> Result<(), Fault> {
        if self.is_known(name.text) {
            return Err(Fault::invalid(name.at, format!("{} is already defined", quoted(name.text))));
        }
        let (start, known) = (self.lexer, self.builder.model.quantities.len());
        (self.in_definition, self.equation) = (true, (name.at, true));
        let mut value = self.quantity()?;
        self.in_definition = false;
        let (written, span) = (start.until(self.lexer.previous_end), self.span(name.at));
        if !self.lexer.at_line_start() {
            self.end_of_equation()?;
        }
        let is_column = self.options.symbolic.iter().flatten().any(|symbolic| symbolic == name.text);
        if is_column {
            value = self.builder.column_for(name.text, value, known, span)?;
        } else if let [only] = &mut self.builder.model.quantities[known..] {
            only.name = name.text.to_owned();
        } else {
            self.integers.define(name.text, written);
        }
        let contents = self.builder.model.contents(value);
        if !contents.unknown && (is_column || !contents.column) {
            self.constants.push(name.text.to_owned());
        }
        self.definitions.insert(name.text, value);
        Ok(())
    }

    pub(super) fn equations(&mut self) -> Result<(), Fault> {
        for &(name, value) in &self.layout.definitions {
            self.lexer = value;
            self.definition(name)?;
            if self.lexer.kind() != Kind::End {
                return Err(Fault::invalid(name.at, format!("{} must be one expression", quoted(name.text))));
            }
        }
        let mut count = 0;
        for &list in &self.layout.lists {
            self.lexer = list;
            while self.lexer.kind() != Kind::End {
                if self.lexer.at_let() {
                    self.lexer.advance();
                    let name = self.lexer.advance();
                    self.lexer.accept(Kind::Equals).ok_or_else(|| self.unexpected("`=`"))?;
                    self.definition(name)?;
                } else if !self.lexer.separator() {
                    let equation = self.equation()?;
                    self.builder.model.equations.extend(equation);
                    self.end_of_equation()?;
                    count += 1;
                }
            }
        }
        if count == 0 {
            return Err(Fault::invalid(self.lexer.token.at, "the input has no polynomial or equation"));
        }
        let is_prose = |[label, mark]: &&[Token<'_>; 2]| mark.text == ":" && is_word(label.text, 3);
        if let Some([word, _]) = self.labels.iter().find(is_prose).filter(|_| self.labels.len() < count) {
            let cause = "this may be a label or a note: label every equation, or start the line with `#`";
            return Err(Fault::invalid(word.at, cause));
        }
        Ok(())
    }

    pub(super) fn remarks(&self) -> Remarks {
        let unused = [
            (self.options.named && self.labels.is_empty()).then_some(
                "--named is not used: no equation begins with `NAME =` and a name that occurs only there",
            ),
            (self.options.radius.is_some() && !self.has_decimal)
                .then_some("--radius is not used: there is no number with a decimal point"),
        ];
        let notes = self.layout.notes.iter().cloned().chain(unused.into_iter().flatten().map(str::to_owned));
        Remarks {
            notes: notes.collect(),
            order: self.layout.order.clone(),
            constants: self.constants.clone(),
        }
    }

    /// An equation as the polynomial that must vanish; or nothing, once an inequality has been recorded.
    fn equation(&mut self) -> Result<Option<Expression>, Fault> {
        self.equation = (self.lexer.token.at, false);
        self.label()?;
        let first = self.lexer.token;
        if self.layout.dialect == Dialect::Script
            && matches!(first.text, "Eq" | "Ne")
            && !self.is_known(first.text)
        {
            self.lexer.advance();
            let [left, right] = self.arguments()?;
            if first.text == "Eq" {
                return Ok(Some(self.builder.difference(left, right, self.span(first.at))));
            }
            self.builder.model.conditions.push(Condition { left, relation: Relation::Unequal, right });
            return Ok(None);
        }
        let mut left = self.quantity()?;
        if self.lexer.accept(Kind::Equals).is_some() {
            self.equation.1 = true;
            let right = self.quantity()?;
            return Ok(Some(self.builder.difference(left, right, self.span(first.at))));
        }
        let mut start = first.at;
        while let Kind::Relation(relation) = self.lexer.kind() {
            if relation == Relation::Unequal && start != first.at {
                return Err(Fault::invalid(
                    self.lexer.token.at,
                    "`!=` cannot be chained: give it a line of its own",
                ));
            }
            (self.equation.1, self.lexer) = (true, self.lexer.after());
            let (next, right) = (self.lexer.token.at, self.quantity()?);
            self.builder.model.conditions.push(Condition { left, relation, right });
            (left, start) = (right, next);
            if relation == Relation::Unequal {
                break;
            }
        }
        Ok((start == first.at).then_some(left))
    }

    /// Passes `NAME:`, or under [`ReadOptions::named`] `NAME =`.
    fn label(&mut self) -> Result<(), Fault> {
        let (name, mark) = (self.lexer.token, self.lexer.after());
        if name.kind != Kind::Name {
            return Ok(());
        }
        if let Some(rest) = colon_label(self.lexer) {
            self.lexer = rest;
        } else if mark.token.text == "="
            && !self.is_known(name.text)
            && !self.layout.is_imaginary_unit(name.text)
        {
            if !self.options.named {
                if product_of(name.text, |part| self.is_known(part)).is_some() {
                    return Ok(());
                }
                let cause = format!(
                    "{} is not a declared variable: if it is a label, give --named",
                    quoted(name.text)
                );
                return Err(Fault::invalid(name.at, cause));
            }
            (self.lexer, self.equation.1) = (mark.after(), true);
        } else {
            return Ok(());
        }
        self.labels.push([name, mark.token]);
        Ok(())
    }

    pub(super) fn end_of_equation(&mut self) -> Result<(), Fault> {
        let token = self.lexer.token;
        let starts_operand = matches!(token.kind, Kind::Name | Kind::Integer | Kind::Decimal | Kind::Open(_));
        if token.kind == Kind::End
            || self.lexer.separator()
            || token.starts_line && self.layout.dialect == Dialect::Lines
        {
            Ok(())
        } else if token.starts_line && starts_operand {
            let separator = if self.layout.dialect == Dialect::Phc { "semicolon" } else { "comma" };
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
            self.layout.dialect == Dialect::Lines || self.in_definition && !self.layout.dialect.is_script();
        if self.depth > 0 || !ends_with_line {
            return Ok(false);
        }
        let (sign, (start, passed_equals)) = (self.lexer.token, self.equation);
        let indent =
            |at: usize| self.lexer.text[..at].bytes().rev().take_while(|b| b" \t".contains(b)).count();
        let has_equals =
            self.lexer.line().any(|token| matches!(token.kind, Kind::Equals | Kind::Relation(_)));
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
            (Kind::End, _) if self.lexer.is_cut_short() => format!("expected {expected} after this"),
            (Kind::End, _) => format!("expected {expected}, but the input ends"),
            (Kind::Close(_), _) if self.depth == 0 && !expected.contains("number") => {
                format!("{found} closes no bracket")
            }
            (Kind::Quoted, _) => format!("expected {expected}, but found a string"),
            (_, "\u{1b}") => "this is a terminal's colour code: save the text without colours".to_owned(),
            (_, "\u{fffd}" | "\0") => "these bytes are not text in UTF-8, UTF-16 or Latin-1".to_owned(),
            (Kind::Other, text) if text.starts_with(['/', '(']) => "this comment is never closed".to_owned(),
            _ => format!("expected {expected}, but found {found}"),
        };
        Fault::invalid(token.at, cause)
    }
}
