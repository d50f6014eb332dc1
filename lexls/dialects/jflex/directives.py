"""Reads the `%` lines among the declarations."""

import re
from typing import NamedTuple

from ...regexes import compile_regex, lazy_regex
from ...spec.diagnostic import Related, Severity, error
from ...spec.dialect import Unmatched
from ...spec.model import Condition, Directive, Name, Option
from ...spec.source import Span
from ...spec.wording import excerpt, listing, nearest
from ..names import duplicate_name
from . import unicode
from .cursor import TextReader
from .extents import REST_OF_LINE, skip
from .notation import BLANK, BLANKS, IDENTIFIER


class _Argument(NamedTuple):
    """`wanted` completes "must be followed by ...". `fills_line`: not even a comment may follow."""

    syntax: str
    wanted: str
    fills_line: bool = False


_WORD = f"(?>{IDENTIFIER})"
_QUALIFIED = rf"{_WORD}(?:{BLANK}*+\.{BLANK}*+{_WORD})*+"
_GENERIC = rf"<[\w$<>,&?.{BLANKS}]+>"
_CLASS = rf"{_QUALIFIED}(?:{BLANK}*+{_GENERIC})?"
_TYPE = rf"(?:<[\w$,&?.{BLANKS}]++>{BLANK}*+)?{_CLASS}(?:{BLANK}*+\[{BLANK}*+\])*+"
_EXCEPTIONS = _Argument(rf"{_QUALIFIED}(?:{BLANK}*+,{BLANK}*+{_QUALIFIED})*+", "a list of exceptions", True)
_WARNING = _Argument("[a-zA-Z_-]++", "the name of a warning", True)
_ARGUMENTS = {
    "%class": _Argument(rf"{_WORD}(?:{BLANK}*+{_GENERIC})?", "a name for the class"),
    "%extends": _Argument(_CLASS, "the name of a class"),
    "%implements": _Argument(r"[^\r\n]*+", "a list of interfaces"),
    "%function": _Argument(_WORD, "a name for the scanning method"),
    "%type": _Argument(_TYPE, "a Java type"),
    "%ctorarg": _Argument(rf"{_TYPE}{BLANK}++{_WORD}", "a Java type and a name"),
    "%cupsym": _Argument(_QUALIFIED, "the name of a class", True),
    "%scanerror": _Argument(_QUALIFIED, "the name of an exception", True),
    "%buffer": _Argument("[0-9]++", "a number", True),
    "%token_size_limit": _Argument(
        rf"[1-9][0-9]*+|0x[0-9a-fA-F]++|0[0-7]++|{_QUALIFIED}", "a number or the name of a constant", True
    ),
    "%yylexthrow": _EXCEPTIONS._replace(fills_line=False),
    **dict.fromkeys(["%initthrow", "%eofthrow", "%throws"], _EXCEPTIONS),
    **dict.fromkeys(["%warn", "%no-warn", "%suppress"], _WARNING),
}
_OPTIONAL_ARGUMENTS = {"%unicode": r"[1-9][0-9]*+(?:\.[0-9]++){0,2}", "%eofclose": "true|false"}
_ALPHABETS = {"%7bit": 128, "%8bit": 256, "%full": 256, "%16bit": None, "%unicode": None, "%cup2": None}
_FLAGS = {
    *("%char", "%line", "%column", "%byaccj", "%cup", "%cupdebug", "%debug", "%standalone", "%pack"),
    *("%int", "%integer", "%intwrap", "%yyeof", "%notunix", "%caseless", "%ignorecase"),
    *("%public", "%final", "%abstract", "%apiprivate", "%no_suppress_warnings"),
}
_STATES = {"%s": False, "%state": False, "%states": False, "%x": True, "%xstate": True, "%xstates": True}
_SWITCHES = {*_FLAGS, *_ALPHABETS, "%eofclose"}
_KNOWN = {*_ARGUMENTS, *_OPTIONAL_ARGUMENTS, *_ALPHABETS, *_FLAGS, *_STATES, "%include"}

# Left out: those that change what actions see, such as `%line`, or what the end of the input returns.
INERT_SETTINGS = frozenset(
    {*_STATES, "%7bit", "%8bit", "%full", "%16bit", "%unicode", "%caseless", "%ignorecase", "%include", "%{"}
    | {"%class", "%public", "%final", "%abstract", "%apiprivate", "%implements", "%function", "%pack"}
    | {"%buffer", "%throws", "%initthrow", "%eofthrow", "%yylexthrow", "%scanerror", "%eofclose"}
    | {"%initthrow{", "%eofthrow{", "%yylexthrow{", "%cupdebug", "%debug", "%notunix"}
    | {"%warn", "%no-warn", "%suppress", "%no_suppress_warnings"}
)

_NEVER_MATCH = (
    "unreachable-rule",
    "empty-language",
    "only-empty-left",
    "shadowed-in-condition",
    "dead-alternative",
)
# JFlex's warnings, and the codes of ours that say the same.
_WARNINGS: dict[str, tuple[str, ...]] = {
    "all": ("unused-name", "empty-match", *_NEVER_MATCH),
    "never-match": _NEVER_MATCH,
    "empty-match": ("empty-match",),
    "macro-unused": ("unused-name",),
    **dict.fromkeys(["cupsym-after-cup", "unicode-too-long", "not-at-bol", "ctor-debug"], ()),
}

