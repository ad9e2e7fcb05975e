//! Equations in LaTeX, translated into the plain syntax. Each letter is a name of its own.

use super::error::{Fault, quoted};
use super::limits::MAX_NESTING;
use super::syntax::languages::lists;
use crate::write::names::greek;

/// Commands that only space, size or number a formula.
const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle nonumber \
    notag limits allowdisplaybreaks , ; : ! >";
/// Commands that end an equation.
const BREAKS: &str = "\\ cr newline [ ] ( ) quad qquad land wedge";
const FUNCTIONS: &str = "sin cos tan cot sec csc exp log ln";
/// Commands whose argument is one name.
const WORDS: &str = "mathit mathrm operatorname texttt mathsf";
/// The letters that `\var…` gives another form, and that form.
const VARIANTS: [(&str, &str); 7] = [
    ("theta", "ϑ"),
    ("phi", "ϕ"),
    ("epsilon", "ϵ"),
    ("rho", "ϱ"),
    ("sigma", "ς"),
    ("kappa", "ϰ"),
    ("pi", "ϖ"),
];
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

pub(super) struct Translation {
    pub(super) plain: String,
    /// Whether there is a letter `I`, and whether there is a `\mathrm{i}`. Both become `I`.
    has_capital: bool,
    has_unit: bool,
}

impl Translation {
    /// A note, if the letter `I` was taken for the imaginary unit.
    pub(super) fn on_imaginary_unit(&self, is_unknown: bool) -> Result<Option<String>, Fault> {
        if self.has_unit && (is_unknown || self.has_capital) {
            return Err(Fault::invalid(
                0,
                "a name `I` is not read beside the imaginary unit: give it another name",
            ));
        }
        let note = "`I` is taken as the imaginary unit: for a variable, declare the variables (--vars)";
        Ok((self.has_capital && !is_unknown).then(|| note.to_owned()))
    }
}

pub(super) fn translate(text: &str) -> Result<Translation, Fault> {
    // Where nothing else ends an equation, the end of a line does.
    let lines_count = !["\\\\", "\\begin", "$", "\\[", "\\("].iter().any(|mark| text.contains(mark));
    let has_both_forms = VARIANTS.map(|(name, _)| text.contains(&format!("\\{name}")));
    let has_delimiters = text.contains('$') || ["\\]", "\\)"].iter().any(|mark| text.contains(mark));
    let has_cells = text.contains("cases}") || text.contains("matrix}");
    let mut translator =
        Translator { text, lines_count, has_delimiters, has_cells, has_both_forms, ..Translator::default() };
    while translator.peek().is_some() {
        translator.piece()?;
    }
    let Translator { plain, has_capital, has_unit, .. } = translator;
    Ok(Translation { plain, has_capital, has_unit })
}

#[derive(Default)]
struct Translator<'a> {
    text: &'a str,
    at: usize,
    plain: String,
    depth: usize,
    lines_count: bool,
    /// Whether marks such as `$` set the formulas apart, and how many are open.
    has_delimiters: bool,
    formulas: usize,
    /// Whether `&` may separate cells, and not only align.
    has_cells: bool,
    /// The parser knows when a product after `/` is ambiguous, but only if it has no `*`.
    follows_slash: bool,
    /// Each `\{` that is open.
    braces: Vec<Brace>,
    /// For each of the [`VARIANTS`], whether the text has its plain form too.
    has_both_forms: [bool; VARIANTS.len()],
    has_capital: bool,
    has_unit: bool,
}

/// Whether a brace is a bracket or a frame is known only from what stands around it.
struct Brace {
    /// Its place in the translation.
    at: usize,
    opens_equation: bool,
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
        self.refuse_other_meanings(token, at)?;
        match token {
            "\n" | "$" => self.end_equation(),
            "," if self.plain.ends_with(|c: char| c.is_ascii_digit())
                && self.rest().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                return Err(Fault::invalid(
                    at,
                    "this comma may be part of a number or end an equation: leave it out, or put a space after it",
                ));
            }
            "(" if self.equation_number(at).is_some() => self.at += self.equation_number(at).unwrap_or(0),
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

