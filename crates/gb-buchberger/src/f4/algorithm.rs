use std::fmt;

use gb_arith::Field;
use gb_criteria::{Builtin, Criterion};
use gb_matrix::{Recording, Strategy, Trace, Workspace};
use gb_poly::interned::Id;
use gb_poly::{Control, Error, Order, Polynomial, PolynomialList, Ring};
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use super::queue::DegreeQueue;
use super::steps::{AtOnce, Steps};

/// Faugère's F4: the pairs of least degree are reduced together, as the rows of one matrix.
///
/// It works over any exact field and in the Boolean ring, on the threads of the current `rayon` pool.
/// Prime fields have tuned kernels; the example `own_field` runs it on a field of its own.
///
/// By default the result is certain; a [`seed`](Self::seed) makes it several times faster.
#[derive(Clone, Copy, Default)]
pub struct F4<'a> {
    criterion: Option<&'a dyn Criterion>,
    max_degree: Option<u32>,
    seed: Option<u64>,
}

impl<'a> F4<'a> {
    /// Sets the criterion, in place of the default [`Builtin`].
    #[must_use]
    pub fn criterion(self, criterion: &'a dyn Criterion) -> Self {
        Self { criterion: Some(criterion), ..self }
    }

    /// As [`Buchberger::max_degree`](crate::Buchberger::max_degree).
    #[must_use]
    pub fn max_degree(self, max_degree: Option<u32>) -> Self {
        Self { max_degree, ..self }
    }

    /// With a seed, random combinations of rows are reduced in place of every row. The chance of a
    /// wrong result is under 2^-40, in every field.
    #[must_use]
    pub fn seed(self, seed: Option<u64>) -> Self {
        Self { seed, ..self }
    }

    /// The reduced Gröbner basis: monic, and ascending by leading monomial.
    pub fn basis<F: Field>(
        &self,
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let mut workspace = Workspace::new(ring, control);
        self.complete(&mut AtOnce, &mut workspace, ring, polynomials, control)?;
        workspace.into_reduced()
    }

    /// The basis, and a trace that replays its computation on other coefficients. A replay takes
    /// the polynomials that are not zero here.
    pub fn learn<F: Field>(
        &self,
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        recording: Recording,
        control: &Control,
    ) -> Result<(PolynomialList<F::Element>, Trace), Error> {
        let mut workspace = Workspace::recording(ring, recording, control);
        self.complete(&mut AtOnce, &mut workspace, ring, polynomials, control)?;
        let (basis, trace) = workspace.into_traced()?;
        Ok((basis, trace.expect("the workspace was recording")))
    }

    /// Makes the reducers of an empty `workspace` a Gröbner basis of `polynomials`, with each matrix left
    /// to `steps`. They may end it sooner.
    #[doc(hidden)]
    pub fn complete<F: Field>(
        &self,
        steps: &mut dyn Steps<F>,
        workspace: &mut Workspace<F>,
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<(), Error> {
        let (default, order) = (Builtin::default(), ring.order());
        let (criterion, variables) =
            (self.criterion.unwrap_or(&default), (ring.variables(), ring.is_boolean()));
        let mut queue = DegreeQueue::new(order, variables, criterion, self.max_degree, control)?;
        // A criterion that was asked for is to be seen at work alone.
        queue.may_count = self.criterion.is_none()
            && steps.may_skip()
            && !ring.is_boolean()
            && matches!(order, Order::Grevlex | Order::Grlex);
        let admit = |queue: &mut DegreeQueue, workspace: &mut Workspace<F>, polynomials: &[Polynomial<_>]| {
            for polynomial in polynomials {
                control.check()?;
                if let Some(sugar) =
                    polynomial.terms().iter().map(|(_, monomial)| order.grade(monomial)).max()
                {
                    let row = workspace.insert(polynomial)?;
                    queue.push_input(workspace.matrices(), row, sugar);
                }
            }
            Ok::<_, Error>(())
        };
        admit(&mut queue, workspace, polynomials)?;
        let mut random = self.seed.map(SmallRng::seed_from_u64);
        while let Some(multiples) =
            queue.select(workspace.matrices())?.or_else(|| steps.owes().then(Vec::new))
        {
            let strategy =
                random.as_mut().map_or(Strategy::Exhaustive, |random| Strategy::Random(random.next_u64()));
            let rows = steps.echelon(workspace, &multiples, strategy)?;
            if let Some(&one) = rows.last().filter(|&&row| workspace.lead(row) == Id::ONE) {
                workspace.enlist(one);
                break;
            }
            queue.update(workspace.matrices(), &rows)?;
            let Some(found) = steps.interlude()? else { break };
            admit(&mut queue, workspace, &found)?;
        }
        Ok(())
    }
}

impl fmt::Debug for F4<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("F4")
            .field("max_degree", &self.max_degree)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
