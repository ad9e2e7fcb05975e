"""The assumptions of symbols, and symbols that are no unknowns."""

from typing import Any

import pytest
import sympy
from sympy.abc import a, b, x, y

import gb_groebner as gb

p, q = sympy.symbols("p q", positive=True)


def first_coordinates(solutions: gb.Solutions) -> list[complex]:
    return [solution[0] for solution in solutions]


@pytest.mark.parametrize(
    ("assumption", "expected"),
    [
        ({"real": True}, [-2, 0, 3]),
        ({"positive": True}, [3]),
        ({"extended_positive": True}, [3]),
        ({"negative": True}, [-2]),
        ({"nonzero": True}, [-2, 3]),
        ({"zero": False}, [-2, 3, -1j, 1j]),
        ({"complex": True}, [-2, 0, 3, -1j, 1j]),
    ],
)
def test_applied(assumption: dict[str, bool], expected: list[complex]) -> None:
    t = sympy.Symbol("t", **assumption)
    equations = [t * (t + 2) * (t - 3) * (t**2 + 1)]
    for gens in [(), (t,), ("t",)]:
        assert first_coordinates(gb.solve(equations, *gens)) == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
def test_weak_signs() -> None:
    s, t = sympy.Symbol("s", nonnegative=True), sympy.Symbol("t", nonpositive=True)
    assert [one.point for one in gb.solve([s**2 - 4, t**2 - 9])] == [pytest.approx((2, -3))]
    assert first_coordinates(gb.solve([s**2 + 2 * s])) == [0]


def test_strings_take_the_assumptions_of_their_generators() -> None:
    assert first_coordinates(gb.solve(["p^2 = 4"], p)) == pytest.approx([2])
    with pytest.warns(UserWarning, match="positive"):
        assert len(gb.solve("p^2 = 4", p)) == 2


def test_a_sign_does_not_make_the_other_unknowns_real() -> None:
    with pytest.warns(UserWarning, match=r"`p` \(positive=True\)"):
        assert len(gb.solve([p - 1, y**2 + p])) == 2
    assert len(gb.solve([p**2 - 1, y**2 - 2], real=True)) == 2


def test_what_cannot_be_applied_is_warned_of() -> None:
    n = sympy.Symbol("n", integer=True, positive=True)
    with pytest.warns(UserWarning, match=r"`n` \(integer=True\)") as caught:
        assert first_coordinates(gb.solve([4 * n**2 - 1])) == pytest.approx([0.5])
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="positive"):
        assert len(gb.solve([p**2 - 4], modulus=7)) == 2
    with pytest.warns(UserWarning, match="positive"):
        assert len(gb.solve([2 * sympy.sin(p) + 1])) == 2
    with pytest.warns(UserWarning, match="positive"), pytest.warns(RuntimeWarning):
        assert gb.solve([p * q - 1]).dimension == 1


def test_a_solver_applies_them_too() -> None:
    found = gb.Solver([p**3 - a * p], [p], [a]).solve([[4.0], [-1.0], [9.0]])
    assert found.counts.tolist() == [1, 0, 1]
    assert found.points[[0, 2], 0, 0] == pytest.approx([2, 3])
    gb.Solver([x - sympy.Symbol("r", real=True)], [x], ["r"])
    with pytest.warns(UserWarning, match=r"`q` \(positive=True\)"):
        gb.Solver([x - q], [x], ["q"])


@pytest.mark.parametrize(
    "equations",
    [
        [x + y - a, b * x * y - 1],
        [x + y - a, x * y - 1 / sympy.Symbol(r"\beta")],
        [x + y - a, "b*x*y = 1"],
        ["x + y = a", "b*x*y = 1"],
        "x + y = a, b*x*y = 1",
    ],
)
@pytest.mark.parametrize("modulus", [None, 7])
def test_other_symbols_are_parameters(equations: Any, modulus: int | None) -> None:
    with pytest.warns(RuntimeWarning, match="2 solutions.*almost all values of"):
        found = gb.solve(equations, x, y, modulus=modulus)
    assert (found.gens, found.dimension, found.degree, len(found)) == ((x, y), 0, 2, 0)
    assert not found.is_complete


def test_no_solution_is_said_to_be_generic() -> None:
    with pytest.warns(RuntimeWarning, match="no solution, for almost all values of a"):
        assert gb.solve([x - a, x - 1], x).dimension == -1
    with pytest.warns(UserWarning, match="`p`.*`q`"), pytest.warns(RuntimeWarning):
        assert gb.solve([p**2 - q], p).degree == 2
