//! What the eliminations ask of a kernel.

use gb_arith::{Field, PrimeField};
use rand::RngCore;
use rand::rngs::SmallRng;

pub(crate) type Coefficient<K> = <<K as Kernel>::Field as Field>::Element;

/// The coefficients of a stored row, by ascending monomial.
pub(crate) type Tail<K> = Box<[<K as Kernel>::Word]>;

/// One bit for each lane.
pub(crate) type LaneSet = [u64; 4];
pub(crate) const NO_LANES: LaneSet = [0; 4];

/// The lowest lane of `set` that is not in `except`.
pub(crate) fn lowest_lane(set: LaneSet, except: LaneSet) -> Option<usize> {
    let word = (0..set.len()).find(|&word| set[word] & !except[word] != 0)?;
    Some(64 * word + (set[word] & !except[word]).trailing_zeros() as usize)
}

pub(crate) trait Kernel: Clone + Send + Sync + 'static {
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
    /// The share of non-zero entries under which rows are better stored apart, if they are sparse and if they are dense.
    /// The zeros of a sparse row bring columns into later matrices that nothing else would.
    const SPARSEST: [f64; 2] = [0.92, 0.7];
    /// Whether `subtract` is quicker while the upper half of the lanes is zero.
    const HAS_HALVES: bool = false;
    /// Whether updates are quicker once [composed](Self::compose) than one after another.
    const COMPOSES: bool = false;
    /// Roughly the nanoseconds that one entry of a pivot takes, in all lanes.
    const ENTRY_WORK: u64 = 1;

    fn field(&self) -> &Self::Field;
    fn name(&self) -> &'static str;
    fn zero_cell(&self) -> Self::Cell;
    fn zero_vector(&self) -> Self::Vector;
    fn lane(&self, vector: &Self::Vector, lane: usize) -> Coefficient<Self>;
    fn set_lane(&self, vector: &mut Self::Vector, lane: usize, value: &Coefficient<Self>);
    fn encode(&self, coefficients: &[Coefficient<Self>]) -> Tail<Self>;
    /// Entry `position` of `row`; zero past its end.
    fn entry(&self, row: &[Self::Word], position: usize) -> Coefficient<Self>;

    /// The field, if its prime is odd and below 2^31.
    fn small_field(&self) -> Option<PrimeField> {
        None
    }

    /// In a [`small_field`](Self::small_field), the centred entries of `row`, if need be in `scratch`.
    fn residues<'a>(&self, _row: &'a [Self::Word], _scratch: &'a mut Vec<i32>) -> &'a [i32] {
        &[]
    }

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

    /// Adds an [`update`](Self::update) by a new lane to others, before them or else after them.
    fn compose(
        &self,
        updates: &mut Vec<(usize, Self::Vector)>,
        update: (usize, Self::Vector),
        is_first: bool,
    ) {
        updates.insert(if is_first { 0 } else { updates.len() }, update);
    }

    /// Applies what [`compose`](Self::compose) has made to one vector. Gives the lanes left occupied.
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
        let mut set = NO_LANES;
        for lane in 0..Self::WIDTH {
            set[lane / 64] |= u64::from(!self.field().is_zero(&self.lane(vector, lane))) << (lane % 64);
        }
        set
    }

    /// log₂ of the number of elements, if the field can draw them at random.
    fn random_bits(&self) -> Option<f64> {
        let mut words = <SmallRng as rand::SeedableRng>::seed_from_u64(0);
        self.field().random_element(&mut || words.next_u64())?;
        let size = self.field().cardinality()?;
        Some(u64::try_from(&size).map_or((size.bits() - 1) as f64, |size| (size as f64).log2()))
    }

    /// A uniform element in every lane, if there are [`random_bits`](Self::random_bits).
    fn random(&self, random: &mut SmallRng) -> Self::Vector {
        let mut vector = self.zero_vector();
        for lane in 0..Self::WIDTH {
            let value = self.field().random_element(&mut || random.next_u64());
            self.set_lane(&mut vector, lane, &value.expect("the field draws random elements"));
        }
        vector
    }

    /// For each (lane, length), that many entries of that lane as a row.
    fn transpose(&self, vectors: &[Self::Vector], wanted: &[(usize, usize)]) -> Vec<Tail<Self>>;

    /// [`transpose`](Self::transpose) of a block that has `vectors` in the ascending `columns`, and else zero.
    fn spread(
        &self,
        vectors: &[Self::Vector],
        columns: &[u32],
        wanted: &[(usize, usize)],
    ) -> Vec<Tail<Self>> {
        let mut all = vec![self.zero_vector(); wanted.iter().map(|&(_, length)| length).max().unwrap_or(0)];
        columns.iter().zip(vectors).for_each(|(&column, vector)| all[column as usize] = vector.clone());
        self.transpose(&all, wanted)
    }

    /// One bit for each entry of `row`, set where it is not zero.
    fn occupancy(&self, row: &[Self::Word]) -> Vec<u64>;

    /// The entries of `row` at the ascending `positions`.
    fn select(&self, row: &[Self::Word], positions: &[u32]) -> Tail<Self> {
        self.encode(&positions.iter().map(|&at| self.entry(row, at as usize)).collect::<Vec<_>>())
    }
}

/// `occupancy` for rows of one entry a word.
#[inline(always)]
pub(super) fn occupancy_by<W>(row: &[W], occupied: impl Fn(&W) -> bool) -> Vec<u64> {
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
