"""What ocamllex patterns mean, what it refuses, and how reading goes on after a mistake."""

from random import Random

import pytest

from lexls.automata.charset import END_OF_INPUT
from lexls.dialects import parse
from lexls.spec.diagnostic import Severity
from lexls.spec.source import Source
from tests.support import ROOT, diagnostics_of, spec_of
from tests.support.ml import findings, fixed, matches, ml_string, ocamllex, run_ocaml


def one_rule(pattern, definitions=""):
    return f"{definitions}\nrule token = parse\n| {pattern} {{ 1 }}\n"


# Definitions, a pattern, a text that it matches and one that it does not.
MEANINGS = [
    ("", '"ab"+', "abab", "abb"),
    ("", "'a'+?", "", "b"),
    ("", "_", "\n", "ab"),
    ("", "['z'-'a']", "m", "A"),
    ("", "[^ 'a'-'c' 'x']", "\n", "x"),
    ("let l = ['a'-'c']", "l # 'a' +", "bc", "ba"),
    ("", "_ # ['a' 'b'] # \"c\"", "d", "c"),
    ("", "'a' | 'b' as x 'c'", "ac", "a"),
    ("", r"'\065' '\x42' '\o103' '\ ' '''", "ABC '", "5BC '"),
    ("", r'"\q"', "\\q", "q"),
    ("", '"a\\\n    b"', "ab", "a b"),
    ("", '"é"+', "éé", "e"),
    ("", r'"\u{e9}"', "é", "e"),
    ("let d = 'a' let e = d let d = d 'b'", "e d", "aab", "abab"),
    ("let D' = 'a' | 'b'", "'x' D'", "xb", "b"),
    ("", "'a' (* \"*)\" (* don't *) *) ('b'*)", "abb", "b"),
    ("", "'a'\n# 100 \"other.mll\"\n'b'", "ab", "a"),
]


def test_patterns_mean_what_they_do_to_ocamllex(tmp_path):
    program = ""
    for number, (definitions, pattern, good, bad) in enumerate(MEANINGS):
        spec = spec_of(one_rule(pattern, definitions), "ocamllex")
        assert (matches(spec, good), matches(spec, bad)) == (True, False), pattern
        code = ocamllex(tmp_path, one_rule(f"({pattern}) eof", definitions))
        program += f"module M{number} = struct\n{code}\nend;;\n"
        for text in (good, bad):
            program += (
                f"print_int (try M{number}.token (Lexing.from_string {ml_string(text)}) with _ -> 0);;\n"
            )
    assert run_ocaml(tmp_path, program) == ["10" * len(MEANINGS)]


ACCEPTED = [
    "rule a = parse 'a' { \"}\" } | 'b' { '}' } | 'c' { {|}|} {id|}|id} (* } *) }",
    "rule a = parse 'a' { f'\"'\" } | 'b' { (x : 'a list) }",
    "{ let x = { y = 1 } } refill { fun k -> k } rule a x y = shortest _ { } and b = parse | eof { } { }",
    "rule a = parse\r\n| 'a'\r\n| 'b' { }\r\n",
    "(*) still a comment *) rule a = parse _ { }",
    "rule a = parse ['a'] # 'a' { }",
]
REFUSED = {
    "": "no entry point",
    "rule a = parse": "at least one rule",
    "rule a = parse 'a' { } |": "no rule follows",
    "rule a = parse 'a' { } rule b = parse 'b' { }": "start with `and`",
    "rule a = parse 'a' { } let b = 'b'": "above the first `rule`",
    "let a = 'a' in rule b = parse a { }": "no `in`",
    "let a = 'a'; rule b = parse a { }": "no `;`",
    "rule a = parse 'a' { } 'b' { }": "expected `|`",
    "rule a = parse 'a'": "no action",
    "rule a (x : int) = parse 'a' { }": "expected `=`",
    "rule a = parse 'a'{2} { } { }": "nothing may follow",
    "rule a = parse . { }": "no `.`",
    "rule a = parse 'a' / 'b' { }": "no trailing context",
    "rule a = parse () { }": "needs a pattern",
    "rule a = parse ('a'|) { }": "needs a pattern",
    "rule a = parse ('a' { }": "never closed",
    'rule a = parse ["ab"] { }': "not strings",
    "rule a = parse [^] { }": "cannot be empty",
    "rule a = parse ['a' | 'b'] { }": "no separators",
    "rule a = parse 'é' { }": "2 bytes",
    r"rule a = parse '\f' { }": "no escape",
    r"rule a = parse '\256' { }": "no escape",
    r'rule a = parse "\300" { }': "not a byte",
    "rule a = parse _ # eof { }": "set of characters",
    "rule a = parse _ # 'a' 'b' { }": "all of the sequence",
    "let b = _ as x rule a = parse b # 'a' { }": "cannot hold an `as`",
    "rule a = parse EOF { }": "no definition is named",
    "let a = b let b = 'b' rule c = parse a { }": "above its definition",
    "let a = 'a' a? rule c = parse a { }": "its own definition",
    '(* " *) rule a = parse _ { }': "never closed",
    "rule a = parse _ { (* }": "never closed",
}


