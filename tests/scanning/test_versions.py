"""What is remembered from earlier versions of a spec never changes what is said of the next."""

import os
from random import Random

import pytest

from lexls.analysis.analysis import Analysis
from lexls.checks import check
from lexls.scanning import replay as replaying
from lexls.scanning.behaviour import behaviour_of
from lexls.scanning.host_code import search_of
from lexls.scanning.replay import replay
from lexls.spec.cache import Cache
from lexls.workspace.settings import Settings
from tests.support import spec_of
from tests.support.ml_actions import steering_mllex, steering_ocamllex
from tests.support.random_actions import random_spec

SPECS = int(os.environ.get("LEXLS_RANDOM_SPECS", 2))
MAKERS = {
    "flex": lambda random: random_spec(random, "flex")[1],
    "jflex": lambda random: random_spec(random, "jflex")[1],
    "mllex": steering_mllex,
    "ocamllex": steering_ocamllex,
}


def findings(analysis):
    return [
        (d.code, d.severity, d.span[1:], d.message, d.example, [(r.span[1:], r.message) for r in d.related])
        for d in check(analysis, Settings())
    ]


def steps(analysis, text):
    run = replay(analysis, text, most_steps=30)
    return run.ending, [
        (
            s.rule and s.rule.index,
            s.next_start,
            s.next_condition,
            s.token_name,
            s.assumed,
            s.span and s.span[1:],
        )
        for s in run.steps
    ]


def edited(random, spec, donor):
    """One rule is replaced in part or in whole, removed or added."""
    own, other = random.choice(spec.rules), random.choice(donor.rules)
    line = spec.source.line_span(own.span.line)
    place, new = random.choice(
        [
            (own.action, other.action.text),
            (own.pattern.span, other.pattern.span.text),
            (own.span, ""),
            (line._replace(end=line.start), other.span.text + "\n"),
        ]
    )
    return spec.source.text[: place.start] + new + spec.source.text[place.end :]


@pytest.mark.slow
@pytest.mark.parametrize("dialect", MAKERS)
def test_random_edits_give_what_a_fresh_check_does(dialect):
    random, changed = Random(dialect), 0
    for _ in range(SPECS):
        cache, inputs = Cache(), ["".join(random.choices("aabbc\n", k=6)) for _ in range(4)]
        donor, text, before = spec_of(MAKERS[dialect](random), dialect), MAKERS[dialect](random), None
        for _ in range(7):
            both = [Analysis(spec_of(text, dialect, cache=each)) for each in (cache, Cache())]
            warm, fresh = [(findings(each), [steps(each, t) for t in inputs]) for each in both]
            assert warm == fresh, text
            cache.end_version()
            changed += before is not None and before != [found[0] for found in fresh[0]]
            before, text = [found[0] for found in fresh[0]], edited(random, both[1].spec, donor)
    assert changed


HEAD = "%x A\n%{\nstatic int mode = 1;\nstatic void reset(void) { mode = 2; }\n%}\n%%\n"
STARTS_IN_A = "%%\nvoid scan(void) { BEGIN(A); yylex(); }\n"
TESTS_MODE = "a { if (mode == 1) return 1; return 2; }\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        pytest.param("a return 1;\n", "a return 2;\n", id="an action that ran"),
        pytest.param("a return 1;\nb return 2;\n", "a return 1;\nab return 2;\n", id="a rival pattern"),
        pytest.param("a return 1;\n", "<A>x return 1;\na return 1;\n", id="the index of the rule"),
        pytest.param(
            "a BEGIN(A);\n<A>b BEGIN(INITIAL);\n",
            "a BEGIN(A);\n<A>c BEGIN(INITIAL);\n",
            id="a condition on the way",
        ),
        pytest.param(
            f"<*>a|b return 1;\n<A>c n++;\nd ;\n{STARTS_IN_A}",
            f"<*>a|b return 1;\n<A>c scan();\nd ;\n{STARTS_IN_A}",
            id="the function that starts the scan",
        ),
        pytest.param("a|b ;\n", "a|b ;\n<<EOF>> return 3;\n", id="a rule for the end"),
        pytest.param(
            "a BEGIN(A);\n<A>b return 1;\n", "a BEGIN(A);\n<A>c return 1;\n", id="a later condition"
        ),
        pytest.param(
            "a goto l;\n<A>c { l: return 1; }\n", "a goto l;\n<A>c { l: return 2; }\n", id="a label"
        ),
        pytest.param(f"{TESTS_MODE}<A>c n++;\n", f"{TESTS_MODE}<A>c reset();\n", id="a function's caller"),
        pytest.param(
            "a { if (seen) return 1; return 2; }\n<A>c use(seen);\n",
            "a { if (seen) return 1; return 2; }\n<A>c seen = 1;\n",
            id="an assignment in another action",
        ),
    ],
)
def test_a_replay_follows_an_edit_of(before, after):
    cache = Cache()
    warm = [steps(Analysis(spec_of(HEAD + rules, cache=cache)), "ab") for rules in (before, after, before)]
    fresh = [steps(Analysis(spec_of(HEAD + rules)), "ab") for rules in (before, after, before)]
    assert warm == fresh and fresh[0] != fresh[1]


