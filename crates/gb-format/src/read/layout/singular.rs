//! A Singular script: one `ring`, any `poly` and `number` declarations, and one `ideal`.
//!
//! Statements that only compute or print are passed over. Those that could change the ideal are refused.

use hashbrown::HashSet;

use super::{Body, Dialect, Header, Layout};
use crate::read::error::{Fault, quoted};
use crate::read::lexer::{Kind, Lexer, Token};

/// The most variables that ranges such as `x(1..9)` may declare.
const MAX_RANGES: usize = 1_000_000;

const SCRIPTING: [&str; 10] =
    ["ring", "qring", "setring", "minpoly", "for", "while", "if", "proc", "execute", "<"];

/// Calls that keep an ideal as it is.
const BASES: [&str; 5] = ["std", "groebner", "slimgb", "sba", "modStd"];

pub(super) fn recognise(start: Lexer<'_>) -> Result<Option<Layout<'_>>, Fault> {
    let mut lexer = start.for_singular();
    while matches!(lexer.token.text, "LIB" | "option") {
        end_of_statement(&mut lexer);
    }
    if lexer.token.text != "ring"
        || lexer.after().kind() != Kind::Name
        || lexer.after().after().kind() != Kind::Equals
    {
        return Ok(None);
    }
    lexer = lexer.after().after().after();
    let characteristic = characteristic(&mut lexer)?;
    expect(&mut lexer, Kind::Comma, "`,`")?;
    let header = Header::new(variables(&mut lexer)?, characteristic)?;
    expect(&mut lexer, Kind::Comma, "`,` and an order")?;
    end_of_statement(&mut lexer);
    Ok(Some((Some(header), ideal(lexer)?)))
}

fn expect<'a>(lexer: &mut Lexer<'a>, kind: Kind, what: &str) -> Result<Token<'a>, Fault> {
    lexer.accept(kind).ok_or_else(|| Fault::invalid(lexer.token.at, format!("expected {what} in this ring")))
}

/// Passes the next `;`, and gives its offset.
fn end_of_statement(lexer: &mut Lexer<'_>) -> usize {
    lexer.find(|token| token.kind == Kind::Semicolon).map_or(lexer.text.len(), |token| token.at)
}

/// `P`, `(P)`, `QQ` or `(integer, P)`.
fn characteristic<'a>(lexer: &mut Lexer<'a>) -> Result<Token<'a>, Fault> {
    let at = lexer.token.at;
    let bracketed = lexer.accept(Kind::Open(')')).is_some();
    let modular = bracketed && lexer.token.text == "integer" && lexer.after().kind() == Kind::Comma;
    if modular {
        *lexer = lexer.after().after();
    }
    let token = lexer.advance();
    let is_field = token.kind == Kind::Integer && !(modular && token.text == "0") || token.text == "QQ";
    if is_field && (!bracketed || lexer.accept(Kind::Close(')')).is_some()) {
        return Ok(token);
    }
    Err(Fault::invalid(at, "only rings over the rationals or a prime field, with no parameters, can be read"))
}

fn variables(lexer: &mut Lexer<'_>) -> Result<Vec<(usize, String)>, Fault> {
    let bracketed = lexer.accept(Kind::Open(')')).is_some();
    let mut names = Vec::new();
    loop {
        let name = expect(lexer, Kind::Name, "a variable")?;
        if lexer.accept(Kind::Open(')')).is_some() {
            let (first, last) = range(lexer)?;
            if (last - first).saturating_add(names.len()) >= MAX_RANGES {
                return Err(Fault::limit(
                    name.at,
                    format!("ranges are over the limit of {MAX_RANGES} variables"),
                ));
            }
            names.extend((first..=last).map(|index| (name.at, format!("{}({index})", name.text))));
        } else {
            names.push((name.at, name.text.to_owned()));
        }
        if !bracketed {
            return Ok(names);
        }
        if lexer.accept(Kind::Comma).is_none() {
            return expect(lexer, Kind::Close(')'), "`,` or `)`").map(|_| names);
        }
    }
}

/// `FIRST..LAST)`.
fn range(lexer: &mut Lexer<'_>) -> Result<(usize, usize), Fault> {
    let at = lexer.token.at;
    let bounds = lexer.find(|token| token.kind == Kind::Close(')')).and_then(|close| {
        let (first, last) = lexer.text[at..close.at].split_once("..")?;
        Some((first.trim().parse().ok()?, last.trim().parse().ok()?))
    });
    bounds
        .filter(|(first, last)| first <= last)
        .ok_or_else(|| Fault::invalid(at, "expected a range such as `1..9`"))
}

fn ideal(mut lexer: Lexer<'_>) -> Result<Body<'_>, Fault> {
    let (mut definitions, mut declared, mut generators) = (Vec::new(), HashSet::new(), None);
    while lexer.kind() != Kind::End {
        let (first, second) = (lexer.token, lexer.after());
        let end = end_of_statement(&mut lexer);
        let assigns = second.kind() == Kind::Equals && !BASES.contains(&second.after().token.text)
            || second.kind() == Kind::Open(']');
        let changes = declared.contains(first.text) && assigns
            || first.text.split_once('[').is_some_and(|(name, _)| declared.contains(name));
        match first.text {
            "poly" | "number" if generators.is_none() => {
                declared.insert(second.token.text);
                definitions.push(second);
            }
            "ideal" if generators.is_none() => {
                if second.kind() != Kind::Name || second.after().kind() != Kind::Equals {
                    return Err(Fault::invalid(second.token.at, "expected `NAME =` and the generators"));
                }
                declared.insert(second.token.text);
                generators = Some((second.after().after(), end));
            }
            "ideal" if !BASES.contains(&second.after().after().token.text) => {
                return Err(Fault::invalid(first.at, "a second ideal: keep only the one that is meant"));
            }
            _ if changes || SCRIPTING.contains(&first.text) => {
                let cause = format!("{} may change the ideal, and scripts are not run", quoted(first.text));
                return Err(Fault::invalid(first.at, cause));
            }
            _ => {}
        }
    }
    let missing =
        || Fault::invalid(lexer.token.at, "the ring has no `ideal NAME = …;`, so there is no polynomial");
    let (start, end) = generators.ok_or_else(missing)?;
    Ok(Body { dialect: Dialect::Singular, definitions, start, end })
}
