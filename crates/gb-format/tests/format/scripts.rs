//! Scripts and calls of other tools.

use std::panic::{AssertUnwindSafe, catch_unwind};

use gb_format::{ReadOptions, System};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::reading::{describe, read, table};

const SAME_SYSTEM: &[&str] = &[
    "Two curves\nLIB \"a;b.lib\"; int n = 2; option(redSB);\nring r = QQ[u,v]; ideal i = (u^n+v2-13,uv-6); print(\"i = 1;\");",
    "ring r = 0,(u,v),dp; ideal i = u2+v2-13,uv-6; ideal j = std(i); j = groebner(j); dim(j); quit; i = 1;",
    "solve([u**2 + v**2 - 13, u*v - 6], u, v)",
    "[Eq(u**2 + v**2, 13), Eq(u*v, 6)]",
    "import sympy as sp\nu, v = sp.symbols('u v')  # it's two\nr = sp.Rational(26, 2)\ne = sp.Eq(u**2 + v**2,\n  r)\n\
         print('solving for u')\ns = sp.solve((e, u*v - sp.S(6)), (u, v), dict=True)\nfor t in s:\n    print(t)",
    ">>> from sympy.abc import u, v\n>>> F = [u**2 + v**2 - 13, u*v - 6]\n>>> G = groebner(F, u, v)\n>>> solve(G)",
    "from sympy import *\nxs = u, v = symbols('u, v')\nnonlinsolve(Matrix([u**2 + v**2 - 13, u*v - 6]), [u, v])",
    "var('u v')\nsolve([u^2 + v^2 == 13, u*v == 6], u, v, solution_dict=True)",
    "sage: R.<u,v>=PolynomialRing(QQ, 2, order='lex')\nsage: I = R.ideal(u^2 + v^2 - 13, u*v - 6)\nsage: I.variety()",
    "R = PolynomialRing(QQ, 'u,v'); u, v = R.gens()\nIdeal([u^2 + v^2 - 13, u*v - 6]).groebner_basis()",
    "N[Solve[{u^2 + v^2 == 13, u v == 6}, {u, v}], 20]",
    "ring r = 0,(u,v),dp; ideal i = u2+v2-13,uv-6; vdim(std(i)); reduce(u3, std(i));",
    "NSolve[{u^2 + v^2 == 13, u v == 6}, {u, v}]",
    "(* a; b *) c = 13;\neqs = u^2 + v^2 == c &&\n u v == 6;\nvars = {u, v};\nu /. Solve[eqs, vars] // N",
    "GroebnerBasis[{u^2 + v^2 - 13, u v - 6}, {u, v}, MonomialOrder -> DegreeReverseLexicographic]",
    "solve({u^2 + v^2 = 13, u*v = 6}, {u, v});",
    "restart: with(Groebner):\nF := [u^2 + v^2 - 13,\n u*v - 6]:\nGroebner:-Basis(F, plex(u, v));",
    "e1 := u^2 + v^2 = 13; e2 := u*v = 6; eqs := e1, e2; fsolve({eqs}, {u, v});",
    "clear; syms u v % it's two\neqns = [u.^2 + v^2 == 13 ...\n u*v == 6];\n[a, b] = solve(eqns, [u v])",
    "syms u v\ne1 = u^2 + v^2 == 13;\ne2 = u*v - 6;\nS = vpasolve(e1, e2, u, v);",
    "e1: u^2 + v^2 = 13$ /* two */ e2: u*v = 6$\nalgsys([e1, e2], [u, v]);",
    "c: 6; solve([u^2 + v^2 = 13, u*v = c], [u, v]);",
    "K := Rationals();\nP<u,v> := PolynomialRing(K, 2, \"grevlex\"); // two\nJ := ideal<P | u^2 + v^2 - 13, u*v - 6>;\nGroebnerBasis(J);",
    "R = QQ[u..v, MonomialOrder => Lex] -- two\nf = u^2 + v^2 - 13\nJ = ideal {f, u*v - 6}\ngens gb J",
    "using HomotopyContinuation\n@var u v\nF = System([u^2 + v^2 - 26//2, u*v - 6]; variables = [u, v])\nsolve(F)",
    "using Oscar\nR, (u, v) = polynomial_ring(QQ, [:u, :v])\nJ = ideal(R, [u^2 + v^2 - 13, u*v - 6])\ngroebner_basis(J)",
    r"\begin{cases} u^{2} + v^{2} = 13 \\ u \cdot v = \frac{12}{2} \end{cases}",
    "\\begin{align*}\n u^2+v^2 &= 13, \\label{a} \\\\[2pt] % two\n uv\n &= 6.\n\\end{align*}",
    r"\[ \left\{ \begin{array}{l} \left(u+v\right)^2-2uv=13 \\ \tfrac22uv=6 \end{array} \right. \]",
    r"$u^2+v^2=13$, $u\,v=6$",
    r"u^2+v^2=13 \quad \text{and} \quad u \times v=6",
];

