"""JLex is not installed, so these hold to its manual and its source."""

import pytest

from lexls.dialects import parse
from lexls.spec.source import Source
from tests.support.jflex import dead_rules, errors, spec_text


def read(rules, declarations="", path="scanner.jlex"):
    return parse(Source(path, spec_text(rules, declarations).replace("%int\n", "%integer\n")))


@pytest.mark.parametrize(
    ("pattern", "matched", "missed", "declarations"),
    [
        ("!~/a", "!~/a", "b", ""),
        ("//.*", '"//x"', "x", ""),
        ("x{M}*", "bb", "xaa", "M=a|b"),
        ("x{M}*", "xaba", "b", "M=(a|b)"),
        ("{OPEN}b)+", "abab", "abb", "OPEN=(a"),
        ("[{LOW}_]", "q", "A", "LOW=a-z"),
        ("{N}+", "abb", "abab", "M=b\nN=a{M}"),
        ('"ab"+', "abb", "abab", ""),
        (r'"\n"', r"\\n", r"\n", ""),
        ("[a^[]", r"\[", "b", ""),
        (r"\^A", r"\1", "A", ""),
        (".", r"\f", r"\r", ""),
        ("[a-c]", "[B]", "d", "%ignorecase"),
    ],
)
def test_language(pattern, matched, missed, declarations):
    spec = read(f"{pattern} @\n{matched} @\n{missed} @", declarations)
    assert not spec.problems
    assert [rule.index for rule in dead_rules(spec)] == [1]


def test_pasting_is_marked_only_where_it_matters():
    spec = read("{WHOLE}+ @\n{LOOSE}+ @", "WHOLE=[ab]\nLOOSE=a|b")
    assert [rule.pattern.pasted for rule in spec.rules] == [False, True]


@pytest.mark.parametrize(
    "sign", ["x { return yy_lexical_state; }", "<YYINITIAL>!= @", "<YYINITIAL>! @", "<YYINITIAL>/ @"]
)
def test_a_lex_file_is_jlex_if_it_plainly_is_or_must_be(sign):
    spec = read(f'{sign}\n~a @\n"~a" @', path="scanner.lex")
    assert not spec.problems
    assert [rule.index for rule in dead_rules(spec)] == [2]


def test_a_file_that_both_can_read_is_jflex():
    assert [rule.index for rule in dead_rules(read('~a @\n"ba" @', path="scanner.lex"))] == [1]


@pytest.mark.parametrize(("declarations", "path"), [("", "scanner.flex"), ("%column", "scanner.lex")])
def test_jlex_does_not_excuse_a_jflex_spec(declarations, path):
    assert len(errors(read("a! @", declarations, path))) == 1


@pytest.mark.parametrize("rule", ["{OPEN}b @", "(a @", '"a @', "[z-a] @", "{NONE} @", '{NONE}"a @'])
def test_one_mistake_is_one_error(rule):
    assert [error.span.line for error in errors(read(f"! @\n{rule}", "OPEN=(a"))] == [6]
