//! Substitutions forced at random over a prime field, where the ideal can be compared exactly.

use gb_arith::PrimeField;
use gb_buchberger::Buchberger;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use super::*;

/// Refuses the multiples of a number.
struct Fussy(u64);

impl Judge<u64> for Fussy {
    fn accepts(&self, c: &u64) -> bool {
        !c.is_multiple_of(self.0)
    }

    fn examine(&self, _: &mut u64) -> ZeroKind {
        ZeroKind::Undecided
    }
}

/// The number of substitutions, after checking the result against the generators and definitions.
fn check(ring: &Ring<PrimeField>, system: &[Polynomial<u64>], judge: &Fussy, options: &Options) -> usize {
    let control = Control::default();
    let (engine, extension) = match run(ring, system, judge, options, &control) {
        Err(Failure::Other(error)) => panic!("{error}"),
        Err(_) => return 0,
        Ok(done) => done,
    };
    let (extended, count) = (&engine.ring, extension.monomials.len());
    assert_eq!(control.counted(Counter::Substitutions), Some(count as u64));
    assert_eq!(control.counted(Counter::Restarts), Some(if options.restart { count as u64 } else { 0 }));
    let definitions = extension.monomials.iter().zip(ring.variables()..).map(|(t, y)| {
        extended.polynomial([(1, t.clone()), (ring.field().neg(&1), Monomial::variable(y))]).unwrap()
    });
    let all: Vec<_> = system.iter().cloned().chain(definitions).collect();
    let reduced = engine.interreduced(&control).unwrap();
    let found: Vec<_> =
        reduced.elements.iter().map(|g| reduced.labels.table.polynomial(&g.polynomial)).collect();
    assert_eq!(found, Buchberger::default().basis(extended, &all, &control).unwrap().to_vec());
    count
}

#[test]
fn forced_substitutions_keep_the_ideal_with_and_without_restarts() {
    let monomial =
        vec(0..3usize, 0..4).prop_map(|v| Monomial::from_powers(v.into_iter().map(|v| (v, 1))).unwrap());
    let systems = vec(vec((1..32003u64, monomial), 3..6), 2..4);
    let orders = prop::sample::select(vec![Order::Grevlex, Order::Grlex, Order::Weights(vec![2, 1, 3])]);
    let signature_orders =
        prop::sample::select(vec![SignatureOrder::Schreyer, SignatureOrder::Top, SignatureOrder::Pot]);
    let config =
        ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default() };
    let substituted = [std::cell::Cell::new(0), std::cell::Cell::new(0)];
    let outcome = TestRunner::new(config).run(
        &(systems, orders, signature_orders, 5..15u64),
        |(system, order, by, k)| {
            let ring = Ring::new(PrimeField::new(32003)?, 3, order)?;
            let system =
                system.into_iter().map(|terms| ring.polynomial(terms)).collect::<Result<Vec<_>, _>>()?;
            for (restart, runs) in [false, true].into_iter().zip(&substituted) {
                let options =
                    Options { restart, order: by.clone(), max_substitutions: 4, ..Options::default() };
                runs.set(runs.get() + check(&ring, &system, &Fussy(k), &options).min(1));
            }
            Ok(())
        },
    );
    outcome.unwrap();
    assert!(substituted.iter().all(|runs| runs.get() > 50), "too few runs substituted: {substituted:?}");
}
