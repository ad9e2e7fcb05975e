//! Declarations of fields, rings and symbols. Singular's rings are in [`singular`](super::singular).

use gb_arith::BigInt;
use gb_model::internal::{Fault, Node, Span, quoted};
use gb_poly::Order;

use super::calls::Call;
use super::state::{Evaluated, Evaluator};
use super::values::{DeclaredOrder, Ring, RingId, Scalar, Shape, Symbol, Value};
use crate::read::field::FieldText;
use crate::read::names::{is_valid_name, repeated};
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::tokens::Kind;
use crate::read::syntax::tree::{Form, Syntax};

pub(super) const ORDER_KEYS: &str = "order ordering internal_ordering MonomialOrder";
/// What a symbol may be assumed to be, with no effect on the complex solutions.
const IDLE_ASSUMPTIONS: &str = "complex finite commutative latex_name seq cls";
pub(super) const MATLAB_ASSUMPTIONS: &str = "real positive integer rational";

pub(super) fn order_named(word: &str) -> Option<Order> {
    let orders = [
        ("lex Lex plex Lexicographic lexicographic", Order::Lex),
        ("grlex deglex glex GLex DegreeLexicographic degreeLexicographic", Order::Grlex),
        (
            "grevlex degrevlex GRevLex tdeg DegreeReverseLexicographic degreeInverseLexicographic",
            Order::Grevlex,
        ),
    ];
    orders.into_iter().find(|(words, _)| lists(words, word)).map(|(_, order)| order)
}

impl<'a> Evaluator<'a> {
    pub(super) fn new_field(&mut self, field: FieldText, at: usize) -> RingId {
        self.rings.push(Ring { at, field, base: self.rings.len(), variables: Vec::new(), order: None });
        self.rings.len() - 1
    }

    /// With `binds`, the names come to stand for its variables.
    pub(super) fn new_ring(
        &mut self,
        field: RingId,
        names: &[String],
        order: Option<DeclaredOrder>,
        binds: bool,
        at: usize,
    ) -> Result<RingId, Fault> {
        if !self.rings[field].variables.is_empty() {
            return Err(Fault::invalid(at, "a ring over another polynomial ring is not read"));
        }
        let (ring, mut seen, mut variables) = (self.rings.len(), hashbrown::HashSet::new(), Vec::new());
        for name in names {
            self.spend(1, at)?;
            if !seen.insert(name) {
                return Err(Fault::invalid(at, repeated(name)));
            }
            let symbol = self.symbol(name, "", Some(ring));
            variables.push(symbol.index);
            if binds {
                self.bind(name.clone(), Value::Symbol(symbol));
            }
        }
        if variables.is_empty() {
            return Err(Fault::invalid(at, "the variables of this ring have no names"));
        }
        let order = order.or(self.language.prefers_lex.then_some(Ok(Order::Lex)));
        self.rings.push(Ring { variables, order, ..self.rings[field].clone() });
        self.declares_symbols = true;
        Ok(ring)
    }

