//! The value of expressions on discs. This shares nothing with the rewriting, so it can check what that leads to.

use gb_arith::{Approximate, BigInt, BigRational, Elementary, Field, LongDisc, LongDiscs, Measurement};
use gb_poly::{Control, Error, Polynomial};
use num_traits::Zero;

use crate::model::{Draft, Expression, Function, Model, Node};

/// The precision of [`Model::enclose`], which is well past that of `f64`.
const PLAIN_BITS: u64 = 128;

/// What is proved of a value's imaginary part. A disc about a real midpoint proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reality {
    /// Nothing.
    Unknown,
    /// It is zero whenever the measurements are real.
    ForRealMeasurements,
    /// It is zero.
    Always,
}

/// A disc that holds a value for every value of the measurements.
#[derive(Clone, Debug)]
pub struct Value {
    /// The disc.
    pub disc: LongDisc,
    /// Whether the value is real.
    pub reality: Reality,
}

impl Value {
    /// A value that is not known to be real.
    pub fn complex(disc: LongDisc) -> Self {
        Self { disc, reality: Reality::Unknown }
    }
}

/// The values of some expressions, and of all that is below them.
pub struct Values {
    nodes: Vec<(Expression, usize)>,
    values: Vec<Option<Value>>,
}

impl Values {
    /// `None` if the value could not be enclosed, as where a denominator may vanish.
    pub fn get(&self, expression: Expression) -> Option<&Value> {
        let place = self.nodes.binary_search_by_key(&expression, |(node, _)| *node).ok()?;
        self.values.get(place)?.as_ref()
    }
}

/// Arithmetic on values, at one precision.
pub struct Evaluator<'a> {
    /// The arithmetic of the discs.
    pub discs: LongDiscs,
    control: &'a Control,
    goes_on: Box<dyn Fn() -> bool + 'a>,
    pi: std::cell::OnceCell<Option<LongDisc>>,
}

impl<'a> Evaluator<'a> {
    /// With midpoints of so many bits.
    pub fn new(bits: u64, control: &'a Control) -> Self {
        let goes_on = Box::new(|| control.check().is_ok());
        Self { discs: LongDiscs::new(bits), control, goes_on, pi: Default::default() }
    }

