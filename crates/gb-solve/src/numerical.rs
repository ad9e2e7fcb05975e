//! Exact square systems: guesses in floating point, in more and more precision, until all are proved.

use gb_arith::{Approximate, LongDiscs};
use gb_poly::Error;
use gb_quotient::Quotient;

use crate::certify::{Roots, admit};
use crate::eigen::{Actions, Spectrum};
use crate::float::{Complex, DOUBLE, Floats, Real, raised, with_floats};
use crate::modular::{Survey, actions};
use crate::solutions::Found;
use crate::system::{System, ring};
use crate::{GREATEST_PRECISION, Method, Solver};

impl Solver<'_> {
    pub(crate) fn numerical(
        &mut self,
        system: &System,
        survey: &Survey,
        degree: usize,
    ) -> Result<Found, Error> {
        let mut roots = Roots::default();
        self.search(&Floats::<f64>::new(DOUBLE), system, survey, DOUBLE, &mut roots)?;
        if roots.count() == degree {
            return Ok(Found::finite(degree, roots, Method::Numerical));
        }
        // No precision makes Krawczyk's test pass at a multiple solution.
        let multiple =
            if self.has_multiple_solutions(survey)? { Some(self.represent(system, 2)?) } else { None };
        let (mut bits, mut stalled) = (DOUBLE, false);
        while roots.count() < degree && bits < GREATEST_PRECISION {
            bits = raised(bits);
            // A rough box may be hiding a close neighbour, so after a round in vain all start afresh.
            let afresh = stalled && bits > 512;
            roots.retain(|root| root.multiplicity == 1 && !afresh);
            if let Some(multiple) = &multiple {
                for root in self.enclose(multiple, self.accuracy.max(bits / 2))?.into_vec() {
                    roots.insert(root);
                }
            }
            let before = roots.count();
            if before < degree {
                with_floats!(bits, floats => self.search(floats, system, survey, if afresh { bits } else { DOUBLE }, &mut roots))?;
            }
            stalled = afresh || roots.count() == before;
        }
        let count = roots.as_slice().iter().filter(|root| root.multiplicity == 1).count();
        let method =
            multiple.map_or(Method::Numerical, |_| if count == 0 { Method::Exact } else { Method::Mixed });
        Ok(Found::finite(degree, roots, method))
    }

    /// Adds the solutions that show in one precision. Their proofs are tried from `least` bits up.
    fn search<R: Real>(
        &mut self,
        floats: &Floats<R>,
        system: &System,
        survey: &Survey,
        least: u64,
        roots: &mut Roots,
    ) -> Result<(), Error> {
        let Some(actions) = self.replay(floats, system, survey)? else { return Ok(()) };
        let (degree, bits) = (actions[0].len(), floats.bits());
        self.control.report(|progress| progress.phase = "eigenvectors");
        let mut spectrum = Spectrum::new(floats, actions, &mut self.random, self.control)?;
        let correct = spectrum.correct_bits(&mut self.random);
        if correct < 4.0 {
            return Ok(());
        }
        let guesses = spectrum.rough(self.control)?;
        admit(system, guesses, least..=least, self.accuracy, roots, self.control)?;
        if roots.count() < degree && bits > DOUBLE && correct > 24.0 {
            self.control.report(|progress| progress.phase = "eigenvectors");
            let guesses = spectrum.fine(roots.as_slice(), &mut self.random, self.control)?;
            admit(system, guesses, least..=bits, self.accuracy, roots, self.control)?;
        }
        Ok(())
    }

    /// The action matrices, by the steps that were of use modulo the prime. `None` if a pivot is lost.
    fn replay<R: Real>(
        &self,
        floats: &Floats<R>,
        system: &System,
        survey: &Survey,
    ) -> Result<Option<Actions<Complex<R>>>, Error> {
        let (ring, discs) = (ring(floats.clone(), system.unknowns)?, LongDiscs::new(floats.bits()));
        let parameters: Vec<_> =
            system.parameters.iter().map(|value| floats.round(&discs.enclose(value))).collect();
        let Some(equations) = system.image(&ring, &parameters)? else { return Ok(None) };
        self.control.report(|progress| progress.phase = "replaying in floating point");
        let Some(basis) = survey.trace.replay_inexact(floats, &equations, Complex::size, self.control)?
        else {
            return Ok(None);
        };
        actions(&mut Quotient::new(&ring, &basis, self.control)?, system.unknowns, self.control).map(Some)
    }
}
