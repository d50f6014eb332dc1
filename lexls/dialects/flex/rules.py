"""The second section: rules, and the comments and code between them."""

import re
from copy import copy

from ...automata.regex import Alt, Regex, Repeat, postorder
from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, error
from ...spec.filled import Filled
from ...spec.limits import MAX_NESTING, MAX_PROBLEMS
from ...spec.model import Rule, Section, Spec
from ...spec.pattern import Pattern, PatternToken, TokenKind
from ...spec.source import Span
from ..slips import Slip, damaged_lines, lost_closer
from .actions import action_extent, likely_end, unclosed_extent
from .definitions import Definitions
from .layout import PlainRule, plain_prefix, plain_rules
from .lexer import pattern_end
from .lines import (
    NAME,
    after_blank_lines,
    after_blanks,
    at_line_end,
    content_end,
    indentation,
    line_start,
    next_line,
)
from .scopes import Scopes

_SCOPE_OPENING = lazy_regex(rf"\{{(?![0-9]|{NAME}\}}|[-+]\}})")
# Lines with no `%{` and no rule's `%%`, and then a `%}`.
_STRAY_BLOCK_END = lazy_regex(r"(?:(?!%[%}])(?:[^%\n]++|%(?!\{))*+\n){1,100}+%\}")
_EOF = lazy_regex(r"<<EOF>>(?![^ \t\r\n])", re.IGNORECASE)
_PATTERN_COMMENT = lazy_regex(r"(?:\(\?#[^)]{0,10000}+\))++(?=\s)")
_WITHOUT_RULE = r"(?:<[^>\n]*+>)?(?:\{|\}++)?(?<=[>{}])(?=[ \t]*+(?:\r?\n|/[*/]))"
_SCOPE_LINE = lazy_regex(rf"\s*+(?!<<)({_WITHOUT_RULE})")
_NOT_A_RULE = lazy_regex(rf"{_SCOPE_LINE.pattern}|\s*+(?:%\{{|(?<=[ \t])/\*)")
_M4_QUOTE = lazy_regex(r"\[\[|\]\]")
_ONLY_COMMENTS = lazy_regex(r"(?:\s++|/\*(?s:.*?)\*/|//.*)*+")
# Each unclosed action is searched to the end of the file. After this many, only to the next rule.
_PATIENCE = 10
_new = tuple.__new__
"""Makes a named tuple in half the time."""


def read_rules(spec: Spec, text: str, start: int, definitions: Definitions) -> int | None:
    """Read up to the second `%%`, and give the offset after its line if there is one."""
    reader = _Reader(spec, text, definitions)
    end = reader.read(start)
    if reader.scopes.open:
        # Only now is it known that a brace is missing. Read again, knowing which.
        first = reader
        reader = _Reader(spec, text, definitions, *first.missing_braces())
        end = reader.read(start)
    reader.store(Span(spec.source, start, end))
    if end == len(text):
        return None
    spec.separators.append(Span(spec.source, end, end + 2))
    return next_line(text, end)


