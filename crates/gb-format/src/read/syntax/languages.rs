//! One table for each language: its tokens, and the habits in which it differs from the others.

use gb_model::internal::Relation;

use super::tokens::Kind;

/// Whether `word` is one of `words`, which are separated by spaces.
pub(in crate::read) fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word && !word.is_empty())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Tool {
    /// `gb`'s own syntax, which LaTeX is translated into.
    Plain,
    /// A call by itself, which shows no sign of one language.
    LoneCall,
    Singular,
    SymPy,
    Sage,
    Mathematica,
    Maple,
    Matlab,
    Maxima,
    Magma,
    Macaulay2,
    Julia,
}

/// What two operands side by side mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Adjacency {
    Product,
    /// A product only in `2x`, which the tool itself may refuse.
    NumberAndName,
    /// The same, but binding more tightly than a division: `1/2x` is 1/(2x).
    Coefficient,
    /// The first is a function.
    Application,
}

/// Lists of words are separated by spaces.
#[derive(Debug)]
pub(in crate::read) struct Language {
    pub(in crate::read) tool: Tool,
    pub(in crate::read) name: &'static str,
    /// What opens a comment, and what closes it. The longer of two openings comes first.
    pub(in crate::read) comments: &'static [[&'static str; 2]],
    pub(in crate::read) quotes: &'static str,
    /// The operators that differ from `gb`'s own, the longer first. One that is a word must be a whole name.
    pub(in crate::read) operators: &'static [(&'static str, Kind)],
    /// Characters that may begin a name besides letters.
    pub(in crate::read) name_openings: &'static str,
    /// Whether `_` may be part of a name.
    pub(in crate::read) has_underscores: bool,
    pub(in crate::read) lines_end_statements: bool,
    pub(in crate::read) adjacency: Adjacency,
    /// Whether `[a b]` has two entries.
    pub(in crate::read) spaces_separate: bool,
    /// Whether `a^b^c` is a^(b^c). Elsewhere it is refused.
    pub(in crate::read) powers_nest: bool,
    /// Statements that begin with one of these hold words, and no expression.
    pub(in crate::read) commands: &'static str,
    /// The index of a list's first entry.
    pub(in crate::read) first_index: i64,
    /// The bits that arithmetic on integers may need before it wraps or rounds.
    pub(in crate::read) integer_bits: Option<u64>,
    /// Whether a name without a value is a symbol, with no declaration.
    pub(in crate::read) has_free_symbols: bool,
    /// Whether a value sees what its symbols are assigned later.
    pub(in crate::read) evaluates_again: bool,
    /// Whether two names can stand for one list, which a call may change.
    pub(in crate::read) shares_lists: bool,
    /// Whether a call may assign to names, so that none that is unknown can be passed over.
    pub(in crate::read) calls_assign: bool,
    /// Whether a ring or a basis is ordered by lex unless it says otherwise.
    pub(in crate::read) prefers_lex: bool,
    /// The names of the imaginary unit, of π and of Euler's number.
    pub(in crate::read) imaginary: &'static str,
    pub(in crate::read) pi: &'static str,
    pub(in crate::read) euler: &'static str,
    /// The name of the last result.
    pub(in crate::read) ditto: &'static str,
    /// Names that have a meaning which is not read, and so are no symbols.
    pub(in crate::read) reserved: &'static str,
    /// Words that begin a loop, a branch or a function.
    pub(in crate::read) programming: &'static str,
    /// Words that may change what any later statement means.
    pub(in crate::read) effects: &'static str,
}

impl Language {
    /// Whether it writes `x**2`.
    pub(in crate::read) fn has_double_star(&self) -> bool {
        !self.operators.contains(&("**", Kind::Other))
    }

    pub(in crate::read) fn is_python(&self) -> bool {
        matches!(self.tool, Tool::SymPy | Tool::Sage | Tool::LoneCall)
    }
}

const UNEQUAL: Kind = Kind::Relation(Relation::Unequal);

pub(in crate::read) static PLAIN: Language = BASE;

