//! What tells the languages of scripts apart. Lists of words are separated by spaces.

/// One tool's syntax, as far as a system of equations needs it.
pub(in crate::read) struct Language {
    /// The text is in this language if it holds every string of one of these groups.
    pub(super) marks: &'static [&'static [&'static str]],
    /// What opens a comment, and what closes it.
    pub(super) comments: &'static [[&'static str; 2]],
    pub(super) quotes: &'static str,
    /// Text, and what the expression parser is shown in its place, which is padded to the same length.
    pub(super) spellings: &'static [[&'static str; 2]],
    pub(super) assignments: &'static [&'static str],
    /// The characters that end a statement.
    pub(super) ends: &'static str,
    /// Whether `[a b]` has two entries.
    pub(super) spaces_separate: bool,
    /// Whether a ring or a basis is ordered by lex unless it says otherwise.
    pub(super) prefers_lex: bool,
    /// Names of the imaginary unit besides `I`.
    pub(super) imaginary: &'static str,
    /// Names of Euler's number.
    pub(super) euler: &'static str,
}

/// Statements that begin with one of these are programs, or change what later statements mean.
pub(super) const PROGRAMMING: &str = "for while if def class lambda function procedure proc repeat do try switch \
    begin For While Do If Table Module Function execute exec eval kill setring keepring qring minpoly del <";

/// Statements that begin with one of these only load, print, or start afresh.
pub(super) const HARMLESS: &str = "import from using with load needsPackage loadPackage Needs restart reset clear \
    clc close Clear ClearAll Remove format digits init_printing init_session print pprint println printf \
    fprintf display disp show pretty Print latex time timing SetVerbose inject_variables use";

/// Calls whose first argument is the equations, and whose others are the unknowns and options.
pub(super) const SOLVERS: &str = "solve nonlinsolve linsolve solveset solve_poly_system solve_triangulated nsolve \
    fsolve vpasolve algsys solveSystem Solve NSolve SolveValues NSolveValues Reduce FindInstance Isolate \
    PolynomialSystem groebner gbasis Basis GroebnerBasis poly_grobner poly_reduced_grobner";

/// Calls that make a system of their arguments, to be solved later.
pub(super) const IDEALS: &str = "ideal Ideal PolynomialIdeal System";

/// Calls that only collect their arguments.
pub(super) const COLLECTIONS: &str = "list tuple set Matrix matrix vector Tuple FiniteSet And List";

/// Calls that keep an ideal as it is.
pub(super) const BASES: &str = "std groebner slimgb sba modStd stdfglm stdhilb interred gb gens groebner_basis \
    variety GroebnerBasis Variety";

pub(in crate::read) fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

const PLAIN: Language = Language {
    marks: &[],
    comments: &[["#", "\n"]],
    quotes: "\"",
    spellings: &[],
    assignments: &["="],
    ends: ";\n",
    spaces_separate: false,
    prefers_lex: false,
    imaginary: "",
    euler: "",
};

pub(in crate::read) static SINGULAR: Language =
    Language { comments: &[["//", "\n"], ["/*", "*/"], ["#", "\n"], ["(*", "*)"]], ends: ";", ..PLAIN };

const MATHEMATICA: Language = Language {
    marks: &[&["Solve["], &["SolveValues["], &["GroebnerBasis["], &["Reduce["], &["FindInstance["]],
    comments: &[["(*", "*)"]],
    spellings: &[
        ["&&", ","],
        ["->", "=>"],
        ["→", "=>"],
        ["\\[Equal]", "=="],
        ["Degree]", "°]"],
        ["Degree)", "°)"],
    ],
    assignments: &["=", ":="],
    prefers_lex: true,
    euler: "E",
    ..PLAIN
};

const MAGMA: Language = Language {
    marks: &[&["PolynomialRing(", ":="], &["PolynomialAlgebra(", ":="]],
    comments: &[["//", "\n"], ["/*", "*/"]],
    spellings: &[["\n> ", "\n"], ["<", "("], [">", ")"], ["|", ","]],
    assignments: &[":="],
    ends: ";",
    prefers_lex: true,
    ..PLAIN
};

