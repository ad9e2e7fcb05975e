//! The one syntax tree of all languages.

use gb_model::internal::Span;

use super::tokens::Kind;

#[derive(Debug)]
pub(in crate::read) struct Syntax<'a> {
    pub(in crate::read) span: Span,
    pub(in crate::read) form: Form<'a>,
    /// The longest way down. Walking a tree recurses, and so does dropping it.
    pub(super) height: usize,
}

#[derive(Debug)]
pub(in crate::read) enum Form<'a> {
    Number(&'a str),
    Name(&'a str),
    /// A string without its quotes, or Julia's `:name`.
    Text(&'a str),
    /// A sum of monomials, which is left as text: see [`flat`](super::flat).
    Flat,
    Negative(Box<Syntax<'a>>),
    /// Python's `*list`, or Julia's `list...`.
    Splat(Box<Syntax<'a>>),
    /// Operators of one level, to be applied from the left. So a long sum is no deep tree.
    Chain(Box<Syntax<'a>>, Vec<Link<'a>>),
    /// Entries in a bracket, by its closing character. One expression in round brackets is only itself.
    Bracket(char, Vec<Syntax<'a>>),
    /// Entries of a square bracket that spaces, lines or semicolons separate.
    Matrix(Vec<Syntax<'a>>),
    /// A call or an index, by its closing character.
    Apply(Box<Syntax<'a>>, char, Vec<Syntax<'a>>),
    Member(Box<Syntax<'a>>, &'a str),
    Comprehension(Box<Comprehension<'a>>),
}

/// An operator and its right operand.
#[derive(Debug)]
pub(in crate::read) struct Link<'a> {
    pub(in crate::read) operator: Kind,
    /// The offset of the operator.
    pub(in crate::read) at: usize,
    pub(in crate::read) operand: Syntax<'a>,
}

/// `[entry for target in values if condition]`.
#[derive(Debug)]
pub(in crate::read) struct Comprehension<'a> {
    pub(in crate::read) entry: Syntax<'a>,
    pub(in crate::read) clauses: Vec<Clause<'a>>,
}

#[derive(Debug)]
pub(in crate::read) enum Clause<'a> {
    For { target: Syntax<'a>, values: Syntax<'a> },
    If(Syntax<'a>),
}

impl<'a> Syntax<'a> {
    pub(super) fn new(span: Span, form: Form<'a>) -> Self {
        let highest = |entries: &[Self]| entries.iter().map(|entry| entry.height).max().unwrap_or(0);
        let below = match &form {
            Form::Number(_) | Form::Name(_) | Form::Text(_) | Form::Flat => 0,
            Form::Negative(inner) | Form::Splat(inner) | Form::Member(inner, _) => inner.height,
            Form::Chain(first, links) => {
                links.iter().map(|link| link.operand.height).fold(first.height, usize::max)
            }
            Form::Bracket(_, entries) | Form::Matrix(entries) => highest(entries),
            Form::Apply(target, _, entries) => highest(entries).max(target.height),
            Form::Comprehension(all) => {
                all.clauses.iter().fold(all.entry.height, |height, clause| match clause {
                    Clause::For { target, values } => 1 + height.max(target.height).max(values.height),
                    Clause::If(condition) => 1 + height.max(condition.height),
                })
            }
        };
        Self { span, form, height: below + 1 }
    }

    pub(in crate::read) fn name(&self) -> Option<&'a str> {
        if let Form::Name(name) = self.form { Some(name) } else { None }
    }

    /// The operator and the operands, if there is exactly one operator.
    pub(in crate::read) fn binary(&self) -> Option<(&Self, Kind, &Self)> {
        let Form::Chain(left, links) = &self.form else { return None };
        let [link] = &links[..] else { return None };
        Some((left, link.operator, &link.operand))
    }

    /// The entries of a round bracket, or else the expression itself.
    pub(in crate::read) fn entries(&self) -> &[Self] {
        if let Form::Bracket(')', entries) = &self.form { entries } else { std::slice::from_ref(self) }
    }

    pub(in crate::read) fn joined(self, operator: Kind, at: usize, operand: Self) -> Self {
        let span = Span { start: self.span.start, end: operand.span.end };
        Self::new(span, Form::Chain(self.into(), vec![Link { operator, at, operand }]))
    }
}
