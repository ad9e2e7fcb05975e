//! Takes a system apart before any engine sees it: into linear equations, and blocks of the others that
//! share no variable. Each block goes to the engine in a ring of just its own variables.

use gb_arith::Field;
use gb_poly::{Error, Monomial, Polynomial, PolynomialList, Ring};
use gb_quotient::connected_variables;

use super::linear::{self, Substituted};
use super::plain::variable;
use crate::algorithm::Algorithm;
use crate::conversion::{renumbered, restricted};
use crate::settings::{AnyOrder, Computed, Settings};

/// Small blocks are joined up to this many variables, since each call of an engine has a fixed cost.
const JOINED: usize = 16;

#[derive(Default)]
struct SystemBlock {
    /// Ascending.
    variables: Vec<usize>,
    equations: Vec<usize>,
}

pub(crate) fn basis<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    engine: &AnyOrder<F>,
    settings: &Settings,
) -> Result<Computed<F::Element>, Error> {
    let (control, substituted) =
        (&settings.control, linear::substitute(ring, polynomials, &settings.control)?);
    let (solved, rest) = match &substituted {
        Some(Substituted { solved, rest }) => (&solved[..], &rest[..]),
        None if ring.variables() > JOINED => (&[][..], polynomials),
        None => return engine(ring, polynomials),
    };
    // A constant goes with variable 0, and zero with none.
    let support =
        |f: &Polynomial<_>| Vec::from_iter(f.variables().chain((f.degree() == Some(0)).then_some(0)));
    let blocks = split(ring.variables(), &Vec::from_iter(rest.iter().map(support)));
    if solved.is_empty() && blocks.len() == 1 && blocks[0].variables.len() == ring.variables() {
        return engine(ring, polynomials);
    }

    let (mut lists, mut algorithm, mut proved, mut linear) = (Vec::new(), None, true, solved.to_vec());
    for SystemBlock { variables, equations } in &blocks {
        let (own, equations) =
            restricted(ring, variables, &mut equations.iter().map(|&i| &rest[i]), control)?;
        let found = engine(&own, &equations)?;
        if found.list.leading_monomials().any(Monomial::is_one) {
            return Ok(Computed { list: [ring.constant(ring.field().one())].into_iter().collect(), ..found });
        }
        // Only an element that leads with a variable can reduce a linear equation.
        let leads = found.list.leading_monomials().enumerate();
        let solving: Vec<_> =
            leads.filter_map(|(i, lead)| variable(lead).and_then(|_| found.list.get(i))).collect();
        linear.extend(renumbered(ring, &mut solving.iter(), &|place| variables[place], control)?);
        (algorithm, proved) = (algorithm.or(Some(found.algorithm)), proved && found.proved);
        lists.push(found.list);
    }
    lists.push(ring.reduced_basis(&linear, control)?);
    let rename = |part: usize, monomial: &Monomial| match blocks.get(part) {
        Some(block) => Monomial::from_powers(monomial.powers().map(|(place, e)| (block.variables[place], e))),
        None => Ok(monomial.clone()),
    };
    let keep = |part, lead: &Monomial| part == blocks.len() || variable(lead).is_none();
    let list = PolynomialList::interleaved(lists, &rename, &keep, ring.order())?;
    // Substitution is what Buchberger's algorithm does with linear equations.
    Ok(Computed { list, algorithm: algorithm.unwrap_or(Algorithm::Buchberger), proved })
}

/// `supports` has the variables of each equation.
fn split(variables: usize, supports: &[Vec<usize>]) -> Vec<SystemBlock> {
    let roots = connected_variables(
        variables,
        &mut supports.iter().flat_map(|all| all.windows(2)).map(|two| (two[0], two[1])),
    );
    let mut connected: Vec<SystemBlock> = roots.iter().map(|_| SystemBlock::default()).collect();
    roots.iter().enumerate().for_each(|(variable, &root)| connected[root].variables.push(variable));
    for (number, support) in supports.iter().enumerate() {
        support.first().into_iter().for_each(|&variable| connected[roots[variable]].equations.push(number));
    }
    let mut blocks: Vec<SystemBlock> = Vec::new();
    for block in connected.into_iter().filter(|block| !block.equations.is_empty()) {
        match blocks.last_mut().filter(|last| last.variables.len() + block.variables.len() <= JOINED) {
            Some(last) => {
                last.variables.extend(block.variables);
                last.variables.sort_unstable();
                last.equations.extend(block.equations);
            }
            None => blocks.push(block),
        }
    }
    blocks
}
