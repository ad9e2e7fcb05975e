//! Tokens, made one at a time, so that reading needs no memory beyond its result.

use gb_model::internal::Relation;

use super::languages::{Language, PLAIN, Tool};
use super::letters::{is_blank, is_letter, is_superscript, name_length, stem, word_length};
use super::tokens::{Kind, Token};

/// A position in the text. Copy it to look ahead.
#[derive(Clone, Copy, Debug)]
pub(in crate::read) struct Lexer<'a> {
    pub(in crate::read) text: &'a str,
    /// The next token.
    pub(in crate::read) token: Token<'a>,
    /// The end of the token before it.
    pub(in crate::read) previous_end: usize,
    /// No token begins here or later.
    end: usize,
    pub(in crate::read) language: &'static Language,
}

impl<'a> Lexer<'a> {
    /// In `gb`'s own syntax.
    pub(in crate::read) fn new(text: &'a str) -> Self {
        Self::of(text, &PLAIN)
    }

    pub(in crate::read) fn of(text: &'a str, language: &'static Language) -> Self {
        let token = Token { kind: Kind::End, text: "", at: 0, starts_line: true };
        let mut lexer = Self { text, token, previous_end: 0, end: text.len(), language }.after();
        lexer.token.starts_line = true;
        lexer
    }

    /// The position at the first token from this offset on.
    pub(in crate::read) fn seek(self, at: usize) -> Self {
        Self { token: Token { kind: Kind::End, text: "", at, ..self.token }, ..self }.after()
    }

    /// The same position, in a text that ends at this offset.
    pub(in crate::read) fn until(self, end: usize) -> Self {
        let token = Token { kind: Kind::End, text: "", at: self.previous_end, starts_line: false };
        Self { end, token: if self.token.at < end { self.token } else { token }, ..self }
    }

    /// Whether the text goes on past its [`until`](Self::until).
    pub(in crate::read) fn is_cut_short(&self) -> bool {
        self.end < self.text.len()
    }