    pub(super) fn generator(&mut self, name: &str, field: RingId, span: Span) -> Value<'a> {
        let model = &mut self.builder.model;
        model.generators.push(name.to_owned());
        Value::Scalar(Scalar {
            expression: model.push(Node::Generator(model.generators.len() - 1), span),
            ring: Some(field),
        })
    }

    pub(super) fn variables_of(&mut self, ring: RingId, at: usize) -> Evaluated<'a> {
        let variables =
            self.rings[ring].variables.iter().map(|&index| Value::Symbol(Symbol { index, ring: Some(ring) }));
        self.list(Shape::Ordered, variables.collect(), at)
    }

    pub(super) fn bind_variables(&mut self, ring: RingId, at: usize) -> Result<(), Fault> {
        self.spend(self.rings[ring].variables.len(), at)?;
        for index in self.rings[ring].variables.clone() {
            self.bind(
                self.builder.model.unknowns[index].clone(),
                Value::Symbol(Symbol { index, ring: Some(ring) }),
            );
        }
        Ok(())
    }

    /// `ZZ/7`.
    pub(super) fn prime_field(&mut self, modulus: &Value<'a>, span: Span) -> Evaluated<'a> {
        match self.integer(modulus, span)? {
            zero if zero == BigInt::ZERO => Err(Fault::invalid(
                span.start,
                "rings over the integers are not read: use QQ or a finite field",
            )),
            prime => Ok(Value::Ring(self.new_field(FieldText::of_characteristic(prime), span.start))),
        }
    }

    /// `GF(7)`, `GF(2, 3)`, or `GF(8, 'g')`.
    pub(super) fn finite_field(&mut self, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (span, tool) = (call.span, self.tool());
        let mut values = self.positional(call)?;
        let mut name = call.names.first().copied();
        if let Some(&Value::Text(text)) = values.last() {
            (name, _) = (name.or(Some(text)), values.pop());
        }
        if let Some(keyword) = call.keyword("name names Variable") {
            name = Some(self.word(keyword).ok_or_else(|| self.not_read(keyword.span))?);
        }
        let size = match &values[..] {
            [size] => self.integer(size, span)?.to_string(),
            [prime, power] => format!("{}^{}", self.integer(prime, span)?, self.integer(power, span)?),
            _ => return Err(self.not_read(span)),
        };
        let name = name.or((tool == Tool::Macaulay2).then_some("a"));
        let extension = name.and_then(|name| FieldText::conway(&size, name));
        let has_generator = extension.is_some();
        let plain = FieldText { must_be_prime: false, ..FieldText::of_characteristic(&size) };
        if size == "0" || !has_generator && !call.names.is_empty() {
            return Err(self.not_read(span));
        }
        let field = self.new_field(extension.unwrap_or(plain), span.start);
        let generator = name.filter(|_| has_generator).map(|name| self.generator(name, field, span));
        if let (Some(name), Some(generator), true) =
            (name, &generator, !call.names.is_empty() || tool == Tool::Macaulay2)
        {
            self.bind(name, generator.clone());
        }
        match generator {
            _ if tool != Tool::Julia || call.name == "GF" => Ok(Value::Ring(field)),
            generator => self.list(
                Shape::Ordered,
                vec![Value::Ring(field), generator.unwrap_or(Value::Nothing)],
                span.start,
            ),
        }
    }

    /// The numbers of `1..n`, or one number, for each of so many `stems`.
    pub(super) fn index_range(&mut self, syntax: &Syntax<'a>, stems: usize) -> Result<Vec<i64>, Fault> {
        let (first, last) = match syntax.binary() {
            Some((first, Kind::Range, last)) => (self.small_integer_of(first)?, self.small_integer_of(last)?),
            _ => return Ok(vec![self.small_integer_of(syntax)?]),
        };
        if first.min(last) < 0 || first > last && self.tool() != Tool::Singular {
            return Err(self.not_read(syntax.span));
        }
        self.spend_symbols((first.abs_diff(last) as usize + 1).saturating_mul(stems), syntax.span.start)?;
        Ok((0..=first.abs_diff(last) as i64).map(|step| first + step * (last - first).signum()).collect())
    }

    /// Macaulay2's `a..d`, `x1..x4` and `x_1..x_4`; `None` if the ends are no such names.
    pub(super) fn range_of_names(
        &mut self,
        first: &Syntax<'a>,
        last: &Syntax<'a>,
    ) -> Result<Option<Vec<String>>, Fault> {
        let is_number = |name: &str| {
            self.bindings.get(name).is_some_and(|binding| !matches!(binding.value, Value::Symbol(_)))
        };
        let (prefix, ends) = match (first.name().zip(last.name()), first.binary().zip(last.binary())) {
            (Some((a, b)), _) if is_number(a) || is_number(b) => return Ok(None),
            (Some((a, b)), _) => {
                if let ([a], [b]) = (a.as_bytes(), b.as_bytes()) {
                    let letters = (*a..=*b).map(|code| char::from(code).to_string());
                    return Ok((a.is_ascii_lowercase() == b.is_ascii_lowercase()).then(|| letters.collect()));
                }
                let prefix = a.trim_end_matches(|c: char| c.is_ascii_digit());
                let number = |name: &str| name.strip_prefix(prefix)?.parse::<u32>().ok().map(i64::from);
                let Some(ends) = number(a).zip(number(b)) else { return Ok(None) };
                (prefix.to_owned(), ends)
            }
            (_, Some(((a, Kind::Subscript, from), (b, Kind::Subscript, to))))
                if a.name().is_some_and(|name| !is_number(name)) && a.name() == b.name() =>
            {
                (
                    format!("{}_", a.name().unwrap_or_default()),
                    (self.small_integer_of(from)?, self.small_integer_of(to)?),
                )
            }
            _ => return Ok(None),
        };
        self.spend_symbols((ends.1 - ends.0 + 1).max(0) as usize, first.span.start)?;
        Ok(Some((ends.0..=ends.1).map(|number| format!("{prefix}{number}")).collect())
            .filter(|_| ends.0 >= 0))
    }

    /// `QQ[x, y]`, `QQ['x, y']`, or Sage's `QQ[]` after `R.<x, y> =`.
    pub(super) fn adjoined(&mut self, field: RingId, entries: &[Syntax<'a>], span: Span) -> Evaluated<'a> {
        let (tool, mut order) = (self.tool(), None);
        let mut names: Vec<_> =
            std::mem::take(&mut self.generator_names).into_iter().map(str::to_owned).collect();
        let is_declared = !names.is_empty();
        for entry in entries.iter().filter(|_| !is_declared) {
            match (&entry.form, entry.binary()) {
                (_, Some((key, Kind::Rule, value))) if key.name() == Some("MonomialOrder") => {
                    order = Some(self.ring_order(value)?)
                }
                (Form::Text(text), _) => names.extend(self.names_in(text, entry.span)?),
                (Form::Name(name), _) if tool == Tool::Macaulay2 && !self.is_value(name) => {
                    names.push((*name).to_owned())
                }
                (_, Some((first, Kind::Range, last))) => {
                    names.extend(self.range_of_names(first, last)?.ok_or_else(|| self.not_read(entry.span))?)
                }
                (_, Some((stem, Kind::Subscript, index)))
                    if stem.name().is_some_and(|stem| !self.is_value(stem)) =>
                {
                    names.push(
                        self.indexed_name(stem.name().unwrap_or_default(), std::slice::from_ref(index))?,
                    );
                }
                _ => return Err(self.not_read(entry.span)),
            }
        }
        let ring = self.new_ring(field, &names, order, is_declared || tool == Tool::Macaulay2, span.start)?;
        if tool != Tool::Julia {
            return Ok(Value::Ring(ring));
        }
        let variables = self.variables_of(ring, span.start)?;
        let variables =
            if names.len() == 1 { self.members(variables, span)?.swap_remove(0) } else { variables };
        self.list(Shape::Ordered, vec![Value::Ring(ring), variables], span.start)
    }

    /// Whether the name stands for something other than the variable of that name.
    fn is_value(&self, name: &str) -> bool {
        self.bindings.get(name).is_some_and(|binding| match binding.value {
            Value::Symbol(symbol) => self.builder.model.unknowns[symbol.index] != name,
            _ => true,
        })
    }

    fn ring_order(&self, syntax: &Syntax<'a>) -> Result<DeclaredOrder, Fault> {
        let cause = "only the orders lex, grlex and grevlex can be read here, and no local order";
        self.word(syntax)
            .and_then(order_named)
            .map(Ok)
            .ok_or_else(|| Fault::invalid(syntax.span.start, cause))
    }

    /// `PolynomialRing(QQ, 'x, y')`, `PolynomialRing(K, 2, "grevlex")`, `polynomial_ring(QQ, [:x, :y])`, and the like.
    pub(super) fn polynomial_ring(&mut self, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (tool, span) = (self.tool(), call.span);
        let mut values = self.positional(call)?.into_iter();
        let field = match if call.name == "BooleanPolynomialRing" { None } else { values.next() } {
            None => self.new_field(FieldText::of_characteristic("boolean"), span.start),
            Some(Value::Ring(field)) => field,
            Some(_) => {
                return Err(Fault::invalid(
                    span.start,
                    "only a polynomial ring over the rationals or a finite field can be read",
                ));
            }
        };
        let mut order = call.keyword(ORDER_KEYS).map(|order| self.ring_order(order)).transpose()?;
        let named = call.keyword("names name").map(|names| self.evaluate(names)).transpose()?;
        let (mut names, mut count, mut is_list) = (Vec::new(), None, false);
        for value in values.chain(named) {
            match value {
                Value::Text(word) if tool == Tool::Magma => {
                    order = Some(order_named(word).map(Ok).ok_or_else(|| self.not_read(span))?)
                }
                Value::Integer(_) if count.is_none() => {
                    count = Some(self.small_integer(&value, span)?.max(0) as usize)
                }
                Value::Text(text) if names.is_empty() => names = self.names_in(text, span)?,
                Value::List(_) if names.is_empty() => {
                    (names, is_list) = (self.listed_names(value, span)?, true)
                }
                Value::Pair(pair) if names.is_empty() && tool == Tool::Julia => {
                    (names, is_list) = (self.names_with_indices(&pair, span)?, true)
                }
                _ => return Err(self.not_read(span)),
            }
        }
        if !call.names.is_empty() {
            names = call.names.iter().map(|&name| name.to_owned()).collect();
        } else if let Some(count) = count.filter(|&count| count != names.len() && names.len() <= 1) {
            self.spend_symbols(count, span.start)?;
            let (stem, first) =
                (names.pop().unwrap_or_else(|| "x".to_owned()), self.language.first_index as usize);
            (names, is_list) =
                ((first..first + count).map(|number| format!("{stem}{number}")).collect(), true);
        }
        if count.is_some_and(|count| count != names.len()) {
            return Err(Fault::invalid(span.start, "the variables of this ring are not as many as it says"));
        }
        let ring = self.new_ring(field, &names, order, !call.names.is_empty(), span.start)?;
        let variables = self.variables_of(ring, span.start)?;
        match tool {
            Tool::Julia if is_list => {
                self.list(Shape::Ordered, vec![Value::Ring(ring), variables], span.start)
            }
            Tool::Julia => {
                let entries = [Value::Ring(ring)].into_iter().chain(self.members(variables, span)?).collect();
                self.list(Shape::Ordered, entries, span.start)
            }
            _ => Ok(Value::Ring(ring)),
        }
    }

    fn listed_names(&mut self, list: Value<'a>, span: Span) -> Result<Vec<String>, Fault> {
        let text =
            |entry: &Value<'_>| if let Value::Text(name) = entry { Some((*name).to_owned()) } else { None };
        self.members(list, span)?.iter().map(text).collect::<Option<_>>().ok_or_else(|| self.not_read(span))
    }

    /// Oscar's `:x => 1:3`.
    fn names_with_indices(
        &mut self,
        [stem, range]: &[Value<'a>; 2],
        span: Span,
    ) -> Result<Vec<String>, Fault> {
        let Value::Text(stem) = stem else { return Err(self.not_read(span)) };
        let numbers = self.members(range.clone(), span)?;
        self.spend_symbols(numbers.len(), span.start)?;
        numbers.iter().map(|number| Ok(format!("{stem}[{}]", self.small_integer(number, span)?))).collect()
    }

    /// The names in a string such as `'x, y'`, or SymPy's `'x0:3'` and `'a:c'`.
    fn names_in(&mut self, text: &str, span: Span) -> Result<Vec<String>, Fault> {
        let mut names = Vec::new();
        for word in text.split([',', ' ', '\t', '\n']).filter(|word| !word.is_empty()) {
            let Some((before, after)) = word.split_once(':') else {
                names.push(word.to_owned());
                continue;
            };
            let stem = before.trim_end_matches(|c: char| c.is_ascii_digit());
            let first =
                if stem.len() < before.len() { before[stem.len()..].parse::<u32>().ok() } else { Some(0) };
            match (first, after.parse::<u32>(), before.as_bytes(), after.as_bytes()) {
                (Some(first), Ok(end), ..) => {
                    self.spend_symbols(end.saturating_sub(first) as usize, span.start)?;
                    names.extend((first..end).map(|number| format!("{stem}{number}")));
                }
                (.., [a], [b]) if a.is_ascii_lowercase() && b.is_ascii_lowercase() => {
                    names.extend((*a..=*b).map(|code| char::from(code).to_string()))
                }
                _ => {
                    return Err(Fault::invalid(
                        span.start,
                        format!("the range {} is not read", quoted(word)),
                    ));
                }
            }
        }
        Ok(names)
    }

    pub(in crate::read) fn note_assumption(&mut self, assumption: &str) {
        let advice = "all complex solutions count, unless an inequality or --real says otherwise";
        self.note(format!("the assumption {} is not used: {advice}", quoted(assumption)));
    }

    /// `symbols('x y')`, `Symbol('x')`, `var('x y')`, or MATLAB's `sym('x', [1 3])`.
    pub(super) fn symbols(&mut self, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (tool, span) = (self.tool(), call.span);
        let keywords = std::mem::take(&mut call.keywords);
        let stated = keywords.iter().map(|(key, value)| format!("{key}={}", self.text(value.span)));
        let assumptions = stated.collect::<std::collections::BTreeSet<_>>().into_iter().collect::<String>();
        for (key, value) in &keywords {
            if lists("cls commutative", key) && !lists("True Symbol", self.word(value).unwrap_or_default()) {
                return Err(Fault::invalid(
                    value.span.start,
                    format!("the option {} is not read", quoted(key)),
                ));
            }
            if !lists(IDLE_ASSUMPTIONS, key) {
                self.note_assumption(key);
            }
        }
        let (mut names, mut is_list) = (Vec::new(), keywords.iter().any(|(key, _)| *key == "seq"));
        for (place, value) in self.positional(call)?.into_iter().enumerate() {
            match value {
                Value::Text(word) if tool == Tool::Matlab && place > 0 && lists(MATLAB_ASSUMPTIONS, word) => {
                    self.note_assumption(word)
                }
                Value::Text(name) if lists("Symbol Dummy sym", call.name) && place == 0 => {
                    names.push(name.to_owned())
                }
                Value::Text(text) if place == 0 || tool == Tool::Sage => {
                    is_list |= text.contains([',', ':']);
                    names.extend(self.names_in(text, span)?);
                }
                Value::List(_) if tool == Tool::Matlab && place == 1 => {
                    (names, is_list) = (self.numbered_names(&names[0], value, span)?, true)
                }
                Value::List(_) if place == 0 && tool != Tool::Matlab => {
                    (names, is_list) = (self.listed_names(value, span)?, true)
                }
                _ => return Err(self.not_read(span)),
            }
        }
        // Each `Dummy` is a symbol of its own.
        let assumptions = match call.name {
            "Dummy" => self.builder.model.unknowns.len().to_string(),
            _ if tool == Tool::Sage => String::new(),
            _ => assumptions,
        };
        let mut symbols = self.declared(&names, &assumptions, call.name == "var", span)?;
        if symbols.len() == 1 && !is_list {
            Ok(symbols.swap_remove(0))
        } else {
            self.list(Shape::Ordered, symbols, span.start)
        }
    }

    /// MATLAB's names for a row or a column of this `size`.
    fn numbered_names(&mut self, stem: &str, size: Value<'a>, span: Span) -> Result<Vec<String>, Fault> {
        let size = self.members(size, span)?;
        let count = match size
            .iter()
            .map(|side| self.small_integer(side, span))
            .collect::<Result<Vec<_>, _>>()?[..]
        {
            [1, count] | [count, 1] if count > 0 && is_valid_name(stem) => count,
            _ => return Err(self.not_read(span)),
        };
        self.spend_symbols(count as usize, span.start)?;
        Ok((1..=count).map(|number| format!("{stem}{number}")).collect())
    }

    pub(in crate::read) fn declared(
        &mut self,
        names: &[String],
        assumptions: &str,
        binds: bool,
        span: Span,
    ) -> Result<Vec<Value<'a>>, Fault> {
        self.spend(names.len(), span.start)?;
        self.declares_symbols = true;
        let symbols: Vec<_> =
            names.iter().map(|name| Value::Symbol(self.symbol(name, assumptions, None))).collect();
        names
            .iter()
            .zip(&symbols)
            .filter(|_| binds)
            .for_each(|(name, symbol)| self.bind(name.clone(), symbol.clone()));
        Ok(symbols)
    }

    /// Julia's `@var x y[1:2]`.
    pub(super) fn symbols_macro(&mut self, arguments: &[Syntax<'a>], span: Span) -> Evaluated<'a> {
        let mut all = Vec::new();
        for argument in arguments {
            let (stem, ranges) = match &argument.form {
                Form::Apply(stem, ']', ranges) => (stem.name(), &ranges[..]),
                _ => (argument.name(), &[][..]),
            };
            let stem = stem.ok_or_else(|| {
                Fault::invalid(
                    argument.span.start,
                    "expected the name of a symbol, or a range such as `x[1:3]`",
                )
            })?;
            let (mut indices, mut starts_at_one) = (vec![Vec::new()], true);
            for range in ranges {
                let numbers = self.index_range(range, indices.len())?;
                starts_at_one &= numbers[0] == 1;
                let longer = |number: &i64| {
                    indices
                        .iter()
                        .map(|index: &Vec<String>| [&index[..], &[number.to_string()]].concat())
                        .collect::<Vec<_>>()
                };
                indices = numbers.iter().flat_map(longer).collect();
            }
            let names: Vec<_> = indices
                .iter()
                .map(|index| if ranges.is_empty() { stem.to_owned() } else { self.with_indices(stem, index) })
                .collect();
            let mut symbols = self.declared(&names, "", false, span)?;
            let value = match ranges.len() {
                0 => symbols.swap_remove(0),
                // The packages differ on whether `x[0:2]` is indexed from 0 or from 1.
                1 if starts_at_one => self.list(Shape::Ordered, symbols, span.start)?,
                _ => self.list(
                    if starts_at_one { Shape::Matrix } else { Shape::Unordered },
                    symbols,
                    span.start,
                )?,
            };
            self.bind(stem, value.clone());
            all.push(value);
        }
        self.list(Shape::Ordered, all, span.start)
    }
}
