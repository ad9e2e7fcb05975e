//! The unknowns of input that declares none, and the names that are too doubtful to be taken for one.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashSet, HashTable};

use super::error::{Fault, quoted};
use super::layout::{Dialect, Layout};
use super::limits::{MAX_VARIABLES, too_many_variables};
use super::names::{Named, colon_label, function_fault, is_function, is_pi, is_word, product_of};
use super::notes;
use super::options::ReadOptions;
use super::syntax::languages::lists;
use super::syntax::lexer::Lexer;
use super::syntax::tokens::{Kind, Token};

/// Tokens between two looks at the control.
const TOKENS_PER_CHECK: usize = 4096;

/// How a name is used. There may be millions, so this is small.
#[derive(Clone, Copy)]
struct Uses {
    /// The offset of the first use, and the length of the name.
    at: u32,
    length: u32,
    starts_line: bool,
    is_repeated: bool,
    always_before_bracket: bool,
    /// Whether it first stands alone on the left of an `=`, with another name on the right.
    may_be_label: bool,
}

/// The names of a text in order of appearance.
struct NameCensus<'a> {
    start: Lexer<'a>,
    uses: Vec<Uses>,
    /// Part of each name's hash, so that growing reads no name again, and its place in `uses`.
    places: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    defined: HashSet<&'a str>,
    has_power: bool,
}

