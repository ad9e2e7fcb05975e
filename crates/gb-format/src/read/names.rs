//! Which names are allowed, and what a name that is no variable may have meant.

use gb_poly::Error;
use hashbrown::HashSet;

use super::error::{Fault, quoted};
use super::lexer::{Kind, Lexer, Token};

const FUNCTIONS: [&str; 24] = [
    "sin",
    "cos",
    "tan",
    "cot",
    "sec",
    "csc",
    "sinh",
    "cosh",
    "tanh",
    "asin",
    "acos",
    "atan",
    "arcsin",
    "arccos",
    "arctan",
    "exp",
    "log",
    "ln",
    "sqrt",
    "cbrt",
    "abs",
    "conjugate",
    "eq",
    "rational",
];

/// Fails unless each is a name that the reader would read back, and no two are the same.
pub(crate) fn check_names(names: &[String]) -> Result<(), Error> {
    let mut seen = HashSet::new();
    for name in names {
        let token = Lexer::new(name).token;
        if token.kind != Kind::Name || token.text != name {
            return Err(Error::Invalid(format!("{} is not a valid name for a variable", quoted(name))));
        }
        if !seen.insert(name) {
            return Err(Error::Invalid(repeated(name)));
        }
    }
    if names.is_empty() { Err(Error::Invalid("there must be at least one variable".into())) } else { Ok(()) }
}

pub(super) fn repeated(name: &str) -> String {
    format!("the variable {} is declared twice", quoted(name))
}

fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS.iter().any(|function| function.eq_ignore_ascii_case(stem(name)))
}

pub(super) fn function_fault(token: Token<'_>) -> Fault {
    let cause = format!(
        "{} is a function, and only polynomials can be read: replace it by a new variable and an equation for that",
        quoted(stem(token.text))
    );
    Fault::invalid(token.at, cause)
}

/// `x*y` for `xy`, if the name is made of two or more known names.
pub(super) fn product_of(name: &str, is_known: impl Fn(&str) -> bool) -> Option<String> {
    if name.len() > 32 {
        return None;
    }
    // For each end of a prefix that splits, the start of its last part.
    let mut starts = [None; 33];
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
