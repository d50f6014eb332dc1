"""A spec's ML code, parsed on demand and remembered by its text."""

import re
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

from ...spec.model import Rule, Spec
from ...spec.program import Program
from ...spec.trees import Declare, Function, Node, Op, Opaque, Operation, last_name, walk
from .parser import MlParser
from .scope import Vocabulary


class Globals:
    """What the code above the rules declares. It is compared by identity, so it can be in a key."""

    def __init__(self, parser_class: type[MlParser], code: str, vocabulary: Vocabulary) -> None:
        parser = parser_class(code, vocabulary, {})
        self.parser_class = parser_class
        self.variables = {declaration.name: declaration for declaration in parser.read_globals()}
        self.functions = {function.name: function for function in parser.functions}
        self.meanings = dict(parser.scope.names)

    @cached_property
    def names_by_function(self) -> dict[str, set[str]]:
        """An alias counts as a function that names its original."""
        found = {
            name: {last_name(meaning.original)} for name, meaning in self.meanings.items() if meaning.original
        }
        for name, function in self.functions.items():
            names = found[name] = set()
            for node in walk(function.body):
                names.add(node.spelling if isinstance(node, Operation) else last_name(node))
                names.update(node.names if isinstance(node, Opaque) else ())
        return found


class MlProgram(Program):
    """A dialect gives its parser, its own names, and the variables that an action starts with."""

    def __init__(
        self, spec: Spec, parser_class: type[MlParser], header: Vocabulary, actions: Vocabulary
    ) -> None:
        self.spec = spec
        self._parser_class, self._header_vocabulary, self._vocabulary = parser_class, header, actions

    def locals_of(self, rule: Rule) -> tuple[tuple[str, Node | None], ...]:
        """Each variable that the generator binds for the action, with its value if it is not an argument."""
        return ()

    def action(self, rule: int) -> Node:
        own = self.spec.rules[rule]
        return self.spec.cache.call(_action, own.code, self._globals, self._vocabulary, self.locals_of(own))

    def action_keys(self, rules: Iterable[int]) -> tuple[Hashable, ...]:
        own = map(self.spec.rules.__getitem__, rules)
        return tuple((rule.code, self._vocabulary, self.locals_of(rule)) for rule in own)

    def rules_naming(self, name: str) -> Iterable[int]:
        holds = re.compile(rf"(?<![\w']){re.escape(name)}(?![\w'])").search
        return [rule.index for rule in self.spec.rules if name in rule.code and holds(rule.code)]

    def rules_that_may_reject(self) -> Iterable[int]:
        spec = self.spec
        for name in spec.api.reject:
            for index in self.rules_naming(name):
                if any(word == name for word, _ in spec.dialect.host.located_tokens(spec.rules[index].code)):
                    yield index

    def functions(self, name: str) -> Sequence[Function]:
        function = self._globals.functions.get(name)
        return () if function is None else (function,)

    def functions_naming(self, name: str) -> Iterable[str]:
        return [function for function, names in self._globals.names_by_function.items() if name in names]

    def variable(self, name: str) -> Declare | None:
        declared = self._globals.variables.get(name)
        return declared._replace(is_static=False) if declared and name in self._set_elsewhere else declared

    def spellings(self, op: Op) -> Iterable[str]:
        return self._vocabulary.spellings(op)

    @cached_property
    def definitions(self) -> object:
        return self._globals, self._set_elsewhere

    @cached_property
    def _set_elsewhere(self) -> frozenset[str]:
        """A `ref` that the spec names once, apart from reading it, is there for other modules to set."""
        found = set()
        for name, declared in self._globals.variables.items():
            if declared.is_static and not declared.is_constant:
                uses = re.findall(rf"(!\s*)?(?<![\w']){re.escape(name)}(?![\w'])", self.spec.source.text)
                if uses.count("") < 2:
                    found.add(name)
        return frozenset(found)

    @cached_property
    def _globals(self) -> Globals:
        spec = self.spec
        has_header = bool(spec.code) and spec.code[0].end <= (spec.rules_start.start or spec.code[0].end)
        code = spec.code[0].text if has_header else ""
        return spec.cache.call(Globals, self._parser_class, code, self._header_vocabulary)


def _action(
    code: str, outer: Globals, vocabulary: Vocabulary, bound: tuple[tuple[str, Node | None], ...]
) -> Node:
    return vocabulary.finish(outer.parser_class(code, vocabulary, outer.meanings).read_action(bound))
