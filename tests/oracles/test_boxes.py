"""Each word of an answer against the solutions in closed form, at several values of the measurements."""

import random
import re

import mpmath as mp
import pytest
from closed_forms import InfinitelyMany, Triangular, evaluate, negligible, snap
from command import solve

CELLS = ["0", "1", "-1", "2", "-2", "0.5", "3", "1.3", "-0.7", "4", "3.14", "1e-12", "1.000000001"]
RADII = ["0.001", "0.01", "0.1", "0.3", "1e-9", "1e-20"]
RIM = [(3, 4), (-4, 3), (0, 5), (-3, -4), (4, -3)]
MAY_BE_UNDECIDED = r"pi(?!/12)|sin\(1\)|exp|infinitely many|exact"


def is_real(point):
    return all(z.imag == 0 for z in point.values())


def check(answer, truth, periodic, only_real, real_values):
    if answer["dimension"] > 0:
        assert "almost" in answer.get("note", ""), "the solutions are finitely many"
        return
    least = negligible()

    def inside(point, solution):
        for v, disc in zip(answer["variables"], solution["point"], strict=False):
            offset = point[v] - mp.mpc(disc["re"], disc["im"])
            distance = min(abs(offset + 2 * mp.pi * k) for k in ((0, 1, -1) if v in periodic else (0,)))
            if distance > disc["radius"] + least * (abs(point[v]) + least):
                return False
        return True

    for solution in answer["solutions"]:
        held = [point for point in truth if inside(point, solution)]
        assert held or not solution["certified"], "a certified box is empty"
        assert len(held) < 2 or not answer["complete"] or "rounded" in answer, "a box holds two solutions"
        if len(held) != 1:
            continue
        for v, form in zip(answer["variables"], solution.get("exact", []), strict=False):
            assert not form or snap(evaluate(form, {}) - held[0][v]) == 0, "a closed form is wrong"
        if real_values and (solution["real"] or not solution.get("may_be_real")):
            assert solution["real"] == is_real(held[0]), "`real` is wrong"
    if answer["complete"] or not re.search(
        "could not|special|almost all|no square", answer.get("note", "special")
    ):
        for point in truth:
            if is_real(point) or not only_real:
                assert any(inside(point, s) for s in answer["solutions"]), "a solution is missing"
    if answer["complete"] and "degree" in answer:
        assert answer["degree"] >= len(truth), "the degree is too small"


def judge(rng, answer, system, flags, values):
    """Checks the answer at the midpoints and on the rims, and tells whether there was anything to check."""
    measured = any(radius != "0" for _, radius in values.values())
    judged = False
    for k in range(5 if measured else 1):
        at = {}
        for name, (midpoint, radius) in values.items():
            direction = (
                rng.choice([-1, 1]) if k < 3 or system.has_inequality else mp.mpc(*rng.choice(RIM)) / 5
            )
            at[name] = snap(evaluate(midpoint, {}) + (mp.mpf(radius) * direction if k else 0))
        try:
            truth = system.solutions(at)
        except InfinitelyMany:
            continue
        if not values and not answer.get("complete") and answer.get("status") != 2:
            assert re.search(MAY_BE_UNDECIDED, str(system) + answer.get("error", "")), "undecided"
        if "error" not in answer:
            check(answer, truth, system.angles if measured else (), "--real" in flags, is_real(at))
            judged = True
    return judged


def lets(values):
    return "".join(f"let {n} = ({m})" + (f" +/- {r}\n" if r != "0" else "\n") for n, (m, r) in values.items())


def extreme_cell(rng):
    edge = rng.choice([-320, -308, -290, -162, -154, 154, 300, 308])
    k = rng.choice([0, 0, rng.randint(-20, 20), rng.randint(-170, 170), edge])
    radius = rng.choice(["0", "0", f"1e{k - rng.choice([1, 2, 8, 16, 18])}"])
    return f"{rng.choice([1, -1, 2, 3.7, -0.3])}e{k}", radius


def run_case(kind, seed):
    """Tells whether some answer was judged."""
    rng = random.Random(f"{kind}{seed}")
    names = [] if kind == "exact" else ["a", "b", "c"][: rng.randint(1, 3)]
    system = Triangular(rng, names, plain=kind == "extreme")
    flags = rng.choice(
        [[], [], [], ["--real"], ["--proof"], ["--digits", "30"], ["--sensitivity" if names else "--exact"]]
    )
    form = "json" if "--exact" in flags else rng.choice(["json", "json", "csv", "text"])
    cells = CELLS if re.search("exp|sin|cos", str(system)) else [*CELLS, "1e12"]
    if kind in ("exact", "measured"):
        rows = [{n: (rng.choice(cells) + rng.choice([""] * 7 + ["+I"]), rng.choice(RADII)) for n in names}]
        text, table = lets(rows[0]) + str(system), None
    else:

        def cell():
            return (
                extreme_cell(rng) if kind == "extreme" else (rng.choice(cells), rng.choice(["0"] * 9 + RADII))
            )

        model = {n: (rng.choice(["1.7", "0.6", "1", "2"]), rng.choice(["0", "0.01"])) for n in names}
        rows = [{n: cell() for n in names} for _ in range(2 if kind == "extreme" else 9)]
        lines = [",".join(f"{n},{n}_radius" for n in names)]
        lines += [",".join(map(",".join, row.values())) for row in rows]
        text, table = lets(model) + str(system), "\n".join(lines)
    judged = False
    for row, answer in zip(rows, solve(text, flags, form, table), strict=False):
        try:
            judged |= judge(rng, answer, system, flags, row)
        except AssertionError as fault:
            raise AssertionError(f"seed {seed}, {flags}, {form}, at {row}:\n{text}") from fault
    return judged


@pytest.mark.parametrize(
    ("kind", "count", "digits"),
    [("exact", 100, 300), ("measured", 60, 300), ("table", 12, 300), ("extreme", 4, 9000)],
)
def test_answers_agree_with_closed_forms(kind, count, digits):
    with mp.workdps(digits):
        judged = sum(run_case(kind, seed) for seed in range(count))
    print(f"{kind}: {judged} of {count} judged")
    assert judged >= count / 3
