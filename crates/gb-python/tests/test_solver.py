"""`Solver`, with NumPy."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from sympy.abc import p, s, x, y

import gb_groebner as gb

MODEL = [x + y - s, x * y - p]


def test_planted_solutions_lie_in_the_discs():
    planted = np.random.default_rng(1).integers(-1000, 1000, (300, 2)) / 8 + [0, 1 / 16]
    rows = np.c_[planted.sum(axis=1), planted.prod(axis=1)]
    solver = gb.Solver(MODEL, [x, y], [s, p])
    found = solver.solve(rows)
    assert found.points.shape == found.radii.shape == (300, 2, 2) and len(found) == 300
    assert found.is_complete.all() and found.is_real.all() and found.is_certified.all()
    assert (abs(found.points - planted[:, None]) <= found.radii).all(axis=2).any(axis=1).all()
    with ThreadPoolExecutor(2) as pool:
        assert all((again.points == found.points).all() for again in pool.map(solver, [rows] * 3))


def test_columns_by_name_and_uncertainties():
    solver = gb.Solver(["let p = 1 +/- 0.01", "x^2 = p*s"], "x", ["s", "p"], real=True)
    found = solver({"p": [4, -4], "s": np.float32([0.1, 1]), "other": ["a", "b"]})
    assert found.counts.tolist() == [2, 0] and np.isnan(found.points[1]).all()
    assert abs(found.points[0, 1, 0] - 0.4**0.5) < 1e-6 and 7e-4 < found.radii[0, 1, 0] < 1e-3
    assert solver({"p": [4], "s": [1], "p_radius": [0]}).radii.max() < 1e-9
    assert 0.01 <= solver([1, 4], radius=[0.01, 0]).radii.max() < 0.011


def test_a_measurement_gives_its_radius():
    r = gb.Measurement("r", 2, 0.01)
    assert 0.01 <= gb.Solver([x - r], x, r)([5, 6]).radii.min() < 0.011


def test_special_and_unreadable_rows_say_so():
    with pytest.warns(RuntimeWarning, match="1 of 3"):
        found = gb.Solver(MODEL, [x, y], [s, p])([[2, 1], [np.nan, 1], [0, 1]])
    assert found.multiplicities.tolist() == [[2, 0], [0, 0], [1, 1]]
    assert "unreadable" in found.notes[1] and not found.may_be_real[2].any()


@pytest.mark.parametrize("rows", [[[1, 2, 3]], {"s": [1]}, [["a", "b"]], [[1j, 2]], [[2**60 + 1, 2]]])
def test_bad_rows(rows):
    with pytest.raises(gb.InputError):
        gb.Solver(MODEL, [x, y], [s, p])(rows)
