//! Substitution and derivatives.

use std::rc::Rc;

use gb_model::Expression;
use gb_model::internal::{Fault, Node, Span};

use super::calls::Call;
use super::state::{Evaluated, Evaluator};
use super::values::{Comparison, Ideal, RingId, Scalar, Shape, Symbol, Value};
use crate::read::syntax::languages::Tool;

/// Lists within lists are followed this deep.
const MAX_DEPTH: usize = 16;
/// No system needs a higher derivative.
const HIGHEST_ORDER: i64 = 1000;

/// Symbols, each with what takes its place.
pub(super) type Rules<'a> = Vec<(usize, Value<'a>)>;

/// Gives the images of some expressions.
type Map<'m, 'a> = &'m mut dyn FnMut(
    &mut Evaluator<'a>,
    &[Expression],
    Option<RingId>,
) -> Result<(Vec<Expression>, Option<RingId>), Fault>;

impl<'a> Evaluator<'a> {
    /// The same value with `map` applied to each expression in it.
    fn mapped(&mut self, value: Value<'a>, span: Span, depth: usize, map: Map<'_, 'a>) -> Evaluated<'a> {
        Ok(match value {
            Value::Symbol(_) | Value::Scalar(_) => {
                let Scalar { expression, ring } = self.scalar(value.clone(), span)?;
                let (images, ring) = map(self, &[expression], ring)?;
                match *self.builder.model.node(images[0]) {
                    Node::Unknown(index) => Value::Symbol(Symbol { index, ring }),
                    _ => Value::Scalar(Scalar { expression: images[0], ring }),
                }
            }
            Value::Comparison(sides) => {
                let (images, ring) = map(
                    self,
                    &[sides.left.expression, sides.right.expression],
                    sides.left.ring.or(sides.right.ring),
                )?;
                let [left, right] = [images[0], images[1]].map(|expression| Scalar { expression, ring });
                Value::Comparison(Rc::new(Comparison { left, relation: sides.relation, right }))
            }
            Value::List(list) if depth < MAX_DEPTH => {
                let entries = self
                    .entries_of(list, span.start)?
                    .into_iter()
                    .map(|entry| self.mapped(entry, span, depth + 1, map));
                let entries = entries.collect::<Result<_, _>>()?;
                self.list(self.lists[list].shape, entries, span.start)?
            }
            Value::Pair(pair) => {
                let [a, b] = (*pair).clone();
                Value::Pair(Rc::new([self.mapped(a, span, depth, map)?, self.mapped(b, span, depth, map)?]))
            }
            Value::Ideal(ideal) => {
                let (equations, ring) = map(self, &ideal.equations, ideal.ring)?;
                if equations == ideal.equations {
                    return Ok(Value::Ideal(ideal));
                }
                // The basis of a ring's ideal generates the same ideal, and so does its image.
                if !ideal.is_plain() || ideal.is_basis && ideal.ring.is_none() {
                    return Err(self.not_read(span));
                }
                Value::Ideal(Rc::new(Ideal { equations, ring, is_basis: false, ..(*ideal).clone() }))
            }
            Value::List(_) => return Err(Fault::limit(span.start, "lists are nested beyond the limit")),
            other => other,
        })
    }

    /// The symbols that occur in a value.
    pub(super) fn symbols_in(&mut self, value: &Value<'a>, span: Span) -> Result<Vec<usize>, Fault> {
        let mut roots = Vec::new();
        self.mapped(value.clone(), span, 0, &mut |_, expressions, ring| {
            roots.extend(expressions);
            Ok((expressions.to_vec(), ring))
        })?;
        self.on_model(span.start, |model, spend| model.unknowns_in(&roots, spend))
    }

    /// With all the `rules` applied at once.
    pub(super) fn substituted(&mut self, value: Value<'a>, rules: Rules<'a>, span: Span) -> Evaluated<'a> {
        if let Value::Symbol(symbol) = value
            && let Some((_, image)) = rules.iter().find(|(index, _)| *index == symbol.index)
            && symbol.ring.is_none()
        {
            return Ok(image.clone());
        }
        let (mut images, mut ring_of_images) = (hashbrown::HashMap::new(), None);
        for (index, image) in rules {
            let image = self.scalar(image, span)?;
            ring_of_images = self.common_ring(ring_of_images, image.ring, span.start)?;
            // Of two rules for one symbol, the first is taken.
            images.entry(index).or_insert(image.expression);
        }
        let replacement =
            |node: &Node| if let Node::Unknown(index) = node { images.get(index).copied() } else { None };
        self.mapped(value, span, 0, &mut |this, expressions, ring| {
            let ring = this.common_ring(ring, ring_of_images, span.start)?;
            Ok((
                this.on_model(span.start, |model, spend| model.substitute(expressions, &replacement, spend))?,
                ring,
            ))
        })
    }

