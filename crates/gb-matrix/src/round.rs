//! Building and reducing the matrices of some multiples, one for each grade.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error, Monomial};
use hashbrown::HashMap;
use rayon::prelude::*;

use crate::builder::{Builder, Leads};
use crate::echelon::Strategy;
use crate::matrix::Matrix;
use crate::reducers::Reducers;
use crate::shape::{Multiple, Shapes};
use crate::store::{Job, NewRows, Outcome, Store};
use crate::strips::Memory;
use crate::trace::Recording;

pub(crate) struct Round<'a> {
    pub(crate) shapes: &'a Shapes,
    pub(crate) reducers: &'a Reducers,
    pub(crate) store: &'a dyn Store,
    pub(crate) control: &'a Control,
    pub(crate) recording: Option<Recording>,
    pub(crate) job: Job,
}

/// A support, and the lead and length of each row on it.
type NewSheet = (Vec<Id>, Vec<(Id, u32)>);

/// What one matrix gave.
pub(crate) struct Harvest {
    pub(crate) sheets: Vec<NewSheet>,
    pub(crate) rows: NewRows,
    /// The columns with no reducer.
    pub(crate) free: usize,
    pub(crate) recorded: Option<(Matrix, Outcome)>,
}

impl Harvest {
    fn monomials(&mut self) -> impl Iterator<Item = &mut Id> {
        self.sheets
            .iter_mut()
            .flat_map(|(support, rows)| support.iter_mut().chain(rows.iter_mut().map(|(lead, _)| lead)))
    }
}

impl Round<'_> {
    /// The harvests that are not empty, in the order of `grades`.
    pub(crate) fn run(
        &self,
        table: &mut Table,
        memory: &mut Memory,
        grades: &[Vec<Multiple>],
    ) -> Result<Vec<Harvest>, Error> {
        if let [multiples] = grades {
            return Ok(Vec::from_iter(self.reduce(table, memory, multiples)?));
        }
        // No other matrix will meet the monomials of a grade, so each thread forgets them as it goes.
        let (known, next) = (table.count(), AtomicUsize::new(0));
        let work = |table: &mut Table| {
            let (mut memory, mut harvests) = (Memory::default(), Vec::new());
            while let Some(grade) = Some(next.fetch_add(1, Relaxed)).filter(|&grade| grade < grades.len()) {
                harvests.extend(table.aside(|table| {
                    memory.forget_strips();
                    let Some(mut harvest) = self.reduce(table, &mut memory, &grades[grade])? else {
                        return Ok(None);
                    };
                    let mut new = HashMap::<Id, Monomial>::new();
                    for &mut id in harvest.monomials().filter(|id| id.index() >= known) {
                        new.entry(id).or_insert_with(|| table.monomial(id));
                    }
                    Ok::<_, Error>(Some((grade, harvest, new)))
                })?);
            }
            Ok(harvests)
        };
        let mut copies = Vec::new();
        copies
            .resize_with(rayon::current_num_threads().min(grades.len()).saturating_sub(1), || table.clone());
        let tables: Vec<_> = copies.iter_mut().chain([&mut *table]).collect();
        let harvests: Vec<_> = tables.into_par_iter().map(work).collect::<Result<_, Error>>()?;
        let mut harvests: Vec<_> = harvests.into_iter().flatten().collect();
        harvests.sort_unstable_by_key(|(grade, ..)| *grade);
        let settle = |(_, mut harvest, new): (_, Harvest, HashMap<Id, Monomial>)| {
            for id in harvest.monomials().filter(|id| id.index() >= known) {
                *id = table.intern(&new[id])?;
            }
            Ok(harvest)
        };
        harvests.into_iter().map(settle).collect()
    }

    fn build(&self, table: &mut Table, memory: &mut Memory, multiples: &[Multiple]) -> Result<Matrix, Error> {
        let leads = if matches!(self.job, Job::Remainders) { Leads::Dropped } else { Leads::Kept };
        let builder = Builder::new(table, self.shapes, memory, self.control);
        let draft =
            builder.build(multiples, leads, |table, monomial| self.reducers.choose(table, monomial))?;
        Ok(draft.arrange())
    }

    fn reduce(
        &self,
        table: &mut Table,
        memory: &mut Memory,
        multiples: &[Multiple],
    ) -> Result<Option<Harvest>, Error> {
        let (mut matrix, mut job) = (self.build(table, memory, multiples)?, self.job);
        if let (Job::Echelon(strategy), Some(Recording::Independent)) = (job, self.recording) {
            let independent = self.store.independent(&matrix, strategy, self.control)?;
            let kept: Vec<_> = independent.into_iter().map(|row| multiples[matrix.positions[row]]).collect();
            memory.keep(matrix.columns, matrix.monomials);
            (matrix, job) = (self.build(table, memory, &kept)?, Job::Echelon(Strategy::Exhaustive));
        }
        let (outcome, rows) = self.store.reduce(&matrix, job, self.control)?;
        let lead = |position: usize| match job {
            Job::Remainders => self.shapes.rows[matrix.rows[position].row.index()].lead,
            Job::Echelon(_) => matrix.monomials[outcome.leads[position] as usize],
        };
        let sheets = outcome.cuts.iter().map(|cut| {
            let support = cut.columns.iter().map(|&column| matrix.monomials[column as usize]).collect();
            (support, cut.rows.iter().map(|&(position, length)| (lead(position), length)).collect())
        });
        let sheets: Vec<_> = sheets.collect();
        let (free, is_recorded) = (matrix.free, self.recording.is_some() && !sheets.is_empty());
        let recorded = is_recorded.then(|| (matrix.clone(), outcome));
        memory.keep(matrix.columns, matrix.monomials);
        Ok((!sheets.is_empty()).then_some(Harvest { sheets, rows, free, recorded }))
    }
}
