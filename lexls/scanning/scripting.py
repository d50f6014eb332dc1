"""Makes the evaluator's `Script` of a spec: above all, what each variable holds before the first action."""

import re
from collections.abc import Iterator
from functools import cached_property

from ..regexes import lazy_regex
from ..spec.filled import Filled
from ..spec.model import Spec
from ..spec.program import Program
from ..spec.source import Span
from ..spec.trees import (
    Assign,
    Block,
    Call,
    Constant,
    Declare,
    Function,
    Op,
    walk,
)
from .evaluator.footprint import Footprints, name_key
from .evaluator.script import Script, Start
from .evaluator.spelling import spelled
from .set_up import SetUp, by_likelihood

OWN_ACTION = -1
"""The block of an action that is looked at alone. In a scan, a rule's block is `-2 - index`."""

_SETS_AFTER = lazy_regex(r"[\s)]*(?:[-+*/|&^:]?=(?!=)|\+\+|--|(?P<inside>[\[.]|->))")
_SETS_BEFORE = lazy_regex(r"(?:\+\+|--|(?<!&)&|\b(?:incr?|decr?)\b)[\s(]*[\w.>-]*\Z")
_FIELD_AFTER = lazy_regex(r"(?:\.|->)\w++(?!\s*\()")


class _Kept:
    """What depends on trees and functions alone, and so serves for as long as only rules are edited."""

    def __init__(self, *key: object) -> None:
        self.footprints: Footprints | None = None
        self.set_ups: dict[int, SetUp] = {}
        """By the function's id. Each holds its function, so that the id stays its own."""
        self.names_leading_to: dict[str, set[str]] = {}
        self.starts: dict[str, tuple[object, Start | None]] = {}
        """By the variable's key, and each with what it was worked out from."""


