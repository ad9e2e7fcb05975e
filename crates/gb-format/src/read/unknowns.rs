//! The unknowns of input that declares none, and the names that are too doubtful to be taken for one.

use std::cmp::Ordering;

use gb_poly::Control;
use hashbrown::{HashMap, HashSet};

use super::error::{Fault, quoted};
use super::layout::{Body, Dialect};
use super::lexer::{Kind, Lexer};
use super::names::{function_fault, is_function, is_word, product_of};

/// How a name is used.
struct Uses<'a> {
    first: Lexer<'a>,
    is_repeated: bool,
    always_before_bracket: bool,
}

/// The unknowns in natural order, or for PHCpack in order of appearance.
pub(super) fn infer(body: &Body<'_>, control: &Control) -> Result<Vec<String>, Fault> {
    let mut uses: HashMap<&str, Uses<'_>> = HashMap::new();
    let mut defined: HashSet<_> = body.definitions.iter().map(|definition| definition.token.text).collect();
    let (mut lexer, mut count) = (body.start, 0usize);
    while lexer.kind() != Kind::End && lexer.token.at < body.end {
        let here = lexer;
        let token = lexer.advance();
        count += 1;
        if count.is_multiple_of(4096) {
            control.check().map_err(|error| Fault::new(token.at, error))?;
        }
        if here.at_let() {
            defined.insert(lexer.advance().text);
        } else if token.kind == Kind::Name && !defined.contains(token.text) {
            let called = matches!(lexer.kind(), Kind::Open(_)) && lexer.touches() || token.text.contains('(');
            let entry = uses.entry(token.text).and_modify(|known| known.is_repeated = true);
            let fresh = || Uses { first: here, is_repeated: false, always_before_bracket: true };
            entry.or_insert_with(fresh).always_before_bracket &= called;
        }
    }
    uses.retain(|name, _| !body.dialect.is_imaginary_unit(name));
    let mut found: Vec<_> = uses.values().collect();
    found.sort_unstable_by_key(|name| name.first.token.at);
    // PHCpack has no implied products, so `xy` is never one.
    let is_phc = body.dialect == Dialect::Phc;
    for name in &found {
        let token = name.first.token;
        if defined.contains(token.text) {
            return Err(Fault::invalid(token.at, format!("{} is used before its `let`", quoted(token.text))));
        }
        name.refuse_doubtful(body.dialect, |part| {
            !is_phc && (uses.contains_key(part) || defined.contains(part))
        })?;
    }
    let mut names: Vec<_> = found.into_iter().map(|name| name.first.token.text.to_owned()).collect();
    if !is_phc {
        names.sort_by(|a, b| natural_order(a, b));
    }
    Ok(names)
}

impl Uses<'_> {
    fn refuse_doubtful(&self, dialect: Dialect, is_known: impl Fn(&str) -> bool) -> Result<(), Fault> {
        let token = self.first.token;
        let doubt = if is_function(token.text) {
            return Err(function_fault(token));
        } else if self.always_before_bracket {
            "looks like a function: for a product, put `*` before the bracket".into()
        } else if matches!(token.text, "pi" | "Pi" | "π" | "inf" | "nan" | "NaN" | "Infinity") {
            "is not a rational number: give it a value with `let`".into()
        } else if let Some(product) = product_of(token.text, is_known) {
            format!("is ambiguous: for a product, write `{product}`")
        } else if matches!(dialect, Dialect::Lines | Dialect::Commas) && self.looks_like_prose() {
            "looks like a word of a title or a note: start such a line with `#`".into()
        } else {
            return Ok(());
        };
        let cause = format!("{} {doubt}; for a variable, declare the variables (--vars)", quoted(token.text));
        Err(Fault::invalid(token.at, cause))
    }

    /// A word used once: before another word, alone on its line, or with a capital on a line of no algebra.
    fn looks_like_prose(&self) -> bool {
        let (token, next) = (self.first.token, self.first.after());
        if self.is_repeated || !is_word(token.text, 3) {
            return false;
        }
        if next.at_line_start() {
            return token.starts_line;
        }
        let capital = token.starts_line && token.text.starts_with(char::is_uppercase);
        is_word(next.token.text, 2) || capital && !self.first.line().any(|token| token.kind.is_algebra())
    }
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
