"""From the caller's polynomials to terms and back, through SymPy only where it is needed."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from . import _arguments, _native, _text
from ._errors import InputError
from ._ring import Ring, Terms, are_whole, has_sympy


def system(
    F: Any, given: Sequence[Any], field: str | None, options: dict[str, Any]
) -> tuple[Ring, list[Terms], bool]:
    """The ring, the polynomials, and whether the answer is to be in Polys."""
    items = _arguments.items(F)
    gens = _arguments.generators(given, items)
    if _arguments.are_strings(items):
        ring, polynomials = _strings(F if isinstance(F, str) else items, gens, field)
        if not options:
            return ring, polynomials, False
        if not has_sympy():
            raise InputError(f"the option `{next(iter(options))}` needs SymPy")
        items = [published(terms, Ring(ring.gens), as_poly=False) for terms in polynomials]
        field = str(ring.modulus) if ring.modulus else None
        gens = ring.gens if gens or isinstance(F, str) else ()
    from . import _sympy

    return _sympy.read(items, gens, {**options, "modulus": int(field)} if field else options)


def _strings(source: str | list[str], gens: tuple[Any, ...], field: str | None) -> tuple[Ring, list[Terms]]:
    names = [str(gen) for gen in gens]
    if isinstance(source, str):
        system = _native.System(source, names or None, field, Fraction(0), None)
        if system.is_boolean():
            raise InputError("the Boolean ring is not supported: pass modulus=2, and add each x**2 + x")
        names, polynomials, modulus = system.variables(), system.polynomials(), system.characteristic()
    else:
        (names, polynomials), modulus = _text.read(source, names), int(field or 0)
    if not names:
        raise InputError("the polynomials have no variable: give the generators")
    return Ring(
        gens or _arguments.generators(names), modulus, not modulus and are_whole(polynomials)
    ), polynomials


def polynomial(item: Any, ring: Ring) -> Terms:
    found = item if has_sympy() else _arguments.items([item])[0]
    if not isinstance(found, str):
        from . import _sympy

        return _sympy.read_one(found, ring)
    _, polynomials = _text.read([found], [str(gen) for gen in ring.gens])
    if len(polynomials) != 1:
        raise InputError(f"expected one polynomial, but found {len(polynomials)}")
    return polynomials[0]


def published(terms: Terms, ring: Ring, as_poly: bool) -> Any:
    if not (as_poly or has_sympy()):
        return _text.write(terms, ring)
    from . import _sympy

    return _sympy.poly(terms, ring) if as_poly else _sympy.expression(terms, ring)
