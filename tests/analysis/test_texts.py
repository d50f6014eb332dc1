import pytest

from lexls.analysis.texts import win_with_line_ends
from tests.support import analysis_of


@pytest.mark.parametrize(("action", "won"), [("REJECT;", "#\n"), ("f();", None)])
def test_a_rule_gets_the_line_end_that_an_earlier_one_rejects(action, won):
    analysis = analysis_of(f'%%\n"#\\n" {action}\n"#"[a\\n] ;\n')
    matcher, budget = analysis.rule_set("INITIAL").matcher, analysis.budget()
    earlier = ((False, matcher.rules[0].pattern),)
    assert win_with_line_ends(matcher, 1, earlier, 1, budget) == won
