//! New expressions from old: substitution and derivatives. Each reports its work, in nodes, to `spend`.

use gb_arith::BigInt;
use gb_poly::Monomial;
use hashbrown::HashMap;

use crate::fault::Fault;
use crate::model::{Draft, Expression, Function, Node, Span, WrittenTerm};

type Budget<'a> = &'a mut dyn FnMut(usize) -> Result<(), Fault>;

/// The size of a node, for a budget.
fn weight(node: &Node) -> usize {
    1 + if let Node::Terms(terms) = node { terms.len() } else { node.operands().len() }
}

impl Draft {
    /// The unknowns that occur in `roots`, ascending.
    pub fn unknowns_in(&self, roots: &[Expression], spend: Budget<'_>) -> Result<Vec<usize>, Fault> {
        let mut found = hashbrown::HashSet::new();
        for (expression, _) in self.below(roots) {
            spend(weight(self.node(expression)))?;
            match self.node(expression) {
                Node::Unknown(index) => _ = found.insert(*index),
                Node::Terms(terms) => {
                    found.extend(terms.iter().flat_map(|term| term.monomial.powers()).map(|power| power.0))
                }
                _ => {}
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        Ok(found)
    }

    /// `roots` with each unknown or generator for which `replacement` has an expression replaced, all at once.
    pub fn substitute(
        &mut self,
        roots: &[Expression],
        replacement: &dyn Fn(&Node) -> Option<Expression>,
        spend: Budget<'_>,
    ) -> Result<Vec<Expression>, Fault> {
        let mut images = HashMap::new();
        for (expression, _) in self.below(roots) {
            spend(weight(self.node(expression)))?;
            let image = |operand: &Expression| *images.get(operand).unwrap_or(operand);
            let (node, span) = (self.node(expression), self.span(expression));
            let rebuilt = match node {
                Node::Unknown(_) | Node::Generator(_) => {
                    images.extend(replacement(node).map(|new| (expression, new)));
                    continue;
                }
                Node::Terms(terms) => self.substituted_terms(terms.clone(), replacement, span)?,
                _ if !node.operands().iter().any(|operand| images.contains_key(operand)) => continue,
                Node::Sum(terms) => Node::Sum(terms.iter().map(image).collect()),
                Node::Product(factors) => Node::Product(factors.iter().map(image).collect()),
                Node::Negative(operand) => Node::Negative(image(operand)),
                Node::Power(base, exponent) => Node::Power(image(base), *exponent),
                Node::Call(function, argument) => Node::Call(*function, image(argument)),
                _ => continue,
            };
            images.insert(expression, self.push(rebuilt, span));
        }
        Ok(roots.iter().map(|root| *images.get(root).unwrap_or(root)).collect())
    }

    fn substituted_terms(
        &mut self,
        mut terms: Vec<WrittenTerm>,
        replacement: &dyn Fn(&Node) -> Option<Expression>,
        span: Span,
    ) -> Result<Node, Fault> {
        let renamed = |(index, exponent): (usize, u32)| match replacement(&Node::Unknown(index))
            .map(|new| self.node(new))
        {
            None => Some((index, exponent)),
            Some(Node::Unknown(new)) => Some((*new, exponent)),
            Some(_) => None,
        };
        if terms.iter().flat_map(|term| term.monomial.powers()).all(|power| renamed(power).is_some()) {
            for term in &mut terms {
                let monomial = Monomial::from_powers(term.monomial.powers().filter_map(renamed));
                term.monomial = monomial.map_err(|error| Fault::new(span.start, error))?;
            }
            return Ok(Node::Terms(terms));
        }
        let mut sum = Vec::new();
        for WrittenTerm { is_negative, numerator, denominator, monomial } in terms {
            let mut factors = vec![self.whole_number(numerator.to_integer(), span)];
            if let Some(denominator) = denominator {
                let divisor = self.whole_number(denominator.0, span);
                factors.push(self.push(Node::Call(Function::Reciprocal, divisor), span));
            }
            for (index, exponent) in monomial.powers() {
                let base = replacement(&Node::Unknown(index))
                    .unwrap_or_else(|| self.push(Node::Unknown(index), span));
                factors.push(if exponent == 1 { base } else { self.push(Node::Power(base, exponent), span) });
            }
            let product = self.push(Node::Product(factors), span);
            sum.push(if is_negative { self.push(Node::Negative(product), span) } else { product });
        }
        Ok(Node::Sum(sum))
    }

    fn whole_number(&mut self, value: impl Into<BigInt>, span: Span) -> Expression {
        self.push(Node::Number { digits: value.into(), power: 0 }, span)
    }

    /// The derivative by one unknown. Its nodes get this `span`.
    pub fn derivative(
        &mut self,
        root: Expression,
        unknown: usize,
        span: Span,
        spend: Budget<'_>,
    ) -> Result<Expression, Fault> {
        // A node that has no entry has the derivative zero.
        let mut slopes: HashMap<Expression, Expression> = HashMap::new();
        for (expression, _) in self.below(&[root]) {
            spend(weight(self.node(expression)))?;
            let node = self.node(expression).clone();
            let varying: Vec<_> = node
                .operands()
                .iter()
                .enumerate()
                .filter_map(|(k, operand)| Some((k, *slopes.get(operand)?)))
                .collect();
            let slope = match (node, &varying[..]) {
                (Node::Unknown(index), _) if index == unknown => Node::Number { digits: 1.into(), power: 0 },
                (Node::Terms(terms), _) => match derivative_of_terms(terms, unknown) {
                    terms if terms.is_empty() => continue,
                    terms => Node::Terms(terms),
                },
                (_, []) => continue,
                (Node::Sum(_), _) => Node::Sum(varying.iter().map(|&(_, slope)| slope).collect()),
                (Node::Product(factors), _) => {
                    spend(factors.len().saturating_mul(varying.len()))?;
                    let term = |&(place, slope): &(usize, Expression)| {
                        let mut factors = factors.clone();
                        factors[place] = slope;
                        self.push(Node::Product(factors), span)
                    };
                    Node::Sum(varying.iter().map(term).collect())
                }
                (Node::Negative(_), &[(_, inner)]) => Node::Negative(inner),
                (Node::Power(base, exponent @ 1..), &[(_, inner)]) => {
                    let lower = self.push(Node::Power(base, exponent - 1), span);
                    Node::Product(vec![self.whole_number(exponent, span), lower, inner])
                }
                (Node::Call(function, argument), &[(_, inner)]) => {
                    Node::Product(vec![self.outer_derivative(function, argument, expression, span), inner])
                }
                _ => continue,
            };
            slopes.insert(expression, self.push(slope, span));
        }
        Ok(slopes.get(&root).copied().unwrap_or_else(|| self.whole_number(0, span)))
    }

    /// f′(`argument`), where `call` is f(`argument`).
    fn outer_derivative(
        &mut self,
        function: Function,
        argument: Expression,
        call: Expression,
        span: Span,
    ) -> Expression {
        let node = match function {
            Function::Exp => return call,
            Function::Reciprocal => Node::Negative(self.push(Node::Power(call, 2), span)),
            Function::Sqrt => {
                let two = self.whole_number(2, span);
                Node::Call(Function::Reciprocal, self.push(Node::Product(vec![two, call]), span))
            }
            Function::Cos => Node::Negative(self.push(Node::Call(Function::Sin, argument), span)),
            Function::Sin => Node::Call(Function::Cos, argument),
        };
        self.push(node, span)
    }
}

fn derivative_of_terms(mut terms: Vec<WrittenTerm>, unknown: usize) -> Vec<WrittenTerm> {
    terms.retain(|term| term.monomial.exponent(unknown) > 0);
    for term in &mut terms {
        term.numerator = crate::model::Natural::Long(
            (term.numerator.to_integer() * term.monomial.exponent(unknown)).into(),
        );
        term.monomial = term.monomial.colon(&Monomial::variable(unknown));
    }
    terms
}
