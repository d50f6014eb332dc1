"""What ML-Lex's two programs accept and refuse, where they part, and the traps that they share."""

from random import Random

import pytest

from lexls.dialects import parse
from lexls.spec.diagnostic import Severity
from lexls.spec.source import Source
from tests.support import ROOT, diagnostics_of, spec_of
from tests.support.ml import ML_PROGRAMS, MLLEX_HEAD, findings, fixed, matches, mllex, reading_of


def spec_text(rules, definitions=""):
    return f"{MLLEX_HEAD}{definitions}\n%%\n{rules}\n"


def rule(pattern, definitions=""):
    return spec_text(f"{pattern} => (1);", definitions)


BOTH, NEITHER, ONLY_LEX, ONLY_ULEX = {"ml-lex", "ml-ulex"}, set(), {"ml-lex"}, {"ml-ulex"}
ACCEPTANCE = [
    (spec_text('a => (f "(" #")" (* (* *) *)); b\n c => (2);'), BOTH),
    (rule("] } % , - : ! # & ' ~"), BOTH),
    (rule("{d}", "%header (functor F ());\n%arg (x);\n%count %reject %full\nd' = a; d = {d'}b;"), BOTH),
    (rule("a").replace("\n", "\r\n"), BOTH),
    (rule("a", "%S A;"), ONLY_LEX),
    (rule("a", "%posarg"), ONLY_LEX),
    (rule("a>b"), ONLY_LEX),
    (rule("[]a]"), ONLY_LEX),
    (rule("[a-c-e]"), ONLY_LEX),
    (rule("a", "%unicode"), ONLY_ULEX),
    (rule("<A, B>a", "%s A B;"), ONLY_ULEX),
    (rule("a=b"), ONLY_ULEX),
    (rule("a{1, 2}"), ONLY_ULEX),
    (rule(r"\65"), ONLY_ULEX),
    (rule(r"\200"), ONLY_ULEX),
    (rule("{d}", "d = a;\n%full"), ONLY_ULEX),
    (spec_text("a => (1) b;"), ONLY_ULEX),
    (rule("a/b"), NEITHER),
    (rule("a", "d = a$;"), NEITHER),
    (rule("a^b"), NEITHER),
    (rule("a<b"), NEITHER),
    (rule('""'), NEITHER),
    (rule("(a|)"), NEITHER),
    (rule("(a"), NEITHER),
    (rule("a{,2}"), NEITHER),
    (rule("[z-a]"), NEITHER),
    (rule('"a'), NEITHER),
    (rule("{d}"), NEITHER),
    (rule("a", "d = {e}; e = a;"), NEITHER),
    (rule("(* why *)\na"), NEITHER),
    (rule("a", "%x A;"), NEITHER),
    (rule("a", "%s A,B;"), NEITHER),
    (rule("a", "%s A"), NEITHER),
    (rule("a", "d = b"), NEITHER),
    (rule("a", "%count;"), NEITHER),
    (rule("a", "%structure S\n%header (structure S);"), NEITHER),
    (rule("<*>a"), NEITHER),
    (spec_text("a => (1)"), NEITHER),
    (spec_text("a => 1;"), NEITHER),
    (spec_text('a => (1 (* " *));'), NEITHER),
    (spec_text("a => (1);\n%%"), NEITHER),
    (f"{MLLEX_HEAD}a => (1);\n", NEITHER),
]


@pytest.mark.parametrize(("text", "accepting"), ACCEPTANCE)
def test_lexls_accepts_what_either_program_does(tmp_path, text, accepting):
    assert {program for program in ML_PROGRAMS if mllex(tmp_path, text, program)} == accepting
    assert {program for program in ML_PROGRAMS if not reading_of(text, program).has_errors} == accepting
    problems = spec_of(text, "mllex").problems
    if accepting == BOTH:
        assert problems == []
        return
    (problem,) = problems
    assert problem.code == "misread-text" if accepting else problem.severity is Severity.ERROR
    if problem.fixes:
        assert spec_of(fixed(text, problem), "mllex").problems == []


@pytest.mark.parametrize("pattern", ["a{2,}", "a{3,2}"])
def test_counts_that_hang_ml_lex_are_errors(pattern):
    assert spec_of(rule(pattern), "mllex").has_errors


@pytest.mark.parametrize("rules", ["a => (1)\nb => (2);", "a => (* why *) (1);"])
def test_what_ml_ulex_turns_into_code_that_cannot_compile_is_an_error(rules):
    (problem,) = spec_of(spec_text(rules), "mllex").problems
    assert problem.severity is Severity.ERROR
    assert spec_of(fixed(spec_text(rules), problem), "mllex").problems == []


@pytest.mark.parametrize(
    ("pattern", "only_ml_lex", "only_ml_ulex"),
    [
        ("a(b)|c", "ac", "c"),
        ("a(b)c|d", "ad", "d"),
        ("ab+?", "", "a"),
        (r"[ \t]", None, " "),
        ("[^ a]", " ", None),
        (r"[a\]]", "a]", "]"),
        (r"[+\-/]", ",", None),
        (r"[\^a]", "b", "a"),
        (r"\h\h", "é", "hh"),
    ],
)
def test_where_the_programs_part(pattern, only_ml_lex, only_ml_ulex):
    lex, ulex = (reading_of(rule(pattern), program) for program in ML_PROGRAMS)
    assert only_ml_lex is None or (matches(lex, only_ml_lex) and not matches(ulex, only_ml_lex))
    assert only_ml_ulex is None or (matches(ulex, only_ml_ulex) and not matches(lex, only_ml_ulex))
    spec = spec_of(rule(pattern), "mllex")
    assert {problem.code for problem in spec.problems} == {"misread-text"}
    assert spec.rules[0].regex is ulex.rules[0].regex
    assert spec.other_readings[0].rules[0].regex is lex.rules[0].regex


