"""`groebner` against SymPy's."""

import random
from typing import Any

import pytest
import sympy
from sympy import Eq, Poly, Rational
from sympy.abc import a, x, y, z

import gb_groebner as gb

NAMES = sympy.symbols("x y z a b p w x2 x10 alpha B")


def random_polynomial(rng: random.Random, gens: list[Any], denominators: int, degree: int = 2) -> Any:
    def term() -> Any:
        coefficient = Rational(rng.randint(-9, 9), rng.randint(1, denominators))
        return sympy.Mul(coefficient, *rng.choices(gens, k=rng.randint(0, degree)))

    return sympy.Add(rng.choice(gens) ** degree, *(term() for _ in range(rng.randint(1, 4))))


def assert_same(ours: gb.GroebnerBasis, theirs: Any) -> None:
    for name in ["exprs", "polys", "gens", "domain", "order", "is_zero_dimensional"]:
        assert getattr(ours, name) == getattr(theirs, name), name
    assert [*map(sympy.srepr, ours)] == [*map(sympy.srepr, theirs)]
    assert (len(ours), ours[-1:], str(ours)) == (len(theirs), theirs[-1:], str(theirs))
    assert ours == theirs and theirs == ours and ours == theirs.polys


@pytest.mark.parametrize("seed", range(300))
def test_random_system(seed: int) -> None:
    rng = random.Random(seed)
    symbols = rng.sample(NAMES, rng.randint(1, 3))
    options: dict[str, Any] = rng.choice([{}, {"order": "grlex"}, {"order": sympy.grevlex}])
    options |= rng.choice(
        [{}, {}, {}, {"domain": "QQ"}, {"modulus": rng.choice([2, 3, 7, 32003, 2**61 - 1])}]
    )
    denominators = 1 if "modulus" in options else rng.choice([1, 4])
    system = [random_polynomial(rng, symbols, denominators) for _ in range(rng.randint(1, len(symbols)))]
    gens = rng.choice([[], symbols])
    form = rng.choice([sympy.sympify, str, lambda f: Eq(f + 1, 1), lambda f: Poly(f, *symbols)])
    given = [form(f) for f in system]

    ours, theirs = gb.groebner(given, *gens, **options), sympy.groebner(given, *gens, **options)
    assert_same(ours, theirs)
    f = random_polynomial(rng, list(theirs.gens), 1, degree=4)
    for dividend in [f, (f * theirs.exprs[0]).expand() if theirs.exprs else f]:
        assert sympy.srepr(ours.reduce(dividend)) == sympy.srepr(theirs.reduce(dividend))
        assert ours.contains(dividend) == theirs.contains(dividend)
    if theirs.is_zero_dimensional:
        assert ours.fglm("grevlex").exprs == theirs.fglm("grevlex").exprs


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        (([], x), {}),
        (([0, x], x, y), {}),
        (([2], x), {}),
        (([x, x - 1],), {}),
        ((["x - x + y"],), {}),
        (([x**2 - 1, "1"],), {}),
        (([x * y - 1, "2*x - z"],), {}),
        (([x * y - 1, 2 * x - z], [z, y, x]), {}),
        (([x * y - 1, 2 * x - z],), {"gens": (z, y, x), "method": "f5b"}),
        (([x * y - 1, 2 * x - z],), {"polys": True, "field": True}),
        ((["x*y - 1", "2*x - z"],), {"wrt": z}),
        (([x * y - 1, 2 * x - z],), {"modulus": 7, "symmetric": False}),
        (([x * y - 1, 2 * x - z],), {"domain": sympy.GF(5)}),
        (([Poly(x * y - 1, y, x, modulus=5), Poly(2 * x - y, y, x, modulus=5)],), {}),
        (([sympy.sin(x) ** 2 - y, y * sympy.sin(x) - 1 / z],), {}),
        (([sympy.Symbol("x", real=True) - x**2], x, sympy.Symbol("x", real=True)), {}),
        ((sympy.Matrix([x * y - 1, x - y]),), {}),
    ],
)
def test_corner(arguments: tuple[Any, ...], options: dict[str, Any]) -> None:
    ours, theirs = gb.groebner(*arguments, **options), sympy.groebner(*arguments, **options)
    assert_same(ours, theirs)
    for f in [sympy.S.Zero, theirs.gens[0] ** 3 + 6]:
        assert ours.reduce(f) == theirs.reduce(f)


def test_latex() -> None:
    assert r"x^{2} - \frac{1}{2}" in str(gb.groebner([x**2 - 0.5])._repr_latex_())


def test_decimals_are_exact() -> None:
    exact = sympy.groebner([x - Rational(1, 10)])
    for system in [[x - 0.1, x**2.0 - 0.01], [Poly(x - 0.1)], [x - sympy.Float("0.1", 40)], ["x - 0.1"]]:
        assert gb.groebner(system) == exact
    assert gb.groebner([x - 0.30000000000000004]) == [x - Rational("0.30000000000000004")]


