"""SymPy equations as text for `solve`. Nothing is multiplied out, so each decimal stays one literal."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy

from . import _sympy, _text
from ._errors import InputError
from ._measurement import Measurement

_FUNCTIONS = {name: getattr(sympy, name) for name in ("sin", "cos", "tan", "cot", "sec", "csc", "exp")}
_CONSTANTS = {sympy.I: "I", sympy.pi: "pi", sympy.E: "exp(1)"}


def _is_condition(item: Any) -> bool:
    return getattr(item, "rel_op", "==") != "=="


class Equations:
    """`lines` is the text, and `names` has what it calls each generator, unknown and measurement.

    If `is_open`, symbols that are neither `gens` nor `parameters` get names too, and are not refused.
    """

    def __init__(
        self,
        items: Sequence[Any],
        gens: Sequence[Any],
        modulus: int,
        parameters: Sequence[Any] = (),
        is_open: bool = False,
    ) -> None:
        _sympy.require_modulus(items, modulus)
        self._is_open = is_open
        self.names: dict[Any, str] = {}
        self._measurements: dict[str, Measurement] = {}
        values = [
            item if isinstance(item, str) or _is_condition(item) else _sympy.checked(item).as_expr()
            for item in items
        ]
        expressions = [value for value in values if not isinstance(value, str)]
        used = [("I", sympy.I), ("pi", sympy.pi), ("exp", sympy.E), ("sqrt", sympy.Pow), *_FUNCTIONS.items()]
        self._reserved = {"let", *(name for name, what in used if any(e.has(what) for e in expressions))}
        for gen in gens:
            self._name(gen)
        symbols = {str(symbol): symbol for value in expressions for symbol in value.free_symbols}
        if is_open and gens:
            # Taking such a symbol for a parameter would quietly answer another question.
            others = {symbol for value in expressions for symbol in value.atoms(sympy.Symbol)} - set(gens)
            if twins := set(map(str, others)) & set(map(str, gens)):
                raise InputError(f"`{min(twins)}` names both an unknown and a different symbol")
        found = [symbols.get(p, sympy.Symbol(p)) if isinstance(p, str) else p for p in parameters]
        if not all(getattr(p, "is_symbol", False) and p not in gens for p in found):
            raise InputError("each parameter must be a symbol, and no unknown")
        self.parameters = found
        self.parameter_names = [
            self._write(p) if isinstance(p, Measurement) else self._name(p) for p in found
        ]
        equations = [value if isinstance(value, str) else self._write(value) for value in values]
        self.lines = [*map(self._definition, self._measurements.values()), *equations]

    def unknowns(self) -> list[Any]:
        return [symbol for symbol in self.names if not isinstance(symbol, Measurement)]

    def _name(self, symbol: Any) -> str:
        if symbol not in self.names:
            name = str(symbol)
            is_plain = name.isidentifier() and name[0].isalpha() and name.replace("_", "").isalnum()
            if not is_plain or name in self._reserved or name in self.names.values():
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
        if value in self.names or (value.is_symbol and self._is_open):
            return self._name(value)
        if value.is_Add or value.is_Mul:
            if not value.is_commutative:
                raise InputError(f"`{value}` is not commutative")
            return "(" + (" + " if value.is_Add else "*").join(map(self._write, value.args)) + ")"
        if value.is_Pow and value.exp.is_Number and value.exp.is_finite and (value.exp % 1).is_zero:
            return f"({self._write(value.base)})^{int(value.exp)}"
        if value.is_Pow and value.exp.is_Number and value.exp.is_finite and (2 * value.exp % 1).is_zero:
            return f"(sqrt({self._write(value.base)}))^{int(2 * value.exp)}"
        if _is_condition(value):
            return f"{self._write(value.lhs)} {value.rel_op} {self._write(value.rhs)}"
        if value.func in _FUNCTIONS.values():
            return f"{value.func.__name__}({self._write(value.args[0])})"
        if value.is_Rational:
            return f"({_text.number(Fraction(value.p, value.q))})"
        if value.is_Float:
            digits = f"{Decimal(_sympy.decimal(value)):f}"
            return f"({digits})" if "." in digits else f"({digits}.0)"
        if value in _CONSTANTS:
            return _CONSTANTS[value]
        raise InputError(
            f"`{value}` is not an unknown, a number or a Measurement, and cannot be made polynomial: "
            "replace it by a Measurement, or by a new unknown with its equation"
        )