    pub(super) fn symbol_index(&self, value: &Value<'a>, span: Span) -> Result<usize, Fault> {
        match value {
            Value::Symbol(symbol) => Ok(symbol.index),
            Value::Scalar(scalar) => match self.builder.model.node(scalar.expression) {
                Node::Unknown(index) => Ok(*index),
                _ => Err(self.misfit(value, span, "a symbol")),
            },
            _ => Err(self.misfit(value, span, "a symbol")),
        }
    }

    /// `x -> 1`, `x = 1`, or a list of those or of pairs.
    pub(super) fn rules(&mut self, value: Value<'a>, span: Span) -> Result<Rules<'a>, Fault> {
        let entries =
            if let Value::List(list) = value { self.entries_of(list, span.start)? } else { vec![value] };
        let takes_equations = !matches!(self.tool(), Tool::Mathematica | Tool::SymPy);
        let mut rules = Vec::new();
        for entry in entries {
            let [old, new] = match entry {
                Value::Pair(pair) => (*pair).clone(),
                Value::Comparison(sides) if takes_equations && sides.relation.is_none() => {
                    [sides.left, sides.right].map(Value::Scalar)
                }
                Value::List(_) if self.language.is_python() => {
                    self.members(entry, span)?.try_into().map_err(|_| self.not_read(span))?
                }
                other => return Err(self.misfit(&other, span, "a rule for a symbol")),
            };
            rules.extend(self.paired(old, new, span)?);
        }
        Ok(rules)
    }

    /// The rules that replace a symbol, or each of a list of them.
    fn paired(&mut self, old: Value<'a>, new: Value<'a>, span: Span) -> Result<Rules<'a>, Fault> {
        let (olds, news) = match old {
            Value::List(_) if matches!(self.tool(), Tool::Matlab | Tool::Julia) => {
                (self.members(old, span)?, self.members(new, span)?)
            }
            _ => (vec![old], vec![new]),
        };
        if olds.len() != news.len() {
            return Err(Fault::invalid(span.start, "the symbols are not as many as their values"));
        }
        let only_symbols = |_| Fault::invalid(span.start, "only symbols can be substituted for");
        olds.iter()
            .zip(news)
            .map(|(old, new)| Ok((self.symbol_index(old, span).map_err(only_symbols)?, new)))
            .collect()
    }

    /// A call that substitutes, whose arguments each language puts in an order of its own.
    pub(super) fn substitution(&mut self, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (tool, span) = (self.tool(), call.span);
        let mut values = self.positional(call)?;
        let is_last = tool == Tool::Maxima || tool == Tool::Maple && call.name == "subs";
        if values.is_empty() {
            return Err(self.not_read(span));
        }
        let subject = values.remove(if is_last { values.len() - 1 } else { 0 });
        let mut rules = Vec::new();
        match (tool, &values[..]) {
            (Tool::Maxima, [new, old]) => rules = self.paired(old.clone(), new.clone(), span)?,
            (Tool::SymPy | Tool::LoneCall | Tool::Matlab, [old, new]) => {
                rules = self.paired(old.clone(), new.clone(), span)?
            }
            (Tool::Singular, pairs) if pairs.len() % 2 == 0 => {
                for pair in pairs.chunks(2) {
                    rules.extend(self.paired(pair[0].clone(), pair[1].clone(), span)?);
                }
            }
            (Tool::Magma, [old, new]) => rules = self.paired(old.clone(), new.clone(), span)?,
            (Tool::Singular | Tool::Matlab | Tool::Magma, _) => return Err(self.not_read(span)),
            _ => {
                for value in values {
                    rules.extend(self.rules(value, span)?);
                }
            }
        }
        for (name, value) in
            std::mem::take(&mut call.keywords).into_iter().filter(|_| tool == Tool::Sage).collect::<Vec<_>>()
        {
            let symbol = self.existing_symbol(name).ok_or_else(|| self.not_read(span))?;
            rules.push((symbol, self.evaluate(value)?));
        }
        if rules.is_empty() {
            return Err(self.not_read(span));
        }
        self.in_order(subject, rules, span)
    }

