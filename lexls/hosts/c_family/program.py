"""A spec's C, C++ or Java code."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain

from ...spec.model import Spec
from ...spec.pieces import CodePiece
from ...spec.program import Program
from ...spec.semantics import Hooks, Semantics
from ...spec.trees import Call, Declare, Function, Node, Op, Opaque, OpaqueKind, last_name, walk
from ...tuning import lazy_regex
from .definitions import HostDefinitions
from .standard import TRUTH_MACROS
from .vocabulary import Role, Vocabulary

_RETURNS_NAME = lazy_regex(r"return[\s(]++(?:\w++\s*\(\s*)?([A-Z]\w*)[\s)]*+[;,]")
# An action that is one call of a macro or a helper, as `TOKEN(NAME);` is.
_ONE_CALL = lazy_regex(r"[\s{]*+\w++\s*\(\s*([A-Z]\w*)\s*\)[\s;}]*+\Z")


class CFamilyProgram(Program):
    def __init__(
        self, spec: Spec, vocabulary: Vocabulary, roles: Sequence[Role], semantics: Semantics
    ) -> None:
        """`roles` are those of the blocks in `Spec.code`."""
        self._spec, self._vocabulary, self.semantics = spec, vocabulary, semantics
        blocks = tuple((span.text, role) for span, role in zip(spec.code, roles, strict=True))
        self._definitions = spec.cache.call(HostDefinitions, vocabulary, blocks, _truths_are_tokens(spec))
        self._naming: dict[str, list[int]] = {}

    @property
    def definitions(self) -> object:
        return self._definitions

    def action(self, rule: int) -> Node:
        return self._spec.cache.call(self._definitions.parse_action, self._spec.rules[rule].code)

    def expanded_action(self, rule: int) -> str | None:
        return self._definitions.expand_action(self._spec.rules[rule].code)

    def pieces(self) -> Sequence[CodePiece]:
        from .pieces import code_pieces  # Only a comparison needs them.

        return list(code_pieces(self._spec.code, has_directives=not self._vocabulary.is_java))

    def rules_naming(self, name: str) -> Iterable[int]:
        found = self._naming.get(name)
        if found is None:
            by_code, index = self._rules_by_code, self._index
            codes = index.codes_with({name, *self._definitions.macros_naming(name)})
            found = self._naming[name] = sorted(chain.from_iterable(filter(None, map(by_code.get, codes))))
        return found

    def rules_that_may_reject(self) -> Iterable[int]:
        api, every = self._spec.api, range(len(self._spec.rules))
        macros = {macro for name in api.reject for macro in self._definitions.macros_naming(name)}
        hooks = (self._vocabulary.macro_hooks.get(name) for name in ("before_action", "after_action"))
        if not macros.isdisjoint(hooks):
            return every
        found = {index for name in api.reject for index in self.rules_naming(name)}
        if api.unknown_calls_may_reject:
            found.update(index for index in every if any(map(self._may_be_macro, walk(self.action(index)))))
        return found

    def _may_be_macro(self, node: Node) -> bool:
        if isinstance(node, Call):
            return not node.routine and not self.functions(last_name(node.function))
        return isinstance(node, Opaque) and node.kind in (OpaqueKind.MACRO, OpaqueKind.UNREAD)

    def functions(self, name: str) -> Sequence[Function]:
        return self._definitions.functions(name)

    def functions_naming(self, name: str) -> Iterable[str]:
        return sorted(self._definitions.functions_naming(name))

    def variable(self, name: str) -> Declare | None:
        return self._definitions.variable(name)

    def defines_macro(self, name: str) -> bool:
        return name in self._definitions.macros.by_name

    def hooks(self) -> Hooks:
        return self._definitions.hooks

    def variables(self, op: Op) -> Iterable[str]:
        return [
            name for name, meaning in self._vocabulary.values.items() if meaning is op and not name.isupper()
        ]

    def spellings(self, op: Op) -> Iterable[str]:
        vocabulary = self._vocabulary
        tables = (vocabulary.prefixes, vocabulary.calls, vocabulary.values, vocabulary.inherited)
        return [name for table in tables for name, meaning in table.items() if meaning is op]

    @cached_property
    def _rules_by_code(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for rule in self._spec.rules:
            found.setdefault(rule.code, []).append(rule.index)
        return found

    @cached_property
    def _index(self) -> "_WordIndex":
        index = self._spec.cache.call(_WordIndex, self._definitions, self._spec.cache.era)
        index.add(self._rules_by_code)
        return index


class _WordIndex:
    """The texts of actions, by their words. It keeps those of earlier versions, so an edit adds one."""

    def __init__(self, definitions: HostDefinitions, era: int) -> None:
        self._definitions = definitions
        self._known: set[str] = set()
        self._by_word: defaultdict[str, list[str]] = defaultdict(list)

    def add(self, codes: Iterable[str]) -> None:
        for code in set(codes) - self._known:
            for word in self._definitions.action_words(code):
                self._by_word[word].append(code)
            self._known.add(code)

    def codes_with(self, words: Iterable[str]) -> set[str]:
        return set().union(*filter(None, map(self._by_word.get, words)))


def _truths_are_tokens(spec: Spec) -> bool:
    """Whether rules give `TRUE` or `FALSE` just as they give other tokens. If not, those are 1 and 0."""
    if not any(name in source.text for name in TRUTH_MACROS for source in spec.sources):
        return False
    actions = (rule.code for rule in spec.rules if not rule.is_eof)
    given = {name for text in actions for name in spec.cache.call(_names_given, text)}
    return not given.isdisjoint(TRUTH_MACROS) and not given.issubset(TRUTH_MACROS)


def _names_given(action: str) -> list[str]:
    call = _ONE_CALL.match(action)
    return [call[1]] if call else _RETURNS_NAME.findall(action)
