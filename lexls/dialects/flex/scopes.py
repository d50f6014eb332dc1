"""Lists of start conditions, and the scopes that they open: which conditions the next rule has."""

from typing import NamedTuple

from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, error
from ...spec.model import Name, Prefix, Scope, Spec
from ...spec.source import Span
from ..names import undefined_condition
from .lines import NAME

_GAP = r"(?:[ \t]*+\r?\n[ \t]*+)*+"
_PREFIX = lazy_regex(rf"<{_GAP}(?:\*|{NAME}(?:{_GAP},{_GAP}{NAME})*+){_GAP}>")
_LOOSE_PREFIX = lazy_regex(r"<[\w\s,*-]{1,500}>")
_NAME = lazy_regex(NAME)


class Placement(NamedTuple):
    prefix: Prefix | None
    listed: tuple[str, ...] | None
    """The conditions that the prefix and the scopes name; None if there is neither."""
    is_sound: bool
    """False if a mistake leaves those in doubt."""


class OpenScope:
    def __init__(self, scope: Scope, brace: int, placement: Placement) -> None:
        self.scope, self.brace, self.placement = scope, brace, placement
        self.has_rules = False


class Scopes:
    def __init__(self, spec: Spec, problems: list[Diagnostic]) -> None:
        self.all: list[Scope] = []
        self.open: list[OpenScope] = []
        self.pending: Prefix | None = None
        """A prefix that has been read, and awaits its rule or its brace."""
        self.in_doubt = False
        self.every_condition = tuple(spec.conditions)
        self.inclusive = tuple(name for name, condition in spec.conditions.items() if not condition.exclusive)
        self._spec, self._problems = spec, problems
        self._declared = frozenset(spec.conditions)
        self._pending_is_sound = True
        self._is_lost = False

    @property
    def innermost(self) -> Scope | None:
        return self.open[-1].scope if self.open else None

    def read_prefix(self, text: str, start: int) -> int | None:
        """Read the list at a `<`, and give its end; None if there is no list at all."""
        self.drop_pending()
        match = _PREFIX.match(text, start)
        self._pending_is_sound = match is not None
        if match is None:
            match = _LOOSE_PREFIX.match(text, start)
            if match is None:
                message = "at the start of a rule, `<` opens a list of start conditions"
                self._error(start, start + 1, message, 'close it with `>`, or write `"<"` to match it')
                return None
            self._error(
                *match.span(), "a list of start conditions is `<*>`, or names and commas with no blanks"
            )
        span, known = self._span(*match.span()), self._spec.conditions
        names = [Name(name[0], self._span(*name.span())) for name in _NAME.finditer(text, *match.span())]
        self.pending = Prefix(span, tuple(names), is_wildcard=not names and "*" in match[0])
        for name in names:
            if name.text not in known:
                self._problems.append(undefined_condition(self._spec, name))
                self._pending_is_sound = False
        self.in_doubt |= not self._pending_is_sound
        return match.end()

    def drop_pending(self) -> None:
        if self.pending is not None:
            self._problems.append(error(self.pending.span, "no rule follows this list of start conditions"))
            self.pending = None

    def place(self) -> Placement:
        """Use up the pending prefix, for a rule or a scope. Nested lists add up."""
        prefix, is_sound = self.pending, self._pending_is_sound or self.pending is None
        self.pending, listed = None, None
        if self.open:
            outer = self.open[-1]
            outer.has_rules = True
            listed, is_sound = outer.placement.listed, is_sound and outer.placement.is_sound
        if prefix is None:
            return Placement(None, listed, is_sound and not self._is_lost)
        self._is_lost = False
        return Placement(prefix, self._added(listed, tuple(name.text for name in prefix.names)), is_sound)

    def plain_conditions(self, names: tuple[str, ...] | None) -> tuple[str, ...] | None:
        """Those of a rule whose prefix has these names; None if any is in doubt. None may be pending."""
        if self.in_doubt or (names and not self._declared.issuperset(names)):
            return None
        listed = None
        if self.open:
            self.open[-1].has_rules = True
            listed = self.open[-1].placement.listed
        if names is None:
            return self.inclusive if listed is None else listed
        return names if listed is None and len(names) == 1 else self._added(listed, names)

    def _added(self, listed: tuple[str, ...] | None, names: tuple[str, ...]) -> tuple[str, ...]:
        """The conditions of a prefix with these names, in a scope that has `listed`."""
        if not names or listed is self.every_condition:
            return self.every_condition
        return tuple(dict.fromkeys([*(listed or ()), *filter(self._declared.__contains__, names)]))

    def enter(self, brace: int) -> None:
        placement = self.place()
        prefix = placement.prefix or Prefix(self._span(brace, brace), ())
        self.all.append(Scope(prefix, self._span(prefix.span.start, brace + 1), self.innermost))
        self.open.append(OpenScope(self.all[-1], brace, placement))

    def leave(self, brace: int) -> None:
        self.drop_pending()
        scope = self.open.pop().scope
        scope.span = self._span(scope.span.start, brace + 1)

    def abandon(self, end: int) -> None:
        """End the innermost scope where its missing brace was likely meant to be."""
        entry = self.open.pop()
        self._error(entry.brace, entry.brace + 1, "this `{` is never closed", "add a `}` after its rules")
        entry.scope.span = self._span(entry.scope.span.start, end)
        # With no indented rule to go by, the rules below may or may not be meant for it.
        self._is_lost = not entry.has_rules
        self.in_doubt = True

    def _span(self, start: int, end: int) -> Span:
        return Span(self._spec.source, start, end)

    def _error(self, start: int, end: int, message: str, advice: str | None = None) -> None:
        self._problems.append(error(self._span(start, end), message, advice))
