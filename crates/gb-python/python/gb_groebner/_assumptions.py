"""What SymPy's symbols are assumed to be, as far as the solver can be told."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._errors import note

_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}


def _facts(symbol: Any) -> dict[str, bool]:
    """All that follows from the assumptions, leaving out what holds of every complex number."""
    facts: dict[str, bool] = getattr(symbol, "assumptions0", {})
    given = {("commutative", True), ("complex", True), ("finite", True), ("infinite", False)}
    return dict(facts.items() - given)


def _angles(items: Sequence[Any]) -> set[Any]:
    from sympy import Basic
    from sympy.functions.elementary.trigonometric import TrigonometricFunction

    calls = (call for item in items if isinstance(item, Basic) for call in item.atoms(TrigonometricFunction))
    return {symbol for call in calls for symbol in call.free_symbols}


@dataclass
class Assumptions:
    """The `conditions` and the value of `real` that stand for the `applied` facts. By default, none."""

    real: bool
    conditions: list[str] = field(default_factory=list)
    applied: dict[Any, dict[str, bool]] = field(default_factory=dict)

    @staticmethod
    def of(unknowns: Mapping[str, Any], items: Sequence[Any], real: bool, may_add: bool) -> "Assumptions":
        """For the `unknowns`, by their names in the text. `may_add` is whether that can take conditions."""
        facts = {name: _facts(symbol) for name, symbol in unknowns.items()}
        # The solver keeps a solution as real, or for an inequality, only if all its coordinates are real.
        found = Assumptions(real or all(own.get("extended_real") for own in facts.values()))
        if not (may_add and any(facts.values())):
            return found
        # An angle is reported in (-pi, pi], so its sign there says nothing about its other values.
        angles = _angles(items)
        for name, symbol in unknowns.items():
            if symbol in angles:
                continue
            applied = found.applied.setdefault(symbol, {})
            sign = next((sign for sign in _SIGNS if facts[name].get(f"extended_{sign}")), None)
            if sign and found.real:
                found.conditions.append(f"{name} {_SIGNS[sign]} 0")
                applied[sign] = True
            # A strict inequality alone would leave a solution at zero undecided.
            if facts[name].get("zero") is False:
                found.conditions.append(f"{name} != 0")
                applied["zero"] = False
        return found

    def warn_of_the_rest(self, unknowns: Sequence[Any], parameters: Sequence[Any], real_values: bool) -> None:
        """`real_values` is whether the parameters are given real numbers."""
        lists = []
        for symbol in filter(_facts, [*unknowns, *parameters]):
            from sympy import Dummy

            is_real = self.real if symbol in unknowns else real_values
            holds = _facts(Dummy(**{"real": True} if is_real else {}, **self.applied.get(symbol, {})))
            rest = _facts(symbol).items() - holds.items()
            # The few that the caller wrote read better than all their consequences.
            written = rest & getattr(symbol, "_assumptions_orig", {}).items()
            if rest:
                lists.append(f"`{symbol}` ({', '.join(f'{k}={v}' for k, v in sorted(written or rest))})")
        if lists:
            note(f"solutions may break these assumptions, which are not applied: {'; '.join(lists)}")
