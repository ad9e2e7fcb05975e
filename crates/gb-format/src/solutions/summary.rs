//! The headline of an answer. Each of its words is proved, or rests on random primes alone.

use gb_solve::{Point, Solution, Solutions};

/// A longer list of unknowns is cut short.
const MOST_NAMES: usize = 24;

pub(super) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

pub(super) fn shape<S>(solutions: &Solutions<S>) -> String {
    format!("dimension {}, degree {}", solutions.dimension().unwrap_or(0), solutions.degree())
}

/// A name that was not meant as an unknown is the usual cause of infinitely many solutions.
fn unknowns(names: &[String]) -> String {
    let shown = names[..names.len().min(MOST_NAMES)].join(", ");
    match names.len() {
        1 => format!("the unknown {shown}"),
        ..=MOST_NAMES => format!("the unknowns {shown}"),
        count => format!("the unknowns {shown} and {} more", count - MOST_NAMES),
    }
}

/// As in `2 real solutions and 1 real candidate`. A candidate's box may be empty.
fn boxes<'a>(all: &Solutions, listed: impl Iterator<Item = &'a Solution>, adjective: &str) -> String {
    let (certified, candidates): (Vec<_>, Vec<_>) = listed.partition(|solution| solution.is_certified());
    let isolated = if all.is_only_of_isolated() { "isolated " } else { "" };
    let solutions = counted(certified.len(), &format!("{adjective}{isolated}solution"));
    let others = counted(candidates.len(), &format!("{adjective}candidate"));
    match (certified.len(), candidates.len()) {
        (0, 0) if all.has_candidates() => others,
        (_, 0) => solutions,
        (0, _) => others,
        _ => format!("{solutions} and {others}"),
    }
}

/// How many boxes are listed, and how many of them are real.
fn census(all: &Solutions) -> String {
    let listed: usize = all.iter().map(Solution::multiplicity).sum();
    let real = all.iter().filter(|solution| solution.is_real());
    let undecided = all.iter().filter(|solution| solution.may_be_real() && !solution.is_real());
    let multiple = if listed > all.len() { format!(" ({listed} with multiplicity)") } else { String::new() };
    let (real_count, undecided_count) = (real.clone().count(), undecided.clone().count());
    if all.left_out() == 0 {
        let undecided =
            if undecided_count > 0 { format!(", {undecided_count} may be real") } else { String::new() };
        return format!("{}{multiple}, {real_count} real{undecided}", boxes(all, all.iter(), ""));
    }
    let kept = match (real_count, undecided_count) {
        (_, 0) => boxes(all, real, "real "),
        (0, _) => format!("{} that may be real,", boxes(all, undecided, "")),
        _ => format!("{} and {undecided_count} that may be real,", boxes(all, real, "real ")),
    };
    let scope = if all.is_complete() { "in all" } else { "found" };
    format!("{kept}{multiple} of {} {scope}", listed + all.left_out())
}

pub(super) fn of_boxes(all: &Solutions, names: &[String]) -> String {
    let not = |holds| if holds { "" } else { "not " };
    let promises = format!("{}complete (method: {})", not(all.is_complete()), all.method());
    match all.dimension() {
        None if all.is_complete() => "no solution".to_owned(),
        None => "no solution for almost all values of the measurements; not complete".to_owned(),
        Some(1..) if all.is_only_of_complex() => {
            format!(
                "real solutions undecided; infinitely many complex ones: {}, in {}",
                shape(all),
                unknowns(names)
            )
        }
        Some(1..) => format!("infinitely many solutions: {}, in {}", shape(all), unknowns(names)),
        Some(0) if all.is_empty() && all.left_out() == 0 => format!("nothing certified; {promises}"),
        Some(0) => format!("{}; {}certified, {promises}", census(all), not(!all.has_candidates())),
    }
}

pub(super) fn of_points(points: &Solutions<Point>) -> String {
    match points.dimension() {
        None => "no solution".to_owned(),
        _ if !points.is_complete() => shape(points),
        _ => format!("{} in the field; {}", counted(points.len(), "point"), shape(points)),
    }
}
