//! The parser's state, and the level of equations: where one ends and the next begins.

use gb_arith::{BigRational, Measurement};
use gb_poly::Ring;
use hashbrown::HashMap;

use super::ReadOptions;
use super::error::{Fault, quoted};
use super::expand::{Expander, Poly};
use super::integers::Integers;
use super::layout::{Dialect, Layout};
use super::lexer::{Kind, Lexer, Relation, Token};
use super::names::{colon_label, is_word, product_of};
use super::number::Scalars;
use super::rewrite::{Atom, Condition};
use crate::system::Remarks;

pub(super) struct Parser<'a, F: Scalars> {
    pub(super) lexer: Lexer<'a>,
    pub(super) layout: &'a Layout<'a>,
    pub(super) options: &'a ReadOptions,
    pub(super) expander: Expander<'a, F>,
    pub(super) variables: HashMap<&'a str, usize>,
    pub(super) definitions: HashMap<&'a str, Poly<F>>,
    /// The definitions that can stand in an exponent.
    pub(super) integers: Integers<'a>,
    /// The definitions that hold no unknown.
    pub(super) constants: Vec<String>,
    pub(super) parameters: Vec<(String, Measurement)>,
    pub(super) atoms: Vec<Atom<F::Element>>,
    pub(super) conditions: Vec<Condition<F::Element>>,
    /// The uncertainty of decimal literals at this point.
    pub(super) radius: Option<&'a BigRational>,
    pub(super) depth: usize,
    /// Where the current equation began, and whether its `=` has been passed.
    pub(super) equation: (usize, bool),
    pub(super) in_definition: bool,
    pub(super) has_decimal: bool,
    /// The labels so far, with the token after each.
    labels: Vec<[Token<'a>; 2]>,
}

impl<'a, F: Scalars> Parser<'a, F> {
    pub(super) fn new(
        ring: Ring<F>,
        layout: &'a Layout<'a>,
        variables: &'a [String],
        options: &'a ReadOptions,
    ) -> Self {
        let (definitions, constants, parameters, depth, equation, in_definition, has_decimal, labels) =
            Default::default();
        Self {
            lexer: Lexer::new(""),
            layout,
            options,
            expander: Expander::new(ring, &options.control),
            variables: variables.iter().map(String::as_str).zip(0..).collect(),
            integers: Integers::new(false),
            radius: options.radius.as_ref(),
            atoms: Vec::new(),
            conditions: Vec::new(),
            definitions,
            constants,
            parameters,
            depth,
            equation,
            in_definition,
            has_decimal,
            labels,
        }
    }

    pub(super) fn equations(&mut self) -> Result<Vec<Poly<F>>, Fault> {
        for &(name, value) in &self.layout.definitions {
            self.lexer = value;
            self.definition(name)?;
            if self.lexer.kind() != Kind::End {
                return Err(Fault::invalid(name.at, format!("{} must be one expression", quoted(name.text))));
            }
        }
        let (mut equations, mut count) = (Vec::new(), 0);
        for &list in &self.layout.lists {
            self.lexer = list;
            while self.lexer.kind() != Kind::End {
                if self.lexer.at_let() {
                    self.lexer.advance();
                    let name = self.lexer.advance();
                    self.lexer.accept(Kind::Equals).ok_or_else(|| self.unexpected("`=`"))?;
                    self.definition(name)?;
                } else if !self.lexer.separator() {
                    equations.extend(self.equation()?);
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
        Ok(equations)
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
    fn equation(&mut self) -> Result<Option<Poly<F>>, Fault> {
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
                return Ok(Some(self.expander.ring.sub(&left, &right)));
            }
            self.condition([&left, &right], Relation::Unequal, first.at);
            return Ok(None);
        }
        let mut left = self.quantity()?;
        if self.lexer.accept(Kind::Equals).is_some() {
            self.equation.1 = true;
            let right = self.quantity()?;
            return Ok(Some(self.expander.ring.sub(&left, &right)));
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
            self.condition([&left, &right], relation, start);
            (left, start) = (right, next);
            if relation == Relation::Unequal {
                break;
            }
        }
        Ok((start == first.at).then_some(left))
    }

    fn condition(&mut self, [left, right]: [&Poly<F>; 2], relation: Relation, at: usize) {
        let words: Vec<_> = self.lexer.text[at..self.lexer.previous_end].split_whitespace().collect();
        let difference = self.expander.ring.sub(left, right);
        self.conditions.push(Condition { difference, relation, at, text: words.join(" ") });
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
