//! Uncertain input with more equations than unknowns. Almost no value of the measurements gives a
//! solution, so none can be certified; but any solution lies in a box of any square subsystem.

use gb_arith::{Approximate, BigRational, Field, Rationals};
use gb_poly::{Error, Monomial};
use rand::Rng;

use crate::certify::{Equations, Root, long_enough};
use crate::solutions::Found;
use crate::system::{Equation, Problem, ring};
use crate::{Context, Method};

/// How many choices of equations are tried, and then how many random combinations.
const CHOICES: usize = 8;
const COMBINATIONS: usize = 2;

const EXCESS: &str = "there are more equations than unknowns";

fn degree_in_unknowns(system: &Problem, equation: &Equation) -> u32 {
    let degree = |monomial: &Monomial| monomial.powers().filter(|p| p.0 < system.unknowns).map(|p| p.1).sum();
    equation.terms().iter().map(|term| degree(&term.1)).max().unwrap_or(0)
}

/// False if some equation is proved to have no zero in the box, for any value of the parameters.
fn can_vanish(system: &Problem, root: &Root) -> bool {
    let Some(discs) = root.point.iter().map(long_enough).max_by_key(Approximate::precision) else {
        return true;
    };
    let equations =
        Equations::new(&discs, system, system.parameters.iter().map(|p| discs.enclose(p)).collect());
    let whole = [&root.point[..], equations.parameters()].concat();
    let middle: Vec<_> = whole.iter().map(|disc| discs.midpoint(disc)).collect();
    let offsets: Vec<_> = whole.iter().zip(&middle).map(|(disc, middle)| discs.sub(disc, middle)).collect();
    // By the mean value theorem, which is much tighter on small boxes than evaluation term by term.
    let values = equations.values(&middle[..system.unknowns], &middle[system.unknowns..]);
    let mut rows = values.iter().zip(equations.jacobian(&root.point));
    rows.all(|(value, slopes)| discs.holds_zero(&discs.add(value, &discs.dot(&slopes, &offsets))))
}

impl Context<'_> {
    /// `generic` is the number of solutions for almost every value of the measurements, if not zero.
    /// Gives `None` if no square subsystem has finitely many solutions.
    pub(crate) fn overdetermined(
        &mut self,
        system: &Problem,
        generic: Option<usize>,
    ) -> Result<Option<Found>, Error> {
        let (mut best, mut airtight): (Option<Found>, _) = (None, false);
        for attempt in 0..CHOICES + COMBINATIONS {
            let square = system.with_equations(self.subsystem(system, attempt)?);
            let modular = self.modular_basis(&square)?;
            let Some(degree) = modular.degree()? else { continue };
            let mut found = self.square(&square, &modular, degree)?;
            found.list.retain(|root| can_vanish(system, root));
            if found.complete {
                // As many simple solutions as Bézout allows leave no room for a curve at special values.
                let degrees = square.equations.iter().map(|f| degree_in_unknowns(system, f) as usize);
                (best, airtight) = (Some(found), degrees.fold(1, usize::saturating_mul) == degree);
                break;
            }
            best = best.filter(|best| best.len() >= found.len()).or(Some(found));
        }
        let Some(found) = best else { return Ok(None) };
        let (count, none) = (found.len(), found.complete && found.is_empty());
        let note = match &found.note {
            Some(note) => Some(format!("{EXCESS}, and in a square subsystem {note}")),
            None if none && airtight => None,
            None if none => {
                Some(format!("{EXCESS}; every isolated solution of a square subsystem was ruled out"))
            }
            None => Some(format!(
                "{EXCESS}, so a box may be empty; a square subsystem's other solutions were ruled out"
            )),
        };
        Ok(Some(Found {
            dimension: (!none).then_some(0),
            degree: generic.unwrap_or(count).into(),
            complete: found.complete && if none { airtight } else { generic == Some(count) },
            method: Method::Subsystem,
            note,
            list: found.list,
        }))
    }

    /// As many equations as unknowns: first those of least degree, then others, then combinations.
    fn subsystem(&mut self, system: &Problem, attempt: usize) -> Result<Vec<Equation>, Error> {
        let mut equations = system.equations.clone();
        if (1..CHOICES).contains(&attempt) {
            rand::seq::SliceRandom::shuffle(&mut equations[..], &mut self.random);
        } else {
            // A constant fixes no unknown, so it goes last.
            equations.sort_by_cached_key(|f| degree_in_unknowns(system, f).wrapping_sub(1));
        }
        let rest = equations.split_off(system.unknowns);
        if attempt >= CHOICES {
            let ring = ring(Rationals, system.variables())?;
            for (f, g) in (0..equations.len()).flat_map(|f| rest.iter().map(move |g| (f, g))) {
                let weight = BigRational::new(self.random.random_range(-64..64).into(), 64.into());
                equations[f] = ring.add(&equations[f], &ring.scale(g, &weight));
            }
        }
        Ok(equations)
    }
}
