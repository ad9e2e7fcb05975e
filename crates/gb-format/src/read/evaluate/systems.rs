//! Ideals, and the calls that name the system: those that solve, eliminate, or compute a basis.

use std::rc::Rc;

use gb_model::internal::{Condition, Fault, Node, Span, quoted};
use gb_poly::Order;

use super::calls::{Argument, Call};
use super::rings::{ORDER_KEYS, order_named};
use super::state::{Evaluated, Evaluator};
use super::values::{Ideal, Reason, RingId, Value};
use super::vocabulary::Task;
use crate::read::field::{Adjoined, FieldText};
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::tokens::Kind;
use crate::read::syntax::tree::{Form, Syntax};

/// Options that choose only how the answer is found or shown.
const IDLE_OPTIONS: &str = "dict set solution_dict simplify check rational manual method Method algorithm WorkingPrecision \
    ReturnConditions MaxDegree show_progress explicit allsolutions coerce quick warn cubics quartics quintics Cubics Quartics \
    multiplicities explicit_solutions to_poly_solve prec tol verify verbose maxsteps solver Strategy Algorithm Al Faugere \
    VerifySolutions VerifyConvergence Random digits output polys strict start_system threading seed compile info_level nr_thrds \
    la_option complete_reduction reduced certify precision prot proof Sort";
/// Options that restrict the solutions.
const RESTRICTING_OPTIONS: &str =
    "Real real positive Assumptions PrincipalValue MaxRoots maxsols particular avoid";
/// Words among the arguments that restrict the solutions, and are no unknowns.
const DOMAINS: &str = "Reals Integers Rationals Algebraics Primes PositiveReals NonNegativeReals NegativeReals NonPositiveReals \
    PositiveIntegers NonNegativeIntegers NegativeIntegers NonPositiveIntegers PositiveRationals NonNegativeRationals Naturals \
    Naturals0 real RR AA RDF";
/// Those that change nothing.
const IDLE_WORDS: &str = "Complexes complex explicit allsolutions CC QQbar CDF MachinePrecision";

impl<'a> Evaluator<'a> {
    /// All equations and inequalities in these values, in this ring or else in their own.
    pub(in crate::read) fn ideal_of(
        &mut self,
        values: Vec<Value<'a>>,
        ring: Option<RingId>,
        span: Span,
    ) -> Result<Ideal, Fault> {
        let mut ideal = Ideal { at: span.start, ring, is_listed: true, ..Ideal::default() };
        for value in values {
            let parts = self.flattened(value, span.start)?;
            parts.into_iter().try_for_each(|part| self.include(&mut ideal, part, span))?;
        }
        Ok(ideal)
    }

    fn include(&mut self, ideal: &mut Ideal, value: Value<'a>, span: Span) -> Result<(), Fault> {
        let ring = match value {
            Value::Comparison(sides) => {
                let (left, right) = (sides.left.expression, sides.right.expression);
                match sides.relation {
                    None => ideal.equations.push(self.builder.difference(left, right, span)),
                    Some(relation) => ideal.conditions.push(Condition { left, relation, right }),
                }
                self.common_ring(sides.left.ring, sides.right.ring, span.start)?
            }
            Value::Ideal(other) if other.is_plain() => {
                self.spend(other.equations.len(), span.start)?;
                ideal.equations.extend(&other.equations);
                ideal.is_listed &= other.is_listed;
                other.ring
            }
            Value::Ideal(_) => {
                return Err(Fault::invalid(
                    span.start,
                    "the result of this elimination or basis cannot be combined with more",
                ));
            }
            Value::Integer(_) | Value::Symbol(_) | Value::Scalar(_) => {
                let scalar = self.scalar(value, span)?;
                ideal.equations.push(scalar.expression);
                scalar.ring
            }
            Value::Unknown(reason) => return Err(reason.fault()),
            other => {
                return Err(Fault::invalid(
                    span.start,
                    format!("expected equations, but found {}", other.noun()),
                ));
            }
        };
        ideal.ring = self.common_ring(ideal.ring, ring, span.start)?;
        Ok(())
    }

