"""The elements of a basis as the caller's objects. Each is converted when it is first asked for."""

from fractions import Fraction
from math import lcm
from typing import Any

from . import _convert, _native
from ._ring import Ring, Terms, has_sympy


class Elements:
    def __init__(self, basis: _native.Basis, ring: Ring) -> None:
        self._basis, self._ring = basis, ring
        self._published: dict[tuple[int, bool], Any] = {}
        # The elements of a large basis have nearly all their monomials in common.
        self._monomials: dict[tuple[int, ...], tuple[Any, ...]] = {}

    def _parts(self, index: int) -> list[tuple[tuple[int, ...], int, int]]:
        """Each monomial with a numerator and a denominator in lowest terms."""
        monic = self._basis.element(index)
        if not self._ring.integers:
            return monic
        denominators = {denominator for _, _, denominator in monic}
        common = lcm(*denominators)
        factors = {denominator: common // denominator for denominator in denominators}
        return [(monomial, top * factors[bottom], 1) for monomial, top, bottom in monic]

    def terms(self, index: int) -> Terms:
        if self._ring.general:
            monic = self._ring.from_native(self._basis.terms(index))
            common = self._ring.general.denominator(monic)
            return [(monomial, coefficient * common) for monomial, coefficient in monic]
        return [(monomial, Fraction(top, bottom)) for monomial, top, bottom in self._parts(index)]

    def published(self, index: int, as_poly: bool) -> Any:
        if (index, as_poly) not in self._published:
            self._published[index, as_poly] = self._convert(index, as_poly)
        return self._published[index, as_poly]

    def _convert(self, index: int, as_poly: bool) -> Any:
        if as_poly or self._ring.general or not has_sympy():
            return _convert.published(self.terms(index), self._ring, as_poly)
        from . import _sympy

        return _sympy.sum_of(self._parts(index), self._ring, self._monomials)

    def shortened(self, index: int, most_terms: int, most_bits: int) -> tuple[Any, bool]:
        """The first terms of an element that are short enough to show, and whether they are all."""
        if self._ring.general:
            terms = self.terms(index)
            return _convert.published(terms[:most_terms], self._ring, as_poly=False), len(terms) <= most_terms
        parts = self._parts(index)
        shown: Terms = []
        for monomial, top, bottom in parts[:most_terms]:
            most_bits -= top.bit_length() + bottom.bit_length()
            if most_bits < 0:
                break
            shown.append((monomial, Fraction(top, bottom)))
        return _convert.published(shown, self._ring, as_poly=False), len(shown) == len(parts)
