//! The test in lanes, as the rows of a table feed it, against exact arithmetic.

use gb_arith::Disc;
use gb_arith::float::Complex;
use num_traits::ToPrimitive;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::certify::{BatchProver, Boxes};
use crate::lanes::Numbers;
use crate::planted::{Ball, Claim, Dyadic, Expression, Fraction, Shape, Tally, cases, holds, problem, sum};

/// A parameter for the lanes. One that a conversion refuses for its size is first rounded to floats.
fn cell(parameter: &mut Ball) -> Value {
    let measurement = parameter.measurement();
    let value = Value::from(&measurement);
    if !value.high.is_nan() {
        return value;
    }
    let [high, radius] = [measurement.re(), measurement.radius()].map(|part| part.to_f64().unwrap());
    *parameter = Ball { centre: Dyadic::of_floats(high, 0.0), radius: Dyadic::of_floats(radius, 0.0) };
    Value { high, low: 0.0, radius }
}

/// `None` if floats cannot hold a constant.
fn compiled(system: &Problem) -> Option<(Programs, CoefficientProgram)> {
    let equations = collected(system).unwrap();
    let supports: Vec<Vec<_>> =
        equations.iter().map(|f| f.iter().map(|term| term.0.clone()).collect()).collect();
    let programs = Programs::new(system.unknowns, &supports).unwrap();
    let program = CoefficientProgram::new(&equations, &programs, system.origins.len()).unwrap()?;
    Some((programs, program))
}

#[test]
fn a_proved_box_holds_exactly_one_solution_of_its_row_at_any_scale() {
    let mut tally = Tally::default();
    for (case, mut random) in cases(2000) {
        let shape = Shape::wild(random.random_range(1..=2), true, &mut random);
        let planted = shape.plant(&mut random);
        let system = planted.problem(&shape.row(&planted, Some(1..2), &mut random));
        let Some((programs, program)) = compiled(&system) else { continue };

        // Eight exact rows take another way than eight of which some are uncertain.
        let all_exact = random.random_bool(0.3);
        let mut rows: [_; LANES] = std::array::from_fn(|_| {
            let narrowness =
                [None, Some(0..6), Some(0..12), Some(0..110)].choose(&mut random).unwrap().clone();
            shape.row(&planted, narrowness.filter(|_| !all_exact), &mut random)
        });
        let cells = rows.each_mut().map(|row| row.iter_mut().map(cell).collect::<Vec<_>>());
        let mut room = CoefficientRoom::default();
        let uncertain = program.evaluate(&|lane, k| cells[lane][system.origins[k]], &mut room);
        room.coefficients.differentiate(&programs);

        let (guesses, mut boxes) =
            (rows.each_ref().map(|row| planted.guess(row, &mut random)), Boxes::new(system.unknowns));
        for (lane, guess) in guesses.iter().enumerate() {
            boxes.centre.iter_mut().zip(guess).for_each(|(x, value)| x.set_lane(lane, *value));
        }
        // A loose tolerance keeps the first box that is proved, whose guess may be far off.
        let tolerance = *[1e-15, 1e-10, 1e3].choose(&mut random).unwrap();
        BatchProver::new(&programs, &program.slopes).certify(
            &room.coefficients,
            &mut boxes,
            tolerance,
            LaneMask::ALL,
        );

        for (lane, row) in rows.iter().enumerate() {
            let (proved, real) = (boxes.proved.has(lane), boxes.real.has(lane));
            if proved {
                let discs: Vec<_> = boxes.discs(lane).map(Ball::from).collect();
                planted.check(row, &discs, Claim { only_one: true, real }, case);
                assert_eq!(real, discs.iter().all(Ball::meets_real_axis), "case {case}");
            }
            let sizes = || guesses[lane].iter().map(|x| x.re.hypot(x.im));
            let kinds = [
                ("all", true),
                ("exact", !uncertain.has(lane)),
                ("uncertain", uncertain.has(lane)),
                ("real", real),
                ("not real", !real),
                ("tiny solution", sizes().any(|size| size < 1e-100)),
                ("huge solution", sizes().any(|size| size > 1e40)),
                ("subnormal parameter", cells[lane].iter().any(|cell| cell.high.is_subnormal())),
                ("huge parameter", cells[lane].iter().any(|cell| cell.high.abs() > 1e100)),
            ];
            tally.count(&kinds, proved);
        }
    }
    tally.expect(&[
        ("exact", 50),
        ("uncertain", 30),
        ("real", 40),
        ("not real", 20),
        ("tiny solution", 2),
        ("huge solution", 2),
        ("subnormal parameter", 2),
        ("huge parameter", 2),
    ]);
}

