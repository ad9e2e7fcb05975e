//! F4 or signatures in matrices: as asked, or else by what the matrices show.
//!
//! F4 starts. Its random combinations make every row dense, and under `proof` it must reduce every
//! row that vanishes; signatures do neither. So when the new rows of a large matrix come out sparse,
//! or a proof is wanted, signatures take over, and hand back to F4 if their basis swells. It is likely to
//! swell if degrees fall or the system is far from square, so then F4 goes on.

use gb_arith::{Field, PrimeField};
use gb_buchberger::{Recording, Steps, Trace};
use gb_matrix::{Multiple, Row, Strategy, Workspace};
use gb_poly::{Error, Polynomial, PolynomialList, Ring};
use gb_signature::Batched;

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

/// Stops F4 at the first large matrix whose rows are less dense than this.
struct Watch {
    threshold: f64,
    /// The greatest degree of a lead so far.
    degree: u64,
    has_stopped: bool,
}

impl Steps for Watch {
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
        self.has_stopped = rows.len() >= ENOUGH_ROWS && is_sparse;
        Ok(rows)
    }

    fn hands_over(&self) -> bool {
        self.has_stopped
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
    let (control, is_asked) = (&settings.control, settings.algorithm == Algorithm::Signature);
    let workspace = |ring: &Ring<PrimeField>| {
        let Some(companions) = companions else { return Workspace::new(ring, control) };
        let mut workspace = Workspace::recording(ring, Recording::Redundant, control);
        companions.iter().for_each(|&(field, inputs)| workspace.matrices().accompany(field, inputs.to_vec()));
        workspace
    };
    let f4 = |polynomials: &[_], threshold| {
        let (mut workspace, mut watch) =
            (workspace(ring), Watch { threshold, degree: 0, has_stopped: false });
        if !settings.f4().complete(&mut watch, &mut workspace, ring, polynomials, control)? {
            return Ok(None);
        }
        let (list, trace) = workspace.into_traced()?;
        Ok::<_, Error>(Some(Finished { list, algorithm: Algorithm::F4, trace }))
    };
    if !is_asked && let Some(finished) = f4(polynomials, threshold(ring, polynomials.len(), settings))? {
        return Ok(finished);
    }
    let (options, patience) =
        if is_asked { (settings.signature_options(), None) } else { (Default::default(), Some(PATIENCE)) };
    let (outcome, trace) =
        gb_signature::batched_in(&workspace, ring, polynomials, &options, patience, control)?;
    let finished = match outcome {
        Batched::Basis(list) => Some(Finished { list, algorithm: Algorithm::Signature, trace }),
        // A trace must start from the input, so only a run without one can use what was found.
        Batched::Abandoned(found) if companions.is_none() => f4(&found, 0.0)?,
        _ => f4(polynomials, 0.0)?,
    };
    Ok(finished.expect("no density is under zero"))
}

/// The density under which F4 hands over.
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
