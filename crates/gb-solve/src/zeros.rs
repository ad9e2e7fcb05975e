//! Tells coordinates that are zero from those that are only small, which still deserve their digits.

use gb_arith::Rationals;
use gb_poly::{Error, Monomial};
use num_traits::{One, ToPrimitive};

use crate::certify::Root;
use crate::solutions::Found;
use crate::system::{Problem, ring};
use crate::{Context, GREATEST_PRECISION, Method};

/// Whether the zeros of a simple solution need no counting: setting them to zero satisfies as many
/// equations outright, so the others fix the remaining unknowns.
fn follow_from_structure(system: &Problem, root: &Root) -> bool {
    let zeros: Vec<_> = (0..system.unknowns).map(|unknown| root.hides_zero(unknown)).collect();
    let vanishes = |monomial: &Monomial| monomial.powers().any(|power| zeros.get(power.0) == Some(&true));
    let left = system.equations.iter().filter(|f| !f.terms().iter().all(|term| vanishes(&term.1)));
    root.multiplicity == 1 && left.count() <= zeros.iter().filter(|&&zero| !zero).count()
}

impl Context<'_> {
    /// The answer, at whatever accuracy shows every coordinate that is not zero to be so.
    pub(crate) fn with_small_coordinates(&mut self, system: &Problem) -> Result<Found, Error> {
        loop {
            let found = if system.is_exact() { self.exact(system) } else { self.measured(system) }?;
            let countable = found.complete && found.method != Method::Subsystem;
            if !countable
                || self.accuracy > GREATEST_PRECISION
                || self.zeros_are_exact(system, &found.list)?
            {
                return Ok(found);
            }
            self.accuracy = 2 * self.accuracy + 64;
        }
    }

    /// Whether as many solutions have each unknown zero as there are boxes in which it may be.
    fn zeros_are_exact(&mut self, system: &Problem, roots: &[Root]) -> Result<bool, Error> {
        let doubtful = |root: &&Root| {
            (0..system.unknowns).any(|x| root.hides_zero(x)) && !follow_from_structure(system, root)
        };
        let doubtful: Vec<_> = roots.iter().filter(doubtful).collect();
        for unknown in (0..system.unknowns).filter(|&x| doubtful.iter().any(|root| root.hides_zero(x))) {
            let counts = roots.iter().filter(|root| root.hides_zero(unknown)).map(|root| root.multiplicity);
            // So high a power vanishes to the full multiplicity of each solution at which the unknown does.
            let power = Monomial::from_powers([(unknown, counts.clone().max().unwrap_or(1) as u32)])?;
            let power = ring(Rationals, system.variables())?.polynomial([(One::one(), power)])?;
            let narrower = system.with_equations([&system.equations[..], &[power]].concat());
            if self.modular_basis(&narrower)?.size.degree().to_usize() < Some(counts.sum()) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
