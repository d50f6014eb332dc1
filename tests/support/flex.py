"""Asks the real flex."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from . import require


class Verdict(NamedTuple):
    """`refused` also holds for an undeclared condition, which flex reports without failing."""

    refused: bool
    dead_lines: set[int]
    messages: str
    scanner: str


def ask_flex(spec, *flags):
    require("flex")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spec.l").write_bytes(spec if isinstance(spec, bytes) else spec.encode())
        command = ["flex", *flags, "-o", "scanner.c", "spec.l"]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="latin-1", timeout=60)
        scanner = Path(folder, "scanner.c")
        return Verdict(
            done.returncode != 0 or "undeclared start condition" in done.stderr,
            {int(line) for line in re.findall(r":(\d+): warning, rule cannot be matched", done.stderr)},
            done.stderr,
            scanner.read_text("latin-1") if scanner.exists() else "",
        )


def compile_scanner(spec, folder):
    """The path of a program built from a spec that has its own `main`."""
    require("gcc")
    verdict = ask_flex(spec)
    assert not verdict.refused, verdict.messages
    (folder / "scanner.c").write_text(verdict.scanner, "latin-1")
    subprocess.run(["gcc", "-w", "-o", "scanner", "scanner.c"], cwd=folder, check=True)
    return folder / "scanner"
