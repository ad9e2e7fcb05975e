//! What a statement that cannot be worked out may have changed, going by its tokens.

use std::rc::Rc;

use gb_model::internal::{Fault, Span, quoted};
use gb_poly::Error;

use super::{Candidate, Script};
use crate::read::evaluate::values::{Reason, Value};
use crate::read::evaluate::vocabulary::{Meaning, Task, meaning};
use crate::read::evaluate::{FUNCTION, SECOND_SYSTEM, programming_fault};
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::lexer::Lexer;
use crate::read::syntax::tokens::{Kind, Token};

/// Methods and functions that change a list in its place.
const MUTATORS: &str = "append extend insert pop remove clear sort reverse update add discard shuffle setdefault popitem \
    row_del col_del setitem delitem __setitem__ __delitem__ __iadd__ __imul__";
/// Calls that only show something of their arguments, where others might assign.
const QUERIES: &str = "evalf N float plot Plot ContourPlot plot2d fplot fimplicit implicitplot vpa double simplify expand \
    factor Simplify Expand Factor MatrixForm TableForm TeXForm tex degree nops whos size";

fn names_system(meaning: Meaning) -> bool {
    matches!(meaning, Meaning::System(task) if task != Task::Declare)
}

fn reason(tokens: &[Token<'_>], fault: Fault) -> Reason {
    let at = fault.at();
    let has_pattern = tokens.get(1).is_some_and(|second| matches!(second.kind, Kind::Open(_)));
    let defines_function = has_pattern && tokens.iter().any(|token| token.kind == Kind::Define);
    let cause = if defines_function { FUNCTION.to_owned() } else { Error::from(fault).to_string() };
    let makes_function = |token: &Token<'_>| {
        matches!(token.kind, Kind::Define | Kind::Lambda) || lists("lambda @ proc func", token.text)
    };
    Reason { at, is_function: cause == FUNCTION || tokens.iter().any(makes_function), cause }
}

impl<'a> Script<'a> {
    /// Fails if the statement may be part of naming the system, or may have changed anything at all.
    pub(super) fn pass_over(
        &mut self,
        statement: Lexer<'a>,
        fault: Fault,
        had_system: bool,
    ) -> Result<(), Fault> {
        let tokens = Vec::from_iter(statement);
        if fault.is_limit() || self.evaluator.has_failed_system || tokens.is_empty() {
            return Err(fault);
        }
        self.evaluator.spend(tokens.len(), statement.token.at)?;
        let (reason, targets) = (Rc::new(reason(&tokens, fault)), self.targets(&tokens));
        if had_system {
            self.after_system(statement, &tokens, &targets, &reason)?;
        } else {
            self.before_system(&tokens, &targets, &reason)?;
        }
        self.spoil_lists(&tokens, &reason)?;
        let unknown = Value::Unknown(reason);
        targets.iter().for_each(|name| self.evaluator.spoil(name, unknown.clone()));
        // It may have been one of the equations.
        let is_equation = tokens.iter().any(|token| token.kind == Kind::Equals || token.text == "Eq");
        if !self.evaluator.only_shows && (is_equation || !targets.is_empty()) {
            let span = Span { start: tokens[0].at, end: tokens[tokens.len() - 1].end() };
            self.candidates.push(Candidate { name: targets.last().copied(), value: unknown.clone(), span });
        }
        self.evaluator.set_ditto(unknown);
        Ok(())
    }

