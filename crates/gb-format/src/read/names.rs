//! Names: which are allowed, and which are the unknowns of input that declares none.

use std::cmp::Ordering;

use gb_poly::{Control, Error};
use hashbrown::{HashMap, HashSet};

use super::error::{Fault, quoted};
use super::layout::{Body, Dialect};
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

/// The unknowns of a body: in natural order, or for PHCpack in order of appearance.
pub(super) fn infer(body: &Body<'_>, control: &Control) -> Result<Vec<String>, Fault> {
    // For each name, its first use and whether it ever stands without a bracket after it.
    let mut uses: HashMap<&str, (Token<'_>, bool)> = HashMap::new();
    let mut defined = HashSet::new();
    let mut lexer = body.start;
    for count in 0usize.. {
        let Some(token) = lexer.next().filter(|token| token.at < body.end) else { break };
        if count % 4096 == 0 {
            control.check().map_err(|error| Fault::new(token.at, error))?;
        }
        if token.text == "let" && lexer.kind() == Kind::Name {
            defined.insert(lexer.advance().text);
        } else if token.kind == Kind::Name && !defined.contains(token.text) {
            let called = matches!(lexer.kind(), Kind::Open(_)) && lexer.touches() || token.text.contains('(');
            uses.entry(token.text).or_insert((token, false)).1 |= !called;
        }
    }
    uses.retain(|name, _| !body.dialect.is_imaginary_unit(name));
    let mut found: Vec<_> = uses.values().copied().collect();
    found.sort_unstable_by_key(|(token, _)| token.at);
    for &(token, stands_alone) in &found {
        if defined.contains(token.text) {
            return Err(Fault::invalid(token.at, format!("{} is used before its `let`", quoted(token.text))));
        }
        // PHCpack has no implied products, so its names are never ambiguous.
        let is_known =
            |name: &str| body.dialect != Dialect::Phc && (uses.contains_key(name) || defined.contains(name));
        refuse_ambiguous(token, stands_alone, is_known)?;
    }
    if body.dialect != Dialect::Phc {
        found.sort_by(|a, b| natural_order(a.0.text, b.0.text));
    }
    Ok(found.into_iter().map(|(token, _)| token.text.to_owned()).collect())
}

fn refuse_ambiguous(
    token: Token<'_>,
    stands_alone: bool,
    is_known: impl Fn(&str) -> bool,
) -> Result<(), Fault> {
    let name = || quoted(token.text);
    let doubt = if is_function(token.text) {
        return Err(function_fault(token));
    } else if !stands_alone {
        format!("{} looks like a function: for a product, put `*` before the bracket", name())
    } else if matches!(token.text, "pi" | "Pi" | "π" | "inf" | "nan" | "NaN" | "Infinity") {
        format!("{} is not a rational number: give it a value with `let`", name())
    } else if let Some(product) = product_of(token.text, is_known) {
        format!("{} is ambiguous: for a product, write `{product}`", name())
    } else {
        return Ok(());
    };
    Err(Fault::invalid(token.at, format!("{doubt}; for a variable, declare the variables (--vars)")))
}

/// Runs of digits compare as numbers, so that `x2` comes before `x10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    fn pieces(mut name: &str) -> impl Iterator<Item = (usize, &str)> {
        let is_digit = |c: char| matches!(c, '0'..='9' | '₀'..='₉');
        std::iter::from_fn(move || {
            let numeric = is_digit(name.chars().next()?);
            let (piece, rest) = name.split_at(name.find(|c| is_digit(c) != numeric).unwrap_or(name.len()));
            name = rest;
            let number = piece.trim_start_matches('0');
            Some(if numeric { (number.len(), number) } else { (usize::MAX, piece) })
        })
    }
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}
