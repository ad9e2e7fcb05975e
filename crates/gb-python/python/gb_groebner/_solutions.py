"""The result of `solve`."""

import math
import operator
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any, overload

from . import _exact
from ._exact import Component, Representation
from ._ring import has_sympy

if TYPE_CHECKING:
    from ._native import _Answer, _Point


def _nearest(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _rounded_radius(real: Fraction, imaginary: Fraction, radius: Fraction) -> float:
    """A radius about the rounded midpoint that still holds the disc."""
    try:
        bound = radius + sum(abs(part - Fraction(float(part))) for part in (real, imaginary))
        return float(bound) if float(bound) >= bound else math.nextafter(float(bound), math.inf)
    except OverflowError:
        return math.inf


def _array(values: Any, shape: tuple[int, ...], modulus: int, dtype: Any, copy: bool | None) -> Any:
    import numpy

    if copy is False:
        raise ValueError("solutions cannot become an array without a copy")
    if modulus and any(isinstance(value, str) for value in numpy.ravel(numpy.array(values, object))):
        modulus = 2**64
    default = numpy.complex128 if not modulus else numpy.uint64 if modulus < 2**64 else object
    return numpy.array(values, dtype=default if dtype is None else dtype).reshape(shape)


@Mapping.register
class Solution:
    """One of some `Solutions`. A coordinate is found by its position, its unknown, or the unknown's name.

    It iterates over its coordinates, and also serves as a mapping, as in `dict(s)` and `expr.subs(s)`.
    """

    __module__ = "gb_groebner"

    def __init__(
        self, point: "_Point", cells: list[str], gens: tuple[Any, ...], modulus: int, names: list[str]
    ) -> None:
        self._discs, self._residues, self._multiplicity, self._real, self._certified = point[:5]
        self._may_be_real, self._shares, self._names = point[5], point[6], names
        self._exact = point[7]
        self._representation: Representation | None = None
        self._cells, self._gens, self._modulus = cells, gens, modulus

    @property
    def point(self) -> tuple[complex, ...]:
        """The coordinates: floats if the solution is real, integers modulo a prime, or else complex."""
        if self._modulus:
            return tuple(self._residues)
        return tuple(
            _nearest(a) if self._real else complex(_nearest(a), _nearest(b)) for a, b, _ in self._discs
        )

    @property
    def radii(self) -> tuple[float, ...]:
        """How far each true coordinate can be from `point`, rounding included."""
        return tuple(_rounded_radius(*disc) for disc in self.discs)

    @property
    def discs(self) -> tuple[tuple[Fraction, Fraction, Fraction], ...]:
        """The real part, imaginary part and radius of each coordinate, with all their digits."""
        return tuple(self._discs or [(Fraction(value), Fraction(0), Fraction(0)) for value in self._residues])

    @property
    def multiplicity(self) -> int | None:
        """How many solutions coincide here, or None if the dimension is positive."""
        return self._multiplicity

    @property
    def is_real(self) -> bool:
        """Whether the solution is proved to be real whenever the uncertain coefficients are."""
        return self._real

    @property
    def exact(self) -> tuple[Any, ...] | None:
        """The coordinates as SymPy numbers, if `solve` was asked for them.

        One that is no fraction and needs more than a square root is a rational function of a `CRootOf`.
        """
        if self._modulus:
            return self.point
        if self._exact is None:
            return None
        forms, parameter = self._exact
        others: Sequence[Any] = []
        if not all(forms) and self._representation and parameter:
            others = self._representation.point(parameter)
        return tuple(_exact.closed_form(*form) if form else others[k] for k, form in enumerate(forms))

    @property
    def may_be_real(self) -> bool:
        """False if the solution is proved not to be real."""
        return self._may_be_real

    @property
    def sensitivity(self) -> dict[Any, dict[str, float]] | None:
        """For each unknown, each measurement's share of its radius, if `solve` was asked for that.

        The shares are of first order, and one that is zero is left out.
        """
        if self._shares is None:
            return None
        found: dict[Any, dict[str, float]] = {gen: {} for gen in self._gens}
        for shares, row in zip(found.values(), self._shares, strict=True):
            for name, share in zip(self._names, row, strict=True):
                if share:
                    shares[name] = shares.get(name, 0.0) + share
        return found

    @property
    def is_certified(self) -> bool:
        """Whether a solution is proved to be here, for every value of the uncertain coefficients."""
        return self._certified

    def __len__(self) -> int:
        return len(self._gens)

    def __iter__(self) -> Iterator[complex]:
        return iter(self.point)

    def keys(self) -> tuple[Any, ...]:
        """The unknowns."""
        return self._gens

    def values(self) -> tuple[complex, ...]:
        """The coordinates."""
        return self.point

    def items(self) -> list[tuple[Any, complex]]:
        """Each unknown with its coordinate."""
        return list(zip(self._gens, self.point, strict=True))

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return self.point[key]
        if hasattr(key, "__index__"):
            return self.point[operator.index(key)]
        keys = [str(gen) for gen in self._gens] if isinstance(key, str) else self._gens
        if keys.count(key) != 1:
            raise KeyError(key)
        return self.point[keys.index(key)]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return _array(self.point, (len(self),), self._modulus, dtype, copy)

    def __repr__(self) -> str:
        return ", ".join(f"{gen} = {cell}" for gen, cell in zip(self._gens, self._cells, strict=False))


@dataclass(frozen=True)
class Unproved:
    """A solution that could not be certified. `point` is an estimate, with no bound on its error.

    `measurement` names the one that matters most, if the uncertainty is known to be the cause.
    """

    __module__ = "gb_groebner"

    point: tuple[complex, ...]
    reason: str
    measurement: str | None


def _components(answer: "_Answer", gens: tuple[Any, ...]) -> tuple[Component, ...]:
    unknowns = dict(zip(answer["variables"], gens, strict=True))
    return tuple(
        Component(
            len(free),
            degree,
            tuple(unknowns[name] for name in free),
            tuple(_exact.expression(f, gens) for f in equations) if has_sympy() else tuple(text),
        )
        for degree, free, equations, text in answer["components"]
    )


class Solutions(Sequence[Solution]):
    """What `solve` returns, real solutions first. As a NumPy array it has a row for each."""

    __module__ = "gb_groebner"

    def __init__(self, answer: "_Answer", gens: tuple[Any, ...], modulus: int) -> None:
        self._gens, self._modulus = gens, modulus
        self._dimension, self._degree, self._complete = (
            answer["dimension"],
            answer["degree"],
            answer["complete"],
        )
        self._heading, rows, self._remarks = answer["text"]
        self._isolated = None if answer["isolated"] is None else Solutions(answer["isolated"], gens, modulus)
        self._components = _components(answer, gens)
        if self._isolated is not None and self._dimension:
            # The rows are those of the isolated solutions.
            rows, self._remarks = [], repr(self._isolated).splitlines()[1:]
        names = answer["measurements"]
        self._list = [
            Solution(point, row, gens, modulus, names)
            for point, row in zip(answer["points"], rows, strict=True)
        ]
        exact = {count: Representation(f, numerators) for count, f, numerators in answer["representations"]}
        for solution in self._list:
            solution._representation = exact.get(solution.multiplicity or 0)
        self._unproved = tuple(
            Unproved(
                tuple(complex(_nearest(a), _nearest(b)) for a, b, _ in discs),
                reason,
                None if measurement is None else names[measurement],
            )
            for discs, reason, measurement in answer["unproved"]
        )

    @property
    def gens(self) -> tuple[Any, ...]:
        """The unknowns, in the order of the coordinates."""
        return self._gens

    @property
    def dimension(self) -> int:
        """The dimension of the set of solutions, or -1 if it is empty, for almost all measured values."""
        return -1 if self._dimension is None else self._dimension

    @property
    def degree(self) -> int:
        """The degree of the ideal: in dimension 0, the number of solutions with multiplicity."""
        return self._degree

    @property
    def is_complete(self) -> bool:
        """Whether every isolated solution, for every value of the measurements, was found."""
        return self._complete

    @property
    def components(self) -> tuple[Component, ...]:
        """The parts of positive dimension, the greatest first, if `solve` was asked for them."""
        return self._components

    @property
    def isolated(self) -> "Solutions | None":
        """The solutions that lie on no part, if `solve` was asked for the components."""
        return self._isolated

    @property
    def unproved(self) -> tuple[Unproved, ...]:
        """The solutions that could not be certified. They are not in the list."""
        return self._unproved

    @property
    def radii(self) -> tuple[tuple[float, ...], ...]:
        """The radii of each solution."""
        return tuple(solution.radii for solution in self)

    def __len__(self) -> int:
        return len(self._list)

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | list[Solution]:
        return self._list[index]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        points = [solution.point for solution in self]
        return _array(points, (len(self), len(self._gens)), self._modulus, dtype, copy)

    def _table(self) -> list[list[str]]:
        if not self._list:
            return []
        rows = [solution._cells for solution in self]
        return [[*map(str, self._gens), "multiplicity"][: len(rows[0])], *rows]

    def __repr__(self) -> str:
        rows = [[cell if cell.startswith("-") else f" {cell}" for cell in row] for row in self._table()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join(self._heading + table + self._remarks)

    def _latex(self, printer: Any) -> str:
        def typeset(cell: str) -> str:
            return re.sub(r"e([-+]?\d+)", r" \\cdot 10^{\1}", cell).replace("±", r"\pm")

        names, *rows = self._table() or [[]]
        if not rows:
            return f"\\text{{{self._heading[0].partition(',')[0]}}}"
        heads = [*map(printer._print, self._gens), r"\text{multiplicity}"][: len(names)]
        lines = r" \\ ".join(" & ".join(map(typeset, row)) for row in rows)
        return rf"\begin{{array}}{{{'l' * len(names)}}}{' & '.join(heads)} \\ \hline {lines}\end{{array}}"

    def _repr_html_(self) -> str:
        def row(index: int, cells: list[str]) -> str:
            tag = "td" if index else "th"
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        rows = "".join(row(*pair) for pair in enumerate(self._table()))
        heading = "".join(f"<p>{escape(line)}</p>" for line in self._heading)
        remarks = escape("\n".join(self._remarks).strip())
        return heading + (rows and f"<table>{rows}</table>") + (remarks and f"<pre>{remarks}</pre>")
