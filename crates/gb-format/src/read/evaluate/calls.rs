//! Calls and methods: finding the function, and sorting out its arguments.

use std::rc::Rc;

use gb_model::internal::{Fault, Span, quoted};

use super::state::{Evaluated, Evaluator};
use super::values::{Ideal, Shape, Value};
use super::vocabulary::{Meaning, meaning};
use crate::read::field::FieldText;
use crate::read::names::{function_fault, is_function};
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::tokens::Kind;
use crate::read::syntax::tree::{Form, Syntax};

/// In Maple an option looks like an equation.
const MAPLE_OPTIONS: &str =
    "characteristic order method output variables explicit allsolutions maxsols digits avoid";

pub(super) enum Argument<'s, 'a> {
    Syntax(&'s Syntax<'a>),
    /// A method's receiver, or an entry of a list that was spliced in.
    Value(Value<'a>, Span),
}

impl<'s, 'a> Argument<'s, 'a> {
    pub(super) fn syntax(&self) -> Option<&'s Syntax<'a>> {
        if let Self::Syntax(syntax) = self { Some(syntax) } else { None }
    }

    pub(super) fn span(&self) -> Span {
        match self {
            Self::Syntax(syntax) => syntax.span,
            Self::Value(_, span) => *span,
        }
    }
}

/// Whatever is understood is taken out of it, and whatever is left is refused.
pub(super) struct Call<'s, 'a> {
    pub(super) name: &'a str,
    pub(super) span: Span,
    pub(super) arguments: Vec<Argument<'s, 'a>>,
    pub(super) keywords: Vec<(&'a str, &'s Syntax<'a>)>,
    /// The names in `R.<x, y> = …`.
    pub(super) names: Vec<&'a str>,
}

impl<'s, 'a> Call<'s, 'a> {
    /// Takes out the value of the first keyword that is one of `words`.
    pub(super) fn keyword(&mut self, words: &str) -> Option<&'s Syntax<'a>> {
        let place = self.keywords.iter().position(|(key, _)| lists(words, key))?;
        Some(self.keywords.remove(place).1)
    }
}

impl<'a> Evaluator<'a> {
    #[inline(never)] // Its locals stay off the stack that brackets recurse on.
    pub(super) fn call(&mut self, target: &Syntax<'a>, entries: &[Syntax<'a>], span: Span) -> Evaluated<'a> {
        let names = std::mem::take(&mut self.generator_names);
        if let Some(value) = self.indexed_by_call(target, entries, span)? {
            return Ok(value);
        }
        let mut call = Call { name: "", span, arguments: Vec::new(), keywords: Vec::new(), names };
        let function = self.function(target, &mut call)?;
        for (place, entry) in entries.iter().enumerate() {
            if let Some(keyword) = self.as_keyword(entry, place) {
                call.keywords.push(keyword);
            } else if matches!(entry.form, Form::Splat(_)) && self.tool() != Tool::Macaulay2 {
                let values = self.spliced(std::slice::from_ref(entry))?;
                call.arguments.extend(values.into_iter().map(|value| Argument::Value(value, entry.span)));
            } else {
                call.arguments.push(Argument::Syntax(entry));
            }
        }
        match function {
            Value::Word("sym") if self.tool() == Tool::Matlab && self.names_a_symbol(entries) => {
                call.name = "sym";
                self.symbols(&mut call)
            }
            Value::Word(word) if meaning(self.tool(), word) == Some(Meaning::SymbolsMacro) => {
                self.symbols_macro(entries, span)
            }
            Value::Word(word) => self.call_word(word, call),
            Value::List(_) if self.tool() == Tool::Matlab && entries.len() == 1 => {
                self.entry(function, &entries[0], target.span)
            }
            Value::Ring(ring) if self.tool() != Tool::Macaulay2 && call.keywords.is_empty() => {
                let [value] = self.exactly(&mut call)?;
                let mut scalar = self.scalar(value, span)?;
                if scalar.ring.is_none() && self.builder.model.contents(scalar.expression).unknown {
                    return Err(self.not_read(span));
                }
                scalar.ring = self.common_ring(Some(ring), scalar.ring, span.start)?;
                Ok(Value::Scalar(scalar))
            }
            Value::Integer(_) | Value::Symbol(_) | Value::Scalar(_) => {
                let cause =
                    format!("{} is called here: for a product, write `*`", quoted(self.text(target.span)));
                Err(Fault::invalid(span.start, cause))
            }
            other => Err(self.misfit(&other, target.span, "a function")),
        }
    }

