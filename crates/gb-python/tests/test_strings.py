"""Strings as input. These tests pass with SymPy and NumPy, and without."""

import pickle
from fractions import Fraction
from importlib.util import find_spec
from typing import Any

import pytest

import gb_groebner as gb

CIRCLE = ["x^2 + y^2 = 4", "x*y = 1"]


def test_basis() -> None:
    basis = gb.groebner(CIRCLE)
    assert str(basis) == "GroebnerBasis([x + y**3 - 4*y, y**4 - 4*y**2 + 1], x, y, domain='ZZ', order='lex')"
    assert (str(basis.domain), str(basis.order), basis.is_zero_dimensional) == ("ZZ", "lex", True)
    assert basis.contains("x^3 - 4x + y") and basis.contains(0) and not basis.contains("x")
    quotients, remainder = basis.reduce("x*y + 2")
    assert [*map(str, quotients), str(remainder)] == ["y", "-1", "3"]
    assert (
        basis
        == list(basis)
        == gb.groebner([str(element) for element in basis])
        == pickle.loads(pickle.dumps(basis))
    )
    assert basis != gb.groebner(CIRCLE, "y", "x")


def test_a_list_is_no_file_but_one_string_is() -> None:
    assert str(gb.groebner(["x", "7", "x - 1"])) == "GroebnerBasis([1], x, domain='ZZ', order='lex')"
    basis = gb.groebner("y,x\n7\ny - 2*x,\nx - 3")
    assert ([*map(str, basis)], str(basis.domain)) == (["y + 1", "x - 3"], "GF(7)")


def test_long_coefficients() -> None:
    basis = gb.groebner(["x - 10^5000"])
    assert basis.contains("x^2 - 10^10000") and basis.contains(basis[0])


@pytest.mark.skipif(find_spec("sympy") is not None, reason="SymPy is installed")
def test_what_needs_sympy_says_so() -> None:
    assert gb.groebner(["0.5*x - 1/3"]).exprs == ["x - 2/3"]
    with pytest.raises(ImportError, match="sympy"):
        _ = gb.groebner(CIRCLE).polys
    with pytest.raises(ImportError, match="needs SymPy"):
        _ = gb.Measurement
    with pytest.raises(gb.InputError, match="needs SymPy"):
        gb.groebner(CIRCLE, domain="QQ")


@pytest.mark.parametrize("compute", [gb.groebner, gb.solve])
@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((["x +* y"],), {}, r"x \+\* y\n +\^"),
        ((["log(x)"],), {}, "function"),
        ((["x", ""],), {}, "empty"),
        (([],), {}, "no variable"),
        ((b"x",), {}, "bytes"),
        (([None],), {}, "strings|expected a polynomial"),
        ((["x"], "x", "x"), {}, "repeated"),
        ((["x"], {"x", "y"}), {}, "set"),
        ((["x"],), {"modulus": 6}, "prime"),
        ((["x"],), {"modulus": 0}, "positive"),
        ((["x/7 - 1"],), {"modulus": 7}, "divisible"),
        ((["x"],), {"timeout": -1}, "timeout"),
    ],
)
def test_bad_input(compute: Any, arguments: tuple[Any, ...], options: dict[str, Any], message: str) -> None:
    with pytest.raises(gb.InputError, match=message):
        compute(*arguments, **options)


def test_a_name_that_is_no_generator() -> None:
    with pytest.raises(gb.InputError, match="`a` is not a declared variable"):
        gb.groebner(["x - a"], "x")
    with pytest.warns(RuntimeWarning, match="almost all values of a"):
        assert gb.solve(["x^2 - a"], "x").degree == 2


def test_limits_of_size() -> None:
    with pytest.raises(gb.LimitError):
        gb.groebner(["x"], modulus=2**1279 - 1)
    with pytest.raises(gb.LimitError):
        gb.groebner(["(" * 600 + "x" + ")" * 600])


@pytest.mark.parametrize("digits", [10, 60])
def test_radii_hold_the_root(digits: int) -> None:
    root = gb.solve(["x^2 = 2"], digits=digits)[1]
    middle, _, radius = root.discs[0]
    assert radius < Fraction(2, 10**digits)
    for centre, reach in [(middle, radius), (Fraction(root["x"].real), Fraction(root.radii[0]))]:
        assert (centre - reach) ** 2 <= 2 <= (centre + reach) ** 2


@pytest.mark.parametrize(
    ("equations", "radius"),
    [(["x^2 = (4 +/- 0.04)"], 0), (["let a = 4 ± 0.04", "x^2 = a"], 0), ("x^2 = 4.0", 0.04)],
)
def test_uncertainty(equations: Any, radius: float) -> None:
    root = gb.solve(equations, radius=radius)[1]
    assert all(abs(root[0] - value**0.5) <= root.radii[0] < 0.02 for value in (3.96, 4.04))
    assert "±" in repr(root)


def test_kinds_of_answer() -> None:
    assert [(s.multiplicity, s.is_real) for s in gb.solve(["(x - 1)^2*(x^2 + 1)"])] == [
        (2, True),
        (1, False),
        (1, False),
    ]
    assert len(gb.solve(["x^3 = 1"], real=True)) == 1
    assert [s.point for s in gb.solve(["x^2 = 2", "y = x"], modulus=7)] == [(3, 3), (4, 4)]
    assert gb.solve(["x = 10^400"])[0].radii == (float("inf"),)
    nothing = gb.solve(["x", "x - 1"])
    assert (len(nothing), nothing.dimension, repr(nothing)) == (0, -1, "no solution")
    with pytest.warns(RuntimeWarning, match="infinitely many"):
        curve = gb.solve(["x*y = 1"])
    assert (curve.dimension, curve.degree, curve.is_complete) == (1, 2, False)


def test_table() -> None:
    solutions = gb.solve(["(x^2 + 2)*(3*x + 10^30)^2"])
    assert repr(pickle.loads(pickle.dumps(solutions))).splitlines()[1:] == [
        " x                            multiplicity",
        "-3.333333333e29               2",
        " 0.000000000 - 1.414213562i   1",
        " 0.000000000 + 1.414213562i   1",
    ]
    assert repr(solutions[0]) == "x = -3.333333333e29"


def test_undecided() -> None:
    with pytest.raises(gb.UndecidedError):
        gb.solve(["x^2 = (0 +/- 1)"])


def test_labels_and_notes():
    labelled = ["f1 = x^2 + y^2 - 5", "f2 = x*y - 2"]
    with pytest.warns(UserWarning, match="f1.*named=True"):
        assert len(gb.groebner(labelled).gens) == 4
    assert gb.groebner(labelled, named=True) == gb.groebner(["x^2 + y^2 - 5", "x*y - 2"])
    assert len(gb.solve(labelled, named=True)) == len(gb.solve("\n".join(labelled), named=True)) == 4


def test_the_order_of_a_file():
    script = "ring r = 0,(x,y),dp; ideal i = x2+y2-4, xy-1;"
    assert str(gb.groebner(script, order="file").order) == "grevlex"
    with pytest.warns(UserWarning, match="order='file'"):
        assert str(gb.groebner(script).order) == "lex"
