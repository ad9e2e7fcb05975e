//! Sorts new rows into sheets: groups with nearly the same monomials.

use crate::kernel::{Lanes, Words};

/// How many of the latest sheets a row tries.
const CANDIDATES: usize = 48;

/// A sheet to be cut from dense rows.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    /// The columns kept, ascending.
    pub(crate) columns: Vec<u32>,
    /// Each row's position among the dense rows, and how many of the columns it needs.
    pub(crate) rows: Vec<(usize, u32)>,
}

#[derive(Default)]
struct Group {
    /// One bit for each column in use.
    union: Vec<u64>,
    width: usize,
    /// Entries that are stored, and those of them that are not zero.
    stored: usize,
    occupied: usize,
    /// Each row's position, and one more than its last column.
    rows: Vec<(usize, usize)>,
}

pub(crate) fn population(words: impl Iterator<Item = u64>) -> usize {
    words.map(|word| word.count_ones() as usize).sum()
}

impl Group {
    /// The entries that `row` would add: its own, and about this many zeros in the rows before it.
    fn growth(&self, row: &[u64], occupied: usize) -> usize {
        let (shared, beyond) = row.split_at(row.len().min(self.union.len().saturating_sub(1)));
        let inserted = population(shared.iter().zip(&self.union).map(|(row, union)| row & !union));
        let last = self.union.last().zip(beyond.first()).map_or((0, 0), |(&union, &row)| {
            let below = u64::MAX.checked_shr(union.leading_zeros()).unwrap_or(0);
            ((row & !union & below).count_ones(), (row & !below).count_ones())
        });
        let appended = last.1 as usize + population(beyond.iter().skip(1).copied());
        (self.width + appended + (inserted + last.0 as usize) * (self.rows.len() + 1)).max(occupied)
    }

    fn cut(self) -> Cut {
        let mut columns = Vec::with_capacity(self.width);
        for (index, mut word) in self.union.into_iter().enumerate() {
            while word != 0 {
                columns.push(64 * index as u32 + word.trailing_zeros());
                word &= word - 1;
            }
        }
        let length = |end: usize| columns.partition_point(|&column| (column as usize) < end) as u32;
        Cut { rows: self.rows.into_iter().map(|(position, end)| (position, length(end))).collect(), columns }
    }
}

/// Each row joins the sheet where it wastes least, if the sheet stays dense enough.
/// The rows should come by ascending lead.
pub(crate) fn plan<L: Lanes>(lanes: &L, rows: &[Words<L>]) -> Vec<Cut> {
    let mut groups: Vec<Group> = Vec::new();
    for (position, row) in rows.iter().enumerate() {
        let mut bits = lanes.occupancy(row);
        while bits.pop_if(|word| *word == 0).is_some() {}
        let occupied = population(bits.iter().copied());
        let end = bits.last().map_or(0, |word| 64 * bits.len() - word.leading_zeros() as usize);
        let fits = |occupied: usize, stored: usize, share: f64| occupied as f64 >= share * stored as f64;
        let candidates = groups.iter().enumerate().rev().take(CANDIDATES);
        let best = candidates
            .filter(|(_, group)| fits(occupied, group.width, L::SPARSEST * L::SPARSEST))
            .map(|(index, group)| (group.growth(&bits, occupied), index))
            .filter(|&(growth, index)| {
                fits(occupied, growth, L::SPARSEST * L::SPARSEST)
                    && fits(groups[index].occupied + occupied, groups[index].stored + growth, L::SPARSEST)
            })
            .min();
        let (growth, mut group) =
            best.map_or((occupied, Group::default()), |(growth, at)| (growth, groups.remove(at)));
        group.union.resize(group.union.len().max(bits.len()), 0);
        group.union.iter_mut().zip(bits).for_each(|(union, word)| *union |= word);
        group.width = population(group.union.iter().copied());
        group.stored += growth;
        group.occupied += occupied;
        group.rows.push((position, end));
        groups.push(group);
    }
    groups.into_iter().map(Group::cut).collect()
}

/// The columns that each of the dense rows keeps.
pub(crate) fn columns_by_row(cuts: &[Cut]) -> Vec<&[u32]> {
    let mut columns = vec![&[][..]; cuts.iter().map(|cut| cut.rows.len()).sum()];
    for cut in cuts {
        cut.rows.iter().for_each(|&(row, length)| columns[row] = &cut.columns[..length as usize]);
    }
    columns
}

/// The rows of each cut in turn, over its own columns.
pub(crate) fn cut<L: Lanes>(lanes: &L, mut dense: Vec<Words<L>>, cuts: &[Cut]) -> Vec<Words<L>> {
    let members = cuts
        .iter()
        .flat_map(|cut| cut.rows.iter().map(|&(row, length)| (row, &cut.columns[..length as usize])));
    members.map(|(row, columns)| lanes.select(&std::mem::take(&mut dense[row]), columns)).collect()
}
