//! The queued pairs, indexed to find those whose level a lead divides.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use crate::Pair;
use crate::leads::{BITS, Leads, Thresholds, WORDS, bits, has, set};

/// The levels' masks for [`BITS`] slots, transposed, so that one `and` tests a threshold on them all.
#[derive(Clone, Debug)]
struct Page {
    occupied: Thresholds,
    reaching: [Thresholds; BITS],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PairState {
    Queued { slot: usize },
    Processed,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PairQueue {
    states: HashMap<Pair, PairState>,
    slots: Vec<Pair>,
    vacant: Vec<usize>,
    pages: Vec<Page>,
}

impl PairQueue {
    pub(crate) fn len(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    pub(crate) fn state(&self, pair: Pair) -> Option<PairState> {
        self.states.get(&pair).copied()
    }

    /// Queues a pair, unless it is queued or processed.
    pub(crate) fn push(&mut self, leads: &Leads, pair: Pair) -> bool {
        let level = leads.union(pair.older(), pair.newer());
        let Entry::Vacant(entry) = self.states.entry(pair) else { return false };
        let slot = self.vacant.pop().unwrap_or(self.slots.len());
        entry.insert(PairState::Queued { slot });
        self.slots.resize(self.slots.len().max(slot + 1), pair);
        self.slots[slot] = pair;
        if slot / BITS == self.pages.len() {
            self.pages.push(Page { occupied: [0; WORDS], reaching: [[0; WORDS]; BITS] });
        }
        let page = &mut self.pages[slot / BITS];
        set(&mut page.occupied, slot % BITS);
        bits(level).for_each(|bit| set(&mut page.reaching[bit], slot % BITS));
        true
    }

    /// Takes a pair out, if it is queued.
    pub(crate) fn remove(&mut self, leads: &Leads, pair: Pair, processed: bool) -> bool {
        let Some(PairState::Queued { slot }) = self.state(pair) else { return false };
        if processed {
            self.states.insert(pair, PairState::Processed);
        } else {
            self.states.remove(&pair);
        }
        self.vacant.push(slot);
        let (page, word, others) = (&mut self.pages[slot / BITS], slot % BITS / 64, !(1 << (slot % 64)));
        page.occupied[word] &= others;
        bits(leads.union(pair.older(), pair.newer())).for_each(|bit| page.reaching[bit][word] &= others);
        true
    }

    /// Catches up with a bit that older leads have gained.
    pub(crate) fn refresh(&mut self, leads: &Leads, bit: usize) {
        for (page, slots) in self.pages.iter_mut().zip(self.slots.chunks(BITS)) {
            for slot in bits(page.occupied) {
                if has(&leads.union(slots[slot].older(), slots[slot].newer()), bit) {
                    set(&mut page.reaching[bit], slot);
                }
            }
        }
    }

    /// The pairs whose level lead `divisor` divides.
    pub(crate) fn multiples(&self, leads: &Leads, divisor: usize) -> Vec<Pair> {
        let thresholds: Vec<_> = bits(leads.masks[divisor]).collect();
        let mut found = Vec::new();
        for (page, slots) in self.pages.iter().zip(self.slots.chunks(BITS)) {
            let candidates: Thresholds = thresholds.iter().fold(page.occupied, |candidates, &bit| {
                std::array::from_fn(|word| candidates[word] & page.reaching[bit][word])
            });
            let candidates = bits(candidates).map(|slot| slots[slot]);
            found.extend(candidates.filter(|pair| leads.dividing(pair.older(), pair.newer())(divisor)));
        }
        found
    }
}
