"""Sections, scopes and actions in specs that flex accepts."""

import pytest

from lexls.dialects.flex.options import SWITCHES
from tests.support import diagnostics_of, spec_of
from tests.support.flex import ask_flex

# A spec, and each rule's pattern and conditions.
LAYOUTS = [
    ("%%\n", []),
    ("%%", []),
    ("%% ignored\na ;\n%%", ["a INITIAL"]),
    ("%s I\n%X X\n%%\na ;\n<X>b ;\n<*>c ;\n", ["a INITIAL,I", "b X", "c INITIAL,I,X"]),
    ("%Start A\n%xyz B\n%%\na ;\n", ["a INITIAL,A"]),
    ("%x A B\n%%\n<A>{\n<B>{\na ;\n}\n<B>b ;\nc ;\n}\nd ;\n", ["a A,B", "b A,B", "c A", "d INITIAL"]),
    ("%x A B\n%%\n<A,\n  B>a ;\n<A>\nb ;\n", ["a A,B", "b A"]),
    ("%x A\n%%\n<A>{ int code;\na ;\n} /* end */\n", ["a A"]),
    ("%x A\n%%\n<A>{a ;\n}", ["a A"]),
    ("%x A\nD d\n%%\n<A>{D} ;\n", ["{D} A"]),
    ("%%\n  int before;\n%{\nint also;\n%}\na ;\n  b ;\n %% ;\n", ["a INITIAL", "b INITIAL", "%% INITIAL"]),
    ("/* a\n%%\n*/\n%%\na ;\n /* b\nc */ d();\n%{\ne\n%}\n", ["a INITIAL"]),
    ("%%\n(?# about a)\na\nb\n", ["a INITIAL", "b INITIAL"]),
    ("%%\n(?x: a\n b ) ;\nc ;\n", ["(?x: a\n b ) INITIAL", "c INITIAL"]),
    ("%%\na if (1) {\nb();\n} c();\nd ;\n", ["a INITIAL", "d INITIAL"]),
    ("%%\na { f('}', \"}\"); /* } */\nb(); }\n", ["a INITIAL"]),
    ("%%\na { // }\nb ;\n", ["a INITIAL", "b INITIAL"]),
    ("%%\na { // it's }\nb(); }\n", ["a INITIAL"]),
    ("%%\na %{\nb {\n%} c\nd ;\n", ["a INITIAL", "d INITIAL"]),
    ("%%\na | junk {\nb |\n", ["a INITIAL", "b INITIAL"]),
    ("%top{\n{ }\n}\n%pointer\n%e 1019\n%p2807\n#line 7\n%%\na ;\n", ["a INITIAL"]),
    ('%OPTION nonoyywrap prefix="a b" header-file = "x.h"\n%%\na ;\n', ["a INITIAL"]),
    ("%x A\r\n%%\r\n<A>{\r\n a$\r\n}\r\nb |\r\nc ;\r\n", ["a$ A", "b INITIAL", "c INITIAL"]),
    ("%x A B\n%%\n<A><<EOF>> ;\n<<eof>> ;\n<B><<EOF>> ;\n", ["<<EOF>> A", "<<eof>> INITIAL,B", "<<EOF>> "]),
    ("%%\na\\\nb { x[y[0]]; m4_dnl }\n", ["a\\ INITIAL", "b INITIAL"]),
]


@pytest.mark.parametrize(("text", "rules"), LAYOUTS)
def test_rules_are_found(text, rules):
    spec = spec_of(text)
    assert spec.problems == []
    assert [f"{rule.pattern.span.text} {','.join(rule.conditions)}" for rule in spec.rules] == rules


@pytest.mark.parametrize(("text", "rules"), LAYOUTS)
def test_flex_counts_as_many(text, rules):
    verdict = ask_flex(text, "-v")
    assert not verdict.refused
    shifted = sum(rule.endswith(" ") for rule in rules)  # It counts a second <<EOF>> its own way.
    assert shifted or f"\n  {len(rules)} rules" in verdict.messages


def test_a_bar_shares_the_next_action():
    spec = spec_of("%%\na |\nb | /* too */\nc  { return 1; }\n")
    assert [rule.action.text for rule in spec.rules] == ["{ return 1; }"] * 3


@pytest.mark.parametrize(
    ("declarations", "rules", "variable"),
    [
        ("", "a+/b ;", False),
        ("", "a/b+ ;", False),
        ("", "a+/b+ ;", True),
        ("", "(1|3)/(2|4) ;", True),
        ("", "1{2}/2{2} ;", True),
        ("D b?", "a+/{D}c ;", True),
        ("", "a+$ ;", False),
        ("", "x |\na$ ;", True),
        ("", '""/b+ ;', True),
        ("%option lex-compat", "a/b ;", True),
    ],
)
def test_variable_trailing_context_is_judged_by_syntax(declarations, rules, variable):
    text = f"{declarations}\n%%\n{rules}\n"
    assert spec_of(text).rules[-1].variable_split == variable
    assert ("Variable trailing context rule at" in ask_flex(text, "-p").messages) == variable


@pytest.mark.parametrize(
    ("options", "dead"),
    [("", False), ("7bit", True), ("full", True), ("fast", True), ("full ecs", False), ("full 8bit", False)],
)
def test_the_alphabet_decides_a_verdict(options, dead):
    text = f"%option {options}\n%%\n[\\0-\\x7f] ;\n. ;\n"
    assert any(d.code == "unreachable-rule" for d in diagnostics_of(text)) == dead
    assert bool(ask_flex(text).dead_lines) == dead


def test_an_option_overrides_the_command_line():
    assert spec_of("%%\na ;\n", caseless=True).rules[0].regex is spec_of("%%\n[aA] ;\n").rules[0].regex
    assert (
        spec_of("%option caseful\n%%\na ;\n", caseless=True).rules[0].regex
        is spec_of("%%\na ;\n").rules[0].regex
    )


def test_flex_knows_every_option_that_lexls_does():
    switches = " ".join(f"no{name}" for name in sorted(SWITCHES - {"full", "fast", "7bit"}))
    assert "unrecognized" not in ask_flex(f"%option {switches}\n%%\n").messages
    assert spec_of("%option noyyget_column noyyset_column\n%%\n").problems == []
