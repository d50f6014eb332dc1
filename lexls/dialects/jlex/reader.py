"""Reads JLex's declarations, which are one to a line, and its rules. Neither may have comments."""

import re

from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, error
from ...spec.model import Condition, Directive, Name, Option, Prefix
from ...spec.source import Span
from ...spec.wording import excerpt, nearest
from ..jflex.cursor import MacroDraft, RuleDraft, TextReader
from ..jflex.directives import skip_unopened_block
from ..jflex.extents import REST_OF_LINE, SPACES, skip
from ..jflex.notation import IDENTIFIER
from ..jflex.opening import Opening
from ..jflex.reader import Reader
from .lexer import PATTERN, SPACE
from .signs import DIRECTIVES

_ALPHABETS = {"%full": 256, "%unicode": 0x10000}
_NAMED = ("%class", "%function", "%type", "%implements")
_REMEDIES = {
    "%column": "count columns from `yychar`",
    "%xstate": "use `%state`, and give each rule a list of states",
    "%eofclose": "close the reader in `%eof{`",
}
_RENAMED = {"%int": "%integer", "%caseless": "%ignorecase", "%8bit": "%full", "%16bit": "%unicode"}
_FOR_JFLEX = "if the build runs JFlex, name the file `.jflex`"
_WORD = lazy_regex(r"%\w*\{?")
_STATE = lazy_regex(rf"[^,{SPACE}]+")
_MACRO = lazy_regex(rf"(?P<name>[^={SPACE}]++)(?P<equals>[ \t]*+=)?[ \t]*+")
_PREFIX = lazy_regex(rf"<(?:[\w$,{SPACE}]*+)>")
_OPEN_PREFIX = lazy_regex(r"<[\w$,*]*+>?")
_GROUP_BRACE = lazy_regex(r"\{[ \t]*+(?![^\r\n])")
_ACTION_START = lazy_regex(r"(?<=[ \t])\{(?![\w-]++\})")
_GLUED_ACTION = lazy_regex(r"\{[^{}]*$")
_USE = lazy_regex(r"\{\w++\}")


