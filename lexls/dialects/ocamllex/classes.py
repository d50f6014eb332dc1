"""Classes that hold more than their author is likely to have meant."""

from collections.abc import Iterator

from ...automata.charset import BYTES_AND_END, CharSet
from ...spec.diagnostic import Diagnostic, Severity
from ...spec.model import Spec
from ...spec.wording import quoted
from ..ordered.terminals import Remark
from .writer import NOTATION, OcamllexWriter

_LETTERS_AND_DIGITS = CharSet((ord(first), ord(last)) for first, last in ("09", "AZ", "az"))


def wide_ranges(spec: Spec) -> Iterator[Diagnostic]:
    """Those such as `'A'-'z'`, which take in the punctuation between two blocks of letters or digits."""
    rules = [rule.pattern for rule in spec.rules]
    for pattern in [*(definition.pattern for definition in spec.reached_definitions(rules)), *rules]:
        for item in (item for written in pattern.classes for item in written.items):
            if item.first == item.last or item.escaped or pattern.head is None:
                continue
            members = CharSet([(item.first, item.last)])
            extra = members - _LETTERS_AND_DIGITS
            if extra and item.first not in extra and item.last not in extra:
                text = pattern.locate(item).text
                remark = Remark(
                    item.start,
                    item.end,
                    f"the range `{text}` also holds {quoted(''.join(map(chr, extra)), 20)}",
                    replacement=OcamllexWriter(NOTATION, BYTES_AND_END).members(members - extra),
                    code="suspicious-class",
                    severity=Severity.INFO,
                )
                yield remark.located(pattern.span)
