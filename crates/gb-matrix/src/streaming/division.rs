//! Some multiples, or a few combinations of them, divided by the reducers.

use gb_arith::{Field, PrimeField};
use gb_poly::{Control, Error};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::bands::fitting_depth;
use super::pass::Pass;
use crate::echelon::strategy::{Strategy, zeros_needed};
use crate::kernel::scatter::{STREAM_WIDTHS, StreamSums};
use crate::kernel::simd::Instructions;
use crate::storage::shape::{Multiple, Shapes};
use crate::store::{Erased, Job, Outcome, Store};
use crate::symbolic::columns::Monomials;
use crate::symbolic::matrix::Matrix;
use crate::symbolic::numbering::Key;
use crate::symbolic::packed::PackedReducers;
use crate::trace::record::LEAST_GENERIC_PRIME;

/// A pass looks at its rank after this many entries, and then whenever they have doubled. Debug builds
/// look sooner, so that small tests reach that code.
const FIRST_LOOK: usize = if cfg!(debug_assertions) { 1 << 6 } else { 1 << 16 };
/// A pass that has no remainder after this many entries will hardly give a row, and stops recording.
const MOST_RECORDED_IN_VAIN: usize = 32 * FIRST_LOOK;
const EXHAUSTIVE: Job = Job::Echelon(Strategy::Exhaustive);

pub(crate) struct Streaming<'a> {
    pub(crate) reducers: &'a PackedReducers<'a>,
    pub(crate) shapes: &'a Shapes,
    /// That of the run, and those of its companions.
    pub(crate) stores: &'a [&'a dyn Store],
    pub(crate) control: &'a Control,
    /// Whether to write down the matrix that the pass amounts to, if it gives a row.
    pub(crate) is_recorded: bool,
    /// That of the [bands](super::bands).
    pub(crate) depth: u32,
}

/// The terms that a pass met, the pivots among them, and the entries of those.
#[derive(Clone, Copy, Default)]
pub(crate) struct StreamSize {
    pub(crate) terms: usize,
    pub(crate) pivots: usize,
    pub(crate) entries: usize,
    /// The depth of the bands that would have suited it.
    pub(crate) depth: u32,
}

/// What a pass gave.
pub(crate) struct Streamed {
    pub(crate) size: StreamSize,
    /// Its columns are positions among `monomials`.
    pub(crate) outcome: Outcome,
    pub(crate) tails: Erased,
    /// The tails of each companion, unless they have other terms.
    pub(crate) companions: Vec<Option<Erased>>,
    pub(crate) monomials: Monomials,
    /// The matrix, and the column there of each of `monomials`. A term that cancelled is a free column,
    /// so a replay in which it does not cancel finds a term too many.
    pub(crate) recorded: Option<(Matrix, Vec<u32>)>,
}

/// What goes into the lanes of a pass.
#[derive(Clone, Copy)]
pub(super) struct Lanes<'a> {
    pub(super) fields: &'a [PrimeField],
    pub(super) width: usize,
    pub(super) multiples: &'a [Multiple],
    /// The seed of their combinations, and the most new rows that leave zeros enough. Without it each
    /// multiple has a lane.
    pub(super) random: Option<(u64, usize)>,
}

