use std::fmt;

use gb_arith::PrimeField;
use gb_criteria::{Builtin, Criterion};
use gb_matrix::{Recording, Strategy, Trace, Workspace};
use gb_poly::interned::Id;
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use crate::f4_queue::Queue;
use crate::f4_steps::{Plain, Steps};

/// Faugère's F4: all the pairs of least degree are reduced together, as the rows of one matrix.
///
/// It works over prime fields and in the Boolean ring, on the threads of the current `rayon` pool.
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
    pub fn basis(
        &self,
        ring: &Ring<PrimeField>,
        polynomials: &[Polynomial<u64>],
        control: &Control,
    ) -> Result<PolynomialList<u64>, Error> {
        self.basis_by(&mut Plain, ring, polynomials, control)
    }

    /// The basis, with each matrix left to `steps`.
    #[doc(hidden)]
    pub fn basis_by(
        &self,
        steps: &mut dyn Steps,
        ring: &Ring<PrimeField>,
        polynomials: &[Polynomial<u64>],
        control: &Control,
    ) -> Result<PolynomialList<u64>, Error> {
        let mut workspace = Workspace::new(ring, control);
        self.complete(steps, &mut workspace, ring, polynomials, control)?;
        workspace.into_reduced()
    }

    /// The basis, and a trace that replays its computation on other coefficients. A replay takes
    /// the polynomials that are not zero here.
    pub fn learn(
        &self,
        ring: &Ring<PrimeField>,
        polynomials: &[Polynomial<u64>],
        recording: Recording,
        control: &Control,
    ) -> Result<(PolynomialList<u64>, Trace), Error> {
        self.learn_by(&mut Plain, ring, polynomials, recording, control)
    }

    /// [`learn`](Self::learn), with each matrix left to `steps`, which must get its rows from the workspace.
    #[doc(hidden)]
    pub fn learn_by(
        &self,
        steps: &mut dyn Steps,
        ring: &Ring<PrimeField>,
        polynomials: &[Polynomial<u64>],
        recording: Recording,
        control: &Control,
    ) -> Result<(PolynomialList<u64>, Trace), Error> {
        let mut workspace = Workspace::recording(ring, recording, control);
        self.complete(steps, &mut workspace, ring, polynomials, control)?;
        let (basis, trace) = workspace.into_traced()?;
        Ok((basis, trace.expect("the workspace was recording")))
    }

    /// Makes the reducers of `workspace` a Gröbner basis of `polynomials`.
    fn complete(
        &self,
        steps: &mut dyn Steps,
        workspace: &mut Workspace,
        ring: &Ring<PrimeField>,
        polynomials: &[Polynomial<u64>],
        control: &Control,
    ) -> Result<(), Error> {
        let default = Builtin::default();
        let mut queue = Queue::new(ring, self.criterion.unwrap_or(&default), self.max_degree, control)?;
        for polynomial in polynomials.iter().filter(|polynomial| !polynomial.is_zero()) {
            queue.push_input(workspace, polynomial)?;
        }
        let mut random = self.seed.map(SmallRng::seed_from_u64);
        while let Some(multiples) = queue.select(workspace)?.or_else(|| steps.owes().then(Vec::new)) {
            let strategy =
                random.as_mut().map_or(Strategy::Exhaustive, |random| Strategy::Random(random.next_u64()));
            let rows = steps.echelon(workspace, &multiples, strategy)?;
            if let Some(&one) = rows.last().filter(|&&row| workspace.lead(row) == Id::ONE) {
                workspace.enlist(one);
                break;
            }
            queue.update(workspace, &rows)?;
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