class Scripter:
    """It parses only the actions and functions that name what it is asked about."""

    def __init__(self, spec: Spec, program: Program) -> None:
        self._spec, self._program = spec, program
        self.script = Script(
            semantics=program.semantics,
            conditions=tuple(spec.conditions),
            hooks=program.hooks(),
            functions=Filled(program.functions),
            declarations=Filled(program.variable),
            starts=Filled(self._start),
            labels=Filled(self._holder_of_label),
            parameters=Filled(program.parameters),
        )
        self._kept = kept = spec.cache.call(_Kept, program.definitions, spec.cache.era)
        self.footprints = kept.footprints = kept.footprints or Footprints(self.script.functions)
        self.footprints.functions = self.script.functions  # The same, without a hold on an earlier version.
        self.actions: dict[int, Function] = Filled(self._action)
        """By the rule's index."""
        self.names_leading_to: dict[str, set[str]] = Filled(self._names_leading_to)
        """A name, and the functions that name it, directly or through each other."""
        self._is_reachable: dict[str, bool] = Filled(self._reachable)
        self._is_named: dict[str, bool] = Filled(lambda name: any(True for _ in program.rules_naming(name)))

    def block_span(self, block: int) -> Span:
        return self._spec.code[block] if block >= 0 else self._spec.rules[-2 - block].action

    def _names_leading_to(self, name: str) -> set[str]:
        if name not in self._kept.names_leading_to:
            found, waiting = {name}, [name]
            while waiting:
                fresh = set(self._program.functions_naming(waiting.pop())) - found
                found |= fresh
                waiting += fresh
            self._kept.names_leading_to[name] = found
        return self._kept.names_leading_to[name]

    def outside_functions(self, name: str) -> list[Function]:
        """Those that name it, and that no action calls."""
        names = self._program.functions_naming(name)
        return [
            function
            for key in names
            if not self._is_reachable[key]
            for function in self.script.functions[key]
        ]

    @cached_property
    def starter(self) -> Function | None:
        """Of the likeliest function to start a scan, the statements that set the condition first."""
        spellings = [*self._program.spellings(Op.BEGIN), *self._program.spellings(Op.PUSH)]
        names = {name for spelling in spellings for name in self.names_leading_to[spelling]}
        outside = {function.name: function for name in names for function in self.outside_functions(name)}
        candidates = by_likelihood(map(self._set_up, outside.values()))
        if self._starts_elsewhere:
            # Some function must do it, even if its name does not say so, or an action seems to call it.
            keys = sorted({key for name in names for key in self._program.functions_naming(name)})
            every = [self._set_up(function) for key in keys for function in self.script.functions[key]]
            candidates += [*by_likelihood(every), *(each for each in every if each.function.name in outside)]
        for set_up in candidates:
            if set_up.first_jumps:
                return set_up.function._replace(parameters=(), body=Block(set_up.first_jumps))
        return None

    @property
    def _starts_elsewhere(self) -> bool:
        """Whether the initial condition has no rule for input that is not written for every condition."""
        rules = self._spec.rules_in(self._spec.initial)
        return all(rule.is_eof or any(prefix.is_wildcard for prefix in rule.prefixes()) for rule in rules)

    def _set_up(self, function: Function) -> SetUp:
        if id(function) not in self._kept.set_ups:
            self._kept.set_ups[id(function)] = SetUp(function, self.footprints)
        return self._kept.set_ups[id(function)]

    def _action(self, index: int) -> Function:
        return Function("", (), self._program.action(index), -2 - index)

    def _reachable(self, function: str) -> bool:
        names = self.names_leading_to[function] - {"main"}
        return not self._called_by_hooks.isdisjoint(names) or any(map(self._is_named.__getitem__, names))

    @cached_property
    def _called_by_hooks(self) -> set[str]:
        return {key for hook in self._hooks for key in self.footprints.direct(hook.body).called}

    @cached_property
    def _hooks(self) -> list[Function]:
        return [hook for hooks in self.script.hooks for hook in hooks]

    def _holder_of_label(self, label: str) -> Function | None:
        actions = (self.actions[index] for index in self._program.rules_naming(label))
        return next(
            (action for action in actions if label in self.footprints.direct(action.body).labels), None
        )

    def _start(self, key: str) -> Start | None:
        """It holds until an action that names the variable is edited, or another function comes into use."""
        program, word = self._program, key.lstrip(".")
        in_use = tuple(map(self._is_reachable.__getitem__, program.functions_naming(word)))
        inputs = (program.action_keys(program.rules_naming(word)), in_use)
        known = self._kept.starts.get(key)
        if known is None or known[0] != inputs:
            known = self._kept.starts[key] = inputs, self._find_start(key)
        return known[1]

    def _find_start(self, key: str) -> Start | None:
        declared, word = self.script.declarations[key], key.lstrip(".")
        rules, cache = self._spec.rules, self._spec.cache

        def assigns(function: Function) -> bool:
            footprint = self.footprints.of_function(function)
            return key in footprint.assigned or (declared is not None and key in footprint.written_through)

        def acting() -> Iterator[Function]:
            yield from self._hooks
            # To miss an assignment only makes a variable unknown, unless it would then pass for a constant.
            for index in sorted(self._program.rules_naming(word), key=lambda index: len(rules[index].code)):
                if cache.call(_seems_set, key, rules[index].code, declared is not None):
                    yield self.actions[index]
            for name in self._program.functions_naming(word):
                yield from self.script.functions[name] if self._is_reachable[name] else ()
            is_own = declared is not None and (declared.is_static or declared.is_array)
            for index in self._program.rules_naming(word):
                if is_own or word not in rules[index].code:
                    yield self.actions[index]

        is_assigned = any(map(assigns, acting()))
        setters = [self._set_up(function) for function in self.outside_functions(word) if assigns(function)]
        value = declared.value if declared else None
        if not setters:
            if declared is None:
                return Start(value=None, is_certain=not self._is_container(key)) if is_assigned else None
            is_own = declared.is_static or declared.is_array
            return Start(value=value, is_certain=is_assigned or is_own, is_fixed=is_own and not is_assigned)
        given = [node for setter in setters for node in setter.assignments.get(key, ())]
        is_certain = is_assigned and bool(given) and all(_restores(node, declared) for node in given)
        for setter in by_likelihood(setters):
            if key in setter.first_values:
                return Start(value=setter.first_values[key], is_certain=is_certain)
        return Start(value=value, is_certain=is_certain)

    def _is_container(self, key: str) -> bool:
        """Whether the actions call its methods. If it is declared elsewhere, it may not start empty."""
        word = key.lstrip(".")
        has_member = re.compile(rf"{re.escape(word)}[\s)]*(?:\.|->)").search
        indexes = (i for i in self._program.rules_naming(word) if has_member(self._spec.rules[i].code))
        trees = (self.actions[index].body for index in indexes)
        owners = (
            getattr(node.function, "owner", None)
            for tree in trees
            for node in walk(tree)
            if isinstance(node, Call)
        )
        return any(owner is not None and name_key(owner) == key for owner in owners)


def _seems_set(key: str, code: str, is_declared: bool) -> bool:
    word, is_member = key.lstrip("."), key.startswith(".")
    start = -1
    while (start := code.find(word, start + 1)) >= 0:
        end = start + len(word)
        if not is_declared and code.startswith("->", end):  # The commonest case of the test below.
            continue
        before = code[max(start - 40, 0) : start]
        is_longer_name = _is_in_name(before[-1:]) or _is_in_name(code[end : end + 1])
        if is_longer_name or (not is_member and before.endswith("->") and not before.endswith("this->")):
            continue
        after = _SETS_AFTER.match(code, end)
        if after and after["inside"]:  # Of a record from elsewhere, each member is a variable of its own.
            if is_declared and not (is_member and _FIELD_AFTER.match(code, end)):
                return True
        elif after or _SETS_BEFORE.search(before):
            return True
    return False


def _is_in_name(character: str) -> bool:
    return character.isalnum() or character == "_"


def _restores(node: Assign, declared: Declare | None) -> bool:
    """Whether an assignment gives the variable the value that it starts with."""
    first = (declared.value if declared else None) or Constant(0)
    if isinstance(first, Constant) and isinstance(node.value, Constant):
        return not node.operator and (first.value or 0) == (node.value.value or 0)
    return not node.operator and spelled(first) == spelled(node.value)
