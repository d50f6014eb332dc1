"""Seeded random specs against the real ocamllex: refusals, dead rules, and compiled scanners."""

from random import Random

import pytest

from lexls.analysis.analysis import Analysis
from lexls.analysis.endings import sequel_without_match
from lexls.analysis.liveness import verdicts
from lexls.analysis.rivals import winning_example
from lexls.analysis.wins import empty_match_input
from lexls.automata.charset import END_OF_INPUT
from tests.support import spec_of
from tests.support.ml import ml_string, ocamllex, run_ocaml, strings_over
from tests.support.ml_specs import random_ocamllex

pytestmark = pytest.mark.slow

SHORT_INPUTS = strings_over("abc\né", 3)
# For each input, the first match's rule and length. The rule is 0 if none matches.
DRIVER = f"""
let short = [{"; ".join(map(ml_string, SHORT_INPUTS))}]
let first token text =
  let lexbuf = Lexing.from_string text in
  (* Under `shortest`, ocamllex 4.13 can forget to make room for the places of an `as`. *)
  lexbuf.lex_mem <- Array.make 100 (-1);
  try let rule = token lexbuf in Printf.printf "%d,%d " rule (String.length (Lexing.lexeme lexbuf))
  with Failure _ -> print_string "0,0 "
let report token more = List.iter (first token) (short @ more); print_newline ();;
"""


def witnesses(analysis):
    """For each rule that lexls takes for live, an input on which it should win."""
    dfa, matcher, budget = analysis.dfa, analysis.rule_set("token").matcher, analysis.budget()
    for rule in analysis.spec.rules:
        _, text = winning_example(analysis, rule, analysis.fuel()) or (None, "")
        if not text:
            text = empty_match_input(matcher, rule.index, budget)
        elif not text.endswith(END_OF_INPUT):
            text += sequel_without_match(dfa, dfa.run(matcher.starts[True], text, budget), budget)
        yield text.rstrip(END_OF_INPUT)


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder, random = tmp_path_factory.mktemp("ocamllex"), Random(16)
    texts = [random_ocamllex(random) for _ in range(200)]
    return [(spec_of(text, "ocamllex"), ocamllex(folder, text)) for text in texts]


@pytest.fixture(scope="module")
def runs(generated, tmp_path_factory):
    """For each accepted spec, its analysis, and the real scanner's first match for each input."""
    program, cases = DRIVER, []
    for spec, code in generated:
        if code is not None:
            analysis = Analysis(spec)
            more = list(witnesses(analysis))
            listed = "; ".join(ml_string(text.encode("latin-1")) for text in more)
            program += (
                f"module M{len(cases)} = struct\n{code}\nend;;\nreport M{len(cases)}.token [{listed}];;\n"
            )
            cases.append((analysis, [*map(spec.to_units, SHORT_INPUTS), *more]))
    lines = run_ocaml(tmp_path_factory.mktemp("ocaml"), program)
    return [
        (
            analysis,
            dict(zip(inputs, (tuple(map(int, pair.split(","))) for pair in line.split()), strict=True)),
        )
        for (analysis, inputs), line in zip(cases, lines, strict=True)
    ]


def test_the_same_specs_are_refused(generated):
    # Later versions of ocamllex take alternatives beside `#`, and lexls says so.
    judged = [
        (spec, code) for spec, code in generated if not any("older" in p.message for p in spec.problems)
    ]
    assert [spec.source.text for spec, code in judged if spec.has_errors != (code is None)] == []
    assert 15 < sum(code is None for _, code in judged) < 100


def test_a_rule_is_live_exactly_if_the_real_scanner_selects_it(runs):
    dead = 0
    for analysis, firsts in runs:
        live = {rule.index + 1 for rule, verdict in verdicts(analysis).items() if verdict}
        assert live == {rule for rule, _ in firsts.values()} - {0}, analysis.spec.source.text
        dead += len(analysis.spec.rules) - len(live)
    assert dead > 50


def test_the_first_match_is_the_real_scanners(runs):
    for analysis, firsts in runs:
        matcher, budget = analysis.rule_set("token").matcher, analysis.budget()
        for text, real in firsts.items():
            length, ranks = matcher.longest_match(text, True, budget)
            assert ((ranks[0] + 1, length) if ranks else (0, 0)) == real, (analysis.spec.source.text, text)
