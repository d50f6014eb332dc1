"""Gives each pattern its language. JLex pastes a macro in as text, and reads it only where a rule uses it."""

from itertools import pairwise

from ...spec.diagnostic import Severity
from ...spec.limits import MAX_EXPANSION
from ...spec.model import Name
from ...spec.pattern import Part, PartKind, Pattern
from ...spec.source import Span
from ..jflex.cursor import MacroDraft, SpecDraft
from ..jflex.lexemes import LexedPattern, Lexeme
from ..jflex.macros import MacroTable
from ..jflex.notation import Mistake, must_escape
from ..jflex.patterns import Tree, build_tree, check_shape
from ..names import undefined_name
from .lexer import Mode, cut_pattern


class PastingTable(MacroTable):
    def __init__(self, draft: SpecDraft) -> None:
        super().__init__(draft)
        self._mode = Mode(draft.mode.alphabet_size, draft.mode.caseless)
        self._texts: dict[str, str] = {}
        """Each macro's, with the macros in it pasted."""
        self._units: dict[str, Part] = {}
        """The macros that are one class or one group, and so mean the same wherever they are pasted."""
        self._pasted_length = 0

    def cut(self, text: str) -> LexedPattern:
        return self.spec.cache.call(cut_pattern, text, self._mode)

    def macro_pattern(self, macro: MacroDraft, severity: Severity | None) -> Pattern:
        written = self.written(macro.pattern)
        if macro.is_broken or severity is None:
            return written
        self._report_undefined(written, severity)
        if (text := self._paste(macro.pattern.text)) is None:
            return written
        self._texts[macro.name.text] = text
        pattern = self._parsed(written, in_rule=False)
        if isinstance(pattern, Mistake):  # Half of a pattern is a good macro.
            return written
        if pattern.head is not None and not pattern.pasted:
            is_class = len(written.tokens) == 1 and written.span.text[0] in "[.{"
            if is_class or pattern.head.kind is PartKind.GROUP:
                self._units[macro.name.text] = pattern.head
        return pattern

    def sound_rule_pattern(self, span: Span) -> Pattern:
        written = self.written(span)
        self._report_undefined(written, Severity.ERROR)
        pattern = self._parsed(written, in_rule=True)
        if isinstance(pattern, Mistake):
            self.report(pattern.diagnostic(span))
            return written
        return pattern

    def _parsed(self, written: Pattern, in_rule: bool) -> Pattern | Mistake:
        text, call = written.span.text, self.spec.cache.call
        cut = self.cut(text)
        if any(use.name not in self._texts for use in cut.uses):
            return self._too_long(text) if self._pasted_length > MAX_EXPANSION else written
        outside_classes = sum(lexeme.type == "macro" for lexeme in cut.lexemes)
        if outside_classes == len(cut.uses) and all(use.name in self._units for use in cut.uses):
            tree = call(_tree, text, cut, tuple(self._units[use.name] for use in cut.uses), in_rule)
            return tree if isinstance(tree, Mistake) else Pattern(*written[:4], *tree)
        if (pasted := self._paste(text)) is None:
            return self._too_long(text)
        tree = call(_tree, pasted, self.cut(pasted), (), in_rule)
        if isinstance(tree, Mistake):
            message = f"once its macros are pasted in, this pattern is wrong: {tree.message}"
            return Mistake(0, len(text), message, code=tree.code)
        head = Part(PartKind.ATOM, 0, len(text), tree.head.regex)
        tail = tree.tail and Part(PartKind.ATOM, len(text) - 1, len(text), tree.tail.regex)
        return written._replace(head=head, tail=tail, at_line_start=tree.at_line_start, pasted=True)

    def _paste(self, text: str) -> str | None:
        """None if a macro is missing, or the text grows past the limit."""
        pieces, done = [], 0
        for name, start, end in self.cut(text).uses:
            if name not in self._texts:
                return None
            pieces += [text[done : start - 1], self._texts[name]]
            done = end + 1
        self._pasted_length += sum(map(len, pieces))
        return "".join([*pieces, text[done:]]) if self._pasted_length <= MAX_EXPANSION else None

    def _too_long(self, text: str) -> Mistake:
        message = f"with macros pasted in, the patterns pass the limit of {MAX_EXPANSION:,} characters"
        return Mistake(0, len(text), message, code="limit-exceeded")

    def _report_undefined(self, pattern: Pattern, severity: Severity) -> None:
        for use in self.undefined_uses(pattern):
            problem = undefined_name(self.spec, Name(use.name, pattern.locate(use)), self.latest)
            if use.name.replace(",", "").isdigit():
                message = f"JLex has no counts, and takes `{{{use.name}}}` for a macro that is not defined"
                problem = problem._replace(message=message, help="write the repeats out", fixes=())
            self.report(problem._replace(severity=severity))


def _tree(text: str, cut: LexedPattern, units: tuple[Part, ...], in_rule: bool) -> Tree | Mistake:
    if cut.mistake is not None:
        return cut.mistake
    used = iter(units)
    lexemes = [
        Lexeme("ATOM", *lexeme[1:3], Part(PartKind.NAME, *lexeme[1:3], next(used).regex))
        if lexeme.type == "macro"
        else lexeme
        for lexeme in cut.lexemes
    ]
    try:
        check_shape(text, lexemes, in_rule)
        if in_rule:
            del lexemes[read_length(lexemes) :]
        return build_tree(text, _without_empty_alternatives(text, lexemes))
    except Mistake as mistake:
        if mistake.help and '`""`' in mistake.help:
            mistake.help = "to make a part optional, put `?` after it"
        mistake.__context__ = None  # It is remembered, and must not keep the frames alive.
        return mistake.with_traceback(None)


def read_length(lexemes: list[Lexeme]) -> int:
    """JLex takes whatever comes after a rule's pattern for the blank: a `)`, or one character after `$`."""
    if len(lexemes) < 2:
        return len(lexemes)
    last = lexemes[-1]
    is_single = last.type != "ATOM" or (last.value.kind is PartKind.ATOM and last.end - last.start == 1)
    depth = sum((lexeme.type == "OPEN") - (lexeme.type == "CLOSE") for lexeme in lexemes)
    is_dropped = (lexemes[-2].type == "DOLLAR" and is_single) or (last.type == "CLOSE" and depth == -1)
    return len(lexemes) - is_dropped


def _without_empty_alternatives(text: str, lexemes: list[Lexeme]) -> list[Lexeme]:
    """JLex crashes on an empty first or second alternative, and overlooks a later one. Raises `Mistake`."""
    kept, bars = [], [0]
    for lexeme, following in pairwise([*lexemes, Lexeme("_END", len(text), len(text))]):
        if lexeme.type == "OPEN":
            bars.append(0)
        elif lexeme.type == "CLOSE" and len(bars) > 1:
            bars.pop()
        elif lexeme.type == "QUANTIFIER" and following.type == "QUANTIFIER":
            sign = text[following.start]
            raise must_escape(sign, following.start, f"JLex does not allow `{sign}` after another quantifier")
        elif lexeme.type == "_BAR":
            bars[-1] += 1
            if bars[-1] > 1 and following.type in ("_BAR", "CLOSE", "DOLLAR", "_END"):
                continue
        kept.append(lexeme)
    return kept