class _Reader:
    """`unclosed_action` and `unclosed_scopes` are the offsets of braces known to lack a partner."""

    def __init__(
        self,
        spec: Spec,
        text: str,
        definitions: Definitions,
        unclosed_action: int | None = None,
        unclosed_scopes: frozenset[int] = frozenset(),
    ) -> None:
        self._spec, self._text, self._definitions = spec, text, definitions
        self._unclosed_action, self._unclosed_scopes = unclosed_action, unclosed_scopes
        self._rules: list[Rule] = []
        self._code: list[Span] = []
        self._comments: list[Span] = []
        self._problems: list[Diagnostic] = []
        self.scopes = Scopes(spec, self._problems)
        self._with_eof: set[str] = set()
        self._lacks_rules = False
        self._failed_actions = 0
        self._m4_quote: Span | None = None
        """A `[[` between rules, that no `]]` there has closed. flex protects only other code from m4."""
        self._size = copy(definitions.size)

    def read(self, offset: int) -> int:
        text = self._text
        offset = self._prologue(offset)
        separator = text.find("\n%%", offset) + 1 or len(text)
        plain = plain_rules(text, offset, separator, self._definitions.mode, self._spec.cache)
        while len(self._problems) + len(self._spec.problems) <= MAX_PROBLEMS:
            offset = after_blank_lines(text, offset)
            if offset in plain and (after := self._add_plain_rules(plain, offset)) > offset:
                offset = after
                continue
            first = after_blanks(text, offset)
            if first == len(text) or text.startswith("%%", offset):
                self.scopes.drop_pending()
                return offset if first < len(text) else first
            if text.startswith("%{", first) or (first > offset and text.startswith("/*", first)):
                offset = self._loose_code(first)
            else:
                offset = self._line(first)
            if len(self.scopes.open) > MAX_NESTING:
                message = f"scopes nest deeper than the limit of {MAX_NESTING:,}"
                self._error(self.scopes.open[MAX_NESTING].scope.span, message, code="limit-exceeded")
                break
        self._lacks_rules = True
        self.scopes.open.clear()
        return len(text)

    def missing_braces(self) -> tuple[int | None, frozenset[int]]:
        """An action that took its scope's closing brace for its own, or else the scopes still open."""
        text, outer = self._text, self.scopes.open[0]
        for rule in self._rules:
            start, last = rule.action.start, rule.action.end - 1
            if start > outer.brace and text[last : last + 1] == "}" and likely_end(text, start) < last:
                return start, frozenset()
        return None, frozenset(entry.brace for entry in self.scopes.open)

    def store(self, section: Span) -> None:
        spec = self._spec
        while self.scopes.open:
            self.scopes.abandon(section.end)
        if self._m4_quote is not None:
            problem = error(self._m4_quote, "between rules, a `[[` with no `]]` breaks flex's output")
            fix = Fix("Change to `[ [`", (Edit(self._m4_quote, "[ ["),))
            self._problems.append(problem._replace(help="write `[ [`", fixes=(fix,)))
        action, code = Span(spec.source, section.end, section.end), ""
        for rule in reversed(self._rules):
            if rule.shares_action:
                rule.action, rule.code = action, code
            action, code = rule.action, rule.code
        spec.rules, spec.scopes = self._rules, self.scopes.all
        spec.code += self._code
        spec.comments += self._comments
        spec.problems += self._problems
        spec.lacks_rules |= self._lacks_rules or self.scopes.in_doubt
        spec.sections.append(Section("rules", section))

    def _span(self, start: int, end: int) -> Span:
        return Span(self._spec.source, start, end)

    def _error(self, span: Span, message: str, advice: str | None = None, code: str = "syntax-error") -> None:
        self._problems.append(error(span, message, advice, code))

    def _keep_code(self, span: Span) -> None:
        if span.end > span.start:
            (self._comments if _ONLY_COMMENTS.fullmatch(span.text) else self._code).append(span)

    def _prologue(self, offset: int) -> int:
        """Before the first rule, indented lines and `%{ %}` blocks are C code."""
        text, start, opened = self._text, offset, []
        while offset < len(text):
            if text.startswith("%{", offset):
                opened.append(offset)
            elif text.startswith("%}", offset):
                del opened[-1:]
            elif not opened and text[offset] not in " \t" and not at_line_end(text, offset):
                break
            offset = next_line(text, offset)
        if opened:
            offset = self._unclosed_prologue(opened[0])
        elif closer := _STRAY_BLOCK_END.match(text, offset):
            damaged = next(damaged_lines(text, "%{", start, closer.end()), None)
            self._problems.append((damaged or Slip("%{", offset, offset)).problem(self._spec.source))
            offset = self._prologue(next_line(text, closer.end()))
        code = text[start:offset]
        start += len(code) - len(code.lstrip())
        self._keep_code(self._span(start, start + len(code.strip())))
        return offset

    def _unclosed_prologue(self, opener: int) -> int:
        after = next_line(self._text, likely_end(self._text, opener))
        slip = lost_closer(self._text, "%}", opener, after)
        self._problems.append(slip.problem(self._spec.source))
        return after

    def _add_plain_rules(self, plain: dict[int, PlainRule], offset: int) -> int:
        """Does what `_line` would for a run of rules, and far sooner. It gives the offset after the last.

        It stops short where what is around a rule is not plain.
        """
        source, scopes, rules = self._spec.source, self.scopes, self._rules
        if scopes.pending is not None or self._unclosed_scopes or self._unclosed_action is not None:
            return offset
        scope, rule_pattern, excess = scopes.innermost, self._definitions.rule_pattern, self._size.excess
        conditions_of = Filled(scopes.plain_conditions)
        while offset in plain:
            start, names, pattern_start, pattern_end, lexed, action_start, code, end = plain[offset]
            conditions = conditions_of[names]
            if conditions is None:
                break
            span = _new(Span, (source, offset + pattern_start, offset + pattern_end))
            pattern = rule_pattern(span, lexed)
            # A limit that is passed stays passed, so `_rule` will report it.
            if pattern.head is None or excess(pattern_end - pattern_start, len(conditions)):
                break
            action = _new(Span, (source, offset + action_start, offset + action_start + len(code)))
            whole = _new(Span, (source, offset + start, action.end if code else span.end))
            prefix = None if names is None else plain_prefix
            rule = Rule(len(rules), whole, pattern, action, conditions, prefix, scope, code)
            if pattern.tail is not None:
                rule.variable_split = self._has_variable_split(pattern)
            rules.append(rule)
            offset += end
        return offset

    def _line(self, start: int) -> int:
        text = self._text
        while self.scopes.open and self.scopes.open[-1].brace in self._unclosed_scopes:
            if indentation(text, start) > indentation(text, self.scopes.open[-1].brace):
                break
            self.scopes.abandon(start)
        if text[start] == "<" and text[start : start + len("<<EOF>>")].upper() != "<<EOF>>":
            return self._after_prefix(start)
        return self._item(start)

    def _item(self, start: int) -> int:
        """Braces of scopes, then perhaps a rule, to the end of the line."""
        text = self._text
        while text[start] == "}" or _SCOPE_OPENING.match(text, start):
            if text[start] == "{" and self.scopes.pending is None and self._follows_bare_pattern(start):
                return self._misplaced_action(start)
            if text[start] == "{":
                self.scopes.enter(start)
            elif self.scopes.open:
                self.scopes.leave(start)
            else:
                self._stray_brace(start)
            start += 1
            if (
                at_line_end(text, start)
                or len(self.scopes.open) > MAX_NESTING
                or len(self._problems) > MAX_PROBLEMS
            ):
                return next_line(text, start)
            if text[start] in " \t":
                return self._loose_code(after_blanks(text, start))
        comment = None if self._definitions.mode.posix else _PATTERN_COMMENT.match(text, start)
        if comment is not None:
            self._comments.append(self._span(*comment.span()))
            return self._loose_code(after_blanks(text, comment.end()))
        return self._rule(start)

    def _stray_brace(self, brace: int) -> None:
        """The rules that are indented above it were meant for a scope, so their conditions are in doubt."""
        text, margin = self._text, indentation(self._text, brace)
        self.scopes.drop_pending()
        problem = error(self._span(brace, brace + 1), "this `}` closes nothing", 'write `"}"` to match it')
        for rule in reversed(self._rules):
            if rule.regex is None or indentation(text, rule.pattern.span.start) <= margin:
                break
            rule.regex, self._lacks_rules = None, True
            if rule.prefix is not None and rule.prefix.span.line < rule.line:
                fix = Fix("Add `{`", (Edit(rule.prefix.span._replace(start=rule.prefix.span.end), "{"),))
                problem = error(rule.prefix.span, "a `{` is missing after this list")._replace(fixes=(fix,))
                break
        self._problems.append(problem)

    def _after_prefix(self, start: int) -> int:
        text = self._text
        if text.startswith("<EOF>", start) and "EOF" not in self._spec.conditions:
            slip = self._span(start, start + len("<EOF>"))
            fix = Fix("Change to `<<EOF>>`", (Edit(slip, "<<EOF>>"),))
            self._problems.append(error(slip, "the end of the input is `<<EOF>>`")._replace(fixes=(fix,)))
            return self._rule(start, is_readable=False)
        end = self.scopes.read_prefix(text, start)
        if end is None:
            return self._rule(start, is_readable=False)
        start = after_blanks(text, end)
        if at_line_end(text, start) or (start > end and text.startswith(("/*", "//"), start)):
            return self._loose_code(start)
        if start > end:
            gap = self._span(end, start)
            problem = error(gap, "a blank after `>` makes flex take the rest for C code")
            self._problems.append(problem._replace(fixes=(Fix("Remove the blank", (Edit(gap, ""),)),)))
            if not _SCOPE_OPENING.match(text, start) or not _ONLY_COMMENTS.fullmatch(
                text[start + 1 : content_end(text, start)]
            ):
                return self._rule(start, is_readable=False)
        return self._item(start)

    def _follows_bare_pattern(self, brace: int) -> bool:
        """Whether a `{` looks like the action of the rule above, put on a line of its own."""
        last = self._rules[-1] if self._rules else None
        if (
            last is None
            or last.shares_action
            or last.action.text
            or self._text[last.span.end : brace].strip()
        ):
            return False
        return not at_line_end(self._text, after_blanks(self._text, brace + 1)) or self._is_code_below(brace)

    def _is_code_below(self, brace: int) -> bool:
        below = next_line(self._text, brace)
        return self._text[below : content_end(self._text, below)].endswith((";", ")", "{"))

    def _misplaced_action(self, brace: int) -> int:
        message = "an action must start on its pattern's line; here flex takes `{` for a scope of rules"
        self._error(self._span(brace, brace + 1), message, "move the `{` up")
        rule = self._rules[-1]
        rule.action = self._span(brace, action_extent(self._text, brace, len(self._text)).end)
        rule.span, rule.code = self._span(rule.span.start, rule.action.end), rule.action.text
        return next_line(self._text, rule.action.end)

    def _loose_code(self, start: int) -> int:
        """A comment or C code that belongs to no rule."""
        span = self._code_at(start, is_action=False)
        self._keep_code(span)
        for quote in _M4_QUOTE.finditer(self._text, span.start, span.end) if self._rules else ():
            self._m4_quote = self._span(*quote.span()) if quote[0] == "[[" else None
        return next_line(self._text, span.end)

    def _code_at(self, start: int, is_action: bool) -> Span:
        text = self._text
        if start == self._unclosed_action:
            extent = unclosed_extent(text, start)
        else:
            limit = (
                len(text) if self._failed_actions < _PATIENCE else next_line(text, likely_end(text, start))
            )
            extent = action_extent(text, start, limit)
        if (mistake := extent.mistake) is not None:
            self._failed_actions += 1
            self._error(self._span(mistake.start, mistake.end), mistake.message, mistake.help)
        elif extent.open_quote is not None and is_action:
            if _NOT_A_RULE.match(text, next_line(text, extent.end)):
                return self._span(start, extent.end)  # flex ends the action at that line's end instead.
            message = "this quote is never closed, which breaks flex's output"
            advice = "flex does not know `//`, so write such a comment as `/* ... */`"
            quote = self._span(extent.open_quote, extent.open_quote + 1)
            self._error(quote, message, advice if "//" in text[start : quote.start] else None)
        elif text.find("\n", extent.end) < 0 and (is_action or text[start - 1] in " \t"):
            self._missing_newline()
        return self._span(start, extent.end)

    def _missing_newline(self) -> None:
        end = len(self._text)
        fix = Fix("Add a line end", (Edit(self._span(end, end), self._spec.source.newline),), safe=True)
        problem = error(self._span(end - 1, end), "flex needs a line end after the last rule", "add one")
        self._problems.append(problem._replace(fixes=(fix,)))

    def _rule(self, start: int, is_readable: bool = True) -> int:
        text = self._text
        if self.scopes.pending is None and text.startswith(("/*", "//"), start):
            return self._misplaced_comment(start)
        prefix, listed, is_sound = self.scopes.place()
        eof = _EOF.match(text, start) if is_readable else None
        end = eof.end() if eof else pattern_end(text, start, self._definitions.mode)
        span = self._span(start, end)
        if excess := self._size.excess(end - start, len(self.scopes.inclusive if listed is None else listed)):
            self._error(self._span(start, start + 1), excess, code="limit-exceeded")
            self.scopes.open.clear()
            self._lacks_rules = True
            return len(text)
        self._lacks_rules |= not is_readable
        if eof or not is_readable:
            pattern = Pattern(span, (PatternToken(TokenKind.ANCHOR, 0, end - start),) if eof else ())
        else:
            pattern = self._definitions.rule_pattern(span)
        if not is_sound:
            pattern, eof = pattern._replace(head=None, tail=None), None
        conditions = self.scopes.inclusive if listed is None else listed
        if eof:
            conditions = tuple(
                name for name in listed or self.scopes.every_condition if name not in self._with_eof
            )
            self._with_eof.update(conditions)

        action_start = after_blanks(text, end)
        shares_action = text.startswith("|", action_start)
        if shares_action:
            action = self._span(action_start, content_end(text, action_start))
            self._after_bar(action)
        elif pattern.head is None and not eof and not _SCOPE_OPENING.match(text, action_start):
            action = self._after_broken_pattern(action_start)
        else:
            action = self._code_at(action_start, is_action=True)
        whole = self._span(
            prefix.span.start if prefix else start, action.end if action.end > action.start else end
        )
        self._rules.append(
            Rule(
                len(self._rules),
                whole,
                pattern,
                action,
                conditions,
                prefix,
                self.scopes.innermost,
                is_eof=eof is not None,
                shares_action=shares_action,
                variable_split=self._has_variable_split(pattern),
            )
        )
        return next_line(text, action.end)

    def _after_bar(self, bar: Span) -> None:
        if _SCOPE_LINE.match(self._text, next_line(self._text, bar.end)):
            message = "after `|`, flex needs a rule on the next line, and not the start or the end of a scope"
            self._error(bar.part(0, 1), message, "give this rule an action of its own")
        start = after_blanks(self._text, bar.start + 1)
        if start < bar.end:
            self._comments.append(self._span(start, bar.end))

    def _after_broken_pattern(self, start: int) -> Span:
        """Where the pattern ends is a guess, so whatever is wrong with the rest is not reported."""
        text = self._text
        if "{" not in text[start : next_line(text, start)]:
            return self._span(start, content_end(text, start))
        likely = likely_end(text, start)
        extent = action_extent(text, start, next_line(text, likely))
        return self._span(start, likely if extent.mistake else extent.end)

    def _misplaced_comment(self, start: int) -> int:
        text, opener = self._text, self._span(start, start + 2)
        if opener.text == "//":
            self._error(
                opener,
                "`//` is not a comment in flex",
                'write an indented `/* ... */`, or `"//"` to match it',
            )
            return next_line(text, start)
        end = text.find("*/", start + 2)
        if end < 0 or start > line_start(text, start):
            self._error(opener, "`/` needs a pattern before it", 'write `"/*"` to match these characters')
            self._lacks_rules = True
            return next_line(text, likely_end(text, start))
        fix = Fix("Indent the comment", (Edit(self._span(start, start), "  "),))
        problem = error(opener, "among the rules, flex reads a comment in column 1 as a pattern", "indent it")
        self._problems.append(problem._replace(fixes=(fix,)))
        self._comments.append(self._span(start, end + 2))
        return next_line(text, end)

    def _has_variable_split(self, pattern: Pattern) -> bool:
        """flex judges by syntax: it cuts at a fixed distance if either side has no `|` and no repeat."""
        if pattern.head is None or pattern.tail is None:
            return False
        if self._definitions.mode.lex_compat or (self._rules and self._rules[-1].shares_action):
            return True
        call, head = self._spec.cache.call, pattern.head.regex
        return call(_varies, pattern.tail.regex) and (call(_varies, head) or head.longest == 0)


def _varies(regex: Regex) -> bool:
    return any(isinstance(node, Alt | Repeat) for node in postorder([regex]))
