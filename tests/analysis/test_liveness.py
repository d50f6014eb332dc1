"""Verdicts on random specs, against flex and against brute force."""

import re
from itertools import product
from random import Random

import pytest

from lexls.analysis.analysis import Analysis
from lexls.analysis.rivals import winning_example
from lexls.automata.lazy import LazyDfa
from lexls.checks import check
from lexls.dialects import parse
from lexls.dialects.front_end import ParseOptions
from lexls.spec.cache import Cache
from lexls.spec.source import Source
from lexls.workspace.settings import Settings
from tests.support import analysis_of, diagnostics_of, spec_of
from tests.support.flex import ask_flex
from tests.support.random_specs import random_pattern, random_rule_pattern

pytestmark = pytest.mark.slow

PREFIXES = ["", "", "", "<S>", "<X>", "<INITIAL,X>", "<*>"]


def dead_lines(text, **settings):
    return {
        d.span.line
        for d in diagnostics_of(text, **settings)
        if d.code in ("unreachable-rule", "empty-language")
    }


def random_spec(random):
    """flex is silent on empty matches and after variable trailing context, so there is neither."""
    options, rules = random.choice(["", "", "caseless"]), []
    while len(rules) < 9:
        pattern = random_rule_pattern(random, "flex").replace("c", random.choice("cA"))
        rule = spec_of(f"%%\n{pattern} ;\n").rules[0]
        if not rule.regex.nullable and not rule.variable_split:
            rules.append(f"{random.choice(PREFIXES)}{pattern} ;\n")
    return f"%option {options}\n%s S\n%x X\n%%\n{''.join(rules)}"


@pytest.mark.parametrize("seed", range(150))
def test_dead_rules_are_those_that_flex_finds(seed):
    text = random_spec(Random(seed))
    assert dead_lines(text) == ask_flex(text).dead_lines, text


@pytest.mark.parametrize("seed", range(40))
def test_a_small_budget_gives_the_same_verdicts_or_says_undecided(seed):
    text = random_spec(Random(seed))
    undecided = {d.span.line for d in diagnostics_of(text, max_states=6) if d.code == "undecided"}
    assert dead_lines(text) - undecided <= dead_lines(text, max_states=6) <= dead_lines(text)


@pytest.mark.parametrize("seed", range(60))
def test_reject_is_judged_rule_by_rule_and_examples_are_true(seed):
    random = Random(seed)
    patterns = [random_pattern(random, depth=2).replace("é", "c") for _ in range(7)]
    rejects = [random.random() < 0.3 for _ in patterns]
    actions = ["if (x) REJECT;" if reject else 'puts("REJECT");' for reject in rejects]
    text = "%%\n" + "".join(
        f"{pattern} {action}\n" for pattern, action in zip(patterns, actions, strict=True)
    )
    regexes = [re.compile(pattern.replace('"ab"', "(?:ab)")) for pattern in patterns]

    def selected(string):
        ranks = [rank for rank, regex in enumerate(regexes) if regex.fullmatch(string)]
        return [rank for at, rank in enumerate(ranks) if all(rejects[other] for other in ranks[:at])]

    strings = ["".join(letters) for length in range(1, 5) for letters in product("abcz\n", repeat=length)]
    seen_live = {rank for string in strings for rank in selected(string)}
    analysis = analysis_of(text)
    findings = {d.span.line - 2: d for d in diagnostics_of(text) if d.code == "unreachable-rule"}
    assert seen_live.isdisjoint(findings)
    for rank, rule in enumerate(analysis.spec.rules):
        if rank in findings:
            assert regexes[rank].fullmatch(findings[rank].example)
            assert findings[rank].related[0].span.line - 2 == selected(findings[rank].example)[-1]
        else:
            assert rank in selected(winning_example(analysis, rule, analysis.fuel())[1])


@pytest.mark.parametrize("seed", range(20))
def test_a_warm_cache_gives_what_a_cold_one_does(seed):
    random, cache = Random(seed), Cache()
    lines = random_spec(random).splitlines(keepends=True)
    for _ in range(12):
        lines[random.randrange(4, len(lines))] = (
            f"{random.choice(PREFIXES)}{random_rule_pattern(random, 'flex')} ;\n"
        )
        source, settings = Source("spec.l", "".join(lines)), Settings(select=frozenset({"backing-up"}))
        warm, cold = (parse(source, ParseOptions("flex"), given) for given in (cache, None))
        assert check(Analysis(warm), settings) == check(Analysis(cold), settings)
        cache.end_version()


def test_an_edit_inside_an_action_builds_no_automaton(monkeypatch):
    text = '%x S\n%%\n[a-z]+":" BEGIN(S);\nif: ;\n<S>a+/b+ f();\n"<".*">"|x|x ;\n'
    cache = Cache()
    before = check(Analysis(spec_of(text, cache=cache)), Settings())
    monkeypatch.delattr(LazyDfa, "_expand")
    after = check(Analysis(spec_of(text.replace("f();", "g(1, 2);"), cache=cache)), Settings())
    assert [d.message for d in after] == [d.message for d in before] != []
