//! The test in lanes, as the ends of paths feed it, against exact arithmetic.

use gb_arith::float::{LANES, LaneMask};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::Compiled;
use crate::certify::{BatchProver, Boxes};
use crate::lanes::Sums;
use crate::planted::{Ball, Claim, Shape, Tally, cases};

#[test]
fn a_proved_box_holds_exactly_one_solution_at_any_scale() {
    let mut tally = Tally::default();
    for (case, mut random) in cases(2000) {
        let planted = Shape::wild(0, random.random(), &mut random).plant(&mut random);
        let Some(compiled) = Compiled::new(&planted.problem(&[])).unwrap() else { continue };
        let (guesses, mut boxes) =
            ([(); LANES].map(|()| planted.guess(&[], &mut random)), Boxes::new(planted.unknowns()));
        for (lane, guess) in guesses.iter().enumerate() {
            boxes.centre.iter_mut().zip(guess).for_each(|(x, value)| x.set_lane(lane, *value));
        }
        // A loose tolerance keeps the first box that is proved, whose guess may be far off.
        let tolerance = *[1e-15, 1e-10, 1e3].choose(&mut random).unwrap();
        BatchProver::new(&compiled.programs, &Sums::default()).certify(
            &compiled.coefficients,
            &mut boxes,
            tolerance,
            LaneMask::ALL,
        );

        for (lane, guess) in guesses.iter().enumerate() {
            let (proved, real, real_system) =
                (boxes.proved.has(lane), boxes.real.has(lane), compiled.programs.real);
            if proved {
                let discs: Vec<_> = boxes.discs(lane).map(Ball::from).collect();
                planted.check(&[], &discs, Claim { only_one: true, real }, case);
                assert_eq!(real, real_system && discs.iter().all(Ball::meets_real_axis), "case {case}");
            }
            let kinds = [
                ("all", true),
                ("real", real),
                ("not real", real_system && !real),
                ("complex coefficients", !real_system),
                ("tiny solution", guess.iter().any(|x| x.re.hypot(x.im) < 1e-100)),
                ("huge solution", guess.iter().any(|x| x.re.hypot(x.im) > 1e40)),
            ];
            tally.count(&kinds, proved);
        }
    }
    tally.expect(&[
        ("real", 50),
        ("not real", 30),
        ("complex coefficients", 40),
        ("tiny solution", 2),
        ("huge solution", 2),
    ]);
}
