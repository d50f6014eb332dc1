"""Seeded random patterns, specs and inputs over a few characters, in either dialect."""

import re
from typing import NamedTuple

from .scanners import runnable

_ATOMS = ["a", "a", "b", "b", "c", r"\n", "[ab]", "[^a]", r"[^b\n]", ".", '"ab"']
_EXTRA_ATOMS = {"flex": ["é"], "jflex": ["é", r"\R", r"\r"]}
_CHARACTERS = {"flex": "aaaabbbc\n\né", "jflex": "aaaabbbc\n\né\r"}
_CONDITIONS = {"flex": ["INITIAL", "S", "X"], "jflex": ["YYINITIAL", "S", "X"]}
_DECLARATIONS = {"flex": "%s S\n%x X\n", "jflex": "%state S\n%xstate X\n"}


class RandomRule(NamedTuple):
    prefix: str
    pattern: str
    action: str

    def __str__(self):
        return f"{self.prefix}{self.pattern} {self.action}\n"


def random_pattern(random, dialect="flex", depth=3, complements=True):
    def part():
        return random_pattern(random, dialect, depth - 1, complements)

    kind = random.random()
    if depth == 0 or kind < 0.2:
        return random.choice(_ATOMS * 2 + _EXTRA_ATOMS[dialect])
    if kind < 0.5:
        return part() + part()
    if kind < 0.7:
        return f"({part()}|{part()})"
    if kind < 0.75 and dialect == "jflex" and complements:
        return f"({random.choice('!~')}({part()}))"
    return f"({part()}){random.choice(['*', '+', '+', '?', '{2}', '{1,3}'])}"


def random_rule_pattern(random, dialect):
    anchor, kind = "^" if random.random() < 0.15 else "", random.random()
    if kind < 0.7:
        return anchor + random_pattern(random, dialect)
    head = random_pattern(random, dialect, 2, complements=False)
    # JFlex refuses a head that can be empty.
    if dialect == "jflex" or random.random() < 0.8:
        head = random.choice(["a", "b", "[^c]"]) + head
    return (
        anchor + head + ("$" if kind < 0.8 else "/" + random_pattern(random, dialect, 2, complements=False))
    )


def random_rules(random, dialect):
    """Each action reports its own number with `T`, and may then change the condition."""
    names, rules = _CONDITIONS[dialect], []
    for number in range(1, random.randint(2, 7)):
        prefix = random.choice(["", "", "", "<S>", "<X>", f"<{names[0]},X>"])
        jump = ""
        if random.random() < 0.35:
            target = random.choice(names)
            jumps = [f"BEGIN({target});", f"BEGIN {target};", f"yy_push_state({target});", "yy_pop_state();"]
            jump = random.choice(jumps) if dialect == "flex" else f"yybegin({target});"
        rules.append(RandomRule(prefix, random_rule_pattern(random, dialect), f"{{ T({number}); {jump} }}"))
    # JFlex cuts every rule of a `|` chain by the last one's trailing context, which lexls does not imitate.
    for index in range(len(rules) - 1):
        plain = not any(mark in rule.pattern for rule in rules[index : index + 2] for mark in "/$")
        if plain and random.random() < 0.15:
            rules[index] = rules[index]._replace(action="|")
    if dialect == "jflex" and random.random() < 0.7:
        rules.append(RandomRule(f"<{','.join(names)}>", "[^]", "{ T(20); }"))
    if random.random() < 0.5:
        begin = "BEGIN(S);" if dialect == "flex" else "yybegin(S);"
        rules.append(RandomRule("<X>", "<<EOF>>", f"{{ T(21); {begin} }}"))
    if random.random() < 0.5:
        rules.append(RandomRule(f"<{names[0]},S>", "<<EOF>>", "{ T(22); return 0; }"))
    return rules


def spec_text(dialect, rules):
    return runnable(dialect, _DECLARATIONS[dialect], "".join(map(str, rules)))


def random_input(random, dialect):
    """Now and then with a long run, to pass the points at which a scan remembers outcomes."""
    pieces = random.choices(_CHARACTERS[dialect], k=random.randint(0, 12))
    if pieces and random.random() < 0.25:
        pieces[random.randrange(len(pieces))] = random.choice(["a", "b", "ab"]) * random.randint(20, 50)
    return "".join(pieces)


def reported_number(rule):
    """What a rule's action passes to `T`."""
    return int(re.search(r"T\((\d+)\)", rule.action.text)[1])
