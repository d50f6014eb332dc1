"""Measures `lexls check` beside flex and JFlex, in one run, on any folders or files of specs.

usage: python benchmarks/check.py PATH... [--alone NAME]... [--only-alone] [--runs N]

The generators get one process for each file, as a build gives them. Specs that they refuse count too,
but the three that take flex longest do not.
Each time is the median of wall-clock runs that take turns, so a busy machine slows both sides alike.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

LEXLS = [sys.executable, "-m", "lexls"]
SMALL_SPEC = Path(__file__).parents[1] / "examples" / "settings.l"
Command = list[str]


class Cost(NamedTuple):
    seconds: float
    mebibytes: float
    failures: int


def measure(commands: list[Command], folder: str | None = None) -> Cost:
    """The time of all the commands, and the peak memory of the largest."""
    peak, failures, start = 0, 0, time.perf_counter()
    for command in commands:
        child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if command[: len(LEXLS)] == LEXLS and child.returncode not in (0, 1):
            sys.exit(f"failed with status {child.returncode}: {' '.join(command[:6])}")
        peak, failures = max(peak, usage.ru_maxrss), failures + (child.returncode != 0)
    return Cost(time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10), failures)


def generator(dialect: str, spec: str) -> Command:
    """It runs in a scratch folder, since a spec may name files to write."""
    return (
        ["flex", "-o", "scanner.c", spec]
        if dialect == "flex"
        else ["jflex", "-q", "--encoding", "utf-8", "-d", ".", spec]
    )


def less_the_slowest(specs: list[str], count: int) -> list[str]:
    """A few specs take flex so long that they would hide the rest."""
    with tempfile.TemporaryDirectory() as scratch:
        return sorted(specs, key=lambda spec: measure([generator("flex", spec)], scratch).seconds)[:-count]


def compare(title: str, specs: list[str], peer: list[Command], runs: int) -> None:
    """lexls gets one core, as the peer does."""
    with tempfile.TemporaryDirectory() as scratch:
        rounds = [
            (measure([[*LEXLS, "check", "-j1", *specs]], scratch), measure(peer, scratch))
            for _ in range(runs)
        ]
    ours, theirs = (median(cost.seconds for cost in side) for side in zip(*rounds, strict=True))
    peak = max(cost.mebibytes for cost, _ in rounds)
    refused = f"  (the peer failed on {rounds[0][1].failures})" if rounds[0][1].failures else ""
    print(
        f"{title:44} {ours:8.2f} s {theirs:8.2f} s {ours / theirs:7.2f}x {peak:7.0f} MiB{refused}", flush=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+")
    parser.add_argument(
        "--alone", action="append", default=[], help="also measure alone the specs whose paths end so"
    )
    parser.add_argument("--only-alone", action="store_true", help="leave out the rows for all specs")
    parser.add_argument("--runs", type=int, default=5, help="for flex; JFlex is slow and runs once")
    arguments = parser.parse_args()
    # JFlex's own script allows it 128 MiB, which is too little for large specs.
    os.environ.setdefault("_JAVA_OPTIONS", "-Xmx8g")
    listing = subprocess.run([*LEXLS, "check", "--format", "json", *arguments.paths], stdout=subprocess.PIPE)
    dialects = {
        os.path.abspath(file["path"]): file["dialect"] for file in json.loads(listing.stdout)["files"]
    }

    print(f"{'':44} {'lexls':>10} {'peer':>10} {'ratio':>8} {'lexls peak':>11}")
    compare(
        "a small spec, beside `import lark`", [str(SMALL_SPEC)], [[sys.executable, "-c", "import lark"]], 21
    )
    for dialect, runs in (("flex", arguments.runs), ("jflex", 1)):
        specs = [path for path, found in dialects.items() if found == dialect]
        for spec in specs:
            if any(map(Path(spec).match, arguments.alone)):
                compare(
                    f"{Path(spec).name}, beside {dialect}", [spec], [generator(dialect, spec)], 2 * runs - 1
                )
        if arguments.only_alone:
            continue
        usual = less_the_slowest(specs, 3) if dialect == "flex" else specs
        if usual:
            peer = [generator(dialect, spec) for spec in usual]
            compare(f"{len(usual)} specs in one call, beside {dialect}", usual, peer, runs)
        if specs and dialect == "flex":
            peak, spec = max((measure([[*LEXLS, "check", spec]]).mebibytes, spec) for spec in specs)
            print(f"{'most memory: ' + Path(spec).name:75} {peak:7.0f} MiB")


if __name__ == "__main__":
    main()
