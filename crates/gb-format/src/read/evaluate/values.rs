//! What an expression can be worth.

use std::rc::Rc;

use gb_arith::BigInt;
use gb_model::Expression;
use gb_model::internal::{Condition, Relation};
use gb_poly::Order;

use crate::read::field::FieldText;
use crate::read::syntax::tree::Syntax;

/// A ring's place among those of the script.
pub(in crate::read) type RingId = usize;

/// A monomial order, or its text if `gb` does not have it.
pub(in crate::read) type DeclaredOrder = Result<Order, String>;

#[derive(Clone, Debug)]
pub(in crate::read) enum Value<'a> {
    /// It can be an index or an exponent, which no field may reduce.
    Integer(BigInt),
    Symbol(Symbol),
    Scalar(Scalar),
    Comparison(Rc<Comparison>),
    /// `x -> 1`, or an entry of a dictionary. Neither side is a pair itself.
    Pair(Rc<[Value<'a>; 2]>),
    /// By its place, since two names may stand for one list.
    List(usize),
    Ideal(Rc<Ideal>),
    Ring(RingId),
    Text(&'a str),
    Truth,
    /// A package whose functions are those of the language; or, if false, only the elementary ones.
    Package(bool),
    /// Another name for a word of the vocabulary.
    Word(&'a str),
    /// What a statement gives that has no result.
    Nothing,
    /// Mathematica's `name := expression`.
    Delayed(Rc<Syntax<'a>>),
    /// It is an error to use this.
    Unknown(Rc<Reason>),
}

impl Value<'_> {
    /// For a message.
    pub(in crate::read) fn noun(&self) -> &'static str {
        match self {
            Self::Integer(_) => "a number",
            Self::Symbol(_) | Self::Scalar(_) => "an expression",
            Self::Comparison(_) => "an equation or an inequality",
            Self::Pair(_) => "a rule",
            Self::List(_) => "a list",
            Self::Ideal(ideal) if ideal.is_basis => "a basis",
            Self::Ideal(_) => "an ideal",
            Self::Ring(_) => "a ring",
            Self::Text(_) => "a string",
            Self::Truth => "a truth value",
            Self::Package(_) | Self::Word(_) => "a function or a package",
            Self::Nothing | Self::Delayed(_) | Self::Unknown(_) => "no value",
        }
    }
}

/// Why a value is not known, and where that began.
#[derive(Debug)]
pub(in crate::read) struct Reason {
    pub(in crate::read) at: usize,
    pub(in crate::read) cause: String,
    /// Whether the value is a function, which may do anything when it is called.
    pub(in crate::read) is_function: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) struct Symbol {
    /// Its place among the model's unknowns.
    pub(in crate::read) index: usize,
    pub(in crate::read) ring: Option<RingId>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::read) struct Scalar {
    pub(in crate::read) expression: Expression,
    /// None for plain numbers and symbolic expressions.
    pub(in crate::read) ring: Option<RingId>,
}

#[derive(Debug)]
pub(in crate::read) struct Comparison {
    pub(in crate::read) left: Scalar,
    /// `None` for an equation.
    pub(in crate::read) relation: Option<Relation>,
    pub(in crate::read) right: Scalar,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Shape {
    Ordered,
    /// A set, whose entries have no place; or conditions that must all hold.
    Unordered,
    /// Entries that go into the list or the call around them.
    Sequence,
    /// Its entries are read, but not its rows.
    Matrix,
    /// A bracket that means something else.
    Other,
}

#[derive(Debug)]
pub(in crate::read) struct List<'a> {
    pub(in crate::read) shape: Shape,
    pub(in crate::read) entries: Vec<Value<'a>>,
    /// Why it may have been changed.
    pub(in crate::read) spoiled: Option<Rc<Reason>>,
}

/// A field is a ring without variables.
#[derive(Clone, Debug)]
pub(in crate::read) struct Ring {
    /// The offset of its declaration.
    pub(in crate::read) at: usize,
    pub(in crate::read) field: FieldText,
    /// The ring that first had this field, with its generators.
    pub(in crate::read) base: RingId,
    pub(in crate::read) variables: Vec<usize>,
    pub(in crate::read) order: Option<DeclaredOrder>,
}

/// Equations, with all that a call has said of them.
#[derive(Clone, Debug, Default)]
pub(in crate::read) struct Ideal {
    /// The offset of what made it.
    pub(in crate::read) at: usize,
    pub(in crate::read) equations: Vec<Expression>,
    pub(in crate::read) conditions: Vec<Condition>,
    pub(in crate::read) ring: Option<RingId>,
    /// A field in place of the ring's, with its offset.
    pub(in crate::read) field: Option<(usize, FieldText)>,
    /// The unknowns, if they were listed.
    pub(in crate::read) unknowns: Option<Vec<usize>>,
    pub(in crate::read) eliminated: Vec<usize>,
    pub(in crate::read) order: Option<DeclaredOrder>,
    /// Whether the tool has these very generators, in this order.
    pub(in crate::read) is_listed: bool,
    /// Whether it is the result of computing a basis.
    pub(in crate::read) is_basis: bool,
    pub(in crate::read) notes: Vec<String>,
}

impl Ideal {
    /// Whether it is no more than its equations, so that they can be combined with others.
    pub(in crate::read) fn is_plain(&self) -> bool {
        self.eliminated.is_empty()
            && self.field.is_none()
            && self.unknowns.is_none()
            && self.conditions.is_empty()
    }
}
