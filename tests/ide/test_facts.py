from lexls.analysis import counts
from lexls.analysis.analysis import Analysis
from lexls.ide.annotations import hints
from lexls.ide.facts import state_counts
from lexls.spec.cache import Cache
from lexls.spec.source import Span
from tests.support import analysis_of, spec_of

SPEC = "%x S\n%%\na(b|c)*  { one(); }\n<S>(a|b)*abb  { }\n"


def test_only_what_an_edit_changes_is_counted_again(monkeypatch):
    cache = Cache()
    first = state_counts(Analysis(spec_of(SPEC, cache=cache)))
    assert (first.patterns["a(b|c)*"], first.conditions["S"].minimal) == ((10, 4, 2), 4)

    counted, minimize = [], counts.minimize
    monkeypatch.setattr(counts, "minimize", lambda dfa, budget: counted.append(dfa) or minimize(dfa, budget))
    second = state_counts(Analysis(spec_of(SPEC.replace("one", "two").replace("abb", "ab"), cache=cache)))
    assert second.patterns["a(b|c)*"] == second.conditions["INITIAL"] == (10, 4, 2)
    assert (second.conditions["S"].minimal, len(counted)) == (3, 1)


def test_the_sum_is_unknown_if_one_condition_is():
    assert state_counts(analysis_of(SPEC + "<S>[01]*1[01]{12} ;\n", max_states=500)).states is None


def test_a_state_that_conditions_share_counts_once():
    rules = "%%\nwhile ;\nuntil ;\n"
    assert state_counts(analysis_of(rules)).states == 11
    assert state_counts(analysis_of(f"%s A B C\n{rules}")).states == 11
    # A start of its own, and the state after `x`.
    assert state_counts(analysis_of(f"%s A B C\n{rules}<A>x ;\n")).states == 13


def test_only_a_surprising_count_gets_a_hint_and_that_at_the_end_of_its_line():
    analysis = analysis_of(f"%%\n[a-z]+ ;\n{'k' * 50} ;\n[01]*1[01]{{5}} {{ f();\n}}\n")
    source = analysis.spec.source
    (hint,) = hints(analysis.spec, Span(source, 0, len(source.text)), state_counts(analysis))
    assert (hint.label, hint.span.end) == ("64 states", source.line_span(4).end)
