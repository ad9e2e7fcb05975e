//! Elimination in which a row is only ever reduced by rows of lower rank, as signatures demand.
//!
//! A reducer may serve some lanes of a block and not others, and a row that is done reduces the
//! later ones, so every column can hold a result and all are visited in one descending sweep.

use gb_arith::Field;
use gb_poly::Error;

use crate::block::{Block, Task};
use crate::kernel::{Lanes, Words};
use crate::matrix::Line;
use crate::sheets::{self, Cut};

/// The non-zero results of one part, sheet after sheet.
pub(crate) struct Ranked<L: Lanes> {
    /// Rows are given by their position in the part.
    pub(crate) cuts: Vec<Cut>,
    pub(crate) tails: Vec<Words<L>>,
    /// For each row of the part, its leading column unless it vanished.
    pub(crate) leads: Vec<Option<u32>>,
}

#[derive(Clone, Copy)]
enum Reducer<'a> {
    None,
    Pivot(&'a Line),
    Result { cut: u32, tail: u32, length: u32 },
}

/// The eliminations within a block. They are linear, so the cells never see them: each column
/// undergoes them when the sweep reaches it.
struct Triangle<'a, L: Lanes> {
    lanes: &'a L,
    steps: Vec<(usize, L::Vector)>,
    /// For each lane that has a lead: its position among the columns kept, and the factor that makes it monic.
    leads: Vec<Option<(usize, L::Vector)>>,
    columns: Vec<u32>,
    vectors: Vec<L::Vector>,
}

/// `vector` with its lanes from `first` on moved into the result.
fn split_off<L: Lanes>(lanes: &L, vector: &mut L::Vector, first: usize) -> L::Vector {
    let (mut upper, zero) = (vector.clone(), lanes.field().zero());
    (0..first).for_each(|lane| lanes.set_lane(&mut upper, lane, &zero));
    (first..L::WIDTH).for_each(|lane| lanes.set_lane(vector, lane, &zero));
    upper
}

impl<L: Lanes> Triangle<'_, L> {
    fn apply(&self, vector: &mut L::Vector) {
        for (lane, factor) in &self.steps {
            self.lanes.update(std::slice::from_mut(vector), *lane, factor);
        }
    }

    fn undone(&self, mut vector: L::Vector) -> L::Vector {
        for (lane, factor) in self.steps.iter().rev() {
            // A step leaves its own lane alone, so its inverse is the step with that lane negated.
            let value = self.lanes.lane(&vector, *lane);
            self.lanes.set_lane(&mut vector, *lane, &self.lanes.field().neg(&value));
            self.lanes.update(std::slice::from_mut(&mut vector), *lane, factor);
            self.lanes.set_lane(&mut vector, *lane, &value);
        }
        vector
    }

    /// The first lane whose lead would be in this column.
    fn leader(&self, vector: &L::Vector) -> Option<usize> {
        if self.steps.len() == self.leads.len() {
            return None;
        }
        let occupied = self.lanes.occupied_lanes(vector);
        (0..self.leads.len())
            .find(|&lane| occupied[lane / 64] >> (lane % 64) & 1 == 1 && self.leads[lane].is_none())
    }

    /// Takes in a column whose pivot serves the lanes from `first` on, and gives the pivot's factor.
    fn share(&mut self, column: u32, mut vector: L::Vector, first: usize) -> Option<L::Vector> {
        self.apply(&mut vector);
        let is_needed = first < self.leads.len() && self.leader(&vector).is_none_or(|lane| lane >= first);
        let factor = is_needed.then(|| self.undone(split_off(self.lanes, &mut vector, first)));
        self.keep(column, vector);
        factor
    }

    /// Keeps a column that no pivot reduces. A lane that has its lead there clears the later lanes.
    fn keep(&mut self, column: u32, mut vector: L::Vector) {
        let lanes = self.lanes;
        if lanes.occupied_lanes(&vector) == [0; 4] {
            return;
        }
        if let Some(lane) = self.leader(&vector) {
            let mut eliminator = lanes.eliminator(&vector, lane);
            self.steps.push((lane, split_off(lanes, &mut eliminator, lane + 1)));
            self.leads[lane] = Some((self.columns.len(), split_off(lanes, &mut eliminator, lane)));
            split_off(lanes, &mut vector, lane + 1);
        }
        self.columns.push(column);
        self.vectors.push(vector);
    }

    /// Adds the monic results to `ranked`.
    fn finish(mut self, ranked: &mut Ranked<L>) {
        let (first_row, count) = (ranked.leads.len(), self.columns.len());
        ranked.leads.extend(self.leads.iter().map(|lead| lead.as_ref().map(|(at, _)| self.columns[*at])));
        self.columns.reverse();
        self.vectors.reverse();
        let mut wanted = Vec::new();
        for (lane, lead) in self.leads.iter().enumerate() {
            if let Some((at, scaling)) = lead {
                self.lanes.update(&mut self.vectors[..count - 1 - at], lane, scaling);
                wanted.push((lane, count - 1 - at));
            }
        }
        wanted.sort_unstable_by_key(|&(_, length)| length);
        let dense = self.lanes.transpose(&self.vectors, &wanted);
        let mut cuts = sheets::plan(self.lanes, &dense);
        ranked.tails.extend(sheets::cut(self.lanes, dense, &cuts));
        for cut in &mut cuts {
            cut.columns.iter_mut().for_each(|column| *column = self.columns[*column as usize]);
            cut.rows.iter_mut().for_each(|(position, _)| *position = first_row + wanted[*position].0);
        }
        ranked.cuts.extend(cuts);
    }
}

