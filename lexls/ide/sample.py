"""A text to open the playground with, made of examples of the spec's own rules.

It is built from *phrases*: texts that take the scanner from where it starts back to there, such as one
number, or a whole string with its quotes. Each is scanned before it is kept.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..automata.budget import BudgetExceeded
from ..automata.regex import Chars, postorder
from ..scanning.behaviour import behaviour_of
from ..scanning.evaluator.tokens import TokenScan
from ..scanning.scanner import lazy_machine
from ..spec.model import Rule
from ..spec.trees import Op
from .examples import branch_examples

_MOST_PHRASES = {"word": 4, "mark": 5, "pattern": 10, "nested": 5}
_MOST_TOKENS = 3_000
"""Of all the scans together."""
_MOST_STEPS = 3
"""Rules that a phrase may need to get back."""
_MOST_INNER_RULES = 20
_FILLING = 2
_LONGEST_EXAMPLE = 24
_LINE_WIDTH = 40
_ANY_CHARACTER = 80
"""A rule for one character of so many is there for errors."""


class _Phrase(NamedTuple):
    text: str
    rules: list[Rule]
    """Those that its tokens select."""
    condition: str
    """The one that it leaves the scanner in."""


def sample(analysis: Analysis) -> str:
    """Empty if no rule has an example that scans."""
    if analysis.spec.foreign_format is not None:
        return ""
    writer = _SampleWriter(analysis)
    with suppress(BudgetExceeded):
        writer.write()
    return writer.text


class _SampleWriter:
    def __init__(self, analysis: Analysis) -> None:
        self.text = ""
        self._spec, self._machine = analysis.spec, lazy_machine(analysis)
        self._rules: list[Rule] = []
        """Those that the tokens of `text` select."""
        self._tokens_left = _MOST_TOKENS
        self._changers = set(behaviour_of(analysis).rules_using(Op.BEGIN, Op.PUSH, Op.POP, Op.ENTER))

    def write(self) -> None:
        # The spec's own code may choose the condition to start in.
        first = next(TokenScan(*self._machine, " ", None, None).tokens(False), None)
        home = first.condition if first else self._spec.initial
        room, unfinished = dict(_MOST_PHRASES), ""
        # The rules that may start a long search come last.
        for rule, example in sorted(self._examples(home), key=lambda pair: pair[0] in self._changers):
            kind = _kind(rule, example)
            if not example.strip() or _takes_any_character(rule) or (not room[kind] and example.isalnum()):
                continue
            phrase = self._scan(example)
            if phrase is None or phrase.rules[0] is not rule:
                continue
            if phrase.condition != home:
                kind, unfinished = "nested", unfinished or phrase.text
                phrase = self._finished(phrase, home, _MOST_STEPS) if room[kind] else None
            if phrase is not None and room[kind] and self._add(phrase):
                room[kind] -= 1
        self.text = self.text or unfinished
        if self.text and not self.text.endswith("\n") and self._scan(f"{self.text}\n"):
            self.text += "\n"

    def _add(self, phrase: _Phrase) -> bool:
        """After a blank or a line end, whichever leaves the tokens on both sides as they were."""
        line = self.text.rpartition("\n")[2]
        gaps = [" ", "\n", ""] if len(line) + len(phrase.text) < _LINE_WIDTH else ["\n", " ", ""]
        for gap in gaps if line else [""]:
            whole = self._scan(self.text + gap + phrase.text)
            if whole is None or whole.condition != phrase.condition:
                continue
            kept = self._rules
            is_apart = len(whole.rules) >= len(kept) + len(phrase.rules)
            if (
                is_apart
                and whole.rules[: len(kept)] == kept
                and whole.rules[-len(phrase.rules) :] == phrase.rules
            ):
                self.text, self._rules = whole.text, whole.rules
                return True
        return False

    def _finished(self, start: _Phrase, home: str, steps: int) -> _Phrase | None:
        """The phrase with something inside it, and then what ends it."""
        examples = list(self._examples(start.condition))
        fillers = [(rule, text) for rule, text in examples if text.isprintable()]
        fillers.sort(key=lambda pair: (pair[0] in self._changers, not pair[1].isalnum()))
        filled = start
        for _, example in fillers[:_FILLING]:
            longer = self._continued(filled, example)
            filled = longer if longer is not None and longer.condition == start.condition else filled
        detours = []
        # A line end may close a string too, but as an error.
        closers = sorted((text for rule, text in examples if rule in self._changers), key=lambda t: "\n" in t)
        for example in closers[:_MOST_INNER_RULES]:
            phrase = self._continued(filled, example) or self._continued(start, example)
            if phrase is not None and phrase.condition == home:
                return phrase
            if phrase is not None and phrase.condition != start.condition:
                detours.append(phrase)
        finished = (self._finished(phrase, home, steps - 1) for phrase in detours[:_MOST_STEPS] if steps > 1)
        return next(filter(None, finished), None)

    def _continued(self, phrase: _Phrase, example: str) -> _Phrase | None:
        longer = self._scan(phrase.text + example)
        is_kept = longer is not None and longer.rules[:-1][: len(phrase.rules)] == phrase.rules
        return longer if is_kept else None

    def _examples(self, condition: str) -> Iterator[tuple[Rule, str]]:
        """For each rule, the fullest example that is short and can be read."""
        for rule in self._spec.rules_in(condition):
            if rule.regex is not None:
                texts = [self._spec.from_units(units) for units in branch_examples(rule.regex, 2)]
                fitting = [text for text in texts if 0 < len(text) <= _LONGEST_EXAMPLE and _is_readable(text)]
                if fitting:
                    yield rule, fitting[-1]

    def _scan(self, text: str) -> _Phrase | None:
        """None if some of the text is not matched, or ends the scan."""
        scan, rules = TokenScan(*self._machine, text, None, None), []
        for token in islice(scan.tokens(False), max(0, self._tokens_left)):
            self._tokens_left -= 1
            if token.rule is None:
                break
            rules.append(token.rule)
            if token.end >= len(text):
                return _Phrase(text=text, rules=rules, condition=scan.condition)
        return None


def _kind(rule: Rule, example: str) -> str:
    assert rule.regex is not None
    return "pattern" if rule.regex.longest is None else "word" if example[-1].isalpha() else "mark"


def _takes_any_character(rule: Rule) -> bool:
    assert rule.regex is not None
    sets = (node.charset for node in postorder([rule.regex]) if isinstance(node, Chars))
    return rule.regex.longest == 1 and any(len(charset) >= _ANY_CHARACTER for charset in sets)


def _is_readable(text: str) -> bool:
    return all(character == "\n" or (character.isprintable() and character.isascii()) for character in text)
