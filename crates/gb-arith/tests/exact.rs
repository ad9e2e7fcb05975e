//! Exact fields and Euclid's algorithm against `num`'s plain arithmetic.

use gb_arith::{BigInt, BigRational, BigUint, Field, PrimeField, Rationals, axioms, gcd, reconstruct};
use num_integer::Integer;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const PRIMES: [u64; 8] =
    [2, 3, 32003, 2147483647, 4294967291, 4294967311, (1 << 61) - 1, 18446744073709551557];

fn long(words: usize) -> impl Strategy<Value = BigUint> {
    let word = prop_oneof![6 => any::<u32>(), 1 => Just(0), 1 => Just(u32::MAX)];
    prop::collection::vec(word, 0..words).prop_map(BigUint::new)
}

#[test]
fn primality_equals_trial_division() {
    for n in 0..5000u64 {
        assert_eq!(PrimeField::new(n).is_ok(), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
    }
    for pseudoprime in [3215031751, 341550071728321, 3825123056546413051, u64::MAX] {
        assert!(PrimeField::new(pseudoprime).is_err());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn prime_fields_are_the_integers_modulo_p(p in prop::sample::select(&PRIMES[..]), a: u64, b: u64) {
        let field = PrimeField::new(p).unwrap();
        prop_assert_eq!(field.reduce(a), a % p);
        prop_assert_eq!(field.mul(&(a % p), &(b % p)), field.integer(&(BigInt::from(a) * b)));
        prop_assert_eq!(axioms::check(&field, &[0, p - 1, a % p, b % p]), Ok(()));
    }

    #[test]
    fn rationals_stay_in_lowest_terms(a in -99..99i32, b in 1..99i32, c in -99..99i32, d in 1..99i32) {
        let (x, y) = (BigRational::new(a.into(), b.into()), BigRational::new(c.into(), d.into()));
        prop_assert_eq!(Rationals.add(&x, &y).into_raw(), (&x + &y).into_raw());
        prop_assert_eq!(Rationals.mul(&x, &y).into_raw(), (&x * &y).into_raw());
        prop_assert_eq!(axioms::check(&Rationals, &[x, y]), Ok(()));
    }

    #[test]
    fn lehmer_equals_the_binary_gcd(a in long(30), b in long(30), common in long(8)) {
        let (a, b) = (a * &common, b * common);
        prop_assert_eq!(gcd(&a, &b), a.gcd(&b));
    }

    #[test]
    fn fractions_of_any_shape_are_reconstructed(top in long(20), bottom in long(20), negative: bool) {
        let top = if negative { -BigInt::from(top) } else { top.into() };
        let fraction = BigRational::new(top, (bottom + 1u8).into());
        let length = fraction.numer().bits() + fraction.denom().bits() + 40;
        let modulus = BigInt::from(1_000_003).pow(length.div_ceil(19) as u32);
        let residue = (fraction.numer() * fraction.denom().modinv(&modulus).unwrap()).mod_floor(&modulus);
        let (top, bottom) = reconstruct(residue.magnitude(), modulus.magnitude(), 36).unwrap();
        prop_assert_eq!((top, bottom.into()), fraction.into_raw());
    }
}

#[test]
fn zero_is_reconstructed_though_one_residue_is_wrong() {
    let right = gb_arith::BigUint::from(2147483647u32).pow(3);
    let found = gb_arith::reconstruct(&(&right * 5u32), &(&right * 65521u32), 32);
    assert_eq!(found, Some((0.into(), 1u32.into())));
}
