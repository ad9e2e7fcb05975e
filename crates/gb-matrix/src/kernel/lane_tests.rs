//! The kernels of streaming and of primes in lanes, in each instruction set, against the field's own arithmetic.

use gb_arith::{Field, PrimeField};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::operations::Portable;
use super::primes::{Factors, Images16, LANES, PANEL, PrimeLanes, Registers};
use super::scatter::{STREAM_WIDTHS, StreamSums};
use super::simd::{Instructions, vectorised};
use super::sums::centred;

/// The edges of the range, and a prime for which 2^32 has a residue near p/2.
const PRIMES: [u64; 5] = [3, 65521, 65537, 1717986917, 2147483647];

/// Half of the residues are those at which sums and quotients are largest.
fn draw(field: &PrimeField, random: &mut SmallRng) -> u64 {
    let prime = field.characteristic();
    [0, prime / 2, prime / 2 + 1, prime - 1]
        .get(random.random_range(0..8))
        .copied()
        .unwrap_or(random.random_range(0..prime))
}

#[test]
fn streamed_sums_agree_with_the_field() {
    let random = &mut SmallRng::seed_from_u64(1);
    for (field, instructions) in PRIMES
        .into_iter()
        .flat_map(|p| Instructions::available().map(move |i| (PrimeField::new(p).unwrap(), i)))
    {
        let centred = |value| centred(value, field.characteristic() as i32);
        for width in STREAM_WIDTHS {
            let (mut sums, mut expected) = (StreamSums::new(field, width, instructions), [[0; LANES]; 3]);
            sums.reach(3);
            for _ in 0..500 {
                let (mut factor, entry) = ([0; LANES], draw(&field, random));
                let term = random.random_range(0..3);
                for at in 0..width {
                    factor[at] = draw(&field, random);
                    expected[term][at] = field.sub(&expected[term][at], &field.mul(&entry, &factor[at]));
                }
                if random.random() {
                    sums.subtract_row(&[term as u32], &[centred(entry)], &factor.map(centred));
                } else {
                    sums.subtract_column(&[term as u32], centred(entry), (&factor.map(centred), width));
                }
            }
            for (term, expected) in (0..).zip(expected) {
                let mut values = [1; LANES];
                assert_eq!(sums.take(term, &mut values), expected != [0; LANES]);
                assert_eq!(values.map(|value| field.integer(&value.into())), expected);
                assert!(!sums.take(term, &mut values));
            }
        }
    }
}

#[test]
fn each_lane_computes_modulo_its_own_prime() {
    let (fields, random) =
        (PRIMES.map(|prime| PrimeField::new(prime).unwrap()), &mut SmallRng::seed_from_u64(2));
    for (instructions, is_extreme) in Instructions::available().flat_map(|set| [(set, false), (set, true)]) {
        let (lanes, field) =
            (PrimeLanes::new(&fields, instructions), |lane: usize| fields[lane % fields.len()]);
        let mut images = || {
            let mut images = Images16::default();
            for lane in 0..LANES {
                let value =
                    if is_extreme { field(lane).characteristic() / 2 } else { draw(&field(lane), random) };
                lanes.set(&mut images, lane, value);
            }
            images
        };
        let rows: Vec<Vec<_>> = (0..PANEL).map(|i| (0..11 - i / 6).map(|_| images()).collect()).collect();
        let (factors, divisor): ([_; PANEL], _) = (std::array::from_fn(|_| images()), images());
        let (mut cells, columns) = (vec![Registers::default(); 22], Vec::from_iter(0..11));
        let block =
            Factors { row: 1, operands: factors.map(|factor| PrimeLanes::operand(Portable, &factor)) };
        lanes.subtract((&mut cells, 2), &columns, &Vec::from_iter(rows.iter().map(Vec::as_slice)), &[block]);
        let mut sums: Vec<_> = vectorised!(instructions, |simd| {
            lanes.subtract_one(simd, (&mut cells[1..], 2), (&columns, &rows[0]), &factors[1]);
            assert_eq!(PrimeLanes::touched(simd, &cells) & 0x5555_5555, 0);
            cells[1..].iter_mut().step_by(2).map(|cell| lanes.take(simd, cell).unwrap_or_default()).collect()
        });
        lanes.scale(&mut sums, &lanes.inverse(&divisor));
        for (column, lane) in (0..11).flat_map(|column| (0..LANES).map(move |lane| (column, lane))) {
            let (field, get) = (field(lane), |images: &Images16| lanes.get(images, lane));
            let terms = rows.iter().zip(&factors).chain([(&rows[0], &factors[1])]);
            let sum = terms.fold(0, |sum, (row, f)| {
                field.sub(&sum, &field.mul(&row.get(column).map_or(0, get), &get(f)))
            });
            assert_eq!(get(&sums[column]), field.mul(&sum, &field.inv(&get(&divisor)).unwrap_or(0)));
        }
    }
}
