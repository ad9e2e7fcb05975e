//! The evaluator's state: names, lists, rings and symbols, and the budget of the whole input.

use std::borrow::Cow;
use std::rc::Rc;

use gb_arith::{BigInt, BigRational};
use gb_model::internal::{Fault, Node, Span, quoted};
use hashbrown::HashMap;
use num_traits::ToPrimitive;

use super::values::{Ideal, List, Reason, Ring, RingId, Scalar, Shape, Symbol, Value};
use crate::read::builder::Builder;
use crate::read::limits::{MAX_RANGES, MAX_STEPS, STEPS_PER_BYTE};
use crate::read::options::ReadOptions;
use crate::read::syntax::languages::{Language, Tool};
use crate::read::syntax::lexer::Lexer;

/// The steps between two looks at the control: about a millisecond.
const STEPS_PER_CHECK: usize = 4096;

pub(in crate::read) type Evaluated<'a> = Result<Value<'a>, Fault>;

#[derive(Clone, Debug)]
pub(in crate::read) struct Binding<'a> {
    pub(in crate::read) value: Value<'a>,
    /// Whether it was made from the basis of the system so far.
    pub(in crate::read) is_derived: bool,
    /// Whether anything has referred to it.
    pub(in crate::read) is_read: bool,
}

pub(in crate::read) struct Evaluator<'a> {
    /// The whole text.
    pub(in crate::read) lexer: Lexer<'a>,
    pub(in crate::read) language: &'static Language,
    pub(in crate::read) options: &'a ReadOptions,
    pub(in crate::read) builder: Builder<'a>,
    pub(in crate::read) bindings: HashMap<Cow<'a, str>, Binding<'a>>,
    /// The names of the imaginary unit.
    pub(in crate::read) imaginary: &'static str,
    /// The uncertainty of decimal literals at this point.
    pub(in crate::read) radius: Option<&'a BigRational>,
    pub(in crate::read) has_decimal: bool,
    pub(in crate::read) has_label: bool,
    /// Whether this statement only shows values, which does not count as referring to them.
    pub(in crate::read) only_shows: bool,
    /// The names that the caller has declared.
    pub(super) given: hashbrown::HashSet<String>,
    /// The names that were assigned to with an index, as in Maple's `eq[1] := …`.
    pub(super) indexed_stems: hashbrown::HashSet<&'a str>,
    /// The names that were given a value without any unknown.
    pub(in crate::read) constants: Vec<String>,
    pub(in crate::read) notes: Vec<String>,

    pub(in crate::read) lists: Vec<List<'a>>,
    pub(in crate::read) rings: Vec<Ring>,
    /// The ring that Singular's declarations belong to.
    pub(in crate::read) basering: Option<RingId>,
    /// The names in `R.<x, y> = …`, until the value on the right takes them.
    pub(super) generator_names: Vec<&'a str>,
    /// The types of Singular's names.
    pub(super) types: HashMap<Cow<'a, str>, &'a str>,
    /// The place of each symbol, by its name and its assumptions.
    interned: HashMap<(String, String), usize>,
    /// Whether the script declares its symbols, so that any other name is a mistake.
    pub(in crate::read) declares_symbols: bool,
    /// The symbols that were assigned to after they had been used.
    pub(super) reassigned: Vec<usize>,
    /// The value of the last statement.
    pub(in crate::read) ditto: Binding<'a>,

    /// What the call that names the system was given.
    pub(in crate::read) system: Option<Rc<Ideal>>,
    /// Whether this statement has used a basis of the system.
    pub(in crate::read) touches_basis: bool,
    /// Whether it has begun a call that names the system.
    pub(in crate::read) has_failed_system: bool,

    steps_left: usize,
    next_check: usize,
    range_symbols: usize,
    pub(super) depth: usize,
}

