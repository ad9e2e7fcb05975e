//! The queued pairs, indexed to find those whose level a lead divides.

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
    Queued,
    Processed,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PairQueue {
    /// For each element, its pairs with older ones that were ever queued, by ascending older one, each
    /// with its slot or else one of the marks below. The pairs of one update so lie close together.
    states: Vec<Vec<(u32, u32)>>,
    slots: Vec<Pair>,
    vacant: Vec<usize>,
    pages: Vec<Page>,
}

const DROPPED: u32 = u32::MAX;
const PROCESSED: u32 = u32::MAX - 1;

impl PairQueue {
    pub(crate) fn len(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    /// The position of a pair among the states of its newer element, or else where it belongs.
    fn position(&self, pair: Pair) -> Result<usize, usize> {
        self.states
            .get(pair.newer())
            .ok_or(0usize)?
            .binary_search_by_key(&(pair.older() as u32), |&(older, _)| older)
    }

    pub(crate) fn state(&self, pair: Pair) -> Option<PairState> {
        match self.states.get(pair.newer())?[self.position(pair).ok()?].1 {
            DROPPED => None,
            PROCESSED => Some(PairState::Processed),
            _ => Some(PairState::Queued),
        }
    }

    /// Queues a pair, unless it is queued or processed.
    pub(crate) fn push(&mut self, leads: &Leads, pair: Pair) -> bool {
        let (level, position) = (leads.union(pair.older(), pair.newer()), self.position(pair));
        self.states.resize_with(self.states.len().max(pair.newer() + 1), Vec::new);
        let states = &mut self.states[pair.newer()];
        let position = position.unwrap_or_else(|position| {
            states.insert(position, (pair.older() as u32, DROPPED));
            position
        });
        if states[position].1 != DROPPED {
            return false;
        }
        let slot = self.vacant.pop().unwrap_or(self.slots.len());
        states[position].1 = slot as u32;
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
        let Ok(position) = self.position(pair) else { return false };
        let state = &mut self.states[pair.newer()][position].1;
        if matches!(*state, DROPPED | PROCESSED) {
            return false;
        }
        let slot = std::mem::replace(state, if processed { PROCESSED } else { DROPPED }) as usize;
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
