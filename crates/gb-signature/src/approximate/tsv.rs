//! Term substitution with variables (Faugère and Liang), with and without a restart.

use gb_arith::Field;
use gb_poly::interned::Id;
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, Ring};

use super::{Doubt, Failure, Options, ZeroKind};
use crate::SignatureOrder;
use crate::engine::SignatureLoop;
use crate::order::Sig;
use crate::reduce::Member;

/// Decides which coefficients may lead a polynomial.
pub(super) trait Judge<E> {
    /// Whether `c` can be divided by.
    fn accepts(&self, c: &E) -> bool;

    /// What kind of zero a refused `c` holds. It may narrow `c` enough to be accepted.
    fn examine(&self, c: &mut E) -> ZeroKind;
}

/// What TSV has done so far.
#[derive(Debug, Default)]
pub(super) struct AddedVariables {
    /// The monomial that each new variable stands for, in the unknowns and the earlier new variables.
    pub(super) monomials: Vec<Monomial>,
    pub(super) doubts: Vec<Doubt>,
}

enum Stop {
    Restart,
    Failure(Failure),
}

impl<E: Into<Failure>> From<E> for Stop {
    fn from(failure: E) -> Self {
        Self::Failure(failure.into())
    }
}

struct Tsv<'a, J> {
    judge: &'a J,
    options: &'a Options,
    control: &'a Control,
    extension: AddedVariables,
}

/// SingleStep with TSV, until the queue is empty.
pub(super) fn run<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    judge: &impl Judge<F::Element>,
    options: &Options,
    control: &Control,
) -> Result<(SignatureLoop<F>, AddedVariables), Failure> {
    control.count(Counter::Substitutions, 0);
    control.count(Counter::Restarts, 0);
    let mut tsv = Tsv { judge, options, control, extension: AddedVariables::default() };
    let mut engine = tsv.start(ring, generators)?;
    loop {
        match engine.step(control, |engine, sigma, p| tsv.settle(engine, sigma, p)) {
            Ok(true) => {}
            Ok(false) => return Ok((engine, tsv.extension)),
            Err(Stop::Restart) => {
                control.count(Counter::Restarts, 1);
                engine = tsv.start(ring, generators)?;
            }
            Err(Stop::Failure(failure)) => return Err(failure),
        }
    }
}

impl<J> Tsv<'_, J> {
    /// An engine with the generators in its queue, and before them the substitutions made so far.
    fn start<F: Field>(
        &self,
        ring: &Ring<F>,
        generators: &[Polynomial<F::Element>],
    ) -> Result<SignatureLoop<F>, Error> {
        let order = self.options.order.clone();
        let mut engine = SignatureLoop::with_generators(
            ring,
            generators,
            &crate::Options { order, ..Default::default() },
        )?;
        for t in &self.extension.monomials {
            let (t, definition) = define(&mut engine, t)?;
            let weight = if self.options.order == SignatureOrder::Schreyer { t } else { Id::ONE };
            engine.enqueue(definition, weight, Some(0));
        }
        Ok(engine)
    }

    /// Substitutes for the leading monomial of (σ, p) until the judge accepts its leading coefficient.
    fn settle<F: Field>(
        &mut self,
        engine: &mut SignatureLoop<F>,
        sigma: Sig,
        p: &mut Member<F::Element>,
    ) -> Result<(), Stop>
    where
        J: Judge<F::Element>,
    {
        while let Some(lead) = p.polynomial.lead() {
            let coefficient = &mut p.polynomial.coefficients_mut()[0];
            if self.judge.accepts(coefficient) {
                break;
            }
            let (kind, t) = (self.judge.examine(coefficient), engine.labels.table.monomial(lead));
            let substituted = !self.judge.accepts(coefficient);
            self.extension.doubts.push(Doubt { monomial: t.clone(), kind, substituted });
            if !substituted {
                break;
            }
            self.require_progress(p)?;
            self.control.count(Counter::Substitutions, 1);
            self.extension.monomials.push(t.clone());
            if self.options.restart {
                return Err(Stop::Restart);
            }
            // With σ's weight and the place below its index, t - y′ sorts just before σ: it may reduce
            // (σ, p), and nothing that is already in R would have been different had it come first.
            let (_, definition) = define(engine, &t)?;
            let just_before = engine.declare(definition.clone(), sigma.weighted, Some(sigma.index));
            engine.adopt(just_before, definition, self.control)?;
            *p = engine.reduce(Some(sigma), p, self.control)?;
        }
        Ok(())
    }

    /// A new variable sorts below every monomial but 1, so only a non-constant term can take the lead.
    fn require_progress<E>(&self, p: &mut Member<E>) -> Result<(), Failure>
    where
        J: Judge<E>,
    {
        let next = p.polynomial.coefficients_mut().iter_mut().position(|c| {
            if !self.judge.accepts(c) {
                self.judge.examine(c);
            }
            self.judge.accepts(c)
        });
        match next.map(|position| p.polynomial.monomials()[position]) {
            None => Err(Failure::AllCoefficientsHoldZero),
            Some(Id::ONE) => Err(Failure::OnlyConstantInvertible),
            _ if self.extension.monomials.len() >= self.options.max_substitutions => {
                Err(Failure::TooManySubstitutions)
            }
            _ => Ok(()),
        }
    }
}

/// Appends a least variable y′ to the engine's ring, and returns t and t - y′.
fn define<F: Field>(engine: &mut SignatureLoop<F>, t: &Monomial) -> Result<(Id, Member<F::Element>), Error> {
    let variable = engine.ring.variables();
    let order = match engine.ring.order() {
        Order::Weights(weights) => Order::Weights([weights.as_slice(), &[1]].concat()),
        order => order.clone(),
    };
    engine.ring = engine.ring.reshaped(variable + 1, order)?;
    engine.labels.table.extend_to(&engine.ring)?;
    let (ring, one) = (&engine.ring, engine.ring.field().one());
    let definition =
        ring.polynomial([(ring.field().neg(&one), Monomial::variable(variable)), (one, t.clone())])?;
    Ok((engine.labels.table.intern(t)?, engine.element(&definition, None)?))
}

#[cfg(test)]
#[path = "tsv_tests.rs"]
mod tests;
