"""Reads the rules section: lists of states, groups, the text of patterns, and actions."""

from collections.abc import Set
from functools import cached_property
from typing import NamedTuple

from ...hosts.c_family.tokens import COMMENT
from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, error
from ...spec.limits import MAX_NESTING
from ...spec.model import Name, Prefix, Scope
from ...spec.source import Span
from ...spec.wording import excerpt
from .cursor import RuleDraft, SpecDraft, TextReader
from .extents import FINAL_BAR, SPACES, Indentation, action_extent, is_pattern_brace, pattern_extent, skip
from .notation import BLANK, IDENTIFIER, MACRO_USE, SPACE, STRING

EOF = "<<EOF>>"
_NAME = lazy_regex(IDENTIFIER)
_USE = lazy_regex(MACRO_USE)
_WHOLE_ACTION = lazy_regex(r"\{[^\r\n]*\}")
_BLANKS = lazy_regex(f"{BLANK}*")
_PREFIX = lazy_regex(rf"<{SPACE}*+(?>{IDENTIFIER})(?:{SPACE}*+,{SPACE}*+(?>{IDENTIFIER}))*+{SPACE}*+>")
_BROKEN_PREFIX = lazy_regex(rf"<(?:[\w$,*]|{BLANK})*+>|<[\w$,*]*+(?:(?<=,){BLANK}++[\w$,]*+)*+")
_PARENTHESIS = lazy_regex(rf"{COMMENT}|{STRING}|\[(?:[^\]\\]|\\.)*+\]?|\\.|([()])")
_STRAYS = {
    '"""': ("JFlex cannot read a text block", "write it as ordinary strings joined with `+`"),
    '"': ("this Java string is never closed", None),
    "'": ("this `'` does not start a Java character literal", None),
    "/": ("this comment is never closed", None),
}


class _Group(NamedTuple):
    scope: Scope
    brace: Span
    first_rule: int
    states: int
    """How many names its list and those around it have."""


class Suspicion(NamedTuple):
    """What indentation may end, where JFlex goes by braces alone.

    A first reading suspects nothing. If it loses a brace, the file is read again, so that the error falls
    on the brace that was left open and the rules after it are still checked.
    Groups are named by the place of their `{`. An action in one of `robbed_groups` ends before a `}` that
    lines up with the group; one of `open_groups` ends before a rule that does.
    """

    ends_actions: bool = False
    robbed_groups: Set[tuple[str, int]] = frozenset()
    open_groups: Set[tuple[str, int]] = frozenset()


