//! The last few solutions, from the traces and all the others.
//!
//! The sum of v·tᵏ over all solutions is a trace: a rational number, and a short one for small k. Less the
//! same sum over the known solutions, it is the sum over the missing ones. Those few sums give a
//! representation of them alone, in floats, however ill-conditioned they are.

use gb_arith::float::{Complex, Fixed, Floats, Long, Real};
use gb_arith::univariate::evaluate;
use gb_arith::{BigRational, Field};
use gb_poly::{Control, Error, parallel};
use rand::Rng;

use super::RootParts;
use super::traces::{Traces, from_power_sums, numerator};
use crate::Context;
use crate::certify::{Evaluator, Polydisc, Root, Roots, admit, newton};
use crate::eigen::polynomial_roots;
use crate::modular::ModularBasis;
use crate::route::Route;
use crate::system::Problem;

/// The traces get longer with each missing solution. Past this many, eigenvectors are cheaper.
const MOST_MISSING: usize = 16;
/// Each precision costs Newton's method on every known solution.
const PRECISIONS: [u64; 3] = [Fixed::BITS, 1024, 4096];
/// Weights up to this give two of a few solutions the same t very seldom.
const WEIGHTS: u64 = 1 << 10;

/// t, as its weights, and the traces of v·tᵏ: first for v = 1, then for each unknown.
struct ExactSums {
    weights: Vec<u64>,
    rows: Vec<Vec<BigRational>>,
}

impl ExactSums {
    /// Guesses for the solutions that are not `known`.
    fn missing<R: Real>(
        &self,
        floats: &Floats<R>,
        system: &Problem,
        known: &[Root],
        control: &Control,
    ) -> Result<Vec<Polydisc>, Error> {
        let (equations, unit) = (Evaluator::new(floats, system), [floats.double(0.0, 1.0)]);
        let sharpened = |root: &Root| {
            let x: Vec<_> = root.point.iter().map(|disc| floats.round(disc)).collect();
            let better =
                if root.multiplicity == 1 { newton(&equations, x.clone(), &unit, control)? } else { None };
            Ok(better.map_or(x, |better| better.0))
        };
        let points = parallel::map(known, sharpened).into_iter().collect::<Result<Vec<_>, Error>>()?;
        let weights: Vec<_> = self.weights.iter().map(|&weight| floats.integer(&weight.into())).collect();
        let mut sums: Vec<Vec<_>> =
            self.rows.iter().map(|row| row.iter().filter_map(|c| floats.rational(c)).collect()).collect();
        for (x, root) in points.iter().zip(known) {
            let (t, mut power) = (floats.dot(&weights, x), floats.double(-(root.multiplicity as f64), 0.0));
            for k in 0..sums[0].len() {
                sums[0][k] = sums[0][k].add(&power);
                sums[1..].iter_mut().zip(x).for_each(|(row, x)| row[k].add_product(x, &power));
                power = power.mul(&t);
            }
        }
        let f = from_power_sums(floats, &sums[0]);
        let numerators: Vec<_> = sums.iter().map(|row| numerator(floats, &f, row)).collect();
        let point = |t: &Complex<R>| {
            let inverse = evaluate(floats, &numerators[0], t).recip()?;
            Some(numerators[1..].iter().map(|g| evaluate(floats, g, t).mul(&inverse).lengthen()).collect())
        };
        Ok(polynomial_roots(floats, &f, control)?.iter().filter_map(point).collect())
    }
}

impl Context<'_> {
    /// Adds to the `roots` of a square system, if it is real and only a few of many are missing. It gives
    /// up on traces that need more than so many `primes`.
    pub(crate) fn by_traces(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        multiple: &RootParts,
        (degree, primes): (usize, usize),
        roots: &mut Roots,
    ) -> Result<(), Error> {
        if !self.routes.allow(Route::Traces) {
            return Ok(());
        }
        let mut known: Vec<_> =
            roots.as_slice().iter().filter(|root| root.multiplicity == 1).cloned().collect();
        let (simple, missing) = (known.len(), degree.saturating_sub(known.len() + multiple.count()));
        if !(1..=MOST_MISSING.min(degree / 4)).contains(&missing) || !system.is_real() || system.unknowns == 1
        {
            return Ok(());
        }
        let weights: Vec<_> = (0..system.unknowns).map(|_| self.random.random_range(1..WEIGHTS)).collect();
        let series = |traces: &Traces<_>| traces.series(&weights, missing).map(Some);
        let lengths = vec![missing + 1; system.unknowns + 1];
        let lifted =
            self.lift_from_traces((system, modular), (&lengths, None), primes, &series, &mut |rows| {
                Ok(Some(rows))
            })?;
        let Some(sums) = lifted.map(|rows| ExactSums { weights, rows }) else { return Ok(()) };
        for bits in PRECISIONS {
            known.splice(simple.., self.enclose(multiple, bits)?.into_vec());
            crate::begin(self.control, "completing by traces");
            let guesses = match bits {
                Fixed::BITS => sums.missing(&Floats::<Fixed>::new(bits), system, &known, self.control)?,
                _ => sums.missing(&Floats::<Long>::new(bits), system, &known, self.control)?,
            };
            admit(system, guesses, bits..=bits, self.accuracy, roots, self.control)?;
            if roots.count() >= degree {
                break;
            }
        }
        Ok(())
    }
}