    /// How many of the tokens are calls with such a meaning.
    fn count_calls(&self, tokens: &[Token<'a>], wanted: fn(Meaning) -> bool) -> usize {
        let meanings = tokens
            .iter()
            .filter_map(|token| meaning(self.evaluator.tool(), self.evaluator.function_named(token.text)?));
        meanings.filter(|&meaning| wanted(meaning)).count()
    }

    fn is_ideal(&self, name: &str) -> bool {
        matches!(self.evaluator.bindings.get(name).map(|binding| &binding.value), Some(Value::Ideal(_)))
    }

    /// The statement may itself have named the system, as `vdim(std(i))` does.
    fn before_system(
        &mut self,
        tokens: &[Token<'a>],
        targets: &[&str],
        reason: &Reason,
    ) -> Result<(), Fault> {
        self.refuse_effects(tokens, reason)?;
        let systems = self.count_calls(tokens, names_system);
        let uses_ideal = tokens.iter().any(|token| self.is_ideal(token.text));
        // Macaulay2 writes a quotient as `I : J`.
        let is_quotient = uses_ideal
            && self.evaluator.tool() == Tool::Macaulay2
            && tokens.iter().any(|token| token.kind == Kind::Colon);
        let is_missing = is_quotient || self.count_calls(tokens, |meaning| meaning == Meaning::Missing) > 0;
        if systems > usize::from(self.evaluator.system.is_some()) || systems > 0 && is_missing {
            return Err(reason.fault());
        }
        let makes_ideal =
            self.count_calls(tokens, |meaning| matches!(meaning, Meaning::Ideal | Meaning::System(_))) > 0;
        if is_missing || makes_ideal || targets.iter().any(|name| self.is_ideal(name)) {
            self.ideal_fault.get_or_insert_with(|| reason.fault());
        } else if uses_ideal {
            self.ideal_use.get_or_insert(tokens[0].at);
        }
        Ok(())
    }

    fn after_system(
        &mut self,
        statement: Lexer<'a>,
        tokens: &[Token<'a>],
        targets: &[&str],
        reason: &Reason,
    ) -> Result<(), Fault> {
        let is_derived =
            |name: &str| self.evaluator.bindings.get(name).is_some_and(|binding| binding.is_derived);
        let is_missing = self.count_calls(tokens, |meaning| meaning == Meaning::Missing) > 0;
        let changes_basis = targets.iter().any(|name| self.is_ideal(name) && is_derived(name));
        if changes_basis
            || is_missing && tokens.iter().any(|token| self.is_ideal(token.text) && is_derived(token.text))
        {
            return Err(reason.fault());
        }
        if self.count_calls(tokens, names_system) > 0 && !self.evaluator.touches_basis {
            return Err(Fault::invalid(tokens[0].at, SECOND_SYSTEM));
        }
        let is_unknown = |name: &str| {
            matches!(self.evaluator.bindings.get(name).map(|own| &own.value), Some(Value::Unknown(_)))
        };
        if is_missing || tokens.iter().any(|token| is_unknown(token.text)) {
            self.note_unapplied(statement);
        }
        Ok(())
    }

    /// The names that the statement may assign to.
    fn targets(&self, tokens: &[Token<'a>]) -> Vec<&'a str> {
        let language = self.evaluator.language;
        let has_keywords =
            language.is_python() || matches!(language.tool, Tool::Julia | Tool::Magma | Tool::Matlab);
        let (mut depth, mut last_sign, mut names) = (0, 0, Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                // Sage's `R.<x>=` has the token `>=`, and Python's `a /= 2` an operator before the sign.
                kind if kind.is_assignment() && (depth <= 0 || !has_keywords)
                    || token.text == ">=" && tokens.get(1).is_some_and(|dot| dot.kind == Kind::Dot) =>
                {
                    last_sign = index
                }
                _ => {}
            }
        }
        let is_declaration =
            language.tool == Tool::Singular && tokens.get(1).is_some_and(|second| second.kind == Kind::Name);
        let end = if is_declaration && last_sign == 0 { tokens.len() } else { last_sign };
        let (mut in_index, mut previous) = (0, Kind::Comma);
        for token in &tokens[usize::from(is_declaration).min(end)..end] {
            match token.kind {
                // The names in `f(x) = …` and `list[i] = …` keep their values.
                Kind::Open(')' | ']') if in_index > 0 || previous == Kind::Name && has_keywords => {
                    in_index += 1
                }
                Kind::Close(_) if in_index > 0 => in_index -= 1,
                Kind::Name if in_index == 0 => names.push(token.text),
                _ => {}
            }
            previous = token.kind;
        }
        let is_definition = tokens.iter().position(|token| token.kind.is_assignment()) == Some(last_sign)
            && tokens[0].kind == Kind::Name;
        if is_definition
            && !has_keywords
            && !is_declaration
            && matches!(tokens.get(1).map(|token| token.kind), Some(Kind::Open(_)))
            && tokens[last_sign - 1].kind != Kind::Name
        {
            names.truncate(1);
        }
        names
    }

    /// Fails where a statement before the system may change any name, or what later statements mean.
    fn refuse_effects(&self, tokens: &[Token<'a>], reason: &Reason) -> Result<(), Fault> {
        let (language, tool) = (self.evaluator.language, self.evaluator.tool());
        let may_change = |token: &Token<'_>| {
            Fault::invalid(
                token.at,
                format!("{} may change the system, and scripts are not run", quoted(token.text)),
            )
        };
        let is_assignment = tokens.iter().any(|token| token.kind.is_assignment());
        for token in tokens.iter().filter(|token| token.kind != Kind::Quoted) {
            let value = self.evaluator.bindings.get(token.text).map(|binding| &binding.value);
            let declares = matches!(meaning(tool, token.text), Some(Meaning::UseRing | Meaning::SymbolsMacro | Meaning::Forget))
                || language.is_python() && token.text == "var"
                || tool == Tool::Singular && lists("ring minpoly", token.text)
                || lists(language.commands, token.text)
                // In Macaulay2 a new ring takes over the names of its variables.
                || tool == Tool::Macaulay2 && is_assignment && (token.kind == Kind::Open(']') || token.text == "GF" || matches!(value, Some(Value::Ring(_))));
            let calls_function = matches!(value, Some(Value::Unknown(own)) if own.is_function)
                && (language.calls_assign || tool == Tool::Macaulay2);
            // A string or a comment that is never closed hides all that follows.
            let is_unclosed = token.kind == Kind::Other
                && token.text.len() > 1
                && token.end() == self.evaluator.lexer.text.len();
            if declares || calls_function || is_unclosed {
                return Err(reason.fault());
            }
            if lists(language.effects, token.text) && value.is_none() {
                return Err(may_change(token));
            }
            if lists(language.programming, token.text)
                && !language.is_python()
                && tool != Tool::Julia
                && !reason.is_function
            {
                return Err(programming_fault(token.text, token.at));
            }
        }
        let first = &tokens[0];
        let is_query = self.evaluator.only_shows && tool != Tool::Matlab
            || lists(QUERIES, first.text)
            || meaning(tool, first.text).is_some()
            || self.evaluator.system.is_some();
        if (language.calls_assign || tool == Tool::Matlab) && !is_assignment && !is_query {
            Err(reason.fault())
        } else {
            Ok(())
        }
    }

    /// Where two names can stand for one list, a change through any of them reaches it.
    fn spoil_lists(&mut self, tokens: &[Token<'a>], reason: &Rc<Reason>) -> Result<(), Fault> {
        let evaluator = &mut self.evaluator;
        if !evaluator.language.shares_lists {
            return Ok(());
        }
        let sign = tokens.iter().position(|token| token.kind.is_assignment());
        let only_names =
            |target: &[Token<'_>]| target.iter().all(|token| matches!(token.kind, Kind::Name | Kind::Comma));
        let is_plain_assignment = sign
            .is_some_and(|sign| tokens[sign].kind == Kind::Assign && only_names(&tokens[..sign]))
            && !tokens
                .windows(2)
                .any(|pair| pair[0].kind == Kind::Close(']') && pair[1].kind.is_assignment());
        let values: Vec<_> = tokens
            .iter()
            .filter_map(|token| evaluator.bindings.get(token.text))
            .map(|binding| binding.value.clone())
            .collect();
        let calls_function =
            values.iter().any(|value| matches!(value, Value::Unknown(own) if own.is_function));
        let mutates = tokens.iter().any(|token| {
            lists(MUTATORS, token.text) || token.kind == Kind::Name && token.text.ends_with('!')
        });
        let mut reached = Vec::new();
        let mut waiting = values.clone();
        let mut seen = hashbrown::HashSet::new();
        while let Some(value) = waiting.pop() {
            evaluator.spend(1, reason.at)?;
            match value {
                Value::List(list) if seen.insert(list) => {
                    reached.push(list);
                    waiting.extend(evaluator.lists[list].entries.iter().cloned());
                }
                Value::Pair(pair) => waiting.extend(pair.iter().cloned()),
                _ => {}
            }
        }
        if !mutates && !calls_function && (is_plain_assignment || evaluator.only_shows) {
            self.escaped.extend(reached);
            return Ok(());
        }
        if values.iter().any(|value| matches!(value, Value::Unknown(_))) {
            reached.append(&mut self.escaped);
        }
        for list in reached {
            evaluator.lists[list].spoiled.get_or_insert_with(|| reason.clone());
        }
        Ok(())
    }
}
