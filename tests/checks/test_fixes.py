import pytest

from lexls import checks
from lexls.edits.suppression import ignore_fix
from lexls.spec.diagnostic import apply_edits
from lexls.workspace.settings import Settings
from tests.support import analysis_of, diagnostics_of
from tests.support.flex import ask_flex

J = "%%\n%int\n"
# The start of a fix's title, whether it is safe, the spec before, and the spec after.
FIXES = [
    (
        "Move",
        False,
        "%%\n[a-z]+ f();\n /* why */\nif {\n  g();\n} /* end */\n0 ;\n",
        "%%\n /* why */\nif {\n  g();\n} /* end */\n[a-z]+ f();\n0 ;\n",
    ),
    (
        "Move",
        False,
        "%%\n0 ;\n /* names */\n_ |\n[a-z]+ f();\n1 |\nif g();\n",
        "%%\n0 ;\n1 |\nif g();\n /* names */\n_ |\n[a-z]+ f();\n",
    ),
    (
        "Move",
        False,
        "%s A\n%%\n[a-z]+ f();\n<A>{\n  if g();\n  0 ;\n}\n",
        "%s A\n%%\n<A>if g();\n[a-z]+ f();\n<A>{\n  0 ;\n}\n",
    ),
    (
        "Move",
        False,
        "%x A\n%%\n<*>{\n  [a-z]+ f();\n}\n<A>if g();\n",
        "%x A\n%%\n<A>if g();\n<*>{\n  [a-z]+ f();\n}\n",
    ),
    ("Move", False, "%%\n  // c\n[a-z]+ f();\n  if g();\n", "%%\n  // c\nif g();\n[a-z]+ f();\n"),
    (
        "Move",
        False,
        J + "%%\n[a-z]+ { f(); }\n// why\nif { g(); }",
        J + "%%\n// why\nif { g(); }\n[a-z]+ { f(); }\n",
    ),
    ("Remove the rule", False, "%%\n[a-z]+ f();\nif g();\n", "%%\n[a-z]+ f();\n"),
    (
        "Remove the rule",
        False,
        "%%\r\n[a-z]+ f();\r\n /* c */\r\nif {\r\n f( );\r\n}\r\n",
        "%%\r\n[a-z]+ f();\r\n",
    ),
    ("Remove the rule", True, "%%\na |\na |\nb f();\n", "%%\na |\nb f();\n"),
    ("Remove the rule", True, "%%\na |\nb  |\na f();\n", "%%\na |\nb  f();\n"),
    ("Remove the rule", False, "%%\nab f();\na/b f();\n", "%%\nab f();\n"),
    ("Remove the rule", False, "%%\n[a]{-}[a] ;\n  b ;\n", "%%\nb ;\n"),
    (
        "Remove the rule",
        True,
        J + "%s A\n%%\na { f(); }\n<A> {\n  a { f(); }\n}\n",
        J + "%s A\n%%\na { f(); }\n",
    ),
    ("Remove the rule", False, "%%\n. ;\na { /* to do */ }\n", "%%\n. ;\n"),
    (
        "Remove the rule",
        True,
        "%%\n. ;\n /* --- words --- */\na ;\nbc ;\n",
        "%%\n. ;\n /* --- words --- */\nbc ;\n",
    ),
    ("Remove the indent", False, "%%\n  [0-9] ;\n  a ;\n", "%%\n[0-9] ;\n  a ;\n"),
    ("Change `", False, "%x NOTE\n%%\na BEGIN(NOET);\n", "%x NOTE\n%%\na BEGIN(NOTE);\n"),
    ("Change to", False, "%%\n<EOF> return 0;\n", "%%\n<<EOF>> return 0;\n"),
    ("Change to", False, "%%\n\\d+ ;\n", "%%\n[0-9]+ ;\n"),
    ("Remove the alt", True, "%%\na|b|a ;\n", "%%\na|b ;\n"),
    ("Remove the alt", False, "%%\na f();\n(a|b) g();\n", "%%\na f();\n(b) g();\n"),
    ("Change to", False, "DIGIT [0-9]\n%%\n{DIGT} ;\n", "DIGIT [0-9]\n%%\n{DIGIT} ;\n"),
    ("Change to", False, "%x TEXT\n%%\n<text>a ;\n", "%x TEXT\n%%\n<TEXT>a ;\n"),
    ("Change to", False, "%option noyywarp\n%%\n", "%option noyywrap\n%%\n"),
    ("Change to", False, "%%\n[_A-z] ;\n", "%%\n[_A-Za-z] ;\n"),
    ("Change to", False, "%%\n[+-/] ;\n", "%%\n[+\\-/] ;\n"),
    ("Change to", False, "%%\n[+|-] ;\n", "%%\n[+\\-] ;\n"),
    ("Change to", False, "%%\n[:alpha:]+ ;\n", "%%\n[[:alpha:]]+ ;\n"),
    ("Change to", False, "%%\n[a-zéü]+ ;\n", "%%\n([a-z]|é|ü)+ ;\n"),
    ("Remove `", False, "/* old */\nD d\n%%\n", "%%\n"),
    ("Add a line end", True, "%%\r\na ;", "%%\r\na ;\r\n"),
    ("Indent", False, "%%\na ;\n/* c */\n", "%%\na ;\n  /* c */\n"),
]


