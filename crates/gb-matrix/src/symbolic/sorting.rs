//! Sorting keys. Most of their bits are the same in all, so the others are squeezed into one word,
//! beside the key's position, and only such words are moved.

/// A run of bits that differ among the keys: its word, its shift there, and its length.
type BitRun = (usize, u32, u32);

/// The positions of distinct keys of `words` words each, by ascending key.
pub(super) fn ascending(keys: &[u64], words: usize) -> Vec<u32> {
    let mut differing = vec![0; words];
    for key in keys.chunks_exact(words) {
        differing.iter_mut().zip(key).zip(keys).for_each(|((bits, word), first)| *bits |= word ^ first);
    }
    let mut runs = Vec::new();
    for (word, mut bits) in differing.into_iter().enumerate() {
        while bits != 0 {
            let length = (bits << bits.leading_zeros()).leading_ones().min(u32::BITS);
            let shift = u64::BITS - bits.leading_zeros() - length;
            runs.push((word, shift, length));
            bits &= (1 << shift) - 1;
        }
    }
    let mut entries: Vec<u64> = (0..(keys.len() / words) as u64).collect();
    let position_bits = u64::BITS - (entries.len() as u64).leading_zeros();
    sort(&mut entries, &Squeeze { keys, words, position_bits }, &runs);
    entries.into_iter().map(|entry| (entry & ((1 << position_bits) - 1)) as u32).collect()
}

struct Squeeze<'a> {
    keys: &'a [u64],
    words: usize,
    position_bits: u32,
}

/// Sorts by as many of `runs` as fit an entry, and breaks ties by the others.
fn sort(entries: &mut [u64], squeeze: &Squeeze, runs: &[BitRun]) {
    let Squeeze { keys, words, position_bits } = *squeeze;
    let mut used = position_bits;
    let (fitting, others) = runs.split_at(
        runs.iter()
            .take_while(|run| {
                used += run.2;
                used <= u64::BITS
            })
            .count(),
    );
    for entry in &mut *entries {
        let position = *entry & ((1 << position_bits) - 1);
        let key = &keys[position as usize * words..][..words];
        let append = |bits: u64, &(word, shift, length): &BitRun| {
            bits << length | key[word] >> shift & ((1 << length) - 1)
        };
        *entry = fitting.iter().fold(0, append) << position_bits | position;
    }
    entries.sort_unstable();
    if !others.is_empty() {
        let ties = entries.chunk_by_mut(|a, b| (a ^ b) >> position_bits == 0);
        ties.filter(|tie| tie.len() > 1).for_each(|tie| sort(tie, squeeze, others));
    }
}
