"""Polynomials as lists of terms, and what is needed to give them back in the caller's form."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from typing import Any, TypeAlias

# A coefficient is a Fraction; over a general domain, an element of its field, or the native parts of one.
Terms: TypeAlias = list[tuple[tuple[int, ...], Any]]


@cache
def has_sympy() -> bool:
    return find_spec("sympy") is not None


def are_whole(polynomials: Iterable[Terms]) -> bool:
    return all(coefficient.denominator == 1 for terms in polynomials for _, coefficient in terms)


@dataclass(frozen=True)
class Ring:
    """A polynomial ring. The generators are SymPy expressions, or names if SymPy is missing."""

    gens: tuple[Any, ...]
    modulus: int = 0
    integers: bool = False
    symmetric: bool = True
    #: The `Domain`, if it has parameters or algebraic numbers.
    general: Any = None

    @property
    def line(self) -> str:
        """The field, for the native module."""
        return str(self.general.line if self.general else self.modulus)

    def to_native(self, terms: Terms) -> Terms:
        return [(m, self.general.to_native(c)) for m, c in terms] if self.general else terms

    def from_native(self, terms: Terms) -> Terms:
        return [(m, self.general.from_native(parts)) for m, parts in terms] if self.general else terms

    def __str__(self) -> str:
        return f"GF({self.modulus})" if self.modulus else "ZZ" if self.integers else "QQ"

    def representative(self, coefficient: Any) -> Any:
        """A residue as SymPy shows it."""
        is_high = self.modulus and self.symmetric and coefficient > self.modulus // 2
        return coefficient - self.modulus if is_high else coefficient
