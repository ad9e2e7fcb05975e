//! Statements, and what each kind of assignment does.

use std::rc::Rc;

use gb_model::internal::{Fault, Span, quoted};

use super::state::{Evaluated, Evaluator};
use super::values::{Ideal, Shape, Value};
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::statements::Statement;
use crate::read::syntax::tokens::Kind;
use crate::read::syntax::tree::{Form, Syntax};

pub(in crate::read) const FUNCTION: &str =
    "this defines a function, and scripts are not run: for those, use the Python package";

impl<'a> Evaluator<'a> {
    /// Gives the statement's value, and the name that now has it.
    pub(in crate::read) fn run(
        &mut self,
        statement: Statement<'a>,
    ) -> Result<(Value<'a>, Option<&'a str>), Fault> {
        self.generator_names.clear();
        match statement {
            Statement::Command(word, rest) => self.command(word, rest).map(|()| (Value::Nothing, None)),
            Statement::Declaration { kind, names, value } => {
                self.declare(kind.text, &names, value.as_ref())?;
                let binding = names.name().and_then(|name| self.bindings.get(name));
                Ok((binding.map_or(Value::Nothing, |binding| binding.value.clone()), names.name()))
            }
            Statement::Assignment { targets, value, .. }
                if targets.is_empty() && value.name() == Some("restart") =>
            {
                self.forget(&[]);
                Ok((Value::Nothing, None))
            }
            Statement::Assignment { targets, sign, value } => {
                let (first_own, span) = (self.builder.model.quantities.len(), value.span);
                let value = self.right_side(&targets, sign, value)?;
                for target in &targets {
                    self.assign(target, value.clone(), first_own, span)?;
                }
                let name = targets.first().and_then(Syntax::name);
                let own = name.and_then(|name| self.bindings.get(name)).map(|binding| binding.value.clone());
                Ok((own.unwrap_or(value), name))
            }
        }
    }

    fn right_side(&mut self, targets: &[Syntax<'a>], sign: Kind, value: Syntax<'a>) -> Evaluated<'a> {
        match (targets, sign) {
            ([Syntax { form: Form::Bracket(..), span, .. }], _) if self.tool() == Tool::Singular => Err(
                Fault::invalid(span.start, "Singular makes these assignments in turn: give each a statement"),
            ),
            ([target], Kind::Define) if self.tool() == Tool::Mathematica && target.name().is_some() => {
                Ok(Value::Delayed(Rc::new(value)))
            }
            ([target, ..], Kind::Define) => Err(Fault::invalid(target.span.start, FUNCTION)),
            ([target], Kind::Update(operator)) => self.updated(target, operator, &value),
            ([Syntax { form: Form::Apply(_, '>', names), span, .. }], _) => {
                self.generator_names = names
                    .iter()
                    .map(Syntax::name)
                    .collect::<Option<_>>()
                    .ok_or_else(|| self.not_read(*span))?;
                let ring = self.evaluate(&value)?;
                if self.generator_names.is_empty() { Ok(ring) } else { Err(self.not_read(value.span)) }
            }
            ([target], _)
                if matches!(target.form, Form::Apply(_, ')', _))
                    && matches!(self.tool(), Tool::Sage | Tool::Julia) =>
            {
                Err(Fault::invalid(target.span.start, FUNCTION))
            }
            _ => self.evaluate(&value),
        }
    }

