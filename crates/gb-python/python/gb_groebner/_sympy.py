"""Polynomials to and from SymPy, which settles the generators and the domain by its own rules."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cmp_to_key
from typing import Any

import sympy
from mpmath.libmp import from_str, prec_to_dps, to_str
from sympy.polys.polyerrors import BasePolynomialError, ComputationFailed, PolificationFailed

from . import _text
from ._domains import Domain
from ._errors import NO_VARIABLE, InputError, LimitError
from ._measurement import Measurement
from ._ring import Ring, Terms, are_whole


@cache
def _also(kind: type) -> type[InputError]:
    """An `InputError` that is caught as SymPy's error of this kind too."""
    members = {
        "__module__": InputError.__module__,
        "__init__": Exception.__init__,
        "__str__": Exception.__str__,
        "__reduce__": lambda error: (InputError, error.args),
    }
    return type("InputError", (InputError, kind), members)


def with_parameters(gens: tuple[Any, ...], names: Sequence[str], characteristic: int) -> Ring:
    ground = sympy.GF(characteristic) if characteristic else sympy.ZZ
    return Ring(gens, general=Domain.of(ground.frac_field(*map(sympy.Symbol, names))))


def no_variable() -> InputError:
    return _also(ComputationFailed)(NO_VARIABLE)


def generator(gen: Any) -> Any:
    if isinstance(gen, str):
        return sympy.Symbol(gen)
    if not isinstance(gen, sympy.Expr) or gen.is_Number or isinstance(gen, Measurement):
        raise InputError(f"{gen!r} cannot be a generator")
    return gen


def matched(gens: Sequence[Any], named: set[str], items: Sequence[Any]) -> tuple[Any, ...]:
    """`gens`, with each that was only `named` replaced by the items' symbol of that name, if any."""
    if not named:
        return tuple(map(generator, gens))
    symbols: dict[str, Any] = {}
    for item in items:
        for symbol in getattr(item, "free_symbols", ()):
            if str(symbol) in named and symbols.setdefault(str(symbol), symbol) != symbol:
                raise InputError(f"the name `{symbol}` could mean two different symbols")
    return tuple(generator(symbols.get(str(gen), gen)) for gen in gens)


def checked(item: Any) -> Any:
    """An expression or a Poly that is to vanish."""
    try:
        value = sympy.sympify(item, strict=True)
    except sympy.SympifyError:
        value = None
    if isinstance(value, sympy.Equality):
        return checked(value.lhs) - checked(value.rhs)
    if not isinstance(value, sympy.Expr | sympy.Poly) or value.is_Matrix:
        hint = ": write an equation as Eq(a, b) or a - b" if item is True or item is False else ""
        raise InputError(f"expected a polynomial or an equation, but found {item!r}{hint}")
    if value.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
        raise InputError(f"`{value}` is not finite")
    return value


def require_modulus(items: Sequence[Any], modulus: int) -> None:
    for item in items:
        if isinstance(item, sympy.Poly) and item.domain.is_FiniteField and item.domain.mod != modulus:
            raise InputError(
                f"{item} is over another field: pass modulus={item.domain.mod}, or its as_expr()"
            )


def decimal(value: Any) -> str:
    """The digits that a Float stands for: the fewest that identify it at its precision."""
    if not value.is_Float:
        return str(value)
    if value._prec == 53 and sympy.Float(float(value)) == value:
        return repr(float(value))
    # SymPy prints up to three digits fewer than it takes to tell two Floats apart.
    printed = prec_to_dps(value._prec)
    for digits in range(printed, printed + 4):
        text: str = to_str(value._mpf_, digits)
        if from_str(text, value._prec, "n") == value._mpf_:
            break
    return text


def _exact(item: Any) -> Any:
    if isinstance(item, sympy.Poly):
        return item if item.domain.is_Exact else sympy.Poly(_exact(item.as_expr()), *item.gens)
    item = item.xreplace({value: sympy.Rational(decimal(value)) for value in item.atoms(sympy.Float)})
    # SymPy's dense polynomials would run out of memory before the native module saw the exponent.
    if any(power.exp.is_Rational and abs(power.exp.p) >= 2**31 for power in item.atoms(sympy.Pow)):
        raise LimitError("a degree is over the limit of 2147483647")
    return item


def _plain(items: Sequence[Any], gens: Sequence[Any]) -> tuple[Ring, list[Terms]] | None:
    """Sums of terms in symbols, which SymPy's general rules would take much longer over."""
    sums = []
    for item in items:
        if not isinstance(item, sympy.Expr):
            return None
        terms = []
        for term in sympy.Add.make_args(item):
            coefficient, factors = term.as_coeff_mul()
            powers = dict(factor.as_base_exp() for factor in factors)
            if len(powers) < len(factors) or not all(
                type(base) is sympy.Symbol and base.is_commutative and e.is_Integer and 0 < e.p < 2**31
                for base, e in powers.items()
            ):
                return None
            terms.append((powers, Fraction(coefficient.p, coefficient.q)))
        sums.append(terms)
    symbols = {base for terms in sums for powers, _ in terms for base in powers}
    ranks = {_text.rank(symbol.name): symbol for symbol in symbols}
    gens = gens or [ranks[rank] for rank in sorted(ranks)]
    if not (sums and gens and symbols <= set(gens) and all(type(gen) is sympy.Symbol for gen in gens)):
        return None
    polynomials = [[(tuple(int(m.get(gen, 0)) for gen in gens), c) for m, c in terms if c] for terms in sums]
    return Ring(tuple(gens), 0, are_whole(polynomials)), polynomials