const BASE: Language = Language {
    tool: Tool::Plain,
    name: "plain text",
    comments: &[["#", "\n"], ["/*", "*/"], ["(*", "*)"]],
    quotes: "",
    operators: &[],
    name_openings: "",
    has_underscores: true,
    lines_end_statements: false,
    adjacency: Adjacency::Product,
    spaces_separate: false,
    powers_nest: false,
    commands: "",
    first_index: 1,
    integer_bits: None,
    has_free_symbols: false,
    evaluates_again: false,
    shares_lists: false,
    calls_assign: false,
    prefers_lex: false,
    imaginary: "I",
    pi: "pi Pi π",
    euler: "",
    ditto: "",
    reserved: "",
    programming: "",
    effects: "",
};

const SCRIPT: Language =
    Language { quotes: "\"", adjacency: Adjacency::NumberAndName, imaginary: "", pi: "", ..BASE };

pub(in crate::read) static SINGULAR: Language = Language {
    tool: Tool::Singular,
    name: "Singular",
    comments: &[["//", "\n"], ["/*", "*/"], ["#", "\n"], ["(*", "*)"]],
    operators: &[
        ("==", Kind::Equals),
        ("=", Kind::Assign),
        ("++", Kind::Update('+')),
        ("--", Kind::Update('-')),
        ("..", Kind::Range),
        ("%", Kind::Remainder),
        ("<>", UNEQUAL),
        ("div", Kind::Quotient),
        ("mod", Kind::Remainder),
    ],
    name_openings: "@",
    commands: "LIB",
    integer_bits: Some(31),
    imaginary: "I",
    pi: "pi",
    programming: "for while if else proc",
    effects: "execute kill setring keepring qring degBound multBound noether export exportto importfrom <",
    ..SCRIPT
};

const PYTHON: Language = Language {
    comments: &[["#", "\n"], ["\\\n", ""]],
    quotes: "\"'",
    operators: &[
        ("==", Kind::Equals),
        ("=", Kind::Assign),
        (":=", Kind::Other),
        ("+=", Kind::Update('+')),
        ("-=", Kind::Update('-')),
        ("*=", Kind::Update('*')),
        ("//", Kind::Quotient),
        ("%", Kind::Remainder),
        ("&", Kind::And),
        ("..", Kind::Range),
        ("^^", Kind::Other),
    ],
    lines_end_statements: true,
    powers_nest: true,
    commands: "import from",
    first_index: 0,
    shares_lists: true,
    pi: "pi",
    reserved: "oo zoo nan inf NaN Infinity infinity EulerGamma GoldenRatio Catalan golden_ratio euler_gamma catalan _",
    programming: "for while if elif else def class lambda try with match async",
    effects: "exec eval globals locals vars del global setattr := load attach preparser",
    ..SCRIPT
};

pub(in crate::read) static SYMPY: Language =
    Language { tool: Tool::SymPy, name: "SymPy", prefers_lex: true, imaginary: "I", euler: "E", ..PYTHON };

pub(in crate::read) static SAGE: Language =
    Language { tool: Tool::Sage, name: "Sage", imaginary: "I i", euler: "e", ..PYTHON };

pub(in crate::read) static LONE_CALL: Language = CALL;

/// A lone call whose equations have `=`.
pub(in crate::read) static LONE_EQUATIONS: Language =
    Language { operators: &[("<>", UNEQUAL), ("..", Kind::Range)], ..CALL };

const CALL: Language = Language {
    tool: Tool::LoneCall,
    name: "a call",
    prefers_lex: true,
    imaginary: "I",
    pi: "pi Pi π",
    euler: "E",
    ..PYTHON
};

