"""`narrow-alphabet` and `generator-limit`, against the real generators."""

import re
import subprocess
from random import Random

import pytest

from lexls.dialects.flex.capacity import MOST_NFA_STATES, MOST_RULES, least_nfa_states
from tests.support import diagnostics_of, require, spec_of
from tests.support.flex import ask_flex
from tests.support.marked import JFLEX, assert_marks, findings, fixed, only
from tests.support.random_specs import random_rules, spec_text
from tests.support.scanners import run_real, runnable

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    "marked",
    [
        "%option ⚠full\n%%\n. ;\n",
        "%option ⚠fast\n%%\n[^a] ;\n",
        "%option ⓘfull\n%%\n[a-z] ;\n",
        "%option full ⓘ7bit\n%%\n. ;\n",
        "%option full 8bit\n%%\n. ;\n",
        "%option full ecs\n%%\n. ;\n",
        JFLEX + "⚠%8bit\n%%\n[^] { }\n",
        JFLEX + "ⓘ%full\nA = a\n%%\n{A} { }\n",
        JFLEX + "%%\n[^] { }\n",
    ],
)
def test_marks(marked):
    assert_marks("narrow-alphabet", marked)


def test_jlex_is_narrow_by_default():
    [found] = [d for d in diagnostics_of("%%\n%%\na { }\n", "jlex") if d.code == "narrow-alphabet"]
    assert (found.severity.label, found.example) == ("info", "é")


def test_a_seven_bit_flex_scanner_reads_outside_its_table(tmp_path):
    require("gcc")
    text = "%option full main\n%%\n[^a] ;\n"
    example = only("narrow-alphabet", text).example.encode()

    def complaints(spec):
        command = ["gcc", "-w", "-fsanitize=bounds", "-xc", "-o", tmp_path / "scanner", "-"]
        subprocess.run(command, input=ask_flex(spec).scanner, text=True, check=True)
        return subprocess.run([tmp_path / "scanner"], input=example, capture_output=True).stderr

    assert b"out of bounds" in complaints(text)
    assert complaints(fixed("narrow-alphabet", text)) == b""


def test_an_eight_bit_jflex_scanner_throws_in_spite_of_its_catch_all():
    spec = runnable("jflex", "%8bit\n", "[^] { T(1); }\n")
    inputs = ["a" + only("narrow-alphabet", spec).example + "a"]
    [narrow], [wide] = run_real("jflex", [(spec, inputs), (fixed("narrow-alphabet", spec), inputs)])
    assert (len(narrow), len(wide)) == (1, 3)


@pytest.mark.parametrize(("options", "states"), [("", -100), ("", 0), ("%option align\n", 0)])
def test_the_limit_on_states_is_that_of_flex(options, states):
    text = options + "%%\n" + "".join(f"{c}x{{{(MOST_NFA_STATES + states) // 4 - 1}}} ;\n" for c in "abcd")
    is_refused = ask_flex(text).refused
    assert is_refused == (states == 0) == bool(findings("generator-limit", text))


def test_the_limit_on_rules_is_that_of_flex():
    text = "%%\n" + "".join(f"{number} ;\n" for number in range(MOST_RULES + 1))
    assert "too many rules" in ask_flex(text, "-Ca").messages
    assert "8,191 rules" in only("generator-limit", text).message


def test_flex_never_makes_fewer_states_than_are_counted():
    random, compared = Random(3), 0
    for _ in range(100):
        text = spec_text("flex", random_rules(random, "flex"))
        if real := re.search(r"(\d+)/\d+ NFA states", ask_flex(text, "-v").messages):
            compared += 1
            assert sum(least_nfa_states(rule) for rule in spec_of(text).rules if rule.regex) <= int(real[1])
    assert compared > 50
