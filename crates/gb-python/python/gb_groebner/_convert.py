"""From the caller's polynomials to terms and back, through SymPy only where it is needed."""

from collections.abc import Sequence
from typing import Any

from . import _arguments, _native, _text
from ._errors import NO_VARIABLE, InputError, note
from ._ring import Ring, Terms, are_whole, has_sympy


def system(
    F: Any,
    given: Sequence[Any],
    field: str | None,
    order: str,
    options: dict[str, Any],
    timeout: float | None,
) -> tuple[Ring, list[Terms], bool, str]:
    """The ring, the polynomials, whether the answer is to be in Polys, and the order."""
    items, named = _arguments.items(F), options.pop("named", False)
    gens = _arguments.generators(given, items)
    if order == "file" and not isinstance(F, str):
        raise InputError("order='file' needs one string that holds a whole file")
    if _arguments.are_strings(items):
        ring, polynomials, order = _strings(
            F if isinstance(F, str) else items, gens, field, order, named, timeout
        )
        if not options:
            return ring, polynomials, False, order
        if not has_sympy():
            raise InputError(f"the option `{next(iter(options))}` needs SymPy")
        items = [
            published(terms, Ring(ring.gens, general=ring.general), as_poly=False) for terms in polynomials
        ]
        field = str(ring.modulus) if ring.modulus else None
        gens = ring.gens if gens or isinstance(F, str) else ()
    from . import _sympy

    return *_sympy.read(items, gens, {**options, "modulus": int(field)} if field else options, named), order


def _order(system: _native.System, asked: str) -> str:
    """The order to use, with a note if the file declares another."""
    try:
        declared = system.order()
    except InputError as error:
        if asked == "file":
            raise
        note(f"{error}, so it is {asked}")
        return asked
    if asked == "file" and declared is None:
        note("order='file' is not used: the input declares no order, so it is lex")
    elif asked != "file" and declared not in (None, asked):
        note(f"the order is {asked}, not the input's {declared}: pass order='file' for that")
    return (declared or "lex") if asked == "file" else asked


def _strings(
    source: str | list[str],
    gens: tuple[Any, ...],
    field: str | None,
    order: str,
    named: bool,
    timeout: float | None,
) -> tuple[Ring, list[Terms], str]:
    names = [str(gen) for gen in gens]
    if isinstance(source, str):
        system = _text.system(source, names, field, named=named)
        order = _order(system, order)
        if system.is_boolean():
            raise InputError("the Boolean ring is not supported: pass modulus=2, and add each x**2 + x")
        names, polynomials, modulus = system.variables(), system.polynomials(timeout), system.characteristic()
        generators, are_parameters = system.generators()
        if generators:
            if not (are_parameters and has_sympy()):
                raise InputError("give an extension or parameters by SymPy's expressions and domains")
            from . import _sympy

            ring = _sympy.with_parameters(gens or _arguments.generators(names), generators, modulus)
            return ring, [ring.from_native(terms) for terms in polynomials], order
    else:
        (names, polynomials), modulus = _text.read(source, names, named), int(field or 0)
    if not names:
        if has_sympy():
            from . import _sympy

            raise _sympy.no_variable()
        raise InputError(NO_VARIABLE)
    integers = not modulus and are_whole(polynomials)
    return Ring(gens or _arguments.generators(names), modulus, integers), polynomials, order


def polynomial(item: Any, ring: Ring) -> Terms:
    found = item if has_sympy() else _arguments.items([item])[0]
    if not isinstance(found, str):
        from . import _sympy

        return _sympy.read_one(found, ring)
    if ring.general:
        raise InputError("over this domain, give the polynomial as an expression")
    _, polynomials = _text.read([found], [str(gen) for gen in ring.gens])
    if len(polynomials) != 1:
        raise InputError(f"expected one polynomial, but found {len(polynomials)}")
    return polynomials[0]


def published(terms: Terms, ring: Ring, as_poly: bool) -> Any:
    if not (as_poly or has_sympy()):
        return _text.write(terms, ring)
    from . import _sympy

    return _sympy.poly(terms, ring) if as_poly else _sympy.expression(terms, ring)