    /// The functions on plain discs.
    pub fn functions(&self) -> Elementary<'_> {
        Elementary { discs: self.discs, goes_on: &*self.goes_on }
    }

    /// π, unless the control has stopped the work.
    pub fn pi(&self) -> Option<Value> {
        let disc = self.pi.get_or_init(|| self.functions().pi()).clone()?;
        Some(Value { disc, reality: Reality::Always })
    }

    /// A measurement counts as real if its midpoint is.
    pub fn measurement(&self, value: &Measurement) -> Value {
        let reality = match (value.im().is_zero(), value.is_exact()) {
            (false, _) => Reality::Unknown,
            (true, false) => Reality::ForRealMeasurements,
            (true, true) => Reality::Always,
        };
        Value { disc: self.discs.enclose(value), reality }
    }

    /// A fraction.
    pub fn number(&self, value: &BigRational) -> Value {
        self.measurement(&Measurement::real(value.clone(), Zero::zero()))
    }

    /// a + b.
    pub fn add(&self, a: &Value, b: &Value) -> Value {
        Value { disc: self.discs.add(&a.disc, &b.disc), reality: a.reality.min(b.reality) }
    }

    /// −a.
    pub fn negative(&self, a: &Value) -> Value {
        Value { disc: self.discs.neg(&a.disc), reality: a.reality }
    }

    fn multiply(&self, a: &Value, b: &Value) -> Value {
        Value { disc: self.discs.mul(&a.disc, &b.disc), reality: a.reality.min(b.reality) }
    }

    fn power(&self, a: &Value, exponent: u32) -> Value {
        Value { disc: self.discs.pow(&a.disc, exponent.into()), reality: a.reality }
    }

    /// `function` of `argument`, unless that is too wide or too large.
    pub fn call(&self, function: Function, argument: &Value) -> Option<Value> {
        let (functions, z) = (self.functions(), &argument.disc);
        let disc = match function {
            Function::Reciprocal => self.discs.inv(z)?,
            Function::Sqrt => return Some(self.root(argument)),
            Function::Exp => functions.exp(z)?,
            Function::Cos => functions.cos_sin(z).map(|[cos, _]| cos)?,
            Function::Sin => functions.cos_sin(z).map(|[_, sin]| sin)?,
        };
        Some(Value { disc, reality: argument.reality })
    }

    fn root(&self, argument: &Value) -> Value {
        let (functions, z) = (self.functions(), &argument.disc);
        match (functions.is_positive(z), argument.reality) {
            (Some(true), reality) => Value { disc: functions.sqrt(z), reality },
            // The root jumps at the negative axis, so only a value that is on it has a narrow one.
            (Some(false), Reality::Always) => {
                let disc = functions.times_i(&functions.sqrt(&self.discs.neg(z)));
                Value { disc, reality: Reality::Unknown }
            }
            _ => Value { disc: functions.sqrt(z), reality: Reality::Unknown },
        }
    }

    /// The value of a polynomial, given those of its variables.
    pub fn polynomial<'v>(
        &self,
        polynomial: &Polynomial<BigRational>,
        variable: &dyn Fn(usize) -> Option<&'v Value>,
    ) -> Option<Value> {
        let mut sum = self.number(&Zero::zero());
        for (coefficient, monomial) in polynomial.terms() {
            let mut term = self.number(coefficient);
            for (index, exponent) in monomial.powers() {
                term = self.multiply(&term, &self.power(variable(index)?, exponent));
            }
            sum = self.add(&sum, &term);
        }
        Some(sum)
    }

    /// The values of `roots`. An unknown that `point` lacks may be anywhere.
    pub fn expressions(
        &self,
        model: &Draft,
        roots: &[Expression],
        point: &[Value],
        quantities: &[Measurement],
    ) -> Result<Values, Error> {
        let mut found = Values { nodes: model.below(roots), values: Vec::new() };
        for place in 0..found.nodes.len() {
            let value = self.node(model.node(found.nodes[place].0), &found, point, quantities);
            self.control.check()?;
            found.values.push(value);
        }
        Ok(found)
    }

    fn node(
        &self,
        node: &Node,
        below: &Values,
        point: &[Value],
        quantities: &[Measurement],
    ) -> Option<Value> {
        let integer = |value: &BigInt| Value { disc: self.discs.integer(value), reality: Reality::Always };
        match node {
            Node::Number { digits, power } => {
                let scale = self.power(&integer(&10.into()), power.unsigned_abs());
                let scale = if *power < 0 { self.call(Function::Reciprocal, &scale)? } else { scale };
                Some(self.multiply(&integer(digits), &scale))
            }
            Node::Unknown(index) => point.get(*index).cloned(),
            Node::Quantity(index) => Some(self.measurement(quantities.get(*index)?)),
            Node::Generator(_) => None,
            Node::ImaginaryUnit => Some(self.measurement(&Measurement::imaginary_unit())),
            Node::Pi => self.pi(),
            Node::Terms(terms) => terms.iter().try_fold(integer(&0.into()), |sum, term| {
                let mut value = integer(&term.numerator.to_integer());
                if let Some((denominator, _)) = term.denominator.as_deref() {
                    value = self.multiply(&value, &self.call(Function::Reciprocal, &integer(denominator))?);
                }
                for (index, exponent) in term.monomial.powers() {
                    value = self.multiply(&value, &self.power(point.get(index)?, exponent));
                }
                Some(self.add(&sum, &if term.is_negative { self.negative(&value) } else { value }))
            }),
            Node::Sum(terms) => {
                terms.iter().try_fold(integer(&0.into()), |sum, &term| Some(self.add(&sum, below.get(term)?)))
            }
            Node::Product(factors) => factors.iter().try_fold(integer(&1.into()), |product, &factor| {
                Some(self.multiply(&product, below.get(factor)?))
            }),
            Node::Negative(operand) => Some(self.negative(below.get(*operand)?)),
            Node::Power(base, exponent) => Some(self.power(below.get(*base)?, *exponent)),
            Node::Call(function, argument) => self.call(*function, below.get(*argument)?),
        }
    }
}

impl Model {
    /// A disc that holds the value of `expression` wherever each unknown is in its disc of `point`.
    ///
    /// Fails as [`Error::Undecided`] if none is found, as where a denominator may vanish.
    pub fn enclose(
        &self,
        expression: Expression,
        point: &[Measurement],
        control: &Control,
    ) -> Result<Measurement, Error> {
        let evaluator = Evaluator::new(PLAIN_BITS, control);
        let point: Vec<_> = point.iter().map(|disc| evaluator.measurement(disc)).collect();
        let values = evaluator.expressions(&self.0, &[expression], &point, &[])?;
        let disc = values.get(expression).and_then(|value| evaluator.discs.measurement(&value.disc));
        disc.ok_or_else(|| Error::Undecided("the value could not be enclosed".to_owned()))
    }
}
