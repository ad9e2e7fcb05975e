//! The choice behind `auto` over a prime field, made from what the matrices show.
//!
//! F4 starts. Its random combinations make every row dense, and under `proof` it must reduce every
//! row that vanishes; signatures do neither. So when the new rows of a large matrix come out sparse,
//! or a proof is wanted, signatures take over, and hand back to F4 if their basis swells.

use gb_arith::{Field, PrimeField};
use gb_buchberger::{F4, Recording, Steps, Trace};
use gb_matrix::{Multiple, Row, Strategy, Workspace};
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};
use gb_signature::Batched;

use crate::{Algorithm, Options};

/// The new rows that a matrix must give before it is judged.
const ENOUGH_ROWS: usize = 48;
/// The share of non-zero entries under which rows count as sparse.
const SPARSE: f64 = 0.08;
/// In more variables most pairs are coprime, which F4 sees at no cost and signatures do not.
const MOST_VARIABLES: usize = 128;
/// The reductions that signatures may spend on each new leading monomial.
const PATIENCE: u32 = 3;

/// Stops F4 at the first large matrix whose rows are less dense than this.
struct Watch {
    threshold: f64,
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
        self.has_stopped =
            rows.len() >= ENOUGH_ROWS && workspace.density().is_some_and(|share| share < self.threshold);
        if self.has_stopped { Err(Error::Cancelled) } else { Ok(rows) }
    }
}

/// What F4 gives under `run`, or `None` if signatures should take over.
fn watched<T>(
    ring: &Ring<PrimeField>,
    options: &Options,
    run: impl FnOnce(&mut dyn Steps) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    // Over GF(2) dense rows are cheap. A criterion or a truncation that was asked for is about pairs.
    let may_switch = options.algorithm == Algorithm::Auto
        && options.criterion.is_none()
        && options.max_degree.is_none()
        && ring.order().is_graded()
        && ring.variables() <= MOST_VARIABLES
        && ring.field().characteristic() > 2;
    let threshold = match (may_switch, options.proof) {
        (false, _) => 0.0,
        (true, false) => SPARSE,
        (true, true) => f64::INFINITY,
    };
    let mut watch = Watch { threshold, has_stopped: false };
    match run(&mut watch) {
        Err(_) if watch.has_stopped => Ok(None),
        result => result.map(Some),
    }
}

/// The basis, and the algorithm that finished it.
pub(crate) fn basis(
    f4: &F4,
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    options: &Options,
) -> Result<(PolynomialList<u64>, Algorithm), Error> {
    match watched(ring, options, |watch| f4.basis_by(watch, ring, polynomials, &options.control))? {
        Some(list) => Ok((list, Algorithm::F4)),
        None => by_signatures(f4, ring, polynomials, &options.control),
    }
}

/// The basis with a trace. An abandoned run leaves none, so F4 then starts afresh.
pub(crate) fn learn(
    f4: &F4,
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    options: &Options,
) -> Result<(PolynomialList<u64>, Option<Trace>), Error> {
    let (control, recording) = (&options.control, Recording::Redundant);
    let learned = watched(ring, options, |watch| f4.learn_by(watch, ring, polynomials, recording, control))?;
    let (basis, trace) = match learned {
        Some(learned) => learned,
        None => match gb_signature::learn(ring, polynomials, &Default::default(), Some(PATIENCE), control)? {
            (Batched::Basis(basis), trace) => return Ok((basis, trace)),
            _ => f4.learn(ring, polynomials, recording, control)?,
        },
    };
    Ok((basis, Some(trace)))
}

fn by_signatures(
    f4: &F4,
    ring: &Ring<PrimeField>,
    polynomials: &[Polynomial<u64>],
    control: &Control,
) -> Result<(PolynomialList<u64>, Algorithm), Error> {
    match gb_signature::batched(
        ring,
        polynomials,
        &gb_signature::Options::default(),
        Some(PATIENCE),
        control,
    )? {
        Batched::Basis(list) => Ok((list, Algorithm::Signature)),
        Batched::Abandoned(found) => Ok((f4.basis(ring, &found, control)?, Algorithm::F4)),
        _ => Ok((f4.basis(ring, polynomials, control)?, Algorithm::F4)),
    }
}
