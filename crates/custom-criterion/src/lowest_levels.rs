use gb_criteria::{Criterion, Pair, Pairs};

/// Queues one new pair for each level that no other new level properly divides, and never goes back
/// to the queue.
///
/// If the level of (h, new) divides that of (f, new), then (h, new) and the older (f, h) generate
/// (f, new).
pub(crate) struct LowestLevels;

impl Criterion for LowestLevels {
    fn update(&self, pairs: &mut Pairs, new: usize) {
        let mut lowest: Vec<Pair> = Vec::new();
        for pair in (0..new).map(|old| Pair::new(old, new)) {
            if !lowest.iter().any(|&other| pairs.level_divides(other, pair)) {
                lowest.retain(|&other| !pairs.level_divides(pair, other));
                lowest.push(pair);
            }
        }
        for pair in lowest {
            if !pairs.is_coprime(pair) {
                pairs.push(pair);
            }
        }
    }
}
