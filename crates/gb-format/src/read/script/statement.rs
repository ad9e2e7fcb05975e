//! Statements, lists and calls: the shapes that every language shares.

use super::Language;
use super::languages::lists;
use crate::read::lexer::{Kind, Lexer, Token};

#[derive(Clone, Copy)]
pub(super) struct Statement<'a> {
    pub(super) whole: Lexer<'a>,
    /// What stands before the last sign of assignment; nothing if there is none.
    pub(super) left: Option<Lexer<'a>>,
    /// What stands after it, or else the whole.
    pub(super) value: Lexer<'a>,
}

impl<'a> Statement<'a> {
    /// The name in `NAME = VALUE` or `TYPE NAME = VALUE`.
    pub(super) fn name(&self) -> Option<Token<'a>> {
        let tokens: Vec<_> = self.left?.take(3).collect();
        let is_plain = tokens.len() < 3 && tokens.iter().all(|token| token.kind == Kind::Name);
        tokens.last().copied().filter(|_| is_plain)
    }
}

fn nesting(kind: Kind) -> i32 {
    i32::from(matches!(kind, Kind::Open(_))) - i32::from(matches!(kind, Kind::Close(_)))
}

fn ends_operand(kind: Kind) -> bool {
    kind.is_number() || matches!(kind, Kind::Name | Kind::Close(_) | Kind::Superscript | Kind::Quoted)
}

/// The statements that are not empty.
pub(super) fn statements<'a>(
    mut lexer: Lexer<'a>,
    original: &str,
    language: &Language,
) -> Vec<Statement<'a>> {
    let mut found = Vec::new();
    while lexer.kind() != Kind::End {
        let (start, mut value, mut left, mut depth, mut is_whole) = (lexer, lexer, None, 0, false);
        let end = loop {
            let (token, end) = (lexer.token, lexer.previous_end);
            if token.kind == Kind::End || is_whole && token.starts_line && language.ends.contains('\n') {
                break end;
            }
            let is_sign = depth == 0 && matches!(token.kind, Kind::Equals | Kind::Other | Kind::Relation(_));
            if let Some(length) =
                is_sign.then(|| assignment(start, &original[token.at..], language)).flatten()
            {
                lexer = lexer.seek(token.at + length);
                (left, value, is_whole) = (Some(start.until(token.at)), lexer, false);
                continue;
            }
            lexer.advance();
            // Where only a mark ends a statement, no bracket can hold one.
            let may_end = depth == 0 || !language.ends.contains('\n') && token.kind == Kind::Semicolon;
            if may_end && token.text.len() == 1 && language.ends.contains(token.text) {
                break end;
            }
            depth = (depth + nesting(token.kind)).max(0);
            // `import *` is whole, and so is `if …:`.
            let is_import = token.kind == Kind::Times && start.token.text == "from";
            is_whole = depth == 0 && (ends_operand(token.kind) || is_import || token.kind == Kind::Other);
        };
        if start.token.at < end {
            found.push(Statement { whole: start.until(end), left, value: value.until(end) });
        }
    }
    found
}

/// The length of the sign of assignment that `rest` begins with, if any.
fn assignment(start: Lexer<'_>, rest: &str, language: &Language) -> Option<usize> {
    // Sage's `R.<x>=…`.
    if rest.starts_with(">=") && start.after().token.text == "." {
        return Some(2);
    }
    let sign = language.assignments.iter().find(|sign| rest.starts_with(**sign))?;
    (!rest.starts_with("==") && !rest.starts_with("=>")).then_some(sign.len())
}

/// The entries between the commas outside all brackets; with `at_spaces`, between spaces too.
pub(super) fn entries(mut lexer: Lexer<'_>, at_spaces: bool) -> Vec<Lexer<'_>> {
    let (mut found, mut start, mut depth, mut previous) = (Vec::new(), lexer, 0, Kind::Comma);
    loop {
        let kind = lexer.kind();
        let opens_operand = || match kind {
            Kind::Plus | Kind::Minus => lexer.after().touches(),
            _ => kind.is_number() || matches!(kind, Kind::Name | Kind::Open(_)),
        };
        let is_mark = matches!(kind, Kind::Comma | Kind::Semicolon);
        let is_gap = at_spaces && ends_operand(previous) && !lexer.touches() && opens_operand();
        if kind == Kind::End || depth == 0 && (is_mark || is_gap) {
            found.extend(Some(start.until(lexer.previous_end)).filter(|entry| entry.kind() != Kind::End));
            start = if is_mark { lexer.after() } else { lexer };
        }
        if kind == Kind::End {
            return found;
        }
        depth += nesting(kind);
        previous = lexer.advance().kind;
    }
}

/// Passes the bracket that opens here, and gives its inside.
pub(super) fn bracket<'a>(lexer: &mut Lexer<'a>) -> Option<Lexer<'a>> {
    let Kind::Open(close) = lexer.kind() else { return None };
    let (mut rest, mut depth) = (*lexer, 0);
    let last = rest.find(|token| {
        depth += nesting(token.kind);
        depth == 0
    });
    let inside = lexer.after().until(last.filter(|last| last.kind == Kind::Close(close))?.at);
    *lexer = rest;
    Some(inside)
}

/// The inside, if the whole is one bracket.
pub(super) fn enclosed(mut lexer: Lexer<'_>) -> Option<Lexer<'_>> {
    bracket(&mut lexer).filter(|_| lexer.kind() == Kind::End)
}

/// The name, if the whole is one.
pub(super) fn lone_name(lexer: Lexer<'_>) -> Option<Token<'_>> {
    (lexer.kind() == Kind::Name && lexer.after().kind() == Kind::End).then_some(lexer.token)
}

/// `NAME(ARGUMENTS)`, or with another bracket.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) name: Token<'a>,
    pub(super) arguments: Lexer<'a>,
    /// What follows it.
    pub(super) rest: Lexer<'a>,
}

impl<'a> Call<'a> {
    /// The call of one of `names` that begins here.
    pub(super) fn at(lexer: Lexer<'a>, names: &[&str]) -> Option<Self> {
        let mut rest = lexer.without_index();
        let name =
            rest.accept(Kind::Name).filter(|name| names.iter().any(|names| lists(names, name.text)))?;
        Some(Self { name, arguments: bracket(&mut rest)?, rest })
    }

    /// The first call of one of `names` from here on that has arguments.
    pub(super) fn find(mut lexer: Lexer<'a>, names: &str) -> Option<Self> {
        loop {
            let here = lexer;
            lexer.next()?;
            if here.kind() == Kind::Name
                && matches!(lexer.kind(), Kind::Open(_))
                && lists(names, here.token.text)
            {
                // A bracket that is never closed ends the search, which thus stays linear.
                match Self::at(here, &[names])? {
                    call if call.arguments.kind() == Kind::End => {}
                    call => return Some(call),
                }
            }
        }
    }
}
