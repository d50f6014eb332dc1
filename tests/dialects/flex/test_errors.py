"""One mistake costs one error, at the mistake. Each spec marks that place with `§`."""

from random import Random

import pytest

from lexls.spec.diagnostic import Severity
from tests.support import diagnostics_of, spec_of
from tests.support.flex import ask_flex

PATTERNS = [
    *["a§{0}", "a§{0,}", "a§{0,0}", "a§{,2}", "a§{3,2}", "a§{1, 2}", "(§)", "(a§|)", "§|a", "a§|", "§*a"],
    *[
        "§^",
        "§$",
        "§^$",
        "a/b§/c",
        "(a§/b)",
        "a/b§$",
        "§<=",
        "§<<",
        "§<<=",
        "a§}",
        "a§)",
        "§(a",
        "x(a)§(b(c)",
        '§"a',
    ],
    *["§(?i)a", "§(?=a)", "§[]", "§[^]", "§[a", "[a-c§-e]", "[[:digit:]§-z]", "[§z-a]", "[§[:word:]]"],
    *["a§{-}[b]", "[a]§{+}b", "a§<<EOF>>", "§/a", "a§/", "§(?x: a"],
]
SPECS = [
    *(f"%%\nx ;\n{pattern}  return 1;\ny ;\n" for pattern in PATTERNS),
    "D §(a\nE {D}b\n%%\n{E} ;\n{D} ;\n{E}{D}x ;\n",
    "D a §/* c */\n%%\n{D} ;\n",
    "D a §b\n%%\n{D} ;\n",
    "D = §a\n%%\n{D} ;\n",
    "D a§\\ \n%%\n{D} ;\n",
    "D a§/b\n%%\n{D} ;\n{D}c ;\n",
    "D ^a\n%%\nx§{D} ;\n",
    "D [a]\n%%\n{D}§{-}[b] ;\n",
    "§D\n%%\n{D} ;\n",
    "§D " + "a" * 2100 + "\n%%\n",
    "D a\n§D b\n%%\n",
    "D {§E}\n%%\n{D} ;\n{D}x ;\n",
    "D a{E}\nE b{§D}\n%%\n{D} ;\n{E} ;\n",
    "%option posix-compat\n%%\n§(?i:a) ;\n",
    "%option 7bit\n%%\na§\\x80 ;\n",
    "%x §A, B\n%%\n<A,B>a ;\n",
    "%x A §/* c */\n%%\n<A>a ;\n",
    "§%x\n%%\n",
    "%%\n<§A>a ;\n",
    "%x A B\n%%\n§<A, B>a ;\n",
    "%x A\n%%\n§<A,*>a ;\n",
    "%x A\n%%\n<A>§ a ;\n",
    "%x A\n%%\n<A>§ {\n a ;\n}\n",
    "%x A\n%%\na ;\n§<A>\n",
    "%%\n§/* c */\na ;\n",
    "%%\na ;\n  §// c\nb ;\n",
    "§// c\n// d\n%%\n",
    "§#include <a.h>\n#include <b.h>\n%%\n",
    "%%\na\n§{\n  f();\n}\nb ;\n",
    '%%\na §{ f();\n"b" { g(); }\nc { h(); }\n%%\nint main() { }\n',
    '%%\na {\n  if (x) §{\n    f();\n}\n"b" { g(); }\n',
    '%x A\n%%\n<A>{\n  a §{ f();\n  "b" { g(); }\n}\nc ;\n',
    "%x A B\n%%\n<A>§{\n  a ;\n<B>{\n  a ;\n}\na ;\n",
    "%x A\n%%\na ;\n<A>§{\na ;\n",
    "%%\na ;\n§}\n",
    "%%\na f(); // don§'t\nb ;\n",
    '%%\na f(); §/* c\n"b" ;\n',
    '%%\na §%{ f();\n"b" ;\n',
    "§%{\nint x;\n  %}\n%%\na ;\n",
    '%s A\n%%\n"+" §|\n<A>{\n"-" ;\n}\n',
    "%s A\n%%\n<A>{\na §|\n}\nb ;\n",
    "%s A\n%%\n<A>{\na ; // isn§'t\nb ;\n}\n",
    "%%\na ;\n  /* §[[:digit:]x] */\nb ;\n",
    "%%\na ;\n%{\n/* ]] §[[ */\n%}\nb ;\n",
    "%x A\n%%\n§<A>\n  a ;\n  b ;\n}\nb ;\n",
    "%%\n  a ;\nc ;\n  b ;\n§}\nb ;\n",
    "%option §noyyinput\n%%\n",
    '%option §emit="c99"\n%%\n',
    "§%{ int x; %}\n%%\na ;\n",
    "§%top{ int x; }\n%%\n",
    "§%top{\n/* { */\n}\n%%\n",
    "§/* c\n%%\na ;\n",
    "§/* c\n%%\n[*/] ;\n%%\n",
    "§/* c\n%%\na ; /* d */\n",
    "%%\n§<EOF> return 0;\n",
    "%option §noyywarp\n%%\n",
    "%option §stack,main\n%%\n",
    "%option stack §/* c */\n%%\n",
    "%option prefix=§x\n%%\n",
    "§%options stack\n%%\n",
    "%option §posix\n%%\n",
    "%option c++ §reentrant\n%%\n",
    "%option full\n%%\n§a REJECT;\n",
    "§%T\n%%\n",
    "%option full §always-interactive\n%%\n",
    "%%\na §;",
    "§D a\n",
    'D a\n  §%%\n"a" ;\n',
    "§",
]


