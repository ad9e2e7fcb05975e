//! Expression trees. They share their branches, and each node comes after its operands, so no walk recurses.

use gb_arith::{BigInt, BigRational, Measurement};
use gb_poly::Monomial;

/// One node of a [`Model`], with all that is below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expression(u32);

impl Expression {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// 1/x. Where x is zero there is no solution.
    Reciprocal,
    /// The principal root: its real part is positive, or it is on the upper imaginary axis.
    Sqrt,
    /// e^x.
    Exp,
    /// The cosine.
    Cos,
    /// The sine.
    Sin,
}

/// A whole number of any length, which needs no memory of its own if it is short.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Natural {
    /// It fits a word.
    Short(u64),
    /// It does not.
    Long(Box<BigInt>),
}

impl Natural {
    /// The same number.
    pub fn to_integer(&self) -> BigInt {
        match self {
            Self::Short(value) => (*value).into(),
            Self::Long(value) => (**value).clone(),
        }
    }
}

/// A fraction times a monomial in the unknowns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenTerm {
    /// Whether it has a minus sign.
    pub is_negative: bool,
    /// The numerator.
    pub numerator: Natural,
    /// The denominator, if one was written, with its offset in the text.
    pub denominator: Option<Box<(BigInt, usize)>>,
    /// The monomial.
    pub monomial: Monomial,
}

/// What an expression is, at its top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// A number as it was written: digits·10^power. A long power is worked out only in the field.
    Number {
        /// The digits.
        digits: BigInt,
        /// The power of ten.
        power: i32,
    },
    /// One of the unknowns.
    Unknown(usize),
    /// One of the model's quantities.
    Quantity(usize),
    /// A symbolic parameter, or the generator of an extension.
    Generator(usize),
    /// √−1.
    ImaginaryUnit,
    /// π.
    Pi,
    /// A polynomial in the unknowns that was written out. Long input is little else.
    Terms(Vec<WrittenTerm>),
    /// The sum of these.
    Sum(Vec<Expression>),
    /// The product of these.
    Product(Vec<Expression>),
    /// −x.
    Negative(Expression),
    /// x^k.
    Power(Expression, u32),
    /// f(x).
    Call(Function, Expression),
}

impl Node {
    /// The expressions right below this one.
    pub fn operands(&self) -> &[Expression] {
        match self {
            Self::Sum(operands) | Self::Product(operands) => operands,
            Self::Negative(operand) | Self::Power(operand, _) | Self::Call(_, operand) => {
                std::slice::from_ref(operand)
            }
            _ => &[],
        }
    }
}

/// What occurs anywhere in an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Contents {
    /// An unknown.
    pub unknown: bool,
    /// A quantity or a generator.
    pub parameter: bool,
    /// A quantity that a table gives, or a generator, which a table may give.
    pub column: bool,
    /// A denominator that is not a plain number.
    pub denominator: bool,
    /// π, a root, an exponential, a sine or a cosine.
    pub function: bool,
}

/// Where an expression stands in its text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

/// A number that is measured, or that changes from row to row of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantity {
    /// Its name, or else its text.
    pub name: String,
    /// Its value, unless a row gives another.
    pub value: Measurement,
    /// Whether a table gives it.
    pub is_column: bool,
}

/// How two sides compare, if they are not equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// ≠
    Unequal,
    /// <
    Less,
    /// ≤
    AtMost,
    /// \>
    Greater,
    /// ≥
    AtLeast,
}

impl Relation {
    /// As `gb` writes it.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }
}

/// An inequality, or a `!=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    /// The left side.
    pub left: Expression,
    /// The relation.
    pub relation: Relation,
    /// The right side.
    pub right: Expression,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    node: Node,
    contents: Contents,
    span: Span,
}

/// All of a [`Model`], open to the reader that fills it and to the solver.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draft {
    entries: Vec<Entry>,
    /// The names of the unknowns.
    pub unknowns: Vec<String>,
    /// How many of the last unknowns are to be eliminated.
    pub eliminated: usize,
    /// The names of the field's generators.
    pub generators: Vec<String>,
    /// The numbers that are not fixed.
    pub quantities: Vec<Quantity>,
    /// What must vanish.
    pub equations: Vec<Expression>,
    /// What else must hold.
    pub conditions: Vec<Condition>,
}