def test_a_replay_is_not_run_again_after_an_edit_elsewhere(monkeypatch):
    cache, scans, original = Cache(), [], replaying.FollowedScan
    monkeypatch.setattr(replaying, "FollowedScan", lambda *a, **k: scans.append(a) or original(*a, **k))
    for rule in ("<A>c n++;\n", "<A>cde { m--; }\n"):
        analysis = Analysis(spec_of(f"{HEAD}{rule}a return 1;\n", cache=cache))
        step = replay(analysis, "a").steps[0]
        assert (step.rule, step.span.text) == (analysis.spec.rules[1], "return 1")
    assert len(scans) == 1


def test_outcomes_follow_an_assignment_in_another_action():
    cache, counts = Cache(), []
    for other in ("use(mode);", "mode++;", "use(mode);"):
        spec = spec_of(f"%{{\nstatic int mode = 1;\n%}}\n%%\n{TESTS_MODE}b {other}\n", cache=cache)
        counts.append(len(behaviour_of(Analysis(spec)).outcomes(spec.rules[0]).each))
    assert counts == [1, 2, 1]


def test_names_are_found_where_an_edit_leaves_them():
    random, cache, rules = Random(1), Cache(), ["k0 one();\n"]
    names = ["one", "two", "WRAP", "absent"]
    for number in range(1, 300):
        at = random.randrange(len(rules))
        new = [f"k{number} {random.choice(names[:3])}();\n"] * random.choice([0, 1, 1, 2])
        rules[at : at + random.choice([0, 1, 1, 2])] = new
        rules = rules[:8] or ["k ;\n"]
        head = random.choice(["%{\n#define WRAP two\n%}\n"] * 30 + [""])
        text = f"{head}%%\n{''.join(rules)}"
        search = search_of(Analysis(spec_of(text, cache=cache)))
        for name in names:
            spellings = [name, "WRAP"] if head and name == "two" else [name]
            expected = [at for at, rule in enumerate(rules) if any(word in rule for word in spellings)]
            assert (list(search.program.rules_naming(name)), search.may_hold(name)) == (
                expected,
                name in text,
            )


def test_a_name_that_an_edit_only_completes_is_found():
    cache = Cache()
    versions = [spec_of(f"%%\na yy{middle}ess(0);\n", cache=cache) for middle in ("", "l", "l l")]
    assert [search_of(Analysis(spec)).may_hold("yyless") for spec in versions] == [False, True, False]


def test_a_gap_is_written_alike_after_a_dot_has_been_removed():
    cache, text = Cache(), "%%\n%standalone\n%unicode\n%%\n\\n { }\n"
    findings(Analysis(spec_of(text + ". { }\n", "jflex", cache=cache)))
    warm, fresh = (findings(Analysis(spec_of(text, "jflex", cache=each))) for each in (cache, Cache()))
    assert warm == fresh and "`[^\\n]`" in fresh[0][3]