    /// Refuses prose, functions, derivatives and cells of a table, whose letters would become a product.
    fn refuse_other_meanings(&mut self, token: &str, at: usize) -> Result<(), Fault> {
        let (before, here) = (&self.text[..at], &self.text[at..]);
        match token {
            "$" if !before.ends_with('$') => self.formulas = usize::from(self.formulas == 0),
            "\\[" | "\\(" | "\\begin" => self.formulas += 1,
            "\\]" | "\\)" | "\\end" => self.formulas = self.formulas.saturating_sub(1),
            _ => {}
        }
        let is_operand = token.starts_with(char::is_alphanumeric);
        let opens_word = token.starts_with(char::is_alphabetic) && !before.ends_with(char::is_alphabetic);
        let word =
            if opens_word { here.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default() } else { "" };
        let is_call = matches!(here.as_bytes(), [b'f' | b'g' | b'h', b'(', letter, b')' | b',', ..] if letter.is_ascii_alphabetic());
        let is_derivative = here
            .strip_prefix("\\frac{d")
            .and_then(|rest| rest.split_once('}'))
            .is_some_and(|(_, rest)| rest.starts_with("{d"));
        let follows_cell = self.has_cells
            && is_operand
            && before.trim_end().ends_with('&')
            && self.plain.trim_end_matches(' ').ends_with(|c: char| c.is_alphanumeric() || "),".contains(c));
        let is_mention = token == "$"
            && self.formulas == 1
            && matches!(here.as_bytes(), [b'$', letter, b'$', ..] if letter.is_ascii_alphabetic());
        let cause = match () {
            () if opens_word && self.has_delimiters && self.formulas == 0 || is_mention => {
                "this is text and no equation: leave it out"
            }
            () if lists(FUNCTIONS, word) || lists("sqrt mod", word) => {
                "these letters may be a word or a product: add `\\` or `\\cdot`"
            }
            () if is_call => "this may be a function or a product: add `\\cdot`",
            () if is_derivative => "a derivative is not read in LaTeX",
            () if follows_cell => {
                "cases with conditions, and matrices, are not read: give each equation a row"
            }
            () => return Ok(()),
        };
        Err(Fault::invalid(at, cause))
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
        // In `x^2_1` the subscript comes last.
        let end = self.plain.len();
        if self.peek() == Some('^') && self.subscript_follows_power() {
            self.at += 1;
            self.exponent()?;
        }
        let power = self.plain.split_off(end);
        self.has_capital |= stem == "I" && self.peek() != Some('_');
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
        self.plain += &power;
        Ok(())
    }

    fn subscript_follows_power(&mut self) -> bool {
        let start = self.at;
        self.at += 1;
        let follows = self.verbatim().is_ok() && self.peek() == Some('_');
        self.at = start;
        follows
    }

