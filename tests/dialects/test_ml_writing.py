"""What the ML dialects' writers give, the generators' readers take back as the same language."""

from random import Random

import pytest

from lexls.analysis.analysis import Analysis
from lexls.analysis.whole import regex_dfa
from lexls.automata.charset import CharSet
from lexls.automata.regex import EPSILON, alt, chars, concat, literal, repeat
from lexls.dialects import front_end_named
from tests.support import spec_of
from tests.support.ml import ML_PROGRAMS, MLLEX_HEAD, reading_of

CHARACTERS = "ab-]^\\\"' \n\0=>;<$h[,._\x80\xff"


def random_regex(random, depth):
    kind = random.random()
    if depth == 0 or kind < 0.2:
        members = CharSet.of("".join(random.sample(CHARACTERS, random.randint(0, 5))))
        ends = sorted(map(ord, random.sample(CHARACTERS, 2)))
        sets = [members, CharSet.below(256) - members, members | CharSet([tuple(ends)])]
        return random.choice([*map(chars, sets), literal("".join(random.sample(CHARACTERS, 2))), EPSILON])
    parts = [random_regex(random, depth - 1) for _ in range(random.randint(2, 3))]
    if kind < 0.75:
        return random.choice([alt, concat])(parts)
    return repeat(parts[0], *random.choice([(0, None), (1, None), (0, 1), (2, None), (1, 3)]))


def readings(dialect, pattern):
    if dialect == "ocamllex":
        return [spec_of(f"rule token = parse {pattern} {{ }}", dialect)]
    return [reading_of(f"{MLLEX_HEAD}%full\n%%\n{pattern} => (1);", program) for program in ML_PROGRAMS]


@pytest.mark.parametrize(("dialect", "size"), [("mllex", 256), ("ocamllex", 257)])
def test_a_written_pattern_is_read_back(dialect, size):
    random, writer = Random(3), front_end_named(dialect).writer(size)
    for _ in range(120):
        regex = random_regex(random, 2)
        pattern = writer.pattern(regex)
        for spec in readings(dialect, pattern):
            assert not spec.has_errors, pattern
            analysis = Analysis(spec)
            assert regex_dfa(analysis, spec.rules[0].regex) == regex_dfa(analysis, regex), pattern


def test_each_dialect_has_its_own_spelling():
    regex = concat([repeat(literal("ab"), 1), chars(CharSet.of(" \t")), chars(CharSet.below(256))])
    assert front_end_named("mllex").writer(256).pattern(regex) == r"(ab)+[\t\ ](.|\n)"
    assert front_end_named("ocamllex").writer(257).pattern(regex) == "\"ab\"+ ['\\t' ' '] _"
    assert front_end_named("ocamllex").writer(257).chars(CharSet([(10, 10), (256, 256)])) == r"('\n' | eof)"
