use std::ops::ControlFlow;

use super::{Id, Table};

/// Variables are folded into this many classes, and a class's degree is capped at `LEVELS - 1`.
const CLASSES: usize = 64;
const LEVELS: usize = 32;

/// One bit for each of 256 members.
type Members = [u64; 4];

/// A growing list of monomials, indexed to find those that divide a given one.
#[derive(Clone, Debug, Default)]
pub struct Divisors {
    members: Vec<Id>,
    pages: Vec<Page>,
}

#[derive(Clone, Debug, Default)]
struct Page {
    present: Members,
    /// For each class and each degree d, the members whose degree in that class is over d.
    above: Vec<Vec<Members>>,
}

#[inline]
fn class_degrees(table: &Table, monomial: Id) -> [u8; CLASSES] {
    let mut degrees = [0; CLASSES];
    table.for_each_power(monomial, |variable, exponent| {
        let degree = &mut degrees[variable % CLASSES];
        *degree = (u32::from(*degree) + exponent).min(LEVELS as u32 - 1) as u8;
    });
    degrees
}

impl Divisors {
    /// Adds a member. Members are numbered from 0 as they come.
    pub fn push(&mut self, table: &Table, monomial: Id) {
        let position = self.members.len();
        self.members.push(monomial);
        self.pages.resize_with(position / 256 + 1, Page::default);
        let (page, word, bit) = (&mut self.pages[position / 256], position / 64 % 4, 1 << (position % 64));
        page.present[word] |= bit;
        for (class, degree) in class_degrees(table, monomial).into_iter().enumerate().filter(|(_, d)| *d > 0)
        {
            page.above.resize(page.above.len().max(class + 1), Vec::new());
            let levels = &mut page.above[class];
            levels.resize(levels.len().max(degree.into()), [0; 4]);
            levels[..degree.into()].iter_mut().for_each(|members| members[word] |= bit);
        }
    }

    /// Leaves a member out of later searches. The others keep their numbers.
    pub fn remove(&mut self, position: usize) {
        if let Some(page) = self.pages.get_mut(position / 256) {
            page.present[position / 64 % 4] &= !(1 << (position % 64));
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
        let degrees = class_degrees(table, monomial);
        for (number, page) in self.pages.iter().enumerate() {
            let mut candidates = page.present;
            for (levels, &degree) in page.above.iter().zip(&degrees) {
                if let Some(too_high) = levels.get(usize::from(degree)) {
                    candidates = std::array::from_fn(|word| candidates[word] & !too_high[word]);
                }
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
