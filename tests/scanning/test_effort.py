"""However many long actions a spec has, the work on them is bounded, and can be cancelled."""

import pytest

from lexls.analysis.analysis import Analysis
from lexls.automata.budget import BudgetExceeded, Cancelled
from lexls.scanning import behaviour
from lexls.scanning import replay as replaying
from lexls.spec.cache import Cache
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


def test_an_edit_stops_the_work_before_the_next_action():
    is_edited = False
    analysis = Analysis(spec_of(SPEC), cancelled=lambda: is_edited)
    actions = behaviour.behaviour_of(analysis)
    actions.outcomes(analysis.spec.rules[0])
    is_edited = True
    with pytest.raises(Cancelled):
        actions.outcomes(analysis.spec.rules[1])
