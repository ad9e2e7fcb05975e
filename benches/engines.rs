//! Whole computations on one thread, by each batched algorithm.

use criterion::{BenchmarkId, Criterion};
use gb::{Algorithm, Options, System};

const SYSTEMS: [(&str, &str); 6] = [
    ("katsura-10", "2147483647"),
    ("cyclic-7", "65521"),
    ("eco-11", "65521"),
    ("noon-7", "65521"),
    ("katsura-8", "Q"),
    ("eco-12", "boolean"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, field) in SYSTEMS {
        let system = System::example(name, field.parse()?)?;
        let mut group = criterion.benchmark_group(format!("{name} over {field}"));
        for algorithm in [Algorithm::Auto, Algorithm::F4, Algorithm::Signature] {
            let options = Options::default().algorithm(algorithm).threads(1).seed(1);
            group.bench_function(BenchmarkId::from_parameter(algorithm), |bencher| {
                bencher.iter(|| system.basis(&options).expect("no limit is set"));
            });
        }
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}
