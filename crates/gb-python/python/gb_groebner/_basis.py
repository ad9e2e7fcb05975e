"""`groebner` and its result, after SymPy's."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, overload

from . import _arguments, _convert, _native
from ._elements import Elements
from ._errors import InputError
from ._ring import Ring, Terms, are_whole, has_sympy

# What a notebook shows of a large basis: elements, terms of each, and bits of its coefficients.
_SHOWN_ELEMENTS, _SHOWN_TERMS, _SHOWN_BITS = 12, 12, 1000


def groebner(
    F: Any, *gens: Any, order: Any = "lex", modulus: Any = None, timeout: float | None = None, **options: Any
) -> "GroebnerBasis":
    """The reduced Gröbner basis of the polynomials `F`, as `sympy.groebner` gives it.

    `F` lists SymPy expressions, Polys, equations, `Ne`s or strings, or is one string that holds a whole
    system. `gens` are the variables, greatest first. `order` is lex, grlex, grevlex, or "file" for the
    one that the string declares; `modulus` is a prime of up to 1,024 bits; `timeout` is in seconds.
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
        F, conditions = _arguments.without_conditions(F)
        ring, polynomials, self._as_polys, order = _convert.system(F, gens, field, order, options, timeout)
        self._compute(polynomials, ring, order, timeout, conditions)

    def _compute(
        self, polynomials: list[Terms], ring: Ring, order: Any, timeout: float | None, conditions: int = 0
    ) -> None:
        """The last of the polynomials are `conditions`, which must not vanish."""
        self._ring, self._order = ring, "lex" if order is None else str(order)
        if self._order not in ("lex", "grlex", "grevlex"):
            raise InputError(f"the order must be lex, grlex or grevlex, not {order!r}")
        polynomials = [ring.to_native(terms) for terms in polynomials]
        self._basis = _native.Basis(polynomials, conditions, len(ring.gens), ring.line, self._order, timeout)
        self._converted = Elements(self._basis, ring)

    @property
    def _elements(self) -> list[Terms]:
        return [self._converted.terms(index) for index in range(len(self))]

    @property
    def exprs(self) -> list[Any]:
        """The elements as expressions."""
        return [self._converted.published(index, False) for index in range(len(self))]

    @property
    def polys(self) -> list[Any]:
        """The elements as Polys. This needs SymPy."""
        return [self._converted.published(index, True) for index in range(len(self))]

    @property
    def gens(self) -> tuple[Any, ...]:
        """The variables, greatest first."""
        return self._ring.gens

    @property
    def domain(self) -> Any:
        """ZZ, where denominators are cleared; or QQ or GF(p), where the elements are monic; or the like."""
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
        terms, general = _convert.polynomial(expr, self._ring), self._ring.general
        is_cleared = self._ring.integers or (general and not general.declared.is_Field)
        if is_cleared and not auto:
            if not has_sympy():
                raise InputError("division without fractions needs SymPy: leave `auto` true")
            from . import _sympy

            *quotients, remainder = _sympy.whole_division(terms, self._elements, self._ring, self._order)
        else:
            *quotients, remainder = map(
                self._ring.from_native, self._basis.divide(self._ring.to_native(terms))
            )
        if is_cleared and auto:
            quotients = [
                q and _scaled(q, self._converted.terms(k)[0][1] ** -1) for k, q in enumerate(quotients)
            ]
        ring = replace(self._ring, integers=self._ring.integers and are_whole([*quotients, remainder]))
        ring = replace(ring, general=general and general.holding([*quotients, remainder]))
        # SymPy lists no quotients for zero.
        published = [
            _convert.published(q, ring, self._as_polys) for q in quotients if remainder or any(quotients)
        ]
        return published, _convert.published(remainder, ring, self._as_polys)

    def contains(self, poly: Any) -> bool:
        """Whether `poly` is in the ideal."""
        return self._basis.contains(self._ring.to_native(_convert.polynomial(poly, self._ring)))

    def fglm(self, order: Any) -> "GroebnerBasis":
        """The basis of the same ideal under another order."""
        other = object.__new__(GroebnerBasis)
        other._as_polys = self._as_polys
        other._compute(self._elements, self._ring, order, None)
        return other

    def __len__(self) -> int:
        return len(self._basis)

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> list[Any]: ...
    def __getitem__(self, index: int | slice) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[place] for place in chosen]
        return self._converted.published(chosen, self._as_polys)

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
        return self.exprs == elements or (has_sympy() and self.polys == elements)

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
        elements, gens = ", ".join(self.exprs), ", ".join(self.gens)
        return f"GroebnerBasis([{elements}], {gens}, domain='{self._ring}', order='{self._order}')"

    def _shown(self, write: Any, dots: str) -> tuple[list[str], bool]:
        """The first terms of the first elements, and whether they are all."""
        heads = [
            self._converted.shortened(k, _SHOWN_TERMS, _SHOWN_BITS)
            for k in range(len(self))[:_SHOWN_ELEMENTS]
        ]
        texts = [
            write(head) if whole else f"{write(head)} + {dots}" if head != 0 else dots
            for head, whole in heads
        ]
        return texts + [dots] * (len(heads) < len(self)), len(heads) == len(self) and all(w for _, w in heads)

    def _latex(self, printer: Any) -> str:
        from sympy import Function, Tuple

        return str(printer._print(Function("GroebnerBasis")(Tuple(*self.exprs), Tuple(*self.gens))))

    def _repr_latex_(self) -> str | None:
        if not has_sympy():
            return None
        from sympy import latex

        texts, is_whole = self._shown(latex, "\\dots")
        if is_whole:
            return f"$\\displaystyle {latex(self)}$"
        lines = " \\\\ ".join([f"\\text{{GroebnerBasis of {len(self)} elements:}}", *texts])
        return f"$\\displaystyle \\begin{{array}}{{l}}{lines}\\end{{array}}$"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        texts, is_whole = self._shown(str, "...")
        printer.text(
            repr(self) if is_whole else f"GroebnerBasis of {len(self)} elements: [{', '.join(texts)}]"
        )


def _scaled(terms: Terms, factor: Any) -> Terms:
    return [(monomial, coefficient * factor) for monomial, coefficient in terms]
