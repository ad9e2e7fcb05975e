"""The examples in the manual and in the package's docstring."""

import doctest
from pathlib import Path

import gb_groebner as gb


def test_manual() -> None:
    page = Path(__file__).parents[3] / "docs" / "python.md"
    result = doctest.testfile(
        str(page), module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
    )
    assert result.attempted > 0 and result.failed == 0


def test_docstring() -> None:
    result = doctest.testmod(gb)
    assert result.attempted > 0 and result.failed == 0
