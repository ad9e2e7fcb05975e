//! Monomials and polynomials as text. Variables that are given no names are `x1`, `x2`, ….

use std::fmt::{self, Display, Formatter};

use crate::{Monomial, Polynomial, PolynomialList};

struct WithNames<'a, E, S>(&'a Polynomial<E>, &'a [S]);

impl<E: Display> Polynomial<E> {
    /// The polynomial as in `x^2-3/2*x*y+1`, in these names for the variables.
    pub fn display<'a>(&'a self, names: &'a [impl AsRef<str>]) -> impl Display + 'a {
        WithNames(self, names)
    }
}

fn text(monomial: &Monomial, names: &[impl AsRef<str>]) -> String {
    let power = |(variable, exponent): (usize, u32)| {
        let name =
            names.get(variable).map_or_else(|| format!("x{}", variable + 1), |name| name.as_ref().into());
        if exponent == 1 { name } else { format!("{name}^{exponent}") }
    };
    if monomial.is_one() { "1".to_owned() } else { Vec::from_iter(monomial.powers().map(power)).join("*") }
}

impl<E: Display, S: AsRef<str>> Display for WithNames<'_, E, S> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut sum = String::new();
        for (coefficient, monomial) in self.0.terms() {
            let mut factor = coefficient.to_string();
            if factor.trim_start_matches('-').contains(['+', '-', ' ']) {
                factor = format!("({factor})");
            }
            if !sum.is_empty() && !factor.starts_with('-') {
                sum.push('+');
            }
            sum += &match &factor[..] {
                _ if monomial.is_one() => factor,
                "1" => text(monomial, self.1),
                "-1" => format!("-{}", text(monomial, self.1)),
                _ => format!("{factor}*{}", text(monomial, self.1)),
            };
        }
        out.pad(if sum.is_empty() { "0" } else { &sum })
    }
}

impl Display for Monomial {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.pad(&text(self, &[""; 0]))
    }
}

impl<E: Display> Display for Polynomial<E> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.display(&[""; 0]).fmt(out)
    }
}

/// One polynomial on each line.
impl<E: Display> Display for PolynomialList<E> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|polynomial| writeln!(out, "{polynomial}"))
    }
}

#[cfg(test)]
mod tests {
    use gb_arith::{BigRational, Rationals};

    use crate::{Monomial, Order, Polynomial, Ring};

    #[test]
    fn signs_and_ones_are_written_as_by_hand() {
        let term = |top: i32, bottom: i32, exponents: [u32; 2]| {
            (BigRational::new(top.into(), bottom.into()), Monomial::from_exponents(&exponents).unwrap())
        };
        let terms = [term(-1, 1, [2, 0]), term(-3, 2, [1, 1]), term(1, 1, [0, 1]), term(1, 1, [0, 0])];
        let polynomial = Ring::new(Rationals, 2, Order::Lex).unwrap().polynomial(terms).unwrap();
        assert_eq!(polynomial.to_string(), "-x1^2-3/2*x1*x2+x2+1");
        assert_eq!(polynomial.display(&["a", "b"]).to_string(), "-a^2-3/2*a*b+b+1");
        assert_eq!(Polynomial::<u64>::zero().to_string(), "0");
    }
}
