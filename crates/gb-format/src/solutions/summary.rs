//! The headline of an answer. Each of its words is proved, or rests on random primes alone.

use gb_solve::{Method, Point, Solution, Solutions};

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

/// How many solutions are listed, and how many of them are real.
fn census(solutions: &Solutions) -> String {
    // A subsystem's box may hold no solution of the whole system.
    let noun = if solutions.method() == Method::Subsystem { "candidate" } else { "solution" };
    let listed: usize = solutions.iter().map(Solution::multiplicity).sum();
    let real = solutions.iter().filter(|solution| solution.is_real()).count();
    let undecided = solutions.iter().filter(|solution| solution.may_be_real()).count() - real;
    let multiple =
        if listed > solutions.len() { format!(" ({listed} with multiplicity)") } else { String::new() };
    if solutions.left_out() == 0 {
        let undecided = if undecided > 0 { format!(", {undecided} may be real") } else { String::new() };
        return format!("{}{multiple}, {real} real{undecided}", counted(solutions.len(), noun));
    }
    let kept = match (counted(real, &format!("real {noun}")), undecided) {
        (proved, 0) => proved,
        _ if real == 0 => format!("{} that may be real,", counted(undecided, noun)),
        (proved, _) => format!("{proved} and {undecided} that may be real,"),
    };
    let scope = if solutions.is_complete() { "in all" } else { "found" };
    format!("{kept}{multiple} of {} {scope}", listed + solutions.left_out())
}

pub(super) fn of_boxes(solutions: &Solutions, names: &[String]) -> String {
    let not = |holds| if holds { "" } else { "not " };
    let promises = format!("{}complete (method: {})", not(solutions.is_complete()), solutions.method());
    match solutions.dimension() {
        None if solutions.is_complete() => "no solution".to_owned(),
        None => "no solution for almost all values of the measurements; not complete".to_owned(),
        Some(1..) => format!("infinitely many solutions: {}, in {}", shape(solutions), unknowns(names)),
        Some(0) if solutions.is_empty() && solutions.left_out() == 0 => {
            format!("nothing certified; {promises}")
        }
        Some(0) => {
            let certified =
                solutions.method() != Method::Subsystem && solutions.iter().all(Solution::is_certified);
            format!("{}; {}certified, {promises}", census(solutions), not(certified))
        }
    }
}

pub(super) fn of_points(points: &Solutions<Point>) -> String {
    match points.dimension() {
        None => "no solution".to_owned(),
        _ if !points.is_complete() => shape(points),
        _ => format!("{} in the field; {}", counted(points.len(), "point"), shape(points)),
    }
}
