"""Seeded random specs: lexls and the real JLex must refuse the same ones, and find the same dead rules."""

from random import Random

import pytest

from tests.support.jflex import REFUSED
from tests.support.jlex import real_verdicts, spec_text, verdict

ATOMS = [*"aaabbcA.!~/-}s", '"ab"', '"a b"', r'"\n"', r"\n", r"\r", r"\s", r"\x61", r"\141", r"\^J", r"\ "]
ATOMS += ["[ab]", "[^a]", "[^]", "[a&&b]", "[[a]", "[c-a]", "[a-b-c]", "[-a]", '[ "]"]', r"[^\n]", "[A-Z]"]
PREFIXES = ["", "", "", "<S>", "<S> ", "<S, YYINITIAL>", "<YYINITIAL>\n", "<S T>", "  "]
SLIPS = ["(", ")", "[", "]", '"', "|", "*", "+?", "^", "$", "$b", "{2}", " | b", " ", r"\^", '""', "é", "{X}"]
LINES = ["%ignorecase"] * 4 + ["%full", "%unicode", "%char %line", "%states U", "//a=b", "%{\nint n;\n%}"]
WRONG_LINES = ["%column", "%xstate X", "%int", "// a", "/* a */", " %line", "K a", "K=", "%init{\n%}"]
WRONG_RULES = ["<<EOF>> @", "<X>a @", "a |\nb @", "// a", "a @ // b", "<S> {\na @\n}", "a", "a{ return 0; }"]


def pattern(random, depth, macros):
    if depth == 0 or random.random() < 0.2:
        return random.choice(ATOMS + macros * 4)
    left, right = pattern(random, depth - 1, macros), pattern(random, depth - 1, macros)
    shapes = ["({0}|{1})", "{0}|{1}", "{0}{1}", "{0}{1}", "({0})+", "({0})*", "({0})?", "{2}+"]
    return random.choice(shapes).format(left, right, pattern(random, 0, macros))


def rule(random):
    written = pattern(random, random.randint(0, 2), ["{M}", "{N}", "[{R}]"])
    if random.random() < 0.05:
        slip = random.choice(SLIPS)
        written = random.choice([written + slip, written + slip, slip + written])
    start, end = "^" * (random.random() < 0.15), "$" * (random.random() < 0.15)
    return f"{random.choice(PREFIXES)}{start}{written}{end} @"


def random_spec(random):
    rules = [rule(random) for _ in range(random.randint(2, 7))]
    if random.random() < 0.05:
        rules.insert(random.randint(0, len(rules)), random.choice(WRONG_RULES))
    lines = ["%state S, T", f"N = {pattern(random, 1, ['{M}'])}", "R=a-c", f"M={pattern(random, 1, [])} | c"]
    if random.random() < 0.3:
        lines.append(random.choice(LINES * 3 + WRONG_LINES))
    return spec_text("\n".join(rules), "\n".join(lines))


@pytest.mark.slow
def test_random_specs_agree_with_jlex():
    random = Random(12)
    texts = [random_spec(random) for _ in range(300)]
    real = dict(zip(texts, real_verdicts(texts), strict=True))
    assert {text: verdict(text) for text in texts} == real
    verdicts = list(real.values())
    assert 30 < verdicts.count(REFUSED) < 100
    assert 50 < verdicts.count([]) < 200
