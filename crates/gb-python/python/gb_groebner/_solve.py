"""`solve`: every form of input becomes one text for the library's reader."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from . import _arguments, _native, _text
from ._assumptions import Assumptions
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

    Symbols that are not among the `gens` are parameters: the solutions are then only counted, for almost
    all of their values. A symbol's assumption, such as `positive=True`, is applied or else warned of.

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
    parameters: dict[str, Any] = {}
    if isinstance(F, str):
        text, names = F, [str(gen) for gen in gens]
    elif _arguments.are_strings(items):
        text = _text.joined(items)
        names = [str(gen) for gen in gens] or sorted(_variables(text, named), key=_text.rank)
    else:
        text, names, gens, parameters = _from_sympy(items, gens, int(field or 0), named)
    system = _system(text, names, list(parameters), field, blanket, named, timeout)
    generators, are_parameters = system.generators()
    flags = {
        "sensitivity": sensitivity,
        "exact": exact,
        "components": components,
        "proof": proof,
    }
    choices = {"digits": digits, **{name: bool(flag) for name, flag in flags.items()}}
    gens, assumed, answer = gens or _arguments.generators(system.variables()), Assumptions(bool(real)), None
    if not (system.characteristic() or generators):
        unknowns = dict(zip(system.variables(), gens, strict=True))
        wanted = Assumptions.of(unknowns, items, bool(real), may_add=not isinstance(F, str))
        # Where conditions are refused, as on infinitely many solutions, a warning beats having no answer.
        with suppress(InputError, UndecidedError):
            if wanted.conditions:
                whole = text + _text.joined(wanted.conditions)
                narrowed = _native.System(whole, names, field, blanket, bool(named), timeout)
                answer = narrowed.solve({**choices, "real": wanted.real}, timeout)
        is_decided = answer is not None and answer["undecided"] is None
        assumed, answer = (wanted, answer) if is_decided else (Assumptions(wanted.real), None)
    answer = answer or system.solve({**choices, "real": assumed.real}, timeout)
    assumed.warn_of_the_rest(gens, list(parameters.values()), real_values=False)
    solutions = Solutions(answer, gens, system.characteristic())
    if answer["undecided"] is not None:
        error = UndecidedError(f"undecided: {answer['undecided']}")
        error.unproved = solutions.unproved
        raise error
    listed = solutions if solutions.isolated is None else solutions.isolated
    if are_parameters:
        advice = ["`groebner` gives formulas for them, and a `Solver` numbers"] * (solutions.dimension == 0)
        warnings.warn("; ".join(solutions._heading[:1] + advice), RuntimeWarning, stacklevel=2)
    elif not (listed.is_complete and all(solution.is_certified for solution in listed)):
        advice = ["components=True lists the parts"] * (answer["splittable"] and not components)
        warnings.warn("; ".join(listed._heading + advice), RuntimeWarning, stacklevel=2)
    return solutions


def _variables(text: str, named: bool) -> list[str]:
    return _text.system(text, named=named).variables()


def _system(
    text: str,
    names: list[str],
    parameters: list[str],
    field: str | None,
    radius: Fraction,
    named: bool,
    timeout: float | None,
) -> _native.System:
    """The system in the unknowns `names`, with `parameters` and any further symbols of the text."""
    try:
        return _text.system(text, names, field, radius, named, timeout, parameters)
    except InputError:
        # Only the reader knows the symbols of a string, and only an unlisted one is worth reading again for.
        symbols = []
        with suppress(InputError):
            symbols = _native.System(text, None, None, radius, bool(named), timeout).variables()
        further = [name for name in symbols if name not in names + parameters]
        if not (names and further):
            raise
    return _text.system(text, names, field, radius, named, timeout, parameters + further)


def _from_sympy(
    items: Sequence[Any], gens: tuple[Any, ...], modulus: int, named: bool
) -> tuple[str, list[str], tuple[Any, ...], dict[str, Any]]:
    """The text, its names for the unknowns, the unknowns, and the parameters by their names there."""
    from ._equations import Equations

    equations = Equations(items, gens, modulus, is_open=True)
    text = _text.joined(equations.lines)
    unknowns = {equations.names[symbol]: symbol for symbol in equations.unknowns()}
    if gens:
        names = [equations.names[gen] for gen in gens]
        return text, names, gens, {name: symbol for name, symbol in unknowns.items() if name not in names}
    if any(isinstance(item, str) for item in items):
        if any(name != str(symbol) for symbol, name in equations.names.items()):
            raise InputError("beside strings, the symbols must have plain, distinct names")
        unknowns = {name: unknowns.get(name, name) for name in _variables(text, named)}
    if not unknowns:
        raise InputError("the equations have no unknown")
    names = sorted(unknowns, key=lambda name: _text.rank(str(unknowns[name])))
    return text, names, _arguments.generators([unknowns[name] for name in names]), {}
