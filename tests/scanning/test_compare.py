import os
import re
from itertools import product
from random import Random

import pytest

from lexls.scanning.compare import compare
from lexls.scanning.evaluator.tokens import TokenScan
from lexls.scanning.scanner import lazy_machine
from tests.support import analysis_of
from tests.support.random_specs import random_rule_pattern, random_rules, spec_text

MUTANTS = int(os.environ.get("LEXLS_RANDOM_SPECS", 60))


def compared(old, new, dialect="flex", declarations="", **options):
    head = f"{declarations}%%\n" if dialect == "flex" else f"%%\n{declarations}%%\n"
    analyses = [analysis_of(text if "%%" in text else head + text, dialect, **options) for text in (old, new)]
    assert [analysis.spec.problems for analysis in analyses] == [[], []]
    return compare(*analyses)


def summary(comparison):
    return [
        (found.condition, found.example, *(token and token.rule and token.rule.line for token in found[2:4]))
        for found in comparison.differences
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a A();\nb B();\n", "b  { B ( ) ; /* why */ }\na  A();\n"),
        ("(ab)*a A();\n", "D ba\n%%\na{D}* A();\n"),
        ("a |\nb A();\n", "[ab] A();\n"),
        ("a\n", "a { /* nothing */ }\n"),
        ("[a-z]+ A();\nif B();\n", "[a-z]+ A();\n"),
        ("a A();\n", "a A();\n.|\\n ECHO;\n<<EOF>> yyterminate();\n"),
        ("a A();\n", "a? A();\n"),
        ("^a A();\na A();\n", "a A();\n"),
        ("a/b A();\na A();\n", "a A();\n"),
        ("a$ A();\n", "a/\\n A();\n"),
        ("a+/b A();\na+/c A();\n", "a+/[bc] A();\n"),
        ("a/b+ A();\n", "a/b A();\n"),
        ("(a|b)/c+ REJECT;\n[ab] B();\n", "[ab]/cc* REJECT;\na|b B();\n"),
        ("a REJECT;\na B();\nb C();\n", "b C();\na REJECT;\na B();\n"),
    ],
)
def test_a_rewriting_is_no_difference(old, new):
    assert compared(old, new).equivalent is True


@pytest.mark.parametrize(
    ("old", "new", "difference"),
    [
        ("0x[0-9]* A();\n", "0x[0-9]+ A();\n", ("0x", 2, None)),
        ("if A();\n[a-z]+ B();\n", "[a-z]+ B();\nif A();\n", ("if", 2, 2)),
        ('a f("x  y");\n', 'a f("x y");\n', ("a", 2, 2)),
        ("a/b A();\n", "ab A();\n", ("ab", 2, 2)),
        ("a/bc A();\n", "ab/c A();\n", ("abc", 2, 2)),
        ("a+/ab+ A();\n", "a+/ab A();\n", ("aab", 2, 2)),
        ("^a A();\n", "a A();\n", ("aa", None, 2)),
        ("^a A();\n[a-z]{2} B();\n", "a A();\n[a-z]{2} B();\n", (None, None, 2)),
        ("<<EOF>> return 1;\n", "<<EOF>> return 2;\n", ("", 2, 2)),
        ("a A();\n", "%option nodefault\n%%\na A();\n", (None, None, None)),
        ("é A();\n", "è A();\n", (None, None, 2)),
    ],
)
def test_a_difference_comes_with_a_shortest_input(old, new, difference):
    condition, example, *rules = summary(compared(old, new))[0]
    assert condition == "INITIAL"
    assert difference[0] in (None, example)
    assert tuple(rules) == difference[1:]


def test_each_pair_of_rules_has_its_own_difference():
    kept = '"<" A();\n">" B();\n'
    found = summary(compared(kept + "[<>]= C();\n<<EOF>> D();\n", kept))
    assert [difference[1:] for difference in found] == [("", 5, None), ("<=", 4, 2), (">=", 4, 3)]


def test_a_pair_that_differs_only_in_mid_line_is_listed_too():
    found = summary(compared("^a A();\nb B();\n", "a A();\nb C();\n"))
    assert [difference[1:] for difference in found] == [("b", 3, 3), ("aa", None, 2)]


def test_an_empty_match_counts_where_it_can_win():
    assert summary(compared("a+ { A(); }\n", "a* { A(); }\n", "jflex")) == [("YYINITIAL", "b", None, 3)]
    assert compared("a+ { A(); }\n[^] { B(); }\n", "a* { A(); }\n[^] { B(); }\n", "jflex").equivalent


def test_the_order_of_fixed_tails_decides_the_cut_in_jflex():
    assert compared("a+/(a|aa) { A(); }\n", "a+/(aa|a) { A(); }\n", "jflex").differences[0].example == "aaa"


def test_each_condition_has_its_own_difference():
    found = compared("<*>a A();\n<X>b B();\n", "<S>a A();\n", declarations="%s S\n%x X\n")
    assert [(name, example) for name, example, *_ in summary(found)] == [
        ("INITIAL", "a"),
        ("X", "a"),
        ("X", "b"),
    ]


