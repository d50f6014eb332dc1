"""A spec's C, C++ or Java code."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

from ...regexes import lazy_regex
from ...spec.model import Spec
from ...spec.pieces import CodePiece
from ...spec.program import Program
from ...spec.semantics import Hooks, Semantics
from ...spec.trees import Call, Declare, Function, Node, Op, Opaque, OpaqueKind, last_name, walk
from .definitions import HostDefinitions
from .standard import TRUTH_MACROS
from .vocabulary import Role, Vocabulary
from .word_index import RuleIndex, WordIndex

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

    def action_keys(self, rules: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(map(self._spec.action_texts.__getitem__, rules))

    def rules_naming(self, name: str) -> Iterable[int]:
        return self._index.rules_naming(name)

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
        return self._definitions.functions_naming(name)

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
    def _index(self) -> RuleIndex:
        cache = self._spec.cache
        return cache.call(WordIndex, self._definitions, cache.era).for_version(self._spec.action_texts)


def _truths_are_tokens(spec: Spec) -> bool:
    """Whether rules give `TRUE` or `FALSE` just as they give other tokens. If not, those are 1 and 0."""
    if not any(name in source.text for name in TRUTH_MACROS for source in spec.sources):
        return False
    if all(rule.is_eof for rule in spec.rules_by_action(_gives_a_truth)):
        return False
    return any(not rule.is_eof for rule in spec.rules_by_action(_gives_another_name))


def _gives_a_truth(action: str) -> bool:
    return any(name in TRUTH_MACROS for name in _names_given(action))


def _gives_another_name(action: str) -> bool:
    return any(name not in TRUTH_MACROS for name in _names_given(action))


def _names_given(action: str) -> list[str]:
    call = _ONE_CALL.match(action)
    return [call[1]] if call else _RETURNS_NAME.findall(action)
