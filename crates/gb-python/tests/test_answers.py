"""Exact answers, components, sensitivities, and solutions that are not proved."""

import pickle

import pytest
import sympy
from sympy.abc import x, y

import gb_groebner as gb


def test_exact_coordinates_are_sympy_numbers():
    solutions = gb.solve([(7 * x - 2) * (x**2 - x - 1) * (x**3 - 2), y - 2 * x + 1], exact=True)
    root = sympy.sqrt(5)
    assert [solutions[k].exact for k in (0, 1)] == [((1 - root) / 2, -root), sympy.sympify("(2/7, -3/7)")]
    for solution in pickle.loads(pickle.dumps(solutions)):
        assert [complex(value.evalf(15)) for value in solution.exact] == pytest.approx(list(solution.point))
    assert solutions[2].exact[0].has(sympy.CRootOf)
    assert gb.solve([x - 1])[0].exact is None


def test_components_and_isolated_solutions():
    equations = [x * (x - 2), x * (y - 3)]
    with pytest.warns(RuntimeWarning, match="components=True"):
        assert gb.solve(equations).isolated is None
    found = gb.solve(equations, components=True, exact=True)
    assert found.components == (gb.Component(1, 1, (y,), (x,)),)
    assert len(found) == 0 and [solution.exact for solution in found.isolated] == [(2, 3)]
    assert "x = 0" in repr(found) and repr(found).split()[-2:] == ["2", "3"]


def test_shares_name_the_measurements():
    [solution] = gb.solve(["let a = 1 +/- 0.03", "let b = 1 +/- 0.01", "x = a + b"], sensitivity=True)
    assert solution.sensitivity == {x: {"a": 0.75, "b": 0.25}}


def test_unproved_solutions_are_kept_apart():
    with pytest.warns(RuntimeWarning, match="`a` matters most"):
        found = gb.solve(["let a = 1 +/- 2", "(x^2 - a)*(x - 30)"])
    assert len(found) == 1 and not found.is_complete
    assert [(one.point, one.measurement) for one in found.unproved] == [((-1,), "a"), ((1,), "a")]
    with pytest.raises(gb.UndecidedError) as raised:
        gb.solve(["x^2 = (1 +/- 2)"])
    assert len(raised.value.unproved) == 2


def test_a_box_that_meets_the_real_axis_is_not_called_real():
    [solution] = gb.solve(["(x - (1 +/- 0.01) - 0.001*I)*(x - 2*I)"], real=True)
    assert solution.may_be_real and not solution.is_real
