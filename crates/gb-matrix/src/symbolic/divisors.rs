//! The search for the first of some leads that divides a key.

use super::packing::Packing;

/// Greater exponents are not told apart, so that the tables stay small.
const LEVELS: u32 = 63;
/// Most variables are absent from a monomial, and the leads that have those are found this many at a time.
const GROUP: usize = 4;
const FEW: usize = 20;
/// No packing holds more variables than this many words have bits.
const VARIABLE_WORDS: usize = 3;

/// One bit for each of `PAGE` leads.
type LeadSet = [u64; 4];
const PAGE: usize = 256;

/// For each variable and exponent, the leads that have more of that variable.
/// Those that no exponent of a monomial rules out are its divisors.
pub(super) struct KeyDivisors<'a> {
    packing: &'a Packing,
    /// For each variable, the position in a page of its set for exponent 0, and its last level.
    levels: Vec<(u32, u32)>,
    /// The sets of one page of leads after another. A page begins with the leads that it lacks. Then come,
    /// for each group of variables and each subset that may be present, the leads with any of the others.
    sets: Vec<LeadSet>,
    sets_per_page: usize,
    /// If the leads have few variables, it is quicker to look at each of those than to see which a key has.
    few: Option<Vec<ExponentPlace>>,
}

/// Where the exponent of a variable lies in a key, and the variable's levels.
struct ExponentPlace {
    word: usize,
    shift: u32,
    levels: (u32, u32),
}

#[inline(always)]
fn union(a: LeadSet, b: &LeadSet) -> LeadSet {
    [a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]]
}

/// The position in a page of the set of a group.
fn of_group(group: usize, present: usize) -> usize {
    1 + (group << GROUP) + present
}

impl<'a> KeyDivisors<'a> {
    pub(super) fn new(packing: &'a Packing, leads: &[&[u64]]) -> Self {
        let mut levels = vec![(0, 0); packing.variables()];
        for lead in leads {
            packing.for_each_power(lead, |v, exponent| levels[v].1 = exponent.min(LEVELS).max(levels[v].1));
        }
        let mut sets_per_page = of_group(levels.len().div_ceil(GROUP), 0);
        for (first, top) in &mut levels {
            *first = sets_per_page as u32;
            sets_per_page += *top as usize + 1;
        }
        let mut sets = vec![LeadSet::default(); sets_per_page * leads.len().div_ceil(PAGE)];
        for (page, leads) in sets.chunks_mut(sets_per_page).zip(leads.chunks(PAGE)) {
            page[0] = [u64::MAX; 4];
            for (position, lead) in leads.iter().enumerate() {
                page[0][position / 64] ^= 1 << (position % 64);
                packing.for_each_power(lead, |variable, exponent| {
                    let below = &mut page[levels[variable].0 as usize..][..exponent.min(LEVELS) as usize];
                    below.iter_mut().for_each(|set| set[position / 64] |= 1 << (position % 64));
                });
            }
            for (variable, &(first, _)) in levels.iter().enumerate() {
                for present in (0..1 << GROUP).filter(|present| present >> (variable % GROUP) & 1 == 0) {
                    let at = of_group(variable / GROUP, present);
                    page[at] = union(page[at], &page[first as usize]);
                }
            }
        }
        let field = |(variable, &levels): (usize, &(u32, u32))| {
            let (word, shift) = packing.place(variable);
            (levels.1 > 0).then_some(ExponentPlace { word, shift, levels })
        };
        let few =
            Some(Vec::from_iter(levels.iter().enumerate().filter_map(field))).filter(|all| all.len() <= FEW);
        Self { packing, levels, sets, sets_per_page, few }
    }

    /// The position of the first lead that is not ruled out, and that `divides` confirms.
    /// `places` is scratch space.
    #[inline(always)]
    pub(super) fn first(
        &self,
        key: &[u64],
        places: &mut Vec<u32>,
        divides: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        if let Some(few) = &self.few {
            places.resize(few.len(), 0);
            for (place, &ExponentPlace { word, shift, levels: (first, top) }) in places.iter_mut().zip(few) {
                *place = first + ((key[word] >> shift & self.packing.greatest_exponent) as u32).min(top);
            }
        } else {
            self.sparse_places(key, places);
        }
        let mut start = 0;
        while let Some((position, ruled_out)) = self.next_page(places, start) {
            for (word, set) in ruled_out.into_iter().enumerate() {
                let mut left = !set;
                while left != 0 {
                    let position = position + 64 * word + left.trailing_zeros() as usize;
                    if divides(position) {
                        return Some(position);
                    }
                    left &= left - 1;
                }
            }
            start = position / PAGE + 1;
        }
        None
    }

    /// The sets of the variables that `key` has, and those of the groups for the others.
    fn sparse_places(&self, key: &[u64], places: &mut Vec<u32>) {
        let mut present = [0u64; VARIABLE_WORDS];
        places.clear();
        self.packing.for_each_power(key, |variable, exponent| {
            let (first, top) = self.levels[variable];
            present[variable / 64] |= 1 << (variable % 64);
            places.push(first + exponent.min(top));
        });
        let subset =
            |group: usize| (present[group * GROUP / 64] >> (group * GROUP % 64)) as usize % (1 << GROUP);
        places.extend(
            (0..self.levels.len().div_ceil(GROUP)).map(|group| of_group(group, subset(group)) as u32),
        );
    }

    /// From page `start` on, the first whose leads the sets at `places` do not all rule out: the position
    /// of its first lead, and those that are ruled out.
    #[inline(always)]
    fn next_page(&self, places: &[u32], start: usize) -> Option<(usize, LeadSet)> {
        let (mut rest, mut position) = (&self.sets[start * self.sets_per_page..], start * PAGE);
        while let Some(page) = rest.split_off(..self.sets_per_page) {
            let ruled_out = places.iter().fold(page[0], |all, &place| union(all, &page[place as usize]));
            if ruled_out[0] & ruled_out[1] & ruled_out[2] & ruled_out[3] != u64::MAX {
                return Some((position, ruled_out));
            }
            position += PAGE;
        }
        None
    }
}
