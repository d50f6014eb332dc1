"""Every stage of the construction against brute force."""

from itertools import product
from random import Random

import pytest

from lexls.automata import (
    Alphabet,
    Budget,
    BudgetExceeded,
    Cancelled,
    CharSet,
    alt,
    chars,
    complement,
    concat,
    determinize,
    literal,
    minimize,
    remove_epsilon,
    repeat,
    shortest_accepted,
    thompson,
)
from lexls.automata.cycles import components, pump
from lexls.automata.lazy import DEAD, LazyDfa
from lexls.automata.regex import charsets, difference, fixed_length, up_to
from tests.support import spec_of

LONGEST = 4
# `z` stands for all that no pattern names.
STRINGS = {"".join(letters) for length in range(LONGEST + 1) for letters in product("abcz", repeat=length)}
EVERY = CharSet.below(0x110000)


def joined(left, right):
    return {a + b for a in left for b in right if len(a) + len(b) <= LONGEST}


def random_language(random, depth):
    """A regex, and its strings up to LONGEST worked out by set algebra alone."""
    kind = random.random()
    if depth == 0 or kind < 0.15:
        letters = "".join(random.sample("abc", random.choice([0, 1, 1, 1, 1, 1, 2, 2])))
        if random.random() < 0.15:
            return chars(EVERY - CharSet.of(letters)), set("abcz") - set(letters)
        return (literal(""), {""}) if random.random() < 0.07 else (chars(CharSet.of(letters)), set(letters))
    first, strings = random_language(random, depth - 1)
    if kind < 0.65:
        second, others = random_language(random, depth - 1)
        if kind < 0.42:
            return concat([first, second]), joined(strings, others)
        return alt([first, second]), strings | others
    if kind < 0.73:
        return complement(first), STRINGS - strings
    least, most = random.choice([(0, None), (1, None), (0, 1), (2, None), (2, 2), (1, 3), (0, 2)])
    found, power = set(), {""}
    for count in range((most or least + LONGEST) + 1):
        found |= power if count >= least else set()
        power = joined(power, strings)
    return repeat(first, least, most), found


def lazy_dfa(regexes):
    lazy, budget = LazyDfa(Alphabet(charsets(regexes))), Budget()
    patterns = [lazy.pattern(regex, budget) for regex in regexes]
    return lazy.freeze([lazy.combine(patterns)], lambda found: min(map(patterns.index, found)), budget)


def distinguishable_pairs(dfa):
    """By table filling, the slow way."""
    letters = [dfa.alphabet.example(1 << index) for index in range(len(dfa.alphabet.classes))]
    states = [*range(len(dfa)), None]

    def label(state):
        return None if state is None else dfa.accepts[state]

    def step(state, letter):
        return None if state is None else dfa.step(state, letter)

    apart = {(p, q) for p in states for q in states if label(p) != label(q)}
    while more := {
        (p, q)
        for p in states
        for q in states
        if (p, q) not in apart and any((step(p, c), step(q, c)) in apart for c in letters)
    }:
        apart |= more
    return apart


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(150))
def test_every_stage_selects_the_rule_that_brute_force_does(seed):
    random = Random(seed)
    regexes, languages = zip(*(random_language(random, 3) for _ in range(random.randint(1, 3))), strict=True)
    nfa = thompson(regexes)
    free, dfa = remove_epsilon(nfa), determinize(nfa)
    minimal, lazy = minimize(dfa), lazy_dfa(regexes)
    expected = {s: next((i for i, found in enumerate(languages) if s in found), None) for s in STRINGS}
    for automaton in (nfa, free, dfa, determinize(free), minimal, lazy):
        assert {text: automaton.match(text) for text in STRINGS} == expected
    assert not any(free.epsilons)
    assert len(minimize(lazy)) == len(minimal)
    apart = distinguishable_pairs(minimal)
    assert all((p, q) in apart for p in range(len(minimal)) for q in range(p))
    for rule in range(len(regexes)):
        example = shortest_accepted(minimal, rule)
        lengths = [len(text) for text, winner in expected.items() if winner == rule]
        if lengths:
            assert (len(example), nfa.match(example)) == (min(lengths), rule)
        else:
            assert example is None or len(example) > LONGEST


