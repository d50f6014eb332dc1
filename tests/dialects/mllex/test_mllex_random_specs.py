"""Seeded random specs against the real ml-lex and ml-ulex: refusals, dead rules and compiled scanners."""

from random import Random

import pytest

from lexls.analysis.analysis import Analysis
from lexls.analysis.liveness import verdicts
from lexls.analysis.rivals import winning_example
from lexls.analysis.wins import empty_match_input
from tests.support import spec_of
from tests.support.ml import ML_PROGRAMS, ml_string, mllex, reading_of, run_sml, strings_over
from tests.support.ml_specs import random_mllex

pytestmark = pytest.mark.slow

SHORT_INPUTS = strings_over("abc\n é", 2)
PLACES = [(state, at_line_start) for state in ("INITIAL", "A", "B") for at_line_start in (True, False)]
DRIVER = r"""
fun first makeLexer text =
  let val rest = ref text
      val lex = makeLexer (fn (_ : int) => !rest before rest := "")
      val (rule, matched) = (ignore (lex ()); lex ()) handle _ => (0, "")
  in print (Int.toString rule ^ "," ^ Int.toString (size matched) ^ " ") end;
fun report makeLexer texts =
  (print "@";
   app (fn lead => app (fn text => first makeLexer (lead ^ text)) texts)
       ["i\n", "i.", "a\n", "a.", "b\n", "b."];
   print "\n");
"""


def with_choice_of_start(text):
    """The scanner's first token is then two characters that choose one of `PLACES`.

    No state can be set from outside, so INITIAL is left to those rules, and the spec's own becomes I.
    """
    head, _, rules = text.rpartition("%%\n")
    prefixed = [
        line if line.startswith("<") else f"<I,A,B>{line}"
        for line in rules.replace("INITIAL", "I").splitlines()
    ]
    choices = [f'<INITIAL>{state.lower()}(.|\\n) => (YYBEGIN {state}; (0, ""));' for state in "IAB"]
    return "\n".join([head.replace("%s A", "%s I A") + "%%", *choices, *prefixed, ""])


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    """For each spec, what each program makes of it."""
    folder, random = tmp_path_factory.mktemp("mllex"), Random(16)
    texts = [random_mllex(random, traps=0.6) for _ in range(45)]
    return {text: {program: mllex(folder, text, program) for program in ML_PROGRAMS} for text in texts}


def test_each_program_refuses_the_same_specs(generated):
    for text, outputs in generated.items():
        refusing = {program for program, code in outputs.items() if code is None}
        assert {program for program in ML_PROGRAMS if reading_of(text, program).has_errors} == refusing, text
        spec = spec_of(text, "mllex")
        assert spec.has_errors == (len(refusing) == 2), text
        assert spec.problems or not refusing, text
    assert {sum(code is None for code in outputs.values()) for outputs in generated.values()} == {0, 1, 2}


def probes(analysis):
    """Each state and line position, with short inputs and with lexls's own example for each rule."""
    spec = analysis.spec
    texts = list(map(spec.to_units, SHORT_INPUTS[1:]))
    for rule in spec.rules:
        texts += (winning_example(analysis, rule, analysis.fuel()) or ())[1:]
        for rules in map(analysis.rule_set, rule.conditions):
            texts.append(empty_match_input(rules.matcher, rules.rank(rule), analysis.budget()))
    return [text for text in dict.fromkeys(texts) if text]


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """For each reading of a spec: its analysis, and the real scanner's first match in each place."""
    folder, random = tmp_path_factory.mktemp("sml"), Random(17)
    program, cases = DRIVER, []
    for text in (random_mllex(random, traps=0.6, typos=0) for _ in range(14)):
        for name in ML_PROGRAMS:
            code = mllex(folder, with_choice_of_start(text), name)
            if code is not None:
                analysis = Analysis(reading_of(text, name))
                texts = probes(analysis)
                listed = ", ".join(ml_string(each.encode("latin-1")) for each in texts)
                program += f"{code};\nreport Mlex.makeLexer [{listed}];\n"
                cases.append((analysis, [(*place, each) for place in PLACES for each in texts]))
    return [
        (
            analysis,
            dict(zip(inputs, (tuple(map(int, pair.split(","))) for pair in line.split()), strict=True)),
        )
        for (analysis, inputs), line in zip(cases, run_sml(folder, program), strict=True)
    ]


def test_a_rule_is_live_exactly_if_the_real_scanner_selects_it(runs):
    dead = 0
    for analysis, firsts in runs:
        live = {rule.index + 1 for rule, verdict in verdicts(analysis).items() if verdict}
        selected = {rule for rule, _ in firsts.values()} - {0}
        # A rule that may reject is taken to do so on any text, but these do only on one.
        assert live >= selected if "REJECT" in analysis.spec.source.text else live == selected
        dead += len(analysis.spec.rules) - len(live)
    assert dead > 2


def test_the_first_match_is_the_real_scanners(runs):
    for analysis, firsts in runs:
        for (state, at_line_start, text), real in firsts.items():
            rules = analysis.rule_set(state)
            length, ranks = rules.matcher.longest_match(text, at_line_start, analysis.budget())
            if not (ranks and rules.matcher.rules[ranks[0]].rejects):
                own = (rules.rules[ranks[0]].index + 1, length) if ranks else (0, 0)
                assert own == real, (analysis.spec.source.text, state, text)
