//! What only Singular has: short monomials, typed declarations, and its rings and orders.

use std::borrow::Cow;
use std::rc::Rc;

use gb_model::internal::{Fault, Node, Span, quoted};
use gb_poly::{Limit, Order};

use super::state::{Binding, Evaluated, Evaluator};
use super::values::{RingId, Scalar, Shape, Symbol, Value};
use crate::read::field::{Adjoined, FieldText};
use crate::read::syntax::flat::Factor;
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::tokens::Kind;
use crate::read::syntax::tree::{Form, Syntax};

const FIELDS: &str =
    "only rings over Q or a finite field, with parameters or a minimal polynomial, can be read";

/// Each letter of `x2yz3` with its digits, or `None` where the name is no such monomial.
fn letters(mut name: &str) -> impl Iterator<Item = Option<(&str, &str)>> {
    std::iter::from_fn(move || {
        let Some((letter, rest)) = name.split_at_checked(1) else {
            return (!std::mem::take(&mut name).is_empty()).then_some(None);
        };
        let digits;
        (digits, name) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        Some(Some((letter, digits)))
    })
}

impl<'a> Evaluator<'a> {
    /// Appends the powers of symbols that a factor of a flat sum stands for, and gives their ring.
    pub(super) fn powers_of(
        &self,
        factor: &Factor<'_>,
        powers: &mut Vec<(usize, u32)>,
    ) -> Option<Option<RingId>> {
        let is_plain = !(factor.touches_number && (factor.name.len() > 1 || factor.exponent.is_some()));
        let symbol = |binding: &Binding<'_>| match binding.value {
            Value::Symbol(symbol) if self.reassigned.is_empty() && !binding.is_derived => Some(symbol),
            _ => None,
        };
        if let Some(binding) = self.bindings.get(factor.name).filter(|_| is_plain) {
            let Symbol { index, ring } = symbol(binding)?;
            powers.push((index, factor.exponent.unwrap_or(1)));
            return Some(ring);
        }
        if self.language.has_free_symbols && !self.bindings.contains_key(factor.name) {
            powers.push((self.existing_symbol(factor.name)?, factor.exponent.unwrap_or(1)));
            return Some(None);
        }
        (self.tool() == Tool::Singular && factor.exponent.is_none()).then_some(())?;
        for letter in letters(factor.name) {
            let (letter, digits) = letter?;
            let symbol = symbol(self.bindings.get(letter)?)
                .filter(|symbol| symbol.ring == self.basering && !self.types.contains_key(letter))?;
            powers.push((symbol.index, if digits.is_empty() { 1 } else { digits.parse().ok()? }));
        }
        Some(self.basering)
    }

    /// Singular's `x2yz3`, whose letters may be parameters too.
    pub(super) fn short_monomial(&mut self, name: &str, span: Span) -> Result<Option<Value<'a>>, Fault> {
        let Some(ring) = self.basering.filter(|_| self.tool() == Tool::Singular) else { return Ok(None) };
        let mut factors = Vec::new();
        for letter in letters(name) {
            let binding = letter
                .filter(|(letter, _)| !self.types.contains_key(*letter))
                .and_then(|(letter, _)| self.bindings.get(letter));
            let (Some((_, digits)), Some(binding)) = (letter, binding) else { return Ok(None) };
            let exponent = if digits.is_empty() { Ok(1) } else { digits.parse() };
            let exponent = exponent.map_err(|_| Fault::new(span.start, Limit::Degree.into()))?;
            let Ok(base) = self.scalar(binding.value.clone(), span) else { return Ok(None) };
            self.common_ring(Some(ring), base.ring, span.start)?;
            factors.push(self.builder.power(base.expression, exponent, span));
        }
        Ok(Some(Value::Scalar(Scalar {
            expression: self.builder.model.push(Node::Product(factors), span),
            ring: Some(ring),
        })))
    }

    /// What follows the number in `2xy`, which is a short monomial even if some name is `xy`.
    pub(super) fn after_coefficient(&mut self, operand: &Syntax<'a>) -> Evaluated<'a> {
        match operand.name() {
            Some(name) => self.short_monomial(name, operand.span)?.map_or_else(|| self.evaluate(operand), Ok),
            None if operand.binary().is_some() => Err(short_power(operand.span.start)),
            None => self.evaluate(operand),
        }
    }

    pub(super) fn refuse_short_power(&self, base: &Syntax<'a>) -> Result<(), Fault> {
        let is_bracketed = self.lexer.text[base.span.end..].trim_start().starts_with(')');
        let is_short = |name: &str| {
            self.tool() == Tool::Singular
                && !is_bracketed
                && name.len() > 1
                && !self.bindings.contains_key(name)
        };
        if base.name().is_some_and(is_short) { Err(short_power(base.span.start)) } else { Ok(()) }
    }

    /// `TYPE NAMES` or `TYPE NAMES = VALUE`.
    pub(super) fn declare(
        &mut self,
        kind: &'a str,
        names: &Syntax<'a>,
        value: Option<&Syntax<'a>>,
    ) -> Result<(), Fault> {
        let span = names.span;
        if let ("ring", Some(name)) = (kind, names.name()) {
            let ring = self.singular_ring(value, span)?;
            self.basering = Some(ring);
            self.bind(name, Value::Ring(ring));
            return Ok(());
        }
        let first_own = self.builder.model.quantities.len();
        let mut declared = Vec::new();
        for name in names.entries() {
            declared.extend(self.singular_names(name)?);
        }
        let values = match value {
            None if kind == "ideal" => {
                vec![Value::Ideal(self.ideal_of(Vec::new(), self.basering, span)?.into()); declared.len()]
            }
            None if lists("int bigint number poly", kind) => vec![Value::Integer(0.into()); declared.len()],
            None => vec![Value::Nothing; declared.len()],
            Some(value) if declared.len() == 1 => vec![self.evaluate(value)?],
            Some(value) => self.spliced(std::slice::from_ref(value))?,
        };
        if values.len() != declared.len() {
            return Err(Fault::invalid(span.start, "these names are not as many as their values"));
        }
        for (name, own) in declared.into_iter().zip(values) {
            let own = if matches!(own, Value::Nothing) {
                own
            } else {
                self.converted(kind, own, value.map_or(span, |value| value.span))?
            };
            let kind = match (kind, &own) {
                ("def", Value::Ideal(_)) => "ideal",
                ("def", Value::Integer(_)) => "int",
                ("def", Value::Symbol(_) | Value::Scalar(_)) => "poly",
                (kind, _) => kind,
            };
            self.types.insert(Cow::from(name.clone()), kind);
            self.define(name.into(), own, first_own, span)?;
        }
        Ok(())
    }

    /// `value` as a name of this type holds it.
    pub(super) fn converted(&mut self, kind: &str, value: Value<'a>, span: Span) -> Evaluated<'a> {
        match (kind, value) {
            ("def", value) | ("string", value @ Value::Text(_)) | ("bigint", value @ Value::Integer(_)) => {
                Ok(value)
            }
            ("int", Value::Integer(integer)) if integer.bits() < 32 => Ok(Value::Integer(integer)),
            ("ideal", Value::Ideal(ideal)) if ideal.ring == self.basering => Ok(Value::Ideal(ideal)),
            ("ideal", value) => Ok(Value::Ideal(Rc::new(self.ideal_of(vec![value], self.basering, span)?))),
            ("poly" | "number", value) => {
                let scalar = self.scalar(value, span)?;
                Ok(Value::Scalar(Scalar {
                    ring: self.common_ring(self.basering, scalar.ring, span.start)?,
                    ..scalar
                }))
            }
            ("intvec" | "list", Value::List(list)) if self.lists[list].shape != Shape::Other => {
                let entries = self.entries_of(list, span.start)?;
                self.list(Shape::Ordered, entries, span.start)
            }
            ("intvec" | "list", value) => self.list(Shape::Ordered, vec![value], span.start),
            (kind, value) => Err(Fault::invalid(
                span.start,
                format!("{} is not read as a Singular {}", value.noun(), quoted(kind)),
            )),
        }
    }

    /// The names of `x`, `x(1)`, `x(1..3)` or `x(1..2)(1..2)`.
    pub(super) fn singular_names(&mut self, syntax: &Syntax<'a>) -> Result<Vec<String>, Fault> {
        let (stem, indices) = match &syntax.form {
            Form::Name(name) => return Ok(vec![(*name).to_owned()]),
            Form::Apply(stem, ')', indices) if indices.len() == 1 => (stem, indices),
            _ => {
                return Err(Fault::invalid(
                    syntax.span.start,
                    "expected a name, or a range such as `x(1..9)`",
                ));
            }
        };
        let stems = self.singular_names(stem)?;
        let numbers = self.index_range(&indices[0], stems.len())?;
        Ok(stems
            .iter()
            .flat_map(|stem| numbers.iter().map(move |number| format!("{stem}({number})")))
            .collect())
    }

    fn singular_ring(&mut self, value: Option<&Syntax<'a>>, span: Span) -> Result<RingId, Fault> {
        let Some(value) = value else {
            let field = self.new_field(FieldText::of_characteristic(32003), span.start);
            return self.new_ring(
                field,
                &["x", "y", "z"].map(String::from),
                Some(Ok(Order::Grevlex)),
                true,
                span.start,
            );
        };
        let (field, variables, order) = match (&value.form, value.binary()) {
            (Form::Bracket(')', parts), _) if parts.len() == 3 => {
                (self.characteristic(&parts[0])?, parts[1].entries(), Some(&parts[2]))
            }
            (Form::Apply(field, ']', variables), _) => (self.characteristic(field)?, &variables[..], None),
            (_, Some((integers, Kind::Divide, Syntax { form: Form::Apply(prime, ']', variables), .. })))
                if integers.name() == Some("ZZ") =>
            {
                (self.characteristic(prime)?, &variables[..], None)
            }
            _ => {
                return Err(Fault::invalid(
                    value.span.start,
                    "expected the field, the variables and an order in this ring",
                ));
            }
        };
        let mut names = Vec::new();
        for variable in variables {
            names.extend(self.singular_names(variable)?);
        }
        let order = match order {
            Some(order) => self.singular_order(order)?.ok_or_else(|| self.text(order.span).to_owned()),
            None => Ok(Order::Grevlex),
        };
        names.iter().for_each(|name| _ = self.types.remove(name.as_str()));
        self.new_ring(field, &names, Some(order), true, value.span.start)
    }

    /// `P`, `QQ` or `ZZ/P`, alone or in a bracket with parameters; `(integer, P)`; or `(P^K, NAME)`.
    fn characteristic(&mut self, syntax: &Syntax<'a>) -> Result<RingId, Fault> {
        let at = syntax.span.start;
        let (first, parameters) = match syntax.entries() {
            [word, prime] if word.name() == Some("integer") && self.text(prime.span) != "0" => {
                (prime, &[][..])
            }
            [first, parameters @ ..]
                if !first.name().is_some_and(|name| lists("real complex integer ZZ RR CC", name)) =>
            {
                (first, parameters)
            }
            _ => return Err(Fault::invalid(at, FIELDS)),
        };
        let mut names = Vec::new();
        for parameter in parameters {
            names.extend(self.singular_names(parameter)?);
        }
        let field = match self.evaluate(first)? {
            Value::Ring(field) if self.rings[field].variables.is_empty() => self.rings[field].field.clone(),
            Value::Integer(size) => {
                let extension =
                    if let [name] = &names[..] { FieldText::conway(&size.to_string(), name) } else { None };
                extension.unwrap_or_else(|| FieldText::of_characteristic(size))
            }
            _ => return Err(Fault::invalid(at, FIELDS)),
        };
        let is_extension = !matches!(field.adjoined, Adjoined::Nothing);
        let field = if is_extension || names.is_empty() {
            field
        } else {
            FieldText { adjoined: Adjoined::Parameters(names.clone()), ..field }
        };
        let field = self.new_field(field, at);
        for name in names {
            self.types.remove(name.as_str());
            let generator = self.generator(&name, field, syntax.span);
            self.bind(name, generator);
        }
        Ok(field)
    }

    /// Makes the ring's one parameter a root of `value`.
    pub(super) fn minimal_polynomial(&mut self, value: Value<'a>, span: Span) -> Result<(), Fault> {
        let expression = self.scalar(value, span)?.expression;
        let terms = self.builder.folder.polynomial_in_generator(&self.builder.model, expression)?;
        let unfit = || Fault::invalid(span.start, "a minimal polynomial is one in the ring's only parameter");
        let base = self.rings[self.basering.ok_or_else(unfit)?].base;
        let (Adjoined::Parameters(names), Some(terms)) = (&self.rings[base].field.adjoined, terms) else {
            return Err(unfit());
        };
        let [name] = &names[..] else { return Err(unfit()) };
        let root = Adjoined::Polynomial(name.clone(), terms);
        self.rings
            .iter_mut()
            .filter(|ring| ring.base == base)
            .for_each(|ring| ring.field.adjoined = root.clone());
        Ok(())
    }

    /// The order, if `gb` has it. A local order is an error: under it the generators span another ideal.
    fn singular_order(&mut self, syntax: &Syntax<'a>) -> Result<Option<Order>, Fault> {
        let mut blocks = Vec::new();
        for block in syntax.entries() {
            let (name, arguments) = match &block.form {
                Form::Apply(name, ')', arguments) => (name.name(), &arguments[..]),
                _ => (block.name(), &[][..]),
            };
            let (name, mut numbers) = (name.unwrap_or_default(), Vec::new());
            for argument in arguments {
                let value = self.evaluate(argument)?;
                for number in self.flattened(value, argument.span.start)? {
                    numbers.push(self.small_integer(&number, argument.span)?);
                }
            }
            let side = numbers.len().isqrt();
            let is_global = match name {
                "c" | "C" | "L" => continue,
                "lp" | "dp" | "Dp" | "rp" | "ip" | "Ip" => true,
                "wp" => numbers.iter().all(|&weight| weight > 0),
                "Wp" | "a" | "aa" => numbers.iter().all(|&weight| weight >= 0),
                "M" => (0..side).all(|i| numbers.iter().skip(i).step_by(side).find(|&&n| n != 0) > Some(&0)),
                "ls" | "ds" | "Ds" | "ws" | "Ws" | "rs" | "is" => false,
                _ => {
                    return Err(Fault::invalid(
                        block.span.start,
                        format!("{} is not an order", quoted(self.text(block.span))),
                    ));
                }
            };
            if !is_global {
                let cause =
                    "under a local order the generators span an ideal of another ring: use `dp` or `lp`";
                return Err(Fault::invalid(block.span.start, cause));
            }
            blocks.push((name, numbers));
        }
        Ok(match &blocks[..] {
            [("dp", _)] => Some(Order::Grevlex),
            [("Dp", _)] => Some(Order::Grlex),
            [("wp", weights)] => {
                weights.iter().map(|&w| w.try_into().ok()).collect::<Option<_>>().map(Order::Weights)
            }
            [("dp", first), ("dp", _)] => {
                first.first().map_or(Some(1), |&n| n.try_into().ok()).map(Order::Elimination)
            }
            _ => blocks.iter().all(|(name, _)| *name == "lp").then_some(Order::Lex),
        })
    }
}

/// Singular reads `2x^3` as `(2*x)^3` and `xy^2` as `(x*y)^2`, which few who write them mean.
fn short_power(at: usize) -> Fault {
    Fault::invalid(at, "a power of a product without `*` is ambiguous: add the `*`")
}
