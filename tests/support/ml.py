"""Runs the real ocamllex, ml-lex and ml-ulex, and the scanners that they generate."""

import re
import subprocess
from itertools import product

from lexls.analysis.analysis import Analysis
from lexls.dialects import front_end_named
from lexls.spec.cache import Cache
from lexls.spec.diagnostic import apply_edits
from lexls.spec.source import Source

from . import diagnostics_of, require

ML_PROGRAMS = {"ml-lex": ["ml-lex"], "ml-ulex": ["ml-ulex", "--ml-lex-mode"]}
MLLEX_HEAD = "type lexresult = int\nfun eof () = 0\n%%\n"
# ml-ulex prints an error, guesses a repair, and exits with 0.
_COMPLAINT = re.compile("error|Illegal character|uncaught exception")


def ocamllex(folder, text):
    """The generated code, or None if the spec is refused."""
    require("ocamllex")
    (folder / "spec.mll").write_text(text)
    done = subprocess.run(["ocamllex", "-q", "spec.mll"], cwd=folder, capture_output=True)
    return None if done.returncode else (folder / "spec.ml").read_text()


def mllex(folder, text, program):
    """As `ocamllex`."""
    require(program)
    (folder / "spec.lex").write_text(text)
    command = [*ML_PROGRAMS[program], "spec.lex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="latin-1", timeout=60)
    is_refused = done.returncode or _COMPLAINT.search(done.stdout + done.stderr)
    return None if is_refused else (folder / "spec.lex.sml").read_text("latin-1")


def reading_of(text, program):
    """An ML-Lex spec as lexls takes that one program to read it."""
    return front_end_named("mllex").read_as(Source("spec.lex", text), program, Cache())


def ml_string(text):
    """A literal that OCaml and Standard ML both take."""
    data = text if isinstance(text, bytes) else text.encode()
    return '"' + "".join(f"\\{byte:03}" for byte in data) + '"'


def run_ocaml(folder, code):
    """The lines that it prints."""
    require("ocaml")
    (folder / "main.ml").write_text(code)
    done = subprocess.run(
        ["ocaml", "-w", "-a", "main.ml"], cwd=folder, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def run_sml(folder, code):
    """The lines that it prints after `@`."""
    require("sml")
    (folder / "main.sml").write_text(code, "latin-1")
    done = subprocess.run(
        ["sml", "main.sml"], cwd=folder, input="", capture_output=True, encoding="latin-1", timeout=120
    )
    assert done.returncode == 0, done.stdout[-2000:]
    return re.findall(r"(?m)^@(.*)$", done.stdout)


def strings_over(characters, longest):
    return ["".join(each) for length in range(longest + 1) for each in product(characters, repeat=length)]


def matches(spec, text):
    """Whether the spec's first rule matches all of the text."""
    analysis = Analysis(spec)
    dfa, budget = analysis.dfa, analysis.budget()
    return bool(dfa.accepted(dfa.run(analysis.patterns[spec.rules[0]], spec.to_units(text), budget), budget))


def findings(text, dialect, *codes):
    return [found for found in diagnostics_of(text, dialect) if found.code in codes]


def fixed(text, diagnostic, title=""):
    return apply_edits(text, next(fix for fix in diagnostic.fixes if fix.title.startswith(title)).edits)
