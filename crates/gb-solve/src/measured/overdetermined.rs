//! Uncertain input with more equations than unknowns. Almost no value of the measurements gives a
//! solution, so none can be certified. But every solution solves each square subsystem, and so lies in one
//! of its boxes, unless special values give that subsystem a curve.

use gb_arith::{Approximate, BigRational, Rationals, sort};
use gb_poly::Error;
use rand::Rng;
use rand::rngs::SmallRng;

use crate::certify::{Evaluator, Polydisc, long_enough};
use crate::modular::count;
use crate::solutions::{Found, Surplus};
use crate::system::{Equation, Problem, ring};
use crate::{Context, Method};

/// How many choices of equations are tried, and then how many random combinations.
pub(crate) const CHOICES: usize = 8;
const COMBINATIONS: usize = 2;
/// After so many subsystems that were solved but may have curves, the next would hardly be better.
const MOST_WITH_CURVES: usize = 3;

/// False if some equation is proved to have no zero in the box, for any value of the parameters.
pub(crate) fn can_vanish<A: Approximate>(equations: &Evaluator<A>, whole: &[A::Element]) -> bool {
    let discs = equations.field();
    let middle: Vec<_> = whole.iter().map(|disc| discs.midpoint(disc)).collect();
    let offsets: Vec<_> = whole.iter().zip(&middle).map(|(disc, middle)| discs.sub(disc, middle)).collect();
    // By the mean value theorem, which is much tighter on small boxes than evaluation term by term.
    let mut rows = equations.values(&middle).into_iter().zip(equations.jacobian(whole));
    rows.all(|(value, slopes)| discs.holds_zero(&discs.add(&value, &discs.dot(&slopes, &offsets))))
}

fn may_solve(system: &Problem, point: &Polydisc) -> bool {
    point.iter().map(long_enough).max_by_key(Approximate::precision).is_none_or(|discs| {
        let parameters = system.parameters.iter().map(|p| discs.enclose(p));
        can_vanish(
            &Evaluator::new(&discs, system),
            &point.iter().cloned().chain(parameters).collect::<Vec<_>>(),
        )
    })
}

impl Context<'_> {
    /// `generic` is the number of solutions for almost every value of the measurements, if not zero.
    /// Gives `None` if no square subsystem has finitely many solutions.
    pub(super) fn overdetermined(
        &mut self,
        system: &Problem,
        generic: Option<usize>,
    ) -> Result<Option<Found>, Error> {
        let surplus = Some(Surplus::Subsystem { generic });
        Ok(self.best_subsystem(system)?.map(|found| Found { method: Method::Subsystem, surplus, ..found }))
    }

    /// The boxes, on which all equations can vanish, of the subsystem that proves the most.
    fn best_subsystem(&mut self, system: &Problem) -> Result<Option<Found>, Error> {
        let (mut best, mut with_curves): (Option<Found>, _) = (None, 0);
        let merit = |found: &Found| (found.complete, found.complete && found.no_curves, found.list.len());
        for attempt in 0..CHOICES + COMBINATIONS {
            let square = system.with_equations(subsystem(system, attempt, &mut self.random)?);
            let modular = self.modular_basis(&square)?;
            let Some(degree) = count(modular.size.dimension(), modular.size.degree())? else { continue };
            let mut found = self.square(&square, &modular, degree)?;
            found.list.retain(|root| may_solve(system, &root.point));
            found.doubts.retain(|doubt| doubt.measurement.is_none() || may_solve(system, &doubt.point));
            with_curves += usize::from(found.complete);
            let settled = found.complete && found.no_curves;
            best = best.filter(|best| merit(best) >= merit(&found)).or(Some(found));
            if settled || with_curves == MOST_WITH_CURVES {
                break;
            }
        }
        Ok(best)
    }
}

/// As many equations as unknowns: first those of least degree, then others, then combinations.
pub(crate) fn subsystem(
    system: &Problem,
    attempt: usize,
    random: &mut SmallRng,
) -> Result<Vec<Equation>, Error> {
    let mut equations = system.equations.clone();
    if (1..CHOICES).contains(&attempt) {
        rand::seq::SliceRandom::shuffle(&mut equations[..], random);
    } else {
        // A constant fixes no unknown, so it goes last.
        sort::by_key(&mut equations, |f| system.degree(f).wrapping_sub(1));
    }
    let rest = equations.split_off(system.unknowns);
    if attempt >= CHOICES {
        let ring = ring(Rationals, system.variables())?;
        for (f, g) in (0..equations.len()).flat_map(|f| rest.iter().map(move |g| (f, g))) {
            let weight = BigRational::new(random.random_range(-64..64).into(), 64.into());
            equations[f] = ring.add(&equations[f], &ring.scale(g, &weight));
        }
    }
    Ok(equations)
}
