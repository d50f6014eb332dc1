"""The characters that the scanners of JFlex and JLex have no room for."""

from collections.abc import Iterator

from ...spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ...spec.model import Spec

_NARROW = ("%7bit", "%8bit", "%full")
_SAMPLES = {128: "é", 256: "ж"}


def narrow_alphabet(spec: Spec, is_lost_to_macros: bool) -> Iterator[Diagnostic]:
    """`is_lost_to_macros`: some versions of the generator forget the directive if a macro follows it."""
    if spec.alphabet_size not in _SAMPLES or spec.is_fragment:
        return
    directive = next((d.name for d in reversed(spec.directives) if d.name.text in _NARROW), None)
    place = directive.span if directive else spec.rules_start
    cause = f"with `{directive.text}`" if directive else "without `%unicode`"
    is_sure = directive is not None and not (is_lost_to_macros and spec.all_definitions)
    edit = Edit(place, "%unicode" if directive else f"%unicode{spec.source.newline}%%")
    yield Diagnostic(
        code="narrow-alphabet",
        severity=Severity.WARNING if is_sure else Severity.INFO,
        span=place,
        message=f"{cause}, a character over {spec.alphabet_size - 1} is outside the scanner's table, "
        "and it throws `ArrayIndexOutOfBoundsException`",
        example=_SAMPLES[spec.alphabet_size],
        condition=spec.initial,
        help="use `%unicode`, unless the reader can give no such character",
        fixes=(Fix("Use `%unicode`", (edit,)),),
    )