class JlexReader(Reader):
    _open_groups = 0

    def find_opening(self) -> Opening:
        opening = super().find_opening()
        if opening.is_fragment:  # JLex has no includes.
            return Opening(len(self.spec.source.text) if opening.last_separator < 0 else 0, -1)
        return opening

    def read_items(self, cursor: TextReader) -> None:
        while (start := skip(SPACES, cursor.text, cursor.at)) < len(cursor.text):
            cursor.at = start
            if self.in_rules:
                self._read_rule(cursor)
            elif cursor.sees("%%"):
                self.start_rules(cursor)
            elif cursor.sees("%"):
                self._read_directive(cursor)
            else:
                self._read_macro(cursor)

    def _read_directive(self, cursor: TextReader) -> None:
        word = cursor.take(_WORD)
        assert word is not None
        # JLex compares only the start of the line.
        known = next((name for name in DIRECTIVES if word.text.startswith(name)), None)
        if known is None:
            self._reject_directive(cursor, word)
            return
        if not cursor.is_in_first_column(word.span.start):
            cursor.report(word.span, f"`{known}` must be at the very start of a line")
        name = Name(known, word.span.part(0, len(known)))
        if known.endswith("{"):
            self._read_block(cursor, name)
            return
        cursor.at = min(name.span.end + 1, word.span.end)
        rest = cursor.take_line()
        words = tuple(Name(found[0], rest.part(*found.span())) for found in _STATE.finditer(rest.text))
        has_arguments = known in ("%state", *_NAMED)
        span = name.span._replace(end=rest.end if has_arguments else name.span.end)
        self.spec.directives.append(Directive(name, span, words if has_arguments else ()))
        if known == "%state":
            self._declare(cursor, words)
        elif known in _NAMED and not words:
            cursor.report(name.span, f"`{known}` must be followed by a name")
        elif known not in _NAMED:
            self._switch_on(name, rest)

    def _switch_on(self, name: Name, ignored: Span) -> None:
        spec, draft = self.spec, self.draft
        spec.options[name.text[1:]] = Option(True, name.span)
        spec.alphabet_size = _ALPHABETS.get(name.text, spec.alphabet_size)
        caseless = draft.mode.caseless or name.text == "%ignorecase"
        draft.mode = draft.mode._replace(alphabet_size=spec.alphabet_size, caseless=caseless)
        if ignored.text:
            spec.comments.append(ignored)

    def _declare(self, cursor: TextReader, names: tuple[Name, ...]) -> None:
        for name in names:
            if not re.fullmatch(IDENTIFIER, name.text):
                message = f"JLex takes {excerpt(name.text)} for a state, and the scanner does not compile"
                cursor.report(name.span, message, "only names and commas may stand on this line")
                return
            if name.text in self.spec.conditions:
                message = (
                    f"there is already a state named `{name.text}`: JLex then numbers the states wrongly"
                )
                cursor.draft.report(error(name.span, message, "remove it", "duplicate-name"))
            self.spec.conditions.setdefault(name.text, Condition(name.text, False, name.span))

    def _reject_directive(self, cursor: TextReader, word: Name) -> None:
        rest = cursor.take_line()
        if rest.text.startswith("}"):
            cursor.drift(word.span._replace(end=rest.start + 1), f"this `{word.text}}}` closes nothing")
            return
        skip_unopened_block(cursor, word.span.end)
        guess = _RENAMED.get(word.text) or (word.text not in _REMEDIES and nearest(word.text, DIRECTIVES))
        message = f"JLex has no directive {excerpt(word.text)}"
        if guess:
            fix = cursor.edit(f"Change to `{guess}`", word.span.start, word.span.end, guess)
            cursor.report(word.span, f"{message}; did you mean `{guess}`?", None, fix)
        else:
            cursor.report(word.span, message, "; ".join(filter(None, [_REMEDIES.get(word.text), _FOR_JFLEX])))
        if word.text.startswith(("%x", "%s", "%inc")) or guess == "%state":
            self.draft.lose_text()

    def _read_block(self, cursor: TextReader, opener: Name) -> None:
        closer, slip = opener.text[:-1] + "}", self.draft.slip
        self.spec.directives.append(Directive(opener, opener.span))
        if slip is not None and slip.opener == opener.span.start:
            end, after = slip.start, slip.end
        elif found := re.compile(rf"(?<=[\r\n]){re.escape(closer)}").search(cursor.text, opener.span.end):
            end, after = found.start(), skip(REST_OF_LINE, cursor.text, found.end())
        else:
            advice = f"close it with `{closer}` at the very start of a later line"
            cursor.report(opener.span, f"this `{opener.text}` is never closed", advice)
            following = re.compile(r"(?<=[\r\n])%").search(cursor.text, opener.span.end)
            end = after = following.start() if following else len(cursor.text)
        self.spec.code.append(cursor.span(opener.span.end, end))
        cursor.at = after

    def _read_macro(self, cursor: TextReader) -> None:
        start, head = cursor.at, _MACRO.match(cursor.text, cursor.at)
        if head is None or not head["equals"]:
            if not self._reject_comment(cursor):
                line = cursor.take_line()
                advice = "a macro is written `Name=pattern`, and Java goes between `%{` and `%}`"
                cursor.drift(line, f"{excerpt(line.text)} is neither a directive nor a macro", advice)
                self.draft.lacks_names |= not skip_unopened_block(cursor, start)
            return
        name, end = (
            Name(head["name"], cursor.span(*head.span("name"))),
            skip(PATTERN, cursor.text, head.end()),
        )
        cursor.at, cursor.is_adrift = end, False
        rest = cursor.take_line()
        if cursor.text.startswith(('"', "["), end):
            end = rest.end
        elif rest.text:
            self.spec.comments.append(rest)
        if name.text.startswith("//"):  # No rule will name it, so it does for a comment.
            self.spec.comments.append(cursor.span(start, end))
            return
        if end == head.end():
            cursor.report(name.span, f"the macro `{name.text}` has no pattern")
        pattern = cursor.span(head.end(), end)
        self.draft.count(pattern)
        self.draft.macros.append(MacroDraft(name, pattern, caseless=False, is_broken=not pattern.text))

    def _reject_comment(self, cursor: TextReader) -> bool:
        """Pass the comments at the cursor, if there are any."""
        start = cursor.at
        while cursor.sees(("//", "/*")) and (cursor.at == start or self._lacks_action(cursor)):
            end = cursor.text.find("*/", cursor.at + 2) + 2 if cursor.sees("/*") else 1
            end = end if end > 1 else skip(REST_OF_LINE, cursor.text, cursor.at)
            self.spec.comments.append(cursor.span(cursor.at, end))
            cursor.at = skip(SPACES, cursor.text, end)
        if cursor.at > start:
            advice = f"move it into an action or a block of Java; {_FOR_JFLEX}"
            cursor.report(cursor.span(start, start + 2), "JLex allows comments only in Java code", advice)
        return cursor.at > start

    def _lacks_action(self, cursor: TextReader) -> bool:
        brace = skip(SPACES, cursor.text, skip(PATTERN, cursor.text, cursor.at))
        is_next_rule = _USE.match(cursor.text, brace) and cursor.starts_line(brace)
        return not cursor.text.startswith("{", brace) or bool(is_next_rule)

    def _read_rule(self, cursor: TextReader) -> None:
        start, fault, prefix = cursor.at, None, None
        if cursor.sees("}") and (self._open_groups or self._lacks_action(cursor)):
            cursor.at += 1
            if not self._open_groups:
                cursor.drift(cursor.span(start, cursor.at), "this `}` closes nothing")
            self._open_groups = max(0, self._open_groups - 1)
            return
        if self._lacks_action(cursor) and self._reject_comment(cursor):
            return
        if cursor.sees("<") and not cursor.sees("<<EOF>>"):
            prefix, fault = self._read_prefix(cursor)
            if brace := cursor.take(_GROUP_BRACE):
                advice = f"put the list of states before each rule; {_FOR_JFLEX}"
                cursor.report(brace.span.part(0, 1), "JLex has no groups of rules", advice)
                self._open_groups += 1
                self.spec.lacks_rules = True
                return
        pattern = cursor.span(cursor.at, skip(PATTERN, cursor.text, cursor.at))
        if pattern.text.startswith("<<EOF>>") and prefix is None:
            advice = f"put its code between `%eofval{{` and `%eofval}}`; {_FOR_JFLEX}"
            fault = error(pattern, "JLex has no `<<EOF>>`", advice)
        if self._lacks_action(cursor):
            pattern, own_fault = self._without_action(cursor, pattern)
            fault = fault or own_fault
        else:
            cursor.at = skip(SPACES, cursor.text, pattern.end)
        action = cursor.span(pattern.end, pattern.end)
        if cursor.sees("{") and cursor.at > pattern.start:
            action = self.rules.read_action(cursor, pattern)
        is_explained = fault is not None and cursor.is_adrift
        cursor.is_adrift = not action.text
        if is_explained or self._open_groups:
            self.spec.lacks_rules = True
            return
        self.draft.count(pattern, len(prefix.names if prefix else self.spec.conditions))
        self.draft.rules.append(
            RuleDraft(cursor.span(start, action.end), pattern, action, prefix, None, fault)
        )

    def _read_prefix(self, cursor: TextReader) -> tuple[Prefix, Diagnostic | None]:
        written, fault = cursor.take(_PREFIX), None
        if written is None:
            written = cursor.take(_OPEN_PREFIX)
            assert written is not None
            advice = 'write it as `<A>` or `<A,B>`; for the character itself, write `"<"`'
            fault = error(written.span, "this list of lexical states is not complete", advice)
        found = () if fault else re.finditer(r"[\w$]+", written.text)
        cursor.at = skip(SPACES, cursor.text, cursor.at)
        return Prefix(written.span, tuple(Name(n[0], written.span.part(*n.span())) for n in found)), fault

    def _without_action(self, cursor: TextReader, pattern: Span) -> tuple[Span, Diagnostic]:
        """The pattern as it was meant, and what is wrong. It leaves the cursor at any action on the line."""
        text, line_end = cursor.text, skip(REST_OF_LINE, cursor.text, pattern.end)
        glued = _GLUED_ACTION.search(pattern.text)
        if glued and glued.start() and not _ACTION_START.search(text, pattern.end, line_end):
            cursor.at = brace = pattern.start + glued.start()
            fix = cursor.edit("Add a blank", brace, brace, " ")
            fault = error(cursor.span(brace, brace + 1), "an action needs a blank before its `{`")
            return pattern._replace(end=brace), fault._replace(fixes=(fix,))
        action = _ACTION_START.search(text, pattern.end, line_end)
        cursor.at = action.start() if action else line_end
        rest = cursor.span(pattern.end, pattern.end + len(text[pattern.end : cursor.at].rstrip()))
        if rest.text.startswith(('"', "[")):  # The pattern's own error says that it is never closed.
            pattern = pattern._replace(end=rest.end)
        elif rest.text.strip() == "|":
            return pattern, error(
                rest.part(len(rest.text) - 1, len(rest.text)), "JLex has no `|` action", _FOR_JFLEX
            )
        elif action is not None:
            message = f"a blank ends a JLex pattern, so {excerpt(rest.text)} stands where the action should"
            return pattern, error(rest, message, 'remove the blanks, or write `" "` to match one')
        return pattern, error(pattern, "this rule has no action", "write one in braces, after a blank")
