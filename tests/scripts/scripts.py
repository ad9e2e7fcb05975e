"""Random scripts in four languages. The generator does not know what they mean: their tools say that."""

import random
import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Language:
    """In a template E is an expression, F a named polynomial, V a variable, N a number, P the field."""

    power: str
    operators: list[str]
    atoms: list[str]
    opening: str
    statements: list[str]
    unknown_calls: list[str]
    systems: list[str]
    call: str
    characteristics: list[int]


SYMPY = Language(
    power="**",
    operators=["+", "-", "*", "*", "/S(2)*", "/-S(4)/2-", "*-", "- -"],
    atoms=["Rational(<N>, 3)", "(7//<N>)", "(-7 % <N>)", "2**2**<N>", "-2**2", "diff(<F>, <V>)", "L[-1]"],
    opening="from sympy import *\nx, y, z = symbols('x y z')\n"
    "n = <N>\nf = x + n\ng = y*z\nL = [f, g]\nM = [z]",
    statements=[
        *["<F> = <V> + <E>", "<F> += <E>", "n = n + 1", "f, g = g, f", "M = L", "M = L[:]", "M = list(L)"],
        *["M.append(<V> - <E>)", "L += [<V> + <E>]", "L = L + M", "L[0] = <V> - <E>", "# syms x; ring r;"],
        *["<F> = <F>.subs(<V>, <E>)", "<F> = <F>.subs({x: <N>, y: z})", "<F> = <F>.diff(<V>, 2) + <V>"],
        *["L = [p*k + <V> for p in M for k in range(<N>, 4) if k != 2] + [g]", "w = 'Solve[x]'"],
        "<F> = sum(<V>**k*k for k in range(1, n + 1))",
    ],
    unknown_calls=["w = gcd(f, g)", "<F> = cancel(<F>*<V>)", "M.reverse()", "w = sorted(M, key=str)"],
    systems=["L", "L + [<F>]", "[f, g - <E>]", "M + L[1:]"],
    call="solve({}, [x, y, z])",
    characteristics=[0],
)

SINGULAR = Language(
    power="^",
    operators=["+", "-", "*", "*", "/2*", "*-", "+ -"],
    atoms=["1/3", "2/3*<V>", "3x2y", "xz", "(7 div <N>)", "(7 mod <N>)", "-2^2", "diff(<F>,<V>)", "var(<N>)"],
    opening="ring r = <P>,(x,y,z),dp;\n"
    "int n = <N>;\npoly f = x+n;\npoly g = yz;\nideal L = f,g;\nideal M = z;",
    statements=[
        *["<F> = <E>;", "<F> = <F>+<E>;", "n++;", "M = L;", "L = L,<E>;", "L = L+M;", "M = M*M;", "M = M^2;"],
        *["L[<N>] = <E>;", "<F> = L[1];", "<F> = subst(<F>,<V>,<E>);", "L = subst(L,x,y,y,<N>);"],
        *["M = jacob(<F>);", "// solve(x); L = 1;", "f,g = g,f;"],
    ],
    unknown_calls=["deg(f);", "<F> = lead(<F>);", "size(L);", "L = simplify(L,2);"],
    systems=["L", "L+M", "ideal(f,g)", "ideal(<E>,<F>)"],
    call="std({});",
    characteristics=[0, 0, 7, 32003],
)

MAXIMA = Language(
    power="^",
    operators=["+", "-", "*", "*", "/2*", "/-3/2-", "*-", "- -"],
    atoms=["1/3", "2^-1", "2^2^<N>", "-2^2", "<V>**2", "diff(<F>, <V>)", "L[1]", "2^-1*3"],
    opening="n: <N>$\nf: x + n$\ng: y*z$\nL: [f, g]$\nM: [z]$",
    statements=[
        *["<F>: <E>$", "<F>: <F> + <E>$", "n: n + 1$", "M: L$", "L: append(L, M)$", "L[1]: <E>$"],
        *["<F>: subst(<E>, <V>, <F>)$", "<F>: subst([x = y, y = <N>], <F>)$", "/* syms x; L: 1 */"],
        *["L: makelist(<V>^k - k, k, 1, n)$", "<F>: sum(k*<V>^k, k, 1, <N>)$", "<F>: expand(<E>)$"],
    ],
    unknown_calls=["w: gcd(f, g)$", "<F>: horner(<F>, x)$", "L: reverse(L)$", "push(f, L)$"],
    systems=["L", "append(L, M)", "[f, g - <E>]"],
    call="algsys({}, [x, y, z]);",
    characteristics=[0],
)

MACAULAY2 = Language(
    power="^",
    operators=["+", "-", "*", "*", "*-", "- -"],
    atoms=["(7//<N>)", "(7 % <N>)", "-2^2", "diff(<V>, <F>)", "L_0", "R_1", "L#-1"],
    opening="R = <P>[x,y,z]\nn = <N>\nf = x + n\ng = y*z\nL = {f, g}\nJ = ideal(z)",
    statements=[
        *["<F> = <V> + <E>", "n = n + 1", "L = L | {<V> - <E>}", "J = ideal L", "J = J + ideal(<V> - <E>)"],
        *["J = J*ideal(x, <F>)", "J = J^2", "<F> = x + sub(<F>, {<V> => <V> + <E>})", "-- solve(x); L = 1"],
        *["L = apply({1, 2}, k -> <V>^k - <F>)", "<F> = sum L", "(f, g) = (g, f)"],
    ],
    unknown_calls=["w = degree f", "<F> = leadTerm <F>", "L = reverse L", "J = trim J"],
    systems=["J", "(J + ideal L)", "ideal(f, g - <E>)", "ideal L"],
    call="gens gb {}",
    characteristics=[0, 0, 7, 32003],
)

LANGUAGES = {"sympy": SYMPY, "singular": SINGULAR, "maxima": MAXIMA, "macaulay2": MACAULAY2}


@dataclass(frozen=True)
class Script:
    body: str
    system: str
    text: str
    characteristic: int


def expression(language: Language, dice: random.Random, depth: int) -> str:
    def operand() -> str:
        if depth and dice.random() < 0.2:
            return f"({expression(language, dice, depth - 1)}){dice.choice(['', language.power + '2'])}"
        powers = [f"<V>{language.power}2", f"-<V>{language.power}<N>"]
        return dice.choice(["<V>", "<V>", "<N>", "n", "<F>", *powers, *dice.sample(language.atoms, 2)])

    return operand() + "".join(
        f" {dice.choice(language.operators)} {operand()}" for _ in range(dice.randrange(3))
    )


def generate(tool: str, seed: int) -> Script:
    language, dice = LANGUAGES[tool], random.Random(f"{tool}{seed}")
    characteristic = dice.choice(language.characteristics)
    field = str(characteristic) if tool != "macaulay2" else f"ZZ/{characteristic}" if characteristic else "QQ"
    choices = {"V": "xyz", "F": "fg", "N": "123", "P": [field]}

    def filled(template: str) -> str:
        template = re.sub("<E>", lambda _: expression(language, dice, 1), template)
        return re.sub("<([VFNP])>", lambda hole: dice.choice(choices[hole[1]]), template)

    kinds = [
        language.unknown_calls if dice.random() < 0.08 else language.statements
        for _ in range(dice.randint(1, 5))
    ]
    body = filled("\n".join([language.opening, *map(dice.choice, kinds)]))
    system = filled(dice.choice(language.systems))
    return Script(body, system, f"{body}\n{language.call.format(system)}\n", characteristic)
