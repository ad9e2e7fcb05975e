"""Random triangular systems, mixed by row operations, whose solutions mpmath gives in closed form."""

import functools
import operator
import re
from typing import NamedTuple

import mpmath as mp

FORMS = {
    "linear": "{0}*{v}+{1}",
    "quadratic": "{0}*{v}^2+{1}*{v}+{2}",
    "product": "({v}-{0})*({v}-{1})",
    "root": "sqrt({v}+{0})-{1}*{v}-{2}",
    "fraction": "{0}/({v}-{1})+{v}-{2}",
    "angle": "{0}*cos({v})+{1}*sin({v})-{2}",
}
PLAIN_FORMS = ["linear", "quadratic", "quadratic", "product", "fraction"]
CONSTANTS = [
    [],
    [],
    ["sqrt(2)", "sqrt(3)", "sin(pi/12)", "sqrt(1+sqrt(2))"],
    ["I", "sqrt(-2)"],
    ["pi", "sin(1)", "exp(1)"],
]
USES = ["@", "@", "@", "@^2", "sqrt(@)", "sin(@)", "cos(@)", "1/@", "exp(@)", "@*I"]
ORDERS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}


class InfinitelyMany(Exception):
    """An equation vanishes identically, so there is no list of solutions."""


@functools.cache
def tenth_power(exponent):
    return mp.mpf(10) ** -exponent


def negligible():
    """What counts as zero. A double root keeps only half of the digits, so this is well above that."""
    return tenth_power(mp.mp.dps * 11 // 30)


def snap(z):
    z, least = mp.mpc(z), negligible()
    return mp.mpc(*(part if abs(part) > least else 0 for part in (z.real, z.imag)))


def evaluate(text, values):
    code = re.sub(r"(?<![a-z])\d+(\.\d+)?(e-?\d+)?", lambda m: f"N('{m[0]}')", text).replace("^", "**")
    names = {"N": mp.mpf, "I": mp.j, "pi": mp.pi, "exp": mp.exp, "sqrt": lambda z: mp.sqrt(snap(z))}
    names |= {"sin": lambda z: snap(mp.sin(z)), "cos": lambda z: snap(mp.cos(z))}
    return snap(eval(code, names | values))


def quadratic(a, b, c):
    a, b, c = map(snap, (a, b, c))
    if a == 0:
        if b == 0 == c:
            raise InfinitelyMany
        return [snap(-c / b)] if b != 0 else []
    d = mp.sqrt(snap(b * b - 4 * a * c))
    return [snap((-b + sign * d) / (2 * a)) for sign in ((1, -1) if d != 0 else (1,))]


def roots(form, a, b, c):
    if form == "linear":
        return quadratic(0, a, b)
    if form == "quadratic":
        return quadratic(a, b, c)
    if form == "product":
        return quadratic(1, -a - b, a * b)
    if form == "root":
        squared = quadratic(b * b, 2 * b * c - 1, c * c - a)
        return [x for x in squared if snap(mp.sqrt(snap(x + a)) - b * x - c) == 0]
    if form == "fraction":
        return [x for x in quadratic(1, -b - c, a + b * c) if snap(x - b) != 0]
    turns = quadratic((a - mp.j * b) / 2, -c, (a + mp.j * b) / 2)
    return [snap(-mp.j * mp.log(z)) for z in turns if z != 0]


class Stage(NamedTuple):
    """An equation for one unknown, given the earlier ones. The unknown is written times 10^scale."""

    unknown: str
    form: str
    coefficients: list
    scale: int

    def extend(self, point):
        used = FORMS[self.form]
        try:
            values = [
                evaluate(c, point) if f"{{{i}}}" in used else 0 for i, c in enumerate(self.coefficients)
            ]
        except ZeroDivisionError:
            return []
        return [{**point, self.unknown: x} for x in roots(self.form, *values)]


class Triangular:
    """A system in the measurements `names`. A plain one has no roots, angles or inequalities."""

    def __init__(self, rng, names, plain):
        atoms, self.stages, self.conditions = [], [], []
        constants = [] if plain else rng.choice(CONSTANTS)
        patterns = ["@", "@", "@^2", f"@*{names[0]}"] if plain else USES
        uses = [rng.choice(patterns).replace("@", name) for name in names]

        def coefficient():
            pool = rng.choice([atoms, uses, uses, constants, []])
            k = rng.choice(["1", "1", "-1", "2", "-2", "1/2", "3", "0"])
            return f"({k}*{rng.choice(pool)}{rng.choice(['', '', '+1', '-1', '-2'])})" if pool else f"({k})"

        self.unknowns = list("xyz"[: rng.choice([1, 2, 2, 3])])
        for v in self.unknowns:
            form = rng.choice(PLAIN_FORMS if plain else list(FORMS))
            coefficients = [coefficient() for _ in range(3)]
            scale = 0 if form == "angle" else rng.choice([0] * 7 + [9, -9, 30, -30])
            self.stages.append(Stage(v, form, coefficients, scale))
            if form == "angle":
                atoms += [f"cos({v})", f"sin({v})", f"sin(2*{v})"]
            else:
                atoms += [v, v, rng.choice([v, v if plain else f"sqrt({v})", f"1/({v}-1)"])]

        equations = [FORMS[s.form].format(*s.coefficients, v=s.unknown) for s in self.stages]
        if len(equations) > 1 and rng.random() < 0.5:
            i, j = rng.sample(range(len(equations)), 2)
            equations[i] += f"+{rng.choice([1, -2, 3])}*({equations[j]})"
        if rng.random() < 0.12:
            equations.append(f"({rng.choice(equations)})*({rng.choice(atoms)})")
        for _ in range(0 if plain else rng.choice([0, 0, 1, 1, 2])):
            relation = rng.choice([*ORDERS, "!="])
            left = rng.choice(atoms + (self.unknowns if relation in ORDERS else []))
            self.conditions.append((left, relation, rng.choice(["0", "1", coefficient()])))
        if rng.random() < 0.08:
            equations.append(f"{rng.choice(atoms)}-{coefficient()}")
        self.equations = equations
        self.angles = {s.unknown for s in self.stages if s.form == "angle"}
        self.has_inequality = any(relation in ORDERS for _, relation, _ in self.conditions)

    def __str__(self):
        text = ",\n".join([e + " = 0" for e in self.equations] + [" ".join(c) for c in self.conditions])
        for stage in self.stages:
            if stage.scale:
                text = re.sub(rf"\b{stage.unknown}\b", f"({stage.unknown}*10^({stage.scale}))", text)
        return text

    def solutions(self, values):
        points = [values]
        for stage in self.stages:
            points = [longer for point in points for longer in stage.extend(point)]
        return [
            {s.unknown: p[s.unknown] / mp.mpf(10) ** s.scale for s in self.stages}
            for p in points
            if self.holds(p)
        ]

    def holds(self, point):
        try:
            return all(evaluate(e, point) == 0 for e in self.equations) and all(
                self.meets(point, *c) for c in self.conditions
            )
        except ZeroDivisionError:
            return False

    def meets(self, point, left, relation, right):
        """An inequality holds only at a real point where both of its sides are real."""
        a, b = evaluate(left, point), evaluate(right, point)
        if relation == "!=":
            return snap(a - b) != 0
        real = not (a.imag or b.imag or any(point[v].imag for v in self.unknowns))
        return real and ORDERS[relation](snap(a - b).real, 0)
