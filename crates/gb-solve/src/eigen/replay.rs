//! Exact square systems: guesses in floating point, in more and more precision, until all are proved.

use gb_arith::float::{Complex, DOUBLE, Fixed, Floats, Real};
use gb_arith::with_floats;
use gb_arith::{Approximate, LongDiscs};
use gb_poly::{Error, PolynomialList};
use gb_quotient::Quotient;

use crate::certify::{Roots, admit};
use crate::eigen::Spectrum;
use crate::modular::{ModularBasis, actions};
use crate::solutions::Found;
use crate::system::{Problem, ring};
use crate::{Context, GREATEST_PRECISION, Method};

type FloatBasis<R> = PolynomialList<Complex<R>>;

/// Matrices that commute to fewer bits than this have no useful eigenvectors.
const LEAST_BITS_FOR_GUESSES: f64 = 4.0;
/// With fewer correct bits than this, refining eigenvalues gains nothing over `f64`.
const LEAST_BITS_TO_REFINE: f64 = 24.0;
/// Past this precision, a round in vain is blamed on the boxes so far, not on rounding.
const BITS_BEFORE_RESTART: u64 = 512;

impl Context<'_> {
    pub(crate) fn numerical(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        degree: usize,
    ) -> Result<Found, Error> {
        let mut roots = Roots::default();
        self.search(&Floats::<f64>::new(DOUBLE), system, modular, DOUBLE, &mut roots)?;
        if roots.count() == degree {
            return Ok(Found::finite(degree, roots, Method::Numerical));
        }
        // No precision makes Krawczyk's test pass at a multiple solution.
        let multiple =
            if self.has_multiple_solutions(modular)? { Some(self.represent(system, 2)?) } else { None };
        let (mut bits, mut stalled) = (DOUBLE, false);
        while roots.count() < degree && bits < GREATEST_PRECISION {
            bits = crate::raised(bits).max(Fixed::BITS);
            // A rough box may be hiding a close neighbour, so after a round in vain all start afresh.
            let afresh = stalled && bits > BITS_BEFORE_RESTART;
            roots.retain(|root| root.multiplicity == 1 && !afresh);
            if let Some(multiple) = &multiple {
                for root in self.enclose(multiple, self.accuracy.max(bits / 2))?.into_vec() {
                    roots.insert(root);
                }
            }
            let before = roots.count();
            if before < degree {
                let least = if afresh { bits } else { DOUBLE };
                with_floats!(bits, floats => self.search(floats, system, modular, least, &mut roots))?;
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
        system: &Problem,
        modular: &ModularBasis,
        least: u64,
        roots: &mut Roots,
    ) -> Result<(), Error> {
        let Some(basis) = self.replay(floats, system, modular)? else { return Ok(()) };
        // Most bits are lost on the way to the basis, so `f64` often does for the rest.
        if least == DOUBLE {
            self.extract(&Floats::new(DOUBLE), system, &rounded(&basis), least, roots)?;
        }
        if floats.bits() > DOUBLE && *modular.size.degree() > roots.count().into() {
            self.extract(floats, system, &basis, least, roots)?;
        }
        Ok(())
    }

    /// The basis, by the steps that were taken modulo a prime. `None` if a pivot is lost.
    fn replay<R: Real>(
        &self,
        floats: &Floats<R>,
        system: &Problem,
        modular: &ModularBasis,
    ) -> Result<Option<FloatBasis<R>>, Error> {
        let (ring, discs) = (ring(floats.clone(), system.unknowns)?, LongDiscs::new(floats.bits()));
        let parameters: Vec<_> =
            system.parameters.iter().map(|value| floats.round(&discs.enclose(value))).collect();
        let Some(equations) = system.image(&ring, &parameters)? else { return Ok(None) };
        crate::begin(self.control, "replaying in floating point");
        let trace = if floats.bits() == DOUBLE { &modular.redundant_trace } else { &modular.trace };
        trace.replay_inexact(floats, &equations, Complex::size, self.control)
    }

    /// From a basis to action matrices, eigenvectors and proofs.
    fn extract<R: Real>(
        &mut self,
        floats: &Floats<R>,
        system: &Problem,
        basis: &FloatBasis<R>,
        least: u64,
        roots: &mut Roots,
    ) -> Result<(), Error> {
        let mut quotient = Quotient::new(&ring(floats.clone(), system.unknowns)?, basis, self.control)?;
        let actions = actions(&mut quotient, system.unknowns, self.control)?;
        let mut spectrum = Spectrum::new(floats, actions, &mut self.random, self.control)?;
        let (bits, correct) = (floats.bits(), spectrum.correct_bits(&mut self.random));
        if correct.is_nan() || correct < LEAST_BITS_FOR_GUESSES {
            return Ok(());
        }
        admit(system, spectrum.rough(self.control)?, least..=least, self.accuracy, roots, self.control)?;
        if roots.count() < quotient.degree() && bits > DOUBLE && correct > LEAST_BITS_TO_REFINE {
            let guesses = spectrum.fine(roots.as_slice(), &mut self.random, self.control)?;
            // Discs overstate a Jacobian whose terms cancel, so a proof may need more bits than its guess.
            admit(system, guesses, least..=2 * bits, self.accuracy, roots, self.control)?;
        }
        Ok(())
    }
}

fn rounded<R: Real>(basis: &FloatBasis<R>) -> FloatBasis<f64> {
    let mut terms = Vec::new();
    let row = |index| {
        basis.read(index, &mut terms);
        terms.iter().map(|(c, monomial)| (c.to_double(0), *monomial)).collect()
    };
    let rows: Vec<Vec<_>> = (0..basis.len()).map(row).collect();
    PolynomialList::new(basis.monomials().to_vec(), rows.iter().map(|row| row[0].1).collect(), rows)
}
