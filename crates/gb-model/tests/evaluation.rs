//! Discs hold the values that plain complex floats give, at every point of their arguments.

use gb_arith::{Approximate, BigRational, Elementary, LongDiscs, Measurement};
use gb_model::{Function, Model};
use gb_poly::Control;
use num_complex::Complex64;
use num_traits::ToPrimitive;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

fn disc(centre: Complex64, radius: f64) -> Measurement {
    let [re, im, radius] = [centre.re, centre.im, radius].map(|part| BigRational::from_float(part).unwrap());
    Measurement::complex(re, im, radius)
}

fn floats(disc: &Measurement) -> (Complex64, f64) {
    let [re, im, radius] = [disc.re(), disc.im(), disc.radius()].map(|part| part.to_f64().unwrap());
    (Complex64::new(re, im), radius)
}

fn random_centre(random: &mut SmallRng) -> Complex64 {
    Complex64::new(
        random.random_range(-4.0..4.0),
        if random.random() { 0.0 } else { random.random_range(-2.0..2.0) },
    )
}

fn rim(centre: Complex64, radius: f64) -> impl Iterator<Item = Complex64> + Clone {
    (0..32).map(move |k| centre + Complex64::from_polar(radius, f64::from(k) * std::f64::consts::TAU / 32.0))
}

#[test]
fn functions_hold_their_values_and_are_not_much_wider() {
    type Twin = fn(Complex64) -> Complex64;
    let twins: [(Function, Twin); 5] = [
        (Function::Reciprocal, |z| z.inv()),
        (Function::Sqrt, Complex64::sqrt),
        (Function::Exp, Complex64::exp),
        (Function::Cos, Complex64::cos),
        (Function::Sin, Complex64::sin),
    ];
    let (mut random, mut narrow) = (SmallRng::seed_from_u64(1), 0);
    for _ in 0..3000 {
        let &(function, twin) = twins.choose(&mut random).unwrap();
        let (centre, radius) =
            (random_centre(&mut random), *[1e-6, 0.01, 0.3, 1.0, 3.0].choose(&mut random).unwrap());
        let mut model = Model::new(vec!["z".to_owned()]);
        let z = model.unknown(0);
        let call = model.call(function, z);
        let Ok(value) = model.enclose(call, &[disc(centre, radius)], &Control::default()) else {
            assert!(function == Function::Reciprocal && centre.norm() <= radius * 1.001);
            continue;
        };
        let (middle, reach) = floats(&value);
        let farthest = rim(centre, radius).map(|z| (twin(z) - middle).norm()).fold(0.0, f64::max);
        assert!(farthest <= reach + 1e-13, "{function:?} of {centre} +/- {radius}");
        narrow += usize::from(reach <= 2.0 * farthest);
    }
    assert!(narrow > 2300, "{narrow}");
}

#[test]
fn an_angle_is_enclosed_from_wide_sines_and_cosines() {
    let functions = Elementary { discs: LongDiscs::new(80), goes_on: &|| true };
    let (mut random, mut enclosed) = (SmallRng::seed_from_u64(2), 0);
    for _ in 0..2000 {
        let (centre, radius) =
            (random_centre(&mut random), *[1e-6, 0.05, 0.3, 0.6].choose(&mut random).unwrap());
        let hull = |f: fn(Complex64) -> Complex64| {
            let reach = rim(centre, radius).map(|z| (f(z) - f(centre)).norm()).fold(0.0, f64::max);
            functions.discs.enclose(&disc(f(centre), reach + 1e-14))
        };
        let Some(angle) = functions.angle(&hull(Complex64::cos), &hull(Complex64::sin), centre.im == 0.0)
        else {
            continue;
        };
        let (middle, reach) = floats(&functions.discs.measurement(&angle).unwrap());
        let turns = ((centre.re - middle.re) / std::f64::consts::TAU).round() * std::f64::consts::TAU;
        assert!(rim(centre, radius).all(|z| (z - turns - middle).norm() <= reach), "{centre} +/- {radius}");
        enclosed += 1;
    }
    assert!(enclosed > 1700, "{enclosed}");
}
