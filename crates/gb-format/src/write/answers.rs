//! Writing the answers to questions about an ideal.

use std::io::{self, Write};

use gb_poly::{Error, Monomial};

use super::style::Style;
use super::{BasisWriter, Format, Polynomials, latex, names};
use crate::Domain;

/// The text of each piece of [`BasisWriter::write_reductions`].
struct ReducedForms {
    polynomials: Vec<String>,
    forms: Vec<String>,
    generators: Vec<String>,
    /// For each polynomial, one for each generator; or nothing at all.
    cofactors: Option<Vec<Vec<String>>>,
}

impl BasisWriter<'_> {
    /// Writes the normal form of each polynomial. `proof` holds generators, and for each polynomial their
    /// cofactors. Here each [`Polynomials`] holds one polynomial, or none for zero.
    #[doc(hidden)]
    pub fn write_reductions(
        &self,
        polynomials: &[Polynomials],
        normal_forms: &[Polynomials],
        proof: Option<(&[Polynomials], &[Vec<Polynomials>])>,
        out: impl Write,
    ) -> io::Result<()> {
        let (generators, cofactors) = proof.unzip();
        let multipliers = cofactors.unwrap_or_default().iter().flatten();
        let all =
            polynomials.iter().chain(normal_forms).chain(generators.unwrap_or_default()).chain(multipliers);
        let highest = all.flat_map(Polynomials::monomials).map(Monomial::degree).max().unwrap_or(0);
        let (heading, style) = self.notation(highest)?;
        let texts =
            |all: &[Polynomials]| all.iter().map(|one| self.inline(&style, one)).collect::<io::Result<_>>();
        let reductions = ReducedForms {
            polynomials: texts(polynomials)?,
            forms: texts(normal_forms)?,
            generators: texts(generators.unwrap_or_default())?,
            cofactors: cofactors.map(|rows| rows.iter().map(|row| texts(row)).collect()).transpose()?,
        };
        let text = match self.format {
            Format::Text => reductions.text(),
            Format::Json => reductions.json(),
            Format::Singular => self.singular_script(&heading, &reductions),
            Format::Latex => reductions.latex(),
            Format::Csv => return Err(unsupported("text, JSON, Singular or LaTeX")),
        };
        finish(&text, out)
    }

    /// Writes yes, or else no with the reason, the offending polynomial and its remainder. Text or JSON only.
    #[doc(hidden)]
    pub fn write_verdict(
        &self,
        refutation: Option<(&str, &Polynomials, &Polynomials)>,
        out: impl Write,
    ) -> io::Result<()> {
        let plain = |one| self.to_plain_string(one);
        let text = match (self.format, refutation) {
            (Format::Text, None) => "yes: it is a Gröbner basis of the ideal\n".to_owned(),
            (Format::Text, Some((reason, polynomial, remainder))) => {
                format!(
                    "no: {reason}\npolynomial: {}\nremainder: {}\n",
                    plain(polynomial)?,
                    plain(remainder)?
                )
            }
            (Format::Json, None) => "{\"verified\": true}\n".to_owned(),
            (Format::Json, Some((reason, polynomial, remainder))) => format!(
                "{{\"verified\": false, \"reason\": {}, \"polynomial\": {}, \"remainder\": {}}}\n",
                quoted(reason),
                quoted(&plain(polynomial)?),
                quoted(&plain(remainder)?)
            ),
            _ => return Err(unsupported("text or JSON")),
        };
        finish(&text, out)
    }

    /// The format's heading for a basis, and its notation for one polynomial with nothing around it.
    fn notation(&self, highest: u32) -> io::Result<(String, Style)> {
        let bare = Style::plain(self.variables.to_vec());
        if self.format == Format::Json {
            return Ok((String::new(), bare));
        }
        let style = Style::new(self, highest, &[])?;
        let Style { list, empty_list, opening, closing, .. } = bare;
        Ok((style.opening.clone(), Style { list, empty_list, opening, closing, ..style }))
    }

    fn singular_script(&self, heading: &str, reductions: &ReducedForms) -> String {
        let (_, [polynomials, forms, generators, cofactors]) = names::singular(
            &[self.variables, self.coefficients.generators()].concat(),
            ["polynomials", "normal_forms", "generators", "cofactors"],
        );
        let matrix = |name: &str, height: usize, entries: &[String]| {
            format!(
                "matrix {name}[{height}][{}] =\n{};\n",
                entries.len() / height.max(1),
                entries.join(",\n")
            )
        };
        let ring = heading.rsplit_once("ideal ").map_or(heading, |(ring, _)| ring);
        let mut script =
            [ring, &matrix(&polynomials, 1, &reductions.polynomials), &matrix(&forms, 1, &reductions.forms)]
                .concat();
        if let Some(columns) = &reductions.cofactors {
            let height = reductions.generators.len();
            let entries =
                (0..height).flat_map(|i| columns.iter().filter_map(move |column| column.get(i).cloned()));
            let proviso = if self.coefficients.domain() == Domain::Boolean {
                ", once every square is replaced by its root"
            } else {
                ""
            };
            script += &format!("// {polynomials} == {forms} + {generators} * {cofactors}{proviso}\n");
            script += &matrix(&generators, 1, &reductions.generators);
            script += &matrix(&cofactors, height, &Vec::from_iter(entries));
        }
        script
    }
}

