use std::fmt;

/// The route that gave an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Gröbner bases modulo random primes showed that there are no solutions, or infinitely many.
    Modular,
    /// Guesses from path tracking or from eigenvectors, then a test with outward rounding.
    Numerical,
    /// A rational univariate representation, checked by exact substitution.
    Exact,
    /// [`Exact`](Self::Exact) for the multiple solutions, and [`Numerical`](Self::Numerical) for the rest.
    Mixed,
    /// Action matrices from a Gröbner basis with approximate coefficients, extended by term
    /// substitution with variables where need be; then a test over the whole uncertainty.
    Tsv,
    /// The solutions for one exact value of the measurements, then a test over the whole uncertainty.
    Specialisation,
    /// The certified boxes of a square subsystem on which the other equations can vanish.
    Subsystem,
    /// Gröbner bases and roots of polynomials over the finite field itself.
    FiniteField,
    /// Eigenvectors from the elimination template of a prepared model, then a test over the whole uncertainty.
    Template,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Modular => "modular",
            Self::Numerical => "numerical",
            Self::Exact => "exact",
            Self::Mixed => "mixed",
            Self::Tsv => "tsv",
            Self::Specialisation => "specialisation",
            Self::Subsystem => "subsystem",
            Self::FiniteField => "finite-field",
            Self::Template => "template",
        })
    }
}
