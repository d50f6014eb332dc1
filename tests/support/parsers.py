"""A scanner with its grammar: checked by lexls, or built with flex, bison and gcc."""

import subprocess

from lexls.analysis.analysis import Analysis
from lexls.checks import check
from lexls.parser_grammars import read_grammar
from lexls.spec.source import Source
from lexls.workspace.settings import Settings

from . import require, spec_of

HEAD = '%option noyywrap\n%{\n#include "parse.tab.h"\n%}\n'
PROLOGUE = """%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *message) { puts(message); }
%}
"""


def checked(text, grammar, name="parse.y"):
    spec = spec_of(text, "jflex" if name.endswith(".cup") else "flex")
    return check(Analysis(spec, grammar=read_grammar(Source(name, grammar))), Settings())


def build(folder, text, grammar):
    """A function that gives what the program prints for an input. None if it does not compile."""
    require("flex", "bison", "gcc")
    (folder / "scan.l").write_text(text)
    (folder / "parse.y").write_text(f"{grammar}%%\nint main(void) {{ return yyparse(); }}\n")
    subprocess.run(["bison", "-Wnone", "-d", "parse.y"], cwd=folder, check=True)
    subprocess.run(["flex", "scan.l"], cwd=folder, check=True)
    command = ["gcc", "-w", "-fsigned-char", "-o", "program", "lex.yy.c", "parse.tab.c"]
    if subprocess.run(command, cwd=folder, capture_output=True).returncode != 0:
        return None
    return lambda sample: subprocess.run(
        [folder / "program"], input=sample.encode(), capture_output=True
    ).stdout.decode(errors="replace")
