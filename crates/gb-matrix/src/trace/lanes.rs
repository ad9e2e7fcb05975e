//! A trace run again for many primes, or for many inputs, with one in each vector lane.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use gb_arith::PrimeField;
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList};

use super::lane_block::LaneTail;
use super::lane_matrix::LaneReduction;
use super::pruning::{Portion, Replayed, prune};
use super::record::{Trace, TraceStep};
use super::replay::{Replay, Rigour, monic_tail};
use crate::kernel::primes::{Images16, LANES, PrimeLanes};
use crate::kernel::simd::Instructions;
use crate::parallel;
use crate::store::Store;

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
        let suits = systems.len() >= FEWEST_LANES
            && systems.iter().all(|(field, _)| PrimeLanes::takes(field))
            && !self.steps.iter().any(|step| matches!(step, TraceStep::Signed { .. }));
        let whole = if suits { self.whole_portions(systems[0], control)? } else { None };
        let batches: Vec<_> = systems.chunks(if whole.is_some() { LANES } else { 1 }).collect();
        let replayed = parallel::map(batches.len(), &|number| match (batches[number], whole) {
            (batch, Some(whole)) if batch.len() >= FEWEST_LANES => {
                self.replay_in_lanes(batch, whole, control)
            }
            (few, _) => few.iter().map(|&(field, inputs)| self.replay(field, inputs, control)).collect(),
        })?;
        Ok(replayed.into_iter().flatten().collect())
    }

    /// For each matrix, rows that span the others. They are found once, by a replay of one system.
    fn whole_portions(
        &self,
        (field, inputs): ModularSystem,
        control: &Control,
    ) -> Result<Option<&[Portion]>, Error> {
        if self.whole.get().is_none() {
            let mut replay = Replay::new(field, inputs.into(), Rigour::Selecting);
            if replay.follow(&self.steps, control)? {
                self.whole.get_or_init(|| replay.portions);
            }
        }
        Ok(self.whole.get().map(Vec::as_slice))
    }

    fn replay_in_lanes(&self, systems: &[ModularSystem], whole: &[Portion], control: &Control) -> Results {
        let (fields, all) =
            (Vec::from_iter(systems.iter().map(|(field, _)| *field)), u16::MAX >> (LANES - systems.len()));
        let (lanes, fitting, rooms) =
            (&PrimeLanes::new(&fields, Instructions::detect()), &AtomicU16::new(all), &Mutex::default());
        let pruned = self.pruned.get();
        let (mut portions, mut stored, mut inputs, mut replayed) =
            (pruned.map_or(whole, Vec::as_slice), Vec::new(), 0, Vec::new());
        for step in &self.steps {
            if let TraceStep::Insert(monomials) = step {
                stored.push(input(lanes, systems, (inputs, monomials), fitting));
                inputs += 1;
            } else if let TraceStep::Reduce(_, matrices) = step {
                let portions = portions.split_off(..matrices.len()).unwrap_or_default();
                let reduction = LaneReduction { lanes, stored: &stored, fitting, rooms, control };
                let new = parallel::map(matrices.len(), &|at| {
                    reduction.run(&matrices[at].0, &portions[at], &matrices[at].1)
                })?;
                for (((tails, dependencies), (_, outcome)), portion) in
                    new.into_iter().zip(matrices).zip(portions)
                {
                    replayed.extend(pruned.is_none().then_some(Replayed {
                        first: stored.len(),
                        outcome,
                        portion,
                        dependencies,
                    }));
                    stored.extend(tails);
                }
            }
        }
        let (mut is_listed, fitting) = (vec![false; stored.len()], fitting.load(Relaxed));
        self.layout.rows().for_each(|row| is_listed[row.index()] = true);
        if pruned.is_none() && fitting == all {
            self.pruned.get_or_init(|| prune(&replayed, is_listed.clone()));
        }
        let listed = stored.into_iter().zip(is_listed).map(|(tail, is_listed)| tail.filter(|_| is_listed));
        let fits = |lane: usize| fitting >> lane & 1 == 1 && systems[lane].1.len() == inputs;
        let stores = separate(lanes, &fields, listed).into_iter().enumerate();
        Ok(stores
            .map(|(lane, store)| fits(lane).then(|| store.into_list::<PrimeField>(&self.layout)))
            .collect())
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
    Some(tail.into())
}

/// A store for each lane.
fn separate(
    lanes: &PrimeLanes,
    fields: &[PrimeField],
    tails: impl Iterator<Item = LaneTail>,
) -> Vec<Box<dyn Store>> {
    let mut stores: Vec<_> = fields.iter().map(<dyn Store>::new).collect();
    for tail in tails {
        for (lane, store) in stores.iter_mut().enumerate() {
            match &tail {
                Some(tail) => {
                    store.push::<PrimeField>(tail.iter().map(|images| lanes.get(images, lane)).collect())
                }
                None => store.push_discarded(),
            }
        }
    }
    stores
}
