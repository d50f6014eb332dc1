"""What the editor and the checks read from a spec: its places, states and settings."""

import subprocess
import sys

import pytest

from lexls.dialects import parse
from lexls.dialects.front_end import ParseOptions
from lexls.spec.cache import Cache
from lexls.spec.diagnostic import Severity
from lexls.spec.dialect import Unmatched
from lexls.spec.pattern import PartKind, TokenKind
from lexls.workspace.decoding import decode
from tests.support import spec_of
from tests.support.jflex import dead_rules, errors, jflex_spec, spec_text

SPEC = """\
package demo;
%%
%class Lexer
%xstate TEXT, RAW
%{
  int depth;
%}
// Names
Word = [a-z_]+ /* or */
     | "$"  // alone
%%
{Word}      { return 1; }
"if"        |
<TEXT> {
  ^ab*/\\n   { return 2; }
}
"""


def texts(spans):
    return [span.text for span in spans]


def test_places():
    spec = spec_of(SPEC, "jflex")
    assert not spec.problems
    assert [(kind, span.line, span.last_line) for kind, span in spec.sections] == [
        ("code", 1, 1),
        ("declarations", 3, 10),
        ("rules", 12, 16),
    ]
    assert [span.line for span in spec.separators] == [2, spec.rules_start.line] == [2, 11]
    assert [span.text.strip() for span in spec.code] == ["package demo;", "int depth;"]
    assert texts(spec.comments) == ["// Names", "// alone"]
    assert [(d.name.text, texts(d.arguments)) for d in spec.directives] == [
        ("%class", ["Lexer"]),
        ("%xstate", ["TEXT", "RAW"]),
        ("%{", []),
    ]
    assert spec.conditions["RAW"].exclusive
    assert spec.conditions["RAW"].declaration.text == "RAW"
    assert spec.definitions["Word"].span.text == 'Word = [a-z_]+ /* or */\n     | "$"'
    assert spec.scopes[0].span.text == "<TEXT> {\n  ^ab*/\\n   { return 2; }\n}"


def test_rules():
    first, shared, last = spec_of(SPEC, "jflex").rules
    assert first.span.text == "{Word}      { return 1; }"
    assert [first.pattern.locate(use).text for use in first.pattern.uses] == ["Word"]
    assert (shared.span.text, shared.shares_action, shared.action) == ('"if"        |', True, last.action)
    assert (shared.conditions, last.conditions) == (("YYINITIAL",), ("TEXT",))
    assert last.pattern.at_line_start
    assert [(part.kind, last.pattern.locate(part).text) for part in last.pattern.parts()] == [
        (PartKind.SEQUENCE, "ab*"),
        (PartKind.ATOM, "a"),
        (PartKind.REPEAT, "b*"),
        (PartKind.ATOM, "b"),
        (PartKind.ATOM, "\\n"),
    ]


def test_tokens_and_classes():
    pattern = spec_of(SPEC, "jflex").definitions["Word"].pattern
    assert [(token.kind, pattern.locate(token).text) for token in pattern.tokens] == [
        (TokenKind.CLASS, "[a-z_]"),
        (TokenKind.QUANTIFIER, "+"),
        (TokenKind.COMMENT, "/* or */"),
        (TokenKind.OPERATOR, "|"),
        (TokenKind.STRING, '"$"'),
    ]
    items = pattern.classes[0].items
    assert [(pattern.locate(i).text, chr(i.first), chr(i.last)) for i in items] == [
        ("a-z", "a", "z"),
        ("_",) * 3,
    ]


def test_a_broken_pattern_keeps_its_uses():
    pattern = jflex_spec("({M} [{M}-] [x] @", "M = [a]").rules[0].pattern
    assert pattern.head is None
    assert [pattern.locate(use).text for use in pattern.uses] == ["M", "M"]
    assert len(pattern.classes) == 2


def test_an_edit_parses_only_what_changed():
    cache = Cache()
    before = spec_of(spec_text("(a|b)+ @\n{M}x @", "M = c"), "jflex", cache)
    after = spec_of(spec_text("\n(a|b)+ @\n{M}x @", "M = d"), "jflex", cache)
    assert before.rules[0].pattern.head is after.rules[0].pattern.head
    assert before.rules[1].regex is not after.rules[1].regex


def test_end_of_file_rules():
    rules = "<<EOF>> @\n<A><<EOF>> @\n<A, B> <<EOF>> @\n<B> {\n<<EOF>>{ }\n}\n<<EOF>> @\na @"
    spec = jflex_spec(rules, "%state A B\n%xstate X")
    assert not spec.problems
    assert [rule.conditions for rule in spec.rules if rule.is_eof] == [
        ("YYINITIAL", "X"),
        ("A",),
        ("B",),
        (),
        (),
    ]


