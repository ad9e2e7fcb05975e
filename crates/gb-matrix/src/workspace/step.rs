//! One step: building and reducing the matrices of some multiples, one for each grade.

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error};

use super::forecast::{Census, Forecast};
use crate::echelon::strategy::Strategy;
use crate::parallel::{self, lock};
use crate::storage::shape::{Multiple, Shapes};
use crate::storage::sheets::SheetPlan;
use crate::store::{Erased, Job, Outcome, Store};
use crate::streaming::division::{Streamed, Streaming};
use crate::symbolic::builder::RowPart;
use crate::symbolic::columns::Monomials;
use crate::symbolic::matrix::Matrix;
use crate::symbolic::preprocessor::StepBuilder;
use crate::trace::record::Recording;

/// After a matrix of higher rank, a count of monomials seldom settles the next.
const MOST_PROFILED_RANK: usize = 3;
/// A matrix with no more terms is not worth a profile, which may take one term for this many of them. Debug builds
/// allow more, so that small tests reach it.
const FEWEST_PROFILED_TERMS: usize = if cfg!(debug_assertions) { 1 } else { 2000 };
const PROFILE_SHARE: usize = if cfg!(debug_assertions) { 1 } else { 6 };

pub(super) struct MatrixStep<'a> {
    pub(super) shapes: &'a Shapes,
    /// That of the run, and those of the companions that keep pace with it.
    pub(super) stores: &'a [&'a dyn Store],
    pub(super) control: &'a Control,
    pub(super) recording: Option<Recording>,
    /// Whether companions follow later, and so need a matrix that gave nothing too.
    pub(super) is_followed: bool,
    pub(super) wants_profile: bool,
    pub(super) forecast: Forecast,
    pub(super) job: Job,
}

/// A support, and the lead and length of each row on it.
type NewSheet = (Vec<Id>, Vec<(Id, u32)>);

/// What one matrix gave.
pub(super) struct NewRows {
    pub(super) sheets: Vec<NewSheet>,
    pub(super) tails: Erased,
    /// The tails of each companion that keeps pace, unless they have other terms.
    pub(super) companions: Vec<Option<Erased>>,
    pub(super) census: Census,
    /// The row rank profile, if it was wanted and came cheap.
    pub(super) profile: Option<Vec<Multiple>>,
    pub(super) recorded: Option<(Matrix, Outcome)>,
}

