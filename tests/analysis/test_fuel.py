"""No verdict depends on what other work has run, before it or in an earlier version."""

from random import Random

import pytest

from lexls.analysis.analysis import Analysis
from lexls.analysis.fuel import Fuel, OutOfFuel, Proved
from lexls.automata import budget as budgets
from lexls.checks import CODES, check, run_checks
from lexls.spec.cache import Cache
from lexls.workspace.settings import Settings
from tests.support import spec_of
from tests.support.random_specs import random_rule_pattern

EXPLOSIVE = "".join(f"<*>[01]*1[01]{{{20 + n}}} ;\n<*>[01]*11[01]{{{19 + n}}}|x ;\n" for n in range(8))


@pytest.fixture
def small_budget(monkeypatch):
    """A three-hundredth of the usual steps."""
    monkeypatch.setattr(budgets, "STEPS_PER_STATE", 1)


def verdicts(findings):
    return sorted((d.span.start, d.code, d.severity) for d in findings)


def spend(steps, budget):
    budget.spend(steps)
    return steps


def fuel_of(steps, cache, total=100):
    full = budgets.Budget().steps
    return Fuel(cache, 100, None, each=steps / full, total=total * steps / full)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("max_states", "few_steps"), [(12, False), (12, True), (300, True)])
@pytest.mark.slow
def test_checks_in_any_order_give_the_same_verdicts(seed, max_states, few_steps, request):
    if few_steps:
        request.getfixturevalue("small_budget")
    random = Random(seed)
    rules = [
        f"{random.choice(['', '<A>', '<*>'])}{random_rule_pattern(random, 'flex')} ;\n" for _ in range(12)
    ]
    text, codes = "%x A\n%%\n" + "".join(rules) + EXPLOSIVE, list(CODES)
    expected = verdicts(run_checks(Analysis(spec_of(text), max_states), codes))
    assert {"undecided", "state-explosion"} & {code for _, code, _ in expected}
    for _ in range(4):
        random.shuffle(codes)
        assert verdicts(run_checks(Analysis(spec_of(text), max_states), codes)) == expected


def test_a_failure_is_tried_again_only_with_more_fuel():
    cache, runs = Cache(), []

    def query(budget):
        runs.append(budget.steps)
        return spend(50_000, budget)

    answers = [fuel_of(steps, cache).prove(query) for steps in (20_000, 20_000, 10_000, 60_000, 90_000)]
    assert [type(answer) for answer in answers] == [OutOfFuel] * 3 + [Proved] * 2
    assert runs == [20_000, 60_000]
    # What another task proved with more is not this one's to use.
    assert isinstance(fuel_of(20_000, cache).prove(query), OutOfFuel)


def test_a_remembered_answer_costs_what_it_did():
    cache = Cache()
    for _ in range(2):
        fuel = fuel_of(60_000, cache, total=2)
        assert [fuel.prove(spend, 50_000 + n).value_or(None) for n in range(3)] == [50_000, 50_001, None]


def test_a_recalled_run_of_queries_fares_as_the_queries_would():
    cache, runs = Cache(), []

    def two_queries(fuel):
        runs.append(fuel)
        return [fuel.prove(spend, 50_000 + n).value_or(None) for n in range(2)]

    for total, expected in [(1.5, [50_000, None]), (4, [50_000, 50_001]), (1.5, [50_000, None])]:
        assert fuel_of(60_000, cache, total).recall(two_queries) == expected
    fuel = fuel_of(60_000, cache, total=3)
    assert (fuel.recall(two_queries), len(runs)) == ([50_000, 50_001], 3)
    assert fuel.recall(two_queries) == [50_000, None]


def test_undoing_an_explosive_edit_brings_the_answers_back(small_budget):
    cache, settings = Cache(), Settings()
    calm = "%x A B\n%%\n<B>[ab]*a[ab]{5} f();\n<B>[ab]*aa[ab]{4} g();\n"
    explosive = calm.replace("%%\n", "%%\n<A>[01]*1[01]{30} ;\n")
    cut_short = check(Analysis(spec_of(explosive, cache=cache)), settings)
    assert any(d.code == "undecided" and "`B`" in d.message for d in cut_short)
    found = check(Analysis(spec_of(calm, cache=cache)), settings)
    assert verdicts(found) == verdicts(check(Analysis(spec_of(calm)), settings))
    assert "unreachable-rule" in {d.code for d in found} and "undecided" not in {d.code for d in found}


def test_an_explosive_condition_does_not_starve_the_ordinary_ones_after_it(small_budget):
    text = "%x A B\n%%\n<A>[01]*1[01]{30} ;\n<B>a+ f();\n<B>aa g();\n"
    found = check(Analysis(spec_of(text)), Settings())
    assert [d.span.line for d in found if d.code == "unreachable-rule"] == [5]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("[a-z]+ f();\nif g();\n", "[a-z]+ REJECT;\nif g();\n"),
        ("[a-z]+ f();\nif g();\n", "^[a-z]+ f();\nif g();\n"),
        ("a*/b f();\n", "a*b f();\n"),
        ("a+/a+b f();\n", "a+a+/b f();\n"),
    ],
)
def test_an_edit_that_keeps_the_languages_still_changes_the_verdicts(before, after):
    cache = Cache()
    warm = [
        verdicts(check(Analysis(spec_of(f"%%\n{t}", cache=cache)), Settings()))
        for t in (before, after, before)
    ]
    cold = [verdicts(check(Analysis(spec_of(f"%%\n{t}")), Settings())) for t in (before, after, before)]
    assert warm == cold and [code for _, code, _ in cold[0]] != [code for _, code, _ in cold[1]]