#[test]
fn every_language_gives_the_same_system() {
    let faults: Vec<_> = SAME_SYSTEM.iter().map(|script| (script, describe(read(script)))).collect();
    let faults: Vec<_> = faults.iter().filter(|(_, read)| read != "Q[u,v]: u^2+v^2-13, u*v-6").collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

/// Each with what the rules of its own language make of it.
const WORKED_OUT: &[(&str, &str)] = &[
    ("ring r = 0,(x,y),dp; ideal i = x; i = std(i+y);", "Q[x,y]: x, y"),
    (
        "ring r = 0,(x,y),dp; int n = 1; n++; poly f = x; f = f-n; ideal i = f; i[2] = y; i = i, 1;",
        "Q[x,y]: x-2, y, 1",
    ),
    ("ring r = 0,(x,y),dp; poly f = x2y; std(subst(jacob(f), y, 3));", "Q[x,y]: 6*x, x^2"),
    ("x = symbols('x')\nF = [x]\nG = F\nG.append(x - 1)\nG += [x - 2]\nsolve(F)", "Q[x]: x, x-1, x-2"),
    (
        "import sympy as s\nx = s.symbols('x0:2')\ns.solve([x[k] - 2**2**k for k in range(2)])",
        "Q[x0,x1]: x0-2, x1-4",
    ),
    (
        "In [1]: x = symbols('x')\n\nIn [2]: x + 1\nOut[2]: x + 1\n\nIn [3]: solve(diff(x**3, x) - 7//2)",
        "Q[x]: 3*x^2-3",
    ),
    ("var('x')\nf = x^2 - 4\nf.solve(x)", "Q[x]: x^2-4"),
    ("var('x')\nsolve_mod([x^2 == 9], 7)", "GF(7)[x]: x^2+5"),
    ("R.<x,y> = QQ[]\nJ = R.ideal(x, y)\n(J*R.ideal(x) + [y - 1]).groebner_basis()", "Q[x,y]: x^2, x*y, y-1"),
    ("f = a x; a = 2; Solve[{f == 2e+1, e == 1} /. y -> 0, {x, e}]", "Q[x,e]: 2*x-2*e-1, e-1"),
    ("Solve[Table[x[i] == i^2, {i, 2}]]", "Q[x[1],x[2]]: x[1]-1, x[2]-4"),
    ("> f := a*x: a := 3:\n> solve({f = add(k, k = 1..3)}, {x});\n    {x = 2}", "Q[x]: 3*x-6"),
    (">> syms x y\n>> f = x - 1\nf =\nx - 1\n>> solve([f -y], [x y])", "Q[x,y]: x-1, -y"),
    (
        "(%i1) e: x^2 - 4$\n(%i2) solve(append([e], makelist(y = k, k, 3, 3)), [x, y]);\n(%o2) []",
        "Q[x,y]: x^2-4, y-3",
    ),
    (
        "> P<x,y> := PolynomialRing(Rationals(), 2);\n> ideal<P | [x^k = y : k in [1..2]]>;",
        "Q[x,y]: x-y, x^2-y",
    ),
    ("i1 : R = QQ[x,y]\n\no1 = R\n\ni2 : gens gb (ideal(x, y))^2", "Q[x,y]: x^2, x*y, y^2"),
    ("@var x\nsolve([x/2//3 - 4x^0 + 3])", "Q[x]: 3/2*x-1"),
    (r"$2\left\{x^2_1 + 1\right\} = 4$", "Q[x_1]: 2*x_1^2-2"),
    (r"\begin{align} \theta &= 3 && (1) \\ \vartheta &= 1 && (2) \end{align}", "Q[θ,ϑ]: θ-3, ϑ-1"),
];

#[test]
fn each_language_has_its_own_rules() {
    let outcomes = WORKED_OUT.iter().map(|(script, right)| (script, describe(read(script)), right));
    let faults: Vec<_> = outcomes.filter(|(_, read, right)| read != *right).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn limits_hold_for_the_whole_file() {
    let ranges: String = (0..3).map(|k| format!("@var a{k}[1:400000]\n")).collect();
    let doubling = format!("x = symbols('x')\nF = [x]\n{}solve(F)", "F = F + F\n".repeat(60));
    for script in [ranges + "solve([a0[1]])", doubling] {
        assert!(read(&script).unwrap_err().is_limit());
    }
}

#[test]
fn accepted() {
    let scripts = [
        "ring r; ideal i = x2-y,z;",
        "ring r = ZZ/7,(x(2..1)),dp; ideal i = 2*x(1)-1,x(2)^8;",
        "R.<x,y> = GF(2^5 - 1)[]\nJ = R.ideal([x - 32*y])",
        "R = ZZ/7[x_1..x_3]\nideal(x_1 - 8, x_3)",
        "R.<a,b> = BooleanPolynomialRing()\nideal(a^2 + b)",
        "groebner([x**2 - 8, y], y, x, modulus=7)",
        "Solve[x^2 == 8, x, Modulus -> 7]",
        "Solve[x^2 == 2, x, Reals]",
        "x, y, xy = symbols('x y xy', positive=True)\nsolve([xy - y])",
        "syms x y\nr = 2;\nd = x - y;\ne1 = d^2 == r;\ne2 = x == 2i;",
        r"\theta_{1,2}^23 + \mathit{rate}x_1y = \mathrm{i}",
        "solve([x - a/2], x)",
        "x, a, b = symbols('x a b')\nsolve(a*x - 1, x)",
        "ring r = (2^3,g),x,dp; ideal i = g3x-1;",
        "R.<x> = GF(4)[]\nR.ideal(3*x)",
        "syms x\nassume(x > 0)\nsolve(x^2 == 1)",
        "$V = 2I$",
        "R.<x,y> = QQ[]\nJ = (x*y, y^2)*R\nJ.primary_decomposition()",
        "ring r = 0,(x,y),dp; ideal i = x-y; std(i); eliminate(i,x);",
        "@polyvar x[1:2]\nSystem([x[1] - 2x[2]])",
    ];
    insta::assert_snapshot!(table(&scripts, read));
}

#[test]
fn refused() {
    let singular = [
        "ideal i = x3; i = groebner(jacob(i));",
        "ideal i = x3; ideal j = groebner(jacob(i));",
        "ideal i = x; execute(\"i = y;\");",
        "matrix m[1][1] = x; ideal i = m;",
        "poly f = x; poly g = y; f,g = g,f; ideal i = g;",
        "ideal i = x-2/3^2;",
        "ideal i = x/2/3;",
        "ideal i = y/2x;",
        "ideal i = x-7 / 2;",
        "int n = 7; ideal i = n/2*x;",
        "ideal i = x*2^40;",
        "ideal i = x; print(\"open);",
    ];
    let others = [
        "ring r = 0,(x,y),ds; ideal i = x;",
        "ring r = 0,(x,y),wp(1,-1); ideal i = x;",
        "ring r = 0,(x,y),M(0,1,-1,0); ideal i = x;",
        "R = ZZ/4[x]\nideal(x)",
        "ring r = 4,x,dp; ideal i = x;",
        "x = symbols('x')\nF = []\nfor k in range(3):\n  F = [x - k]\nsolve(F)",
        "x = symbols('x')\ndef f(t):\n  return t\nsolve(f(x))",
        "x = symbols('x')\nsolve(x - 1)\nsolve(x - 2)",
        "f[t_] := t^2; Solve[f[x] == 1, x]",
        "GroebnerBasis[{x - t, y - t^2}, {x, y}, {t}]",
        "e := x = 1; solve({e + 1}, {x});",
        "R = QQ[x]/(x^2)\nideal(x)",
        "R = QQ[x]\nS = R/ideal(x^2)\nideal(x)",
        "R = frac(QQ[a])[x]\nideal(x - a)",
        "R = QQ[x]\nJ = radical ideal(x^2)",
        "R.<x> = PolynomialRing(QQ, order='neglex')\nR.ideal(x)",
        "R.<x> = ZZ[]\nR.ideal(2*x)",
        "x = symbols('x')\nF = [x]\nG = pick(F)\nG.append(1)\nsolve(F)",
        "x = symbols('x')\nf = x\nf = collect_terms(f)\nsolve(f)",
        "x = symbols('x')\nsolve(x, weird=1)",
        "x = symbols('x')\nsolve(x == 1)",
        "R.<x> = QQ[]\nJ = R.ideal(x^2)\nJ.radical().groebner_basis()",
        "ring r = 0,x,dp; ideal i = x2; radical(std(i));",
        "R = QQ[x,y]\nJ = ideal(x*y)\nK = saturate(J, y)",
        "a := 1; assign(a = 2); solve({x = a}, {x});",
        "ring r = 0,x,dp; ideal i = x2; i = std(i); i = radical(i);",
        "R = QQ[x,y]\nJ = ideal(x*y)\nK = J : x",
        "modulus: 7$ algsys([x - 8], [x]);",
        "(declare-const x Int)\n(assert (= x 1))",
        "x + y = 3 (1)\nx - y = 1 (2)",
        r"$x = 2\frac{1}{2}$",
        r"$x = 1 \pm 2$",
        r"$x = 1,000$",
        r"$x = 1$ or $y = 2$",
        r"$x$, $y$: $x + y = 3$",
        r"\frac{dy}{dx} = 1",
        r"f(x) = \frac{1}{2}",
        r"x^{2} + sin(y) = 1 \\ x = 0",
        r"\begin{cases} x = 1, & y > 0 \\ x = 2, & y < 0 \end{cases}",
        r"\begin{pmatrix} 1 & x \\ y & 2 \end{pmatrix} = 0",
        "Solve[x^2 == 2, x, Modulus -> 3]; Solve[x^2 == 2, x, Modulus -> 5]",
        "Solve[{x^2 == 1, x > 0}, x]; Solve[{x^2 == 1, x < 0}, x]",
        r"$I = \mathrm{i} x$",
        r"\sum_i x_i = 1",
        r"x = 1\,000",
        r"\frac{x}{2",
        "# solve(this)\nx = y + 1\nxy = 3",
    ];
    let singular = singular.map(|script| format!("ring r = 0,(x,y),dp; {script}"));
    insta::assert_snapshot!(table(&Vec::from_iter(singular.iter().map(String::as_str).chain(others)), read));
}

const OTHER_SOURCES: &[&str] = &[
    "let t = 30° ± 1°\nsqrt(x^(3/2) + √2)/tan(2*y - t) = exp(pi), 0 < y <= 1, x != 1/(1 ± 0.1)",
    "x,y\n2[a]/(a^2+a+1)\nA: x/a = y, x != a",
    "x,y\n0(s,p)\nf = x/(s - p)^2",
    "int n = 2; ring r = (7,a),(x(1..n)),(wp(1,2),C); minpoly = a2+1; ideal i = 2a3*x(1)^n-1/2;",
    r"\sin^2 2\theta_{1} + \sqrt{x}^{\frac{1}{2}} \le 30^\circ",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// Each text has a few of its stretches replaced by stretches of others.
    #[test]
    fn spliced_scripts_cause_no_panic(
        cases in vec(vec((select([SAME_SYSTEM, OTHER_SOURCES, OTHER_SOURCES].concat()), any::<[Index; 2]>(), 0..6usize, 0..9usize), 2..5), 20),
    ) {
        for splices in cases {
            let mut text: Vec<_> = splices[0].0.chars().collect();
            for (other, [at, from], removed, added) in &splices[1..] {
                let (at, from) = (at.index(text.len() + 1), from.index(other.chars().count()));
                text.splice(at..text.len().min(at + removed), other.chars().skip(from).take(*added));
            }
            let (text, options) = (String::from_iter(text), ReadOptions::default().rewriting().named(splices.len() == 4));
            let outcome = catch_unwind(AssertUnwindSafe(|| System::read(text.as_bytes(), &options).is_ok()));
            prop_assert!(outcome.is_ok(), "{text:?}");
        }
    }
}