@pytest.mark.parametrize(
    "pattern", ["(a)b|c", "a{d}|c", "c|a(b)", "a+?", "a*b*?", r"[\ \t]", '"a"+', r'"\n"*', '("ab")+', r"\012"]
)
def test_what_both_read_as_it_seems_is_passed_in_silence(pattern):
    assert spec_of(rule(pattern, "d = a|b;"), "mllex").problems == []


@pytest.mark.parametrize(
    ("pattern", "mended"),
    [
        ('"ab"+', '("ab")+'),
        ('x"ab"?', 'x("ab")?'),
        ("é+", "(é)+"),
        (r"\f", r"\012"),
        (r"\x41", r"\065"),
        (r'"\^L"', r'"\012"'),
        (r"\d+", "[0-9]+"),
        (r"[\d.]", "[0-9.]"),
        (r"[\015]", r"[\r]"),
        (r"[ \t]", r"[\ \t]"),
        ('a""', None),
        ("[[:alpha:]]", None),
        ('"{d}"', None),
        ("[{d}]", None),
    ],
)
def test_traps(pattern, mended):
    text = rule(pattern, "%full\nd = a;")
    (found,) = findings(text, "mllex", "misread-text")
    assert found.severity is Severity.INFO
    assert mended is None or fixed(text, found) == rule(mended, "%full\nd = a;")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (rule("a", "%s A;\n%s B;"), "only the start states of the last"),
        (rule("a", "%s INITIAL;"), "second `INITIAL`"),
        (rule("{d}", "d = a\ne = b;"), "no `;` above"),
        (spec_text("a => (REJECT ());"), "without `%reject`"),
        (spec_text("[a-z+ => (1);\n[0-9] => (2);"), "takes the rules after it"),
        (spec_text("a => (1);\n[b => (2);"), "silently drops"),
    ],
)
def test_traps_of_layout(text, words):
    (found,) = findings(text, "mllex", "misread-text", "syntax-error")
    assert words in found.message


def test_a_rule_is_dead_only_if_it_is_to_every_program_that_accepts_the_spec():
    rules = 'a(b)|c => (1);\nac => (2);\nc => (3);\nab => (4);\n[ x] => (5);\n" " => (6);'
    assert [each.span.text for each in findings(spec_text(rules), "mllex", "unreachable-rule")] == ["ab"]
    only_ulex = findings(spec_text(rules, "%unicode"), "mllex", "unreachable-rule")
    assert [each.span.text for each in only_ulex] == ["c", "ab", '" "']


def test_a_rule_in_an_undeclared_state_is_dead_but_no_error():
    found = findings(rule("<COMENT>a", "%s COMMENT;"), "mllex", "undefined-condition", "unreachable-rule")
    assert [each.severity for each in found] == [Severity.WARNING] * 2


@pytest.mark.parametrize("mistake", ["a => (f (;", "(a => (1);", "{x} => (1);", '"a => (1);', "a (1);"])
def test_rules_after_a_mistake_are_still_judged(mistake):
    text = spec_text(f"{mistake}\n. => (2);\nb => (3);")
    found = findings(text, "mllex", "syntax-error", "undefined-name", "unreachable-rule")
    assert [(each.span.line, each.severity) for each in found] == [(6, Severity.ERROR), (8, Severity.WARNING)]


def test_suppression_comments_stand_in_code():
    text = (
        "fun eof () = 0\n(* lexls: ignore[misread-text] *)\n%%\nd = [ x];\n%%\n"
        '{d} => (1);\nx => (2 (* lexls: ignore[unreachable-rule] *));\n"ab"+ => (3);\n'
    )
    found = findings(text, "mllex", "misread-text", "unreachable-rule", "unused-ignore")
    assert [each.span.line for each in found] == [8]


@pytest.mark.parametrize(
    "text",
    [
        rule("(" * 2_000 + "a" + ")" * 2_000),
        rule("a{99999999999}"),
        rule("(a{9999}){9999}"),
        spec_text("/=>();" * 2_000),
    ],
    ids=["nesting", "count", "expansion", "problems"],
)
def test_limits(text):
    assert "limit-exceeded" in {problem.code for problem in spec_of(text, "mllex").problems}


def test_no_damage_to_a_spec_raises():
    text, random = (ROOT / "examples" / "tokens.lex").read_text(), Random(1)
    for _ in range(60):
        start = random.randrange(len(text))
        damaged = (
            text[:start] + random.choice(["", *'{}()[]"|;%<\\']) + text[start + random.choice([0, 3, 999]) :]
        )
        assert all(found.span.end <= len(damaged) for found in diagnostics_of(damaged, "mllex"))


def test_ml_ulexs_own_format_is_refused_by_name():
    assert parse(Source("a.lex", rule("a"))).dialect.name == "mllex"
    (problem,) = parse(Source("a.lex", "%name L;\n%let d = [0-9];\n{d}+ => (1);\n")).problems
    assert (problem.code, "ml-ulex" in problem.message) == ("unsupported-format", True)