    /// `ideal(f, g)`, or with its ring first.
    pub(super) fn ideal(&mut self, mut values: Vec<Value<'a>>, span: Span) -> Evaluated<'a> {
        if let [Value::Ideal(_)] = values[..] {
            return Ok(values.swap_remove(0));
        }
        let ring = if let Some(&Value::Ring(ring)) = values.first() { Some(ring) } else { None };
        let values = values.split_off(usize::from(ring.is_some()));
        let ideal = self.ideal_of(values, ring.or(self.basering), span)?;
        if self.tool() != Tool::Maple && ideal.ring.is_none_or(|ring| self.rings[ring].variables.is_empty()) {
            return Err(Fault::invalid(span.start, "this ideal has no ring before it that can be read"));
        }
        Ok(Value::Ideal(ideal.into()))
    }

    /// `ideal<R | f, g>`.
    pub(super) fn magma_ideal(
        &mut self,
        target: &Syntax<'a>,
        entries: &[Syntax<'a>],
        span: Span,
    ) -> Evaluated<'a> {
        if target.name() != Some("ideal") {
            return Err(self.not_read(span));
        }
        let values = self.spliced(entries)?;
        self.ideal(values, span)
    }

    /// Sums and products, in which one operand may be a polynomial or a list.
    pub(super) fn on_ideals(
        &mut self,
        left: Value<'a>,
        operator: Kind,
        right: Value<'a>,
        span: Span,
    ) -> Evaluated<'a> {
        let has_ring = |value: &Value<'_>| !matches!(value, Value::Ideal(ideal) if ideal.ring.is_none());
        if !has_ring(&left) || !has_ring(&right) || !matches!(operator, Kind::Plus | Kind::Times) {
            return Err(Fault::invalid(
                span.start,
                "of arithmetic on ideals, only sums, products and powers are read",
            ));
        }
        let (a, b) = (self.ideal_of(vec![left], None, span)?, self.ideal_of(vec![right], None, span)?);
        self.combined(&a, operator, &b, span).map(|ideal| Value::Ideal(ideal.into()))
    }

    fn combined(&mut self, a: &Ideal, operator: Kind, b: &Ideal, span: Span) -> Result<Ideal, Fault> {
        if !a.is_plain() || !b.is_plain() {
            return Err(self.not_read(span));
        }
        let mut equations = Vec::new();
        if operator == Kind::Plus {
            equations = [&a.equations[..], &b.equations].concat();
        } else {
            self.spend(a.equations.len().saturating_mul(b.equations.len()), span.start)?;
            for (&f, &g) in a.equations.iter().flat_map(|f| b.equations.iter().map(move |g| (f, g))) {
                equations.push(self.builder.model.push(Node::Product(vec![f, g]), span));
            }
        }
        Ok(Ideal {
            at: span.start,
            equations,
            ring: self.common_ring(a.ring, b.ring, span.start)?,
            ..Ideal::default()
        })
    }

