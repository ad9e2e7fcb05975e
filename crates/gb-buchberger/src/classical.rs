use std::fmt;

use gb_arith::Field;
use gb_criteria::Criterion;
use gb_poly::interned::Id;
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};

use crate::classical_run::Run;

/// Which pair is reduced next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// The one of least level in the ring's order.
    Normal,
    /// The one whose degree would be least had the input been homogenised; then as `Normal`.
    /// See Giovini, Mora, Niesi, Robbiano and Traverso, *"One sugar cube, please"*.
    #[default]
    Sugar,
}

/// Buchberger's algorithm: one pair at a time, over any field and in the Boolean ring.
#[derive(Clone, Copy, Default)]
pub struct Buchberger<'a> {
    pub(crate) criterion: Option<&'a dyn Criterion>,
    pub(crate) selection: Selection,
    pub(crate) max_degree: Option<u32>,
}

impl<'a> Buchberger<'a> {
    /// Sets the criterion, in place of the default [`Builtin`](gb_criteria::Builtin).
    #[must_use]
    pub fn criterion(self, criterion: &'a dyn Criterion) -> Self {
        Self { criterion: Some(criterion), ..self }
    }

    /// Sets the selection strategy.
    #[must_use]
    pub fn selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Skips the pairs whose level, and the inputs whose leading monomial, has a
    /// [`grade`](gb_poly::Order::grade) over `max_degree`.
    ///
    /// For homogeneous input, the result is the part of the reduced basis up to that degree.
    #[must_use]
    pub fn max_degree(self, max_degree: Option<u32>) -> Self {
        Self { max_degree, ..self }
    }

    /// The reduced Gröbner basis: monic, and ascending by leading monomial.
    pub fn basis<F: Field>(
        &self,
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let mut run = Run::new(*self, ring, polynomials, control)?;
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
        out.field("selection", &self.selection).field("max_degree", &self.max_degree).finish_non_exhaustive()
    }
}
