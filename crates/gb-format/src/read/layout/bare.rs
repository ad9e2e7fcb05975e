//! Equations with no header: one a line, separated, or in a Python or Mathematica list.

use super::{Dialect, Layout};
use crate::read::error::Fault;
use crate::read::syntax::lexer::Lexer;
use crate::read::syntax::tokens::Kind;

pub(super) fn recognise(start: Lexer<'_>) -> Result<Layout<'_>, Fault> {
    let dialect = || if lines_end_in_separators(start) { Dialect::Commas } else { Dialect::Lines };
    Ok(list(start)?.unwrap_or_else(|| Layout::new(dialect(), start)))
}

/// `[…]`, `{…}` or `(…, …)`, perhaps after some `let` lines and `NAME =`.
fn list(mut lexer: Lexer<'_>) -> Result<Option<Layout<'_>>, Fault> {
    let mut definitions = Vec::new();
    while lexer.at_let()
        && lexer.after().after().kind() == Kind::Equals
        && lexer.line().filter(|token| token.kind == Kind::Equals).count() == 1
    {
        let name = lexer.after();
        lexer = lexer.next_line();
        definitions.push((name.token, name.after().after().until(lexer.previous_end)));
    }
    let named = lexer.kind() == Kind::Name && lexer.after().kind() == Kind::Equals;
    let label = lexer.token;
    if named {
        lexer = lexer.after().after();
    }
    let Kind::Open(close) = lexer.advance().kind else { return Ok(None) };
    let (start, mut depth, mut has_comma) = (lexer, 1, false);
    let last = lexer.find(|token| {
        depth +=
            i64::from(matches!(token.kind, Kind::Open(_))) - i64::from(matches!(token.kind, Kind::Close(_)));
        has_comma |= depth == 1 && token.kind == Kind::Comma;
        depth == 0
    });
    lexer.separator();
    match last.filter(|last| last.kind == Kind::Close(close)) {
        None if has_comma && close != ')' => {
            Err(Fault::invalid(start.previous_end - 1, format!("this list has no `{close}`")))
        }
        None => Ok(None),
        Some(_) if lexer.kind() != Kind::End || close == ')' && !has_comma => Ok(None),
        Some(_) if named && !has_comma => Err(Fault::invalid(
            label.at,
            "this may be an unknown or the name of a list: remove it, or use `( )`",
        )),
        Some(last) => Ok(Some(Layout { definitions, ..Layout::new(Dialect::List, start.until(last.at)) })),
    }
}

/// Whether the input marks the ends of its equations, so that a line's end means nothing.
fn lines_end_in_separators(mut lexer: Lexer<'_>) -> bool {
    let mut in_let = false;
    while lexer.kind() != Kind::End {
        if lexer.token.starts_line {
            in_let = lexer.at_let();
        }
        let kind = lexer.advance().kind;
        // A comma at the very end separates nothing.
        let separates = kind == Kind::Semicolon || kind == Kind::Comma && lexer.kind() != Kind::End;
        if separates && !in_let && lexer.at_line_start() {
            return true;
        }
    }
    false
}
