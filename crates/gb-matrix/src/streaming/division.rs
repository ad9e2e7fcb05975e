//! Twelve combinations of some multiples, divided by the reducers in one pass.

use gb_arith::{Field, PrimeField};
use gb_poly::{Control, Error, Limit};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::terms::PendingTerms;
use crate::echelon::strategy::{Strategy, zeros_needed};
use crate::kernel::scatter::{STREAM_LANES, StreamValues};
use crate::storage::shape::{Multiple, Row, Shapes};
use crate::store::{Erased, Job, Outcome, Store};
use crate::symbolic::columns::Monomials;
use crate::symbolic::matrix::{Draft, Matrix, MatrixRow, Strip};
use crate::symbolic::packed::PackedReducers;

/// Roughly the nanoseconds that one term takes, and one entry of a pivot.
const TERM_WORK: u64 = 150;
const ENTRY_WORK: u64 = 6;
/// Work is reported once it comes to this much.
const REPORTED_WORK: u64 = 50_000;

/// Modulo a smaller prime terms would too often cancel by chance, and the recording suit no other prime.
const LEAST_RECORDED_PRIME: u64 = 1 << 29;

pub(crate) struct Streaming<'a> {
    pub(crate) reducers: &'a PackedReducers<'a>,
    pub(crate) shapes: &'a Shapes,
    pub(crate) store: &'a dyn Store,
    pub(crate) control: &'a Control,
    /// Whether to write down the matrix that the pass amounts to.
    pub(crate) is_recorded: bool,
}

/// The terms that a pass met, the pivots among them, and the entries of those.
#[derive(Clone, Copy, Default)]
pub(crate) struct StreamSize {
    pub(crate) terms: usize,
    pub(crate) pivots: usize,
    pub(crate) entries: usize,
}

/// What a pass gave.
pub(crate) struct Streamed {
    pub(crate) size: StreamSize,
    /// Its columns are positions among `monomials`.
    pub(crate) outcome: Outcome,
    pub(crate) tails: Erased,
    pub(crate) monomials: Monomials,
    /// The matrix, and the column there of each of `monomials`. A term that cancelled is a free column,
    /// so a replay in which it does not cancel finds a term too many.
    pub(crate) recorded: Option<(Matrix, Vec<u32>)>,
}

struct Pass<'a> {
    streaming: &'a Streaming<'a>,
    known: &'a [[u64; 2]],
    pending: PendingTerms<'a>,
    draft: Draft,
    row: Vec<u32>,
    work: u64,
}

/// The terms that no reducer took, descending.
#[derive(Default)]
struct StreamRemainder {
    size: StreamSize,
    keys: Vec<[u64; 2]>,
    values: Vec<StreamValues>,
    /// How many free columns came before each.
    positions: Vec<u32>,
}

impl Streaming<'_> {
    /// `None` if the field or the keys do not suit, or if `multiples` give too many rows for the lanes.
    pub(crate) fn run(&self, multiples: &[Multiple], strategy: Strategy) -> Result<Option<Streamed>, Error> {
        let (Some(field), 2) = (self.store.small_field(), self.reducers.packing.words) else {
            return Ok(None);
        };
        if self.is_recorded && field.characteristic() < LEAST_RECORDED_PRIME {
            return Ok(None);
        }
        let zeros = zeros_needed((field.characteristic() as f64).log2());
        let mut random = match strategy {
            _ if multiples.len() <= STREAM_LANES => None,
            Strategy::Random(seed) if zeros <= STREAM_LANES / 2 => Some(SmallRng::seed_from_u64(seed)),
            _ => return Ok(None),
        };
        let packing = self.reducers.packing;
        let (known, prime) = (self.reducers.keys.as_chunks().0, field.characteristic() as i32);
        let pending = PendingTerms::new(
            known,
            [packing.guards[0], packing.guards[1]],
            [packing.flips[0], packing.flips[1]],
            prime,
        );
        let mut pass =
            Pass { streaming: self, known, pending, draft: Draft::default(), row: Vec::new(), work: 0 };
        let loaded = multiples.iter().enumerate().try_for_each(|(position, multiple)| {
            let factor = std::array::from_fn(|lane| match &mut random {
                Some(random) => random.random_range(0..prime),
                None => i32::from(lane == position),
            });
            pass.load(*multiple, position, &factor)
        });
        let remainder = match loaded.and_then(|()| pass.divide()) {
            Err(Error::Limit(Limit::Size(_))) => return Ok(None),
            remainder => remainder?,
        };
        let draft = { pass }.draft;
        let (outcome, tails) = self.echelon(field, &remainder.values, multiples.len().min(STREAM_LANES))?;
        if random.is_some() && outcome.leads.len() + zeros > STREAM_LANES {
            return Ok(None);
        }
        let recorded = self.is_recorded.then(|| draft.arrange().0).map(|matrix| {
            let columns =
                remainder.positions.iter().rev().map(|before| matrix.free as u32 - 1 - before).collect();
            (matrix, columns)
        });
        let keys = remainder
            .keys
            .iter()
            .rev()
            .flat_map(|key| [key[0] ^ packing.flips[0], key[1] ^ packing.flips[1]]);
        Ok(Some(Streamed {
            size: remainder.size,
            outcome,
            tails,
            monomials: Monomials::Packed(packing.clone(), keys.collect()),
            recorded,
        }))
    }

    /// The reduced echelon form of the first `used` lanes, as rows for the store.
    fn echelon(
        &self,
        field: PrimeField,
        descending: &[StreamValues],
        used: usize,
    ) -> Result<(Outcome, Erased), Error> {
        let mut store = <dyn Store>::new(&field);
        for lane in 0..used {
            store.push::<PrimeField>(descending.iter().rev().map(|values| values[lane] as u64).collect());
        }
        let matrix = Matrix::of_dense_rows(vec![descending.len() as u32; used]);
        store.reduce(&matrix, Job::Echelon(Strategy::Exhaustive), self.control)
    }
}

