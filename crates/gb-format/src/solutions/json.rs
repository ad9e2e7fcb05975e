//! Solutions as JSON, with one line for each.

use std::io::{self, Write};

use gb_arith::{BigInt, Measurement};
use gb_solve::{Component, Point, Representation, Solution, Solutions, Unproved};

use super::{SolutionWriter, Solved, exact, general, remarks};
use crate::write::decimal::Rounded;
use crate::write::names;

fn quoted(text: &str) -> String {
    format!("\"{}\"", names::json(text))
}

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(", ")
}

fn disc(Rounded { re, im, radius }: Rounded) -> String {
    format!(r#"{{"re": {}, "im": {}, "radius": {}}}"#, re.text(), im.text(), radius.text())
}

fn fields(point: String, multiplicity: Option<usize>, real: bool, certified: bool) -> String {
    let multiplicity = multiplicity.map_or("null".to_owned(), |count| count.to_string());
    format!(r#""point": [{point}], "multiplicity": {multiplicity}, "real": {real}, "certified": {certified}"#)
}

fn representation(one: &Representation) -> String {
    let list = |numbers: &[BigInt]| format!("[{}]", joined(numbers.iter().map(BigInt::to_string)));
    format!(
        r#""multiplicity": {}, "weights": {:?}, "polynomial": {}, "denominator": {}, "numerators": [{}]"#,
        one.multiplicity(),
        one.weights(),
        list(one.polynomial()),
        list(&one.denominator()),
        joined(one.numerators().iter().map(|numerator| list(numerator))),
    )
}

impl SolutionWriter<'_> {
    pub(super) fn json(&self, solved: &Solved, out: &mut dyn Write) -> io::Result<()> {
        match solved {
            Solved::Complex(all) => {
                self.json_head(all, out)?;
                self.json_list("solutions", &mut all.iter().map(|solution| self.json_box(solution)), out)?;
                if !all.unproved().is_empty() {
                    self.json_list(
                        "unproved",
                        &mut all.unproved().iter().map(|one| self.json_unproved(one)),
                        out,
                    )?;
                }
                let exact = all.isolated().unwrap_or(all).representations();
                if !exact.is_empty() {
                    self.json_list("representations", &mut exact.iter().map(representation), out)?;
                }
                if let Some(isolated) = all.isolated() {
                    write!(out, r#", "isolated_complete": {}"#, isolated.is_complete())?;
                    self.json_list(
                        "isolated",
                        &mut isolated.iter().map(|solution| self.json_box(solution)),
                        out,
                    )?;
                    self.json_list(
                        "components",
                        &mut all.components().iter().map(|part| self.json_part(part)),
                        out,
                    )?;
                }
            }
            Solved::General(all) => {
                let is_prime = self.system.coefficients().generators().is_empty();
                let point = |point: &Vec<_>| {
                    let texts = general::coordinates(self.system, point, self.format).into_iter();
                    format!(
                        r#""point": [{}], "real": false, "certified": true"#,
                        joined(texts.map(|text| if is_prime { text } else { quoted(&text) }))
                    )
                };
                self.json_head(all, out)?;
                write!(out, r#", "field": "{}""#, self.system.coefficients().line())?;
                if !self.system.coefficients().parameters().is_empty() {
                    write!(out, r#", "generic": true"#)?;
                }
                self.json_list("solutions", &mut all.iter().map(point), out)?;
            }
            Solved::Finite(all) => {
                let point = |point: &Point| {
                    fields(
                        joined(point.coordinates().iter().map(u64::to_string)),
                        point.multiplicity(),
                        false,
                        true,
                    )
                };
                self.json_head(all, out)?;
                self.json_list("solutions", &mut all.iter().map(point), out)?;
            }
        }
        writeln!(out, "}}")
    }

    pub(super) fn json_head<S>(&self, solutions: &Solutions<S>, out: &mut dyn Write) -> io::Result<()> {
        let names = joined(self.system.variables().iter().map(|name| quoted(name)));
        let (dimension, degree) = (solutions.dimension().map_or(-1, |d| d as i64), solutions.degree());
        write!(out, r#"{{"variables": [{names}], "dimension": {dimension}, "degree": {degree}, "#)?;
        write!(out, r#""complete": {}, "method": "{}""#, solutions.is_complete(), solutions.method())?;
        solutions.note().map_or(Ok(()), |note| write!(out, r#", "note": {}"#, quoted(note)))
    }

    fn json_list(
        &self,
        key: &str,
        objects: &mut dyn Iterator<Item = String>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        write!(out, r#", "{key}": ["#)?;
        let mut empty = true;
        for fields in objects {
            self.control.check().map_err(io::Error::other)?;
            write!(out, "{}\n  {{{fields}}}", if std::mem::take(&mut empty) { "" } else { "," })?;
        }
        write!(out, "{}]", if empty { "" } else { "\n" })
    }

    fn json_box(&self, solution: &Solution) -> String {
        let point = joined(solution.point().iter().map(Rounded::closely).map(disc));
        let mut text =
            fields(point, Some(solution.multiplicity()), solution.is_real(), solution.is_certified());
        if solution.may_be_real() && !solution.is_real() {
            text += r#", "may_be_real": true"#;
        }
        if !solution.closed_forms().is_empty() {
            let form =
                |form: &Option<_>| form.as_ref().map_or("null".to_owned(), |form| format!("\"{form}\""));
            let forms = joined(solution.closed_forms().iter().map(form));
            text += &format!(r#", "exact": [{forms}]"#);
        }
        if let Some(t) = solution.parameter() {
            text += &format!(r#", "parameter": {}"#, disc(Rounded::closely(t)));
        }
        if let Some(rows) = solution.sensitivity() {
            let names = joined(remarks::measurements(self.system).map(|(_, name)| quoted(name)));
            let row = |shares: &Vec<f64>| {
                format!(
                    "[{}]",
                    joined(remarks::measurements(self.system).map(|(k, _)| shares[k].to_string()))
                )
            };
            text += &format!(
                r#", "sensitivity": {{"measurements": [{names}], "shares": [{}]}}"#,
                joined(rows.iter().map(row))
            );
        }
        text
    }

    fn json_part(&self, part: &Component) -> String {
        let excluded = match part.excluded() {
            [] => String::new(),
            equations => format!(r#", "excluded": [{}]"#, joined(equations.iter().map(|text| quoted(text)))),
        };
        format!(
            r#""dimension": {}, "degree": {}, "free": [{}], "equations": [{}]{excluded}"#,
            part.dimension(),
            part.degree(),
            joined(exact::free(self.system, part).into_iter().map(quoted)),
            joined(exact::equations(self.system, part).iter().map(|f| quoted(f))),
        )
    }

    fn json_unproved(&self, unproved: &Unproved) -> String {
        let name = unproved.measurement().and_then(|k| self.system.parameter_names().get(k));
        let estimate = |value: &Measurement| {
            let rounded =
                if value.is_exact() { Rounded::known(value, self.digits).0 } else { Rounded::closely(value) };
            let radius = if name.is_some() { rounded.radius.rounded_up(3).text() } else { "null".to_owned() };
            format!(
                r#"{{"re": {}, "im": {}, "radius": {radius}}}"#,
                rounded.re.trimmed().text(),
                rounded.im.trimmed().text()
            )
        };
        format!(
            r#""point": [{}], "certified": false, "reason": {}, "measurement": {}"#,
            joined(unproved.point().iter().map(estimate)),
            quoted(unproved.reason()),
            name.map_or("null".to_owned(), |name| quoted(name)),
        )
    }
}
