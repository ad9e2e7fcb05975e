//! F4 or signatures in matrices: as asked, or else by what the matrices show.
//!
//! F4 starts. Its random combinations make every row dense, and under `proof` it must reduce every
//! row that vanishes; signatures do neither. So when the new rows of a large matrix come out sparse,
//! or a proof is wanted, signatures take a turn. If their basis swells, F4 goes on from where it
//! was, with what they found. It is likely to swell if degrees fall or the system is far from square, so then
//! they get no turn.

use gb_arith::{Field, PrimeField};
use gb_buchberger::{Recording, Steps, Trace};
use gb_matrix::{Multiple, Row, Strategy, Workspace};
use gb_poly::{Error, Polynomial, PolynomialList, Ring};
use gb_signature::{Batched, Options};

use crate::algorithm::Algorithm;
use crate::settings::Settings;

/// The new rows that a matrix must give before it is judged.
const ENOUGH_ROWS: usize = 64;
/// The share of non-zero entries under which rows count as sparse.
const SPARSE: f64 = 0.08;
/// In more variables most pairs are coprime, which F4 sees at no cost and signatures do not.
const MOST_VARIABLES: usize = 128;
/// The reductions that signatures may spend on each new leading monomial.
const PATIENCE: u32 = 3;

type Signatures<'a> = dyn Fn(&Options, Option<u32>) -> Result<(Batched, Option<Trace>), Error> + 'a;

/// Gives signatures their turn after the first large matrix whose rows are less dense than `threshold`.
struct Watch<'a> {
    threshold: f64,
    /// The greatest degree of a lead so far.
    degree: u64,
    is_due: bool,
    signatures: &'a Signatures<'a>,
    /// A trace must start from the input, so a run that records one cannot use what they found.
    is_recording: bool,
    finished: Option<Finished>,
}

impl Steps for Watch<'_> {
    fn echelon(
        &mut self,
        workspace: &mut Workspace,
        multiples: &[Multiple],
        strategy: Strategy,
    ) -> Result<Vec<Row>, Error> {
        let rows = workspace.echelon(multiples, strategy)?;
        let grade = |row: Option<&Row>| row.map(|&row| workspace.table().grade(workspace.lead(row)));
        if grade(rows.last()).is_some_and(|least| least <= self.degree) {
            self.threshold = 0.0;
        }
        self.degree = self.degree.max(grade(rows.first()).unwrap_or(0));
        let is_sparse = workspace.matrices().density().is_some_and(|share| share < self.threshold);
        self.is_due = rows.len() >= ENOUGH_ROWS && is_sparse;
        Ok(rows)
    }

    fn interlude(&mut self) -> Result<Option<Vec<Polynomial<u64>>>, Error> {
        if !self.is_due {
            return Ok(Some(Vec::new()));
        }
        self.threshold = 0.0;
        Ok(match (self.signatures)(&Options::default(), Some(PATIENCE))? {
            (Batched::Basis(list), trace) => {
                self.finished = Some(Finished { list, algorithm: Algorithm::Signature, trace });
                None
            }
            (Batched::Abandoned(found), _) if !self.is_recording => Some(found),
            _ => Some(Vec::new()),
        })
    }
}

/// A reduced basis, the algorithm that finished it, and a trace if one was wanted and could be made.
pub(crate) struct Finished {
    pub(crate) list: PolynomialList<u64>,
    pub(crate) algorithm: Algorithm,
    pub(crate) trace: Option<Trace>,
}

pub(crate) fn run(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    wants_trace: bool,
    settings: &Settings,
) -> Result<Finished, Error> {
    run_with(ring, polynomials, wants_trace.then_some(&[]), settings)
}

/// The system modulo another prime.
pub(crate) type Companion<'a> = (PrimeField, &'a [Polynomial<u64>]);

/// With `companions` there is a trace. It [has](Trace::take_companions)
/// their bases, which are as certain as those of runs of their own.
pub(crate) fn run_with(
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    companions: Option<&[Companion]>,
    settings: &Settings,
) -> Result<Finished, Error> {
    let control = &settings.control;
    let workspace = |ring: &Ring<PrimeField>| {
        let Some(companions) = companions else { return Workspace::new(ring, control) };
        let mut workspace = Workspace::recording(ring, Recording::Redundant, control);
        companions.iter().for_each(|&(field, inputs)| workspace.matrices().accompany(field, inputs.to_vec()));
        workspace
    };
    let signatures = &|options: &_, patience| {
        gb_signature::batched_in(&workspace, ring, polynomials, options, patience, control)
    };
    if settings.algorithm == Algorithm::Signature {
        let (Batched::Basis(list), trace) = signatures(&settings.signature_options(), None)? else {
            unreachable!("only patience runs out");
        };
        return Ok(Finished { list, algorithm: Algorithm::Signature, trace });
    }
    let (threshold, is_recording) = (threshold(ring, polynomials.len(), settings), companions.is_some());
    let mut watch = Watch { threshold, degree: 0, is_due: false, signatures, is_recording, finished: None };
    let mut workspace = workspace(ring);
    settings.f4().complete(&mut watch, &mut workspace, ring, polynomials, control)?;
    watch.finished.map_or_else(
        || workspace.into_traced().map(|(list, trace)| Finished { list, algorithm: Algorithm::F4, trace }),
        Ok,
    )
}

/// The density under which signatures get a turn.
fn threshold(ring: &Ring<PrimeField>, equations: usize, settings: &Settings) -> f64 {
    // Over GF(2) dense rows are cheap. A criterion or a truncation that was asked for is about pairs.
    let may_switch = settings.allows_detours()
        && settings.criterion.is_none()
        && ring.order().is_graded()
        && ring.variables() <= MOST_VARIABLES
        && ring.variables().abs_diff(equations) <= 1
        && ring.field().characteristic() > 2;
    match (may_switch, settings.proof) {
        (false, _) => 0.0,
        (true, false) => SPARSE,
        (true, true) => f64::INFINITY,
    }
}
