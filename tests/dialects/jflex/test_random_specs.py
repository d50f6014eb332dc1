"""Seeded random specs: lexls and the real JFlex must refuse the same ones, and find the same dead rules."""

from random import Random

import pytest

from tests.support.jflex import REFUSED, real_verdicts, spec_text, verdict

pytestmark = pytest.mark.slow

ATOMS = [
    "a",
    "b",
    "c",
    "A",
    '"ab"',
    '"c"',
    "[ab]",
    "[^a]",
    "[a-c--b]",
    "[^]",
    ".",
    r"\n",
    r"\R",
    r"\d",
    r"\w",
    "1",
]
ATOMS += [r"\p{Ll}", r"[\p{L}&&[^b]]", "λ", r"\u{61 62}"]
PREFIXES = ["", "", "", "<S>", "<X> ", "<S, X>", "<YYINITIAL> "]
TYPOS = ["(", ")", "[", "]", '"', "|", "*", "^", "-", "\n", "{", "{2}", "/* */", "!", "\\"]


def pattern(random, depth, macros):
    if depth == 0 or random.random() < 0.2:
        return random.choice(ATOMS + macros * 3)
    left, right = pattern(random, depth - 1, macros), pattern(random, depth - 1, macros)
    shapes = ["({0}|{1})", "{0}{1}", "{0} {1}", "({0})+", "{0}*", "{0}?", "({0}){{1,2}}", "({0}\n | {1})"]
    return random.choice(shapes).format(left, right)


def rule(random):
    written = pattern(random, random.randint(0, 2), ["{M}", "{N}"])
    # JFlex 1.7 takes minutes over nested complements, and gets some of those with loops wrong.
    if random.random() < 0.15:
        shape = random.choice(["{0} ~({1} {2})", "!(!({0} {1}) | {2} {1})", "{0} !{1} {2}"])
        written = shape.format(*random.choices(ATOMS[:9], k=3))
    if random.random() < 0.06:
        at = random.choice([0, len(written)])
        written = written[:at] + random.choice(TYPOS) + written[at:] + "a"
    # JFlex warns of a live rule if one of several lengths of lookahead is shadowed, so each has one.
    elif random.random() < 0.1:
        written = f"{random.choice(ATOMS[:8])}({written})/{random.choice(ATOMS[:8])}"
    return f"{random.choice(PREFIXES)}{'^' * (random.random() < 0.1)}{written} @"


def random_spec(random):
    rules = [rule(random) for _ in range(random.randint(2, 7))]
    if random.random() < 0.3:
        at = random.randrange(len(rules))
        rules[at] = f"<{random.choice('SX')}> {{\n{rules[at]}\n}}"
    caseless = "%caseless\n" * (random.random() < 0.15)
    macros = f"M = {pattern(random, 1, [])}\n{caseless}N = {pattern(random, 1, ['{M}'])}"
    return spec_text("\n".join([*rules, "z @"]), f"%state S\n%xstate X\n{macros}")


def test_random_specs_agree_with_jflex():
    random = Random(20)
    texts = [random_spec(random) for _ in range(250)]
    real = dict(zip(texts, real_verdicts(texts), strict=True))
    assert {text: verdict(text) for text in texts} == real
    verdicts = list(real.values())
    assert verdicts.count(REFUSED) > 10
    assert 30 < verdicts.count([]) < 200
