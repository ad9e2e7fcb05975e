"""`groebner` and its result, after SymPy's."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, overload

from . import _arguments, _convert, _native
from ._errors import InputError
from ._ring import Ring, Terms, are_whole, has_sympy


def groebner(
    F: Any, *gens: Any, order: Any = "lex", modulus: Any = None, timeout: float | None = None, **options: Any
) -> "GroebnerBasis":
    """The reduced Gröbner basis of the polynomials `F`, as `sympy.groebner` gives it.

    `F` lists SymPy expressions, Polys, equations or strings, or is one string that holds a whole
    system. `gens` are the variables, greatest first. `order` is lex, grlex, grevlex, or "file" for the
    one that the string declares; `modulus` is a prime below 2**64; `timeout` is in seconds.
    `named=True` reads "f1 = x^2 - 5" as a polynomial with a label. SymPy's other options, such as
    `domain` and `polys`, keep their meaning. Decimals are exact: 0.1 is 1/10.
    """
    return GroebnerBasis(F, *gens, order=order, modulus=modulus, timeout=timeout, **options)


class GroebnerBasis:
    """A reduced Gröbner basis, greatest element first. It takes the arguments of `groebner`.

    Without SymPy, strings stand wherever its objects would.
    """

    __module__ = "gb_groebner"

    def __init__(
        self,
        F: Any,
        *gens: Any,
        order: Any = "lex",
        modulus: Any = None,
        timeout: float | None = None,
        **options: Any,
    ) -> None:
        if options.pop("method", None) not in (None, "buchberger", "f5b"):
            raise InputError("the method must be 'buchberger' or 'f5b'; it has no effect")
        if not gens and "gens" in options:
            gens = (options.pop("gens"),)
        field, order = _arguments.field(modulus, F), "lex" if order is None else str(order)
        ring, polynomials, self._as_polys, order = _convert.system(F, gens, field, order, options)
        self._compute(polynomials, ring, order, timeout)

    def _compute(self, polynomials: list[Terms], ring: Ring, order: Any, timeout: float | None) -> None:
        self._ring, self._order = ring, "lex" if order is None else str(order)
        if self._order not in ("lex", "grlex", "grevlex"):
            raise InputError(f"the order must be lex, grlex or grevlex, not {order!r}")
        self._basis = _native.Basis(polynomials, len(ring.gens), str(ring.modulus), self._order, timeout)

    @cached_property
    def _elements(self) -> list[Terms]:
        monic = self._basis.elements()
        if not self._ring.integers:
            return monic
        return [_scaled(terms, Fraction(lcm(*(c.denominator for _, c in terms)))) for terms in monic]

    @cached_property
    def _exprs(self) -> list[Any]:
        return [_convert.published(terms, self._ring, as_poly=False) for terms in self._elements]

    @cached_property
    def _polys(self) -> list[Any]:
        return [_convert.published(terms, self._ring, as_poly=True) for terms in self._elements]

    @property
    def exprs(self) -> list[Any]:
        """The elements as expressions."""
        return list(self._exprs)

    @property
    def polys(self) -> list[Any]:
        """The elements as Polys. This needs SymPy."""
        return list(self._polys)

    @property
    def gens(self) -> tuple[Any, ...]:
        """The variables, greatest first."""
        return self._ring.gens

    @property
    def domain(self) -> Any:
        """ZZ, where denominators are cleared; or QQ or GF(p), where the elements are monic."""
        if not has_sympy():
            return str(self._ring)
        from . import _sympy

        return _sympy.domain(self._ring)

    @property
    def order(self) -> Any:
        """The monomial order."""
        if not has_sympy():
            return self._order
        from . import _sympy

        return _sympy.order(self._order)

    @property
    def is_zero_dimensional(self) -> bool:
        """Whether there are finitely many solutions, and at least one."""
        return self._basis.dimension() == 0

    def reduce(self, expr: Any, auto: bool = True) -> tuple[list[Any], Any]:
        """Quotients `q` and a remainder `r`, with `expr == sum(q[i]*self[i]) + r`."""
        if self._ring.integers and not auto:
            raise InputError("division without fractions is not supported: leave `auto` true")
        terms = _convert.polynomial(expr, self._ring)
        *quotients, remainder = self._basis.divide(terms)
        if self._ring.integers:
            quotients = [_scaled(q, 1 / g[0][1]) for q, g in zip(quotients, self._elements, strict=True)]
        ring = replace(self._ring, integers=self._ring.integers and are_whole([*quotients, remainder]))
        # SymPy lists no quotients for zero.
        published = [
            _convert.published(q, ring, self._as_polys) for q in quotients if remainder or any(quotients)
        ]
        return published, _convert.published(remainder, ring, self._as_polys)

    def contains(self, poly: Any) -> bool:
        """Whether `poly` is in the ideal."""
        return self._basis.contains(_convert.polynomial(poly, self._ring))

    def fglm(self, order: Any) -> "GroebnerBasis":
        """The basis of the same ideal under another order."""
        other = object.__new__(GroebnerBasis)
        other._as_polys = self._as_polys
        other._compute(self._elements, self._ring, order, None)
        return other

    def __len__(self) -> int:
        return len(self._basis)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._polys if self._as_polys else self._exprs)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> list[Any]: ...
    def __getitem__(self, index: int | slice) -> Any:
        return (self._polys if self._as_polys else self._exprs)[index]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, GroebnerBasis):
            return (self._ring, self._order, self._elements) == (other._ring, other._order, other._elements)
        if not isinstance(other, Iterable) or isinstance(other, str):
            return NotImplemented
        if any(
            getattr(other, name, None) not in (None, getattr(self, name))
            for name in ("gens", "domain", "order")
        ):
            return False
        elements = list(other)
        return self._exprs == elements or (has_sympy() and self._polys == elements)

    def __hash__(self) -> int:
        return hash((self._ring, self._order, len(self)))

    def __getstate__(self) -> tuple[list[Terms], Ring, str, bool]:
        return self._elements, self._ring, self._order, self._as_polys

    def __setstate__(self, state: tuple[list[Terms], Ring, str, bool]) -> None:
        elements, ring, order, self._as_polys = state
        self._compute(elements, ring, order, None)

    def __repr__(self) -> str:
        if has_sympy():
            from sympy import sstr

            # SymPy's printers go by the name of the class.
            return str(sstr(self))
        elements, gens = ", ".join(self._exprs), ", ".join(self.gens)
        return f"GroebnerBasis([{elements}], {gens}, domain='{self._ring}', order='{self._order}')"

    def _repr_latex_(self) -> str | None:
        if not has_sympy():
            return None
        from sympy import Function, Tuple, latex

        call = Function("GroebnerBasis")(Tuple(*self._exprs), Tuple(*self.gens))
        return f"$\\displaystyle {latex(call)}$"


def _scaled(terms: Terms, factor: Fraction) -> Terms:
    return [(monomial, coefficient * factor) for monomial, coefficient in terms]
