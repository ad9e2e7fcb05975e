//! Statements that import, declare, assume or forget.

use gb_model::internal::{Fault, Span, quoted};

use super::calls::Call;
use super::names::NUMERIC_PACKAGES;
use super::rings::MATLAB_ASSUMPTIONS;
use super::state::Evaluator;
use super::values::{Reason, Value};
use super::vocabulary::Meaning;
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::lexer::Lexer;
use crate::read::syntax::tokens::{Kind, Token};
use crate::read::syntax::tree::Form;

/// Packages of Python whose words are those of the vocabulary.
const SYMBOLIC_PACKAGES: &str = "sympy sage fractions";
/// Maxima's packages that only define functions.
const MAXIMA_PACKAGES: &str = "grobner to_poly_solve mnewton newton1 draw";

impl<'a> Evaluator<'a> {
    /// `rest` are the tokens after the `word`.
    pub(super) fn command(&mut self, word: Token<'a>, rest: Lexer<'a>) -> Result<(), Fault> {
        let tokens: Vec<_> = rest.filter(|token| token.kind != Kind::Semicolon).collect();
        let names = tokens.iter().filter(|token| token.kind == Kind::Name).map(|token| token.text);
        match word.text {
            "import" | "from" if self.language.is_python() => self.import(word, &tokens),
            "syms" => self.syms(&tokens),
            "clear" | "clearvars" => {
                if let Some(other) =
                    tokens.iter().find(|token| !matches!(token.kind, Kind::Name | Kind::Comma))
                {
                    return Err(self.not_read(other.span()));
                }
                self.forget(&names.filter(|name| !lists("all variables", name)).collect::<Vec<_>>());
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// These names, or all if there are none.
    pub(in crate::read) fn forget(&mut self, names: &[&str]) {
        if names.is_empty() {
            self.bindings.clear();
        }
        for name in names {
            self.bindings.remove(*name);
        }
    }

    fn import(&mut self, word: Token<'a>, tokens: &[Token<'a>]) -> Result<(), Fault> {
        let (module, items) = match tokens.iter().position(|token| token.text == "import") {
            Some(place) => (Some(&tokens[..place]), &tokens[place + 1..]),
            None => (None, tokens),
        };
        let is_alphabet = module.is_some_and(|module| module.iter().any(|token| token.text == "abc"));
        for item in items.split(|token| token.kind == Kind::Comma) {
            let words: Vec<_> = item
                .iter()
                .filter(|token| matches!(token.kind, Kind::Name | Kind::Times))
                .map(|token| token.text)
                .collect();
            let Some(&own) = words.first() else { continue };
            let name = if let [.., "as", alias] = words[..] { alias } else { own };
            let package = module.and_then(<[_]>::first).map_or(own, |token| token.text);
            let (is_symbolic, is_numeric) =
                (lists(SYMBOLIC_PACKAGES, package), lists(NUMERIC_PACKAGES, package));
            let value = match own {
                "*" if is_alphabet => {
                    let letters: Vec<_> =
                        ('a'..='z').chain('A'..='Z').map(String::from).chain(["pi".to_owned()]).collect();
                    self.declared(&letters, "", true, word.span())?;
                    continue;
                }
                "*" => continue,
                _ if is_alphabet => self.declared(&[own.to_owned()], "", false, word.span())?.swap_remove(0),
                _ if module.is_none() && (is_symbolic || is_numeric) => Value::Package(is_symbolic),
                "S" if is_symbolic && name == own => {
                    self.forget(&[name]);
                    continue;
                }
                _ if is_symbolic || is_numeric && lists("pi e sqrt exp sin cos tan prod", own) => {
                    self.package_constant(own, is_symbolic, word.span()).unwrap_or(Value::Word(own))
                }
                _ => {
                    let cause = format!("{} comes from a package that is not read", quoted(name));
                    Value::Unknown(Reason { at: word.at, cause, is_function: false }.into())
                }
            };
            self.bind(name, value);
        }
        Ok(())
    }

    fn syms(&mut self, tokens: &[Token<'a>]) -> Result<(), Fault> {
        for token in tokens.iter().filter(|token| token.kind != Kind::Comma) {
            match token.kind {
                Kind::Name if lists(MATLAB_ASSUMPTIONS, token.text) => self.note_assumption(token.text),
                Kind::Name => drop(self.declared(&[token.text.to_owned()], "", true, token.span())?),
                _ => return Err(Fault::invalid(token.at, "`syms` is read only with plain names")),
            }
        }
        Ok(())
    }

    pub(super) fn setting(&mut self, meaning: Meaning, call: &mut Call<'_, 'a>) -> Result<(), Fault> {
        let Span { start, .. } = call.span;
        let word = |argument: &super::calls::Argument<'_, 'a>| match argument.syntax()?.form {
            Form::Name(word) | Form::Text(word) => Some(word),
            _ => None,
        };
        let words: Option<Vec<_>> = call.arguments.iter().map(word).collect();
        call.keywords.clear();
        match (meaning, words.as_deref()) {
            (Meaning::Assume, _) | (Meaning::Prepare, Some(["RealDomain"])) => {
                self.note_assumption(self.text(call.span))
            }
            (Meaning::Forget, Some([])) if self.tool() != Tool::Sage => {}
            (Meaning::Forget, Some(["Global`*" | "all"])) => self.forget(&[]),
            (Meaning::Forget, Some(names))
                if names.iter().all(|name| {
                    name.chars().all(char::is_alphanumeric) && !self.indexed_stems.contains(name)
                }) =>
            {
                self.forget(names);
            }
            (Meaning::Prepare, Some([package])) if lists(MAXIMA_PACKAGES, package) => {}
            (Meaning::Prepare, _) if call.name != "load" => {}
            _ => {
                return Err(Fault::invalid(
                    start,
                    format!("{} may change the system, and scripts are not run", quoted(call.name)),
                ));
            }
        }
        Ok(())
    }
}