@pytest.mark.parametrize("seed", range(100))
def test_what_a_tree_says_of_its_language_is_true(seed):
    regex, strings = random_language(Random(seed), 3)
    assert regex.nullable == ("" in strings)
    assert not (regex.void and strings)
    assert regex.longest is None or all(len(text) <= regex.longest for text in strings)
    assert fixed_length(regex) is None or all(len(text) == fixed_length(regex) for text in strings)
    lazy = LazyDfa(Alphabet(charsets([regex])))
    start = lazy.pattern(regex, Budget())
    assert (start == DEAD) == (shortest_accepted(determinize(thompson([regex]))) is None)
    if parts := pump(lazy, start, Budget()):
        assert parts[1] and thompson([regex]).match(parts[0] + parts[1] * 7 + parts[2]) == 0


@pytest.mark.parametrize(
    ("pattern", "counts"),
    [("a(b|c)*", (10, 4, 2)), ("(a|b)*abb", (14, 5, 4)), ("r[0-9][0-9]*", (8, 4, 3)), ("a|b|c", (10, 4, 2))],
)
def test_textbook_state_counts(pattern, counts):
    nfa = thompson([spec_of(f"%%\n{pattern} ;\n").rules[0].regex])
    assert (len(nfa), len(determinize(nfa)), len(minimize(determinize(nfa)))) == counts


def test_minimisation_keeps_rules_apart():
    assert len(minimize(determinize(thompson([literal("a"), literal("b")])))) == 3
    assert len(minimize(determinize(thompson([alt([literal("a"), literal("b")])])))) == 2


def test_up_to_and_difference():
    upto = thompson([up_to(literal("aa"), 0x110000)])
    assert [upto.match(text) for text in ("baa", "aaa", "aaaa", "aab")] == [0, 0, None, None]
    rest = thompson([difference(repeat(literal("a")), literal("aa"))])
    assert [rest.match(text) for text in ("", "a", "aa", "aaa")] == [0, 0, None, 0]


def test_examples_are_printable_where_there_is_a_choice():
    regex = alt([literal("a\x01"), literal("~é")])
    assert shortest_accepted(determinize(thompson([regex]))) == "~é"
    assert shortest_accepted(determinize(thompson([chars(EVERY - CharSet([(0, 126)]))]))) == "¡"


def explosive(length):
    bit = chars(CharSet.of("01"))
    return concat([repeat(bit), literal("1"), repeat(bit, length, length)])


@pytest.mark.parametrize("regex", [explosive(12), complement(explosive(12))])
def test_the_budget_stops_a_construction(regex):
    with pytest.raises(BudgetExceeded, match="500 states"):
        determinize(thompson([regex], Budget(500)), Budget(500))


def test_a_cancelled_construction_can_be_taken_up_again():
    lazy, polls = LazyDfa(Alphabet(charsets([explosive(9)]))), iter([False, False, True])
    start = lazy.pattern(explosive(9), Budget())
    with pytest.raises(Cancelled):
        lazy.reachable([start], Budget(cancelled=lambda: next(polls)))
    assert len(minimize(lazy.freeze([start], lambda _: 0, Budget()))) == 2**10


def test_a_deep_tree_overflows_nothing():
    regex = literal("a")
    for _ in range(5_000):
        regex = concat([repeat(regex, 1, 1), literal("b")])
    text = "a" + "b" * 5_000
    assert minimize(determinize(thompson([regex]))).match(text) == lazy_dfa([regex]).match(text) == 0


@pytest.mark.parametrize("seed", range(40))
def test_character_sets_and_classes_behave_as_sets_do(seed):
    random = Random(seed)
    sets = [
        CharSet((a := random.randrange(60), a + random.randrange(8)) for _ in range(n)) for n in (1, 3, 5)
    ]
    for a, b in product(sets, repeat=2):
        for operation in ("__or__", "__and__", "__sub__", "__xor__"):
            assert set(getattr(a, operation)(b)) == getattr(set(a), operation)(set(b))
        assert (a <= b) == (set(a) <= set(b))
    alphabet = Alphabet(sets, 80)
    assert [alphabet.chars(alphabet.mask(charset)) for charset in sets] == sets
    assert sorted(code for charset in alphabet.classes for code in charset) == list(range(80))


@pytest.mark.parametrize("seed", range(40))
def test_components_are_the_states_that_reach_each_other(seed):
    random = Random(seed)
    graph = {state: random.sample(range(9), random.randrange(3)) for state in range(9)}
    reach = {state: {state} for state in graph}
    for _ in graph:
        reach = {state: found.union(*(graph[other] for other in found)) for state, found in reach.items()}
    expected = {frozenset(other for other in reach[state] if state in reach[other]) for state in graph}
    assert set(map(frozenset, components(graph, graph.__getitem__))) == expected