pub(in crate::read) static MATHEMATICA: Language = Language {
    tool: Tool::Mathematica,
    name: "Mathematica",
    comments: &[["(*", "*)"]],
    operators: &[
        ("===", Kind::Other),
        ("=!=", Kind::Other),
        ("==", Kind::Equals),
        ("\\[Equal]", Kind::Equals),
        ("=.", Kind::Other),
        ("=", Kind::Assign),
        (":=", Kind::Define),
        ("+=", Kind::Update('+')),
        ("-=", Kind::Update('-')),
        ("*=", Kind::Update('*')),
        ("++", Kind::Other),
        ("--", Kind::Other),
        ("**", Kind::Other),
        ("*^", Kind::Other),
        ("&&", Kind::And),
        ("∧", Kind::And),
        ("->", Kind::Rule),
        ("→", Kind::Rule),
        ("\\[Rule]", Kind::Rule),
        ("//", Kind::Pipe),
        ("/.", Kind::Replace),
    ],
    name_openings: "$%",
    has_underscores: false,
    lines_end_statements: true,
    adjacency: Adjacency::Product,
    powers_nest: true,
    has_free_symbols: true,
    evaluates_again: true,
    calls_assign: true,
    prefers_lex: true,
    imaginary: "I",
    pi: "Pi π",
    euler: "E",
    ditto: "%",
    reserved: "Infinity ComplexInfinity Indeterminate GoldenRatio GoldenAngle EulerGamma Catalan Khinchin Glaisher Null \
        All None Automatic Reals Integers Rationals Complexes",
    programming: "For While Do If Which Switch Module Block With Function &",
    effects: "Set SetDelayed Unset AppendTo PrependTo AddTo Increment ToExpression Get SetOptions Unprotect Begin ++ -- =. <",
    ..SCRIPT
};

pub(in crate::read) static MAPLE: Language = Language {
    tool: Tool::Maple,
    name: "Maple",
    comments: &[["#", "\n"], ["(*", "*)"]],
    quotes: "\"'",
    operators: &[
        (":=", Kind::Assign),
        (":-", Kind::Dot),
        ("::", Kind::Other),
        (":", Kind::Semicolon),
        ("<>", UNEQUAL),
        ("!=", Kind::Other),
        ("..", Kind::Range),
        (".", Kind::Other),
        ("->", Kind::Lambda),
        ("and", Kind::And),
        ("union", Kind::Join),
    ],
    name_openings: "%",
    has_free_symbols: true,
    evaluates_again: true,
    calls_assign: true,
    imaginary: "I",
    pi: "Pi π",
    ditto: "%",
    reserved: "infinity undefined gamma Catalan FAIL NULL Digits pi",
    programming: "for while if do proc module try use ->",
    effects: "assign unassign read alias macro interface parse unprotect",
    ..SCRIPT
};

pub(in crate::read) static MATLAB: Language = Language {
    tool: Tool::Matlab,
    name: "MATLAB",
    comments: &[["%{", "%}"], ["%", "\n"], ["...", "\n"]],
    quotes: "\"'",
    operators: &[
        ("==", Kind::Equals),
        ("=", Kind::Assign),
        ("~=", UNEQUAL),
        (".*", Kind::Times),
        ("./", Kind::Divide),
        (".^", Kind::Power),
        ("&", Kind::And),
        (":", Kind::Range),
    ],
    lines_end_statements: true,
    spaces_separate: true,
    commands: "syms clear clearvars clc close format warning tic toc hold pkg",
    integer_bits: Some(53),
    prefers_lex: true,
    imaginary: "i j",
    pi: "pi",
    reserved: "inf Inf nan NaN eps ans end",
    programming: "for while if function switch try parfor",
    effects: "eval evalin evalc assignin load run global",
    ..SCRIPT
};

pub(in crate::read) static MAXIMA: Language = Language {
    tool: Tool::Maxima,
    name: "Maxima",
    comments: &[["/*", "*/"]],
    operators: &[
        (":=", Kind::Define),
        ("::", Kind::Other),
        (":", Kind::Assign),
        ("$", Kind::Semicolon),
        ("#", UNEQUAL),
        ("!=", Kind::Other),
        ("^^", Kind::Other),
        (".", Kind::Other),
        ("and", Kind::And),
    ],
    name_openings: "%",
    powers_nest: true,
    has_free_symbols: true,
    shares_lists: true,
    calls_assign: true,
    prefers_lex: true,
    imaginary: "%i",
    pi: "%pi",
    euler: "%e",
    ditto: "%",
    reserved: "inf minf infinity und ind _ __",
    programming: "for while unless thru do if block lambda",
    effects: "push pop tellrat tellsimp tellsimpafter declare define batch batchload eval_string ev remvalue alias :: \
        modulus algebraic ibase simp domain depends gradef poly_coefficient_ring",
    ..SCRIPT
};

