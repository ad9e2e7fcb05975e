//! Lists: brackets, ranges, indices, joins and comprehensions.

use std::borrow::Cow;
use std::rc::Rc;

use gb_model::internal::{Fault, Relation, Span, quoted};
use num_traits::Signed;

use super::names::programming_fault;
use super::state::{Evaluated, Evaluator};
use super::values::{Scalar, Shape, Value};
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::tokens::Kind;
use crate::read::syntax::tree::{Clause, Form, Link, Syntax};

impl<'a> Evaluator<'a> {
    /// A bracket, an index, a member or a comprehension.
    #[inline(never)] // Its locals stay off the stack that brackets recurse on.
    pub(super) fn collection(&mut self, syntax: &Syntax<'a>) -> Evaluated<'a> {
        let (span, tool) = (syntax.span, self.tool());
        let (shape, entries) = match &syntax.form {
            Form::Bracket(close, entries) => (self.shape(*close), self.spliced(entries)?),
            Form::Matrix(entries) => (Shape::Matrix, self.spliced(entries)?),
            Form::Splat(inner) => {
                let value = self.evaluate(inner)?;
                (
                    if tool == Tool::Macaulay2 { Shape::Ordered } else { Shape::Sequence },
                    self.members(value, inner.span)?,
                )
            }
            Form::Comprehension(all) => {
                let mut entries = Vec::new();
                self.comprehend(&all.entry, &all.clauses, &mut entries)?;
                (Shape::Ordered, entries)
            }
            Form::Member(target, name) => return self.member(target, name, span),
            Form::Apply(target, '>', entries) => return self.magma_ideal(target, entries, span),
            Form::Apply(target, _, indices) => return self.indexed(target, indices, span),
            _ => return Err(self.not_read(span)),
        };
        // `{f(i) for i in …}` is that list as a set, and MATLAB's `[list, x]` joins.
        let joins = tool == Tool::Matlab
            || shape == Shape::Matrix
            || matches!(&syntax.form, Form::Bracket('}', inside) if matches!(inside[..], [Syntax { form: Form::Comprehension(_), .. }]));
        if !joins {
            return self.list(shape, entries, span.start);
        }
        let (mut joined, mut shape) = (Vec::new(), shape);
        // Only a single row or column has the order in which it is written.
        if shape == Shape::Matrix
            && !(self.text(span).contains([';', '\n']) && self.text(span).contains([' ', ',']))
        {
            shape = Shape::Ordered;
        }
        for entry in entries {
            match entry {
                Value::List(list) => {
                    shape = if self.lists[list].shape == Shape::Ordered && tool != Tool::Matlab {
                        shape
                    } else {
                        Shape::Matrix
                    };
                    joined.extend(self.entries_of(list, span.start)?);
                }
                entry => joined.push(entry),
            }
        }
        self.list(shape, joined, span.start)
    }

    pub(super) fn not_read(&self, span: Span) -> Fault {
        Fault::invalid(span.start, format!("{} is not read", quoted(self.text(span))))
    }

    fn shape(&self, close: char) -> Shape {
        match (self.tool(), close) {
            (Tool::Maple | Tool::Singular, ')') => Shape::Sequence,
            // Maxima's `(a, b)` is b, and Singular's `[a, b]` a vector.
            (Tool::Maxima, ')') | (Tool::Singular, _) => Shape::Other,
            (Tool::Mathematica | Tool::Macaulay2 | Tool::Matlab, _) | (_, ')' | ']' | '>') => Shape::Ordered,
            _ => Shape::Unordered,
        }
    }

    /// The values, with the entries of each sequence in its place.
    pub(super) fn spliced(&mut self, entries: &[Syntax<'a>]) -> Result<Vec<Value<'a>>, Fault> {
        let mut values = Vec::with_capacity(entries.len());
        for entry in entries {
            match self.evaluate(entry)? {
                Value::List(list) if self.lists[list].shape == Shape::Sequence => {
                    values.extend(self.entries_of(list, entry.span.start)?)
                }
                value => values.push(value),
            }
        }
        Ok(values)
    }

    /// The entries of a list whose order is known, or the generators of an ideal as they were given.
    pub(super) fn members(&mut self, value: Value<'a>, span: Span) -> Result<Vec<Value<'a>>, Fault> {
        match &value {
            Value::List(list) if matches!(self.lists[*list].shape, Shape::Ordered | Shape::Sequence) => {
                self.entries_of(*list, span.start)
            }
            Value::Ideal(ideal) if ideal.is_listed && ideal.is_plain() => {
                self.spend(ideal.equations.len(), span.start)?;
                Ok(ideal
                    .equations
                    .iter()
                    .map(|&expression| Value::Scalar(Scalar { expression, ring: ideal.ring }))
                    .collect())
            }
            Value::List(_) | Value::Ideal(_) => {
                let cause = format!(
                    "only {} itself knows the entries of {} and their order",
                    self.language.name,
                    quoted(self.text(span))
                );
                Err(Fault::invalid(span.start, cause))
            }
            _ => Err(self.misfit(&value, span, "a list")),
        }
    }

    /// All that is in a value and in the lists within it. A list that occurs twice is taken once.
    pub(in crate::read) fn flattened(
        &mut self,
        value: Value<'a>,
        at: usize,
    ) -> Result<Vec<Value<'a>>, Fault> {
        let (mut waiting, mut found, mut seen) = (vec![value], Vec::new(), hashbrown::HashSet::new());
        while let Some(value) = waiting.pop() {
            match value {
                Value::List(list) if self.lists[list].shape == Shape::Other => {
                    return Err(Fault::invalid(at, "this kind of bracket is not read"));
                }
                Value::List(list) if seen.insert(list) => {
                    waiting.extend(self.entries_of(list, at)?.into_iter().rev())
                }
                Value::List(_) => {}
                value => found.push(value),
            }
        }
        Ok(found)
    }

    /// The operators that make or take apart lists and rules.
    pub(super) fn structure(&mut self, first: &Syntax<'a>, links: &[Link<'a>], span: Span) -> Evaluated<'a> {
        let Link { operator, at, operand } = &links[0];
        match operator {
            Kind::Range => return self.range_of(first, links, span),
            Kind::Subscript => return self.indexed(first, std::slice::from_ref(operand), span),
            Kind::Lambda => return Err(programming_fault("->", *at)),
            Kind::Assign => {
                return Err(Fault::invalid(*at, "an assignment is not read inside an expression"));
            }
            _ => {}
        }
        let mut value = self.evaluate(first)?;
        for link in links {
            if link.operator == Kind::Pipe {
                value = self.call_on(&link.operand, value, first.span)?;
                continue;
            }
            let right = self.evaluate(&link.operand)?;
            value = match link.operator {
                Kind::And => self.list(Shape::Unordered, vec![value, right], link.at)?,
                Kind::Replace => {
                    let rules = self.rules(right, link.operand.span)?;
                    self.substituted(value, rules, span)?
                }
                Kind::Rule | Kind::Colon
                    if !matches!(value, Value::Pair(_)) && !matches!(right, Value::Pair(_)) =>
                {
                    Value::Pair(Rc::new([value, right]))
                }
                Kind::Join => self.joined(value, right, Span { start: link.at, ..span })?,
                _ => return Err(self.not_read(span)),
            };
        }
        Ok(value)
    }

    pub(super) fn joined(&mut self, a: Value<'a>, b: Value<'a>, span: Span) -> Evaluated<'a> {
        match (&a, &b) {
            (&Value::List(a), &Value::List(b))
                if self.lists[a].shape == self.lists[b].shape && self.lists[a].shape != Shape::Matrix =>
            {
                let entries = [self.entries_of(a, span.start)?, self.entries_of(b, span.start)?].concat();
                self.list(self.lists[a].shape, entries, span.start)
            }
            _ => {
                Err(Fault::invalid(span.start, format!("joining {} and {} is not read", a.noun(), b.noun())))
            }
        }
    }

