//! Sorts new rows into sheets: groups with nearly the same monomials.

use crate::kernel::interface::{Kernel, Tail};

/// A row tries only this many of the latest sheets, which keeps the search linear in the rows.
const CANDIDATES: usize = 48;

/// The position of a row that is stored as a placeholder, since nothing uses it.
pub(crate) const SKIPPED: usize = usize::MAX;

/// Which of some dense rows make one sheet.
#[derive(Clone, Debug)]
pub(crate) struct SheetPlan {
    /// The columns kept, ascending.
    pub(crate) columns: Vec<u32>,
    /// Each row's position among the dense rows, and how many of the columns it needs.
    pub(crate) rows: Vec<(usize, u32)>,
}

#[derive(Default)]
struct OpenSheet {
    /// One bit for each column in use.
    union: Vec<u64>,
    width: usize,
    /// Entries that are stored, and those of them that are not zero.
    stored: usize,
    occupied: usize,
    /// Each row's position, and one more than its last column.
    rows: Vec<(usize, usize)>,
}

fn population(words: impl Iterator<Item = u64>) -> usize {
    words.map(|word| word.count_ones() as usize).sum()
}

impl OpenSheet {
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

    fn close(self) -> SheetPlan {
        let mut columns = Vec::with_capacity(self.width);
        for (index, mut word) in self.union.into_iter().enumerate() {
            while word != 0 {
                columns.push(64 * index as u32 + word.trailing_zeros());
                word &= word - 1;
            }
        }
        let length = |end: usize| columns.partition_point(|&column| (column as usize) < end) as u32;
        SheetPlan {
            rows: self.rows.into_iter().map(|(position, end)| (position, length(end))).collect(),
            columns,
        }
    }
}

/// Each row joins the sheet where it wastes least, if the sheet stays dense enough.
/// The rows should come by ascending lead.
fn plan(
    occupancies: &mut dyn Iterator<Item = Vec<u64>>,
    [among_sparse, among_dense]: [f64; 2],
) -> Vec<SheetPlan> {
    let mut groups: Vec<OpenSheet> = Vec::new();
    for (position, mut bits) in occupancies.enumerate() {
        while bits.pop_if(|word| *word == 0).is_some() {}
        let occupied = population(bits.iter().copied());
        let end = bits.last().map_or(0, |word| 64 * bits.len() - word.leading_zeros() as usize);
        let fits = |occupied: usize, stored: usize, share: f64| occupied as f64 >= share * stored as f64;
        let sparsest = if 2 * occupied > end { among_dense } else { among_sparse };
        let candidates = groups.iter().enumerate().rev().take(CANDIDATES);
        let best = candidates
            .filter(|(_, group)| fits(occupied, group.width, sparsest * sparsest))
            .map(|(index, group)| (group.growth(&bits, occupied), index))
            .filter(|&(growth, index)| {
                fits(occupied, growth, sparsest * sparsest)
                    && fits(groups[index].occupied + occupied, groups[index].stored + growth, sparsest)
            })
            .min();
        let (growth, mut group) =
            best.map_or((occupied, OpenSheet::default()), |(growth, at)| (growth, groups.remove(at)));
        group.union.resize(group.union.len().max(bits.len()), 0);
        group.union.iter_mut().zip(bits).for_each(|(union, word)| *union |= word);
        group.width = population(group.union.iter().copied());
        group.stored += growth;
        group.occupied += occupied;
        group.rows.push((position, end));
        groups.push(group);
    }
    groups.into_iter().map(OpenSheet::close).collect()
}

/// The position of each dense row and the columns that it keeps, sheet by sheet.
pub(crate) fn members(plans: &[SheetPlan]) -> impl Iterator<Item = (usize, &[u32])> {
    plans
        .iter()
        .flat_map(|plan| plan.rows.iter().map(|&(row, length)| (row, &plan.columns[..length as usize])))
}

/// The columns that each of the dense rows keeps, unless it is skipped.
pub(crate) fn columns_by_row(plans: &[SheetPlan]) -> Vec<Option<&[u32]>> {
    let mut columns = vec![None; members(plans).count()];
    members(plans).filter(|&(row, _)| row != SKIPPED).for_each(|(row, kept)| columns[row] = Some(kept));
    columns
}

/// Sorts dense rows into sheets, and leaves each with the columns of its sheet alone.
pub(crate) fn narrow<K: Kernel>(kernel: &K, rows: &mut [Tail<K>]) -> Vec<SheetPlan> {
    let plans = plan(&mut rows.iter().map(|row| kernel.occupancy(row)), K::SPARSEST);
    members(&plans).for_each(|(row, columns)| rows[row] = kernel.select(&rows[row], columns));
    plans
}

/// Leaves a dense row with `columns` alone, and says whether it was zero in all others.
pub(crate) fn narrow_to<K: Kernel>(kernel: &K, row: &mut Tail<K>, columns: &[u32]) -> bool {
    let dense = std::mem::replace(row, kernel.select(row, columns));
    let is_whole =
        K::PER_WORD == 1 && columns.partition_point(|&at| (at as usize) < dense.len()) == dense.len();
    is_whole
        || population(kernel.occupancy(&dense).into_iter()) == population(kernel.occupancy(row).into_iter())
}

/// The rows, sheet by sheet.
pub(crate) fn in_order<K: Kernel>(mut rows: Vec<Tail<K>>, plans: &[SheetPlan]) -> Vec<Tail<K>> {
    members(plans).map(|(row, _)| rows.get_mut(row).map(std::mem::take).unwrap_or_default()).collect()
}
