"""Reads a file and those that it includes into a `SpecDraft`: sections, macros and `%include`."""

import os
from collections.abc import Callable
from contextlib import suppress

from ...regexes import lazy_regex
from ...spec.diagnostic import Fix, Severity, error
from ...spec.limits import MAX_FILE_BYTES, MAX_INCLUDE_DEPTH, MAX_INCLUDES
from ...spec.model import Directive, Include, Name, Spec
from ...spec.source import FileTooLarge, Source, Span, UnreadableFile
from ...spec.wording import excerpt
from ..front_end import ParseOptions
from ..slips import Slip
from .atoms import Mode
from .cursor import MacroDraft, SpecDraft, StopReading, TextReader
from .directives import read_directive, skip_unopened_block
from .extents import pattern_extent
from .notation import BLANK, IDENTIFIER
from .opening import INCLUDE, Opening, find_opening
from .rules import RuleReader, Suspicion

_MACRO_NAME = lazy_regex(IDENTIFIER)
_FLEX_DEFINITION = lazy_regex(rf"{BLANK}++[\[(\"\\{{]")
_RULE = lazy_regex(rf"{BLANK}*+(?:<[\w, <]++>|[\"\[{{.\\][^\r\n]*{BLANK}\{{)")


def read_draft(
    reader: type["Reader"], new_spec: Callable[[], Spec], options: ParseOptions, slip: Slip | None
) -> SpecDraft:
    """A file with a lost brace is read several times, each into a new spec."""

    def attempt(suspicion: Suspicion) -> SpecDraft:
        return reader(new_spec(), options, suspicion, slip).draft

    draft = attempt(Suspicion())
    if draft.lost_action:
        draft = attempt(Suspicion(ends_actions=True))
    if not draft.unclosed_groups:
        return draft
    # Either an action has taken a group's `}` for its own, or the group never had one.
    robbed = attempt(Suspicion(ends_actions=True, robbed_groups=draft.unclosed_groups))
    if not robbed.unclosed_groups and len(robbed.spec.problems) <= len(draft.spec.problems):
        return robbed
    return attempt(Suspicion(ends_actions=True, open_groups=draft.unclosed_groups))


