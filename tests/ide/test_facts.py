from lexls.analysis.counts import Counts
from lexls.ide.facts import tally
from tests.support import analysis_of

SPEC = "%x S\n%%\na(b|c)*  { one(); }\n<S>(a|b)*abb  { }\n"
NOT_RECOUNTED = Counts(-1, -1, -1)


def test_only_what_an_edit_changes_is_counted_again():
    known = {}
    first = tally(analysis_of(SPEC), known)
    assert (first.patterns["a(b|c)*"], first.conditions["S"].minimal) == ((10, 4, 2), 4)

    known = dict.fromkeys(known, NOT_RECOUNTED)
    second = tally(analysis_of(SPEC.replace("one", "two").replace("abb", "ab")), known)
    assert second.patterns["a(b|c)*"] == second.conditions["INITIAL"] == NOT_RECOUNTED
    assert second.conditions["S"].minimal == 3
    assert len(known) == 4


def test_the_sum_is_unknown_if_one_condition_is():
    assert tally(analysis_of(SPEC + "<S>[01]*1[01]{12} ;\n", max_states=500), {}).states is None
