"""A spec: its definitions, conditions and rules, and where each stands.

A front end fills in a `Spec` as it reads. Nothing changes it afterwards.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import compress
from typing import NamedTuple, TypeVarTuple

from ..automata.charset import BYTES_AND_END, END_OF_INPUT, CharSet
from ..automata.regex import Regex
from .cache import Cache
from .diagnostic import Diagnostic, Severity
from .dialect import Dialect, Unmatched
from .pattern import Pattern
from .program import Program
from .source import Source, Span
from .wording import quoted

Arguments = TypeVarTuple("Arguments")


class Name(NamedTuple):
    text: str
    span: Span


class Definition(NamedTuple):
    name: Name
    span: Span
    pattern: Pattern


class Condition(NamedTuple):
    name: str
    exclusive: bool = False
    declaration: Span | None = None
    """The name where it is first declared; None if the generator declares it."""
    parameters: tuple[Name, ...] = ()
    """If it is a function, the arguments that the spec gives it."""
    shortest: bool = False
    """The shortest match wins. Each `Rule.regex` is cut down so that the longest match does the same."""
    body: Span | None = None
    """If its rules stand together under its declaration: from that to the end of the last."""


class Prefix(NamedTuple):
    """A list of conditions, with its brackets."""

    span: Span
    names: tuple[Name, ...]
    is_wildcard: bool = False
    """It stands for every condition, and names none."""


class Scope:
    """A prefix and the braces after it. `span` runs to the closing brace, or as far as the rules do."""

    __slots__ = ("parent", "prefix", "span")

    def __init__(self, prefix: Prefix, span: Span, parent: "Scope | None") -> None:
        self.prefix, self.span, self.parent = prefix, span, parent


class Rule:
    __slots__ = (
        "_prefix",
        "action",
        "bound",
        "code",
        "conditions",
        "index",
        "is_eof",
        "pattern",
        "regex",
        "scope",
        "shares_action",
        "span",
        "variable_split",
    )

    def __init__(
        self,
        index: int,
        span: Span,
        pattern: Pattern,
        action: Span,
        conditions: tuple[str, ...],
        prefix: Prefix | Callable[["Rule"], Prefix] | None = None,
        scope: Scope | None = None,
        code: str | None = None,
        *,
        is_eof: bool = False,
        shares_action: bool = False,
        variable_split: bool = False,
        bound: tuple[str, ...] = (),
    ) -> None:
        self.index = index
        """Its place in `Spec.rules`, which is its priority."""
        self.span = span
        """From its prefix or pattern to the end of its action, or of its `|`."""
        self.pattern = pattern
        self.action = action
        """The code that runs. With `shares_action`, that is a later rule's code."""
        self.conditions = conditions
        """Those that it is active in. With `is_eof`, those in which it is the one that runs."""
        self._prefix = prefix
        self.scope = scope
        self.is_eof = is_eof
        """It runs at the end of the input."""
        self.shares_action = shares_action
        """Its action is written `|`."""
        self.variable_split = variable_split
        """The generator finds the end of the head by a guess that can be wrong."""
        self.bound = bound
        """The variables that its pattern binds for the action."""
        self.regex: Regex | None = pattern.regex
        """What it can match, trailing context included. None with `is_eof`, and for a broken rule.

        It is less than the pattern's language if that has strings to whose end the scanner never reads.
        """
        self.code = action.text if code is None else code
        """The action's text. Rules that share an action share this string, since both may be long."""

    @property
    def prefix(self) -> Prefix | None:
        """A front end may give a function for it, since few are ever looked at."""
        if callable(self._prefix):
            self._prefix = self._prefix(self)
        return self._prefix

    @property
    def line(self) -> int:
        return self.pattern.span.line

    @property
    def is_broken(self) -> bool:
        return self.regex is None and not self.is_eof

    def prefixes(self) -> Iterator[Prefix]:
        """Its own prefix, then those of the scopes around it."""
        if self.prefix is not None:
            yield self.prefix
        scope = self.scope
        while scope is not None:
            yield scope.prefix
            scope = scope.parent


class Directive(NamedTuple):
    """A `%` line."""

    name: Name
    """With its `%`."""
    span: Span
    arguments: tuple[Name, ...] = ()
    """Its options, or the conditions that it declares."""


class Option(NamedTuple):
    """A switch of the generator, as the spec last sets it."""

    is_on: bool
    span: Span


class Include(NamedTuple):
    span: Span
    """The path as written."""
    path: str
    """Where it leads, whether or not a file is there."""


