from random import Random

import pytest

from lexls.automata import CharSet, literal
from lexls.dialects import front_end_named
from lexls.dialects.front_end import ParseOptions
from lexls.scanning.scanner import tokenize
from lexls.spec.cache import Cache
from tests.support import analysis_of
from tests.support.scanners import run_real, runnable

SIZES = {"flex": 256, "jflex": 0x110000}
AWKWARD = "".join(map(chr, range(128)))


def read(dialect, pattern):
    spec = front_end_named(dialect).parse_pattern(pattern, ParseOptions(), Cache())
    assert spec.problems == [], pattern
    return spec.rules[0].regex


@pytest.mark.parametrize(
    ("dialect", "pattern"),
    [
        ("flex", '"/*"([^*]|\\*+[^*/])*\\*+\\/'),
        ("flex", "(ab){2,}(c+)?d{1,3}"),
        ("flex", '" "[\\x00-\\xff].'),
        ("jflex", '"/*"~"*/"'),
        ("jflex", "!(a*)(!b)*[^][]"),
        ("jflex", "[а-я]\\U01f600"),
    ],
)
def test_a_tidy_pattern_is_written_as_it_was(dialect, pattern):
    assert front_end_named(dialect).writer(SIZES[dialect]).pattern(read(dialect, pattern)) == pattern


@pytest.mark.parametrize("dialect", SIZES)
def test_any_set_is_read_back(dialect):
    random, size = Random(1), SIZES[dialect]
    codes = [*range(128), *(code for code in (0x85, 0xFF, 0x3B5, 0xD83D, 0xDE00, 0x10FFFF) if code < size)]
    sets = [CharSet([(code, code)]) for code in codes]
    for _ in range(300):
        sets.append(
            CharSet((first, min(first + random.randrange(3), size - 1)) for first in random.sample(codes, 3))
        )
    for charset in [*sets, *(CharSet.below(size) - charset for charset in sets)]:
        assert read(dialect, front_end_named(dialect).writer(size).chars(charset)).charset == charset


@pytest.mark.slow
@pytest.mark.parametrize("dialect", SIZES)
def test_the_generator_reads_each_character_as_meant(dialect):
    writer = front_end_named(dialect).writer(SIZES[dialect])
    patterns = [writer.chars(CharSet.of(character)) for character in AWKWARD]
    classes = [writer.chars(CharSet.of(character + "\x80")) for character in AWKWARD]
    specs = [
        runnable(dialect, "", "".join(f"{pattern} {{ T({n}); }}\n" for n, pattern in enumerate(rules)))
        for rules in (patterns, classes, [writer.pattern(literal(AWKWARD))])
    ]
    results = run_real(dialect, [(spec, [AWKWARD]) for spec in specs])
    assert [[token.rule for token in tokens] for [tokens] in results] == [[*range(128)], [*range(128)], [0]]
    assert [len(list(tokenize(analysis_of(spec, dialect), AWKWARD))) for spec in specs] == [128, 128, 1]


def test_a_huge_pattern_is_cut_without_being_written_out():
    definitions = "D0 ab\n" + "".join(f"D{n + 1} {{D{n}}}{{D{n}}}\n" for n in range(17))
    regex = analysis_of(definitions + "%%\n{D17} ;\n").spec.rules[0].regex
    assert front_end_named("flex").writer(256).pattern(regex, 9) == "abababab…"
