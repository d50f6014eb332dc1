"""Dead rules where a later rule can win, and the fixes that move rules between bars."""

import pytest

from lexls.analysis.analysis import Analysis
from lexls.edits.rules import layout
from lexls.scanning.behaviour import behaviour_of
from lexls.spec.diagnostic import apply_edits
from tests.support import spec_of
from tests.support.ml import findings, fixed, ocamllex


def entry_point(policy, patterns):
    return f"rule token = {policy}\n" + "".join(f"| {p} {{ {line} }}\n" for line, p in enumerate(patterns, 2))


@pytest.mark.parametrize(
    ("policy", "patterns", "dead", "reason"),
    [
        ("parse", ['""', "_", "eof"], 2, "only the empty string"),
        ("parse", ["'a'", "'a' _", "'a' eof"], 2, '"a" at the end of the input, which is longer'),
        ("parse", ["eof", "eof eof"], 2, "the end of the input, which is longer"),
        ("parse", ["_*", "'a'", "eof"], 3, '"a" first'),
        ("parse", ["eof", "eof"], 3, "the end of the input first"),
        ("parse", ["eof+"], 2, "hangs"),
        ("shortest", ['"ab"', "'a'"], 2, '"a", which is shorter'),
        ("shortest", ["'a'", "'b'*"], 2, '"", which is shorter'),
    ],
)
def test_a_dead_rule_and_its_reason(policy, patterns, dead, reason):
    (found,) = findings(entry_point(policy, patterns), "ocamllex", "unreachable-rule", "empty-language")
    assert (found.code, found.span.line) == ("unreachable-rule", dead)
    assert reason in " ".join([found.message, *(related.message for related in found.related)])
    assert "first" in reason or not any(fix.title.startswith("Move") for fix in found.fixes)


@pytest.mark.parametrize("patterns", [["'a'", "'a' eof"], ["_", '""'], ["'a'", "'a' _ _", "'a' eof"]])
def test_a_rule_lives_if_some_sequel_gives_no_longer_match(patterns):
    assert findings(entry_point("parse", patterns), "ocamllex", "unreachable-rule") == []


@pytest.mark.parametrize(
    "text",
    [
        "rule token = parse\n  | _ { 1 }\n  (* why *)\n  | 'a' { 2 }\n",
        "rule token = parse\n    _ { 1 }\n  | 'a' { 2 }",
        "rule token = parse _ { 1 }\n  | 'a' { 2 } (* why *)\n",
        "rule token = parse _ { 1 } | 'a' { 2 } and other = parse 'b' { 3 }\n",
        "rule token = parse | _ { 1 } | 'a' { 2 }\n{ let x = 1 }\n",
    ],
)
def test_fixes_leave_a_spec_that_ocamllex_accepts(tmp_path, text):
    (found,) = findings(text, "ocamllex", "unreachable-rule")
    addition = layout(Analysis(spec_of(text, "ocamllex"))).addition("Add", "token", "eof", "{ 0 }")
    for changed, patterns in [
        (fixed(text, found, "Move"), ["'a'", "_"]),
        (fixed(text, found, "Remove"), ["_"]),
        (apply_edits(text, addition.edits), ["_", "'a'", "eof"]),
    ]:
        assert ocamllex(tmp_path, changed) is not None, changed
        assert [rule.pattern.span.text for rule in spec_of(changed, "ocamllex").rules_in("token")] == patterns
    assert ("why" in fixed(text, found, "Move")) == ("why" in text)


def test_a_comment_above_a_rule_silences_it():
    text = "rule t = parse\n| _ { 1 }\n(* lexls: ignore[unreachable-rule] *)\n| 'a' { 2 }\n| 'b' { 3 }\n"
    assert [found.span.line for found in findings(text, "ocamllex", "unreachable-rule", "unused-ignore")] == [
        5
    ]


def test_a_function_that_hides_a_standard_name_is_not_taken_for_it():
    text = "rule token = parse\n  | _ { if not 1 2 then other lexbuf else 0 }\nand other = parse _ { 1 }\n"
    analysis = Analysis(spec_of(text, "ocamllex"))
    assert len(behaviour_of(analysis).outcomes(analysis.spec.rules[0]).each) == 2
