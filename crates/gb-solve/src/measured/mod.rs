//! Uncertain input. Wherever the guesses come from, the boxes come from Krawczyk's test over the whole
//! uncertainty, on the original equations.

mod overdetermined;

use gb_arith::float::{Complex, DOUBLE, Floats};
use gb_arith::{Approximate, BigRational, Discs, Field, Rationals};
use gb_poly::{Error, Monomial, Polynomial};
use gb_quotient::Column;
use gb_signature::approximate::{self, Basis, Failure};
use hashbrown::HashMap;
use num_traits::Zero;
use rand::Rng;

use crate::certify::{Point, Roots, admit};
use crate::eigen::{Actions, Spectrum};
use crate::modular::ModularBasis;
use crate::solutions::Found;
use crate::system::{Problem, ring};
use crate::{Context, Method};

/// With more solutions than this, the radii in an approximate basis swamp its midpoints.
const GREATEST_DEGREE_FOR_TSV: usize = 32;

impl Context<'_> {
    pub(crate) fn measured(&mut self, system: &Problem) -> Result<Found, Error> {
        let modular = self.modular_basis(system)?;
        let mut found = Found::sized(&modular.size, Method::Modular);
        match (modular.degree()?, system.equations.len() > system.unknowns) {
            _ if found.dimension > Some(0) => return Ok(found),
            (Some(degree), false) => return self.square(system, &modular, degree),
            (degree, true) if system.unknowns > 0 => {
                if let Some(found) = self.overdetermined(system, degree)? {
                    return Ok(found);
                }
            }
            _ => {}
        }
        // Special values may have solutions although almost all have none.
        if found.dimension.is_some()
            || self.modular_basis(&system.extended(self.control)?)?.size.dimension().is_some()
        {
            found.complete = false;
            found.note = Some(match found.dimension {
                None => "almost every value of the uncertain quantities gives no solution, but special ones may give some".to_owned(),
                Some(_) => "no square subsystem could be certified".to_owned(),
            });
        }
        Ok(found)
    }

    /// A square system that has `degree` solutions for almost every value of the uncertain quantities.
    pub(crate) fn square(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        degree: usize,
    ) -> Result<Found, Error> {
        let mut roots = Roots::default();
        if degree <= GREATEST_DEGREE_FOR_TSV {
            let guesses = self.guesses_by_tsv(system, degree)?;
            admit(system, guesses, DOUBLE..=DOUBLE, self.accuracy, &mut roots, self.control)?;
            if roots.count() == degree {
                return Ok(Found::finite(degree, roots, Method::Tsv));
            }
        }
        // Near the midpoints, but not at them: a midpoint such as 0 is often special.
        let offset = || BigRational::new(self.random.random_range(1 << 15..1 << 16).into(), (1 << 22).into());
        let specialised = system.specialised(offset, self.control)?;
        let simple = self
            .with_accuracy(24)
            .exact(&specialised)?
            .list
            .into_iter()
            .filter(|root| root.multiplicity == 1);
        let guesses: Vec<_> = simple.map(|root| root.point).collect();
        // A guess is as long as its proof had to be.
        let length = guesses.iter().flatten().map(|x| x.parts().0.bits()).max().unwrap_or(0);
        admit(system, guesses, DOUBLE..=length.max(128), self.accuracy, &mut roots, self.control)?;
        let mut found = Found::finite(degree, roots, Method::Specialisation);
        if !found.complete {
            let reason = self.reason(system, modular)?;
            found.note = Some(format!(
                "{} of {degree} solutions could not be certified: {reason}",
                degree - found.len()
            ));
        }
        Ok(found)
    }

    /// The likely reason why Krawczyk's test failed.
    fn reason(&mut self, system: &Problem, modular: &ModularBasis) -> Result<&'static str, Error> {
        if self.has_multiple_solutions(modular)? {
            return Ok(
                "some coincide for every value of the uncertain quantities, and only simple solutions can be",
            );
        }
        let middle = self.modular_basis(&system.specialised(Zero::zero, self.control)?)?;
        Ok(if middle.size.dimension() > Some(0) {
            "at the midpoints of the uncertain quantities there are infinitely many"
        } else if middle.size.degree() < modular.size.degree() {
            "a leading coefficient may be zero, so some are unbounded: they escape to infinity within the uncertainty"
        } else if self.has_multiple_solutions(&middle)? {
            "some merge at the midpoints of the uncertain quantities"
        } else {
            "the uncertainty is so wide that they may merge or become unbounded"
        })
    }

    /// Eigenvectors of the action matrices of an approximate basis; none if there is no such basis.
    fn guesses_by_tsv(&mut self, system: &Problem, degree: usize) -> Result<Vec<Point>, Error> {
        let mut options = approximate::Options::default();
        (options.seed, options.max_substitutions) = (self.random.random(), 8);
        let unknowns = ring(Discs, system.unknowns)?;
        let basis = match approximate::basis(
            &unknowns,
            &system.equations,
            &system.parameters,
            &options,
            self.control,
        ) {
            Ok(basis) => basis,
            Err(Failure::Other(error)) if !matches!(error, Error::Undecided(_)) => return Err(error),
            Err(_) => return Ok(Vec::new()),
        };
        let floats = Floats::new(DOUBLE);
        let Some(actions) = self.actions_by_normal_forms(system, &basis, &floats, degree)? else {
            return Ok(Vec::new());
        };
        Spectrum::new(&floats, actions, &mut self.random, self.control)?.rough(self.control)
    }

    /// The midpoints of the action matrices, on the monomials that occur in normal forms.
    fn actions_by_normal_forms(
        &self,
        system: &Problem,
        basis: &Basis<Discs>,
        floats: &Floats<f64>,
        degree: usize,
    ) -> Result<Option<Actions<Complex<f64>>>, Error> {
        let ring = ring(Rationals, system.variables())?;
        let mut monomials = vec![Monomial::one()];
        let mut places: HashMap<_, _> = HashMap::from([(Monomial::one(), 0)]);
        let mut actions = vec![Vec::new(); system.unknowns];
        while let Some(waiting) = monomials.get(actions[0].len()..).filter(|waiting| !waiting.is_empty()) {
            let factors = waiting.iter().flat_map(|b| (0..system.unknowns).map(move |x| (b, x)));
            let product =
                |(b, x): (&Monomial, _)| ring.polynomial([(Rationals.one(), b.mul(&Monomial::variable(x))?)]);
            let products: Vec<Polynomial<_>> = factors.map(product).collect::<Result<_, _>>()?;
            for (index, form) in basis.normal_forms(&products, self.control)?.into_iter().enumerate() {
                let mut entries = vec![floats.zero(); degree];
                for (disc, monomial) in form.into_terms() {
                    let place = *places.entry(monomial).or_insert_with_key(|monomial| {
                        monomials.push(monomial.clone());
                        monomials.len() - 1
                    });
                    let Some(entry) = entries.get_mut(place) else { return Ok(None) };
                    *entry = floats.round(&Discs.lengthen(&disc));
                }
                actions[index % system.unknowns].push(Column::Dense(entries.into()));
            }
        }
        Ok((monomials.len() == degree).then_some(actions))
    }
}
