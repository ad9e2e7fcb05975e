//! PHCpack's format: a count, that many polynomials each ended by `;`, and then free text.

use super::{Dialect, Layout};
use crate::read::error::Fault;
use crate::read::syntax::lexer::Lexer;
use crate::read::syntax::tokens::Kind;

pub(super) fn recognise(mut lexer: Lexer<'_>) -> Result<Option<Layout<'_>>, Fault> {
    let Some(count) = lexer.accept(Kind::Integer) else { return Ok(None) };
    if !lexer.at_line_start() {
        // The number of unknowns, where it differs.
        lexer.accept(Kind::Integer);
    }
    let announced = count.text.parse::<usize>().ok().filter(|&count| count > 0);
    let Some(announced) = announced.filter(|_| lexer.at_line_start() && lexer.kind() != Kind::End) else {
        return Ok(None);
    };
    let start = lexer;
    for found in 0..announced {
        lexer.find(|token| token.kind == Kind::Semicolon).ok_or_else(|| {
            let cause = format!(
                "this announces {announced} polynomials in PHCpack's format, but {found} end with `;`"
            );
            Fault::invalid(count.at, cause)
        })?;
    }
    let mut layout =
        Layout { imaginary: "I i", ..Layout::new(Dialect::Phc, start.until(lexer.previous_end)) };
    if is_polynomial(lexer) {
        let note =
            format!("more polynomials follow the {announced} announced, and are passed over as PHCpack does");
        layout.notes.push(note);
    }
    Ok(Some(layout))
}

/// Whether a `;` comes before anything that only prose has.
fn is_polynomial(lexer: Lexer<'_>) -> bool {
    let mut previous = None;
    for token in lexer {
        match (previous.replace(token.kind), token.kind) {
            (Some(_), Kind::Semicolon) => return true,
            (_, Kind::Other) | (Some(Kind::Name), Kind::Name) => return false,
            _ => {}
        }
    }
    false
}