impl Draft {
    /// Adds a node whose operands are already here.
    pub fn push(&mut self, node: Node, span: Span) -> Expression {
        let mut contents = Contents {
            unknown: matches!(node, Node::Unknown(_) | Node::Terms(_)),
            parameter: matches!(node, Node::Quantity(_) | Node::Generator(_)),
            column: matches!(node, Node::Quantity(index) if self.quantities[index].is_column)
                || matches!(node, Node::Generator(_)),
            denominator: matches!(node, Node::Call(Function::Reciprocal, divisor) if self.contents(divisor) != Contents::default()),
            function: matches!(node, Node::Pi)
                || matches!(node, Node::Call(function, _) if function != Function::Reciprocal),
        };
        for &operand in node.operands() {
            let below = self.contents(operand);
            contents.unknown |= below.unknown;
            contents.parameter |= below.parameter;
            contents.column |= below.column;
            contents.denominator |= below.denominator;
            contents.function |= below.function;
        }
        self.entries.push(Entry { node, contents, span });
        Expression(self.entries.len() as u32 - 1)
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// Adds a quantity, and gives the expression for it.
    pub fn push_quantity(&mut self, quantity: Quantity, span: Span) -> Expression {
        self.quantities.push(quantity);
        self.push(Node::Quantity(self.quantities.len() - 1), span)
    }

    /// The top of an expression.
    pub fn node(&self, expression: Expression) -> &Node {
        &self.entries[expression.index()].node
    }

    /// What occurs in it.
    pub fn contents(&self, expression: Expression) -> Contents {
        self.entries[expression.index()].contents
    }

    /// Where it was written.
    pub fn span(&self, expression: Expression) -> Span {
        self.entries[expression.index()].span
    }

    /// The equations, and then both sides of each condition.
    pub fn roots(&self) -> Vec<Expression> {
        let sides = self.conditions.iter().flat_map(|condition| [condition.left, condition.right]);
        self.equations.iter().copied().chain(sides).collect()
    }

    /// The same model with these numbers in the place of its quantities, whose radii are ignored.
    #[must_use]
    pub fn with_numbers(&self, numbers: &[Measurement]) -> Self {
        let (mut model, mut images) =
            (Self { entries: Vec::new(), ..self.clone() }, Vec::<Expression>::new());
        for Entry { node, span, .. } in &self.entries {
            let image = |operand: &Expression| images[operand.index()];
            let node = match node {
                Node::Quantity(index) => {
                    let parts = [numbers[*index].re(), numbers[*index].im()];
                    let [re, im] = parts.map(|part| model.push_fraction(part, *span));
                    let unit = model.push(Node::ImaginaryUnit, *span);
                    Node::Sum(vec![re, model.push(Node::Product(vec![im, unit]), *span)])
                }
                Node::Sum(terms) => Node::Sum(terms.iter().map(image).collect()),
                Node::Product(factors) => Node::Product(factors.iter().map(image).collect()),
                Node::Negative(operand) => Node::Negative(image(operand)),
                Node::Power(base, exponent) => Node::Power(image(base), *exponent),
                Node::Call(function, argument) => Node::Call(*function, image(argument)),
                leaf => leaf.clone(),
            };
            images.push(model.push(node, *span));
        }
        let sides =
            model.conditions.iter_mut().flat_map(|condition| [&mut condition.left, &mut condition.right]);
        model.equations.iter_mut().chain(sides).for_each(|root| *root = images[root.index()]);
        model
    }

    fn push_fraction(&mut self, value: &BigRational, span: Span) -> Expression {
        let [top, bottom] = [value.numer(), value.denom()]
            .map(|part| self.push(Node::Number { digits: part.clone(), power: 0 }, span));
        let inverse = self.push(Node::Call(Function::Reciprocal, bottom), span);
        self.push(Node::Product(vec![top, inverse]), span)
    }

    /// All that `roots` are made of, operands first, each with the number of places that use it.
    pub fn below(&self, roots: &[Expression]) -> Vec<(Expression, usize)> {
        // The latest node that is waiting has no user left to find.
        let mut waiting: std::collections::BinaryHeap<_> = roots.iter().copied().collect();
        let mut found: Vec<(Expression, usize)> = Vec::new();
        while let Some(expression) = waiting.pop() {
            match found.last_mut() {
                Some((last, uses)) if *last == expression => *uses += 1,
                _ => {
                    found.push((expression, 1));
                    waiting.extend(self.node(expression).operands());
                }
            }
        }
        found.reverse();
        found
    }
}

/// Expressions in named unknowns. Each method that builds one panics if it is given an expression or an unknown
/// that the model does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model(pub(crate) Draft);

impl Model {
    /// A model with no expression yet.
    pub fn new(unknowns: Vec<String>) -> Self {
        Self(Draft { unknowns, ..Draft::default() })
    }

    fn add(&mut self, node: Node) -> Expression {
        self.0.push(node, Span::default())
    }

    /// The unknown at this place among the names.
    pub fn unknown(&mut self, index: usize) -> Expression {
        assert!(index < self.0.unknowns.len(), "the model has no such unknown");
        self.add(Node::Unknown(index))
    }

    /// A whole number.
    pub fn integer(&mut self, value: impl Into<BigInt>) -> Expression {
        self.add(Node::Number { digits: value.into(), power: 0 })
    }

    /// π.
    pub fn pi(&mut self) -> Expression {
        self.add(Node::Pi)
    }

    /// The sum of `terms`.
    pub fn sum(&mut self, terms: Vec<Expression>) -> Expression {
        self.add(Node::Sum(terms))
    }

    /// The product of `factors`.
    pub fn product(&mut self, factors: Vec<Expression>) -> Expression {
        self.add(Node::Product(factors))
    }

    /// `function` of `argument`.
    pub fn call(&mut self, function: Function, argument: Expression) -> Expression {
        self.add(Node::Call(function, argument))
    }
}
