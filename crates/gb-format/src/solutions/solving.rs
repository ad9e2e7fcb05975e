//! From a system that was read to its solutions, through its rewritten form if it has one.

use gb_poly::{Control, Error};

use super::{Solved, general};
use crate::{Equations, System};

impl System {
    /// The solutions, in the written unknowns.
    #[doc(hidden)]
    pub fn solve(&self, options: &gb_solve::Options, control: &Control) -> Result<Solved, Error> {
        let (polynomial, rewriting) =
            self.rewritten().map_or((self, None), |r| (&r.system, Some(&r.rewriting)));
        let (unknowns, mut values) = (polynomial.variables().len(), self.parameters().to_vec());
        Ok(match (polynomial.equations(), rewriting) {
            (Equations::Rational(_, equations), None) => {
                Solved::Complex(gb_solve::solve(unknowns, equations, &values, options, control)?)
            }
            (Equations::Rational(_, equations), Some(rewriting)) => {
                rewriting.enclose(&mut values, options, control)?;
                let all =
                    gb_solve::solve(unknowns, equations, &values, &rewriting.options(options), control)?;
                Solved::Complex(rewriting.solutions(all, (equations, &values), options, control)?)
            }
            (Equations::General(..), _) if options.real => {
                return Err(Error::Invalid("real solutions are found only over the rationals".to_owned()));
            }
            (Equations::Prime(..), _) if options.real => {
                return Err(Error::Invalid("a finite field has no real solutions".to_owned()));
            }
            (Equations::Prime(..) | Equations::General(..), _) if options.components => {
                return Err(Error::Invalid("components are found only over the complex numbers".to_owned()));
            }
            (Equations::General(ring, equations), _) => {
                let mut points = gb_solve::solve_in_field(ring, equations, options, control)?;
                points.restate(self.variables().len(), general::advice(ring.field(), points.dimension()));
                Solved::General(points)
            }
            (Equations::Prime(ring, equations), _) => {
                let points = gb_solve::points(ring, equations, options, control)?;
                Solved::Finite(
                    rewriting.into_iter().fold(points, |points, rewriting| rewriting.points(points)),
                )
            }
        })
    }
}
