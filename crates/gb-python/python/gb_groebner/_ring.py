"""Polynomials as lists of terms, and what is needed to give them back in the caller's form."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib.util import find_spec
from typing import Any, TypeAlias

Terms: TypeAlias = list[tuple[tuple[int, ...], Fraction]]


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

    def __str__(self) -> str:
        return f"GF({self.modulus})" if self.modulus else "ZZ" if self.integers else "QQ"

    def representatives(self, terms: Terms) -> Terms:
        """The terms with each residue as SymPy shows it."""
        if not (self.modulus and self.symmetric):
            return terms
        return [(m, c - self.modulus if c > self.modulus // 2 else c) for m, c in terms]
