"""Gives each pattern its language, with the macros that it uses."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...spec.diagnostic import Diagnostic, Severity
from ...spec.model import Definition, Name
from ...spec.pattern import Pattern, Use
from ...spec.source import Span
from ..names import duplicate_name, recursive_name, undefined_name
from .atoms import Meaning, Mode
from .cursor import MacroDraft, SpecDraft
from .lexemes import LexedPattern, cut_pattern
from .notation import NAMED_CLASS, Mistake
from .patterns import Tree, is_class, parse_tree


class _Visit(NamedTuple):
    """A macro on the path of a depth-first search, the use that led to it, and its uses yet to follow."""

    macro: MacroDraft
    entry: Name
    uses: Iterator[Use]


class MacroTable:
    """A mistake in a macro is reported in that macro, once. Its users silently have no language."""

    def __init__(self, draft: SpecDraft) -> None:
        self._draft, self.spec = draft, draft.spec
        self.latest = {macro.name.text: macro for macro in draft.macros}
        self._meanings: dict[str, Meaning] = {}
        self._patterns: dict[str, Pattern] = {}

    def define_all(self, rule_patterns: Iterable[Span]) -> None:
        """JFlex looks into a macro only if a rule leads to it, so faults in the others are warnings."""
        for span in rule_patterns:
            for use in self.cut(span.text).uses:
                self._define(use.name, Severity.ERROR)
        first: dict[str, Name] = {}
        for macro in self._draft.macros:
            name = macro.name
            self._define(name.text, Severity.WARNING)
            counts = macro is self.latest[name.text]
            pattern = self._patterns[name.text] if counts else self.macro_pattern(macro, None)
            definition = Definition(name, name.span._replace(end=pattern.span.end), pattern)
            self.spec.all_definitions.append(definition)
            self.spec.definitions[name.text] = definition
            # A file that is included twice defines the same macros twice, to no harm.
            if (earlier := first.setdefault(name.text, name)) != name:
                # A spec may well mean to override a macro of a shared file.
                severity = Severity.WARNING if earlier.span.source is name.span.source else Severity.INFO
                outcome = f"{self.spec.dialect.title} uses the last one everywhere"
                self.report(duplicate_name("macro", name, earlier, severity, outcome))

    def rule_pattern(self, span: Span, fault: Diagnostic | None) -> Pattern:
        """`fault` is what the reader saw wrong around the pattern. A mistake in its text explains that."""
        if fault is None:
            return self.sound_rule_pattern(span)
        mistake = self.cut(span.text).mistake
        self.report(mistake.diagnostic(span) if mistake else fault)
        return self.written(span)

    def sound_rule_pattern(self, span: Span) -> Pattern:
        return self._pattern(span, self._draft.mode, True, Severity.ERROR)

    def _define(self, root: str, severity: Severity) -> None:
        if root in self._patterns or root not in self.latest:
            return
        path = [self._visit(self.latest[root].name)]
        depths = {root: 0}
        in_reported_cycle = 0
        while path:
            macro, _, uses = path[-1]
            use = next(uses, None)
            if use is None:
                self._patterns[macro.name.text] = self.macro_pattern(macro, severity)
                del depths[path.pop().macro.name.text]
                in_reported_cycle = min(in_reported_cycle, len(path))
            elif use.name in self.latest and use.name not in self._patterns:
                entry = Name(use.name, macro.pattern.part(use.start, use.end))
                if use.name not in depths:
                    depths[use.name] = len(path)
                    path.append(self._visit(entry))
                elif depths[use.name] >= in_reported_cycle:
                    cycle = [*(visit.entry for visit in path[depths[use.name] + 1 :]), entry]
                    self.report(recursive_name(cycle, severity))
                    in_reported_cycle = len(path)

    def _visit(self, entry: Name) -> _Visit:
        macro = self.latest[entry.text]
        return _Visit(macro, entry, iter(self.cut(macro.pattern.text).uses))

    def macro_pattern(self, macro: MacroDraft, severity: Severity | None) -> Pattern:
        """`severity` is None for a macro that a later one replaces: only its syntax matters."""
        if macro.is_broken:
            return self.written(macro.pattern)
        mode = self._draft.mode._replace(caseless=macro.caseless)
        pattern = self._pattern(macro.pattern, mode, False, severity)
        if severity is not None and pattern.head is not None:
            is_one_class = is_class(self.cut(macro.pattern.text), self._meanings)
            self._meanings[macro.name.text] = Meaning(pattern.head.regex, is_one_class)
        return pattern

    def _pattern(self, span: Span, mode: Mode, in_rule: bool, severity: Severity | None) -> Pattern:
        text = span.text
        cut, written = self.cut(text), self.written(span)
        for use in self.undefined_uses(written) if severity is not None and cut.mistake is None else ():
            problem = undefined_name(self.spec, Name(use.name, written.locate(use)), self.latest)
            self.report(problem._replace(severity=severity or problem.severity))
        if mode.unsettled is not None and not re.search(NAMED_CLASS, text):
            mode = mode._replace(unsettled=None)  # The tree is then the one already built.
        used = tuple((use.name, self._meanings[use.name]) for use in cut.uses if use.name in self._meanings)
        tree = cut.mistake or self.spec.cache.call(_tree_or_mistake, text, cut, mode, used, in_rule)
        if isinstance(tree, Mistake):
            problem = tree.diagnostic(span)
            if in_rule or not tree.needs_rule:
                self.report(problem)
            elif severity is not None:
                self.report(problem if tree.code == "limit-exceeded" else problem._replace(severity=severity))
            return written
        return Pattern(*written[:4], *tree) if len(used) == len(cut.uses) else written

    def cut(self, text: str) -> LexedPattern:
        return self.spec.cache.call(cut_pattern, text)

    def written(self, span: Span) -> Pattern:
        """The pattern with no language."""
        cut = self.cut(span.text)
        return Pattern(span, tuple(cut.tokens), tuple(cut.uses), tuple(cut.classes))

    def undefined_uses(self, pattern: Pattern) -> list[Use]:
        if self._draft.lacks_names or self._draft.is_full:
            return []
        return [use for use in pattern.uses if use.name not in self.latest]

    def report(self, problem: Diagnostic) -> None:
        self._draft.report_late(problem)


def _tree_or_mistake(
    text: str, lexed: LexedPattern, mode: Mode, used: tuple[tuple[str, Meaning], ...], in_rule: bool
) -> Tree | Mistake:
    try:
        return parse_tree(text, lexed, mode, dict(used), in_rule)
    except Mistake as mistake:
        # It is remembered, and must not keep the frames alive.
        mistake.__context__ = None
        return mistake.with_traceback(None)
