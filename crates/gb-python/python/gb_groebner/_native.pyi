from fractions import Fraction
from typing import TypeAlias, TypedDict, final

from ._ring import Terms

VERSION: str

# Discs, or else residues; the multiplicity; whether it is real; whether it is certified.
_Point: TypeAlias = tuple[list[tuple[Fraction, Fraction, Fraction]], list[int], int | None, bool, bool]

class _Answer(TypedDict):
    points: list[_Point]
    dimension: int | None
    degree: int
    complete: bool
    table: str

@final
class System:
    def __new__(
        cls,
        text: str,
        variables: list[str] | None,
        field: str | None,
        radius: Fraction,
        timeout: float | None,
    ) -> System: ...
    def variables(self) -> list[str]: ...
    def characteristic(self) -> int: ...
    def is_boolean(self) -> bool: ...
    def polynomials(self) -> list[Terms]: ...
    def solve(self, real: bool, digits: int, timeout: float | None) -> _Answer: ...

@final
class Basis:
    def __new__(
        cls, polynomials: list[Terms], variables: int, field: str, order: str, timeout: float | None
    ) -> Basis: ...
    def __len__(self) -> int: ...
    def elements(self) -> list[Terms]: ...
    def dimension(self) -> int | None: ...
    def contains(self, terms: Terms) -> bool: ...
    def divide(self, terms: Terms) -> list[Terms]: ...
