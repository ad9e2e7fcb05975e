//! The system that a short script of another tool defines.
//!
//! Its statements are worked out in order. One that cannot be makes unknown whatever it could have changed, and that
//! is an error only if the system depends on it.

mod failure;
mod finish;
pub(super) mod prompts;
pub(super) mod recognise;

use std::rc::Rc;

use gb_model::internal::{Fault, Span, quoted};

use super::evaluate::values::{Ideal, Value};
use super::evaluate::vocabulary::{Meaning, meaning};
use super::evaluate::{Evaluator, SECOND_SYSTEM, programming_fault};
use super::syntax::languages::lists;
use super::syntax::lexer::Lexer;
use super::syntax::statements::{parse, skip};
use super::syntax::tokens::Kind;
use super::target::{Reading, Target};

/// A statement's value, which may be the system if no call names one.
struct Candidate<'a> {
    name: Option<&'a str>,
    value: Value<'a>,
    span: Span,
}

struct Script<'a> {
    evaluator: Evaluator<'a>,
    candidates: Vec<Candidate<'a>>,
    /// The first fault in making or changing an ideal.
    ideal_fault: Option<Fault>,
    /// The offset of the first statement that does something unknown with an ideal.
    ideal_use: Option<usize>,
    /// The lists that an unknown value may stand for.
    escaped: Vec<usize>,
}

pub(super) fn read<'a>(mut lexer: Lexer<'a>, target: &Target<'a>) -> Result<Reading, Fault> {
    let evaluator = Evaluator::new(lexer, target.options)?;
    let mut script =
        Script { evaluator, candidates: Vec::new(), ideal_fault: None, ideal_use: None, escaped: Vec::new() };
    script.evaluator.take_as_symbols(target.variables().unwrap_or_default());
    script.evaluator.take_as_symbols(target.options.field.parameters());
    while lexer.kind() != Kind::End && !opens_with("quit exit", lexer) {
        if lexer.accept(Kind::Semicolon).is_some() {
            continue;
        }
        if opens_with(lexer.language.programming, lexer) {
            if script.evaluator.system.is_none() {
                return Err(programming_fault(lexer.token.text, lexer.token.at));
            }
            script.note_unapplied(lexer);
            break;
        }
        lexer = script.statement(lexer)?;
    }
    let ideal = match script.evaluator.system.clone() {
        Some(ideal) => ideal,
        None => script.without_call(lexer.token.at)?,
    };
    finish::reading(script.evaluator, &ideal, target)
}

/// Whether the statement here begins with one of these words, and does not assign to it.
fn opens_with(words: &str, statement: Lexer<'_>) -> bool {
    lists(words, statement.token.text) && !statement.after().kind().is_assignment()
}

impl<'a> Script<'a> {
    /// Gives the position after it.
    fn statement(&mut self, start: Lexer<'a>) -> Result<Lexer<'a>, Fault> {
        let evaluator = &mut self.evaluator;
        let had_system = evaluator.system.is_some();
        let only_shows = meaning(evaluator.tool(), start.token.text) == Some(Meaning::Print)
            || start.after().at_line_start()
            || start.after().kind() == Kind::Semicolon;
        (evaluator.touches_basis, evaluator.only_shows) = (false, only_shows);
        let (outcome, after) = match parse(start) {
            Ok((statement, after)) => (evaluator.run(statement), after),
            Err(fault) => (Err(fault), skip(start)),
        };
        let (value, name) = match outcome {
            Ok(result) => result,
            Err(fault) => {
                return self.pass_over(start.until(after.previous_end), fault, had_system).map(|()| after);
            }
        };
        evaluator.set_ditto(value.clone());
        if !only_shows {
            self.candidates.push(Candidate {
                name,
                value,
                span: Span { start: start.token.at, end: after.previous_end },
            });
        }
        Ok(after)
    }

    /// Notes the first call among these `tokens` that would have made another system.
    fn note_unapplied(&mut self, mut tokens: Lexer<'a>) {
        let tool = self.evaluator.tool();
        if let Some(word) = tokens
            .find(|token| matches!(meaning(tool, token.text), Some(Meaning::System(_) | Meaning::Missing)))
        {
            self.evaluator.note_unapplied(word.text, word.at);
        }
    }

    /// The one ideal; or else the equations that nothing refers to.
    fn without_call(&mut self, end: usize) -> Result<Rc<Ideal>, Fault> {
        self.ideal_fault.take().map_or(Ok(()), Err)?;
        if let Some(line) = self.ideal_use.map(|at| self.evaluator.line(at)) {
            self.evaluator.note(format!("line {line} is not applied: the system is the ideal itself"));
        }
        let (mut seen, mut candidates) = (hashbrown::HashSet::new(), std::mem::take(&mut self.candidates));
        // Only the last value of a name counts.
        candidates.reverse();
        candidates.retain(|candidate| candidate.name.is_none_or(|name| seen.insert(name)));
        candidates.reverse();
        for candidate in &mut candidates {
            if let Some(name) = candidate.name {
                candidate.value =
                    self.evaluator.bindings.get(name).map_or(Value::Nothing, |binding| binding.value.clone());
            }
        }
        let mut ideals = candidates.iter().filter_map(|candidate| {
            if let Value::Ideal(ideal) = &candidate.value { Some(ideal) } else { None }
        });
        if let Some(first) = ideals.next() {
            return match ideals.find(|other| other.equations != first.equations) {
                Some(second) => Err(Fault::invalid(second.at, SECOND_SYSTEM)),
                None => Ok(first.clone()),
            };
        }
        let is_read = |name: &str| self.evaluator.bindings.get(name).is_some_and(|binding| binding.is_read);
        candidates.retain(|candidate| !candidate.name.is_some_and(is_read));
        self.unreferenced(candidates, end)
    }

    fn unreferenced(&mut self, candidates: Vec<Candidate<'a>>, end: usize) -> Result<Rc<Ideal>, Fault> {
        let evaluator = &mut self.evaluator;
        let (mut equations, mut polynomials) = (Vec::new(), Vec::new());
        for mut candidate in candidates {
            if let Some(name) = candidate.name {
                candidate.value = evaluator.name(name, candidate.span)?;
            }
            let holds_unknown = |value: &Value<'_>, model: &gb_model::internal::Draft| match value {
                Value::Scalar(scalar) => model.contents(scalar.expression).unknown,
                other => matches!(other, Value::Comparison(_)),
            };
            let parts = evaluator.flattened(candidate.value.clone(), candidate.span.start)?;
            match &candidate.value {
                Value::Unknown(reason) => return Err(reason.fault()),
                _ if !parts.iter().any(|part| holds_unknown(part, &evaluator.builder.model)) => {}
                Value::Scalar(_) => polynomials.extend(candidate.name.is_some().then_some(candidate)),
                _ => equations.push(candidate),
            }
        }
        let found = if equations.is_empty() { polynomials } else { equations };
        let Some(first) = found.first().filter(|_| evaluator.basering.is_none()) else {
            let cause = match evaluator.basering {
                Some(_) => "the ring has no `ideal NAME = …;`, so there is no polynomial",
                None => "the input has no polynomial or equation",
            };
            return Err(Fault::invalid(end, cause));
        };
        let names: Vec<_> = found.iter().filter_map(|candidate| candidate.name).collect();
        if !names.is_empty() {
            evaluator.note(format!(
                "no call names the system, so it is taken to be {}",
                quoted(&names.join(", "))
            ));
        }
        let span = first.span;
        evaluator
            .ideal_of(found.into_iter().map(|candidate| candidate.value).collect(), None, span)
            .map(Rc::new)
    }
}
