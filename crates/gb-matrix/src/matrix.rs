//! The structure of a Macaulay matrix. Its coefficients stay where the rows are stored.

use std::cmp::Reverse;

use gb_poly::interned::{Id, Table};

use crate::shape::Row;

/// The lead of a line that stands for a tail alone.
pub(crate) const NO_COLUMN: u32 = u32::MAX;

/// A sheet times a monomial: `length` entries of [`Matrix::columns`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strip {
    pub(crate) offset: usize,
    pub(crate) length: u32,
}

/// A row of the matrix: 1 in column `lead`, and the tail of `row` in the first columns of a strip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) row: Row,
    pub(crate) lead: u32,
    pub(crate) strip: u32,
    /// For a row, its position as it was added; for a pivot, the first position that it may reduce.
    pub(crate) rank: u32,
    pub(crate) length: u32,
}

/// A matrix as preprocessing leaves it, with columns numbered as they were met.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) monomials: Vec<Id>,
    pub(crate) columns: Vec<u32>,
    pub(crate) strips: Vec<Strip>,
    pub(crate) pivots: Vec<Line>,
    pub(crate) rows: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    pub(crate) columns: Vec<u32>,
    pub(crate) strips: Vec<Strip>,
    pub(crate) parts: Vec<Part>,
}

/// Rows and columns that meet no others. A graded system falls into many such parts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    /// The monomial of each column: those with no reducer, ascending, then the others, ascending.
    pub(crate) monomials: Vec<Id>,
    /// The number of columns with no reducer.
    pub(crate) free: usize,
    /// The reducers, panel after panel in the order of elimination.
    pub(crate) pivots: Vec<Line>,
    /// The number of lines in each panel: lines of one strip, none of which touches another's lead.
    pub(crate) panels: Vec<u32>,
    /// The rows to reduce, those of one strip together.
    pub(crate) rows: Vec<Line>,
}

fn root(parents: &mut [u32], mut column: u32) -> u32 {
    while parents[column as usize] != column {
        parents[column as usize] = parents[parents[column as usize] as usize];
        column = parents[column as usize];
    }
    column
}

fn unite(parents: &mut [u32], columns: &[u32]) {
    let Some(&first) = columns.first() else { return };
    let mut joint = root(parents, first);
    for &column in columns {
        if parents[column as usize] != joint {
            let other = root(parents, column);
            parents[joint.max(other) as usize] = joint.min(other);
            joint = joint.min(other);
            parents[column as usize] = joint;
        }
    }
}

impl Strip {
    fn range(&self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.length as usize
    }
}

