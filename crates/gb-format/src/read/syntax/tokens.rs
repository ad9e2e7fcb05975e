//! The kinds of tokens, which all languages share, and how tightly each operator binds.

use gb_model::internal::{Relation, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Kind {
    Integer,
    /// A number with a point or a power of ten.
    Decimal,
    Name,
    /// A string, with its quotes.
    Quoted,
    Superscript,
    Degree,
    /// A bracket, with the one that would close it.
    Open(char),
    Close(char),
    Comma,
    /// What ends a statement, or a row of a matrix.
    Semicolon,
    Colon,
    Dot,
    /// Julia's `...`.
    Splat,
    Assign,
    /// An assignment whose value is worked out at each use, or that defines a function.
    Define,
    /// `+=`, `-=` or `*=`, by its first character.
    Update(char),
    /// Mathematica's `//`.
    Pipe,
    /// Mathematica's `/.`.
    Replace,
    /// Pairs an option with its value, or an unknown with its replacement.
    Rule,
    /// Makes a function.
    Lambda,
    And,
    Equals,
    Relation(Relation),
    PlusMinus,
    /// Joins lists; in Magma's `ideal<R | …>` it only separates.
    Join,
    Range,
    Plus,
    Minus,
    Times,
    Divide,
    /// Division of integers, rounded down.
    Quotient,
    Remainder,
    /// Stands for no token: two operands side by side.
    Implied,
    /// Julia's `//`.
    Fraction,
    Power,
    /// Macaulay2's `_` and `#`.
    Subscript,
    Other,
    End,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum Level {
    Pipe,
    Replace,
    Rule,
    And,
    Comparison,
    Uncertainty,
    Join,
    Range,
    Sum,
    /// Macaulay2's `ZZ/7[x]` is `(ZZ/7)[x]`.
    Adjunction,
    Product,
    Fraction,
    Sign,
    Power,
    Operand,
}

impl Level {
    pub(in crate::read) fn tighter(self) -> Self {
        match self {
            Self::Pipe => Self::Replace,
            Self::Replace => Self::Rule,
            Self::Rule => Self::And,
            Self::And => Self::Comparison,
            Self::Comparison => Self::Uncertainty,
            Self::Uncertainty => Self::Join,
            Self::Join => Self::Range,
            Self::Range => Self::Sum,
            Self::Sum => Self::Adjunction,
            Self::Adjunction => Self::Product,
            Self::Product => Self::Fraction,
            Self::Fraction => Self::Sign,
            Self::Sign => Self::Power,
            Self::Power | Self::Operand => Self::Operand,
        }
    }
}

impl Kind {
    /// The level of an operator that stands between two operands.
    pub(in crate::read) fn level(self) -> Option<Level> {
        Some(match self {
            Self::Pipe => Level::Pipe,
            Self::Replace => Level::Replace,
            Self::Rule | Self::Lambda => Level::Rule,
            Self::And => Level::And,
            Self::Equals | Self::Relation(_) => Level::Comparison,
            Self::PlusMinus => Level::Uncertainty,
            Self::Join => Level::Join,
            Self::Range => Level::Range,
            Self::Plus | Self::Minus => Level::Sum,
            Self::Times | Self::Divide | Self::Quotient | Self::Remainder | Self::Implied => Level::Product,
            Self::Fraction => Level::Fraction,
            Self::Power | Self::Superscript | Self::Subscript => Level::Power,
            _ => return None,
        })
    }

    pub(in crate::read) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal)
    }

    pub(in crate::read) fn is_assignment(self) -> bool {
        matches!(self, Self::Assign | Self::Define | Self::Update(_))
    }

    /// Whether this is an operator that, unlike a hyphen or a slash, is rare in prose.
    pub(in crate::read) fn is_algebra(self) -> bool {
        let is_operator = matches!(self, Self::Plus | Self::Times | Self::Power | Self::Superscript);
        is_operator
            || matches!(
                self,
                Self::Equals | Self::Relation(Relation::Unequal | Relation::AtMost | Relation::AtLeast)
            )
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::read) struct Token<'a> {
    pub(in crate::read) kind: Kind,
    pub(in crate::read) text: &'a str,
    pub(in crate::read) at: usize,
    pub(in crate::read) starts_line: bool,
}

impl Token<'_> {
    pub(in crate::read) fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub(in crate::read) fn span(&self) -> Span {
        Span { start: self.at, end: self.end() }
    }
}
