"""Finds, for one condition, input that no rule matches."""

from functools import partial
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.endings import after_end, sequel_without_match
from ..analysis.fuel import Fuel, OutOfFuel, Proved
from ..analysis.matcher import Matcher
from ..analysis.texts import is_catch_all
from ..analysis.wins import unmatched_characters
from ..automata.alphabet import bits
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.lazy import DEAD
from .mid_line import mid_line_tokens


class Gap(NamedTuple):
    mask: int
    """The characters that no rule matches on their own."""
    text: str
    """The clearest input that shows it. Empty if only the end of the input is unmatched."""
    follower: str = ""
    """If the text is matched before nearly any character, one before which it is not."""
    is_only_last: bool = False
    """Each character of `mask` is matched whenever another follows it."""
    lead: str = ""
    """If the gap is only in mid-line, a token that leads there."""
    has_end: bool = False
    """The end of the input is a symbol, and no rule matches it."""
    catch_all: int | None = None
    """The rank of a rule that takes any character, and so was meant to leave no gap."""

    @property
    def example(self) -> str:
        return self.lead + self.text + self.follower


def gap_of(analysis: Analysis, condition: str, fuel: Fuel) -> Proved[Gap | None] | OutOfFuel[Gap | None]:
    matcher = analysis.rule_set(condition).matcher
    answer = fuel.prove(_gap, matcher, True)
    if matcher.has_anchors and isinstance(answer, Proved) and answer.value is None:
        answer = fuel.prove(_gap, matcher, False)
        if isinstance(answer, Proved) and answer.value is not None:
            reached = fuel.prove_afresh(partial(_in_mid_line, analysis, condition, answer.value))
            return answer._replace(value=reached.or_none)
    return answer


def _gap(matcher: Matcher, at_line_start: bool, budget: Budget) -> Gap | None:
    dfa, start = matcher.dfa, matcher.starts[at_line_start]
    # A rule that matches the empty string is selected for want of a better: `empty-match`'s business.
    if matcher.empty_match_wins and dfa.accepted(start, budget):
        return None
    mask = unmatched_characters(dfa, start, budget)
    has_end = bool(dfa.alphabet.end) and after_end(dfa, start, budget) == DEAD
    if mask:
        gap = _clearest(matcher, start, mask, budget)._replace(has_end=has_end)
    elif dfa.alphabet.end and (text := sequel_without_match(dfa, start, budget)) is not None:
        gap = Gap(mask=0, text=text, has_end=has_end)
    else:
        return None
    for rank in reversed(range(len(matcher.rules))):
        rule = matcher.rules[rank]
        is_bare = not rule.anchored and rule.tail is None
        if is_bare and is_catch_all(dfa, rule.pattern, matcher.line_ends, budget):
            return gap._replace(catch_all=rank)
    return gap


def _clearest(matcher: Matcher, start: int, mask: int, budget: Budget) -> Gap:
    """A character that no token even starts with, if a readable one is there."""
    dfa, alphabet = matcher.dfa, matcher.dfa.alphabet
    hopeless = mask & ~sum(dfa.masks(start))
    if hopeless & alphabet.readable or hopeless == mask:
        return Gap(mask=mask, text=alphabet.example(hopeless))
    line_ends = alphabet.mask(CharSet.of(matcher.line_ends))
    for number in bits(mask):
        text = alphabet.example(1 << number)
        followers = unmatched_characters(dfa, dfa.run(start, text, budget), budget)
        if followers & ~line_ends:
            return Gap(mask=mask, text=text)
        if followers:
            return Gap(mask=mask, text=text, follower=alphabet.example(followers))
    return Gap(mask=mask, text=alphabet.example(mask), is_only_last=True)


def _in_mid_line(analysis: Analysis, condition: str, gap: Gap, budget: Budget) -> Gap | None:
    for token, state in mid_line_tokens(analysis, condition, budget):
        if following := gap.mask & unmatched_characters(analysis.dfa, state, budget):
            return gap._replace(lead=token, text=analysis.dfa.alphabet.example(following), follower="")
    return None
