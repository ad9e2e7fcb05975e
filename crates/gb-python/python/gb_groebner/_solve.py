"""`solve`: every form of input becomes one text for the library's reader."""

import warnings
from collections.abc import Sequence
from typing import Any

from . import _arguments, _text
from ._errors import InputError, LimitError, UndecidedError
from ._solutions import Solutions


def solve(
    F: Any,
    *gens: Any,
    real: bool = False,
    digits: int = 10,
    radius: Any = 0,
    modulus: Any = None,
    named: bool = False,
    timeout: float | None = None,
    sensitivity: bool = False,
    exact: bool = False,
    components: bool = False,
    proof: bool = False,
) -> Solutions:
    """Every complex solution of the equations `F`, each in discs that are proved to hold it.

    `F`, `gens` and `named` are as for `groebner`. Coefficients may also be complex or uncertain: a
    `Measurement`, or `(1.5 +/- 0.01)` in a string. Decimals are exact, unless `radius` gives each
    that uncertainty. `real` leaves out solutions that are proved not to be real; `digits` asks for
    that many significant digits; `modulus` for the points of a prime field; `timeout` is in seconds.
    `sensitivity` finds each measurement's share of each radius. `exact` gives each solution its `exact`
    coordinates. `components` splits infinitely many solutions into `components` and `isolated` ones. With
    `proof` the count of the solutions rests on no random choice.

    Gives a RuntimeWarning if the list is not complete or not certified. If there are solutions but none
    is certified, raises `UndecidedError`, whose `unproved` has their estimates.
    """
    field, blanket = _arguments.field(modulus, F), _arguments.radius(radius)
    if _arguments.positive(digits, "digits") >= 2**32:
        raise LimitError("digits must be below 2**32")
    items = _arguments.items(F)
    if _arguments.is_basis(F) and not gens:
        # A generator that no element holds is an unknown all the same.
        gens = tuple(sorted(F.gens, key=lambda gen: _text.rank(str(gen))))
    gens = _arguments.generators(gens, items)
    if isinstance(F, str):
        text, names = F, [str(gen) for gen in gens]
    elif _arguments.are_strings(items):
        text = _text.joined(items)
        names = [str(gen) for gen in gens] or sorted(_variables(text, named), key=_text.rank)
    else:
        text, names, gens = _from_sympy(items, gens, int(field or 0), named)
    system = _text.system(text, names, field, blanket, named, timeout)
    flags = {
        "real": real,
        "sensitivity": sensitivity,
        "exact": exact,
        "components": components,
        "proof": proof,
    }
    answer = system.solve({"digits": digits, **{name: bool(flag) for name, flag in flags.items()}}, timeout)
    solutions = Solutions(answer, gens or _arguments.generators(system.variables()), system.characteristic())
    if answer["undecided"] is not None:
        error = UndecidedError(f"undecided: {answer['undecided']}")
        error.unproved = solutions.unproved
        raise error
    listed = solutions if solutions.isolated is None else solutions.isolated
    if not (listed.is_complete and all(solution.is_certified for solution in listed)):
        advice = ["components=True lists the parts"] * (answer["splittable"] and not components)
        warnings.warn("; ".join(listed._heading + advice), RuntimeWarning, stacklevel=2)
    return solutions


def _variables(text: str, named: bool) -> list[str]:
    return _text.system(text, named=named).variables()


def _from_sympy(
    items: Sequence[Any], gens: tuple[Any, ...], modulus: int, named: bool
) -> tuple[str, list[str], tuple[Any, ...]]:
    """The text, its names for the unknowns, and the unknowns."""
    from ._equations import Equations

    equations = Equations(items, gens, modulus)
    text = _text.joined(equations.lines)
    unknowns = {equations.names[symbol]: symbol for symbol in equations.unknowns()}
    if gens:
        return text, list(unknowns), gens
    if any(isinstance(item, str) for item in items):
        if any(name != str(symbol) for symbol, name in equations.names.items()):
            raise InputError("beside strings, the symbols must have plain, distinct names")
        unknowns = {name: unknowns.get(name, name) for name in _variables(text, named)}
    if not unknowns:
        raise InputError("the equations have no unknown")
    names = sorted(unknowns, key=lambda name: _text.rank(str(unknowns[name])))
    return text, names, _arguments.generators([unknowns[name] for name in names])