class RuleReader:
    def __init__(self, draft: SpecDraft, suspicion: Suspicion) -> None:
        self._draft, self._suspicion = draft, suspicion
        self._groups: list[_Group] = []

    def read_item(self, cursor: TextReader) -> None:
        """Read a rule, or the start or the end of a group."""
        if cursor.sees("}"):
            self._close_group(cursor)
            return
        start = cursor.at
        self._leave_outdented_group(cursor)
        prefix = self._read_prefix(cursor) if cursor.sees("<") and not cursor.sees(EOF) else None
        if prefix is None and not cursor.sees(EOF) and not cursor.starts_line(start):
            line = cursor.take_line()
            advice = "a rule with no list of states must start its line, with not even a comment before it"
            cursor.drift(line, f"{excerpt(line.text)} cannot stand here", advice)
            self._draft.spec.lacks_rules |= "{" in line.text
        elif (
            prefix is not None and ">" not in prefix.span.text and _WHOLE_ACTION.match(cursor.text, cursor.at)
        ):
            cursor.take_line()  # The `<` was meant as a pattern, and has had its error.
        elif prefix is not None and cursor.sees("{") and not is_pattern_brace(cursor.text, cursor.at):
            self._open_group(cursor, prefix)
        else:
            self._read_rule(cursor, start, prefix)

    def finish(self, cursor: TextReader) -> None:
        while self._groups:
            self._abandon_group(cursor, is_reported=cursor.is_swallowed)

    def _read_prefix(self, cursor: TextReader) -> Prefix:
        written = cursor.take(_PREFIX)
        if written is None:
            written = cursor.take(_BROKEN_PREFIX)
            assert written is not None
            if written.text == "<*>":
                advice = "name each state; a rule with no list is active in all but the `%xstate`s"
                cursor.report(written.span, "JFlex has no `<*>`", advice)
            else:
                advice = 'write it as `<A>` or `<A, B>`; for the character itself, write `"<"`'
                cursor.report(written.span, "this list of lexical states is not complete", advice)
            cursor.is_adrift = self._draft.spec.lacks_rules = True
            cursor.take(_BLANKS)
            return Prefix(written.span, ())
        cursor.at = skip(SPACES, cursor.text, cursor.at)
        span = written.span
        return Prefix(span, tuple(Name(n[0], span.part(*n.span())) for n in _NAME.finditer(written.text)))

    def _read_rule(self, cursor: TextReader, start: int, prefix: Prefix | None) -> None:
        pattern = self._find_pattern(cursor, prefix)
        if pattern.text == "%%" and not cursor.text.startswith("{", skip(SPACES, cursor.text, pattern.end)):
            self._reject_third_section(cursor, pattern)
            return
        pattern, bar = self._past_bars_in_parentheses(cursor, pattern)
        cursor.at = pattern.end
        problems = len(self._draft.spec.problems)
        cursor.skip_gap()
        action, end, fault = self._read_ending(cursor, pattern, prefix)
        if bar is not None:
            advice = "there it means that the rule shares the next action; start the next line with it"
            fault = error(bar, "a line cannot end in `|` inside parentheses", advice)
        lacks_action = action is not None and action.start == action.end
        is_explained = len(self._draft.spec.problems) > problems or (lacks_action and cursor.is_adrift)
        cursor.is_adrift = lacks_action
        if fault is not None and is_explained:
            self._draft.spec.lacks_rules = True
            return
        scope = self._groups[-1].scope if self._groups else None
        self._draft.count(pattern, self._count_states(prefix) or self._inclusive_states)
        self._draft.rules.append(RuleDraft(cursor.span(start, end), pattern, action, prefix, scope, fault))

    def _count_states(self, prefix: Prefix | None) -> int:
        return (len(prefix.names) if prefix else 0) + (self._groups[-1].states if self._groups else 0)

    @cached_property
    def _inclusive_states(self) -> int:
        return sum(not state.exclusive for state in self._draft.spec.conditions.values())

    def _find_pattern(self, cursor: TextReader, prefix: Prefix | None) -> Span:
        if cursor.sees(EOF):
            return cursor.span(cursor.at, cursor.at + len(EOF))
        if prefix is not None and _PREFIX.match(cursor.text, cursor.at) and cursor.starts_line(cursor.at):
            return cursor.span(prefix.span.end, prefix.span.end)  # The next rule has begun.
        pattern = cursor.span(*pattern_extent(cursor.text, cursor.at, True))
        if cursor.at < pattern.start < pattern.end:
            cursor.skip_gap()
        return pattern

    def _past_bars_in_parentheses(self, cursor: TextReader, pattern: Span) -> tuple[Span, Span | None]:
        """The pattern as it was meant, and the first `|` at which JFlex would cut it short."""
        text, first_bar, piece, depth = cursor.text, None, pattern, 0
        while bar := FINAL_BAR.match(text, skip(SPACES, text, piece.end)):
            signs = _PARENTHESIS.findall(piece.text)
            depth += signs.count("(") - signs.count(")")
            if depth <= 0:
                break
            first_bar = first_bar or cursor.span(bar.start(), bar.start() + 1)
            piece = cursor.span(*pattern_extent(text, skip(SPACES, text, bar.end()), True))
        return pattern._replace(end=piece.end), first_bar

    def _read_ending(
        self, cursor: TextReader, pattern: Span, prefix: Prefix | None
    ) -> tuple[Span | None, int, Diagnostic | None]:
        """The action (None for `|`, empty if missing), the end of the rule, and what breaks it."""
        at, is_eof = cursor.at, pattern.text == EOF
        fault = None
        if pattern.start == pattern.end:
            place = prefix.span if prefix else cursor.span(at, at + 1)
            fault = error(place, "this rule has no pattern")
        if FINAL_BAR.match(cursor.text, at):
            cursor.at += 1
            if is_eof and prefix is not None:
                advice = "give it an action of its own, or put it in a group"
                fault = error(pattern, "after a list of states, `<<EOF>>` cannot end in `|`", advice)
            return None, at + 1, fault
        starts_next_rule = _USE.match(cursor.text, at) and pattern.start < at and cursor.starts_line(at)
        if not cursor.sees("{") or starts_next_rule:
            if is_eof and not cursor.starts_line(at):
                cursor.take_line()
            advice = "write one in braces, after a blank; JFlex reads any other text as more of the pattern"
            fault = fault or error(pattern, "this rule has no action", advice)
            return cursor.span(pattern.end, pattern.end), pattern.end, fault
        has_blank = at > pattern.end and SPACES.fullmatch(cursor.text, at - 1, at)
        if not (fault or has_blank or (is_eof and prefix is None)):
            fix = cursor.edit("Add a blank", at, at, " ")
            fault = error(cursor.span(at, at + 1), "an action needs a blank before its `{`")._replace(
                fixes=(fix,)
            )
        elif is_eof and not SPACES.fullmatch(cursor.text, pattern.end, at):
            cursor.report(
                cursor.span(pattern.end, at), "no comment may come between `<<EOF>>` and its action"
            )
        action = self.read_action(cursor, pattern)
        return action, action.end, fault

    def read_action(self, cursor: TextReader, pattern: Span) -> Span:
        start, layout = cursor.at, None
        if self._suspicion.ends_actions:
            margin = self._margin_if_among(cursor, self._suspicion.robbed_groups)
            layout = Indentation(cursor.indent(pattern.start), margin)
        cursor.at, is_closed, stray = action_extent(cursor.text, start, layout)
        if stray is not None:
            mark = next(mark for mark in _STRAYS if cursor.text.startswith(mark, stray))
            cursor.report(cursor.span(stray, stray + len(mark)), *_STRAYS[mark])
        elif not is_closed:
            cursor.report(cursor.span(start, start + 1), "this action is never closed", "a `}` is missing")
        self._draft.lost_action |= not is_closed or stray is not None
        cursor.is_swallowed = not is_closed and cursor.at == len(cursor.text)
        self._draft.spec.lacks_rules |= cursor.is_swallowed
        return cursor.span(start, cursor.at)

    def _reject_third_section(self, cursor: TextReader, separator: Span) -> None:
        advice = "JFlex has no section after the rules: put Java between `%{` and `%}` among the declarations"
        cursor.report(separator, "a spec has only two `%%` lines", advice)
        cursor.at = len(cursor.text)
        rest, spec = cursor.span(separator.end, cursor.at), self._draft.spec
        spec.separators.append(separator)
        self._draft.start_section("code", separator)
        spec.code.append(rest)
        spec.lacks_rules |= bool(rest.text.strip())

    def _open_group(self, cursor: TextReader, prefix: Prefix) -> None:
        brace = cursor.span(cursor.at, cursor.at + 1)
        if len(self._groups) >= MAX_NESTING:
            self._draft.stop(brace, f"groups of rules are nested more than {MAX_NESTING:,} deep")
        parent = self._groups[-1].scope if self._groups else None
        scope = Scope(prefix, cursor.span(prefix.span.start, brace.end), parent)
        self._draft.spec.scopes.append(scope)
        self._groups.append(_Group(scope, brace, len(self._draft.rules), self._count_states(prefix)))
        cursor.at += 1
        cursor.is_adrift = False

    def _close_group(self, cursor: TextReader) -> None:
        cursor.at += 1
        if not self._groups:
            advice = "an action above may have a `}` too many"
            brace = cursor.span(cursor.at - 1, cursor.at)
            prefix = self._forget_indented_rules(cursor, brace)
            if prefix is None:
                cursor.drift(brace, "this `}` closes nothing", advice)
            else:
                fix = cursor.edit("Add `{`", prefix.span.end, prefix.span.end, " {")
                cursor.report(prefix.span, "a `{` is missing after this list", None, fix)
            return
        opening = self._groups[-1].scope.span
        is_comparable = cursor.is_adrift and opening.source is cursor.source
        if is_comparable and cursor.indent(cursor.at - 1) > cursor.indent(opening.start):
            return  # It ends an action that has lost its `{`.
        group = self._pop_group(cursor, cursor.at)
        is_empty = group.first_rule == len(self._draft.rules) and self._draft.spec.scopes[-1] is group.scope
        if is_empty and not (self._draft.spec.lacks_rules or cursor.is_adrift):
            cursor.report(group.brace, "JFlex does not allow a group with no rules", "add one, or remove it")

    def _forget_indented_rules(self, cursor: TextReader, brace: Span) -> Prefix | None:
        """Above a `}` that closes nothing, they were meant for a group. Gives its list, if that is there."""
        rules, margin = self._draft.rules, cursor.indent(brace.start)
        while rules and cursor.starts_line(brace.start) and _is_indented(cursor, rules[-1].pattern, margin):
            if rules[-1].scope is not None or rules[-1].fault is not None:
                break
            rule, self._draft.spec.lacks_rules = rules.pop(), True
            if rule.prefix is not None and rule.prefix.span.line < rule.pattern.line:
                return rule.prefix
        return None

    def _margin_if_among(self, cursor: TextReader, suspects: Set[tuple[str, int]]) -> int | None:
        """How far the innermost group is indented, if it is one of the suspects."""
        if suspects and self._groups:
            scope, brace, *_ = self._groups[-1]
            if brace.source is cursor.source and (brace.source.path, brace.start) in suspects:
                return cursor.indent(scope.span.start)
        return None

    def _leave_outdented_group(self, cursor: TextReader) -> None:
        margin = self._margin_if_among(cursor, self._suspicion.open_groups)
        if margin is None or cursor.indent(cursor.at) > margin:
            return
        rules, first = self._draft.rules, self._groups[-1].first_rule
        was_indented = first < len(rules) and _is_indented(cursor, rules[first].span, margin)
        if was_indented or _PREFIX.match(cursor.text, cursor.at):
            self._abandon_group(cursor, is_reported=False)

    def _abandon_group(self, cursor: TextReader, is_reported: bool) -> None:
        brace = self._pop_group(cursor, cursor.at).brace
        self._draft.unclosed_groups.add((brace.source.path, brace.start))
        if not is_reported:
            cursor.report(brace, "this group of rules is never closed", "a `}` is missing")

    def _pop_group(self, cursor: TextReader, end: int) -> _Group:
        group = self._groups.pop()
        source, start, _ = group.scope.span
        group.scope.span = Span(source, start, end if source is cursor.source else len(source.text))
        return group


def _is_indented(cursor: TextReader, span: Span, margin: int) -> bool:
    return span.source is cursor.source and cursor.indent(span.start) > margin
