//! Generating sets of syzygies against linear algebra.

use std::collections::HashSet;

use gb_criteria::{Builtin, Pair, Pairs, Syzygies};
use gb_poly::{Control, Error, Monomial};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn words(text: &str) -> Vec<Monomial> {
    let word = |word: &str| Monomial::from_powers(word.bytes().map(|letter| (usize::from(letter - b'a'), 1)));
    text.split(' ').map(|text| word(text).unwrap()).collect()
}

fn lists() -> impl Strategy<Value = Vec<Monomial>> {
    let list = |n, top| vec(vec(0..=top, n).prop_map(|e| Monomial::from_exponents(&e).unwrap()), 0..10);
    prop_oneof![list(3, 3u32), list(4, 2), list(5, 1), list(7, 1)]
}

/// In the part of the module at one level, σ(i, j) is eᵢ − eⱼ. Such matrices are totally unimodular,
/// so their rank modulo 2 is their rank over every field.
fn rank(pairs: impl Iterator<Item = Pair>) -> usize {
    let mut echelon: Vec<u64> = Vec::new();
    for pair in pairs {
        let row = echelon
            .iter()
            .fold(1 << pair.older() | 1 << pair.newer(), |row: u64, pivot| row.min(row ^ pivot));
        echelon.extend((row != 0).then_some(row));
    }
    echelon.len()
}

struct Twin(Vec<(Pair, Monomial)>);

impl Twin {
    fn new(list: &[Monomial]) -> Self {
        let pairs = (0..list.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        Self(pairs.map(|(i, j)| (Pair::new(i, j), list[i].lcm(&list[j]).unwrap())).collect())
    }

    fn rank_at(&self, level: &Monomial, keep: impl Fn(&Pair, &Monomial) -> bool) -> usize {
        rank(self.0.iter().filter(|(pair, m)| m.divides(level) && keep(pair, m)).map(|(pair, _)| *pair))
    }

    /// The dimension of the module modulo its multiples by variables, and modulo `given`.
    fn needed(&self, given: &[Pair]) -> usize {
        let levels: HashSet<_> = self.0.iter().map(|(_, level)| level).collect();
        let at = |level| {
            self.rank_at(level, |_, _| true) - self.rank_at(level, |p, m| m != level || given.contains(p))
        };
        levels.into_iter().map(at).sum()
    }

    fn generates(&self, set: &[Pair]) -> bool {
        self.0
            .iter()
            .all(|(_, m)| self.rank_at(m, |_, _| true) == self.rank_at(m, |pair, _| set.contains(pair)))
    }

    fn indecomposable(&self) -> Vec<Pair> {
        let adds = |(s, level): &&(Pair, Monomial)| {
            self.rank_at(level, |pair, m| m != level || pair == s) > self.rank_at(level, |_, m| m != level)
        };
        self.0.iter().filter(adds).map(|(pair, _)| *pair).collect()
    }
}

#[test]
fn proposition6_is_not_always_minimal() -> Result<(), Error> {
    let (syzygies, control) = (Syzygies::new(&words("abe abc bde cde")), Control::default());
    assert_eq!(
        syzygies.proposition6(&control)?,
        [(0, 1), (0, 2), (1, 3), (2, 3)].map(|(i, j)| Pair::new(i, j))
    );
    assert_eq!(syzygies.minimal(&control)?.len(), 3);
    assert_eq!(syzygies.level(Pair::new(1, 3))?, words("abcde")[0]);
    Ok(())
}

#[test]
fn proposition4_is_not_always_minimal() -> Result<(), Error> {
    let (syzygies, control) = (Syzygies::new(&words("ab abcd cd b")), Control::default());
    assert_eq!(
        syzygies.proposition4(&control)?,
        [(0, 1), (1, 2), (0, 3), (2, 3)].map(|(i, j)| Pair::new(i, j))
    );
    assert_eq!(syzygies.minimal(&control)?.len(), 3);
    Ok(())
}

#[test]
fn a_pair_out_of_range_is_an_error() {
    let syzygies = Syzygies::new(&words("a b"));
    assert!(matches!(syzygies.level(Pair::new(0, 2)), Err(Error::Invalid(_))));
    assert!(matches!(syzygies.generates(&[Pair::new(0, 2)], &Control::default()), Err(Error::Invalid(_))));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    #[test]
    fn the_propositions_generate_and_minimal_has_the_rank(list in lists()) {
        let (syzygies, twin, control) = (Syzygies::new(&list), Twin::new(&list), Control::default());
        prop_assert_eq!(syzygies.proposition2(&control)?, twin.indecomposable());
        prop_assert!(twin.generates(&syzygies.proposition4(&control)?));
        prop_assert!(twin.generates(&syzygies.proposition6(&control)?));
        let minimal = syzygies.minimal(&control)?;
        prop_assert!(twin.generates(&minimal));
        prop_assert_eq!(minimal.len(), twin.needed(&[]));
    }

    #[test]
    fn generates_agrees_with_ranks(list in lists(), chosen in vec(prop::bool::weighted(0.8), 45)) {
        let syzygies = Syzygies::new(&list);
        let set: Vec<_> = syzygies.critical().zip(chosen).filter_map(|(pair, keep)| keep.then_some(pair)).collect();
        prop_assert_eq!(syzygies.generates(&set, &Control::default())?, Twin::new(&list).generates(&set));
    }

    #[test]
    fn the_minimal_criterion_queues_the_fewest_pairs(list in lists(), claims in vec(any::<bool>(), 45)) {
        let (mut pairs, mut leads, mut claims) = (Pairs::default(), Vec::<Monomial>::new(), claims.into_iter());
        for lead in list {
            if lead.is_one() || leads.iter().any(|known| known.divides(&lead)) {
                continue;
            }
            pairs.insert(&lead, &Builtin::Minimal);
            leads.push(lead);
            let critical = Syzygies::new(&leads).critical();
            let free: Vec<_> = critical.filter(|&p| pairs.is_processed(p) || pairs.is_coprime(p)).collect();
            prop_assert_eq!(pairs.queued(), Twin::new(&leads).needed(&free));
            for pair in pairs.take_fresh().into_iter().filter(|_| claims.next() == Some(true)) {
                pairs.claim(pair);
            }
        }
    }
}
