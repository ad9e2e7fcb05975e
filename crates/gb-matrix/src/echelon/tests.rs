//! The bit-sliced echelon form against Gauss–Jordan elimination, a bit at a time.

use bitvec::vec::BitVec;
use gb_poly::Control;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::bits::echelon_of_bits;
use super::strategy::Strategy;

fn gauss_jordan(rows: &[BitVec<u64>]) -> Vec<BitVec<u64>> {
    let mut reduced: Vec<BitVec<u64>> = Vec::new();
    for row in rows {
        let mut row = row.clone();
        for pivot in &reduced {
            if row.get(pivot.len() - 1).is_some_and(|bit| *bit) {
                row ^= pivot;
            }
        }
        let Some(lead) = row.last_one() else { continue };
        row.truncate(lead + 1);
        reduced.iter_mut().filter(|other| other.len() > lead && other[lead]).for_each(|other| *other ^= &row);
        reduced.push(row);
    }
    reduced.sort_by_key(BitVec::len);
    reduced
}

#[test]
fn every_shape_and_strategy_gives_the_same_form() {
    let mut random = SmallRng::seed_from_u64(7);
    for (height, width, density) in
        [(0, 0, 0.5), (3, 0, 0.5), (70, 65, 0.5), (300, 700, 0.01), (900, 600, 0.5), (2500, 900, 0.002)]
    {
        let mut row =
            |_| (0..random.random_range(width / 2..=width)).map(|_| random.random_bool(density)).collect();
        let rows: Vec<BitVec<u64>> = (0..height).map(&mut row).collect();
        let expected = gauss_jordan(&rows);
        for strategy in [Strategy::Exhaustive, Strategy::Random(1)] {
            assert!(
                echelon_of_bits(&rows, strategy, &Control::default()).unwrap() == expected,
                "{height} x {width}"
            );
        }
    }
}
