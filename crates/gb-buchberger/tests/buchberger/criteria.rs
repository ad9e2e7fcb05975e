//! Every criterion gives the same reduced basis on both engines.

use gb_arith::PrimeField;
use gb_buchberger::{Buchberger, F4};
use gb_criteria::Builtin;
use gb_poly::families::Family;
use gb_poly::{Control, Order, Polynomial, Ring};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn assert_all_agree(ring: &Ring<PrimeField>, system: &[Polynomial<u64>]) {
    let control = Control::default();
    let expected = Buchberger::default().basis(ring, system, &control).unwrap();
    for criterion in Builtin::ALL {
        let classical = Buchberger::default().criterion(criterion).basis(ring, system, &control);
        assert_eq!(classical.unwrap(), expected, "{criterion}, one pair at a time");
        let batched = F4::default().criterion(criterion).basis(ring, system, &control);
        assert_eq!(batched.unwrap(), expected, "{criterion}, in batches");
    }
}

#[test]
fn on_the_classical_families() {
    let modular = Ring::new(PrimeField::new(32003).unwrap(), 4, Order::Grevlex).unwrap();
    for ring in [modular, Ring::boolean(8, Order::Grevlex).unwrap()] {
        for family in Family::ALL {
            assert_all_agree(&ring, &family.system(&ring).unwrap());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), ..ProptestConfig::default() })]

    #[test]
    fn over_prime_fields((ring, system) in crate::small_systems::modular()) {
        assert_all_agree(&ring, &system);
    }

    #[test]
    fn in_the_boolean_ring((ring, system) in crate::small_systems::boolean()) {
        assert_all_agree(&ring, &system);
    }
}
