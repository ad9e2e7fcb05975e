//! Equations in LaTeX, translated into the plain syntax. Each letter is a name of its own.

use super::error::{Fault, quoted};
use super::limits::MAX_NESTING;
use super::script::lists;
use crate::write::names::greek;

/// Commands that only space, size or number a formula.
const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle nonumber \
    notag limits allowdisplaybreaks , ; : ! >";
/// Commands that end an equation.
const BREAKS: &str = "\\ cr newline [ ] ( ) quad qquad land wedge";
const FUNCTIONS: &str = "sin cos tan cot sec csc exp log ln";
/// Commands whose argument is one name.
const WORDS: &str = "mathit mathrm operatorname texttt mathsf";
const OPERATORS: [(&str, &str); 9] = [
    ("cdot times ast", "*"),
    ("div", "/"),
    ("pm", "±"),
    ("ne neq", "!="),
    ("le leq leqslant", "<="),
    ("ge geq geqslant", ">="),
    ("lt", "<"),
    ("gt", ">"),
    ("colon", ":"),
];

pub(super) fn is_latex(text: &str) -> bool {
    let has_mark = |line: &str| {
        line.split('#').next().is_some_and(|line| line.contains(['\\', '$']) || line.contains("^{"))
    };
    text.lines().any(has_mark)
}

pub(super) fn translate(text: &str) -> Result<String, Fault> {
    // Where nothing else ends an equation, the end of a line does.
    let lines_count = !["\\\\", "\\begin", "$", "\\[", "\\("].iter().any(|mark| text.contains(mark));
    let mut translator =
        Translator { text, at: 0, plain: String::new(), depth: 0, lines_count, follows_slash: false };
    while translator.peek().is_some() {
        translator.piece()?;
    }
    Ok(translator.plain)
}

struct Translator<'a> {
    text: &'a str,
    at: usize,
    plain: String,
    depth: usize,
    lines_count: bool,
    /// The parser knows when a product after `/` is ambiguous, but only if it has no `*`.
    follows_slash: bool,
}