impl<'a> Evaluator<'a> {
    pub(in crate::read) fn new(lexer: Lexer<'a>, options: &'a ReadOptions) -> Result<Self, Fault> {
        Ok(Self {
            lexer: lexer.until(lexer.text.len()),
            language: lexer.language,
            options,
            builder: Builder::new(&options.control)?,
            bindings: HashMap::new(),
            imaginary: lexer.language.imaginary,
            radius: options.radius.as_ref(),
            has_decimal: false,
            has_label: false,
            given: hashbrown::HashSet::new(),
            only_shows: false,
            indexed_stems: hashbrown::HashSet::new(),
            constants: Vec::new(),
            notes: Vec::new(),
            lists: Vec::new(),
            rings: Vec::new(),
            basering: None,
            generator_names: Vec::new(),
            types: HashMap::new(),
            interned: HashMap::new(),
            declares_symbols: false,
            reassigned: Vec::new(),
            ditto: Binding { value: Value::Nothing, is_derived: false, is_read: false },
            system: None,
            touches_basis: false,
            has_failed_system: false,
            steps_left: MAX_STEPS + STEPS_PER_BYTE * lexer.text.len(),
            next_check: 0,
            range_symbols: 0,
            depth: 0,
        })
    }

    pub(in crate::read) fn tool(&self) -> Tool {
        self.language.tool
    }

