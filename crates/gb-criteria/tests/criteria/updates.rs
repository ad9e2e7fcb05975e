//! The built-in criteria against the papers' steps on plain monomials, and the conformance test.

use gb_criteria::{Builtin, Criterion, Pair, Pairs, conformance};
use gb_poly::Monomial;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Right,
    /// Step 4 looks for witnesses in R as it was at first.
    OriginalR,
    /// Step 4 goes through the coprime pairs, and drops the witness.
    Abstract,
}

struct Plain(Builtin, Reading);

impl Criterion for Plain {
    fn update(&self, pairs: &mut Pairs, g: usize) {
        use Builtin::{Buchberger, GebauerMoller, Update1, Update3, UpdateEx};
        let Self(rule, reading) = *self;
        let t: Vec<_> = (0..=g).map(|i| pairs.lead(i).clone()).collect();
        let lcm = |i: usize, j: usize| t[i].lcm(&t[j]).unwrap();
        let is_free = |f: usize| rule != Update1 && t[f].is_coprime_to(&t[g]);

        for (f, h) in (0..g).flat_map(|h| (0..h).map(move |f| (f, h))) {
            let spared = match rule {
                Buchberger | GebauerMoller => lcm(f, g) == lcm(f, h) || lcm(h, g) == lcm(f, h),
                Update3 | UpdateEx => t[h].divides(&t[f]),
                _ => false,
            };
            if t[g].divides(&lcm(f, h)) && !spared {
                pairs.remove(Pair::new(f, h));
            }
        }
        let mut r: Vec<_> = (0..g).filter(|&f| pairs.is_active(f)).collect();
        let multiples: Vec<_> = r.iter().copied().filter(|&f| t[g].divides(&t[f])).collect();
        if matches!(rule, GebauerMoller | Update3 | UpdateEx) {
            multiples.iter().for_each(|&f| pairs.retire(f));
        }
        if matches!(rule, Update3 | UpdateEx) {
            multiples.iter().for_each(|&f| pairs.push(Pair::new(f, g)));
            r.retain(|f| !multiples.contains(f));
        }

        let is_witness = |h: usize, f: usize| {
            let independent = !t[g].divides(&lcm(f, h));
            let accepted = match rule {
                GebauerMoller => true,
                Buchberger => independent && lcm(h, g) != lcm(f, g),
                UpdateEx => independent || pairs.is_processed(Pair::new(f, h)),
                _ => independent,
            };
            h != f && lcm(h, g).divides(&lcm(f, g)) && accepted
        };
        r.sort_by_key(|&f| (lcm(f, g).degree(), !is_free(f), f));
        let mut kept: Vec<usize> = Vec::new();
        for &f in &r {
            let remains = |h: usize| lcm(h, g) != lcm(f, g) || kept.contains(&h);
            let dropped = match reading {
                Reading::Right => !is_free(f) && r.iter().any(|&h| remains(h) && is_witness(h, f)),
                Reading::OriginalR => !is_free(f) && r.iter().any(|&h| is_witness(h, f)),
                Reading::Abstract => r.iter().any(|&other| is_free(other) && is_witness(f, other)),
            };
            kept.extend((!dropped).then_some(f));
        }
        kept.into_iter().filter(|&f| !is_free(f)).for_each(|f| pairs.push(Pair::new(f, g)));
    }
}

#[test]
fn every_builtin_conforms() {
    for criterion in Builtin::ALL {
        conformance::check(criterion).unwrap_or_else(|example| panic!("{criterion}:\n{example}"));
    }
}

#[test]
fn conformance_catches_the_wrong_readings_of_update_ex() {
    for reading in [Reading::OriginalR, Reading::Abstract] {
        let example = conformance::check(&Plain(Builtin::UpdateEx, reading)).unwrap_err();
        println!("{example}");
        assert!(example.leads().len() <= 4 && example.lost().is_some(), "{example}");
    }
}

#[test]
fn conformance_catches_a_wrong_retirement() {
    struct Forgetful;
    impl Criterion for Forgetful {
        fn update(&self, pairs: &mut Pairs, new: usize) {
            pairs.retire(new);
        }
    }
    let example = conformance::check(&Forgetful).unwrap_err();
    assert_eq!((example.leads().len(), example.lost()), (1, None));
    assert!(example.to_string().ends_with("is retired, but no active lead divides it"));
}

#[test]
fn names_parse_back() {
    for &criterion in Builtin::ALL {
        assert_eq!(criterion.to_string().parse(), Ok(criterion));
    }
    insta::assert_snapshot!("gm".parse::<Builtin>().unwrap_err(), @"`gm` is not a criterion: use one of none, buchberger, gebauer-moller, update1, update2, update3, update-ex, minimal");
}

/// Leads, each with whether to claim the fresh pairs after it.
fn runs() -> impl Strategy<Value = Vec<(Monomial, bool)>> {
    let run = |variables: usize, top: u32, factors| {
        let lead =
            vec((0..variables, 1..=top), factors).prop_map(|powers| Monomial::from_powers(powers).unwrap());
        vec((lead, any::<bool>()), 1..36)
    };
    prop_oneof![run(5, 1, 4..6), run(9, 1, 2..5), run(4, 100_000_000, 3..9)]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    /// The first lead uses up thresholds, to reach each width of mask and the sharing of bits.
    #[test]
    fn the_fast_updates_follow_the_papers(run in runs(), used in prop::sample::select(&[1, 58, 122, 200, 250, 300])) {
        let padding = (Monomial::from_powers((10..10 + used).map(|variable| (variable, 1)))?, false);
        for &rule in Builtin::ALL.iter().filter(|rule| !matches!(rule, Builtin::None | Builtin::Minimal)) {
            let (mut fast, mut plain) = (Pairs::default(), Pairs::default());
            for (lead, claim) in std::iter::once(&padding).chain(&run) {
                if fast.active().iter().any(|&f| fast.lead(f).divides(lead)) {
                    continue;
                }
                fast.insert(lead, &rule);
                plain.insert(lead, &Plain(rule, Reading::Right));
                let [mut ours, mut theirs] = [fast.take_fresh(), plain.take_fresh()];
                ours.sort();
                theirs.sort();
                prop_assert_eq!((&ours, fast.queued(), fast.active()), (&theirs, plain.queued(), plain.active()), "{}", rule);
                for pair in ours.into_iter().filter(|_| *claim) {
                    prop_assert!(fast.claim(pair) && plain.claim(pair) && !fast.claim(pair));
                }
            }
        }
    }
}
