//! The one table of calls.

use gb_model::internal::Relation;

use crate::read::names::Named;
use crate::read::syntax::languages::{Tool, lists};
use crate::read::syntax::tokens::Kind;

/// What a call does with its equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Task {
    Solve,
    /// Its last argument is where to start.
    SolveFrom,
    /// Its second argument is a modulus.
    SolveModulo,
    Basis,
    Eliminate,
    /// It only gives the equations their unknowns, for a later call.
    Declare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Meaning {
    System(Task),
    Ideal,
    /// An operation on ideals that `gb` does not have.
    Missing,
    Import,
    Generators,
    /// The same generators in another container.
    Repackage,
    PolynomialRing,
    FiniteField,
    Residues,
    Rationals,
    UseRing,
    RingVariable,
    CountVariables,
    Symbols,
    SymbolsMacro,
    Elementary(Named),
    Compare(Kind),
    Side,
    Fraction,
    WholeNumber,
    /// The same number in another type.
    Convert,
    /// The same expression in another form.
    Rearrange,
    Substitute,
    Differentiate,
    Gradient,
    /// A list of the arguments.
    Collect,
    /// A list of the one argument's entries.
    Copy,
    Matrix,
    Join,
    Append,
    Extend,
    Length,
    Range,
    /// A list, a sum or a product over an index.
    Tabulate,
    Fold(Kind),
    Assume,
    Forget,
    /// It loads a package or sets how answers look.
    Prepare,
    Print,
}

use Meaning::{Compare, Fold, System};
use Tool::{Julia, LoneCall, Macaulay2, Magma, Maple, Mathematica, Matlab, Maxima, Sage, Singular, SymPy};

const ALL: &[Tool] =
    &[LoneCall, Singular, SymPy, Sage, Mathematica, Maple, Matlab, Maxima, Magma, Macaulay2, Julia];
const PYTHON: &[Tool] = &[LoneCall, SymPy, Sage];

