//! Expressions as text, in the syntax that `gb` reads.

use gb_arith::BigInt;
use num_traits::Signed;

use crate::model::{Condition, Draft, Expression, Function, Node};

/// Shared branches can make a text exponentially long, so one for a message ends after so many bytes.
const LONGEST_TEXT: usize = 400;

/// The printer recurses, so it leaves out what lies deeper.
const DEEPEST: usize = 200;

/// A number with more zeros than this is written with a power of ten.
const MOST_ZEROS: u32 = 12;

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

struct Printer<'a> {
    model: &'a Draft,
    text: String,
}

impl Draft {
    /// The expression for a message.
    pub fn text(&self, expression: Expression) -> String {
        let mut printer = Printer { model: self, text: String::new() };
        printer.write(expression, Binding::Sum, 0);
        printer.text
    }

    /// The condition for a message.
    pub fn condition_text(&self, condition: &Condition) -> String {
        format!("{} {} {}", self.text(condition.left), condition.relation.sign(), self.text(condition.right))
    }
}

fn number_text(digits: &BigInt, power: i32) -> String {
    let (sign, places) = (if digits.is_negative() { "-" } else { "" }, power.unsigned_abs() as usize);
    let digits = digits.magnitude().to_string();
    if power >= 0 && power.unsigned_abs() <= MOST_ZEROS {
        format!("{sign}{digits}{}", "0".repeat(places))
    } else if power < 0 && places <= digits.len() + MOST_ZEROS as usize {
        let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = padded.split_at(padded.len() - places);
        format!("{sign}{whole}.{fraction}")
    } else {
        format!("({sign}{digits}*10^{power})")
    }
}

impl Printer<'_> {
    fn binding(node: &Node) -> Binding {
        match node {
            Node::Sum(_) | Node::Negative(_) => Binding::Sum,
            Node::Number { digits, .. } if digits.is_negative() => Binding::Sum,
            Node::Product(_) | Node::Call(Function::Reciprocal, _) => Binding::Product,
            Node::Power(..) => Binding::Power,
            _ => Binding::Atom,
        }
    }

    /// Writes the expression, in brackets if it binds less than its `place` needs.
    fn write(&mut self, expression: Expression, place: Binding, depth: usize) {
        if depth > DEEPEST || self.text.len() > LONGEST_TEXT {
            self.text.extend((!self.text.ends_with('…')).then_some('…'));
            return;
        }
        let (model, depth) = (self.model, depth + 1);
        let node = model.node(expression);
        let needs_brackets = Self::binding(node) < place;
        self.text.extend(needs_brackets.then_some('('));
        match node {
            Node::Number { digits, power } => self.text += &number_text(digits, *power),
            Node::Unknown(index) => self.text += &model.unknowns[*index],
            Node::Generator(index) => self.text += &model.generators[*index],
            Node::Quantity(index) => match &model.quantities[*index].name {
                name if name.contains([' ', '+', '±']) => self.text += &format!("({name})"),
                name => self.text += name,
            },
            Node::ImaginaryUnit => self.text += "I",
            Node::Pi => self.text += "pi",
            Node::Sum(terms) => self.sum(terms, depth),
            Node::Product(factors) => self.product(factors, depth),
            Node::Negative(operand) => {
                self.text += "-";
                self.write(*operand, Binding::Product, depth);
            }
            Node::Power(base, exponent) => {
                self.write(*base, Binding::Atom, depth);
                self.text += &format!("^{exponent}");
            }
            Node::Call(function, argument) => self.call(*function, *argument, depth),
        }
        self.text.extend(needs_brackets.then_some(')'));
    }

    fn call(&mut self, function: Function, argument: Expression, depth: usize) {
        let (opening, place, closing) = match function {
            Function::Reciprocal => ("1/", Binding::Power, ""),
            Function::Sqrt => ("sqrt(", Binding::Sum, ")"),
            Function::Exp => ("exp(", Binding::Sum, ")"),
            Function::Cos => ("cos(", Binding::Sum, ")"),
            Function::Sin => ("sin(", Binding::Sum, ")"),
        };
        self.text += opening;
        self.write(argument, place, depth);
        self.text += closing;
    }

    fn sum(&mut self, terms: &[Expression], depth: usize) {
        let Some((&first, others)) = terms.split_first() else { return self.text.push('0') };
        self.write(first, Binding::Sum, depth);
        for &term in others.iter().take(LONGEST_TEXT) {
            let (sign, term) = match self.model.node(term) {
                Node::Negative(operand) => (" - ", *operand),
                _ => (" + ", term),
            };
            if self.text.len() <= LONGEST_TEXT {
                self.text += sign;
            }
            self.write(term, Binding::Product, depth);
        }
    }

    fn product(&mut self, factors: &[Expression], depth: usize) {
        let Some((&first, others)) = factors.split_first() else { return self.text.push('1') };
        self.write(first, Binding::Product, depth);
        for &factor in others.iter().take(LONGEST_TEXT) {
            let (sign, factor) = match self.model.node(factor) {
                Node::Call(Function::Reciprocal, divisor) => ("/", *divisor),
                _ => ("*", factor),
            };
            if self.text.len() <= LONGEST_TEXT {
                self.text += sign;
            }
            self.write(factor, Binding::Power, depth);
        }
    }
}
