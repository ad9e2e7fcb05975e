use gb_arith::{Field, PrimeField};
use gb_matrix::{Multiple, Row, Strategy, Workspace};
use gb_poly::{Error, Polynomial};

/// What gives [`F4`](crate::F4) the new rows of each matrix, such as a store of an earlier run's.
#[doc(hidden)]
pub trait Steps<F: Field = PrimeField> {
    /// Members of the ideal that no reducer's lead divides, by descending lead. With them `multiples`
    /// must reduce to zero, now or by the time that nothing is [owed](Self::owes).
    fn echelon(
        &mut self,
        workspace: &mut Workspace<F>,
        multiples: &[Multiple],
        strategy: Strategy,
    ) -> Result<Vec<Row>, Error> {
        workspace.echelon(multiples, strategy)
    }

    /// Whether some multiples were put off. F4 then takes further steps, with no multiples if it has none.
    fn owes(&self) -> bool {
        false
    }

    /// Whether F4 may leave out a matrix for what it has learned from the one before.
    fn may_skip(&self) -> bool {
        true
    }

    /// Lets another method take a turn, after each matrix. It gives the members of the ideal that it has found,
    /// or `None` if F4 need not go on.
    fn interlude(&mut self) -> Result<Option<Vec<Polynomial<F::Element>>>, Error> {
        Ok(Some(Vec::new()))
    }
}

/// Reduces each matrix when it comes.
pub(crate) struct AtOnce;

impl<F: Field> Steps<F> for AtOnce {}
