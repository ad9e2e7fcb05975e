//! A trace run again for many primes, or for many inputs, with one in each vector lane.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use gb_arith::PrimeField;
use gb_poly::{Control, Error, Polynomial, PolynomialList};

use super::lane_matrix::{LaneReduction, LaneTail};
use super::record::{Trace, TraceStep};
use super::replay::{Replay, Rigour, monic_tail};
use crate::kernel::primes::{Images16, LANES, PrimeLanes};
use crate::kernel::simd::Instructions;
use crate::parallel;
use crate::store::Store;
use crate::symbolic::matrix::MatrixRow;

/// Fewer systems than this are replayed sooner one by one.
const FEWEST_LANES: usize = 4;

/// A prime, and the polynomials modulo it.
type ModularSystem<'a> = (PrimeField, &'a [Polynomial<u64>]);
type Replayed = Option<PolynomialList<u64>>;

impl Trace {
    /// [`replay_primes`](Self::replay_primes) takes about as long for this many as for four.
    #[doc(hidden)]
    pub const LANES: usize = LANES;

    /// [`replay`](Self::replay) of each system. Their primes may be different or the same.
    #[doc(hidden)]
    pub fn replay_primes(
        &self,
        systems: &[ModularSystem],
        control: &Control,
    ) -> Result<Vec<Replayed>, Error> {
        let is_of_f4 = !self.steps.iter().any(|step| matches!(step, TraceStep::Signed { .. }));
        let suits = is_of_f4
            && systems.len() >= FEWEST_LANES
            && systems.iter().all(|(field, _)| PrimeLanes::takes(field));
        let useful = if suits { self.useful_rows(systems[0], control)? } else { None };
        let (size, useful) = useful.map_or((1, &[][..]), |useful| (LANES, useful));
        let batches: Vec<_> = systems.chunks(size).collect();
        let replayed = parallel::map(batches.len(), &|number| match batches[number] {
            few @ [_] | few @ [_, _] => {
                few.iter().map(|&(field, inputs)| self.replay(field, inputs, control)).collect()
            }
            batch => self.replay_in_lanes(batch, useful, control),
        })?;
        Ok(replayed.into_iter().flatten().collect())
    }

    /// For each matrix, rows that span the others. They are found once, by a replay of `system`.
    fn useful_rows(
        &self,
        (field, inputs): ModularSystem,
        control: &Control,
    ) -> Result<Option<&[Vec<MatrixRow>]>, Error> {
        if self.useful_rows.get().is_none() {
            let mut replay = Replay::new(field, inputs.into(), Rigour::Selecting);
            if replay.follow(&self.steps, control)? {
                self.useful_rows.get_or_init(|| replay.useful_rows);
            }
        }
        Ok(self.useful_rows.get().map(Vec::as_slice))
    }

    fn replay_in_lanes(
        &self,
        systems: &[ModularSystem],
        useful: &[Vec<MatrixRow>],
        control: &Control,
    ) -> Result<Vec<Replayed>, Error> {
        let fields: Vec<_> = systems.iter().map(|(field, _)| *field).collect();
        let (lanes, fitting) = (
            &PrimeLanes::new(&fields, Instructions::detect()),
            &AtomicU16::new(u16::MAX >> (LANES - systems.len())),
        );
        let (mut stored, mut useful, mut inputs, spare) =
            (Vec::<LaneTail>::new(), useful, 0, &Mutex::default());
        for step in &self.steps {
            if let TraceStep::Insert(monomials) = step {
                let mut tail = vec![Images16::default(); monomials.len() - 1];
                for (lane, (field, polynomials)) in systems.iter().enumerate() {
                    let own = monic_tail(field, polynomials.get(inputs), monomials);
                    fitting.fetch_and(!(u16::from(own.is_none()) << lane), Relaxed);
                    tail.iter_mut()
                        .zip(own.unwrap_or_default())
                        .for_each(|(images, value)| lanes.set(images, lane, value));
                }
                stored.push(tail.into());
                inputs += 1;
            } else if let TraceStep::Reduce(_, matrices) = step {
                let rows = useful.split_off(..matrices.len()).unwrap_or_default();
                let reduction = LaneReduction { lanes, stored: &stored, fitting, spare, control };
                let new = parallel::map(matrices.len(), &|at| {
                    reduction.run(&matrices[at].0, &rows[at], &matrices[at].1)
                })?;
                stored.extend(new.into_iter().flatten());
            }
        }
        let fits = |lane: usize| fitting.load(Relaxed) >> lane & 1 == 1 && systems[lane].1.len() == inputs;
        let stores = self.separate(lanes, &fields, stored).into_iter().enumerate();
        Ok(stores
            .map(|(lane, store)| fits(lane).then(|| store.into_list::<PrimeField>(&self.layout)))
            .collect())
    }

    /// A store for each lane, with the rows of the result.
    fn separate(
        &self,
        lanes: &PrimeLanes,
        fields: &[PrimeField],
        stored: Vec<LaneTail>,
    ) -> Vec<Box<dyn Store>> {
        let mut stores: Vec<_> = fields.iter().map(<dyn Store>::new).collect();
        let mut is_listed = vec![false; stored.len()];
        self.layout.rows().for_each(|row| is_listed[row.index()] = true);
        for (tail, is_listed) in stored.into_iter().zip(is_listed) {
            let tail = if is_listed { &tail[..] } else { &[] };
            for (lane, store) in stores.iter_mut().enumerate() {
                store.push::<PrimeField>(tail.iter().map(|images| lanes.get(images, lane)).collect());
            }
        }
        stores
    }
}
