//! Paths from a system with the same monomials and random coefficients of about modulus one.
//!
//! Its solutions are all of moderate size, so a few loops in its constant terms find them, even where those of
//! the target differ by many orders. A path then leads from one of them to each isolated solution of the target.

use gb_arith::float::Complex;
use gb_poly::Error;
use rand::Rng;

use super::BATCH;
use super::clock::Care;
use super::compiled::Compiled;
use super::corrector::{Homotopy, on_unit_circle};
use super::fibre::{Fibre, Position};
use super::monodromy::{bulge, random_solution};
use super::target::TargetSystem;
use super::tracker::track;

/// So many loops in a row that give nothing new end the search. With few solutions, more do.
const PATIENCE: usize = 2;
const MOST_EXTRA_BITS: usize = 10;

struct GenericSystem {
    compiled: Compiled,
    constant: Position,
    fibre: Fibre,
    /// Each loop, and how many solutions have gone round it.
    loops: Vec<(Homotopy<'static>, usize)>,
}

impl GenericSystem {
    /// Takes every solution round every loop. Returns what is left of the `budget` of paths.
    fn close(&mut self, target: &TargetSystem, mut budget: usize) -> Result<usize, Error> {
        while let Some((homotopy, done)) =
            self.loops.iter_mut().find(|(_, done)| budget > 0 && *done < self.fibre.points.len())
        {
            let starts = &self.fibre.points[*done..self.fibre.points.len().min(*done + BATCH)];
            (*done, budget) = (*done + starts.len(), budget.saturating_sub(starts.len()));
            for end in
                track(&self.compiled, homotopy, starts, Care::QUICK, target.control)?.into_iter().flatten()
            {
                self.fibre.insert(end, Care::QUICK.resolution());
            }
        }
        Ok(budget)
    }

    /// Takes the solutions from number `first` on to the target.
    fn descend(&self, target: &mut TargetSystem, first: usize, gamma: Complex<f64>) -> Result<(), Error> {
        let homotopy = Homotopy::Coefficients { gamma, start: &self.compiled, constant: &self.constant };
        for starts in self.fibre.points[first..].chunks(BATCH / 8) {
            if target.is_done() {
                break;
            }
            for end in
                track(&target.compiled, &homotopy, starts, Care::CLOSE, target.control)?.into_iter().flatten()
            {
                target.fibre.insert(end, Care::CLOSE.resolution());
            }
            target.certify()?;
        }
        Ok(())
    }
}

/// Adds to the target's solutions, with up to `budget` paths in loops.
pub(super) fn search(
    target: &mut TargetSystem,
    mut budget: usize,
    random: &mut impl Rng,
) -> Result<(), Error> {
    let coefficient = |_| [random.random_range(0.5..1.5) * if random.random() { 1.0 } else { -1.0 }, 0.0];
    let compiled =
        Compiled::with(target.problem, (0..target.compiled.values.len()).map(coefficient).collect())?;
    let (fibre, constant) = random_solution(&compiled, random);
    let mut generic = GenericSystem { compiled, constant, fibre, loops: Vec::new() };
    let (gamma, mut descended, mut idle) = (on_unit_circle(random.random_range(0.1..0.4)), 0, 0);
    while !target.is_done() && budget > 0 && idle < PATIENCE + 64 / generic.fibre.points.len() {
        // A solution far from the rest is reached only by a wide loop, so loops in vain are followed by wider ones.
        let bits = random.random_range(2.0..6.0 + idle.min(MOST_EXTRA_BITS) as f64);
        let (from, size) = (generic.constant.clone(), bits.exp2());
        let (there, back) = (bulge(&from, size, random), bulge(&from, size, random));
        generic.loops.push((Homotopy::Constants { to: from.clone(), from, bulges: [there, back] }, 0));
        budget = generic.close(target, budget)?;
        let count = generic.fibre.points.len();
        idle = if count == descended { idle + 1 } else { 0 };
        generic.descend(target, std::mem::replace(&mut descended, count), gamma)?;
    }
    Ok(())
}
