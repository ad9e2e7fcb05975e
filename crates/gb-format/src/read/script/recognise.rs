//! Which language a script is in. Comments and strings have no say.

use gb_model::internal::Fault;

use crate::read::evaluate::vocabulary::{Meaning, meaning};
use crate::read::layout::title;
use crate::read::syntax::languages::{
    JULIA, LONE_CALL, LONE_EQUATIONS, Language, MACAULAY2, MAGMA, MAPLE, MATHEMATICA, MATLAB, MAXIMA, SAGE,
    SINGULAR, SYMPY, Tool, lists,
};
use crate::read::syntax::lexer::Lexer;
use crate::read::syntax::statements::{parse, skip};
use crate::read::syntax::tokens::Kind;

/// `ring NAME =` is looked for within so many bytes, which keeps the search linear.
const LONGEST_HEAD: usize = 400;

/// The code may be in a language if it holds every string of one of its groups. The surer signs come first.
static SIGNS: [(&Language, &[&[&str]]); 12] = [
    (
        &MATHEMATICA,
        &[
            &["Solve["],
            &["SolveValues["],
            &["Reduce["],
            &["FindInstance["],
            &["GroebnerBasis["],
            &["Eliminate["],
        ],
    ),
    (&MAGMA, &[&["PolynomialRing(", ":="], &["PolynomialAlgebra(", ":="]]),
    (&JULIA, &[&["@var"], &["@polyvar"], &["@syms"], &["polynomial_ring("], &["using "]]),
    (&SYMPY, &[&["sympy"], &["symbols("], &["Symbol("]]),
    (&SAGE, &[&[".<"], &["var("], &["PolynomialRing("], &[".ideal("], &["solve_mod("], &["sage."]]),
    (&MATLAB, &[&["syms "], &["vpasolve("], &["sym("]]),
    (&SYMPY, &[&["Eq("], &["nsolve("], &["nonlinsolve("], &["solveset("], &["solve_poly_system("]]),
    (
        &MAXIMA,
        &[
            &["algsys("],
            &["_grobner("],
            &["solve(", "$"],
            &["solve(", "%pi"],
            &["solve(", "%i"],
            &["solve(", "%e"],
        ],
    ),
    (&MAPLE, &[&[":=", "("], &["solve({"], &["with("], &["Groebner"], &["RootFinding"]]),
    (&MACAULAY2, &[&["QQ", "ideal"], &["ZZ", "ideal"], &["CC["], &["RR["], &["GF", "ideal"], &["QQ["]]),
    (&MAXIMA, &[&["solve(", ":", ";"]]),
    (&LONE_CALL, &[&["solve"], &["groebner("]]),
];

/// Where the code begins, if this is a script of Singular: one that declares a ring.
pub(in crate::read) fn singular(text: &str) -> Option<Lexer<'_>> {
    let declares_ring = |(at, _): &(usize, &str)| {
        let before = text[..*at].trim_end_matches([' ', '\t']);
        let end = (*at..=at + LONGEST_HEAD).rfind(|&end| text.is_char_boundary(end)).unwrap_or(*at);
        let line = Lexer::of(&text[*at..end], &SINGULAR).after();
        (before.is_empty() || before.ends_with(['\n', ';', '/']))
            && text[at + "ring".len()..].starts_with(char::is_whitespace)
            && line.kind() == Kind::Name
            && matches!(line.after().kind(), Kind::Assign | Kind::Semicolon)
    };
    let mut candidates = text.match_indices("ring").filter(declares_ring).map(|(at, _)| at).peekable();
    let first = *candidates.peek()?;
    let follows_title =
        |line: &Lexer<'_>| line.token.at <= first && !text[..line.previous_end].ends_with(';');
    let start = title::possible_starts(Lexer::of(text, &SINGULAR))
        .take_while(follows_title)
        .last()
        .unwrap_or_else(|| Lexer::of(text, &SINGULAR));
    let candidates: hashbrown::HashSet<_> = candidates.collect();
    { start }.any(|token| candidates.contains(&token.at)).then_some(start)
}

/// The start of the script, if it is one of another tool. `prompted` is the tool whose prompts it had.
pub(in crate::read) fn other(text: &str, prompted: Option<Tool>) -> Option<Lexer<'_>> {
    let has_signs = |code: &str, groups: &[&[&str]]| {
        groups.iter().any(|group| group.iter().all(|sign| code.contains(sign)))
    };
    let fits = |(language, groups): &&(&'static Language, &[&[&str]])| match prompted {
        Some(tool) => tool == language.tool,
        None => has_signs(text, groups) && has_signs(&code(Lexer::of(text, language)), groups),
    };
    let starts = SIGNS
        .iter()
        .filter(fits)
        .map(|(language, _)| Lexer::of(text, language))
        .filter(|&start| has_vocabulary(start));
    // What is a comment in one language is nonsense in another.
    let start = starts.min_by_key(|&start| faulty_statements(start))?;
    Some(if start.language.tool == Tool::LoneCall && has_equations(start) {
        Lexer::of(text, &LONE_EQUATIONS)
    } else {
        start
    })
}

/// Formats that are known, and not read.
pub(in crate::read) fn refuse_smt(text: &str) -> Result<(), Fault> {
    let commands = ["(set-logic", "(declare-const", "(declare-fun", "(check-sat", "(assert ("];
    match commands.iter().filter_map(|command| text.find(command)).min() {
        Some(at) => {
            Err(Fault::invalid(at, "this is SMT-LIB, which is not read: write the assertions as equations"))
        }
        None => Ok(()),
    }
}

/// The text with spaces for its comments and its strings.
fn code(start: Lexer<'_>) -> String {
    let mut code = String::new();
    for token in start.filter(|token| token.kind != Kind::Quoted) {
        code.extend(std::iter::repeat_n(' ', token.at.saturating_sub(code.len())));
        code += token.text;
    }
    code
}

/// A sign may have been part of a name.
fn has_vocabulary(start: Lexer<'_>) -> bool {
    let tool = start.language.tool;
    start.zip(start.skip(1)).any(|(word, next)| match (word.kind, next.kind) {
        (Kind::Name, Kind::Open(_) | Kind::Name) if lists("syms QQ ZZ", word.text) => true,
        (Kind::Name, Kind::Open(_) | Kind::Name) => match meaning(tool, word.text) {
            Some(Meaning::SymbolsMacro) => true,
            Some(
                Meaning::System(_)
                | Meaning::Ideal
                | Meaning::Symbols
                | Meaning::PolynomialRing
                | Meaning::FiniteField
                | Meaning::Compare(_),
            ) => next.kind != Kind::Name || tool == Tool::Macaulay2,
            _ => false,
        },
        (Kind::Name, Kind::Close(_)) => tool == Tool::Maple && meaning(tool, word.text).is_some(),
        _ => false,
    })
}

fn faulty_statements(mut lexer: Lexer<'_>) -> usize {
    let mut count = 0;
    while lexer.kind() != Kind::End {
        if lexer.accept(Kind::Semicolon).is_none() {
            lexer = parse(lexer).map(|(_, after)| after).unwrap_or_else(|_| {
                count += 1;
                skip(lexer)
            });
        }
    }
    count
}

/// Whether a lone call writes its equations with `=`, and nothing is assigned.
fn has_equations(start: Lexer<'_>) -> bool {
    let (mut depth, mut is_first_argument, mut found) = (0, true, false);
    for token in start {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Comma if depth == 1 => is_first_argument = false,
            Kind::Assign if depth == 0 => return false,
            Kind::Assign => found |= is_first_argument,
            _ => {}
        }
    }
    found
}
