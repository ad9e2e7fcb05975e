//! The part of a matrix that some of its rows need.

use super::matrix::{Matrix, MatrixRow, NO_COLUMN, Strip};

impl Matrix {
    /// The pivot of each column that has one, ascending.
    pub(crate) fn pivots_by_lead(&self) -> Vec<MatrixRow> {
        let mut pivots = self.pivots[..self.width - self.free].to_vec();
        self.pivots.iter().for_each(|pivot| pivots[pivot.lead as usize - self.free] = *pivot);
        pivots
    }

    /// The matrix of `rows`, with the columns that they reach and the `others`, and the new number of each column.
    pub(crate) fn restricted(&self, mut rows: Vec<MatrixRow>, others: &[u32]) -> (Self, Vec<u32>) {
        let (mut is_kept, mut lengths) = (vec![false; self.width], vec![0; self.strips.len()]);
        let mut keep = |row: &MatrixRow, is_kept: &mut [bool]| {
            let known = &mut lengths[row.strip as usize];
            let columns = self.columns_of(std::slice::from_ref(row)).get(*known as usize..);
            columns.unwrap_or_default().iter().for_each(|&column| is_kept[column as usize] = true);
            *known = row.length.max(*known);
        };
        let leads = rows.iter().map(|row| &row.lead).filter(|&&lead| lead != NO_COLUMN);
        leads.chain(others).for_each(|&column| is_kept[column as usize] = true);
        rows.iter().for_each(|row| keep(row, &mut is_kept));
        let mut pivots = Vec::new();
        for pivot in self.pivots_by_lead().into_iter().rev() {
            if is_kept[pivot.lead as usize] {
                keep(&pivot, &mut is_kept);
                pivots.push(pivot);
            }
        }

        let (mut width, mut numbers) = (0, Vec::with_capacity(self.width));
        for is_kept in is_kept {
            numbers.push(width as u32);
            width += usize::from(is_kept);
        }
        let mut columns = Vec::with_capacity(lengths.iter().map(|&length| length as usize).sum());
        let (mut strips, mut new_strips) = (Vec::new(), vec![None; self.strips.len()]);
        for row in rows.iter_mut().chain(&mut pivots) {
            let (old, length) = (self.strips[row.strip as usize], lengths[row.strip as usize]);
            row.lead = numbers.get(row.lead as usize).copied().unwrap_or(NO_COLUMN);
            row.strip = *new_strips[row.strip as usize].get_or_insert_with(|| {
                strips.push(Strip { offset: columns.len(), length });
                columns.extend(
                    self.columns[old.offset..][..length as usize].iter().map(|&old| numbers[old as usize]),
                );
                strips.len() as u32 - 1
            });
        }
        let mut matrix = Self { width, free: width - pivots.len(), columns, strips, rows, ..Self::default() };
        matrix.schedule(pivots);
        (matrix, numbers)
    }
}