    /// `value // function`.
    pub(super) fn call_on(&mut self, function: &Syntax<'a>, value: Value<'a>, own: Span) -> Evaluated<'a> {
        let word = self.word(function).ok_or_else(|| self.not_read(function.span))?;
        let arguments = vec![Argument::Value(value, own)];
        self.call_word(
            word,
            Call { name: word, span: function.span, arguments, keywords: Vec::new(), names: Vec::new() },
        )
    }

    fn names_a_symbol(&self, entries: &[Syntax<'a>]) -> bool {
        matches!(entries.first(), Some(Syntax { form: Form::Text(text), .. }) if text.starts_with(char::is_alphabetic) && *text != "pi")
    }

    /// What is called. A method's receiver becomes the first argument.
    fn function(&mut self, target: &Syntax<'a>, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (receiver, name) = match &target.form {
            Form::Name(name) => return Ok(self.bound(name, target.span)?.unwrap_or(Value::Word(name))),
            Form::Member(receiver, name) => (receiver, *name),
            _ => return self.evaluate(target),
        };
        match receiver
            .name()
            .and_then(|name| self.package(name))
            .map_or_else(|| self.evaluate(receiver), Ok)?
        {
            Value::Package(false) if !lists("sqrt exp sin cos tan", name) => {
                return Err(self.unknown_call(name, target.span.start));
            }
            Value::Package(_) | Value::Word(_) => {}
            value => call.arguments.push(Argument::Value(value, receiver.span)),
        }
        Ok(Value::Word(name))
    }

    /// Singular's `x(1)` and Mathematica's `x[1]`.
    fn indexed_by_call(
        &mut self,
        target: &Syntax<'a>,
        entries: &[Syntax<'a>],
        span: Span,
    ) -> Result<Option<Value<'a>>, Fault> {
        let tool = self.tool();
        let is_stem = |name: &str| meaning(tool, name).is_none() && !is_function(name);
        if tool == Tool::Singular && entries.len() == 1 && target.name().is_none_or(is_stem) {
            if let Some(stem) = target.name().filter(|stem| {
                matches!(self.bindings.get(*stem).map(|own| &own.value), Some(Value::Unknown(_)))
            }) {
                return self.bound(stem, span);
            }
            let (Ok(stems), Ok(numbers)) = (self.singular_names(target), self.index_range(&entries[0], 0))
            else {
                return Ok(None);
            };
            self.spend(stems.len().saturating_mul(numbers.len()), span.start)?;
            let mut values = Vec::new();
            for name in
                stems.iter().flat_map(|stem| numbers.iter().map(move |number| format!("{stem}({number})")))
            {
                let Some(value) = self.bound(&name, span)? else { return Ok(None) };
                values.push(value);
            }
            return if values.len() == 1 {
                Ok(values.pop())
            } else {
                self.list(Shape::Sequence, values, span.start).map(Some)
            };
        }
        let stem = target.name().filter(|stem| {
            stem.starts_with(char::is_lowercase) && is_stem(stem) && !self.bindings.contains_key(*stem)
        });
        match stem
            .filter(|_| tool == Tool::Mathematica && !entries.is_empty())
            .map(|stem| self.indexed_name(stem, entries))
        {
            Some(Ok(name)) => self.name(&name, span).map(Some),
            _ => Ok(None),
        }
    }

    fn as_keyword<'s>(&self, entry: &'s Syntax<'a>, place: usize) -> Option<(&'a str, &'s Syntax<'a>)> {
        let (key, operator, value) = entry.binary()?;
        let key = key.name()?;
        let is_keyword = match self.tool() {
            Tool::Maple => operator == Kind::Equals && place > 0 && lists(MAPLE_OPTIONS, key),
            Tool::Mathematica | Tool::Macaulay2 => {
                operator == Kind::Rule && key.len() > 2 && key.starts_with(char::is_uppercase)
            }
            Tool::Maxima | Tool::Singular => false,
            _ => operator == Kind::Assign,
        };
        is_keyword.then_some((key, value))
    }

    pub(super) fn value(&mut self, argument: &Argument<'_, 'a>) -> Evaluated<'a> {
        match argument {
            Argument::Syntax(syntax) => self.evaluate(syntax),
            Argument::Value(value, _) => Ok(value.clone()),
        }
    }

    /// Takes out the values of the arguments, with the entries of each sequence in its place.
    pub(super) fn positional(&mut self, call: &mut Call<'_, 'a>) -> Result<Vec<Value<'a>>, Fault> {
        let mut values = Vec::new();
        for argument in std::mem::take(&mut call.arguments) {
            match argument {
                Argument::Syntax(syntax) => values.extend(self.spliced(std::slice::from_ref(syntax))?),
                Argument::Value(value, _) => values.push(value),
            }
        }
        Ok(values)
    }

    pub(super) fn exactly<const N: usize>(
        &mut self,
        call: &mut Call<'_, 'a>,
    ) -> Result<[Value<'a>; N], Fault> {
        self.positional(call)?.try_into().map_err(|_| self.not_read(call.span))
    }

    /// A string, or a name that has no value.
    pub(super) fn word(&self, syntax: &Syntax<'a>) -> Option<&'a str> {
        match &syntax.form {
            Form::Text(word) => Some(word),
            Form::Member(owner, word) if self.word(owner).is_some() => Some(word),
            Form::Name(name) => match self.bindings.get(*name).map(|binding| &binding.value) {
                None | Some(Value::Package(true)) => Some(name),
                Some(Value::Word(word) | Value::Text(word)) => Some(word),
                Some(_) => None,
            },
            _ => None,
        }
    }

    pub(super) fn refuse_keywords(&self, call: &Call<'_, 'a>) -> Result<(), Fault> {
        let Some((key, value)) = call.keywords.first() else { return Ok(()) };
        Err(Fault::invalid(
            value.span.start,
            format!("the option {} of {} is not read", quoted(key), quoted(call.name)),
        ))
    }

    fn unknown_call(&self, name: &str, at: usize) -> Fault {
        if is_function(name) {
            return function_fault(name, at);
        }
        Fault::invalid(
            at,
            format!("the call {} is not read, and scripts are not run: write its result out", quoted(name)),
        )
    }

    fn call_word(&mut self, word: &'a str, mut call: Call<'_, 'a>) -> Evaluated<'a> {
        call.name = word;
        if lists(self.language.programming, word) {
            return Err(super::programming_fault(word, call.span.start));
        }
        let Some(meaning) = meaning(self.tool(), word) else {
            // As in `vdim(std(i))`, an argument may name the system.
            for argument in &call.arguments {
                match self.value(argument) {
                    Err(fault) if fault.is_limit() || self.has_failed_system => return Err(fault),
                    _ => {}
                }
            }
            return Err(self.unknown_call(word, call.span.start));
        };
        if !call.names.is_empty() && !matches!(meaning, Meaning::PolynomialRing | Meaning::FiniteField) {
            return Err(self.not_read(call.span));
        }
        let value = self.carry_out(meaning, &mut call)?;
        self.refuse_keywords(&call).map(|()| value)
    }

    fn carry_out(&mut self, meaning: Meaning, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let span = call.span;
        match meaning {
            Meaning::System(task) => self.system_call(task, call),
            Meaning::Ideal => self.positional(call).and_then(|values| self.ideal(values, span)),
            Meaning::Missing => Err(Fault::invalid(
                span.start,
                format!("the operation {} on an ideal is not read", quoted(call.name)),
            )),
            Meaning::Import => self.positional(call).and_then(|values| self.imported(&values, span)),
            Meaning::PolynomialRing => self.polynomial_ring(call),
            Meaning::FiniteField => self.finite_field(call),
            Meaning::Residues => self.exactly(call).and_then(|[modulus]| self.prime_field(&modulus, span)),
            Meaning::Rationals => self
                .exactly(call)
                .map(|[]| Value::Ring(self.new_field(FieldText::of_characteristic(0), span.start))),
            Meaning::Generators
            | Meaning::Repackage
            | Meaning::UseRing
            | Meaning::RingVariable
            | Meaning::CountVariables => self.part_of(meaning, call),
            Meaning::Symbols => self.symbols(call),
            Meaning::SymbolsMacro => Err(self.not_read(span)),
            Meaning::Elementary(function) => {
                self.exactly(call).and_then(|[argument]| self.elementary(function, argument, span, span))
            }
            Meaning::Compare(operator) => {
                self.exactly(call).and_then(|[a, b]| self.compare((a, span), operator, (b, span)))
            }
            Meaning::Side => match self.exactly(call)? {
                [Value::Comparison(sides)] => {
                    Ok(Value::Scalar(if call.name == "lhs" { sides.left } else { sides.right }))
                }
                _ => Err(self.not_read(span)),
            },
            Meaning::Fraction | Meaning::WholeNumber | Meaning::Convert => self.conversion(meaning, call),
            Meaning::Rearrange => self.exactly(call).and_then(|[value]| self.rearranged(value, span)),
            Meaning::Substitute => self.substitution(call),
            Meaning::Differentiate => self.derivative(call),
            Meaning::Gradient => self.gradient(call),
            Meaning::Collect | Meaning::Copy | Meaning::Matrix | Meaning::Join | Meaning::Length => {
                self.of_lists(meaning, call)
            }
            Meaning::Append | Meaning::Extend => self.grow(meaning, call),
            Meaning::Range => self.python_range(call),
            Meaning::Tabulate => {
                let entries = self.tabulated(call)?;
                self.list(
                    if self.tool() == Tool::Maple { Shape::Sequence } else { Shape::Ordered },
                    entries,
                    span.start,
                )
            }
            Meaning::Fold(operator) => self.folded(operator, call),
            Meaning::Assume | Meaning::Forget | Meaning::Prepare => {
                self.setting(meaning, call).map(|()| Value::Nothing)
            }
            Meaning::Print => {
                call.keywords.clear();
                self.positional(call).map(|_| Value::Nothing)
            }
        }
    }

    /// The generators of an ideal, or the variables of a ring.
    fn part_of(&mut self, meaning: Meaning, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (span, tool) = (call.span, self.tool());
        let mut values = self.positional(call)?;
        if let (Meaning::RingVariable, Some(ring)) = (meaning, self.basering) {
            values.insert(0, Value::Ring(ring));
        }
        let count = |ring: usize| self.rings[ring].variables.len();
        match (meaning, &values[..]) {
            (Meaning::Generators, [ideal @ Value::Ideal(own)]) if own.is_listed => {
                let generators = self.members(ideal.clone(), span)?;
                self.list(
                    if tool == Tool::Macaulay2 { Shape::Matrix } else { Shape::Ordered },
                    generators,
                    span.start,
                )
            }
            (Meaning::Generators | Meaning::Repackage, [ideal @ Value::Ideal(own)]) if own.is_basis => {
                Ok(ideal.clone())
            }
            (Meaning::Generators, &[Value::Ring(ring)]) if count(ring) > 0 => {
                self.variables_of(ring, span.start)
            }
            (Meaning::CountVariables, &[Value::Ring(ring)]) if count(ring) > 0 => {
                Ok(Value::Integer(count(ring).into()))
            }
            (Meaning::UseRing, &[Value::Ring(ring)]) if count(ring) > 0 => {
                self.bind_variables(ring, span.start).map(|()| Value::Nothing)
            }
            (Meaning::RingVariable, [Value::Ring(ring), index]) => {
                let place =
                    usize::try_from(self.small_integer(index, span)? - self.language.first_index).ok();
                let index = place
                    .and_then(|place| self.rings[*ring].variables.get(place))
                    .ok_or_else(|| self.not_read(span))?;
                Ok(Value::Symbol(super::values::Symbol { index: *index, ring: Some(*ring) }))
            }
            _ => Err(self.not_read(span)),
        }
    }

    fn conversion(&mut self, meaning: Meaning, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let span = call.span;
        let values = self
            .positional(call)?
            .into_iter()
            .map(|value| self.quoted_number(value, span))
            .collect::<Result<Vec<_>, _>>()?;
        match (meaning, &values[..]) {
            (Meaning::WholeNumber, [value]) => self.integer(value, span).map(Value::Integer),
            (Meaning::Fraction, [top, bottom]) => {
                let top = self.scalar(top.clone(), span)?;
                self.operation(Value::Scalar(top), Kind::Divide, bottom.clone(), span)
            }
            (_, [value]) if self.tool() == Tool::Singular => self.converted(call.name, value.clone(), span),
            (_, [value]) => self.scalar(value.clone(), span).map(Value::Scalar),
            _ => Err(self.not_read(span)),
        }
    }

    /// The number in `'1/3'` or `'-0.25'`. Any value but a string stays.
    fn quoted_number(&mut self, value: Value<'a>, span: Span) -> Evaluated<'a> {
        let Value::Text(text) = value else { return Ok(value) };
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        if !unsigned.splitn(2, ['/', '.']).all(are_digits) {
            return Err(Fault::invalid(
                span.start,
                "an expression in a string is not read: leave out the quotes",
            ));
        }
        let number = match are_digits(unsigned) {
            true => Value::Integer(crate::read::number::whole(unsigned, span.start)?),
            false => self.number(unsigned, span)?,
        };
        if unsigned.len() == text.len() {
            Ok(number)
        } else {
            self.operation(Value::Integer(0.into()), Kind::Minus, number, span)
        }
    }

    /// Cancelling a denominator would let in the points where it vanishes.
    fn rearranged(&mut self, value: Value<'a>, span: Span) -> Evaluated<'a> {
        let Ideal { equations, conditions, .. } = self.ideal_of(vec![value.clone()], None, span)?;
        let has_denominator = equations
            .iter()
            .map(|&equation| self.builder.model.contents(equation))
            .any(|own| own.denominator && own.unknown);
        match value {
            _ if has_denominator || !conditions.is_empty() => Err(self.not_read(span)),
            Value::List(list) => self
                .entries_of(list, span.start)
                .and_then(|entries| self.list(self.lists[list].shape, entries, span.start)),
            Value::Ideal(ideal) => Ok(Value::Ideal(Rc::new(Ideal { is_listed: false, ..(*ideal).clone() }))),
            value => Ok(value),
        }
    }
}