impl ReducedForms {
    /// Each polynomial with its normal form and its cofactors, if any.
    fn rows(&self) -> impl Iterator<Item = (&String, &String, &[String])> {
        let cofactors = |index: usize| {
            self.cofactors.as_ref().and_then(|rows| rows.get(index)).map_or(&[][..], |row| row)
        };
        self.polynomials
            .iter()
            .zip(&self.forms)
            .enumerate()
            .map(move |(index, (p, form))| (p, form, cofactors(index)))
    }

    fn text(&self) -> String {
        let entry = |(_, form, cofactors): (_, _, &[String])| {
            let multiples = cofactors.iter().zip(&self.generators).map(|(u, f)| format!("  + ({u})*({f})\n"));
            format!("{form}\n{}", joined(multiples, ""))
        };
        self.rows().map(entry).collect()
    }

    fn json(&self) -> String {
        let field = |name, all: &[String]| match self.cofactors {
            Some(_) => format!(", \"{name}\": [{}]", joined(all.iter().map(|text| quoted(text)), ", ")),
            None => String::new(),
        };
        let entries = self.rows().map(|(polynomial, form, cofactors)| {
            format!(
                "  {{\"polynomial\": {}, \"normal_form\": {}, \"member\": {}{}}}",
                quoted(polynomial),
                quoted(form),
                form == "0",
                field("cofactors", cofactors)
            )
        });
        format!(
            "{{\"reductions\": [\n{}\n]{}}}\n",
            joined(entries, ",\n"),
            field("generators", &self.generators)
        )
    }

    fn latex(&self) -> String {
        let relation = if self.cofactors.is_some() { "=" } else { "\\equiv" };
        aligned(self.rows().flat_map(|(polynomial, form, cofactors)| {
            let multiple = |(u, f)| format!("&\\quad + \\left({u}\\right) \\left({f}\\right)");
            let multiples = cofactors.iter().zip(&self.generators).map(multiple);
            [format!("{polynomial} &{relation} {form}")].into_iter().chain(multiples)
        }))
    }
}

pub(super) fn aligned(lines: impl IntoIterator<Item = String>) -> String {
    latex::display("align*", lines.into_iter().collect())
}

pub(super) fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(parts).join(separator)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", names::json(text))
}

pub(super) fn unsupported(formats: &str) -> io::Error {
    io::Error::other(Error::Invalid(format!("this answer can be written only as {formats}")))
}

pub(super) fn finish(text: &str, mut out: impl Write) -> io::Result<()> {
    out.write_all(text.as_bytes())?;
    out.flush()
}
