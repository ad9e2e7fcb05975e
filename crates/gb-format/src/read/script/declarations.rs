//! Declarations of symbols, fields and rings. Singular's rings are in [`singular`](super::singular).

use gb_poly::Order;

use super::languages::{IDEALS, lists};
use super::statement::{Call, Statement, bracket};
use super::{Script, may_change};
use crate::read::error::{Fault, quoted};
use crate::read::field::FieldText;
use crate::read::lexer::{Kind, Lexer, Token};
use crate::read::limits::MAX_RANGES;
use crate::read::names::stem;

/// Words that declare the names after them.
pub(super) const SYMBOL_WORDS: &str = "syms var polyvar variables";
/// Calls that declare the names that they are assigned to.
pub(super) const SYMBOL_CALLS: &str = "symbols Symbol Dummy var sym";
const ASSUMPTIONS: &str = "real positive negative nonnegative nonzero integer rational domain";
pub(super) const RINGS: &str = "PolynomialRing PolynomialAlgebra polynomial_ring BooleanPolynomialRing ring";
const RATIONALS: &str = "QQ Rationals RationalField CC RR";
const PRIME_FIELDS: &str = "GF FF FiniteField GaloisField Zmod Integers";
const ORDER_KEYS: &str = "order ordering internal_ordering MonomialOrder";

pub(super) fn order_named(word: &str) -> Option<Order> {
    let orders = [
        ("lex Lex plex Lexicographic", Order::Lex),
        ("grlex deglex glex GLex DegreeLexicographic", Order::Grlex),
        ("grevlex degrevlex GRevLex tdeg DegreeReverseLexicographic", Order::Grevlex),
    ];
    orders.into_iter().find(|(words, _)| lists(words, word)).map(|(_, order)| order)
}

/// The names with indices from `first` to `last`, unless there would then be too many.
pub(super) fn extend_by_range(
    names: &mut Vec<(usize, String)>,
    at: usize,
    [first, last]: [i128; 2],
    name: &dyn Fn(i128) -> String,
) -> Result<(), Fault> {
    let steps = first.abs_diff(last);
    if steps >= MAX_RANGES.saturating_sub(names.len()) as u128 {
        return Err(Fault::limit(at, format!("ranges are over the limit of {MAX_RANGES} variables")));
    }
    names.extend((0..=steps as i128).map(|step| (at, name(first + step * (last - first).signum()))));
    Ok(())
}

fn names_in(text: Lexer<'_>) -> impl Iterator<Item = (usize, String)> {
    text.filter(|token| token.kind == Kind::Name).map(|token| (token.at, token.text.to_owned()))
}

