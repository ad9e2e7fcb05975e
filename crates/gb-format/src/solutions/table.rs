//! Solutions for people: a summary, then a row each with only the digits that are known.

use std::io::{self, Write};

use gb_arith::Measurement;
use gb_solve::Solution;
use hashbrown::HashSet;

use super::{SolutionWriter, Solved, exact, general, remarks, summary};
use crate::write::decimal::Rounded;
use crate::{Format, System};

/// One coordinate. Parts that do not apply are empty.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Cell {
    pub(super) re: String,
    /// With its sign and a space first.
    pub(super) im: String,
    pub(super) radius: String,
}

impl Cell {
    pub(super) fn new(disc: &Measurement, digits: u32, real: bool) -> Self {
        let (disc, wide) = Rounded::known(disc, digits);
        let im = disc.im.text();
        let im = im.strip_prefix('-').map_or_else(|| format!("+ {im}"), |im| format!("- {im}"));
        let only = |wanted, part| if wanted { part } else { String::new() };
        Self { re: disc.re.text(), im: only(!real, im), radius: only(wide, disc.radius.text()) }
    }

    fn parts(&self) -> [String; 3] {
        let framed = |before, part: &String, after| {
            if part.is_empty() { String::new() } else { format!("{before}{part}{after}") }
        };
        [self.re.clone(), framed(" ", &self.im, "i"), framed(" ± ", &self.radius, "")]
    }

    pub(super) fn joined(&self) -> String {
        self.parts().concat()
    }
}

pub(super) fn cells(
    system: &System,
    solved: &Solved,
    index: usize,
    digits: u32,
    format: Format,
) -> Vec<Cell> {
    let complex = |solution: &Solution| {
        let cell = |(unknown, disc)| match solution.closed_forms().get(unknown).and_then(Option::as_ref) {
            Some(form) if format == Format::Latex => Cell { re: exact::latex(form), ..Cell::default() },
            Some(form) if format != Format::Singular => Cell { re: form.to_string(), ..Cell::default() },
            _ => Cell::new(disc, digits, solution.is_real()),
        };
        solution.point().iter().enumerate().map(cell).collect()
    };
    let whole = |value: &u64| Cell { re: value.to_string(), ..Cell::default() };
    match solved {
        Solved::Complex(solutions) => solutions.iter().nth(index).map(complex),
        Solved::General(points) => points.iter().nth(index).map(|point| {
            general::coordinates(system, point, format)
                .into_iter()
                .map(|re| Cell { re, ..Cell::default() })
                .collect()
        }),
        Solved::Finite(points) => {
            points.iter().nth(index).map(|point| point.coordinates().iter().map(whole).collect())
        }
    }
    .unwrap_or_default()
}

pub(super) struct SolutionTable<'a> {
    pub(super) system: &'a System,
    pub(super) digits: u32,
    /// The summary, and the note if there is one.
    pub(super) heading: Vec<String>,
    pub(super) names: Vec<String>,
    /// The coordinates, then the parameter if one is needed, and the multiplicity if any is not 1.
    pub(super) rows: Vec<Vec<Cell>>,
    /// The lines after the rows.
    pub(super) remarks: Vec<String>,
}