def check(text):
    return diagnostics_of(text, "jflex" if text.startswith(J) else "flex")


@pytest.mark.parametrize(("title", "safe", "before", "after"), FIXES)
def test_fix(title, safe, before, after):
    [(finding, fix)] = [(d, fix) for d in check(before) for fix in d.fixes if fix.title.startswith(title)]
    assert (apply_edits(before, fix.edits), fix.safe) == (after, safe)
    assert finding.code not in {d.code for d in check(after)}
    assert before.startswith(J) or not ask_flex(after).refused


@pytest.mark.parametrize("code", ["unmatched-input", "missing-eof"])
@pytest.mark.parametrize(
    "text",
    [
        '%x A\n%%\n.|\\n BEGIN(A);\n<A>[a-z ] ;\n<A>")" BEGIN(0);\n\n%%\nint x;\n',
        J + '%x A\n%%\n[^] { yybegin(A); }\n<A> [a-z ] { }\n<A> ")" { yybegin(YYINITIAL); }',
    ],
)
def test_an_added_rule_settles_the_finding(code, text):
    [finding] = [d for d in check(text) if d.code == code]
    after = apply_edits(text, finding.fixes[0].edits)
    assert not {code, "syntax-error", "unreachable-rule"} & {d.code for d in check(after)}
    assert text.startswith(J) or not ask_flex(after).refused


@pytest.mark.parametrize("text", ["%%\nb f();\nb|^c g();\n", "%%\nb f();\na$|b g();\n"])
def test_no_removal_turns_a_character_into_an_anchor(text):
    [finding] = [d for d in check(text) if d.code == "dead-alternative"]
    assert not [fix for fix in finding.fixes if fix.title.startswith("Remove")]


def test_a_fallback_is_not_moved_above_the_rules_that_it_would_hide():
    [finding] = [d for d in check("%%\nx f();\n[^x] g();\n. h();\n") if d.code == "unreachable-rule"]
    assert [fix.title for fix in finding.fixes] == ["Remove the rule"]


@pytest.mark.parametrize(
    "text",
    [
        "D d\n%x A\n%%\n[A-z]+ ;\nx |\n<A,INITIAL>y {\n c = input();\n if (c == EOF) ;\n}\n",
        J + "D = d\n%x A\n%%\na { }\na |\n<A> b { }\n",
    ],
)
def test_ignore_here_silences_that_finding_alone(text):
    analysis = analysis_of(text, "jflex" if text.startswith(J) else "flex")
    found, spec = checks.check(analysis, Settings()), analysis.spec
    assert len(found) > 3
    for finding in found:
        after = apply_edits(text, ignore_fix(spec, finding).edits)
        assert sorted(d.code for d in [*check(after), finding]) == sorted(d.code for d in found)
        assert text.startswith(J) or not ask_flex(after).refused


@pytest.mark.parametrize(
    "text",
    [
        "%s A\n%%\n. f();\n<A>{\n%{\n#define TWO 2\n%}\n  x f();\n}\n",
        J + "%s A\n%%\n. { f(); }\n<A> {\n  x { f(); }\n  // y { g(); }\n}\n",
        "%%\nx f();\na$ |\nx f();\n",
        J + "%%\na/b { f(); }\nccc |\na/b { f(); }\n",
        "%{\n#define YY_BREAK\n%}\n%%\n. f();\nx f();\n",
    ],
)
def test_a_removal_that_could_change_or_lose_something_is_not_safe(text):
    [finding] = [d for d in check(text) if d.code == "unreachable-rule"]
    assert not any(fix.safe for fix in finding.fixes)
