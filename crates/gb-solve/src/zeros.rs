//! Tells coordinates that are zero from those that are only small, which still deserve their digits.

use std::collections::BTreeMap;

use gb_arith::Rationals;
use gb_poly::{Error, Monomial};
use gb_quotient::Size;
use num_traits::One;

use crate::certify::Root;
use crate::solutions::Found;
use crate::system::{Problem, ring};
use crate::{Context, GREATEST_PRECISION, Method};

/// Whether these `zeros` of a simple solution need no counting: they satisfy as many equations outright, so
/// the other equations fix the other unknowns.
fn follow_from_structure(system: &Problem, zeros: &[usize]) -> bool {
    let vanishes = |monomial: &Monomial| monomial.powers().any(|power| zeros.contains(&power.0));
    let left = system.equations.iter().filter(|f| !f.terms().iter().all(|term| vanishes(&term.1)));
    left.count() + zeros.len() <= system.unknowns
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

    /// Whether, for each set of unknowns that may be zero in a box, as many solutions have those zeros as there
    /// are such boxes. Only digits depend on the answer, so one prime is enough.
    fn zeros_are_exact(&mut self, system: &Problem, roots: &[Root]) -> Result<bool, Error> {
        let mut patterns = BTreeMap::<Vec<usize>, Vec<usize>>::new();
        for root in roots {
            let zeros: Vec<_> = (0..system.unknowns).filter(|&x| root.hides_zero(x)).collect();
            if !zeros.is_empty() {
                patterns.entry(zeros).or_default().push(root.multiplicity);
            }
        }
        let ring = ring(Rationals, system.variables())?;
        for (zeros, own) in &patterns {
            if own.iter().all(|&count| count == 1) && follow_from_structure(system, zeros) {
                continue;
            }
            let wider = patterns.iter().filter(|(others, _)| zeros.iter().all(|x| others.contains(x)));
            let counts: Vec<_> = wider.flat_map(|(_, counts)| counts).copied().collect();
            // So high a power vanishes to the full multiplicity of each solution at which the unknown does.
            let exponent = counts.iter().max().map_or(1, |&count| count as u32);
            let power = |&x: &usize| ring.polynomial([(One::one(), Monomial::from_powers([(x, exponent)])?)]);
            let powers = zeros.iter().map(power).collect::<Result<Vec<_>, _>>()?;
            let narrower = self.reduce(&system.with_equations([&system.equations[..], &powers].concat()))?;
            let size = Size::new(&narrower.ring, narrower.basis()?.leading_monomials(), self.control)?;
            if *size.degree() < counts.iter().sum::<usize>().into() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
