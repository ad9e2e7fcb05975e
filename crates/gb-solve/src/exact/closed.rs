//! Exact answers: the representation of all solutions, and closed forms for the coordinates of degree 1 or 2.
//!
//! A coordinate's equation h is guessed from its digits, and then proved. The roots of f at which h vanishes
//! are those of a common divisor. If that has as many roots as there are boxes on which h can vanish, then h
//! vanishes in each.

use gb_arith::univariate::{Univariate, evaluate};
use gb_arith::{
    Approximate, BigInt, BigRational, Field, LongDisc, LongDiscs, Magnitude, Measurement, PrimeField,
    Rationals,
};
use gb_poly::{Error, Monomial, parallel};
use hashbrown::HashMap;
use num_traits::{Signed, Zero};

use super::RootPart;
use super::lift::{cleared, lift_rows};
use super::relation::{bits_needed, relation};
use super::substitution::divides;
use crate::certify::Root;
use crate::solutions::{ClosedForm, Enclosure, Representation};
use crate::system::{Problem, ring};
use crate::{Context, Options};

/// Closed forms are looked for with coefficients of so many bits, divided by the number of solutions.
const HEIGHT_BUDGET: u64 = 1 << 14;
/// But always with so many.
const LEAST_HEIGHT: u64 = 64;
/// A divisor of f is no longer than f, so this is never reached unless the primes are unlucky.
const MOST_PRIMES: usize = 1 << 12;

/// One solution of the system over Q, to many digits.
struct SharpSolution {
    point: Vec<Measurement>,
    root: Root,
    forms: Vec<Option<ClosedForm>>,
}

fn boxed(discs: &LongDiscs, point: &[Measurement], multiplicity: usize) -> Root {
    Root::new(point.iter().map(|x| discs.enclose(x)).collect(), multiplicity, false)
}

