from random import Random

import pytest

from lexls.analysis.texts import LineEnds, win_with_line_ends
from lexls.automata.alphabet import Alphabet
from lexls.automata.charset import CharSet
from lexls.automata.lazy import LazyDfa
from lexls.automata.regex import Complement, alt, chars, concat, repeat
from tests.support import analysis_of


@pytest.mark.parametrize(("action", "won"), [("REJECT;", "#\n"), ("f();", None)])
def test_a_rule_gets_the_line_end_that_an_earlier_one_rejects(action, won):
    analysis = analysis_of(f'%%\n"#\\n" {action}\n"#"[a\\n] ;\n')
    matcher, budget = analysis.rule_set("INITIAL").matcher, analysis.budget()
    earlier = ((False, matcher.rules[0].pattern),)
    assert win_with_line_ends(matcher, 1, earlier, 1, budget) == won


def random_regex(random, depth):
    if depth == 0:
        return chars(CharSet.of(random.choice(["a", "\n", "a\n", ""])))
    parts = [random_regex(random, random.randrange(depth)) for _ in range(2)]
    least = random.randrange(4)
    most = random.choice([None, least, least + 1, least + 3])
    return random.choice([concat(parts), alt(parts), repeat(parts[0], least, most)])


def test_line_ends_read_off_the_tree_are_those_that_the_automaton_finds():
    random, seen = Random(1), set()
    dfa = LazyDfa(Alphabet([CharSet.of("a"), CharSet.of("\n")], 256))
    line_ends, fuel = LineEnds(dfa), analysis_of("%%\n").fuel()
    for _ in range(400):
        regex = random_regex(random, 3)
        counts = line_ends.counts(regex, fuel)
        # Under a complement, only the automaton can tell.
        assert counts == line_ends.counts(Complement(Complement(regex)), fuel)
        seen.add(counts)
    assert len(seen) == 8
