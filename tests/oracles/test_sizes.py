"""The dimension and degree of random sparse systems with `!=` against Singular's, for a table at each row."""

import os
import random
import shutil
import subprocess

import pytest
from command import solve

pytestmark = pytest.mark.skipif(
    not shutil.which("Singular") and "CI" not in os.environ, reason="needs Singular"
)


def sparse_system(rng, unknowns, coefficients):
    """Equations that often share factors, and a polynomial that must not vanish."""

    def term():
        return "*".join([f"({rng.choice(coefficients)})", *rng.choices(unknowns, k=rng.choice([0, 1, 1, 2]))])

    def polynomial():
        return "(" + "+".join(term() for _ in range(rng.randint(1, 3))) + ")"

    def equation():
        factors = [rng.choice([*shared, polynomial(), polynomial()]) for _ in range(rng.choice([1, 1, 2]))]
        return "*".join(factors) + rng.choice(["", "", "+" + polynomial()])

    shared = [polynomial() for _ in range(4)]
    equations = [equation() for _ in range(len(unknowns) + rng.choice([-1, 0, 0, 0, 1]))]
    return equations, rng.choice(["1", "1", polynomial(), shared[0]])


def sizes_by_singular(unknowns, equations, nonzero, rows):
    names = ",".join(unknowns)
    script = f"ring S=0,({names}),dp; ideal J; ring R=0,(w,{names}),dp; ideal J; ideal K; poly a; poly b;"
    for a, b in rows:
        script += f"setring R; a={a}; b={b}; K={','.join(equations)},w*{nonzero}-1; J=eliminate(K,w);"
        script += 'setring S; J=std(imap(R,J)); print(string(dim(J))+" "+string(mult(J)));'
    try:
        run = subprocess.run(
            ["Singular", "-q"], input=script + "quit;", text=True, capture_output=True, timeout=5
        )
    except subprocess.TimeoutExpired:
        return []
    return [tuple(map(int, line.split())) for line in run.stdout.splitlines()]


def run_case(kind, seed):
    """Tells whether some answer was judged."""
    rng = random.Random(f"{kind}{seed}")
    unknowns = list("xyz"[: rng.choice([2, 2, 3])])
    measured = ["a", "b", "(a-1)", "(a-b)"] if kind == "rows" else []
    equations, nonzero = sparse_system(rng, unknowns, ["1", "-1", "2", "-3", *measured])
    text = ",\n".join(e + " = 0" for e in equations) + (f",\n{nonzero} != 0" if nonzero != "1" else "")
    exact = [] if measured else [["--components"], ["--exact"], ["--components", "--exact"]]
    flags = ["--vars", ",".join(unknowns), *rng.choice([[], [], ["--proof"], ["--real"], *exact])]
    rows, table = [(0, 0)], None
    if measured:
        rows = [(rng.randint(-1, 2), rng.randint(-1, 2)) for _ in range(9)]
        text, table = "let a = 1.7\nlet b = 0.6\n" + text, "a,b\n" + "\n".join(f"{a},{b}" for a, b in rows)
    sizes = sizes_by_singular(unknowns, equations, nonzero, rows)
    judged = False
    for row, (dimension, degree), answer in zip(rows, sizes, solve(text, flags, table=table), strict=False):
        case = f"seed {seed}, {flags}, at {row}:\n{text}"
        if "error" in answer:
            assert answer.get("status") in (2, "invalid"), case
            continue
        only_candidates = dimension < 0 and not answer["complete"] and answer["dimension"] == 0
        assert answer["dimension"] == dimension or only_candidates, case
        if dimension > 0 or (dimension == 0 and answer["complete"]):
            assert answer["degree"] == degree, case
        judged = True
    return judged


@pytest.mark.parametrize(("kind", "count"), [("ideal", 50), ("rows", 20)])
def test_sizes_agree_with_singular(kind, count):
    judged = sum(run_case(kind, seed) for seed in range(count))
    print(f"{kind}: {judged} of {count} judged")
    assert judged >= count / 2