def read(
    items: Sequence[Any], gens: Sequence[Any], options: dict[str, Any], named: bool = False
) -> tuple[Ring, list[Terms], bool]:
    """The ring, the polynomials, and whether SymPy would answer with Polys."""
    if not options and (plain := _plain(items, gens)):
        return *plain, False
    values = [_exact(checked(item)) for item in items if not isinstance(item, str)]
    if any(isinstance(symbol, Measurement) for value in values for symbol in value.free_symbols):
        raise InputError("only `solve` takes a Measurement")
    if strings := [item for item in items if isinstance(item, str)]:
        names, polynomials = _text.read(strings, [str(gen) for gen in gens], named)
        ring = Ring(tuple(gens) or matched([generator(name) for name in names], set(names), values))
        values += [expression(terms, ring) for terms in polynomials]
    try:
        polys, settled = sympy.parallel_poly_from_expr(values, *gens, **options)
    except PolificationFailed:
        raise no_variable() from None
    except (BasePolynomialError, ValueError, NotImplementedError) as error:
        kind: Any = type(error)
        raise (InputError if isinstance(error, ValueError) else _also(kind))(str(error)) from error
    over = settled.domain
    if over.is_EX and "domain" not in options and "extension" not in options:
        ring, terms, _ = read(
            [value.as_expr() for value in values], settled.gens, {**options, "extension": True}
        )
        return (
            replace(ring, general=Domain.of(ring.general.declared, over) if ring.general else None),
            terms,
            bool(settled.polys),
        )
    if not (over.is_ZZ or over.is_QQ or over.is_FiniteField):
        general = Domain.of(over)
        return (
            Ring(tuple(settled.gens), general=general),
            [general.terms(poly) for poly in polys],
            bool(settled.polys),
        )
    ring = Ring(tuple(settled.gens), int(over.characteristic()), over.is_ZZ, getattr(over, "sym", True))
    require_modulus(values, ring.modulus)
    terms = [[(m, Fraction(c.p, c.q)) for m, c in poly.as_dict().items()] for poly in polys]
    return ring, terms, bool(settled.polys)


def read_one(item: Any, ring: Ring) -> Terms:
    """One polynomial in the generators of `ring`."""
    if isinstance(item, sympy.Poly):
        if item.gens != ring.gens:
            raise InputError(f"the generators {item.gens} are not those of the basis, {ring.gens}")
        require_modulus([item], ring.modulus)
        item = item.as_expr()
    if ring.general:
        return read([item], ring.gens, {"domain": ring.general.field})[1][0]
    own, (terms,), _ = read([item], ring.gens, {})
    if own.general:
        raise InputError(f"the coefficients lie in {own.general.shown}, and those of the basis in {ring}")
    return terms


def whole_division(terms: Terms, divisors: list[Terms], ring: Ring, by: str) -> list[Terms]:
    """The quotients and the remainder over ZZ, where a term is divided only if no fraction arises."""
    if ring.general:
        raise InputError("division without fractions is supported only over ZZ: leave `auto` true")
    if not are_whole([terms]):
        raise InputError("without `auto`, the coefficients must be integers")
    integers = sympy.polys.rings.PolyRing(ring.gens, sympy.ZZ, by)
    dividend, *others = (integers.from_dict({m: c.numerator for m, c in p}) for p in [terms, *divisors])
    quotients, remainder = dividend.div(others)
    return [[(m, Fraction(int(c))) for m, c in p.items()] for p in [*quotients, remainder]]


def domain(ring: Ring) -> Any:
    if ring.general:
        return ring.general.shown
    if ring.modulus:
        return sympy.GF(ring.modulus, symmetric=ring.symmetric)
    return sympy.ZZ if ring.integers else sympy.QQ


def order(name: str) -> Any:
    return sympy.polys.orderings.monomial_key(name)


def expression(terms: Terms, ring: Ring) -> Any:
    if ring.general:
        return poly(terms, ring).as_expr()
    return sum_of([(monomial, c.numerator, c.denominator) for monomial, c in terms], ring, {})


def sum_of(
    parts: list[tuple[tuple[int, ...], int, int]], ring: Ring, known: dict[tuple[int, ...], tuple[Any, ...]]
) -> Any:
    """The sum of monomials times fractions in lowest terms. `known` keeps the factors of each monomial."""
    # Distinct monomials in plain symbols never combine, so SymPy need not look for like terms.
    is_plain = all(gen.is_Symbol and gen.is_commutative for gen in ring.gens)
    numbers, products = [], []
    for monomial, top, bottom in parts:
        if monomial not in known:
            powers = [gen**e for gen, e in zip(ring.gens, monomial, strict=True) if e]
            known[monomial] = (
                sympy.Mul.make_args(sympy.Mul(*powers)) if is_plain and powers else tuple(powers)
            )
        coefficient, factors = (
            sympy.Rational.from_coprime_ints(ring.representative(top), bottom),
            known[monomial],
        )
        if not factors:
            numbers.append(coefficient)
        elif is_plain:
            products.append(sympy.Mul._from_args(factors if top == bottom else (coefficient, *factors), True))
        else:
            products.append(sympy.Mul(coefficient, *factors))
    if not is_plain:
        return sympy.Add(*numbers, *products)
    return sympy.Add._from_args(numbers + sorted(products, key=cmp_to_key(sympy.Basic.compare)), True)


def poly(terms: Terms, ring: Ring) -> Any:
    if ring.general:
        return ring.general.poly(terms, ring.gens)
    coefficients = {monomial: sympy.Rational(c.numerator, c.denominator) for monomial, c in terms}
    return sympy.Poly.from_dict(coefficients, *ring.gens, domain=domain(ring))
