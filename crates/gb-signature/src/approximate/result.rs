//! The approximate basis, and the normal forms that it gives in the original ring.

use std::fmt::Debug;
use std::sync::Arc;

use gb_arith::{Approximate, BigRational, Field};
use gb_poly::{Control, Error, Monomial, Polynomial, Ring};

use super::ZeroKind;
use super::bound::Effort;
use super::shadowed::{Shadow, Shadowed, specialise};
use super::tsv::AddedVariables;
use crate::engine::SignatureLoop;

/// A leading coefficient that held zero and was not found to be a symbolic zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// Its monomial, in the extended ring.
    pub monomial: Monomial,
    /// The kind of zero, as far as the [`ZeroTest`](super::ZeroTest) could tell.
    pub kind: ZeroKind,
    /// Whether the monomial became a new variable. If not, a narrower disc removed the doubt.
    pub substituted: bool,
}

/// The reduced Gröbner basis of the ideal extended by TSV, for every specialisation at once.
#[derive(Clone, Debug)]
pub struct Basis<A: Approximate> {
    original: Ring<A>,
    extended: Ring<A>,
    polynomials: Vec<Polynomial<A::Element>>,
    substitutions: Vec<Monomial>,
    doubts: Vec<Doubt>,
    remainders: Arc<dyn NormalForms<A>>,
    pub(super) effort: Effort,
}

/// Reduction in the extended ideal, whichever test the coefficients carry.
trait NormalForms<A: Approximate>: Debug + Send + Sync {
    fn of(
        &self,
        ring: &Ring<A>,
        dividends: &[Polynomial<BigRational>],
        control: &Control,
    ) -> Result<Vec<Terms<A>>, Error>;
}

type Terms<A> = Vec<(<A as Field>::Element, Monomial)>;

impl<A: Approximate, S: Shadow> NormalForms<A> for SignatureLoop<Shadowed<A, S>> {
    fn of(
        &self,
        ring: &Ring<A>,
        dividends: &[Polynomial<BigRational>],
        control: &Control,
    ) -> Result<Vec<Terms<A>>, Error> {
        let (mut engine, ring) = (self.clone(), ring.over(self.ring.field().clone()));
        let remainder = |f| {
            let f = engine.element(&specialise(&ring, f)?, None)?;
            let rest = engine.reduce(None, &f, control)?.polynomial;
            Ok(engine
                .labels
                .table
                .polynomial(&rest)
                .into_terms()
                .into_iter()
                .map(|((disc, _), t)| (disc, t))
                .collect())
        };
        dividends.iter().map(remainder).collect()
    }
}

/// `monomial` with each new variable replaced by what it stands for.
fn in_unknowns(monomial: &Monomial, unknowns: usize, substitutions: &[Monomial]) -> Result<Monomial, Error> {
    let mut powers = Vec::new();
    for (variable, exponent) in monomial.powers() {
        match variable.checked_sub(unknowns) {
            None => powers.push((variable, exponent)),
            Some(k) => powers.extend(substitutions[k].powers().map(|(v, e)| (v, e.saturating_mul(exponent)))),
        }
    }
    Monomial::from_powers(powers)
}

/// At least the number of signatures up to the greatest that `engine` reached.
fn rows<F: Field>(engine: &SignatureLoop<F>) -> u64 {
    let (labels, variables) = (&engine.labels, engine.ring.variables() as u64);
    if !engine.ring.order().is_graded() || labels.order.is_position_first() {
        return u64::MAX;
    }
    let signatures = labels.elements.iter().map(|r| &r.signature).chain(&engine.queue.syzygies);
    let greatest = signatures.map(|sigma| labels.table.grade(sigma.weighted)).max().unwrap_or(0);
    let up_to =
        |degree: u64| (1..=variables).try_fold(1u64, |count, k| Some(count.checked_mul(degree + k)? / k));
    let degrees = labels.order.weights().iter().filter_map(|&w| greatest.checked_sub(labels.table.grade(w)));
    degrees.map(|degree| up_to(degree).unwrap_or(u64::MAX)).fold(0, u64::saturating_add)
}

impl<A: Approximate> Basis<A> {
    pub(super) fn new<S: Shadow>(
        original: &Ring<A>,
        engine: &SignatureLoop<Shadowed<A, S>>,
        extension: AddedVariables,
        control: &Control,
    ) -> Result<Self, Error> {
        let reduced = engine.interreduced(control)?;
        let extended = engine.ring.over(original.field().clone());
        let polynomials = reduced.elements.iter().map(|g| reduced.labels.table.polynomial(&g.polynomial));
        let mut substitutions = Vec::new();
        for t in &extension.monomials {
            substitutions.push(in_unknowns(t, original.variables(), &substitutions)?);
        }
        Ok(Self {
            original: original.clone(),
            polynomials: polynomials
                .map(|g| extended.image(&g, |(disc, _)| disc.clone()))
                .collect::<Result<_, _>>()?,
            extended,
            substitutions,
            doubts: extension.doubts,
            effort: Effort { rows: rows(engine), symbolic_zeros: engine.ring.field().symbolic_zeros() },
            remainders: Arc::new(reduced),
        })
    }

    /// The extended ring: the unknowns, then the new variables.
    pub fn ring(&self) -> &Ring<A> {
        &self.extended
    }

    /// The basis in the extended ring: monic, by ascending leading monomial.
    pub fn polynomials(&self) -> &[Polynomial<A::Element>] {
        &self.polynomials
    }

    /// For each new variable, the monomial in the unknowns that it stands for.
    pub fn substitutions(&self) -> &[Monomial] {
        &self.substitutions
    }

    /// Each leading coefficient that was in doubt, in the order met.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// The normal form of each of `polynomials` in the original ring: embedded, reduced in the extended
    /// ideal, and with the new variables substituted back. They are written as the generators were.
    ///
    /// The monomials that occur in normal forms are a basis of the quotient for every specialisation.
    pub fn normal_forms(
        &self,
        polynomials: &[Polynomial<BigRational>],
        control: &Control,
    ) -> Result<Vec<Polynomial<A::Element>>, Error> {
        let back = |(c, t)| Ok((c, in_unknowns(&t, self.original.variables(), &self.substitutions)?));
        let remainders = self.remainders.of(&self.original, polynomials, control)?.into_iter();
        remainders
            .map(|terms| {
                self.original.polynomial(terms.into_iter().map(back).collect::<Result<Vec<_>, Error>>()?)
            })
            .collect()
    }
}
