//! The answers to the rows of a table. There may be millions, so the usual row needs no memory of its own.

use std::borrow::Cow;
use std::io::{self, Write};

use gb_poly::Error;
use gb_solve::Solutions;
use gb_solve::internal::{QuickAnswer, RowAnswer};

use super::floats::push_disc;
use super::{SolutionWriter, Solved, csv};
use crate::Format;
use crate::write::digits::{Buffer, put_word};
use crate::write::names;

/// Writes the answer to each row, as a line of JSON, as lines of CSV, or as a table for people.
pub(crate) struct RowWriter<'a> {
    writer: SolutionWriter<'a>,
    labels: Vec<String>,
}

/// The text of some rows. Writing into it again needs no new memory.
#[derive(Default)]
pub(crate) struct RowText {
    text: Buffer,
    /// What opens every line of the current row.
    start: Buffer,
    /// The count of boxes in the last quick answer, which settles what it says beside them.
    shared_count: Option<usize>,
    shared: String,
}

impl RowText {
    /// Writes the text out, and forgets it.
    pub(crate) fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.text.filled()).map(|()| self.text.clear())
    }
}

type Labels<'a, 'b> = &'a mut dyn Iterator<Item = Cow<'b, str>>;

fn push_json_string(out: &mut Buffer, text: &str) {
    let is_plain = !text.contains(|c: char| c.is_control() || c == '"' || c == '\\');
    out.push(b"\"");
    out.push(if is_plain { Cow::from(text) } else { names::json(text).into() }.as_bytes());
    out.push(b"\"");
}

impl<'a> RowWriter<'a> {
    /// `labels` names the columns that are carried through.
    pub(crate) fn new(writer: SolutionWriter<'a>, labels: Vec<String>) -> Result<Self, Error> {
        match writer.format {
            Format::Text | Format::Json | Format::Csv => Ok(Self { writer, labels }),
            _ => Err(Error::Invalid(
                "the answers to a table can be written only as text, JSON or CSV".to_owned(),
            )),
        }
    }

    /// What comes before the first row.
    pub(crate) fn header(&self) -> String {
        let leading: Vec<_> = ["row".to_owned()].into_iter().chain(self.labels.iter().cloned()).collect();
        if self.writer.format == Format::Csv { self.writer.csv_header(&leading) } else { String::new() }
    }

    /// Begins the row with this number.
    pub(crate) fn open(&self, out: &mut RowText, row: usize, labels: Labels<'_, '_>) {
        let (start, format) = (&mut out.start, self.writer.format);
        start.clear();
        start.push(match format {
            Format::Json => b"{\"row\": ",
            Format::Csv => b"",
            _ if row > 1 => b"\nrow ",
            _ => b"row ",
        });
        let length = put_word(start.room(0), 0, row as u64);
        start.keep(length);
        start.push(if format == Format::Json { b", \"labels\": {" } else { b"" });
        for (index, (name, label)) in self.labels.iter().zip(labels).enumerate() {
            if format == Format::Json {
                start.push(if index > 0 { b", " } else { b"" });
                push_json_string(start, name);
                start.push(b": ");
                push_json_string(start, &label);
            } else if format == Format::Csv {
                start.push(b",");
                start.push(csv::cell(&label).as_bytes());
            } else {
                start.push(format!(", {name} {label}").replace(char::is_control, " ").as_bytes());
            }
        }
        start.push(match format {
            Format::Json => b"}, ",
            Format::Csv => b",",
            _ => b": ",
        });
    }

    /// Ends the row without an answer. `status` is one word.
    pub(crate) fn fail(&self, out: &mut RowText, status: &str, cause: &str) -> io::Result<()> {
        let start = String::from_utf8_lossy(out.start.filled());
        match self.writer.format {
            Format::Json => {
                writeln!(
                    out.text,
                    r#"{start}"complete": false, "status": "{status}", "error": "{}"}}"#,
                    names::json(cause)
                )
            }
            Format::Csv => {
                self.writer.csv_remark(&start, false, &format!("{status}: {cause}"), &mut out.text)
            }
            _ => writeln!(out.text, "{start}{status}: {cause}"),
        }
    }

