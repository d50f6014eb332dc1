r"""A character class holds more, or other, than it seems to.

Severity: info

| Written | Really |
|---|---|
| `[A-z]` | also the six marks between `Z` and `a` |
| `[+-/]` | a range, with `,` and `.` |
| `[a\|b]`, `[a-z,A-Z]` | also `\|` or `,` |
| `[:alpha:]` with one pair of brackets in flex, or inside a class in JFlex | the characters `:alph` |
| `\d`, `\s` or `\w` in flex | the letter itself |
| `[\u0400-\u04ff]` or `[\p{L}]` in flex, `[ \m]` | the letters and digits themselves |
| `[\u1D7CE-\u1D7D7]` in JFlex | a range from `E`, since `\u` takes four digits |
| `[é]` in flex, saved as UTF-8 | two separate bytes; this one is a warning |

## Bad

```flex
%%
[A-z]+  return WORD;
```

## Good

```flex
%%
[A-Za-z]+  return WORD;
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..dialects.front_end import front_end_of
from ..dialects.other_notations import notation_findings
from ..regexes import lazy_regex
from ..spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ..spec.model import Spec
from ..spec.pattern import ClassItem, Pattern, WrittenClass
from ..spec.source import Span
from ..spec.wording import excerpt, quoted
from .unused_ignore import is_silenced

_POSIX_NAME = lazy_regex(
    r"\[:(?:alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):\]"
)
_BLOCKS = (("0", "9"), ("A", "Z"), ("a", "z"))
# Operators and separators that people list, with a hyphen among them that they mean as itself.
_LISTED_BEFORE_HYPHEN = "+*.,_"
_WORTH_A_LOOK = lazy_regex(r"[|,:]|[^\0-\x7f]|[0-9A-Z]-[a-z]|[0-9]-[A-Z]|[+*._]-")


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    yield from notation_findings(
        spec, "suspicious-class", about_classes=True, is_silenced=partial(is_silenced, analysis)
    )
    yield from front_end_of(spec).suspicious_class(spec)
    for pattern in spec.patterns_in_use(_WORTH_A_LOOK.search):
        for written in pattern.classes:
            span = pattern.locate(written)
            if _WORTH_A_LOOK.search(span.text):
                finding = (
                    _multi_byte(spec, pattern, written)
                    or _posix_name(spec, span)
                    or _wide_range(pattern, written)
                    or _separators(pattern, written)
                )
                if finding is not None:
                    yield finding


def _replacement(span: Span, message: str, mended: str) -> Diagnostic:
    fixes = (Fix(f"Change to {excerpt(mended)}", (Edit(span, mended),)),)
    return Diagnostic(
        "suspicious-class", Severity.INFO, span, message, help=f"write {excerpt(mended)}", fixes=fixes
    )


def _multi_byte(spec: Spec, pattern: Pattern, written: WrittenClass) -> Diagnostic | None:
    span = pattern.locate(written)
    wide = list(dict.fromkeys(c for c in span.text if not c.isascii() and len(spec.to_units(c)) > 1))
    if not wide:
        return None
    count = len(spec.to_units(wide[0]))
    message = (
        f"{spec.dialect.title} reads `{wide[0]}` in a class as {count} separate bytes, and matches any one"
    )
    finding = Diagnostic("suspicious-class", Severity.WARNING, span, message)
    rest = "".join(c for c in span.text[1:-1] if c not in wide)
    in_range = any(
        item.first != item.last and not pattern.locate(item).text.isascii() for item in written.items
    )
    if written.negated or in_range or rest.startswith("^") or "\\" in rest:
        return finding._replace(help="spell such characters out as alternatives, outside the brackets")
    mended = "(" + "|".join([*([f"[{rest}]"] if rest else []), *wide]) + ")"
    return _replacement(span, message, mended)._replace(severity=Severity.WARNING)


def _posix_name(spec: Spec, span: Span) -> Diagnostic | None:
    if not _POSIX_NAME.fullmatch(span.text):
        return None
    message = f"`{span.text}` is only the characters {quoted(''.join(dict.fromkeys(span.text[1:-1])))}"
    if spec.dialect.notation.has_posix_classes:
        return _replacement(span, message, f"[{span.text}]")
    advice = f"{spec.dialect.title} has no such class: list the characters, or use `\\p{{...}}`"
    return Diagnostic("suspicious-class", Severity.INFO, span, message, help=advice)


def _wide_range(pattern: Pattern, written: WrittenClass) -> Diagnostic | None:
    ranges = [item for item in written.items if item.first < item.last < 127 and not item.escaped]
    for item in ranges:
        span, first, last = pattern.locate(item), chr(item.first), chr(item.last)
        between = "".join(map(chr, range(item.first + 1, item.last)))
        if first.isalnum() and last.isalnum() and not between.isalnum() and between:
            blocks = [(max(first, low), min(last, high)) for low, high in _BLOCKS]
            mended = "".join(f"{low}-{high}" if low < high else low for low, high in blocks if low <= high)
            extra = "".join(c for c in between if not c.isalnum())
        elif first in _LISTED_BEFORE_HYPHEN and not last.isalnum() and _is_only_odd_range(item, written):
            mended, extra = f"{first}\\-{last}", between.replace("-", "")
        else:
            continue
        if extra:
            return _replacement(span, f"the range `{span.text}` also holds {quoted(extra, 20)}", mended)
    return None


def _is_only_odd_range(item: ClassItem, written: WrittenClass) -> bool:
    """Someone who writes several ranges of punctuation, or one up to `~`, knows the ASCII table."""
    odd = [other for other in written.items if other.first != other.last and not chr(other.first).isalnum()]
    return odd == [item] and chr(item.last) != "~"


def _separators(pattern: Pattern, written: WrittenClass) -> Diagnostic | None:
    items = written.items
    for separator in "|,":
        marks = [i for i in items[1:-1] if i.first == i.last == ord(separator) and not i.escaped]
        if marks and _are_separators(separator, marks, written):
            span, cuts = pattern.locate(written), {mark.start - written.start for mark in marks}
            message = f"a class needs no separators: {excerpt(span.text)} also holds `{separator}`"
            # A hyphen must not come to stand between two members.
            mended = "".join(
                "\\-" if c == "-" and (at - 1 in cuts or at + 1 in cuts) and span.text[at - 1] != "\\" else c
                for at, c in enumerate(span.text)
                if at not in cuts
            )
            return _replacement(span, message, mended)
    return None


def _are_separators(separator: str, marks: list[ClassItem], written: WrittenClass) -> bool:
    items = written.items
    if len(marks) > 1:
        return all(items[items.index(mark) + 1] not in marks for mark in marks)
    if len(items) != 3 or items[0].end != marks[0].start or marks[0].end != items[2].start:
        return False
    if items[0].first != items[0].last and items[2].first != items[2].last:
        return True
    sides = chr(items[0].first) + chr(items[2].first)
    is_pair = sides.isalnum() or sides in ("+-", "-+") or (sides.isspace() and not written.negated)
    return separator == "|" and is_pair
