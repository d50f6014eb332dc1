"""One mistake costs one error, where the mistake is, and the rest of the spec is still checked."""

import pytest

from lexls.spec.diagnostic import apply_edits
from tests.support import spec_of
from tests.support.jflex import dead_rules, errors, jflex_spec, spec_text

HERE = "‸"
STATES = "%state A, B"
# After each mistake come these, of which the second is dead.
AFTER = '<B> "z"+ @\n<B> "zz" @'

RULES = [
    ('‸"abc @', "string is never closed"),
    ('‸"abc { return f("x"); }', "string is never closed"),
    ("‸[a-z { return a[0]; }", "`[` is never closed"),
    ('[^‸"]* @', "opens a string"),
    ("x ‸(a|b @", "`(` is never closed"),
    ("(a ‸|\n b |\n c) @", "cannot end in `|`"),
    ('‸"', "string is never closed"),
    ('"x"(a|[0-9]‸{', "action is never closed"),
    ('‸"\n{Digit} @', "string is never closed"),
    ("a‸| @", "nothing after it"),
    ("‸{Digit+ @", "macro's name"),
    ("‸{Dig", "macro's name"),
    ("{‸Digits} @", "did you mean `Digit`"),
    ("<‸AA> a @", "not declared"),
    ("‸<A", "not complete"),
    ("‸<A>", "no pattern"),
    ("‸abc", "no action"),
    ("‸abc return 1;\ndef return 2;", "no action"),
    ("a‸{2,} @", "upper bound"),
    ("a ‸{ if (x) { f(); }", "action is never closed"),
    ('a ‸{\n  f();\n"\'" @', "action is never closed"),
    ('a { f(‸"x); }', "Java string"),
    ("a { f(); } ‸}", "closes nothing"),
    ("<A> {\n  a ‸{ f();\n  [b] @\n}", "action is never closed"),
    ("<A> {\n  a @\n  b ‸{ f();\n}", "action is never closed"),
    ("<A> ‸{\n  a @", "group of rules is never closed"),
    ("<A> {\n  ‸a\n    f();\n  }\n  b @\n}", "no action"),
    ("‸/* a/*.java */", "comment is never closed"),
]
DECLARATIONS = [
    ("M = ‸(a|b", "never closed"),
    ('M = ‸"a', "never closed"),
    ("M = {N}\nN = {‸Nothing}", "no macro"),
    ("M = {N}\nN = a{‸M}", "in terms of itself"),
    ("M = (a\n  ‸b)", "cannot go on"),
    ("M = a ‸|", "nothing after it"),
    ("‸M [a-z]", "needs `=`"),
    ("‸M =", "no pattern"),
    ("‸M", "neither a directive nor a macro"),
    ("M = a\n‸%{\n  int x;\n  %}", "never closed"),
    ("M = a\n‸%{\n  int x;", "never closed"),
    ("M = a\n‸int x;\nvoid f() {\n}\n%}", "neither a directive nor a macro"),
    ("M = a\n‸%unicod", "did you mean `%unicode`"),
]


def check_marked(text, words):
    spec = spec_of(text.replace(HERE, ""), "jflex")
    assert [(error.span.start, words in error.message) for error in errors(spec)] == [
        (text.index(HERE), True)
    ]
    assert [rule.pattern.span.text for rule in dead_rules(spec)] == ['"zz"']
    return spec


@pytest.mark.parametrize(("rules", "words"), RULES)
def test_in_a_rule(rules, words):
    check_marked(spec_text(f"{rules}\n{AFTER}", f"{STATES}\nDigit = [0-9]"), words)


@pytest.mark.parametrize(("declarations", "words"), DECLARATIONS)
def test_in_a_declaration(declarations, words):
    check_marked(spec_text(f"{{M}} @\nx{{M}}+ @\n{AFTER}", f"{STATES}\n{declarations}"), words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('package p;\n‸%int\n%%\n"z"+ { }\n"zz" { }', "before the first `%%`"),
        ('%%\n ‸%%\n"z"+ { }\n"zz" { }', "very start of a line"),
        ('%%\n%int\n‸"z"+ { }\n"zz" { }', "a `%%` line is missing above"),
        ('%%\n%%\n"z"+ { }\n"zz" { }\n‸%%\nclass Main {\n  int x;\n}', "only two `%%`"),
    ],
)
def test_in_the_sections(text, words):
    check_marked(text, words)


@pytest.mark.parametrize("text", ["", "// To do\n", "package p;\n", "%%\n", "%%\n%int\n%%\n"])
def test_an_unfinished_file_is_one_error(text):
    spec = spec_of(text, "jflex")
    assert (len(spec.problems), spec.lacks_rules) == (1, True)


@pytest.mark.parametrize(
    "rule",
    ["(a @", "{Broken} @", "{Nothing} @", "<A, Nowhere> a @", "<Nowhere> {\na @\n}", "<Nowhere><<EOF>> @"],
)
def test_a_broken_rule_has_no_language(rule):
    assert jflex_spec(rule, f"{STATES}\nBroken = (a").rules[0].is_broken


def test_typing_a_rule_never_costs_more_than_one_error():
    rule = '<A, B> ^({Digit}+ | "0x" [a-f\\]]{1,4}) / \\p{L}  { return f("}", \'{\'); }'
    for length in range(len(rule) + 1):
        spec = jflex_spec(f"{rule[:length]}\n{AFTER}", f"{STATES}\nDigit = [0-9]")
        assert len(spec.problems) <= 1, rule[:length]
        assert spec.rules[-1].pattern.span.text == '"zz"', rule[:length]


@pytest.mark.parametrize(
    ("rules", "declarations"),
    [("a{ }", ""), ("a{3,2} @", ""), ("[a^] @", ""), ("a$b @", ""), ("{M} @", "M [a]"), ("a @", "%colum")],
)
def test_the_fix_mends_it(rules, declarations):
    spec = jflex_spec(rules, declarations)
    (fix,) = spec.problems[0].fixes
    assert not spec_of(apply_edits(spec.source.text, fix.edits), "jflex").problems


def test_a_bare_less_than_sign_costs_one_error():
    assert [p.span.line for p in spec_of("%%\n%%\n< { return 1; }\na { }\n", "jflex").problems] == [3]
