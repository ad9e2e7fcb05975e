//! Recognises the form of the input by its content, and finds what it declares.

mod bare;
mod msolve;
mod phc;
mod singular;
mod title;

use hashbrown::HashSet;

use super::error::Fault;
use super::lexer::{Lexer, Token};
use super::names::repeated;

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
    Phc,
}

impl Dialect {
    pub(super) fn is_imaginary_unit(self, name: &str) -> bool {
        name == "I" || name == "i" && self == Self::Phc
    }
}

/// Where the equations are.
pub(super) struct Body<'a> {
    pub(super) dialect: Dialect,
    /// Each is at a `NAME = VALUE` outside the list of equations.
    pub(super) definitions: Vec<Lexer<'a>>,
    pub(super) start: Lexer<'a>,
    pub(super) end: usize,
}

impl<'a> Body<'a> {
    fn new(dialect: Dialect, start: Lexer<'a>) -> Self {
        Self { dialect, definitions: Vec::new(), start, end: start.text.len() }
    }
}

pub(super) struct Header<'a> {
    pub(super) at: usize,
    pub(super) variables: Vec<String>,
    pub(super) characteristic: Token<'a>,
}

impl<'a> Header<'a> {
    fn new(names: Vec<(usize, String)>, characteristic: Token<'a>) -> Result<Self, Fault> {
        let mut seen = HashSet::new();
        if let Some((at, name)) = names.iter().find(|(_, name)| !seen.insert(name)) {
            return Err(Fault::invalid(*at, repeated(name)));
        }
        drop(seen);
        let at = names.first().map_or(0, |(at, _)| *at);
        Ok(Self { at, variables: names.into_iter().map(|(_, name)| name).collect(), characteristic })
    }
}

pub(super) type Layout<'a> = (Option<Header<'a>>, Body<'a>);

/// `declared` are the variables known from outside the text, if any.
pub(super) fn recognise<'a>(text: &'a str, declared: &[String]) -> Result<Layout<'a>, Fault> {
    let start = Lexer::new(text);
    for candidate in title::possible_starts(start) {
        for form in [singular::recognise, msolve::recognise, phc::recognise] {
            if let Some(layout) = form(candidate)? {
                return Ok(layout);
            }
        }
    }
    let start = title::skip(start, declared);
    msolve::refuse_broken_header(start)?;
    Ok((None, bare::recognise(start)?))
}