impl Pass<'_> {
    fn load(&mut self, multiple: Multiple, position: usize, factor: &StreamValues) -> Result<(), Error> {
        let (multiplier, lead) =
            (self.known[multiple.multiplier.index()], self.streaming.shapes.rows[multiple.row.index()].lead);
        self.pending.subtract((multiplier, &[lead], &[1]), factor, &mut self.draft.columns)?;
        let place = self.draft.columns.pop().expect("the lead has a place");
        let row = self.subtract_tail(multiple.row, multiplier, place, factor)?;
        self.draft.rows.extend(row.map(|row| (row, position)));
        Ok(())
    }

    fn divide(&mut self) -> Result<StreamRemainder, Error> {
        let Streaming { reducers, control, is_recorded, .. } = *self.streaming;
        let (mut remainder, mut free, mut scratch, mut room) = (StreamRemainder::default(), 0, Vec::new(), 0);
        while let Some(place) = self.pending.pop() {
            let term = self.pending.terms[place as usize];
            if is_recorded {
                self.draft.ascending.push(place)
            } else {
                self.pending.vacant.push(place)
            }
            self.work += TERM_WORK;
            remainder.size.terms += 1;
            if term.values().iter().fold(0, |any, value| any | value) == 0 {
                free += 1;
            } else if let Some((row, multiplier)) = reducers.pivot(&term.key(), &mut scratch) {
                let pivot = self.subtract_tail(row, multiplier, place, term.values())?;
                self.draft.pivots.extend(pivot);
                remainder.size.pivots += 1;
                remainder.size.entries += self.row.len();
            } else {
                remainder.keys.push(term.key());
                remainder.values.push(*term.values());
                remainder.positions.push(free);
                free += 1;
            }
            if self.pending.terms.capacity() > room.max(1 << 16) {
                room = self.pending.terms.capacity();
                control.reserve(size_of_val(&self.pending.terms[..]))?;
            }
        }
        self.draft.ascending.reverse();
        control.spend(self.work).map(|()| remainder)
    }

    /// Subtracts the tail of a multiple, and gives it as a row of the matrix if that is recorded.
    fn subtract_tail(
        &mut self,
        source: Row,
        multiplier: [u64; 2],
        lead: u32,
        factor: &StreamValues,
    ) -> Result<Option<MatrixRow>, Error> {
        let Streaming { shapes, store, control, is_recorded, .. } = *self.streaming;
        let tail = shapes.tail(source);
        store.residues(source, &mut self.row);
        self.pending.subtract((multiplier, tail, &self.row), factor, &mut self.draft.columns)?;
        if !is_recorded {
            self.draft.columns.clear();
        }
        self.work += ENTRY_WORK * tail.len() as u64;
        if self.work > REPORTED_WORK {
            control.spend(std::mem::take(&mut self.work))?;
        }
        Ok(is_recorded.then(|| {
            let (strip, length) = (self.draft.strips.len() as u32, tail.len() as u32);
            self.draft.strips.push(Strip { offset: self.draft.columns.len() - tail.len(), length });
            MatrixRow { source, lead, strip, length }
        }))
    }
}
