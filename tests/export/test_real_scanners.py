"""`tokenize` and both generated styles, against scanners built by flex and by JFlex."""

import os
from random import Random

import pytest

from lexls.export.python import STYLES
from lexls.scanning.scanner import tokenize
from lexls.spec.dialect import Unmatched
from tests.support import analysis_of
from tests.support.generated import generated_module
from tests.support.random_specs import random_input, random_rules, reported_number, spec_text
from tests.support.scanners import MOST_TOKENS, RealToken, run_real, runnable

pytestmark = pytest.mark.slow

SPECS = int(os.environ.get("LEXLS_RANDOM_SPECS", 30))

TRICKY = {
    "flex": [
        ("zx*/xy* { T(1); }\n", ["zxxy", "zxy"]),
        ("a/bc { T(1); }\nab { T(2); }\n", ["abc", "abd"]),
        ("a$ { T(1); }\n^a { T(2); }\na { T(3); }\n", ["a\na", "aa\r\n"]),
        ("x |\na+/a { T(1); }\n", ["aaa", "xaa"]),
        ("[é] { T(1); }\n[a-z]+ { T(2); }\n", ["aéb", "aàb", "a€b"]),
        ("a* { T(1); }\n", ["ba"]),
    ],
    "jflex": [
        ("a+/(a|aa) { T(1); }\n[^] { T(2); }\n", ["aaaa"]),
        ("a+/(aa|aaa|a) { T(1); }\n[^] { T(2); }\n", ["aaaaa"]),
        ("a+/a*b { T(1); }\n[^] { T(2); }\n", ["aaab"]),
        ("[^x]+$ { T(1); }\n[^] { T(2); }\n", ["ab\r\n", "ab\u2028"]),
        ("^[^] { T(1); }\n[^] { T(2); }\n", ["a\r\nb\rc\fd\x85e"]),
        ('~"aa" { T(1); }\n[^] { T(2); }\n', ["baaab"]),
    ],
}


def as_real(spec, tokens):
    """The tokens as the real scanner reports them, and whether it would go no further than these."""
    numbers, found = list(spec.conditions), []
    for token in tokens:
        split = any("inside a character" in note for note in token.notes)
        units, condition = token.text if split else spec.to_units(token.text), numbers.index(token.condition)
        if any("for ever" in note for note in token.notes):
            return found, True
        if token.rule is not None:
            found.append(RealToken(units, reported_number(token.rule), condition))
        elif spec.unmatched is Unmatched.ECHO:
            found += [RealToken(unit, None, condition) for unit in units]
        else:
            return [*found, RealToken("", None, 0)], False
        if any("would abort" in note for note in token.notes):
            break
    return found, False


@pytest.mark.parametrize("dialect", ["flex", "jflex"])
def test_tokens_are_those_of_the_real_scanner(dialect):
    random = Random(5)
    jobs = [(runnable(dialect, "", rules), inputs) for rules, inputs in TRICKY[dialect]]
    for _ in range(SPECS):
        text = spec_text(dialect, random_rules(random, dialect))
        jobs.append((text, [random_input(random, dialect) for _ in range(25)]))
    matched = 0
    for (text, inputs), results in zip(jobs, run_real(dialect, jobs), strict=True):
        analysis = analysis_of(text, dialect)
        assert analysis.spec.problems == [], text
        modules = [generated_module(analysis, style) for style in STYLES]
        for sample, real in zip(inputs, results, strict=True):
            tokens = list(tokenize(analysis, sample))
            expected, loops = as_real(analysis.spec, tokens)
            if loops:
                assert len(real) == MOST_TOKENS, (text, sample)
                real = real[: len(expected)]
            assert expected[:MOST_TOKENS] == real, (text, sample)
            by_line = [token._replace(rule=token.rule and token.rule.line) for token in tokens]
            for module in modules:
                assert list(module.tokenize(sample)) == by_line, (text, sample)
            matched += sum(token.rule is not None for token in real)
    assert matched > 50 * SPECS
