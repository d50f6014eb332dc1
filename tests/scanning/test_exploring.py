"""A search of an action's ways ends as soon as it is hopeless, and no sooner."""

import pytest

from lexls.scanning.behaviour import behaviour_of
from lexls.scanning.explorer import FUEL_FOR_A_RUN
from tests.support import analysis_of


def outcomes_of(action):
    analysis = analysis_of(f"%x A\n%%\na {{ {action} }}\n")
    return behaviour_of(analysis).outcomes(analysis.spec.rules[0])


def jumps(count):
    return " ".join(f"if (flag{n}) BEGIN(A);" for n in range(count))


@pytest.mark.parametrize("count", [1, 4, 8])
def test_ways_that_fit_are_all_followed(count):
    found = outcomes_of(jumps(count))
    assert found.is_exhaustive
    assert len(found.each) == 2**count


def test_ways_that_only_just_fit_are_all_followed():
    found = outcomes_of("n = 1; " * 80 + jumps(6))
    assert found.is_exhaustive
    assert found.spent > FUEL_FOR_A_RUN


def test_a_hopeless_search_keeps_most_of_its_fuel_and_still_gives_examples():
    found = outcomes_of("n = 1; " * 80 + jumps(20))
    assert not found.is_exhaustive
    assert len(found.each) > 1
    assert found.spent < FUEL_FOR_A_RUN / 2
