"""Finds the rules whose actions name a word, with no parsing. An edit costs only the action it changes."""

from collections import defaultdict
from functools import cached_property
from itertools import chain

from ...spec.source import shared_ends
from .definitions import HostDefinitions

_MOST_EDITED = 20
"""Past so many actions between the first change and the last, it is quicker to start again."""

# A name with the macros that hold it, and the indexes of the rules that have any of those.
_Answer = tuple[set[str], list[int]]


class WordIndex:
    """The texts of actions, by their words. It keeps those of earlier versions too."""

    def __init__(self, definitions: HostDefinitions, era: int) -> None:
        self.definitions = definitions
        self.by_word: defaultdict[str, list[str]] = defaultdict(list)
        self._known: set[str] = set()
        self._actions: list[str] = []
        self._answers: dict[str, _Answer] = {}
        """Those that hold for `_actions`, which are the latest version's."""

    def for_version(self, actions: list[str]) -> "RuleIndex":
        """`actions` has each rule's."""
        if actions != self._actions:
            self._actions, self._answers = actions, self._answers_that_hold_for(actions)
            for action in set(actions) - self._known:
                for word in self.definitions.action_words(action):
                    self.by_word[word].append(action)
                self._known.add(action)
        return RuleIndex(self, actions, self._answers)

    def _answers_that_hold_for(self, actions: list[str]) -> dict[str, _Answer]:
        head, tail = shared_ends(self._actions, actions)
        old, new = self._actions[head : len(self._actions) - tail], actions[head : len(actions) - tail]
        if not self._answers or len(old) + len(new) > _MOST_EDITED:
            return {}
        words_of = self.definitions.action_words
        if len(old) == len(new) == 1:
            words = words_of(old[0]) ^ words_of(new[0])
        else:
            words = set[str]().union(*map(words_of, old + new))
        kept = {name: answer for name, answer in self._answers.items() if words.isdisjoint(answer[0])}
        if shift := len(actions) - len(self._actions):
            for name, (names, rules) in kept.items():
                kept[name] = names, [index if index < head else index + shift for index in rules]
        return kept


class RuleIndex:
    """The same for one version, by the rules' indexes."""

    def __init__(self, words: WordIndex, actions: list[str], answers: dict[str, _Answer]) -> None:
        self._words, self._actions, self._answers = words, actions, answers

    def rules_naming(self, name: str) -> list[int]:
        """Directly or through macros."""
        if name not in self._answers:
            names = {name, *self._words.definitions.macros_naming(name)}
            actions = set[str]().union(*filter(None, map(self._words.by_word.get, names)))
            rules = chain.from_iterable(self._rules_by_action.get(action, ()) for action in actions)
            self._answers[name] = names, sorted(rules)
        return self._answers[name][1]

    @cached_property
    def _rules_by_action(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, action in enumerate(self._actions):
            found.setdefault(action, []).append(index)
        return found
