//! The exact route: a rational univariate representation (Rouillier) of the solutions of each
//! multiplicity, lifted from primes and then checked over Q.

mod closed;
mod completion;
mod lift;
mod relation;
mod substitution;
mod syzygies;
mod traces;

pub(crate) use syzygies::SquaredUp;

use gb_arith::univariate::evaluate;
use gb_arith::{Approximate, BigInt, Field, LongDiscs, Measurement, Rationals};
use gb_poly::{Error, Monomial};

use crate::certify::{Root, Roots};
use crate::modular::ModularBasis;
use crate::system::{Problem, ring};
use crate::{Context, GREATEST_PRECISION};

/// The solutions of one multiplicity: x = `numerators`(t) / f′(t) at each root t of `f`, where t is a
/// sum of the unknowns with integer weights.
#[derive(Clone, Debug)]
struct RootPart<E> {
    multiplicity: usize,
    f: Vec<E>,
    numerators: Vec<Vec<E>>,
}

/// Some of the solutions of an exact system. With complex coefficients, the imaginary unit is one
/// unknown more, and the conjugate system's solutions are here too.
pub(crate) struct RootParts {
    parts: Vec<RootPart<BigInt>>,
    scales: Vec<i64>,
}

impl RootParts {
    /// The number of solutions, with multiplicity; with complex coefficients, twice that.
    fn count(&self) -> usize {
        self.parts.iter().map(|part| part.multiplicity * (part.f.len() - 1)).sum()
    }
}

impl Context<'_> {
    /// The solutions of multiplicity `least` or more of an exact system that has finitely many.
    pub(crate) fn represent(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        least: usize,
    ) -> Result<RootParts, Error> {
        let (_, parts) = if system.is_real() {
            self.lift(system, modular, least)?
        } else {
            let extended = system.extended(self.control)?;
            let modular = self.modular_basis(&extended)?;
            self.lift(&extended, &modular, least)?
        };
        Ok(RootParts { parts, scales: system.scales.clone() })
    }

    /// A box for each solution, with `accuracy` correct bits; fewer boxes if precision runs out.
    pub(crate) fn enclose(&mut self, all: &RootParts, accuracy: u64) -> Result<Roots, Error> {
        let (mut extra, scales) = (64, &all.scales);
        'sharper: while extra <= GREATEST_PRECISION {
            let (bits, mut roots) = (accuracy + extra, Roots::default());
            extra *= 4;
            for part in &all.parts {
                let Some(boxes) = self.boxes(part, bits)? else { continue 'sharper };
                for mut root in boxes {
                    if let Some(unit) = root.point.get(scales.len()) {
                        let discs = LongDiscs::new(bits);
                        let i = discs.enclose(&Measurement::imaginary_unit());
                        match [discs.sub(unit, &i), discs.add(unit, &i)].map(|gap| discs.holds_zero(&gap)) {
                            [true, true] => continue 'sharper,
                            [false, _] => continue,
                            _ => {
                                root =
                                    Root::new(root.point[..scales.len()].to_vec(), root.multiplicity, false)
                            }
                        }
                    }
                    if !root.is_known_to(accuracy, scales) || !roots.insert(root) {
                        continue 'sharper;
                    }
                }
            }
            return Ok(roots);
        }
        Ok(Roots::default())
    }

    /// The solutions of one part, from its certified roots; `None` if `bits` are too few.
    fn boxes(&mut self, part: &RootPart<BigInt>, bits: u64) -> Result<Option<Vec<Root>>, Error> {
        let terms = (0..).zip(&part.f).map(|(k, c)| Ok((c.clone().into(), Monomial::from_powers([(0, k)])?)));
        let f = ring(Rationals, 1)?.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)?;
        let system = Problem::new(1, &[f], &[], self.control)?.scaled(self.control)?;
        let found = self.with_accuracy(bits).exact(&system)?;

        let discs = LongDiscs::new(bits + 16);
        let rounded = |a: &[BigInt]| a.iter().map(|c| discs.integer(c)).collect::<Vec<_>>();
        let slope = rounded(&part.slope());
        let numerators: Vec<_> = part.numerators.iter().map(|a| rounded(a)).collect();
        let mut boxes = Vec::new();
        for root in &found.list {
            self.control.check()?;
            let t =
                discs.mul(&root.point[0], &gb_arith::LongDisc::point(1.into(), 0.into(), system.scales[0]));
            let Some(inverse) = discs.inv(&evaluate(&discs, &slope, &t)) else { return Ok(None) };
            let point = numerators.iter().map(|a| discs.mul(&evaluate(&discs, a, &t), &inverse));
            // The coefficients are rational, so a real t gives a real solution, and no other t does.
            boxes.push(Root::new(point.collect(), part.multiplicity, root.real));
        }
        Ok((boxes.len() == part.f.len() - 1).then_some(boxes))
    }
}
