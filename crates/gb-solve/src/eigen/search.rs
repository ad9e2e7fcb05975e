//! The last resort for an exact square system: eigenvectors from the basis over Q, in more and more
//! precision, until all solutions are proved. It copes with any scales and any clusters.

use gb_arith::float::{DOUBLE, Floats, Long, Real};
use gb_arith::{Approximate, BigRational, LongDisc, LongDiscs};
use gb_poly::{Error, PolynomialList};
use gb_quotient::Quotient;
use num_traits::Signed;

use super::Spectrum;
use crate::certify::{Polydisc, Root, Roots, admit};
use crate::exact::RootParts;
use crate::modular::{actions, image};
use crate::route::Route;
use crate::system::{Problem, ring};
use crate::{Context, GREATEST_PRECISION};

/// Matrices that commute to fewer bits than this have no useful eigenvectors.
const LEAST_BITS_FOR_GUESSES: f64 = 4.0;
/// With fewer correct bits than this, refining eigenvalues gains nothing over `f64`.
const LEAST_BITS_TO_REFINE: f64 = 24.0;
/// Past this precision, a round in vain is blamed on the boxes so far, not on rounding.
const BITS_BEFORE_RESTART: u64 = 512;

/// Known solutions as those of the system over Q. With complex coefficients that has the imaginary unit
/// for a last unknown, and the conjugate of each solution too.
fn with_conjugates(system: &Problem, roots: &[Root]) -> Vec<Root> {
    let unit = [LongDisc::point(0.into(), 1.into(), 0)];
    let extended = |root: &Root| Root::new([&root.point[..], &unit].concat(), root.multiplicity, false);
    match system.is_real() {
        true => roots.to_vec(),
        false => roots.iter().map(extended).flat_map(|root| [root.conjugate(), root]).collect(),
    }
}

/// The way back from [`with_conjugates`].
fn without_unit(system: &Problem, guesses: Vec<Polydisc>) -> Vec<Polydisc> {
    let own = |mut guess: Polydisc| {
        let mirrored = guess.drain(system.unknowns..).any(|unit| unit.parts().1.is_negative());
        if mirrored { guess.iter().map(|x| LongDiscs::new(64).conjugate(x)).collect() } else { guess }
    };
    guesses.into_iter().map(own).collect()
}

impl Context<'_> {
    /// Adds to `roots` until they are `degree` in all, or precision runs out.
    pub(crate) fn by_eigenvectors(
        &mut self,
        system: &Problem,
        degree: usize,
        multiple: &RootParts,
        roots: &mut Roots,
    ) -> Result<(), Error> {
        if roots.count() == degree || !self.routes.allow(Route::Eigenvectors) {
            return Ok(());
        }
        let basis = self.rational_basis(&system.over_rationals(self.control)?)?;
        let (mut bits, mut stalled) = (DOUBLE, false);
        while roots.count() < degree && bits <= GREATEST_PRECISION {
            // A rough box may be hiding a close neighbour, so after a round in vain all start afresh.
            let afresh = stalled && bits > BITS_BEFORE_RESTART;
            roots.retain(|root| root.multiplicity == 1 && !afresh);
            for root in self.enclose(multiple, self.accuracy.max(bits / 2))?.into_vec() {
                roots.insert(root);
            }
            let before = roots.count();
            if before < degree {
                let least = if afresh { bits } else { DOUBLE };
                match bits {
                    DOUBLE => {
                        self.search(&Floats::<f64>::new(bits), system, &basis, (least, degree), roots)?
                    }
                    _ => self.search(&Floats::<Long>::new(bits), system, &basis, (least, degree), roots)?,
                }
            }
            stalled = afresh || roots.count() == before;
            bits = crate::raised(bits);
        }
        Ok(())
    }

    /// Adds the solutions that show in one precision. Their proofs are tried from `least` bits up.
    fn search<R: Real>(
        &mut self,
        floats: &Floats<R>,
        system: &Problem,
        basis: &PolynomialList<BigRational>,
        (least, degree): (u64, usize),
        roots: &mut Roots,
    ) -> Result<(), Error> {
        let Some(basis) = image(floats, basis) else { return Ok(()) };
        let unknowns = system.unknowns + usize::from(!system.is_real());
        let mut quotient = Quotient::new(&ring(floats.clone(), unknowns)?, &basis, self.control)?;
        let actions = actions(&mut quotient, unknowns, self.control)?;
        let mut spectrum = Spectrum::new(floats, actions, &mut self.random, self.control)?;
        let (bits, correct) = (floats.bits(), spectrum.correct_bits(&mut self.random));
        if correct.is_nan() || correct < LEAST_BITS_FOR_GUESSES {
            return Ok(());
        }
        let guesses = without_unit(system, spectrum.rough(self.control)?);
        admit(system, guesses, least..=least, self.accuracy, roots, self.control)?;
        if roots.count() < degree && bits > DOUBLE && correct > LEAST_BITS_TO_REFINE {
            let guesses =
                spectrum.fine(&with_conjugates(system, roots.as_slice()), &mut self.random, self.control)?;
            // Discs overstate a Jacobian whose terms cancel, so a proof may need more bits than its guess.
            admit(
                system,
                without_unit(system, guesses),
                least..=2 * bits,
                self.accuracy,
                roots,
                self.control,
            )?;
        }
        Ok(())
    }
}