const SYMPY: Language = Language {
    marks: &[&["sympy"], &["symbols("], &["Symbol("], &["Eq("]],
    comments: &[["#", "\n"], ["\"\"\"", "\"\"\""], ["'''", "'''"]],
    quotes: "\"'",
    spellings: &[
        ["\\\n", ""],
        [">>> ", ""],
        ["\n... ", "\n"],
        ["sage: ", ""],
        ["(*", "("],
        [", *", ","],
        ["sympy.", ""],
        ["sym.", ""],
        ["smp.", ""],
        ["sp.", ""],
        ["sy.", ""],
        ["np.", ""],
        ["math.", ""],
    ],
    prefers_lex: true,
    euler: "E",
    ..PLAIN
};

const SAGE: Language = Language {
    marks: &[&[".<"], &["var("], &["PolynomialRing("], &["sage:"], &[".ideal("]],
    prefers_lex: false,
    imaginary: "i",
    euler: "e",
    ..SYMPY
};

const JULIA: Language = Language {
    marks: &[
        &["@var"],
        &["@polyvar"],
        &["@syms"],
        &["polynomial_ring("],
        &["using ", "QQ["],
        &["using Oscar"],
    ],
    comments: &[["#=", "=#"], ["#", "\n"]],
    spellings: &[["julia> ", ""], ["//", "/"], ["~", "="], ["Groebner.", ""], ["Symbolics.", ""], ["@", ""]],
    spaces_separate: true,
    imaginary: "im",
    euler: "ℯ",
    ..PLAIN
};

const MATLAB: Language = Language {
    marks: &[&["syms "], &["vpasolve("], &["sym('"]],
    comments: &[["%{", "%}"], ["%", "\n"], ["...", "\n"]],
    quotes: "\"'",
    spellings: &[[">> ", ""], [".*", "*"], ["./", "/"], [".^", "^"], ["~=", "!="]],
    spaces_separate: true,
    imaginary: "i j",
    ..PLAIN
};

const MAXIMA: Language = Language {
    marks: &[&["algsys("], &["_grobner("], &["solve(", "$"], &["solve(", "%"]],
    comments: &[["/*", "*/"]],
    spellings: &[["%pi", "pi"], ["%i", "I"], ["%e", "E"], ["#", "?"]],
    assignments: &[":"],
    ends: ";$",
    prefers_lex: true,
    euler: "E",
    ..PLAIN
};

const MAPLE: Language = Language {
    marks: &[&[":=", "("], &["solve({"], &["with("], &["Groebner"], &["RootFinding"]],
    comments: &[["#", "\n"], ["(*", "*)"]],
    spellings: &[
        ["\n> ", "\n"],
        ["<>", "!="],
        ["Groebner[Basis]", "Basis"],
        ["RootFinding[Isolate]", "Isolate"],
        [":-", ""],
    ],
    assignments: &[":="],
    ends: ";:",
    ..PLAIN
};

const MACAULAY2: Language = Language {
    marks: &[&["QQ", "ideal"], &["ZZ", "ideal"], &["CC[", "{"], &["RR[", "{"], &["GF", "ideal"], &["QQ["]],
    comments: &[["--", "\n"], ["-*", "*-"]],
    assignments: &["=", ":="],
    imaginary: "ii",
    ..PLAIN
};

/// The first that fits is taken. A lone call reads alike in most languages, so the last takes any.
pub(super) static LANGUAGES: [Language; 11] = [
    MATHEMATICA,
    MAGMA,
    JULIA,
    SAGE,
    SYMPY,
    MATLAB,
    MAXIMA,
    MAPLE,
    MACAULAY2,
    Language { marks: &[&["solve(", ":", ";"]], ..MAXIMA },
    Language { marks: &[&["solve"], &["groebner("]], ..SYMPY },
];
