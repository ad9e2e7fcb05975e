//! Lines of prose above the system. One is skipped only where it can be nothing else.

use crate::read::names::{is_function, is_word};
use crate::read::syntax::lexer::Lexer;
use crate::read::syntax::tokens::Kind;

/// More lines of prose than this are no title, and need `#`.
const MAX_LINES: usize = 5;

/// No title has more tokens.
const MAX_TOKENS: usize = 100;

/// Where a header may begin: at the start, or after each line that may be a title.
pub(in crate::read) fn possible_starts(start: Lexer<'_>) -> impl Iterator<Item = Lexer<'_>> {
    let mut line = start;
    let later = std::iter::from_fn(move || {
        line = may_be_title(line).then(|| line.next_line())?;
        Some(line)
    });
    std::iter::once(start).chain(later.take(MAX_LINES))
}

fn may_be_title(line: Lexer<'_>) -> bool {
    if line.at_let() || line.line().nth(MAX_TOKENS).is_some() {
        return false;
    }
    let mut pairs = line.line().zip(line.line().skip(1));
    let has_phrase = pairs.any(|(first, second)| is_word(first.text, 3) && is_word(second.text, 2));
    has_phrase
        || line.line().any(|token| is_word(token.text, 3))
            && !line.line().any(|token| token.kind.is_algebra())
}

/// Passes the titles above equations that have no header.
pub(super) fn skip<'a>(start: Lexer<'a>, declared: &[String]) -> Lexer<'a> {
    possible_starts(start).find(|&line| !is_title(line, declared)).unwrap_or(start)
}

/// A line with no operator that ends in a colon, or a phrase whose long words are not the system's.
fn is_title(line: Lexer<'_>, declared: &[String]) -> bool {
    if !may_be_title(line) || line.line().any(|token| token.kind.is_algebra()) {
        return false;
    }
    let rest = line.next_line();
    if rest.kind() == Kind::End || line.line().last().is_some_and(|token| token.text == ":") {
        return rest.kind() != Kind::End;
    }
    let words: Vec<_> = line.line().map(|token| token.text).filter(|text| is_word(text, 3)).collect();
    let (first, second) = (line.token, line.after().token);
    let opens_phrase = is_word(first.text, 1) && !second.starts_line && is_word(second.text, 2);
    let capital = first.text.starts_with(char::is_uppercase);
    let has_minus = line.line().any(|token| token.kind == Kind::Minus);
    let mut used = declared.iter().map(String::as_str).chain(rest.map(|token| token.text));
    opens_phrase
        && if words.len() >= 3 { capital || !has_minus } else { capital && !has_minus }
        && !is_function(first.text)
        && !used.any(|name| words.contains(&name))
}
