//! Recognises the form of the input by its content, and finds what it declares.

mod bare;
mod msolve;
mod phc;
pub(super) mod title;

use gb_poly::Order;
use hashbrown::HashSet;

use super::error::Fault;
use super::field::FieldText;
use super::lexer::{Lexer, Token};
use super::names::repeated;
use super::script::lists;

/// The small ways in which the forms' equations differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Separated by `,` or `;`, and free to run over several lines.
    Commas,
    /// One a line.
    Lines,
    /// A Python or Mathematica list.
    List,
    Singular,
    /// A script of any other tool.
    Script,
    Phc,
}

impl Dialect {
    pub(super) fn is_script(self) -> bool {
        matches!(self, Self::Singular | Self::Script)
    }
}

/// Where the equations are, and what the input declares beside them.
pub(super) struct Layout<'a> {
    pub(super) dialect: Dialect,
    /// Names with their values, from outside the lists.
    pub(super) definitions: Vec<(Token<'a>, Lexer<'a>)>,
    /// Each holds one equation or more.
    pub(super) lists: Vec<Lexer<'a>>,
    /// The offset of their declaration, and the variables.
    pub(super) variables: Option<(usize, Vec<String>)>,
    /// Whether a call listed the variables, and so made parameters of all other symbols.
    pub(super) has_parameters: bool,
    /// Those of them that were declared as symbols, if any symbol was.
    pub(super) unlisted: Option<Vec<String>>,
    /// The offset of its declaration, and the field.
    pub(super) field: Option<(usize, FieldText)>,
    /// The monomial order, or its text if `gb` does not have it.
    pub(super) order: Option<Result<Order, String>>,
    /// Names of the imaginary unit besides `I`, and of Euler's number, between spaces.
    pub(super) imaginary: &'static str,
    pub(super) euler: &'static str,
    pub(super) notes: Vec<String>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(dialect: Dialect, list: Lexer<'a>) -> Self {
        let (definitions, variables, has_parameters, unlisted, field, order, imaginary, euler, notes) =
            Default::default();
        let lists = vec![list];
        Self {
            dialect,
            definitions,
            lists,
            variables,
            has_parameters,
            unlisted,
            field,
            order,
            imaginary,
            euler,
            notes,
        }
    }

    /// Takes these names, each with its offset, as the variables.
    pub(super) fn declare(&mut self, names: Vec<(usize, String)>) -> Result<(), Fault> {
        let mut seen = HashSet::new();
        if let Some((at, name)) = names.iter().find(|(_, name)| !seen.insert(name)) {
            return Err(Fault::invalid(*at, repeated(name)));
        }
        drop(seen);
        let at = names.first().map_or(0, |(at, _)| *at);
        self.variables = Some((at, names.into_iter().map(|(_, name)| name).collect()));
        Ok(())
    }

    /// The offset of the first equation.
    pub(super) fn start(&self) -> usize {
        self.lists.first().map_or(0, |list| list.token.at)
    }

    pub(super) fn is_imaginary_unit(&self, name: &str) -> bool {
        name == "I" || lists(self.imaginary, name)
    }
}

/// Any form but a script. `declared` are the variables known from outside the text, if any.
pub(super) fn recognise<'a>(text: &'a str, declared: &[String]) -> Result<Layout<'a>, Fault> {
    let start = Lexer::new(text);
    for candidate in title::possible_starts(start) {
        for form in [msolve::recognise, phc::recognise] {
            if let Some(layout) = form(candidate)? {
                return Ok(layout);
            }
        }
    }
    let start = title::skip(start, declared);
    msolve::refuse_broken_header(start)?;
    bare::recognise(start)
}

/// Equations with no title and no header.
pub(super) fn bare(text: &str) -> Result<Layout<'_>, Fault> {
    bare::recognise(Lexer::new(text))
}
