//! The structure of a Macaulay matrix. Its coefficients stay where the rows are stored.

use std::cmp::Reverse;
use std::ops::Range;

use gb_poly::interned::Id;
use rayon::prelude::*;

use crate::shape::Row;

/// The lead of a line that stands for a tail alone.
pub(crate) const NO_COLUMN: u32 = u32::MAX;

/// Tails are split only at multiples of this, which is whole words for every kernel.
const GRAIN: usize = 64;

/// Fewer entries than this are not worth waking a thread.
const SHARED_ENTRIES: usize = 1 << 18;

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
    pub(crate) length: u32,
}

/// Some pivots of one strip that are subtracted together, from entry `from` of their tails up to `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Panel {
    pub(crate) offset: usize,
    pub(crate) lines: u32,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

/// A matrix as preprocessing leaves it, with columns numbered as they were met.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) monomials: Vec<Id>,
    /// The columns by ascending monomial.
    pub(crate) ascending: Vec<u32>,
    pub(crate) columns: Vec<u32>,
    pub(crate) strips: Vec<Strip>,
    pub(crate) pivots: Vec<Line>,
    /// Each with its position among the multiples asked for.
    pub(crate) rows: Vec<(Line, usize)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix {
    /// The monomial of each column: those with no reducer, ascending, then the others, ascending.
    pub(crate) monomials: Vec<Id>,
    /// The number of columns with no reducer.
    pub(crate) free: usize,
    pub(crate) columns: Vec<u32>,
    pub(crate) strips: Vec<Strip>,
    /// The panels in the order of elimination, and the lines of each in turn.
    pub(crate) panels: Vec<Panel>,
    pub(crate) pivots: Vec<Line>,
    /// The rows to reduce, in the order asked for, and their positions there.
    pub(crate) rows: Vec<Line>,
    pub(crate) positions: Vec<usize>,
}

impl Draft {
    /// Renumbers the columns so that they come as in `order`.
    pub(crate) fn renumber(&mut self, order: &[u32]) {
        let mut numbers = vec![0; order.len()];
        (0..).zip(order).for_each(|(new, &old)| numbers[old as usize] = new);
        self.monomials = order.iter().map(|&old| self.monomials[old as usize]).collect();
        let renumber =
            |column: &mut u32| *column = numbers.get(*column as usize).copied().unwrap_or(NO_COLUMN);
        self.columns.par_chunks_mut(SHARED_ENTRIES).for_each(|columns| columns.iter_mut().for_each(renumber));
        let lines = self.pivots.iter_mut().chain(self.rows.iter_mut().map(|(line, _)| line));
        lines.for_each(|line| renumber(&mut line.lead));
    }

    pub(crate) fn arrange(mut self) -> Matrix {
        let mut has_pivot = vec![false; self.monomials.len()];
        self.pivots.iter().for_each(|line| has_pivot[line.lead as usize] = true);
        let (led, mut order): (Vec<u32>, Vec<u32>) =
            self.ascending.iter().partition(|&&c| has_pivot[c as usize]);
        let free = order.len();
        order.extend(led);
        self.renumber(&order);

        let Self { monomials, columns, strips, pivots, rows, .. } = self;
        let (rows, positions) = rows.into_iter().unzip();
        let mut matrix =
            Matrix { monomials, free, columns, strips, panels: vec![], pivots: vec![], rows, positions };
        matrix.schedule(pivots);
        matrix
    }
}

impl Matrix {
    /// The columns that hold the tails of `lines`, which share a strip.
    #[inline]
    pub(crate) fn columns_of(&self, lines: &[Line]) -> &[u32] {
        let length = lines.iter().map(|line| line.length).max().unwrap_or(0);
        &self.columns[self.strips[lines[0].strip as usize].offset..][..length as usize]
    }

    /// A panel is subtracted when the sweep reaches its last lead, so it may have no entry at or before
    /// that column. The *body* of a strip, which lies after all its leads, is one panel. The rest of
    /// each tail goes with as many neighbours as it does not touch.
    fn schedule(&mut self, mut lines: Vec<Line>) {
        lines.sort_unstable_by_key(|line| (line.strip, Reverse(line.lead)));
        let mut strips = Vec::new();
        lines.chunk_by(|a, b| a.strip == b.strip).fold(0, |start, strip| {
            strips.push((start, strip));
            start + strip.len() as u32
        });
        let grain = 1 + strips.len() * SHARED_ENTRIES / self.columns.len().max(1);
        let groups: Vec<_> = strips.par_chunks(grain).map(|strips| self.groups(strips)).collect();
        let mut ending = vec![None; lines.len()];
        for (range, body) in groups.into_iter().flatten() {
            let last = lines[range.end as usize - 1].lead;
            ending[last as usize - self.free] = Some((range, body));
        }
        self.pivots.reserve(lines.len());
        for (range, body) in ending.into_iter().rev().flatten() {
            let (before, after) = lines.split_at(range.end as usize);
            let strip = before[range.start as usize].strip;
            self.add_panel(&before[range.start as usize..], body, u32::MAX);
            if body > 0 && after.first().is_none_or(|next| next.strip != strip) {
                self.add_panel(&before[before.partition_point(|line| line.strip < strip)..], 0, body);
            }
        }
    }

    /// Cuts the lines of each strip, given with the position of the first, into those that go together.
    /// Each range comes with the length of the body, or 0 if that needs no panel of its own.
    fn groups(&self, strips: &[(u32, &[Line])]) -> Vec<(Range<u32>, u32)> {
        let (mut groups, mut ceilings) = (Vec::new(), Vec::new());
        for &(start, strip) in strips {
            let body = if strip.len() > 1 { self.body(strip, &mut ceilings) } else { 0 };
            let (mut first, mut ceiling) = (start, 0);
            for (next, pair) in (start + 1..).zip(strip.windows(2)) {
                ceiling = ceiling.max(ceilings[pair[0].length.saturating_sub(body) as usize]);
                if pair[1].lead < ceiling {
                    groups.push((first..next, body));
                    (first, ceiling) = (next, 0);
                }
            }
            groups.push((first..start + strip.len() as u32, if first == start { 0 } else { body }));
        }
        groups
    }

    /// The length of the body of `lines`. Sets `ceilings[i]` above the next i columns after it.
    fn body(&self, lines: &[Line], ceilings: &mut Vec<u32>) -> u32 {
        let (columns, last) = (self.columns_of(lines), lines[lines.len() - 1].lead);
        let is_clear = |grain: &&[u32]| grain.iter().fold(true, |clear, &column| clear & (column < last));
        let body = GRAIN * columns.chunks_exact(GRAIN).take_while(is_clear).count();
        ceilings.clear();
        ceilings.push(0);
        ceilings.extend(columns[body..].iter().scan(0, |ceiling, &column| {
            *ceiling = (column + 1).max(*ceiling);
            Some(*ceiling)
        }));
        body as u32
    }

    fn add_panel(&mut self, lines: &[Line], from: u32, to: u32) {
        if from == 0 || lines.iter().any(|line| line.length > from) {
            let offset = self.strips[lines[0].strip as usize].offset;
            self.panels.push(Panel { offset, lines: lines.len() as u32, from, to });
            self.pivots.extend_from_slice(lines);
        }
    }
}
