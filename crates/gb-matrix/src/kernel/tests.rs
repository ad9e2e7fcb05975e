//! Every kernel, in each instruction set that this processor has, against the field's own arithmetic.

use gb_arith::{BigInt, BigRational, BigUint, Field, GeneralField, PrimeField};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use super::choice::{WithKernel, dispatch, dispatch_general};
use super::interface::Kernel;
use super::simd::Instructions;

/// The edges of each kernel's range, and a prime for which 2^32 has a residue near p/2.
const PRIMES: [u64; 12] = [
    2,
    3,
    32003,
    65521,
    65537,
    1717986917,
    2147483647,
    2147483659,
    (1 << 52) - 47,
    (1 << 52) + 21,
    (1 << 61) - 1,
    18446744073709551557,
];

#[derive(Clone, Copy, Debug)]
struct Trial {
    seed: u64,
    rows: usize,
    columns: usize,
    repeats: usize,
    /// Signs of the largest residues to use for entries and factors; random values if `None`.
    extreme: Option<(bool, bool)>,
}

impl<F: Field> WithKernel<F> for Trial {
    type Output = ();

    fn run<K: Kernel<Field = F>>(self, kernel: K) {
        let (field, mut random) = (kernel.field(), SmallRng::seed_from_u64(self.seed));
        let (zero, half) = (field.zero(), BigInt::from(field.exact_characteristic()) / 2);
        let mut draw = |count: usize, sign: Option<bool>| -> Vec<F::Element> {
            let mut one = || match sign {
                Some(up) => field.integer(&(&half + u8::from(up))),
                None => field.random_element(&mut || random.next_u64()).unwrap(),
            };
            (0..count).map(|_| one()).collect()
        };
        let vector = |values: &Vec<F::Element>| {
            let mut vector = kernel.zero_vector();
            values.iter().enumerate().for_each(|(lane, value)| kernel.set_lane(&mut vector, lane, value));
            vector
        };
        let count = self.rows.min(K::PANEL);
        let rows: Vec<_> =
            (0..count).map(|i| draw(self.columns.saturating_sub(i % 3), self.extreme.map(|e| e.0))).collect();
        let factors: Vec<_> = (0..count).map(|_| draw(K::WIDTH, self.extreme.map(|e| e.1))).collect();
        let words: Vec<_> = rows.iter().map(|row| kernel.encode(row)).collect();
        let (words, vectors): (Vec<_>, Vec<_>) =
            (words.iter().map(|w| &**w).collect(), factors.iter().map(vector).collect());

        let mut cells = vec![kernel.zero_cell(); self.columns];
        let columns: Vec<u32> = (0..self.columns as u32).rev().collect();
        let mut scratch = K::Scratch::default();
        for _ in 0..self.repeats {
            kernel.subtract(&mut cells, &columns, &words, &vectors, &mut scratch);
        }
        cells.iter_mut().step_by(2).for_each(|cell| kernel.refresh(cell));
        cells.iter_mut().for_each(|cell| kernel.subtract_unit(cell, &vectors[0]));
        let mut taken: Vec<_> =
            cells.iter_mut().rev().map(|c| kernel.take(c).unwrap_or(kernel.zero_vector())).collect();
        let mut first = taken[0].clone();
        let (mut updates, other) = (Vec::new(), &vectors[vectors.len() - 1]);
        for (lane, factor, is_first) in [(1, &vectors[0], false), (3, other, false), (0, other, true)] {
            kernel.compose(&mut updates, (lane, factor.clone()), is_first);
        }
        let occupied = kernel.update_by_each(&mut first, &updates);
        let mut in_turn = [taken[0].clone()];
        [(0, other), (1, &vectors[0]), (3, other)]
            .into_iter()
            .for_each(|(lane, factor)| kernel.update(&mut in_turn, lane, factor));
        kernel.update(&mut taken, 1, &vectors[0]);
        for lane in 0..K::WIDTH {
            assert_eq!(kernel.lane(&first, lane), kernel.lane(&in_turn[0], lane));
            assert_eq!(occupied[lane / 64] >> (lane % 64) & 1 == 1, kernel.lane(&first, lane) != zero);
        }

        let sum = |column: usize, lane: usize| {
            let products = rows
                .iter()
                .zip(&factors)
                .map(|(row, f)| field.mul(row.get(column).unwrap_or(&zero), &f[lane]));
            let once = products.fold(field.zero(), |sum, product| field.add(&sum, &product));
            field.neg(&field.add(&field.mul(&once, &field.integer(&self.repeats.into())), &factors[0][lane]))
        };
        let wanted = [0, 1, 6, K::WIDTH - 1].map(|lane| (lane, self.columns));
        for (row, (lane, _)) in kernel.transpose(&taken, &wanted).iter().zip(wanted) {
            let expected: Vec<_> = (0..self.columns)
                .map(|c| field.sub(&sum(c, lane), &field.mul(&sum(c, 1), &factors[0][lane])))
                .collect();
            assert!(*row == kernel.encode(&expected), "{} over {field:?}, lane {lane}", kernel.name());
            let bits =
                |values: &[_]| values.iter().rev().fold(0, |bits, v| bits << 1 | u64::from(*v != zero));
            assert_eq!(kernel.occupancy(row), expected.chunks(64).map(bits).collect::<Vec<_>>());
            let positions: Vec<u32> = (1..self.columns as u32).filter(|at| at % 100 != 0).collect();
            let selected: Vec<_> = positions.iter().map(|&at| expected[at as usize].clone()).collect();
            assert!(kernel.select(row, &positions) == kernel.encode(&selected));
        }
    }
}

fn on_every_kernel(trial: Trial) {
    for prime in PRIMES {
        for instructions in Instructions::available() {
            dispatch(PrimeField::new(prime).unwrap(), instructions, trial);
        }
    }
}

#[test]
fn long_primes_and_extensions_agree_with_the_field() {
    let sizes = [(65, 49u32), (156, 143), (255, 19), (256, 189), (521, 1), (2, 0), (5, 0), (8, 0), (9, 0)];
    let mut fields =
        sizes.map(|(bits, less)| GeneralField::of_size(&((BigUint::from(1u32) << bits) - less))).to_vec();
    for exponents in [[64, 4, 3, 1, 0], [65, 4, 3, 1, 0], [128, 7, 2, 1, 0]] {
        let minimal = (0..=exponents[0]).map(|at| BigRational::from(BigInt::from(exponents.contains(&at))));
        fields.push(GeneralField::extension(&2u32.into(), "a", &Vec::from_iter(minimal)));
    }
    for field in fields.into_iter().map(Result::unwrap) {
        for instructions in Instructions::available() {
            for (rows, columns, repeats) in [(3, 70, 1), (64, 4, 21)] {
                dispatch_general(
                    field.clone(),
                    instructions,
                    Trial { seed: 1, rows, columns, repeats, extreme: None },
                );
            }
        }
    }
}

#[test]
fn the_largest_sums_do_not_overflow() {
    for extreme in [(false, false), (false, true), (true, true)] {
        on_every_kernel(Trial { seed: 0, rows: 64, columns: 5, repeats: 900, extreme: Some(extreme) });
        on_every_kernel(Trial { seed: 0, rows: 1, columns: 3, repeats: 60_000, extreme: Some(extreme) });
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    #[test]
    fn random_panels_agree_with_the_field(seed: u64, rows in 1..70usize, columns in 1..300usize) {
        on_every_kernel(Trial { seed, rows, columns, repeats: 2, extreme: None });
    }
}
