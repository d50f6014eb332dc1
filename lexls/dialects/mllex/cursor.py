"""What ML-Lex's definitions and rules both hold: blanks, patterns, and code in parentheses."""

import re

from ...hosts.ml.extents import STRING as SML_STRING
from ...hosts.ml.extents import sml_comment_end
from ...regexes import compile_regex, lazy_regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, Severity, error
from ...spec.model import Spec
from ...spec.pattern import Pattern
from ...spec.source import Span
from ..ordered.reading import OrderedReader, StopReading
from ..ordered.terminals import Remark
from .differences import refused_by
from .lexer import BLANKS, CLASS, NO_COMMENTS, STRING
from .patterns import cut_pattern, parse_cut
from .programs import ML_LEX, ML_ULEX, Reading
from .traps import unexpanded_names

_BLANKS = lazy_regex(r"[ \t-\r]*+")
# A string or class that is left open runs to the action or to the end of its line.
_LEFT_OPEN = r"(?:(?!=>\s*+\(|;[ \t\r]*+\n)[^\n])*+"
_PATTERN = {
    program: compile_regex(
        rf'(?:[^"\[\\;=]++|\\[\s\S]|=(?!>)|{STRING}|{CLASS[program]}|{opening}{_LEFT_OPEN})*+'
    )
    for program, opening in ((ML_LEX, '"'), (ML_ULEX, r'["\[]'))
}
_CODE_MARK = lazy_regex(rf'{SML_STRING}|[()"]')
_END_OF_RULE = lazy_regex(r";[ \t\r]*+\n(?=\s*+\S[^\n]{0,200}=>\s*+\()")
_DROPPED_TEXT = lazy_regex(r'[^;()"]*+;')
_NEXT_ACTION = lazy_regex(r"[^;]{1,400}?=>\s*+\((?!\*)")


class MllexCursor(OrderedReader):
    def __init__(self, spec: Spec, reading: Reading) -> None:
        super().__init__(spec)
        self.reading = reading

    def refuse_in(self, program: str, remark: Remark) -> None:
        """Report what only one of the programs refuses."""
        is_error = program == self.reading.program
        self.report((remark if is_error else refused_by(program, remark)).located(self.span(0, 0)))

    def note(self, span: Span, message: str, help: str, severity: Severity = Severity.INFO) -> None:
        self.report(Diagnostic("misread-text", severity, span, message, help=help))

    def skip_blanks(self) -> None:
        self.at = self.end_of(_BLANKS, self.at)

    def skip_layout(self, among_rules: bool = False) -> None:
        """Blanks, and comments, each of which is an error."""
        self.skip_blanks()
        while self.text.startswith("(*", self.at) and (end := sml_comment_end(self.text, self.at)):
            comment = self.span(self.at, end)
            self.spec.comments.append(comment)
            self.at = end
            self.skip_blanks()
            problem = error(comment, NO_COMMENTS, "move it into an action, or above the first `%%`")
            action = _NEXT_ACTION.match(self.text, self.at) if among_rules else None
            self.report(problem._replace(fixes=self._move_comment(comment, action.end()) if action else ()))
        if self.text.startswith("(*", self.at):
            self.fail_unclosed(self.at, self.at + 2, "comment", NO_COMMENTS)
            raise StopReading

    def _move_comment(self, comment: Span, target: int) -> tuple[Fix, ...]:
        if comment.text.count("(") != comment.text.count(")") or comment.text.count('"') % 2:
            return ()
        edits = (
            Edit(comment._replace(end=self.at), ""),
            Edit(self.span(target, target), f" {comment.text} "),
        )
        return (Fix("Move the comment into the action", edits),)

    def end_of(self, syntax: re.Pattern[str], start: int) -> int:
        match = syntax.match(self.text, start)
        return match.end() if match else start

    def pattern_span(self) -> Span:
        """From here to the next `;` or `=>` that is not quoted, where the cursor is left."""
        start, self.at = self.at, self.end_of(_PATTERN[self.reading.program], self.at)
        text = self.text[start : self.at]
        kept = text.rstrip(BLANKS[self.reading.program])
        ends_in_escape = (len(kept) - len(kept.rstrip("\\"))) % 2
        return self.span(start, start + len(kept) + ends_in_escape)

    def read_pattern(self, span: Span, conditions: int | None) -> Pattern:
        """`conditions` is how many the rule is active in; None for a definition."""
        self.count(span, conditions or 0)
        cache = self.spec.cache
        cut = cache.call(cut_pattern, span.text, self.reading)
        for name, remark in unexpanded_names(cut) if "{" in cut.text else ():
            if name in self.spec.definitions:
                self.report(remark.located(span))
        return self.pattern(
            span, cut, lambda regexes: cache.call(parse_cut, cut, regexes, conditions is None)
        )

    def read_code(self) -> Span:
        """The parentheses that open here, and the `;` after them."""
        start = self.at
        if self.text.startswith("(*", start) and (end := sml_comment_end(self.text, start)):
            self.at = end
            self.skip_blanks()
            problem = error(
                self.span(start, end), "ML-Lex takes this comment for the code", "put it inside `( )`"
            )
            if not self.text.startswith("(", self.at):
                self.report(problem)
                self.skip_past_semicolon()
                return self.span(start, end)
            self.report(problem._replace(fixes=self._move_comment(problem.span, self.at + 1)))
            start = self.at
        depth = 0
        for mark in _CODE_MARK.finditer(self.text, start):
            depth += (mark[0] == "(") - (mark[0] == ")")
            if mark[0] == '"':
                break
            if not depth:
                self.at = mark.end()
                self._read_semicolon()
                return self.span(start, mark.end())
        self.fail_unclosed(
            start, start + 1, "`(`", "ML-Lex counts the parentheses and quotes in comments too"
        )
        following = _END_OF_RULE.search(self.text, start)
        self.at = following.start() + 1 if following else len(self.text)
        self.spec.lacks_rules = True
        return self.span(start, following.start() if following else self.at)

    def _read_semicolon(self) -> None:
        end = self.at
        self.skip_blanks()
        if self.text.startswith(";", self.at):
            self.at += 1
        elif (after := self.end_of(_DROPPED_TEXT, self.at)) > self.at:
            dropped = self.span(self.at, after - 1)
            if self.reading.program == ML_LEX:
                self.fail(dropped.start, dropped.end, "expected `;` after the code")
            else:
                message = "ml-ulex drops this text after the code, and ml-lex refuses it"
                self.note(dropped, message, "put the `;` straight after the `)`", Severity.WARNING)
            self.at = after
        elif "\n" in self.text[end : self.at] or self.at == len(self.text):
            self.fail(end - 1, end, "expected `;` after the code", "add `;`", ");")
        else:
            self.fail(end - 1, end, "the code ends at this `)`, but no `;` follows", "check the parentheses")
            following = _END_OF_RULE.search(self.text, end)
            self.at = following.start() + 1 if following else len(self.text)
            self.spec.lacks_rules = True

    def skip_past_semicolon(self) -> None:
        self.at = self.text.find(";", self.at) + 1 or len(self.text)