/// The unknowns in natural order, or for PHCpack in order of appearance. Adds notes on doubtful ones.
/// The `known` names are none of them.
pub(super) fn infer(
    layout: &mut Layout<'_>,
    known: &[String],
    options: &ReadOptions,
) -> Result<Vec<String>, Fault> {
    let start = layout.list;
    let (uses, places, hasher, has_power) = Default::default();
    let defined = layout
        .definitions
        .iter()
        .map(|(name, _)| name.text)
        .chain(known.iter().map(String::as_str))
        .collect();
    let mut census =
        NameCensus { start: start.until(start.text.len()), uses, places, hasher, defined, has_power };
    for text in layout.definitions.iter().map(|(_, value)| value).chain([&layout.list]) {
        census.count(*text, layout, options)?;
    }
    let is_label = |uses: &&Uses| uses.may_be_label && !uses.is_repeated;
    let unknowns = census.uses.iter().filter(|uses| !(options.named && is_label(uses)));
    unknowns.clone().try_for_each(|uses| census.refuse_doubtful(uses, layout))?;
    let mut names: Vec<_> = unknowns.map(|uses| census.name(uses).to_owned()).collect();
    if layout.dialect != Dialect::Phc {
        names.sort_by(|a, b| natural_order(a, b));
    }
    let labels = census
        .uses
        .iter()
        .filter(|uses| if options.named { uses.may_be_label && uses.is_repeated } else { is_label(uses) });
    layout.notes.extend(notes::on_labels(&mut labels.map(|uses| census.name(uses)), options.named));
    layout.notes.extend((!census.has_power).then(|| notes::on_short_monomials(&names)).flatten());
    Ok(names)
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<'a> NameCensus<'a> {
    fn name(&self, uses: &Uses) -> &'a str {
        &self.start.text[uses.at as usize..][..uses.length as usize]
    }

    fn place(&self, name: &str) -> Result<usize, u32> {
        let hash = self.hasher.hash_one(name) as u32;
        let is_it =
            |&(known, place): &(u32, u32)| known == hash && self.name(&self.uses[place as usize]) == name;
        self.places.find(spread(hash), is_it).map(|&(_, place)| place as usize).ok_or(hash)
    }

    fn count(
        &mut self,
        mut lexer: Lexer<'a>,
        layout: &Layout<'_>,
        options: &ReadOptions,
    ) -> Result<(), Fault> {
        let mut previous = Kind::Comma;
        for count in 1usize.. {
            let here = lexer;
            let Some(token) = lexer.next() else { break };
            if count.is_multiple_of(TOKENS_PER_CHECK) {
                options.control.check().map_err(|error| Fault::new(token.at, error))?;
            }
            let follows_operand = previous.is_number()
                || matches!(previous, Kind::Name | Kind::Close(_) | Kind::Superscript | Kind::Degree);
            let opens_equation =
                matches!(previous, Kind::Comma | Kind::Semicolon) || token.starts_line && follows_operand;
            (previous, self.has_power) =
                (token.kind, self.has_power || matches!(token.kind, Kind::Power | Kind::Superscript));
            if token.kind != Kind::Name || self.defined.contains(token.text) {
                continue;
            }
            let is_built_in =
                |name| is_pi(name) || lists(layout.imaginary, name) || Named::function(name).is_some();
            if !token.text.ends_with(|c: char| c.is_ascii_digit())
                && self.place(token.text).is_err()
                && is_built_in(token.text)
            {
                continue;
            }
            let is_called =
                matches!(lexer.kind(), Kind::Open(_)) && lexer.touches() || token.text.contains('(');
            if here.at_let() {
                self.defined.insert(lexer.advance().text);
            } else if let Some(rest) = opens_equation.then(|| colon_label(here)).flatten() {
                (lexer, previous) = (rest, Kind::Other);
            } else {
                self.add(
                    token,
                    is_called,
                    opens_equation && lexer.token.text == "=" && has_name(lexer.after()),
                )?;
            }
        }
        Ok(())
    }

    fn add(&mut self, token: Token<'_>, is_called: bool, may_be_label: bool) -> Result<(), Fault> {
        match self.place(token.text) {
            Ok(place) => {
                let uses = &mut self.uses[place];
                (uses.is_repeated, uses.always_before_bracket) =
                    (true, uses.always_before_bracket && is_called);
            }
            Err(_) if self.uses.len() == MAX_VARIABLES => return Err(too_many_variables(token.at)),
            Err(hash) => {
                let at =
                    u32::try_from(token.at).map_err(|_| Fault::limit(token.at, "the text is too long"))?;
                self.places
                    .insert_unique(spread(hash), (hash, self.uses.len() as u32), |&(hash, _)| spread(hash));
                let (length, starts_line) = (token.text.len() as u32, token.starts_line);
                self.uses.push(Uses {
                    at,
                    length,
                    starts_line,
                    is_repeated: false,
                    always_before_bracket: is_called,
                    may_be_label,
                });
            }
        }
        Ok(())
    }

    fn refuse_doubtful(&self, uses: &Uses, layout: &Layout<'_>) -> Result<(), Fault> {
        let mut first = self.start.seek(uses.at as usize);
        first.token.starts_line = uses.starts_line;
        let token = first.token;
        // PHCpack has no implied products, so `xy` is never one.
        let is_known = |part: &str| {
            layout.dialect != Dialect::Phc && (self.place(part).is_ok() || self.defined.contains(part))
        };
        let doubt = if self.defined.contains(token.text) {
            return Err(Fault::invalid(token.at, format!("{} is used before its `let`", quoted(token.text))));
        } else if is_function(token.text) {
            return Err(function_fault(token.text, token.at));
        } else if uses.always_before_bracket {
            "looks like a function: for a product, put `*` before the bracket".into()
        } else if lists("inf nan NaN Infinity oo", token.text) {
            "is not a finite number: give it a value with `let`".into()
        } else if let Some(product) = product_of(token.text, is_known) {
            format!("is ambiguous: for a product, write `{product}`")
        } else if matches!(layout.dialect, Dialect::Lines | Dialect::Commas)
            && !uses.is_repeated
            && is_prose(first)
        {
            "looks like a word of a title or a note: start such a line with `#`".into()
        } else {
            return Ok(());
        };
        let cause = format!("{} {doubt}; for a variable, declare the variables (--vars)", quoted(token.text));
        Err(Fault::invalid(token.at, cause))
    }
}

/// Whether a name comes before the end of the line or of the equation.
fn has_name(lexer: Lexer<'_>) -> bool {
    let last = lexer.line().find(|token| matches!(token.kind, Kind::Name | Kind::Comma | Kind::Semicolon));
    last.is_some_and(|token| token.kind == Kind::Name)
}

/// A word before another word, alone on its line, or with a capital on a line of no algebra.
fn is_prose(word: Lexer<'_>) -> bool {
    let (token, next) = (word.token, word.after());
    if !is_word(token.text, 3) {
        return false;
    }
    if next.at_line_start() {
        return token.starts_line;
    }
    let capital = token.starts_line && token.text.starts_with(char::is_uppercase);
    is_word(next.token.text, 2) || capital && !word.line().any(|token| token.kind.is_algebra())
}

/// Runs of digits compare as numbers, so that `x2` comes before `x10`.
pub(super) fn natural_order(a: &str, b: &str) -> Ordering {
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
