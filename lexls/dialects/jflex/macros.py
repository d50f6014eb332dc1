"""Gives each pattern its language, with the macros that it uses."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...spec.diagnostic import Diagnostic, Severity
from ...spec.limits import MAX_EXPANSION
from ...spec.model import Definition, Name
from ...spec.pattern import Part, PartKind, Pattern, Use
from ...spec.source import Span
from ..names import duplicate_name, recursive_name, undefined_name
from . import jlex, lexemes
from .atoms import Meaning, Mode
from .cursor import MacroDraft, SpecDraft
from .lexemes import LexedPattern
from .notation import Mistake
from .patterns import Tree, is_class, parse_tree


class _Visit(NamedTuple):
    """A macro on the path of a depth-first search, the use that led to it, and its uses yet to follow."""

    macro: MacroDraft
    entry: Name
    uses: Iterator[Use]


class MacroTable:
    """A mistake in a macro is reported in that macro, once. Its users silently have no language."""

    def __init__(self, draft: SpecDraft) -> None:
        self._draft, self._spec = draft, draft.spec
        self._latest = {macro.name.text: macro for macro in draft.macros}
        self._meanings: dict[str, Meaning] = {}
        self._patterns: dict[str, Pattern] = {}
        self._pasted_texts: dict[str, str] = {}
        self._pasted_length = 0

    def define_all(self, rule_patterns: Iterable[Span]) -> None:
        """JFlex looks into a macro only if a rule leads to it, so faults in the others are warnings."""
        for span in rule_patterns:
            for use in self._cut(span.text).uses:
                self._define(use.name, Severity.ERROR)
        first: dict[str, Name] = {}
        for macro in self._draft.macros:
            name = macro.name
            self._define(name.text, Severity.WARNING)
            counts = macro is self._latest[name.text]
            pattern = self._patterns[name.text] if counts else self._macro_pattern(macro, None)
            definition = Definition(name, name.span._replace(end=pattern.span.end), pattern)
            self._spec.all_definitions.append(definition)
            self._spec.definitions[name.text] = definition
            # A file that is included twice defines the same macros twice, to no harm.
            if (earlier := first.setdefault(name.text, name)) != name:
                # A spec may well mean to override a macro of a shared file.
                severity = Severity.WARNING if earlier.span.source is name.span.source else Severity.INFO
                outcome = "JFlex uses the last one everywhere"
                self._report(duplicate_name("macro", name, earlier, severity, outcome))

    def rule_pattern(self, span: Span, fault: Diagnostic | None) -> Pattern:
        """`fault` is what the reader saw wrong around the pattern. A mistake in its text explains that."""
        if fault is not None:
            cut = self._cut(span.text)
            self._report(cut.mistake.diagnostic(span) if cut.mistake else fault)
            return self._written(span, cut)
        return self._pattern(span, self._draft.mode, True, Severity.ERROR)

    def _define(self, root: str, severity: Severity) -> None:
        if root in self._patterns or root not in self._latest:
            return
        path = [self._visit(self._latest[root].name)]
        depths = {root: 0}
        in_reported_cycle = 0
        while path:
            macro, _, uses = path[-1]
            use = next(uses, None)
            if use is None:
                self._patterns[macro.name.text] = self._macro_pattern(macro, severity)
                del depths[path.pop().macro.name.text]
                in_reported_cycle = min(in_reported_cycle, len(path))
            elif use.name in self._latest and use.name not in self._patterns:
                entry = Name(use.name, macro.pattern.part(use.start, use.end))
                if use.name not in depths:
                    depths[use.name] = len(path)
                    path.append(self._visit(entry))
                elif depths[use.name] >= in_reported_cycle:
                    cycle = [*(visit.entry for visit in path[depths[use.name] + 1 :]), entry]
                    self._report(recursive_name(cycle, severity))
                    in_reported_cycle = len(path)

    def _visit(self, entry: Name) -> _Visit:
        macro = self._latest[entry.text]
        return _Visit(macro, entry, iter(self._cut(macro.pattern.text).uses))

    def _macro_pattern(self, macro: MacroDraft, severity: Severity | None) -> Pattern:
        """`severity` is None for a macro that a later one replaces: only its syntax matters."""
        name, text = macro.name.text, macro.pattern.text
        mode = self._draft.mode
        if macro.is_broken:
            return self._written(macro.pattern, self._cut(text))
        if not mode.is_jlex:
            mode = mode._replace(caseless=macro.caseless)
        pattern = self._pattern(macro.pattern, mode, False, severity)
        if severity is not None and pattern.head is not None:
            self._meanings[name] = Meaning(pattern.head.regex, is_class(self._cut(text), self._meanings))
        if severity is not None and mode.is_jlex and (pasted := self._paste(text)) is not None:
            self._pasted_texts[name] = pasted
        return pattern

    def _pattern(self, span: Span, mode: Mode, in_rule: bool, severity: Severity | None) -> Pattern:
        text = span.text
        cut = self._cut(text)
        written = self._written(span, cut)
        if severity is not None and (cut.mistake is None or mode.is_jlex):
            self._report_undefined(written, severity)
        if mode.is_jlex and cut.uses and not self._pastes_as_trees(cut):
            return self._pasted_pattern(written, mode, in_rule)
        tree = self._tree(text, mode, in_rule)
        if isinstance(tree, Mistake):
            problem = tree.diagnostic(span)
            if in_rule or not (tree.needs_rule or mode.is_jlex):
                self._report(problem)
            elif tree.needs_rule and severity is not None:
                self._report(
                    problem if tree.code == "limit-exceeded" else problem._replace(severity=severity)
                )
            return written
        if any(use.name not in self._meanings for use in cut.uses):
            return written
        return Pattern(*written[:4], *tree)

    def _tree(self, text: str, mode: Mode, in_rule: bool) -> Tree | Mistake:
        cut = self._cut(text)
        used = tuple((use.name, self._meanings[use.name]) for use in cut.uses if use.name in self._meanings)
        return cut.mistake or self._spec.cache.call(_tree_or_mistake, text, cut, mode, used, in_rule)

    def _cut(self, text: str) -> LexedPattern:
        cut_pattern = jlex.cut_pattern if self._draft.mode.is_jlex else lexemes.cut_pattern
        return self._spec.cache.call(cut_pattern, text)

    def _written(self, span: Span, cut: LexedPattern) -> Pattern:
        return Pattern(span, tuple(cut.tokens), tuple(cut.uses), tuple(cut.classes))

    def _report_undefined(self, pattern: Pattern, severity: Severity) -> None:
        if self._draft.lacks_names or self._draft.is_full:
            return
        for use in pattern.uses:
            if use.name not in self._latest:
                problem = undefined_name(self._spec, Name(use.name, pattern.locate(use)), self._latest)
                self._report(problem._replace(severity=severity))

    def _report(self, problem: Diagnostic) -> None:
        self._draft.report_late(problem)

    def _pastes_as_trees(self, cut: LexedPattern) -> bool:
        """Whether JLex's pasting gives what JFlex's trees do, as when each macro is one class or group."""
        if len(cut.uses) != sum(lexeme.type == "macro" for lexeme in cut.lexemes):
            return False
        for use in cut.uses:
            pasted = self._pasted_texts.get(use.name)
            head = self._patterns[use.name].head if use.name in self._meanings else None
            if (
                pasted is None
                or head is None
                or not (head.kind is PartKind.GROUP or self._meanings[use.name].is_class)
            ):
                return False
        return True

    def _paste(self, text: str) -> str | None:
        """None if a macro is missing, or the text grows past the limit."""
        pieces, done = [], 0
        for name, start, end in self._cut(text).uses:
            if name not in self._pasted_texts:
                return None
            pieces += [text[done : start - 1], self._pasted_texts[name]]
            done = end + 1
        self._pasted_length += sum(map(len, pieces))
        return "".join([*pieces, text[done:]]) if self._pasted_length <= MAX_EXPANSION else None

    def _pasted_pattern(self, written: Pattern, mode: Mode, in_rule: bool) -> Pattern:
        span = written.span
        length = span.end - span.start
        pasted = self._paste(span.text)
        if pasted is None:
            if in_rule and self._pasted_length > MAX_EXPANSION:
                message = (
                    f"with macros pasted in, the patterns pass the limit of {MAX_EXPANSION:,} characters"
                )
                self._report(Mistake(0, length, message, code="limit-exceeded").diagnostic(span))
            return written
        tree = self._tree(pasted, mode, in_rule)
        if isinstance(tree, Mistake):
            if in_rule:
                message = f"once its macros are pasted in, this pattern is wrong: {tree.message}"
                self._report(Mistake(0, length, message, code=tree.code).diagnostic(span))
            return written
        head = Part(PartKind.ATOM, 0, length, tree.head.regex)
        tail = tree.tail and Part(PartKind.ATOM, length - 1, length, tree.tail.regex)
        return written._replace(head=head, tail=tail, at_line_start=tree.at_line_start, pasted=True)


def _tree_or_mistake(
    text: str, lexed: LexedPattern, mode: Mode, used: tuple[tuple[str, Meaning], ...], in_rule: bool
) -> Tree | Mistake:
    try:
        return parse_tree(text, lexed, mode, dict(used), in_rule)
    except Mistake as mistake:
        # It is remembered, and must not keep the frames alive.
        mistake.__context__ = None
        return mistake.with_traceback(None)
