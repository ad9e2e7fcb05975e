//! What the caller asks for, and how it enters an engine.

use gb_arith::Field;
use gb_poly::interned::{Id, Interned};
use gb_poly::{Error, Monomial, Polynomial, Ring};

use crate::SignatureOrder;
use crate::engine::SignatureLoop;
use crate::reduce::Member;

/// Choices for the exact algorithms.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The order on signatures. SSG has no use for it.
    pub order: SignatureOrder,
    /// Whether to write each element as a combination of the generators.
    pub cofactors: bool,
    /// Leaves out generators and pairs of higher [grade](gb_poly::Order::grade). For homogeneous input
    /// the result is the basis up to this degree; for other input it is only some members of the ideal.
    pub max_degree: Option<u32>,
}

/// The x² + x that the Boolean ring implies; none for any other ring.
pub(crate) fn field_equations<F: Field>(ring: &Ring<F>) -> Result<Vec<Polynomial<F::Element>>, Error> {
    let (plain, one) = (ring.over(ring.field().clone()), ring.field().one());
    let equation = |x| {
        plain.polynomial([
            (one.clone(), Monomial::from_powers([(x, 2)])?),
            (one.clone(), Monomial::variable(x)),
        ])
    };
    (0..if ring.is_boolean() { ring.variables() } else { 0 }).map(equation).collect()
}

impl<F: Field> SignatureLoop<F> {
    /// `f` in this engine's table; as generator `number`, if cofactors are wanted.
    pub(crate) fn element(
        &mut self,
        f: &Polynomial<F::Element>,
        number: Option<usize>,
    ) -> Result<Member<F::Element>, Error> {
        let mut cofactors = vec![Interned::default(); number.map_or(0, |number| number + 1)];
        if let Some(own) = cofactors.last_mut() {
            own.push(self.ring.field().one(), Id::ONE);
        }
        Ok(Member { polynomial: self.labels.table.intern_polynomial(f)?, cofactors })
    }

    /// SingleStep's start: every generator in the queue. Field equations are numbered after the
    /// generators and sort before them.
    pub(crate) fn with_generators(
        ring: &Ring<F>,
        generators: &[Polynomial<F::Element>],
        options: &Options,
    ) -> Result<Self, Error> {
        let order = &options.order;
        if let SignatureOrder::Weighted(weights) = order
            && weights.len() != generators.len()
        {
            let (weights, generators) = (weights.len(), generators.len());
            return Err(Error::Invalid(format!("there are {weights} weights for {generators} generators")));
        }
        let mut engine = Self::new(ring, *order == SignatureOrder::Pot, options.max_degree);
        for (number, f) in generators.iter().chain(&field_equations(ring)?).enumerate() {
            let implied = number >= generators.len();
            let f = engine.element(f, (options.cofactors && !implied).then_some(number))?;
            let weight = match order {
                SignatureOrder::Pot | SignatureOrder::Top => Id::ONE,
                SignatureOrder::Weighted(weights) if !implied => {
                    engine.labels.table.intern(&weights[number])?
                }
                _ => f.polynomial.lead().unwrap_or(Id::ONE),
            };
            engine.enqueue(f, weight, (implied && number > 0).then_some(0));
        }
        Ok(engine)
    }
}