    /// The text that can still be read, with all that is before it.
    pub(in crate::read) fn visible(&self) -> &'a str {
        &self.text[..self.end]
    }

    /// The text from here to the end.
    pub(in crate::read) fn source(&self) -> &'a str {
        self.text.get(self.token.at..self.end).unwrap_or_default().trim()
    }

    /// The same position, but with `f(2)` as a name and a bracket.
    pub(in crate::read) fn without_index(mut self) -> Self {
        if self.kind() == Kind::Name {
            self.token.text = stem(self.token.text);
        }
        self
    }

    /// Whether two integers follow with a slash and no space between them.
    pub(in crate::read) fn at_fraction(&self) -> bool {
        self.kind() == Kind::Integer
            && matches!(self.text.as_bytes()[self.token.end()..], [b'/', b'0'..=b'9', ..])
    }

    pub(in crate::read) fn kind(&self) -> Kind {
        self.token.kind
    }

    /// Whether the next token follows the one before with no space.
    pub(in crate::read) fn touches(&self) -> bool {
        self.token.at == self.previous_end
    }

    pub(in crate::read) fn at_line_start(&self) -> bool {
        self.token.starts_line || self.kind() == Kind::End
    }

    /// The position one token further.
    pub(in crate::read) fn after(mut self) -> Self {
        self.advance();
        self
    }

    pub(in crate::read) fn accept(&mut self, kind: Kind) -> Option<Token<'a>> {
        (self.kind() == kind).then(|| self.advance())
    }

    /// The tokens from here to the end of the line.
    pub(in crate::read) fn line(mut self) -> impl Iterator<Item = Token<'a>> + Clone {
        let first = self.token.at;
        std::iter::from_fn(move || self.next().filter(|token| token.at == first || !token.starts_line)).fuse()
    }

    /// The position at the start of the next line.
    pub(in crate::read) fn next_line(mut self) -> Self {
        self.advance();
        while !self.at_line_start() {
            self.advance();
        }
        self
    }

    /// Passes a comma or a semicolon, if one is next.
    pub(in crate::read) fn separator(&mut self) -> bool {
        self.accept(Kind::Comma).or_else(|| self.accept(Kind::Semicolon)).is_some()
    }

    pub(in crate::read) fn at_let(&self) -> bool {
        self.token.text == "let" && self.after().kind() == Kind::Name
    }

    pub(in crate::read) fn advance(&mut self) -> Token<'a> {
        let passed = self.token;
        self.previous_end = passed.end();
        // Long input is mostly names, numbers and operators with nothing between them.
        let (at, starts_line) = match self.text.as_bytes().get(passed.end()) {
            Some(b')'..=b',' | b'0'..=b'Z' | b'^'..=b'~') => (passed.end(), false),
            _ => self.skip_blanks(passed.end()),
        };
        let rest = &self.text[at..];
        let (kind, length) = match self.language.tool {
            _ if at >= self.end => (Kind::End, 0),
            Tool::Plain => self.classify(rest),
            _ => {
                let follows_operand =
                    at == passed.end() && matches!(passed.kind, Kind::Name | Kind::Close(_) | Kind::Integer);
                self.classify_in_script(rest, follows_operand)
            }
        };
        // The end is placed after the last token, where a message can point at it.
        let at = if kind == Kind::End { passed.end() } else { at };
        self.token = Token { kind, text: &rest[..length], at, starts_line };
        passed
    }

    fn skip_blanks(&self, mut at: usize) -> (usize, bool) {
        let mut starts_line = false;
        loop {
            let rest = &self.text[at..];
            let Some(first) = rest.chars().next() else { return (at, starts_line) };
            let comment = || self.language.comments.iter().find(|[opening, _]| rest.starts_with(opening));
            let (length, hides_line_end) = match first {
                _ if is_blank(first) => (first.len_utf8(), false),
                _ if first.is_alphanumeric() => return (at, starts_line),
                // Elsewhere `//` is Python's floor division.
                '/' if self.language.tool == Tool::Plain
                    && rest.starts_with("//")
                    && (starts_line || at == 0) =>
                {
                    (rest.find('\n').unwrap_or(rest.len()), false)
                }
                _ => match comment() {
                    Some([opening, closing]) => match rest[opening.len()..].find(closing) {
                        Some(inside) => {
                            (opening.len() + inside + closing.len(), matches!(*opening, "..." | "\\\n"))
                        }
                        None if *closing == "\n" => (rest.len(), false),
                        None => return (at, starts_line),
                    },
                    None => return (at, starts_line),
                },
            };
            starts_line |= !hides_line_end && rest.as_bytes()[..length].contains(&b'\n');
            at += length;
        }
    }

    /// The tokens in which a script differs from `gb`'s own syntax, and then the others.
    fn classify_in_script(&self, rest: &str, follows_operand: bool) -> (Kind, usize) {
        let language = self.language;
        let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
        if language.comments.iter().any(|[opening, _]| rest.starts_with(opening)) {
            // It is never closed.
            return (Kind::Other, rest.len());
        }
        if is_letter(first) && (first != '_' || language.has_underscores)
            || language.name_openings.contains(first)
        {
            let opening = rest.len() - rest.trim_start_matches(|c| language.name_openings.contains(c)).len();
            let mut length = opening + word_length(&rest[opening..], language.has_underscores);
            length += usize::from(
                language.tool == Tool::Julia
                    && rest[length..].starts_with('!')
                    && !rest[length..].starts_with("!="),
            );
            let operator = language.operators.iter().find(|(word, _)| *word == &rest[..length]);
            return (operator.map_or(Kind::Name, |&(_, kind)| kind), length);
        }
        // After an operand, MATLAB's `'` transposes.
        if language.quotes.contains(first) && !(language.tool == Tool::Matlab && follows_operand) {
            return self.string(rest, first);
        }
        // Magma's `P.1` is no decimal.
        if rest.starts_with('.') && rest[1..].starts_with(|c: char| c.is_ascii_digit()) && !follows_operand {
            return self.number(rest.as_bytes());
        }
        // Mathematica's `1/.5` is a quotient.
        let is_decimal = |sign: &str| {
            sign.ends_with('.')
                && sign != ".."
                && rest[sign.len()..].starts_with(|c: char| c.is_ascii_digit())
        };
        let operator = language
            .operators
            .iter()
            .find(|(sign, _)| rest.starts_with(sign) && (sign.len() == 1 || !is_decimal(sign)));
        match (operator, first) {
            (Some(&(sign, kind)), _) => (kind, sign.len()),
            (_, '.') => (Kind::Dot, 1),
            (_, ':') => (Kind::Colon, 1),
            (_, '(') => (Kind::Open(')'), 1),
            (_, '/') => (Kind::Divide, 1),
            (_, '_') => (Kind::Other, 1),
            _ => self.classify(rest),
        }
    }

    /// One that is never closed is the rest of the text.
    fn string(&self, rest: &str, quote: char) -> (Kind, usize) {
        let triple = quote.to_string().repeat(3);
        let mark = if rest.starts_with(&triple) && self.language.tool != Tool::Matlab {
            &triple[..]
        } else {
            &triple[..1]
        };
        let mut at = mark.len();
        while let Some(c) = rest[at..].chars().next() {
            if rest[at..].starts_with(mark) {
                return (Kind::Quoted, at + mark.len());
            }
            let escapes = c == '\\' && self.language.tool != Tool::Matlab;
            at += c.len_utf8()
                + rest[at + c.len_utf8()..].chars().next().filter(|_| escapes).map_or(0, char::len_utf8);
        }
        (Kind::Other, rest.len())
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
            [b'.', b'*' | b'/' | b'^', ..] if self.language.tool == Tool::Matlab => whole,
            [b'.', ..] => digits(whole + 1),
            _ => whole,
        };
        let end = match bytes[mantissa..] {
            // In Singular `2e3` is `2*e^3`, and in Mathematica `2e+1` is `2*e + 1`.
            _ if self.language.tool == Tool::Singular && mantissa == whole
                || self.language.tool == Tool::Mathematica =>
            {
                mantissa
            }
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
