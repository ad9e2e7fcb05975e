//! Writing a basis whose coefficients are discs.

use std::io::{self, Write};

use gb_arith::Measurement;
use gb_poly::{Error, Monomial, Term};

use super::decimal::{Rounded, first_place};
use super::{BasisWriter, Format};

/// The most significant digits of a midpoint.
const DIGITS: i64 = 17;

/// A disc in decimals. It holds the one that it was made from.
struct DiscText {
    re: String,
    im: String,
    radius: String,
}

impl DiscText {
    /// Keeps two digits of the radius, which grows by as much as the midpoint moves.
    fn new(disc: &Measurement) -> Self {
        let finest = first_place(disc.re()).max(first_place(disc.im())).map(|place| place + 1 - DIGITS);
        let unit = first_place(disc.radius()).map(|place| place - 1).max(finest).unwrap_or(0);
        let Rounded { re, im, radius } = Rounded::new(disc, unit);
        let [re, im, radius] = [re, im, radius.rounded_up_to(unit)].map(|number| number.short_text(DIGITS));
        Self { re, im, radius }
    }

    /// The term with this coefficient, after its sign, as the reader reads it.
    fn term(&self, monomial: &str) -> String {
        let Self { re, im, radius } = self;
        let real = if radius == "0" { re.clone() } else { format!("({re}+/-{radius})") };
        let coefficient = if im == "0" { real } else { format!("({real}{}*I)", signed(im)) };
        signed(&match (coefficient.as_str(), monomial) {
            (_, "1") => coefficient,
            ("1", _) => monomial.to_owned(),
            ("-1", _) => format!("-{monomial}"),
            _ => format!("{coefficient}*{monomial}"),
        })
    }
}

fn signed(text: &str) -> String {
    if text.starts_with('-') { text.to_owned() } else { format!("+{text}") }
}

impl BasisWriter<'_> {
    /// Writes polynomials whose coefficients are discs, as text or JSON. The last variables are new
    /// ones, and stand for the monomials in `substitutions`. Each disc written holds the disc given.
    #[doc(hidden)]
    pub fn write_approximate(
        &self,
        polynomials: &[Vec<Term<Measurement>>],
        substitutions: &[Monomial],
        mut out: impl Write,
    ) -> io::Result<()> {
        let invalid = |fault: &str| io::Error::other(Error::Invalid(fault.to_owned()));
        let monomial = |t: &Monomial| {
            let power = |(variable, exponent): (usize, u32)| {
                let name = self.variables.get(variable).ok_or_else(|| invalid("a variable has no name"))?;
                Ok(if exponent == 1 { name.clone() } else { format!("{name}^{exponent}") })
            };
            let powers = t.powers().map(power).collect::<io::Result<Vec<_>>>()?;
            Ok::<_, io::Error>(if powers.is_empty() { "1".to_owned() } else { powers.join("*") })
        };
        let term = |(disc, t): &Term<Measurement>| {
            self.control.check().map_err(io::Error::other)?;
            Ok((DiscText::new(disc), monomial(t)?))
        };
        let basis =
            polynomials.iter().map(|g| g.iter().map(term).collect()).collect::<io::Result<Vec<_>>>()?;
        let new = self.variables.iter().skip(self.variables.len().saturating_sub(substitutions.len()));
        let new =
            new.zip(substitutions).map(|(y, t)| Ok((y, monomial(t)?))).collect::<io::Result<Vec<_>>>()?;
        let written = match self.format {
            Format::Text => text(self.variables, &new, &basis),
            Format::Json => json(self.variables, &self.order.to_string(), &new, &basis),
            _ => return Err(invalid("an approximate basis can be written only as text or JSON")),
        };
        out.write_all(written.as_bytes())?;
        out.flush()
    }
}

fn text(variables: &[String], new: &[(&String, String)], basis: &[Vec<(DiscText, String)>]) -> String {
    let comments: String = new.iter().map(|(y, t)| format!("# {y} = {t}\n")).collect();
    let polynomial = |g: &Vec<(DiscText, String)>| {
        g.iter().map(|(c, t)| c.term(t)).collect::<String>().trim_start_matches('+').to_owned()
    };
    let list = if basis.is_empty() { "0".to_owned() } else { join(basis.iter().map(polynomial), ",\n") };
    format!("{comments}{}\n0\n{list}\n", variables.join(","))
}

/// Names need no escapes, since the reader admits no quote or backslash in them.
fn json(
    variables: &[String],
    order: &str,
    new: &[(&String, String)],
    basis: &[Vec<(DiscText, String)>],
) -> String {
    let term = |(DiscText { re, im, radius }, t): &(DiscText, String)| {
        format!(r#"{{"monomial": "{t}", "re": {re}, "im": {im}, "radius": {radius}}}"#)
    };
    format!(
        "{{\"variables\": [{}], \"order\": \"{order}\", \"substitutions\": {{{}}}, \"basis\": [{}]}}\n",
        join(variables.iter().map(|name| format!("\"{name}\"")), ", "),
        join(new.iter().map(|(y, t)| format!("\"{y}\": \"{t}\"")), ", "),
        join(basis.iter().map(|g| format!("\n  [{}]", join(g.iter().map(term), ", "))), ","),
    )
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}
