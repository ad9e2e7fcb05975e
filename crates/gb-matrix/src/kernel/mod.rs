//! Arithmetic on a block of rows at once. The rows are interleaved by column, one in each *lane*,
//! so that one coefficient of a reducer drives whole vector operations.

#![allow(unsafe_code)]

mod binary;
mod modular;
mod plain;
mod simd;
mod sums;
#[cfg(test)]
mod tests;
mod wide;
#[cfg(target_arch = "x86_64")]
mod x86;

use gb_arith::{Field, PrimeField};
use rand::Rng;
use rand::rngs::SmallRng;

pub(crate) use binary::Binary;
pub(crate) use plain::Plain;
pub(crate) use simd::Instructions;
pub use simd::with_best_instructions;

pub(crate) type Element<L> = <<L as Lanes>::Field as Field>::Element;

/// The coefficients of a stored row, by ascending monomial.
pub(crate) type Words<L> = Box<[<L as Lanes>::Word]>;

/// One bit for each lane.
pub(crate) type LaneSet = [u64; 4];

pub(crate) trait Lanes: Clone + Send + Sync + 'static {
    type Field: Field;
    /// The unit in which rows are stored.
    type Word: Clone + PartialEq + Send + Sync;
    /// One column of the block, not yet reduced.
    type Cell: Clone + Send;
    /// One column of the block, reduced.
    type Vector: Clone + Send + Sync;
    type Scratch: Default + Send;

    /// The number of lanes.
    const WIDTH: usize;
    /// The entries of a stored row that one word holds.
    const PER_WORD: usize = 1;
    /// The most rows that one call of `subtract` takes.
    const PANEL: usize;
    /// How many rows may be subtracted before the cells need `refresh`.
    const HEADROOM: usize = usize::MAX;
    /// The share of non-zero entries under which rows are better stored apart.
    const SPARSEST: f64 = 0.7;

    fn field(&self) -> &Self::Field;
    fn name(&self) -> &'static str;
    fn zero_cell(&self) -> Self::Cell;
    fn zero_vector(&self) -> Self::Vector;
    fn lane(&self, vector: &Self::Vector, lane: usize) -> Element<Self>;
    fn set_lane(&self, vector: &mut Self::Vector, lane: usize, value: &Element<Self>);
    fn encode(&self, coefficients: &[Element<Self>]) -> Words<Self>;
    /// Entry `position` of `row`; zero past its end.
    fn entry(&self, row: &[Self::Word], position: usize) -> Element<Self>;

    /// Reduces a cell and clears it. `None` stands for zero in every lane.
    fn take(&self, cell: &mut Self::Cell) -> Option<Self::Vector>;

    /// How many of `cells` are left without some at the end that are plainly zero.
    fn trimmed(&self, cells: &[Self::Cell]) -> usize {
        cells.len()
    }

    /// `cells[columns[j]] -= Σ rows[i][j] * factors[i]`. A row may be shorter than `columns`.
    fn subtract(
        &self,
        cells: &mut [Self::Cell],
        columns: &[u32],
        rows: &[&[Self::Word]],
        factors: &[Self::Vector],
        scratch: &mut Self::Scratch,
    );

    /// `cell -= factor`.
    fn subtract_unit(&self, cell: &mut Self::Cell, factor: &Self::Vector);

    fn refresh(&self, _cell: &mut Self::Cell) {}

    /// `vector -= vector[lane] * factor` for each of `vectors`.
    fn update(&self, vectors: &mut [Self::Vector], lane: usize, factor: &Self::Vector);

    /// [`update`](Self::update) of one vector by each (lane, factor) in turn. Gives the lanes left occupied.
    fn update_by_each(&self, vector: &mut Self::Vector, updates: &[(usize, Self::Vector)]) -> LaneSet {
        updates.iter().for_each(|(lane, factor)| self.update(std::slice::from_mut(vector), *lane, factor));
        self.occupied_lanes(vector)
    }

    /// The `factor` with which `update` turns `column` into 1 at `lane` and 0 elsewhere.
    fn eliminator(&self, column: &Self::Vector, lane: usize) -> Self::Vector {
        let field = self.field();
        let inverse = field.inv(&self.lane(column, lane)).unwrap_or_else(|| field.zero());
        let mut factor = self.zero_vector();
        for other in 0..Self::WIDTH {
            self.set_lane(&mut factor, other, &field.mul(&self.lane(column, other), &inverse));
        }
        self.set_lane(&mut factor, lane, &field.sub(&field.one(), &inverse));
        factor
    }

    fn occupied_lanes(&self, vector: &Self::Vector) -> LaneSet {
        let mut set = [0; 4];
        for lane in 0..Self::WIDTH {
            set[lane / 64] |= u64::from(!self.field().is_zero(&self.lane(vector, lane))) << (lane % 64);
        }
        set
    }

    /// For each (lane, length), that many entries of that lane as a row.
    fn transpose(&self, vectors: &[Self::Vector], wanted: &[(usize, usize)]) -> Vec<Words<Self>>;

    /// One bit for each entry of `row`, set where it is not zero.
    fn occupancy(&self, row: &[Self::Word]) -> Vec<u64>;

    /// The entries of `row` at the ascending `positions`.
    fn select(&self, row: &[Self::Word], positions: &[u32]) -> Words<Self> {
        self.encode(&positions.iter().map(|&at| self.entry(row, at as usize)).collect::<Vec<_>>())
    }
}

