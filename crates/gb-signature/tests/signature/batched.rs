//! The matrix form against Buchberger's algorithm and F4, on every kernel.

use crate::common::*;
use gb_arith::PrimeField;
use gb_buchberger::F4;
use gb_poly::families::Family;
use gb_poly::{Control, Order, Ring};
use gb_signature::SignatureOrder::{self, Pot, Schreyer, Top, Weighted};
use gb_signature::{Batched, Options, batched, learn};
use proptest::collection::vec;
use proptest::prelude::*;

const PRIMES: [u64; 5] = [2, 3, 65521, 2147483647, 18446744073709551557];

fn ordered_by(order: SignatureOrder) -> Options {
    let mut options = Options::default();
    options.order = order;
    options
}

#[test]
fn matrices_of_many_blocks_and_windows_agree_with_f4() {
    let control = Control::default();
    for (prime, &family) in
        PRIMES.into_iter().flat_map(|prime| Family::ALL.iter().map(move |family| (prime, family)))
    {
        let n = if matches!(family, Family::Katsura | Family::Eco) { 7 } else { 5 };
        let ring = Ring::new(PrimeField::new(prime).unwrap(), n, Order::Grevlex).unwrap();
        let system = family.system(&ring).unwrap();
        let expected = Batched::Basis(F4::default().basis(&ring, &system, &control).unwrap());
        // Under top, the larger systems have S-bases of thousands of elements.
        for order in [Pot, Schreyer].into_iter().chain((family == Family::Cyclic).then_some(Top)) {
            let found = batched(&ring, &system, &ordered_by(order.clone()), None, &control).unwrap();
            assert!(found == expected, "{family:?} modulo {prime} under {order:?}");
        }
    }
}

#[test]
fn threads_do_not_change_the_basis() {
    let (ring, control) =
        (Ring::new(PrimeField::new(65521).unwrap(), 10, Order::Grevlex).unwrap(), Control::default());
    let system = Family::Katsura.system(&ring).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let found = pool.install(|| batched(&ring, &system, &Options::default(), None, &control)).unwrap();
    assert!(found == Batched::Basis(F4::default().seed(Some(1)).basis(&ring, &system, &control).unwrap()));
}

#[test]
fn an_abandoned_run_hands_over_the_same_ideal() {
    let (ring, control) =
        (Ring::new(PrimeField::new(65521).unwrap(), 6, Order::Grevlex).unwrap(), Control::default());
    let system = Family::Cyclic.system(&ring).unwrap();
    let Batched::Abandoned(found) = batched(&ring, &system, &ordered_by(Top), Some(1), &control).unwrap()
    else {
        panic!("top needs many more elements than a minimal basis has");
    };
    assert!(found.len() > system.len());
    assert!(F4::default().basis(&ring, &found, &control) == F4::default().basis(&ring, &system, &control));
}

#[test]
fn a_trace_gives_the_basis_modulo_other_primes_or_refuses() {
    let control = Control::default();
    for &family in Family::ALL {
        let image = |prime| {
            let ring = Ring::new(PrimeField::new(prime).unwrap(), 5, Order::Grevlex).unwrap();
            (family.system(&ring).unwrap(), ring)
        };
        let (system, ring) = image(2147483647);
        let trace = learn(&ring, &system, &Options::default(), None, &control).unwrap().1.unwrap();
        for (prime, fits) in [(2147483629, true), (1073741827, true), (3, false)] {
            let (system, ring) = image(prime);
            let expected = fits.then(|| F4::default().basis(&ring, &system, &control).unwrap());
            assert!(
                trace.replay(*ring.field(), &system, &control).unwrap() == expected,
                "{family:?} {prime}"
            );
        }
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn every_order_agrees_with_buchberger(
        system in system(), order in order(), weights in vec(monomial(), 5), field in 0..=PRIMES.len(),
    ) {
        let ring = match PRIMES.get(field) {
            Some(&prime) => Ring::new(PrimeField::new(prime)?, VARIABLES, order)?,
            None => Ring::boolean(VARIABLES, order)?,
        };
        let system = polynomials(&ring, &system);
        let expected = Batched::Basis(classical(&ring, &system));
        for order in [Pot, Top, Schreyer, Weighted(weights[..system.len()].to_vec())] {
            prop_assert_eq!(&batched(&ring, &system, &ordered_by(order), None, &Control::default())?, &expected);
        }
    }
}
