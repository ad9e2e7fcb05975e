//! Expressions as text, in the syntax that `gb` reads.

use gb_arith::BigInt;
use hashbrown::HashMap;
use num_traits::Signed;

use crate::model::{Condition, Draft, Expression, Function, Model, Natural, Node, WrittenTerm};

/// Shared branches can make a text exponentially long, so one for a message ends after so many bytes.
const LONGEST_TEXT: usize = 400;

/// The printer recurses, so it leaves out what lies deeper.
const DEEPEST: usize = 200;

/// In a whole model, a part that lies deeper gets a line of its own.
const DEEPEST_IN_A_LINE: usize = 50;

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

/// What a text calls the things that have no name of their own.
pub struct Names<'a> {
    /// One for each quantity.
    pub quantities: &'a [String],
    /// The stem of the names of shared expressions, which no other name begins with.
    pub stem: &'a str,
}

struct Printer<'a> {
    model: &'a Draft,
    text: String,
    /// The text ends after so many bytes.
    room: usize,
    /// Without these, a quantity is written as it was read.
    quantities: Option<&'a [String]>,
    /// The expressions that a `let` has named.
    named: HashMap<Expression, String>,
}

impl Model {
    /// The expression in `gb`'s syntax, cut short if it is very long.
    pub fn text(&self, expression: Expression) -> String {
        self.0.text(expression)
    }
}

impl Draft {
    /// The expression for a message.
    pub fn text(&self, expression: Expression) -> String {
        let mut printer = Printer {
            model: self,
            text: String::new(),
            room: LONGEST_TEXT,
            quantities: None,
            named: HashMap::new(),
        };
        printer.write(expression, Binding::Sum, 0);
        printer.text
    }

    /// The condition for a message.
    pub fn condition_text(&self, condition: &Condition) -> String {
        format!("{} {} {}", self.text(condition.left), condition.relation.sign(), self.text(condition.right))
    }

    /// All equations and conditions, one a line, after a `let` for each part that is shared or lies deep.
    pub fn whole_text(&self, names: &Names<'_>) -> String {
        let quantities = Some(names.quantities);
        let mut printer =
            Printer { model: self, text: String::new(), room: usize::MAX, quantities, named: HashMap::new() };
        let mut depths = HashMap::new();
        for (expression, uses) in self.below(&self.roots()) {
            let node = self.node(expression);
            let depth = 1 + node.operands().iter().map(|operand| depths[operand]).max().unwrap_or(0);
            let is_named = depth > DEEPEST_IN_A_LINE
                || uses > 1 && (depth > 1 || matches!(node, Node::Terms(_) | Node::Number { .. }));
            depths.insert(expression, if is_named { 1 } else { depth });
            if is_named {
                let name = format!("{}{}", names.stem, printer.named.len() + 1);
                printer.text += &format!("let {name} = ");
                printer.write(expression, Binding::Sum, 0);
                printer.text += ",\n";
                printer.named.insert(expression, name);
            }
        }
        for &equation in &self.equations {
            printer.write(equation, Binding::Sum, 0);
            printer.text += " = 0,\n";
        }
        for condition in &self.conditions {
            printer.write(condition.left, Binding::Sum, 0);
            printer.text += &format!(" {} ", condition.relation.sign());
            printer.write(condition.right, Binding::Sum, 0);
            printer.text += ",\n";
        }
        printer.text.truncate(printer.text.len().saturating_sub(",\n".len()));
        printer.text + "\n"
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
            Node::Terms(_) | Node::Sum(_) | Node::Negative(_) => Binding::Sum,
            Node::Number { digits, .. } if digits.is_negative() => Binding::Sum,
            Node::Product(_) | Node::Call(Function::Reciprocal, _) => Binding::Product,
            Node::Power(..) => Binding::Power,
            _ => Binding::Atom,
        }
    }

    /// Writes the expression, in brackets if it binds less than its `place` needs.
    fn write(&mut self, expression: Expression, place: Binding, depth: usize) {
        if depth > DEEPEST || self.text.len() > self.room {
            self.text.extend((!self.text.ends_with('…')).then_some('…'));
            return;
        }
        if let Some(name) = self.named.get(&expression) {
            return self.text += name;
        }
        let (model, depth) = (self.model, depth + 1);
        let node = model.node(expression);
        let needs_brackets = Self::binding(node) < place;
        self.text.extend(needs_brackets.then_some('('));
        match node {
            Node::Number { digits, power } => self.text += &number_text(digits, *power),
            Node::Unknown(index) => self.text += &model.unknowns[*index],
            Node::Generator(index) => self.text += &model.generators[*index],
            Node::Quantity(index) => {
                match self.quantities.map_or(&model.quantities[*index].name, |names| &names[*index]) {
                    name if name.contains([' ', '+', '±']) => self.text += &format!("({name})"),
                    name => self.text += name,
                }
            }
            Node::Terms(terms) => self.terms(terms),
            Node::ImaginaryUnit if self.is_taken("I") => self.text += "sqrt(-1)",
            Node::ImaginaryUnit => self.text += "I",
            Node::Pi if self.is_taken("pi") => self.text += "(180°)",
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

    fn is_taken(&self, name: &str) -> bool {
        self.model.unknowns.iter().chain(&self.model.generators).any(|taken| taken == name)
    }

    fn terms(&mut self, terms: &[WrittenTerm]) {
        for (index, term) in terms.iter().enumerate() {
            if self.text.len() > self.room {
                return self.text.push('…');
            }
            self.text += match (index, term.is_negative) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            };
            let mut factors = Vec::new();
            match term.denominator.as_deref() {
                Some((denominator, _)) => {
                    factors.push(format!("{}/{denominator}", term.numerator.to_integer()))
                }
                None if term.numerator == Natural::Short(1) && !term.monomial.is_one() => {}
                None => factors.push(term.numerator.to_integer().to_string()),
            }
            factors.extend(term.monomial.powers().map(|(index, exponent)| match exponent {
                1 => self.model.unknowns[index].clone(),
                _ => format!("{}^{exponent}", self.model.unknowns[index]),
            }));
            self.text += &factors.join("*");
        }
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
        for &term in others.iter().take(self.room) {
            let (sign, term) = match self.model.node(term) {
                Node::Negative(operand) if !self.named.contains_key(&term) => (" - ", *operand),
                _ => (" + ", term),
            };
            if self.text.len() <= self.room {
                self.text += sign;
            }
            self.write(term, Binding::Product, depth);
        }
    }

    fn product(&mut self, factors: &[Expression], depth: usize) {
        let Some((&first, others)) = factors.split_first() else { return self.text.push('1') };
        self.write(first, Binding::Product, depth);
        for &factor in others.iter().take(self.room) {
            let (sign, factor) = match self.model.node(factor) {
                Node::Call(Function::Reciprocal, divisor) if !self.named.contains_key(&factor) => {
                    ("/", *divisor)
                }
                _ => ("*", factor),
            };
            if self.text.len() <= self.room {
                self.text += sign;
            }
            self.write(factor, Binding::Power, depth);
        }
    }
}
