//! The choice of route for exact input. The cheapest is tried first, and each keeps what the last found.

#[cfg(test)]
mod tests;

use gb_poly::Error;

use crate::certify::{Root, Roots};
use crate::exact::{RootParts, SquaredUp};
use crate::homotopy::Tracking;
use crate::modular::{ModularBasis, count};
use crate::solutions::Found;
use crate::system::Problem;
use crate::{Context, GREATEST_PRECISION, Method};

/// The most solutions for which dense action matrices are formed: their cost is cubic.
pub(crate) const MOST_BY_ALGEBRA: usize = 1 << 12;
/// Up to so many solutions, the exact route costs less than the paths of a square system with many more.
pub(crate) const FEW_SOLUTIONS: usize = 32;
/// Up to so many solutions, traces from a few primes cost less than a second search by paths.
const MOST_FOR_EARLY_TRACES: usize = 1 << 10;
const PRIMES_FOR_EARLY_TRACES: usize = 4;
/// Later they get a prime for every so many solutions, which is still less than eigenvectors cost.
const SOLUTIONS_PER_PRIME: usize = 8;
/// Each proof inverts the Jacobian. With more unknowns than this the exact route, which does not, is quicker.
const MOST_UNKNOWNS_TO_INVERT: usize = 200;

/// A way to find solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    TotalDegree,
    /// The doubtful paths of the total degree again, in double-double.
    CloseTotalDegree,
    Monodromy,
    CloseMonodromy,
    GenericStart,
    Traces,
    Eigenvectors,
    /// For simple solutions. Multiple ones have no other route, so they always take it.
    Exact,
    SquaringUp,
    Tsv,
    Specialisation,
}

/// The routes that may be taken. Tests narrow them, since each route makes up for the faults of those before.
/// A problem within another, such as the exact route's polynomial in one unknown, may take them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Routes(u16);

impl Routes {
    pub(crate) const ALL: Self = Self(u16::MAX);

    fn only(routes: &[Route]) -> Self {
        Self(routes.iter().fold(0, |set, &route| set | 1 << route as u16))
    }

    pub(crate) fn allow(self, route: Route) -> bool {
        self.0 & Self::only(&[route]).0 != 0
    }
}

fn method(roots: &Roots) -> Method {
    match roots.as_slice().iter().filter(|root| root.multiplicity == 1).count() {
        simple if simple == roots.as_slice().len() => Method::Numerical,
        0 => Method::Exact,
        _ => Method::Mixed,
    }
}

impl Context<'_> {
    pub(crate) fn exact(&mut self, system: &Problem) -> Result<Found, Error> {
        let mut found = self.by_any_route(system)?;
        if found.dimension == Some(0) && !found.complete {
            return Ok(found);
        }
        if !system.is_real() && found.list.iter().any(Root::may_be_real) {
            self.mark_real(system, &mut found.list)?;
        }
        Ok(found)
    }

    fn by_any_route(&mut self, system: &Problem) -> Result<Found, Error> {
        let numerical = (1..=MOST_UNKNOWNS_TO_INVERT).contains(&system.unknowns)
            && self.routes != Routes::only(&[Route::Exact]);
        let square = numerical && system.equations.len() == system.unknowns;
        let mut tracking = if square { Tracking::new(self, system, &|_| true)? } else { None };
        if let Some(tracking) = &mut tracking
            && tracking.meets_bezout()?
        {
            return Ok(Found::finite(
                system.bezout_number(),
                std::mem::take(tracking.roots()),
                Method::Numerical,
            ));
        }
        let modular = self.modular_basis(system)?;
        let sized = self.size(system, &modular)?;
        let Some(degree) = count(sized.dimension, &sized.degree)? else { return Ok(sized) };
        if system.unknowns == 0 {
            return Ok(Found {
                list: vec![Root::new(Vec::new(), 1, true)],
                complete: true,
                method: Method::Exact,
                ..sized
            });
        }
        if square {
            let (mut roots, multiple) = self.by_paths(system, &modular, tracking, degree)?;
            if let Some(parts) = &multiple {
                self.by_traces(system, &modular, parts, (degree, degree / SOLUTIONS_PER_PRIME), &mut roots)?;
                self.by_eigenvectors(system, degree, parts, &mut roots)?;
            }
            return Ok(Found { method: method(&roots), ..Found::finite(degree, roots, Method::Numerical) });
        }
        let exact = self.routes.allow(Route::Exact);
        if numerical
            && self.routes.allow(Route::SquaringUp)
            && (degree > FEW_SOLUTIONS || !exact)
            && let Some(roots) = self.by_squaring_up(system, &modular, degree)?
        {
            return Ok(Found { method: method(&roots), ..Found::finite(degree, roots, Method::Numerical) });
        }
        let least_multiplicity = if exact { 1 } else { 2 };
        let parts = self.represent(system, &modular, least_multiplicity)?;
        Ok(Found::finite(degree, self.enclose(&parts, self.accuracy)?, Method::Exact))
    }

    /// The simple solutions that paths lead to, and the multiple ones with their representation.
    fn by_paths(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        mut tracking: Option<Tracking>,
        degree: usize,
    ) -> Result<(Roots, Option<RootParts>), Error> {
        let (mut no_paths, mut multiple) = (Roots::default(), None);
        tracking.iter_mut().try_for_each(|tracking| tracking.search(degree))?;
        let roots = tracking.as_mut().map_or(&mut no_paths, Tracking::roots);
        // No precision makes a test pass at a multiple solution.
        if roots.count() < degree && degree <= MOST_BY_ALGEBRA {
            let parts = multiple.insert(self.represent(system, modular, 2)?);
            for root in self.enclose(parts, self.accuracy)?.into_vec() {
                roots.insert(root);
            }
            if system.equations.len() == system.unknowns && degree <= MOST_FOR_EARLY_TRACES {
                self.by_traces(system, modular, parts, (degree, PRIMES_FOR_EARLY_TRACES), roots)?;
            }
        }
        tracking.iter_mut().try_for_each(Tracking::search_closely)?;
        Ok((std::mem::take(tracking.as_mut().map_or(&mut no_paths, Tracking::roots)), multiple))
    }

    /// All solutions of a system with more equations than unknowns, if they can be found as those of a square one.
    fn by_squaring_up(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        degree: usize,
    ) -> Result<Option<Roots>, Error> {
        let squared = SquaredUp::new(system, &mut self.random)?;
        let filter = |root: &Root| squared.may_solve(root);
        let tracking = Tracking::new(self, &squared.square, &filter)?;
        let (roots, _) = self.by_paths(system, modular, tracking, degree)?;
        Ok((roots.count() == degree && self.follow_by_syzygies(&squared, roots.as_slice())?).then_some(roots))
    }

    /// With complex coefficients no symmetry shows that a solution is real. But the real solutions are
    /// those of the equations' real and imaginary parts, and each lies in the one box that it meets.
    fn mark_real(&mut self, system: &Problem, all: &mut [Root]) -> Result<(), Error> {
        let (parts, mut accuracy) = (system.parts()?, self.accuracy);
        'sharper: while accuracy < GREATEST_PRECISION + self.accuracy {
            accuracy = 2 * accuracy + 64;
            let witnesses = Context { proof: self.proof, ..self.with_accuracy(accuracy) }.exact(&parts)?;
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
