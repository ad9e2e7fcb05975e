//! Tokens, made one at a time, so that reading needs no memory beyond its result.

use gb_model::internal::Relation;

use super::letters::{is_blank, is_letter, is_superscript, name_length};
use super::names::stem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Integer,
    /// A number with a point or a power of ten.
    Decimal,
    Name,
    Superscript,
    Degree,
    Plus,
    Minus,
    PlusMinus,
    Times,
    Divide,
    Power,
    Equals,
    Relation(Relation),
    /// A bracket, with the one that would close it.
    Open(char),
    Close(char),
    Comma,
    Semicolon,
    /// A string of a script.
    Quoted,
    Other,
    End,
}

/// What the strings of a script are filled with.
pub(super) const QUOTED: char = '\u{2}';

impl Kind {
    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal)
    }

    /// Whether this is an operator that, unlike a hyphen or a slash, is rare in prose.
    pub(super) fn is_algebra(self) -> bool {
        let is_operator = matches!(self, Self::Plus | Self::Times | Self::Power | Self::Superscript);
        is_operator
            || matches!(
                self,
                Self::Equals | Self::Relation(Relation::Unequal | Relation::AtMost | Relation::AtLeast)
            )
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) starts_line: bool,
}

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.at + self.text.len()
    }
}

/// A position in the text. Copy it to look ahead.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    /// The next token.
    pub(super) token: Token<'a>,
    /// The end of the token before it.
    pub(super) previous_end: usize,
    /// No token begins here or later.
    end: usize,
    /// In Singular, `2e3` is `2*e^3`, and `//` begins a comment.
    singular: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let token = Token { kind: Kind::End, text: "", at: 0, starts_line: true };
        let mut lexer = Self { text, token, previous_end: 0, end: text.len(), singular: false }.after();
        lexer.token.starts_line = true;
        lexer
    }

    /// The position at the first token from this offset on.
    pub(super) fn seek(self, at: usize) -> Self {
        Self { token: Token { text: "", at, ..self.token }, ..self }.after()
    }

    /// The same position, in a text that ends at this offset.
    pub(super) fn until(self, end: usize) -> Self {
        let token = Token { kind: Kind::End, text: "", at: self.previous_end, starts_line: false };
        Self { end, token: if self.token.at < end { self.token } else { token }, ..self }
    }

    /// Whether the text goes on past its [`until`](Self::until).
    pub(super) fn is_cut_short(&self) -> bool {
        self.end < self.text.len()
    }

    /// The text from here to the end.
    pub(super) fn source(&self) -> &'a str {
        self.text.get(self.token.at..self.end).unwrap_or_default().trim()
    }

    /// The same position, but with `f(2)` as a name and a bracket.
    pub(super) fn without_index(mut self) -> Self {
        if self.kind() == Kind::Name {
            self.token.text = stem(self.token.text);
        }
        self
    }

    /// Whether two integers follow with a slash and no space between them.
    pub(super) fn at_fraction(&self) -> bool {
        self.kind() == Kind::Integer
            && matches!(self.text.as_bytes()[self.token.end()..], [b'/', b'0'..=b'9', ..])
    }

    pub(super) fn for_singular(self) -> Self {
        Self { singular: true, ..self }
    }

    pub(super) fn kind(&self) -> Kind {
        self.token.kind
    }

    /// Whether the next token follows the one before with no space.
    pub(super) fn touches(&self) -> bool {
        self.token.at == self.previous_end
    }

    pub(super) fn at_line_start(&self) -> bool {
        self.token.starts_line || self.kind() == Kind::End
    }

    /// The position one token further.
    pub(super) fn after(mut self) -> Self {
        self.advance();
        self
    }

    pub(super) fn accept(&mut self, kind: Kind) -> Option<Token<'a>> {
        (self.kind() == kind).then(|| self.advance())
    }

    /// The tokens from here to the end of the line.
    pub(super) fn line(mut self) -> impl Iterator<Item = Token<'a>> + Clone {
        let first = self.token.at;
        std::iter::from_fn(move || self.next().filter(|token| token.at == first || !token.starts_line)).fuse()
    }

    /// The position at the start of the next line.
    pub(super) fn next_line(mut self) -> Self {
        self.advance();
        while !self.at_line_start() {
            self.advance();
        }
        self
    }

    /// Passes a comma or a semicolon, if one is next.
    pub(super) fn separator(&mut self) -> bool {
        self.accept(Kind::Comma).or_else(|| self.accept(Kind::Semicolon)).is_some()
    }

    pub(super) fn at_let(&self) -> bool {
        self.token.text == "let" && self.after().kind() == Kind::Name
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let passed = self.token;
        self.previous_end = passed.end();
        // Long input is mostly names, numbers and operators with nothing between them.
        let (at, starts_line) = match self.text.as_bytes().get(passed.end()) {
            Some(b')'..=b'.' | b'0'..=b'~') => (passed.end(), false),
            _ => self.skip_blanks(passed.end()),
        };
        let rest = &self.text[at..];
        let (kind, length) = if at < self.end { self.classify(rest) } else { (Kind::End, 0) };
        // The end is placed after the last token, where a message can point at it.
        let at = if kind == Kind::End { passed.end() } else { at };
        self.token = Token { kind, text: &rest[..length], at, starts_line };
        passed
    }

    fn skip_blanks(&self, mut at: usize) -> (usize, bool) {
        let mut starts_line = false;
        loop {
            let rest = &self.text[at..];
            let line = || rest.find('\n').unwrap_or(rest.len());
            let length = match rest.as_bytes() {
                // Elsewhere `//` is Python's floor division, unless it opens the line.
                [b'/', b'/', ..] if self.singular || starts_line || at == 0 => line(),
                [b'#', ..] => line(),
                [b'/', b'*', ..] => rest[2..].find("*/").map_or(0, |end| end + 4),
                [b'(', b'*', ..] => rest[2..].find("*)").map_or(0, |end| end + 4),
                [b'!'..=b'~', ..] | [] => 0,
                _ => rest.chars().next().filter(|&c| is_blank(c)).map_or(0, char::len_utf8),
            };
            if length == 0 {
                return (at, starts_line);
            }
            starts_line |= rest.as_bytes()[..length].contains(&b'\n');
            at += length;
        }
    }

    fn classify(&self, rest: &str) -> (Kind, usize) {
        let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
        let kind = match (first, &rest.as_bytes()[1..]) {
            ('0'..='9', _) | ('.', [b'0'..=b'9', ..]) => return self.number(rest.as_bytes()),
            // A comment that is never closed.
            ('/' | '(', [b'*', ..]) => return (Kind::Other, rest.len()),
            ('*', [b'*', ..]) => return (Kind::Power, 2),
            ('=', [b'=', ..]) => return (Kind::Equals, 2),
            ('!', [b'=', ..]) => return (Kind::Relation(Relation::Unequal), 2),
            ('<', [b'=', ..]) => return (Kind::Relation(Relation::AtMost), 2),
            ('>', [b'=', ..]) => return (Kind::Relation(Relation::AtLeast), 2),
            (QUOTED, _) => return (Kind::Quoted, rest.len() - rest.trim_start_matches(QUOTED).len()),
            ('+', [b'/', b'-', ..]) => return (Kind::PlusMinus, 3),
            ('+', _) if rest.starts_with("+/−") => return (Kind::PlusMinus, "+/−".len()),
            ('+', _) => Kind::Plus,
            ('-' | '−' | '–' | '‐' | '‑', _) => Kind::Minus,
            ('±', _) => Kind::PlusMinus,
            ('*' | '·' | '⋅' | '∙' | '×' | '∗' | '•', _) => Kind::Times,
            ('/' | '÷' | '⁄' | '∕', _) => Kind::Divide,
            ('^', _) => Kind::Power,
            ('=', _) => Kind::Equals,
            ('≠', _) => Kind::Relation(Relation::Unequal),
            ('<', _) => Kind::Relation(Relation::Less),
            ('≤' | '⩽', _) => Kind::Relation(Relation::AtMost),
            ('>', _) => Kind::Relation(Relation::Greater),
            ('≥' | '⩾', _) => Kind::Relation(Relation::AtLeast),
            ('√', _) => Kind::Name,
            ('°', _) => Kind::Degree,
            (',', _) => Kind::Comma,
            (';', _) => Kind::Semicolon,
            ('(', _) => Kind::Open(')'),
            ('[', _) => Kind::Open(']'),
            ('{', _) => Kind::Open('}'),
            (')' | ']' | '}', _) => Kind::Close(first),
            _ if is_letter(first) => return (Kind::Name, name_length(rest)),
            _ if is_superscript(first) => {
                return (Kind::Superscript, rest.find(|c| !is_superscript(c)).unwrap_or(rest.len()));
            }
            _ => Kind::Other,
        };
        (kind, first.len_utf8())
    }

    fn number(&self, bytes: &[u8]) -> (Kind, usize) {
        let digits = |from: usize| from + bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
        let whole = digits(0);
        let mantissa = match bytes[whole..] {
            [b'.', b'.', ..] => whole,
            [b'.', ..] => digits(whole + 1),
            _ => whole,
        };
        let end = match bytes[mantissa..] {
            _ if self.singular && mantissa == whole => whole,
            [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
            // U+2212, the minus sign.
            [b'e' | b'E', 0xE2, 0x88, 0x92, b'0'..=b'9', ..] => digits(mantissa + 4),
            _ => mantissa,
        };
        (if end == whole { Kind::Integer } else { Kind::Decimal }, end)
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        (self.kind() != Kind::End).then(|| self.advance())
    }
}
