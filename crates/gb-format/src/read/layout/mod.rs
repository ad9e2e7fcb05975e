//! Recognises the form of the input by its content, and finds what it declares.

mod bare;
mod msolve;
mod phc;
pub(super) mod title;

use hashbrown::HashSet;

use super::error::Fault;
use super::names::repeated;
use super::syntax::lexer::Lexer;
use super::syntax::tokens::Token;
use super::target::Declared;

/// The small ways in which the forms' equations differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Separated by `,` or `;`, and free to run over several lines.
    Commas,
    /// One a line.
    Lines,
    /// A Python or Mathematica list.
    List,
    Phc,
}

/// Where the equations are, and what the input declares beside them.
pub(super) struct Layout<'a> {
    pub(super) dialect: Dialect,
    /// Names with their values, from outside the list.
    pub(super) definitions: Vec<(Token<'a>, Lexer<'a>)>,
    pub(super) list: Lexer<'a>,
    pub(super) declared: Declared,
    /// Further unknowns, which are to be eliminated.
    pub(super) eliminated: Vec<Token<'a>>,
    /// The names of the imaginary unit, between spaces.
    pub(super) imaginary: &'static str,
    pub(super) notes: Vec<String>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(dialect: Dialect, list: Lexer<'a>) -> Self {
        let (definitions, declared, eliminated, notes) = Default::default();
        Self { dialect, definitions, list, declared, eliminated, imaginary: list.language.imaginary, notes }
    }

    /// Takes these names, each with its offset, as the variables.
    pub(super) fn declare(&mut self, names: Vec<(usize, String)>) -> Result<(), Fault> {
        let mut seen = HashSet::new();
        if let Some((at, name)) = names.iter().find(|(_, name)| !seen.insert(name)) {
            return Err(Fault::invalid(*at, repeated(name)));
        }
        drop(seen);
        let at = names.first().map_or(0, |(at, _)| *at);
        self.declared.variables = Some((at, names.into_iter().map(|(_, name)| name).collect()));
        Ok(())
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
