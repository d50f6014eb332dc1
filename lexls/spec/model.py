"""A spec: its definitions, conditions and rules, and where each stands.

A front end fills in a `Spec` as it reads. Nothing changes it afterwards.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..automata.regex import Regex
from .diagnostic import Diagnostic, Severity
from .dialect import Dialect
from .effects import ActionReader, Effects
from .pattern import Pattern
from .source import Source, Span


class Name(NamedTuple):
    text: str
    span: Span


class Definition(NamedTuple):
    name: Name
    span: Span
    pattern: Pattern


class Condition(NamedTuple):
    """`declaration` is the name where it is first declared; None for the initial condition."""

    name: str
    exclusive: bool = False
    declaration: Span | None = None


class Prefix(NamedTuple):
    """A list of conditions, from `<` to `>`. flex's `<*>` has no names."""

    span: Span
    names: tuple[Name, ...]


class Scope:
    """A prefix and the braces after it. `span` runs to the closing brace, or as far as the rules do."""

    __slots__ = ("parent", "prefix", "span")

    def __init__(self, prefix: Prefix, span: Span, parent: "Scope | None") -> None:
        self.prefix, self.span, self.parent = prefix, span, parent


class Rule:
    """index: its place in `Spec.rules`, which is its priority.
    span: from its prefix or pattern to the end of its action, or of its `|`.
    conditions: those that it is active in. For `<<EOF>>`, those in which it is the one that runs.
    action: the code that runs. With `shares_action` (a `|`), that is a later rule's code.
    regex: head and trailing context together. None for `<<EOF>>` and for a broken rule.
    variable_split: the generator finds the end of the head by a guess that can be wrong. See
        `analysis.trailing`.
    """

    __slots__ = (
        "action",
        "conditions",
        "index",
        "is_eof",
        "pattern",
        "prefix",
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
        prefix: Prefix | None = None,
        scope: Scope | None = None,
        *,
        is_eof: bool = False,
        shares_action: bool = False,
        variable_split: bool = False,
    ) -> None:
        self.index, self.span, self.pattern, self.action = index, span, pattern, action
        self.conditions, self.prefix, self.scope = conditions, prefix, scope
        self.is_eof, self.shares_action, self.variable_split = is_eof, shares_action, variable_split
        self.regex: Regex | None = pattern.regex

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
    """A `%` line. `name` has its `%`; `arguments` are its options, or the conditions it declares."""

    name: Name
    span: Span
    arguments: tuple[Name, ...] = ()


class Include(NamedTuple):
    """`span` is the path as written; `path` is where it leads, whether or not a file is there."""

    span: Span
    path: str


class Section(NamedTuple):
    """`kind` is "declarations", "rules" or "code". `span` leaves out the `%%` lines."""

    kind: str
    span: Span


class Spec:
    """sources: the main file, then those that it includes.
    alphabet_size: characters are the code points below this.
    definitions: by name, the one that counts. `all_definitions` also has those that it replaces.
    separators: each `%%`. `rules_start` is the one that opens the rules.
    code: host code outside actions. comments: the spec's own, outside patterns and code.
    problems: what the front end found wrong.
    default_rule_fails: the spec has asked for unmatched input to be fatal (flex's `nodefault`).
    fixed_buffer_cause: an option that stops the generated scanner from growing its buffer.
    hidden_reject: an option says that actions may REJECT through macros defined elsewhere.
    lacks_rules: some rules could not be read, so nothing may be said of what no rule does.
    is_fragment: the file is meant to be included, so names that it lacks may be defined elsewhere.
    foreign_format: the other tool whose file this is. Nothing else is then filled in.
    silenced: codes that a directive in the spec turns off.
    """

    def __init__(self, source: Source, dialect: Dialect, alphabet_size: int) -> None:
        self.source, self.dialect, self.alphabet_size = source, dialect, alphabet_size
        self.sources = [source]
        self.definitions: dict[str, Definition] = {}
        self.all_definitions: list[Definition] = []
        self.conditions = {dialect.initial: Condition(dialect.initial)}
        self.rules: list[Rule] = []
        self.scopes: list[Scope] = []
        self.directives: list[Directive] = []
        self.includes: list[Include] = []
        self.sections: list[Section] = []
        self.separators: list[Span] = []
        self.rules_start = Span(source, 0, 0)
        self.code: list[Span] = []
        self.comments: list[Span] = []
        self.problems: list[Diagnostic] = []
        self.default_rule_fails = False
        self.fixed_buffer_cause: Span | None = None
        self.hidden_reject = False
        self.lacks_rules = False
        self.is_fragment = False
        self.foreign_format: str | None = None
        self.silenced: set[str] = set()

    @property
    def has_errors(self) -> bool:
        return any(problem.severity is Severity.ERROR for problem in self.problems)

    def rules_in(self, condition: str) -> list[Rule]:
        """Every rule of a condition, in order, broken and `<<EOF>>` rules included."""
        return self._rules_by_condition[condition]

    def eof_rule(self, condition: str) -> Rule | None:
        return next((rule for rule in self.rules_in(condition) if rule.is_eof), None)

    def condition_span(self, condition: str) -> Span:
        """Where to point when speaking of a whole condition."""
        return self.conditions[condition].declaration or self.rules_start

    def patterns(self) -> Iterator[Pattern]:
        yield from (definition.pattern for definition in self.all_definitions)
        yield from (rule.pattern for rule in self.rules)

    def definitions_used_by(self, patterns: Iterable[Pattern]) -> dict[str, Definition]:
        """Those that the patterns name, directly or through each other."""
        found: dict[str, Definition] = {}
        waiting = list(patterns)
        while waiting:
            for use in waiting.pop().uses:
                if use.name not in found and use.name in self.definitions:
                    found[use.name] = self.definitions[use.name]
                    waiting.append(found[use.name].pattern)
        return found

    def effects(self, rule: Rule) -> Effects:
        return self.action_reader.effects(rule.action.text)

    def may_reject(self, rule: Rule) -> bool:
        return self.action_reader.may_reject(rule.action.text)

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
        try:
            return units.encode("latin-1").decode(self.byte_encoding)
        except UnicodeError:
            return units

    @property
    def byte_encoding(self) -> str:
        # No generator reads UTF-16, so such a file is judged as it will be once saved as UTF-8.
        return "utf-8" if self.source.encoding.startswith("utf") else self.source.encoding

    @cached_property
    def action_reader(self) -> ActionReader:
        code = tuple(span.text for span in self.code)
        return ActionReader.of(self.dialect.host, code, frozenset(self.conditions), self.hidden_reject)

    @cached_property
    def _rules_by_condition(self) -> dict[str, list[Rule]]:
        found: dict[str, list[Rule]] = {name: [] for name in self.conditions}
        for rule in self.rules:
            for name in rule.conditions:
                found[name].append(rule)
        return found
