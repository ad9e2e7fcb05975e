//! The table of solutions in LaTeX.

use std::io::{self, Write};

use super::table::{Cell, SolutionTable};
use crate::write::latex::{LINE_WIDTH, PAGE_LINES, broken, names, width};

/// The digits that would fit in the space between two columns.
const COLUMN_GAP: usize = 2;

/// Arrays that stand in text and in math mode alike. A table that is too wide or too long for a page
/// is cut into several, and its rows are then numbered.
pub(super) fn write(table: &SolutionTable<'_>, out: &mut dyn Write) -> io::Result<()> {
    table.heading.iter().try_for_each(|line| writeln!(out, "% {line}"))?;
    let is_decimal = table.system.coefficients().general().is_none();
    let names = names(&table.names);
    let rows: Vec<Vec<_>> =
        table.rows.iter().map(|row| row.iter().map(|cell| entry(cell, is_decimal)).collect()).collect();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut room = 0;
    for (column, name) in names.iter().enumerate() {
        let needed = rows.iter().map(|row| width(&row[column])).fold(width(name), usize::max) + COLUMN_GAP;
        match groups.last_mut().filter(|_| needed <= room) {
            Some(group) => group.push(column),
            None => (room, ()) = (LINE_WIDTH, groups.push(vec![column])),
        }
        room = room.saturating_sub(needed);
    }
    let tallest = rows.iter().flatten().map(|entry| entry.lines().count()).max().unwrap_or(1);
    let per_page = (PAGE_LINES / tallest).max(1);
    let is_cut = groups.len() > 1 || rows.len() > per_page;
    for first in (0..rows.len().max(1)).step_by(per_page) {
        for group in &groups {
            let line = |number: String, row: &[String]| {
                let entries = group.iter().map(|&column| row[column].clone());
                Vec::from_iter(is_cut.then_some(number).into_iter().chain(entries)).join(" & ")
            };
            let columns = format!("{}{}", if is_cut { "r|" } else { "" }, "l".repeat(group.len()));
            writeln!(out, "\\ensuremath{{\\begin{{array}}{{{columns}}}")?;
            writeln!(out, "  {} \\\\ \\hline", line(String::new(), &names))?;
            for (index, row) in rows.iter().enumerate().skip(first).take(per_page) {
                writeln!(out, "  {} \\\\", line((index + 1).to_string(), row))?;
            }
            writeln!(
                out,
                "\\end{{array}}}}{}",
                if is_cut { "\\ifmmode\\else\\endgraf\\medskip\\fi" } else { "" }
            )?;
        }
    }
    Ok(())
}

fn entry(cell: &Cell, is_decimal: bool) -> String {
    let number = |text: &str| {
        text.split_once('e')
            .filter(|_| is_decimal)
            .map_or(text.to_owned(), |(digits, power)| format!("{digits} \\cdot 10^{{{power}}}"))
    };
    let cell = Cell { re: number(&cell.re), im: number(&cell.im), radius: number(&cell.radius) };
    match &broken(&cell.joined().replace('±', "\\pm"))[..] {
        [line] => line.clone(),
        lines => format!("\\begin{{array}}[t]{{@{{}}l@{{}}}}{}\\end{{array}}", lines.join(" \\\\\n    ")),
    }
}
