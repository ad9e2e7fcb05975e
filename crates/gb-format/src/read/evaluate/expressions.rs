//! The value of a tree: numbers, arithmetic and comparisons.

use std::rc::Rc;

use gb_arith::{BigInt, BigRational, Measurement};
use gb_model::Function;
use gb_model::internal::{Fault, Natural, Node, Span, WrittenTerm, quoted};
use gb_poly::{MAX_DEGREE, Monomial};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::state::{Evaluated, Evaluator};
use super::values::{Comparison, Scalar, Shape, Value};
use crate::read::limits::MAX_NESTING;
use crate::read::names::Named;
use crate::read::number::{literal, natural, superscript};
use crate::read::syntax::flat::Terms;
use crate::read::syntax::languages::Tool;
use crate::read::syntax::parser::Parser;
use crate::read::syntax::tokens::{Kind, Level};
use crate::read::syntax::tree::{Form, Link, Syntax};

/// The evaluator recurses, and must fit a 2 MB stack. This allows Horner's form to the limit on brackets.
const MAX_DEPTH: usize = 2 * MAX_NESTING + 64;
/// A call or a list takes as much of the stack as so many sums.
const DEPTH_OF_A_CALL: usize = 8;
/// A longer integer is left as an expression, which a finite field works out far more quickly.
const MOST_INTEGER_BITS: u64 = 1 << 14;

const SUM_OF_EQUATIONS: &str = "arithmetic on equations is not read: write it out on both sides";

impl<'a> Evaluator<'a> {
    pub(in crate::read) fn evaluate(&mut self, syntax: &Syntax<'a>) -> Evaluated<'a> {
        let is_arithmetic = matches!(&syntax.form, Form::Negative(_))
            || matches!(&syntax.form, Form::Chain(_, links) if links[0].operator.level() >= Some(Level::Sum))
            || self.tool() == Tool::Plain && !matches!(syntax.form, Form::Apply(..));
        let weight = if is_arithmetic {
            1
        } else if self.tool() == Tool::Plain {
            2
        } else {
            DEPTH_OF_A_CALL
        };
        self.spend(1, syntax.span.start)?;
        if self.depth > MAX_DEPTH {
            return Err(Fault::limit(
                syntax.span.start,
                "brackets or definitions are nested beyond the limit",
            ));
        }
        self.depth += weight;
        let value = match &syntax.form {
            Form::Negative(operand) => {
                self.evaluate(operand).and_then(|value| self.negative(value, operand.span, syntax.span))
            }
            Form::Chain(first, links) => match links[0].operator.level() {
                Some(Level::Sum | Level::Product | Level::Fraction) => {
                    self.arithmetic(first, links, syntax.span)
                }
                Some(Level::Power) if links[0].operator != Kind::Subscript => {
                    self.power(first, &links[0], syntax.span)
                }
                _ => self.other_chain(first, links, syntax.span),
            },
            _ => self.operand(syntax),
        };
        self.depth -= weight;
        value
    }

    #[inline(never)] // Its locals stay off the stack that brackets recurse on.
    fn operand(&mut self, syntax: &Syntax<'a>) -> Evaluated<'a> {
        let span = syntax.span;
        match &syntax.form {
            Form::Number(text) => self.number(text, span),
            Form::Name(name) => self.name(name, span),
            Form::Text(text) => Ok(Value::Text(text)),
            Form::Flat => self.flat_sum(span),
            Form::Apply(target, _, arguments) if self.tool() == Tool::Plain => {
                let argument = self.evaluate(&arguments[0])?;
                let function =
                    target.name().and_then(Named::function).unwrap_or(Named::Plain(Function::Sqrt));
                self.elementary(function, argument, arguments[0].span, span)
            }
            Form::Apply(target, ')', arguments) => self.call(target, arguments, span),
            _ => self.collection(syntax),
        }
    }

    pub(in crate::read) fn scalar_of(&mut self, syntax: &Syntax<'a>) -> Result<Scalar, Fault> {
        let value = self.evaluate(syntax)?;
        self.scalar(value, syntax.span)
    }

    fn plain(&mut self, node: Node, span: Span) -> Scalar {
        Scalar { expression: self.builder.model.push(node, span), ring: None }
    }

    pub(super) fn number(&mut self, text: &str, span: Span) -> Evaluated<'a> {
        if let Some(real) = text.strip_suffix(['i', 'j', 'J']) {
            let real = self.number(real, span)?;
            let factors =
                vec![self.scalar(real, span)?.expression, self.plain(Node::ImaginaryUnit, span).expression];
            return Ok(Value::Scalar(self.plain(Node::Product(factors), span)));
        }
        if let Some((top, bottom)) = text.split_once('/') {
            let bottom_span = Span { start: span.end - bottom.len(), ..span };
            let (top, bottom) = (
                self.plain(literal(top, span.start)?, span),
                self.plain(literal(bottom, span.start)?, bottom_span),
            );
            return Ok(Value::Scalar(Scalar {
                expression: self.builder.quotient(top.expression, bottom.expression, span),
                ring: None,
            }));
        }
        if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return superscript(text, span.start).map(Value::Integer);
        }
        let is_decimal = !text.bytes().all(|byte| byte.is_ascii_digit());
        let number = match literal(text, span.start)? {
            Node::Number { digits, .. } if !is_decimal && self.tool() == Tool::Matlab => {
                return self.bounded(digits, span.start);
            }
            Node::Number { digits, .. } if !is_decimal => return Ok(Value::Integer(digits)),
            number => self.plain(number, span),
        };
        self.has_decimal = true;
        let Some(radius) = self.radius else { return Ok(Value::Scalar(number)) };
        let value =
            Measurement::real(self.builder.fraction(number.expression)?.unwrap_or_default(), radius.clone());
        Ok(Value::Scalar(Scalar { expression: self.builder.quantity(text, value, span)?, ring: None }))
    }

