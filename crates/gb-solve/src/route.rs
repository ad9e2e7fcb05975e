//! The choice of route for exact input.

use gb_poly::Error;

use crate::certify::{Root, Roots};
use crate::solutions::Found;
use crate::system::Problem;
use crate::{Context, Method};

impl Context<'_> {
    pub(crate) fn exact(&mut self, system: &Problem) -> Result<Found, Error> {
        let modular = self.modular_basis(system)?;
        let Some(degree) = modular.degree()? else { return Ok(Found::sized(&modular.size, Method::Modular)) };
        let mut found = if system.unknowns == 0 {
            let mut roots = Roots::default();
            roots.insert(Root::new(Vec::new(), 1, true));
            Found::finite(degree, roots, Method::Exact)
        } else if system.equations.len() == system.unknowns {
            self.numerical(system, &modular, degree)?
        } else {
            // No inequality can prove that one equation too many holds exactly.
            let representation = self.represent(system, 1)?;
            Found::finite(degree, self.enclose(&representation, self.accuracy)?, Method::Exact)
        };
        if !found.complete {
            found.note =
                Some(format!("the {degree} solutions were not all told apart within the limit on precision"));
        } else if !system.is_real() && found.list.iter().any(Root::may_be_real) {
            self.mark_real(system, &mut found.list)?;
        }
        Ok(found)
    }

    /// With complex coefficients no symmetry shows that a solution is real. But the real solutions are
    /// those of the equations' real and imaginary parts, and each lies in the one box that it meets.
    fn mark_real(&mut self, system: &Problem, all: &mut [Root]) -> Result<(), Error> {
        let (parts, mut accuracy) = (system.parts()?, self.accuracy);
        'sharper: while accuracy < crate::GREATEST_PRECISION + self.accuracy {
            accuracy = 2 * accuracy + 64;
            let witnesses = self.with_accuracy(accuracy).exact(&parts)?;
            for witness in witnesses.list.iter().filter(|witness| witness.real) {
                let met: Vec<_> = all.iter_mut().filter(|root| root.may_meet(witness)).collect();
                let Ok([root]) = <[_; 1]>::try_from(met) else { continue 'sharper };
                // The witness meets no other box, and unlike the old one it is centred in the real space.
                *root = Root::new(witness.point.clone(), root.multiplicity, true);
            }
            if witnesses.complete {
                return Ok(());
            }
        }
        Err(Error::Undecided(
            "the limit on precision was reached in finding which solutions are real".to_owned(),
        ))
    }
}
