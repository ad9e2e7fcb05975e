//! The built-in updates. As in Agievich's paper, g is the new element, and f and h are older.

use crate::thinning::{WitnessRule, queue_new_pairs};
use crate::{Pair, Pairs};

pub(crate) fn buchberger(pairs: &mut Pairs, g: usize) {
    drop_queued(pairs, g, |pairs, pair| is_chained_below(pairs, pair, g));
    queue_new_pairs(pairs, g, WitnessRule::Buchberger);
}

pub(crate) fn gebauer_moller(pairs: &mut Pairs, g: usize) {
    drop_queued(pairs, g, |pairs, pair| is_chained_below(pairs, pair, g));
    queue_new_pairs(pairs, g, WitnessRule::GebauerMoller);
    retire_multiples(pairs, g);
}

pub(crate) fn update1(pairs: &mut Pairs, g: usize) {
    drop_queued(pairs, g, |_, _| true);
    queue_new_pairs(pairs, g, WitnessRule::Update1);
}

pub(crate) fn update2(pairs: &mut Pairs, g: usize) {
    drop_queued(pairs, g, |_, _| true);
    queue_new_pairs(pairs, g, WitnessRule::Update2);
}

pub(crate) fn update3(pairs: &mut Pairs, g: usize) {
    update_with_r_pairs(pairs, g, WitnessRule::Update3);
}

/// A processed pair stands in for a new one only as a syzygy whose S-polynomial has a standard
/// representation *in the end*. So it may count from its claim, while its batch is still going in.
pub(crate) fn update_ex(pairs: &mut Pairs, g: usize) {
    update_with_r_pairs(pairs, g, WitnessRule::UpdateEx);
}

fn update_with_r_pairs(pairs: &mut Pairs, g: usize, witness: WitnessRule) {
    drop_queued(pairs, g, |pairs, pair| !pairs.divides(pair.newer(), pair.older()));
    for f in retire_multiples(pairs, g) {
        pairs.push(Pair::new(f, g));
    }
    queue_new_pairs(pairs, g, witness);
}

/// Thins out what Gebauer and Möller keep. Only the levels that g divides have changed.
pub(crate) fn minimal(pairs: &mut Pairs, g: usize) {
    gebauer_moller(pairs, g);
    let mut suspects = pairs.queued_multiples(g);
    suspects.sort_unstable();
    for pair in suspects.into_iter().rev() {
        if has_detour(pairs, pair, g) {
            pairs.remove(pair);
        }
    }
}

/// Drops the queued pairs whose level g divides and that are `needless`.
fn drop_queued(pairs: &mut Pairs, g: usize, needless: impl Fn(&Pairs, Pair) -> bool) {
    for pair in pairs.queued_multiples(g) {
        if needless(pairs, pair) {
            pairs.remove(pair);
        }
    }
}

/// Whether, g dividing the level of (f, h), both (f, g) and (h, g) are of lower level.
fn is_chained_below(pairs: &Pairs, pair: Pair, g: usize) -> bool {
    let (f, h) = (pair.older(), pair.newer());
    !pairs.divides_level(h, Pair::new(f, g)) && !pairs.divides_level(f, Pair::new(h, g))
}

fn retire_multiples(pairs: &mut Pairs, g: usize) -> Vec<usize> {
    if !pairs.leads.may_divide_others(g) {
        return Vec::new();
    }
    let (masks, low) = (&pairs.leads.masks, pairs.leads.masks[g][0]);
    let likely = pairs.not_coprime(g).iter().copied().filter(|&f| low & !masks[f][0] == 0);
    let multiples: Vec<_> = likely.filter(|&f| pairs.divides(g, f)).collect();
    multiples.iter().for_each(|&f| pairs.retire(f));
    multiples
}

/// Whether other pairs join the ends of `pair`, through elements up to `last` that divide its level.
fn has_detour(pairs: &Pairs, pair: Pair, last: usize) -> bool {
    let divides_level = pairs.leads.dividing(pair.older(), pair.newer());
    let mut unreached: Vec<_> = (0..=last).filter(|&i| divides_level(i) && i != pair.older()).collect();
    let is_given = |step: Pair| {
        !pairs.level_divides(pair, step)
            || pairs.is_coprime(step)
            || pairs.is_processed(step)
            || step != pair && pairs.is_queued(step)
    };
    let mut frontier = vec![pair.older()];
    while let Some(from) = frontier.pop() {
        if is_given(Pair::new(from, pair.newer())) {
            return true;
        }
        frontier.extend(unreached.extract_if(.., |&mut to| is_given(Pair::new(from, to))));
    }
    false
}
