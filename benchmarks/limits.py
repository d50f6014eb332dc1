"""Measures how `lexls check` grows with a spec, and how soon it answers on specs past its limits.

usage: python benchmarks/limits.py
"""

import os
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from random import Random

from check import LEXLS, Cost, measure

JFLEX = "%%\n%int\n%%\n"
STATEMENT = "  if (depth > #) total += weigh(yytext, @);\n"


def lines(template: str, count: int) -> str:
    """The template once for each number `#`, with `@` for the next number and `~` for a random word."""
    random = Random(count)
    return "".join(
        template.replace("#", str(n))
        .replace("@", str(n + 1))
        .replace("~", "".join(random.choices("abcdefgh", k=7)))
        for n in range(count)
    )


def with_grammar(productions: str) -> str:
    """A spec, and after a form feed the grammar that goes beside it."""
    return f'%{{\n#include "spec.tab.h"\n%}}\n%%\na return A;\nb return B;\n\f%token A B\n%%\n{productions}'


def with_action(code: str, action: str) -> str:
    """The action is one that the checks have to follow."""
    return f"%{{\n{code}\n%}}\n%x C\n%%\na {{ {action} yyless(0); BEGIN(C); }}\n<C>.|\\n BEGIN(0);\n"


def save(path: Path, texts: str) -> None:
    spec, _, grammar = texts.partition("\f")
    path.write_text(spec)
    path.with_suffix(".y").unlink(missing_ok=True)
    if grammar:
        path.with_suffix(".y").write_text(grammar)


GROWING: dict[str, Callable[[int], str]] = {
    "rules": lambda n: "%%\n" + lines('"~"[0-9]+(_[a-z]*)? return #;\n', n),
    "keywords": lambda n: "%%\n" + lines("~ return #;\n", n) + "[a-z]+ ;\n",
    "conditions": lambda n: (
        lines("%x C#\n", n) + "%%\n" + lines("<C#>~ BEGIN(0);\n<C#>[a-z]+ BEGIN(C#);\n", n)
    ),
    "statements in actions": lambda n: (
        "%x C\n%%\n"
        + "".join(f"k{rule} {{\n{lines(STATEMENT, n // 20)} yyless(1); BEGIN(C); }}\n" for rule in range(20))
        + "<C>.|\\n BEGIN(0);\n"
    ),
    "productions of the grammar": lambda n: with_grammar(lines("r# : r@ A | B ;\n", n) + f"r{n} : A ;\n"),
}
HOSTILE: dict[str, Callable[[], str]] = {
    "50,000 nested parentheses": lambda: "%%\n" + "(" * 50_000 + "a" + ")" * 50_000 + " ;\n",
    "nested counted repeats": lambda: "%%\n(((a{99}){99}){99}){99} ;\n(a{1,900}){1,900} ;\n",
    "definitions that double 60 times": lambda: "D0 a\n" + lines("D@ {D#}{D#}\n", 60) + "%%\n{D60} ;\n",
    "[01]*1[01]{40}": lambda: "%%\n[01]*1[01]{40} ;\n",
    "its JFlex complement": lambda: JFLEX + "!([01]*1[01]{40}) { }\n",
    "100 such rules": lambda: "%%\n" + lines("[01]*1[01]{40}x{@} ;\n", 100),
    "100 such complements": lambda: JFLEX + lines("!([01]*1[01]{40}x{@}) { }\n", 100),
    "100 such conditions": lambda: lines("%x C#\n", 100) + "%%\n" + lines("<C#>[01]*1[01]{40}x{@} ;\n", 100),
    "26 rules that explode only together": lambda: (
        "%%\n" + "".join(f".*{c}.*!! ;\n" for c in map(chr, range(97, 123)))
    ),
    "an include cycle": lambda: "%%\n%int\n%include spec.lex\n%%\na { }\n",
    "300,000 rules": lambda: "%%\n" + lines("k# ;\n", 300_000),
    "50,000 nested blocks in an action": lambda: with_action("", "{" * 50_000 + "f();" + "}" * 50_000),
    "10,000 rules that share a long action": lambda: (
        "%%\n" + lines("k#z |\n", 10_000) + "x {\n" + lines("n += #;\n", 20_000) + "}\n"
    ),
    "5,000 rules that call a long function": lambda: (
        "%x A\n%{\nstatic void work(void) {\n"
        + lines("n += yyleng + #;\n", 5_000)
        + "}\n%}\n%%\n"
        + lines("k#z\\n { work(); if (n == #) { BEGIN(A); yyless(0); } }\n", 5_000)
        + "\\n line++;\n<A>.|\\n { work(); BEGIN(INITIAL); yyless(0); }\n"
    ),
    "100,000 statements in an action": lambda: with_action("", lines("n += #;\n", 100_000)),
    "200 tests that each may jump": lambda: with_action("", lines("if (f(#)) BEGIN(C);\n", 200)),
    "an endless loop": lambda: with_action("", "for (;;) n++;"),
    "endless recursion": lambda: with_action("static void f(void) { BEGIN(0); f(); f(); }", "f();"),
    "macros that double 60 times": lambda: with_action(
        "#define M0 BEGIN(0);\n" + lines("#define M@ M# M#\n", 60), "M60"
    ),
    "a grammar of 170,000 productions": lambda: with_grammar(
        lines("r# : r@ A ;\n", 170_000) + "r170000 : B ;"
    ),
    "a grammar of 10 MB": lambda: with_grammar(lines("r# : r@ A ;\n", 500_000)),
}


def cost_of(path: Path, *flags: str) -> Cost:
    return measure([[*LEXLS, "check", *flags, str(path)]])


def growth(write: Callable[[int], str], folder: Path) -> tuple[float, float]:
    """Of time and of memory. The sizes take turns, and each counts with its quickest run."""
    paths = [folder / str(count) / "spec.lex" for count in (20, 2_000, 20_000)]
    for path in paths:
        path.parent.mkdir(exist_ok=True)
        save(path, write(int(path.parent.name)))
    rounds = [[cost_of(path, "--max-states", "1000000") for path in paths] for _ in range(9)]
    base, small, large = (min(costs) for costs in zip(*rounds, strict=True))
    time = (large.seconds - base.seconds) / (small.seconds - base.seconds)
    return time, (large.mebibytes - base.mebibytes) / (small.mebibytes - base.mebibytes)


def report(name: str, path: Path) -> None:
    done = subprocess.run([*LEXLS, "check", "--format", "concise", path], capture_output=True, text=True)
    codes = Counter(re.findall(r"\[([a-z-]+)\]$", done.stdout, re.MULTILINE))
    cost = cost_of(path)
    print(f"{name:38} {cost.seconds:5.1f} s {cost.mebibytes:5.0f} MiB  {dict(codes)}", flush=True)


def main(path: Path) -> None:
    print("From 2,000 to 20,000, less the cost of 20:")
    for name, write in GROWING.items():
        time, memory = growth(write, path.parent)
        print(f"{name:38} {time:5.1f}x time {memory:5.1f}x memory", flush=True)
    print()
    for name, make in HOSTILE.items():
        save(path, make())
        report(name, path)
    os.truncate(path, 100_000_000)
    report("a 100 MB file", path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch, "spec.lex"))
