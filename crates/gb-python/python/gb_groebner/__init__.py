"""Gröbner bases and polynomial system solving, with SymPy's interface.

>>> import gb_groebner as gb
>>> gb.groebner(["x^2 + y^2 = 4", "x*y = 1"]).contains("x^3 - 4*x + y")
True
>>> len(gb.solve(["x^2 + y^2 = (4 +/- 0.01)", "x*y = 1"]))
4
"""

import typing as _typing

from . import _native, _ring
from ._basis import GroebnerBasis, groebner
from ._errors import Error, InputError, LimitError, UndecidedError
from ._exact import Component
from ._solutions import Solution, Solutions, Unproved
from ._solve import solve
from ._solver import SolvedRows, Solver

__version__: str = _native.VERSION
__all__ = [
    "Component",
    "Error",
    "GroebnerBasis",
    "InputError",
    "LimitError",
    "Measurement",
    "Solution",
    "Solutions",
    "SolvedRows",
    "Solver",
    "UndecidedError",
    "Unproved",
    "groebner",
    "solve",
]

if _typing.TYPE_CHECKING:
    from ._measurement import Measurement
else:
    if not _ring.has_sympy():
        __all__.remove("Measurement")

    def __getattr__(name: str) -> object:
        # SymPy is optional, and slow to import.
        if name == "Measurement":
            from ._measurement import Measurement

            return Measurement
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
