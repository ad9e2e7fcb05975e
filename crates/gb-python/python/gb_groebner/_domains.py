"""SymPy's domains with parameters or algebraic numbers, as fields of the native module."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, TypeAlias

import sympy

from ._errors import InputError

# Polynomials over the integers in the field's generators: a numerator and a denominator.
Parts: TypeAlias = tuple[list[tuple[int, list[int]]], list[tuple[int, list[int]]]]


def _whole(terms: list[tuple[Any, Fraction]]) -> tuple[list[tuple[int, list[int]]], int]:
    """The terms times their common denominator, and that."""
    common = lcm(*(c.denominator for _, c in terms))
    return [(int(c * common), list(monomial)) for monomial, c in terms if c], common


def _fraction(domain: Any, value: Any) -> Fraction:
    number = domain.to_sympy(value)
    return Fraction(number.p, number.q)


@dataclass(frozen=True)
class Domain:
    """`declared` is the domain that SymPy settled on, and `shown` the one that the answer names."""

    declared: Any
    shown: Any

    @staticmethod
    def of(declared: Any, shown: Any = None) -> "Domain":
        has_parameters = declared.is_PolynomialRing or declared.is_FractionField
        ground = declared.domain if has_parameters else None
        is_algebraic = declared.is_AlgebraicField or declared.is_GaussianRing or declared.is_GaussianField
        if not (
            is_algebraic or (ground is not None and (ground.is_ZZ or ground.is_QQ or ground.is_FiniteField))
        ):
            raise InputError(
                f"the coefficients lie in {declared}, which is not supported: there may be parameters or "
                "algebraic numbers, but not both. Write a number as a generator with its equation"
            )
        return Domain(declared, declared if shown is None else shown)

    @cached_property
    def field(self) -> Any:
        return self.declared.get_field()

    @cached_property
    def line(self) -> str:
        """The field as line 2 of a system names it."""
        if self.field.is_FractionField:
            names = ",".join(f"p{k}" for k in range(len(self.field.symbols)))
            return f"{self.field.domain.characteristic()}({names})"
        minimal = self.field.mod.to_list() if self.field.is_AlgebraicField else [1, 0, 1]
        return f"0[a]/({'+'.join(f'({c})*a^{k}' for k, c in enumerate(reversed(minimal)))})"

    def to_native(self, value: Any) -> Parts:
        if self.field.is_FractionField:
            (top, m), (bottom, n) = (
                _whole([(monomial, _fraction(self.field.domain, c)) for monomial, c in part.items()])
                for part in (value.numer, value.denom)
            )
            return [(c * n, e) for c, e in top], [(c * m, e) for c, e in bottom]
        ascending = value.to_list()[::-1] if self.field.is_AlgebraicField else [value.x, value.y]
        top, common = _whole([((k,), _fraction(sympy.QQ, c)) for k, c in enumerate(ascending)])
        return top, [(common, [0])]

    def terms(self, poly: Any) -> list[tuple[tuple[int, ...], Any]]:
        """Those of a Poly, with coefficients in the field."""
        is_field = poly.domain == self.field
        return [
            (m, c if is_field else self.field.convert_from(c, poly.domain))
            for m, c in poly.as_dict(native=True).items()
        ]

    def from_native(self, parts: Parts) -> Any:
        if self.field.is_FractionField:
            fractions = self.field.field
            return fractions.new(
                *(fractions.ring.from_dict({tuple(e): c for c, e in part}) for part in parts)
            )
        powers = {exponents[0]: sympy.QQ(c, parts[1][0][0]) for c, exponents in parts[0]}
        ascending = [powers.get(k, sympy.QQ(0)) for k in range(max(1, *powers) + 1)]
        return self.field(ascending[::-1]) if self.field.is_AlgebraicField else self.field(*ascending)

    def denominator(self, terms: list[tuple[tuple[int, ...], Any]]) -> Any:
        """What SymPy multiplies a monic polynomial by, so that it lies over the declared domain."""
        if self.declared.is_Field:
            return self.field.one
        common = self.declared.one
        for _, coefficient in terms:
            common = self.declared.lcm(common, self.field.denom(coefficient))
        return self.field.convert_from(common, self.declared)

    def holding(self, polynomials: list[Any]) -> "Domain":
        """This domain if it holds the polynomials, or else its field."""
        one = self.field.one
        return self if all(self.denominator(terms) == one for terms in polynomials) else Domain.of(self.field)

    def poly(self, terms: list[tuple[tuple[int, ...], Any]], gens: tuple[Any, ...]) -> Any:
        if self.shown.is_EX:
            return sympy.Poly.from_dict(
                {m: self.field.to_sympy(c) for m, c in terms}, *gens, domain=self.shown
            )
        is_field = self.declared == self.field
        coefficients = {m: c if is_field else self.declared.convert_from(c, self.field) for m, c in terms}
        return sympy.Poly.from_dict(coefficients, *gens, domain=self.declared)
