//! Calls that make, join, change or sum lists, also over a range of an index.

use gb_model::internal::Fault;

use super::calls::{Argument, Call};
use super::state::{Evaluated, Evaluator};
use super::values::{Shape, Value};
use super::vocabulary::Meaning;
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::tokens::Kind;
use crate::read::syntax::tree::{Form, Syntax};

impl<'a> Evaluator<'a> {
    pub(super) fn of_lists(&mut self, meaning: Meaning, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (span, values) = (call.span, self.positional(call)?);
        let (shape, entries) = match (meaning, &values[..]) {
            (Meaning::Collect, _) if lists("And FiniteSet Dict", call.name) => (Shape::Unordered, values),
            (Meaning::Collect, _) => (Shape::Ordered, values),
            (Meaning::Copy, [basis @ Value::Ideal(own)]) if own.is_basis => return Ok(basis.clone()),
            (Meaning::Copy, [list]) => (Shape::Ordered, self.members(list.clone(), span)?),
            (Meaning::Matrix, [list @ Value::List(_)]) => (Shape::Matrix, self.members(list.clone(), span)?),
            (Meaning::Length, [list @ Value::List(_)]) => {
                return Ok(Value::Integer(self.members(list.clone(), span)?.len().into()));
            }
            (Meaning::Join, [first, rest @ ..]) if !rest.is_empty() => {
                return rest.iter().try_fold(first.clone(), |all, next| self.joined(all, next.clone(), span));
            }
            _ => return Err(self.not_read(span)),
        };
        self.list(shape, entries, span.start)
    }

    /// Changes a list in its place.
    pub(super) fn grow(&mut self, meaning: Meaning, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let [Value::List(list), more] = self.exactly(call)? else { return Err(self.not_read(call.span)) };
        if self.lists[list].shape != Shape::Ordered {
            return Err(self.not_read(call.span));
        }
        let more = if meaning == Meaning::Append { vec![more] } else { self.members(more, call.span)? };
        self.lists[list].entries.extend(more);
        Ok(Value::Nothing)
    }

    pub(super) fn python_range(&mut self, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let span = call.span;
        let numbers = self
            .positional(call)?
            .iter()
            .map(|value| self.small_integer(value, span))
            .collect::<Result<Vec<_>, _>>()?;
        let (first, end, step) = match numbers[..] {
            [end] => (0, end, 1),
            [first, end] => (first, end, 1),
            [first, end, step] => (first, end, step),
            _ => return Err(self.not_read(span)),
        };
        let entries = self.range([first, end - step.signum()], step, span.start)?;
        self.list(Shape::Ordered, entries, span.start)
    }

    pub(super) fn folded(&mut self, operator: Kind, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let values = match &call.arguments[..] {
            [list] => self.value(list).and_then(|value| self.members(value, list.span()))?,
            _ => self.tabulated(call)?,
        };
        if values.iter().any(|value| matches!(value, Value::List(_))) {
            return Err(self.not_read(call.span));
        }
        self.fold(operator, values, call.span)
    }

    /// `Table[f, {i, 1, n}]`, `seq(f, i = 1..n)`, `makelist(f, i, 1, n)` or `apply(list, i -> f)`.
    pub(super) fn tabulated(&mut self, call: &mut Call<'_, 'a>) -> Result<Vec<Value<'a>>, Fault> {
        let span = call.span;
        let arguments: Vec<_> = call.arguments.iter().filter_map(Argument::syntax).collect();
        let (entry, index, bounds): (_, _, Vec<&Syntax<'a>>) = match (self.tool(), &arguments[..]) {
            (Tool::Mathematica, [entry, Syntax { form: Form::Bracket('}', parts), .. }])
                if !parts.is_empty() =>
            {
                (*entry, &parts[0], parts[1..].iter().collect())
            }
            (Tool::Maxima, [entry, index, bounds @ ..]) if call.name != "apply" => {
                (*entry, *index, bounds.to_vec())
            }
            (Tool::Maple, [entry, range]) if call.name != "apply" => match range.binary() {
                Some((index, Kind::Equals, values)) => (*entry, index, vec![values]),
                _ => return Err(self.not_read(span)),
            },
            (Tool::Macaulay2, [values, function]) => match function.binary() {
                Some((index, Kind::Lambda, entry)) => (entry, index, vec![*values]),
                _ => return Err(self.not_read(span)),
            },
            _ => return Err(self.not_read(span)),
        };
        let values = match bounds[..] {
            [first, last] => {
                let bounds = [self.small_integer_of(first)?, self.small_integer_of(last)?];
                self.range(bounds, 1, span.start)?
            }
            [only] => match self.evaluate(only)? {
                list @ Value::List(_) => self.members(list, only.span)?,
                _ if self.tool() == Tool::Maple => return Err(self.not_read(span)),
                count => {
                    let (first, count) = (self.language.first_index, self.small_integer(&count, only.span)?);
                    self.range([first, first + count - 1], 1, span.start)?
                }
            },
            _ => return Err(self.not_read(span)),
        };
        // The tools differ on a sum over an empty range. Maxima's also puts the index into the values of names.
        let sees_index = self.tool() == Tool::Maxima
            && index.name().is_some_and(|name| self.existing_symbol(name).is_some());
        if values.is_empty() || sees_index {
            return Err(self.not_read(span));
        }
        let mut entries = Vec::new();
        self.for_each(index, values, &mut |this| {
            this.spliced(std::slice::from_ref(entry)).map(|values| entries.extend(values))
        })?;
        Ok(entries)
    }
}