_BLOCK_KINDS = "(?:init|initthrow|eof|eofthrow|eofval|yylexthrow)?"
_BLOCK_START = lazy_regex(rf"%{_BLOCK_KINDS}\{{")
_BLOCK_END = lazy_regex(rf"%(?<![^\r\n]%){_BLOCK_KINDS}\}}")
_LIKELY_BLOCK_END = lazy_regex(rf"%{_BLOCK_KINDS}\}}|%(?<![^\r\n]%)(?=[%a-z])")
_PERCENT_LINE = lazy_regex(r"%(?<![^\r\n]%)")
_NAME = lazy_regex(r"%(?:no-warn\b|[\w$]*)")
_BLANKS = lazy_regex(f"{BLANK}+")
_ARGUMENT_WORD = lazy_regex(rf"[^,{BLANKS}]+")
_STATE_NAME = lazy_regex(IDENTIFIER)


def read_directive(cursor: TextReader) -> None:
    start = cursor.at
    if opening := cursor.take(_BLOCK_START):
        _read_block(cursor, opening)
        return
    name = cursor.take(_NAME)
    assert name is not None
    argument = None
    if name.text in _STATES:
        argument = _read_states(cursor, name)
    elif name.text in _ARGUMENTS:
        argument = _read_argument(cursor, name)
    elif name.text in _OPTIONAL_ARGUMENTS:
        argument = _take_argument(cursor, _OPTIONAL_ARGUMENTS[name.text])
    elif name.text not in _KNOWN:
        _reject_unknown(cursor, name)
    arguments = () if argument is None else _words(argument)
    span = cursor.span(start, argument.end if argument else name.span.end)
    cursor.draft.spec.directives.append(Directive(name, span, arguments))
    if name.text in _ALPHABETS:
        _refuse_second_alphabet(cursor, name)
    if name.text in _SWITCHES:
        is_on = not arguments or arguments[0].text != "false"
        cursor.draft.spec.options[name.text[1:]] = Option(is_on, name.span)
    _apply(cursor, name.text, arguments)


def _refuse_second_alphabet(cursor: TextReader, name: Name) -> None:
    options = cursor.draft.spec.options
    first = next((options[other[1:]].span for other in _ALPHABETS if other[1:] in options), None)
    if first is not None:
        problem = error(
            name.span, f"`{first.text}` has already chosen the character set", "remove one of them"
        )
        cursor.draft.report(problem._replace(related=(Related(first, "the first is here"),)))


def _apply(cursor: TextReader, name: str, arguments: tuple[Name, ...]) -> None:
    draft, spec = cursor.draft, cursor.draft.spec
    if name in _ALPHABETS:
        version = _version(cursor, arguments[0]) if arguments else draft.mode.version
        spec.alphabet_size = _ALPHABETS[name] or unicode.code_space(version)
        draft.mode = draft.mode._replace(alphabet_size=spec.alphabet_size, version=version)
    elif name in ("%caseless", "%ignorecase"):
        draft.mode = draft.mode._replace(caseless=True, caseless_properties=True)
    elif name == "%standalone":  # It adds a last rule that echoes any character.
        spec.unmatched, spec.empty_match_wins = Unmatched.ECHO, False
    elif _ARGUMENTS.get(name) is _WARNING and arguments:
        codes = _WARNINGS.get(arguments[0].text.lower().replace("_", "-"))
        if arguments[0].text == "unused":
            codes, (_, start, end) = _WARNINGS["macro-unused"], arguments[0].span
            fix = cursor.edit("Change to `macro-unused`", start, end, "macro-unused")
            cursor.report(arguments[0].span, "JFlex refuses `unused`, though its manual lists it", None, fix)
        if codes is None:
            advice = f"it has {listing([f'`{known}`' for known in _WARNINGS], most=len(_WARNINGS))}"
            cursor.report(arguments[0].span, f"JFlex has no warning named `{arguments[0].text}`", advice)
        elif name == "%warn":
            spec.silenced.difference_update(codes)
        else:
            spec.silenced.update(codes)


def _version(cursor: TextReader, written: Name) -> unicode.Version:
    version = unicode.version_named(written.text)
    if version is None:
        advice = "JFlex 1.9 has the versions from 1.1 to 12.1"
        cursor.report(written.span, f"JFlex has no data for Unicode {excerpt(written.text)}", advice)
    return version or unicode.DEFAULT_VERSION


def _words(span: Span) -> tuple[Name, ...]:
    return tuple(Name(word[0], span.part(*word.span())) for word in _ARGUMENT_WORD.finditer(span.text))


def _take_argument(cursor: TextReader, syntax: str) -> Span | None:
    match = compile_regex(f"{BLANK}++({syntax})").match(cursor.text, cursor.at)
    if match is None:
        return None
    cursor.at = match.end()
    return cursor.span(*match.span(1))