@pytest.mark.parametrize("marked", SPECS, ids=lambda text: text[:60])
def test_the_error_is_at_the_mistake_and_brings_no_warning(marked):
    found = [d for d in diagnostics_of(marked.replace("§", "")) if d.severity <= Severity.WARNING]
    assert [(d.severity, d.span.start) for d in found] == [(Severity.ERROR, marked.index("§"))], found


@pytest.mark.parametrize("marked", SPECS, ids=lambda text: text[:60])
def test_flex_refuses_it_too(marked):
    assert ask_flex(marked.replace("§", "")).refused


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("%x A\n%s A\n%%\n", "duplicate-name"),
        ("%x INITIAL\n%%\n", "duplicate-name"),
        ("D a{D}\n%%\n", "recursive-name"),
    ],
)
def test_what_flex_lets_pass_is_a_warning(text, code):
    assert [(p.code, p.severity) for p in spec_of(text).problems] == [(code, Severity.WARNING)]
    assert not ask_flex(text).refused


@pytest.mark.parametrize(
    "rules",
    [
        "<A>{\n  a ; // isn't\n}\nb ;\n",
        "a ; // isn't\n\n  /* c */\nb ;\n",
        "a ; // isn't\n<A>{\nb ;\n}\n",
        "a |\n  /* c */\n<A>b ;\n",
        "a |\n<A>{b ;\n}\n",
        "a ;\n  /* [[:digit:]] */\nb ;\n",
        "  /* [[ */\nb ;\n",
    ],
)
def test_odd_layouts_that_flex_takes(rules):
    assert not ask_flex(f"%s A\n%%\n{rules}").refused
    assert spec_of(f"%s A\n%%\n{rules}").problems == []


@pytest.mark.parametrize("option", ["rewrite", "bufsize=8", 'yydecl="int f()"', "noyyunput", "noyypanic"])
def test_an_unreleased_option_is_named_as_such(option):
    (problem,) = spec_of(f"%option {option}\n%%\n").problems
    assert "newer than flex 2.6.4" in problem.message and "did you mean" not in problem.message


def test_rewrite_gives_reject_another_name():
    rules = "%%\na { yyreject(); }\na ;\n"
    assert "unreachable-rule" in [d.code for d in diagnostics_of(rules)]
    silenced = f"/* lexls: ignore[syntax-error] */\n%option rewrite\n{rules}"
    assert [d for d in diagnostics_of(silenced) if d.severity <= Severity.WARNING] == []


def test_a_broken_rule_hides_nothing_and_leaves_no_gap():
    found = diagnostics_of("%option nodefault\n%%\n([a-z]+ ;\nif ;\n[0-9]+ ;\n42 ;\n")
    assert [(d.code, d.span.line) for d in found] == [("syntax-error", 3), ("unreachable-rule", 6)]


@pytest.mark.parametrize("seed", range(10))
def test_random_text_is_refused_exactly_when_flex_refuses_it(seed):
    random = Random(seed)
    pieces = [*'aab()()[]]|*+?^$/-."\\,', "{2}", "{D}", "{E}", "{-}", "[ab]", "(?i:", "[:alpha:]", "{1,"]
    for _ in range(30):
        first, second = ("".join(random.choices(pieces, k=random.randint(1, n))) for n in (3, 5))
        # An open quote or bracket in a definition runs on into the rule. lexls calls that an error.
        if first.count('"') % 2 == 0 and not {"[", "\\"} & set(first.replace("[ab]", "")):
            text = f"D {first}\nE e\n%%\nx{second}\n"
            assert spec_of(text).has_errors == ask_flex(text).refused, text
