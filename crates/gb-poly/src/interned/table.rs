mod arithmetic;
mod products;

use gb_arith::Field;

use super::Interned;
use super::layout::RecordLayout;
use crate::ring::require_variables;
use crate::{Error, Limit, MAX_DEGREE, Monomial, Polynomial, Ring};

/// A monomial in a [`Table`]. Its own order is that of arrival, not the monomial order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    /// The monomial 1, in every table.
    pub const ONE: Self = Self(0);

    /// A number below the table's [`count`](Table::count), for indexing side tables.
    #[inline]
    #[doc(hidden)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

const VACANT: Id = Id(u32::MAX);

/// A new table has room for exponents up to 7, and if it is sparse, for four variables in a monomial.
const FIRST_WIDTH: u32 = 4;
const FIRST_SUPPORT: usize = 4;

/// The slots of a new table.
const FIRST_SLOTS: usize = 1 << 8;
/// Under this many monomials the slots fit a cache even if only a fifth are in use; beyond, a third are.
const CACHED: usize = 1 << 16;
/// Under this many monomials rehashing costs more than memory, so the slots grow fourfold and not twofold.
const SMALL: usize = 1 << 14;

/// The monomials of a ring, each stored once with packed exponents.
///
/// When an exponent outgrows its field, the whole table is repacked wider and every [`Id`] stays
/// valid. In the Boolean ring the monomials are bit sets, and products are unions.
#[derive(Clone, Debug)]
pub struct Table {
    layout: RecordLayout,
    /// One record of `layout.stride()` words for each monomial.
    records: Vec<u64>,
    /// Open addressing, kept sparse because a second probe is a mispredicted branch.
    slots: Vec<Id>,
    count: usize,
    scratch: Vec<u64>,
}

/// The slot where the search for `record` starts. The halves of a full product mix every bit.
#[inline(always)]
fn home(record: &[u64], slots: usize) -> usize {
    let key =
        record.iter().fold(0u64, |key, word| key.wrapping_mul(0xd6e8_feb8_6659_fd93).wrapping_add(*word));
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    ((product as u64 ^ (product >> 64) as u64).rotate_right(24)) as usize & (slots - 1)
}

impl Table {
    /// A table that holds only 1.
    pub fn new<F: Field>(ring: &Ring<F>) -> Self {
        let width = if ring.is_boolean() { 1 } else { FIRST_WIDTH };
        Self::with_layout(RecordLayout::new(ring.variables(), ring.order(), width, FIRST_SUPPORT))
    }

    fn with_layout(layout: RecordLayout) -> Self {
        let one = vec![0; layout.stride()];
        let mut slots = vec![VACANT; FIRST_SLOTS];
        slots[home(&one, FIRST_SLOTS)] = Id::ONE;
        Self { layout, records: one.clone(), slots, count: 1, scratch: one }
    }

    /// Moves the table to `ring`, which must have at least as many variables and be of the same kind.
    /// Every [`Id`] stays valid.
    #[doc(hidden)]
    pub fn extend_to<F: Field>(&mut self, ring: &Ring<F>) -> Result<(), Error> {
        if ring.variables() < self.layout.variables || ring.is_boolean() != self.layout.is_boolean() {
            return Err(Error::Invalid("the new ring does not contain the old one".to_owned()));
        }
        self.repack(RecordLayout::new(
            ring.variables(),
            ring.order(),
            self.layout.width,
            self.layout.support,
        ));
        Ok(())
    }

    #[cold]
    fn repack(&mut self, layout: RecordLayout) {
        let mut records = vec![0; self.count * layout.stride()];
        for (id, record) in records.chunks_exact_mut(layout.stride()).enumerate() {
            layout.pack(&self.monomial(Id(id as u32)), record);
        }
        (self.records, self.scratch, self.layout) = (records, vec![0; layout.stride()], layout);
        self.index(self.slots.len());
    }

