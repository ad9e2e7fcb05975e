//! Each operation's disc holds the exact result for points on the rims of its operands.

use gb_arith::{
    Approximate, BigInt, BigRational, Discs, Field, LongDiscs, Magnitude, Measurement, Rationals,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Point = [BigRational; 2];
const Q: Rationals = Rationals;

fn number(numerator: i64, denominator: i64, exponent: i32) -> BigRational {
    let power = BigRational::from(BigInt::from(2)).pow(exponent);
    Q.mul(&BigRational::new(numerator.into(), denominator.into()), &power)
}

fn times([a, b]: &Point, [c, d]: &Point) -> Point {
    [Q.sub(&Q.mul(a, c), &Q.mul(b, d)), Q.add(&Q.mul(a, d), &Q.mul(b, c))]
}

fn norm([a, b]: &Point) -> BigRational {
    Q.add(&Q.mul(a, a), &Q.mul(b, b))
}

fn at_most_square(norm: &BigRational, bound: &BigRational) -> bool {
    *Q.sub(&Q.mul(bound, bound), norm).numer() >= BigInt::ZERO
}

/// The point of the rim in the direction whose half-angle has the tangent `t / 4`, or opposite it.
fn rim(disc: &Measurement, (t, opposite): (i64, bool)) -> Point {
    let length = if opposite { -16 - t * t } else { 16 + t * t };
    let step = |part| Q.mul(disc.radius(), &number(part, length, 0));
    [Q.add(disc.re(), &step(16 - t * t)), Q.add(disc.im(), &step(8 * t))]
}

fn holds<A: Approximate>(field: &A, disc: &A::Element, [re, im]: &Point) -> bool {
    field.measurement(disc).is_none_or(|disc| {
        at_most_square(&norm(&[Q.sub(re, disc.re()), Q.sub(im, disc.im())]), disc.radius())
    })
}

fn measurement() -> impl Strategy<Value = Measurement> {
    let scale = prop_oneof![4 => -4..4, 1 => -1140..-1000, 1 => -600..-480, 1 => 440..520, 1 => 950..1030];
    let part = || prop_oneof![Just(0), -4..4i64, any::<i64>()];
    let radius = prop_oneof![2 => Just(0), 1 => 0..4i64, 1 => 0..i64::MAX];
    (scale, part(), part(), radius, 1..4i64, -70..2).prop_map(|(scale, re, im, radius, denominator, gap)| {
        let part = |value| number(value, denominator, scale);
        Measurement::complex(part(re), part(im), number(radius, 1, scale + gap))
    })
}

fn operations_enclose<A: Approximate>(field: &A, inputs: &[Measurement; 2], angles: [(i64, bool); 2]) {
    let [a, b] = inputs.each_ref().map(|input| field.enclose(input));
    assert!(holds(field, &a, &rim(&inputs[0], angles[0])));
    let (Some(first), Some(second)) = (field.measurement(&a), field.measurement(&b)) else { return };
    let (x, y) = (rim(&first, angles[0]), rim(&second, angles[1]));
    assert!(holds(field, &field.add(&a, &b), &[Q.add(&x[0], &y[0]), Q.add(&x[1], &y[1])]));
    assert!(holds(field, &field.sub(&a, &b), &[Q.sub(&x[0], &y[0]), Q.sub(&x[1], &y[1])]));
    assert!(holds(field, &field.mul(&a, &b), &times(&x, &y)));
    assert!(holds(field, &field.conjugate(&a), &[x[0].clone(), -&x[1]]));
    assert!(holds(&Discs, &Discs.round(&field.lengthen(&a)), &x));
    assert!(field.magnitude(&a).to_rational().is_none_or(|bound| at_most_square(&norm(&x), &bound)));
    if holds(field, &a, &[Q.zero(), Q.zero()]) {
        assert!(field.holds_zero(&a) && field.inv(&a).is_none());
    } else if let Some(inverse) = field.inv(&a) {
        let scale = norm(&x).recip();
        assert!(holds(field, &inverse, &[Q.mul(&x[0], &scale), -Q.mul(&x[1], &scale)]));
    }
}

fn stays_tight<A: Approximate>(field: &A) {
    let (three, four) = (field.integer(&3.into()), field.integer(&4.into()));
    assert!(field.is_zero(&field.sub(&field.mul(&three, &four), &field.integer(&12.into()))));
    let z = field.enclose(&Measurement::complex(number(1, 3, 0), number(-2, 7, 0), Q.zero()));
    let one = field.mul(&z, &field.inv(&z).unwrap());
    assert!(field.radius(&one).log2() < 5.0 - field.precision() as f64);
    let wide = field.enclose(&Measurement::real(number(2, 1, 0), Q.one()));
    assert!((field.radius(&field.inv(&wide).unwrap()).to_f64() - 0.5).abs() < 1e-12);
}

#[test]
fn radii_are_no_wider_than_rounding_needs() {
    stays_tight(&Discs);
    stays_tight(&LongDiscs::new(64));
    stays_tight(&LongDiscs::new(4000));
}

#[test]
fn long_discs_overflow_to_the_plane_and_underflow_to_a_disc_about_zero() {
    let field = LongDiscs::new(64);
    let three = field.integer(&3.into());
    assert_eq!(field.radius(&field.pow(&three, u64::MAX)), Magnitude::INFINITE);
    let tiny = field.pow(&field.inv(&three).unwrap(), u64::MAX);
    assert!(field.holds_zero(&tiny) && !field.is_zero(&tiny));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1500, ..ProptestConfig::default() })]

    #[test]
    fn discs_enclose(inputs in [measurement(), measurement()], angles in [(-4..5i64, any::<bool>()), (-4..5i64, any::<bool>())]) {
        operations_enclose(&Discs, &inputs, angles);
    }

    #[test]
    fn long_discs_enclose(
        inputs in [measurement(), measurement()],
        angles in [(-4..5i64, any::<bool>()), (-4..5i64, any::<bool>())],
        bits in 16..200u64,
    ) {
        operations_enclose(&LongDiscs::new(bits), &inputs, angles);
    }
}
