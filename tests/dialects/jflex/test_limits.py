"""Hostile input ends in a diagnostic, with no recursion and no runaway growth."""

from random import Random

import pytest

from lexls.dialects import parse
from lexls.dialects.front_end import ParseOptions
from lexls.spec.limits import MAX_NESTING, MAX_PROBLEMS, MAX_RULES
from lexls.spec.source import Source
from tests.support.jflex import jflex_spec

pytestmark = pytest.mark.slow

DEEP = 50_000


def macros(count, body):
    return "M0=a\n" + "".join(f"M{n + 1}={body.replace('#', f'{{M{n}}}')}\n" for n in range(count))


TOO_MUCH = {
    "parentheses": ("(" * DEEP + "a" + ")" * DEEP + " @", ""),
    "classes": ("[" * DEEP + "a" + "]" * DEEP + " @", ""),
    "complements": ("!" * DEEP + "a @", ""),
    "stars": ("a" + "*" * DEEP + " @", ""),
    "up to, which doubles": ("~" * 60 + "a @", ""),
    "groups": ("<YYINITIAL> {\n" * DEEP, ""),
    "counts": ("((a{1000}){1000}){1000} @", ""),
    "digits": ("a{" + "9" * DEEP + "} @", ""),
    "tokens": ("a|" * 2 * DEEP + "a @", ""),
    "rules": ("a {}\n" * (MAX_RULES + 1), ""),
    "rules in many states": ("a @\n" * 1001, "%state " + " ".join(f"S{n}" for n in range(1000))),
    "doubling macros": ("{M60} @\n{M59} @", macros(60, "##")),
}


@pytest.mark.parametrize("row", TOO_MUCH.values(), ids=TOO_MUCH)
def test_past_a_limit(row):
    assert [problem.code for problem in jflex_spec(*row).problems] == ["limit-exceeded"]


def test_doubling_macros_in_jlex():
    text = f"%%\n{macros(60, '##')}%%\n{{M60}} {{ }}\n"
    assert [problem.code for problem in parse(Source("a.jlex", text)).problems] == ["limit-exceeded"]


def test_a_control_character_does_not_stall_jlex():
    assert not parse(Source("a.jlex", "%%\n%%\n\x1ca { }\n")).problems


def test_just_within_the_limits():
    spec = jflex_spec("(" * MAX_NESTING + "{M3000}" + ")+" * MAX_NESTING + " @", macros(3000, "#a"))
    assert not spec.problems
    assert spec.rules[0].regex.size == 3001


def test_a_long_cycle_is_one_error():
    spec = jflex_spec("{M0} @", "".join(f"M{n} = {{M{(n + 1) % 3000}}}{{M0}}\n" for n in range(3000)))
    assert [problem.code for problem in spec.problems] == ["recursive-name"]


@pytest.mark.parametrize(("rules", "declarations"), [("{M} @\n" * 3000, ""), ("a @", "%what\n" * 3000)])
def test_problems_are_limited(rules, declarations):
    problems = jflex_spec(rules, declarations).problems
    assert (len(problems), problems[-1].code) == (MAX_PROBLEMS + 1, "limit-exceeded")


PIECES = [
    *(
        "%%\n",
        "%%\n",
        "\n",
        "\n",
        " ",
        " ",
        "\r",
        "a",
        "M",
        "=",
        "{M}",
        "{",
        "}",
        "{ }",
        "<A>",
        "<",
        ">",
        ",",
    ),
    *('"', "'", "[", "]", "(", ")", "|", "*", "^", "$", "/", "!", "~", "-", "&&", "\\", "\\u{", "\\p{", "{2"),
    *("/*", "*/", "//", "%{", "%}", "%state ", "%", "%include ", "%unicode ", "<<EOF>>", "\ud800", "é"),
]


@pytest.mark.parametrize("path", ["a.flex", "a.jlex", "a.inc"])
def test_any_text_gives_a_spec_with_sound_spans(path):
    random = Random(path)
    for _ in range(1500):
        text = random.choice(["", "%%\n", "%%\nM=a\n%%\n"]) + "".join(
            random.choices(PIECES, k=random.randint(1, 14))
        )
        spec = parse(Source(path, text), ParseOptions(dialect="jflex"))
        spans = [
            item.span
            for item in (*spec.problems, *spec.rules, *spec.sections, *spec.directives, *spec.scopes)
        ]
        spans += [pattern.locate(token) for pattern in spec.patterns() for token in pattern.tokens]
        assert all(
            0 <= span.start <= span.end <= len(text) for span in [*spans, *spec.code, *spec.comments]
        ), text
        assert spec.problems or spec.is_fragment or not any(rule.is_broken for rule in spec.rules), text
