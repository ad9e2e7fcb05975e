//! LaTeX that compiles with `amsmath` alone and stays on the page, whatever the names and the lengths.

use hashbrown::HashSet;

use super::names::{greek, lowered_digit};

/// The digits that fit a line of an article.
pub(crate) const LINE_WIDTH: usize = 56;

/// The lines with fractions that fit its page. An environment is never split between pages, so each holds no more.
pub(crate) const PAGE_LINES: usize = 20;

/// The variables in math mode, with indices as subscripts unless two would then look alike.
pub(crate) fn names(variables: &[String]) -> Vec<String> {
    let typeset: Vec<_> =
        variables.iter().map(|name| subscripted(name).unwrap_or_else(|| verbatim(name))).collect();
    if typeset.iter().collect::<HashSet<_>>().len() == typeset.len() {
        return typeset;
    }
    variables.iter().map(|name| verbatim(name)).collect()
}

fn greek_command(letter: char) -> Option<String> {
    greek().find(|(known, _)| known.starts_with(letter)).map(|(_, spelled)| format!("\\{spelled}"))
}

fn subscripted(name: &str) -> Option<String> {
    let (stem, index) = name.split_at(name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len()));
    let letter = |c: char| if c.is_ascii() { Some(c.to_string()) } else { Some(greek_command(c)? + " ") };
    let symbol = match greek().find(|&(letter, spelled)| stem == letter || stem == spelled) {
        Some((_, spelled)) => format!("\\{spelled}"),
        None if stem.is_empty() => return None,
        None if stem.len() == 1 => stem.to_owned(),
        None => format!("\\mathit{{{}}}", stem.chars().map(letter).collect::<Option<String>>()?),
    };
    if index.is_empty() {
        return Some(symbol);
    }
    let index = index.trim_start_matches(['_', '[', '(', '{']).trim_end_matches([']', ')', '}']);
    let index: String = index.chars().map(lowered_digit).collect();
    let is_plain = !index.is_empty() && index.chars().all(|c| c.is_ascii_alphanumeric() || c == ',');
    is_plain.then(|| format!("{symbol}_{{{index}}}"))
}

/// A letter that LaTeX's standard fonts lack is shown by its code point.
fn verbatim(name: &str) -> String {
    let escape = |c: char| match c {
        '_' | '#' | '$' | '%' | '&' => format!("\\{c}"),
        '\\' | '^' | '~' | '{' | '}' => format!("\\char{}{{}}", c as u32),
        '₀'..='₉' => format!("\\textsubscript{{{}}}", lowered_digit(c)),
        ' '..='~' => c.to_string(),
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.to_string(),
        _ => greek_command(c).map_or_else(|| format!("<U+{:04X}>", c as u32), |name| format!("${name}$")),
    };
    format!("\\texttt{{{}}}", name.chars().map(escape).collect::<String>())
}

/// About how many digits are as wide as the formula.
pub(crate) fn width(formula: &str) -> usize {
    let mut in_command = false;
    let is_shown = |&c: &char| {
        in_command = c == '\\' || in_command && c.is_ascii_alphabetic();
        !in_command && !"{}^_& ".contains(c)
    };
    formula.chars().filter(is_shown).map(|c| if "+-=".contains(c) { 3 } else { 1 }).sum()
}

/// The rows in amsmath's `environment`, or in `gather*` if one of them needs several lines.
pub(crate) fn display(environment: &str, rows: Vec<String>) -> String {
    let (environment, lines) = match rows.iter().all(|row| width(row) <= LINE_WIDTH) {
        true => (environment, rows),
        false => ("gather*", rows.iter().flat_map(|row| broken(row)).collect()),
    };
    let end = if environment == "gather*" { "\\\\\n" } else { " \\\\\n" };
    let page =
        |lines: &[String]| format!("\\begin{{{environment}}}\n{}\n\\end{{{environment}}}\n", lines.join(end));
    lines.chunks(PAGE_LINES).map(page).collect()
}

/// A formula on as many lines as it needs. They end between terms, unless one term is too long.
pub(crate) fn broken(formula: &str) -> Vec<String> {
    // Neither alignment marks nor growing brackets can span lines.
    let formula = formula.replace("\\left(", "(").replace("\\right)", ")");
    let formula: String = pieces(&formula, &['&']).map(|piece| piece.trim_start_matches('&')).collect();
    let (mut lines, mut room) = (Vec::<String>::new(), 0);
    for piece in pieces(&formula, &['+', '-']).flat_map(short_pieces) {
        match lines.last_mut().filter(|_| width(&piece) <= room) {
            Some(line) => *line += &piece,
            None => (room, ()) = (LINE_WIDTH, lines.push(piece.clone())),
        }
        room = room.saturating_sub(width(&piece));
    }
    lines
}

/// A term in pieces that each fit a line. A backslash says that a number goes on in the next line.
fn short_pieces(term: &str) -> Vec<String> {
    if width(term) <= LINE_WIDTH {
        return vec![term.to_owned()];
    }
    let flat = term.split_once("\\frac{").and_then(|(before, rest)| {
        let (top, rest) = rest.split_at(closing_brace(rest)?);
        let (bottom, after) = rest[2..].split_at(closing_brace(&rest[2..])?);
        Some(format!("{before}({top}) ({bottom})^{{-1}}{}", &after[1..]))
    });
    let mut found = Vec::new();
    for mut factor in pieces(flat.as_deref().unwrap_or(term), &['+', '-', ' ']) {
        let is_number = |head: &str| head.bytes().all(|b| b.is_ascii_digit() || b" +-.(".contains(&b));
        while factor.get(..=LINE_WIDTH).is_some_and(is_number) {
            found.push(format!("{}\\backslash ", &factor[..LINE_WIDTH]));
            factor = &factor[LINE_WIDTH..];
        }
        found.push(factor.to_owned());
    }
    found
}

/// Where the group ends whose inside `text` begins with.
fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })
}

/// Cuts before each of `marks` that is outside all braces.
fn pieces<'a>(mut text: &'a str, marks: &'a [char]) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let mut depth = 0;
        let cut = text.char_indices().find(|&(at, c)| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            at > 0 && depth == 0 && marks.contains(&c)
        });
        let piece;
        (piece, text) = text.split_at(cut.map_or(text.len(), |(at, _)| at));
        (!piece.is_empty()).then_some(piece)
    })
}
