"""The forms that arguments may take."""

import operator
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import InputError
from ._ring import has_sympy


def _entries(item: Any) -> list[Any]:
    """The entries of a matrix, of an equation between matrices, or of a conjunction; or else the item."""
    if getattr(item, "is_Equality", False) and getattr(item.lhs, "is_Matrix", False):
        item = item.lhs - item.rhs
    if getattr(item, "is_Matrix", False):
        return list(item.as_explicit() if hasattr(item, "as_explicit") else item)
    return list(item.args) if type(item).__name__ == "And" else [item]


def without_conditions(polys: Any) -> tuple[Any, int]:
    """The polynomials, followed by those that must not vanish, and the number of these."""
    if isinstance(polys, str):
        return polys, 0
    equations, conditions = [], []
    for item in items(polys):
        if isinstance(item, str) and len(sides := re.split("!=|≠", item)) == 2:
            conditions.append(f"({sides[0]}) - ({sides[1]})")
        elif getattr(item, "rel_op", None) == "!=":
            conditions.append(item.lhs - item.rhs)
        else:
            equations.append(item)
    if not all(
        isinstance(item, str) == isinstance(conditions[0], str)
        for item in equations + conditions
        if conditions
    ):
        raise InputError("beside `!=`, give either strings or expressions, and not both")
    return equations + conditions, len(conditions)


def listed(given: Sequence[Any]) -> Sequence[Any]:
    """Symbols that were given one by one, or as one sequence or matrix."""
    if len(given) != 1 or isinstance(given[0], str):
        return given
    if isinstance(given[0], set | frozenset):
        raise InputError("the generators need an order: give a list, not a set")
    return list(given[0]) if isinstance(given[0], Iterable) else _entries(given[0])


def items(polys: Any) -> list[Any]:
    """The equations as a list, of strings alone unless SymPy is needed to read them."""
    if isinstance(polys, bytes | bytearray):
        raise InputError("expected polynomials, but found bytes: decode them")
    try:
        found = [polys] if isinstance(polys, str) or getattr(polys, "is_Matrix", False) else iter(polys)
    except TypeError:
        found = [polys]
    every = [entry for item in found for entry in _entries(item)]
    if all(isinstance(item, str) or type(item) in (int, float, Fraction, Decimal) for item in every):
        return [str(item) for item in every]
    if not has_sympy():
        raise InputError("without SymPy, the polynomials must be strings")
    return every


def are_strings(values: Iterable[Any]) -> bool:
    return all(isinstance(value, str) for value in values)


def generators(gens: Sequence[Any], equations: Sequence[Any] = ()) -> tuple[Any, ...]:
    """The generators, given one by one or as one sequence, with names as SymPy's symbols if possible."""
    gens = listed(gens)
    if has_sympy():
        from . import _sympy

        named = {gen for gen in gens if isinstance(gen, str)}
        gens = _sympy.matched([_sympy.generator(gen) for gen in gens], named, equations)
    elif not are_strings(gens):
        raise InputError("without SymPy, the generators must be strings")
    if len(set(gens)) < len(gens):
        raise InputError(f"a generator is repeated in {tuple(gens)}")
    return tuple(gens)


def positive(value: Any, what: str) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = 0
    if number < 1:
        raise InputError(f"{what} must be a positive integer, not {value!r}")
    return number


def is_basis(value: Any) -> bool:
    """Whether this is a GroebnerBasis, ours or SymPy's."""
    return any(kind.__name__ == "GroebnerBasis" for kind in type(value).__mro__)


def field(modulus: Any, source: Any) -> str | None:
    """The modulus that was asked for, or else the one of `source`, if that is a basis."""
    asked = None if modulus is None else str(positive(modulus, "the modulus"))
    domain = str(source.domain) if is_basis(source) else ""
    own = domain.removeprefix("GF(").removesuffix(")") if domain.startswith("GF(") else None
    if own and asked and own != asked:
        raise InputError(f"the basis is over {domain}, but the modulus is {asked}")
    return own or asked


def fraction(value: Any, what: str) -> Fraction:
    """The number that `value` prints as, so that 0.1 is 1/10."""
    try:
        if hasattr(value, "_mpf_") and has_sympy():
            from . import _sympy

            # SymPy and mpmath print fewer digits than they hold.
            return Fraction(_sympy.decimal(_sympy.checked(value)))
        return Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{what} must be a finite real number, not {value!r}") from None


def radius(value: Any) -> Fraction:
    number = fraction(value, "the radius")
    if number < 0:
        raise InputError("the radius cannot be negative")
    return number
