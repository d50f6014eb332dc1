"""Which rule takes a given text, and the texts for which a token's name usually stands."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import TYPE_CHECKING

from ...analysis.analysis import Analysis
from ...analysis.fuel import Fuel
from ...analysis.liveness import is_live_in, rival_starts
from ...analysis.matcher import Matcher
from ...analysis.ruleset import RuleSet
from ...analysis.texts import winner
from ...analysis.wins import shortest_win
from ...automata.budget import Budget, BudgetExceeded
from ...automata.lazy import LazyDfa
from ...automata.search import walk
from ...spec.model import Rule
from ..replay import ReplayStep, replay

if TYPE_CHECKING:  # Specs with no grammar use this module too.
    from ...parser_grammars.model import Token

SAMPLE_TEXTS = ("7", "7.5", "x", '"x"')
"""Each stands for a kind of token that has many texts."""
_USUAL_NAMES = r"""
    + PLUS ADD;  - MINUS SUB DASH;  * STAR TIMES MUL MULT MULTIPLY ASTERISK;  / SLASH DIV DIVIDE;
    % MOD PERCENT MODULO;  ^ CARET POW POWER XOR;  = ASSIGN EQ EQUAL EQUALS;  := ASSIGN;
    == EQ EQEQ EQUAL EQUALS;  != NE NEQ NOTEQ NOTEQUAL;  <> NE NEQ NOTEQ NOTEQUAL;  < LT LESS;  > GT GREATER;
    <= LE LEQ LTE LTEQ LESSEQ;  >= GE GEQ GTE GTEQ GREATEREQ;  && AND ANDAND LAND;  || OR OROR LOR;
    ! NOT BANG;  & AMP AND;  | BAR PIPE OR;  ~ TILDE;  ? QUESTION;  : COLON;  , COMMA;  . DOT PERIOD;
    .. DOTDOT RANGE;  ... ELLIPSIS;  ( LPAREN LPAR LP;  ) RPAREN RPAR RP;
    [ LBRACKET LBRACK LSQUARE;  ] RBRACKET RBRACK RSQUARE;
    { LBRACE LCURLY;  } RBRACE RCURLY;  << SHL LSHIFT;  >> SHR RSHIFT;  ++ INC INCR PLUSPLUS;
    -- DEC DECR MINUSMINUS;  -> ARROW;  7 NUMBER NUM INTEGER INT DIGIT;  7.5 FLOAT REAL;
    x ID IDENT IDENTIFIER NAME VARIABLE WORD
"""
_TEXTS_BY_NAME: dict[str, list[str]] = {
    **{name: [";"] for name in ("SEMI", "SEMICOLON")},
    **{name: ["\n"] for name in ("EOL", "NL", "NEWLINE")},
    "STRING": ['"x"'],
}
for _text, *_names in map(str.split, _USUAL_NAMES.split(";")):
    for _name in _names:
        _TEXTS_BY_NAME.setdefault(_name, []).append(_text)


def likely_texts(token: "Token") -> Iterator[str]:
    """Best first: `T_WHILE` gives "while", and `LE` gives "<="."""
    if token.character is not None:
        yield chr(token.character)
        return
    if quoted := token.alias or (token.name if token.name.startswith('"') else None):
        yield re.sub(r"\\(.)", r"\1", quoted[1:-1])
    words = re.sub(r"\A[a-z]{1,3}(?=[A-Z])", "", token.name).strip("_").split("_")
    cores = dict.fromkeys(("_".join(words), "_".join(words[1:]), "_".join(words[:-1])))
    for core in filter(None, cores):
        yield from dict.fromkeys((core.lower(), core, core.upper()))
        yield from _TEXTS_BY_NAME.get(core.upper().replace("_", ""), ())


def rules_taking(analysis: Analysis, text: str, fuel: Fuel) -> Iterator[Rule]:
    """In each condition, the rule that takes all of the text if the input ends there."""
    for rules in analysis.rule_sets():
        if rule := rule_taking(rules, text, fuel):
            yield rule


def rule_taking(rules: RuleSet, text: str, fuel: Fuel) -> Rule | None:
    if not text or max(map(ord, text)) >= rules.spec.alphabet_size:
        return None
    rank = rank_taking(rules.matcher, text, fuel)
    return None if rank is None else rules.rules[rank]


def rank_taking(matcher: Matcher, text: str, fuel: Fuel) -> int | None:
    """The text must be within the alphabet."""
    return fuel.prove(_rank_taking, matcher, text).or_none


def _rank_taking(matcher: Matcher, text: str, budget: Budget) -> int | None:
    if not matcher.dfa.alphabet.end:
        return winner(matcher, text, True, budget)
    length, ranks = matcher.longest_match(text, True, budget)
    return ranks[0] if length == len(text) else None


def takes_any_character(analysis: Analysis, rule: Rule) -> bool:
    """Whether the rule is a catch-all, or one for all characters but a few."""
    return analysis.spec.cache.call(_takes_rare_characters, analysis.dfa, analysis.patterns[rule])


def _takes_rare_characters(dfa: LazyDfa, pattern: int) -> bool:
    return sum(bool(dfa.run(pattern, character, Budget())) for character in "`\x01\x7f") >= 2


def winning_text(analysis: Analysis, rule: Rule, fuel: Fuel) -> tuple[str, str] | None:
    """A short text that the rule takes, in the scanner's units, and a condition in which it does."""
    conditions = sorted(rule.conditions, key=lambda name: name != analysis.spec.initial)
    for rules in map(analysis.rule_set, conditions):
        if rule.regex is None or not is_live_in(analysis, rules, rule):
            continue
        # The shortest number is 0, which is also the value of one that nothing has set.
        for text in SAMPLE_TEXTS:
            if rule_taking(rules, text, fuel) is rule:
                return text, rules.condition
        rank = rules.rank(rule)
        starts = rival_starts(analysis, rules, rank)
        if won := fuel.prove(shortest_win, rules.matcher, rank, starts, rule.regex).or_none:
            return won, rules.condition
    return None


def certain_steps(
    analysis: Analysis, text: str, condition: str, judged: Rule | None = None
) -> list[ReplayStep]:
    """The steps of a replay, up to the first that rests on a choice.

    A choice in the action of `judged` does not count: the caller knows what that does, and needs the match.
    """
    if not all(rules.is_whole for rules in analysis.rule_sets()):
        return []
    try:
        steps = replay(analysis, text, condition).steps
    except BudgetExceeded:
        return []
    return list(takewhile(lambda step: not step.assumed or (judged and step.rule is judged), steps))


def win_starting_with(matcher: Matcher, rank: int, first: str, budget: Budget) -> str | None:
    """A shortest text that starts with `first` and that the rule at `rank` takes."""
    dfa = matcher.dfa
    own = dfa.run(matcher.rules[rank].pattern, first, budget)

    def edges(node: tuple[int, int]) -> list[tuple[int, tuple[int, int]]]:
        return dfa.paired_edges(*node, budget)

    for position in matcher.line_positions if own else ():
        start = (own, dfa.run(matcher.starts[position], first, budget))
        for (_, state), path in walk(dfa.alphabet, start, edges, budget):
            if rank in matcher.selectable(dfa.accepted(state, budget), position):
                return first + path.text(dfa.alphabet)
    return None
