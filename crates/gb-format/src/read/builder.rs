//! Builds the model's expressions for what has no node of its own: tangents, degrees, fractional powers,
//! uncertain numbers, and the numbers that a table replaces.

use gb_arith::{BigInt, BigRational, Measurement};
use gb_model::internal::{Draft, Folder, Node, Quantity, Span};
use gb_model::{Expression, Function};
use gb_poly::Control;
use num_traits::{One, Signed, Zero};

use super::error::{Fault, quoted};
use super::limits::MAX_VARIABLES;
use super::names::Named;
use super::syntax::parser::NEEDS_NUMBERS;

pub(super) struct Builder<'a> {
    pub(super) model: Draft,
    pub(super) folder: Folder<'a>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(control: &'a Control) -> Result<Self, Fault> {
        Ok(Self { model: Draft::default(), folder: Folder::new(control)? })
    }

    pub(super) fn integer(&mut self, value: impl Into<BigInt>, span: Span) -> Expression {
        self.model.push(Node::Number { digits: value.into(), power: 0 }, span)
    }

    pub(super) fn reciprocal(&mut self, divisor: Expression, span: Span) -> Expression {
        self.model.push(Node::Call(Function::Reciprocal, divisor), span)
    }

    pub(super) fn quotient(&mut self, top: Expression, bottom: Expression, span: Span) -> Expression {
        let inverse = self.reciprocal(bottom, span);
        self.model.push(Node::Product(vec![top, inverse]), span)
    }

    pub(super) fn difference(&mut self, left: Expression, right: Expression, span: Span) -> Expression {
        let negative = self.model.push(Node::Negative(right), span);
        self.model.push(Node::Sum(vec![left, negative]), span)
    }

    pub(super) fn power(&mut self, base: Expression, exponent: i32, span: Span) -> Expression {
        let base = if exponent < 0 { self.reciprocal(base, span) } else { base };
        match exponent.unsigned_abs() {
            1 => base,
            size => self.model.push(Node::Power(base, size), span),
        }
    }

    /// π/180.
    pub(super) fn degree(&mut self, span: Span) -> Expression {
        let (pi, half_turn) = (self.model.push(Node::Pi, span), self.integer(180, span));
        self.quotient(pi, half_turn, span)
    }

    pub(super) fn call(&mut self, function: Named, argument: Expression, span: Span) -> Expression {
        let mut plain = |function| self.model.push(Node::Call(function, argument), span);
        let (top, bottom) = match function {
            Named::Plain(function) => return plain(function),
            Named::Tan => (Some(plain(Function::Sin)), plain(Function::Cos)),
            Named::Cot => (Some(plain(Function::Cos)), plain(Function::Sin)),
            Named::Sec => (None, plain(Function::Cos)),
            Named::Csc => (None, plain(Function::Sin)),
        };
        match top {
            Some(top) => self.quotient(top, bottom, span),
            None => self.reciprocal(bottom, span),
        }
    }

    /// The value, if it is a real fraction.
    pub(super) fn fraction(&mut self, expression: Expression) -> Result<Option<BigRational>, Fault> {
        let parts = self.folder.value(&self.model, expression)?;
        Ok(parts.filter(|[_, im]| im.is_zero()).map(|[re, _]| re))
    }

    pub(super) fn quantity(
        &mut self,
        name: &str,
        value: Measurement,
        span: Span,
    ) -> Result<Expression, Fault> {
        self.push_quantity(Quantity { name: name.to_owned(), value, is_column: false }, span)
    }

    fn push_quantity(&mut self, quantity: Quantity, span: Span) -> Result<Expression, Fault> {
        if self.model.unknowns.len() + self.model.quantities.len() >= MAX_VARIABLES {
            let cause = format!("the unknowns and uncertain numbers are over the limit of {MAX_VARIABLES}");
            return Err(Fault::limit(span.start, cause));
        }
        Ok(self.model.push_quantity(quantity, span))
    }

    /// `midpoint +/- radius`, which is written as `text`, with its sign at the offset `sign`.
    pub(super) fn uncertain(
        &mut self,
        [midpoint, radius]: [Expression; 2],
        text: &str,
        sign: usize,
        span: Span,
    ) -> Result<Expression, Fault> {
        let values = (self.folder.value(&self.model, midpoint)?, self.folder.value(&self.model, radius)?);
        if values.1.as_ref().is_some_and(|[radius, skew]| radius.is_negative() || !skew.is_zero()) {
            return Err(Fault::invalid(sign, "an uncertainty must be real, and cannot be negative"));
        }
        match values {
            (Some(_), Some([radius, _])) if radius.is_zero() => Ok(midpoint),
            (Some([re, im]), Some([radius, _])) => {
                self.quantity(text, Measurement::complex(re, im, radius), span)
            }
            _ => self.uncertain_later([midpoint, radius], text, sign, span),
        }
    }

    /// `midpoint + radius*(0 +/- 1)`, since one of the two is known only when solving.
    fn uncertain_later(
        &mut self,
        parts: [Expression; 2],
        text: &str,
        sign: usize,
        span: Span,
    ) -> Result<Expression, Fault> {
        let contents = parts.map(|part| self.model.contents(part));
        let is_known_later = contents.iter().any(|part| part.function || part.column);
        if contents.iter().any(|part| part.unknown) || !is_known_later {
            return Err(Fault::invalid(sign, NEEDS_NUMBERS));
        }
        let unit = self.quantity(text, Measurement::real(Zero::zero(), One::one()), span)?;
        let error = self.model.push(Node::Product(vec![parts[1], unit]), span);
        Ok(self.model.push(Node::Sum(vec![parts[0], error]), span))
    }

    /// A number that a table gives, whose value in the model is `typical`.
    pub(super) fn column(
        &mut self,
        name: &str,
        typical: Measurement,
        span: Span,
    ) -> Result<Expression, Fault> {
        self.push_quantity(Quantity { name: name.to_owned(), value: typical, is_column: true }, span)
    }

    /// The same in the place of `value`, which must be a real number, or one measurement from `first_own` on.
    pub(super) fn column_for(
        &mut self,
        name: &str,
        value: Expression,
        first_own: usize,
        span: Span,
    ) -> Result<Expression, Fault> {
        let cause = "is not a real number of its own, so it cannot change from row to row";
        let typical = self.own_number(value, first_own)?;
        self.column(
            name,
            typical.ok_or_else(|| Fault::invalid(span.start, format!("{} {cause}", quoted(name))))?,
            span,
        )
    }

    /// Follows the one operand that is not exact down to its measurement.
    fn own_number(&mut self, mut rest: Expression, first_own: usize) -> Result<Option<Measurement>, Fault> {
        // The value is always offset + scale·rest.
        let (mut offset, mut scale) = (BigRational::zero(), BigRational::one());
        loop {
            if let Some(value) = self.fraction(rest)? {
                return Ok(Some(Measurement::real(offset + scale * value, Zero::zero())));
            }
            let (node, mut inexact) = (self.model.node(rest).clone(), Vec::new());
            for &operand in node.operands() {
                match (self.fraction(operand)?, &node) {
                    (Some(value), Node::Sum(_)) => offset += &scale * value,
                    (Some(value), _) => scale *= value,
                    (None, _) => inexact.push(operand),
                }
            }
            rest = match (node, &inexact[..]) {
                (Node::Sum(_) | Node::Product(_), &[operand]) => operand,
                (Node::Negative(operand), _) => {
                    scale = -scale;
                    operand
                }
                (Node::Quantity(index), _) if index >= first_own => {
                    let own = &self.model.quantities[index].value;
                    let value = Measurement::real(offset + &scale * own.re(), scale * own.radius());
                    return Ok(own.im().is_zero().then_some(value));
                }
                _ => return Ok(None),
            };
        }
    }
}