class Section(NamedTuple):
    kind: str
    """One of "declarations", "rules" and "code"."""
    span: Span
    """Without the `%%` lines."""


class Spec:
    def __init__(self, source: Source, dialect: Dialect, alphabet_size: int, cache: Cache) -> None:
        self.source = source
        self.dialect = dialect
        self.alphabet_size = alphabet_size
        """Characters are the code points below this."""
        self.cache = cache
        """That of the document of which this is a version."""
        self.sources = [source]
        """The main file, then those that it includes."""
        self.definitions: dict[str, Definition] = {}
        """By name, the one that counts."""
        self.all_definitions: list[Definition] = []
        """Those that others replace, too."""
        self.initial = dialect.initial
        """The condition in which scanning starts."""
        self.conditions = {dialect.initial: Condition(dialect.initial)}
        self.rules: list[Rule] = []
        self.scopes: list[Scope] = []
        self.directives: list[Directive] = []
        self.options: dict[str, Option] = {}
        """By the generator's own name for each, the switches that the spec sets."""
        self.includes: list[Include] = []
        self.sections: list[Section] = []
        self.separators: list[Span] = []
        """Each `%%`."""
        self.rules_start = Span(source, 0, 0)
        """The separator that opens the rules."""
        self.code: list[Span] = []
        """Host code outside actions."""
        self.comments: list[Span] = []
        """The spec's own, outside patterns and code."""
        self.problems: list[Diagnostic] = []
        """What the front end found wrong."""
        self.unmatched = dialect.unmatched
        self.empty_match_wins = dialect.empty_match_wins
        self.api = dialect.api
        self.lacks_rules = False
        """Some rules could not be read, so nothing may be said of what no rule does."""
        self.is_fragment = False
        """The file is meant to be included, so names that it lacks may be defined elsewhere."""
        self.foreign_format: str | None = None
        """The other tool whose file this is. Nothing else is then filled in."""
        self.silenced: set[str] = set()
        """The codes that a directive in the spec turns off."""
        self.other_readings: list[Spec] = []
        """The same text as other programs for the dialect read it, where that differs."""
        self.disputed: CharSet | None = None
        """If the readings scan alike all input that has none of certain characters, those."""

    @property
    def fails_by_request(self) -> bool:
        """Whether the spec has asked for unmatched input to be fatal, where by default it is not."""
        return self.unmatched is Unmatched.FAIL and self.dialect.unmatched is not Unmatched.FAIL

    @property
    def has_errors(self) -> bool:
        return any(problem.severity is Severity.ERROR for problem in self.problems)

    def rules_in(self, condition: str) -> list[Rule]:
        """Every rule of a condition, in order, broken rules and those for the end of the input included."""
        return self._rules_by_condition[condition]

    def eof_rule(self, condition: str) -> Rule | None:
        return self._eof_rules.get(condition)

    def condition_span(self, condition: str) -> Span:
        """Where to point when speaking of a whole condition."""
        return self.conditions[condition].declaration or self.rules_start

    def patterns(self) -> Iterator[Pattern]:
        yield from (definition.pattern for definition in self.all_definitions)
        yield from (rule.pattern for rule in self.rules)

    def definition_of(self, name: str, place: Span) -> Definition | None:
        """The one that a name means in a pattern at this place."""
        if not self.dialect.binds_names_in_order:
            return self.definitions.get(name)
        alike = self._definitions_by_name.get(name, [])
        above = bisect_right(alike, place.start, key=lambda definition: definition.pattern.span.end)
        return alike[above - 1] if above else None

    def definition_around(self, place: Span) -> Definition | None:
        return next((d for d in self.all_definitions if d.span.touches(place.source, place.start)), None)

    def reached_definitions(self, patterns: Iterable[Pattern]) -> list[Definition]:
        """Those that the patterns name, directly or through each other."""
        found: dict[Span, Definition] = {}
        waiting, met = [pattern for pattern in patterns if pattern.uses], set()
        while waiting:
            pattern = waiting.pop()
            for use in pattern.uses:
                if use.name in met:
                    continue
                if not self.dialect.binds_names_in_order:
                    met.add(use.name)
                definition = self.definition_of(use.name, pattern.span)
                if definition is not None and definition.span not in found:
                    found[definition.span] = definition
                    waiting.append(definition.pattern)
        return list(found.values())

    def definitions_used_by(self, patterns: Iterable[Pattern]) -> dict[str, Definition]:
        """`reached_definitions` by name. Of several with one name, it has the first that is reached."""
        return _by_name(self.reached_definitions(patterns))

    def rules_by_action(
        self, test: Callable[[str, *Arguments], object], *arguments: *Arguments
    ) -> list[Rule]:
        """Those whose `code` passes a test. Its answers are remembered, so it must be a pure function."""
        return list(compress(self.rules, self.cache.each(test, self.action_texts, *arguments)))

    def rules_by_pattern(self, test: Callable[[str], object]) -> list[Rule]:
        """The same, for the pattern's text."""
        return list(compress(self.rules, self.cache.each(test, self.pattern_texts)))

    def patterns_in_use(self, test: Callable[[str], object]) -> list[Pattern]:
        """Of the sound patterns of rules, and of the definitions that they use, those whose text passes."""
        definitions = (self.definitions if self.is_fragment else self.used_definitions).values()
        named = [definition.pattern for definition in definitions if test(definition.pattern.span.text)]
        own = (rule.pattern for rule in self.rules_by_pattern(test))
        return [pattern for pattern in (*named, *own) if pattern.head is not None]

    def may_reject(self, rule: Rule) -> bool:
        return rule.index in self.rejecting

    def to_units(self, text: str) -> str:
        """Text as the scanner reads it: in a dialect of bytes, one character for each byte."""
        if not self.dialect.reads_bytes or text.isascii():
            return text
        try:
            return text.encode(self.byte_encoding, "surrogateescape").decode("latin-1")
        except UnicodeError:
            return text.encode("utf-8", "surrogatepass").decode("latin-1")

    def from_units(self, units: str) -> str:
        """The reverse of `to_units`. Bytes that spell no text stay as the code points 128 to 255."""
        if not self.dialect.reads_bytes or units.isascii():
            return units
        units = units.rstrip(END_OF_INPUT)
        try:
            return units.encode("latin-1").decode(self.byte_encoding)
        except UnicodeError:
            return units

    def quote_units(self, units: str, longest: int = 120) -> str:
        """For a message: the text in quotes, and words for the end of the input if it is among the units."""
        text = quoted(self.from_units(units), longest)
        if not (self.matches_end and units.endswith(END_OF_INPUT)):
            return text
        return "the end of the input" if units[0] == END_OF_INPUT else f"{text} at the end of the input"

    @property
    def matches_end(self) -> bool:
        """Whether patterns can match the end of the input, as the symbol `END_OF_INPUT`."""
        return self.alphabet_size == BYTES_AND_END

    @property
    def byte_encoding(self) -> str:
        # No generator reads UTF-16, so such a file is judged as it will be once saved as UTF-8.
        return "utf-8" if self.source.encoding.startswith("utf") else self.source.encoding

    @cached_property
    def used_definitions(self) -> dict[str, Definition]:
        """Those that some rule leads to."""
        return _by_name(self.reached_by_rules)

    @cached_property
    def reached_by_rules(self) -> list[Definition]:
        return self.reached_definitions([rule.pattern for rule in self.rules])

    @cached_property
    def action_texts(self) -> list[str]:
        """Each rule's `code`."""
        return [rule.code for rule in self.rules]

    @cached_property
    def pattern_texts(self) -> list[str]:
        """Of each rule."""
        spans = [rule.pattern.span for rule in self.rules]
        return [source.text[start:end] for source, start, end in spans]

    @cached_property
    def program(self) -> Program:
        return self.api.program(self)

    @cached_property
    def rejecting(self) -> frozenset[int]:
        """The indexes of the rules whose action may give its match up for the next best."""
        is_spelt = any(name in source.text for name in self.api.reject for source in self.sources)
        is_possible = is_spelt or self.api.unknown_calls_may_reject
        return frozenset(self.program.rules_that_may_reject() if is_possible else ())

    @cached_property
    def _rules_by_condition(self) -> dict[str, list[Rule]]:
        found: dict[str, list[Rule]] = {name: [] for name in self.conditions}
        for rule in self.rules:
            for name in rule.conditions:
                found[name].append(rule)
        return found

    @cached_property
    def _eof_rules(self) -> dict[str, Rule]:
        return {name: rule for rule in reversed(self.rules) if rule.is_eof for name in rule.conditions}

    @cached_property
    def _definitions_by_name(self) -> dict[str, list[Definition]]:
        found: dict[str, list[Definition]] = {}
        for definition in self.all_definitions:
            found.setdefault(definition.name.text, []).append(definition)
        return found


def _by_name(definitions: Iterable[Definition]) -> dict[str, Definition]:
    found: dict[str, Definition] = {}
    for definition in definitions:
        found.setdefault(definition.name.text, definition)
    return found