impl<'a> Script<'a> {
    pub(super) fn unquoted(&self, string: Token<'_>) -> &'a str {
        let written = &self.original[string.at..string.end()];
        written.trim_matches(['"', '\''])
    }

    /// The names in a string such as `'x, y'`.
    fn names_within(&self, string: Token<'_>) -> impl Iterator<Item = (usize, String)> + use<'a> {
        names_in(Lexer::new(self.unquoted(string))).map(move |(at, name)| (string.at + 1 + at, name))
    }

    /// Reads the statement if it is a declaration, and says whether it was.
    pub(super) fn declaration(&mut self, statement: &Statement<'a>) -> Result<bool, Fault> {
        let Statement { left, value, .. } = *statement;
        let mentions = |words| { value }.find(|token| lists(words, stem(token.text)));
        if let Some(call) =
            Call::at(value, &[SYMBOL_CALLS]).filter(|call| call.arguments.kind() == Kind::Quoted)
        {
            let mut written = self.names_within(call.arguments.token).peekable();
            if written.peek().is_none() {
                return Ok(false);
            }
            let names: Vec<_> = left.map_or_else(|| written.collect(), |left| names_in(left).collect());
            self.note_assumptions(call.arguments.after());
            self.symbols.extend(names.into_iter().map(|(_, name)| name));
            // Sage has `x` without a declaration.
            self.symbols.extend((call.name.text == "var").then(|| "x".to_owned()));
        } else if left.is_none() && lists(SYMBOL_WORDS, value.token.text) {
            self.note_assumptions(value.after());
            self.listed_symbols(value.after())?;
        } else if value.token.text == "from" && value.source().contains("abc") {
            self.symbols.extend(names_in(value).skip(3).map(|(_, name)| name));
        } else if let Some(ring) = value.into_iter().find(|token| Some(token.text) == self.ring) {
            return self.use_of_ring(statement, ring);
        } else if mentions(RINGS).is_some() && left.is_some() || self.is_field_with_variables(value) {
            self.ring(statement)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn is_field_with_variables(&self, mut value: Lexer<'a>) -> bool {
        let has_list = { value }.any(|token| token.kind == Kind::Open(']'));
        let is_field =
            |token: Token<'_>| [RATIONALS, PRIME_FIELDS, "ZZ"].iter().any(|w| lists(w, stem(token.text)));
        has_list && (self.field(&mut { value }).is_some() || value.any(is_field))
    }

    fn note_assumptions(&mut self, options: Lexer<'a>) {
        let word =
            |token: Token<'a>| if token.kind == Kind::Quoted { self.unquoted(token) } else { token.text };
        if let Some(assumption) = options.map(word).find(|word| lists(ASSUMPTIONS, word)) {
            let advice = "all complex solutions count, unless an inequality or --real says otherwise";
            self.layout.notes.push(format!("the assumption {} is not used: {advice}", quoted(assumption)));
        }
    }

    /// `x y`, `x, y` or `x[1:3]`.
    fn listed_symbols(&mut self, mut list: Lexer<'a>) -> Result<(), Fault> {
        let mut names = Vec::new();
        while let Some(token) = list.next() {
            let unread =
                || Fault::invalid(token.at, "expected the name of a symbol, or a range such as `x[1:3]`");
            match token.kind {
                Kind::Comma => {}
                Kind::Name if list.kind() == Kind::Open(']') && list.touches() => {
                    let range =
                        bracket(&mut list).and_then(|inside| self.bounds(inside, ":")).ok_or_else(unread)?;
                    extend_by_range(&mut names, token.at, range, &|index| {
                        format!("{}[{index}]", token.text)
                    })?;
                }
                Kind::Name => names.push((token.at, token.text.to_owned())),
                _ => return Err(unread()),
            }
        }
        self.symbols.extend(names.into_iter().map(|(_, name)| name));
        Ok(())
    }

    /// The two integers of `FIRST..LAST`, or with another `mark` between them.
    pub(super) fn bounds(&self, inside: Lexer<'a>, mark: &str) -> Option<[i128; 2]> {
        let at = inside.token.at + inside.source().find(mark)?;
        let bound = |text: Lexer<'a>| text.source().parse().ok().or_else(|| self.integers.value(text));
        Some([bound(inside.until(at))?, bound(inside.seek(at + mark.len()))?])
    }

    /// A ring may give its variables and hold an ideal. Anything else may make another ring of it.
    fn use_of_ring(&mut self, statement: &Statement<'a>, ring: Token<'a>) -> Result<bool, Fault> {
        let Some(left) = statement.left else { return Ok(false) };
        if Call::find(statement.value, IDEALS).is_some() {
            return Ok(false);
        }
        let known = self.layout.variables.iter().flat_map(|(_, names)| names.iter().cloned());
        let gives_variables = { statement.value }.any(|token| token.text == "gens" || token.text == "gen");
        match gives_variables && names_in(left).map(|(_, name)| name).eq(known) {
            true => Ok(true),
            false => Err(may_change(ring)),
        }
    }

    /// Passes the name of a field, and gives it.
    pub(super) fn field(&self, lexer: &mut Lexer<'a>) -> Option<FieldText> {
        let Some(statement) =
            self.values.get(lexer.token.text).filter(|_| !self.changed.contains_key(lexer.token.text))
        else {
            return self.written_field(lexer);
        };
        let mut value = statement.value;
        let field = self.written_field(&mut value).filter(|_| value.kind() == Kind::End)?;
        lexer.advance();
        Some(field)
    }

    /// Passes a number, which may be long, a name or a bracket, and gives its digits.
    pub(super) fn natural(&self, lexer: &mut Lexer<'a>) -> Option<String> {
        let mut rest = *lexer;
        let inside = bracket(&mut rest).or_else(|| rest.next().map(|token| lexer.until(token.end())))?;
        let named = self.values.get(inside.source()).filter(|_| !self.changed.contains_key(inside.source()));
        let written = named.map_or(inside, |statement| statement.value).source();
        *lexer = rest;
        let is_literal = written.bytes().all(|byte| byte.is_ascii_digit()) && !written.is_empty();
        if is_literal { Some(written.to_owned()) } else { Some(self.integers.value(inside)?.to_string()) }
    }

    fn written_field(&self, lexer: &mut Lexer<'a>) -> Option<FieldText> {
        let mut rest = lexer.without_index();
        let name = rest.advance().text;
        let characteristic: String = if lists(RATIONALS, name) {
            if rest.kind() == Kind::Open(')') {
                bracket(&mut rest).filter(|inside| inside.kind() == Kind::End)?;
            }
            "0".to_owned()
        } else if lists(PRIME_FIELDS, name) || name == "ZZ" && rest.accept(Kind::Divide).is_some() {
            self.natural(&mut rest).filter(|size| size != "0")?
        } else {
            return None;
        };
        *lexer = rest;
        Some(FieldText {
            must_be_prime: lists("ZZ Zmod Integers", name),
            ..FieldText::of_characteristic(characteristic)
        })
    }

    /// Every token must be understood: a ring may hold parameters, weights or relations.
    fn ring(&mut self, statement: &Statement<'a>) -> Result<(), Fault> {
        if self.ring.is_some() {
            return Err(may_change(statement.whole.token));
        }
        let (mut rest, mut inside, mut count, mut lists_seen) = (statement.value, Vec::new(), None, 0);
        self.layout.order = self.language.prefers_lex.then_some(Ok(Order::Lex));
        let unread =
            |at| Fault::invalid(at, "only a polynomial ring over the rationals or a prime field can be read");
        while rest.kind() != Kind::End {
            let at = rest.token.at;
            if let Some(field) = self.field(&mut rest) {
                self.layout.field.replace((at, field)).map_or(Ok(()), |_| Err(unread(at)))?;
                continue;
            }
            rest = if lists(RINGS, stem(rest.token.text)) { rest.without_index() } else { rest };
            let token = rest.advance();
            let word = if token.kind == Kind::Quoted { self.unquoted(token) } else { token.text };
            lists_seen += usize::from(token.kind == Kind::Open(']'));
            match token.kind {
                _ if word == "BooleanPolynomialRing" => {
                    self.layout.field = Some((at, FieldText::of_characteristic("boolean")))
                }
                _ if lists(RINGS, word) || word == "names" => {}
                _ if order_named(word).is_some() => self.layout.order = order_named(word).map(Ok),
                Kind::Name if lists(ORDER_KEYS, word) => {
                    let value = rest.find(|token| !matches!(token.text, "=" | ">" | ":")).unwrap_or(token);
                    let word = if value.kind == Kind::Quoted { self.unquoted(value) } else { value.text };
                    let cause = "only the orders lex, grlex and grevlex can be read here, and no local order";
                    self.layout.order =
                        Some(Ok(order_named(word).ok_or_else(|| Fault::invalid(value.at, cause))?));
                }
                Kind::Quoted => inside.extend(self.names_within(token)),
                Kind::Name if rest.source().starts_with("..") => {
                    rest = rest.seek(rest.token.at + 2);
                    named_range(&mut inside, token, rest.advance())?.ok_or_else(|| unread(at))?;
                }
                Kind::Name if rest.kind() != Kind::Equals && !lists("ZZ frac", word) => {
                    inside.push((at, word.to_owned()))
                }
                Kind::Integer if count.is_none() => count = word.parse::<usize>().ok(),
                Kind::Open(_) | Kind::Close(_) | Kind::Comma | Kind::Semicolon | Kind::Equals
                    if lists_seen < 2 => {}
                _ if word == ":" => {}
                _ => return Err(unread(at)),
            }
        }
        let mut left = statement.left.into_iter().flat_map(names_in);
        self.ring = Some(statement.left.map_or("", |left| left.token.text));
        let outside: Vec<_> = left.by_ref().skip(1).collect();
        let agree = outside.is_empty() || inside.is_empty() || inside.len() == outside.len();
        let names = if outside.is_empty() { inside } else { outside };
        if !agree
            || names.is_empty()
            || count.is_some_and(|n| n != names.len())
            || self.layout.field.is_none()
        {
            return Err(unread(statement.value.token.at));
        }
        self.layout.declare(names)
    }
}

/// Macaulay2's `a..d` and `x_1..x_4`.
fn named_range(
    names: &mut Vec<(usize, String)>,
    first: Token<'_>,
    last: Token<'_>,
) -> Result<Option<()>, Fault> {
    if let ([a], [b]) = (first.text.as_bytes(), last.text.as_bytes())
        && [a, b].iter().all(|letter| letter.is_ascii_lowercase())
    {
        let letter = |code| char::from(code as u8).to_string();
        return extend_by_range(names, first.at, [*a, *b].map(i128::from), &letter).map(Some);
    }
    let prefix = first.text.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = |name: Token<'_>| name.text.strip_prefix(prefix)?.parse::<u32>().ok().map(i128::from);
    let Some(range) = index(first).zip(index(last)) else { return Ok(None) };
    extend_by_range(names, first.at, range.into(), &|index| format!("{prefix}{index}")).map(Some)
}
