"""Random actions, compiled by flex and gcc or by JFlex and javac, against the evaluator."""

import os
from itertools import islice
from random import Random
from typing import NamedTuple

import pytest

from lexls.export.python import STYLES
from lexls.scanning.behaviour import behaviour_of
from lexls.scanning.evaluator.deciding import Exit
from lexls.scanning.scanner import tokenize
from lexls.spec.trees import Op
from tests.support import analysis_of
from tests.support.generated import generated_module
from tests.support.random_actions import REJECTS, RETURNS, SCANS_ON, TOKENS, random_spec, random_text
from tests.support.random_specs import reported_number
from tests.support.scanners import MOST_TOKENS, RealToken, run_real

pytestmark = pytest.mark.slow

SPECS = int(os.environ.get("LEXLS_RANDOM_SPECS", 12))
SEED = int(os.environ.get("LEXLS_RANDOM_SEED", 13))
INPUTS = 8
NAMES = {RETURNS + number: name for name, number in TOKENS.items()}


class RealFiring(NamedTuple):
    """What an action reported as it started, and as it ended."""

    before: RealToken
    after: RealToken


@pytest.fixture(scope="module", params=["flex", "jflex"])
def runs(request):
    """For each spec, its analysis and the firings on each input."""
    dialect, random = request.param, Random(SEED)
    specs = [random_spec(random, dialect) for _ in range(SPECS)]
    jobs = [(compiled, [random_text(random) for _ in range(INPUTS)]) for compiled, _ in specs]
    found = []
    for (_, seen), (_, inputs), reports in zip(specs, jobs, run_real(dialect, jobs), strict=True):
        firings = list(map(_firings, reports))
        found.append((analysis_of(seen, dialect), dict(zip(inputs, firings, strict=True))))
    return found


def _firings(report):
    """flex's default rule reports only once."""
    twice = [each for token in report for each in [token] * (2 if token.rule is None else 1)]
    return list(map(RealFiring, twice[::2], twice[1::2]))


def test_a_scan_is_right_until_it_assumes(runs):
    compared = unassumed = 0
    for analysis, by_input in runs:
        conditions = list(analysis.spec.conditions)
        for text, firings in by_input.items():
            if not firings:  # flex's own buffers can fail, as when `input` follows `yymore`.
                continue
            tokens = list(islice(tokenize(analysis, text), MOST_TOKENS // 2))
            for token, (before, after) in zip(tokens, firings, strict=False):
                where = (analysis.spec.source.text, text, token)
                assert (token.rule and reported_number(token.rule)) == before.rule, where
                assert token.condition == conditions[before.condition], where
                assert before.text.endswith(token.matched), where
                if token.assumed:
                    break
                assert token.name == NAMES.get(after.rule), where
                if after.rule not in (REJECTS, None) and not _moves_input(token.rule):
                    # A token whose text is kept for the next shows only its own part.
                    is_kept = "yymore" in token.rule.action.text
                    assert after.text.endswith(token.text) if is_kept else token.text == after.text, where
                compared += 1
            else:
                unassumed += 1
                is_endless = any("stops here" in note for note in tokens[-1].notes)
                is_cut = is_endless or len(tokens) == MOST_TOKENS // 2
                assert len(firings) >= MOST_TOKENS // 2 if is_cut else len(firings) == len(tokens), where
    assert unassumed > SPECS * INPUTS / 2
    assert compared > 6 * SPECS * INPUTS


def test_generated_scanners_give_the_same_tokens(runs):
    for number, (analysis, by_input) in enumerate(runs):
        module = generated_module(analysis, list(STYLES)[number % len(STYLES)])
        for text in by_input:
            expected = [
                (token._replace(rule=token.rule and token.rule.line), token.matched, token.assumed)
                for token in islice(tokenize(analysis, text), MOST_TOKENS)
            ]
            found = islice(module.tokenize(text), MOST_TOKENS)
            assert [(token, token.matched, token.assumed) for token in found] == expected


def test_every_real_run_is_among_the_outcomes(runs):
    asked = complete = 0
    for analysis, by_input in runs:
        behaviour, conditions = behaviour_of(analysis), list(analysis.spec.conditions)
        rules = {reported_number(rule): rule for rule in analysis.spec.rules}
        for firing in dict.fromkeys(firing for firings in by_input.values() for firing in firings):
            if firing.before.rule is None:
                continue
            rule, condition = rules[firing.before.rule], conditions[firing.before.condition]
            for outcomes in behaviour.outcomes(rule), behaviour.outcomes(rule, condition, firing.before.text):
                asked += 1
                complete += outcomes.is_complete
                if outcomes.is_complete:
                    assert any(_fits(each, firing, conditions) for each in outcomes.each), (
                        rule.action.text,
                        firing,
                    )
    assert complete > 0.8 * asked


def _moves_input(rule):
    return any(name in rule.action.text for name in ("unput", "input", "skip_to"))


def _fits(outcome, firing, conditions):
    before, after = firing
    exit = {SCANS_ON: Exit.SCANS_ON, REJECTS: Exit.REJECTS}.get(after.rule, Exit.RETURNS)
    target = outcome.changes[-1].target if outcome.changes else conditions[before.condition]
    is_text_lost = outcome.uses(Op.READ, Op.UNREAD)
    return (
        (outcome.exit, outcome.token_name) == (exit, NAMES.get(after.rule))
        and target in (None, conditions[after.condition])
        and (is_text_lost or outcome.kept in (None, len(after.text)))
        and (is_text_lost or outcome.given_back in (None, len(before.text) - len(after.text)))
    )
