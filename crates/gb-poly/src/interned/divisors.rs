use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{Id, Table};

/// Variables are folded into this many classes, and a class's degree is capped at `LEVELS - 1`.
const CLASSES: usize = 64;
const LEVELS: u32 = 64;
const GROUP: usize = 4;

/// In more variables so many share a class that a list for each variable is the better index.
const MOST_FOLDED: usize = 512;

/// One bit for each of the 256 members of a page.
type Members = [u64; 4];

/// A growing list of monomials, indexed to find those that divide a given one.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Divisors {
    members: Vec<Id>,
    /// For each page, the members not removed.
    present: Vec<Members>,
    /// For each page, class and degree d, the members whose degree in that class is over d.
    above: Vec<Members>,
    /// For each page, group of classes and subset of that group, the members with a class in the subset.
    /// Most classes of a monomial in many variables are absent, and this dismisses them four at a time.
    touching: Vec<[Members; 1 << GROUP]>,
    /// No member has a class or a degree that is not under these.
    classes: usize,
    levels: usize,
    /// In place of all that, for many variables: each member, in the list of one of its variables. The
    /// first list is for the monomial 1.
    lists: Vec<Vec<u32>>,
}

impl Divisors {
    /// Adds a member. Members are numbered from 0 as they come.
    pub fn push(&mut self, table: &Table, monomial: Id) {
        let position = self.members.len();
        self.members.push(monomial);
        self.present.resize(position / 256 + 1, [0; 4]);
        self.present[position / 256][position / 64 % 4] |= 1 << (position % 64);

        if !self.lists.is_empty() || position == 0 && table.variables() > MOST_FOLDED {
            return self.list(table, position);
        }
        let mut degrees = [0; CLASSES];
        table.class_degrees(monomial, LEVELS - 1, &mut degrees);
        let classes = degrees.iter().rposition(|&degree| degree > 0).map_or(1, |last| last + 1);
        let levels = (degrees.into_iter().fold(0, u32::max) as usize + 1).next_multiple_of(4);
        let outgrown = classes > self.classes || levels > self.levels;
        if outgrown {
            (self.classes, self.levels) = (classes.max(self.classes), levels.max(self.levels));
            self.above.clear();
            self.touching.clear();
        }
        self.above.resize(self.present.len() * self.classes * self.levels, [0; 4]);
        self.touching.resize(self.present.len() * self.classes.div_ceil(GROUP), Default::default());
        (if outgrown { 0 } else { position }..=position).for_each(|position| self.index(table, position));
    }

    fn list(&mut self, table: &Table, position: usize) {
        self.lists.resize(table.variables() + 1, Vec::new());
        let mut shortest = 0;
        table.for_each_power(self.members[position], |variable, _| {
            if shortest == 0 || self.lists[variable + 1].len() < self.lists[shortest].len() {
                shortest = variable + 1;
            }
        });
        self.lists[shortest].push(position as u32);
    }

    /// The members that divide `monomial`, ascending, by the lists.
    fn listed(&self, table: &Table, monomial: Id) -> SmallVec<[u32; 8]> {
        let mut found = SmallVec::from_slice(&self.lists[0]);
        table.for_each_power(monomial, |variable, _| {
            found.extend(self.lists.get(variable + 1).into_iter().flatten().copied())
        });
        found.retain(|&mut position| {
            let position = position as usize;
            self.present[position / 256][position / 64 % 4] >> (position % 64) & 1 == 1
                && table.divides(self.members[position], monomial)
        });
        found.sort_unstable();
        found
    }

    fn index(&mut self, table: &Table, position: usize) {
        let mut degrees = [0; CLASSES];
        table.class_degrees(self.members[position], LEVELS - 1, &mut degrees);
        let groups = self.touching[position / 256 * self.classes.div_ceil(GROUP)..].iter_mut();
        for (subsets, degrees) in groups.zip(degrees[..self.classes].chunks(GROUP)) {
            let occurring = degrees.iter().rev().fold(0, |set, &degree| set << 1 | usize::from(degree > 0));
            for (subset, members) in subsets.iter_mut().enumerate() {
                members[position / 64 % 4] |= u64::from(subset & occurring != 0) << (position % 64);
            }
        }
        let page = self.above[position / 256 * self.classes * self.levels..].chunks_mut(self.levels);
        for (levels, &degree) in page.zip(&degrees[..self.classes]) {
            levels[..degree as usize]
                .iter_mut()
                .for_each(|members| members[position / 64 % 4] |= 1 << (position % 64));
        }
    }

    /// Leaves a member out of later searches. The others keep their numbers.
    pub fn remove(&mut self, position: usize) {
        if let Some(present) = self.present.get_mut(position / 256) {
            present[position / 64 % 4] &= !(1 << (position % 64));
        }
    }

    /// Visits the members that divide `monomial`, by ascending number, until `visit` breaks.
    #[inline]
    pub fn try_for_each<B>(
        &self,
        table: &Table,
        monomial: Id,
        mut visit: impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.members.is_empty() {
            return ControlFlow::Continue(());
        }
        if !self.lists.is_empty() {
            return self
                .listed(table, monomial)
                .into_iter()
                .try_for_each(|position| visit(position as usize));
        }
        let mut rows = [0; CLASSES];
        table.class_degrees(monomial, self.levels as u32 - 1, &mut rows);
        let (mut absent, mut occurring) = (0u64, 0);
        for class in 0..self.classes {
            let degree = rows[class];
            absent |= u64::from(degree == 0) << class;
            rows[occurring] = (class * self.levels) as u32 + degree;
            occurring += usize::from(degree > 0);
        }
        let (groups, size) = (self.classes.div_ceil(GROUP), self.classes * self.levels);
        for (number, &present) in self.present.iter().enumerate() {
            let without = |members: Members, others: &Members| {
                std::array::from_fn(|word| members[word] & !others[word])
            };
            let touching = self.touching[number * groups..][..groups].iter().enumerate();
            let touching = touching
                .map(|(group, subsets)| &subsets[(absent >> (GROUP * group)) as usize % (1 << GROUP)]);
            let candidates = touching.fold(present, without);
            if candidates == [0; 4] {
                continue;
            }
            let above = &self.above[number * size..][..size];
            let candidates =
                rows[..occurring].iter().map(|&row| &above[row as usize]).fold(candidates, without);
            if candidates == [0; 4] {
                continue;
            }
            for (word, mut bits) in candidates.into_iter().enumerate() {
                while bits != 0 {
                    let position = 256 * number + 64 * word + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    if table.divides(self.members[position], monomial) {
                        visit(position)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Visits every member that divides `monomial`, by ascending number.
    #[inline]
    pub fn for_each(&self, table: &Table, monomial: Id, mut visit: impl FnMut(usize)) {
        let _: ControlFlow<()> = self.try_for_each(table, monomial, |position| {
            visit(position);
            ControlFlow::Continue(())
        });
    }

    /// The first member that divides `monomial`.
    pub fn first(&self, table: &Table, monomial: Id) -> Option<usize> {
        self.try_for_each(table, monomial, ControlFlow::Break).break_value()
    }
}