impl MatrixStep<'_> {
    /// What the matrices gave, in the order of `grades`.
    pub(super) fn run(&self, builder: &StepBuilder, grades: &[Vec<Multiple>]) -> Result<Vec<NewRows>, Error> {
        parallel::map(grades.len(), &|grade| match (self.job, self.recording) {
            (Job::Echelon(_), Some(Recording::Independent)) => self.reduce(
                builder,
                &self.independent(builder, &grades[grade])?,
                Job::Echelon(Strategy::Exhaustive),
            ),
            _ => self.reduce(builder, &grades[grade], self.job),
        })
    }

    /// Some of `multiples` that give all that they give.
    fn independent(&self, builder: &StepBuilder, multiples: &[Multiple]) -> Result<Vec<Multiple>, Error> {
        let (matrix, _) = builder.build(multiples, RowPart::Whole)?.0.arrange();
        let (known, _) = self.stores[0].reduce(&matrix, self.job, self.control)?;
        let repeated = self.stores[0].repeat(
            &matrix,
            Job::Echelon(Strategy::Exhaustive),
            &known,
            false,
            self.control,
        )?;
        let Some((_, mut useful)) = repeated else { return Ok(multiples.to_vec()) };
        useful.sort_unstable();
        Ok(useful.into_iter().map(|row| multiples[matrix.positions[row]]).collect())
    }

    fn reduce(&self, builder: &StepBuilder, multiples: &[Multiple], job: Job) -> Result<NewRows, Error> {
        if let Some(new) = self.stream(builder, multiples, job)? {
            return Ok(new);
        }
        let part = if matches!(job, Job::Remainders) { RowPart::Tail } else { RowPart::Whole };
        let (draft, monomials) = builder.build(multiples, part)?;
        let (mut matrix, ranks) = draft.arrange();
        matrix.likely_rank = Some(self.forecast.expected(multiples.len()).ceil() as usize);
        let (outcome, tails) = self.stores[0].reduce(&matrix, job, self.control)?;
        matrix.likely_rank = Some(outcome.leads.len());
        let old_leads: Vec<_> =
            matrix.rows.iter().map(|row| self.shapes.rows[row.source.index()].lead).collect();
        let sheets = new_sheets(&mut lock(&builder.table), &outcome, (&monomials, &ranks), &old_leads)?;
        let census = Census::of(&matrix, &outcome);
        let is_recorded = self.recording.is_some() && (self.is_followed || !sheets.is_empty());
        let mut companions = Vec::new();
        for store in &self.stores[1..] {
            companions
                .push(store.repeat(&matrix, job, &outcome, true, self.control)?.map(|(tails, _)| tails));
        }
        let profile = self.profile(builder, multiples, (&monomials, &ranks), &outcome, matrix.width)?;
        Ok(NewRows {
            sheets,
            tails,
            companions,
            census,
            profile,
            recorded: is_recorded.then_some((matrix, outcome)),
        })
    }

    fn stream(
        &self,
        builder: &StepBuilder,
        multiples: &[Multiple],
        job: Job,
    ) -> Result<Option<NewRows>, Error> {
        let (Job::Echelon(strategy), Some(reducers), Some(expected)) = (
            job,
            &builder.packed,
            self.forecast.for_streaming(multiples.len()).filter(|_| !self.is_followed),
        ) else {
            return Ok(None);
        };
        let (&Self { shapes, stores, control, .. }, is_recorded) = (self, self.recording.is_some());
        let streamed =
            Streaming { reducers, shapes, stores, control, is_recorded, depth: self.forecast.depth }
                .run(multiples, strategy, expected)?;
        let Some(Streamed { size, mut outcome, tails, companions, monomials, recorded }) = streamed else {
            return Ok(None);
        };
        let ranks: Vec<_> = (0..outcome.leads.last().map_or(0, |&last| last + 1)).collect();
        let sheets = new_sheets(&mut lock(&builder.table), &outcome, (&monomials, &ranks), &[])?;
        let profile = self.profile(builder, multiples, (&monomials, &ranks), &outcome, size.terms)?;
        let recorded = recorded.map(|(matrix, columns)| {
            outcome.columns().for_each(|column| *column = columns[*column as usize]);
            (matrix, outcome)
        });
        Ok(Some(NewRows { sheets, tails, companions, census: Census::of_stream(size), profile, recorded }))
    }

    /// The profile of a matrix that had so many `terms`. The columns of `outcome` have these `ranks` among `monomials`.
    fn profile(
        &self,
        builder: &StepBuilder,
        multiples: &[Multiple],
        (monomials, ranks): (&Monomials, &[u32]),
        Outcome { leads, .. }: &Outcome,
        terms: usize,
    ) -> Result<Option<Vec<Multiple>>, Error> {
        if !self.wants_profile || self.is_followed || leads.len() > MOST_PROFILED_RANK {
            return Ok(None);
        } else if leads.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let (Some(reducers), Monomials::Packed(_, keys), true) =
            (&builder.packed, monomials, terms > FEWEST_PROFILED_TERMS)
        else {
            return Ok(None);
        };
        let start = |lead: u32| ranks[lead as usize] as usize * reducers.packing.words;
        let leads: Vec<_> = leads.iter().map(|&lead| [keys[start(lead)], keys[start(lead) + 1]]).collect();
        // Narrow bands spare it most of what lies below the leads.
        let (&Self { shapes, stores, control, .. }, depth) = (self, self.forecast.depth + 2);
        let streaming = Streaming { reducers, shapes, stores, control, is_recorded: false, depth };
        streaming.profile(multiples, &leads, terms / PROFILE_SHARE)
    }
}

/// The sheets of `outcome`, whose columns have these `ranks` among `monomials`. Remainders keep `old_leads`.
fn new_sheets(
    table: &mut Table,
    outcome: &Outcome,
    (monomials, ranks): (&Monomials, &[u32]),
    old_leads: &[Id],
) -> Result<Vec<NewSheet>, Error> {
    let mut known = vec![None; ranks.len()];
    let mut monomial = |column: u32| match &mut known[column as usize] {
        Some(id) => Ok(*id),
        unknown => monomials.intern(table, ranks[column as usize]).inspect(|&id| *unknown = Some(id)),
    };
    let sheet = |plan: &SheetPlan| {
        let support = plan.columns.iter().map(|&column| monomial(column)).collect::<Result<_, _>>()?;
        let rows = plan.rows.iter().map(|&(position, length)| {
            Ok((
                outcome
                    .leads
                    .get(position)
                    .map_or_else(|| Ok(old_leads[position]), |&lead| monomial(lead))?,
                length,
            ))
        });
        Ok((support, rows.collect::<Result<_, Error>>()?))
    };
    outcome.sheets.iter().map(sheet).collect()
}
