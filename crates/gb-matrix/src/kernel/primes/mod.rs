//! The kernel with a prime in each lane: one operation works on the images of one number.
//!
//! The other kernels put a row in each lane, and waste lanes on a matrix of few or sparse rows.
//! This one fills them whatever the matrix. The primes may repeat, for images of different inputs.
//! The sums of the even lanes are in the first register of a cell, and those of the odd ones in the second.

mod panels;

use gb_arith::integer::words::inverse;
use gb_arith::{Field, PrimeField};

use super::operations::Simd;
use super::simd::{Instructions, vectorised};
pub(crate) use super::sums::{LANES, Registers};
use super::sums::{
    Summation, Sums31, Vector, centred, centred_residues, each_lane, is_blank, load, totals_of_halves,
};

/// The most rows that one call of `subtract` takes. Each is a stream from memory.
pub(crate) const PANEL: usize = 18;
/// The products that a folded sum can take, whatever the prime.
const SAFE_STEPS: usize = 4;

/// One centred residue for each prime.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Images16(Vector);

impl Images16 {
    /// One bit for each lane that is not zero.
    #[inline(always)]
    pub(crate) fn occupied<S: Simd>(&self, simd: S) -> u16 {
        simd.occupied32(simd.load(&self.0))
    }
}

/// A few columns of one row, which are worked on together.
pub(crate) const TILE: usize = 4;
pub(crate) type Tile = [Images16; TILE];

/// The factors of one row of a block, for each row of a panel.
#[derive(Default)]
pub(crate) struct Factors {
    /// Which row of the block.
    pub(crate) row: usize,
    pub(crate) operands: [Registers; PANEL],
}

#[derive(Clone)]
pub(crate) struct PrimeLanes {
    primes: Vector,
    reciprocals: [f64; LANES],
    /// Minus the inverse of each prime modulo 2^32.
    word_inverses: Vector,
    /// 2^32 modulo each prime, laid out as the sums are.
    carries: Registers,
    steps_between_folds: usize,
    instructions: Instructions,
}

impl PrimeLanes {
    pub(crate) fn takes(field: &PrimeField) -> bool {
        (3..1 << 31).contains(&field.characteristic())
    }

    /// Lanes past the last of `fields` repeat the first ones.
    pub(crate) fn new(fields: &[PrimeField], instructions: Instructions) -> Self {
        let field = |lane: usize| fields[lane % fields.len()];
        let primes = each_lane(|lane| field(lane).characteristic() as i32);
        let carries = each_lane(|lane| centred(field(lane).reduce(1 << 32), primes[lane]));
        let steps = (0..LANES)
            .map(|lane| Sums31::steps_between_folds((primes[lane] / 2).into(), carries[lane].into()));
        Self {
            primes,
            reciprocals: primes.map(|prime| 1.0 / f64::from(prime)),
            word_inverses: primes.map(|prime| (inverse(prime as u64) as i32).wrapping_neg()),
            carries: Registers([carries, each_lane(|lane| carries[lane | 1])]),
            steps_between_folds: steps.fold(PANEL, usize::min),
            instructions,
        }
    }

    pub(crate) fn set(&self, images: &mut Images16, lane: usize, value: u64) {
        images.0[lane] = centred(value, self.primes[lane]);
    }

    pub(crate) fn get(&self, images: &Images16, lane: usize) -> u64 {
        (images.0[lane] + (images.0[lane] >> 31 & self.primes[lane])) as u64
    }

    pub(crate) const ONE: Images16 = Images16([1; LANES]);
    /// The factor whose subtraction adds a row.
    pub(crate) const MINUS_ONE: Images16 = Images16([-1; LANES]);

    pub(crate) fn instructions(&self) -> Instructions {
        self.instructions
    }

    /// One bit for each of `cells` that is not plainly zero.
    #[inline(always)]
    pub(crate) fn touched<S: Simd>(simd: S, cells: &[Registers]) -> u32 {
        let mut touched = 0;
        for cell in cells.iter().rev() {
            touched = touched << 1 | u32::from(!is_blank(simd, cell));
        }
        touched
    }

    /// Reduces a cell and clears it. `None` stands for zero in every lane.
    #[inline(always)]
    pub(crate) fn take<S: Simd>(&self, simd: S, cell: &mut Registers) -> Option<Images16> {
        if is_blank(simd, cell) {
            return None;
        }
        let images = self.reduced(simd, &std::mem::take(cell));
        (images.occupied(simd) != 0).then_some(images)
    }

    #[inline(always)]
    fn reduced<S: Simd>(&self, simd: S, cell: &Registers) -> Images16 {
        let [even, odd] = load(simd, cell);
        let (lows, highs) = (simd.blend32(even, simd.raise32(odd)), simd.blend32(simd.high32(even), odd));
        let (totals, wrapped) = totals_of_halves(simd.store(lows), simd.store(highs));
        Images16(centred_residues(&self.primes, each_lane(|i| totals[i] * self.reciprocals[i]), wrapped))
    }