pub(crate) trait PrimeLanes: Lanes<Field = PrimeField> {
    /// A uniform element in every lane.
    fn random(&self, random: &mut SmallRng) -> Self::Vector {
        let mut vector = self.zero_vector();
        for lane in 0..Self::WIDTH {
            self.set_lane(&mut vector, lane, &random.random_range(0..self.field().characteristic()));
        }
        vector
    }
}

/// Work that is generic over the kernel.
pub(crate) trait WithLanes {
    type Output;
    fn run<L: PrimeLanes>(self, lanes: L) -> Self::Output;
}

/// Runs `work` on the kernel that suits `field`.
pub(crate) fn dispatch<W: WithLanes>(field: PrimeField, instructions: Instructions, work: W) -> W::Output {
    match field.characteristic() {
        2 => work.run(Binary::new(instructions)),
        3..0x1_0000 => work.run(modular::Modular::<sums::Short>::new(field, instructions)),
        0x1_0000..0x8000_0000 => work.run(modular::Modular::<sums::Long>::new(field, instructions)),
        _ => work.run(wide::Wide::new(field)),
    }
}

/// `occupancy` for rows of one entry a word.
#[inline(always)]
fn occupancy_by<W>(row: &[W], occupied: impl Fn(&W) -> bool) -> Vec<u64> {
    let mut words = vec![0; row.len().div_ceil(64)];
    let (whole, rest) = row.as_chunks::<64>();
    for (word, chunk) in words.iter_mut().zip(whole) {
        // Eight flags of a byte each gather into the top byte of this product.
        let mut flags = [0; 64];
        for (flag, entry) in flags.iter_mut().zip(chunk) {
            *flag = u8::from(occupied(entry));
        }
        for (at, &flags) in flags.as_chunks::<8>().0.iter().enumerate() {
            *word |= u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * at);
        }
    }
    for (at, entry) in rest.iter().enumerate() {
        words[whole.len()] |= u64::from(occupied(entry)) << at;
    }
    words
}

/// Asks for the first few cache lines of `data`.
#[inline(always)]
pub(crate) fn prefetch<T>(data: &[T]) {
    for offset in (0..size_of_val(data).min(256)).step_by(64) {
        simd::prefetch(data.as_ptr().wrapping_byte_add(offset));
    }
}
