"""Each check on specs where it must speak, and on look-alikes where it must not.

A spec marks each expected finding with `§` before the place.
"""

import pytest

from lexls.spec.diagnostic import Severity
from tests.support import diagnostics_of

J = "%%\n%int\n"
CASES = {
    "unreachable-rule": [
        "%%\n[0-4] ;\n[5-9] ;\n§[3-7] ;\n",
        "%%\na ;\n§^a ;\n^b ;\nb ;\n",
        "%%\na$ ;\n§a\\n ;\na ;\nab ;\n§a/b ;\n",
        '%%\na+ ;\n§a* ;\n§"" ;\n',
        "%s I\n%x X\n%%\na ;\n<I>§a ;\n<X>a ;\n",
        "%%\n[a-z]+ REJECT;\nif ;\n§if ;\n",
        "%%\n[a-z]+ |\n[0-9]+ REJECT;\nif ;\n",
        "%x X\n%%\n<<EOF>> ;\n<X>§<<EOF>> ;\n",
        J + '%%\n"" { }\n"a" { }\n',
        J + '%%\n"" { }\n[^] { }\n§"" { }\n',
    ],
    "only-empty-left": [J + "%%\na { }\n§a? { }\n[^] { }\n", J + "%%\na { }\na? { }\n", "%%\na ;\na? ;\n"],
    "empty-language": ["E [a]{-}[a]\n%%\n§x{E} ;\ny{E}? ;\nz|{E} ;\n§w/{E} ;\n", J + "%%\n§![^]* { }\n"],
    "shadowed-in-condition": [
        "%x A B\n%%\n<A>. ;\n<A,B>§x ;\n<*>y ;\n<A,B>{\n§z ;\n}\n",
        "%x A B\n%%\n<A><<EOF>> ;\n<A,B>§<<EOF>> ;\n",
    ],
    "dead-alternative": [
        '%%\n[a-z]+ ;\n("&"|§and) ;\n"<"|">"|§\\< ;\n',
        "%%\n\\n ;\n.|\\n ;\n",
        '%%\n[a-z]+ ;\n(and|"&")/"(" ;\n',
        "%x A\n%%\nand ;\n<INITIAL,A>and|or ;\n",
    ],
    "unused-name": ["A a\nB {A}\n§C {D}\n§D d\n%%\n{B} ;\n"],
    "suspicious-class": [
        '%%\n§\\d+[x§\\s] ;\n\\\\d"\\w" ;\n',
        J + "%%\n\\d+[x\\s] { }\n",
        "%%\n[§A-z] ;\n[§0-Z] ;\n[§*-/] ;\n§[x|y] ;\n§[+|-] ;\n§[a-z,A-Z] ;\n§[:digit:] ;\n§[üö] ;\n",
        "%%\n[!-~] ;\n[ -/] ;\n[|&] ;\n[<|>] ;\n[.,;] ;\n[^ |\\n] ;\n[\\x41-\\x7a] ;\n[*-/:-@] ;\n[+-] ;\n",
        J + "%%\n[üö] { }\n[§A-z] { }\n",
    ],
    "dangerous-trailing-context": [
        "%%\n§ab*/b+c? ;\nx+/y+ ;\nz+/z ;\n",
        "%%\n[a-c]+ ;\nab*/b+c?|d+ ;\n",
        J + "%%\na b* / b+ c? { }\n",
    ],
    "fixed-buffer": [
        "%%\na+ ;\n§b REJECT;\nc REJECT;\n",
        "%%\nb REJECT;\n",
        "%option §reject\n%%\na+ ;\n",
        "%%\nx |\n§a+$ ;\n",
        "%%\na+/b ;\n",
    ],
    "misread-text": [
        "%%\n  /* first */\n  §[0-9]+ return 1;\n  . ;\n",
        "%%\n  int n;\n%{\n[[maybe_unused]] int m;\n%}\na ;\n  [b] ;\n",
        '%%\n"if" §| "else" return 1;\na | /* fine */\nb | // fine\nc ;\n',
        "%%\nint return INT;\nvoid yyerror(s);\n§int main(void) {\n}\n",
        J + '%%\n[0-9]+ §return 1;\n"x" { }\n"a return b;"\n "c" { }\n',
    ],
    "backing-up": ["%%\n§abc ;\nxy ;\n", J + "%%\nabc { }\n§xyz { }\nx { }\n"],
    "state-explosion": ["%%\n[a-z]+ ;\n§[01]*1[01]{20} ;\n", J + "%%\n§!([01]*1[01]{20}) { }\n"],
    "unused-ignore": [
        "%%\na ; /* §lexls: ignore unreachable-rule */\n",
        "%%\na ;\nb ; /* lexls: ignore[§unreachable-rule] */\n",
        "%%\na ;\na ; /* lexls: ignore[unreachable-rule, §typo] */\n",
        '%%\na puts("lexls: ignore[unreachable-rule]");\n',
    ],
}


