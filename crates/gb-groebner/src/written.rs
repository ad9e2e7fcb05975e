//! Systems with denominators, roots, angles or inequalities, which are not polynomial as they were written.

use gb_format::{Equations, Rewritten, Solved, Written};
use gb_model::internal::Rewriting;
use gb_solve::internal::{points_as_written, solve_as_written, solve_in_field_as_written};

use crate::typed::{Hidden, other_field};
use crate::{Basis, Error, Options, System};

/// Evaluates the body with the rewriting of a `Written`, whatever its field.
macro_rules! with_rewriting {
    ($written:expr, |$rewriting:ident| $body:expr) => {
        match &$written.rewritten {
            Rewritten::Rational($rewriting) => $body,
            Rewritten::Prime($rewriting) => $body,
            Rewritten::General($rewriting) => $body,
        }
    };
}

/// The names of the polynomial form's unknowns: `cos_t` and `sin_t` for an angle `t`, and `#1`, … for the inverses.
fn names<F: Hidden>(rewriting: &Rewriting<F>) -> Vec<String> {
    let model = &rewriting.model;
    // No name that is read holds a `#`.
    let mut names: Vec<_> = model
        .unknowns
        .iter()
        .cloned()
        .chain((1..=rewriting.helpers.len()).map(|k| format!("#{k}")))
        .collect();
    for angle in &rewriting.angles {
        for (function, variable) in [("cos", angle.unknown), ("sin", angle.sine)] {
            let mut name = format!("{function}_{}", model.unknowns[angle.unknown]);
            while names.contains(&name) || model.generators.contains(&name) {
                name.insert(function.len(), '_');
            }
            names[variable] = name;
        }
    }
    names
}

impl System {
    /// Fails at the first term that keeps the equations from being an ideal in the written unknowns.
    #[doc(hidden)]
    pub fn require_polynomial(self) -> Result<Self, Error> {
        self.refuse_written(|written| &written.no_ideal).map(|()| self)
    }

    /// Fails at the first term that only [`solve`](Self::solve) takes.
    #[doc(hidden)]
    pub fn require_basis(self) -> Result<Self, Error> {
        self.refuse_written(|written| &written.no_basis).map(|()| self)
    }

    pub(crate) fn refuse_written(&self, why: fn(&Written) -> &Option<crate::ReadError>) -> Result<(), Error> {
        self.inner.written().and_then(|written| why(written).clone()).map_or(Ok(()), |why| Err(why.into()))
    }

    /// For each angle, its name and those of its cosine and its sine in a basis.
    #[doc(hidden)]
    pub fn angles(&self) -> Vec<[String; 3]> {
        let Some(written) = self.inner.written() else { return Vec::new() };
        let (names, angles) = with_rewriting!(written, |rewriting| (names(rewriting), &rewriting.angles));
        let named = |angle: &gb_model::internal::Angle| {
            [&self.variables()[angle.unknown], &names[angle.unknown], &names[angle.sine]].map(String::clone)
        };
        angles.iter().map(named).collect()
    }

    /// Eliminating w from w·g = 1 saturates by g.
    pub(crate) fn basis_as_written(&self, written: &Written, options: &Options) -> Result<Basis, Error> {
        self.refuse_written(|written| &written.no_basis)?;
        self.inner.exact_equations()?;
        with_rewriting!(written, |rewriting| {
            let names = names(rewriting);
            // The unknowns that the input itself eliminates come last, and have no helper but inverses beside them.
            let inverses = &names[rewriting.unknowns_but_inverses() - rewriting.model.eliminated..];
            let options = options.clone().eliminate(options.eliminate.iter().chain(inverses));
            Basis::compute(&names, self.coefficients(), &rewriting.ring, &rewriting.equations, &options)
        })
    }

    /// If there is a `!=`, the system of the saturation's basis.
    #[doc(hidden)]
    pub fn saturated(&self, options: &Options) -> Result<Option<Self>, Error> {
        let Some(written) = self.inner.written() else { return Ok(None) };
        self.refuse_written(|written| &written.no_ideal)?;
        let basis =
            self.basis_as_written(written, &Options { checkpoint: None, ..options.for_whole_ideal() })?;
        basis.to_system().map(Some)
    }

    /// Whether the input names unknowns to eliminate.
    pub(crate) fn eliminates(&self) -> bool {
        self.inner
            .written()
            .is_some_and(|written| with_rewriting!(written, |rewriting| rewriting.model.eliminated > 0))
    }

    fn refuse_choices(&self, choices: &gb_solve::Options) -> Result<(), Error> {
        Err(Error::invalid(match self.inner.equations() {
            Equations::Rational(..) => return Ok(()),
            Equations::Prime(..) if choices.real => "a finite field has no real solutions",
            _ if choices.real => "real solutions are found only over the rationals",
            _ if choices.components => "components are found only over the complex numbers",
            _ => return Ok(()),
        }))
    }

    pub(crate) fn solved(&self, options: &Options) -> Result<Solved, Error> {
        let (system, choices, control) =
            (&self.inner, &options.solving(&self.inner), &options.settings.control);
        self.refuse_choices(choices)?;
        options.in_pool(|| {
            Ok(match (system.written().map(|written| &written.rewritten), system.equations()) {
                (Some(Rewritten::Rational(model)), _) => {
                    Solved::Complex(solve_as_written(model, choices, control)?)
                }
                (Some(Rewritten::Prime(model)), _) => {
                    Solved::Finite(points_as_written(model, choices, control)?)
                }
                (Some(Rewritten::General(model)), _) => {
                    Solved::General(solve_in_field_as_written(model, choices, control)?)
                }
                (None, Equations::Rational(_, equations)) => {
                    let unknowns = self.variables().len();
                    Solved::Complex(gb_solve::solve(
                        unknowns,
                        equations,
                        system.parameters(),
                        choices,
                        control,
                    )?)
                }
                (None, Equations::Prime(ring, equations)) => {
                    Solved::Finite(gb_solve::points(ring, equations, choices, control)?)
                }
                (None, Equations::General(ring, equations)) => {
                    Solved::General(gb_solve::solve_in_field(ring, equations, choices, control)?)
                }
                _ => other_field(),
            })
        })
    }
}
