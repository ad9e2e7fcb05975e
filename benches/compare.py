"""Times gb beside other programs on classical systems, as whole processes, and prints the ratios.

A peer is a name and a command, in which {} stands for an input file in msolve's format:

    python3 benches/compare.py --peer 'msolve=msolve -t 1 -l 44 -g 2 -f {}' katsura-12:65521 noon-8:Q
"""

import argparse
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from chart import chart

SYSTEMS = [
    "cyclic-8:2147483647",
    "katsura-12:2147483647",
    "eco-13:2147483647",
    "noon-9:65521",
    "reimer-8:65521",
]


class Run(NamedTuple):
    seconds: float
    mebibytes: float


def measure(command: list[str], output: Path, threads: int) -> Run:
    environment = {**os.environ, "RAYON_NUM_THREADS": str(threads)}
    with output.open("wb") as sink:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=sink, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"failed: {shlex.join(command)}")
    return Run(seconds, usage.ru_maxrss / 1024)


def race(commands: dict[str, list[str]], output: Path, threads: int, runs: int) -> dict[str, Run]:
    """The median run of each command. They take turns, so that a drift in speed hits all alike."""
    rounds = [
        {name: measure(command, output, threads) for name, command in commands.items()} for _ in range(runs)
    ]
    return {name: statistics.median_low(each[name] for each in rounds) for name in commands}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("systems", nargs="*", default=SYSTEMS, help="FAMILY-N:FIELD, or a file")
    parser.add_argument("--gb", default="target/release/gb")
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=COMMAND")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--chart", type=Path, metavar="OUT.svg")
    options = parser.parse_args()
    peers = dict(peer.split("=", 1) for peer in options.peer)
    ratios: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as folder:
        for system in options.systems:
            source, label = Path(system), Path(system).stem
            if not source.is_file():
                name, _, field = system.partition(":")
                source = Path(folder, "system.ms")
                subprocess.run(
                    [options.gb, "example", name, "--field", field or "Q", "-o", source], check=True
                )
            commands = {"gb": [options.gb, "basis", str(source), "--threads", str(options.threads)]}
            for name, command in peers.items():
                commands[name] = [word.replace("{}", str(source)) for word in shlex.split(command)]
            results = race(commands, Path(folder, "output"), options.threads, options.runs)
            row = "  ".join(
                f"{name} {run.seconds:.2f} s {run.mebibytes:.0f} MiB" for name, run in results.items()
            )
            if peers:
                ratios[label] = results["gb"].seconds / min(results[name].seconds for name in peers)
                row += f"  ratio {ratios[label]:.2f}"
            print(f"{label:26}{row}", flush=True)
    if ratios:
        mean, worst = statistics.geometric_mean(ratios.values()), max(ratios.values())
        print(f"geometric mean {mean:.2f}, worst {worst:.2f}")
        if options.chart:
            options.chart.write_text(chart(f"Time of gb over that of {' or '.join(peers)}", ratios))


if __name__ == "__main__":
    main()