def _read_argument(cursor: TextReader, name: Name) -> Span | None:
    syntax, wanted, fills_line = _ARGUMENTS[name.text]
    argument = _take_argument(cursor, syntax)
    if argument is None:
        cursor.take_line()
        cursor.report(name.span, f"`{name.text}` must be followed by {wanted}")
    elif fills_line and (rest := cursor.take_line()).text:
        cursor.report(rest, f"`{name.text}` must be followed by {wanted}, and nothing else on its line")
    return argument


def _read_states(cursor: TextReader, name: Name) -> Span:
    """Returns the list of names, without any comment after it."""
    has_blank = cursor.take(_BLANKS) is not None
    start = cursor.at
    line = cursor.take_line()
    comment = re.search("/[/*]", line.text)
    names = line.part(0, len(line.text[: comment.start()].rstrip())) if comment else line
    words = _words(names)
    wrong = next((word for word in words if not _STATE_NAME.fullmatch(word.text)), None)
    if not cursor.is_in_first_column(name.span.start):
        cursor.report(name.span, f"`{name.text}` must be at the very start of a line")
    elif not has_blank:
        cursor.report(name.span, f"`{name.text}` must be followed by the names of lexical states")
        cursor.draft.lacks_names = True
    elif wrong is not None:
        advice = "names are Java identifiers, with commas or blanks between them"
        cursor.report(wrong.span, f"{excerpt(wrong.text)} cannot be the name of a lexical state", advice)
    elif comment:
        message = f"JFlex does not allow a comment on a `{name.text}` line"
        cursor.report(line.part(comment.start(), comment.end()), message, "move it to a line of its own")
    if comment:
        cursor.at = start + comment.start()
    for word in _STATE_NAME.finditer(names.text):
        _declare(cursor, Name(word[0], names.part(*word.span())), _STATES[name.text])
    return names


def _declare(cursor: TextReader, name: Name, exclusive: bool) -> None:
    spec = cursor.draft.spec
    first = spec.conditions.get(name.text)
    if first is None:
        spec.conditions[name.text] = Condition(name.text, exclusive, name.span)
    elif first.exclusive != exclusive:  # A mere repeat is harmless, and many specs declare YYINITIAL.
        earlier = first.declaration and Name(name.text, first.declaration)
        outcome = f"it stays {'exclusive' if first.exclusive else 'inclusive'}"
        word = spec.dialect.condition_word
        cursor.draft.report(duplicate_name(word, name, earlier, Severity.WARNING, outcome))


def _reject_unknown(cursor: TextReader, name: Name) -> None:
    rest = cursor.take_line()
    if name.text == "%" and rest.start == name.span.end and rest.text.startswith("}"):
        cursor.drift(cursor.span(name.span.start, rest.start + 1), "this `%}` closes nothing")
        return
    if skip_unopened_block(cursor, name.span.end):
        cursor.report(name.span, f"a block of Java starts with {excerpt(name.text + '{')}")
        return
    guess = nearest(name.text, _KNOWN) if len(name.text) > 2 else None
    message = f"JFlex has no directive {excerpt(name.text)}"
    if guess is None:
        cursor.report(name.span, message)
    else:
        fix = cursor.edit(f"Change to `{guess}`", name.span.start, name.span.end, guess)
        cursor.report(name.span, f"{message}; did you mean `{guess}`?", None, fix)
    if guess == "%include" or "%include".startswith(name.text):
        cursor.draft.lose_text()
    elif guess is None or guess in _STATES:
        cursor.draft.lacks_names = True


def skip_unopened_block(cursor: TextReader, start: int) -> bool:
    """After a line that makes no sense: if the next `%` line ends a block, all before it is Java."""
    if cursor.next_percent_line < cursor.at:
        found = _PERCENT_LINE.search(cursor.text, cursor.at)
        cursor.next_percent_line = found.start() if found else len(cursor.text)
    closing = _BLOCK_END.match(cursor.text, cursor.next_percent_line)
    if closing:
        cursor.draft.spec.code.append(cursor.span(start, closing.start()))
        cursor.at = closing.end()
    return closing is not None


def _read_block(cursor: TextReader, opening: Name) -> None:
    """JFlex drops the rest of the first and last lines, and lets any kind of end close any block."""
    text, spec = cursor.text, cursor.draft.spec
    body = skip(REST_OF_LINE, text, cursor.at)
    spec.directives.append(Directive(opening, opening.span))
    slip = cursor.draft.slip
    if slip is not None and slip.opener == opening.span.start and cursor.source is spec.source:
        spec.code.append(cursor.span(body, slip.start))
        cursor.at = slip.end
        return
    closing = _BLOCK_END.search(text, body) if cursor.may_close_block else None
    if closing is None:
        cursor.may_close_block = False
        body = cursor.at
        closing = _LIKELY_BLOCK_END.search(text, body)
        advice = f"close it with `{opening.text[:-1]}}}` at the very start of a later line"
        cursor.report(opening.span, f"this `{opening.text}` is never closed", advice)
    end = closing.start() if closing else len(text)
    cursor.at = skip(REST_OF_LINE, text, end) if closing and closing[0].endswith("}") else end
    spec.code.append(cursor.span(body, end))
