"""Has each tool print the polynomials of many scripts, one a line after `@` and the script's number."""

import collections
import re
import subprocess
import sys
import tempfile

from scripts import Script

PROGRAMS = {"sympy": sys.executable, "singular": "Singular", "maxima": "maxima", "macaulay2": "M2"}


def for_sympy(number: int, script: Script) -> str:
    code = f"{script.body}\nfor p in [expand(p) for p in {script.system}]: print('@{number}', p)"
    return f"try: exec({code!r}, {{}})\nexcept Exception: print('@{number} error')\n"


def for_singular(number: int, script: Script) -> str:
    shown = f'ideal S = {script.system}; short = 0; print("@{number} " + string(S));'
    return f'print("@{number} 0");\n{script.body}\n{shown}\nkill r; kill n;\n'


def for_maxima(number: int, script: Script) -> str:
    shown = f'for p in {script.system} do print("@{number}", string(expand(p)))$'
    return f'kill(values)$ linel: 100000$ print("@{number} 0")$\n{script.body}\n{shown}\n'


def for_macaulay2(number: int, script: Script) -> str:
    code = f"{script.body}\n{script.system}".replace("\n", "\\n")
    shown = f'scan((value "{code}")_*, p -> << "@{number} " << toString p << endl)'
    return f'x = symbol x; y = symbol y; z = symbol z; try {shown} else << "@{number} error" << endl;\n'


def polynomials(tool: str, scripts: list[Script]) -> dict[int, list[str]]:
    """A script in which the tool finds an error has no entry."""
    translate, flags = {
        "sympy": (for_sympy, []),
        "singular": (for_singular, ["-q", "--no-warn"]),
        "maxima": (for_maxima, ["--very-quiet"]),
        "macaulay2": (for_macaulay2, ["--script"]),
    }[tool]
    text = "".join(translate(number, script) for number, script in enumerate(scripts))
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(text)
        file.flush()
        takes_file = tool in ("sympy", "macaulay2")
        command = [PROGRAMS[tool], *flags, *([file.name] if takes_file else [])]
        output = subprocess.run(
            command, input="" if takes_file else text, text=True, capture_output=True
        ).stdout
    found: dict[int, list[str]] = collections.defaultdict(list)
    number, faulty = 0, set()
    for line in output.splitlines():
        if marked := re.match(r"@(\d+) (.*)", line):
            number = int(marked[1])
            found[number].append(marked[2])
        if re.search(r"error|incorrect syntax|^ +\? ", line):
            faulty.add(number)
    return {number: lines for number, lines in found.items() if number not in faulty}