impl<L: Lanes> Task<'_, L> {
    /// The rows must ascend by rank, and the columns by monomial. A pivot reduces the rows whose
    /// rank is at least its own.
    pub(crate) fn ranked(&self) -> Result<Ranked<L>, Error> {
        let mut reducers = vec![Reducer::None; self.part.monomials.len()];
        self.part.pivots.iter().for_each(|line| reducers[line.lead as usize] = Reducer::Pivot(line));
        let mut ranked = Ranked { cuts: Vec::new(), tails: Vec::new(), leads: Vec::new() };
        let mut block = Block::new(self)?;
        for lines in self.part.rows.chunks(L::WIDTH) {
            block.load(lines)?;
            let triangle = self.sweep_ranked(&mut block, lines, &reducers, &ranked)?;
            let (first_cut, mut tail) = (ranked.cuts.len(), ranked.tails.len() as u32);
            triangle.finish(&mut ranked);
            for (cut, Cut { rows, .. }) in ranked.cuts.iter().enumerate().skip(first_cut) {
                for (lead, length) in
                    rows.iter().filter_map(|&(row, length)| Some((ranked.leads[row]?, length)))
                {
                    reducers[lead as usize] = Reducer::Result { cut: cut as u32, tail, length };
                    tail += 1;
                }
            }
        }
        Ok(ranked)
    }

    fn sweep_ranked(
        &self,
        block: &mut Block<L>,
        lines: &[Line],
        reducers: &[Reducer],
        ranked: &Ranked<L>,
    ) -> Result<Triangle<'_, L>, Error> {
        let lanes = self.lanes;
        let mut triangle = Triangle {
            lanes,
            steps: vec![],
            leads: vec![None; lines.len()],
            columns: vec![],
            vectors: vec![],
        };
        for column in (0..=lines.iter().map(|line| line.lead).max().unwrap_or(0)).rev() {
            let Some(vector) = block.take(column) else { continue };
            match reducers[column as usize] {
                Reducer::Result { cut, tail, length } => {
                    let columns = &ranked.cuts[cut as usize].columns[..length as usize];
                    block.subtract_row(columns, &ranked.tails[tail as usize], vector)?;
                }
                Reducer::Pivot(pivot) => {
                    let factor = match lines.partition_point(|line| line.rank < pivot.rank) {
                        0 => Some(vector),
                        first => triangle.share(column, vector, first),
                    };
                    if let Some(factor) = factor {
                        block.subtract_row(
                            self.matrix.columns_of(&[*pivot]),
                            &self.stored[pivot.row.index()],
                            factor,
                        )?;
                    }
                }
                Reducer::None => _ = triangle.share(column, vector, lines.len()),
            }
        }
        Ok(triangle)
    }
}