/// The box that is proved near a real `guess`, where the variable after the unknowns is the `parameter`.
fn proved(equations: &[Expression], parameter: &Ball, guess: &[f64]) -> Option<Vec<Ball>> {
    let system = problem(guess.len(), equations, &[Disc::new(1.0, 0.0, 1.0).into()]);
    let ((programs, program), mut room) = (compiled(&system)?, CoefficientRoom::default());
    let value = Value::from(&parameter.measurement());
    program.evaluate(&|_, _| value, &mut room);
    room.coefficients.differentiate(&programs);
    let centre = guess.iter().map(|&re| Numbers::splat(Complex { re, im: 0.0 })).collect();
    let mut boxes = Boxes { centre, ..Boxes::new(guess.len()) };
    BatchProver::new(&programs, &program.slopes).certify(
        &room.coefficients,
        &mut boxes,
        1e-10,
        LaneMask::ALL,
    );
    boxes.proved.has(0).then(|| boxes.discs(0).map(Ball::from).collect())
}

fn exactly(centre: &Dyadic) -> Ball {
    Ball { centre: centre.clone(), radius: Dyadic::default() }
}

/// 2^`exponent` times a number near 4/3 that no double-double holds.
fn long_number(exponent: i64) -> Dyadic {
    Dyadic::new(u128::MAX / 3, 0, exponent - 126)
}

fn one() -> Dyadic {
    Dyadic::new(1, 0, 0)
}

#[test]
fn digits_that_cancel_in_a_coefficient_widen_the_box() {
    for size in (-125..0).step_by(5) {
        // x = p − c.
        let (p, x) = (long_number(0), Dyadic::new(1, 0, size));
        let equation = sum(&[(one(), &[0]), (Dyadic::new(-1, 0, 0), &[1]), (&p - &x, &[])]);
        let discs = proved(&[equation], &exactly(&p), &[(size as f64).exp2()]).unwrap();
        assert!(holds(&discs, &[Fraction::whole(x)]), "{size}");
    }
}

#[test]
fn a_square_that_underflows_under_a_large_coefficient_widens_the_box() {
    let mut tally = Tally::default();
    for (size, lift) in (-600..-480).step_by(7).flat_map(|size| [0, 100, 300, 890].map(|lift| (size, lift))) {
        let (p, c) = (long_number(size), Dyadic::new(-1, 0, lift));
        let root = [&(&p * &p) * &Dyadic::new(1, 0, lift + 140), p.clone()].map(Fraction::whole);
        let guess = root.each_ref().map(|x| x.rounded()[0]);
        // x is a multiple of p², and then of y² with y = p.
        let of_parameter = [sum(&[(Dyadic::new(1, 0, -140), &[0]), (c.clone(), &[1, 1])])];
        let of_unknown = [of_parameter[0].clone(), sum(&[(one(), &[1]), (Dyadic::new(-1, 0, 0), &[2])])];
        for equations in [&of_parameter[..], &of_unknown] {
            let found = proved(equations, &exactly(&p), &guess[..equations.len()]);
            assert!(found.iter().all(|discs| holds(discs, &root[..equations.len()])), "{size}, {lift}");
            tally.count(&[("all", true)], found.is_some());
        }
    }
    tally.expect(&[("all", 50)]);
}

#[test]
fn a_leading_coefficient_about_zero_is_refused_once_solutions_can_merge() {
    // p·x² + x = 1 has a double solution at p = −1/4.
    let equation = [sum(&[(one(), &[0, 0, 1]), (one(), &[0]), (Dyadic::new(-1, 0, 0), &[])])];
    let passes = |radius| proved(&equation, &Disc::new(0.0, 0.0, radius).into(), &[1.0]).is_some();
    assert_eq!([0.01, 0.1, 0.25, 0.26, 1.0].map(passes), [true, true, false, false, false]);
}