    /// The inverse in each lane, or zero for zero.
    pub(crate) fn inverse(&self, images: &Images16) -> Images16 {
        vectorised!(self.instructions, |simd| {
            let (primes, inverses) = (split(simd, &self.primes), split(simd, &self.word_inverses));
            // By Fermat it is the power p − 2, here in Montgomery's form, whose 1 is 2^32.
            let one = each_lane(|i| self.carries.0[0][i]);
            let (mut power, mut square) = ([1; LANES], self.product(&images.0, &one));
            for bit in 0..31 {
                let factor =
                    each_lane(|i| if (self.primes[i] - 2) >> bit & 1 == 1 { square[i] } else { one[i] });
                power = montgomery(simd, [&power, &factor], primes, inverses);
                square = montgomery(simd, [&square, &square], primes, inverses);
            }
            Images16(self.product(&power, &[1; LANES]))
        })
    }

    #[inline(always)]
    fn product(&self, a: &Vector, b: &Vector) -> Vector {
        let quotients = each_lane(|i| f64::from(a[i]) * self.reciprocals[i] * f64::from(b[i]));
        centred_residues(&self.primes, quotients, each_lane(|i| a[i].wrapping_mul(b[i])))
    }

    pub(crate) fn scale(&self, row: &mut [Images16], factor: &Images16) {
        vectorised!(self.instructions, |_| {
            for entry in row {
                entry.0 = self.product(&entry.0, &factor.0);
            }
        });
    }

    /// `−Σ factors[i] * tiles[sources[i]]`, over the sources that are live. `None` if none is.
    #[inline(always)]
    pub(crate) fn negated_tile<S: Simd>(
        &self,
        simd: S,
        (tiles, is_live): (&[Tile], &[bool]),
        sources: &[u32],
        factors: &[Images16],
    ) -> Option<Tile> {
        let (mut sums, carries, mut steps_left) =
            ([[simd.splat(0); 2]; TILE], load(simd, &self.carries), None);
        for (&source, factor) in sources.iter().zip(factors) {
            if is_live[source as usize] {
                let left = steps_left.get_or_insert(self.steps_between_folds);
                if *left == 0 {
                    *left = self.steps_between_folds;
                    fold(simd, &mut sums, carries);
                }
                *left -= 1;
                let operand = load(simd, &Self::operand(simd, factor));
                for (sums, entry) in sums.iter_mut().zip(&tiles[source as usize]) {
                    add_product(simd, sums, entry, operand);
                }
            }
        }
        steps_left?;
        fold(simd, &mut sums, carries);
        let mut tile = Tile::default();
        for (images, sums) in tile.iter_mut().zip(sums) {
            *images = self.reduced(simd, &Registers([simd.store(sums[0]), simd.store(sums[1])]));
        }
        Some(tile)
    }

    /// `−values[first] − Σ row[j] * values[places[columns[j]]]`, if all lanes have one prime. `None` stands for zero.
    pub(crate) fn negated_sum(
        &self,
        (values, places): (&[Images16], &[u32]),
        first: u32,
        columns: &[u32],
        row: &[i32],
    ) -> Option<Images16> {
        vectorised!(self.instructions, |simd| {
            let (mut sums, carries) = ([[simd.splat(0); 2]], load(simd, &self.carries));
            add_product(simd, &mut sums[0], &values[first as usize], [simd.splat(-1); 2]);
            for (columns, row) in columns.chunks(SAFE_STEPS).zip(row.chunks(SAFE_STEPS)) {
                for (&column, &entry) in columns.iter().zip(row) {
                    let value = &values[places[column as usize] as usize];
                    add_product(simd, &mut sums[0], value, [simd.splat(-entry); 2]);
                }
                fold(simd, &mut sums, carries);
            }
            self.take(simd, &mut Registers([simd.store(sums[0][0]), simd.store(sums[0][1])]))
        })
    }
}

/// The even lanes and the odd ones, as `mul32` takes them.
#[inline(always)]
fn split<S: Simd>(simd: S, vector: &Vector) -> [S::Value; 2] {
    [simd.load(vector), simd.high32(simd.load(vector))]
}

/// A product over 2^32. It is within the prime of zero if its factors are.
#[inline(always)]
fn montgomery<S: Simd>(
    simd: S,
    [a, b]: [&Vector; 2],
    primes: [S::Value; 2],
    inverses: [S::Value; 2],
) -> Vector {
    let (mut halves, b) = (split(simd, a), split(simd, b));
    for (i, half) in halves.iter_mut().enumerate() {
        let product = simd.mul32(*half, b[i]);
        *half = simd.add64(product, simd.mul32(simd.mul32(product, inverses[i]), primes[i]));
    }
    simd.store(simd.blend32(simd.high32(halves[0]), halves[1]))
}

#[inline(always)]
fn fold<S: Simd, const N: usize>(simd: S, sums: &mut [[S::Value; 2]; N], carries: [S::Value; 2]) {
    for sum in sums {
        *sum = [Sums31::fold(simd, sum[0], carries[0]), Sums31::fold(simd, sum[1], carries[1])];
    }
}

#[inline(always)]
fn add_product<S: Simd>(simd: S, sums: &mut [S::Value; 2], entry: &Images16, operand: [S::Value; 2]) {
    let even = simd.load(&entry.0);
    sums[0] = simd.add64(sums[0], simd.mul32(even, operand[0]));
    sums[1] = simd.add64(sums[1], simd.mul32(simd.high32(even), operand[1]));
}