class Reader:
    def __init__(self, spec: Spec, options: ParseOptions, suspicion: Suspicion, slip: Slip | None) -> None:
        source = spec.source
        self.spec = spec
        self.draft = SpecDraft(spec, Mode(spec.alphabet_size), slip)
        self._read, self._file_key = options.read, options.file_key
        self.rules = RuleReader(self.draft, suspicion)
        self.in_rules = False
        self._open_files = [self._file_key(source.path)]
        self._loaded: dict[str, Source] = {}
        self._included_length = 0
        self._opening = self.find_opening()
        with suppress(StopReading):
            self._read_main(TextReader(source, self.draft))

    def find_opening(self) -> Opening:
        return find_opening(self.spec.source, self.draft.slip)

    def _read_main(self, cursor: TextReader) -> None:
        spec = self.spec
        spec.is_fragment = self._opening.is_fragment
        java = cursor.span(0, self._opening.java_end)
        self._check_encoding(cursor.source, starts_with_java=java.end > 0)
        if spec.is_fragment:
            self.draft.lose_text()
            self._start_section("rules" if self._opening.is_in_rules else "declarations", cursor, 0)
        else:
            self._read_java(cursor, java)
        self.in_rules = self._opening.is_in_rules
        slip = self.draft.slip
        if slip is not None:
            self.draft.report(slip.problem(cursor.source))
            if slip.opener is None and slip.start >= cursor.at and slip.start != java.end:
                self._read_past_slip(cursor, slip)
        self.read_items(cursor)
        self.rules.finish(cursor)
        if spec.lacks_rules:
            return
        if not self.in_rules:
            spec.lacks_rules = True
            advice = "a spec is Java, `%%`, declarations, `%%` and rules"
            cursor.report(spec.rules_start, "the second `%%` is missing", advice)
        elif not self.draft.rules and not spec.scopes:
            spec.lacks_rules = True
            cursor.report(spec.rules_start, f"{spec.dialect.title} needs at least one rule after this `%%`")

    def _read_past_slip(self, cursor: TextReader, slip: Slip) -> None:
        cursor.text = cursor.text[: slip.start]
        self.read_items(cursor)
        cursor.text, cursor.at = cursor.source.text, slip.end
        if slip.mark == "%%":
            self._separate_at_slip(cursor, slip, "rules")
            self.in_rules, cursor.is_adrift = True, False
        elif slip.mark:
            cursor.next_percent_line = -1
            self.spec.directives.append(
                Directive(Name(slip.mark, slip.span(cursor.source)), slip.span(cursor.source))
            )
            skip_unopened_block(cursor, slip.end)

    def _separate_at_slip(self, cursor: TextReader, slip: Slip, kind: str) -> None:
        self.spec.rules_start = slip.span(cursor.source)
        self.spec.separators.append(self.spec.rules_start)
        self.draft.start_section(kind, cursor.span(slip.start, slip.end))
        cursor.at = slip.end

    def _read_java(self, cursor: TextReader, java: Span) -> None:
        spec = self.spec
        spec.code.append(java)
        self._start_section("code", cursor, 0)
        cursor.at = java.end
        if self.draft.slip is not None and self.draft.slip[:2] == ("%%", java.end):
            self._separate_at_slip(cursor, self.draft.slip, "declarations")
        elif cursor.sees("%%"):
            self._separate(cursor, "declarations")
        elif java.end < len(cursor.text):
            self._start_section("declarations", cursor, java.end)
            advice = "add a `%%` line above it: what comes before the first is Java"
            line = cursor.source.line_span(cursor.source.line_of(java.end))
            cursor.report(line, "this declaration comes before the first `%%`", advice)
        else:
            self.draft.lose_text()
            advice = "a spec is Java, `%%`, declarations, `%%` and rules"
            cursor.report(cursor.source.line_span(1), "there is no `%%` line", advice)

    def _separate(self, cursor: TextReader, kind: str) -> None:
        """Pass a `%%` line. JFlex ignores the rest of it."""
        separator = self.spec.rules_start = cursor.span(cursor.at, cursor.at + 2)
        self.spec.separators.append(separator)
        self._start_section(kind, cursor, cursor.source.after_line(separator.line))
        cursor.take_line()

    def _start_section(self, kind: str, cursor: TextReader, start: int) -> None:
        self.draft.start_section(kind, cursor.span(cursor.at, start))

    def read_items(self, cursor: TextReader) -> None:
        while cursor.skip_gap():
            if cursor.sees("%include") and (name := cursor.take(INCLUDE)):
                self._include(cursor, name)
            elif self.in_rules:
                self.rules.read_item(cursor)
            elif cursor.sees("%%"):
                self.start_rules(cursor)
            elif cursor.sees("%"):
                read_directive(cursor)
            else:
                self._read_macro(cursor)

    def start_rules(self, cursor: TextReader) -> None:
        if not cursor.is_in_first_column(cursor.at):
            cursor.report(cursor.span(cursor.at, cursor.at + 2), "`%%` must be at the very start of a line")
        self._separate(cursor, "rules")
        self.in_rules, cursor.is_adrift = True, False

    def _read_macro(self, cursor: TextReader) -> None:
        start, comments = cursor.at, len(self.spec.comments)
        name = cursor.take(_MACRO_NAME)
        is_broken = False
        if name is not None and cursor.starts_line(start) and _FLEX_DEFINITION.match(cursor.text, cursor.at):
            fix = cursor.edit("Add `=`", cursor.at, cursor.at, " =")
            cursor.report(name.span, "a macro needs `=` between its name and its pattern", None, fix)
            is_broken = True
        elif name is not None and cursor.skip_gap() and cursor.sees("="):
            cursor.at += 1
        elif cursor.is_swallowed:
            return
        else:
            cursor.at, self.spec.comments[comments:] = start, []
            self._reject_line(cursor, name)
            return
        pattern = cursor.span(*pattern_extent(cursor.text, cursor.at, False))
        if pattern.start == pattern.end:
            cursor.report(name.span, f"the macro `{name.text}` has no pattern")
            is_broken = True
        else:
            cursor.skip_gap()
            cursor.at = pattern.end
        cursor.is_adrift = False
        self.draft.count(pattern)
        self.draft.macros.append(MacroDraft(name, pattern, self.draft.mode.caseless, is_broken))

    def _reject_line(self, cursor: TextReader, name: Name | None) -> None:
        start = cursor.at
        follows = self.draft.macros[-1] if self.draft.macros else None
        line = cursor.take_line()
        if follows and follows.pattern.source is cursor.source and follows.pattern.last_line + 1 == line.line:
            written = follows.pattern.text
            if written.count("(") > written.count(")") or follows.is_broken:
                if not follows.is_broken:
                    advice = "put it in quotes, or end the line above with `|`"
                    message = "a macro cannot go on to a line that starts with a plain character"
                    cursor.drift(line.part(0, 1), message, advice)
                self.draft.macros[-1] = follows._replace(is_broken=True)
                cursor.is_adrift = True
                return
        lacks_separator = cursor.source is self.spec.source and start > self._opening.last_separator
        if lacks_separator and cursor.starts_line(start) and _RULE.match(line.text):
            cursor.report(line, "this rule is among the declarations", "add a `%%` line above the first rule")
            cursor.at, self.in_rules = start, True
            self._start_section("rules", cursor, start)
            return
        advice = "a macro is written `Name = pattern`, and Java goes between `%{` and `%}`"
        cursor.drift(line, f"{excerpt(line.text)} is neither a directive nor a macro", advice)
        if name is not None and name.text == "include":
            self.draft.lose_text()
        elif not skip_unopened_block(cursor, start) and name is not None and not line.text.endswith(";"):
            self.draft.lacks_names = True  # It may be a macro or a directive in the making.

    def _include(self, cursor: TextReader, name: Name) -> None:
        written = cursor.take_line()
        line = cursor.span(name.span.start, written.end)
        self.spec.directives.append(
            Directive(name, line, (Name(written.text, written),) * bool(written.text))
        )
        if not written.text:
            cursor.report(name.span, "`%include` must be followed by the path of a file")
            self.draft.lose_text()
            return
        if len(self.spec.includes) >= MAX_INCLUDES:
            self.draft.stop(written, f"there are more than {MAX_INCLUDES:,} includes")
        if len(self._open_files) > MAX_INCLUDE_DEPTH:
            self.draft.stop(written, f"includes are nested more than {MAX_INCLUDE_DEPTH} deep")
        path = self._tidy(os.path.join(os.path.dirname(cursor.source.path), written.text))
        self.spec.includes.append(Include(written, path))
        source = self._load(written, path)
        if source is None:
            self.draft.lose_text()
            return
        self._included_length += len(source.text)
        if self._included_length > MAX_FILE_BYTES:
            self.draft.stop(written, f"the included files add up to more than {MAX_FILE_BYTES >> 20} MiB")
        self._open_files.append(self._file_key(path))
        self.read_items(TextReader(source, self.draft))
        self._open_files.pop()

    def _load(self, written: Span, path: str) -> Source | None:
        try:
            source = self._loaded.get(path) or self._read(path)
        except UnreadableFile as cause:
            quoted = written.text[0] in "\"'" or "//" in written.text or "/*" in written.text
            advice = (
                "the whole rest of the line is the path: remove any quotes and comment" if quoted else None
            )
            code = "limit-exceeded" if isinstance(cause, FileTooLarge) else "missing-include"
            self.draft.report(error(written, f"cannot include {excerpt(path, 200)}: {cause}", advice, code))
            return None
        if self._file_key(path) in self._open_files:
            message = f"cannot include {excerpt(path, 200)}: the includes form a cycle"
            self.draft.report(error(written, message, "that file is already being read", "missing-include"))
            return None
        if path not in self._loaded:
            self._loaded[path] = source
            self.spec.sources.append(source)
            self._check_encoding(source, starts_with_java=False)
        return source

    def _check_encoding(self, source: Source, starts_with_java: bool) -> None:
        if not source.bom:
            return
        title = self.spec.dialect.title
        severity = Severity.ERROR
        if source.encoding != "utf-8":
            message = f"the file is saved as {source.encoding[:6].upper()}, which {title} does not recognise"
        elif starts_with_java:
            message = f"{title} copies the byte-order mark into the scanner, which then does not compile"
            severity = Severity.WARNING
        else:
            message = f"the file starts with a byte-order mark, which {title} takes for text"
        fix = Fix("Save as UTF-8 with no byte-order mark", (), safe=True)
        problem = error(Span(source, 0, 0), message, "save it as UTF-8 with no byte-order mark")
        self.draft.report(problem._replace(severity=severity, fixes=(fix,)))

    def _tidy(self, path: str) -> str:
        """Without `..`, unless a link makes that lead elsewhere."""
        tidy = os.path.normpath(path)
        return tidy if self._file_key(tidy) == self._file_key(path) else path
