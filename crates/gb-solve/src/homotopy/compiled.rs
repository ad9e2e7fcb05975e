#[cfg(test)]
mod tests;

use gb_arith::float::{Lanes, Twofold};
use gb_poly::Error;

use crate::certify::LaneCoefficients;
use crate::lanes::Programs;
use crate::system::{Equation, Problem};

/// A step of a path eliminates a dense matrix, which past this many unknowns is slower than a basis.
const MOST_UNKNOWNS: usize = 200;

/// An exact square system, as programs for the lanes.
pub(super) struct Compiled {
    pub(super) programs: Programs,
    /// The coefficients of the equations and of the Jacobian, rounded.
    pub(super) values: Vec<f64>,
    pub(super) jacobian: Vec<f64>,
    /// The same system in every lane, in double-double.
    pub(super) coefficients: LaneCoefficients,
}

impl Compiled {
    /// `None` if the system is too large, or has a coefficient that floats cannot hold.
    pub(super) fn new(system: &Problem) -> Result<Option<Self>, Error> {
        let terms = system.equations.iter().flat_map(|f| f.terms());
        let constants: Option<Vec<_>> = terms.map(|term| Twofold::split(&term.0)).collect();
        let Some(constants) = constants.filter(|_| system.unknowns <= MOST_UNKNOWNS) else { return Ok(None) };
        Self::with(system, constants).map(Some)
    }

    /// The system with the same monomials, and these coefficients.
    pub(super) fn with(system: &Problem, constants: Vec<[f64; 2]>) -> Result<Self, Error> {
        let support = |f: &Equation| f.terms().iter().map(|term| term.1.clone()).collect();
        let programs =
            Programs::new(system.unknowns, &system.equations.iter().map(support).collect::<Vec<_>>())?;
        // The test itself allows for the error of a conversion.
        let none = vec![Lanes::default(); constants.len()];
        let middle = constants.iter().copied().map(Twofold::splat).collect();
        let mut coefficients =
            LaneCoefficients { middle, error: none.clone(), spread: none, ..LaneCoefficients::default() };
        coefficients.differentiate(&programs);
        let values = constants.iter().map(|constant| constant[0]).collect();
        let jacobian = coefficients.jacobian.iter().map(|c| c.0[0]).collect();
        Ok(Self { programs, values, jacobian, coefficients })
    }
}