impl Context<'_> {
    /// Adds closed forms and representations to the complete answer to `system`, which is exact and not scaled.
    pub(crate) fn make_exact(&mut self, system: &Problem, answer: &mut Enclosure) -> Result<(), Error> {
        let rational = system.over_rationals(self.control)?;
        let modular = self.modular_basis(&rational)?;
        let (weights, parts) = self.lift(&rational, &modular, 1)?;
        let count: usize = parts.iter().map(|part| part.f.len() - 1).sum();
        let longest = parts
            .iter()
            .flat_map(|part| part.numerators.iter().chain([&part.f]))
            .flatten()
            .map(BigInt::bits)
            .max();
        let height = (longest.unwrap_or(0) + 16).min((HEIGHT_BUDGET / count as u64).max(LEAST_HEIGHT));
        // The coordinates themselves may have as many bits before the point.
        let discs = LongDiscs::new(bits_needed(height) + 2 * height);
        let mut sharp = self.sharp_solutions(&rational, &discs)?;
        for part in &parts {
            let mut own: Vec<_> =
                sharp.iter_mut().filter(|one| one.root.multiplicity == part.multiplicity).collect();
            if own.len() != part.f.len() - 1 {
                return Err(Error::Undecided(
                    "the solutions were not all told apart within the limits".to_owned(),
                ));
            }
            (0..system.unknowns).try_for_each(|x| self.close(part, x, &mut own, height, &discs))?;
        }
        let parameters = self.parameters(&sharp, &weights, &discs);
        let unit = Vec::from_iter((!system.is_real()).then(Measurement::imaginary_unit));
        for solution in &mut answer.boxes {
            let root = boxed(&discs, &[solution.point(), &unit].concat(), 1);
            let met: Vec<_> =
                sharp.iter().zip(&parameters).filter(|(one, _)| one.root.may_meet(&root)).collect();
            let [(one, parameter)] = met[..] else {
                return Err(Error::Undecided(
                    "a box could not be matched with its exact solution".to_owned(),
                ));
            };
            (solution.closed_forms, solution.parameter) =
                (one.forms[..system.unknowns].to_vec(), parameter.clone());
        }
        let published = |RootPart { multiplicity, f, mut numerators }: RootPart<BigInt>| {
            numerators.truncate(system.unknowns);
            Representation { multiplicity, weights: weights.clone(), polynomial: f, numerators }
        };
        answer.representations = parts.into_iter().map(published).collect();
        Ok(())
    }

    fn sharp_solutions(&mut self, system: &Problem, discs: &LongDiscs) -> Result<Vec<SharpSolution>, Error> {
        let options = Options {
            digits: (discs.precision() * 3 / 10) as u32,
            seed: self.options.seed,
            ..Options::default()
        };
        let all = crate::solve(system.unknowns, &system.equations, &[], &options, self.control)?;
        let sharp = |one: &crate::Solution| SharpSolution {
            point: one.point().to_vec(),
            root: boxed(discs, one.point(), one.multiplicity()),
            forms: vec![None; system.unknowns],
        };
        Ok(all.iter().map(sharp).collect())
    }

    /// For each solution a disc about t that holds no other root, with no more digits than that needs or were asked for.
    fn parameters(
        &self,
        all: &[SharpSolution],
        weights: &[u64],
        discs: &LongDiscs,
    ) -> Vec<Option<Measurement>> {
        let weights: Vec<_> = weights.iter().map(|&weight| discs.integer(&weight.into())).collect();
        let sums: Vec<_> =
            all.iter().map(|one| Root::new(vec![discs.dot(&weights, &one.root.point)], 1, false)).collect();
        let widened = |(k, t): (usize, &Root)| {
            let others =
                sums.iter().enumerate().filter(|other| other.0 != k).map(|other| other.1.distance(t));
            let size = t.outline[0].re().hypot(t.outline[0].im());
            // A gap that `f64` cannot resolve leaves all the digits.
            let room = (others.fold(f64::MAX, f64::min) - size * 1e-14).max(0.0) / 8.0;
            let extra = room.min(size * (-(self.accuracy as f64)).exp2());
            discs.measurement(
                &discs.widen(&t.point[0], Magnitude::new(if extra.is_finite() { extra } else { 0.0 }, 0)),
            )
        };
        sums.iter().enumerate().map(widened).collect()
    }

    /// Sets the closed forms of one unknown, in the solutions of one part.
    fn close(
        &mut self,
        part: &RootPart<BigInt>,
        unknown: usize,
        all: &mut [&mut SharpSolution],
        height: u64,
        discs: &LongDiscs,
    ) -> Result<(), Error> {
        if let ([only], [_, slope]) = (&mut *all, &part.f[..]) {
            let value = BigRational::new(part.numerators[unknown][0].clone(), slope.clone());
            only.forms[unknown] = Some(ClosedForm::of_fraction(value));
            return Ok(());
        }
        let guess =
            |one: &&mut SharpSolution| relation(&one.point[unknown], bits_needed(height), self.control);
        let (guesses, mut proved) =
            (parallel::map(all.iter(), guess).into_iter().collect::<Result<Vec<_>, _>>()?, HashMap::new());
        for (index, h) in guesses.into_iter().enumerate().filter_map(|(index, h)| Some((index, h?))) {
            let enclosed = h.each_ref().map(|c| discs.integer(c));
            let may_vanish =
                |one: &SharpSolution| discs.holds_zero(&evaluate(discs, &enclosed, &one.root.point[unknown]));
            if !proved.contains_key(&h) {
                let suspects = all.iter().filter(|one| may_vanish(one)).count();
                proved.insert(h.clone(), self.vanishes_so_often(part, unknown, &h, suspects)?);
            }
            if proved[&h] && may_vanish(all[index]) {
                all[index].forms[unknown] = chosen_root(&h, &all[index].root.point[unknown], discs);
            }
        }
        Ok(())
    }

    /// Whether h vanishes on one coordinate at `count` of the roots of a part.
    fn vanishes_so_often(
        &mut self,
        part: &RootPart<BigInt>,
        unknown: usize,
        h: &[BigInt],
        count: usize,
    ) -> Result<bool, Error> {
        let terms = (0..).zip(h).map(|(k, c)| Ok((c.clone().into(), Monomial::from_powers([(unknown, k)])?)));
        let h =
            ring(Rationals, part.numerators.len())?.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)?;
        let (value, control) = (part.substituted(&[h], self.control)?.remove(0), self.control);
        let mut divisor = || {
            let ring =
                Univariate { field: PrimeField::random(62, &mut self.random), check: &|| control.check() };
            let [f, value] =
                [&part.f, &value].map(|a| ring.trimmed(a.iter().map(|c| ring.field.integer(c)).collect()));
            Ok::<_, Error>((ring.field, vec![ring.gcd(f, value)?]))
        };
        if divisor()?.1[0].len() != count + 1 {
            return Ok(false);
        }
        let mut images = |primes| {
            let images = (0..primes).map(|_| divisor()).collect::<Result<Vec<_>, _>>()?;
            Ok(images.into_iter().filter(|image| image.1[0].len() == count + 1).collect())
        };
        let mut accept = |rows: Vec<Vec<BigRational>>| {
            let divisor = cleared(&rows[0]);
            Ok((divides(&divisor, &part.f, control)? && divides(&divisor, &value, control)?).then_some(()))
        };
        Ok(lift_rows(&[count + 1], MOST_PRIMES, &mut images, &mut accept, control)?.is_some())
    }
}

/// The root of a + b·x + c·x² that is in `x`, given that one is, unless the disc cannot tell which.
fn chosen_root([a, b, c]: &[BigInt; 3], x: &LongDisc, discs: &LongDiscs) -> Option<ClosedForm> {
    if c.is_zero() {
        return Some(ClosedForm::of_fraction(BigRational::new(-a, b.clone())));
    }
    // 2·c·x + b is a square root of the discriminant, so it lies on an axis.
    let discriminant = b * b - a * c * 4u8;
    let root = discs.add(&discs.mul(&discs.integer(&(c * 2u8)), x), &discs.integer(b));
    let root = discs.measurement(&root)?;
    let part = if discriminant.is_negative() { root.im() } else { root.re() };
    let sign = if part.is_negative() { -1 } else { 1 };
    let half = |numerator: BigInt| BigRational::new(numerator, c * 2u8);
    (discriminant.is_zero() || part.abs() > *root.radius())
        .then(|| ClosedForm::new(half(-b), half(sign.into()), discriminant))
}
