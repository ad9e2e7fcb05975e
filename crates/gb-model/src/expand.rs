//! Multiplying expressions out.

use gb_arith::{BigRational, Rationals};
use gb_poly::{Control, Order, Polynomial, Ring};

use crate::arithmetic::{Arithmetic, Poly};
use crate::fault::Fault;
use crate::model::{Draft, Expression, Function, Node};
use crate::scalars::Scalars;

/// Gives a polynomial for what is no operation of the ring: a leaf that is no number, or a call with the
/// polynomial of its argument.
pub(crate) trait Meanings<F: Scalars> {
    fn meaning(
        &mut self,
        arithmetic: &mut Arithmetic<'_, F>,
        expression: Expression,
        argument: Poly<F>,
    ) -> Result<Poly<F>, Fault>;
}

/// The polynomials of the nodes so far. Each is let go with its last use.
struct Store<E> {
    nodes: Vec<(Expression, usize)>,
    polynomials: Vec<Polynomial<E>>,
}

impl<E: Clone> Store<E> {
    fn take<F: Scalars<Element = E>>(
        &mut self,
        expression: Expression,
        arithmetic: &mut Arithmetic<'_, F>,
    ) -> Result<Polynomial<E>, Fault> {
        let place = self.nodes.partition_point(|(other, _)| *other < expression);
        self.nodes[place].1 -= 1;
        if self.nodes[place].1 == 0 {
            return Ok(std::mem::take(&mut self.polynomials[place]));
        }
        arithmetic.spend(self.polynomials[place].terms().len() as u64)?;
        Ok(self.polynomials[place].clone())
    }
}

/// The polynomial of each of `roots`.
pub(crate) fn expand<F: Scalars>(
    model: &Draft,
    roots: &[Expression],
    arithmetic: &mut Arithmetic<'_, F>,
    meanings: &mut dyn Meanings<F>,
) -> Result<Vec<Poly<F>>, Fault> {
    let mut store = Store { nodes: model.below(roots), polynomials: Vec::new() };
    for place in 0..store.nodes.len() {
        let expression = store.nodes[place].0;
        let (node, span) = (model.node(expression), model.span(expression));
        arithmetic.reach(span.end)?;
        arithmetic.spend(1)?;
        let operands = node.operands().iter().map(|&operand| store.take(operand, arithmetic));
        let mut operands = operands.collect::<Result<Vec<_>, _>>()?;
        let polynomial = match node {
            Node::Number { digits, power } => {
                let value = arithmetic.decimal(digits, *power, span.start)?;
                arithmetic.ring.constant(value)
            }
            Node::Terms(terms) => arithmetic.written(terms)?,
            Node::Sum(_) => {
                arithmetic.collect(operands.into_iter().flat_map(Polynomial::into_terms).collect())?
            }
            Node::Product(_) => arithmetic.product_of(operands)?,
            Node::Negative(_) => arithmetic.negative(&operands[0]),
            Node::Power(_, exponent) => arithmetic.power(&operands[0], *exponent)?,
            _ => meanings.meaning(arithmetic, expression, operands.pop().unwrap_or_default())?,
        };
        store.polynomials.push(polynomial);
    }
    roots.iter().map(|&root| store.take(root, arithmetic)).collect()
}

/// Works out expressions that are exact complex numbers, all on one budget.
pub struct Folder<'a>(Arithmetic<'a, Rationals>);

/// The meanings in an expression that has no function, quantity or unknown. Variable 1 is the field's generator.
struct OfNumbers<'a>(&'a Draft);

impl Meanings<Rationals> for OfNumbers<'_> {
    fn meaning(
        &mut self,
        arithmetic: &mut Arithmetic<'_, Rationals>,
        expression: Expression,
        argument: Poly<Rationals>,
    ) -> Result<Poly<Rationals>, Fault> {
        match self.0.node(expression) {
            Node::Call(Function::Reciprocal, divisor) => {
                Ok(arithmetic.inverse(&argument, self.0.span(*divisor).start)?.unwrap_or_default())
            }
            Node::Generator(_) => arithmetic.variable(1),
            _ => arithmetic.variable(arithmetic.imaginary),
        }
    }
}

impl<'a> Folder<'a> {
    /// A folder with a full budget.
    pub fn new(control: &'a Control) -> Result<Self, Fault> {
        let ring = Ring::new(Rationals, 2, Order::Grevlex).map_err(|error| Fault::new(0, error))?;
        Ok(Self(Arithmetic::new(ring, 0, control)))
    }

    /// The terms of a polynomial in the one generator, each with its exponent; unless anything else occurs.
    pub fn polynomial_in_generator(
        &mut self,
        model: &Draft,
        expression: Expression,
    ) -> Result<Option<Vec<(BigRational, u32)>>, Fault> {
        let contents = model.contents(expression);
        let has_quantity = || {
            model
                .below(&[expression])
                .iter()
                .any(|(below, _)| matches!(model.node(*below), Node::Quantity(_)))
        };
        if contents.unknown || contents.function || contents.denominator || has_quantity() {
            return Ok(None);
        }
        let terms =
            expand(model, &[expression], &mut self.0, &mut OfNumbers(model))?.swap_remove(0).into_terms();
        Ok(terms
            .into_iter()
            .map(|(c, monomial)| (monomial.exponent(0) == 0).then(|| (c, monomial.degree())))
            .collect())
    }

    /// The real and the imaginary part, unless a function, a parameter or an unknown occurs.
    pub fn value(
        &mut self,
        model: &Draft,
        expression: Expression,
    ) -> Result<Option<[BigRational; 2]>, Fault> {
        if model.contents(expression) != Default::default() {
            return Ok(None);
        }
        let polynomials = expand(model, &[expression], &mut self.0, &mut OfNumbers(model))?;
        Ok(self.0.parts(&polynomials[0]))
    }
}