    fn flat_sum(&mut self, span: Span) -> Evaluated<'a> {
        if let Some(sum) = self.sum_of_monomials(span)? {
            return Ok(Value::Scalar(sum));
        }
        let tree = Parser::unflattened(self.lexer, span, self)?;
        self.evaluate(&tree)
    }

    /// `None` unless every name is a symbol, all of one ring.
    fn sum_of_monomials(&mut self, span: Span) -> Result<Option<Scalar>, Fault> {
        let mut text = Terms::new(&self.lexer.text[..span.end], span.start, self.language);
        let (mut terms, mut powers, mut ring) = (Vec::new(), Vec::new(), None);
        while let Some(coefficient) = text.next_term() {
            self.spend(1, span.start)?;
            for factor in &text.factors {
                let Some(own) = self.powers_of(factor, &mut powers) else { return Ok(None) };
                if *ring.get_or_insert(own) != own {
                    return Ok(None);
                }
            }
            // Integers before the first symbol follow the language's own rules.
            if terms.len() == 1 && ring.is_none() {
                return Ok(None);
            }
            terms.push(WrittenTerm {
                is_negative: coefficient.is_negative,
                numerator: match coefficient.numerator {
                    "" => Natural::Short(1),
                    digits => {
                        digits.parse().map_or_else(|_| Natural::Long(natural(digits).into()), Natural::Short)
                    }
                },
                denominator: Some(coefficient.denominator)
                    .filter(|digits| !digits.is_empty())
                    .map(|digits| (natural(digits), coefficient.at).into()),
                monomial: Monomial::from_powers(powers.drain(..))
                    .map_err(|error| Fault::new(text.end, error))?,
            });
        }
        Ok(ring.map(|ring| Scalar { expression: self.builder.model.push(Node::Terms(terms), span), ring }))
    }

    /// The result of arithmetic on integers, unless the language would wrap or round it.
    fn bounded(&self, integer: BigInt, at: usize) -> Evaluated<'a> {
        match self.language.integer_bits.filter(|&bits| integer.bits() > bits) {
            None => Ok(Value::Integer(integer)),
            Some(_) => Err(self.overflow(at)),
        }
    }

    fn overflow(&self, at: usize) -> Fault {
        let advice =
            if self.tool() == Tool::Matlab { "give it as `sym('…')`" } else { "write the number out" };
        Fault::invalid(at, format!("{}'s own integers cannot hold this: {advice}", self.language.name))
    }

    #[inline(never)]
    fn negative(&mut self, value: Value<'a>, own: Span, whole: Span) -> Evaluated<'a> {
        if let Value::Integer(integer) = value {
            return Ok(Value::Integer(-integer));
        }
        let scalar = self.scalar(value, own)?;
        Ok(Value::Scalar(Scalar {
            expression: self.builder.model.push(Node::Negative(scalar.expression), whole),
            ..scalar
        }))
    }

    /// A sum or a product. Its operands are worked out first, which keeps the recursion shallow.
    fn arithmetic(&mut self, first: &Syntax<'a>, links: &[Link<'a>], span: Span) -> Evaluated<'a> {
        let mut values = Vec::with_capacity(links.len() + 1);
        values.push(self.evaluate(first)?);
        for link in links {
            let is_short = link.operator == Kind::Implied && self.tool() == Tool::Singular;
            values.push(if is_short {
                self.after_coefficient(&link.operand)
            } else {
                self.evaluate(&link.operand)
            }?);
        }
        self.refuse_loose_divisor(&values[1..], links)?;
        let steps: Vec<_> = links
            .iter()
            .map(|link| Step { operator: link.operator, at: link.at, operand: link.operand.span })
            .collect();
        self.combine(values, &steps, first.span, span)
    }

    /// `1/2x` is x/2, but neither `x/2a` nor `1/x(x+1)` has an agreed meaning.
    #[inline(never)]
    fn refuse_loose_divisor(&self, values: &[Value<'a>], links: &[Link<'a>]) -> Result<(), Fault> {
        let is_constant = |value: &Value<'_>| match value {
            Value::Scalar(scalar) => !self.builder.model.contents(scalar.expression).unknown,
            other => matches!(other, Value::Integer(_)),
        };
        for (pair, values) in links.windows(2).zip(values.windows(2)) {
            let is_settled = match self.tool() {
                Tool::Plain => is_constant(&values[0]) && !is_constant(&values[1]),
                tool => tool == Tool::Mathematica,
            };
            if (pair[0].operator, pair[1].operator) == (Kind::Divide, Kind::Implied) && !is_settled {
                return Err(Fault::invalid(
                    pair[1].at,
                    "this may or may not be part of the divisor: add `*` or brackets",
                ));
            }
        }
        Ok(())
    }

    /// `a OPERATOR b`.
    pub(super) fn operation(
        &mut self,
        a: Value<'a>,
        operator: Kind,
        b: Value<'a>,
        span: Span,
    ) -> Evaluated<'a> {
        self.combine(vec![a, b], &[Step { operator, at: span.start, operand: span }], span, span)
    }

    /// The sum or the product of any number of values.
    pub(super) fn fold(&mut self, operator: Kind, mut values: Vec<Value<'a>>, span: Span) -> Evaluated<'a> {
        if values.is_empty() {
            values.push(Value::Integer(u8::from(operator == Kind::Times).into()));
        }
        let steps = vec![Step { operator, at: span.start, operand: span }; values.len() - 1];
        self.combine(values, &steps, span, span)
    }

    /// Applies the `steps` from the left. From the first that involves an expression, they make one node.
    #[inline(never)]
    fn combine(&mut self, values: Vec<Value<'a>>, steps: &[Step], first: Span, whole: Span) -> Evaluated<'a> {
        let mut values = values.into_iter();
        let mut left = values.next().unwrap_or(Value::Nothing);
        let mut rest = steps.iter().zip(values).peekable();
        let is_number =
            |value: &Value<'_>| matches!(value, Value::Integer(_) | Value::Symbol(_) | Value::Scalar(_));
        while let Some((step, right)) = rest.next() {
            if matches!(left, Value::Comparison(_)) || matches!(right, Value::Comparison(_)) {
                return Err(Fault::invalid(step.at, SUM_OF_EQUATIONS));
            }
            if !is_number(&left) || !is_number(&right) {
                left =
                    self.on_collections(left, step.operator, right, Span { start: step.at, end: whole.end })?;
            } else if let Some(value) = self.on_integers(&left, step, &right)? {
                left = value;
            } else {
                let Scalar { expression, mut ring } = self.scalar(left, first)?;
                let (mut operands, mut next) = (vec![expression], Some((step, right)));
                while let Some((step, right)) = next {
                    let right = self.scalar(right, step.operand)?;
                    ring = self.common_ring(ring, right.ring, step.at)?;
                    operands.push(self.as_operand(step, right, ring.is_some())?);
                    next = rest.next_if(|(step, right)| {
                        is_number(right) && !matches!(step.operator, Kind::Quotient | Kind::Remainder)
                    });
                }
                let is_sum = matches!(step.operator, Kind::Plus | Kind::Minus);
                let node = if is_sum { Node::Sum(operands) } else { Node::Product(operands) };
                left = Value::Scalar(Scalar { expression: self.builder.model.push(node, whole), ring });
            }
        }
        Ok(left)
    }

    /// A term with its sign, or a factor that may be a divisor.
    fn as_operand(
        &mut self,
        step: &Step,
        right: Scalar,
        is_in_ring: bool,
    ) -> Result<gb_model::Expression, Fault> {
        Ok(match step.operator {
            Kind::Minus => self.builder.model.push(Node::Negative(right.expression), step.operand),
            Kind::Divide | Kind::Fraction
                if is_in_ring && self.builder.model.contents(right.expression).unknown =>
            {
                return Err(Fault::invalid(
                    step.at,
                    "a division by a polynomial is not read in a polynomial ring",
                ));
            }
            Kind::Divide | Kind::Fraction => self.builder.reciprocal(right.expression, step.operand),
            _ => right.expression,
        })
    }

    /// `None` if the result is no integer, and is left to the field.
    fn on_integers(
        &mut self,
        left: &Value<'a>,
        step: &Step,
        right: &Value<'a>,
    ) -> Result<Option<Value<'a>>, Fault> {
        let divides = matches!(step.operator, Kind::Quotient | Kind::Remainder);
        let (Value::Integer(a), Value::Integer(b)) = (left, right) else {
            let cause = "a division with remainder is read only of whole numbers";
            return if divides { Err(Fault::invalid(step.at, cause)) } else { Ok(None) };
        };
        // A literal that is too long for the language's own integers is of a longer type.
        let are_own = self.language.integer_bits.is_some_and(|bits| a.bits().max(b.bits()) <= bits);
        if a.bits() + b.bits() > MOST_INTEGER_BITS && !divides && self.language.integer_bits.is_none() {
            return Ok(None);
        }
        self.spend((a.bits() / 1024 * (1 + b.bits() / 1024)) as usize, step.at)?;
        let result = match step.operator {
            Kind::Plus => a + b,
            Kind::Minus => a - b,
            Kind::Times | Kind::Implied => a * b,
            Kind::Divide if self.tool() != Tool::Singular => return Ok(None),
            Kind::Fraction => return Ok(None),
            _ if b.is_zero() => return Err(Fault::invalid(step.operand.start, "division by zero")),
            Kind::Divide if a.is_multiple_of(b) => a / b,
            Kind::Divide => {
                return Err(Fault::invalid(
                    step.at,
                    "Singular drops the remainder of this division: write a fraction, as in `7/2`",
                ));
            }
            _ if (a.is_negative() || b.is_negative()) && !self.language.is_python() => {
                return Err(Fault::invalid(
                    step.at,
                    "a division with remainder is not read of negative numbers",
                ));
            }
            Kind::Quotient => a.div_floor(b),
            _ => a.mod_floor(b),
        };
        if are_own { self.bounded(result, step.at).map(Some) } else { Ok(Some(Value::Integer(result))) }
    }

    fn power(&mut self, base: &Syntax<'a>, link: &Link<'a>, span: Span) -> Evaluated<'a> {
        let value = self.evaluate(base)?;
        let blanket = self.radius.take();
        let exponent = self.evaluate(&link.operand);
        self.radius = blanket;
        self.refuse_short_power(base)?;
        let exponent = exponent?;
        if self.tool() == Tool::SymPy
            && self.lexer.text[link.at..].starts_with('^')
            && self.fraction(&value)?.is_some()
        {
            return Err(Fault::invalid(
                link.at,
                "`^` is the exclusive or in Python: for a power, write `**`",
            ));
        }
        if base.name().is_some_and(|name| name == self.language.euler && !self.bindings.contains_key(name)) {
            return self.elementary(Named::Plain(Function::Exp), exponent, link.operand.span, span);
        }
        self.raised(value, &exponent, [base.span, link.operand.span], span)
    }

    #[inline(never)]
    pub(super) fn raised(
        &mut self,
        base: Value<'a>,
        exponent: &Value<'a>,
        [own, of_exponent]: [Span; 2],
        span: Span,
    ) -> Evaluated<'a> {
        let halves = self
            .fraction(exponent)?
            .map(|exponent| exponent * BigInt::from(2))
            .filter(BigRational::is_integer);
        let Some(halves) = halves.map(|halves| halves.to_integer()) else {
            return Err(self.unfit_exponent(exponent, of_exponent));
        };
        let has_root = halves.is_odd();
        let over =
            || Fault::limit(of_exponent.start, format!("this exponent is over the limit of {MAX_DEGREE}"));
        let count = if has_root { halves } else { halves / 2 }
            .to_i32()
            .filter(|&count| count != i32::MIN)
            .ok_or_else(over)?;
        match (&base, u32::try_from(count).ok().filter(|_| !has_root)) {
            (Value::Ideal(ideal), Some(count)) => return self.ideal_power(ideal, count, span),
            (Value::Integer(integer), Some(count)) => {
                let is_own = self.language.integer_bits.is_some_and(|bits| integer.bits() <= bits);
                if integer.bits().saturating_sub(1) * u64::from(count) <= MOST_INTEGER_BITS {
                    self.spend(
                        1 + integer.bits() as usize * count.min(MOST_INTEGER_BITS as u32) as usize / 1024,
                        span.start,
                    )?;
                    let power = integer.pow(count);
                    return if is_own { self.bounded(power, span.start) } else { Ok(Value::Integer(power)) };
                } else if is_own {
                    return Err(self.overflow(span.start));
                }
            }
            _ => {}
        }
        let base = self.scalar(base, own)?;
        if base.ring.is_some()
            && (has_root || count < 0 && self.builder.model.contents(base.expression).unknown)
        {
            return Err(Fault::invalid(of_exponent.start, "this power is no element of a polynomial ring"));
        }
        let root = if has_root {
            self.builder.call(Named::Plain(Function::Sqrt), base.expression, span)
        } else {
            base.expression
        };
        Ok(Value::Scalar(Scalar { expression: self.builder.power(root, count, span), ..base }))
    }

    fn unfit_exponent(&self, exponent: &Value<'a>, span: Span) -> Fault {
        let is_column = |scalar: &Scalar| {
            self.options.symbolic.is_some() && self.builder.model.contents(scalar.expression).column
        };
        Fault::invalid(
            span.start,
            match exponent {
                Value::Scalar(scalar) if is_column(scalar) => "an exponent cannot change from row to row",
                _ => "this cannot be made polynomial: an exponent must be a whole number or a half",
            },
        )
    }

    #[inline(never)]
    pub(super) fn elementary(
        &mut self,
        function: Named,
        argument: Value<'a>,
        own: Span,
        span: Span,
    ) -> Evaluated<'a> {
        let argument = self.scalar(argument, own)?;
        if argument.ring.is_some() {
            return Err(Fault::invalid(
                span.start,
                format!("{} is not read in a polynomial ring", quoted(self.text(span))),
            ));
        }
        Ok(Value::Scalar(Scalar {
            expression: self.builder.call(function, argument.expression, span),
            ring: None,
        }))
    }

    #[inline(never)]
    fn other_chain(&mut self, first: &Syntax<'a>, links: &[Link<'a>], span: Span) -> Evaluated<'a> {
        match links[0].operator {
            Kind::PlusMinus => self.uncertain(first, &links[0], span),
            Kind::Equals | Kind::Relation(_) => self.comparisons(first, links, span),
            _ => self.structure(first, links, span),
        }
    }

    fn uncertain(&mut self, midpoint: &Syntax<'a>, link: &Link<'a>, span: Span) -> Evaluated<'a> {
        // A stated uncertainty replaces the blanket one.
        let blanket = self.radius.take();
        let parts = self
            .scalar_of(midpoint)
            .and_then(|midpoint| Ok([midpoint.expression, self.scalar_of(&link.operand)?.expression]));
        self.radius = blanket;
        let text = self.text(span);
        Ok(Value::Scalar(Scalar {
            expression: self.builder.uncertain(parts?, text, link.at, span)?,
            ring: None,
        }))
    }

    /// `a = b`, or `a < b <= c`.
    fn comparisons(&mut self, first: &Syntax<'a>, links: &[Link<'a>], span: Span) -> Evaluated<'a> {
        let (mut left, mut all) = ((self.evaluate(first)?, first.span), Vec::new());
        for link in links {
            let is_symmetric =
                matches!(link.operator, Kind::Equals | Kind::Relation(gb_model::internal::Relation::Unequal));
            if links.len() > 1 && is_symmetric && self.tool() != Tool::Mathematica {
                let cause = match link.operator {
                    Kind::Equals => "a second `=` in one equation: is a comma missing before it?",
                    _ => "`!=` cannot be chained: give it a line of its own",
                };
                return Err(Fault::invalid(links[1].at, cause));
            }
            if links.len() > 1 && link.operator != Kind::Equals && is_symmetric {
                return Err(Fault::invalid(link.at, "`!=` cannot be chained: write each pair"));
            }
            let right = (self.evaluate(&link.operand)?, link.operand.span);
            if is_symmetric
                && self.tool() == Tool::SymPy
                && (self.fraction(&left.0)?.is_none() || self.fraction(&right.0)?.is_none())
            {
                return Err(Fault::invalid(
                    link.at,
                    "SymPy takes this for true or false at once: write `Eq(a, b)` or `Ne(a, b)`",
                ));
            }
            all.push(self.compare(left, link.operator, right.clone())?);
            left = right;
        }
        if all.len() == 1 { Ok(all.swap_remove(0)) } else { self.list(Shape::Unordered, all, span.start) }
    }

    /// Mathematica and MATLAB compare lists entry by entry.
    pub(super) fn compare(
        &mut self,
        left: (Value<'a>, Span),
        operator: Kind,
        right: (Value<'a>, Span),
    ) -> Evaluated<'a> {
        let threads = operator == Kind::Equals && matches!(self.tool(), Tool::Mathematica | Tool::Matlab);
        if let (Value::List(list), true) = (&left.0, threads) {
            let lefts = self.entries_of(*list, left.1.start)?;
            let rights = match right.0 {
                Value::List(other) => self.entries_of(other, right.1.start)?,
                value => vec![value; lefts.len()],
            };
            if lefts.len() != rights.len() {
                return Err(Fault::invalid(right.1.start, "the two sides have different lengths"));
            }
            let pairs = lefts
                .into_iter()
                .zip(rights)
                .map(|(a, b)| self.compare_scalars((a, left.1), operator, (b, right.1)));
            let entries = pairs.collect::<Result<_, _>>()?;
            return self.list(Shape::Unordered, entries, left.1.start);
        }
        self.compare_scalars(left, operator, right)
    }

    fn compare_scalars(
        &mut self,
        left: (Value<'a>, Span),
        operator: Kind,
        right: (Value<'a>, Span),
    ) -> Evaluated<'a> {
        let relation = if let Kind::Relation(relation) = operator { Some(relation) } else { None };
        Ok(Value::Comparison(Rc::new(Comparison {
            left: self.scalar(left.0, left.1)?,
            relation,
            right: self.scalar(right.0, right.1)?,
        })))
    }
}

/// An operator, with the places for messages.
#[derive(Clone, Copy)]
struct Step {
    operator: Kind,
    at: usize,
    operand: Span,
}