impl<'a> SolutionTable<'a> {
    pub(super) fn new(writer: &SolutionWriter<'a>, solved: &Solved) -> io::Result<Self> {
        if let Solved::Complex(all) = solved
            && let Some(isolated) = all.isolated().filter(|_| all.dimension() > Some(0))
        {
            let mut table = Self::new(writer, &Solved::Complex(isolated.clone()))?;
            table.heading[0].insert_str(0, "isolated: ");
            let summary = summary::of_boxes(all, writer.system.variables());
            table.heading.splice(
                ..0,
                [vec![summary], exact::component_lines(writer.system, all), vec![String::new()]].concat(),
            );
            return Ok(table);
        }
        let (summary, note, multiplicities, remarks): (_, _, Vec<_>, _) = match solved {
            Solved::Complex(all) => (
                summary::of_boxes(all, writer.system.variables()),
                all.note(),
                all.iter().map(Solution::multiplicity).collect(),
                remarks::lines(writer.system, all, writer.digits),
            ),
            Solved::General(all) => {
                (general::headline(writer.system, all), all.note(), vec![1; all.len()], Vec::new())
            }
            Solved::Finite(all) => {
                let multiplicities = all.iter().map(|point| point.multiplicity().unwrap_or(1));
                (summary::of_points(all), all.note(), multiplicities.collect(), Vec::new())
            }
        };
        let mut digits = writer.digits;
        // Close solutions get as many digits as tell them apart.
        let mut rows = loop {
            let row = |index| {
                writer.control.check().map(|()| cells(writer.system, solved, index, digits, writer.format))
            };
            let rows = (0..multiplicities.len())
                .map(row)
                .collect::<Result<Vec<_>, _>>()
                .map_err(io::Error::other)?;
            let cut = rows.iter().filter(|row| row.iter().any(|cell| cell.radius.is_empty()));
            if cut.clone().collect::<HashSet<_>>().len() == cut.count() || digits > 1 << 21 {
                break rows;
            }
            digits += digits.div_ceil(2);
        };
        let mut names = writer.system.variables().to_vec();
        if let Solved::Complex(all) = solved
            && let Some(name) = exact::parameter_name(writer.system, all)
        {
            names.push(name);
            for (row, solution) in rows.iter_mut().zip(all) {
                row.extend(solution.parameter().map(|t| Cell::new(t, digits, solution.is_real())));
            }
        }
        if multiplicities.iter().any(|&count| count > 1) {
            names.push("multiplicity".to_owned());
            for (row, count) in rows.iter_mut().zip(multiplicities) {
                row.push(Cell { re: count.to_string(), ..Cell::default() });
            }
        }
        let heading = [summary].into_iter().chain(note.map(|note| format!("note: {note}"))).collect();
        Ok(Self { system: writer.system, digits, heading, names, rows, remarks })
    }

    /// For the formats in which all words are comments at the top.
    pub(super) fn all_in_heading(mut self) -> Self {
        self.heading.append(&mut self.remarks);
        self.heading.retain(|line| !line.is_empty());
        self
    }

    /// The name and the cells of one column, equally wide, with the decimal points in line.
    fn column(&self, column: usize) -> Vec<String> {
        let split = |row: &Vec<Cell>| {
            let [re, im, radius] = row[column].parts();
            let (whole, fraction) = re.split_at(re.find(['.', 'e']).unwrap_or(re.len()));
            [whole.to_owned(), fraction.to_owned(), im, radius]
        };
        let cells: Vec<_> = self.rows.iter().map(split).collect();
        let [a, b, c, d] =
            [0, 1, 2, 3].map(|part| cells.iter().map(|cell| cell[part].chars().count()).max().unwrap_or(0));
        let width = (a + b + c + d).max(self.names[column].chars().count());
        // The formatter's own padding stops at 65535.
        let gap = |text: &str, width: usize| " ".repeat(width - text.chars().count());
        let lines = cells.iter().map(|[whole, fraction, im, radius]| {
            [&gap(whole, a), whole, fraction, &gap(fraction, b), im, &gap(im, c), radius]
                .map(String::as_str)
                .concat()
        });
        let indent = (a - 1).min(width - self.names[column].chars().count());
        let name = " ".repeat(indent) + &self.names[column];
        [name].into_iter().chain(lines).map(|line| format!("{line}{}", gap(&line, width))).collect()
    }

    pub(super) fn text(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}", self.heading.join("\n"))?;
        if !self.rows.is_empty() && !self.names.is_empty() {
            self.body(out)?;
        }
        self.remarks.iter().try_for_each(|line| writeln!(out, "{line}"))
    }

    fn body(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out)?;
        let columns: Vec<_> = (0..self.names.len()).map(|column| self.column(column)).collect();
        (0..=self.rows.len()).try_for_each(|row| {
            let line: Vec<_> = columns.iter().map(|column| column[row].as_str()).collect();
            writeln!(out, "{}", line.join("   ").trim_end())
        })
    }
}
