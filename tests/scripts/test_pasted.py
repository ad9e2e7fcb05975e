"""A script is read as its own tool reads it, or refused. For a longer run, give TOOL FIRST_SEED COUNT."""

import collections
import os
import shutil
import subprocess
import sys

from scripts import LANGUAGES, generate
from tools import PROGRAMS, polynomials

GB = os.environ.get("GB", "target/debug/gb")


def gb(command: str, text: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([GB, command, "-", "--threads", "1"], input=text, text=True, capture_output=True)


def outcome(script: str, plain: str) -> str:
    shown = gb("show", script)
    if shown.returncode:
        return "refused" if shown.returncode in (2, 3) and "panick" not in shown.stderr else "crashed"
    lines = [
        {line.rstrip(",") for line in text.splitlines()} for text in (shown.stdout, gb("show", plain).stdout)
    ]
    # A tool may leave out or reorder the generators of an ideal.
    is_same = lines[0] == lines[1] or gb("basis", script).stdout == gb("basis", plain).stdout != ""
    return "same" if is_same else "misread"


def compare(tool: str, first: int, count: int) -> collections.Counter[str]:
    scripts = [generate(tool, seed) for seed in range(first, first + count)]
    printed = polynomials(tool, scripts)
    tally = collections.Counter({"rejected by the tool": count - len(printed)})
    for number, lines in printed.items():
        plain = f"x,y,z\n{scripts[number].characteristic}\n" + ",\n".join(lines).replace(",", ", ")
        found = outcome(scripts[number].text, plain)
        tally[found] += 1
        if found in ("misread", "crashed"):
            print(f"{found}, seed {first + number}:\n{scripts[number].text}The tool has {lines}")
    return tally


def test_scripts_are_read_as_their_tools_read_them() -> None:
    for tool in LANGUAGES:
        if shutil.which(PROGRAMS[tool]):
            tally = compare(tool, 0, 60)
            assert tally["misread"] == tally["crashed"] == 0, tool
            assert tally["same"] > 30, (tool, tally)


if __name__ == "__main__":
    print(sys.argv[1], dict(compare(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))))
