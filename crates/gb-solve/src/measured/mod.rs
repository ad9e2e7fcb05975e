//! Uncertain input. Wherever the guesses come from, the boxes come from a test over the whole
//! uncertainty, on the original equations.

mod overdetermined;
mod slopes;
mod tsv;
mod unproved;

pub(crate) use overdetermined::{CHOICES, can_vanish, subsystem};

use gb_arith::BigRational;
use gb_arith::float::DOUBLE;
use gb_poly::Error;
use rand::Rng;

use self::slopes::Slopes;
use crate::certify::{Roots, admit};
use crate::modular::{ModularBasis, count};
use crate::route::Route;
use crate::solutions::{Found, Surplus};
use crate::system::Problem;
use crate::{Context, Method};

/// With more solutions than this, the radii in an approximate basis swamp its midpoints.
const GREATEST_DEGREE_FOR_TSV: usize = 32;
/// The correct bits of a guess: enough for Newton's method.
const GUESS_ACCURACY: u64 = 24;
/// Every guess is tried up to this precision, since discs overstate sums that cancel.
const LEAST_LAST_PRECISION: u64 = 128;

impl Context<'_> {
    pub(crate) fn measured(&mut self, system: &Problem) -> Result<Found, Error> {
        let modular = self.modular_basis(system)?;
        let found = Found::sized(&modular.size, Method::Modular);
        match (count(found.dimension, &found.degree)?, system.equations.len() > system.unknowns) {
            _ if found.dimension > Some(0) => return Ok(found),
            (Some(degree), false) => return self.square(system, &modular, degree),
            (degree, true) if system.unknowns > 0 => {
                if let Some(found) = self.overdetermined(system, degree)? {
                    return Ok(found);
                }
            }
            _ => {}
        }
        if let Some(missing) = count(found.dimension, &found.degree)? {
            return Ok(Found { missing, surplus: Some(Surplus::Unresolved), ..found });
        }
        self.generically_none(system, found)
    }

    /// `found` says that almost no value of the measurements gives a solution. It is complete if none does.
    fn generically_none(&mut self, system: &Problem, found: Found) -> Result<Found, Error> {
        let complete = self.modular_basis(&system.extended(self.control)?)?.size.dimension().is_none();
        Ok(Found { complete, ..found })
    }

    /// A square system that has `degree` solutions for almost every value of the uncertain quantities.
    fn square(&mut self, system: &Problem, modular: &ModularBasis, degree: usize) -> Result<Found, Error> {
        let (mut roots, mut no_curves) = (Roots::default(), false);
        if degree <= GREATEST_DEGREE_FOR_TSV && self.routes.allow(Route::Tsv) {
            let guesses = self.guesses_by_tsv(system, degree)?;
            no_curves = !guesses.is_empty();
            admit(system, guesses, DOUBLE..=DOUBLE, self.accuracy, &mut roots, self.control)?;
        }
        let mut found = match roots.count() == degree || !self.routes.allow(Route::Specialisation) {
            true => Found::finite(degree, roots, Method::Tsv),
            false => self.specialisation(system, modular, degree, roots)?,
        };
        for root in found.list.iter_mut().filter(|_| self.options.sensitivity) {
            root.shares = Slopes::new(system, &root.point, self.control)?.map(|slopes| slopes.shares());
        }
        Ok(Found { no_curves: no_curves || degree == system.bezout_number(), ..found })
    }

    /// Adds to `roots` by the solutions for one exact value of the measurements.
    fn specialisation(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        degree: usize,
        mut roots: Roots,
    ) -> Result<Found, Error> {
        // About a hundredth of a radius off the midpoints, since a midpoint such as 0 is often special.
        let offset = || BigRational::new(self.random.random_range(1 << 15..1 << 16).into(), (1 << 22).into());
        let specialised = system.specialised(offset, self.control)?;
        let all =
            Context { reports: self.reports, ..self.with_accuracy(GUESS_ACCURACY) }.exact(&specialised)?.list;
        let guesses: Vec<_> = all
            .iter()
            .filter(|root| root.multiplicity == 1 && !roots.may_hold(root))
            .map(|root| root.midpoint())
            .collect();
        // A guess is as long as its proof had to be.
        let length = guesses.iter().flatten().map(|x| x.parts().0.bits()).max().unwrap_or(0);
        let precisions = DOUBLE..=length.max(LEAST_LAST_PRECISION);
        admit(system, guesses, precisions.clone(), self.accuracy, &mut roots, self.control)?;
        let mut found = Found::finite(degree, roots, Method::Specialisation);
        if !found.complete {
            found.doubts = self.doubts(system, modular, all, &found.list, precisions)?;
        }
        Ok(found)
    }
}
