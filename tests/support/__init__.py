"""What many tests share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lexls.analysis.analysis import Analysis
from lexls.checks import check
from lexls.dialects import parse
from lexls.dialects.front_end import ParseOptions
from lexls.spec.source import Source
from lexls.workspace.settings import Settings

ROOT = Path(__file__).resolve().parents[2]
LEXLS = [sys.executable, "-m", "lexls"]
# A short run ends before the optimizing compiler pays for itself.
QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
JAVAC = ["javac", *(f"-J{flag}" for flag in QUICK_JVM), "-nowarn"]


def require(*tools):
    """Skip a test whose tool is missing. In CI that is a failure."""
    for tool in tools:
        if shutil.which(tool) is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{tool} is not installed")


def spec_of(text, dialect="flex", cache=None, **options):
    path = "spec" + {"flex": ".l", "jflex": ".flex", "jlex": ".jlex", "ocamllex": ".mll"}.get(dialect, ".lex")
    return parse(Source(path, text), ParseOptions(dialect=dialect, **options), cache)


def analysis_of(text, dialect="flex", **options):
    return Analysis(spec_of(text, dialect), **options)


def diagnostics_of(text, dialect="flex", **settings):
    chosen = Settings(**settings)
    return check(analysis_of(text, dialect, max_states=chosen.max_states), chosen)


def run_lexls(*arguments, **options):
    """Run the command in a process of its own."""
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 120, **options}
    return subprocess.run([*LEXLS, *map(str, arguments)], **options)
