//! TSV with and without restarts.

use criterion::{BenchmarkId, Criterion};
use gb_arith::{BigRational, Field, LongDiscs, Measurement, Rationals};
use gb_poly::families::Family;
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, Ring};
use gb_signature::approximate::{self, Options};

/// Katsura's system in n unknowns, and `doubts` equations e·uᵈ + vᵈ - 1 in further pairs
/// of unknowns. Their degree is high, so the substitutions come when most of the work is done.
fn system(n: usize, doubts: usize) -> Result<Vec<Polynomial<BigRational>>, Error> {
    let mut system = Family::Katsura.system(&Ring::new(Rationals, n, Order::Grevlex)?)?;
    let (e, d) = (n + 2 * doubts, n as u32 + 2);
    let ring = Ring::new(Rationals, e + 1, Order::Grevlex)?;
    let term = |c: i32, powers: &[(usize, u32)]| {
        Monomial::from_powers(powers.iter().copied()).map(|t| (Rationals.integer(&c.into()), t))
    };
    for u in (n..e).step_by(2) {
        system.push(ring.polynomial([
            term(1, &[(e, 1), (u, d)])?,
            term(1, &[(u + 1, d)])?,
            term(-1, &[])?,
        ])?);
    }
    Ok(system)
}

fn restarts(criterion: &mut Criterion) {
    let e = [Measurement::real(Rationals.zero(), BigRational::new(1.into(), 1_000_000.into()))];
    let mut group = criterion.benchmark_group("tsv");
    for doubts in [1, 4] {
        let system = system(6, doubts).unwrap();
        let ring = Ring::new(LongDiscs::new(256), 6 + 2 * doubts, Order::Grevlex).unwrap();
        for (name, restart) in [("continue", false), ("restart", true)] {
            let mut options = Options::default();
            options.restart = restart;
            group.bench_function(BenchmarkId::new(name, doubts), |bencher| {
                bencher.iter(|| {
                    let control = Control::default();
                    let basis = approximate::basis(&ring, &system, &e, &options, &control).unwrap();
                    assert_eq!(control.counted(Counter::Substitutions), Some(doubts as u64));
                    basis
                });
            });
        }
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    restarts(&mut criterion);
    criterion.final_summary();
}