    pub(in crate::read) fn text(&self, span: Span) -> &'a str {
        self.lexer.text.get(span.start..span.end).unwrap_or_default()
    }

    /// Counted from 1.
    pub(in crate::read) fn line(&self, at: usize) -> usize {
        1 + self.lexer.text.as_bytes()[..at].iter().filter(|&&byte| byte == b'\n').count()
    }

    pub(in crate::read) fn spend(&mut self, steps: usize, at: usize) -> Result<(), Fault> {
        let over = || Fault::limit(at, format!("working this out is over the limit of {MAX_STEPS} steps"));
        self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(over)?;
        self.next_check = self.next_check.saturating_sub(steps);
        if self.next_check == 0 {
            self.next_check = STEPS_PER_CHECK;
            self.options.control.check().map_err(|error| Fault::new(at, error))?;
        }
        Ok(())
    }

    /// Does `work` on the model, which reports its steps.
    pub(in crate::read) fn on_model<T>(
        &mut self,
        at: usize,
        work: impl FnOnce(
            &mut gb_model::internal::Draft,
            &mut dyn FnMut(usize) -> Result<(), Fault>,
        ) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut model = std::mem::take(&mut self.builder.model);
        let outcome = work(&mut model, &mut |steps| self.spend(steps, at));
        self.builder.model = model;
        outcome
    }

    /// Counts symbols that a range asks for.
    pub(super) fn spend_symbols(&mut self, count: usize, at: usize) -> Result<(), Fault> {
        self.range_symbols = self.range_symbols.saturating_add(count);
        match self.range_symbols > MAX_RANGES {
            true => Err(Fault::limit(at, format!("ranges are over the limit of {MAX_RANGES} variables"))),
            false => Ok(()),
        }
    }

    pub(in crate::read) fn note(&mut self, note: String) {
        // A comprehension could repeat one a million times.
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(in crate::read) fn bind(&mut self, name: impl Into<Cow<'a, str>>, value: Value<'a>) {
        self.bindings.insert(name.into(), Binding { value, is_derived: self.touches_basis, is_read: false });
    }

    pub(in crate::read) fn note_unapplied(&mut self, call: &str, at: usize) {
        if self.notes.len() < MOST_NOTES {
            self.note(format!(
                "{} on line {} is not applied: the system is that of an earlier call",
                quoted(call),
                self.line(at)
            ));
        }
    }

    pub(in crate::read) fn set_ditto(&mut self, value: Value<'a>) {
        self.ditto = Binding { value, is_derived: self.touches_basis, is_read: false };
    }

    /// The symbol of this name. In SymPy, one with other `assumptions` is another.
    pub(super) fn symbol(&mut self, name: &str, assumptions: &str, ring: Option<RingId>) -> Symbol {
        let unknowns = &mut self.builder.model.unknowns;
        let index = *self.interned.entry((name.to_owned(), assumptions.to_owned())).or_insert_with(|| {
            unknowns.push(name.to_owned());
            unknowns.len() - 1
        });
        Symbol { index, ring }
    }

    pub(super) fn existing_symbol(&self, name: &str) -> Option<usize> {
        self.interned.get(&(name.to_owned(), String::new())).copied()
    }

    pub(in crate::read) fn list(
        &mut self,
        shape: Shape,
        entries: Vec<Value<'a>>,
        at: usize,
    ) -> Evaluated<'a> {
        self.spend(1 + entries.len(), at)?;
        self.lists.push(List { shape, entries, spoiled: None });
        Ok(Value::List(self.lists.len() - 1))
    }

    /// A copy of a list's entries.
    pub(in crate::read) fn entries_of(&mut self, list: usize, at: usize) -> Result<Vec<Value<'a>>, Fault> {
        self.lists[list].spoiled.as_deref().map_or(Ok(()), |reason| Err(reason.fault()))?;
        self.spend(self.lists[list].entries.len(), at)?;
        Ok(self.lists[list].entries.clone())
    }

    /// The error for a value of the wrong kind.
    pub(super) fn misfit(&self, value: &Value<'_>, span: Span, expected: &str) -> Fault {
        if let Value::Unknown(reason) = value {
            return reason.fault();
        }
        Fault::invalid(
            span.start,
            format!("expected {expected}, but {} is {}", quoted(self.text(span)), value.noun()),
        )
    }

    pub(in crate::read) fn scalar(&mut self, value: Value<'a>, span: Span) -> Result<Scalar, Fault> {
        let (node, ring) = match value {
            Value::Scalar(scalar) => return Ok(scalar),
            Value::Integer(digits) => (Node::Number { digits, power: 0 }, None),
            Value::Symbol(Symbol { index, ring }) => (Node::Unknown(index), ring),
            other => return Err(self.misfit(&other, span, "an expression")),
        };
        Ok(Scalar { expression: self.builder.model.push(node, span), ring })
    }

    /// The value, if it is a real fraction that no field has reduced.
    pub(super) fn fraction(&mut self, value: &Value<'a>) -> Result<Option<BigRational>, Fault> {
        match value {
            Value::Integer(integer) => Ok(Some(integer.clone().into())),
            Value::Scalar(Scalar { expression, ring: None }) => self.builder.fraction(*expression),
            _ => Ok(None),
        }
    }

    pub(super) fn integer(&mut self, value: &Value<'a>, span: Span) -> Result<BigInt, Fault> {
        let whole = self.fraction(value)?.filter(BigRational::is_integer);
        whole.map(|whole| whole.to_integer()).ok_or_else(|| self.misfit(value, span, "a whole number"))
    }

    /// An index, or a bound of a range.
    pub(super) fn small_integer(&mut self, value: &Value<'a>, span: Span) -> Result<i64, Fault> {
        let integer = self.integer(value, span)?.to_i64().filter(|integer| integer.unsigned_abs() < 1 << 60);
        integer
            .ok_or_else(|| Fault::limit(span.start, "this number is over the limit for an index or a range"))
    }

    /// The ring of a combination of two values.
    pub(super) fn common_ring(
        &self,
        a: Option<RingId>,
        b: Option<RingId>,
        at: usize,
    ) -> Result<Option<RingId>, Fault> {
        let (Some(a), Some(b)) = (a, b) else { return Ok(a.or(b)) };
        let is_field_of = |field: RingId, ring: RingId| {
            self.rings[field].variables.is_empty() && self.rings[field].base == self.rings[ring].base
        };
        match (a == b || is_field_of(b, a), is_field_of(a, b)) {
            (true, _) => Ok(Some(a)),
            (_, true) => Ok(Some(b)),
            _ => Err(Fault::invalid(
                at,
                "this mixes elements of two rings, and maps between rings are not read",
            )),
        }
    }
}

/// No reader wants more notes than this.
const MOST_NOTES: usize = 20;

impl Reason {
    pub(in crate::read) fn fault(&self) -> Fault {
        Fault::invalid(self.at, &self.cause)
    }
}
