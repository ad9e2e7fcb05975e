//! msolve's format: a line of variables, a line with the characteristic, and the equations.

use super::{Dialect, Layout};
use crate::read::error::Fault;
use crate::read::field::FieldText;
use crate::read::limits::{MAX_VARIABLES, too_many_variables};
use crate::read::syntax::lexer::Lexer;
use crate::read::syntax::tokens::Kind;

/// How far down a misplaced header is looked for.
const LATE_LINES: usize = 32;

pub(super) fn recognise(start: Lexer<'_>) -> Result<Option<Layout<'_>>, Fault> {
    // The names are counted before any is stored, so that too many cost no memory.
    let (mut lexer, mut count) = (start, 0);
    while lexer.accept(Kind::Name).is_some() {
        count += 1;
        let goes_on = lexer.separator() || !lexer.at_line_start();
        if !goes_on || is_characteristic(lexer) {
            break;
        }
    }
    if count == 0 || !is_characteristic(lexer) {
        return Ok(None);
    }
    if count > MAX_VARIABLES {
        return Err(too_many_variables(start.token.at));
    }
    let (at, body) = (lexer.token.at, lexer.next_line());
    let line = lexer.until(body.previous_end).source().trim_end_matches([',', ';', ' ', '\t']);
    let mut layout = Layout::new(Dialect::Commas, body);
    let names = start.filter(|token| token.kind == Kind::Name).take(count);
    layout.declare(names.map(|name| (name.at, name.text.to_owned())).collect())?;
    layout.declared.field = Some((at, FieldText::from_line(line).map_err(|error| Fault::new(at, error))?));
    let is_variable =
        start.filter(|token| token.kind == Kind::Name).take(count).any(|name| name.text == "eliminate");
    if body.token.text == "eliminate" && !is_variable && !body.after().at_line_start() {
        let rest = body.after().line().filter(|token| token.kind != Kind::Comma);
        if rest.clone().all(|token| token.kind == Kind::Name) {
            (layout.eliminated, layout.list) = (rest.collect(), body.next_line());
        }
    }
    Ok(Some(layout))
}

fn is_characteristic(lexer: Lexer<'_>) -> bool {
    let names_field = |text: &str| text.eq_ignore_ascii_case("boolean") || text == "QQ";
    if !lexer.token.starts_line || lexer.kind() != Kind::Integer && !names_field(lexer.token.text) {
        return false;
    }
    let mut rest = lexer.after();
    if !rest.at_line_start() && is_rest_of_field(rest) {
        return rest.next_line().kind() != Kind::End;
    }
    while !rest.at_line_start() && rest.separator() {}
    rest.at_line_start()
}

/// `^8`, `(s,p)` or `[a]/(a^2-2)`, and then the end of the line.
fn is_rest_of_field(lexer: Lexer<'_>) -> bool {
    let mut kinds = lexer.line().map(|token| token.kind).peekable();
    let is_power = kinds.next_if_eq(&Kind::Power).is_some();
    if is_power && kinds.next() != Some(Kind::Integer) {
        return false;
    }
    let is_closed = match kinds.next_if(|kind| matches!(kind, Kind::Open(_))) {
        Some(Kind::Open(']')) => return kinds.take(3).eq([Kind::Name, Kind::Close(']'), Kind::Divide]),
        Some(_) => kinds.find(|kind| !matches!(kind, Kind::Name | Kind::Comma)) == Some(Kind::Close(')')),
        None => is_power,
    };
    is_closed && kinds.all(|kind| matches!(kind, Kind::Comma | Kind::Semicolon))
}

/// A header with a slip in it would otherwise be read as equations.
pub(super) fn refuse_broken_header(start: Lexer<'_>) -> Result<(), Fault> {
    let second = start.next_line();
    let mut line = second;
    for _ in 0..LATE_LINES {
        if recognise(line)?.is_some_and(|mut layout| layout.list.any(|token| token.kind == Kind::Name)) {
            let cause = "the variables and the characteristic must come first: move what is above, or start it with `#`";
            return Err(Fault::invalid(line.token.at, cause));
        }
        line = line.next_line();
    }
    if start.line().any(|token| token.kind.is_algebra()) {
        return Ok(());
    }
    if second.kind() == Kind::End {
        return Ok(());
    }
    let expected = |index: usize| if index.is_multiple_of(2) { Kind::Name } else { Kind::Comma };
    let slip = start.line().enumerate().find(|(index, token)| token.kind != expected(*index));
    let length = start.line().count();
    match slip {
        Some((_, token)) if is_characteristic(second) && second.next_line().kind() != Kind::End => {
            Err(Fault::invalid(token.at, "the line before the characteristic must be a list of variables"))
        }
        None if length > 1 && length % 2 == 1 => {
            let cause =
                "after the variables, expected a line with the characteristic: 0, a prime or `boolean`";
            Err(Fault::invalid(second.token.at, cause))
        }
        _ => Ok(()),
    }
}