@pytest.mark.parametrize("text", ACCEPTED)
def test_what_ocamllex_accepts(tmp_path, text):
    assert ocamllex(tmp_path, text) is not None
    assert spec_of(text, "ocamllex").problems == []


@pytest.mark.parametrize(("text", "words"), REFUSED.items())
def test_what_ocamllex_refuses_costs_one_error(tmp_path, text, words):
    assert ocamllex(tmp_path, text) is None
    (problem,) = spec_of(text, "ocamllex").problems
    assert problem.severity is Severity.ERROR
    assert words in problem.message
    if problem.fixes:
        assert ocamllex(tmp_path, fixed(text, problem)) is not None


@pytest.mark.parametrize("text", ["rule A = parse _ { }", "rule a = parse _ { } and a = parse _ { }"])
def test_entry_points_that_only_the_compiler_refuses(text):
    assert spec_of(text, "ocamllex").has_errors


@pytest.mark.parametrize("mistake", ["'a' { f (", "('a' { 1 }", "[x] { 1 }", "nothing { 1 }", "'ab' { 1 }"])
def test_rules_after_a_mistake_are_still_judged(mistake):
    text = f"rule token = parse\n| {mistake}\n| _ {{ 2 }}\n| 'b' {{ 3 }}\n"
    found = findings(text, "ocamllex", "syntax-error", "undefined-name", "unreachable-rule")
    assert [(each.span.line, each.severity) for each in found] == [(2, Severity.ERROR), (4, Severity.WARNING)]


def test_a_definition_that_is_used_too_early_can_be_moved_up():
    text = "let word = letter+\nlet letter = 'a'\nrule token = parse word { }\n"
    (problem,) = spec_of(text, "ocamllex").problems
    assert fixed(text, problem).startswith("let letter = 'a'\nlet word")


def test_a_replaced_definition_is_unused_unless_something_used_it_in_time():
    text = "let d = 'a'\nlet d = 'b'\nlet d = d 'c'\nrule token = parse d { }\n"
    assert [each.span.line for each in findings(text, "ocamllex", "unused-name")] == [1]


def test_eof_is_a_symbol_after_which_no_byte_comes():
    spec = spec_of(one_rule("('a' | eof) 'b'?"), "ocamllex")
    assert matches(spec, "ab")
    assert spec.quote_units("a" + END_OF_INPUT) == '"a" at the end of the input'
    (found,) = findings(one_rule("eof 'a'"), "ocamllex", "empty-language")
    assert "follows the end" in found.message


def test_a_range_across_blocks_of_letters():
    (found,) = findings(one_rule("['A'-'z' '!'-'~']"), "ocamllex", "suspicious-class")
    assert "['A'-'Z' 'a'-'z' '!'-'~']" in fixed(one_rule("['A'-'z' '!'-'~']"), found)


@pytest.mark.parametrize(
    "text",
    [
        one_rule("(" * 2_000 + "'a'" + ")" * 2_000),
        one_rule("d", "let d = 'a' " + "let d = d d " * 30),
        "rule token = parse " + "| . { } " * 2_000,
    ],
    ids=["nesting", "expansion", "problems"],
)
def test_limits(text):
    assert "limit-exceeded" in {problem.code for problem in spec_of(text, "ocamllex").problems}


def test_no_damage_to_a_spec_raises():
    text, random = (ROOT / "examples" / "lexer.mll").read_text(), Random(1)
    for _ in range(60):
        start = random.randrange(len(text))
        damaged = (
            text[:start] + random.choice(["", *"{}()[]'\"|#\\"]) + text[start + random.choice([0, 3, 999]) :]
        )
        assert all(found.span.end <= len(damaged) for found in diagnostics_of(damaged, "ocamllex"))


def test_the_dialect_is_told_from_moscow_ml():
    assert parse(Source("a.mll", "")).dialect.name == "ocamllex"
    assert parse(Source("<stdin>", one_rule("'a'"))).dialect.name == "ocamllex"
    assert parse(Source("<stdin>", one_rule("`a`"))).foreign_format is not None
