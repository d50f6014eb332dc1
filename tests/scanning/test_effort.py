"""However many long actions a spec has, the work on them is bounded, and can be cancelled."""

import pytest

from lexls import checks
from lexls.analysis.analysis import Analysis
from lexls.automata.budget import BudgetExceeded, Cancelled
from lexls.scanning import behaviour
from lexls.scanning import replay as replaying
from lexls.spec.cache import Cache
from lexls.workspace.settings import Settings
from tests.support import spec_of

LONG = "".join(f"k{n} {{ int i; for (i = 0; i < 100; i++) total += {n}; return 1; }}\n" for n in range(6))
SPEC = f"%%\n{LONG}x return 2;\n"


def test_once_the_steps_are_used_up_only_short_actions_are_followed(monkeypatch):
    monkeypatch.setattr(behaviour, "_STEPS_IN_ALL", 1_500)
    cache, versions = Cache(), []
    for _ in range(2):
        spec = spec_of(SPEC, cache=cache)
        actions = behaviour.behaviour_of(Analysis(spec))
        versions.append([actions.outcomes(rule).is_complete for rule in spec.rules])
    first, *_, last_long, short = versions[0]
    assert (first, last_long, short) == (True, False, True)
    assert versions[1] == versions[0]


def test_replays_end_when_their_steps_are_used_up(monkeypatch):
    monkeypatch.setattr(replaying, "_STEPS_IN_ALL", 1_500)
    analysis = Analysis(spec_of(SPEC))
    for _ in range(5):  # The same one is charged once.
        assert replaying.replay(analysis, "k0").steps[0].value == 1
    with pytest.raises(BudgetExceeded):
        for number in range(1, 6):
            replaying.replay(analysis, f"k{number}")


MOVES_ON = "%x B\n%%\na*/b { int i; for (i = 0; i < 100; i++) total++; BEGIN(B); }\n<B>.|\\n BEGIN(0);\n"


def codes_of(text):
    return [finding.code for finding in checks.check(Analysis(spec_of(text)), Settings())]


def test_a_check_that_is_cut_short_says_so_and_does_not_guess(monkeypatch):
    assert not {"empty-match", "undecided"} & set(codes_of(MOVES_ON))
    monkeypatch.setattr(behaviour, "_STEPS_IN_ALL", 0)
    codes = codes_of(MOVES_ON)
    assert codes.count("undecided") == 1
    assert "empty-match" not in codes


def test_replays_that_are_refused_are_told_of_too(monkeypatch):
    monkeypatch.setattr(replaying, "_STEPS_IN_ALL", 0)
    assert codes_of(MOVES_ON).count("undecided") == 1


def test_short_actions_are_never_cut_short(monkeypatch):
    monkeypatch.setattr(behaviour, "_STEPS_IN_ALL", 0)
    codes = codes_of("%%\na*/b ;\n")
    assert "empty-match" in codes
    assert "undecided" not in codes


def test_an_edit_stops_the_work_before_the_next_action():
    is_edited = False
    analysis = Analysis(spec_of(SPEC), cancelled=lambda: is_edited)
    actions = behaviour.behaviour_of(analysis)
    actions.outcomes(analysis.spec.rules[0])
    is_edited = True
    with pytest.raises(Cancelled):
        actions.outcomes(analysis.spec.rules[1])