impl Draft {
    /// `marks` holds, for each monomial, one more than its column. In a `ranked` matrix every column
    /// counts as free, the rows keep their order, and there are no panels.
    pub(crate) fn arrange(mut self, table: &Table, marks: Vec<u32>, ranked: bool) -> Matrix {
        let (part_of, count) = self.components();
        let mut parts = vec![Part::default(); count];
        let mut pivot_at = vec![None; self.monomials.len()];
        for line in self.pivots.iter().filter(|_| !ranked) {
            pivot_at[line.lead as usize] = Some((line.row, line.strip));
        }
        // A row that was chosen as the reducer of its own lead would only reduce to zero.
        let is_pivot = |line: &Line| {
            pivot_at.get(line.lead as usize).is_some_and(|pivot| {
                pivot.is_some_and(|(row, strip)| {
                    let columns = |strip: u32| {
                        &self.columns[self.strips[strip as usize].offset..][..line.length as usize]
                    };
                    row == line.row && (strip == line.strip || columns(strip) == columns(line.strip))
                })
            })
        };
        self.rows.retain(|line| !is_pivot(line));

        table.sort_descending(&mut self.monomials);
        let mut numbers = vec![0; self.monomials.len()];
        for has_reducer in [false, true] {
            for &monomial in self.monomials.iter().rev() {
                let column = marks[monomial.index()] as usize - 1;
                if pivot_at[column].is_some() == has_reducer {
                    let part = &mut parts[part_of[column] as usize];
                    numbers[column] = part.monomials.len() as u32;
                    part.monomials.push(monomial);
                    part.free += usize::from(!has_reducer);
                }
            }
        }
        for line in self.pivots {
            let lead = line.lead as usize;
            parts[part_of[lead] as usize].pivots.push(Line { lead: numbers[lead], ..line });
        }
        for line in self.rows {
            let (column, lead) = match line.lead {
                NO_COLUMN => (self.columns[self.strips[line.strip as usize].offset], NO_COLUMN),
                lead => (lead, numbers[lead as usize]),
            };
            parts[part_of[column as usize] as usize].rows.push(Line { lead, ..line });
        }
        for strip in &self.strips {
            self.columns[strip.range()].iter_mut().for_each(|column| *column = numbers[*column as usize]);
        }

        let mut matrix = Matrix { columns: self.columns, strips: self.strips, parts: Vec::new() };
        parts.retain(|part| !part.rows.is_empty());
        for part in parts.iter_mut().filter(|_| !ranked) {
            part.rows.sort_unstable_by_key(|line| (line.strip, line.row));
            matrix.form_panels(part);
        }
        matrix.parts = parts;
        matrix
    }

    /// The connected component of each column, and their number.
    fn components(&self) -> (Vec<u32>, usize) {
        let mut parents: Vec<u32> = (0..self.monomials.len() as u32).collect();
        for strip in &self.strips {
            unite(&mut parents, &self.columns[strip.range()]);
        }
        for line in self.pivots.iter().chain(&self.rows).filter(|line| line.lead != NO_COLUMN) {
            let strip = self.strips[line.strip as usize];
            if strip.length > 0 {
                unite(&mut parents, &[line.lead, self.columns[strip.offset]]);
            }
        }
        // A parent comes before its children, so it already holds its component's number.
        let mut count = 0;
        for column in 0..parents.len() {
            let parent = parents[column] as usize;
            parents[column] = if parent == column { count } else { parents[parent] };
            count += u32::from(parent == column);
        }
        (parents, count as usize)
    }
}

impl Matrix {
    /// The columns that hold the tails of `lines`, which share a strip.
    #[inline]
    pub(crate) fn columns_of(&self, lines: &[Line]) -> &[u32] {
        let length = lines.iter().map(|line| line.length).max().unwrap_or(0);
        &self.columns[self.strips[lines[0].strip as usize].offset..][..length as usize]
    }

    /// A panel is subtracted when the sweep reaches its last lead, so none of its lines may have an
    /// entry at or before that column.
    fn form_panels(&self, part: &mut Part) {
        part.pivots.sort_unstable_by_key(|line| (line.strip, Reverse(line.lead)));
        let mut panels: Vec<&[Line]> = Vec::new();
        let mut ceilings = Vec::new();
        for lines in part.pivots.chunk_by(|a, b| a.strip == b.strip) {
            let mut start = 0;
            if lines.len() > 1 {
                ceilings.clear();
                ceilings.push(0);
                ceilings.extend(self.columns_of(lines).iter().scan(0, |ceiling, &column| {
                    *ceiling = (column + 1).max(*ceiling);
                    Some(*ceiling)
                }));
                let mut ceiling = 0;
                for (position, line) in lines.iter().enumerate() {
                    if line.lead < ceiling {
                        panels.push(&lines[start..position]);
                        (start, ceiling) = (position, 0);
                    }
                    ceiling = ceiling.max(ceilings[line.length as usize]);
                }
            }
            panels.push(&lines[start..]);
        }
        panels.sort_by_cached_key(|panel| Reverse(panel[panel.len() - 1].lead));
        part.panels = panels.iter().map(|panel| panel.len() as u32).collect();
        part.pivots = panels.concat();
    }
}
