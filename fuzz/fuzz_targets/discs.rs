//! A program run on discs encloses the same program run exactly on points of those discs.
#![no_main]

use gb_arith::{Approximate, BigInt, BigRational, Discs, Field, LongDiscs, Measurement, Rationals as Q};
use gb_fuzz::{Result, Unstructured};

/// The real and the imaginary part.
type Point = (BigRational, BigRational);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&bits, rest)) = bytes.split_first() else { return };
    let rest = &mut Unstructured::new(rest);
    let _ = if bits < 128 { run(&Discs, rest) } else { run(&LongDiscs::new(u64::from(bits) - 112), rest) };
});

fn run<A: Approximate>(field: &A, bytes: &mut Unstructured) -> Result<()> {
    let mut values = vec![input(field, bytes)?];
    while !bytes.is_empty() && values.len() < 8 {
        let ((a, x), (b, y)) = (bytes.choose(&values)?, bytes.choose(&values)?);
        let (disc, point) = match bytes.int_in_range(0..=6)? {
            0 => input(field, bytes)?,
            1 => (field.add(a, b), (Q.add(&x.0, &y.0), Q.add(&x.1, &y.1))),
            2 => (field.sub(a, b), (Q.sub(&x.0, &y.0), Q.sub(&x.1, &y.1))),
            3 => (field.mul(a, b), product(x, y)),
            4 => (field.conjugate(a), (x.0.clone(), -&x.1)),
            5 => (field.round(&Discs.lengthen(&Discs.round(&field.lengthen(a)))), x.clone()),
            _ => {
                let Some(inverse) = field.inv(a) else { continue };
                let scale = Q.inv(&norm(x)).expect("a disc with an inverse does not hold zero");
                (inverse, product(&(x.0.clone(), -&x.1), &(scale, Q.zero())))
            }
        };
        assert_holds(field, &disc, &point);
        if [&point.0, &point.1].iter().any(|part| part.numer().bits() + part.denom().bits() > 6000) {
            break;
        }
        values.push((disc, point));
    }
    Ok(())
}

/// A disc of any scale that `f64` has and beyond, and a point of its rim.
fn input<A: Approximate>(field: &A, bytes: &mut Unstructured) -> Result<(A::Element, Point)> {
    let scale = *bytes.choose(&[0, 0, -1070, -540, 500, 1000])? + bytes.int_in_range(-64..=32)?;
    let mut number = || {
        let (top, bottom) =
            (bytes.arbitrary::<i64>()? >> bytes.int_in_range(0..=63)?, bytes.int_in_range(1..=3)?);
        let power = BigRational::from(BigInt::from(2)).pow(scale - bytes.int_in_range(0..=80)?);
        Ok(Q.mul(&BigRational::new(top.into(), bottom.into()), &power))
    };
    let (re, im, signed_radius) = (number()?, number()?, number()?);
    let t = i32::from(bytes.arbitrary::<i8>()?);
    let step = |part: i32| Q.mul(&signed_radius, &BigRational::new(part.into(), (256 + t * t).into()));
    let point = (Q.add(&re, &step(256 - t * t)), Q.add(&im, &step(32 * t)));
    let radius = if *signed_radius.numer() < BigInt::ZERO { -signed_radius } else { signed_radius };
    let disc = field.enclose(&Measurement::complex(re, im, radius));
    assert_holds(field, &disc, &point);
    Ok((disc, point))
}

fn product((a, b): &Point, (c, d): &Point) -> Point {
    (Q.sub(&Q.mul(a, c), &Q.mul(b, d)), Q.add(&Q.mul(a, d), &Q.mul(b, c)))
}

fn norm((re, im): &Point) -> BigRational {
    Q.add(&Q.mul(re, re), &Q.mul(im, im))
}

fn assert_holds<A: Approximate>(field: &A, disc: &A::Element, point: &Point) {
    let is_within = |point: &Point, bound| *Q.sub(&Q.mul(bound, bound), &norm(point)).numer() >= BigInt::ZERO;
    let (exact, magnitude) = (field.measurement(disc), field.magnitude(disc).to_rational());
    if let Some(exact) = &exact {
        assert!(is_within(&(Q.sub(&point.0, exact.re()), Q.sub(&point.1, exact.im())), exact.radius()));
    }
    assert!(magnitude.as_ref().is_none_or(|bound| is_within(point, bound)));
    assert!(field.holds_zero(disc) || !Q.is_zero(&norm(point)));
}