    /// The letter for `\vartheta` and the like, which is one of its own only beside `\theta`.
    fn variant(&self, command: &str, letter: &'static str) -> &'static str {
        let own = VARIANTS
            .iter()
            .zip(self.has_both_forms)
            .find(|((name, _), both)| *both && command.strip_prefix("var") == Some(name));
        own.map_or(letter, |((_, own), _)| own)
    }

    fn open_brace(&mut self) {
        let opens_equation = self.plain.is_empty() || self.plain.ends_with('\n');
        if opens_equation {
            self.plain.push(' ');
        } else {
            self.operand("(");
        }
        self.braces.push(Brace { at: self.plain.len() - 1, opens_equation });
    }

    fn close_brace(&mut self) {
        let is_frame = |brace: &Brace| {
            brace.opens_equation
                && self.plain.get(brace.at..).is_none_or(|inside| inside.contains(['\n', '=', ',']))
        };
        match self.braces.pop().filter(|brace| {
            !is_frame(brace) && self.plain.get(brace.at..=brace.at).is_some_and(|mark| " (".contains(mark))
        }) {
            Some(brace) => {
                self.plain.replace_range(brace.at..=brace.at, "(");
                self.plain.push(')');
            }
            None => self.end_equation(),
        }
    }

    /// Whether the `\pm` that was just passed has a decimal on one side, as a measurement does.
    fn is_uncertainty(&mut self) -> bool {
        let is_part = |c: char| c.is_ascii_digit() || c == '.';
        self.peek();
        let before = &self.plain[self.plain.trim_end_matches(is_part).len()..];
        let after = &self.rest()[..self.rest().len() - self.rest().trim_start_matches(is_part).len()];
        !after.is_empty() && (before.contains('.') || after.trim_end_matches('.').contains('.'))
    }

    /// Whether a whole number stands before the `\frac` that was just passed, and only digits in it.
    fn is_mixed_number(&mut self) -> bool {
        let (start, before) = (self.at, self.plain.trim_end_matches(|c: char| c.is_ascii_digit()));
        let follows_number = before.len() < self.plain.len()
            && !before.ends_with(|c: char| c.is_alphabetic() || "_.".contains(c));
        let is_number = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let is_mixed =
            follows_number && self.verbatim().is_ok_and(is_number) && self.verbatim().is_ok_and(is_number);
        self.at = start;
        is_mixed
    }

    /// The length of an equation's number here, as in `&& (1)` or `\quad (1)`.
    fn equation_number(&self, at: usize) -> Option<usize> {
        let before = self.text[..at].trim_end();
        ["&", "\\quad", "\\qquad"].iter().any(|gap| before.ends_with(gap)).then_some(())?;
        let after = self.rest().trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let rest = after
            .strip_prefix(')')
            .filter(|_| after.len() < self.rest().len())?
            .trim_start_matches([' ', '\t']);
        let is_last =
            rest.is_empty() || ["\\\\", "\\end", "\\]", "$", "\n"].iter().any(|end| rest.starts_with(end));
        let ends_equation = self.plain.ends_with(|c: char| c.is_alphanumeric() || ")]\n".contains(c));
        (is_last && ends_equation).then(|| self.rest().len() - rest.len())
    }

    fn command(&mut self, name: &str, at: usize) -> Result<(), Fault> {
        let letter = greek().find(|(_, spelled)| *spelled == name.strip_prefix("var").unwrap_or(name));
        match name {
            _ if name.trim().is_empty() || lists(LAYOUT, name) => {
                // The point that stands for a missing brace.
                if lists("left right", name) && self.peek() == Some('.') {
                    self.at += 1;
                    self.braces.pop_if(|brace| name == "right" && brace.opens_equation);
                }
            }
            "quad" | "qquad" if self.plain.ends_with(['\n', '+', '-', '=']) => {}
            _ if lists(BREAKS, name) => {
                self.end_equation();
                if name == "\\" && self.rest().starts_with('[') {
                    self.at += self.rest().find(']').map_or(0, |end| end + 1);
                }
            }
            "{" | "lbrace" => self.open_brace(),
            "}" | "rbrace" => self.close_brace(),
            "pm" if !self.is_uncertainty() => {
                return Err(Fault::invalid(
                    at,
                    "`\\pm` may be an uncertainty or two signs: write `+/-`, or solve for each sign",
                ));
            }
            "frac" | "dfrac" | "tfrac" if self.is_mixed_number() => {
                return Err(Fault::invalid(
                    at,
                    "this may be a mixed number or a product: add `+` or `\\cdot`",
                ));
            }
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
                if word == "i" && self.peek() != Some('_') {
                    self.has_unit = true;
                    self.operand("I");
                } else {
                    self.name(&word)?;
                }
            }
            _ => match (letter, OPERATORS.iter().find(|(names, _)| lists(names, name))) {
                (Some((letter, _)), _) => self.name(self.variant(name, letter))?,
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
