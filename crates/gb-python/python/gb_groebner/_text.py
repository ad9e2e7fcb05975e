"""Polynomials to and from text, without SymPy. Strings are parsed, never evaluated."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from . import _native
from ._errors import InputError, note
from ._ring import Ring, Terms

_LETTERS = {letter: rank for rank, letter in enumerate("xyzpqrstuvwabcdefghijklmno")}


def rank(name: str) -> tuple[int, str, int]:
    """Where SymPy puts a generator of this name."""
    stem = name.rstrip("0123456789")
    return _LETTERS.get(stem, len(_LETTERS)), stem, int(name[len(stem) :] or 0)


def joined(equations: Sequence[str]) -> str:
    """One text, whose first polynomial is an extra zero: it keeps the others from passing for a header."""
    if not all(equation.strip() for equation in equations):
        raise InputError("an empty string is not a polynomial")
    # A lone name above a lone number would be refused as a misplaced header.
    bracketed = (f"({equation})" if equation.strip().isdigit() else equation for equation in equations)
    return "\n;\n".join(["0 = 0", *bracketed, ""])


def system(
    text: str,
    names: Sequence[str] = (),
    field: str | None = None,
    radius: Fraction = Fraction(0),
    named: bool = False,
    timeout: float | None = None,
    parameters: Sequence[str] = (),
) -> _native.System:
    """Reads the text, and gives each of the reader's notes as a warning."""
    found = _native.System(text, list(names) or None, field, radius, bool(named), timeout, list(parameters))
    for remark in found.notes():
        note(remark)
    return found


def read(
    equations: Sequence[str], names: Sequence[str], named: bool = False
) -> tuple[list[str], list[Terms]]:
    """The variables and the rational polynomials. With no `names`, those that occur, in SymPy's order."""
    # The reader wants a variable, though constants are valid beside SymPy expressions.
    text = joined([*equations, "0" if names else "0*gb_unused"])
    whole = system(text, names, named=named)
    found, polynomials = whole.variables(), whole.polynomials(None)[1:-1]
    if names:
        return found, polynomials
    used = {i for terms in polynomials for monomial, _ in terms for i, power in enumerate(monomial) if power}
    places = sorted(used, key=lambda i: rank(found[i]))
    moved = [[(tuple(m[i] for i in places), c) for m, c in terms] for terms in polynomials]
    return [found[i] for i in places], moved


def number(value: Fraction) -> str:
    # `str` refuses integers of over 4300 digits.
    numerator = f"{Decimal(value.numerator):f}"
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator):f}"


def write(terms: Terms, ring: Ring) -> str:
    """The polynomial in Python's syntax."""
    parts = []
    for monomial, residue in terms:
        coefficient = ring.representative(residue)
        factors = [gen if e == 1 else f"{gen}**{e}" for gen, e in zip(ring.gens, monomial, strict=True) if e]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, number(abs(coefficient)))
        parts.append(("-" if coefficient < 0 else "") + "*".join(factors))
    return " + ".join(parts).replace("+ -", "- ") or "0"
