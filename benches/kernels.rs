//! The kernels on dense matrices, on one thread. An element is one multiply-add in the field.

use bitvec::vec::BitVec;
use criterion::{Criterion, Throughput};
use gb_arith::{Field, PrimeField};
use gb_matrix::{Multiple, Strategy, Workspace, echelon_of_bits};
use gb_poly::interned::Id;
use gb_poly::{Control, Error, Monomial, Order, Ring};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const PIVOTS: usize = 512;
const FREE: usize = 2048;

/// Dense forms of one degree, and their echelon form as the reducers that clear them again.
fn dense(field: PrimeField, random: &mut SmallRng) -> Result<(Workspace, Vec<Multiple>), Error> {
    let (ring, degree) = (Ring::new(field, 2, Order::Grevlex)?, (PIVOTS + FREE - 1) as u32);
    let monomials =
        (0..=degree).map(|x| Monomial::from_exponents(&[x, degree - x])).collect::<Result<Vec<_>, _>>()?;
    let (mut workspace, mut rows) = (Workspace::new(&ring, &Control::default()), Vec::new());
    for _ in 0..PIVOTS {
        let terms = monomials.iter().map(|m| (random.random_range(1..field.characteristic()), m.clone()));
        rows.push(Multiple::new(Id::ONE, workspace.insert(&ring.polynomial(terms)?)?));
    }
    workspace.echelon(&rows, Strategy::Exhaustive)?.into_iter().for_each(|row| workspace.enlist(row));
    Ok((workspace, rows))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let (mut criterion, mut random) =
        (Criterion::default().sample_size(10).configure_from_args(), SmallRng::seed_from_u64(1));
    let mut group = criterion.benchmark_group("kernel");
    for prime in [65521, 2147483647, (1 << 61) - 1] {
        let (mut workspace, rows) = dense(PrimeField::new(prime)?, &mut random)?;
        group.throughput(Throughput::Elements((PIVOTS * PIVOTS * FREE) as u64));
        group.bench_function(prime.to_string(), |bencher| {
            bencher.iter(|| workspace.echelon(&rows, Strategy::Exhaustive).expect("no limit is set"));
        });
    }
    // Gauss–Jordan elimination of a square matrix, which skips the columns done, takes n³/2 steps.
    let size = 8192;
    let rows: Vec<BitVec<u64>> =
        (0..size).map(|_| BitVec::from_vec((0..size / 64).map(|_| random.random()).collect())).collect();
    group.throughput(Throughput::Elements(size * size * size / 2));
    group.bench_function("2", |bencher| {
        bencher.iter(|| {
            echelon_of_bits(&rows, Strategy::Exhaustive, &Control::default()).expect("no limit is set")
        });
    });
    group.finish();
    criterion.final_summary();
    Ok(())
}
