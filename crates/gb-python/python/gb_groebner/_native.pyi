from fractions import Fraction
from typing import TypeAlias, TypedDict, final

from ._ring import Terms

VERSION: str

_Disc: TypeAlias = tuple[Fraction, Fraction, Fraction]
_Discs: TypeAlias = list[_Disc]
# The closed form of each coordinate, and the parameter.
_Exact: TypeAlias = tuple[list[tuple[Fraction, Fraction, int] | None], _Disc | None]
# Discs, or else residues; the multiplicity; whether it is real, is certified, may be real; the shares.
_Point: TypeAlias = tuple[
    _Discs, list[int], int | None, bool, bool, bool, list[list[float]] | None, _Exact | None
]

class _Answer(TypedDict):
    points: list[_Point]
    dimension: int | None
    degree: int
    complete: bool
    unproved: list[tuple[_Discs, str, int | None]]
    measurements: list[str]
    representations: list[tuple[int, list[int], list[list[int]]]]
    components: list[tuple[int, list[str], list[Terms], list[str]]]
    variables: list[str]
    splittable: bool
    isolated: _Answer | None
    undecided: str | None
    text: tuple[list[str], list[list[str]], list[str]]

@final
class System:
    def __new__(
        cls,
        text: str,
        variables: list[str] | None,
        field: str | None,
        radius: Fraction,
        named: bool,
        timeout: float | None,
        parameters: list[str] = ...,
    ) -> System: ...
    def variables(self) -> list[str]: ...
    def notes(self) -> list[str]: ...
    def order(self) -> str | None: ...
    def generators(self) -> tuple[list[str], bool]: ...
    def characteristic(self) -> int: ...
    def is_boolean(self) -> bool: ...
    def polynomials(self, timeout: float | None) -> list[Terms]: ...
    def solve(self, choices: dict[str, int], timeout: float | None) -> _Answer: ...

@final
class Basis:
    def __new__(
        cls,
        polynomials: list[Terms],
        conditions: int,
        variables: int,
        field: str,
        order: str,
        timeout: float | None,
    ) -> Basis: ...
    def __len__(self) -> int: ...
    def terms(self, index: int) -> Terms: ...
    def element(self, index: int) -> list[tuple[tuple[int, ...], int, int]]: ...
    def dimension(self) -> int | None: ...
    def contains(self, terms: Terms) -> bool: ...
    def divide(self, terms: Terms) -> list[Terms]: ...

@final
class Solver:
    def __new__(
        cls, text: str, variables: list[str], parameters: list[str], named: bool, choices: dict[str, int]
    ) -> Solver: ...
    def solve(
        self, values: bytes, radii: bytes, threads: int, timeout: float | None
    ) -> tuple[list[bytes], list[str | None]]: ...
