use std::fmt;

use gb_arith::Field;
use gb_criteria::Criterion;
use gb_poly::interned::Id;
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};

use super::run::{PairLoop, PairRules, Selection};

/// Buchberger's algorithm: one pair at a time, over any field and in the Boolean ring.
#[derive(Clone, Copy, Default)]
pub struct Buchberger<'a> {
    rules: PairRules<'a>,
}

impl<'a> Buchberger<'a> {
    /// Sets the criterion, in place of the default [`Builtin`](gb_criteria::Builtin).
    #[must_use]
    pub fn criterion(self, criterion: &'a dyn Criterion) -> Self {
        Self { rules: PairRules { criterion: Some(criterion), ..self.rules } }
    }

    /// Sets the selection strategy.
    #[must_use]
    pub fn selection(self, selection: Selection) -> Self {
        Self { rules: PairRules { selection, ..self.rules } }
    }

    /// Skips the pairs whose level, and the inputs whose leading monomial, has a
    /// [`grade`](gb_poly::Order::grade) over `max_degree`.
    ///
    /// For homogeneous input, the result is the part of the reduced basis up to that degree.
    #[must_use]
    pub fn max_degree(self, max_degree: Option<u32>) -> Self {
        Self { rules: PairRules { max_degree, ..self.rules } }
    }

    /// The reduced Gröbner basis: monic, and ascending by leading monomial.
    pub fn basis<F: Field>(
        &self,
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let mut run = PairLoop::new(self.rules, ring, polynomials, control)?;
        while let Some(task) = run.select() {
            let (g, sugar) = run.reduce(task)?;
            match g.lead() {
                None => {}
                Some(Id::ONE) => {
                    return Ok([ring.constant(ring.field().one())].into_iter().collect());
                }
                Some(lead) => run.update(lead, g, sugar)?,
            }
        }
        run.reduced_basis()
    }
}

impl fmt::Debug for Buchberger<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = out.debug_struct("Buchberger");
        out.field("selection", &self.rules.selection)
            .field("max_degree", &self.rules.max_degree)
            .finish_non_exhaustive()
    }
}
