use std::io::Write;
use std::sync::Arc;

use gb_engine::Exact;
use gb_format::{BasisWriter, Polynomials};

use crate::named::Named;
use crate::typed::{with_elements, with_equations};
use crate::{Algorithm, Basis, Coefficients, Error, Format, Options, Order, Polynomial, System};

/// Polynomials with their normal forms, and on request the cofactors that prove them.
#[derive(Clone, Debug)]
pub struct Reductions {
    variables: Arc<[String]>,
    coefficients: Coefficients,
    order: Order,
    polynomials: Vec<Polynomial>,
    normal_forms: Vec<Polynomial>,
    generators: Vec<Polynomial>,
    cofactors: Option<Vec<Vec<Polynomial>>>,
    /// If there was a basis, its algorithm and whether it is proved.
    basis: Option<(Algorithm, bool)>,
}

impl Basis {
    /// The [`normal_forms`](Self::normal_forms) of `polynomials`, ready to be written or proved.
    pub fn reduce(&self, polynomials: &[Polynomial], options: &Options) -> Result<Reductions, Error> {
        let adopted = with_elements!(self, |ring, _list| {
            let named = Named::new(ring, self.variables.clone(), self.coefficients.clone());
            named.publish_all(named.adopt_all(polynomials)?)
        });
        Ok(Reductions {
            variables: self.variables.clone(),
            coefficients: self.coefficients.clone(),
            order: self.order.clone(),
            polynomials: adopted,
            normal_forms: self.normal_forms(polynomials, options)?,
            generators: Vec::new(),
            cofactors: None,
            basis: Some((self.algorithm, self.proved)),
        })
    }
}

impl System {
    /// The normal forms of `polynomials` modulo the ideal, as [`Basis::reduce`] gives them.
    ///
    /// Where the equations are the gates of a circuit, this needs no basis, and can be exponentially faster.
    ///
    /// ```
    /// let half_adder: gb::System = "s = a + b - 2*a*b, c = a*b".parse()?;
    /// let specification = half_adder.polynomial("2*c + s - a - b")?;
    /// assert!(half_adder.reduce(&[specification], &gb::Options::default())?.normal_forms()[0].is_zero());
    /// # Ok::<(), gb::Error>(())
    /// ```
    pub fn reduce(&self, polynomials: &[Polynomial], options: &Options) -> Result<Reductions, Error> {
        self.refuse_written(|written| &written.no_ideal)?;
        if !options.eliminate.is_empty()
            || options.checkpoint.is_some()
            || self.inner.written().is_some()
            || options.settings.max_degree.is_some()
        {
            return self.basis(options)?.reduce(polynomials, options);
        }
        let (variables, coefficients, order) =
            (Arc::<[_]>::from(self.variables()), self.coefficients(), options.order.clone());
        with_equations!(self, |ring, equations| {
            let ring = &ring.reshaped(ring.variables(), order.clone())?;
            let named = Named::new(ring, variables.clone(), coefficients.clone());
            let adopted = named.adopt_all(polynomials)?;
            let (forms, basis) =
                options.in_pool(|| Ok(Exact::reduce(ring, equations, &adopted, &options.settings)?))?;
            let (polynomials, normal_forms) = (named.publish_all(adopted), named.publish_all(forms));
            Ok(Reductions {
                variables,
                coefficients,
                order,
                polynomials,
                normal_forms,
                generators: Vec::new(),
                cofactors: None,
                basis,
            })
        })
    }
}

impl Reductions {
    /// The algorithm that found the basis, if one was needed.
    pub fn algorithm(&self) -> Option<Algorithm> {
        self.basis.map(|(algorithm, _)| algorithm)
    }

    /// Whether the normal forms are certain; see [`Basis::is_proved`].
    pub fn is_proved(&self) -> bool {
        self.basis.is_none_or(|(_, proved)| proved)
    }

    /// Finds multipliers u of the equations f of `system`, with polynomial = normal form + Σ uᵢ·fᵢ.
    ///
    /// Each identity is multiplied out before it is returned; in the Boolean ring it holds with x² = x.
    /// Fails if there is none, as when the basis was that of another system.
    ///
    /// ```
    /// let (system, options): (gb::System, _) = ("x*y - 1, y^2 - 1".parse()?, gb::Options::default());
    /// let reductions = system.basis(&options)?.reduce(&[system.polynomial("x - y")?], &options)?;
    /// let proved = reductions.with_cofactors(&system, &options)?;
    /// assert_eq!(proved.cofactors(0), Some(&[system.polynomial("y")?, system.polynomial("-x")?][..]));
    /// # Ok::<(), gb::Error>(())
    /// ```
    pub fn with_cofactors(self, system: &System, options: &Options) -> Result<Self, Error> {
        system.require_ring(&self.variables, self.coefficients.clone())?;
        if let Some(saturated) = system.saturated(options)? {
            return self.with_cofactors(&saturated, options);
        }
        let (generators, cofactors) = with_equations!(system, |ring, equations| {
            let named = Named::new(ring, self.variables.clone(), self.coefficients.clone());
            let (polynomials, forms) =
                (named.adopt_all(&self.polynomials)?, named.adopt_all(&self.normal_forms)?);
            let members: Vec<_> = polynomials.iter().zip(&forms).map(|(p, form)| ring.sub(p, form)).collect();
            let cofactors = Exact::cofactors(ring, equations, &members, &options.settings.control)?;
            (
                named.publish_all(equations.clone()),
                cofactors.into_iter().map(|u| named.publish_all(u)).collect(),
            )
        });
        Ok(Self { generators, cofactors: Some(cofactors), ..self })
    }

    /// One for each polynomial. Zero means a member of the ideal.
    pub fn normal_forms(&self) -> &[Polynomial] {
        &self.normal_forms
    }

    /// For polynomial `index`, one multiplier for each equation, after [`with_cofactors`](Self::with_cofactors).
    pub fn cofactors(&self, index: usize) -> Option<&[Polynomial]> {
        Some(self.cofactors.as_ref()?.get(index)?)
    }

    /// Writes the normal forms, and the cofactors if there are any.
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), Error> {
        let bare = |all: &[Polynomial]| all.iter().map(|p| p.terms.clone()).collect::<Vec<Polynomials>>();
        let cofactors: Option<Vec<_>> =
            self.cofactors.as_ref().map(|rows| rows.iter().map(|row| bare(row)).collect());
        let generators = bare(&self.generators);
        let proof = cofactors.as_deref().map(|cofactors| (&generators[..], cofactors));
        let writer = BasisWriter::over(&self.variables, self.coefficients.clone())
            .order(self.order.clone())
            .format(format);
        Ok(writer.write_reductions(&bare(&self.polynomials), &bare(&self.normal_forms), proof, out)?)
    }
}
