"""`solve` with SymPy and NumPy."""

import pickle
import random
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import sympy
from sympy.abc import a, x, y

import gb_groebner as gb


@pytest.mark.parametrize("seed", range(20))
def test_planted_solutions_are_in_their_discs(seed: int) -> None:
    rng = random.Random(seed)
    roots = [sympy.Rational(n, 7) + rng.randint(-1, 1) * sympy.I for n in rng.sample(range(-30, 30), 3)]
    solutions = gb.solve([sympy.prod(x + y - root for root in roots), sympy.Eq(y, 0.25 * x)])
    assert len(solutions) == 3
    for root in roots:
        point = [root * 4 / 5, root / 5]
        assert sum(holds(solution, point) for solution in solutions) == 1


def holds(solution: gb.Solution, point: list[Any]) -> bool:
    def exact(value: complex) -> Any:
        return sympy.Rational(value.real) + sympy.I * sympy.Rational(value.imag)

    return all(abs(exact(c) - p) <= exact(r) for c, r, p in zip(solution, solution.radii, point, strict=True))


def test_a_measurement_is_shared() -> None:
    m, other = gb.Measurement("m", -2, 0.1), gb.Measurement("n", -2, "1/10")
    assert (
        gb.solve([x - m, y - x + m])[0].radii[1] < 0.01 < 0.2 <= gb.solve([x - m, y - x + other])[0].radii[1]
    )
    assert gb.solve([x - m, "y = 2*m"])[0][y] == pytest.approx(-4)
    assert pickle.loads(pickle.dumps(m)) == m != gb.Measurement("m", -2, 0.2)
    assert 0.1 <= gb.solve([x - 2.5], radius=0.1)[0].radii[0] < 0.11


def test_any_symbol_can_be_an_unknown() -> None:
    gens = [
        *map(sympy.Symbol, ["I", "let", "e", "θ", r"\alpha", "x"]),
        sympy.Dummy("x"),
        sympy.IndexedBase("u")[0],
    ]
    (solution,) = gb.solve([gen - k * sympy.I - 1e-7 for k, gen in enumerate(gens)])
    assert [solution[gen] for gen in gens] == pytest.approx([k * 1j + 1e-7 for k in range(len(gens))])


def test_arrays() -> None:
    solutions = gb.solve([a**2 + 1, x - np.float64(0.5)])
    assert solutions.gens == (x, a)
    np.testing.assert_allclose(np.asarray(solutions), [[0.5, -1j], [0.5, 1j]], atol=1e-9)
    assert np.array(solutions.radii).shape == (2, 2) and np.array(solutions[0]).shape == (2,)
    assert np.array(gb.solve([x, x - 1], x, y)).shape == (0, 2)
    assert np.array(gb.solve([x + 1], modulus=2**64 - 59)).tolist() == [[2**64 - 60]]


def test_html_is_escaped() -> None:
    html = gb.solve([3 * sympy.Symbol("<b>&") - 1])._repr_html_()
    assert html.endswith("<table><tr><th>&lt;b&gt;&amp;</th></tr><tr><td>0.3333333333</td></tr></table>")


@pytest.mark.parametrize(
    "arguments",
    [
        ([x - a, x > 0], x),
        ([x - 1], sympy.Symbol("x", positive=True)),
        ([x - sympy.cbrt(2)],),
        ([sympy.log(x)],),
        ([2**x - 1],),
        ([x - float("nan")],),
        ([x - gb.Measurement("m", 1, 0.1), y - gb.Measurement("m", 2, 0.1)],),
        ([x - gb.Measurement("m", 1, 0.1)], x, "m"),
        ([sympy.Poly(x - 1, modulus=5)],),
        ([sympy.IndexedBase("u")[0] - 1, "u[0] = y"],),
    ],
)
def test_refused(arguments: tuple[Any, ...]) -> None:
    with pytest.raises(gb.InputError):
        gb.solve(*arguments)


@pytest.mark.parametrize("arguments", [("m", 1, -1), ("m", float("nan"), 1), (1.5, 0.1, "m")])
def test_bad_measurement(arguments: tuple[Any, ...]) -> None:
    with pytest.raises(gb.InputError):
        gb.Measurement(*arguments)


@pytest.mark.parametrize("digits", ["1000001", "0.1", "16777215", "1.2345678e-20"])
def test_a_short_float_is_the_decimal_that_it_prints_as(digits):
    value, expected = np.float32(digits), Fraction(str(np.float32(digits)))
    assert gb.groebner([x - value]).exprs == [x - sympy.Rational(expected)]
    middle, _, radius = gb.solve([x - value], digits=20)[0].discs[0]
    assert abs(middle - expected) <= radius
    assert gb.Measurement("a", sympy.sympify(value), 0).value == expected


def test_a_measurement_keeps_every_digit_of_a_float():
    assert gb.Measurement("a", sympy.Float(0.1 + 0.2), 0).value == Fraction("0.30000000000000004")


@pytest.mark.parametrize("groebner", [gb.groebner, sympy.groebner])
def test_a_basis_brings_its_modulus_and_its_generators(groebner):
    basis = groebner([x**2 - 2], x, modulus=7)
    assert [solution.point for solution in gb.solve(basis)] == [(3,), (4,)]
    assert gb.groebner(basis).domain == sympy.GF(7)
    with pytest.raises(gb.InputError, match="GF"):
        gb.solve(basis, modulus=5)
    with pytest.warns(RuntimeWarning):
        assert gb.solve(groebner([x - 1], x, y)).dimension == 1


def test_equations_as_written():
    found = gb.solve(
        [sympy.Eq(sympy.sqrt(x + 2), x), 1 / y - sympy.pi * sympy.cos(a), sympy.sin(a) - 0.5, a < 1]
    )
    assert found.gens == (x, y, a)
    assert [s.point for s in found] == [pytest.approx((2, 2 / (np.pi * 3**0.5), np.pi / 6))]
    assert [s.point for s in gb.solve([x**3 - x, sympy.Ne(x, 0), sympy.And(x > -2, x <= 0)])] == [(-1,)]
    assert gb.solve([x**2 - 2, x > 0], exact=True)[0].exact == (sympy.sqrt(2),)
    with pytest.raises(gb.InputError, match="polynomial"):
        gb.solve([x * sympy.cos(x) - 1])


def test_a_solution_is_a_mapping_and_a_matrix_holds_equations():
    unknowns = sympy.Matrix([x, y])
    s = gb.solve(sympy.Eq(sympy.Matrix([[1, 1], [1, -1]]) * unknowns, sympy.Matrix([3, 1])), unknowns)[0]
    assert dict(s) == pytest.approx({x: 2, y: 1})
    assert float((x - y).subs(s)) == pytest.approx(1)
    assert s[1:] == (s[y],) and list(s) == list(s.point)
    assert sympy.latex(gb.solve(unknowns - sympy.ones(2, 1))).startswith("\\begin{array}{ll}x & y")
