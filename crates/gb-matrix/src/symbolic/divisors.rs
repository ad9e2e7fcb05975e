//! The search for the first of some leads that divides a key.

use super::packing::Packing;

/// Greater exponents are not told apart, so that the tables stay small.
const LEVELS: u32 = 63;

/// One bit for each of `PAGE` leads.
type LeadSet = [u64; 4];
const PAGE: usize = 256;

/// A variable that occurs in some lead: where it lies in a key, its last level, and its first set.
struct Probe {
    word: usize,
    shift: u32,
    top: u32,
    first: u32,
}

/// For each variable and exponent, the leads that have more of that variable.
/// Those that no exponent of a monomial rules out are its divisors.
pub(super) struct KeyDivisors {
    probes: Vec<Probe>,
    mask: u64,
    /// The sets of one page of leads after another. The first of a page holds the leads that it lacks.
    sets: Vec<LeadSet>,
    sets_per_page: usize,
}

impl KeyDivisors {
    pub(super) fn new(packing: &Packing, leads: &[&[u64]]) -> Self {
        let mut tops = vec![0; packing.places.len()];
        for lead in leads {
            packing.powers(lead).for_each(|(v, exponent)| tops[v] = exponent.min(LEVELS).max(tops[v]));
        }
        let (mut probes, mut firsts, mut sets_per_page) = (Vec::new(), vec![0; tops.len()], 1);
        for (variable, &top) in tops.iter().enumerate().filter(|(_, top)| **top > 0) {
            let (word, shift) = packing.places[variable];
            probes.push(Probe { word, shift, top, first: sets_per_page as u32 });
            firsts[variable] = sets_per_page;
            sets_per_page += top as usize + 1;
        }
        let mut sets = vec![LeadSet::default(); sets_per_page * leads.len().div_ceil(PAGE)];
        sets.iter_mut().step_by(sets_per_page).for_each(|lacking| *lacking = [u64::MAX; 4]);
        for (position, lead) in leads.iter().enumerate() {
            let (page, word) = (&mut sets[position / PAGE * sets_per_page..], position % PAGE / 64);
            page[0][word] ^= 1 << (position % 64);
            for (variable, exponent) in packing.powers(lead) {
                let below = &mut page[firsts[variable]..][..exponent.min(LEVELS) as usize];
                below.iter_mut().for_each(|set| set[word] |= 1 << (position % 64));
            }
        }
        Self { probes, mask: packing.greatest_exponent, sets, sets_per_page }
    }

    /// The position of the first lead that is not ruled out, and that `divides` confirms.
    pub(super) fn first(
        &self,
        key: &[u64],
        levels: &mut Vec<u32>,
        divides: &dyn Fn(usize) -> bool,
    ) -> Option<usize> {
        let level =
            |probe: &Probe| probe.first + probe.top.min((key[probe.word] >> probe.shift & self.mask) as u32);
        levels.clear();
        levels.extend(self.probes.iter().map(level));
        for (number, page) in self.sets.chunks_exact(self.sets_per_page).enumerate() {
            let ruled_out = levels.iter().fold(page[0], |all, &level| {
                let set = &page[level as usize];
                std::array::from_fn(|word| all[word] | set[word])
            });
            for (word, mut left) in ruled_out.map(|word| !word).into_iter().enumerate() {
                while left != 0 {
                    let position = PAGE * number + 64 * word + left.trailing_zeros() as usize;
                    if divides(position) {
                        return Some(position);
                    }
                    left &= left - 1;
                }
            }
        }
        None
    }
}