    pub(super) fn ideal_power(&mut self, base: &Ideal, exponent: u32, span: Span) -> Evaluated<'a> {
        if !base.is_plain() || base.ring.is_none() {
            return Err(self.not_read(span));
        }
        // Each product has its factors in ascending order, so that none comes twice.
        let mut products = vec![(0, self.builder.integer(1, span))];
        for _ in 0..exponent {
            self.spend(1 + products.len().saturating_mul(base.equations.len()), span.start)?;
            let longer = products
                .iter()
                .flat_map(|&(first, product)| (first..base.equations.len()).map(move |next| (next, product)));
            products = longer
                .map(|(next, product)| {
                    (next, self.builder.model.push(Node::Product(vec![product, base.equations[next]]), span))
                })
                .collect();
        }
        let equations = products.into_iter().map(|(_, product)| product).collect();
        Ok(Value::Ideal(Ideal { at: span.start, equations, ring: base.ring, ..Ideal::default() }.into()))
    }

    /// Singular's `imap(r, I)`: the same equations in the current ring, which must have their symbols.
    pub(super) fn imported(&mut self, values: &[Value<'a>], span: Span) -> Evaluated<'a> {
        let ([Value::Ring(old), value @ Value::Ideal(ideal)], Some(new)) = (values, self.basering) else {
            return Err(self.not_read(span));
        };
        let symbols = self.symbols_in(value, span)?;
        let (from, to) = (&self.rings[*old], &self.rings[new]);
        let has_same_field = from.field.size == to.field.size
            && [from, to].iter().all(|ring| matches!(ring.field.adjoined, Adjoined::Nothing));
        let variables: hashbrown::HashSet<_> = to.variables.iter().collect();
        if ideal.ring != Some(*old)
            || !ideal.is_plain()
            || !has_same_field
            || !symbols.iter().all(|symbol| variables.contains(symbol))
        {
            return Err(Fault::invalid(
                span.start,
                "a map between rings is read only if it keeps the field and every variable",
            ));
        }
        Ok(Value::Ideal(Ideal { ring: Some(new), ..(**ideal).clone() }.into()))
    }

    /// Works out a call that names a system, and makes that the script's if it is the first, or is made from that.
    pub(super) fn system_call(&mut self, task: Task, call: &mut Call<'_, 'a>) -> Evaluated<'a> {
        let outcome = self.system_of(task, call).and_then(|ideal| self.refuse_keywords(call).map(|()| ideal));
        let is_ours = task != Task::Declare && (self.system.is_none() || self.touches_basis);
        self.has_failed_system |= is_ours && outcome.is_err();
        let ideal = Rc::new(outcome?);
        if is_ours {
            (self.system, self.touches_basis) = (Some(ideal.clone()), true);
        } else if let Some(first) = self.system.clone().filter(|_| task != Task::Declare) {
            if !self.has_same_equations(&first, &ideal) {
                self.has_failed_system = true;
                return Err(Fault::invalid(call.span.start, SECOND_SYSTEM));
            }
            let has_same_unknowns =
                ideal.unknowns.is_none() || first.unknowns.is_none() || first.unknowns == ideal.unknowns;
            if has_same_unknowns
                && first.eliminated == ideal.eliminated
                && first.field.is_some() == ideal.field.is_some()
            {
                self.touches_basis = true;
            } else {
                self.note_unapplied(call.name, call.span.start);
            }
        }
        // What Mathematica and MATLAB leave of an elimination are equations too.
        Ok(if matches!(task, Task::Basis | Task::Eliminate | Task::Declare) {
            Value::Ideal(Rc::new(Ideal {
                is_listed: false,
                is_basis: task != Task::Declare,
                ..(*ideal).clone()
            }))
        } else {
            let cause =
                format!("the result of {} is not known, since scripts are not run", quoted(call.name));
            Value::Unknown(Rc::new(Reason { at: call.span.start, cause, is_function: false }))
        })
    }

    /// Whether their equations and conditions are the same trees, over one field.
    fn has_same_equations(&self, a: &Ideal, b: &Ideal) -> bool {
        let model = &self.builder.model;
        let roots = |ideal: &Ideal| {
            let sides = ideal.conditions.iter().flat_map(|own| [own.left, own.right]);
            Vec::from_iter(ideal.equations.iter().copied().chain(sides))
        };
        let mut waiting: Vec<_> = roots(a).into_iter().zip(roots(b)).collect();
        let mut seen = hashbrown::HashSet::new();
        while let Some((a, b)) = waiting.pop() {
            let (left, right) = (model.node(a), model.node(b));
            let is_alike = match (left, right) {
                _ if a == b || !seen.insert((a, b)) => continue,
                (Node::Sum(a), Node::Sum(b)) | (Node::Product(a), Node::Product(b)) => a.len() == b.len(),
                (Node::Negative(_), Node::Negative(_)) => true,
                (Node::Power(_, a), Node::Power(_, b)) => a == b,
                (Node::Call(a, _), Node::Call(b, _)) => a == b,
                _ => left == right,
            };
            if !is_alike {
                return false;
            }
            waiting.extend(left.operands().iter().copied().zip(right.operands().iter().copied()));
        }
        let relations = |ideal: &Ideal| Vec::from_iter(ideal.conditions.iter().map(|own| own.relation));
        let field = |ideal: &Ideal| {
            let own = ideal.field.as_ref().map(|(_, field)| field).filter(|_| ideal.ring.is_none());
            own.or(ideal.ring.map(|ring| &self.rings[ring].field))
                .map(|field| field.size.clone())
                .filter(|size| size != "0")
        };
        a.equations.len() == b.equations.len() && relations(a) == relations(b) && field(a) == field(b)
    }

    fn system_of(&mut self, task: Task, call: &mut Call<'_, 'a>) -> Result<Ideal, Fault> {
        let (tool, span) = (self.tool(), call.span);
        let mut arguments = std::mem::take(&mut call.arguments);
        if tool == Tool::Macaulay2
            && task == Task::Eliminate
            && arguments.len() == 2
            && !matches!(self.value(&arguments[0])?, Value::Ideal(_))
        {
            arguments.reverse();
        }
        if arguments.is_empty() {
            return Err(self.not_read(span));
        }
        let mut ideal = self.subject(call.name, &arguments.remove(0), span)?;
        let inherited = ideal.unknowns.take();
        if self.language.prefers_lex && ideal.ring.is_none() && task == Task::Basis {
            ideal.order = Some(Ok(if tool == Tool::Matlab { Order::Grevlex } else { Order::Lex }));
        }
        if let Some(order) = self.bindings.get("poly_monomial_order").filter(|_| tool == Tool::Maxima) {
            let name = self
                .symbol_index(&order.value, span)
                .map(|symbol| self.builder.model.unknowns[symbol].clone())?;
            ideal.order = Some(order_named(&name).ok_or(name));
        }
        if task == Task::SolveFrom && arguments.pop().is_some() {
            ideal.notes.push(STARTING_VALUES.to_owned());
        }
        let mut rest = arguments.iter();
        while let Some(argument) = rest.next() {
            match (task, argument.syntax().map(|syntax| &syntax.form)) {
                (_, Some(Form::Text(key))) if tool == Tool::Matlab => {
                    let value = rest.next().and_then(Argument::syntax).ok_or_else(|| self.not_read(span))?;
                    call.keywords.push((key, value));
                }
                (Task::SolveModulo, _) => ideal.field = Some(self.modulus(argument)?),
                (Task::Eliminate, _) => self.eliminate(&mut ideal, argument, call.name)?,
                _ => self.further_argument(&mut ideal, task, argument, call.name)?,
            }
        }
        self.options_of(&mut ideal, call)?;
        if task == Task::Eliminate && arguments.len() != 1 {
            return Err(self.not_read(span));
        }
        if let Some(old) = inherited {
            let is_same =
                |new: &Vec<usize>| new.len() == old.len() && new.iter().all(|symbol| old.contains(symbol));
            if !ideal.unknowns.as_ref().is_none_or(is_same) {
                return Err(Fault::invalid(
                    span.start,
                    "this call has other unknowns than the one that made its equations",
                ));
            }
            ideal.unknowns.get_or_insert(old);
        }
        Ok(ideal)
    }

    /// The equations that a call is given.
    fn subject(&mut self, name: &str, argument: &Argument<'_, 'a>, span: Span) -> Result<Ideal, Fault> {
        let value = self.value(argument)?;
        if name == "linsolve" && self.language.is_python() && self.holds_matrix(&value) {
            return Err(Fault::invalid(
                argument.span().start,
                "a matrix of coefficients is not read: write the equations out",
            ));
        }
        match value {
            Value::List(list) if self.lists[list].shape == super::values::Shape::Sequence => {
                Err(self.not_read(argument.span()))
            }
            // The basis of a symbolic call comes back as plain expressions, which have forgotten their modulus.
            Value::Ideal(ideal) if ideal.field.is_some() && ideal.is_basis => {
                Err(self.not_read(argument.span()))
            }
            Value::Ideal(ideal) => Ok(Ideal { is_basis: false, ..(*ideal).clone() }),
            value => self.ideal_of(vec![value], self.basering, Span { start: argument.span().start, ..span }),
        }
    }

    fn holds_matrix(&self, value: &Value<'a>) -> bool {
        let is_matrix = |value: &Value<'_>| matches!(value, Value::List(list) if self.lists[*list].shape == super::values::Shape::Matrix);
        is_matrix(value)
            || matches!(value, Value::List(list) if self.lists[*list].entries.iter().any(|entry| matches!(entry, Value::List(_))))
    }

    fn modulus(&mut self, argument: &Argument<'_, 'a>) -> Result<(usize, FieldText), Fault> {
        let value = self.value(argument)?;
        Ok((argument.span().start, FieldText::of_characteristic(self.integer(&value, argument.span())?)))
    }

    /// The symbols of a list, or one symbol.
    fn symbol_list(&mut self, value: Value<'a>, span: Span) -> Result<Vec<usize>, Fault> {
        self.flattened(value, span.start)?.iter().map(|entry| self.symbol_index(entry, span)).collect()
    }

    fn eliminate(&mut self, ideal: &mut Ideal, argument: &Argument<'_, 'a>, name: &str) -> Result<(), Fault> {
        let (value, span) = (self.value(argument)?, argument.span());
        let variables = ideal.ring.map(|ring| self.rings[ring].variables.clone());
        let symbols = match (&value, &variables) {
            (Value::Integer(_), Some(variables)) if matches!(self.tool(), Tool::Magma | Tool::Julia) => {
                let count = usize::try_from(self.small_integer(&value, span)?).ok();
                return count
                    .and_then(|count| variables.get(..count))
                    .map(|first| ideal.eliminated.extend(first))
                    .ok_or_else(|| self.not_read(span));
            }
            (Value::Scalar(product), _) if self.tool() == Tool::Singular => {
                match self.builder.model.node(product.expression) {
                    Node::Product(factors) => {
                        let symbol = |&factor| {
                            if let Node::Unknown(index) = self.builder.model.node(factor) {
                                Some(*index)
                            } else {
                                None
                            }
                        };
                        factors
                            .iter()
                            .map(symbol)
                            .collect::<Option<_>>()
                            .ok_or_else(|| self.misfit(&value, span, "a product of variables"))?
                    }
                    _ => self.symbol_list(value, span)?,
                }
            }
            _ => self.symbol_list(value, span)?,
        };
        if name != "EliminationIdeal" {
            ideal.eliminated.extend(symbols);
            return Ok(());
        }
        // This call lists the variables that stay.
        let all = match variables {
            Some(variables) => variables,
            None => self.on_model(span.start, |model, spend| model.unknowns_in(&ideal.equations, spend))?,
        };
        ideal.eliminated.extend(all.into_iter().filter(|symbol| !symbols.contains(symbol)));
        Ok(())
    }

    /// An argument after the equations, which is no keyword.
    fn further_argument(
        &mut self,
        ideal: &mut Ideal,
        task: Task,
        argument: &Argument<'_, 'a>,
        name: &str,
    ) -> Result<(), Fault> {
        let (tool, span) = (self.tool(), argument.span());
        if let Some(word) = argument.syntax().and_then(|syntax| self.word(syntax)) {
            let is_text = matches!(argument.syntax().map(|syntax| &syntax.form), Some(Form::Text(_)));
            if lists(DOMAINS, word) {
                ideal.notes.push(unused_restriction(word));
                return Ok(());
            }
            // A string after an ideal names an algorithm.
            if lists(IDLE_WORDS, word)
                || is_text && (tool == Tool::Singular || task == Task::Basis && tool == Tool::Sage)
            {
                return Ok(());
            }
        }
        if let Some(Syntax { form: Form::Apply(order, ')', symbols), .. }) =
            argument.syntax().filter(|_| tool == Tool::Maple)
            && let Some(order) = order.name().filter(|order| lists("plex grlex tdeg lexdeg", order))
        {
            let symbols = self.spliced(symbols)?;
            let symbols = self.list(super::values::Shape::Ordered, symbols, span.start)?;
            ideal.unknowns = Some(self.symbol_list(symbols, span)?);
            ideal.order = Some(order_named(order).ok_or_else(|| self.text(span).to_owned()));
            return Ok(());
        }
        if tool == Tool::Maple
            && name == "fsolve"
            && let Some(symbols) = self.symbols_with_starts(argument)
        {
            ideal.notes.push(STARTING_VALUES.to_owned());
            let unknowns = ideal.unknowns.get_or_insert_default();
            symbols
                .into_iter()
                .for_each(|symbol| unknowns.extend((!unknowns.contains(&symbol)).then_some(symbol)));
            return Ok(());
        }
        match self.value(argument)? {
            value
                if tool == Tool::Singular
                    && name == "std"
                    && !matches!(value, Value::List(_))
                    && ideal.is_plain() =>
            {
                self.include(ideal, value, span)
            }
            // The precision of a solver, or the flags of a basis.
            Value::Integer(_) if tool == Tool::Singular || lists("NSolve NSolveValues", name) => Ok(()),
            Value::Integer(_) if name == "FindInstance" => Ok(()),
            Value::Ring(field) if task == Task::Solve => self.points_in(ideal, field, span),
            _ if ideal.ring.is_some_and(|ring| !self.rings[ring].variables.is_empty())
                && tool != Tool::Sage =>
            {
                Err(self.not_read(span))
            }
            value => self.unknowns_or_equations(ideal, value, name, span),
        }
    }

    fn unknowns_or_equations(
        &mut self,
        ideal: &mut Ideal,
        value: Value<'a>,
        name: &str,
        span: Span,
    ) -> Result<(), Fault> {
        let (tool, is_list) = (self.tool(), matches!(value, Value::List(_)));
        let takes_equations = matches!(tool, Tool::Matlab | Tool::LoneCall) && ideal.unknowns.is_none();
        match (self.symbol_list(value.clone(), span), &mut ideal.unknowns) {
            (Ok(symbols), None) => ideal.unknowns = Some(symbols).filter(|symbols| !symbols.is_empty()),
            (Ok(symbols), Some(_)) if tool == Tool::Mathematica => ideal.eliminated.extend(symbols),
            (Ok(symbols), Some(unknowns))
                if !is_list && (self.language.is_python() || tool == Tool::Matlab) =>
            {
                unknowns.extend(symbols)
            }
            (Ok(_), Some(_)) => {
                return Err(Fault::invalid(span.start, "a second list of unknowns is not read"));
            }
            (Err(_), _) if name == "vpasolve" && self.symbols_in(&value, span)?.is_empty() => {
                ideal.notes.push(STARTING_VALUES.to_owned())
            }
            // MATLAB's `solve(a, b, x, y)`.
            (Err(_), _) if takes_equations && !self.symbols_in(&value, span)?.is_empty() => {
                self.flattened(value, span.start)?
                    .into_iter()
                    .try_for_each(|part| self.include(ideal, part, span))?;
            }
            (Err(fault), _) => return Err(fault),
        }
        Ok(())
    }

    /// The symbols of Maple's `x = 1`, `x = 0..1`, or a set of those.
    fn symbols_with_starts(&mut self, argument: &Argument<'_, 'a>) -> Option<Vec<usize>> {
        let syntax = argument.syntax()?;
        let entries = if let Form::Bracket(_, entries) = &syntax.form {
            &entries[..]
        } else {
            std::slice::from_ref(syntax)
        };
        entries.iter().any(|entry| entry.binary().is_some()).then_some(())?;
        let symbol = |entry: &Syntax<'a>| {
            let name = if let Some((name, Kind::Equals, _)) = entry.binary() { name } else { entry };
            let value = self.evaluate(name).ok()?;
            self.symbol_index(&value, name.span).ok()
        };
        entries.iter().map(symbol).collect()
    }

    /// `variety(GF(9))`: the points in a field that holds the ring's own.
    fn points_in(&mut self, ideal: &mut Ideal, field: RingId, span: Span) -> Result<(), Fault> {
        let own = &self.rings[ideal.ring.ok_or_else(|| self.not_read(span))?];
        let other = &self.rings[field];
        let is_prime_field = matches!(own.field.adjoined, Adjoined::Nothing);
        if own.base == other.base {
            return Ok(());
        }
        if !other.variables.is_empty() || !is_prime_field || !other.field.has_characteristic(&own.field.size)
        {
            return Err(Fault::invalid(
                span.start,
                "points are read only in the ring's own field, or in an extension of its prime field",
            ));
        }
        match own.field.size.as_str() {
            "0" => ideal.notes.push(unused_restriction(self.text(span))),
            _ => ideal.field = Some((span.start, other.field.clone())),
        }
        Ok(())
    }

    /// Takes the keywords that it understands out of `call`.
    fn options_of(&mut self, ideal: &mut Ideal, call: &mut Call<'_, 'a>) -> Result<(), Fault> {
        while call.keyword(IDLE_OPTIONS).is_some() {}
        while let Some(&(key, _)) = call.keywords.iter().find(|(key, _)| lists(RESTRICTING_OPTIONS, key)) {
            call.keyword(key);
            ideal.notes.push(unused_restriction(key));
        }
        if let Some(value) = call.keyword("modulus Modulus characteristic") {
            ideal.field = Some(self.modulus(&Argument::Syntax(value))?);
        }
        if let Some(value) = call.keyword(ORDER_KEYS) {
            let word = match &value.form {
                // Oscar's `lex(R)`.
                Form::Apply(name, ')', ring) if matches!(&ring[..], [Syntax { form: Form::Name(_), .. }]) => {
                    name.name()
                }
                _ => self.word(value),
            };
            let order = word.and_then(order_named);
            if order.is_none() && !matches!(self.tool(), Tool::Mathematica | Tool::SymPy)
                || word.is_some_and(|word| word.starts_with(['i', 'N']))
            {
                return Err(Fault::invalid(
                    value.span.start,
                    "only the orders lex, grlex and grevlex can be read here, and no local order",
                ));
            }
            ideal.order = Some(order.ok_or_else(|| self.text(value.span).to_owned()));
        }
        if let Some(value) = call.keyword("variables gens") {
            let symbols = self.evaluate(value)?;
            ideal.unknowns = Some(self.symbol_list(symbols, value.span)?);
        }
        if let Some(value) = call.keyword("parameters").filter(|_| self.tool() == Tool::Julia) {
            let parameters = self.evaluate(value)?;
            let parameters = self.symbol_list(parameters, value.span)?;
            let all =
                self.on_model(value.span.start, |model, spend| model.unknowns_in(&ideal.equations, spend))?;
            ideal.unknowns.get_or_insert_with(|| {
                all.into_iter().filter(|symbol| !parameters.contains(symbol)).collect()
            });
        }
        if let Some(value) = call.keyword("eliminate") {
            self.eliminate(ideal, &Argument::Syntax(value), "eliminate")?;
        }
        if let Some(value) = call.keyword("ring") {
            self.further_argument(ideal, Task::Solve, &Argument::Syntax(value), call.name)?;
        }
        match call.keyword("domain").map(|value| (value, self.word(value).unwrap_or_default())) {
            None | Some((_, "QQ" | "ZZ" | "Complexes")) => {}
            Some((_, word)) if lists(DOMAINS, word) && word != "RR" => {
                ideal.notes.push(unused_restriction(word))
            }
            Some((value, _)) => match self.evaluate(value)? {
                Value::Ring(field) if self.rings[field].variables.is_empty() => {
                    ideal.field = Some((value.span.start, self.rings[field].field.clone()))
                }
                _ => return Err(self.not_read(value.span)),
            },
        }
        Ok(())
    }
}

pub(in crate::read) const SECOND_SYSTEM: &str = "a second ideal or system: keep only the one that is meant";

const STARTING_VALUES: &str = "the starting values in the call are not used: every solution is found";

fn unused_restriction(word: &str) -> String {
    format!(
        "{} in the call is not used: all complex solutions count, unless an inequality or --real says otherwise",
        quoted(word)
    )
}
