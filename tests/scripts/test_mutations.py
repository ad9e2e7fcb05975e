"""Random expression trees in eight syntaxes, checked against exact evaluation; and mutations of them.

Usage: GB=path/to/gb python3 mutations.py FIRST_SEED COUNT
"""

import os
import random
import re
import subprocess
import sys
from collections import Counter
from fractions import Fraction

GB = os.environ.get("GB", "target/debug/gb")

Tree = tuple  # (operator, operand, ...)
Point = dict[str, Fraction]

SUM, PRODUCT, SIGN, POWER, ATOM = range(5)
FRAMES = {
    "plain": "@1 = @2",
    "latex": r"\begin{cases} @1 = @2 \end{cases}",
    "sage": "R.<x,y,z> = QQ[]\nf = @1\nJ = R.ideal([f - (@2)])\nJ.groebner_basis()",
    "mathematica": "f = @1;\nSolve[{f == @2}, {x, y, z}]",
    "maple": "f := @1:\nsolve({f = @2}, {x, y, z});",
    "matlab": "syms x y z\nf = @1;\nsolve([f == @2], [x, y, z])",
    "magma": "R<x,y,z> := PolynomialRing(Rationals(), 3);\nf := @1;\nGroebnerBasis(ideal<R | f - (@2)>);",
    "julia": 'using Oscar\nR, (x, y, z) = polynomial_ring(QQ, ["x", "y", "z"])\nf = @1\n'
    "groebner_basis(ideal(R, [f - (@2)]))",
}
NOISE = [*"()[]{}^*/-+=,;:.'\"\\$%#!<>|&_@\n", "..", ":=", "0", "9" * 20, "é", "²", r"\frac", "for", "end"]


def grow(rng: random.Random, depth: int) -> Tree:
    """A random polynomial expression."""
    if depth == 0 or rng.random() < 0.15:
        return ("name", rng.choice("xyz")) if rng.random() < 0.7 else ("number", rng.randint(1, 12))
    operator = rng.choice(["+", "-", "*", "*", "/", "^", "negate"])
    left = grow(rng, depth - 1)
    if operator == "negate":
        return (operator, left)
    if operator in "/^":
        return (operator, left, rng.randint(2, 3))
    return (operator, left, grow(rng, depth - 1))


def value(tree: Tree, point: Point) -> Fraction:
    """The oracle: the tree's exact value."""
    match tree:
        case ("name", name):
            return point[name]
        case ("number", number):
            return Fraction(number)
        case ("negate", operand):
            return -value(operand, point)
        case ("/", operand, number):
            return value(operand, point) / number
        case ("^", operand, number):
            return value(operand, point) ** number
    left, right = value(tree[1], point), value(tree[2], point)
    return {"+": left + right, "-": left - right, "*": left * right}[tree[0]]


def write(tree: Tree, language: str, rng: random.Random, least: int = SUM) -> str:
    """The tree in a language, in brackets if it binds less tightly than `least`."""

    def part(index: int, level: int) -> str:
        return write(tree[index], language, rng, level)

    latex, operator = language == "latex", tree[0]
    if operator in ("name", "number"):
        text, level = str(tree[1]), ATOM
    elif operator == "negate":
        text, level = "-" + part(1, POWER), SUM
    elif operator in "+-":
        text, level = f"{part(1, SUM)} {operator} {part(2, PRODUCT)}", SUM
    elif operator == "*":
        left, right = part(1, PRODUCT), part(2, POWER)
        signs = {"latex": [r" \cdot ", r" \times "], "matlab": ["*", ".*"]}.get(language, ["*", " * "])
        if language == "mathematica" or (latex and right[0] in "xyz"):
            signs = [*signs, " "]
        if language == "julia" and left.isdigit() and right[0] in "xyz(":
            signs = [""]
        text, level = left + rng.choice(signs) + right, PRODUCT
    elif operator == "/" and latex:
        text, level = rf"\frac{{{part(1, SUM)}}}{{{tree[2]}}}", PRODUCT
    elif operator == "/":
        text, level = f"{part(1, PRODUCT)}/{tree[2]}", PRODUCT
    else:
        forms = {"latex": ["^%d", "^{%d}"], "matlab": ["^%d", ".^%d"], "sage": ["^%d", "**%d"]}
        text, level = part(1, ATOM) + rng.choice(forms.get(language, ["^%d"])) % tree[2], POWER
    if level >= least:
        return text
    return rf"\left({text}\right)" if latex and rng.random() < 0.5 else f"({text})"


def show(text: str) -> tuple[int, str]:
    """The exit status and output of `gb show`; the status is -1 for a hang."""
    try:
        done = subprocess.run([GB, "show", "-"], input=text, capture_output=True, encoding="utf-8", timeout=5)
    except subprocess.TimeoutExpired:
        return -1, ""
    return done.returncode, done.stdout


def shown_value(output: str, point: Point) -> Fraction:
    """The value of the one equation that `gb show` printed below its header."""
    body = "".join(output.splitlines()[2:]).rstrip(",") or "0"
    assert re.fullmatch(r"[-+*/^()=\dxyz ]+", body), output
    left, _, right = re.sub(r"\d+", r"F(\g<0>)", body).replace("^", "**").partition("=")
    return eval(f"({left}) - ({right or 0})", {"F": Fraction, **point})


def check(seed: int, counts: Counter) -> None:
    """One case and two mutations of it."""
    rng = random.Random(seed)
    language = list(FRAMES)[seed % len(FRAMES)]
    left, right = ("+", grow(rng, 4), ("name", "x")), grow(rng, 2)
    text = FRAMES[language].replace("@1", write(left, language, rng))
    text = text.replace("@2", write(right, language, rng))
    points = [{name: Fraction(rng.randint(-999, 999), 97) for name in "xyz"} for _ in range(3)]
    status, output = show(text)
    if status == 0:
        same = all(shown_value(output, at) == value(left, at) - value(right, at) for at in points)
        verdict = "same" if same else "misread"
        if show(output)[0] != 0 or shown_value(show(output)[1], points[0]) != shown_value(output, points[0]):
            verdict = "not read back"
    else:
        verdict = "refused" if status in (2, 3) else "panic"
    counts[verdict] += 1
    if verdict != "same":
        print(seed, verdict, repr(text), repr(output))
    for _ in range(2):
        tokens = re.findall(r"\w+|\W", text)
        for _ in range(rng.randint(1, 3)):
            tokens[rng.randrange(len(tokens))] = rng.choice(["", rng.choice(NOISE), rng.choice(tokens)])
        counts["mutations"] += 1
        if show("".join(tokens))[0] not in (0, 2, 3):
            counts["panic"] += 1
            print(seed, "panic or hang", repr("".join(tokens)))


def run(seeds: range) -> Counter:
    """How many cases had each verdict."""
    counts: Counter = Counter()
    for seed in seeds:
        check(seed, counts)
    return counts


def test_random_expressions_keep_their_value() -> None:
    counts = run(range(160))
    assert counts["same"] == 160 and counts["panic"] == 0, counts


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:3])
    print(dict(run(range(first, first + count))))
