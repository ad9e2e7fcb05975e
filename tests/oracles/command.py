"""Runs `gb solve`, and reads its JSON, CSV or text into the shape of the JSON."""

import csv
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

import mpmath as mp

GB = os.environ.get("GB", Path(__file__).parents[2] / "target/debug/gb")
NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
CELL = rf"(-?{NUMBER})(?: +([+-]) +({NUMBER})i)?(?: +± +({NUMBER}))?"


def solve(text, flags, form="json", table=None):
    """One answer, or one for each row of the table. A slow run gives none, and a crash fails the test."""
    command = [GB, "solve", "-", "--threads", "1", "--seed", "1", "--format", form, *flags]
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        if table:
            file.write(table)
            file.flush()
            command += ["--data", file.name]
        try:
            run = subprocess.run(command, input=text, text=True, capture_output=True, timeout=3)
        except subprocess.TimeoutExpired as slow:
            assert b"panicked" not in (slow.stderr or b""), f"{flags}\n{text}\n{table}\n{slow.stderr}"
            return []
    crashed = run.returncode not in (0, 2, 3) or re.search("panick|fault in gb", run.stderr + run.stdout)
    assert not crashed, f"status {run.returncode} with {flags}\n{text}\n{table}\n{run.stderr}"
    if run.returncode and not run.stdout:
        return [] if table else [{"error": run.stderr, "status": run.returncode}]
    if form == "json":
        return [
            json.loads(s, parse_float=mp.mpf) for s in (run.stdout.splitlines() if table else [run.stdout])
        ]
    return read_csv(run.stdout) if form == "csv" else read_text(run.stdout)


def read_csv(output):
    answers = {}
    for line in csv.DictReader(output.splitlines()):
        unknowns = [key[:-3] for key in line if key.endswith("_re")]
        empty = {
            "variables": unknowns,
            "solutions": [],
            "complete": line["complete"] == "true",
            "dimension": 0,
        }
        answer = answers.setdefault(line.get("row"), empty | {"note": line["note"] or "special"})
        if line[unknowns[0] + "_radius"]:
            point = [{k: mp.mpf(line[f"{v}_{k}"]) for k in ("re", "im", "radius")} for v in unknowns]
            words = {
                "certified": line["certified"] == "true",
                "real": line["real"] == "true",
                "may_be_real": line["real"] == "maybe",
            }
            answer["solutions"].append({"point": point, **words})
        elif not answer["complete"]:
            answer["error"] = line["note"]
    return list(answers.values())


def last_unit(number):
    digits, _, exponent = number.partition("e")
    return mp.mpf(10) ** (int(exponent or 0) - len(digits.partition(".")[2]))


def disc(real, sign, imaginary, radius):
    """The radius of a bare number is one unit of its last digit."""
    radius = radius or mp.hypot(last_unit(real), last_unit(imaginary) if imaginary else 0)
    return {"re": mp.mpf(real), "im": mp.mpf(sign + imaginary or 0), "radius": mp.mpf(radius)}


def read_text(output):
    """Only a certified, complete answer is read."""
    answers = []
    for block in re.split(r"(?m)^row \d+: ", output)[output.startswith("row") :]:
        lines = [s for s in block.split("each measurement")[0].splitlines() if s and not s.startswith("note")]
        if len(lines) < 3 or "; certified, complete" not in lines[0]:
            answers.append({"error": "not read", "status": 2})
            continue
        unknowns = [v for v in lines[1].split() if v != "multiplicity"]
        points = [[disc(*cell) for cell in re.findall(CELL, line)] for line in lines[2:]]
        solutions = [{"point": p, "certified": True, "real": False, "may_be_real": True} for p in points]
        answers.append(
            {"variables": unknowns, "complete": True, "rounded": True, "dimension": 0, "solutions": solutions}
        )
    return answers
