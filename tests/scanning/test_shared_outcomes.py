"""Rules with the same action share its outcomes, but for what depends on the rule."""

import pytest

from lexls.scanning.behaviour import behaviour_of
from tests.support import analysis_of, spec_of


def only_outcomes(text):
    analysis = analysis_of(text)
    return [behaviour_of(analysis).outcomes(rule).only for rule in analysis.spec.rules]


def test_each_keeps_the_length_of_its_own_match():
    found = only_outcomes("%%\na n++;\nbcd n++;\ne+ n++;\n")
    assert [(outcome.kept, outcome.given_back) for outcome in found] == [(1, 0), (3, 0), (None, 0)]


def test_a_helper_or_a_hook_may_be_what_reads_the_text():
    helper = "%{\nstatic int size(void) { return yyleng; }\n%}\n%%\na return size();\nbc return size();\n"
    hook = "%{\n#define YY_USER_ACTION n = yyleng;\n%}\n%%\na return n;\nbc return n;\n"
    for text in (helper, hook):
        assert [outcome.value for outcome in only_outcomes(text)] == [1, 2]


def test_an_action_that_asks_for_its_condition_gets_its_own():
    found = only_outcomes("%x A B\n%%\n<A>a return YY_START == A;\n<B>a return YY_START == A;\n")
    assert [outcome.value for outcome in found] == [1, 0]


@pytest.mark.parametrize(("dialect", "head"), [("flex", "%%\n"), ("jflex", "%%\n%%\n")])
def test_a_chain_of_rules_holds_one_copy_of_its_action(dialect, head):
    first, second, last, other = spec_of(head + "a |\nb |\nc { n++; }\nd { m++; }\n", dialect).rules
    assert first.code is second.code is last.code and (first.code, other.code) == ("{ n++; }", "{ m++; }")
