import re
from itertools import product
from random import Random

import pytest

from lexls.automata import Budget, BudgetExceeded
from lexls.export.graph import STAGES, rule_graph
from lexls.scanning.compare import compare
from tests.support import analysis_of
from tests.support.random_specs import random_pattern


def one_rule(pattern, dialect="flex"):
    analysis = analysis_of(("" if dialect == "flex" else "%%\n") + f"%%\n{pattern} {{ }}\n", dialect)
    assert analysis.spec.problems == [], pattern
    return analysis


def written_back(pattern, dialect="flex", stage="minimal"):
    analysis = one_rule(pattern, dialect)
    return rule_graph(analysis, analysis.spec.rules[0], stage).pattern(Budget())


@pytest.mark.parametrize(
    ("pattern", "simplified"),
    [
        ("a(b|c)*", "a[bc]*"),
        ("aa*", "a+"),
        ("(a*b*)*", "[ab]*"),
        ("(a|b)(a|b)*c?", "[ab]+c?"),
        ("call|cell", "c[ae]ll"),
        ("for|foreach", "for(each)?"),
        ("[0-9]|[0-9][0-9]|[0-9][0-9][0-9]", "[0-9]{1,3}"),
        ('"//".*', '"//".*'),
        ('""', '""'),
        ("[a]{-}[a]", r"[^\x00-\xff]"),
        ("x{1,1000}", "x{1,1000}"),
    ],
)
def test_the_pattern_comes_back_simplified(pattern, simplified):
    assert written_back(pattern) == simplified


@pytest.mark.slow
@pytest.mark.parametrize("dialect", ["flex", "jflex"])
def test_a_random_pattern_comes_back_equivalent(dialect):
    random = Random(3)
    for turn in range(200):
        pattern = random_pattern(random, dialect, depth=4 if dialect == "flex" else 3)
        back = written_back(pattern, dialect, list(STAGES)[turn % len(STAGES)])
        # The `z` makes the empty string count.
        comparison = compare(one_rule(f"z({pattern})", dialect), one_rule(f"z({back})", dialect))
        assert comparison.equivalent, (pattern, back)


def test_python_agrees_that_the_pattern_is_the_same():
    random = Random(4)
    texts = ["".join(text) for length in range(5) for text in product("abc\n", repeat=length)]

    def language(pattern):
        compiled = re.compile(re.sub(r'"([^"]*)"', r"(?:\1)", pattern).encode())
        return [text for text in texts if compiled.fullmatch(text.encode())]

    for _ in range(200):
        pattern = random_pattern(random)
        assert language(written_back(pattern)) == language(pattern), pattern


def test_a_pattern_too_long_to_write_is_refused():
    with pytest.raises(BudgetExceeded):
        written_back("[01]*1[01]{6}")
    assert written_back("[01]*1[01]{6}", stage="nfa") == "[01]*1[01]{6}"
