//! Guesses from a Gröbner basis with approximate coefficients.

use gb_arith::float::{Complex, DOUBLE, Floats};
use gb_arith::{Approximate, Discs, Field, Rationals};
use gb_poly::{Error, Monomial, Polynomial};
use gb_quotient::Column;
use gb_signature::approximate::{self, Basis, Failure};
use hashbrown::HashMap;
use rand::Rng;

use crate::Context;
use crate::certify::Polydisc;
use crate::eigen::{Actions, Spectrum};
use crate::system::{Problem, ring};

/// Each substitution adds a variable. If so many have not helped, the radii are too wide for more to.
const MOST_SUBSTITUTIONS: usize = 8;

impl Context<'_> {
    /// Eigenvectors of the action matrices of an approximate basis; none if there is no such basis.
    /// It serves every value of the measurements, so if there are guesses, no value gives a curve.
    pub(super) fn guesses_by_tsv(&mut self, system: &Problem, degree: usize) -> Result<Vec<Polydisc>, Error> {
        let mut options = approximate::Options::default();
        (options.seed, options.max_substitutions) = (self.random.random(), MOST_SUBSTITUTIONS);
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