    /// Ends the row with its answer.
    pub(crate) fn answer(&self, out: &mut RowText, answer: RowAnswer<'_>) -> io::Result<()> {
        let solutions = match (answer, self.writer.format) {
            (RowAnswer::Quick(quick), Format::Json) => return self.quick_json(out, quick),
            (RowAnswer::Quick(quick), Format::Csv) if quick.iter().len() > 0 => {
                return self.quick_csv(out, quick);
            }
            (RowAnswer::Quick(quick), _) => quick.to_solutions(),
            (RowAnswer::Judged(solutions), _) => Ok(solutions),
            (RowAnswer::General(outcome), _) => outcome,
        };
        let solved = match solutions {
            Ok(solutions) => Solved::Complex(solutions),
            Err(Error::Undecided(cause)) => return self.fail(out, "undecided", &cause),
            Err(other) => return self.fail(out, "undecided", &other.to_string()),
        };
        if self.writer.format == Format::Csv {
            return self.writer.csv(&solved, &String::from_utf8_lossy(out.start.filled()), &mut out.text);
        }
        let mut text = Vec::new();
        self.writer.write(&solved, &mut text)?;
        let text = String::from_utf8_lossy(&text);
        out.text.push(out.start.filled());
        match self.writer.format {
            Format::Json => {
                writeln!(out.text, "{}", text[1..].replace(",\n ", ",").replace("\n  ", "").replace('\n', ""))
            }
            _ => out.text.write_all(text.as_bytes()),
        }
    }

    /// Makes `out.shared` that of this answer.
    fn share(
        out: &mut RowText,
        answer: QuickAnswer<'_>,
        text: &dyn Fn(&Solutions) -> String,
    ) -> io::Result<()> {
        if out.shared_count != Some(answer.count()) {
            out.shared = text(&answer.to_solutions().map_err(io::Error::other)?);
            out.shared_count = Some(answer.count());
        }
        Ok(())
    }

    fn quick_json(&self, out: &mut RowText, answer: QuickAnswer<'_>) -> io::Result<()> {
        Self::share(out, answer, &|all| {
            let mut head = Vec::new();
            // Writing to memory cannot fail.
            let _ = self.writer.json_head(all, &mut head);
            String::from_utf8_lossy(&head[1..]).into_owned() + r#", "solutions": ["#
        })?;
        let text = &mut out.text;
        text.push(out.start.filled());
        text.push(out.shared.as_bytes());
        for (index, solution) in answer.iter().enumerate() {
            text.push(if index == 0 { br#"{"point": [{"re": "# } else { br#", {"point": [{"re": "# });
            let Some((last, others)) = solution.point.split_last() else {
                continue;
            };
            others.iter().for_each(|disc| {
                push_disc(text, disc, [br#", "im": "#, br#", "radius": "#, br#"}, {"re": "#])
            });
            push_disc(
                text,
                last,
                [br#", "im": "#, br#", "radius": "#, br#"}], "multiplicity": 1, "real": "#],
            );
            text.push(match (solution.real, solution.certified) {
                (true, true) => br#"true, "certified": true}"#,
                (true, false) => br#"true, "certified": false}"#,
                (false, true) => br#"false, "certified": true}"#,
                (false, false) => br#"false, "certified": false}"#,
            });
        }
        text.write_all(b"]}\n")
    }

    fn quick_csv(&self, out: &mut RowText, answer: QuickAnswer<'_>) -> io::Result<()> {
        Self::share(out, answer, &|all| {
            format!("{},{}\n", all.is_complete(), csv::cell(all.note().unwrap_or_default()))
        })?;
        let text = &mut out.text;
        answer.iter().try_for_each(|solution| {
            text.push(out.start.filled());
            solution.point.iter().for_each(|disc| push_disc(text, disc, [b","; 3]));
            text.push(if solution.real { b"1,true," } else { b"1,false," });
            text.push(if solution.certified { b"true," } else { b"false," });
            text.write_all(out.shared.as_bytes())
        })
    }
}