    /// The value of `target += value`.
    fn updated(&mut self, target: &Syntax<'a>, operator: char, value: &Syntax<'a>) -> Evaluated<'a> {
        let (old, more) = (self.evaluate(target)?, self.evaluate(value)?);
        if let (Value::List(list), true) = (&old, self.language.is_python()) {
            // A list grows in its place and a tuple does not. Only a list takes a list.
            if operator != '+'
                || self.lists[*list].shape != Shape::Ordered
                || !self.text(value.span).contains('[') && !matches!(value.form, Form::Comprehension(_))
            {
                return Err(self.not_read(value.span));
            }
            let more = self.members(more, value.span)?;
            self.lists[*list].entries.extend(more);
            return Ok(old);
        }
        let operator = match operator {
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            _ => Kind::Times,
        };
        self.operation(old, operator, more, Span { start: target.span.start, ..value.span })
    }

    fn assign(
        &mut self,
        target: &Syntax<'a>,
        value: Value<'a>,
        first_own: usize,
        span: Span,
    ) -> Result<(), Fault> {
        match (&target.form, target.binary()) {
            (Form::Name(name), _) => self.assign_name(
                (*name).to_owned(),
                value,
                first_own,
                Span { start: target.span.start, ..span },
            ),
            (Form::Bracket(_, targets) | Form::Matrix(targets), _)
                if self.tool() != Tool::Matlab || matches!(value, Value::Unknown(_)) =>
            {
                let values = if matches!(value, Value::Unknown(_)) {
                    vec![value; targets.len()]
                } else {
                    self.members(value, span)?
                };
                if values.len() != targets.len() {
                    return Err(Fault::invalid(
                        target.span.start,
                        "these names are not as many as their values",
                    ));
                }
                let first_own = self.builder.model.quantities.len();
                targets
                    .iter()
                    .zip(values)
                    .try_for_each(|(target, value)| self.assign(target, value, first_own, span))
            }
            (Form::Apply(ring, '>', _), _) => self.assign(ring, value, first_own, span),
            (Form::Apply(_, ')', _), _) if self.tool() == Tool::Singular => {
                match &self.singular_names(target)?[..] {
                    [name] => self.assign_name(name.clone(), value, first_own, span),
                    _ => Err(self.not_read(target.span)),
                }
            }
            (Form::Apply(stem, close, indices), _) => {
                let is_index = (*close == ')') == matches!(self.tool(), Tool::Matlab | Tool::Mathematica);
                if is_index {
                    self.assign_entry(stem, indices, value, span)
                } else {
                    Err(Fault::invalid(target.span.start, FUNCTION))
                }
            }
            (_, Some((stem, Kind::Subscript, index)))
                if !stem.name().is_some_and(|stem| self.bindings.contains_key(stem)) =>
            {
                self.assign_entry(stem, std::slice::from_ref(index), value, span)
            }
            _ => Err(self.not_read(target.span)),
        }
    }

    fn assign_name(
        &mut self,
        name: String,
        mut value: Value<'a>,
        first_own: usize,
        span: Span,
    ) -> Result<(), Fault> {
        if self.tool() == Tool::Singular && name == "minpoly" {
            return self.minimal_polynomial(value, span);
        }
        // In Python such a word is a name like any other once it is assigned to.
        if lists(self.language.effects, &name) && matches!(self.tool(), Tool::Singular | Tool::Maxima) {
            return Err(Fault::invalid(
                span.start,
                format!("{} changes what later statements mean, and is not read", quoted(&name)),
            ));
        }
        if self.tool() == Tool::Maple
            && matches!(value, Value::Text(text) if text == name)
            && !self.indexed_stems.contains(name.as_str())
        {
            self.forget(&[&name]);
            return Ok(());
        }
        if let Some(&kind) = self.types.get(name.as_str()) {
            value = self.converted(kind, value, span)?;
        }
        self.define(name.into(), value, first_own, span)
    }

    /// `list[index] = value`, or the same for a name with an index.
    fn assign_entry(
        &mut self,
        stem: &Syntax<'a>,
        indices: &[Syntax<'a>],
        value: Value<'a>,
        span: Span,
    ) -> Result<(), Fault> {
        let name = stem.name().ok_or_else(|| self.not_read(stem.span))?;
        let first_own = self.builder.model.quantities.len();
        let changed = match (self.bound(name, stem.span)?, indices) {
            (None, _) if self.language.has_free_symbols || self.tool() == Tool::Macaulay2 => {
                let indexed = self.indexed_name(name, indices)?;
                self.indexed_stems.insert(name);
                return self.define(indexed.into(), value, first_own, span);
            }
            (Some(Value::List(list)), [index])
                if self.lists[list].shape == Shape::Ordered && self.tool() != Tool::Mathematica =>
            {
                let place = self.place(index, self.lists[list].entries.len())?;
                if self.language.shares_lists {
                    self.lists[list].entries[place] = value;
                    return Ok(());
                }
                let mut entries = self.entries_of(list, span.start)?;
                entries[place] = value;
                self.list(Shape::Ordered, entries, span.start)?
            }
            (Some(Value::Ideal(ideal)), [index])
                if self.tool() == Tool::Singular && ideal.is_listed && ideal.is_plain() =>
            {
                let (mut equations, generator) = (ideal.equations.clone(), self.scalar(value, span)?);
                let length = self.small_integer_of(index)?.max(0) as usize;
                self.spend(length + equations.len(), span.start)?;
                equations.resize(length.max(equations.len()), self.builder.integer(0, span));
                let place = self.place(index, equations.len())?;
                equations[place] = generator.expression;
                let ring = self.common_ring(ideal.ring, generator.ring, span.start)?;
                Value::Ideal(Rc::new(Ideal { equations, ring, ..(*ideal).clone() }))
            }
            _ => {
                return Err(Fault::invalid(
                    stem.span.start,
                    format!("this change of {} is not read", quoted(name)),
                ));
            }
        };
        self.bind(name, changed);
        Ok(())
    }
}