    /// Where one rule brings in a symbol that another replaces, it matters whether they apply at once.
    fn in_order(&mut self, subject: Value<'a>, rules: Rules<'a>, span: Span) -> Evaluated<'a> {
        let replaced: hashbrown::HashSet<_> = rules.iter().map(|(index, _)| *index).collect();
        let mut interfere = replaced.len() < rules.len();
        for (own, image) in &rules {
            interfere |=
                self.symbols_in(image, span)?.iter().any(|symbol| symbol != own && replaced.contains(symbol));
        }
        match self.tool() {
            _ if !interfere => self.substituted(subject, rules, span),
            Tool::Singular | Tool::Maxima => {
                rules.into_iter().try_fold(subject, |value, rule| self.substituted(value, vec![rule], span))
            }
            Tool::Mathematica | Tool::Macaulay2 | Tool::Matlab if replaced.len() == rules.len() => {
                self.substituted(subject, rules, span)
            }
            _ => Err(Fault::invalid(
                span.start,
                "the result of these substitutions depends on their order: make them one at a time",
            )),
        }
    }

    /// `diff(f, x, 2, y)`, `D[f, {x, 2}]`, or Macaulay2's `diff(x, f)`.
    pub(super) fn derivative(&mut self, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let (tool, span) = (self.tool(), call.span);
        let mut values = self.positional(call)?;
        if tool == Tool::Macaulay2 {
            values.reverse();
        }
        let (mut subject, mut orders) =
            (values.first().cloned().ok_or_else(|| self.not_read(span))?, Vec::new());
        let mut takes_order = false;
        for value in values.into_iter().skip(1) {
            let is_pair = matches!(value, Value::List(_)) && matches!(tool, Tool::Mathematica | Tool::SymPy);
            let parts = if is_pair { self.members(value, span)? } else { vec![value] };
            if is_pair && !matches!(parts[..], [_, Value::Integer(_)]) {
                return Err(self.not_read(span));
            }
            for part in parts {
                match (&part, orders.last_mut()) {
                    (Value::Integer(_), Some((_, order)))
                        if takes_order && (is_pair || tool != Tool::Mathematica) =>
                    {
                        (*order, takes_order) = (self.small_integer(&part, span)?, false);
                    }
                    _ => {
                        orders.push((self.symbol_index(&part, span)?, 1));
                        takes_order = true;
                    }
                }
            }
        }
        let is_generated =
            matches!(&subject, Value::Ideal(ideal) if !ideal.is_listed || tool != Tool::Singular);
        if orders.is_empty()
            || is_generated
            || orders.iter().any(|(_, order)| !(0..=HIGHEST_ORDER).contains(order))
        {
            return Err(self.not_read(span));
        }
        for (symbol, order) in orders {
            for _ in 0..order {
                subject = self.differentiated(subject, symbol, span)?;
            }
        }
        Ok(subject)
    }

    fn differentiated(&mut self, value: Value<'a>, symbol: usize, span: Span) -> Evaluated<'a> {
        // `mapped` passes over integers, whose derivative is not themselves.
        let value = self.without_integers(value, span, 0)?;
        self.mapped(value, span, 0, &mut |this, expressions, ring| {
            let slope = |&expression: &Expression| {
                this.on_model(span.start, |model, spend| model.derivative(expression, symbol, span, spend))
            };
            Ok((expressions.iter().map(slope).collect::<Result<_, _>>()?, ring))
        })
    }

    fn without_integers(&mut self, value: Value<'a>, span: Span, depth: usize) -> Evaluated<'a> {
        match value {
            Value::List(list) if depth < MAX_DEPTH => {
                let entries = self
                    .entries_of(list, span.start)?
                    .into_iter()
                    .map(|entry| self.without_integers(entry, span, depth + 1));
                let entries = entries.collect::<Result<_, _>>()?;
                self.list(self.lists[list].shape, entries, span.start)
            }
            Value::Comparison(ref sides) if sides.relation.is_none() => Ok(value),
            Value::Ideal(_) => Ok(value),
            _ => self.scalar(value, span).map(Value::Scalar),
        }
    }

    /// The derivatives of one expression by the symbols of a list, or else by the variables of its ring.
    pub(super) fn gradient(&mut self, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let span = call.span;
        let (subject, symbols) = match &self.positional(call)?[..] {
            [subject, symbols] => (self.scalar(subject.clone(), span)?, self.members(symbols.clone(), span)?),
            [subject] => {
                let subject = self.scalar(subject.clone(), span)?;
                let variables =
                    self.variables_of(subject.ring.ok_or_else(|| self.not_read(span))?, span.start)?;
                (subject, self.members(variables, span)?)
            }
            _ => return Err(self.not_read(span)),
        };
        let slope = |symbol: &Value<'a>| {
            self.differentiated(Value::Scalar(subject), self.symbol_index(symbol, span)?, span)
        };
        let slopes = symbols.iter().map(slope).collect::<Result<_, _>>()?;
        let list = self.list(Shape::Ordered, slopes, span.start)?;
        if self.tool() == Tool::Singular {
            self.ideal_of(vec![list], self.basering, span).map(|ideal| Value::Ideal(ideal.into()))
        } else {
            Ok(list)
        }
    }
}
