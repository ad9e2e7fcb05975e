//! Disjointness, against exact arithmetic and against comparing every pair.

use gb_arith::BigInt;
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use super::*;
use crate::certify::{Boxes, apart};
use crate::lanes::Numbers;
use crate::planted::{Ball, Dyadic, Tally, cases};

/// The logarithms of sizes at which floats are plain, underflow or overflow, or their squares do.
const SIZES: [i64; 12] = [0, 0, 0, -60, -530, -1030, -1074, -3000, 510, 1018, 1024, 3000];

fn exactly(root: &Root) -> Vec<Ball> {
    root.point.iter().map(|disc| Ball::from(&long_enough(disc).measurement(disc).unwrap())).collect()
}

/// Whether the boxes meet when each radius is `sixteenths` / 16 of itself.
fn meet(a: &[Ball], b: &[Ball], sixteenths: i32) -> bool {
    let wider = |disc: &Ball| Ball { radius: &disc.radius * &Dyadic::new(sixteenths, 0, -4), ..disc.clone() };
    a.iter().zip(b).all(|(a, b)| wider(a).meets(&wider(b)))
}

/// Boxes on a small grid, so that many touch. The grid may be too fine for floats to tell its points apart.
fn crowd(count: usize, random: &mut SmallRng) -> Vec<Root> {
    let grid = |_| (*SIZES.choose(random).unwrap(), *[0, 0, 50, 200].choose(random).unwrap());
    let grids: Vec<(i64, i64)> = (0..2).map(grid).collect();
    let mut disc = |&(size, depth): &(i64, i64)| {
        let [re, im] = [(); 2].map(|()| random.random_range(-6..=6));
        let centre = LongDisc::point((BigInt::from(1) << depth) + re, im.into(), size - depth);
        let radius = *[0.0, 0.5, 1.0, 1.0, 1.45, 2.5, 2.5, 900.0].choose(random).unwrap();
        long_enough(&centre).widen(&centre, Magnitude::new(radius, size - depth))
    };
    (0..count).map(|_| Root::new(grids.iter().map(&mut disc).collect(), 1, false)).collect()
}

#[test]
fn boxes_are_told_apart_only_with_room_for_printing_and_whenever_there_is_plenty() {
    let mut tally = Tally::default();
    for (case, mut random) in cases(3000) {
        let [a, b] = <[_; 2]>::try_from(crowd(2, &mut random)).unwrap();
        let ([first, second], may_meet) = ([&a, &b].map(exactly), a.may_meet(&b));
        assert!(may_meet || !meet(&first, &second, 17), "case {case}");
        assert!(!may_meet || meet(&first, &second, 18), "case {case}");
        assert!(a.may_be_real() || !first.iter().all(Ball::meets_real_axis), "case {case}");
        tally.count(&[("apart", true)], !may_meet);
        tally.count(&[("meeting", true)], may_meet);
        tally.count(&[("not real", true)], !a.may_be_real());
    }
    tally.expect(&[("apart", 50), ("meeting", 5), ("not real", 50)]);
}

#[test]
fn a_set_refuses_exactly_the_boxes_that_may_meet_one_of_its_own() {
    let mut tally = Tally::default();
    for (case, mut random) in cases(150) {
        let mut roots = Roots::default();
        for root in crowd(40, &mut random) {
            let free = !roots.as_slice().iter().any(|other| other.may_meet(&root));
            assert_eq!(roots.insert(root.clone()), free, "case {case}");
            assert!(!roots.insert(root), "case {case}");
            tally.count(&[("kept", true)], free);
            tally.count(&[("refused", true)], !free);
        }
    }
    tally.expect(&[("kept", 20), ("refused", 20)]);
}

#[test]
fn a_mirror_image_is_added_only_where_it_is_another_solution() {
    let count = |im, real, real_system| {
        let mut roots = Roots::default();
        roots.insert_with_mirror(Root::of_doubles(vec![Disc::new(1.0, im, 0.5)], real), real_system);
        roots.count()
    };
    assert_eq!(count(1.0, false, true), 2);
    assert_eq!([count(1.0, false, false), count(0.5, false, true), count(0.0, true, true)], [1; 3]);
}

#[test]
fn boxes_in_lanes_are_told_apart_only_with_room_for_printing() {
    let mut tally = Tally::default();
    for (case, mut random) in cases(3000) {
        let pair = crowd(2, &mut random);
        if !pair.iter().all(|root| root.width().is_finite()) {
            continue;
        }
        let [a, b] = [&pair[0], &pair[1]].map(|root| {
            let centre =
                |disc: &Disc| Numbers::splat(gb_arith::float::Complex { re: disc.re(), im: disc.im() });
            let radii =
                root.outline.iter().map(|disc| gb_arith::float::Lanes::splat(disc.radius())).collect();
            Boxes { centre: root.outline.iter().map(centre).collect(), radii, ..Boxes::new(0) }
        });
        let [first, second] = [&a, &b].map(|boxes| boxes.discs(0).map(Ball::from).collect::<Vec<_>>());
        assert!(!apart(&a, &b).has(0) || !meet(&first, &second, 17), "case {case}");
        tally.count(&[("apart", true)], apart(&a, &b).has(0));
    }
    tally.expect(&[("apart", 20)]);
}

#[test]
fn boxes_at_the_top_of_the_floats_are_compared_too() {
    let root = |re, radius| Root::of_doubles(vec![Disc::new(re, 0.0, radius)], true);
    let mut roots = Roots::default();
    assert!(roots.insert(root(1.3e308, 1e307)));
    assert!(!roots.insert(root(1.39e308, 1e300)));
    assert!(roots.insert(root(1.7e308, 1e300)));
    assert!(!roots.insert(root(0.0, f64::INFINITY)));
}