/// The first row that has the language and the word is taken.
const CALLS: &[(&[Tool], &str, Meaning)] = &[
    (ALL, "solve fsolve vpasolve algsys solveSystem variety Variety symbolic_solve", System(Task::Solve)),
    (PYTHON, "nonlinsolve linsolve solveset solve_poly_system solve_triangulated", System(Task::Solve)),
    (&[Maxima], "linsolve", System(Task::Solve)),
    (&[Mathematica], "Solve NSolve SolveValues NSolveValues Reduce FindInstance", System(Task::Solve)),
    (&[Maple], "Isolate PolynomialSystem", System(Task::Solve)),
    (PYTHON, "nsolve", System(Task::SolveFrom)),
    (PYTHON, "solve_mod", System(Task::SolveModulo)),
    (&[Maple], "msolve", System(Task::SolveModulo)),
    (ALL, "groebner gbasis GroebnerBasis groebner_basis groebner_basis_f4", System(Task::Basis)),
    (&[Singular], "std slimgb sba modStd stdfglm stdhilb interred", System(Task::Basis)),
    (&[Macaulay2], "gb groebnerBasis", System(Task::Basis)),
    (&[Maxima], "poly_grobner poly_reduced_grobner", System(Task::Basis)),
    (&[Maple, Magma], "Basis Groebner", System(Task::Basis)),
    (&[Singular, Macaulay2, Julia, Matlab], "eliminate", System(Task::Eliminate)),
    (
        &[Mathematica, Maple, Magma, Sage],
        "Eliminate EliminationIdeal elimination_ideal",
        System(Task::Eliminate),
    ),
    (&[Julia], "System", System(Task::Declare)),
    (ALL, "ideal Ideal PolynomialIdeal", Meaning::Ideal),
    (
        ALL,
        "radical Radical sat saturate Saturate saturation Saturation quotient Quotient ColonIdeal intersect Intersect \
         intersection eliminate elim homog homogenize change_ring ChangeRing",
        Meaning::Missing,
    ),
    (&[Singular], "imap fglm", Meaning::Import),
    (&[Sage, Macaulay2, Julia], "gens generators", Meaning::Generators),
    (&[Macaulay2], "entries flatten", Meaning::Repackage),
    (ALL, "PolynomialRing polynomial_ring PolynomialAlgebra BooleanPolynomialRing", Meaning::PolynomialRing),
    (ALL, "GF FiniteField finite_field GaloisField", Meaning::FiniteField),
    (&[Sage, Magma], "Zmod Integers IntegerModRing", Meaning::Residues),
    (&[Sage, Magma], "Rationals RationalField", Meaning::Rationals),
    (&[Sage, Macaulay2], "inject_variables use", Meaning::UseRing),
    (&[Singular], "var", Meaning::RingVariable),
    (&[Sage, Julia], "gen", Meaning::RingVariable),
    (&[Singular, Sage, Julia, Macaulay2], "nvars ngens numgens", Meaning::CountVariables),
    (PYTHON, "symbols Symbol Dummy var", Meaning::Symbols),
    (&[Julia], "@var @polyvar @variables @syms @vars", Meaning::SymbolsMacro),
    (PYTHON, "Eq", Compare(Kind::Equals)),
    (PYTHON, "Ne", Compare(Kind::Relation(Relation::Unequal))),
    (PYTHON, "Lt", Compare(Kind::Relation(Relation::Less))),
    (PYTHON, "Le", Compare(Kind::Relation(Relation::AtMost))),
    (PYTHON, "Gt", Compare(Kind::Relation(Relation::Greater))),
    (PYTHON, "Ge", Compare(Kind::Relation(Relation::AtLeast))),
    (ALL, "lhs rhs", Meaning::Side),
    (&[LoneCall, SymPy, Sage, Mathematica, Julia], "Rational Fraction QQ", Meaning::Fraction),
    (PYTHON, "Integer int ZZ", Meaning::WholeNumber),
    (&[Singular], "int bigint", Meaning::WholeNumber),
    (PYTHON, "S sympify Float SR", Meaning::Convert),
    (&[Matlab], "sym", Meaning::Convert),
    (&[Singular], "poly number", Meaning::Convert),
    (&[Mathematica], "Expand Simplify Factor Rationalize", Meaning::Rearrange),
    (&[LoneCall, SymPy, Maple, Maxima], "factor Poly as_expr ratsimp", Meaning::Rearrange),
    (&[LoneCall, SymPy, Sage, Maple, Maxima, Matlab, Julia], "expand simplify", Meaning::Rearrange),
    (&[LoneCall, SymPy, Sage, Maple, Matlab, Julia], "subs", Meaning::Substitute),
    (&[Singular, Maxima], "subst", Meaning::Substitute),
    (&[Sage, Macaulay2, Julia], "substitute sub", Meaning::Substitute),
    (&[Maple, Mathematica, Magma], "eval ReplaceAll Evaluate", Meaning::Substitute),
    (&[LoneCall, SymPy, Sage, Singular, Maple, Matlab, Maxima, Macaulay2], "diff", Meaning::Differentiate),
    (&[Sage, Julia], "derivative differentiate", Meaning::Differentiate),
    (&[Mathematica], "D", Meaning::Differentiate),
    (&[Magma], "Derivative", Meaning::Differentiate),
    (&[Singular, Sage, Matlab, Mathematica], "jacob gradient Grad", Meaning::Gradient),
    (&[LoneCall, SymPy, Mathematica], "Tuple List And FiniteSet", Meaning::Collect),
    (&[Singular], "list intvec", Meaning::Collect),
    (&[Julia], "Dict", Meaning::Collect),
    (&[LoneCall, SymPy, Sage, Macaulay2, Julia], "list tuple copy toList collect", Meaning::Copy),
    (&[LoneCall, SymPy, Sage, Macaulay2], "Matrix matrix vector set", Meaning::Matrix),
    (&[Maxima], "append", Meaning::Join),
    (&[Mathematica, Macaulay2, Julia], "Join join vcat", Meaning::Join),
    (&[LoneCall, SymPy, Sage, Julia], "append push!", Meaning::Append),
    (&[LoneCall, SymPy, Sage, Julia], "extend append!", Meaning::Extend),
    (ALL, "len length Length", Meaning::Length),
    (PYTHON, "range", Meaning::Range),
    (&[Mathematica, Maple, Maxima, Macaulay2], "Table seq makelist apply", Meaning::Tabulate),
    (&[LoneCall, SymPy, Sage, Maple, Maxima, Macaulay2, Julia, Magma], "sum add &+", Fold(Kind::Plus)),
    (
        &[LoneCall, SymPy, Sage, Maple, Maxima, Macaulay2, Julia, Magma],
        "prod product mul &*",
        Fold(Kind::Times),
    ),
    (&[Mathematica], "Sum Total", Fold(Kind::Plus)),
    (&[Mathematica], "Product", Fold(Kind::Times)),
    (ALL, "assume assumeAlso", Meaning::Assume),
    (&[Mathematica, Maxima, Sage], "Clear ClearAll Remove kill reset", Meaning::Forget),
    (&[Maxima], "load", Meaning::Prepare),
    (
        ALL,
        "with Needs needsPackage loadPackage init_printing init_session option SetVerbose digits",
        Meaning::Prepare,
    ),
    (ALL, "print pprint println printf fprintf display disp show pretty Print latex lprint", Meaning::Print),
];

pub(in crate::read) fn meaning(tool: Tool, word: &str) -> Option<Meaning> {
    let row = CALLS.iter().find(|(tools, words, _)| tools.contains(&tool) && lists(words, word));
    // Only Mathematica's functions have capitals: to it, `sin` is any function at all.
    let is_spelled_right =
        word.starts_with(char::is_uppercase) == (tool == Mathematica) || matches!(tool, LoneCall | Magma);
    row.map(|row| row.2)
        .or_else(|| Named::function(word).filter(|_| is_spelled_right).map(Meaning::Elementary))
}