    /// Arithmetic in which an operand is no number.
    pub(super) fn on_collections(
        &mut self,
        left: Value<'a>,
        operator: Kind,
        right: Value<'a>,
        span: Span,
    ) -> Evaluated<'a> {
        match (&left, operator, &right) {
            (Value::Word("ZZ"), Kind::Divide, _) => self.prime_field(&right, span),
            (Value::List(_), Kind::Times, Value::Ring(_)) if self.tool() == Tool::Sage => {
                self.ideal(vec![right, left], span)
            }
            (Value::Ring(_), Kind::Times, Value::List(_)) if self.tool() == Tool::Sage => {
                self.ideal(vec![left, right], span)
            }
            (Value::Ring(_), ..) => Err(Fault::invalid(
                span.start,
                "quotient rings and other rings made from a ring are not read",
            )),
            (Value::Ideal(_), ..) | (_, _, Value::Ideal(_)) => self.on_ideals(left, operator, right, span),
            (Value::List(list), Kind::Plus, Value::List(_))
                if self.language.is_python() && self.lists[*list].shape == Shape::Ordered =>
            {
                self.joined(left, right, span)
            }
            _ => Err(Fault::invalid(
                span.start,
                format!("this arithmetic on {} and {} is not read", left.noun(), right.noun()),
            )),
        }
    }

    /// From `first` to `last` inclusive.
    pub(super) fn range(
        &mut self,
        [first, last]: [i64; 2],
        step: i64,
        at: usize,
    ) -> Result<Vec<Value<'a>>, Fault> {
        if step == 0 {
            return Err(Fault::invalid(at, "the step of a range is zero"));
        }
        let count = ((last - first) * step.signum()).div_euclid(step.abs()).saturating_add(1).max(0);
        self.spend(usize::try_from(count).unwrap_or(usize::MAX), at)?;
        Ok((0..count).map(|index| Value::Integer((first + index * step).into())).collect())
    }

    pub(super) fn small_integer_of(&mut self, syntax: &Syntax<'a>) -> Result<i64, Fault> {
        let value = self.evaluate(syntax)?;
        self.small_integer(&value, syntax.span)
    }

    fn range_of(&mut self, first: &Syntax<'a>, links: &[Link<'a>], span: Span) -> Evaluated<'a> {
        let tool = self.tool();
        let (step, last) = match links {
            [last] => (None, &last.operand),
            [step, last] if matches!(tool, Tool::Matlab | Tool::Julia) => {
                (Some(self.small_integer_of(&step.operand)?), &last.operand)
            }
            _ => return Err(self.not_read(span)),
        };
        if tool == Tool::Macaulay2
            && let Some(names) = self.range_of_names(first, last)?
        {
            let entries = names.iter().map(|name| self.name(name, span)).collect::<Result<_, _>>()?;
            return self.list(Shape::Ordered, entries, span.start);
        }
        let bounds = [self.small_integer_of(first)?, self.small_integer_of(last)?];
        let step = step.unwrap_or(if tool == Tool::Singular && bounds[0] > bounds[1] { -1 } else { 1 });
        let entries = self.range(bounds, step, span.start)?;
        let is_spliced = matches!(tool, Tool::Sage | Tool::Magma | Tool::Singular);
        self.list(if is_spliced { Shape::Sequence } else { Shape::Ordered }, entries, span.start)
    }

    /// The name that `stem` has with these indices, if they are whole numbers: `x[1,2]`, Singular's `x(1)`, or
    /// Macaulay2's `x_1_2`.
    pub(super) fn indexed_name(&mut self, stem: &str, indices: &[Syntax<'a>]) -> Result<String, Fault> {
        let mut digits = Vec::new();
        for index in indices.iter().flat_map(Syntax::entries) {
            let number = self.small_integer_of(index)?;
            if number < 0 {
                return Err(Fault::invalid(index.span.start, "a name with a negative index is not read"));
            }
            digits.push(number.to_string());
        }
        Ok(self.with_indices(stem, &digits))
    }

    pub(super) fn with_indices(&self, stem: &str, digits: &[String]) -> String {
        match self.tool() {
            Tool::Macaulay2 => format!("{stem}_{}", digits.join("_")),
            Tool::Singular => format!("{stem}({})", digits.join(")(")),
            _ => format!("{stem}[{}]", digits.join(",")),
        }
    }

    fn indexed(&mut self, target: &Syntax<'a>, indices: &[Syntax<'a>], span: Span) -> Evaluated<'a> {
        let tool = self.tool();
        if let Some(stem) = target.name().filter(|stem| !self.bindings.contains_key(*stem)) {
            if let (Some(Value::Package(true)), [Syntax { form: Form::Name(member), .. }]) =
                (self.package(stem), indices)
            {
                return Ok(Value::Word(member));
            }
            let is_subscript = tool == Tool::Macaulay2 && !self.text(span).ends_with(']');
            if is_subscript
                || matches!(tool, Tool::Maple | Tool::Maxima | Tool::LoneCall) && !lists("QQ RR CC ZZ", stem)
            {
                let name = self.indexed_name(stem, indices)?;
                return self.name(&name, span);
            }
        }
        // The names of `R.<x, y> = GF(7)[]` are not the field's.
        let names = std::mem::take(&mut self.generator_names);
        let value = self.evaluate(target)?;
        self.generator_names = names;
        let is_bracket = self.text(span).ends_with(']');
        match (&value, indices) {
            (&Value::Ring(base), _) if is_bracket => self.adjoined(base, indices, span),
            (Value::Word("ZZ"), _) => Err(Fault::invalid(
                span.start,
                "rings over the integers are not read: use QQ or a finite field",
            )),
            (&Value::Ring(ring), [index]) if tool == Tool::Macaulay2 => {
                let variables = self.variables_of(ring, span.start)?;
                self.entry(variables, index, target.span)
            }
            _ if tool == Tool::Macaulay2 && is_bracket => Err(self.not_read(span)),
            (_, [Syntax { form: Form::Bracket(']', parts), .. }]) if tool == Tool::Mathematica => {
                parts.iter().try_fold(value, |list, index| self.entry(list, index, target.span))
            }
            (_, [index]) => self.entry(value, index, target.span),
            (&Value::List(list), _) if tool == Tool::Julia && self.lists[list].shape == Shape::Matrix => {
                // Julia's `@var x[1:2, 1:2]` gives each symbol its name.
                let name = self.indexed_name(target.name().unwrap_or_default(), indices)?;
                let symbol = self.existing_symbol(&name).ok_or_else(|| self.not_read(span))?;
                let entries = self.entries_of(list, span.start)?;
                entries
                    .into_iter()
                    .find(|entry| matches!(entry, Value::Symbol(own) if own.index == symbol))
                    .ok_or_else(|| self.not_read(span))
            }
            _ => Err(self.not_read(span)),
        }
    }

    /// The place of an entry among `length`.
    pub(super) fn place(&mut self, index: &Syntax<'a>, length: usize) -> Result<usize, Fault> {
        let number = self.small_integer_of(index)?;
        let counts_back = self.language.is_python()
            || matches!(self.tool(), Tool::Mathematica | Tool::Maple | Tool::Macaulay2);
        let place = if number < 0 && counts_back {
            number + length as i64
        } else {
            number - self.language.first_index
        };
        let place = usize::try_from(place).ok().filter(|&place| place < length);
        place.ok_or_else(|| {
            Fault::invalid(index.span.start, format!("there is no entry {number} among {length}"))
        })
    }

    pub(super) fn entry(&mut self, value: Value<'a>, index: &Syntax<'a>, own: Span) -> Evaluated<'a> {
        // One entry of a long list must not cost a copy of all.
        if let Value::List(list) = value
            && matches!(self.lists[list].shape, Shape::Ordered | Shape::Sequence)
            && self.lists[list].spoiled.is_none()
            && !matches!(index.binary(), Some((_, Kind::Colon | Kind::Range, _)))
        {
            let place = self.place(index, self.lists[list].entries.len())?;
            return Ok(self.lists[list].entries[place].clone());
        }
        let shape = if let Value::List(list) = value { self.lists[list].shape } else { Shape::Sequence };
        let mut entries = self.members(value, own)?;
        let part = match index.binary() {
            Some((from, Kind::Colon, to)) => {
                self.slice_bound(from, 0, entries.len())?
                    ..self.slice_bound(to, entries.len(), entries.len())?
            }
            Some((from, Kind::Range, to)) if self.tool() != Tool::Macaulay2 => {
                self.place(from, entries.len())?..self.place(to, entries.len())? + 1
            }
            _ => return Ok(entries.swap_remove(self.place(index, entries.len())?)),
        };
        if part.is_empty() && !self.language.is_python() {
            return Err(self.not_read(index.span));
        }
        self.list(shape, entries.get(part).unwrap_or_default().to_vec(), index.span.start)
    }

    fn slice_bound(&mut self, bound: &Syntax<'a>, default: usize, length: usize) -> Result<usize, Fault> {
        if bound.name() == Some("None") {
            return Ok(default);
        }
        let number = self.small_integer_of(bound)?;
        Ok((if number < 0 { number + length as i64 } else { number }).clamp(0, length as i64) as usize)
    }

    fn member(&mut self, target: &Syntax<'a>, name: &'a str, span: Span) -> Evaluated<'a> {
        let value = match target.name().and_then(|name| self.package(name)) {
            Some(package) => package,
            None if target.name() == Some("S") && name == "Half" => return self.number("1/2", span),
            None => self.evaluate(target)?,
        };
        match (&value, name, name.parse::<i64>()) {
            (&Value::Package(is_symbolic), ..) => match self.package_constant(name, is_symbolic, span) {
                Some(constant) => Ok(constant),
                None if is_symbolic => Ok(Value::Word(name)),
                None => Err(self.not_read(span)),
            },
            // Magma's `P.1`, and Sage's `R.0`.
            (&Value::Ring(ring), _, Ok(number)) => {
                let place = usize::try_from(number - self.language.first_index).ok();
                let index = place
                    .and_then(|place| self.rings[ring].variables.get(place))
                    .ok_or_else(|| self.not_read(span))?;
                Ok(Value::Symbol(super::values::Symbol { index: *index, ring: Some(ring) }))
            }
            (Value::Comparison(sides), "lhs", _) => Ok(Value::Scalar(sides.left)),
            (Value::Comparison(sides), "rhs", _) => Ok(Value::Scalar(sides.right)),
            (Value::Ideal(ideal), "exprs" | "polys", _) if ideal.is_basis => Ok(value),
            _ => Err(self.not_read(span)),
        }
    }

    fn comprehend(
        &mut self,
        entry: &Syntax<'a>,
        clauses: &[Clause<'a>],
        found: &mut Vec<Value<'a>>,
    ) -> Result<(), Fault> {
        match clauses.split_first() {
            None => found.push(self.evaluate(entry)?),
            Some((Clause::If(condition), rest)) => {
                if self.holds(condition)? {
                    self.comprehend(entry, rest, found)?;
                }
            }
            Some((Clause::For { target, values }, rest)) => {
                let list = self.evaluate(values)?;
                let values = self.members(list, values.span)?;
                self.for_each(target, values, &mut |this| this.comprehend(entry, rest, found))?;
            }
        }
        Ok(())
    }

    /// Does `work` with the names of `target` standing for each value in turn.
    pub(super) fn for_each(
        &mut self,
        target: &Syntax<'a>,
        values: Vec<Value<'a>>,
        work: &mut dyn FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let names: Vec<_> = target
            .entries()
            .iter()
            .map(Syntax::name)
            .collect::<Option<_>>()
            .ok_or_else(|| self.not_read(target.span))?;
        let hidden: Vec<_> = names.iter().map(|&name| self.bindings.get(name).cloned()).collect();
        // In Mathematica and Maple a value from outside sees the name too.
        let reassigned = self.reassigned.len();
        if self.language.evaluates_again {
            let symbols: Vec<_> = names.iter().filter_map(|name| self.existing_symbol(name)).collect();
            self.reassigned.extend(symbols);
        }
        self.depth += 1;
        let outcome = values.into_iter().try_for_each(|value| {
            let parts = if target.name().is_some() { vec![value] } else { self.members(value, target.span)? };
            if parts.len() != names.len() {
                return Err(Fault::invalid(target.span.start, "these names are not as many as their values"));
            }
            names.iter().zip(parts).for_each(|(&name, part)| self.bind(name, part));
            work(self)
        });
        self.depth -= 1;
        self.reassigned.truncate(reassigned);
        for (name, binding) in names.into_iter().zip(hidden) {
            match binding {
                Some(binding) => self.bindings.insert(Cow::from(name), binding),
                None => self.bindings.remove(name),
            };
        }
        outcome
    }

    /// Only numbers are compared.
    fn holds(&mut self, condition: &Syntax<'a>) -> Result<bool, Fault> {
        let value = self.evaluate(condition)?;
        let mut holds = true;
        for part in self.flattened(value, condition.span.start)? {
            let Value::Comparison(sides) = &part else {
                return Err(self.misfit(&part, condition.span, "a comparison of numbers"));
            };
            let (left, right) =
                (self.fraction(&Value::Scalar(sides.left))?, self.fraction(&Value::Scalar(sides.right))?);
            let excess = left
                .zip(right)
                .map(|(left, right)| left - right)
                .ok_or_else(|| self.not_read(condition.span))?;
            let (is_above, is_below) = (excess.is_positive(), excess.is_negative());
            holds &= match sides.relation {
                None => !is_above && !is_below,
                Some(Relation::Unequal) => is_above || is_below,
                Some(Relation::Less) => is_below,
                Some(Relation::AtMost) => !is_above,
                Some(Relation::Greater) => is_above,
                Some(Relation::AtLeast) => !is_below,
            };
        }
        Ok(holds)
    }
}