def test_a_name_means_the_symbol_in_use() -> None:
    t = sympy.Symbol("t", positive=True)
    assert gb.groebner([t**2 - 1, "t - 1"]) == gb.groebner([t - 1], "t") == [t - 1]


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        (([a * x - sympy.sqrt(2)], x), {}),
        (([1 / x], x), {}),
        (([x + sympy.oo],), {}),
        (([x - 1],), {"domain": "RR"}),
        (([x / 2 - 1],), {"domain": "ZZ"}),
        (([x - 1],), {"order": "ilex"}),
        (([x - 1],), {"modulus": 6}),
        (([x - 1],), {"oder": "lex"}),
        (([x > 1],), {}),
        (([x == 1],), {}),
        (([Poly(x - 1, modulus=5)],), {}),
        (([x - gb.Measurement("m", 1, 0.1)],), {}),
        ((["x - (1 +/- 0.1)"],), {}),
    ],
)
def test_refused(arguments: tuple[Any, ...], options: dict[str, Any]) -> None:
    with pytest.raises(gb.InputError):
        gb.groebner(*arguments, **options)


def test_refused_by_a_basis() -> None:
    basis = gb.groebner([2 * x - 1])
    for f in [x * y, "y", "x, x", Poly(x, x, y), Poly(x, modulus=3), None]:
        with pytest.raises(gb.InputError):
            basis.contains(f)
    with pytest.raises(gb.InputError):
        basis.reduce(x / 2, auto=False)
    with pytest.raises(gb.LimitError):
        basis.reduce(x ** (2**40))
    assert basis != sympy.groebner([2 * x - 1], order="grlex")


def test_our_errors_are_caught_as_sympys():
    x = sympy.Symbol("x")
    for arguments, kind in [(([1],), sympy.ComputationFailed), (([sympy.sin(x)], x), sympy.PolynomialError)]:
        with pytest.raises(kind) as caught:
            gb.groebner(*arguments)
        assert isinstance(caught.value, gb.InputError)


def test_conditions_saturate():
    x, y = sympy.symbols("x y")
    for system in [
        [x * (x - 2), x * y, sympy.Ne(x, 0)],
        ["x != 0", "x*(x - 2)", "x*y"],
        "x*(x - 2), x*y, x != 0",
    ]:
        assert gb.groebner(system).exprs == [x - 2, y]


def test_a_notebook_shows_a_large_basis_shortened():
    x, y, z = sympy.symbols("x y z")
    small, large = gb.groebner([x**2 - y]), gb.groebner([(x + y + z + 1) ** 9])
    assert sympy.latex(small) in small._repr_latex_() and "x^{2} - y" in sympy.latex(small)
    assert "\\dots" in large._repr_latex_() and len(large._repr_latex_()) < 400 < len(sympy.latex(large))


def test_division_without_fractions():
    x, y = sympy.symbols("x y")
    ours, theirs = (groebner([2 * x - y, 3 * y**2 - 1], x, y) for groebner in (gb.groebner, sympy.groebner))
    for dividend in [3 * x * y + 6 * y**2, 4 * x**2 + y**3]:
        assert ours.reduce(dividend, auto=False) == theirs.reduce(dividend, auto=False)


def _general_cases():
    x, y, a, b = sympy.symbols("x y a b")
    system, root = [2 * a * x**2 + y / 3 - b, (a + b) * x * y - 1], sympy.sqrt(2)
    yield system, {}
    yield [3 * f for f in system], {}
    yield system, {"domain": sympy.QQ.frac_field(a, b)}
    yield [x**2 - y / a, x * y - 1], {}
    yield [a * x**2 + 3 * y, x * y - a], {"domain": sympy.GF(2).frac_field(a)}
    yield [x**2 + root * y - 1, root * x * y + y**2 - 3], {"extension": True}
    yield [x - root, x * y - 1], {}
    yield [sympy.Poly(x - root, x, y), sympy.Poly(y**2 - root / 3, x, y)], {}
    yield [2 * x**2 + sympy.I * y, x * y - 1], {}
    yield [x**2 + y, x * y - 3], {"modulus": 2**127 - 1}


@pytest.mark.parametrize(("system", "options"), list(_general_cases()))
def test_parameters_algebraic_numbers_and_long_primes(system, options):
    x, y = sympy.symbols("x y")
    ours, theirs = (groebner(system, x, y, **options) for groebner in (gb.groebner, sympy.groebner))
    assert (ours.exprs, ours.polys, ours.domain) == (theirs.exprs, theirs.polys, theirs.domain)
    assert ours.contains(system[0].as_expr() * y) and not ours.contains(x)
    quotients, remainder = ours.reduce(x**3 + y)
    assert sympy.simplify((remainder - theirs.reduce(x**3 + y)[1]).as_expr()) == 0 and len(quotients) == len(
        ours
    )
    assert ours.fglm("grevlex").fglm("lex") == ours


def test_files_over_other_fields():
    assert str(gb.groebner("x,y\n0(s,p)\nx + y - s, x*y - p").exprs) == "[-s + x + y, p - s*y + y**2]"
    assert [s.point for s in gb.solve(["x^2 = 4"], modulus=2**127 - 1)] == [(2,), (2**127 - 3,)]
    assert {s["u"] for s in gb.solve("u\n4\nu^2 + u + 1")} == {"a", "a+1"}
