"""Exact coordinates and the parts of infinite sets, in SymPy's terms."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ._errors import UndecidedError


@dataclass(frozen=True)
class Component:
    """A part of the set of solutions, whose irreducible components all have one positive dimension.

    The unknowns in `free` may be chosen freely. The `equations` are SymPy expressions that vanish on the
    part, or strings if SymPy is missing.
    """

    __module__ = "gb_groebner"

    dimension: int
    degree: int
    free: tuple[Any, ...]
    equations: tuple[Any, ...]


def expression(terms: list[tuple[tuple[int, ...], Fraction]], gens: tuple[Any, ...]) -> Any:
    """One exponent more than there are `gens` is that of the imaginary unit."""
    import sympy

    bases = [*(sympy.Symbol(gen) if isinstance(gen, str) else gen for gen in gens), sympy.I]
    products = (sympy.Mul(sympy.Rational(c), *map(sympy.Pow, bases, exponents)) for exponents, c in terms)
    return sympy.Add(*products)


def closed_form(rational: Fraction, factor: Fraction, radicand: int) -> Any:
    import sympy

    return sympy.Rational(rational) + sympy.Rational(factor) * sympy.sqrt(radicand)


def _univariate(coefficients: list[int]) -> Any:
    import sympy

    return sympy.Poly(coefficients[::-1], sympy.Symbol("t"))


class Representation:
    """A rational univariate representation, whose coefficients ascend."""

    def __init__(self, polynomial: list[int], numerators: list[list[int]]) -> None:
        self._polynomial, self._numerators = polynomial, numerators

    @cached_property
    def _roots(self) -> list[Any]:
        return list(_univariate(self._polynomial).all_roots(radicals=False))

    def _root(self, real: Fraction, imaginary: Fraction, radius: Fraction) -> Any:
        """The root in a disc that holds just one. The others are several radii away."""
        import sympy

        centre = sympy.Rational(real) + sympy.Rational(imaginary) * sympy.I
        size = abs(real) + abs(imaginary) + 1
        digits = 15 + (int(size / radius).bit_length() // 3 if radius else 15)

        def distance(root: Any) -> Any:
            value = root.xreplace({own: own.eval_approx(digits) for own in root.atoms(sympy.CRootOf)})
            return abs((value - centre).evalf(digits))

        nearest = min(self._roots, key=distance)
        if distance(nearest) > 2 * sympy.Rational(radius) + sympy.Rational(size) / 10 ** (digits - 5):
            raise UndecidedError("SymPy finds no root in the disc of a solution")
        return nearest

    def point(self, parameter: tuple[Fraction, Fraction, Fraction]) -> list[Any]:
        root = self._root(*parameter)
        slope = _univariate(self._polynomial).diff().as_expr(root)
        return [_univariate(numerator).as_expr(root) / slope for numerator in self._numerators]