impl Streaming<'_> {
    /// `None` if the field or the keys do not suit, or if `multiples` give too many rows for the lanes.
    /// They are `expected` to give about so many.
    pub(crate) fn run(
        &self,
        multiples: &[Multiple],
        strategy: Strategy,
        expected: f64,
    ) -> Result<Option<Streamed>, Error> {
        let Some(fields) = self.fields() else { return Ok(None) };
        if self.is_recorded && fields[0].characteristic() < LEAST_GENERIC_PRIME {
            return Ok(None);
        }
        let zeros = fields
            .iter()
            .map(|field| zeros_needed((field.characteristic() as f64).log2()))
            .fold(0, usize::max);
        let multiples = &self.without_pivots(multiples);
        for width in STREAM_WIDTHS {
            let random = match strategy {
                _ if multiples.len() <= width => None,
                Strategy::Random(seed) if zeros as f64 + expected <= width as f64 => {
                    Some((seed, width - zeros))
                }
                _ => continue,
            };
            if let Some(streamed) =
                self.attempt(Lanes { fields: &fields, width, multiples, random }, false)?
            {
                return Ok(Some(streamed));
            }
        }
        Ok(None)
    }

    /// The field of each store, if they and the keys suit.
    pub(super) fn fields(&self) -> Option<Vec<PrimeField>> {
        self.stores
            .iter()
            .map(|store| store.small_field().filter(|_| self.reducers.packing.words == 2))
            .collect()
    }

    pub(super) fn lead(&self, &Multiple { row, multiplier }: &Multiple) -> Key<2> {
        let known = self.reducers.known;
        known.key(multiplier).times(&known.key(self.shapes.rows[row.index()].lead))
    }

    /// The multiple that is the pivot of its own lead would only reduce to zero.
    pub(super) fn without_pivots(&self, multiples: &[Multiple]) -> Vec<Multiple> {
        let (known, scratch) = (self.reducers.known, &mut Vec::new());
        let mut is_pivot = |multiple: &Multiple| {
            let lead = self.lead(multiple);
            !lead.overflows(&self.reducers.packing.guards)
                && self.reducers.pivot(&lead, scratch) == Some((multiple.row, known.key(multiple.multiplier)))
        };
        multiples.iter().copied().filter(|multiple| !is_pivot(multiple)).collect()
    }

    fn attempt(&self, lanes: Lanes, must_record: bool) -> Result<Option<Streamed>, Error> {
        let (mut pass, mut entries) = (self.loaded(lanes), FIRST_LOOK);
        let (outcome, tails) = loop {
            let is_done = pass.divide(entries)?;
            if is_done || lanes.random.is_some() {
                let (store, matrix) = lanes.dense(0, &pass.values);
                // The zeros of a mere look are not counted.
                let control = if is_done { self.control } else { &Control::default() };
                let (outcome, tails) = store.reduce(&matrix, EXHAUSTIVE, control)?;
                if lanes.random.is_some_and(|(_, most)| outcome.leads.len() > most) {
                    return Ok(None);
                } else if is_done {
                    break (outcome, tails);
                }
            }
            if entries >= MOST_RECORDED_IN_VAIN && pass.remainder.is_empty() && !must_record {
                pass.draft = None;
            }
            entries = entries.saturating_mul(2);
            self.control.reserve(pass.size.terms * size_of::<u32>() * lanes.width)?;
        };
        let Pass { fits, remainder, values, mut size, samples, draft, .. } = { pass };
        size.depth = fitting_depth(self.reducers, &samples);
        if self.is_recorded && draft.is_none() && !remainder.is_empty() {
            return self.attempt(lanes, true);
        }
        let mut companions = Vec::new();
        for (number, fits) in fits.into_iter().enumerate().skip(1) {
            let (store, matrix) = lanes.dense(number, &values);
            let repeated = store.repeat(&matrix, EXHAUSTIVE, &outcome, true, self.control)?;
            companions.push(repeated.filter(|_| fits).map(|(tails, _)| tails));
        }
        let recorded = draft.filter(|_| !remainder.is_empty()).map(|draft| {
            let matrix = draft.arrange().0;
            let columns = remainder.iter().rev().map(|(_, before)| matrix.free as u32 - 1 - before).collect();
            (matrix, columns)
        });
        let keys = remainder.iter().rev().flat_map(|&(flipped, _)| flipped).collect();
        let monomials = Monomials::Packed(self.reducers.packing.clone(), keys);
        Ok(Some(Streamed { size, outcome, tails, companions, monomials, recorded }))
    }

    pub(super) fn loaded(&self, Lanes { fields, width, multiples, random }: Lanes) -> Pass<'_> {
        let sums = fields.iter().map(|&field| StreamSums::new(field, width, Instructions::detect()));
        let mut pass = Pass::new(self, width, sums.collect());
        let mut random = random.map(|(seed, _)| SmallRng::seed_from_u64(seed ^ width as u64));
        for (position, &multiple) in multiples.iter().enumerate() {
            for (factor, field) in pass.factors.iter_mut().zip(fields) {
                let half = field.characteristic() as i32 / 2;
                for (lane, value) in factor[..width].iter_mut().enumerate() {
                    *value = random
                        .as_mut()
                        .map_or(i32::from(lane == position), |random| random.random_range(-half..=half));
                }
            }
            pass.load(multiple, position);
        }
        pass
    }
}

impl Lanes<'_> {
    /// The remainder of a pass modulo one of the primes, as a matrix with a row for each lane.
    fn dense(&self, prime: usize, values: &[i32]) -> (Box<dyn Store>, Matrix) {
        let (field, used) = (self.fields[prime], self.width.min(self.multiples.len()));
        let (mut store, terms) =
            (<dyn Store>::new(&field), values.rchunks_exact(self.width * self.fields.len()));
        for at in (0..used).map(|lane| prime * self.width + lane) {
            let plain =
                |values: &[i32]| (values[at] + (values[at] >> 31 & field.characteristic() as i32)) as u64;
            store.push::<PrimeField>(terms.clone().map(plain).collect());
        }
        (store, Matrix::of_dense_rows(vec![terms.len() as u32; used]))
    }
}
