"""Resolves the names in patterns. flex reads a definition only when a rule uses it, and so do errors."""

from typing import NamedTuple

from ...spec.diagnostic import Severity, error
from ...spec.limits import MAX_PROBLEMS, SizeCounter
from ...spec.model import Definition, Name, Spec
from ...spec.pattern import Pattern
from ...spec.source import Source, Span
from ..names import duplicate_name, recursive_name, undefined_name
from .lexer import Lexed
from .options import Mode
from .pasting import Compiled, Fault, compile_pattern

# The same text means something else inside `(?i:`, so a definition is compiled once for each mode.
_Key = tuple[str, Mode]
_LONGEST_BODY = 2047
_NOWHERE = Span(Source("", ""), 0, 0)


class Body(NamedTuple):
    name: Name
    span: Span


class Definitions:
    def __init__(self, spec: Spec, bodies: list[Body], mode: Mode) -> None:
        self.mode = mode
        self.size = SizeCounter()
        self.is_full = False
        self._spec = spec
        self._all: list[Body] = []
        self._bodies: dict[str, Body] = {}
        self._compiled: dict[_Key, Compiled] = {}
        self._reported: set[tuple[int, str]] = set()
        self._rules_are_read = False
        for body in bodies:
            if excess := self.size.excess(body.span.end - body.span.start):
                spec.problems.append(error(body.name.span, excess, code="limit-exceeded"))
                self.is_full = spec.lacks_rules = True
                break
            self._all.append(body)
            first = self._bodies.setdefault(body.name.text, body)
            if first is not body:
                outcome = "flex refuses a second"
                spec.problems.append(
                    duplicate_name("definition", body.name, first.name, Severity.ERROR, outcome)
                )
            if len(spec.to_units(body.span.text)) > _LONGEST_BODY:
                message = f"flex refuses a definition longer than {_LONGEST_BODY:,} bytes"
                spec.problems.append(error(body.name.span, message, "split it into several"))
        texts = tuple((name, body.span.text) for name, body in self._bodies.items())
        self._sound = spec.cache.call(_sound_patterns, texts, spec.cache.era)

    def rule_pattern(self, span: Span, lexed: Lexed | None = None) -> Pattern:
        lexed = lexed or self._spec.cache.call(Lexed, span.text, self.mode, False)
        if (sound := self._sound.get(lexed)) is not None:
            return sound.moved_to(span)
        definitions = self._resolve(lexed, span) if lexed.names else ()
        compiled = self._spec.cache.call(compile_pattern, lexed, None, definitions)
        for fault in compiled.faults:
            self._report(fault, span)
        if compiled.tree is not None and not compiled.faults:
            self._sound[lexed] = _pattern(_NOWHERE, compiled)
        return _pattern(span, compiled)

    def finish(self) -> None:
        """Put the definitions on the spec, those that no rule uses included."""
        self._rules_are_read = True
        for body in self._all:
            lexed = self._spec.cache.call(Lexed, body.span.text, self.mode, True)
            compiled = self._spec.cache.call(
                compile_pattern, lexed, body.name.text, self._resolve(lexed, body.span)
            )
            whole = Span(body.span.source, body.name.span.start, body.span.end)
            definition = Definition(body.name, whole, _pattern(body.span, compiled))
            self._spec.all_definitions.append(definition)
            self._spec.definitions.setdefault(body.name.text, definition)

    def _resolve(self, root: Lexed, span: Span) -> tuple[Compiled | None, ...]:
        """The definition of each name in a pattern, compiling depth first those not met before."""
        compiled = self._compiled
        known = tuple(map(compiled.get, root.names))
        if None not in known:
            return known
        # For each definition under way: the use that led into it.
        path: dict[_Key, Name] = {}
        stack = [(root, span, zip(root.names, root.uses, strict=True))]
        while stack:
            lexed, span, uses = stack[-1]
            for key, use in uses:
                if key in compiled:
                    continue
                name = Name(use.name, span.part(use.start, use.end))
                if use.name not in self._bodies:
                    self._undefined(name)
                elif key in path:
                    self._cycle([*list(path.values())[list(path).index(key) + 1 :], name])
                else:
                    path[key] = name
                    body = self._bodies[use.name].span
                    inner = self._spec.cache.call(Lexed, body.text, key[1], True)
                    stack.append((inner, body, zip(inner.names, inner.uses, strict=True)))
                    break
            else:
                stack.pop()
                if stack:
                    key, _ = path.popitem()
                    compiled[key] = self._spec.cache.call(
                        compile_pattern, lexed, key[0], tuple(map(compiled.get, lexed.names))
                    )
        return tuple(map(compiled.get, root.names))

    def _is_new(self, span: Span, code: str) -> bool:
        if (span.start, code) in self._reported or len(self._spec.problems) > MAX_PROBLEMS:
            return False
        self._reported.add((span.start, code))
        return True

    def _undefined(self, name: Name) -> None:
        if not self._rules_are_read and self._is_new(name.span, "undefined-name"):
            self._spec.problems.append(undefined_name(self._spec, name, self._bodies))

    def _cycle(self, uses: list[Name]) -> None:
        if self._is_new(uses[-1].span, "recursive-name"):
            severity = Severity.WARNING if self._rules_are_read else Severity.ERROR
            self._spec.problems.append(recursive_name(uses, severity))

    def _report(self, fault: Fault, rule: Span) -> None:
        mistake = fault.mistake
        span = (rule if fault.owner is None else self._bodies[fault.owner].span).part(
            mistake.start, mistake.end
        )
        # An empty definition has had its error already.
        if (fault.owner is None or self._bodies[fault.owner].span.text) and self._is_new(span, mistake.code):
            self._spec.problems.append(error(span, mistake.message, mistake.help, mistake.code))


def _sound_patterns(definitions: tuple[tuple[str, str], ...], era: int) -> dict[Lexed, Pattern]:
    """A table of the rules' patterns that have no mistake. It holds until a definition is edited."""
    return {}


def _pattern(span: Span, compiled: Compiled) -> Pattern:
    head, tail, at_line_start = compiled.tree or (None, None, False)
    return Pattern(
        span, compiled.tokens, compiled.uses, compiled.classes, head, tail, at_line_start, compiled.pasted
    )
