//! What a name stands for, and giving a name a value.

use std::borrow::Cow;

use gb_model::Function;
use gb_model::internal::{Fault, Node, Span, quoted};

use super::state::{Evaluated, Evaluator};
use super::values::{Scalar, Value};
use crate::read::field::FieldText;
use crate::read::names::{Named, function_fault, is_function, product_of};
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::letters::stem;
use crate::read::syntax::parser::PlainNames;

/// The usual short names of SymPy, and the packages of other languages that have a solver.
const PACKAGES: &str = "sympy sp sym smp sy Groebner RootFinding SolveTools PolynomialIdeals Symbolics HomotopyContinuation \
    Oscar AlgebraicSolving AbstractAlgebra Nemo";
/// Of these only the constants and the elementary functions are read.
pub(super) const NUMERIC_PACKAGES: &str = "np numpy math";
/// A value that refers to reassigned symbols is worked out again at most so often. More means that one refers to itself.
const MOST_ROUNDS: usize = 8;

impl PlainNames for Evaluator<'_> {
    fn is_known(&self, name: &str) -> bool {
        self.bindings.contains_key(name)
    }

    fn is_function(&self, name: &str) -> bool {
        name.len() > 2 && Named::function(name).is_some() && !self.is_known(name)
    }
}

impl<'a> Evaluator<'a> {
    pub(in crate::read) fn name(&mut self, name: &str, span: Span) -> Evaluated<'a> {
        match self.bound(name, span)? {
            Some(value) => Ok(value),
            None => self.unbound(name, span),
        }
    }

    /// The value that the input has given to this name.
    pub(super) fn bound(&mut self, name: &str, span: Span) -> Result<Option<Value<'a>>, Fault> {
        let binding = match self.bindings.get_mut(name) {
            Some(binding) => binding,
            None if name == self.language.ditto => &mut self.ditto,
            None => return Ok(None),
        };
        binding.is_read |= !self.only_shows;
        self.touches_basis |= binding.is_derived;
        match binding.value.clone() {
            Value::Unknown(reason) => Err(reason.fault()),
            Value::Delayed(syntax) => self.evaluate(&syntax).map(Some),
            value if self.reassigned.is_empty() => Ok(Some(value)),
            value => self.evaluated_again(value, span).map(Some),
        }
    }

    /// In Mathematica and Maple, `f = a*x` follows a later `a = 2`.
    fn evaluated_again(&mut self, mut value: Value<'a>, span: Span) -> Evaluated<'a> {
        for _ in 0..MOST_ROUNDS {
            let mut rules = Vec::new();
            for index in self.symbols_in(&value, span)? {
                let binding = self.bindings.get_mut(self.builder.model.unknowns[index].as_str());
                if let Some(binding) = binding {
                    binding.is_read = true;
                    rules.push((index, binding.value.clone()));
                }
            }
            if rules.is_empty() {
                return Ok(value);
            }
            value = self.substituted(value, rules, span)?;
        }
        Err(Fault::invalid(
            span.start,
            format!(
                "{} refers to itself, or to a chain of over {MOST_ROUNDS} later definitions",
                quoted(self.text(span))
            ),
        ))
    }

    pub(in crate::read) fn is_constant(&self, name: &str) -> bool {
        lists(self.imaginary, name) || lists(self.language.pi, name)
    }

    /// The word that a call of this name would be, unless the name has some other value.
    pub(in crate::read) fn function_named(&self, name: &'a str) -> Option<&'a str> {
        match self.bindings.get(name).map(|binding| &binding.value) {
            None => Some(name),
            Some(Value::Word(word)) => Some(word),
            Some(_) => None,
        }
    }

    /// Lets a script use these names without declaring them, if its language wants that.
    pub(in crate::read) fn take_as_symbols(&mut self, names: &[String]) {
        self.given.extend(names.iter().cloned());
    }

    /// Makes `name` unknown, and so all that would follow its value.
    pub(in crate::read) fn spoil(&mut self, name: &'a str, unknown: Value<'a>) {
        if self.language.evaluates_again {
            self.reassigned.extend(self.existing_symbol(name));
        }
        self.bind(name, unknown);
    }

    fn constant(&mut self, name: &str, span: Span) -> Option<Value<'a>> {
        let (language, builder) = (self.language, &mut self.builder);
        let expression = match name {
            _ if lists(self.imaginary, name) => builder.model.push(Node::ImaginaryUnit, span),
            _ if lists(language.pi, name) => builder.model.push(Node::Pi, span),
            _ if lists(language.euler, name) => {
                let one = builder.integer(1, span);
                builder.call(Named::Plain(Function::Exp), one, span)
            }
            "Degree" if language.tool == Tool::Mathematica => builder.degree(span),
            "°" => builder.degree(span),
            _ => return None,
        };
        Some(Value::Scalar(Scalar { expression, ring: None }))
    }

    fn unbound(&mut self, name: &str, span: Span) -> Evaluated<'a> {
        let (tool, at) = (self.tool(), span.start);
        if let Some(monomial) = self.short_monomial(name, span)? {
            return Ok(monomial);
        }
        if self.given.contains(name) {
            return Ok(Value::Symbol(self.symbol(name, "", None)));
        }
        if self.indexed_stems.contains(name) {
            return Err(Fault::invalid(at, format!("{} is read only with an index", quoted(name))));
        }
        if let Some(constant) = self.constant(name, span) {
            return Ok(constant);
        }
        if tool == Tool::Plain {
            return Err(self.undeclared(name, at));
        }
        let has_rings = matches!(
            tool,
            Tool::Singular | Tool::Sage | Tool::SymPy | Tool::LoneCall | Tool::Macaulay2 | Tool::Julia
        );
        Ok(match name {
            "True" | "true" | "False" | "false" => Value::Truth,
            "None" if self.language.is_python() => Value::Nothing,
            "QQ" | "RR" | "CC" if has_rings => {
                Value::Ring(self.new_field(FieldText::of_characteristic(0), at))
            }
            "ZZ" if has_rings => Value::Word("ZZ"),
            "basering" if tool == Tool::Singular => self.basering.map_or(Value::Nothing, Value::Ring),
            _ if lists(self.language.programming, name) => return Err(programming_fault(name, at)),
            _ if lists(self.language.reserved, name)
                || lists(self.language.effects, name)
                || name.starts_with(['%', '$']) =>
            {
                return Err(Fault::invalid(
                    at,
                    format!("{} has a meaning in {} that is not read", quoted(name), self.language.name),
                ));
            }
            _ if is_function(name) && tool != Tool::Mathematica => return Err(function_fault(name, at)),
            // Sage has `x` without a declaration.
            _ if self.language.has_free_symbols
                || !self.declares_symbols
                || tool == Tool::Sage && name == "x" =>
            {
                Value::Symbol(self.symbol(name, "", None))
            }
            _ => {
                return Err(Fault::invalid(
                    at,
                    format!("{} has no value here{}", quoted(name), self.hint(name)),
                ));
            }
        })
    }

    /// The package of this name, unless the name has a value.
    pub(super) fn package(&self, name: &str) -> Option<Value<'a>> {
        let is_numeric = lists(NUMERIC_PACKAGES, name);
        (!self.is_known(name) && (is_numeric || lists(PACKAGES, name))).then_some(Value::Package(!is_numeric))
    }

    /// A constant of a package, as in `sp.pi`.
    pub(super) fn package_constant(
        &mut self,
        name: &str,
        is_symbolic: bool,
        span: Span,
    ) -> Option<Value<'a>> {
        match name {
            "e" if !is_symbolic => self.constant(self.language.euler, span),
            "QQ" | "ZZ" => self.unbound(name, span).ok(),
            _ => self.constant(name, span),
        }
    }

    fn hint(&self, name: &str) -> String {
        let product = product_of(name, |name| self.is_known(name));
        product.map_or_else(String::new, |product| format!(": for a product, write `{product}`"))
    }

    fn undeclared(&self, name: &str, at: usize) -> Fault {
        match is_function(name) {
            true => function_fault(stem(name), at),
            false => {
                Fault::invalid(at, format!("{} is not a declared variable{}", quoted(name), self.hint(name)))
            }
        }
    }

    /// Gives `name` a value, unless a table replaces that. The quantities from `first_own` on were written in it.
    pub(in crate::read) fn define(
        &mut self,
        name: Cow<'a, str>,
        mut value: Value<'a>,
        first_own: usize,
        span: Span,
    ) -> Result<(), Fault> {
        let is_column = self.options.symbolic.iter().flatten().any(|column| *column == name);
        if is_column {
            let own = self.scalar(value, span)?;
            value = Value::Scalar(Scalar {
                expression: self.builder.column_for(&name, own.expression, first_own, span)?,
                ..own
            });
        } else if let [only] = &mut self.builder.model.quantities[first_own..] {
            only.name = name.to_string();
        }
        let is_constant = match &value {
            Value::Integer(_) => true,
            Value::Scalar(scalar) => {
                let contents = self.builder.model.contents(scalar.expression);
                !contents.unknown && (is_column || !contents.column)
            }
            _ => false,
        };
        if is_constant && !self.is_known(&name) {
            self.constants.push(name.to_string());
        }
        if self.language.evaluates_again {
            self.reassigned.extend(self.existing_symbol(&name));
        }
        self.bind(name, value);
        Ok(())
    }
}

pub(in crate::read) fn programming_fault(word: &str, at: usize) -> Fault {
    let cause = "belongs to a loop, a branch or a function, and scripts are not run: for those, use the Python package";
    Fault::invalid(at, format!("{} {cause}", quoted(word)))
}