    fn index(&mut self, slots: usize) {
        self.slots = vec![VACANT; slots];
        for (id, record) in self.records.chunks_exact(self.layout.stride()).enumerate() {
            let mut slot = home(record, slots);
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (slots - 1);
            }
            self.slots[slot] = Id(id as u32);
        }
    }

    /// The number of monomials.
    #[inline]
    #[doc(hidden)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    fn record(&self, id: Id) -> &[u64] {
        let stride = self.layout.stride();
        &self.records[id.index() * stride..][..stride]
    }

    /// The monomial with this record, or else the slot where it belongs.
    #[inline(always)]
    fn probe(&self, record: &[u64]) -> Result<Id, usize> {
        let mask = self.slots.len() - 1;
        let mut slot = home(record, self.slots.len());
        loop {
            let id = self.slots[slot];
            if id == VACANT {
                return Err(slot);
            }
            let known = &self.records[id.index() * record.len()..][..record.len()];
            if known.iter().zip(record).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0 {
                return Ok(id);
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline(always)]
    fn find_or_insert(&mut self, record: &[u64]) -> Result<Id, Error> {
        self.probe(record).or_else(|slot| self.insert(record, slot))
    }

    fn insert(&mut self, record: &[u64], slot: usize) -> Result<Id, Error> {
        if record[self.layout.degree] > u64::from(MAX_DEGREE) {
            return Err(Limit::Degree.into());
        }
        if self.count >= 1 << 31 {
            return Err(Limit::Size("over 2^31 monomials").into());
        }
        let id = Id(self.count as u32);
        self.count += 1;
        self.records.extend_from_slice(record);
        self.slots[slot] = id;
        if self.count * if self.count < CACHED { 5 } else { 3 } > self.slots.len() {
            self.index(self.slots.len() * if self.count < SMALL { 4 } else { 2 });
        }
        Ok(id)
    }

    fn build(&mut self, fill: impl FnOnce(&Self, &mut [u64])) -> Result<Id, Error> {
        let mut record = std::mem::take(&mut self.scratch);
        fill(self, &mut record);
        let id = self.find_or_insert(&record);
        self.scratch = record;
        id
    }

    /// The number of `monomial`, or of its square-free part in the Boolean ring.
    pub fn intern(&mut self, monomial: &Monomial) -> Result<Id, Error> {
        require_variables(monomial, self.layout.variables)?;
        if let Some(layout) = self.layout.grown_for(monomial) {
            self.repack(layout);
        }
        self.build(|table, record| table.layout.pack(monomial, record))
    }

    /// [`intern`](Self::intern) for powers of different variables of the ring, in any order.
    #[doc(hidden)]
    pub fn intern_powers(&mut self, powers: &[(usize, u32)]) -> Result<Id, Error> {
        if self.layout.holds_densely(powers) {
            self.build(|table, record| table.layout.pack_dense(powers.iter().copied(), record))
        } else {
            self.intern(&Monomial::from_powers(powers.iter().copied())?)
        }
    }

    /// Fails if `polynomial` is not sorted in this ring's order.
    #[doc(hidden)]
    pub fn intern_polynomial<E: Clone>(&mut self, polynomial: &Polynomial<E>) -> Result<Interned<E>, Error> {
        let mut interned = Interned::default();
        for (coefficient, monomial) in polynomial.terms() {
            let id = self.intern(monomial)?;
            if interned.monomials.last().is_some_and(|&previous| self.compare(previous, id).is_le()) {
                return Err(Error::Invalid("a polynomial belongs to another ring".to_owned()));
            }
            interned.push(coefficient.clone(), id);
        }
        Ok(interned)
    }

    /// The monomial, unpacked.
    pub fn monomial(&self, id: Id) -> Monomial {
        let mut powers = smallvec::SmallVec::<[_; 16]>::new();
        self.for_each_power(id, |variable, exponent| powers.push((variable as u32, exponent)));
        Monomial::from_distinct(&mut powers)
    }

    /// The polynomial, unpacked.
    #[doc(hidden)]
    pub fn polynomial<E: Clone>(&self, interned: &Interned<E>) -> Polynomial<E> {
        let monomials = interned.monomials.iter().map(|&id| self.monomial(id));
        Polynomial { terms: interned.coefficients.iter().cloned().zip(monomials).collect() }
    }

    /// Visits the variables that occur, with their exponents, in no particular order.
    #[inline]
    #[doc(hidden)]
    pub fn for_each_power(&self, id: Id, visit: impl FnMut(usize, u32)) {
        self.layout.for_each_power(self.record(id), visit);
    }

    /// The total degree.
    #[inline]
    pub fn degree(&self, id: Id) -> u32 {
        self.record(id)[self.layout.degree] as u32
    }

    /// See [`Order::grade`](crate::Order::grade).
    #[inline]
    pub fn grade(&self, id: Id) -> u64 {
        self.record(id)[self.layout.grade]
    }

    pub(super) fn variables(&self) -> usize {
        self.layout.variables
    }

    /// Sets `degrees[c]` to the degree in the variables congruent to c modulo 64, or `cap` if less.
    #[inline]
    pub(super) fn class_degrees(&self, id: Id, cap: u32, degrees: &mut [u32; 64]) {
        self.layout.class_degrees(self.record(id), cap, degrees);
    }
}
