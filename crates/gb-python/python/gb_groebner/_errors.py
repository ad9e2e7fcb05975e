"""The exceptions. The native module raises them too."""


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