impl<'a> Translator<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character, past spaces, alignment marks and comments.
    fn peek(&mut self) -> Option<char> {
        loop {
            match self.rest().chars().next()? {
                '%' | '#' => self.at += self.rest().find('\n').unwrap_or(self.rest().len()),
                '\n' if self.lines_count => return Some('\n'),
                c if c.is_whitespace() || "&~".contains(c) => self.at += c.len_utf8(),
                c => return Some(c),
            }
        }
    }

    /// A command with its backslash, or else one character.
    fn token(&mut self) -> &'a str {
        let length = self.peek().map_or(0, char::len_utf8);
        let rest = self.rest();
        let length = match rest.strip_prefix('\\') {
            Some(name) => match name.bytes().take_while(u8::is_ascii_alphabetic).count() {
                0 => 1 + name.chars().next().map_or(0, char::len_utf8),
                letters => 1 + letters,
            },
            None => length,
        };
        self.at += length;
        &rest[..length]
    }

    /// Starts an operand, with a `*` if one has just ended.
    fn operand(&mut self, text: &str) {
        if self.plain.ends_with(|c: char| c.is_alphanumeric() || ")]°".contains(c)) {
            self.plain.push(if self.follows_slash { ' ' } else { '*' });
        }
        self.plain += text;
    }

    fn end_equation(&mut self) {
        self.plain.truncate(self.plain.trim_end_matches(['.', ' ']).len());
        self.plain.extend((!self.plain.is_empty() && !self.plain.ends_with('\n')).then_some('\n'));
    }

    /// The text of a group with no formula in it, or of one token.
    fn verbatim(&mut self) -> Result<&'a str, Fault> {
        let token = self.token();
        if token != "{" {
            return Ok(token);
        }
        let mut depth = 1;
        let inside = self.rest().split_once(|c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        });
        let (inside, _) = inside.ok_or_else(|| Fault::invalid(self.at - 1, "this brace is never closed"))?;
        self.at += inside.len() + 1;
        Ok(inside.trim())
    }

    /// The pieces up to `close`, and a closing bracket.
    fn until(&mut self, close: char) -> Result<(), Fault> {
        let open = self.at - 1;
        while self.peek().ok_or_else(|| Fault::invalid(open, format!("this bracket has no `{close}`")))?
            != close
        {
            self.piece()?;
        }
        self.at += 1;
        self.plain.push(')');
        Ok(())
    }

    /// A group or one token, in brackets.
    fn argument(&mut self) -> Result<(), Fault> {
        self.plain.push('(');
        match self.peek() {
            Some('{') => self.at += 1,
            Some(digit @ '0'..='9') => {
                self.at += 1;
                self.plain.extend([digit, ')']);
                return Ok(());
            }
            _ => return self.piece().map(|()| self.plain.push(')')),
        }
        self.until('}')
    }

    fn piece(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Fault::limit(
                self.at,
                format!("brackets are nested beyond the limit of {MAX_NESTING}"),
            ));
        }
        let token = self.token();
        let at = self.at - token.len();
        match token {
            "\n" | "$" => self.end_equation(),
            "," | ";" => self.plain += &format!("{token} "),
            "{" | "(" => {
                self.operand("(");
                self.until(if token == "{" { '}' } else { ')' })?;
            }
            "[" => self.operand("["),
            "^" if ["\\circ", "{\\circ}"].iter().any(|mark| self.rest().starts_with(mark)) => {
                self.verbatim()?;
                self.plain.push('°');
            }
            "^" => self.exponent()?,
            _ if token.starts_with('\\') => self.command(&token[1..], at)?,
            _ if token.starts_with(char::is_alphabetic) => self.name(token)?,
            _ if self.text[at..].trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit()) => {
                let number = &self.text[at..];
                self.at =
                    at + number.bytes().take_while(|&byte| byte.is_ascii_digit() || byte == b'.').count();
                // `1\,000` is no product, so the two numbers are left to be refused.
                let follows_number = self.plain.trim_end_matches(|c: char| c.is_ascii_digit());
                if follows_number.len() < self.plain.len()
                    && !follows_number.ends_with(|c: char| c == '_' || c.is_alphabetic())
                {
                    self.plain.push(' ');
                }
                self.operand(&self.text[at..self.at]);
            }
            _ => (self.follows_slash, ()) = (token == "/", self.plain += token),
        }
        self.depth -= 1;
        Ok(())
    }

    fn exponent(&mut self) -> Result<(), Fault> {
        self.plain.push('^');
        let start = self.plain.len();
        self.argument()?;
        if self.plain[start..].ends_with(")/(2)))") {
            let bare = self.plain.split_off(start).replace(['(', ')'], "");
            self.plain += &format!("({bare})");
        }
        Ok(())
    }

    /// A name with its subscript: `x_{1,2}` becomes `x_1_2`.
    fn name(&mut self, stem: &str) -> Result<(), Fault> {
        self.operand(stem);
        if self.peek() == Some('_') {
            self.at += 1;
            let index = self.verbatim()?;
            let parts = index.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
            if index.contains(['+', '-']) {
                return Err(Fault::invalid(self.at - 1, "work this subscript out"));
            }
            parts
                .filter(|part| !lists(WORDS, part) && *part != "text")
                .for_each(|part| self.plain.extend(["_", part]));
        }
        Ok(())
    }

    fn command(&mut self, name: &str, at: usize) -> Result<(), Fault> {
        let letter = greek().find(|(_, spelled)| *spelled == name.strip_prefix("var").unwrap_or(name));
        match name {
            _ if name.trim().is_empty() || lists(LAYOUT, name) => {
                // The brace before a system, and the point that closes it.
                let is_frame = lists("left right", name)
                    && ["\\{", "\\}", "."].iter().any(|m| self.rest().starts_with(m));
                is_frame.then(|| self.token());
            }
            "quad" | "qquad" if self.plain.ends_with(['\n', '+', '-', '=']) => {}
            _ if lists(BREAKS, name) => {
                self.end_equation();
                if name == "\\" && self.rest().starts_with('[') {
                    self.at += self.rest().find(']').map_or(0, |end| end + 1);
                }
            }
            "{" | "}" => self.end_equation(),
            "begin" | "end" => {
                let has_columns =
                    lists("array alignat alignat* alignedat", self.verbatim()?) && name == "begin";
                has_columns.then(|| self.verbatim()).transpose()?;
                self.end_equation();
            }
            "label" | "tag" | "hspace" | "phantom" => drop(self.verbatim()?),
            "text" | "mbox" if lists("and und et ,", self.verbatim()?) => self.end_equation(),
            "frac" | "dfrac" | "tfrac" => {
                self.operand("(");
                self.argument()?;
                self.plain.push('/');
                self.argument()?;
                self.plain.push(')');
            }
            "sqrt" if self.peek() != Some('[') => {
                self.operand("sqrt");
                self.argument()?;
            }
            _ if lists(FUNCTIONS, name) => self.function(name)?,
            _ if lists(WORDS, name) => {
                let word = self.verbatim()?.replace("\\_", "_");
                self.name(if word == "i" { "I" } else { &word })?;
            }
            _ => match (letter, OPERATORS.iter().find(|(names, _)| lists(names, name))) {
                (Some((letter, _)), _) => self.name(letter)?,
                (_, Some((_, operator))) => self.plain += operator,
                _ => {
                    return Err(Fault::invalid(
                        at,
                        format!("{} cannot be read here", quoted(&self.text[at..self.at])),
                    ));
                }
            },
        }
        Ok(())
    }

    /// `\sin(x)`, `\sin^2 x` or `\sin 2\theta`. Without brackets the argument is a number and one name.
    fn function(&mut self, name: &str) -> Result<(), Fault> {
        self.operand(name);
        if self.peek() == Some('^') {
            self.at += 1;
            self.exponent()?;
        }
        self.plain.push('(');
        let start = self.plain.len();
        let is_open = |plain: &str| plain[start..].bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        while self.peek().is_some_and(|c| c.is_alphanumeric() || "\\({^".contains(c)) && is_open(&self.plain)
        {
            let is_operator =
                ["\\cdot", "\\times", "\\\\", "\\sin", "\\cos"].iter().any(|m| self.rest().starts_with(m));
            if is_operator && self.plain.len() > start {
                break;
            }
            self.piece()?;
        }
        if !self.plain.ends_with(')') && self.peek().is_some_and(|c| c.is_alphanumeric() || c == '^') {
            return Err(Fault::invalid(self.at, "this may or may not be part of the argument: add brackets"));
        }
        self.plain.push(')');
        Ok(())
    }
}
