//! Which names are allowed, and what a name that is no variable may have meant.

use gb_model::Function;
use gb_poly::Error;
use hashbrown::HashSet;

use super::error::{Fault, quoted};
use super::syntax::languages::lists;
use super::syntax::letters::stem;
use super::syntax::lexer::Lexer;
use super::syntax::tokens::Kind;

const FUNCTIONS: &str = "sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln sqrt \
    cbrt abs conjugate eq rational";

/// A longer name is not searched for a product of names.
const LONGEST_PRODUCT: usize = 32;

/// Whether the reader would read it back as one name.
pub(super) fn is_valid_name(name: &str) -> bool {
    let token = Lexer::new(name).token;
    token.kind == Kind::Name && token.text == name
}

/// Fails unless each is a name that the reader would read back, and no two are the same.
pub(crate) fn check_names(names: &[String]) -> Result<(), Error> {
    let mut seen = HashSet::new();
    for name in names {
        if !is_valid_name(name) {
            return Err(Error::Invalid(format!("{} is not a valid name for a variable", quoted(name))));
        }
        if !seen.insert(name) {
            return Err(Error::Invalid(repeated(name)));
        }
    }
    if names.is_empty() { Err(Error::Invalid("there must be at least one variable".into())) } else { Ok(()) }
}

/// Fails if a variable has the name of a parameter, or of the field's generator.
pub(crate) fn check_generators(variables: &[String], generators: &[String]) -> Result<(), Error> {
    let twice =
        |name: &String| Error::Invalid(format!("{} is both an unknown and part of the field", quoted(name)));
    generators.iter().find(|name| variables.contains(name)).map(twice).map_or(Ok(()), Err)
}

pub(super) fn repeated(name: &str) -> String {
    format!("the variable {} is declared twice", quoted(name))
}

pub(super) fn is_pi(name: &str) -> bool {
    lists("pi Pi π", name)
}

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS.split(' ').any(|function| function.eq_ignore_ascii_case(stem(name)))
}

pub(super) fn function_fault(name: &str, at: usize) -> Fault {
    let cause = format!(
        "{} is a function that cannot be made polynomial: replace it by a new variable and an equation for that",
        quoted(stem(name))
    );
    Fault::invalid(at, cause)
}

/// `x*y` for `xy`, if the name is made of two or more known names.
pub(super) fn product_of(name: &str, is_known: impl Fn(&str) -> bool) -> Option<String> {
    if name.len() > LONGEST_PRODUCT {
        return None;
    }
    // For each end of a prefix that splits, the start of its last part.
    let mut starts = [None; LONGEST_PRODUCT + 1];
    for end in 1..=name.len() {
        starts[end] = (0..end).find(|&start| {
            let reached = start == 0 && end < name.len() || starts[start].is_some();
            reached && name.get(start..end).is_some_and(&is_known)
        });
    }
    let (mut end, mut parts) = (name.len(), Vec::new());
    while end > 0 {
        let start = starts[end]?;
        parts.insert(0, &name[start..end]);
        end = start;
    }
    Some(parts.join("*"))
}

/// Whether `text` is letters only, and at least this many.
pub(super) fn is_word(text: &str, letters: usize) -> bool {
    text.chars().all(char::is_alphabetic) && text.chars().count() >= letters
}

/// The position after `NAME:` or `NAME :=`, if what follows on the line is algebra and no prose.
pub(super) fn colon_label(lexer: Lexer<'_>) -> Option<Lexer<'_>> {
    let mut rest = lexer.after();
    (lexer.kind() == Kind::Name && rest.advance().text == ":").then_some(())?;
    if rest.touches() {
        rest.accept(Kind::Equals);
    }
    let entry = || rest.line().take_while(|token| !matches!(token.kind, Kind::Semicolon | Kind::Comma));
    let is_difference =
        entry().any(|token| token.kind == Kind::Minus) && !entry().any(|t| is_word(t.text, 3));
    let has_operator = is_difference || entry().any(|token| token.kind.is_algebra());
    (has_operator && entry().any(|token| token.kind == Kind::Name)).then_some(rest)
}

/// A function of one argument, by the name that people call it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Named {
    Plain(Function),
    Tan,
    Cot,
    Sec,
    Csc,
}

impl Named {
    /// In any case.
    pub(super) fn function(name: &str) -> Option<Self> {
        let all = [
            ("sqrt", Self::Plain(Function::Sqrt)),
            ("√", Self::Plain(Function::Sqrt)),
            ("exp", Self::Plain(Function::Exp)),
            ("cos", Self::Plain(Function::Cos)),
            ("sin", Self::Plain(Function::Sin)),
            ("tan", Self::Tan),
            ("cot", Self::Cot),
            ("sec", Self::Sec),
            ("csc", Self::Csc),
        ];
        all.into_iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(stem(name)))
            .map(|(_, function)| function)
    }
}
