//! Equations in `gb`'s own syntax: definitions, labels, and where one equation ends and the next begins.

use gb_model::internal::{Fault, Span, quoted};

use super::evaluate::Evaluator;
use super::evaluate::values::{Scalar, Symbol, Value};
use super::layout::{Dialect, Layout};
use super::names::{Named, colon_label, is_word, product_of};
use super::syntax::lexer::Lexer;
use super::syntax::parser::{Habits, Parser, PlainNames};
use super::syntax::tokens::{Kind, Level, Token};
use super::syntax::tree::Syntax;
use super::target::{Reading, Target};
use super::unknowns;

struct Equations<'a> {
    evaluator: Evaluator<'a>,
    lexer: Lexer<'a>,
    dialect: Dialect,
    is_modular: bool,
    /// The labels so far, with the token after each.
    labels: Vec<[Token<'a>; 2]>,
}

pub(super) fn read<'a>(mut layout: Layout<'a>, target: &Target<'a>) -> Result<Reading, Fault> {
    let (at, coefficients) = (layout.list.token.at, target.coefficients(&layout.declared)?);
    let mut variables = match target.settle_variables(&mut layout.declared) {
        Some(variables) => variables,
        None => unknowns::infer(&mut layout, coefficients.generators(), target.options)?,
    };
    variables.extend(layout.eliminated.iter().map(|name| name.text.to_owned()));
    let mut evaluator = Evaluator::new(layout.list, target.options)?;
    (evaluator.imaginary, evaluator.notes) = (layout.imaginary, layout.notes);
    for (name, expression) in target.generators(&mut evaluator.builder, &variables, &coefficients, at)? {
        evaluator.bind(name, Value::Scalar(Scalar { expression, ring: None }));
    }
    for (index, name) in variables.iter().enumerate() {
        if evaluator.is_known(name) {
            return Err(Fault::invalid(at, super::names::repeated(name)));
        }
        evaluator.bind(name.clone(), Value::Symbol(Symbol { index, ring: None }));
    }
    let model = &mut evaluator.builder.model;
    (model.unknowns, model.eliminated, model.generators) =
        (variables, layout.eliminated.len(), coefficients.generators().to_vec());

    let is_modular = coefficients.domain().characteristic() != 0;
    let mut equations =
        Equations { evaluator, lexer: layout.list, dialect: layout.dialect, is_modular, labels: Vec::new() };
    for (name, value) in layout.definitions {
        equations.lexer = value;
        equations.definition(name)?;
        if equations.lexer.kind() != Kind::End {
            return Err(Fault::invalid(name.at, format!("{} must be one expression", quoted(name.text))));
        }
    }
    equations.lexer = layout.list;
    equations.all()?;
    equations.evaluator.has_label = !equations.labels.is_empty();
    Ok(target.reading(equations.evaluator, coefficients, layout.declared, at))
}

impl<'a> Equations<'a> {
    fn all(&mut self) -> Result<(), Fault> {
        let mut count = 0;
        while self.lexer.kind() != Kind::End {
            if self.lexer.at_let() {
                self.lexer.advance();
                let name = self.lexer.advance();
                self.lexer.accept(Kind::Equals).ok_or_else(|| self.unexpected("`=`"))?;
                self.definition(name)?;
            } else if !self.lexer.separator() {
                self.equation()?;
                self.end_of_equation()?;
                count += 1;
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

    /// The expression here, of an equation or a definition that began at `start`.
    fn parse(
        &mut self,
        start: usize,
        in_definition: bool,
        has_passed_equals: bool,
    ) -> Result<Syntax<'a>, Fault> {
        let is_handwritten = matches!(self.dialect, Dialect::Commas | Dialect::Lines);
        let habits = Habits {
            names: Some(&self.evaluator),
            lines_end_equations: self.dialect == Dialect::Lines || in_definition,
            has_decimal_commas: is_handwritten && !self.is_modular,
            is_handwritten,
            may_be_python: self.dialect == Dialect::List,
            in_definition,
            start,
            has_passed_equals,
        };
        let mut parser = Parser::new(self.lexer, habits);
        let syntax = parser.above(if in_definition { Level::Uncertainty } else { Level::Comparison })?;
        self.lexer = parser.lexer;
        Ok(syntax)
    }

    /// Reads the value of `name`.
    fn definition(&mut self, name: Token<'a>) -> Result<(), Fault> {
        if self.evaluator.is_known(name.text) {
            return Err(Fault::invalid(name.at, format!("{} is already defined", quoted(name.text))));
        }
        let first_own = self.evaluator.builder.model.quantities.len();
        let syntax = self.parse(name.at, true, true)?;
        let value = self.evaluator.evaluate(&syntax)?;
        let span = Span { start: name.at, end: self.lexer.previous_end };
        if !self.lexer.at_line_start() {
            self.end_of_equation()?;
        }
        self.evaluator.define(name.text.into(), value, first_own, span)
    }

    fn equation(&mut self) -> Result<(), Fault> {
        let start = self.lexer.token.at;
        let has_passed_equals = self.label()?;
        let syntax = self.parse(start, false, has_passed_equals)?;
        let value = self.evaluator.evaluate(&syntax)?;
        if let Value::Scalar(polynomial) = value {
            self.evaluator.builder.model.equations.push(polynomial.expression);
            return Ok(());
        }
        let read = self.evaluator.ideal_of(vec![value], None, syntax.span)?;
        self.evaluator.builder.model.equations.extend(read.equations);
        self.evaluator.builder.model.conditions.extend(read.conditions);
        Ok(())
    }

    /// Passes `NAME:`, or under [`named`](super::ReadOptions::named) `NAME =`. Tells whether it was the second.
    fn label(&mut self) -> Result<bool, Fault> {
        let (name, mark, evaluator) = (self.lexer.token, self.lexer.after(), &self.evaluator);
        if name.kind != Kind::Name {
            return Ok(false);
        }
        if let Some(rest) = colon_label(self.lexer) {
            self.lexer = rest;
        } else if mark.token.text != "="
            || evaluator.is_known(name.text)
            || evaluator.is_constant(name.text)
            || Named::function(name.text).is_some()
        {
            return Ok(false);
        } else if evaluator.options.named {
            self.lexer = mark.after();
        } else if product_of(name.text, |part| evaluator.is_known(part)).is_some() {
            return Ok(false);
        } else {
            let cause =
                format!("{} is not a declared variable: if it is a label, give --named", quoted(name.text));
            return Err(Fault::invalid(name.at, cause));
        }
        self.labels.push([name, mark.token]);
        Ok(mark.token.text == "=")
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

    fn unexpected(&self, expected: &str) -> Fault {
        Parser::new(self.lexer, Habits::default()).unexpected(expected)
    }
}
