//! Which of the new pairs R = {(f, g)} to queue.
//!
//! A pair (f, g) is dropped for a *witness* (h, g) still in R whose level divides its own. The papers
//! leave the order open. Here it is by descending level, so every pair of lower level is still in R,
//! and at its own level a pair yields only to one that stays, the older.

use crate::leads::{WORDS, bits, meet, without};
use crate::{Pair, Pairs};

/// Whose rule says what else a witness must satisfy.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WitnessRule {
    Buchberger,
    GebauerMoller,
    Update1,
    Update2,
    Update3,
    UpdateEx,
}

impl WitnessRule {
    fn accepts(self, pairs: &Pairs, f: usize, h: usize, g: usize) -> bool {
        self == Self::GebauerMoller
            || !pairs.divides_level(g, Pair::new(f, h))
                && (self != Self::Buchberger || is_lower(pairs, h, f, g))
            || self == Self::UpdateEx && pairs.is_processed(Pair::new(f, h))
    }

    /// Whether a coprime pair (h, g) can be a witness without being queued. That needs h to divide f,
    /// which the rules that retire elements exclude.
    fn may_be_free(self) -> bool {
        matches!(self, Self::Buchberger | Self::Update2)
    }
}

/// Whether the level of (h, g), which divides that of (f, g), does so properly.
fn is_lower(pairs: &Pairs, h: usize, f: usize, g: usize) -> bool {
    !pairs.divides_level(f, Pair::new(h, g))
}

pub(crate) fn queue_new_pairs(pairs: &mut Pairs, g: usize, witness: WitnessRule) {
    for f in thin(pairs, g, witness) {
        pairs.push(Pair::new(f, g));
    }
}

fn thin(pairs: &Pairs, g: usize, witness: WitnessRule) -> Vec<usize> {
    let leads = &pairs.leads;
    let all = &pairs.active()[..pairs.active().partition_point(|&f| f < g)];
    let older =
        if witness.may_be_free() || witness == WitnessRule::Update1 { all } else { pairs.not_coprime(g) };
    let is_free = |f| witness != WitnessRule::Update1 && leads.coprime(f, g);
    let sieved = match leads.width() {
        0 | 1 => &sieve::<1>(pairs, older, g, witness),
        2 => &sieve::<2>(pairs, older, g, witness),
        3..=WORDS => &sieve::<WORDS>(pairs, older, g, witness),
        _ => older,
    };
    let mut candidates: Vec<_> =
        sieved.iter().filter(|&&f| !is_free(f)).map(|&f| (leads.excess(f, g), f)).collect();
    candidates.sort_unstable();

    let mut kept = Vec::new();
    for (_, f) in candidates {
        let divides_level = leads.dividing(f, g);
        let dividing = || kept.iter().copied().filter(|&h| divides_level(h));
        if dividing().any(|h| witness.accepts(pairs, f, h, g)) {
            continue;
        }
        // Each least level keeps a pair, so if none that was kept is lower, none in R is.
        let is_least = !witness.may_be_free() && !dividing().any(|h| is_lower(pairs, h, f, g));
        let outlasts_f = |h| is_lower(pairs, h, f, g) || is_free(h);
        let is_witness = |h| divides_level(h) && outlasts_f(h) && witness.accepts(pairs, f, h, g);
        if is_least || !older.iter().any(|&h| is_witness(h)) {
            kept.push(f);
        }
    }
    kept
}

/// Dismisses, in one pass over masks of `N` words, the pairs with a witness whose level is a single
/// threshold above g. In a large basis that is nearly all of them.
fn sieve<const N: usize>(pairs: &Pairs, older: &[usize], g: usize, witness: WitnessRule) -> Vec<usize> {
    let masks = &pairs.leads.masks[..];
    let lead = masks[g];
    let settles_ties = !matches!(witness, WitnessRule::Buchberger | WitnessRule::UpdateEx);
    let unconditional = witness == WitnessRule::GebauerMoller;
    let mut singles = [0; N];
    // For each single threshold, the part of g that some witness lacks. If f lacks any of it too,
    // g does not divide the lcm of the two.
    let mut lacking = vec![[0; N]; if unconditional { 0 } else { 64 * N }];
    let is_dismissed = |f: usize, singles: &[u64; N], lacking: &[[u64; N]]| {
        let above = without::<N>(&masks[f], &lead);
        if unconditional {
            return meet(&above, singles);
        }
        let lacks = without(&lead, &masks[f]);
        bits::<N>(std::array::from_fn(|i| above[i] & singles[i])).any(|bit| meet(&lacking[bit], &lacks))
    };
    let single = |f: usize| {
        let mut above = bits(without::<N>(&masks[f], &lead));
        above.next().filter(|_| above.next().is_none())
    };

    let mut left = Vec::new();
    for &f in older {
        if is_dismissed(f, &singles, &lacking) && (settles_ties || single(f).is_none()) {
            continue;
        }
        left.push(f);
        if let Some(bit) = single(f) {
            singles[bit / 64] |= 1 << (bit % 64);
            if let Some(lacking) = lacking.get_mut(bit) {
                *lacking = std::array::from_fn(|i| lacking[i] | lead[i] & !masks[f][i]);
            }
        }
    }
    left.retain(|&f| !is_dismissed(f, &singles, &lacking) || single(f).is_some());
    left
}