pub(in crate::read) static MAGMA: Language = Language {
    tool: Tool::Magma,
    name: "Magma",
    comments: &[["//", "\n"], ["/*", "*/"]],
    operators: &[
        ("+:=", Kind::Update('+')),
        ("-:=", Kind::Update('-')),
        ("*:=", Kind::Update('*')),
        (":=", Kind::Assign),
        ("<", Kind::Open('>')),
        (">", Kind::Close('>')),
        ("|", Kind::Join),
        ("..", Kind::Range),
        ("eq", Kind::Equals),
        ("ne", UNEQUAL),
        ("lt", Kind::Relation(Relation::Less)),
        ("le", Kind::Relation(Relation::AtMost)),
        ("gt", Kind::Relation(Relation::Greater)),
        ("ge", Kind::Relation(Relation::AtLeast)),
        ("div", Kind::Quotient),
        ("mod", Kind::Remainder),
        ("cat", Kind::Join),
    ],
    commands: "clear printf",
    prefers_lex: true,
    programming: "for while if repeat function procedure func proc case try",
    effects: "~ load eval delete restore",
    ..SCRIPT
};

pub(in crate::read) static MACAULAY2: Language = Language {
    tool: Tool::Macaulay2,
    name: "Macaulay2",
    comments: &[["--", "\n"], ["-*", "*-"]],
    operators: &[
        ("===", Kind::Other),
        ("==", Kind::Equals),
        ("=>", Kind::Rule),
        ("=", Kind::Assign),
        (":=", Kind::Assign),
        ("+=", Kind::Update('+')),
        ("->", Kind::Lambda),
        ("<-", Kind::Other),
        ("**", Kind::Other),
        ("++", Kind::Other),
        ("//", Kind::Quotient),
        ("%", Kind::Remainder),
        ("..<", Kind::Other),
        ("..", Kind::Range),
        ("||", Kind::Other),
        ("|", Kind::Join),
        ("_*", Kind::Splat),
        ("_", Kind::Subscript),
        ("#", Kind::Subscript),
    ],
    has_underscores: false,
    lines_end_statements: true,
    adjacency: Adjacency::Application,
    first_index: 0,
    imaginary: "ii",
    pi: "pi",
    ditto: "oo",
    reserved: "infinity ooo oooo",
    programming: "for while if try scan",
    effects: "<- value load needs input use clearAll erase",
    ..SCRIPT
};

pub(in crate::read) static JULIA: Language = Language {
    tool: Tool::Julia,
    name: "Julia",
    comments: &[["#=", "=#"], ["#", "\n"]],
    operators: &[
        ("==", Kind::Equals),
        ("~", Kind::Equals),
        ("=>", Kind::Rule),
        ("=", Kind::Assign),
        ("+=", Kind::Update('+')),
        ("-=", Kind::Update('-')),
        ("*=", Kind::Update('*')),
        ("->", Kind::Lambda),
        ("|>", Kind::Pipe),
        ("//", Kind::Fraction),
        ("÷", Kind::Quotient),
        ("%", Kind::Remainder),
        ("...", Kind::Splat),
        ("::", Kind::Other),
        (":", Kind::Range),
    ],
    name_openings: "@",
    lines_end_statements: true,
    adjacency: Adjacency::Coefficient,
    spaces_separate: true,
    powers_nest: true,
    commands: "using import",
    integer_bits: Some(63),
    shares_lists: true,
    imaginary: "im",
    pi: "pi π",
    euler: "ℯ",
    reserved: "Inf NaN ans end",
    programming: "for while if function begin let do struct macro module try",
    effects: "eval @eval include global",
    ..SCRIPT
};
