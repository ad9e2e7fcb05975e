"""`Solver`: one model, many rows of measurements."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _arguments, _native, _text
from ._assumptions import Assumptions
from ._errors import InputError, LimitError, UndecidedError


@dataclass(frozen=True, eq=False)
class SolvedRows:
    """What a `Solver` returns: NumPy arrays, with the rows on the first axis.

    The solutions of a row are on the second, real ones first. Past the row's `counts` the numbers are NaN,
    the multiplicities 0 and the flags false. The unknowns `gens` are on the third.
    """

    __module__ = "gb_groebner"

    gens: tuple[Any, ...]
    points: Any
    #: How far each true coordinate can be from `points`.
    radii: Any
    counts: Any
    multiplicities: Any
    is_real: Any
    may_be_real: Any
    is_certified: Any
    is_complete: Any
    #: For each row, why it is not complete, not certified or not answered; or None.
    notes: list[str | None]

    def __len__(self) -> int:
        return len(self.notes)

    def __repr__(self) -> str:
        found, complete = self.counts.sum(), self.is_complete.sum()
        return f"<{found} solutions in {self.gens} for {len(self)} rows, of which {complete} are complete>"


class Solver:
    """A model that is prepared once, and then solved for many values of its `parameters`.

    `equations` are as for `solve`, and so are `real`, `digits` and `named`. A parameter is a symbol, a
    name, or a `Measurement`, whose radius then holds for the rows that give none. So does that of its
    `let` in a string. Assumptions are applied or warned of, as by `solve`.

    A `Solver` may be shared among threads. It needs NumPy.
    """

    __module__ = "gb_groebner"

    def __init__(
        self,
        equations: Any,
        unknowns: Any,
        parameters: Any,
        *,
        real: bool = False,
        digits: int = 10,
        named: bool = False,
    ) -> None:
        if _arguments.positive(digits, "digits") >= 2**32:
            raise LimitError("digits must be below 2**32")
        items, self._parameters = _arguments.items(equations), tuple(_arguments.listed([parameters]))
        self._gens = _arguments.generators([unknowns], items)
        if not self._gens or not self._parameters:
            raise InputError("a Solver needs at least one unknown and one parameter")
        if _arguments.are_strings(items) and _arguments.are_strings(self._parameters):
            self._text = equations if isinstance(equations, str) else _text.joined(items)
            self._names, self._keys = [str(gen) for gen in self._gens], list(self._parameters)
            symbols: list[Any] = []
        else:
            from ._equations import Equations

            written = Equations(items, self._gens, 0, self._parameters)
            self._text, self._keys = _text.joined(written.lines), written.parameter_names
            self._names, symbols = [written.names[gen] for gen in self._gens], written.parameters
        flags = dict.fromkeys(["sensitivity", "exact", "components", "proof"], False)
        by_name = dict(zip(self._names, self._gens, strict=True))
        assumed = Assumptions.of(by_name, items, bool(real), may_add=not isinstance(equations, str))
        self._choices, self._named = {"real": assumed.real, "digits": digits, **flags}, bool(named)
        self._undefined = [
            key for key in self._keys if not re.search(rf"\blet\s+{re.escape(key)}\s*=", self._text)
        ]
        self._is_scaled, plain, typical = not self._undefined, self._text, [1.0] * len(self._keys)
        self._text += _text.joined(assumed.conditions) if assumed.conditions else ""
        try:
            self._prepared = self._prepare(typical)
        except (InputError, UndecidedError):
            if not assumed.conditions:
                raise
            self._text, assumed = plain, Assumptions(assumed.real)
            self._prepared = self._prepare(typical)
        assumed.warn_of_the_rest(self._gens, symbols, real_values=True)

    def _prepare(self, typical: list[float]) -> _native.Solver:
        values = dict(zip(self._keys, typical, strict=True))
        lets = "".join(
            f"let {key} = {_text.number(Fraction(repr(values[key])))}\n" for key in self._undefined
        )
        return _native.Solver(lets + self._text, self._names, self._keys, self._named, self._choices)

    @property
    def gens(self) -> tuple[Any, ...]:
        """The unknowns, in the order of the coordinates."""
        return self._gens

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The parameters, in the order of an array's columns."""
        return self._parameters

    def solve(
        self, rows: Any, radius: Any = None, *, threads: int = 0, timeout: float | None = None
    ) -> SolvedRows:
        """Every solution for each of the `rows`, with the promises of `solve`.

        `rows` is an array with a column for each parameter; or a data frame or dictionary, whose columns
        NAME and NAME_radius are used. `radius` is one uncertainty for all, or one for each parameter, or
        an array like `rows`. `threads=0` uses all cores. Gives a RuntimeWarning if a row is not complete.
        """
        import numpy

        values, radii = self._arrays(rows, radius)
        finite = numpy.isfinite(values).all(axis=1)
        if not self._is_scaled and finite.any():
            # Only now is it known how large the parameters are.
            self._prepared, self._is_scaled = self._prepare(values[finite.argmax()].tolist()), True
        threads = threads and _arguments.positive(threads, "threads")
        arrays, notes = self._prepared.solve(values.tobytes(), radii.tobytes(), threads, timeout)
        widths = (2, 4, 3 * len(self._gens))
        facts, flags, discs = (
            numpy.frombuffer(a).reshape(-1, n) for a, n in zip(arrays, widths, strict=True)
        )
        counts, complete = facts[:, 0].astype(int), facts[:, 1] > 0
        listed = numpy.arange(counts.max(initial=0)) < counts[:, None]

        def padded(entries: Any, filler: Any) -> Any:
            array = numpy.full(listed.shape + entries.shape[1:], filler, entries.dtype)
            array[listed] = entries
            return array

        if not complete.all():
            first = int(complete.argmin())
            warning = (
                f"{(~complete).sum()} of {len(notes)} rows are not complete; row {first}: {notes[first]}"
            )
            warnings.warn(warning, RuntimeWarning, stacklevel=2)
        points, radii = (
            padded(discs[:, 0::3] + 1j * discs[:, 1::3], numpy.nan),
            padded(discs[:, 2::3], numpy.nan),
        )
        real, maybe, certified = (padded(flags[:, k] > 0, False) for k in (1, 2, 3))
        multiplicities = padded(flags[:, 0].astype(int), 0)
        return SolvedRows(
            self._gens, points, radii, counts, multiplicities, real, maybe, certified, complete, notes
        )

    __call__ = solve

    def _arrays(self, rows: Any, radius: Any) -> tuple[Any, Any]:
        """The values and the radii, row by row. A radius of NaN keeps the model's."""
        import numpy

        stated: dict[int, Any] = {}
        if (
            isinstance(rows, Mapping)
            or hasattr(rows, "columns")
            or getattr(getattr(rows, "dtype", None), "names", None)
        ):
            keys = (
                rows
                if isinstance(rows, Mapping)
                else rows.columns
                if hasattr(rows, "columns")
                else rows.dtype.names
            )
            columns, names = {str(key).strip(): key for key in keys}, [str(p) for p in self._parameters]
            if missing := [name for name in names if name not in columns]:
                raise InputError(f"there is no column `{missing[0]}`")
            stated = {
                k: rows[columns[f"{n}_radius"]] for k, n in enumerate(names) if f"{n}_radius" in columns
            }
            values = _shaped(
                lambda: numpy.column_stack(
                    numpy.broadcast_arrays(*(_floats(rows[columns[n]]) for n in names))
                )
            )
        else:
            values = _floats(rows)
            values = (
                values.reshape(-1, 1)
                if values.ndim < 2 and len(self._keys) == 1
                else numpy.atleast_2d(values)
            )
        if values.shape[1:] != (len(self._keys),):
            raise InputError(f"expected rows of {len(self._keys)} values, but the shape is {values.shape}")

        def radii() -> Any:
            array = numpy.full(values.shape, numpy.nan)
            for place, given in [(..., radius)] * (radius is not None) + [
                ((..., k), r) for k, r in stated.items()
            ]:
                # A missing radius must not pass for the model's.
                entries = numpy.nan_to_num(_floats(given), nan=-1, posinf=-1)
                array[place] = entries.reshape(-1, 1) if place is ... and array.shape[1] == 1 else entries
            return array

        return values, _shaped(radii)


def _shaped(build: Any) -> Any:
    try:
        return build()
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"the shapes do not fit: {error}") from None


def _floats(entries: Any) -> Any:
    """Doubles that print as the entries do."""
    import numpy

    try:
        array = numpy.asarray(entries)
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        is_short = array.dtype.kind == "f" and array.itemsize < 8
        doubles = (array.astype(str) if is_short else array).astype(float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"expected real numbers: {error}") from None
    if array.dtype.kind in "iu" and (abs(doubles) >= 2**53).any():
        raise InputError("an integer has more digits than a float holds")
    return doubles
