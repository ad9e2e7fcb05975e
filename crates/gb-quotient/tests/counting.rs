//! Dimension, degree and Hilbert series against counting monomials.

use gb_arith::{BigInt, BigUint, PrimeField};
use gb_poly::{Control, Error, Limit, Monomial, Order, Ring};
use gb_quotient::{HilbertSeries, Size, is_finite, standard_monomials};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn ring(variables: usize) -> Ring<PrimeField> {
    Ring::new(PrimeField::TWO, variables, Order::Grevlex).unwrap()
}

fn measure(ring: &Ring<PrimeField>, leads: &[Monomial]) -> (Size, HilbertSeries) {
    let control = Control::default();
    (Size::new(ring, leads, &control).unwrap(), HilbertSeries::new(ring, leads, &control).unwrap())
}

fn product(powers: &[(usize, u32)]) -> Monomial {
    Monomial::from_powers(powers.iter().copied()).unwrap()
}

#[test]
fn the_twisted_cubic() {
    let leads = [product(&[(1, 2)]), product(&[(1, 1), (2, 1)]), product(&[(2, 2)])];
    let (size, series) = measure(&ring(4), &leads);
    assert_eq!((size.dimension(), size.degree()), (Some(2), &3u32.into()));
    assert_eq!(series.to_string(), "(1+2*t)/(1-t)^2");
    let refusal = standard_monomials(&ring(4), &leads, &Control::default()).unwrap_err();
    assert_eq!(refusal.to_string(), "this needs finitely many solutions, but the ideal has dimension 2");
}

#[test]
fn a_cycle_of_many_variables() {
    // The largest independent sets of an odd cycle: one for each place of the double gap.
    let edges: Vec<_> = (0..301).map(|i| product(&[(i, 1), ((i + 1) % 301, 1)])).collect();
    let (size, series) = measure(&ring(301), &edges);
    assert_eq!((size.dimension(), size.degree()), (Some(150), &301u32.into()));
    assert_eq!(series.coefficient(2), BigInt::from(301 * 302 / 2 - 301));
}

#[test]
fn huge_exponents() {
    let powers: Vec<_> = (0..200).map(|i| product(&[(i, 1_000_000_000)])).collect();
    let (size, series) = measure(&ring(200), &powers);
    assert_eq!(size.degree(), &BigUint::from(10u32).pow(1800));
    assert_eq!((series.numerator().len(), series.denominator_power()), (201, 200));
    let listed = standard_monomials(&ring(200), &powers, &Control::default());
    assert!(matches!(listed, Err(Error::Limit(Limit::Size(_)))));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), ..ProptestConfig::default() })]

    #[test]
    fn the_series_counts_standard_monomials(
        lists in vec(vec(prop_oneof![Just(0), 0..4u32], 4), 0..12),
        boolean: bool,
    ) {
        let ring = if boolean { Ring::boolean(4, Order::Grevlex).unwrap() } else { ring(4) };
        let leads = lists.iter().map(|exponents| Monomial::from_exponents(exponents).unwrap());
        let leads: Vec<_> = leads.map(|lead| if boolean { lead.square_free() } else { lead }).collect();
        let cube = |side: u32| (0..side.pow(4)).map(move |k| [0, 1, 2, 3].map(|i| k / side.pow(i) % side));
        let all = cube(if boolean { 2 } else { 9 }).map(|exponents| Monomial::from_exponents(&exponents).unwrap());
        let mut standard: Vec<_> = all.filter(|m| !leads.iter().any(|lead| lead.divides(m))).collect();
        standard.sort_by(|a, b| Order::Grevlex.compare(a, b));

        let (size, series) = measure(&ring, &leads);
        for degree in 0..9 {
            let count = standard.iter().filter(|m| m.degree() == degree).count();
            prop_assert_eq!(series.coefficient(degree.into()), count.into());
        }
        // Exponent 3 is as good as any higher one, so the free directions show in the cube of side 4.
        let corner = standard.iter().filter(|m| m.powers().all(|(_, e)| e <= 3));
        let free: Vec<_> = corner.map(|m| m.powers().filter(|&(_, e)| e == 3).count()).collect();
        let dimension = free.iter().copied().max();
        prop_assert_eq!(size.dimension(), dimension);
        prop_assert_eq!(size.degree(), &free.iter().filter(|&&count| Some(count) == dimension).count().into());
        prop_assert_eq!(series.denominator_power(), dimension.unwrap_or(0));
        prop_assert_eq!(is_finite(&ring, &leads), dimension <= Some(0));
        let listed = standard_monomials(&ring, &leads, &Control::default()).ok();
        prop_assert_eq!(listed, (dimension <= Some(0)).then_some(standard));
    }
}
