//! Recognises the form of the input by its content, and finds what it declares.

use hashbrown::HashSet;

use super::error::Fault;
use super::lexer::{Kind, Lexer, Token};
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
    pub(super) fn new(dialect: Dialect, start: Lexer<'a>) -> Self {
        Self { dialect, definitions: Vec::new(), start, end: start.text.len() }
    }
}

pub(super) struct Header<'a> {
    pub(super) at: usize,
    pub(super) variables: Vec<String>,
    pub(super) characteristic: Token<'a>,
}

impl<'a> Header<'a> {
    pub(super) fn new(names: Vec<(usize, String)>, characteristic: Token<'a>) -> Result<Self, Fault> {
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

pub(super) fn recognise(text: &str) -> Result<Layout<'_>, Fault> {
    let start = Lexer::new(text);
    Ok(msolve(start)?.unwrap_or((None, Body::new(Dialect::Lines, start))))
}

/// A line of variables, a line with the characteristic, and the equations.
fn msolve(mut lexer: Lexer<'_>) -> Result<Option<Layout<'_>>, Fault> {
    let mut names = Vec::new();
    while let Some(name) = lexer.accept(Kind::Name) {
        names.push((name.at, name.text.to_owned()));
        if lexer.accept(Kind::Comma).is_none() || is_characteristic(lexer) {
            break;
        }
    }
    if names.is_empty() || !is_characteristic(lexer) {
        return Ok(None);
    }
    let header = Header::new(names, lexer.advance())?;
    Ok(Some((Some(header), Body::new(Dialect::Commas, lexer))))
}

fn is_characteristic(lexer: Lexer<'_>) -> bool {
    let mut rest = lexer.after();
    rest.accept(Kind::Comma).or_else(|| rest.accept(Kind::Semicolon));
    let is_field = lexer.kind() == Kind::Integer || lexer.token.text.eq_ignore_ascii_case("boolean");
    lexer.token.starts_line && is_field && rest.at_line_start()
}
