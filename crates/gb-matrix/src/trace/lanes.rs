//! A trace run again for many primes, or for many inputs, with one in each vector lane.

use std::sync::atomic::{AtomicU16, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use gb_arith::PrimeField;
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList};

use super::lane_block::LaneTail;
use super::lane_matrix::LaneReduction;
use super::record::{Trace, TraceStep};
use super::replay::monic_tail;
use crate::kernel::primes::{Images16, LANES, PrimeLanes};
use crate::kernel::simd::Instructions;
use crate::parallel;
use crate::store::Job;

/// Fewer systems than this are replayed sooner one by one.
const FEWEST_LANES: usize = 4;

/// A prime, and the polynomials modulo it.
type ModularSystem<'a> = (PrimeField, &'a [Polynomial<u64>]);
type Results = Result<Vec<Option<PolynomialList<u64>>>, Error>;

impl Trace {
    /// [`replay_primes`](Self::replay_primes) takes about as long for this many as for four.
    #[doc(hidden)]
    pub const LANES: usize = LANES;

    /// [`replay`](Self::replay) of each system. Their primes may be different or the same.
    #[doc(hidden)]
    pub fn replay_primes(&self, systems: &[ModularSystem], control: &Control) -> Results {
        self.prune(control)?;
        let steps = self.steps();
        let suits = systems.iter().all(|(field, _)| PrimeLanes::takes(field))
            && steps.iter().all(|step| {
                !matches!(**step, TraceStep::Signed { .. } | TraceStep::Reduce(Job::Echelon(_), _))
            });
        let is_lanes = |count: usize| suits && count >= FEWEST_LANES;
        let batches: Vec<_> = systems.chunks(if is_lanes(systems.len()) { LANES } else { 1 }).collect();
        let replayed = parallel::map(batches.len(), &|number| match batches[number] {
            batch if is_lanes(batch.len()) => self.replay_in_lanes(batch, &steps, control),
            few => few.iter().map(|&(field, inputs)| self.replay(field, inputs, control)).collect(),
        })?;
        Ok(replayed.into_iter().flatten().collect())
    }

    /// For each step, the stored rows that no later one uses and the result lacks.
    fn spent_rows(&self, steps: &[Arc<TraceStep>]) -> Vec<Vec<usize>> {
        let mut is_used = vec![false; steps.iter().map(|step| step.new_rows()).sum()];
        self.layout.rows().for_each(|row| is_used[row.index()] = true);
        let mut spent = vec![Vec::new(); steps.len()];
        for (step, spent) in steps.iter().zip(&mut spent).rev() {
            let TraceStep::Reduce(_, matrices) = &**step else { continue };
            let rows = matrices.iter().flat_map(|(matrix, _)| matrix.rows.iter().chain(&matrix.pivots));
            spent.extend(
                rows.map(|row| row.source.index()).filter(|&row| !std::mem::replace(&mut is_used[row], true)),
            );
        }
        spent
    }

    fn replay_in_lanes(
        &self,
        systems: &[ModularSystem],
        steps: &[Arc<TraceStep>],
        control: &Control,
    ) -> Results {
        let (fields, all) =
            (Vec::from_iter(systems.iter().map(|(field, _)| *field)), u16::MAX >> (LANES - systems.len()));
        let (lanes, fitting, rooms) =
            (&PrimeLanes::new(&fields, Instructions::detect()), &AtomicU16::new(all), &Mutex::default());
        let (mut stored, mut inputs) = (Vec::new(), 0);
        for (step, spent) in steps.iter().zip(self.spent_rows(steps)) {
            if let TraceStep::Insert(monomials) = &**step {
                stored.push(input(lanes, systems, (inputs, monomials), fitting));
                inputs += 1;
            } else if let TraceStep::Reduce(_, matrices) = &**step {
                let reduction = LaneReduction { lanes, stored: &stored, fitting, rooms, control };
                let new =
                    parallel::map(matrices.len(), &|at| reduction.run(&matrices[at].0, &matrices[at].1))?;
                stored.extend(new.into_iter().flatten());
            }
            spent.into_iter().for_each(|row| stored[row] = LaneTail::default());
        }
        let (listed, fitting) = (Arc::new((lanes.clone(), self.layout.take(stored))), fitting.load(Relaxed));
        let list = |(lane, &(field, own)): (usize, &ModularSystem)| {
            let listed = listed.clone();
            let entry = move |index: usize, position: usize| listed.0.get(&listed.1[index][position], lane);
            (fitting >> lane & 1 == 1 && own.len() == inputs).then(|| self.layout.list_by(field, entry))
        };
        Ok(systems.iter().enumerate().map(list).collect())
    }
}

/// The monic tail of one polynomial of each system, which should have these monomials.
fn input(
    lanes: &PrimeLanes,
    systems: &[ModularSystem],
    (number, monomials): (usize, &[Monomial]),
    fitting: &AtomicU16,
) -> LaneTail {
    let mut tail = vec![Images16::default(); monomials.len() - 1];
    for (lane, (field, polynomials)) in systems.iter().enumerate() {
        let own = monic_tail(field, polynomials.get(number), monomials);
        fitting.fetch_and(!(u16::from(own.is_none()) << lane), Relaxed);
        tail.iter_mut()
            .zip(own.unwrap_or_default())
            .for_each(|(images, value)| lanes.set(images, lane, value));
    }
    tail.into()
}