def check(text, **settings):
    return diagnostics_of(text, "jflex" if text.startswith(J) else "flex", max_states=3000, **settings)


@pytest.mark.parametrize(
    ("code", "marked"), [(code, text) for code, texts in CASES.items() for text in texts]
)
def test_findings_are_where_the_marks_are(code, marked):
    pieces = marked.split("§")
    places = [len("".join(pieces[:count])) for count in range(1, len(pieces))]
    found = check("".join(pieces), select=frozenset({code}))
    assert not [d for d in found if d.severity is Severity.ERROR]
    assert [d.span.start for d in found if d.code == code] == places


def only(code, text):
    [finding] = [d for d in check(text) if d.code == code]
    return finding


def test_a_dead_rule_names_every_winner_and_an_input():
    finding = only("unreachable-rule", "%%\n[5-9] ;\nx ;\n[0-4] ;\n[3-7] ;\n")
    assert (finding.example, [related.span.line for related in finding.related]) == ("3", [4, 2])


def test_an_example_in_bytes_is_shown_as_text():
    assert only("unreachable-rule", "%%\n[^ ]+ ;\ncafé ;\n").example == "café"


def test_the_empty_part_is_named_inside_its_definition():
    finding = only("empty-language", "E x([a]{-}[a])+\n%%\ny{E} ;\n")
    assert [related.span.text for related in finding.related] == ["[a]{-}[a]"]


def test_an_explosion_names_its_part_and_leaves_the_other_verdicts_exact():
    text = "TAIL [ab]{25}\n%%\n[0-9]+ ;\n[ab]*a{TAIL} ;\n7 ;\nab ;\n"
    assert only("state-explosion", text).related[0].span.text == "[ab]{25}"
    assert only("unreachable-rule", text).span.line == 5
    assert not [d for d in check(text) if d.code == "undecided"]


@pytest.mark.parametrize(
    "text",
    [
        "%%\na ;\na {\n  /* lexls: ignore [unreachable-rule] */\n}\n",
        "%%\na ;\na ; // lexls: ignore[unreachable-rule]\n",
        "%%\na ;\n /* lexls: ignore[unreachable-rule] */\n /* lexls: ignore[unmatched-input,typo] */\na ;\n",
        "%%\na ;\na | /* lexls: ignore[unreachable-rule] */\nb ;\n",
        J + "%%\na { }\n// lexls: ignore[unreachable-rule]\na { }\n",
        J + "%%\na { }\na { } /* lexls: ignore[unreachable-rule] */\n",
    ],
)
def test_a_comment_silences_a_finding(text):
    assert "unreachable-rule" in {d.code for d in check(text.replace("lexls:", "other:"))}
    assert "unreachable-rule" not in {d.code for d in check(text)}


def test_a_comment_after_a_rule_does_not_silence_the_next():
    assert only("unreachable-rule", "%%\na ; /* lexls: ignore[unreachable-rule] */\na ;\n").span.line == 3


def test_advice_names_the_trap():
    assert "`%x`" in only("unreachable-rule", "%s S\n%%\na f();\n<S>a g();\n").help
    assert '`"!"`' in only("empty-match", J + "%%\n![^]+ { }\n").help
