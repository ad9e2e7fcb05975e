"""Living in a Python process: threads, signals, limits and imports."""

import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import pytest

import gb_groebner as gb

# Cyclic-12, which no test can wait for.
ENDLESS = [
    " + ".join("*".join(f"x{(i + j) % 12}" for j in range(length)) for i in range(12))
    for length in range(1, 12)
] + ["*".join(f"x{i}" for i in range(12)) + " - 1"]


@pytest.mark.parametrize("compute", [gb.groebner, gb.solve])
def test_timeout(compute: Callable[..., Any]) -> None:
    with pytest.raises(gb.LimitError, match="time limit"):
        compute(ENDLESS, timeout=0.05)


@pytest.mark.parametrize("compute", [gb.groebner, gb.solve])
def test_another_thread_runs_and_interrupts(compute: Callable[..., Any]) -> None:
    gb.groebner(["x"])
    # A job in the background of a shell starts with the signal ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    deadline = time.monotonic() + 60
    try:
        with pytest.raises(KeyboardInterrupt):
            compute(ENDLESS, timeout=60)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert time.monotonic() < deadline, "only the timeout stopped it"
    assert len(gb.groebner(["x - 1", "y"])) == 2


def test_import_loads_nothing_optional() -> None:
    code = (
        "import sys, gb_groebner; assert not {'sympy', 'numpy'} & set(sys.modules); from gb_groebner import *"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_types_are_shipped() -> None:
    assert all(files(gb).joinpath(name).is_file() for name in ["py.typed", "_native.pyi"])