def test_only_standalone_has_a_default_rule():
    plain, standalone = jflex_spec("a @"), jflex_spec("a @", "%standalone")
    assert (plain.unmatched, plain.empty_match_wins) == (Unmatched.FAIL, True)
    assert (standalone.unmatched, standalone.empty_match_wins) == (Unmatched.ECHO, False)


@pytest.mark.parametrize(
    ("declarations", "silenced", "kept"),
    [
        ("%suppress macro-unused", "unused-name", "unreachable-rule"),
        ("%no-warn never-match", "unreachable-rule", "empty-match"),
        ("%no-warn all\n%warn empty-match", "empty-language", "empty-match"),
        ("%suppress all", "empty-match", "syntax-error"),
    ],
)
def test_suppressions(declarations, silenced, kept):
    spec = jflex_spec("a @", declarations)
    assert not spec.problems
    assert spec.silenced & {silenced, kept} == {silenced}


def test_an_unknown_warning_is_an_error():
    assert [error.span.text for error in errors(jflex_spec("a @", "%suppress noise"))] == ["noise"]


@pytest.mark.parametrize(
    ("declarations", "code"),
    [
        ("M = a\nM = b", "duplicate-name"),
        ("%x A\n%s A", "duplicate-name"),
        ("M = a{N}\nN = b{M}|{N}", "recursive-name"),
        ("M = {Nothing}", "undefined-name"),
        ("M = a\nN = [{M}]", "syntax-error"),
    ],
)
def test_what_jflex_tolerates_is_a_warning(declarations, code):
    problems = jflex_spec("a @", declarations).problems
    assert [(problem.code, problem.severity) for problem in problems] == [(code, Severity.WARNING)]


def test_a_property_that_unicode_has_dropped_is_undecided():
    spec = jflex_spec(r"\p{Paired Punctuation} @", "%unicode 2.1")
    assert [(problem.code, problem.severity) for problem in spec.problems] == [("undecided", Severity.INFO)]


@pytest.mark.parametrize(("rule", "is_loaded"), [("[a-z]+ .", False), (r"\p{L}", True)])
def test_unicode_tables_load_on_first_use(rule, is_loaded):
    program = (
        "import sys; from lexls.dialects import parse; from lexls.spec.source import Source;"
        "parse(Source('a.flex', sys.argv[1])); print('backrefs' in sys.modules)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", program, spec_text(f"{rule} @")], text=True)
        == f"{is_loaded}\n"
    )


SHADOWED = SPEC.replace('"if"        |', '"if" |\n"λ" { }')


@pytest.mark.parametrize(
    "text",
    [
        SHADOWED.replace("\n", "\r\n"),
        SHADOWED.replace("\n", "\r"),
        SHADOWED.replace("\n", "\r\n", 7),
        SHADOWED.replace("\n", " \t\n"),
        SHADOWED.rstrip(),
    ],
)
def test_line_ends_change_nothing(text):
    spec = spec_of(text, "jflex")
    assert not spec.problems
    assert [rule.regex for rule in spec.rules] == [rule.regex for rule in spec_of(SHADOWED, "jflex").rules]
    assert [rule.line for rule in dead_rules(spec)] == [13]


@pytest.mark.parametrize(
    ("encoding", "java", "severity"),
    [
        ("utf-16", "package demo;", Severity.ERROR),
        ("utf-8-sig", "", Severity.ERROR),
        ("utf-8-sig", "package demo;", Severity.WARNING),
    ],
)
def test_a_byte_order_mark_costs_one_diagnostic(encoding, java, severity):
    text = SHADOWED if java else SHADOWED.partition("\n")[2]
    spec = parse(decode("a.lex", text.encode(encoding)), ParseOptions())
    (problem,) = spec.problems
    assert (problem.severity, [fix.edits for fix in problem.fixes]) == (severity, [()])
    assert [rule.pattern.span.text for rule in dead_rules(spec)] == ['"if"']


def test_switches_are_options():
    spec = jflex_spec("a @", "%line %8bit\n%eofclose false\n%class A\n%state S")
    found = {name: (option.is_on, option.span.text) for name, option in spec.options.items()}
    assert found == {
        "int": (True, "%int"),
        "line": (True, "%line"),
        "8bit": (True, "%8bit"),
        "eofclose": (False, "%eofclose"),
    }
