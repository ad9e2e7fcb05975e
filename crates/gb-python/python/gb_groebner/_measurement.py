"""A measured quantity as a SymPy symbol."""

from fractions import Fraction
from typing import Any

try:
    from sympy import Symbol
except ImportError as error:
    raise ImportError("Measurement needs SymPy; in strings, write 'let a = 1.5 +/- 0.01'") from error

from . import _arguments
from ._errors import InputError


class Measurement(Symbol):  # type: ignore[misc]
    """A real quantity within `radius` of `value`, for the SymPy expressions given to `solve`.

    Wherever it occurs, it stands for the same number.
    """

    __slots__ = ("_radius", "_value")
    _value: Fraction
    _radius: Fraction

    def __new__(cls, name: str, value: Any, radius: Any) -> "Measurement":
        if not isinstance(name, str):
            raise InputError("a measurement's name comes first, as in Measurement('a', 1.5, 0.01)")
        # `Symbol.__new__` would return one cached object for each name.
        self: Measurement = Symbol.__xnew__(cls, name)
        self._value, self._radius = _arguments.fraction(value, "the value"), _arguments.radius(radius)
        return self

    @property
    def value(self) -> Fraction:
        """The midpoint."""
        return self._value

    @property
    def radius(self) -> Fraction:
        """The greatest distance of the true value from the midpoint."""
        return self._radius

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self._value, self._radius)

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self._value, self._radius), {}
