import re
from random import Random

import pytest

from lexls.ide.examples import branch_examples
from tests.support import analysis_of, spec_of
from tests.support.random_specs import random_pattern


def examples(pattern, most=6):
    return branch_examples(spec_of(f"%%\n{pattern} ;\n").rules[0].regex, most)


@pytest.mark.parametrize(
    ("pattern", "branches"),
    [
        ("0x[0-9a-f]+|0[0-7]*|[1-9][0-9]*", ["^0x", "^0[0-7]", "^[1-9]"]),
        ('[0-9]+("."[0-9]+)?([eE][-+]?[0-9]+)?', [r"^\d$", r"\.", "[eE][-+]"]),
        (r'\"([^"\\]|\\.)*\"', ['^""$', r"\\", '^"[a-z]']),
    ],
)
def test_examples_take_each_branch(pattern, branches):
    found = examples(pattern)
    assert [branch for branch in branches if not any(re.search(branch, text) for text in found)] == []


def test_every_example_matches():
    random = Random(7)
    for _ in range(150):
        analysis = analysis_of(f"%%\n{random_pattern(random)} ;\n")
        (rule,), dfa, budget = analysis.spec.rules, analysis.dfa, analysis.budget()
        found = branch_examples(rule.regex, 6)
        assert found or rule.regex.void
        assert all(dfa.accepted(dfa.run(analysis.patterns[rule], text, budget), budget) for text in found)


def test_nested_repeats_give_short_examples():
    assert max(map(len, examples("(" * 60 + "a|b" + ")+" * 60))) < 500
