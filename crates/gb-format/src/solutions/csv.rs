//! Solutions as CSV, one on each line.

use std::borrow::Cow;
use std::io::{self, Write};

use gb_arith::Measurement;
use gb_solve::{Solution, Solutions};
use hashbrown::HashSet;

use super::{SolutionWriter, Solved, general, summary};
use crate::Domain;
use crate::write::decimal::Rounded;

/// As in `-1.5`, `-1,5` or `+2e-3`.
fn is_signed_number(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit() || c == '.')
        && text.replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// Text as one cell. An apostrophe keeps a spreadsheet from running it as a formula.
pub(super) fn cell(text: &str) -> Cow<'_, str> {
    let may_run = text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_signed_number(text);
    let guard = if may_run { "'" } else { "" };
    // A spreadsheet that is set to another delimiter would split there.
    match text.contains([',', ';', '\t', '"', '\n', '\r']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")).into(),
        false if guard.is_empty() => text.into(),
        false => format!("{guard}{text}").into(),
    }
}

impl SolutionWriter<'_> {
    /// The names of the columns. The first of the `leading` ones is ours, and the others are labels. A label or an
    /// unknown whose name is taken gets `_` after it.
    pub(super) fn csv_header(&self, leading: &[String]) -> String {
        let endings: &[_] =
            if self.system.domain() == Domain::Rationals { &["_re", "_im", "_radius"] } else { &[""] };
        let words = ["multiplicity", "real", "certified", "complete", "note"].map(String::from);
        let mut taken: HashSet<_> = words.iter().cloned().collect();
        let mut distinct = |mut name: String| {
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            name
        };
        let unknowns =
            self.system.variables().iter().flat_map(|name| endings.iter().map(move |e| format!("{name}{e}")));
        let unknowns: Vec<_> = unknowns.map(&mut distinct).collect();
        let names = leading.iter().cloned().map(distinct).chain(unknowns).chain(words);
        names.map(|name| cell(&name).into_owned()).collect::<Vec<_>>().join(",") + "\n"
    }

    /// The line of an answer that lists nothing.
    pub(super) fn csv_remark(
        &self,
        start: &str,
        complete: bool,
        remark: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let parts = if self.system.domain() == Domain::Rationals { 3 } else { 1 };
        writeln!(
            out,
            "{start}{},,,{complete},{}",
            ",".repeat(parts * self.system.variables().len()),
            cell(remark)
        )
    }

    /// Every line begins with `start`.
    pub(super) fn csv(&self, solved: &Solved, start: &str, out: &mut dyn Write) -> io::Result<()> {
        let (lines, complete, headline, note): (Vec<_>, _, _, _) = match solved {
            Solved::Complex(all) => (
                self.csv_boxes(all),
                all.is_complete(),
                summary::of_boxes(all, self.system.variables()),
                all.note(),
            ),
            Solved::General(all) => {
                let lines = all.iter().map(|point| {
                    let texts = general::coordinates(self.system, point, self.format);
                    (
                        texts.iter().map(|text| cell(text).into_owned() + ",").collect::<String>()
                            + ",false,true",
                        None,
                    )
                });
                (lines.collect(), all.is_complete(), general::headline(self.system, all), all.note())
            }
            Solved::Finite(all) => {
                let lines = all.iter().map(|point| {
                    let coordinates: String =
                        point.coordinates().iter().map(|value| format!("{value},")).collect();
                    let multiplicity = point.multiplicity().map_or(String::new(), |count| count.to_string());
                    (format!("{coordinates}{multiplicity},false,true"), None)
                });
                (lines.collect(), all.is_complete(), summary::of_points(all), all.note())
            }
        };
        if lines.is_empty() {
            let remark = note.map_or(headline.clone(), |note| format!("{headline}; {note}"));
            return self.csv_remark(start, complete, &remark, out);
        }
        lines.iter().try_for_each(|(fields, own)| {
            self.control.check().map_err(io::Error::other)?;
            writeln!(out, "{start}{fields},{complete},{}", cell(own.as_deref().or(note).unwrap_or_default()))
        })
    }

    /// The cells up to `certified`, and the note if the line has its own. An estimate has no radius.
    fn csv_boxes(&self, all: &Solutions) -> Vec<(String, Option<String>)> {
        let listed = |solution: &Solution| {
            let discs = solution.point().iter().map(Rounded::closely);
            let discs: String =
                discs.map(|d| format!("{},{},{},", d.re.text(), d.im.text(), d.radius.text())).collect();
            let real = if solution.may_be_real() && !solution.is_real() {
                "maybe".into()
            } else {
                solution.is_real().to_string()
            };
            (format!("{discs}{},{real},{}", solution.multiplicity(), solution.is_certified()), None)
        };
        let estimate = |value: &Measurement| {
            let Rounded { re, im, .. } = Rounded::known(value, self.digits).0;
            format!("{},{},,", re.trimmed().text(), im.trimmed().text())
        };
        let unproved = all.unproved().iter().map(|one| {
            (
                one.point().iter().map(estimate).collect::<String>() + ",,false",
                Some(format!("unproved: {}", one.reason())),
            )
        });
        all.iter().map(listed).chain(unproved).collect()
    }
}
