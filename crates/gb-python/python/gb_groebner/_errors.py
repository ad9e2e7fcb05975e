"""The exceptions. The native module raises them too."""

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._solutions import Unproved

NO_VARIABLE = "the polynomials have no variable: give the generators"


class Error(Exception):
    """Why there is no answer."""

    __module__ = "gb_groebner"


class InputError(Error, ValueError):
    """The input is malformed, or is of a kind that is not supported."""

    __module__ = "gb_groebner"


class LimitError(Error):
    """The question may have an answer, but a limit of time or size was reached first."""

    __module__ = "gb_groebner"


class UndecidedError(Error):
    """The method could neither find the answer nor show that there is none."""

    __module__ = "gb_groebner"

    #: From `solve`, the estimates of the solutions that could not be certified.
    unproved: "tuple[Unproved, ...]" = ()


def note(text: str) -> None:
    """Warns at the line of the caller, with the flags of the command line as Python has them."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for flag, argument in (("give --named", "pass named=True"), ("--", "")):
        text = text.replace(flag, argument)
    warnings.warn(text, UserWarning, stacklevel=level)