def test_a_mid_line_difference_may_need_another_condition_to_show():
    shared = "a BEGIN(X);\n<X>[^b]|b(.|\\n) yyterminate();\n"
    [found] = compared(shared + "<X>^b B();\n", shared + "<X>b B();\n", declarations="%x X\n").differences
    assert (found.condition, found.example) == ("INITIAL", "ab")


def test_a_mid_line_difference_that_no_input_reaches_is_not_claimed():
    comparison = compared("^.*\\n A();\n.+ B();\n", ".*\\n A();\n.+ B();\n")
    assert comparison.equivalent is None
    assert "mid-line" in comparison.undecided[0].reason


def test_what_follows_a_reject_is_not_ignored():
    comparison = compared("a if (x) REJECT;\na B();\n", "a if (x) REJECT;\na C();\n")
    assert comparison.equivalent is None
    assert "REJECT" in comparison.undecided[0].reason


def test_a_condition_in_one_spec_matters_only_if_something_enters_it():
    unused = compared("a A();\n", "%x X\n%%\na A();\n<X>bc BEGIN(X);\n")
    assert unused.equivalent is True
    assert [remark.condition for remark in unused.ignored] == ["X"]
    used = compared("a A();\n", "%x X\n%%\na A();\n<X>bc B();\n%%\nvoid start(void) { BEGIN(X); }\n")
    assert summary(used) == [("X", "bc", None, 4)]


def test_a_narrower_alphabet_is_a_difference():
    assert (
        compared("a A();\n", "%option 7bit\n%%\na A();\n")
        .differences[0]
        .example.encode(errors="surrogateescape")
        == b"\x80"
    )


def test_an_explosive_rule_is_no_obstacle_unless_it_changes():
    rule = "[01]*1[01]{40} A();\n"
    assert compared(rule + "a|b B();\n", "[ab] B();\n" + rule).equivalent is True
    assert compared(rule, "[01]*1[01]{39}[01] A();\n", max_states=500).equivalent is None


def mutated(random, dialect, rules):
    rules, index = list(rules), random.randrange(len(rules))
    rule, kind = rules[index], random.randrange(6)
    if rule.pattern == "<<EOF>>" or kind == 0:
        rules[index] = rule._replace(action="{ T(99); }")
    elif kind == 1:
        rules.insert(0, rule._replace(action="{ T(1); }"))
    elif kind == 2:
        rules.insert(0, rules[index] if rule.action != "|" else rules[0])
    elif kind == 3:
        rules[index] = rule._replace(
            pattern=rule.pattern[1:] if rule.pattern[0] == "^" else "^" + rule.pattern
        )
    elif kind == 4 and rule.action != "|":
        rules[index] = rule._replace(pattern=random_rule_pattern(random, dialect))
    else:
        swaps = [("a", "b"), ("+", "*"), ("?", "+"), ("/", ""), ("$", r"\n"), ("{2}", "{2,3}")]
        before, after = random.choice([swap for swap in swaps if swap[0] in rule.pattern] or swaps)
        rules[index] = rule._replace(pattern=rule.pattern.replace(before, after, 1))
    return rules


def scan(machine, text, condition):
    return TokenScan(*machine, text, condition, None).tokens(is_plain_at_first=True)


def behaviour(machine, text, condition):
    """The tokens for as long as the scan stays in the condition: the rest is another's difference."""
    found = []
    for token in scan(machine, text, condition):
        if token.condition != condition:
            break
        found.append((token.text, token.rule and token.rule.action.text.split()))
        if token.notes or (token.rule is None and machine[0].empty_match_wins):
            break
    return found


@pytest.mark.slow
@pytest.mark.parametrize(("dialect", "characters"), [("flex", "abc\n"), ("jflex", "abc\n\r")])
def test_mutations_are_judged_as_trying_every_short_input_judges_them(dialect, characters):
    random, verdicts = Random(11), []
    inputs = ["".join(text) for length in range(5) for text in product(characters, repeat=length)]
    for _ in range(MUTANTS):
        rules = random_rules(random, dialect)
        texts = [spec_text(dialect, version) for version in (rules, mutated(random, dialect, rules))]
        # Without the limit on tokens, which is for compiled scanners, most actions are plain.
        analyses = [analysis_of(re.sub(r"if \(\+\+count .*", "", text), dialect) for text in texts]
        if any(analysis.spec.problems for analysis in analyses):
            continue
        comparison, (old, new) = compare(*analyses), map(lazy_machine, analyses)
        verdicts.append(comparison.equivalent)
        for condition, example, *_ in comparison.differences:
            whole = [
                [
                    (token.text, token.rule and token.rule.action.text)
                    for token in scan(machine, example, condition)
                ]
                for machine in (old, new)
            ]
            assert whole[0] != whole[1], (texts, example)
        for condition in old[0].starts:
            differing = (t for t in inputs if behaviour(old, t, condition) != behaviour(new, t, condition))
            if (shortest := next(differing, None)) is not None:
                examples = [found.example for found in comparison.differences if found.condition == condition]
                assert len(examples[0]) <= len(shortest), (texts, shortest)
    assert verdicts.count(True) > MUTANTS // 10
    assert verdicts.count(False) > MUTANTS // 3
    assert verdicts.count(None) <= MUTANTS // 20
