//! Systems with denominators, roots, angles or inequalities, which the reader has rewritten.

use gb_format::{Rewritten, Solved};

use crate::{Basis, Domain, Error, Options, System};

impl System {
    /// Fails at the first term that only [`solve`](Self::solve) takes.
    #[doc(hidden)]
    pub fn require_polynomial(self) -> Result<Self, Error> {
        self.inner
            .rewritten()
            .and_then(|rewritten| rewritten.refusal.clone())
            .map_or(Ok(self), |why| Err(why.into()))
    }

    /// Eliminating w from w·g = 1 saturates by g.
    pub(crate) fn basis_with_conditions(
        &self,
        rewritten: &Rewritten,
        options: &Options,
    ) -> Result<Basis, Error> {
        rewritten.refusal.clone().map_or(Ok(()), Err)?;
        self.without_helpers(rewritten, options)
    }

    fn without_helpers(&self, rewritten: &Rewritten, options: &Options) -> Result<Basis, Error> {
        let helpers = &rewritten.system.variables()[self.variables().len()..];
        let options = options.clone().eliminate(options.eliminate.iter().chain(helpers));
        Self { inner: rewritten.system.clone() }.basis(&options)
    }

    /// If there is a `!=`, the system of the saturation's basis.
    #[doc(hidden)]
    pub fn saturated(&self, options: &Options) -> Result<Option<Self>, Error> {
        let Some(rewritten) = self.inner.rewritten() else { return Ok(None) };
        let basis = self
            .basis_with_conditions(rewritten, &Options { checkpoint: None, ..options.for_whole_ideal() })?;
        basis.to_system().map(Some)
    }

    pub(crate) fn solve_as_written(&self, options: &Options) -> Result<Solved, Error> {
        let (choices, control) = (options.solving(&self.inner), &options.settings.control);
        let directly = || options.in_pool(|| Ok(self.inner.solve(&choices, control)?));
        let is_exact = self.inner.parameters().is_empty() && self.domain() == Domain::Rationals;
        let Some(rewritten) =
            self.inner.rewritten().filter(|r| is_exact && r.rewriting.only_hides_helpers(&[], &|_| false))
        else {
            return directly();
        };
        if !choices.exact && !choices.components {
            match directly()? {
                Solved::Complex(all) if all.dimension() > Some(0) => {}
                finite => return Ok(finite),
            }
        }
        // Helpers would show in a degree, a component or a representation, so they are eliminated first.
        self.without_helpers(rewritten, &options.for_whole_ideal())?.to_system()?.solve_as_written(options)
    }
}
