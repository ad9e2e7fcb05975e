"""SymPy equations as text for `solve`. Nothing is multiplied out, so each decimal stays one literal."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy

from . import _sympy, _text
from ._errors import InputError
from ._measurement import Measurement


class Equations:
    """`lines` is the text, and `names` has what it calls each generator, unknown and measurement."""

    def __init__(self, items: Sequence[Any], gens: Sequence[Any], modulus: int) -> None:
        _sympy.require_modulus(items, modulus)
        self._gens = gens
        self.names: dict[Any, str] = {}
        self._measurements: dict[str, Measurement] = {}
        values = [item if isinstance(item, str) else _sympy.checked(item).as_expr() for item in items]
        self._is_complex = any(not isinstance(value, str) and value.has(sympy.I) for value in values)
        for gen in gens:
            self._name(gen)
        equations = [value if isinstance(value, str) else self._write(value) for value in values]
        self.lines = [*map(self._definition, self._measurements.values()), *equations]

    def unknowns(self) -> list[Any]:
        return [symbol for symbol in self.names if not isinstance(symbol, Measurement)]

    def _name(self, symbol: Any) -> str:
        if symbol not in self.names:
            name = str(symbol)
            is_plain = name.isidentifier() and name[0].isalpha() and name.replace("_", "").isalnum()
            is_reserved = name == "let" or (name == "I" and self._is_complex)
            if not is_plain or is_reserved or name in self.names.values():
                name = f"gb_symbol_{len(self.names)}"
            self.names[symbol] = name
        return self.names[symbol]

    def _definition(self, measured: Measurement) -> str:
        value, radius = _text.number(measured.value), _text.number(measured.radius)
        return f"let {self.names[measured]} = ({value}) +/- ({radius})"

    def _write(self, value: Any) -> str:
        if isinstance(value, Measurement):
            if self._measurements.setdefault(value.name, value) != value:
                raise InputError(f"two different measurements are named `{value}`")
            return self._name(value)
        if value in self.names or (value.is_symbol and not self._gens):
            return self._name(value)
        if value.is_Add or value.is_Mul:
            if not value.is_commutative:
                raise InputError(f"`{value}` is not commutative")
            return "(" + (" + " if value.is_Add else "*").join(map(self._write, value.args)) + ")"
        if value.is_Pow and value.exp.is_Number and value.exp.is_finite and (value.exp % 1).is_zero:
            if value.exp < 0 and value.base.free_symbols:
                raise InputError(f"cannot divide by `{value.base}`: multiply the equation by it")
            return f"({self._write(value.base)})^{int(value.exp)}"
        if value.is_Rational:
            return f"({_text.number(Fraction(value.p, value.q))})"
        if value.is_Float:
            digits = f"{Decimal(_sympy.decimal(value)):f}"
            return f"({digits})" if "." in digits else f"({digits}.0)"
        if value is sympy.I:
            return "I"
        raise InputError(
            f"`{value}` is not an unknown, a rational number or a Measurement: "
            "replace it by a Measurement, or by a new unknown with its equation"
        )
