"""Times `tokenize` and both generated styles beside a tokenizer made of one `re` alternation.

    python benchmarks/scanners.py [MEGABYTES ...]

All four give the same tokens, with lines and columns.
They take turns, and each counts with its least CPU time.
"""

import argparse
import re
import time
from collections import deque
from random import Random
from types import ModuleType
from typing import NamedTuple

from lexls.analysis.analysis import Analysis
from lexls.dialects import parse
from lexls.dialects.front_end import ParseOptions
from lexls.export.python import STYLES, to_python
from lexls.scanning.scanner import tokenize
from lexls.spec.source import Source

ROUNDS = 3
KEYWORDS = ["if", "else", "while", "return", "int"]
# Each rule for flex, and for `re`, which takes the first alternative that matches and not the longest.
RULES = [
    *((word, rf"{word}(?!\w)") for word in KEYWORDS),
    (r"[A-Za-z_][A-Za-z0-9_]*", r"[A-Za-z_][A-Za-z0-9_]*"),
    (r"[0-9]+(\.[0-9]+)?", r"[0-9]+(?:\.[0-9]+)?"),
    (r"\"([^\"\\\n]|\\.)*\"", r'"(?:[^"\\\n]|\\.)*"'),
    (r'"//".*', r"//.*"),
    (r"[<>=!]=|[-+*/<>=(){};,]", r"[<>=!]=|[-+*/<>=(){};,]"),
    (r"[ \t\n]+", r"[ \t\n]+"),
]
# On a run of `a`, each token reads to the end of the input in search of a `b`.
QUADRATIC_RULES = [("a*b", "a*b"), ("a", "a")]


class Token(NamedTuple):
    text: str
    line: int
    column: int
    rule: int


def scanners(rules):
    spec = "%%\n" + "".join(f"{pattern} ;\n" for pattern, _ in rules)
    analysis = Analysis(parse(Source("benchmark.l", spec), ParseOptions(dialect="flex")))
    alternation = re.compile("|".join(f"({pattern})" for _, pattern in rules))

    def with_re(text):
        line, line_start = 1, 0
        for match in alternation.finditer(text):
            piece, start = match[0], match.start()
            yield Token(piece, line, start - line_start + 1, match.lastindex + 1)
            if "\n" in piece:
                line, line_start = line + piece.count("\n"), start + piece.rindex("\n") + 1

    found = {"re": with_re}
    for style in STYLES:
        module = ModuleType(style)
        exec(to_python(analysis, style), module.__dict__)
        found[style] = module.tokenize
    return {**found, "tokenize": lambda text: tokenize(analysis, text)}


def program(size):
    random, lines, length = Random(1), [], 0
    names = ["i", "count", "total_size", "next", "buffer", "iffy"]
    while length < size:
        a, b, c = random.choices(names, k=3)
        statements = [
            f"if ({a} <= {b}) {{ return {c}; }} else {a} = {random.random() * 100:.2f};",
            f'int {a} = {b}("a \\"quoted\\" word", {random.randrange(1000)});',
            f"while ({a} != {b}) {c} = {c} + 1; // until both ends meet",
        ]
        lines.append("    " + random.choice(statements) + "\n")
        length += len(lines[-1])
    return "".join(lines)


def report(title, candidates, text):
    sample = text[: text.rfind("\n", 0, 5_000) + 1 or 5_000]
    results = [
        [(*t[:3], getattr(t.rule, "line", t.rule)) for t in scan(sample)] for scan in candidates.values()
    ]
    if any(result != results[0] for result in results):
        raise SystemExit("the scanners disagree")
    seconds = dict.fromkeys(candidates, float("inf"))
    for name, scan in [*candidates.items()] * ROUNDS:
        started = time.process_time()
        deque(scan(text), maxlen=0)
        seconds[name] = min(seconds[name], time.process_time() - started)
    cells = [f"{taken:.2f} s ({taken / seconds['re']:.2f}×)" for taken in seconds.values()]
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("megabytes", type=float, nargs="*", default=[1, 10])
    sizes = parser.parse_args().megabytes
    candidates = scanners(RULES)
    print(f"| Input | {' | '.join(candidates)} |\n|{'---|' * (len(candidates) + 1)}")
    for size in sizes:
        report(f"{size:g} MB of C-like code", candidates, program(int(size * 1e6)))
    for size in (50_000, 100_000):
        report(f"{size:,} × `a`, for `a*b` and `a`", scanners(QUADRATIC_RULES), "a" * size)


if __name__ == "__main__":
    main()
